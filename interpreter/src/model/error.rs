//! What can go wrong with the model.

use std::path::PathBuf;

/// Why there are no vectors to be had.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// One of its files is not at this path.
    #[error("the embedding model is not installed: {} is missing", .0.display())]
    Missing(PathBuf),
    /// The file at this path is damaged, or belongs to another model.
    #[error("{} does not have the pinned SHA-256 hash", .0.display())]
    WrongHash(PathBuf),
    /// One of its files could not be fetched.
    #[error("cannot download {url}: {reason}")]
    Download {
        /// Where it was first asked for.
        url: String,
        /// What the last try met.
        reason: String,
    },
    /// What is named here has not been embedded.
    #[error("{0} has no vectors yet")]
    NoVectors(String),
    /// It could not be read, saved or run.
    #[error("the embedding model failed: {0}")]
    Failed(String),
}
