//! The `begin layout` block: from its words to a graph, and from the placed graph to ink.

use super::canvas::Canvas;
use super::feyn::Feyn;
use super::value::Value;
use crate::diag::Diagnostic;
use crate::source::Location;

/// One word of a block. Spaces separate words, except inside quotes and parentheses.
#[derive(Clone, Debug)]
pub struct Word<'a> {
    /// As written, with any quotes.
    pub text: &'a str,
    pub location: Location,
    /// The word read as an expression, or why it is not one, as with the name of a vertex.
    pub value: Result<Value, Diagnostic>,
}

/// Lays out and draws a block. `header` is the words after `begin layout`; no line is empty.
pub fn run(
    _block: &Location,
    _header: &[Word<'_>],
    _lines: &[Vec<Word<'_>>],
    _feyn: &mut Feyn,
    _canvas: &mut Canvas,
) -> Result<(), Diagnostic> {
    Ok(())
}
