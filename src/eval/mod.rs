//! From GLE text to a [`Scene`].
//!
//! The [`machine`] walks the program. Its [`commands`] draw on a [`canvas`], and so do the
//! bindings of feyn.gle ([`feyn`]) and of the layout block ([`layout`]).

mod arrow;
mod binding;
mod canvas;
mod color;
mod color_names;
mod commands;
mod feyn;
mod formula;
mod functions;
mod hatching;
mod label_slips;
mod labels;
mod layout;
mod machine;
mod marker;
mod number_format;
mod region;
#[cfg(test)]
mod tests;
mod unsupported;
mod value;
mod variables;
mod words;

use crate::diag::Diagnostic;
use crate::loader::Loader;
use crate::scene::Scene;
use crate::source::{Snippet, Source};
use crate::syntax::{Block, Program};
use machine::Machine;

/// Where a picture is to be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// In a LaTeX document: feyn.gle is implied, and labels take the document's size.
    Document,
    Standalone,
}

/// All that came of running a program.
#[derive(Debug)]
pub struct Evaluation {
    pub scene: Result<Scene, Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    /// The lines from `print`.
    pub printed: Vec<String>,
}

/// Parses the snippets and runs them as one program. It needs a deep stack: see [`crate::threads`].
pub fn evaluate(snippets: &[&Snippet], setting: Setting, loader: &mut Loader) -> Evaluation {
    let mut program = Program::default();
    let mut includer = |name: &str, from: &Source| loader.include(name, from);
    let parts: Result<Vec<Block>, _> =
        snippets.iter().map(|snippet| program.parse(snippet, &mut includer)).collect();
    match parts {
        Ok(parts) => {
            let whole = snippets.last().map(|snippet| snippet.location());
            Machine::new(program, setting).run(&parts, whole)
        }
        Err(error) => Evaluation { scene: Err(error), warnings: Vec::new(), printed: Vec::new() },
    }
}

/// An error without a place gets that of the statement that it comes from.
type Evaluated<T> = Result<T, Diagnostic>;
