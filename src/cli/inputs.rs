//! Telling GLE files from LaTeX documents.

use std::path::{Path, PathBuf};

use clap::CommandFactory;
use walkdir::WalkDir;

use super::args::Cli;
use super::wrong_call;
use crate::loader::Loader;
use crate::paths::{has_extension, is_hidden, is_tex};
use crate::standalone::GleFile;

#[derive(Debug, Default)]
pub struct Inputs {
    pub gle_files: Vec<GleFile>,
    /// Documents and folders of them, as they were given.
    pub documents: Vec<PathBuf>,
    pub has_folder: bool,
}

impl Inputs {
    pub fn sort(paths: &[PathBuf]) -> Result<Self, clap::Error> {
        paths.first().map_or(Ok(()), |first| refuse_misspelt_command(first))?;
        let mut inputs = Self::default();
        for path in paths {
            inputs.add(path)?;
        }
        Ok(inputs)
    }

    fn add(&mut self, path: &Path) -> Result<(), clap::Error> {
        if path.as_os_str() == "-" {
            self.gle_files.push(GleFile::StandardInput);
        } else if is_folder(path) {
            self.add_folder(path);
        } else if let Some(file) = gle_file(path)? {
            self.gle_files.push(GleFile::Named(file));
        } else {
            self.documents.push(path.to_owned());
        }
        Ok(())
    }

    /// The .gle files beside a document that has diagrams are taken to be parts of it.
    fn add_folder(&mut self, folder: &Path) {
        self.has_folder = true;
        let files = files_in(folder);
        let mut pictures = files.iter().filter(|file| has_extension(file, &["gle"])).peekable();
        if pictures.peek().is_none() || files.iter().any(|file| uses_the_package(file)) {
            self.documents.push(folder.to_owned());
            return;
        }
        let found = |path: &PathBuf| GleFile::Found { folder: folder.into(), path: path.clone() };
        self.gle_files.extend(pictures.map(found));
    }
}

fn refuse_misspelt_command(word: &Path) -> Result<(), clap::Error> {
    if ["", "tex", "gle"].iter().any(|extension| word.with_added_extension(extension).exists()) {
        return Ok(());
    }
    let word = word.to_string_lossy();
    let is_near = |name: &&str| name.len() > 3 && strsim::osa_distance(name, &word) == 1;
    match Cli::command().get_subcommands().map(clap::Command::get_name).find(is_near) {
        Some(name) => {
            Err(wrong_call(format!("there is no file or command `{word}`; did you mean `{name}`?")))
        }
        None => Ok(()),
    }
}

/// As in TeX, `paper` is `paper.tex` even beside a folder of that name, which `paper/` then means.
fn is_folder(path: &Path) -> bool {
    let names_a_file = |extension| path.with_added_extension(extension).is_file();
    path.is_dir() && (ends_in_slash(path) || !["tex", "gle"].into_iter().any(names_a_file))
}

pub fn ends_in_slash(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator)
}

/// The GLE file that `path` stands for, unless it stands for a document.
fn gle_file(path: &Path) -> Result<Option<PathBuf>, clap::Error> {
    if is_source(path) {
        return Ok(has_extension(path, &["gle"]).then(|| path.to_owned()));
    }
    let [gle, tex] = ["gle", "tex"].map(|extension| path.with_added_extension(extension));
    match (gle.is_file(), tex.is_file()) {
        (true, true) => Err(wrong_call(format!(
            "write `{}` or `{}`: both are there",
            tex.display(),
            gle.display()
        ))),
        (true, false) => Ok(Some(gle)),
        (false, true) => Ok(None),
        (false, false) => Ok(looks_like_gle(path).then(|| path.to_owned())),
    }
}

/// Whether the name is that of a GLE or TeX file.
pub fn is_source(path: &Path) -> bool {
    has_extension(path, &["gle"]) || is_tex(path)
}

/// For a file with some other extension, or a pipe. What LaTeX wrote beside a document, such as
/// `paper.log`, is left to the commands for documents.
fn looks_like_gle(path: &Path) -> bool {
    let is_latex =
        |text: &str| text.contains("\\documentclass") || text.contains("\\begin{feyngle}");
    path.exists() && !path.with_extension("tex").exists() && !holds(path, is_latex)
}

fn uses_the_package(file: &Path) -> bool {
    is_tex(file)
        && holds(file, |text| text.contains("{feyngle}") || text.contains("\\feyngleinput"))
}

fn holds(file: &Path, test: impl Fn(&str) -> bool) -> bool {
    Loader::new(Vec::new()).load(file).is_ok_and(|file| test(&file.source.text))
}

/// The files at any depth, in order of name, but not hidden ones.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry.file_name()))
        .filter_map(Result::ok)
        .filter(|entry| !entry.file_type().is_dir())
        .map(walkdir::DirEntry::into_path)
        .collect()
}
