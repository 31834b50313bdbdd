//! One stored figure: whether it is current, and drawing it when it is not.

use std::collections::BTreeMap;
use std::path::Path;

use super::digest::Digest;
use super::neighbours::Neighbours;
use super::program::{Program, Runner, Use};
use super::record::{Content, Record};
use super::stamp::{RENDERER, Stamp};
use super::store::{self, Drawing, Store, Stored};
use crate::diag::{Diagnostic, Problem};
use crate::export::{Format, wrapper};
use crate::loader::Loader;
use crate::paths::seen_from;

/// Diagrams that LaTeX cannot tell apart. Each key gets a wrapper, and all share one picture.
#[derive(Default)]
pub struct Figure<'a> {
    pub keys: Vec<&'a str>,
    pub uses: Vec<Use<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Write,
    Check,
}

/// Ordered from good to bad.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    #[default]
    Unchanged,
    Rendered,
    /// Only [`Mode::Check`] leaves a figure so.
    Stale,
    /// A draft that is broken or not drawn, which matters to nobody.
    Skipped,
    Failed,
}

/// What became of a figure. It holds no picture, so that a huge document needs little memory.
#[derive(Default)]
pub struct Verdict {
    pub state: State,
    pub diagnostics: Vec<Diagnostic>,
    pub printed: Vec<String>,
    /// Why the folder could not be changed.
    pub disk_fault: Option<Problem>,
}

/// All that is needed to bring the figures of one folder up to date.
pub struct Updater<'a> {
    pub store: &'a Store,
    pub neighbours: &'a Neighbours<'a>,
    pub record: &'a Record,
    pub mode: Mode,
    pub runner: Runner,
}

impl Figure<'_> {
    pub fn is_draft(&self) -> bool {
        self.uses.iter().all(|place| place.diagram.is_draft)
    }

    /// A draft has no say in a figure that a real diagram uses.
    fn deciding_uses(&self) -> impl Iterator<Item = Use<'_>> {
        let is_draft = self.is_draft();
        self.uses.iter().copied().filter(move |place| place.diagram.is_draft == is_draft)
    }
}

