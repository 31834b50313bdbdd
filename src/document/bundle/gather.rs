//! Collecting the author's files, from the root through every file that one of them names.
//!
//! A file keeps its place if it can. One that lies outside the document's folder, or has a name
//! that arXiv refuses, gets a new place, and the commands that name it are changed to match.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::Files;
use super::leftovers::Leftovers;
use super::locator::{self, Found, Locator};
use super::names::{self, Names};
use super::pattern::Pattern;
use super::references::{self, Kind, Reference};
use super::rewrite::Edits;
use crate::diag::{Diagnostic, Problem};
use crate::document::faults::Faults;
use crate::limits;
use crate::loader::{self, Loaded};
use crate::paths::{folder_of, has_extension, identity};
use crate::scan::Document;
use crate::scan::inputs::Request;
use crate::scan::search::Imports;
use crate::scan::verbatim::Verbatim;
use crate::source::Location;

/// `edits` replace the diagrams, and `macros` is the file that replaces the package.
pub fn gather(
    document: &Document,
    target: &Path,
    edits: BTreeMap<PathBuf, Edits>,
    macros: &str,
    faults: &mut Faults,
) -> Files {
    let mut gatherer = Gatherer {
        home: folder_of(&document.root),
        macros,
        edits,
        faults,
        locator: Locator::new(&document.root),
        verbatim: Verbatim::default(),
        names: Names::default(),
        places: BTreeMap::new(),
        files: Files::new(),
        leftovers: Leftovers::default(),
        depth: 0,
    };
    let name = document.root.file_name().unwrap_or_default().to_string_lossy();
    gatherer.add(&document.root, &name, Some(&Imports::default()));
    gatherer.add_unnamed(document, target);
    gatherer.files
}

struct Gatherer<'a> {
    home: &'a Path,
    macros: &'a str,
    edits: BTreeMap<PathBuf, Edits>,
    faults: &'a mut Faults,
    locator: Locator<'a>,
    verbatim: Verbatim,
    names: Names,
    /// Where each file goes, by its identity.
    places: BTreeMap<PathBuf, String>,
    files: Files,
    leftovers: Leftovers,
    depth: usize,
}

/// A TeX file that is being gone through.
struct Reading<'a> {
    file: &'a Loaded,
    imports: &'a Imports,
    edits: Edits,
}

