//! The commands that work on LaTeX documents.

use std::path::{Path, PathBuf};

use crate::diag::Problem;
use crate::export::Format;
use crate::report::{Outcome, Reporter};

pub fn build(_inputs: &[PathBuf], _formats: &[Format], reporter: &Reporter) -> Outcome {
    reporter.fail(Problem::new("not built yet"))
}
pub fn watch(
    inputs: &[PathBuf],
    formats: &[Format],
    _latexmk: bool,
    reporter: &Reporter,
) -> Outcome {
    build(inputs, formats, reporter)
}
pub fn init(reporter: &Reporter) -> Outcome {
    build(&[], &[], reporter)
}
pub fn check(inputs: &[PathBuf], reporter: &Reporter) -> Outcome {
    build(inputs, &[], reporter)
}
pub fn clean(_folder: &Path, reporter: &Reporter) -> Outcome {
    build(&[], &[], reporter)
}
pub fn bundle(_document: &Path, _folder: &Path, reporter: &Reporter) -> Outcome {
    build(&[], &[], reporter)
}
