//! What one run saw of the author's files. The cache asks it, and latexmk and the watcher learn
//! from it what to keep an eye on.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::digest::Digest;
use crate::loader::{Loader, Read};

/// The digest of a file's decoded text, or `None` if it cannot be read.
pub type Content = Option<Digest>;

/// The first thing that was seen of each file.
#[derive(Debug, Default)]
pub struct Record(Mutex<BTreeMap<PathBuf, Content>>);

impl Record {
    pub fn note(&self, read: &Read) -> Content {
        let content = content_of(read);
        self.files().entry(read.path.clone()).or_insert(content);
        content
    }

    /// Takes in reads that came before all the others.
    pub fn note_earlier(&self, reads: &[Read]) {
        self.files().extend(reads.iter().rev().map(|read| (read.path.clone(), content_of(read))));
    }

    /// Reads the file, unless this run has done so.
    pub fn content(&self, path: &Path) -> Content {
        let known = self.files().get(path).copied();
        known.unwrap_or_else(|| *self.files().entry(path.into()).or_insert(present_content(path)))
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.files().keys().cloned().collect()
    }

    /// Whether any file now differs from what was seen.
    pub fn is_outdated(&self) -> bool {
        self.files().iter().any(|(path, seen)| present_content(path) != *seen)
    }

    fn files(&self) -> MutexGuard<'_, BTreeMap<PathBuf, Content>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn content_of(read: &Read) -> Content {
    read.source.as_ref().map(|source| Digest::of(&source.text))
}

fn present_content(path: &Path) -> Content {
    Loader::new(Vec::new()).load(path).ok().map(|loaded| Digest::of(&loaded.source.text))
}
