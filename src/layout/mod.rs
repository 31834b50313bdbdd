//! From a topology to positions.
