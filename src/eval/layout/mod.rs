//! The `begin layout` block: from its words to a graph, and from the placed graph to ink.

mod diagram;
mod draw;
mod explain;
mod lines;
mod read;
#[cfg(test)]
mod tests;
mod words;

use super::canvas::Canvas;
use super::feyn::Feyn;
use super::value::Value;
use crate::diag::Diagnostic;
use crate::layout;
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
    block: &Location,
    header: &[Word<'_>],
    lines: &[Vec<Word<'_>>],
    feyn: &mut Feyn,
    canvas: &mut Canvas,
) -> Result<(), Diagnostic> {
    let diagram = read::read(header, lines)?;
    let graph = diagram.graph(feyn, canvas);
    let drawing =
        layout::lay_out(&graph).map_err(|fault| explain::explain(fault, &diagram, block))?;
    draw::draw(&diagram, &graph, &drawing, feyn, canvas)
}
