//! A copy of a document that builds without feyntex, and meets arXiv's rules.
//!
//! The whole bundle is put together in memory first. If anything is wrong, nothing is written.

mod delivery;
mod gather;
mod leftovers;
mod locator;
mod names;
mod pattern;
mod references;
mod rewrite;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::faults::Faults;
use super::inputs;
use super::pass::counted;
use super::paths::{folder_of, has_extension, identity};
use super::program::{self, Program, Use};
use super::record::Record;
use super::store::Store;
use crate::diag::{Diagnostic, Problem};
use crate::export::{Format, wrapper};
use crate::loader::Loader;
use crate::report::{Outcome, Reporter};
use crate::scan::{Body, Document};
use crate::threads;
use rewrite::Edits;

/// Each file's bytes, under its path in the bundle. Paths have `/` on every system.
type Files = BTreeMap<String, Vec<u8>>;

/// The names of what feyntex adds. Each document has its own, so that two can share a bundle.
struct Additions {
    folder: String,
}

impl Additions {
    /// The author may have a folder of the usual name, and then it stays theirs.
    fn new(home: &Path, stem: &str) -> Self {
        let mut folder = format!("{stem}-diagrams");
        while home.join(&folder).exists() {
            folder.push('_');
        }
        Self { folder }
    }

    fn macros(&self) -> String {
        format!("{}/macros.tex", self.folder)
    }

    fn diagram(&self, number: usize) -> String {
        format!("{}/diagram-{number}.tex", self.folder)
    }

    /// arXiv deletes a PDF that has the stem of a TeX file.
    fn picture(&self, number: usize) -> String {
        format!("{}/picture-{number}", self.folder)
    }
}

pub fn bundle(input: &Path, target: &Path, reporter: &Reporter) -> Outcome {
    let mut faults = Faults::default();
    let summary = the_document(input, &mut faults)
        .and_then(|document| write(&document, target, &mut faults, reporter));
    let outcome = faults.report(reporter);
    reporter.status(summary.as_deref().unwrap_or("feyntex: the bundle was not written"));
    outcome
}

fn the_document(input: &Path, faults: &mut Faults) -> Option<Document> {
    let mut documents = inputs::documents(&[input.into()], &mut Loader::new(Vec::new()), faults);
    if let [first, second, ..] = documents.as_slice() {
        let (first, second) = (first.root.display(), second.root.display());
        let message = format!("`{}` stands for more than one document", input.display());
        faults
            .add(Problem::new(message).hint(format!("name one, such as `{first}` or `{second}`")));
        return None;
    }
    documents.pop()
}

/// Gives the summary line.
fn write(
    document: &Document,
    target: &Path,
    faults: &mut Faults,
    reporter: &Reporter,
) -> Option<String> {
    let home = folder_of(&document.root);
    if identity(home) == identity(target) {
        let problem = Problem::new("the bundle cannot go into the document's own folder");
        faults.add(problem.hint("name a new folder, such as `arxiv`"));
        return None;
    }
    faults.extend(document.diagnostics.clone());
    let main = names::safe(&document.root.file_name().unwrap_or_default().to_string_lossy());
    let additions = Additions::new(home, names::stem(&main));
    let places: Vec<Use> = program::uses(document).filter(|it| !it.diagram.is_draft).collect();
    let edits = edits(document, &places, &additions);
    let mut files = gather::gather(document, target, edits, &additions.macros(), faults);

    let wants_eps = files.keys().any(|name| has_extension(Path::new(name), &["eps", "ps"]))
        || Store::open(home, reporter).is_ok_and(|store| store.keeps_eps);
    let formats: &[Format] = if wants_eps { &[Format::Pdf, Format::Eps] } else { &[Format::Pdf] };
    let numbered: Vec<(usize, Use)> = (1..).zip(places).collect();
    for drawn in
        threads::map(&numbered, |&(number, place)| draw(place, number, &additions, formats))
    {
        match drawn {
            Ok((drawn, warnings)) => {
                files.extend(drawn);
                faults.extend(warnings);
            }
            Err(error) => faults.add(error),
        }
    }
    if faults.has_error() {
        return None;
    }
    let count = delivery::deliver(files, target, &additions, faults, reporter)?;
    Some(format!(
        "feyntex: bundled `{}`: {}, {}",
        target.join(main).display(),
        counted(numbered.len(), "diagram"),
        counted(count, "file"),
    ))
}

/// What replaces the diagrams and the definitions, by the identity of their files.
fn edits(document: &Document, places: &[Use], additions: &Additions) -> BTreeMap<PathBuf, Edits> {
    let inputs = (1..)
        .zip(places)
        .map(|(number, place)| (&place.diagram.location, input(place, &additions.diagram(number))));
    let drafts = document.diagrams.iter().filter(|it| it.is_draft).map(|it| &it.location);
    let removals = drafts.chain(&document.definitions).map(|location| (location, String::new()));
    let mut edits: BTreeMap<&Path, Edits> = BTreeMap::new();
    for (location, text) in inputs.chain(removals) {
        edits.entry(&location.source.path).or_default().replace(location.range.clone(), text);
    }
    edits.into_iter().map(|(path, edits)| (identity(path), edits)).collect()
}

/// `\feyngleinput` may stand in a caption or a heading, where `\input` needs `\protect`.
fn input(place: &Use, file: &str) -> String {
    let location = &place.diagram.location;
    let before = location.source.text.get(..location.range.start).unwrap_or_default();
    let input = wrapper::bundle_input(file, options(place));
    let may_move = matches!(place.diagram.body, Ok(Body::File(_))) && input.starts_with("\\input");
    let is_protected = before.trim_end().ends_with("\\protect");
    if may_move && !is_protected { format!("\\protect{input}") } else { input }
}

fn options<'a>(place: &Use<'a>) -> &'a str {
    let options = place.diagram.options.as_ref();
    options.and_then(|it| it.source.text.get(it.range.clone())).unwrap_or_default()
}

/// One diagram's files, and its warnings.
fn draw(
    place: Use,
    number: usize,
    additions: &Additions,
    formats: &[Format],
) -> Result<(Files, Vec<Diagnostic>), Diagnostic> {
    let (evaluation, _) = Program::load(place, &Record::default())?.run();
    let scene = evaluation.scene?;
    let picture = additions.picture(number);
    // With its extension, the name is just what arXiv's upload check looks for.
    let named = if formats == [Format::Pdf] { format!("{picture}.pdf") } else { picture.clone() };
    let code = wrapper::for_bundle(&scene, &named, options(&place));
    let mut files = Files::new();
    for &format in formats.iter().filter(|_| code.contains(&named)) {
        let extension = if format == Format::Eps { "eps" } else { "pdf" };
        files.insert(format!("{picture}.{extension}"), place.picture(&scene, format)?);
    }
    files.insert(additions.diagram(number), code.into());
    Ok((files, evaluation.warnings))
}
