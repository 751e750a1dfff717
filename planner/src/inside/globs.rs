//! Choosing paths by glob.

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};

const SPECIAL: [char; 5] = ['*', '?', '[', '{', '\\'];

/// Globs of which any may match a whole path. Having none admits every path.
///
/// `*` also matches `/`, so `*.rs` works at any depth. A plain name stands for that file, or for that folder
/// and all that is in it.
#[derive(Clone, Debug, Default)]
pub(super) struct Globs {
    set: GlobSet,
    /// What each glob has before its first wildcard.
    stems: Vec<String>,
}

/// A glob that cannot be used.
#[derive(Debug)]
pub(super) struct BadGlob {
    pub(super) glob: String,
    pub(super) reason: String,
}

impl Globs {
    pub(super) fn new(typed: &[String]) -> Result<Self, BadGlob> {
        let mut builder = GlobSetBuilder::new();
        let mut stems = Vec::new();
        for text in typed {
            let bad = |reason: String| BadGlob { glob: text.clone(), reason };
            if text.trim().is_empty() {
                return Err(bad("it is empty".into()));
            }
            let glob = match text.trim_start_matches("./").trim_matches('/') {
                "" | "." => "*",
                glob => glob,
            };
            let names_folder = text.ends_with('/') || !glob.contains(SPECIAL);
            let contents = names_folder.then(|| format!("{glob}/**"));
            for glob in [glob].into_iter().chain(contents.as_deref()) {
                let built = GlobBuilder::new(glob).backslash_escape(true).empty_alternates(true).build();
                builder.add(built.map_err(|error| bad(error.kind().to_string()))?);
            }
            stems.push(glob.split(SPECIAL).next().unwrap_or_default().to_owned());
        }
        let too_large = |_| BadGlob { glob: typed.join(" "), reason: "it is too complex".into() };
        Ok(Self { set: builder.build().map_err(too_large)?, stems })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.stems.is_empty()
    }

    pub(super) fn admits(&self, path: &str) -> bool {
        self.is_empty() || self.set.is_match(path)
    }

    /// Whether anything under `folder`, which ends with a slash, could be admitted.
    pub(super) fn reach_into(&self, folder: &str) -> bool {
        self.is_empty() || self.stems.iter().any(|stem| stem.starts_with(folder) || folder.starts_with(stem))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn globs(text: &str) -> Globs {
        Globs::new(&text.split(' ').map(String::from).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn globs_match_whole_paths() {
        let paths = ["Cargo.toml", "a/Cargo.toml", "src", "src/a.rs", "src/b/c.rs", "srcs/d.md"];
        for (glob, expected) in [
            ("*.rs", "src/a.rs src/b/c.rs"),
            ("Cargo.toml", "Cargo.toml"),
            ("**/Cargo.toml", "Cargo.toml a/Cargo.toml"),
            ("src/*", "src/a.rs src/b/c.rs"),
            ("src", "src src/a.rs src/b/c.rs"),
            ("./src/b/ /a", "a/Cargo.toml src/b/c.rs"),
            ("*/b/", "src/b/c.rs"),
            ("*.{md,toml}", "Cargo.toml a/Cargo.toml srcs/d.md"),
            ("src/?.rs *.MD", "src/a.rs"),
            (".", &paths.join(" ")),
        ] {
            let admitted: Vec<_> = paths.into_iter().filter(|path| globs(glob).admits(path)).collect();
            assert_eq!(admitted.join(" "), expected, "{glob}");
        }
    }

    #[test]
    fn only_folders_that_can_hold_a_match_are_entered() {
        let entered =
            |glob| ["docs/", "src/", "src/a/", "src/b/"].map(|folder| globs(glob).reach_into(folder));
        assert_eq!(entered("src/a/*.rs"), [false, true, true, false]);
        assert_eq!(entered("README.md"), [false; 4]);
        assert_eq!(entered("*.rs"), [true; 4]);
    }
}
