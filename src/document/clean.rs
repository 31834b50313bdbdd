//! Removing the figures that no document uses.

use std::path::Path;

use rustc_hash::FxHashSet;

use super::faults::Faults;
use super::inputs;
use super::pass::counted;
use super::store::{self, Store};
use crate::diag::{Diagnostic, Problem};
use crate::loader::Loader;
use crate::report::{Outcome, Reporter};
use crate::scan::{self, Document};

/// Cleans every figures folder in `top` or below it.
pub fn clean(top: &Path, reporter: &Reporter) -> Outcome {
    if !top.is_dir() {
        let problem = Problem::new(format!("there is no folder `{}`", top.display()));
        return reporter.fail(problem.hint("name the folder that holds the documents"));
    }
    let folders = match top.file_name().is_some_and(|name| name == store::FOLDER) {
        true => top.parent().into_iter().map(Path::to_owned).collect(),
        false => inputs::folders_under(top),
    };
    let mut faults = Faults::default();
    let mut removed = 0;
    for folder in folders.iter().filter(|folder| folder.join(store::FOLDER).is_dir()) {
        match prune(folder, |_| true, reporter) {
            Ok(figures) => removed += figures,
            Err(mut error) => {
                let figures = folder.join(store::FOLDER);
                let hint = format!("until that is mended, `{}` is not cleaned", figures.display());
                error.problem = error.problem.hint(hint);
                faults.add(error);
            }
        }
    }
    let outcome = faults.report(reporter);
    reporter.status(&format!("feyntex: removed {}", counted(removed, "unused figure")));
    outcome
}

/// Removes those figures beside the documents in `folder` that none of them uses and that
/// `may_go` gives up, and counts them. When in doubt it removes nothing.
pub fn prune(
    folder: &Path,
    may_go: impl Fn(&str) -> bool,
    reporter: &Reporter,
) -> Result<usize, Diagnostic> {
    // The lock comes before the scan, or a figure drawn between the two would seem unused.
    let store = Store::open(folder, reporter)?;
    if store.is_link() {
        let message = format!("`{}` is a link", folder.join(store::FOLDER).display());
        let problem = Problem::new(message).hint("documents elsewhere may use its figures");
        return Err(Diagnostic::from(problem).into_warning());
    }
    let in_use = keys_in_use(folder)?;
    store.sweep();
    Ok(store.prune(|key| in_use.contains(key) || !may_go(key), reporter)?)
}

/// Every TeX file in the folder counts, since LaTeX might be run on any. Drafts count too.
fn keys_in_use(folder: &Path) -> Result<FxHashSet<String>, Diagnostic> {
    let mut keys = FxHashSet::default();
    for file in inputs::tex_files_in(folder)? {
        let document = scan::scan(&file, &mut Loader::new(Vec::new()))?;
        if let Some(doubt) = doubt(&document).filter(|_| inputs::is_whole(&document)) {
            return Err(doubt.clone());
        }
        keys.extend(document.diagrams.into_iter().flat_map(|diagram| diagram.keys));
    }
    Ok(keys)
}

/// A fault that may hide some of the document's diagrams.
fn doubt(document: &Document) -> Option<&Diagnostic> {
    let without_key = document.diagrams.iter().filter(|it| it.keys.is_empty() && !it.is_draft);
    let faults = without_key.filter_map(|diagram| diagram.body.as_ref().err());
    document.diagnostics.iter().chain(faults).find(|diagnostic| diagnostic.is_error())
}
