//! A finished picture: paths, paints and labels, with nothing left to work out.
//!
//! Lengths are in centimetres, and y points up.

mod label;
mod paint;

use std::sync::Arc;

use kurbo::{Affine, BezPath, Rect, Shape as _, Size};

pub use label::{Align, Anchor, Label, Level, Metrics, Sizing, Text};
pub use paint::{Color, FillRule, Paint, Stroke};

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The program's `size`: the page runs from the origin to this corner.
    pub page: Option<Size>,
    /// In painting order.
    pub items: Vec<Item>,
    /// TeX from `begin texpreamble`, for the labels.
    pub preamble: String,
}

#[derive(Clone, Debug)]
pub enum Item {
    Shape(Shape),
    Label(Label),
}

/// A path that is first filled and then stroked.
#[derive(Clone, Debug)]
pub struct Shape {
    pub path: BezPath,
    /// From the path's coordinates to the page's. It acts on the stroke's width and dashes too.
    pub transform: Affine,
    pub fill: Option<(Paint, FillRule)>,
    pub stroke: Option<Stroke>,
    pub clip: Option<Arc<Clip>>,
}

/// A region of the page, outside which nothing is painted.
#[derive(Clone, Debug)]
pub struct Clip {
    /// In page coordinates.
    pub path: BezPath,
    pub rule: FillRule,
    /// A further clip that also applies.
    pub outer: Option<Arc<Clip>>,
}

impl Scene {
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.items.iter().filter_map(|item| match item {
            Item::Shape(shape) => Some(shape),
            Item::Label(_) => None,
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.items.iter().filter_map(|item| match item {
            Item::Label(label) => Some(label),
            Item::Shape(_) => None,
        })
    }

    /// The page if there is one, else the box of the ink. Labels do not count.
    pub fn frame(&self) -> Rect {
        let ink = || self.shapes().filter_map(Shape::bounds).reduce(|a, b| a.union(b));
        self.page.map(Size::to_rect).or_else(ink).unwrap_or_default()
    }
}

impl Shape {
    /// The box of the shape's ink on the page, if it leaves any.
    pub fn bounds(&self) -> Option<Rect> {
        if self.path.segments().next().is_none() || (self.fill.is_none() && self.stroke.is_none()) {
            return None;
        }
        let mut bounds = match &self.stroke {
            Some(stroke) => stroke.bounds(&self.path, self.transform),
            None => (self.transform * &self.path).bounding_box(),
        };
        for clip in self.clips() {
            let window = clip.path.bounding_box();
            bounds = bounds.overlaps(window).then(|| bounds.intersect(window))?;
        }
        Some(bounds)
    }

    /// Every clip that applies, innermost first.
    pub fn clips(&self) -> impl Iterator<Item = &Clip> {
        std::iter::successors(self.clip.as_deref(), |clip| clip.outer.as_deref())
    }
}
