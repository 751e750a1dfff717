//! Tells badges from pictures. A badge's alt text ("build status") says nothing without its image.

/// Parts of the addresses of badges.
const SOURCES: &[&str] = &[
    "badge",
    "shields.io",
    "travis-ci.",
    "circleci.com",
    "codecov.io",
    "coveralls.io",
    "appveyor.com",
    "nodei.co",
    "david-dm.org",
    "/workflows/",
    "?status",
    "?branch=",
];

/// Words that make a badge of an image that is also a link.
const LABELS: &[&str] = &["badge", "build", "status", "coverage", "license", "version", "downloads"];

/// An image, as a README gives it.
pub(super) struct Image {
    pub(super) source: String,
    pub(super) alt: String,
}

impl Image {
    pub(super) fn is_badge(&self, is_linked: bool) -> bool {
        let source = self.source.to_lowercase();
        if SOURCES.iter().any(|part| source.contains(part)) {
            return true;
        }
        // A project keeps its own drawings in its repository; one that another site draws is a badge.
        let is_drawn_elsewhere = source.contains("//") && source.contains(".svg");
        let is_labelled = self.alt.to_lowercase().split_whitespace().any(|word| LABELS.contains(&word));
        is_linked && (is_drawn_elsewhere || is_labelled || source.is_empty())
    }
}
