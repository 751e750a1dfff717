//! The embedding model: downloading it, and running it.

pub(crate) mod download;
mod error;
mod network;

pub use download::DOWNLOAD_BYTES;
pub use error::ModelError;
pub use network::Model;
pub(crate) use network::{MODEL_NAME, finish};