impl Updater<'_> {
    pub fn update(&self, figure: &Figure) -> Verdict {
        let mut verdict = Verdict::default();
        let mut programs = Vec::new();
        for place in figure.deciding_uses() {
            match Program::load(place, self.record) {
                Ok(program) => programs.push(program),
                Err(error) => verdict.diagnostics.push(error),
            }
        }
        let old: Vec<Stored> = figure.keys.iter().filter_map(|key| self.store.load(key)).collect();
        if verdict.diagnostics.is_empty()
            && old.len() == figure.keys.len()
            && old.iter().all(|old| self.is_current(&old.stamp, &programs))
        {
            // A warning is worth seeing until it is mended, and its line may have moved.
            if old.iter().any(|old| old.stamp.warns) {
                verdict
                    .diagnostics
                    .extend(programs.iter().flat_map(|it| self.runner.run(it).0.warnings));
            }
            return verdict;
        }
        match self.draw(figure, &programs, &mut verdict) {
            Some(new) => self.settle(figure, &old, new, &mut verdict),
            None => self.withdraw(figure, &old, &mut verdict),
        }
        verdict
    }

    fn is_current(&self, stamp: &Stamp, programs: &[Program]) -> bool {
        let is_known = |program: &Program| {
            let is_as_it_was = |(path, content): &(String, Content)| {
                self.record.content(&program.place.folder.join(path)) == *content
            };
            stamp.programs.contains(&program.digest) && stamp.reads.iter().all(is_as_it_was)
        };
        stamp.renderer == RENDERER
            && stamp.library.is_none_or(|digest| digest == library())
            && programs.iter().all(is_known)
            && self.store.has_pictures(stamp)
    }

    /// Runs every program, so that each one's faults are told. They must all draw the same.
    fn draw(
        &self,
        figure: &Figure,
        programs: &[Program],
        verdict: &mut Verdict,
    ) -> Option<Drawing> {
        let key = figure.keys.first()?;
        let mut first: Option<(Use, Drawing)> = None;
        for program in programs {
            match (self.draw_one(key, program, verdict), &mut first) {
                (Err(error), _) => verdict.diagnostics.push(error),
                (Ok(drawing), None) => first = Some((program.place, drawing)),
                (Ok(drawing), Some((_, first))) if drawing.stored.looks_like(&first.stored) => {
                    first.stored.stamp.absorb(drawing.stored.stamp);
                }
                (Ok(_), Some((other, _))) => verdict.diagnostics.push(clash(program.place, *other)),
            }
        }
        let (_, drawing) = first?;
        (!verdict.diagnostics.iter().any(Diagnostic::is_error)).then_some(drawing)
    }

    fn draw_one(
        &self,
        key: &str,
        program: &Program,
        verdict: &mut Verdict,
    ) -> Result<Drawing, Diagnostic> {
        let place = program.place;
        let (evaluation, loader) = self.runner.run(program);
        let reads = self.reads(&loader, place.folder);
        let warns = !evaluation.warnings.is_empty();
        verdict.diagnostics.extend(evaluation.warnings);
        verdict.printed.extend(evaluation.printed);
        let scene = evaluation.scene?;
        let pdf = place.picture(&scene, Format::Pdf)?;
        let eps = self.store.keeps_eps.then(|| place.picture(&scene, Format::Eps)).transpose()?;
        let stamp = Stamp {
            renderer: RENDERER.into(),
            programs: vec![program.digest],
            origins: place.origins(),
            reads,
            library: uses_library(&loader).then(library),
            warns,
            picture: store::picture_name(key, &pdf),
            pdf_bytes: pdf.len() as u64,
            eps_bytes: eps.as_ref().map(|eps| eps.len() as u64),
        };
        let wrapper = wrapper::for_package(&scene, &stamp.picture);
        Ok(Drawing { stored: Stored { stamp, wrapper }, pdf, eps })
    }

    fn reads(&self, loader: &Loader, folder: &Path) -> Vec<(String, Content)> {
        let mut reads = BTreeMap::new();
        for read in loader.reads() {
            reads.entry(seen_from(folder, &read.path)).or_insert(self.record.note(read));
        }
        reads.into_iter().collect()
    }

    fn settle(&self, figure: &Figure, old: &[Stored], mut new: Drawing, verdict: &mut Verdict) {
        let is_others = |old: &Stored| {
            new.stored.stamp.programs.iter().any(|own| !old.stamp.programs.contains(own))
        };
        if old.iter().any(is_others)
            && let Err(clashes) = self.share(figure, &mut new.stored)
        {
            verdict.diagnostics.extend(clashes);
            self.withdraw(figure, old, verdict);
            // Without a trace of the clash, the next run would not think of looking for it.
            if self.mode == Mode::Write {
                let stamp = Stamp { picture: new.stored.stamp.picture, ..Stamp::default() };
                let _ = self.store.save_wrappers(&figure.keys, &stamp.put_on(""));
            }
            return;
        }
        match self.mode {
            Mode::Write => self.replace(figure, old, &new, verdict),
            Mode::Check => self.compare(figure, old, &new, verdict),
        }
    }

    /// Another program has been stored under this key, perhaps by another document. If that one
    /// draws the same, the figure serves both, and they do not take turns drawing it.
    fn share(&self, figure: &Figure, new: &mut Stored) -> Result<(), Vec<Diagnostic>> {
        let key = figure.keys.first().copied().unwrap_or_default();
        for other in self.neighbours.uses_of(&figure.keys, self.record) {
            let program = Program::load(other, self.record);
            match program.and_then(|it| self.draw_one(key, &it, &mut Verdict::default())) {
                Ok(Drawing { stored, .. }) if stored.looks_like(new) => {
                    new.stamp.absorb(stored.stamp);
                }
                Ok(_) => return Err(figure.deciding_uses().map(|own| clash(own, other)).collect()),
                Err(_) => {}
            }
        }
        Ok(())
    }

    fn replace(&self, figure: &Figure, old: &[Stored], new: &Drawing, verdict: &mut Verdict) {
        if let Err(fault) = self.store.save(&figure.keys, new) {
            // A figure that is still right need not be lost to a full disk.
            if old.is_empty() || !old.iter().all(|old| old.looks_like(&new.stored)) {
                self.withdraw(figure, old, verdict);
            }
            (verdict.state, verdict.disk_fault) = (State::Failed, Some(fault));
            return;
        }
        for old in old.iter().filter(|old| old.stamp.picture != new.stored.stamp.picture) {
            self.store.remove_picture(&old.stamp.picture);
        }
        verdict.state = State::Rendered;
    }

    /// A figure from another version of feyntex passes, if this one draws the very same.
    fn compare(&self, figure: &Figure, old: &[Stored], new: &Drawing, verdict: &mut Verdict) {
        let is_good =
            |old: &Stored| old.looks_like(&new.stored) && self.store.has_pictures(&old.stamp);
        if old.len() == figure.keys.len() && old.iter().all(is_good) {
            return;
        }
        let fault = if old.is_empty() { "is missing" } else { "is out of date" };
        let problem = Problem::new(format!("this diagram's figure {fault}"))
            .hint("run `feyntex` on the document to draw it");
        verdict
            .diagnostics
            .extend(figure.deciding_uses().map(|place| place.error(problem.clone())));
        verdict.state = State::Stale;
    }

    /// An older picture must not stand in for a diagram that fails.
    fn withdraw(&self, figure: &Figure, old: &[Stored], verdict: &mut Verdict) {
        verdict.state = State::Failed;
        if self.mode == Mode::Write {
            for key in &figure.keys {
                verdict.disk_fault =
                    self.store.remove_wrapper(key).err().or(verdict.disk_fault.take());
            }
            old.iter().for_each(|old| self.store.remove_picture(&old.stamp.picture));
        }
    }
}

impl Stored {
    fn looks_like(&self, other: &Self) -> bool {
        self.wrapper == other.wrapper && self.stamp.picture == other.stamp.picture
    }
}

fn clash(place: Use, other: Use) -> Diagnostic {
    let problem = Problem::new(
        "LaTeX cannot tell this diagram from another that draws differently",
    )
    .hint("LaTeX sees neither line breaks nor folders; add a comment such as `! second` to one");
    place.error(problem).related("this is the other diagram", other.diagram.location.clone())
}

fn library() -> Digest {
    Digest::of(std::env::var_os("GLE_USRLIB").unwrap_or_default().as_encoded_bytes())
}

fn uses_library(loader: &Loader) -> bool {
    loader.reads().iter().any(|read| {
        let folders = std::env::var_os("GLE_USRLIB");
        folders.iter().flat_map(std::env::split_paths).any(|folder| read.path.starts_with(folder))
    })
}
