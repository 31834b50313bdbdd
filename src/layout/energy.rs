//! How far a draft is from a good picture, as a smooth function of the places of its nodes.
//!
//! Lines want their natural length, wide angles between them, and room; legs want to point to
//! their side, stand in order, and reach beyond the vertices.

use std::f64::consts::FRAC_PI_2;

use kurbo::{Point, Rect, Vec2};

use super::curve::{angle_between, bounds, conjugate, nearest_fraction, times};
use super::draft::{Draft, PIECES};
use super::graph::{Kind, Side};
use super::rule::{X, Y, swing};
use super::system::{Cost, System};

const SQUEEZE: f64 = 2.5;
const STRETCH: f64 = 1.5;
const STRETCH_OF_LEG: f64 = 0.25;
const ANGLE: f64 = 0.5;
/// Against `ANGLE`, this sets the legs of an s-channel diagram at 45°.
const PULL: f64 = 0.683 * ANGLE;
const SQUARE_CROSSING: f64 = 2.0;
const FRAME: f64 = 6.0;
const CROWDING: f64 = 3.0;
/// Nodes and lines nearer than this push each other away.
const ROOM: f64 = 0.5;
const LEG_GAP: f64 = 0.62;
const SPECTATOR_GAP: f64 = 0.36;
/// How far legs reach beyond the last vertex.
const MARGIN: f64 = 0.55;

/// Rules are enforced, and arcs blown up, by degrees.
#[derive(Clone, Copy)]
pub struct Stage {
    /// The weight of a broken rule.
    pub stiffness: f64,
    /// The share of their bends that arcs have.
    pub swell: f64,
}

pub struct Energy {
    stage: Stage,
    /// For each edge.
    samples: Vec<[Vec2; PIECES + 1]>,
    corners: Vec<Corner>,
}

/// Two edges that leave a node.
struct Corner {
    node: usize,
    ends: [usize; 2],
    /// What their bends add to the angle between their chords.
    turn: Vec2,
    weight: f64,
}

impl Energy {
    pub fn new(draft: &Draft<'_>, stage: Stage) -> Self {
        let samples = (0..draft.shapes.len()).map(|edge| draft.samples(edge, stage.swell));
        let corners = (0..draft.places.len()).flat_map(|node| corners(draft, node, stage.swell));
        Self { stage, samples: samples.collect(), corners: corners.collect() }
    }

    pub fn assemble(&self, draft: &Draft<'_>, system: &mut System) {
        system.clear();
        for edge in 0..draft.shapes.len() {
            add_length(draft, edge, system);
            add_pulls(draft, edge, system);
        }
        self.corners.iter().for_each(|corner| corner.add_to(system, &draft.places));
        for side in Side::ALL {
            add_leg_order(draft, side, system);
            add_margin(draft, side, system);
        }
        draft.crossings.iter().for_each(|&pair| add_crossing(draft, pair, system));
        self.add_crowding(draft, system);
        draft.wishes.iter().for_each(|(wish, weight)| wish.add_to(system, *weight, &draft.places));
        draft.rules.iter().for_each(|r| r.add_to(system, self.stage.stiffness, &draft.places));
    }

