//! `%`, which starts a comment for TeX and takes a remainder for GLE. In a document TeX's meaning
//! holds, and `\%` has GLE's.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::diag::{Diagnostic, Problem};
use crate::source::{Location, Snippet, Source};

/// The program in `body`, without TeX's `comments`. Fails if one of them was not meant as such.
pub fn program(
    source: &Arc<Source>,
    body: Range<usize>,
    comments: &[Range<usize>],
    warnings: &mut Vec<Diagnostic>,
) -> Result<Snippet, Diagnostic> {
    let all = &source.text[body.clone()];
    let mut text = String::with_capacity(all.len());
    let variables = if comments.is_empty() { FxHashSet::default() } else { variables(all) };
    let mut copied = body.start;
    for comment in comments {
        text += &source.text[copied..comment.start];
        let code = text.rsplit('\n').next().unwrap_or_default();
        let words = &source.text[comment.clone()];
        let sign = Location::new(source, comment.start..comment.start + 1);
        match meaning(code, words.trim_start_matches('%'), &variables) {
            Meaning::Comment => {}
            Meaning::InString => return Err(in_string().at(sign)),
            Meaning::Remainder => return Err(remainder().at(sign)),
            Meaning::Doubtful => warnings.push(remainder().at(sign).into_warning()),
        }
        text.extend(std::iter::repeat_n(' ', words.len()));
        copied = comment.end;
    }
    text += &source.text[copied..body.end];
    if text.contains("\\%") {
        text = text.split_inclusive('\n').map(unescape).collect();
    }
    Ok(Snippet { source: Arc::clone(source), offset: body.start, text })
}

fn in_string() -> Problem {
    Problem::new("LaTeX takes this `%` for a comment, and drops the rest of the string")
        .hint("for a percent sign, write `\\%`")
}

fn remainder() -> Problem {
    Problem::new("LaTeX takes this `%` for a comment, not for a remainder")
        .hint("for a remainder, write `\\%`, as in `i\\%2`")
        .hint("for a comment, write `!` instead")
}

#[derive(Debug, PartialEq, Eq)]
enum Meaning {
    Comment,
    InString,
    Remainder,
    Doubtful,
}

/// Where a character of a line of GLE stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Code,
    String(char),
    Remark,
}

impl Within {
    fn after(self, c: char) -> Self {
        match (self, c) {
            (Self::Code, '"' | '\'') => Self::String(c),
            (Self::Code, '!') => Self::Remark,
            (Self::String(quote), _) if c == quote => Self::Code,
            _ => self,
        }
    }
}

/// What the author meant by a `%` between `code` and `words`.
fn meaning(code: &str, words: &str, variables: &FxHashSet<String>) -> Meaning {
    match code.chars().fold(Within::Code, Within::after) {
        Within::String(quote) if words.contains(quote) && !is_bare_text(code) => {
            return Meaning::InString;
        }
        Within::Code if !is_bare_text(code) => {}
        _ => return Meaning::Comment,
    }
    let (left, right) = (code.trim_end(), words.trim_start());
    let has_operands = left.ends_with(|c| is_in_word(c) || c == ')')
        && right.starts_with(|c| is_in_word(c) || c == '(');
    if !has_operands {
        return Meaning::Comment;
    }
    let is_known = |word: &str| is_number(word) || variables.contains(&word.to_lowercase());
    let is_value = right.starts_with('(') || is_known(leading_word(right));
    let is_tight = left.len() == code.len() && right.len() == words.len();
    if code.matches('(').count() > code.matches(')').count() || (is_tight && is_value) {
        return Meaning::Remainder;
    }
    // With spaces, it depends on whether the rest reads as a formula or as prose.
    let rest = right.split(|c| !is_in_word(c)).filter(|word| !word.is_empty());
    let is_formula = rest.take_while(|word| !word.eq_ignore_ascii_case("then")).all(is_known);
    let is_short = right.trim_end().len() <= 2;
    let follows_name = !is_number(trailing_word(left));
    let is_expression =
        code.contains('=') || leading_word(left.trim_start()).eq_ignore_ascii_case("if");
    match (follows_name, is_expression) {
        (true, true) if is_formula => Meaning::Remainder,
        (true, true) if is_value || is_short => Meaning::Doubtful,
        (true, false) | (false, true) if is_formula => Meaning::Doubtful,
        _ if is_tight && (is_short || is_expression) => Meaning::Doubtful,
        _ => Meaning::Comment,
    }
}

fn is_number(word: &str) -> bool {
    !word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_ok()
}

fn trailing_word(text: &str) -> &str {
    text.rsplit(|c| !is_in_word(c)).next().unwrap_or_default()
}

/// GLE's `text` takes the rest of its line as it is.
fn is_bare_text(code: &str) -> bool {
    leading_word(code.trim_start()).eq_ignore_ascii_case("text")
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.')
}

fn leading_word(text: &str) -> &str {
    text.split(|c| !is_in_word(c)).next().unwrap_or_default()
}

/// The names that the body assigns to or has as parameters, in lower case.
fn variables(body: &str) -> FxHashSet<String> {
    let mut names = FxHashSet::default();
    for line in body.lines().filter_map(|line| line.split(['%', '!']).next()) {
        let mut words = line.split_whitespace();
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("sub")) {
            names.extend(words.skip(1).map(str::to_lowercase));
        }
        let targets = line.rsplit('=').skip(1);
        let targets = targets.map(|left| trailing_word(left.trim_end()));
        names.extend(targets.filter(|name| !name.is_empty()).map(str::to_lowercase));
    }
    names
}

/// Turns `\%` outside strings into `%`. A space would split the expression, so the line keeps its
/// length by one at its start.
fn unescape(line: &str) -> String {
    let mut within = Within::Code;
    let mut plain = String::with_capacity(line.len());
    for (at, c) in line.char_indices() {
        if !(within == Within::Code && line[at..].starts_with("\\%")) {
            plain.push(c);
        }
        within = within.after(c);
    }
    " ".repeat(line.len() - plain.len()) + &plain
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(line: &str) -> Meaning {
        let (code, words) = line.split_once('%').unwrap();
        meaning(code, words, &variables("for i = 1 to 3\nn=2"))
    }

    #[test]
    fn a_remainder_is_never_dropped_in_silence() {
        for line in [
            "x = i%2",
            "x = i % 2",
            "amove i%n 0",
            "x = (i % m)",
            "if i % 2 = 0 then @Vert",
            "x = 7%(n+1)",
        ] {
            assert_eq!(of(line), Meaning::Remainder, "{line}");
        }
        for line in ["amove 0 i%m", "x = 7 % 2", "amove 0 i % 2", "x = i % 2 + sin(i)", "x = i % m"]
        {
            assert_eq!(of(line), Meaning::Doubtful, "{line}");
        }
        assert_eq!(of("tex \"50% of it\""), Meaning::InString);
    }

    #[test]
    fn a_comment_is_left_in_peace() {
        for line in [
            "% 2",
            "amove 0 0 % 1",
            "x = 2 % the width",
            "@Vert%",
            "amove i 0 % 2nd leg",
            "x = n % as before",
            "! i%2",
            "tex \"a\" % b",
            "text it's % it's",
        ] {
            assert_eq!(of(line), Meaning::Comment, "{line}");
        }
    }

    #[test]
    fn an_escaped_sign_is_a_remainder_outside_strings_only() {
        assert_eq!(unescape("tex \"5\\%\"; x = i\\%2\n"), " tex \"5\\%\"; x = i%2\n");
    }
}
