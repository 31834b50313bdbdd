//! What a draft's plan, and the author's hints, ask of its lengths and places.

use kurbo::Vec2;

use super::curve::{conjugate, on_unit_arc, times};
use super::draft::Draft;
use super::graph::{Course, Row, Side};
use super::plan::Habits;
use super::round::Ring;
use super::rule::{Rule, X, Y};
use super::strand::Path;

pub fn natural_length(draft: &Draft<'_>, edge: usize) -> f64 {
    let (net, own) = (draft.net, &draft.net.edges[edge]);
    let on = |path: &Path| path.edges.iter().position(|&own| own == edge);
    let ring = draft.rings.iter().find_map(|ring| Some((ring, on(&ring.path)?)));
    let rail = draft.plan.rails.iter().enumerate().find_map(|(n, rail)| Some((n, on(rail)?)));
    let length = if let Some((ring, at)) = ring {
        2.0 * ring.natural_radius() * (ring.angles[at] / 2.0).sin()
    } else if let Some((rail, at)) = rail {
        length_on_rail(draft, rail, at)
    } else if own.is_stem() && !net.is_leg(own.a) && !net.is_leg(own.b) {
        0.65
    } else {
        1.0
    };
    let parallels = || net.joining(own.a, own.b).map(|edge| net.edges[edge].tension);
    let tension = parallels().sum::<f64>() - (parallels().count() - 1) as f64;
    let tension = tension.max(parallels().fold(f64::MAX, f64::min));
    length / tension + 0.8 * (net.nodes[own.a].radius + net.nodes[own.b].radius)
}

/// The pieces of a rail under an arc are short, so that the arc is not too high.
fn length_on_rail(draft: &Draft<'_>, index: usize, at: usize) -> f64 {
    let (net, rail) = (draft.net, &draft.plan.rails[index]);
    let chords = (0..net.edges.len()).filter_map(|edge| Some((rail.span(net, edge)?, edge)));
    let over: Vec<_> = chords.filter(|&((from, to), _)| from <= at && at < to).collect();
    let is_single = over.iter().any(|&((from, to), _)| to == from + 1);
    let wide = over.iter().filter(|&&((from, to), _)| to > from + 1);
    let tension = wide.clone().map(|&(_, edge)| net.edges[edge].tension).reduce(f64::max);
    match (is_single, tension) {
        (true, None) => 1.1,
        (true, Some(tension)) => 0.8 / tension,
        (false, Some(tension)) => 0.55 / tension,
        (false, None) if net.is_leg(rail.nodes[at]) || net.is_leg(rail.nodes[at + 1]) => 0.75,
        (false, None) => 0.9,
    }
}

pub fn rules(draft: &Draft<'_>) -> Vec<Rule> {
    let (net, plan) = (draft.net, draft.plan);
    let mut rules: Vec<Rule> = net.rows.iter().flat_map(row).collect();
    let pins = net.nodes.iter().enumerate().filter_map(|(node, own)| Some((node, own.pin?)));
    rules.extend(pins.flat_map(|(node, pin)| Rule::pinned(node, pin)));
    for side in Side::ALL.into_iter().filter(|_| plan.habits > Habits::None) {
        rules.extend(Rule::all_abreast(&draft.free_legs(side), side.outward()));
    }
    let is_loose =
        |path: &Path| path.nodes.iter().filter(|&&n| net.nodes[n].pin.is_some()).count() < 2;
    let levels = plan.levels.iter().filter(|(path, _)| is_loose(path));
    for (path, side) in levels.clone() {
        rules.extend(Rule::all_abreast(&path.nodes, side.along()));
    }
    for rail in &plan.rails {
        if !levels.clone().any(|(path, _)| path.edges.contains(&rail.edges[0])) {
            rules.extend(rail.nodes.array_windows().copied().map(Rule::Straight));
        }
    }
    rules.extend(draft.rings.iter().flat_map(|ring| round(&ring.path.nodes)));
    for arch in &draft.arches {
        let steps = arch.nodes.len() - 1;
        for (step, &node) in arch.nodes.iter().enumerate().take(steps).skip(1) {
            let factor = on_unit_arc(arch.bend, step as f64 / steps as f64);
            rules.extend(Rule::similar(node, [arch.nodes[0], arch.nodes[steps]], factor));
        }
    }
    rules
}

pub fn row(row: &Row) -> Vec<Rule> {
    match row.course {
        Course::Straight => row.vertices.array_windows().copied().map(Rule::Straight).collect(),
        Course::Horizontal => Rule::all_abreast(&row.vertices, Y).collect(),
        Course::Vertical => Rule::all_abreast(&row.vertices, X).collect(),
    }
}

/// Every four in a row, so that no node is singled out.
fn round(nodes: &[usize]) -> impl Iterator<Item = Rule> {
    let four = |at: usize| Rule::Round([0, 1, 2, 3].map(|step| nodes[(at + step) % nodes.len()]));
    (0..nodes.len()).filter(|_| nodes.len() > 3).map(four)
}

/// Each node stands between its neighbours as it would on the ideal ring.
pub fn even_ring(ring: &Ring) -> Vec<Rule> {
    let (nodes, count) = (&ring.path.nodes, ring.angles.len());
    let between = |at: usize| {
        let (before, after) = ((at + count - 1) % count, (at + 1) % count);
        let start = Vec2::from_angle(-ring.angles[before]);
        let chord = Vec2::from_angle(ring.angles[at]) - start;
        let factor = times(X - start, conjugate(chord)) / chord.length_squared();
        Rule::similar(nodes[at], [nodes[before], nodes[after]], factor)
    };
    (0..count).flat_map(between).collect()
}
