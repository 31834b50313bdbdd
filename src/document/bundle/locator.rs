//! From a name in a document to the file that TeX would take for it.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::references::Kind;
use crate::paths::{folder_of, seen_from};
use crate::scan::cursor::Cursor;
use crate::scan::search::{Imports, Search};

/// A macro that needs more expansions than this is taken to be unknown.
const MOST_EXPANSIONS: usize = 16;

/// What the document has said so far that bears on names.
pub struct Locator<'a> {
    root: &'a Path,
    /// By the environment variable that they follow. The empty name stands for none.
    searches: FxHashMap<&'static str, Search>,
    pub macros: FxHashMap<String, String>,
    /// Every `\graphicspath` so far, the latest first.
    pub graphics_path: Vec<String>,
}

pub struct Found {
    pub path: PathBuf,
    /// Where in the bundle the file must be for its name to work unchanged. It may be impossible.
    pub expected: String,
    /// What TeX added to the name.
    pub ending: &'static str,
}

impl<'a> Locator<'a> {
    pub fn new(root: &'a Path) -> Self {
        let job = root.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let macros = [("jobname".to_owned(), job)].into_iter().collect();
        Self { root, searches: FxHashMap::default(), macros, graphics_path: Vec::new() }
    }

    /// The name with all the macros expanded that can be.
    pub fn expand(&self, written: &str) -> String {
        let lines = written.lines().map(|line| line.split('%').next().unwrap_or(line).trim());
        let mut name = lines.collect::<String>();
        for _ in 0..MOST_EXPANSIONS {
            let expanded = name.match_indices('\\').find_map(|(at, _)| {
                let mut cursor = Cursor { text: &name, at: at + 1 };
                let meaning = match cursor.name() {
                    "subfix" | "detokenize" | "string" => "",
                    other => self.macros.get(other)?,
                };
                Some([&name[..at], meaning, cursor.rest().trim_start()].concat())
            });
            let Some(expanded) = expanded else { break };
            name = expanded;
        }
        if is_literal(&name) { name.replace(['"', '{', '}'], "") } else { name }
    }

    /// The first file for `name` with one of the `endings`.
    pub fn find(
        &mut self,
        kind: Kind,
        name: &str,
        endings: &[&'static str],
        imports: &Imports,
    ) -> Option<Found> {
        let home = folder_of(self.root);
        let mut folders = vec![String::new()];
        folders.extend(self.graphics_path.iter().filter(|_| kind == Kind::Graphic).cloned());
        for &ending in endings {
            let file = format!("{}{name}{ending}", kind.prefix());
            let names: Vec<_> = folders.iter().map(|folder| format!("{folder}{file}")).collect();
            let Some(path) = self.first(kind.search_variable(), &names, imports) else { continue };
            let is_near = self.first("", &names, imports).as_ref() == Some(&path)
                && !names.iter().any(|name| Path::new(name) == path && path.is_absolute());
            let expected = inside(home, &path).filter(|_| is_near).unwrap_or(file);
            return Some(Found { path, expected, ending });
        }
        None
    }

    fn first(
        &mut self,
        variable: &'static str,
        names: &[String],
        imports: &Imports,
    ) -> Option<PathBuf> {
        let search = self.searches.entry(variable).or_insert_with(|| {
            let folders = (!variable.is_empty()).then(|| std::env::var_os(variable));
            Search::new(self.root, folders.flatten().unwrap_or_default())
        });
        search.candidates(names, imports).into_iter().find(|path| path.is_file())
    }
}

pub fn is_literal(name: &str) -> bool {
    !name.contains(['\\', '#'])
}

/// The direct way from `home` to `path`, if the way that was taken never leaves `home`.
pub fn inside(home: &Path, path: &Path) -> Option<String> {
    let way = seen_from(home, path);
    let mut parts = Vec::new();
    for part in Path::new(&way).components() {
        match part {
            Component::Normal(part) => parts.push(part.to_str()?),
            Component::ParentDir => drop(parts.pop()?),
            _ => return None,
        }
    }
    Some(parts.join("/"))
}
