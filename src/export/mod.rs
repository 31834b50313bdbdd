//! From a [`Scene`] to the bytes of a file. Nothing here knows of Feynman diagrams.

mod number;
mod operators;
mod page;
mod pdf;
mod postscript;
pub mod wrapper;

use kurbo::Rect;

use crate::diag::Problem;
use crate::scene::Scene;
use page::Page;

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

impl Format {
    /// The file name extension, without its dot.
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Eps => "eps",
            Self::Ps => "ps",
            Self::Svg => "svg",
            Self::Png => "png",
            Self::Jpg => "jpg",
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Dots per inch in PNG and JPEG.
    pub resolution: Option<u32>,
    /// A PNG has no background.
    pub transparent: bool,
    /// Colours become greys.
    pub greyscale: bool,
    /// Black and white change places.
    pub inverse: bool,
}

/// Paints the scene's shapes, and not its labels, on a page that is exactly `frame`.
pub fn export(
    scene: &Scene,
    frame: Rect,
    format: Format,
    _options: &Options,
) -> Result<Vec<u8>, Problem> {
    let page = Page::new(frame);
    match format {
        Format::Pdf => Ok(pdf::write(scene, &page)),
        Format::Eps => Ok(postscript::encapsulated(scene, &page)),
        Format::Ps => Ok(postscript::on_paper(scene, &page)),
        _ => Err(Problem::new("not built yet")),
    }
}
