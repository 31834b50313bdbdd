//! The commands that work on LaTeX documents.
//!
//! A [`pass`] finds the documents ([`inputs`]), groups their diagrams by key, and brings each
//! [`figure`] in the [`store`] up to date. The other commands are built on it.

mod digest;
mod faults;
mod figure;
mod inputs;
mod package;
mod pass;
mod paths;
mod program;
mod record;
mod stamp;
mod store;

use std::path::{Path, PathBuf};

use crate::diag::Problem;
use crate::export::Format;
use crate::report::{Outcome, Reporter};
use figure::Mode;
use pass::{Pass, Request};

/// Renders what has changed. Of `formats` only EPS counts, since PDF is always written.
pub fn build(inputs: &[PathBuf], formats: &[Format], reporter: &Reporter) -> Outcome {
    let eps = formats.contains(&Format::Eps);
    Pass::run(Request { inputs, mode: Mode::Write, eps, reporter }).outcome
}

/// Writes nothing, and fails unless every diagram has a current figure.
pub fn check(inputs: &[PathBuf], reporter: &Reporter) -> Outcome {
    Pass::run(Request { inputs, mode: Mode::Check, eps: false, reporter }).outcome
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
    reporter.fail(Problem::new("not built yet"))
}
pub fn clean(_folder: &Path, reporter: &Reporter) -> Outcome {
    init(reporter)
}
pub fn bundle(_document: &Path, _folder: &Path, reporter: &Reporter) -> Outcome {
    init(reporter)
}
