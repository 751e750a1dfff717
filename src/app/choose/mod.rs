//! `suggest`, `alternatives` and `compare`.
