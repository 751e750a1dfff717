//! Choosing a repository: suggestions for a need, alternatives, comparisons and health.

mod health;

pub use health::{Health, Notice, Status};
