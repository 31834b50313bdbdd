//! From GLE text to a [`Scene`].

mod canvas;
mod color;
mod feyn;
mod layout;
mod value;

use crate::diag::{Diagnostic, Problem};
use crate::loader::Loader;
use crate::scene::Scene;
use crate::source::Snippet;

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

/// Parses the snippets and runs them as one program.
pub fn evaluate(_snippets: &[&Snippet], _setting: Setting, _loader: &mut Loader) -> Evaluation {
    Evaluation {
        scene: Err(Problem::new("not built yet").into()),
        warnings: Vec::new(),
        printed: Vec::new(),
    }
}
