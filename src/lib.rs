//! Feynman diagrams for LaTeX, in the language of Grozin's feyn.gle.

mod atomic;
mod cli;
mod diag;
mod document;
mod eval;
mod export;
mod feynman;
mod layout;
mod limits;
mod loader;
mod report;
mod scan;
mod scene;
mod source;
mod standalone;
mod syntax;
mod threads;
mod typeset;

pub use cli::run;
pub use export::Format;
