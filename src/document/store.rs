//! The folder `feyntex-figures`: its format, its lock and the names of its files.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::digest::{Digest, with_plain_line_ends};
use super::stamp::{self, Stamp};
use crate::atomic;
use crate::diag::Problem;
use crate::report::Reporter;

pub const FOLDER: &str = "feyntex-figures";
/// It holds the format's version, and runs take turns by locking it.
pub const FORMAT_FILE: &str = "format.txt";
const FORMAT: u64 = 1;
const FORMAT_LINE: &str = "feyntex figures, format ";
const EPS_LINE: &str = "with eps";
/// Stops git from changing line ends inside pictures, whatever the repository asks for.
const GIT_ATTRIBUTES: &str = "*.pdf binary\n*.eps binary\n";
const KEY_DIGITS: usize = 32;
const PICTURE_DIGITS: usize = 8;

/// An open figures folder. No other run changes it meanwhile.
pub struct Store {
    path: PathBuf,
    /// Whether each picture is kept as EPS too. Once asked for, that stays so.
    pub keeps_eps: bool,
    _lock: Option<File>,
}

/// A stored wrapper that is whole.
pub struct Stored {
    pub stamp: Stamp,
    pub wrapper: String,
}

/// A file that feyntex wrote for a figure.
pub struct Entry {
    pub key: String,
    pub path: PathBuf,
}

impl Store {
    /// Opens the figures beside the documents in `folder`, and creates nothing.
    pub fn open(folder: &Path, reporter: &Reporter) -> Result<Self, Problem> {
        let path = folder.join(FOLDER);
        let format = path.join(FORMAT_FILE);
        // Network file systems lock a file only if it is open for writing.
        let file = File::options().read(true).write(true).open(&format);
        let Ok(mut file) = file.or_else(|_| File::open(&format)) else {
            return Ok(Self { path, keeps_eps: false, _lock: None });
        };
        let text = lock_and_read(&mut file, &path, reporter)?;
        Ok(Self { path, keeps_eps: text.lines().any(|line| line == EPS_LINE), _lock: Some(file) })
    }

    /// Opens the figures for drawing into.
    pub fn create(folder: &Path, eps: bool, reporter: &Reporter) -> Result<Self, Problem> {
        let path = folder.join(FOLDER);
        let unwritable = |error: io::Error| {
            Problem::new(format!("cannot write in `{}`: {error}", path.display()))
                .hint("check that you may write there, and that the disk has room")
        };
        let format = path.join(FORMAT_FILE);
        let open = || File::options().read(true).append(true).create(true).open(&format);
        let mut file = open()
            .or_else(|_| fs::create_dir_all(&path).and_then(|()| open()))
            .or_else(|error| File::open(&format).map_err(|_| error))
            .map_err(unwritable)?;
        let text = lock_and_read(&mut file, &path, reporter)?;
        let had_eps = text.lines().any(|line| line == EPS_LINE);
        let is_new = format_in(&text).is_none();
        // Replacing the file would lose its lock, so it only ever grows.
        let mut lines =
            String::from(if text.is_empty() || text.ends_with('\n') { "" } else { "\n" });
        if is_new {
            lines += &format!("{FORMAT_LINE}{FORMAT}\n");
        }
        if eps && !had_eps {
            lines += &format!("{EPS_LINE}\n");
        }
        if lines.len() > 1 {
            file.write_all(lines.as_bytes()).map_err(unwritable)?;
        }
        let attributes = path.join(".gitattributes");
        if is_new && !attributes.exists() {
            atomic::write(&attributes, GIT_ATTRIBUTES.as_bytes())?;
        }
        Ok(Self { path, keeps_eps: eps || had_eps, _lock: Some(file) })
    }

    pub fn is_link(&self) -> bool {
        self.path.is_symlink()
    }

    pub fn wrapper_path(&self, key: &str) -> PathBuf {
        self.file(key, "tex")
    }

    fn file(&self, stem: &str, extension: &str) -> PathBuf {
        self.path.join([stem, ".", extension].concat())
    }

    pub fn load(&self, key: &str) -> Option<Stored> {
        let mut bytes = Vec::with_capacity(4 << 10);
        // `take` spares the two system calls with which a file would ask for its own size.
        File::open(self.wrapper_path(key)).ok()?.take(u64::MAX).read_to_end(&mut bytes).ok()?;
        let text = with_plain_line_ends(&bytes);
        let (stamp, wrapper) = Stamp::take_from(&text)?;
        (key_of_picture(&stamp.picture) == Some(key))
            .then(|| Stored { stamp, wrapper: wrapper.into() })
    }

    /// Whether the picture's files are there, at their full length.
    pub fn has_pictures(&self, stamp: &Stamp) -> bool {
        let has = |extension, bytes| {
            self.file(&stamp.picture, extension).metadata().is_ok_and(|file| file.len() == bytes)
        };
        let has_converted_eps = |bytes| {
            let eps = fs::read(self.file(&stamp.picture, "eps"));
            eps.is_ok_and(|eps| with_plain_line_ends(&eps).len() as u64 == bytes)
        };
        let has_eps = |bytes| has("eps", bytes) || has_converted_eps(bytes);
        has("pdf", stamp.pdf_bytes) && (!self.keeps_eps || stamp.eps_bytes.is_some_and(has_eps))
    }

