//! Runs of the binary, and properties of whole runs. They are one program so that they link once.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

#[macro_use]
mod support;

mod github {
    mod auth;
    mod network;
    mod recordings;
    mod retries;
    mod tls;
}
mod manual;
mod output;
mod search {
    mod discover;
    mod inspect;
    mod native;
    mod properties;
}
mod servers {
    mod api;
    mod mcp;
}
mod settings;
mod stars {
    mod file;
    mod histories;
    mod meaning;
    mod reading;
    mod sync;
}
mod usage;
