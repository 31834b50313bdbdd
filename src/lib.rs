//! Feynman diagrams for LaTeX, in the language of Grozin's feyn.gle.
//!
//! Most people want the `feyntex` command, which [`run`] is. To draw one picture from a program
//! of your own, use [`render`]:
//!
//! ```
//! let program = "amove 0 0; @Photon 2 0; @Vert";
//! let pdf = feyntex::render(program, feyntex::Format::Pdf)?;
//! assert!(pdf.starts_with(b"%PDF-1.4"));
//! # Ok::<(), feyntex::Error>(())
//! ```
//!
//! The language is that of A. Grozin, *Drawing Feynman diagrams with GLE*, Comput. Phys. Commun.
//! 283 (2023) 108590.

mod api;
mod atomic;
mod cli;
mod diag;
mod document;
mod eval;
mod export;
mod feynman;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod layout;
mod limits;
mod loader;
mod paths;
mod report;
mod scan;
mod scene;
mod source;
mod standalone;
mod syntax;
mod threads;
mod typeset;

pub use api::{Error, render};
pub use cli::run;
pub use export::Format;
