//! The alphabets of formulas, such as `\mathrm`.
//!
//! They reach RaTeX one letter at a time. Given more, it loses the spaces around operators, and
//! the alphabet under an accent or in a fraction.

#[derive(Clone, Copy, Debug, Default)]
pub struct Alphabet {
    /// The command that selects it, or `None` for the usual italic.
    command: Option<&'static str>,
    /// From `\boldmath` or `\boldsymbol`.
    pub is_bold: bool,
}

/// Each command that takes an argument, and the old declaration that does the same.
const COMMANDS: [(&str, &str); 9] = [
    ("mathrm", "rm"),
    ("mathbf", "bf"),
    ("mathit", "it"),
    ("mathsf", "sf"),
    ("mathtt", "tt"),
    ("mathcal", "cal"),
    ("mathbb", ""),
    ("mathscr", ""),
    ("mathfrak", ""),
];

impl Alphabet {
    pub fn in_new_formula(self) -> Self {
        Self { command: None, ..self }
    }

    /// Carries out `name` if it is a declaration such as `\rm`, and says whether it was.
    pub fn declare(&mut self, name: &str) -> bool {
        let found = COMMANDS.iter().find(|(_, declaration)| *declaration == name);
        found.inspect(|(command, _)| self.command = Some(command)).is_some()
    }

    /// The alphabet in the argument of `name`, if that is a command such as `\mathrm`.
    pub fn for_argument(self, name: &str) -> Option<Self> {
        match name {
            "boldsymbol" | "bm" => Some(Self { is_bold: true, ..self }),
            "mathnormal" => Some(self.in_new_formula()),
            _ => {
                let (command, _) = COMMANDS.iter().find(|(command, _)| *command == name)?;
                Some(Self { command: Some(command), ..self })
            }
        }
    }

    /// Writes `source`, which stands for `letter` if for any one character, in this alphabet.
    pub fn write(self, source: &str, letter: Option<char>, tex: &mut String) {
        match letter.and_then(|letter| self.command_for(letter)) {
            Some(command) => *tex += &format!("{{\\{command}{{{source}}}}}"),
            None => *tex += source,
        }
    }

    /// As in TeX, an alphabet has Latin letters, digits and Greek capitals only.
    fn command_for(self, letter: char) -> Option<&'static str> {
        let is_upright = letter.is_ascii_digit() || ('Α'..='Ω').contains(&letter);
        let command = self.command.filter(|_| is_upright || letter.is_ascii_alphabetic());
        match command {
            Some("mathrm") if self.is_bold => Some("mathbf"),
            None if self.is_bold && (is_upright || "∇∂∞ℓℏ".contains(letter)) => {
                Some("mathbf")
            }
            None if self.is_bold && letter.is_alphabetic() => Some("boldsymbol"),
            _ => command,
        }
    }
}
