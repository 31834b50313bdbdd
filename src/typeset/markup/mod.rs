//! GLE's own markup, as in `text` and `write`. It is read once, and then either set here or
//! written as LaTeX.

mod fonts;
mod native;
mod tex;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::CM_PER_PT;
use super::fonts::{Family, Font, Posture, X_HEIGHT};
use super::letters::{self, Accent};
use super::macros::{Expander, Mode};
use super::tokens::{self, Input, Syntax, Token};
use crate::diag::Problem;
use crate::limits;
use fonts::Alphabet;
pub use native::set;
pub use tex::{literally, write};

/// GLE's em is the width of an m: this part of the font size.
const EM: f64 = 0.75;
/// The size of a subscript or a superscript, as a part of the size of its base.
const SCRIPT_SIZE: f64 = 0.7;

/// A length that may depend on the label's size, which a document settles only later.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Length {
    /// Multiples of the label's font size.
    sizes: f64,
    cm: f64,
}

impl Length {
    fn cm(cm: f64) -> Self {
        Self { sizes: 0.0, cm }
    }

    fn times(self, factor: f64) -> Self {
        Self { sizes: self.sizes * factor, cm: self.cm * factor }
    }

    fn plus(self, other: Self) -> Self {
        Self { sizes: self.sizes + other.sizes, cm: self.cm + other.cm }
    }

