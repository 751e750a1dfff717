//! Trees, matches in code, and probes, in each format.
