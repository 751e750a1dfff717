//! The full-screen browser, on a pseudo-terminal.
