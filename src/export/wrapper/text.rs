//! The author's TeX, made fit to stand between braces in a file of ours.

use std::fmt::Write as _;

use encoding_rs::WINDOWS_1252;

/// The characters that TeX acts on, each with whether a backslash stands before it.
fn uncommented(tex: &str) -> impl Iterator<Item = (char, bool)> {
    let (mut escaped, mut in_comment) = (false, false);
    tex.chars().filter_map(move |c| {
        in_comment = (in_comment && c != '\n') || (c == '%' && !escaped);
        let item = (!in_comment).then_some((c, escaped));
        escaped = c == '\\' && !escaped && !in_comment;
        item
    })
}

pub fn has_comment(tex: &str) -> bool {
    uncommented(tex).count() < tex.chars().count()
}

pub fn is_balanced(tex: &str) -> bool {
    let depth = uncommented(tex).try_fold(0usize, |depth, character| match character {
        ('{', false) => Some(depth + 1),
        ('}', false) => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

/// `tex` on one line, with nothing in it that could swallow or supply the closing brace.
pub fn argument(tex: &str) -> String {
    let mut argument = String::with_capacity(tex.len());
    let (mut depth, mut ends_in_backslash) = (0usize, false);
    for (c, escaped) in uncommented(tex) {
        match (c, escaped) {
            ('{', false) => depth += 1,
            ('}', false) if depth == 0 => continue,
            ('}', false) => depth -= 1,
            _ => {}
        }
        ends_in_backslash = c == '\\' && !escaped;
        argument.push(if c.is_ascii_control() { ' ' } else { c });
    }
    argument + if ends_in_backslash { " " } else { "" } + &"}".repeat(depth)
}

/// An [`argument`] that reads the same under `inputenc`'s one-byte encodings as under UTF-8.
pub fn in_any_encoding(tex: &str) -> String {
    let tex = argument(tex);
    if tex.is_ascii() {
        return tex;
    }
    // One stray byte makes the loader take a UTF-8 file for Windows-1252, but not TeX.
    let (bytes, _, is_lossy) = WINDOWS_1252.encode(&tex);
    let unicode = std::str::from_utf8(&bytes).ok().filter(|_| !is_lossy).unwrap_or(&tex);
    format!("\\feyngletext{{{unicode}}}%\n{{{}}}", in_single_bytes(&tex))
}

/// These are the bytes that the author's file held, whatever its code page. Other characters come
/// from a Unicode file, and go by the name under which LaTeX keeps their meaning.
fn in_single_bytes(tex: &str) -> String {
    let mut bytes = String::new();
    for c in tex.chars() {
        let mut buffer = [0; 4];
        let _ = match WINDOWS_1252.encode(c.encode_utf8(&mut buffer)) {
            _ if c.is_ascii() => write!(bytes, "{c}"),
            (byte, _, false) => byte.iter().try_for_each(|byte| write!(bytes, "^^{byte:02x}")),
            _ => write!(bytes, "\\UseName{{u8:\\detokenize{{{c}}}}}"),
        };
    }
    bytes
}

/// What can run in the middle of a document, of the TeX from `begin texpreamble`. Where the
/// document has a macro of the same name, that one is kept.
pub fn definitions(preamble: &str) -> String {
    const PREAMBLE_ONLY: [&str; 4] =
        ["\\documentclass", "\\usepackage", "\\RequirePackage", "\\DeclareMathOperator"];
    let lines: Vec<&str> = preamble
        .lines()
        .filter(|line| !PREAMBLE_ONLY.iter().any(|name| line.trim_start().starts_with(name)))
        .collect();
    match argument(&lines.join("\n")).trim() {
        "" => String::new(),
        tex => tex.replace("\\newcommand", "\\providecommand") + "%\n",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_label_gets_out_of_its_braces() {
        assert_eq!(argument(r"50\% of {it} % or }"), r"50\% of {it} ");
        assert_eq!(argument(r"}a{b\"), r"a{b\ }");
        assert_eq!(argument("a\\\\%b\nc"), r"a\\ c");
        assert!(is_balanced(r"\{ {a} % {") && !is_balanced("}{") && !is_balanced("{"));
    }

    #[test]
    fn accents_are_given_in_both_encodings() {
        assert_eq!(in_any_encoding("é"), "\\feyngletext{é}%\n{^^e9}");
        assert_eq!(in_any_encoding("Ã©"), "\\feyngletext{é}%\n{^^c3^^a9}");
    }
}
