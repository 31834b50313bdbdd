//! The hook in a folder's latexmkrc, and the list of files that feyntex hands to it.

use std::fs;
use std::io::{ErrorKind, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use super::digest::{Digest, with_plain_line_ends};
use super::pass::Pass;
use crate::diag::Problem;
use crate::paths::{identity, without_dots};
use crate::report::{Outcome, Reporter};
use crate::{atomic, loader};

const HOOK: &str = include_str!("hook.pl");
const BEGIN: &str = "# Begin of the hook from `feyntex init`.";
/// The digest of the hook follows, which tells an older hook from one changed by hand.
const END: &str = "# End of the hook from `feyntex init`: ";
/// Which one latexmk reads, if there are both, depends on its version.
const RC_FILES: [&str; 2] = ["latexmkrc", ".latexmkrc"];
/// The hook sets this variable. Old hooks live on in authors' folders, so it can never change.
const LIST_INPUTS: &str = "FEYNTEX_LIST_INPUTS";

/// Adds the hook to the current folder's latexmkrc.
pub fn init(reporter: &Reporter) -> Outcome {
    let mut files: Vec<_> = RC_FILES.into_iter().filter(|name| Path::new(name).exists()).collect();
    if files.is_empty() {
        files.push(RC_FILES[0]);
    }
    for name in files {
        match install(Path::new(name)) {
            Ok(deed) => reporter.status(&format!("feyntex: {deed} `{name}`")),
            Err(problem) => return reporter.fail(problem),
        }
    }
    Outcome::Success
}

/// Prints each file that the pass read or missed, if the hook asks for that.
pub fn list_inputs(pass: &Pass) {
    if std::env::var_os(LIST_INPUTS).is_some() {
        let line = |path: &PathBuf| {
            let path = without_dots(path);
            [path.as_os_str().as_encoded_bytes(), b"\n"].concat()
        };
        let lines: Vec<u8> = pass.record().paths().iter().flat_map(line).collect();
        let _ = std::io::stdout().write_all(&lines);
    }
}

fn install(path: &Path) -> Result<&'static str, Problem> {
    let old = match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        other => other.map_err(|error| loader::unreadable(path, &error))?,
    };
    let hook = with_plain_line_ends(HOOK.as_bytes());
    let (place, deed) = match find_hook(&old) {
        None => (end_of_code(&old)..end_of_code(&old), "added the hook to"),
        Some((_, Some(found))) if found == hook => return Ok("the hook is already in"),
        Some((place, Some(_))) => (place, "updated the hook in"),
        Some((_, None)) => return Ok("left the hook, which has been changed by hand, in"),
    };
    let (before, after) = (&old[..place.start], &old[place.end..]);
    let gap = if before.is_empty() || before.ends_with(b"\n") { "" } else { "\n" };
    let mut block = format!("{gap}{BEGIN}\n{hook}{END}{}\n", Digest::of(&hook));
    if old.windows(2).any(|pair| pair == b"\r\n") {
        block = block.replace('\n', "\r\n");
    }
    // The file is the author's: a link to it stays a link, and it keeps its permissions.
    let target = if path.is_symlink() { identity(path) } else { path.into() };
    let permissions = target.metadata().map(|file| file.permissions());
    atomic::write(&target, &[before, block.as_bytes(), after].concat())?;
    let _ = permissions.and_then(|permissions| fs::set_permissions(&target, permissions));
    Ok(deed)
}

/// Each line's bytes, with its line end. The file may be in any encoding.
fn lines(rc: &[u8]) -> impl Iterator<Item = (Range<usize>, &[u8])> {
    rc.split_inclusive(|&byte| byte == b'\n').scan(0, |start, line| {
        let range = *start..*start + line.len();
        *start = range.end;
        Some((range, line))
    })
}

/// Where the hook is, and its code unless that has been changed.
fn find_hook(rc: &[u8]) -> Option<(Range<usize>, Option<String>)> {
    let mut lines = lines(rc);
    let (first, _) = lines.find(|(_, line)| line.starts_with(BEGIN.as_bytes()))?;
    let Some((last, line)) = lines.find(|(_, line)| line.starts_with(END.as_bytes())) else {
        return Some((first, None));
    };
    let digest = Digest::parse(String::from_utf8_lossy(&line[END.len()..]).trim());
    let code = with_plain_line_ends(&rc[first.end..last.start]);
    Some((first.start..last.end, (digest == Some(Digest::of(&code))).then_some(code)))
}

/// Perl reads nothing after these words.
fn end_of_code(rc: &[u8]) -> usize {
    let end = lines(rc).find(|(_, line)| matches!(line.trim_ascii(), b"__END__" | b"__DATA__"));
    end.map_or(rc.len(), |(range, _)| range.start)
}
