//! Supplies a suggestion with its replies and vectors.
