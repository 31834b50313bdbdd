//! Writing a file so that it is either whole or as it was.

use std::io::{self, Write};
use std::path::Path;

use crate::diag::Problem;

/// How the name of a file that is still being written begins.
pub const TEMPORARY_PREFIX: &str = ".feyntex-tmp-";

/// Replaces or creates `path`, with the permissions of any new file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    replace(path, bytes).map_err(|error| {
        Problem::new(format!("cannot write `{}`: {error}", path.display())).hint(
            "check that the folder exists, that you may write there, and that the disk has room",
        )
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut file = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, |name| std::fs::File::create_new(name))?;
    file.as_file_mut().write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}
