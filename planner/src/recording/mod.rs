//! The exchanges of one run, saved so that it can be repeated without a network.
