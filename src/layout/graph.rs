//! What the author says of a diagram. Lengths are in the units of the drawing.

use kurbo::{Point, Size, Vec2};

use super::curve::Curve;

#[derive(Clone, Debug)]
pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub lines: Vec<Line>,
    /// For each [`Side`], its legs from top to bottom or from left to right.
    pub legs: [Vec<usize>; 4],
    pub rows: Vec<Row>,
    pub scale: Scale,
    pub origin: Origin,
    /// The space between a label and what it names.
    pub label_gap: f64,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Vertex {
    pub pin: Option<Point>,
    /// How far its shape reaches.
    pub radius: f64,
    pub label: Option<Tag>,
    /// Whether a line may end here although it is no leg.
    pub is_terminal: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub from: usize,
    pub to: usize,
    pub kind: Kind,
    /// Whether the author wrote it as going on from the line before it.
    pub continues: bool,
    /// Divides its natural length.
    pub tension: f64,
    /// The angle between the line and its chord at either end; positive bulges to the left.
    pub bend: Option<f64>,
    /// How far its ink reaches to either side.
    pub reach: f64,
    /// How far its arrowheads do.
    pub head: f64,
    pub label: Option<Tag>,
    pub momentum: Option<Momentum>,
}

/// What a line's style says about its shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// Runs smoothly on into the next solid line.
    Fermion,
    /// The same, but it has no flow to follow where more than two meet.
    Solid,
    /// Dashed or dotted: runs smoothly on into another such line.
    Broken,
    Wavy,
    /// Holds its ends as any line does, but is in nobody's way.
    Invisible,
}

/// A label that needs a place.
#[derive(Clone, Copy, Debug)]
pub struct Tag {
    pub size: Size,
    /// The direction in which the author wants it.
    pub towards: Option<Side>,
}

/// An arrow beside a line. Its label, which may be empty, stands beyond it.
#[derive(Clone, Copy, Debug)]
pub struct Momentum {
    pub label: Tag,
    /// From the line to the shaft.
    pub distance: f64,
    pub length: f64,
    /// How far its head reaches to either side of the shaft.
    pub reach: f64,
}

impl Momentum {
    /// The arrow is shortened beside a short line.
    pub fn length_on(&self, curve: &Curve) -> f64 {
        self.length.min(0.6 * curve.length())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Top, Self::Bottom];

    pub fn outward(self) -> Vec2 {
        match self {
            Self::Left => Vec2::new(-1.0, 0.0),
            Self::Right => Vec2::new(1.0, 0.0),
            Self::Top => Vec2::new(0.0, 1.0),
            Self::Bottom => Vec2::new(0.0, -1.0),
        }
    }

    /// The direction in which its legs are listed.
    pub fn along(self) -> Vec2 {
        if self.is_upright() { Vec2::new(0.0, -1.0) } else { Vec2::new(1.0, 0.0) }
    }

    pub fn bit(self) -> u8 {
        1 << self as u8
    }

    pub fn is_upright(self) -> bool {
        matches!(self, Self::Left | Self::Right)
    }

    pub fn faces(self, other: Self) -> bool {
        self != other && self.is_upright() == other.is_upright()
    }
}

/// Vertices that the author wants on one straight line.
#[derive(Clone, Debug)]
pub struct Row {
    pub vertices: Vec<usize>,
    pub course: Course,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    /// In any direction, but in the order given.
    Straight,
    Horizontal,
    Vertical,
}

/// Where the drawing goes, if no vertex is pinned.
#[derive(Clone, Copy, Debug)]
pub enum Origin {
    /// Its left edge, at the height midway between the legs on the left or right.
    Left(Point),
    Centre(Point),
}

/// What sets the size of the drawing, where pins do not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scale {
    /// The natural length of a line.
    pub length: f64,
    /// Whether the drawing may grow to make room for its labels.
    pub is_elastic: bool,
    pub width: Option<f64>,
    pub height: Option<f64>,
}

impl Graph {
    pub fn side_of(&self, vertex: usize) -> Option<Side> {
        Side::ALL.into_iter().find(|&side| self.legs[side as usize].contains(&vertex))
    }
}
