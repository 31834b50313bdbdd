//! Standalone pictures, in every format.
