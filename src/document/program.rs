//! One diagram's program, ready to be run.

use std::borrow::Cow;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::digest::Digest;
use super::record::Record;
use crate::diag::{Diagnostic, Problem};
use crate::eval::{self, Evaluation, Setting};
use crate::export::{self, Format, wrapper};
use crate::loader::{self, Loader};
use crate::paths::{folder_of, seen_from};
use crate::scan::{Body, Diagram, Document};
use crate::scene::Scene;
use crate::source::Snippet;

/// A quicker fault is worked out afresh for each diagram, whose own subs might have spared it.
const SLOW: Duration = Duration::from_millis(20);

/// A diagram in a document.
#[derive(Clone, Copy)]
pub struct Use<'a> {
    pub diagram: &'a Diagram,
    /// The folder of the document's root.
    pub folder: &'a Path,
    /// The [`digest`] of its `feyngledefs`.
    pub definitions: Digest,
}

pub struct Program<'a> {
    pub place: Use<'a>,
    body: Cow<'a, Snippet>,
    /// It covers all that decides the figure, apart from included files and the renderer.
    pub digest: Digest,
}

impl<'a> Program<'a> {
    pub fn load(place: Use<'a>, record: &Record) -> Result<Self, Diagnostic> {
        let body = match place.diagram.body.as_ref().map_err(Diagnostic::clone)? {
            Body::Inline(snippet) => Cow::Borrowed(snippet),
            Body::File(paths) => {
                Cow::Owned(first_file(paths, record).map_err(|problem| place.error(problem))?)
            }
        };
        let own = digest(std::slice::from_ref(&body), place.folder);
        let digest = Digest::of(format!("{}{own}", place.definitions));
        Ok(Self { place, body, digest })
    }

    fn evaluate(&self, loader: &mut Loader) -> Evaluation {
        let diagram = self.place.diagram;
        let snippets: Vec<_> = diagram.definitions.iter().chain([&*self.body]).collect();
        let mut evaluation = eval::evaluate(&snippets, Setting::Document, loader);
        evaluation.scene =
            evaluation.scene.and_then(|scene| wrapper::check(&scene).map(|()| scene));
        for diagnostic in evaluation.warnings.iter_mut().chain(evaluation.scene.as_mut().err()) {
            diagnostic.location.get_or_insert_with(|| diagram.location.clone());
        }
        evaluation
    }

    fn owes_to_definitions(&self, fault: &Diagnostic) -> bool {
        let definitions = &self.place.diagram.definitions;
        // A fault in an included file does not say who included it.
        let fail_alone = || {
            let snippets: Vec<_> = definitions.iter().collect();
            let mut loader = Loader::new(vec![self.place.folder.to_owned()]);
            let alone = eval::evaluate(&snippets, Setting::Document, &mut loader).scene;
            alone.is_err_and(|error| error.problem == fault.problem)
        };
        arose_in(definitions, fault)
            || (!arose_in(std::slice::from_ref(&self.body), fault) && fail_alone())
    }
}

/// Runs programs, and remembers the definitions that are slow to fail. An endless loop in them
/// would otherwise run to its limit once for every diagram.
#[derive(Default)]
pub struct Runner(Mutex<FxHashMap<Digest, Diagnostic>>);

impl Runner {
    /// The loader holds the record of what the program included.
    pub fn run(&self, program: &Program) -> (Evaluation, Loader) {
        let Use { folder, definitions, .. } = program.place;
        let faults = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut loader = Loader::new(vec![folder.to_owned()]);
        if let Some(fault) = faults().get(&definitions) {
            let scene = Err(fault.clone());
            return (Evaluation { scene, warnings: Vec::new(), printed: Vec::new() }, loader);
        }
        let start = Instant::now();
        let evaluation = program.evaluate(&mut loader);
        if let Err(fault) = &evaluation.scene
            && start.elapsed() > SLOW
            && program.owes_to_definitions(fault)
        {
            faults().insert(definitions, fault.clone());
        }
        (evaluation, loader)
    }
}

/// Whether the outermost call that led to the fault is in one of the snippets.
fn arose_in(snippets: &[Snippet], fault: &Diagnostic) -> bool {
    let outermost = fault.related.last().map(|(_, call)| call).or(fault.location.as_ref());
    outermost.is_some_and(|place| {
        snippets.iter().map(Snippet::location).any(|snippet| {
            snippet.source.path == place.source.path && snippet.range.contains(&place.range.start)
        })
    })
}

impl Use<'_> {
    pub fn error(&self, problem: Problem) -> Diagnostic {
        problem.at(self.diagram.location.clone())
    }

    /// The names of the TeX files that hold the diagram and its definitions.
    pub fn origins(&self) -> Vec<String> {
        let definitions = self.diagram.definitions.iter().map(|snippet| &snippet.source);
        let sources = definitions.chain([&self.diagram.location.source]);
        let names = sources.filter_map(|source| source.path.file_name());
        let mut names: Vec<String> = names.map(|name| name.to_string_lossy().into()).collect();
        names.dedup();
        names
    }

    /// The file that goes with the scene's wrapper.
    pub fn picture(&self, scene: &Scene, format: Format) -> Result<Vec<u8>, Diagnostic> {
        export::export(scene, wrapper::picture_frame(scene), format, &export::Options::default())
            .map_err(|problem| self.error(problem))
    }
}

pub fn uses(document: &Document) -> impl Iterator<Item = Use<'_>> {
    let folder = folder_of(&document.root);
    let mut digests = FxHashMap::default();
    document.diagrams.iter().map(move |diagram| {
        let definitions = *digests
            .entry(Arc::as_ptr(&diagram.definitions))
            .or_insert_with(|| digest(&diagram.definitions, folder));
        Use { diagram, folder, definitions }
    })
}

/// Each snippet's exact text, and its folder, since that is where its includes are sought.
fn digest(snippets: &[Snippet], folder: &Path) -> Digest {
    Digest::of_parts(snippets.iter().flat_map(|snippet| {
        let home = seen_from(folder, folder_of(&snippet.source.path));
        [Cow::Owned(home.into_bytes()), Cow::Borrowed(snippet.text.as_bytes())]
    }))
}

fn first_file(paths: &[PathBuf], record: &Record) -> Result<Snippet, Problem> {
    let mut loader = Loader::new(Vec::new());
    let found = paths.iter().find_map(|path| match loader.load(path) {
        Ok(loaded) => Some(Ok(Snippet::whole(&loaded.source))),
        Err(error) if error.kind() == ErrorKind::NotFound || path.is_dir() => None,
        Err(error) => Some(Err(loader::unreadable(path, &error))),
    });
    for read in loader.reads() {
        record.note(read);
    }
    found.unwrap_or_else(|| {
        let path = paths.first().map_or(Path::new(""), PathBuf::as_path);
        Err(Problem::new(format!("cannot find the file `{}`", path.display()))
            .hint("check the spelling; the path starts from the main document's folder"))
    })
}
