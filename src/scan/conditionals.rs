//! `\iffalse` and the conditionals that must be counted to find its `\fi`.
//!
//! A real diagram taken for a draft would be lost from a bundle, while the opposite mistake only
//! reports an error too many. So every doubt ends a draft early.

use super::walk::Walk;

/// The conditionals of TeX and of common packages, without their `if`.
const KNOWN: &str = " cat case csname defined dim eof fontchar hbox hmode incsname inner mmode num \
    odd vbox vmode void x pdf pdftex xetex luatex tutex PDFTeX XeTeX LuaTeX @twocolumn @twoside";

impl Walk<'_, '_> {
    pub fn conditional(&mut self, name: &str, start: usize) {
        let before = self.cursor.text[..start].trim_end();
        let is_obeyed_here = !before.ends_with("\\expandafter") && !before.ends_with("\\unless");
        let is_known = matches!(name, "iffalse" | "iftrue")
            || KNOWN.split(' ').any(|known| known == &name[2..])
            || self.project.conditionals.contains(name);
        if !is_known && (self.is_in_skipped_text() || self.is_macro(name)) {
            return;
        }
        let is_taken = match name {
            "iffalse" | "iftrue" if is_obeyed_here && !self.cursor.sees('}') => {
                Some(name == "iftrue")
            }
            "if" if self.cursor.eat('0') && self.cursor.rest().starts_with([' ', '\n']) => {
                Some(false)
            }
            "ifx" | "ifdefined" if !self.is_in_skipped_text() => {
                self.skip_commands(if name == "ifx" { 2 } else { 1 });
                None
            }
            _ => None,
        };
        self.note_possible_draft();
        self.context.begin_conditional(is_taken);
    }

    /// Such as `\ifthenelse`, which takes arguments and has no `\fi`.
    fn is_macro(&mut self, name: &str) -> bool {
        name == "iff"
            || name.starts_with("ifdef")
            || name.starts_with("ifcs")
            || self.cursor.sees('{')
            || self.cursor.sees('}')
    }

    pub fn begin_else(&mut self) {
        self.note_possible_draft();
        self.context.begin_else();
    }

    /// Whether a conditional of this very file makes TeX skip the text here.
    pub fn is_in_skipped_text(&self) -> bool {
        self.context.is_draft() && !self.visit.is_draft
    }

    fn note_possible_draft(&mut self) {
        if !self.is_in_skipped_text() {
            self.first_draft = self.project.diagrams.len();
        }
    }

    /// TeX lets no file end while it skips, so what seemed skipped at the end of one was not.
    pub fn doubt_open_draft(&mut self) {
        if self.is_in_skipped_text() {
            let drafts = self.project.diagrams.iter_mut().skip(self.first_draft);
            drafts.for_each(|(diagram, _)| diagram.is_draft = false);
        }
    }

    /// Reads the command that `\newif` or `\let` defines, and `more` commands after it.
    pub fn declare_conditional(&mut self, more: usize) {
        let mut ahead = self.cursor;
        if let Some(name) = ahead.command().filter(|name| name.starts_with("if")) {
            self.project.conditionals.insert(name.to_owned());
        }
        self.skip_commands(1 + more);
    }

    pub fn declare_boolean(&mut self) {
        self.project.conditionals.extend(self.cursor.group().map(|name| format!("if{name}")));
    }

    /// Passes over commands that are named and not obeyed.
    pub fn skip_commands(&mut self, count: usize) {
        for _ in 0..count {
            self.cursor.eat('=');
            if self.cursor.command() == Some("csname") {
                self.cursor.skip_while(|c| !matches!(c, '\\' | '{' | '}' | '%'));
                self.cursor.command();
            }
        }
    }
}
