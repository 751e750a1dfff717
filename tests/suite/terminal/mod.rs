//! What a person sees on a real terminal.
