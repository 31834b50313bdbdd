//! What a block says, and the graph that it makes with the current parameters.

use kurbo::{Affine, Point, Size};

use crate::eval::canvas::Canvas;
use crate::eval::feyn::Feyn;
use crate::feynman::{self, Style};
use crate::layout::{self, Graph, Kind, Origin, Row, Scale, Side, Tag};
use crate::scene::Text;
use crate::source::Location;
use crate::typeset;

/// The natural length of a line, in cm.
const LENGTH: f64 = 1.5;
/// The least space that labels are taken to need, whatever `LabelD` is.
const LEAST_GAP: f64 = 0.01;

#[derive(Default)]
pub struct Diagram {
    pub vertices: Vec<Vertex>,
    pub lines: Vec<Line>,
    pub legs: [Vec<usize>; 4],
    pub rows: Vec<(Row, Location)>,
    pub length: Option<f64>,
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// For every vertex that is no leg and has no shape of its own.
    pub usual_look: Look,
}

pub struct Vertex {
    pub name: String,
    /// Where it is first named.
    pub origin: Location,
    /// Where it is listed as a leg.
    pub listed: Option<Location>,
    pub pin: Option<(Point, Location)>,
    pub look: Look,
    pub label: Option<Caption>,
}

#[derive(Clone, Default)]
pub struct Look {
    pub shape: Option<feynman::Vertex>,
    pub radius: Option<f64>,
    pub colour: Option<(String, Location)>,
    pub fill: Option<(String, Location)>,
}

#[derive(Clone)]
pub struct Caption {
    pub text: String,
    pub origin: Location,
    pub towards: Option<Side>,
}

#[derive(Clone)]
pub struct Line {
    pub from: usize,
    pub to: usize,
    /// The name of its second end.
    pub origin: Location,
    pub continues: bool,
    pub style: Style,
    pub arrows: Arrows,
    pub tension: f64,
    /// In radians.
    pub bend: Option<f64>,
    pub colour: Option<(String, Location)>,
    pub width: Option<f64>,
    /// A mass insertion.
    pub has_cross: bool,
    pub label: Option<Caption>,
    pub momentum: Option<Momentum>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arrows {
    None,
    Forward,
    Reversed,
    /// Two that point at each other.
    Inward,
    Outward,
}

#[derive(Clone)]
pub struct Momentum {
    pub label: Caption,
    pub is_reversed: bool,
}

impl Diagram {
    /// How a vertex is drawn, if at all.
    pub fn look<'a>(&'a self, vertex: &'a Vertex) -> &'a Look {
        let is_usual = vertex.look.shape.is_none() && vertex.listed.is_none();
        if is_usual { &self.usual_look } else { &vertex.look }
    }

    pub fn graph(&self, feyn: &Feyn, canvas: &Canvas) -> Graph {
        let is_elastic = self.length.is_none();
        let length = self.length.unwrap_or(LENGTH);
        Graph {
            vertices: self.vertices.iter().map(|own| self.placed(own, feyn, canvas)).collect(),
            lines: self.lines.iter().map(|line| line.placed(feyn, canvas)).collect(),
            legs: self.legs.clone(),
            rows: self.rows.iter().map(|(row, _)| row.clone()).collect(),
            scale: Scale { length, is_elastic, width: self.width, height: self.height },
            origin: origin(canvas),
            label_gap: feyn.settings.numbers().label_d.abs().max(LEAST_GAP),
        }
    }

    fn placed(&self, vertex: &Vertex, feyn: &Feyn, canvas: &Canvas) -> layout::Vertex {
        let look = self.look(vertex);
        let mut label = vertex.label.as_ref().map(|label| label.tag(canvas));
        let mut radius = look.shape.map_or(0.0, |s| look.radius.unwrap_or(feyn.radius(s).abs()));
        // A blob holds its label, unless that is sent elsewhere or the blob is too small for it.
        if let (Some(feynman::Vertex::Blob { .. }), Some(Tag { size, towards: None })) =
            (look.shape, label)
        {
            let needed = size.to_vec2().length() / 2.0 + 0.1;
            if look.radius.is_none_or(|given| given + 0.1 >= needed) {
                (label, radius) = (None, look.radius.unwrap_or(radius.max(needed)));
            }
        }
        let pin = vertex.pin.as_ref().map(|&(place, _)| place);
        let is_terminal = vertex.look.shape.is_some() || vertex.label.is_some() || pin.is_some();
        layout::Vertex { pin, radius, label, is_terminal }
    }
}

/// The current point; but from the corner of a page, most of the drawing would be off it.
fn origin(canvas: &Canvas) -> Origin {
    let (point, transform) = (canvas.state.point, canvas.state.transform);
    match canvas.scene.page.filter(|_| point == Point::ORIGIN && transform == Affine::IDENTITY) {
        Some(page) => Origin::Centre(page.to_rect().center()),
        None => Origin::Left(point),
    }
}

impl Caption {
    fn tag(&self, canvas: &Canvas) -> Tag {
        let text = Text::Tex(self.text.clone());
        let metrics = typeset::measure(&text, canvas.label_size(), &canvas.scene.preamble);
        Tag {
            size: Size::new(metrics.width, metrics.height + metrics.depth),
            towards: self.towards,
        }
    }
}

impl Line {
    fn placed(&self, feyn: &Feyn, canvas: &Canvas) -> layout::Line {
        let numbers = feyn.settings.numbers();
        let pen = self.width.unwrap_or(canvas.state.pen.width) / 2.0;
        let head = numbers.arrow_a.abs() + pen;
        let momentum = |own: &Momentum| layout::Momentum {
            label: own.label.tag(canvas),
            distance: numbers.mom_d.abs(),
            length: 2.0 * numbers.mom_l.abs(),
            reach: head,
        };
        let arrows =
            if self.arrows == Arrows::None { 0.0 } else { head + self.style.spread(numbers) };
        layout::Line {
            from: self.from,
            to: self.to,
            kind: self.kind(),
            continues: self.continues,
            tension: self.tension,
            bend: self.bend,
            reach: self.style.half_width(numbers) + pen,
            head: arrows.max(if self.has_cross { numbers.vert_a.abs() + pen } else { 0.0 }),
            label: self.label.as_ref().map(|label| label.tag(canvas)),
            momentum: self.momentum.as_ref().map(momentum),
        }
    }

    fn kind(&self) -> Kind {
        match self.style {
            Style::INVISIBLE => Kind::Invisible,
            style if style.is_wavy() => Kind::Wavy,
            style if !style.is_solid() => Kind::Broken,
            _ if self.arrows == Arrows::None => Kind::Solid,
            _ => Kind::Fermion,
        }
    }
}
