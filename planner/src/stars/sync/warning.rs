//! What a sync could not do, or could not be sure of.

use crate::github::{Failure, RepoName};

/// Something that went wrong without stopping a sync.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// The listing may lack stars, so this many that it did not show stay in the library.
    #[error("{doubt}{}", if *.kept == 0 { "" } else { ", so nothing was removed that may still be starred" })]
    Doubtful {
        /// Why it may lack some.
        doubt: Doubt,
        /// How many stay.
        kept: usize,
    },
    /// This many starred repositories are internal, and those were not asked for.
    #[error("internal repositories were left out: {0}")]
    InternalLeftOut(usize),
    /// Stars went, or were missed, that a quick sync cannot find.
    #[error("GitHub counts {github} stars and the library accounts for {library}")]
    FullSyncDue {
        /// The account's stars, public or not.
        github: usize,
        /// Those that the library knows of.
        library: usize,
    },
    /// The Lists are as the last sync left them.
    #[error("the Lists could not be read, so they stay as they were: {0}")]
    ListsKept(Failure),
    /// The old text of this README stays, if there is one.
    #[error("the README of {0} is left for the next sync: {1}")]
    ReadmeKept(RepoName, Failure),
    /// GraphQL was given up, for this reason.
    #[error("READMEs fell back to one request each: {0}")]
    ReadmesByRest(Failure),
}

/// Why a star's absence from a listing does not prove that it was unstarred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    /// Not one star was listed.
    #[error("GitHub listed no stars, which is also how a private profile looks")]
    Empty,
    /// Pages are missing.
    #[error("the list of stars ended sooner than GitHub had said")]
    CutShort,
    /// There is no count to hold the listing against.
    #[error("GitHub did not say how many stars there are")]
    Uncounted,
    /// Every page is there, yet they do not add up to GitHub's count.
    #[error("GitHub counts {counted} stars but listed {listed}")]
    Miscounted {
        /// By GitHub's own count.
        counted: usize,
        /// On the pages.
        listed: usize,
    },
    /// An organisation's stars are missing until the token is authorised.
    #[error("GitHub withheld some stars until the token is authorised for SSO")]
    Withheld,
    /// Some rows had no id or name.
    #[error("some rows of the list could not be read")]
    Unreadable,
    /// No two walks agreed.
    #[error("the list of stars kept changing")]
    Unsteady,
    /// Only new stars were asked for.
    #[error("this was a quick sync")]
    Quick,
}
