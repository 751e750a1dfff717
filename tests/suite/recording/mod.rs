//! `--record` and `--replay`.

mod commands;
mod properties;
