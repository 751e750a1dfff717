//! The options of `suggest`, `alternatives` and `compare`.
