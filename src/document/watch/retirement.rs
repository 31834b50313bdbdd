//! Removing the figures that editing leaves behind: each edit of a diagram gives it a new key.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use crate::document::{clean, inputs, pass};
use crate::report::Reporter;
use crate::scan::Document;

/// A figure outlives its diagram by this many passes, for a LaTeX run that may be under way.
const GRACE: u64 = 3;

/// Only figures that the watched documents used in this session are ever removed.
#[derive(Default)]
pub struct Retirement(BTreeMap<PathBuf, Folder>);

#[derive(Default)]
struct Folder {
    passes: u64,
    /// The last pass in which each key was used.
    last_used: FxHashMap<String, u64>,
}

impl Retirement {
    pub fn note(&mut self, documents: &[Document], reporter: &Reporter) {
        for (path, neighbours) in pass::by_folder(documents) {
            // A file caught in the middle of a save says nothing about what is in use.
            if !neighbours.iter().all(|document| inputs::is_whole(document)) {
                continue;
            }
            let folder = self.0.entry(path.to_owned()).or_default();
            folder.passes += 1;
            let diagrams = neighbours.iter().flat_map(|document| &document.diagrams);
            for key in diagrams.flat_map(|diagram| &diagram.keys) {
                folder.last_used.insert(key.clone(), folder.passes);
            }
            // Pruning scans every document in the folder, which is not worth doing on each save.
            if folder.last_used.values().any(|last| folder.passes - last > 2 * GRACE) {
                folder.prune(path, GRACE, reporter);
            }
        }
    }

    pub fn finish(&mut self, reporter: &Reporter) {
        for (path, folder) in &mut self.0 {
            if folder.last_used.values().any(|&last| last < folder.passes) {
                folder.prune(path, 0, reporter);
            }
        }
    }
}

impl Folder {
    /// While a neighbouring document is broken, the figures wait.
    fn prune(&mut self, path: &Path, grace: u64, reporter: &Reporter) {
        let passes = self.passes;
        let is_old = |last: &u64| passes - last > grace;
        if clean::prune(path, |key| self.last_used.get(key).is_some_and(is_old), reporter).is_ok() {
            self.last_used.retain(|_, last| !is_old(last));
        }
    }
}
