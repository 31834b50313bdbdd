//! The places where a TeX file names other files.

use std::ops::Range;

use super::rewrite::Edits;
use crate::scan::cursor::{self, Cursor};
use crate::scan::inputs::{self, Request};
use crate::scan::verbatim::{self, Verbatim};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Tex,
    Package,
    Class,
    /// A package with this prefix before its name, as beamer's themes have.
    Theme(&'static str),
    Graphic,
    Bibliography,
    BibliographyStyle,
    Data,
}

#[derive(Debug)]
pub enum Reference<'a> {
    /// `\input` or one of its kin, from the backslash to the end of its arguments.
    Input {
        command: &'a str,
        request: Request,
        range: Range<usize>,
    },
    /// A name in the argument of another command.
    Name(Kind, Range<usize>),
    /// The whole command that loads feyntex, and the word `feyntex` if it loads more.
    Feyntex {
        command: Range<usize>,
        in_list: Option<Range<usize>>,
    },
    GraphicsPath(Vec<&'a str>),
    /// A macro without parameters, and its meaning.
    Macro(&'a str, &'a str),
    /// Plain text between braces, which may be a file that some package reads.
    Word(Range<usize>),
}

/// `edits` are the diagrams, which are passed over.
pub fn references<'a>(text: &'a str, edits: &Edits, verbatim: &mut Verbatim) -> Vec<Reference<'a>> {
    let mut reader = Reader { cursor: Cursor { text, at: 0 }, verbatim, found: Vec::new() };
    loop {
        let start = reader.cursor.at;
        match (reader.cursor.next_char(), edits.end_of(start)) {
            (None, _) => return reader.found,
            (_, Some(end)) => reader.cursor.at = end,
            (Some('\\'), _) => drop(reader.command(start)),
            (Some('%'), _) => reader.cursor.skip_past("\n"),
            (Some('{'), _) => reader.words(),
            (Some(c), _) if reader.verbatim.is_short(c) => {
                verbatim::skip_until(c, &mut reader.cursor)
            }
            _ => {}
        }
    }
}

struct Reader<'a, 'v> {
    cursor: Cursor<'a>,
    verbatim: &'v mut Verbatim,
    found: Vec<Reference<'a>>,
}

