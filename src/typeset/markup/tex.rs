//! GLE's markup as LaTeX. It needs no package, and is ASCII wherever LaTeX has a name for a
//! character, so that it works with any input encoding.

use super::{Length, Markup, Piece, Script, Style};
use crate::typeset::fonts::{Family, Font, Posture};
use crate::typeset::letters::{self, Accent};
use crate::typeset::{CM_PER_PT, tokens};

pub fn write(markup: &Markup) -> String {
    let lines: Vec<String> = markup.lines.iter().map(|line| write_line(line)).collect();
    if let [line] = lines.as_slice() {
        return line.clone();
    }
    let skip = markup.line_skip.unwrap_or(1.0);
    let lines: String = lines.iter().map(|line| format!("\\hbox{{{line}}}")).collect();
    format!("\\vtop{{\\baselineskip={skip:.3}em\\lineskip=.1em\\lineskiplimit=.1em{lines}}}")
}

/// Text in which nothing is markup.
pub fn literally(text: &str) -> String {
    text.chars().filter(|letter| !letter.is_control()).map(character).collect()
}

fn write_line(line: &[(Piece, Style)]) -> String {
    line.chunk_by(|(_, one), (_, next)| one == next).map(write_run).collect()
}

/// Pieces of one style.
fn write_run(run: &[(Piece, Style)]) -> String {
    let Some((_, style)) = run.first() else { return String::new() };
    let mut tex: String = run.iter().map(|(piece, _)| write_piece(piece, style)).collect();
    for script in style.scripts.iter().rev() {
        let command = if *script == Script::Sub { "textsubscript" } else { "textsuperscript" };
        tex = format!("\\{command}{{{tex}}}");
    }
    let mut switches = font_switches(style.font);
    if let Some(hei) = style.hei {
        let points = hei / CM_PER_PT;
        switches += &format!("\\fontsize{{{points:.2}}}{{{:.2}}}\\selectfont", 1.2 * points);
    }
    if !switches.is_empty() {
        tex = format!("{{{switches} {tex}}}");
    }
    if style.rise != Length::default() {
        tex = format!("\\raisebox{{{}}}{{{tex}}}", dimension(style.rise));
    }
    tex
}

/// GLE's default font stands for that of the document, and so has none.
fn font_switches(font: Font) -> String {
    let family = match font.family {
        Family::Sans => "\\sffamily",
        Family::Mono => "\\ttfamily",
        Family::Roman | Family::Math => "",
    };
    let series = if font.is_bold { "\\bfseries" } else { "" };
    let shape = if font.posture == Posture::Italic { "\\itshape" } else { "" };
    format!("{family}{series}{shape}")
}

fn write_piece(piece: &Piece, style: &Style) -> String {
    // Inside a run, an em is the run's own size.
    let inside = |length: &Length| match style.size().sizes {
        own if own > 0.0 => dimension(Length { sizes: length.sizes / own, ..*length }),
        _ => dimension(*length),
    };
    match piece {
        Piece::Letter(letter)
            if style.font.family == Family::Math && letter.is_ascii_alphabetic() =>
        {
            format!("\\ensuremath{{{letter}}}")
        }
        Piece::Letter(letter) => character(*letter),
        Piece::Accented(base, accent) => accented(*base, &[*accent]),
        Piece::Space => character(' '),
        Piece::Gap(width) => format!("\\hspace*{{{}}}", inside(width)),
        Piece::Rule(width, height) => format!("\\rule{{{}}}{{{}}}", inside(width), inside(height)),
        Piece::Tex(tex) => format!("{{{}}}", tokens::source(tex).replace('\n', " ")),
        Piece::Unknown(name) => literally(&format!("\\{name}")),
    }
}

fn dimension(Length { sizes, cm }: Length) -> String {
    match (sizes == 0.0, cm == 0.0) {
        (true, _) => format!("{cm:.4}cm"),
        (_, true) => format!("{sizes:.4}em"),
        _ => format!("\\dimexpr{sizes:.4}em+{cm:.4}cm\\relax"),
    }
}

fn character(letter: char) -> String {
    if letter.is_ascii_alphanumeric() {
        return letter.into();
    }
    match letter {
        ' ' | '\u{a0}' => "\\ ".into(),
        // Some languages of babel give it a meaning, and it has no name in every font encoding.
        '"' => "{\\char34}".into(),
        // Two of these in a row would join.
        '-' | ',' | '\'' | '`' => format!("{letter}\\kern0pt{{}}"),
        '‘' | '’' => format!("\\{}\\kern0pt{{}}", letters::name_of(letter).unwrap_or_default()),
        _ => (letters::formula(letter).map(|formula| format!("\\ensuremath{{{formula}}}")))
            .or_else(|| letters::name_of(letter).map(|name| format!("\\{name}{{}}")))
            .or_else(|| {
                let (base, accents) = letters::decompose(letter)?;
                base.is_ascii().then(|| accented(base, &accents))
            })
            .unwrap_or_else(|| letter.into()),
    }
}

fn accented(base: char, accents: &[Accent]) -> String {
    let base = match base {
        ' ' => String::new(),
        'ı' => "\\i".into(),
        'ȷ' => "\\j".into(),
        _ => character(base),
    };
    accents.iter().fold(base, |base, accent| format!("\\{}{{{base}}}", accent.command))
}
