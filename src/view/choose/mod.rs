//! Suggestions, comparisons and health, in each format.