impl<'a> Reader<'a, '_> {
    fn command(&mut self, start: usize) -> Option<()> {
        match self.cursor.name() {
            "begin" => self.environment(),
            "usepackage" | "RequirePackage" | "RequirePackageWithOptions" => self.packages(start),
            "documentclass" | "LoadClass" | "LoadClassWithOptions" => self.name(Kind::Class),
            "includegraphics" | "includepdf" | "pgfimage" | "plotone" => self.name(Kind::Graphic),
            "plottwo" => self.name(Kind::Graphic).and_then(|()| self.name(Kind::Graphic)),
            "bibliography" => self.list(Kind::Bibliography),
            "addbibresource" => self.name(Kind::Bibliography),
            "bibliographystyle" => self.name(Kind::BibliographyStyle),
            "includeonly" | "loadglsentries" => self.list(Kind::Tex),
            "lstinputlisting" | "verbatiminput" | "VerbatimInput" => self.name(Kind::Data),
            "usetheme" => self.list(Kind::Theme("beamertheme")),
            "usecolortheme" => self.list(Kind::Theme("beamercolortheme")),
            "usefonttheme" => self.list(Kind::Theme("beamerfonttheme")),
            "useinnertheme" => self.list(Kind::Theme("beamerinnertheme")),
            "useoutertheme" => self.list(Kind::Theme("beameroutertheme")),
            "graphicspath" => self.graphics_path(),
            "newcommand" | "renewcommand" | "providecommand" | "def" | "gdef" => self.definition(),
            "string" => self.cursor.command().map(drop),
            "detokenize" | "path" | "label" | "ref" | "cite" => self.cursor.group().map(drop),
            // A file's name that is only printed is no reason to publish the file.
            "texttt" | "textsf" | "textit" | "textbf" | "emph" => {
                self.cursor.eat('{').then_some(())
            }
            command => self.other(command, start),
        }
    }

    fn other(&mut self, command: &'a str, start: usize) -> Option<()> {
        if let Some(request) = inputs::request(command, &mut self.cursor) {
            self.found.push(Reference::Input { command, request, range: start..self.cursor.at });
        }
        verbatim::skip_inline(command, &mut self.cursor)
            .or_else(|| self.verbatim.declare(command, &mut self.cursor))
    }

    fn environment(&mut self) -> Option<()> {
        match self.cursor.group()? {
            "overpic" => self.name(Kind::Graphic)?,
            name if self.verbatim.is_environment(name) => {
                self.cursor.skip_past(&format!("\\end{{{name}}}"));
            }
            _ => {}
        }
        Some(())
    }

    /// The argument in braces, after any star, overlay and options.
    fn argument(&mut self) -> Option<Range<usize>> {
        self.cursor.eat('*');
        self.cursor.delimited('<', '>');
        while self.cursor.optional().is_some() {}
        self.cursor.delimited('{', '}')
    }

    fn name(&mut self, kind: Kind) -> Option<()> {
        let name = self.argument()?;
        self.found.push(Reference::Name(kind, name));
        Some(())
    }

    fn list(&mut self, kind: Kind) -> Option<()> {
        let names = cursor::items(self.cursor.text, self.argument()?);
        self.found.extend(names.into_iter().map(|name| Reference::Name(kind, name)));
        Some(())
    }

    fn packages(&mut self, start: usize) -> Option<()> {
        let names = cursor::items(self.cursor.text, self.argument()?);
        let mut after_date = self.cursor;
        let end = after_date.optional().map_or(self.cursor.at, |_| after_date.at);
        for (number, name) in names.iter().cloned().enumerate() {
            if self.cursor.text[name.clone()].rsplit('/').next() != Some("feyntex") {
                self.found.push(Reference::Name(Kind::Package, name));
                continue;
            }
            // With the word goes the comma between it and a neighbour.
            let next = names.get(number + 1).map(|next| name.start..next.start);
            let previous = names[..number].last().map(|previous| previous.end..name.end);
            self.found.push(Reference::Feyntex { command: start..end, in_list: next.or(previous) });
        }
        Some(())
    }

    fn graphics_path(&mut self) -> Option<()> {
        let mut list = Cursor { text: self.cursor.group()?, at: 0 };
        self.found.push(Reference::GraphicsPath(std::iter::from_fn(|| list.group()).collect()));
        Some(())
    }

    /// It only looks ahead, since the meaning may hold references of its own.
    fn definition(&mut self) -> Option<()> {
        let mut ahead = self.cursor;
        ahead.eat('*');
        let name = ahead.command().or_else(|| ahead.group()?.trim().strip_prefix('\\'))?;
        self.found.push(Reference::Macro(name, ahead.group()?));
        Some(())
    }

    /// Just after a `{`. In a list of `key=value`, each value is a word.
    fn words(&mut self) {
        let mut ahead = self.cursor;
        ahead.skip_while(|c| !matches!(c, '{' | '}' | '%' | '\\'));
        for item in cursor::items(ahead.text, self.cursor.at..ahead.at) {
            let text = &ahead.text[item.clone()];
            let value = text.rsplit('=').next().unwrap_or(text).trim_start();
            self.found.push(Reference::Word(item.end - value.len()..item.end));
        }
    }
}

impl Kind {
    pub fn prefix(self) -> &'static str {
        if let Self::Theme(prefix) = self { prefix } else { "" }
    }

    /// What TeX adds to a name, in the order that it tries.
    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Self::Tex => &[".tex", ""],
            Self::Package | Self::Theme(_) => &[".sty"],
            Self::Class => &[".cls"],
            Self::Graphic => &[
                ".pdf", ".png", ".jpg", ".mps", ".jpeg", ".PDF", ".PNG", ".JPG", ".JPEG", ".eps",
                ".ps", "",
            ],
            Self::Bibliography => &[".bib", ""],
            Self::BibliographyStyle => &[".bst"],
            Self::Data => &["", ".tex"],
        }
    }

    /// Whether such a file is TeX, and so may name further files.
    pub fn is_tex(self) -> bool {
        matches!(self, Self::Tex | Self::Package | Self::Class | Self::Theme(_))
    }

    /// The environment variable that lists the folders where it is sought.
    pub fn search_variable(self) -> &'static str {
        match self {
            Self::Bibliography => "BIBINPUTS",
            Self::BibliographyStyle => "BSTINPUTS",
            _ => "TEXINPUTS",
        }
    }
}
