//! Changes to all the colours of a scene.

use crate::scene::{Color, Item, Paint, Scene};

#[derive(Clone, Copy, Debug, Default)]
pub struct Palette {
    /// Colours become greys.
    pub greyscale: bool,
    /// Black and white change places, and the ink is white.
    pub inverse: bool,
}

impl Palette {
    /// Recolours shapes and labels alike.
    pub fn apply(self, scene: &mut Scene) {
        for item in &mut scene.items {
            let paints = match item {
                Item::Label(label) => [Some(&mut label.paint), None],
                Item::Shape(shape) => [
                    shape.fill.as_mut().map(|(paint, _)| paint),
                    shape.stroke.as_mut().map(|stroke| &mut stroke.paint),
                ],
            };
            for paint in paints.into_iter().flatten() {
                *paint = self.paint(*paint);
            }
        }
    }

    /// The colour of the paper that the picture is meant for.
    pub fn paper(self) -> Color {
        if self.inverse { Color::BLACK } else { Color::WHITE }
    }

    fn paint(self, paint: Paint) -> Paint {
        let Color { r, g, b, a } = match paint {
            Paint::Ink if !self.inverse => return paint,
            _ => on_its_own(paint),
        };
        let [r, g, b] = match [r, g, b] {
            [0, 0, 0] if self.inverse => [255; 3],
            [255, 255, 255] if self.inverse => [0; 3],
            // The weights are GLE's.
            _ if self.greyscale => {
                [((3 * u16::from(r) + 2 * u16::from(g) + u16::from(b) + 3) / 6) as u8; 3]
            }
            unchanged => unchanged,
        };
        Paint::Color(Color { r, g, b, a })
    }
}

/// A paint's colour where no text surrounds the picture.
pub(super) fn on_its_own(paint: Paint) -> Color {
    match paint {
        Paint::Ink => Color::BLACK,
        Paint::Color(color) => color,
    }
}