    fn at(self, size: f64) -> f64 {
        self.sizes * size + self.cm
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Script {
    Sub,
    Super,
}

#[derive(Clone, Debug, PartialEq)]
struct Style {
    font: Font,
    alphabet: Alphabet,
    /// From `\sethei`, in centimetres.
    hei: Option<f64>,
    /// The scripts that this stands in, from the outside in.
    scripts: Vec<Script>,
    /// From `\raise`, `\lower` and `\movexy`.
    rise: Length,
}

impl Style {
    /// The font size within this many scripts.
    fn size_within(&self, scripts: usize) -> Length {
        let size = self.hei.map_or(Length { sizes: 1.0, cm: 0.0 }, Length::cm);
        size.times(SCRIPT_SIZE.powi(scripts as i32))
    }

    fn size(&self) -> Length {
        self.size_within(self.scripts.len())
    }
}

#[derive(Clone, Debug)]
enum Piece {
    Letter(char),
    Accented(char, Accent),
    Space,
    Gap(Length),
    /// Its width and height.
    Rule(Length, Length),
    Tex(Vec<Token>),
    /// A command that GLE does not have either.
    Unknown(String),
}

#[derive(Debug, Default)]
pub struct Markup {
    lines: Vec<Vec<(Piece, Style)>>,
    /// From `\lineskip`: the distance between baselines, in font sizes.
    line_skip: Option<f64>,
    /// From `\linegap`: the least gap between the ink of two lines, in centimetres.
    line_gap: Option<f64>,
}

impl Markup {
    pub fn read(text: &str, font: &str) -> Result<Self, Problem> {
        let (font, alphabet) = fonts::named(font);
        let style =
            Style { font, alphabet, hei: None, scripts: Vec::new(), rise: Length::default() };
        let mut reader = Reader {
            markup: Self::default(),
            line: Vec::new(),
            macros: Expander::new(Default::default()),
            characters: FxHashMap::default(),
        };
        reader.read(tokens::lex(&text.nfc().collect::<String>(), Syntax::Gle)?, style)?;
        reader.end_line();
        Ok(reader.markup)
    }
}

struct Reader {
    markup: Markup,
    line: Vec<(Piece, Style)>,
    macros: Expander,
    /// From `\chardef`.
    characters: FxHashMap<char, Vec<Token>>,
}

impl Reader {
    fn read(&mut self, tokens: Vec<Token>, mut style: Style) -> Result<(), Problem> {
        self.macros.enter()?;
        let mut input = Input::new(tokens);
        while let Some(token) = self.macros.next(&mut input, Mode::Text)? {
            match token {
                Token::Group(inside) => self.read(inside, style.clone())?,
                Token::Char(letter) => self.character(letter, &mut input, &style)?,
                Token::Command(name) | Token::Original(name) => {
                    self.command(&name, &mut input, &mut style)?;
                }
            }
        }
        self.macros.leave();
        Ok(())
    }

    fn character(&mut self, letter: char, input: &mut Input, style: &Style) -> Result<(), Problem> {
        if let Some(meaning) = self.characters.get(&letter) {
            self.macros.spend(tokens::count(meaning))?;
            input.put_back(meaning.clone());
            return Ok(());
        }
        match letter {
            '\n' => self.end_line(),
            ' ' if self.line.is_empty() => {}
            ' ' => self.push(Piece::Space, style),
            '^' | '_' if input.peek().is_some() => {
                let mut inner = style.clone();
                inner.scripts.push(if letter == '^' { Script::Super } else { Script::Sub });
                self.read(input.take().into_iter().collect(), inner)?;
            }
            _ if letter.is_control() => {}
            _ => self.push(style.alphabet.piece(letter), style),
        }
        Ok(())
    }

    fn command(&mut self, name: &str, input: &mut Input, style: &mut Style) -> Result<(), Problem> {
        let mut switch = |family, is_bold, posture| {
            (style.font, style.alphabet) = (Font { family, is_bold, posture }, Alphabet::Latin);
        };
        match name {
            "rm" => switch(Family::Roman, false, Posture::Upright),
            "it" => switch(Family::Roman, false, Posture::Italic),
            "bf" => switch(Family::Roman, true, Posture::Upright),
            "tt" => switch(Family::Mono, false, Posture::Upright),
            "setfont" => (style.font, style.alphabet) = fonts::named(&input.word(name)?),
            "sethei" => style.hei = Some(number(name, input)?.abs().max(1e-3)),
            "lineskip" => self.markup.line_skip = Some(number(name, input)?),
            "linegap" => self.markup.line_gap = Some(number(name, input)?),
            // These act on justified paragraphs, and lines here are ragged.
            "setstretch" | "parskip" => drop(input.argument(name)?),
            "\\" => self.end_line(),
            "movexy" => {
                let (x, y) = (length(name, input, style)?, length(name, input, style)?);
                self.push(Piece::Gap(x), style);
                style.rise = style.rise.plus(y);
            }
            "raise" | "lower" => {
                let sign = if name == "raise" { 1.0 } else { -1.0 };
                let rise = style.rise.plus(length(name, input, style)?.times(sign));
                self.read(input.argument(name)?, Style { rise, ..style.clone() })?;
            }
            "chardef" => {
                let letter = input.word(name)?.chars().next().unwrap_or(' ');
                self.characters.insert(letter, input.argument(name)?);
            }
            _ => self.push(piece(name, input, style)?, style),
        }
        Ok(())
    }

    fn push(&mut self, piece: Piece, style: &Style) {
        self.line.push((piece, style.clone()));
    }

    fn end_line(&mut self) {
        while self.line.pop_if(|(piece, _)| matches!(piece, Piece::Space)).is_some() {}
        self.markup.lines.push(std::mem::take(&mut self.line));
    }
}

/// The one piece that a command stands for.
fn piece(name: &str, input: &mut Input, style: &Style) -> Result<Piece, Problem> {
    let ems = |ems: f64| Piece::Gap(style.size().times(ems * EM));
    // GLE writes the umlaut as two apostrophes, since a double quote would end the string.
    let accent = Accent::named(if name == "'" && input.take_char('\'') { "\"" } else { name });
    if let Some(accent) = accent {
        return Ok(Piece::Accented(accent_base(input).unwrap_or(' '), accent));
    }
    Ok(match name {
        " " => Piece::Space,
        "glass" => ems(0.0),
        "," => ems(0.5),
        ":" => ems(1.0),
        ";" => ems(2.0),
        "!" => ems(-0.5),
        "kern" => Piece::Gap(length(name, input, style)?),
        "rule" => Piece::Rule(length(name, input, style)?, length(name, input, style)?),
        "tex" => Piece::Tex(input.argument(name)?),
        "char" => {
            let code = input.word(name)?;
            let letter = code.parse().ok().and_then(char::from_u32).filter(|x| !x.is_control());
            letter.map_or(Piece::Unknown(format!("char{{{code}}}")), |x| style.alphabet.piece(x))
        }
        "not" => Piece::Tex(tokens::lex(r"\rlap{$\not$}", Syntax::Tex)?),
        "degree" => Piece::Letter('°'),
        "minus" => Piece::Letter('−'),
        "dagger" => Piece::Letter('†'),
        "ddagger" => Piece::Letter('‡'),
        _ => letters::named(name)
            .or_else(|| letters::symbol(name))
            .map_or_else(|| Piece::Unknown(name.into()), Piece::Letter),
    })
}

/// Takes the letter that is to stand under an accent. Whatever else there is stays to be read.
fn accent_base(input: &mut Input) -> Option<char> {
    let mut argument = input.argument("").ok()?;
    let base = match argument.first()? {
        Token::Char(letter) if !letter.is_control() => Some(*letter),
        Token::Command(command) => letters::named(command).or_else(|| letters::symbol(command)),
        _ => None,
    };
    input.put_back(argument.split_off(usize::from(base.is_some())));
    base
}

fn number(command: &str, input: &mut Input) -> Result<f64, Problem> {
    parse_number(command, &input.word(command)?)
}

fn parse_number(command: &str, text: &str) -> Result<f64, Problem> {
    text.trim().parse::<f64>().ok().filter(|x| x.abs() <= limits::EXTENT_CM).ok_or_else(|| {
        Problem::new(format!("`\\{command}` cannot use `{text}`"))
            .hint(format!("give it a number, as in `\\{command}{{0.3}}`"))
    })
}

/// Centimetres, unless a unit follows.
fn length(command: &str, input: &mut Input, style: &Style) -> Result<Length, Problem> {
    let word = input.word(command)?;
    let units = [
        ("em", style.size().times(EM)),
        ("ex", style.size().times(X_HEIGHT)),
        ("sp", style.size().times(style.font.space())),
        ("pt", Length::cm(CM_PER_PT)),
        ("cm", Length::cm(1.0)),
    ];
    let with_unit =
        units.into_iter().find_map(|(name, unit)| Some((word.strip_suffix(name)?, unit)));
    let (number, unit) = with_unit.unwrap_or((&word, Length::cm(1.0)));
    Ok(unit.times(parse_number(command, number)?))
}
