//! Colours and pens.

use kurbo::{Affine, BezPath, Cap, Join, Rect, Shape as _, StrokeOpts};

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Color {
    pub r: u8,
    pub g: u8,
    pub b: u8,
    pub a: u8,
}

impl Color {
    pub const BLACK: Self = Self::rgb(0, 0, 0);
    pub const WHITE: Self = Self::rgb(255, 255, 255);

    pub const fn rgb(r: u8, g: u8, b: u8) -> Self {
        Self { r, g, b, a: 255 }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Paint {
    /// The colour of the surrounding text; black where there is none.
    #[default]
    Ink,
    Color(Color),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FillRule {
    NonZero,
    EvenOdd,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Stroke {
    pub paint: Paint,
    /// Positive.
    pub width: f64,
    pub cap: Cap,
    pub join: Join,
    /// Lengths with the pen down and up in turn; empty for a solid line. Their sum is positive.
    pub dashes: Vec<f64>,
}

impl Stroke {
    /// The longest mitre, in line widths: the default of PDF and PostScript.
    pub const MITER_LIMIT: f64 = 10.0;

    /// The box of this pen's ink along `path`, after `transform`.
    pub(super) fn bounds(&self, path: &BezPath, transform: Affine) -> Rect {
        const ACCURACY_CM: f64 = 1e-3;
        let [a, b, c, d, ..] = transform.as_coeffs();
        let radius = self.width / 2.0;
        let round =
            (transform * path).bounding_box().inflate(radius * a.hypot(c), radius * b.hypot(d));
        if self.cap == Cap::Round && self.join == Join::Round {
            return round;
        }
        // Corners and square ends reach further than a round pen does.
        let pen = kurbo::Stroke::new(self.width)
            .with_caps(self.cap)
            .with_join(self.join)
            .with_miter_limit(Self::MITER_LIMIT);
        let outline =
            kurbo::stroke(path, &pen, &StrokeOpts::default(), ACCURACY_CM.max(radius / 10.0));
        let exact = (transform * outline).bounding_box();
        if exact.is_finite() && exact.area() > 0.0 { round.union(exact) } else { round }
    }
}
