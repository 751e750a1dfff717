//! What can go wrong with a search without stopping it. `Display` gives the bare fact.

use crate::github::{Failure, RepoName};
use crate::text::some_of;

/// Something that whoever reads the results should know.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Warning {
    /// These licences were all asked for at once.
    #[error("no repository has two licences")]
    TwoLicenses(Vec<String>),
    /// The query has this kind of range twice.
    #[error("GitHub does not AND two {0}: qualifiers")]
    RepeatedRange(&'static str),
    /// Discover cannot cut its shards from the query's own range.
    #[error("the pushed steps are left out, because the query's pushed: is not one plain range")]
    Unsharded,
    /// The worst matches were wanted first.
    #[error("GitHub cannot turn its order by best match round")]
    Irreversible,
    /// The query starts as if it were the rest of `gh search repos`.
    #[error("the word \"repos\" is searched for like any other")]
    StartsWithRepos,
    /// So many rows could not be read.
    #[error("{0} of the rows that GitHub sent had no usable name, and were left out")]
    Unreadable(usize),
    /// A step after the seed.
    #[error("the {0} step failed, so the pool may lack some matches: {1}")]
    StepFailed(&'static str, Failure),
    /// A page after the first.
    #[error("page {0} failed, so the list stops short: {1}")]
    PageFailed(usize, Failure),
    /// GitHub gave up before it had looked everywhere.
    #[error("GitHub's search timed out, so these results are partial (incomplete_results)")]
    TimedOut,
    /// Every row is in one language, which is not spelled as the one asked for.
    #[error("GitHub took the language {wanted:?} for {returned}")]
    LanguageAlias {
        /// As it was typed.
        wanted: String,
        /// As GitHub names it.
        returned: String,
    },
    /// The rows are in all sorts of languages, but not in this one.
    #[error("GitHub ignored the language {0:?}")]
    LanguageIgnored(String),
    /// A filter that GitHub lacks left fewer rows than were wanted.
    #[error(
        "only {kept} of the {fetched} rows fetched remain after filtering, though GitHub has {matches} matches"
    )]
    FewRemain {
        /// Rows that passed.
        kept: usize,
        /// Rows that came.
        fetched: usize,
        /// GitHub's count.
        matches: u64,
    },
    /// So many rows were internal repositories, which were not asked for.
    #[error("{0} of the matches are internal repositories, and were left out")]
    InternalLeftOut(usize),
    /// Nothing public matches, on a host where most repositories are internal.
    #[error("only public repositories were searched")]
    OnlyPublic,
    /// GraphQL had this problem.
    #[error("a batched look-up fell back to REST: {0}")]
    FellBack(String),
    /// One fact about some repositories could not be had.
    #[error("{fact} is unknown for {}: {reason}", some_of(names.iter().map(RepoName::to_string), 3))]
    Unknown {
        /// Such as `the latest release`.
        fact: &'static str,
        /// Never empty.
        names: Vec<RepoName>,
        /// How the request failed.
        reason: String,
    },
    /// Reading READMEs had to stop.
    #[error("some READMEs were not read: {0}")]
    ReadmesUnread(Failure),
}
