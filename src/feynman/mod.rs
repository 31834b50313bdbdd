//! The geometry of Feynman diagrams.
