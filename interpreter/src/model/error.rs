//! What can go wrong with the model.

use std::path::PathBuf;

#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    #[error("the embedding model is not installed: {} is missing", .0.display())]
    Missing(PathBuf),
    #[error("{} does not have the pinned SHA-256 hash", .0.display())]
    WrongHash(PathBuf),
    #[error("cannot download {url}: {reason}")]
    Download { url: String, reason: String },
    #[error("{0} has no vectors yet")]
    NoVectors(String),
    #[error("the embedding model failed: {0}")]
    Failed(String),
}
