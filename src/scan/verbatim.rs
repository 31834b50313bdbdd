//! Text that LaTeX prints or drops without obeying it.

use rustc_hash::FxHashSet;

use super::cursor::Cursor;

const ENVIRONMENTS: [&str; 14] = [
    "BVerbatim",
    "CCSXML",
    "LVerbatim",
    "SaveVerbatim",
    "Verbatim",
    "VerbatimOut",
    "comment",
    "filecontents",
    "lstlisting",
    "luacode",
    "minted",
    "spverbatim",
    "tcblisting",
    "verbatim",
];

/// The verbatim environments and characters of a document, its own included.
pub struct Verbatim {
    environments: FxHashSet<String>,
    /// As in `|text|` after `\MakeShortVerb`.
    short: [bool; 128],
}

impl Default for Verbatim {
    fn default() -> Self {
        Self {
            environments: ENVIRONMENTS.map(String::from).into_iter().collect(),
            short: [false; 128],
        }
    }
}

impl Verbatim {
    pub fn is_environment(&self, name: &str) -> bool {
        self.environments.contains(name.trim_end_matches('*'))
    }

    pub fn add_environment(&mut self, name: &str) {
        self.environments.insert(name.trim().trim_end_matches('*').to_owned());
    }

    pub fn is_short(&self, c: char) -> bool {
        self.short.get(c as usize) == Some(&true)
    }

    /// Reads the arguments of `command` if it declares something verbatim.
    pub fn declare(&mut self, command: &str, cursor: &mut Cursor<'_>) -> Option<()> {
        match command {
            "lstnewenvironment"
            | "DefineVerbatimEnvironment"
            | "excludecomment"
            | "excludeversion"
            | "newtcblisting"
            | "NewTCBListing"
            | "DeclareTCBListing" => {
                cursor.optional();
                self.add_environment(cursor.group()?);
            }
            "newminted" => {
                let name = cursor.optional().map(str::to_owned);
                self.add_environment(&name.or_else(|| Some(format!("{}code", cursor.group()?)))?);
            }
            "includecomment" | "includeversion" => drop(self.environments.remove(cursor.group()?)),
            "MakeShortVerb" | "DefineShortVerb" | "lstMakeShortInline" => {
                *self.short_argument(cursor)? = true;
            }
            "DeleteShortVerb" | "UndefineShortVerb" | "lstDeleteShortInline" => {
                *self.short_argument(cursor)? = false;
            }
            _ => return None,
        }
        Some(())
    }

    fn short_argument(&mut self, cursor: &mut Cursor<'_>) -> Option<&mut bool> {
        cursor.eat('*');
        cursor.optional();
        let c = match cursor.group() {
            Some(group) => group.chars().next_back()?,
            None => cursor.next_char().filter(|&c| c != '\\').or_else(|| cursor.next_char())?,
        };
        self.short.get_mut(c as usize).filter(|_| c.is_ascii_punctuation())
    }
}

/// Passes over the argument of `command` if it is read verbatim.
pub fn skip_inline(command: &str, cursor: &mut Cursor<'_>) -> Option<()> {
    match command {
        "verb" | "spverb" => {
            cursor.at += usize::from(cursor.rest().starts_with('*'));
            let delimiter = cursor.next_char()?;
            skip_until(delimiter, cursor);
        }
        "Verb" | "lstinline" | "mintinline" | "mint" | "url" | "href" | "nolinkurl" => {
            cursor.eat('*');
            cursor.optional();
            if command.starts_with("mint") {
                cursor.group();
            }
            match cursor.next_char()? {
                '{' => skip_braces(cursor),
                // It is being named, as in `\providecommand{\url}`, and not used.
                '}' | '\\' => cursor.at -= 1,
                delimiter => skip_until(delimiter, cursor),
            }
        }
        _ => return None,
    }
    Some(())
}

/// Inline verbatim text ends with its line at the latest.
pub fn skip_until(delimiter: char, cursor: &mut Cursor<'_>) {
    cursor.skip_while(|c| c != delimiter && c != '\n');
    cursor.next_char();
}

fn skip_braces(cursor: &mut Cursor<'_>) {
    let mut depth = 1usize;
    while depth > 0 {
        match cursor.next_char() {
            Some('{') => depth += 1,
            Some('}') => depth -= 1,
            Some('\n') | None => return,
            Some(_) => {}
        }
    }
}
