//! Looking inside a repository: its tree, its code, and probes of search results.
