//! Math mode: a formula with its macros expanded and its text set, ready for RaTeX.

use super::text::{declaration_of, missing_glyph, named_size, stand_in};
use super::{Setter, Style, boxes, table};
use crate::diag::Problem;
use crate::typeset::block::Block;
use crate::typeset::macros::Mode;
use crate::typeset::ratex::{Fault, Formula};
use crate::typeset::tokens::{self, Input, Token};
use crate::typeset::{Rigour, letters, needs_tex};

/// These take a macro as a whole argument, before it is expanded: `\bar\pT` bars all of it.
const TAKE_ONE: &str = "bar hat tilde vec dot ddot overline underline widehat widetilde slashed";
const TAKE_TWO: &str = "frac tfrac dfrac binom overset underset stackrel";
/// The letters that LaTeX allows in formulas as well as in text.
const NAMED_SYMBOLS: &str = "{ } $ & # % _ dots ldots dag ddag S P pounds";

impl Setter {
    /// Sets the formula after a `$`.
    pub(super) fn dollars(&mut self, input: &mut Input, style: &Style) -> Result<Block, Problem> {
        const DOLLAR: Token = Token::Char('$');
        if input.peek() != Some(&DOLLAR) {
            return self.formula(input, Some(&DOLLAR), style);
        }
        input.take();
        if input.peek().is_none() {
            return Ok(Block::default());
        }
        let block = self.display(input, &DOLLAR, style)?;
        input.take_char('$');
        Ok(block)
    }

    pub(super) fn display(
        &mut self,
        input: &mut Input,
        end: &Token,
        style: &Style,
    ) -> Result<Block, Problem> {
        input.put_back(vec![Token::Original("displaystyle".into())]);
        self.formula(input, Some(end), style)
    }

    /// Sets a formula that runs to `end`, or else to the end of the input.
    pub(super) fn formula(
        &mut self,
        input: &mut Input,
        end: Option<&Token>,
        style: &Style,
    ) -> Result<Block, Problem> {
        let mut formula = Formula::default();
        let alphabet = style.alphabet.in_new_formula();
        self.translate(input, end, Style { alphabet, ..*style }, &mut formula)?;
        const MOST_GUESSES: usize = 16;
        let mut result = formula.set();
        for _ in 0..MOST_GUESSES {
            match (&result, self.rigour) {
                (Err(Fault::UnknownCommand(name)), Rigour::Estimate) => guess(name, &mut formula),
                _ => break,
            }
            result = formula.set();
        }
        result.map(|block| style.apply(block)).map_err(|fault| match fault {
            Fault::UnknownCommand(name) => super::unknown_macro(&name),
            Fault::MissingGlyph(letter) => missing_glyph(letter),
            Fault::Other(reason) => {
                let reason = reason.replace("'EOF'", "the end").replace(char::is_control, " ");
                needs_tex(format!("cannot set this formula: {reason}"))
            }
        })
    }

    fn translate(
        &mut self,
        input: &mut Input,
        end: Option<&Token>,
        mut style: Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        self.macros.enter()?;
        loop {
            match self.macros.next(input, Mode::Math)? {
                token if token.as_ref() == end => break,
                None | Some(Token::Char('$')) => {
                    return Err(Problem::new(
                        "a formula in this label does not end where it should",
                    )
                    .hint("check that each `$` has its partner, within the same braces"));
                }
                Some(Token::Group(inside)) => self.group(inside, style, formula)?,
                Some(Token::Char(letter)) => self.symbol(letter, &style, formula)?,
                Some(Token::Command(name) | Token::Original(name)) => {
                    self.math_command(&name, input, &mut style, formula)?;
                }
            }
        }
        self.macros.leave();
        Ok(())
    }

    fn group(
        &mut self,
        inside: Vec<Token>,
        style: Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        formula.tex.push('{');
        self.translate(&mut Input::new(inside), None, style, formula)?;
        formula.tex.push('}');
        Ok(())
    }

    fn symbol(&self, letter: char, style: &Style, formula: &mut Formula) -> Result<(), Problem> {
        match letter {
            '%' => formula.tex += "\\%",
            '−' => formula.tex.push('-'),
            // RaTeX would take these for its own, without the metrics that LaTeX will give them.
            _ if letter.is_alphabetic()
                && letter >= '\u{400}'
                && self.rigour == Rigour::Estimate =>
            {
                formula.push_text(self.letter(letter, style)?.scaled(style.size.recip()));
            }
            'µ' | '°' => formula.tex += &(letters::formula(letter).unwrap_or_default() + " "),
            _ => style.alphabet.write(&String::from(letter), Some(letter), &mut formula.tex),
        }
        Ok(())
    }

