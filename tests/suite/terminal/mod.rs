//! What a person sees on a real terminal.
#![cfg(unix)]

mod pty;

pub(crate) use pty::Pty;