impl Gatherer<'_> {
    /// Gives the file's place. With `imports` it is TeX, and what it names is added too.
    fn add(&mut self, path: &Path, wish: &str, imports: Option<&Imports>) -> String {
        if let Some(place) = self.places.get(&identity(path)) {
            return place.clone();
        }
        let place = self.names.grant(wish);
        self.put(path, &place, imports);
        place
    }

    /// Adds a file whose name cannot be changed, because no command spells it out.
    fn add_as_is(&mut self, path: &Path, place: &str, is_tex: bool) {
        if let Some(moved) = self.places.get(&identity(path)) {
            let bytes = self.files.get(moved).cloned().unwrap_or_default();
            if moved != place && names::safe(place) == place && self.names.take(place) {
                self.files.insert(place.into(), bytes);
            }
            return;
        }
        if !self.names.take(place) || names::safe(place) != place {
            let problem = Problem::new(format!("arXiv will refuse or delete the file `{place}`"))
                .hint("use only letters, digits and `_+-.,=`, and give no PDF the name of a .tex file");
            self.warn(problem);
        }
        self.put(path, place, is_tex.then(Imports::default).as_ref());
    }

    fn put(&mut self, path: &Path, place: &str, imports: Option<&Imports>) {
        self.places.insert(identity(path), place.into());
        let edits = self.edits.remove(&identity(path));
        let imports = imports.cloned().or_else(|| edits.is_some().then(Imports::default));
        let bytes = std::fs::read(path).and_then(|bytes| match &imports {
            Some(imports) => {
                let file = loader::read(path, bytes.as_slice())?;
                let reading = Reading { file: &file, imports, edits: edits.unwrap_or_default() };
                Ok(self.go_through(reading).apply(&file, bytes))
            }
            None => Ok(bytes),
        });
        match bytes {
            Ok(bytes) => drop(self.files.insert(place.into(), bytes)),
            Err(error) => self.faults.add(loader::unreadable(path, &error)),
        }
    }

    fn go_through(&mut self, mut reading: Reading) -> Edits {
        if self.depth > 2 * limits::INCLUDE_DEPTH {
            let problem = Problem::new("files are read too deep inside one another here");
            self.faults.add(problem.at(reading.place(0..0)));
            return reading.edits;
        }
        self.depth += 1;
        let text = &reading.file.source.text;
        for reference in references::references(text, &reading.edits, &mut self.verbatim) {
            self.follow(reference, &mut reading);
        }
        self.depth -= 1;
        reading.edits
    }

    fn follow(&mut self, reference: Reference, reading: &mut Reading) {
        match reference {
            Reference::Input { command, request, range } => {
                if let Some(command) = self.input(command, &request, reading.imports) {
                    reading.edits.replace(range, command);
                }
            }
            Reference::Name(kind, range) => self.name(kind, range, reading),
            Reference::Feyntex { command, in_list } => {
                let input = format!("\\input{{{}}}", self.macros);
                let start = if in_list.is_some() { command.end } else { command.start };
                reading.edits.replace(start..command.end, input);
                in_list.into_iter().for_each(|word| reading.edits.replace(word, String::new()));
            }
            Reference::GraphicsPath(folders) => {
                let folders: Vec<_> = folders.iter().map(|it| self.locator.expand(it)).collect();
                self.locator.graphics_path.retain(|known| !folders.contains(known));
                self.locator.graphics_path.splice(0..0, folders);
            }
            Reference::Macro(name, meaning) => {
                self.locator.macros.insert(name.into(), meaning.into());
            }
            Reference::Word(range) => self.word(range, reading),
        }
    }

    /// Gives the command to write instead, if the file has moved.
    fn input(&mut self, command: &str, request: &Request, imports: &Imports) -> Option<String> {
        let mut name = self.locator.expand(&request.name);
        let (mut outer, mut inner) = (imports.clone(), imports.clone());
        if let Some(folder) = &request.folder {
            inner = imports.enter(&self.locator.expand(folder), request.is_relative);
            name = inner
                .current()
                .join(name)
                .to_string_lossy()
                .replace(std::path::MAIN_SEPARATOR, "/");
            outer = Imports::default();
        }
        let found = self.find(Kind::Tex, &name, &outer)?;
        let name = self.add_found(&found, Some(&inner))?;
        if request.folder.is_none() || command.starts_with("subfile") {
            return Some(format!("\\{command}{{{name}}}"));
        }
        let (folder, name) = name.rsplit_once('/').unwrap_or((".", &name));
        Some(format!("\\{}{{{folder}/}}{{{name}}}", command.trim_start_matches("sub")))
    }

    fn name(&mut self, kind: Kind, range: Range<usize>, reading: &mut Reading) {
        let name = self.locator.expand(&reading.file.source.text[range.clone()]);
        self.leftovers.has_bibliography |= kind == Kind::Bibliography;
        let Some(found) = self.find(kind, &name, reading.imports) else {
            let is_authors = !has_extension(&reading.file.source.path, &["sty", "cls"]);
            if matches!(kind, Kind::Graphic | Kind::Data)
                && is_authors
                && locator::is_literal(&name)
            {
                let problem =
                    Problem::new(format!("cannot find `{name}`, so it is not in the bundle"));
                self.warn(
                    problem.hint("that is fine if it comes with TeX").at(reading.place(range)),
                );
            }
            return;
        };
        if let Some(name) = self.add_found(&found, kind.is_tex().then_some(reading.imports)) {
            reading.edits.replace(range, name);
        }
    }

    /// Takes along a file of the document's own folder that an unknown command may read.
    fn word(&mut self, range: Range<usize>, reading: &Reading) {
        let word = &reading.file.source.text[range];
        self.leftovers.words.insert(word.into());
        let extension = word.get(names::stem(word).len() + 1..).unwrap_or_default();
        let looks_like_file = extension.starts_with(|c: char| c.is_ascii_alphabetic())
            && extension.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if looks_like_file
            && let Some(found) = self.locator.find(Kind::Graphic, word, &[""], reading.imports)
        {
            self.leftovers.mentioned.push(found.path);
        }
    }

    fn find(&mut self, kind: Kind, name: &str, imports: &Imports) -> Option<Found> {
        if locator::is_literal(name) {
            return self.locator.find(kind, name, kind.endings(), imports);
        }
        self.leftovers.patterns.extend(Pattern::new(name).map(|pattern| (kind, pattern)));
        None
    }

    /// Gives the name to write instead, if the file has moved.
    fn add_found(&mut self, found: &Found, imports: Option<&Imports>) -> Option<String> {
        let place = self.add(&found.path, &found.expected, imports);
        let name = place.strip_suffix(found.ending).unwrap_or(&place);
        (place != found.expected).then(|| name.into())
    }

    /// Adds the files that the document needs and that no command spells out. Some of them are
    /// TeX, and may call for more.
    fn add_unnamed(&mut self, document: &Document, target: &Path) {
        let mut seen = FxHashSet::default();
        loop {
            let mut wanted = self.leftovers.wanted(document, target);
            wanted.retain(|file| seen.insert(file.path.clone()));
            if wanted.is_empty() {
                break;
            }
            for file in wanted {
                match file.place.or_else(|| locator::inside(self.home, &file.path)) {
                    Some(place) => self.add_as_is(&file.path, &place, file.is_tex),
                    None if self.places.contains_key(&identity(&file.path)) => {}
                    None => self.warn(
                        Problem::new(format!("`{}` is not in the bundle", file.path.display()))
                            .hint("if the document reads it, move it into the document's folder"),
                    ),
                }
            }
        }
        if self.leftovers.has_bibliography && !self.files.keys().any(|it| it.ends_with(".bbl")) {
            let bbl = document.root.with_extension("bbl");
            let problem =
                Problem::new(format!("there is no `{}` to put in the bundle", bbl.display()));
            self.warn(
                problem.hint("build the document in its own folder first, or build the bundle"),
            );
        }
    }

    fn warn(&mut self, fault: impl Into<Diagnostic>) {
        self.faults.add(fault.into().into_warning());
    }
}

impl Reading<'_> {
    fn place(&self, range: Range<usize>) -> Location {
        Location::new(&self.file.source, range)
    }
}
