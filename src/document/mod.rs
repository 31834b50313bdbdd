//! The commands that work on LaTeX documents.
//!
//! A [`pass`] finds the documents ([`inputs`]), groups their diagrams by key, and brings each
//! [`figure`] in the [`store`] up to date. The other commands are built on it.

mod bundle;
mod clean;
mod digest;
mod faults;
mod figure;
mod inputs;
mod latexmk;
mod package;
mod pass;
mod paths;
mod program;
mod record;
mod stamp;
mod store;
mod watch;

use std::path::PathBuf;

use crate::export::Format;
use crate::report::{Outcome, Reporter};
use figure::Mode;
use pass::{Pass, Request};

pub use bundle::bundle;
pub use clean::clean;
pub use latexmk::init;
pub use watch::watch;

/// Renders what has changed. Of `formats` only EPS counts, since PDF is always written.
pub fn build(inputs: &[PathBuf], formats: &[Format], reporter: &Reporter) -> Outcome {
    let eps = formats.contains(&Format::Eps);
    let pass = Pass::run(Request { inputs, mode: Mode::Write, eps, reporter });
    latexmk::list_inputs(&pass);
    pass.outcome
}

/// Writes nothing, and fails unless every diagram has a current figure.
pub fn check(inputs: &[PathBuf], reporter: &Reporter) -> Outcome {
    Pass::run(Request { inputs, mode: Mode::Check, eps: false, reporter }).outcome
}
