//! The GLE language.
