//! From GLE text to a program.
