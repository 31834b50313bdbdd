//! Names as numbers, so that case is folded once and look-ups are cheap.

use rustc_hash::FxHashMap;

/// A name of a variable, subroutine or command, whatever its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(usize);

impl Name {
    /// Names are numbered from 0, without gaps.
    pub fn index(self) -> usize {
        self.0
    }
}

#[derive(Debug, Default)]
pub struct Names {
    by_folded: FxHashMap<String, Name>,
    /// Each name in lower case, and as it was first written.
    spellings: Vec<(String, String)>,
}

impl Names {
    pub fn intern(&mut self, written: &str) -> Name {
        let folded = written.to_lowercase();
        if let Some(&name) = self.by_folded.get(&folded) {
            return name;
        }
        let name = Name(self.spellings.len());
        self.by_folded.insert(folded.clone(), name);
        self.spellings.push((folded, written.to_owned()));
        name
    }

    pub fn find(&self, written: &str) -> Option<Name> {
        self.by_folded.get(&written.to_lowercase()).copied()
    }

    /// The name in lower case.
    pub fn folded(&self, name: Name) -> &str {
        &self.spellings[name.0].0
    }

    /// The name as the author first wrote it.
    pub fn written(&self, name: Name) -> &str {
        &self.spellings[name.0].1
    }

    /// Some names as written, in an order that does not depend on a hash map's.
    pub fn sorted<'a>(&self, names: impl Iterator<Item = &'a Name>) -> Vec<&str> {
        let mut written: Vec<&str> = names.map(|name| self.written(*name)).collect();
        written.sort_unstable();
        written
    }

    /// The names from number `first` on.
    pub fn from(&self, first: usize) -> impl Iterator<Item = Name> + use<> {
        (first..self.spellings.len()).map(Name)
    }
}
