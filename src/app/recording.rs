//! Saving a run's exchanges, and answering a later run from them.
