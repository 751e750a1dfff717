//! `tree`, `code` and probes.
