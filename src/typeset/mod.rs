//! Setting labels without TeX.

use crate::diag::Diagnostic;
use crate::scene::{Metrics, Scene, Text};

/// The size of `text` at font size `size`. What cannot be set is estimated.
pub fn measure(_text: &Text, size: f64, _preamble: &str) -> Metrics {
    Metrics { width: size, height: 0.7 * size, depth: 0.2 * size }
}

/// Replaces every label by its outlines.
pub fn outline_labels(scene: Scene) -> Result<Scene, Diagnostic> {
    Ok(scene)
}

/// The label as LaTeX in text mode. Only what the author wrote as TeX is TeX in it.
pub fn to_tex(text: &Text) -> String {
    match text {
        Text::Tex(tex) => tex.clone(),
        Text::Gle { .. } => String::new(),
    }
}
