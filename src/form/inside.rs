//! The options of `tree`, `code` and probes.
