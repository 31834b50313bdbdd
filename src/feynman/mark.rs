//! What stands on or beside a line: arrows, momentum arrows, dots, crosses and patches.

use kurbo::{Affine, BezPath, Point, Rect, Shape as _};

use super::{ArrowStyle, Ink, Parameters, Track, vertex};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Arrow { reversed: bool },
    Momentum { shaft: Shaft, double: bool, reversed: bool },
    Dot,
    Cross,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shaft {
    Straight,
    /// Following the track.
    Bent,
}

/// The line under a mark.
#[derive(Clone, Copy, Debug, Default)]
pub struct Body {
    /// As [`super::Style::spread`].
    pub spread: f64,
    /// The width of its pen.
    pub width: f64,
}

/// The box of a mark in `s` and `h`, without the width of the pen.
pub type Footprint = Rect;

impl Mark {
    /// Whether it is a point of the diagram, which other lines may end on.
    pub fn is_vertex(self) -> bool {
        matches!(self, Self::Dot | Self::Cross)
    }

    pub fn draw(
        self,
        track: &Track,
        s: f64,
        body: Body,
        parameters: &Parameters,
        accuracy: f64,
    ) -> Ink {
        let mut ink = Ink::default();
        match self {
            Self::Arrow { reversed } => arrow(&mut ink, track, s, reversed, body, parameters),
            Self::Momentum { shaft, double, reversed } => {
                let straight = tangent_at(track, s);
                let (track, s) = match stretch(track, s, parameters) {
                    Some(_) if shaft == Shaft::Bent => (track, s),
                    _ => (&straight, 0.0),
                };
                Momentum::new(track, s, reversed, parameters).draw(&mut ink, double, accuracy);
            }
            Self::Dot => ink.dots.push(track.point(s, 0.0)),
            Self::Cross => {
                ink.strokes = track.axes(s) * vertex::cross(cross_radius(body, parameters));
            }
        }
        ink
    }

    pub fn footprint(self, s: f64, body: Body, parameters: &Parameters) -> Footprint {
        let Parameters { arrow_l, arrow_a, arrow_d, mom_l, mom_d, .. } = *parameters;
        let (along, h, across) = match self {
            Self::Arrow { .. } if parameters.arrow_style == ArrowStyle::Filled => {
                let (length, half_width) = solid_head(body, parameters);
                (length / 2.0, arrow_d, half_width)
            }
            Self::Arrow { .. } => (arrow_l, arrow_d, arrow_a),
            Self::Momentum { double: false, .. } => (mom_l, mom_d, arrow_a),
            Self::Momentum { .. } => (mom_l, mom_d, arrow_a.abs().max(parameters.double_a.abs())),
            Self::Dot => (parameters.dot_r, 0.0, parameters.dot_r),
            Self::Cross => (cross_radius(body, parameters), 0.0, cross_radius(body, parameters)),
        };
        Rect::new(s - along, h - across, s + along, h + across).abs()
    }
}

/// The outline of a patch that reaches `along` and `across` from the point at `s`.
pub fn patch(
    track: &Track,
    s: f64,
    shaft: Shaft,
    (along, across): (f64, f64),
    accuracy: f64,
) -> BezPath {
    if shaft == Shaft::Straight || (track.curvature(s, along) * across).abs() >= 1.0 {
        return track.axes(s) * Rect::new(-along, -across, along, across).to_path(accuracy);
    }
    let mut path = BezPath::new();
    track.strand(&mut path, (s - along, s + along), across, accuracy);
    path.line_to(track.point(s + along, -across));
    track.follow(&mut path, (s + along, s - along), -across, accuracy);
    path.close_path();
    path
}

fn tangent_at(track: &Track, s: f64) -> Track {
    let (point, tangent) = track.frame(s);
    Track::segment(point, point + tangent)
}

fn cross_radius(body: Body, parameters: &Parameters) -> f64 {
    parameters.vert_a.abs() * std::f64::consts::SQRT_2 + body.spread
}

fn arrow(ink: &mut Ink, track: &Track, s: f64, reversed: bool, body: Body, tuning: &Parameters) {
    let (sense, h) = (if reversed { -1.0 } else { 1.0 }, tuning.arrow_d);
    if tuning.arrow_style == ArrowStyle::Open {
        let tip = track.axes(s).pre_translate((0.0, h).into());
        return open_head(&mut ink.strokes, tip, sense * tuning.arrow_l, tuning.arrow_a);
    }
    // The tip and the middle of the base both lie on the track, however tightly it bends.
    let (length, half_width) = solid_head(body, tuning);
    let (base, tip) = (s - sense * length / 2.0, s + sense * length / 2.0);
    triangle(&mut ink.solids, track.point(base, h), track.point(tip, h), half_width);
}