    /// Keeps nodes, and points on arcs, away from the lines that they are not on.
    fn add_crowding(&self, draft: &Draft<'_>, system: &mut System) {
        let net = draft.net;
        let is_seen = |&edge: &usize| {
            draft.shapes[edge].is_present && net.edges[edge].kind != Kind::Invisible
        };
        let mut spots = self.spots(draft, is_seen);
        spots.sort_by(|a, b| a.place.x.total_cmp(&b.place.x));
        let reach = spots.iter().map(|spot| spot.room).fold(0.0, f64::max);
        for edge in (0..net.edges.len()).filter(is_seen) {
            let own = &net.edges[edge];
            let straight = [Vec2::ZERO, Vec2::new(1.0, 0.0)];
            let is_straight = draft.shapes[edge].bend * self.stage.swell == 0.0;
            let factors = if is_straight { &straight[..] } else { &self.samples[edge][..] };
            let mut points = [Point::ZERO; PIECES + 1];
            for (point, &factor) in points.iter_mut().zip(factors) {
                *point = draft.places[own.a] + times(factor, draft.chord(edge));
            }
            let points = &points[..factors.len()];
            let near: Rect = bounds(points.iter().copied()).inflate(reach, reach);
            let start = spots.partition_point(|spot| spot.place.x < near.x0);
            for spot in spots[start..].iter().take_while(|spot| spot.place.x < near.x1) {
                if near.contains(spot.place)
                    && !own.touches(spot.ends[0])
                    && !own.touches(spot.ends[1])
                {
                    let room = if draft.plan.spectates[edge] {
                        spot.room - ROOM + SPECTATOR_GAP
                    } else {
                        spot.room
                    };
                    spot.repel(system, room, [own.a, own.b], points, factors);
                }
            }
        }
    }

    fn spots(&self, draft: &Draft<'_>, is_seen: impl Fn(&usize) -> bool) -> Vec<Spot> {
        let mut spots = Vec::with_capacity(2 * draft.places.len());
        for (node, own) in draft.net.nodes.iter().enumerate() {
            if let Some(&edge) = own.edges.iter().find(|edge| is_seen(edge)) {
                let room =
                    if draft.plan.spectates[edge] { SPECTATOR_GAP } else { ROOM } + own.radius;
                let place = draft.places[node];
                spots.push(Spot {
                    place,
                    ends: [node; 2],
                    factor: Vec2::ZERO,
                    room,
                    weight: CROWDING,
                });
            }
        }
        for edge in (0..draft.shapes.len()).filter(is_seen) {
            if (draft.shapes[edge].bend * self.stage.swell).abs() > 0.2 {
                let (a, b) = draft.net.edges[edge].ends();
                spots.extend(self.samples[edge][1..PIECES].iter().map(|&factor| Spot {
                    place: draft.places[a] + times(factor, draft.chord(edge)),
                    ends: [a, b],
                    factor,
                    room: 0.8 * ROOM,
                    weight: CROWDING / 3.0,
                }));
            }
        }
        spots
    }
}

/// A point that needs room: `factor` of the way from one node to another, in complex numbers.
struct Spot {
    place: Point,
    ends: [usize; 2],
    factor: Vec2,
    room: f64,
    weight: f64,
}

impl Spot {
    fn repel(
        &self,
        system: &mut System,
        room: f64,
        ends: [usize; 2],
        points: &[Point],
        factors: &[Vec2],
    ) {
        let (mut nearest, mut factor) = (Vec2::new(room, 0.0), None);
        for (&[a, b], &[from, to]) in points.array_windows().zip(factors.array_windows()) {
            let fraction = nearest_fraction(a, b, self.place);
            let away = self.place - a.lerp(b, fraction);
            if away.length_squared() < nearest.length_squared() {
                (nearest, factor) = (away, Some(from.lerp(to, fraction)));
            }
        }
        let Some(factor) = factor else { return };
        let distance = nearest.length().max(1e-9);
        let way = nearest / distance;
        let [own, theirs] = [self.factor, factor].map(|factor| times(conjugate(factor), way));
        let slope = [
            (self.ends[0], way - own),
            (self.ends[1], own),
            (ends[0], theirs - way),
            (ends[1], -theirs),
        ];
        system.add(log_spring(self.weight, distance + 0.01, room + 0.01), &slope);
    }
}

/// Equal ratios cost the same, so that nothing shrinks to a point.
fn log_spring(weight: f64, length: f64, natural: f64) -> Cost {
    let strain = (length / natural).ln();
    let curvature = 2.0 * weight * (1.0 - strain.min(0.0) / 2.0) / (length * length);
    Cost(weight * strain * strain, 2.0 * weight * strain / length, curvature)
}