    /// The wrapper comes last, so a run that dies leaves the old figure or the new, never a mix.
    pub fn save(
        &self,
        key: &str,
        new: &Stored,
        pdf: &[u8],
        eps: Option<&[u8]>,
    ) -> Result<(), Problem> {
        atomic::write(&self.file(&new.stamp.picture, "pdf"), pdf)?;
        if let Some(eps) = eps {
            atomic::write(&self.file(&new.stamp.picture, "eps"), eps)?;
        }
        atomic::write(&self.wrapper_path(key), new.stamp.put_on(&new.wrapper).as_bytes())
    }

    pub fn remove_wrapper(&self, key: &str) -> Result<(), Problem> {
        let path = self.wrapper_path(key);
        if is_our_wrapper(&path) { remove(&path) } else { Ok(()) }
    }

    /// A picture that no wrapper names does no harm, so a failure here is none.
    pub fn remove_picture(&self, picture: &str) {
        for extension in ["pdf", "eps"] {
            let _ = fs::remove_file(self.file(picture, extension));
        }
    }

    /// Removes the half-written files of runs that were killed.
    pub fn sweep(&self) {
        for name in self.names().filter(|name| name.starts_with(atomic::TEMPORARY_PREFIX)) {
            let _ = fs::remove_file(self.path.join(name));
        }
    }

    /// The files of figures that `is_in_use` disowns, and the pictures that have been replaced.
    /// Wrappers come first, so that removing them in order never leaves one without its picture.
    pub fn unused(&self, is_in_use: impl Fn(&str) -> bool) -> Vec<Entry> {
        let entry = |name: String| {
            let (stem, extension) = name.rsplit_once('.')?;
            let path = self.path.join(&name);
            let (key, is_unused) = match extension {
                "tex" if is_hexadecimal(stem, KEY_DIGITS) => {
                    (stem, !is_in_use(stem) && is_our_wrapper(&path))
                }
                "pdf" | "eps" => {
                    let key = key_of_picture(stem)?;
                    let is_replaced = || self.load(key).is_some_and(|it| it.stamp.picture != stem);
                    (key, !is_in_use(key) || is_replaced())
                }
                _ => return None,
            };
            (is_unused && path.is_file()).then(|| Entry { key: key.into(), path })
        };
        let mut entries: Vec<Entry> = self.names().filter_map(entry).collect();
        // In the names, the `.` of a wrapper sorts after the `-` of its pictures.
        entries.sort_by(|a, b| b.path.cmp(&a.path));
        entries
    }

    fn names(&self) -> impl Iterator<Item = String> {
        let entries = fs::read_dir(&self.path).into_iter().flatten().flatten();
        entries.filter_map(|entry| entry.file_name().into_string().ok())
    }
}

/// The stem of a picture's files. It changes with the picture, so a wrapper can only ever meet
/// the picture that it was written for.
pub fn picture_name(key: &str, pdf: &[u8]) -> String {
    format!("{key}-{:.PICTURE_DIGITS$}", Digest::of(pdf).to_string())
}

fn key_of_picture(stem: &str) -> Option<&str> {
    let (key, digest) = stem.split_once('-')?;
    (is_hexadecimal(key, KEY_DIGITS) && is_hexadecimal(digest, PICTURE_DIGITS)).then_some(key)
}

fn is_hexadecimal(text: &str, digits: usize) -> bool {
    text.len() == digits && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
}

/// Whether feyntex wrote the file, even if little of it is left.
fn is_our_wrapper(path: &Path) -> bool {
    let mut start = Vec::new();
    let length = stamp::OPENING.len() as u64;
    File::open(path).and_then(|file| file.take(length).read_to_end(&mut start)).is_ok()
        && stamp::OPENING.as_bytes().starts_with(&start)
}

pub fn remove(path: &Path) -> Result<(), Problem> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => {
            Err(Problem::new(format!("cannot remove `{}`: {error}", path.display()))
                .hint("check that you may write in that folder"))
        }
        _ => Ok(()),
    }
}

/// Where the file system has no locks, two runs at once are still safe, as each write is atomic.
fn lock_and_read(file: &mut File, folder: &Path, reporter: &Reporter) -> Result<String, Problem> {
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        reporter.status(&format!("feyntex: waiting for another run in `{}`", folder.display()));
        let _ = file.lock();
    }
    let mut bytes = Vec::new();
    file.rewind()
        .and_then(|()| file.read_to_end(&mut bytes))
        .map_err(|error| crate::loader::unreadable(&folder.join(FORMAT_FILE), &error))?;
    let text = with_plain_line_ends(&bytes);
    match format_in(&text) {
        Some(format) if format > FORMAT => Err(Problem::new(format!(
            "`{}` is in format {format}, from a newer feyntex; this one knows format {FORMAT}",
            folder.display()
        ))
        .hint("update feyntex, or delete that folder to have every diagram drawn again")),
        _ => Ok(text),
    }
}

fn format_in(text: &str) -> Option<u64> {
    text.lines().filter_map(|line| line.strip_prefix(FORMAT_LINE)?.trim().parse().ok()).max()
}
