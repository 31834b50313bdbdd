//! From a LaTeX document to its diagrams.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::diag::{Diagnostic, Problem};
use crate::loader::{Loaded, Loader};
use crate::source::{Location, Snippet};

/// A root file and everything that it reads.
#[derive(Debug)]
pub struct Document {
    /// The file that LaTeX is run on. Its folder holds `feyntex-figures`.
    pub root: PathBuf,
    /// The TeX files, the root first.
    pub files: Vec<Loaded>,
    /// In the order of the document.
    pub diagrams: Vec<Diagram>,
    /// Each whole `feyngledefs` environment.
    pub definitions: Vec<Location>,
    /// The word `feyntex` in each `\usepackage` or `\RequirePackage`.
    pub package_uses: Vec<Location>,
    /// The document's `\newcommand`s and their kin, as TeX, for labels set without TeX.
    pub macros: String,
    /// Faults that belong to no one diagram.
    pub diagnostics: Vec<Diagnostic>,
}

/// One `feyngle` environment or `\feyngleinput`.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// From `\begin` or `\feyngleinput` to the closing brace.
    pub location: Location,
    /// The names that `feyntex.sty` may compute for it, in lower-case hexadecimal. There is one,
    /// unless the engines read the file's bytes differently.
    pub keys: Vec<String>,
    /// The text between the square brackets.
    pub options: Option<Location>,
    /// The `name=` option.
    pub name: Option<String>,
    /// The `feyngledefs` bodies that run before it.
    pub definitions: Arc<[Snippet]>,
    /// The program, or why it cannot work.
    pub body: Result<Body, Diagnostic>,
    /// TeX may never reach it, as after `\iffalse`, so its errors do not fail the build.
    pub is_draft: bool,
}

#[derive(Clone, Debug)]
pub enum Body {
    Inline(Snippet),
    /// The paths where `\feyngleinput`'s file may be, best first. The scanner does not read it.
    File(Vec<PathBuf>),
}

/// The root of the document that `file` belongs to: itself, unless it names another.
pub fn root_of(file: &Path, _loader: &mut Loader) -> PathBuf {
    file.to_owned()
}

/// Reads a document from its root file.
pub fn scan(_root: &Path, _loader: &mut Loader) -> Result<Document, Diagnostic> {
    Err(Problem::new("not built yet").into())
}
