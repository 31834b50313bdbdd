//! The diagrams of a bundle: the files that draw them, and the commands that read those files.
//! Both number the diagrams from 1, in the order of `places`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::rewrite::Edits;
use super::{Additions, Files};
use crate::diag::Diagnostic;
use crate::document::faults::Faults;
use crate::document::program::{Program, Runner, Use};
use crate::document::record::Record;
use crate::export::{Format, wrapper};
use crate::paths::identity;
use crate::scan::Document;
use crate::source::Location;
use crate::threads;

pub fn files(places: &[Use], additions: &Additions, eps: bool, faults: &mut Faults) -> Files {
    let formats: &[Format] = if eps { &[Format::Pdf, Format::Eps] } else { &[Format::Pdf] };
    let runner = Runner::default();
    let numbered: Vec<(usize, &Use)> = (1..).zip(places).collect();
    let draw = |&(number, &place): &(usize, &Use)| draw(&runner, place, number, additions, formats);
    let mut files = Files::new();
    for drawn in threads::map(&numbered, draw) {
        match drawn {
            Ok((drawn, warnings)) => {
                files.extend(drawn);
                faults.extend(warnings);
            }
            Err(error) => faults.add(error),
        }
    }
    files
}

/// What replaces the diagrams and the definitions, by the identity of their files.
pub fn edits(
    document: &Document,
    places: &[Use],
    additions: &Additions,
) -> BTreeMap<PathBuf, Edits> {
    let inputs = (1..)
        .zip(places)
        .map(|(number, place)| (&place.diagram.location, input(place, number, additions)));
    let drafts = document.diagrams.iter().filter(|it| it.is_draft).map(|it| &it.location);
    let removals = drafts.chain(&document.definitions).map(|location| (location, String::new()));
    let mut edits: BTreeMap<&Path, Edits> = BTreeMap::new();
    for (location, text) in inputs.chain(removals) {
        edits.entry(&location.source.path).or_default().replace(with_protect(location), text);
    }
    edits.into_iter().map(|(path, edits)| (identity(path), edits)).collect()
}

/// A `\protect` before a diagram goes with it, since what replaces it must be expanded.
fn with_protect(location: &Location) -> std::ops::Range<usize> {
    let before = location.source.text.get(..location.range.start).unwrap_or_default();
    let kept = before.trim_end_matches(' ').strip_suffix("\\protect").unwrap_or(before);
    kept.len()..location.range.end
}

pub fn input(place: &Use, number: usize, additions: &Additions) -> String {
    let file = additions.diagram(number);
    wrapper::bundle_input(&file, number, options(place), place.diagram.may_move)
}

fn options<'a>(place: &Use<'a>) -> &'a str {
    let options = place.diagram.options.as_ref();
    options.and_then(|it| it.source.text.get(it.range.clone())).unwrap_or_default()
}

/// One diagram's files, and its warnings.
fn draw(
    runner: &Runner,
    place: Use,
    number: usize,
    additions: &Additions,
    formats: &[Format],
) -> Result<(Files, Vec<Diagnostic>), Diagnostic> {
    let (evaluation, _) = runner.run(&Program::load(place, &Record::default())?);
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
