//! Standalone pictures.
