mod library;
mod search;
mod sync;
