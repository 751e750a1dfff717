//! Streams a repository's archive through the planner's search of it.
