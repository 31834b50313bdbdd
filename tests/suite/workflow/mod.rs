//! The cache, latexmk, watch mode and sharing.