/// The length and half width of a filled head, which stands out from any line by `ArrowA`.
fn solid_head(body: Body, parameters: &Parameters) -> (f64, f64) {
    let own = parameters.arrow_a.abs();
    let half_width = own + body.spread + body.width / 2.0;
    let growth = if own > 0.0 { (half_width / own).min(2.0) } else { 1.0 };
    (parameters.arrow_l * growth, half_width)
}

fn open_head(path: &mut BezPath, tip: Affine, length: f64, half_width: f64) {
    path.move_to(tip * Point::new(-length, half_width));
    path.line_to(tip * Point::ORIGIN);
    path.line_to(tip * Point::new(-length, -half_width));
}

fn triangle(path: &mut BezPath, base: Point, tip: Point, half_width: f64) {
    let side = Track::segment(base, tip).frame(0.0).1.turn_90() * half_width;
    path.move_to(tip);
    path.line_to(base + side);
    path.line_to(base - side);
    path.close_path();
}

/// The distance along the track for each unit of length at `MomD`, unless there is no room for
/// an arrow to bend there.
fn stretch(track: &Track, s: f64, parameters: &Parameters) -> Option<f64> {
    let curvature = track.curvature(s, parameters.mom_l);
    let shrink = 1.0 - curvature * parameters.mom_d;
    (shrink >= curvature.abs() * (parameters.arrow_a.abs() + 0.01)).then(|| shrink.recip())
}

struct Momentum<'a> {
    track: &'a Track,
    parameters: &'a Parameters,
    tail: f64,
    tip: f64,
    stretch: f64,
    /// The head's length; negative if it points against the track.
    head: f64,
}

impl<'a> Momentum<'a> {
    fn new(track: &'a Track, s: f64, reversed: bool, parameters: &'a Parameters) -> Self {
        let sense = if reversed { -1.0 } else { 1.0 };
        let stretch = stretch(track, s, parameters).unwrap_or(1.0);
        let (half, head) = (sense * parameters.mom_l * stretch, sense * parameters.arrow_l);
        Self { track, parameters, tail: s - half, tip: s + half, stretch, head }
    }

    fn draw(&self, ink: &mut Ink, double: bool, accuracy: f64) {
        let Parameters { mom_d, double_a, arrow_a, arrow_style, .. } = *self.parameters;
        let base = self.tip - self.head * self.stretch;
        let offsets: &[f64] = if double { &[double_a, -double_a] } else { &[0.0] };
        for &offset in offsets {
            let end = if arrow_style == ArrowStyle::Filled { base } else { self.meeting(offset) };
            self.track.strand(&mut ink.strokes, (self.tail, end), mom_d + offset, accuracy);
        }
        if arrow_style == ArrowStyle::Open {
            return open_head(&mut ink.strokes, self.tip_axes(), self.head, arrow_a);
        }
        let half_width = arrow_a.abs() + if double { double_a.abs() } else { 0.0 };
        let (base, tip) = (self.track.point(base, mom_d), self.track.point(self.tip, mom_d));
        triangle(&mut ink.solids, base, tip, half_width);
    }

    fn tip_axes(&self) -> Affine {
        self.track.axes(self.tip).pre_translate((0.0, self.parameters.mom_d).into())
    }

    /// Where the shaft at `offset` from the arrow's axis meets the open head.
    fn meeting(&self, offset: f64) -> f64 {
        let Parameters { arrow_a, mom_d, .. } = *self.parameters;
        if offset == 0.0 || arrow_a == 0.0 {
            return self.tip;
        }
        let slope = self.head / arrow_a.abs() * offset.signum();
        let into_head = self.tip_axes().inverse();
        let overshoot = |s: f64| {
            let point = into_head * self.track.point(s, mom_d + offset);
            point.x + slope * point.y
        };
        let straight = self.tip - slope * offset * self.stretch;
        let bent = (0..30).fold(straight, |s, _| s - overshoot(s) * self.stretch);
        // On a tight bend the inner shaft may curl away from the head and never meet it.
        let meets = overshoot(bent).abs() < 1e-3
            && (bent - straight).abs() <= (self.head * self.stretch).abs();
        if meets { bent } else { straight }
    }
}
