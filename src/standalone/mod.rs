//! Standalone pictures.

use std::path::{Path, PathBuf};

use crate::diag::Diagnostic;
use crate::eval::{self, Setting};
use crate::export::{self, Format, Options};
use crate::loader::{self, Loader};
use crate::report::Reporter;
use crate::source::Snippet;
use crate::{atomic, typeset};

pub fn convert(
    input: &Path,
    output: &Path,
    format: Format,
    reporter: &Reporter,
) -> Result<(), Diagnostic> {
    let mut loader = Loader::new(vec![PathBuf::new()]);
    let file = loader.load(input).map_err(|error| loader::unreadable(input, &error))?;
    let run = eval::evaluate(&[&Snippet::whole(&file.source)], Setting::Standalone, &mut loader);
    run.printed.iter().for_each(|line| reporter.status(line));
    run.warnings.iter().for_each(|warning| reporter.diagnostic(warning));
    let scene = typeset::outline_labels(run.scene?)?;
    let bytes = export::export(&scene, scene.frame(), format, &Options::default())?;
    Ok(atomic::write(output, &bytes)?)
}
