//! Colours and fills by name.

use crate::diag::Problem;
use crate::scene::Paint;

/// What the inside of a shape is filled with.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Filling {
    #[default]
    Clear,
    Solid(Paint),
    Hatched(Hatching),
}

/// Diagonal lines over an opaque background.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hatching {
    /// The horizontal distance between lines.
    pub step: f64,
    pub width: f64,
    /// Lines along both diagonals.
    pub crossed: bool,
    pub paint: Paint,
    pub background: Option<Paint>,
}

/// The colour of this name. `ink` is that of the surrounding text.
pub fn paint(_name: &str) -> Result<Paint, Problem> {
    Ok(Paint::Ink)
}

/// A colour, `clear`, or a pattern such as `shade1`.
pub fn filling(name: &str) -> Result<Filling, Problem> {
    paint(name).map(Filling::Solid)
}
