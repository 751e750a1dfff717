//! What is said about recordings.