    fn math_command(
        &mut self,
        name: &str,
        input: &mut Input,
        style: &mut Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        let is_in = |names: &str| names.split(' ').any(|own| own == name);
        if style.alphabet.declare(name) {
            return Ok(());
        }
        if let Some(alphabet) = style.alphabet.for_argument(name) {
            return self.group(input.argument(name)?, Style { alphabet, ..*style }, formula);
        }
        let is_text = declaration_of(name).is_some()
            || is_in(boxes::IN_FORMULAS_TOO)
            || (letters::named(name).is_some() && !is_in(NAMED_SYMBOLS));
        match name {
            _ if is_text => self.embed(name, input, *style, formula)?,
            "color" | "textcolor" => {
                let color = self.colour(name, input)?;
                let coloured = Style { color: Some(color), ..*style };
                formula.tex += &format!("\\{name}");
                formula.push_colour(color);
                if name == "color" {
                    *style = coloured;
                } else {
                    self.group(input.argument(name)?, coloured, formula)?;
                }
            }
            "ensuremath" => {
                let inside = input.argument(name)?;
                input.put_back(inside);
            }
            // LaTeX ignores these in a formula.
            _ if named_size(name).is_some() || is_in("xspace boldmath unboldmath /") => {}
            _ => {
                let command = tokens::source(&[Token::Command(name.into())]);
                style.alphabet.write(&command, letters::symbol(name), &mut formula.tex);
                self.settings(name, input, *style, formula)?;
                for _ in 0..usize::from(is_in(TAKE_ONE)) + 2 * usize::from(is_in(TAKE_TWO)) {
                    self.whole_argument(input, *style, formula)?;
                }
            }
        }
        Ok(())
    }

    /// Sets a command of text mode. `\text` and its kin shrink in a script, and boxes do not.
    fn embed(
        &mut self,
        name: &str,
        input: &mut Input,
        style: Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        let mut chunks = Vec::new();
        self.command(name, input, &mut { style }, &mut chunks)?;
        let block = table::paragraph(chunks, None, &style)?.scaled(style.size.recip());
        if name.ends_with("box") {
            formula.push_box(block);
        } else {
            formula.push_text(block);
        }
        Ok(())
    }

    /// Passes on the lengths and names after a command, whose letters belong to no alphabet.
    fn settings(
        &mut self,
        name: &str,
        input: &mut Input,
        style: Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        let groups = match name {
            "kern" | "mkern" | "hskip" | "mskip" => {
                formula.tex += &input.length();
                0
            }
            "begin"
                if input.peek()
                    == Some(&Token::Group("array".chars().map(Token::Char).collect())) =>
            {
                2
            }
            "rule" => 2,
            "begin" | "end" | "hspace" | "operatorname" | "operatornamewithlimits" => 1,
            "\\" => 0,
            _ => return Ok(()),
        };
        if input.take_char('*') {
            formula.tex.push('*');
        }
        if matches!(name, "rule" | "\\") {
            formula.tex.extend(input.optional_word().map(|length| format!("[{length}]")));
        }
        let plain = Style { alphabet: Default::default(), ..style };
        (0..groups).try_for_each(|_| self.group(input.argument(name)?, plain, formula))
    }

    /// Passes on the next argument in braces, unless it is a command with arguments of its own.
    fn whole_argument(
        &mut self,
        input: &mut Input,
        style: Style,
        formula: &mut Formula,
    ) -> Result<(), Problem> {
        input.skip_spaces();
        match input.peek() {
            Some(Token::Command(name)) if !self.macros.is_constant(name) => Ok(()),
            None | Some(Token::Char('$')) => Ok(()),
            _ => self.group(input.argument("")?, style, formula),
        }
    }
}

/// Gives a macro that only LaTeX knows a likely size: none before a group, and else a symbol's.
fn guess(name: &str, formula: &mut Formula) {
    let command = tokens::source(&[Token::Command(name.into())]);
    let symbol = format!("{{\\rule{{{0}em}}{{{0}em}}}}", stand_in('W').metrics.height);
    formula.tex = formula.tex.replace(&format!("{command}{{"), "{").replace(&command, &symbol);
}
