//! Choosing a repository: suggestions for a need, alternatives, comparisons and health.
