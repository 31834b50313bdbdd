//! From a [`Scene`] to the bytes of a file. Nothing here knows of Feynman diagrams.

pub mod wrapper;

use kurbo::Rect;

use crate::diag::Problem;
use crate::scene::Scene;

/// A file format for pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Portable Document Format
    Pdf,
    /// Encapsulated PostScript
    Eps,
    /// PostScript
    Ps,
    /// Scalable Vector Graphics
    Svg,
    /// Portable Network Graphics
    Png,
    /// JPEG
    #[value(alias = "jpeg")]
    Jpg,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {}

/// Paints the scene's shapes, and not its labels, on a page that is exactly `frame`.
pub fn export(
    _scene: &Scene,
    _frame: Rect,
    _format: Format,
    _options: &Options,
) -> Result<Vec<u8>, Problem> {
    Err(Problem::new("not built yet"))
}
