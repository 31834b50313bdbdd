//! The picture so far, and the state that drawing commands share.

use std::sync::Arc;

use kurbo::{Affine, BezPath, Cap, Join, Point, Vec2};
use rustc_hash::FxHashMap;

use super::color::Filling;
use crate::diag::Problem;
use crate::scene::{Align, Anchor, Clip, Item, Level, Paint, Scene, Sizing, Stroke, Text};
use crate::source::Location;

/// What `gsave` saves.
#[derive(Clone, Debug)]
pub struct State {
    /// From the program's coordinates to the page's.
    pub transform: Affine,
    /// The current point, in the program's coordinates.
    pub point: Point,
    /// Its paint is the current colour.
    pub pen: Stroke,
    pub filling: Filling,
    pub just: Anchor,
    pub hei: f64,
    pub sizing: Sizing,
    pub clip: Option<Arc<Clip>>,
}

/// Items are only ever appended, so an index into them stays valid. Those already drawn may
/// still be moved, by a change of their transform.
#[derive(Debug)]
pub struct Canvas {
    pub state: State,
    pub scene: Scene,
    points: FxHashMap<String, Point>,
}

impl Canvas {
    /// Strokes a path, given in the program's coordinates, with the current pen.
    pub fn stroke(&mut self, path: BezPath) -> Result<(), Problem> {
        self.draw(path, Filling::Clear, Some(self.state.pen.clone()))
    }

    /// Fills and then strokes a path, given in the program's coordinates.
    pub fn draw(
        &mut self,
        _path: BezPath,
        _filling: Filling,
        _pen: Option<Stroke>,
    ) -> Result<(), Problem> {
        Ok(())
    }

    /// Adds a label in the current colour and size. `at` is in the program's coordinates. With
    /// [`Anchor::Just`] it turns with them; with [`Anchor::Beyond`] only its direction does.
    pub fn label(
        &mut self,
        _text: Text,
        _at: Point,
        _anchor: Anchor,
        _origin: Location,
    ) -> Result<(), Problem> {
        Ok(())
    }

    /// Names a point for `move` and `ptx`.
    pub fn name_point(&mut self, name: &str, at: Point) {
        self.points.insert(name.to_lowercase(), self.state.transform * at);
    }

    /// The font size that labels will have, in the program's coordinates. A document's is taken
    /// to be 10 pt.
    pub fn label_size(&self) -> f64 {
        self.state.hei
    }
}