fn add_length(draft: &Draft<'_>, edge: usize, system: &mut System) {
    let Some(natural) = draft.shapes[edge].length else { return };
    let (own, chord) = (&draft.net.edges[edge], draft.chord(edge));
    let length = chord.length().max(1e-9);
    let weight = if length < natural {
        SQUEEZE
    } else if draft.plan.spectates[edge] {
        0.05
    } else if draft.net.is_leg(own.a) || draft.net.is_leg(own.b) {
        STRETCH_OF_LEG * own.tension
    } else {
        STRETCH * own.tension
    };
    let (way, cost) = (chord / length, log_spring(weight, length, natural));
    system.add(cost, &[(own.a, -way), (own.b, way)]);
    if cost.1 > 0.0 {
        // A taut line also resists being moved sideways.
        system.add(
            Cost(0.0, 0.0, cost.1 / length),
            &[(own.a, -way.turn_90()), (own.b, way.turn_90())],
        );
    }
}

/// Lines cross most cleanly at right angles, and far from their ends.
fn add_crossing(draft: &Draft<'_>, pair: [usize; 2], system: &mut System) {
    let [(a, b), (c, d)] = pair.map(|edge| draft.net.edges[edge].ends());
    let [first, second] = pair.map(|edge| draft.chord(edge));
    let error = angle_between(first, second);
    let error = error - FRAC_PI_2.copysign(error);
    let slope = [(a, swing(first)), (b, -swing(first)), (c, -swing(second)), (d, swing(second))];
    system.add(Cost::square(SQUARE_CROSSING, error), &slope);
    let middles =
        draft.places[a].midpoint(draft.places[b]) - draft.places[c].midpoint(draft.places[d]);
    for axis in [X, Y] {
        let slope = [(a, axis), (b, axis), (c, -axis), (d, -axis)];
        system.add(Cost::square(0.5, 2.0 * axis.dot(middles)), &slope);
    }
}

/// An edge that leads only to the legs of one side leans towards that side.
fn add_pulls(draft: &Draft<'_>, edge: usize, system: &mut System) {
    let own = &draft.net.edges[edge];
    let Some(parts) = own.parts.filter(|_| draft.shapes[edge].length.is_some()) else { return };
    for (from, to, behind, ahead) in
        [(own.a, own.b, parts[0], parts[1]), (own.b, own.a, parts[1], parts[0])]
    {
        let Some(side) = Side::ALL.into_iter().find(|side| side.bit() == ahead) else { continue };
        let weight = match draft.net.is_leg(to) {
            true => PULL,
            false if behind & !ahead != 0 => 1.2 * PULL,
            false => continue,
        };
        let way = draft.places[to] - draft.places[from];
        let unit = way / way.length().max(1e-9);
        let (cos, sin) = (side.outward().dot(unit), side.outward().cross(unit));
        let cost = Cost(weight * (1.0 - cos), weight * sin, weight);
        system.add(cost, &[(from, -swing(way)), (to, swing(way))]);
    }
}

/// Arcs count by their tangents against straight lines, and by their chords against other arcs,
/// which they may touch.
fn corners(draft: &Draft<'_>, node: usize, swell: f64) -> Vec<Corner> {
    let net = draft.net;
    let edges = net.nodes[node].edges.iter().copied().filter(|&edge| draft.shapes[edge].is_present);
    let edges: Vec<usize> = edges.collect();
    let mut corners = Vec::new();
    for (at, &first) in edges.iter().enumerate() {
        for pair in edges[at + 1..].iter().map(|&second| [first, second]) {
            let [own, other] = pair.map(|edge| draft.shapes[edge]);
            let is_round = |edge: usize| net.edges[edge].is_loop;
            let by_chords = pair.into_iter().any(is_round) || own.bend * other.bend != 0.0;
            let bends = pair.map(|edge| draft.shapes[edge].bend * net.edges[edge].sense(node));
            let turn = if by_chords { 0.0 } else { swell * (bends[1] - bends[0]) };
            // The lines of a bundle push as one.
            let strength = |edge: usize| {
                net.joining(node, net.edges[edge].other(node))
                    .filter(|&e| draft.shapes[e].is_present)
                    .count() as f64
            };
            let is_faint = pair.iter().any(|&edge| net.edges[edge].kind == Kind::Invisible);
            let weight = ANGLE / (strength(pair[0]) * strength(pair[1])).sqrt()
                * if is_faint { 0.2 } else { 1.0 };
            if own.group != other.group {
                let ends = pair.map(|edge| net.edges[edge].other(node));
                // The more legs a side has, the narrower its forks.
                let side =
                    net.nodes[ends[0]].side.filter(|&side| net.nodes[ends[1]].side == Some(side));
                let weight = weight
                    * side.map_or(1.0, |side| (2.0 / net.legs[side as usize].len() as f64).powi(2));
                corners.push(Corner { node, ends, turn: Vec2::from_angle(turn), weight });
            }
        }
    }
    corners
}

