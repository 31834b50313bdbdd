//! The files that a document needs although no command spells out their names.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use super::names;
use super::pattern::Pattern;
use super::references::Kind;
use crate::document::{package, store};
use crate::paths::{folder_of, has_extension, identity, openable, seen_from};
use crate::scan::Document;

/// What BibTeX and makeindex write for a job. arXiv may not run them.
const JOB_EXTENSIONS: [&str; 5] = ["bbl", "ind", "gls", "acr", "nls"];
/// What classes and packages read under names that they work out.
const SUPPORT_EXTENSIONS: &[&str] =
    &["bbx", "cbx", "cfg", "clo", "dbx", "def", "fd", "lbx", "ldf", "rtx"];

/// The clues that going through the document has given.
#[derive(Default)]
pub struct Leftovers {
    pub patterns: Vec<(Kind, Pattern)>,
    pub words: FxHashSet<String>,
    /// The files that some word names.
    pub mentioned: Vec<PathBuf>,
    pub has_bibliography: bool,
}

pub struct Wanted {
    pub path: PathBuf,
    /// Its place in the bundle, if that is not its place in the document's folder.
    pub place: Option<String>,
    pub is_tex: bool,
}

impl Leftovers {
    pub fn wanted(&self, document: &Document, target: &Path) -> Vec<Wanted> {
        let (root, home) = (&document.root, folder_of(&document.root));
        let wanted = |path: PathBuf, is_tex| Wanted { path, place: None, is_tex };
        let mut files: Vec<_> = job_files(root).collect();
        files.extend(document.files.iter().map(|file| wanted(file.source.path.clone(), true)));
        files.extend(self.mentioned.iter().map(|path| wanted(path.clone(), false)));
        let depth = if self.patterns.is_empty() { 1 } else { usize::MAX };
        for name in files_in(home, depth, target) {
            let path = home.join(&name);
            let is_support = !name.contains('/')
                && (has_extension(&path, SUPPORT_EXTENSIONS) || name.starts_with("00README"));
            if let Some(is_tex) = self.kind_by_pattern(&name).map(Kind::is_tex) {
                files.push(wanted(path, is_tex));
            } else if is_support {
                files.push(wanted(path, false));
            }
        }
        let ours = [root.clone(), root.with_extension("pdf"), home.join(package::FILE)];
        let ours = ours.map(|path| identity(&path));
        files.retain(|file| !ours.contains(&identity(&file.path)));
        files
    }

    fn kind_by_pattern(&self, name: &str) -> Option<Kind> {
        let fits = |(kind, pattern): &&(Kind, Pattern)| {
            let mut stems = kind.endings().iter().filter_map(|ending| name.strip_suffix(ending));
            stems.any(|stem| pattern.fits(stem, &self.words))
        };
        self.patterns.iter().find(fits).map(|(kind, _)| *kind)
    }
}

/// They are named after the root, so they follow it if its name changes.
fn job_files(root: &Path) -> impl Iterator<Item = Wanted> {
    let paths = JOB_EXTENSIONS.into_iter().map(|extension| root.with_extension(extension));
    paths.filter(|path| path.is_file()).map(|path| {
        let place = path.file_name().map(|name| names::safe(&name.to_string_lossy()));
        Wanted { path, place, is_tex: false }
    })
}

/// The author's files down to `depth`, as seen from `home`.
fn files_in(home: &Path, depth: usize, target: &Path) -> Vec<String> {
    let target = identity(target);
    let is_authors = |entry: &walkdir::DirEntry| {
        let name = entry.file_name().to_string_lossy();
        let is_ours = name == store::FOLDER
            || (entry.file_type().is_dir() && identity(entry.path()) == target);
        entry.depth() == 0 || !(name.starts_with('.') || is_ours)
    };
    let walk = WalkDir::new(openable(home)).max_depth(depth).follow_links(true).sort_by_file_name();
    let files = walk.into_iter().filter_entry(is_authors).flatten();
    files.filter(|it| it.file_type().is_file()).map(|it| seen_from(home, it.path())).collect()
}
