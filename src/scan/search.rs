//! Where TeX looks for a file that a document names.

use std::cell::OnceCell;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use walkdir::WalkDir;

use crate::paths::without_dots;

/// How many entries of a `TEXINPUTS` tree are looked at.
const LARGEST_TREE: usize = 20_000;

/// What `import` and `subfiles` have done to the search.
#[derive(Clone, Debug, Default)]
pub struct Imports {
    /// The folders imported so far, the innermost last, each from the root's folder.
    folders: Vec<PathBuf>,
}

impl Imports {
    /// After `\import`, or after `\subimport` if `is_relative`.
    pub fn enter(&self, folder: &str, is_relative: bool) -> Self {
        let base = if is_relative { self.current() } else { Path::new("") };
        let mut folders = self.folders.clone();
        folders.push(base.join(folder));
        Self { folders }
    }

    pub fn current(&self) -> &Path {
        self.folders.last().map_or(Path::new(""), PathBuf::as_path)
    }
}

pub struct Search {
    /// The folder that TeX runs in.
    home: PathBuf,
    texinputs: OsString,
    folders: OnceCell<Vec<Folder>>,
    /// The document's `\input@path`.
    pub input_path: Vec<PathBuf>,
}

struct Folder {
    path: PathBuf,
    /// It is one of a whole tree, too many to watch for files that may appear.
    is_in_tree: bool,
}

impl Search {
    pub fn new(root: &Path, texinputs: OsString) -> Self {
        let home = root.parent().unwrap_or(Path::new("")).to_owned();
        Self { home, texinputs, folders: OnceCell::new(), input_path: Vec::new() }
    }

    pub fn home(&self) -> &Path {
        &self.home
    }

    /// The paths where a file with one of the `names` may be, best first.
    pub fn candidates(&self, names: &[String], imports: &Imports) -> Vec<PathBuf> {
        let imported = imports.folders.iter().rev().map(PathBuf::as_path);
        let listed = self.input_path.iter().map(PathBuf::as_path);
        let mut paths = Vec::new();
        for prefix in imported.chain([Path::new("")]).chain(listed) {
            let names: Vec<PathBuf> = names.iter().map(|name| prefix.join(name)).collect();
            for folder in self.folders() {
                for name in &names {
                    let path = without_dots(
                        &if is_explicit(name) { &self.home } else { &folder.path }.join(name),
                    );
                    if (!folder.is_in_tree || path.is_file()) && !paths.contains(&path) {
                        paths.push(path);
                    }
                }
            }
        }
        paths
    }

    /// An empty entry of `TEXINPUTS` stands for TeX's own list, which starts where TeX runs.
    fn folders(&self) -> &[Folder] {
        self.folders.get_or_init(|| {
            let entries = std::env::split_paths(&self.texinputs).chain([PathBuf::new()]);
            entries.flat_map(|entry| self.expand(&entry.to_string_lossy())).collect()
        })
    }

    fn expand(&self, entry: &str) -> Vec<Folder> {
        let entry = entry.trim_start_matches("!!");
        let path = match entry.strip_prefix("~/").zip(std::env::home_dir()) {
            Some((rest, user)) => user.join(rest),
            None => self.home.join(entry),
        };
        let mut folders = vec![Folder { path: path.clone(), is_in_tree: false }];
        if entry.ends_with("//") {
            let tree = WalkDir::new(&path).min_depth(1).follow_links(true).sort_by_file_name();
            let visible = tree.into_iter().filter_entry(|entry| {
                entry.file_type().is_dir() && !entry.file_name().to_string_lossy().starts_with('.')
            });
            let inner = visible.take(LARGEST_TREE).flatten();
            folders.extend(inner.map(|entry| Folder { path: entry.into_path(), is_in_tree: true }));
        }
        folders
    }
}

/// TeX does not search for such a name.
fn is_explicit(name: &Path) -> bool {
    !matches!(name.components().next(), Some(Component::Normal(_)))
}

/// The names that TeX tries for `\input{name}`.
pub fn tex_names(name: &str) -> Vec<String> {
    if name.ends_with(".tex") {
        vec![name.to_owned()]
    } else {
        vec![format!("{name}.tex"), name.to_owned()]
    }
}

/// The names that the package tries for `\feyngleinput{name}`.
pub fn gle_names(name: &str) -> Vec<String> {
    if name.contains(".gle") {
        vec![name.to_owned()]
    } else {
        vec![format!("{name}.gle"), name.to_owned()]
    }
}