impl Corner {
    /// The two directions repel each other like charges on a circle.
    fn add_to(&self, system: &mut System, places: &[Point]) {
        const SOFTENING: f64 = 1e-3;
        let [first, second] = self.ends.map(|end| places[end] - places[self.node]);
        let angle = times(times(conjugate(first), second), self.turn);
        let Vec2 { x: cos, y: sin } = angle / angle.length().max(1e-18);
        // The square of the sine of half the angle.
        let gap = (1.0 - cos) / 2.0 + SOFTENING;
        let value = self.weight / gap.sqrt();
        let cost = Cost(
            value - self.weight,
            -value * sin / (4.0 * gap),
            value * (2.0 - gap) / (4.0 * gap),
        );
        let (first, second) = (swing(first), swing(second));
        system.add(
            cost,
            &[(self.ends[0], -first), (self.ends[1], second), (self.node, first - second)],
        );
    }
}

/// Legs stand in order with room for their labels. Spectators keep close to their neighbours.
fn add_leg_order(draft: &Draft<'_>, side: Side, system: &mut System) {
    let (net, along) = (draft.net, side.along());
    let spectates = |leg: usize| draft.plan.spectates[net.nodes[leg].edges[0]];
    let runs_along = |leg: usize| {
        let mut levels = draft.plan.levels.iter();
        levels.any(|(path, _)| path.position(leg).is_some())
    };
    for &[a, b] in net.legs[side as usize].array_windows() {
        let is_close = (spectates(a) || spectates(b)) && runs_along(a) && runs_along(b);
        let least = net.leg_gaps[side as usize].max(if is_close { SPECTATOR_GAP } else { LEG_GAP });
        let excess = along.dot(draft.places[b] - draft.places[a]) - least;
        if (excess < 0.0 || is_close) && net.nodes[a].pin.and(net.nodes[b].pin).is_none() {
            let weight = if excess < 0.0 { 2.0 * FRAME } else { FRAME / 3.0 };
            system.add(Cost::square(weight, excess), &[(a, -along), (b, along)]);
        }
    }
}

/// A side's legs reach beyond every other node.
fn add_margin(draft: &Draft<'_>, side: Side, system: &mut System) {
    let (net, outward) = (draft.net, side.outward());
    let legs = &net.legs[side as usize];
    for (node, own) in net.nodes.iter().enumerate() {
        let margin = match own.side {
            _ if own.pin.is_some() || own.is_apex => continue,
            Some(other) if other == side => continue,
            Some(other) if !other.faces(side) => {
                if side.is_upright() {
                    MARGIN / 2.0
                } else {
                    0.0
                }
            }
            _ => MARGIN + own.radius,
        };
        for &leg in legs {
            let excess = outward.dot(draft.places[leg] - draft.places[node]) - margin;
            if excess < 0.0 {
                let cost = Cost::square(FRAME / legs.len() as f64, excess);
                system.add(cost, &[(node, -outward), (leg, outward)]);
            }
        }
    }
}
