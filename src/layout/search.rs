//! Tries plans and embeddings, the likeliest first, and keeps the best drawing.

use kurbo::{Affine, Point, Vec2};

use super::curve::{bounds, conjugate, segments_cross, times};
use super::draft::Draft;
use super::embed::{Embedding, crossing_cost, embed};
use super::graph::Kind;
use super::net::Net;
use super::plan::{Habits, Plan};
use super::relax::{self, Meter};
use super::round::Ring;
use super::sketch::sketch;
use super::symmetry::{self, FLIPS, Symmetry};
use super::tidy::tidy;

/// Work on one plan, in nodes and edges moved, after which a sound drawing is good enough.
const BUDGET: usize = 5_000;
/// The same for a drawing with a flaw that another might not have.
const BUDGET_IF_FLAWED: usize = 15_000;

const CROSSING: f64 = 12.0;

/// The places of the nodes and the bends of the edges.
pub struct Solution {
    pub places: Vec<Point>,
    pub bends: Vec<f64>,
}

struct Candidate<'a> {
    draft: Draft<'a>,
    energy: f64,
    score: f64,
    is_flawed: bool,
}

/// Nothing if the pins and rows contradict each other.
pub fn solve(net: &Net) -> Option<Solution> {
    let habits = [Habits::All, Habits::Corners, Habits::Loops, Habits::Legs, Habits::None];
    let plans = habits.map(|_| std::cell::OnceCell::new());
    let mut search = Search { net, meter: Meter::default(), best: None };
    for (index, &habits) in habits.iter().enumerate() {
        if search.best.as_ref().is_some_and(|best| !best.is_flawed) {
            break;
        }
        let plan: &Plan = plans[index].get_or_init(|| Plan::new(net, habits));
        let first = plans[0].get().unwrap_or(plan);
        if !plans[..index].iter().filter_map(|plan| plan.get()).any(|earlier| earlier.is_like(plan))
        {
            search.try_plan(plan, shortfall(first, plan));
        }
    }
    let Candidate { mut draft, energy, .. } = search.best?;

    let untidy = draft.clone();
    tidy(&mut draft, energy);
    if !draft.obeys_its_rules(1e-6) {
        draft = untidy;
        relax::enforce(&mut draft);
    }
    Some(Solution {
        bends: draft.shapes.iter().map(|shape| shape.bend).collect(),
        places: draft.places,
    })
}

/// The price of the habits that a plan gives up.
fn shortfall(full: &Plan, plan: &Plan) -> f64 {
    let lost = |count: fn(&Plan) -> usize| count(full).saturating_sub(count(plan)) as f64;
    lost(Plan::straight_joints)
        + lost(|plan| plan.levels.len())
        + 3.0 * lost(|plan| plan.rings.len())
        + match plan.habits {
            Habits::None => 6.0,
            Habits::Legs => 3.0,
            _ => 0.0,
        }
}

struct Search<'a> {
    net: &'a Net,
    meter: Meter,
    best: Option<Candidate<'a>>,
}

impl<'a> Search<'a> {
    fn is_spent(&self) -> bool {
        let is_sound = self.best.as_ref().is_some_and(|best| !best.is_flawed);
        self.meter.reading() > if is_sound { BUDGET } else { BUDGET_IF_FLAWED }
    }

    fn try_plan(&mut self, plan: &'a Plan, price: f64) {
        self.meter = Meter::default();
        let embeddings = self.embeddings(plan);
        let starts =
            embeddings.iter().flat_map(|own| outer_faces(own).into_iter().map(move |f| (own, f)));
        for (index, (embedding, outer)) in starts.enumerate() {
            if index > 0 && self.is_spent() {
                break;
            }
            let mut places = sketch(self.net, &plan.skeleton, embedding, outer);
            fit_to_pins(self.net, &mut places);
            let Some(mut candidate) = self.develop(
                Draft::new(self.net, plan, places, embedding.crossings.clone()),
                embedding,
            ) else {
                continue;
            };
            candidate.score += price;
            if self.best.as_ref().is_none_or(|best| candidate.score < best.score - 2e-3) {
                self.best = Some(candidate);
            }
        }
    }

    /// Distinct embeddings with the fewest crossings, the cheapest first.
    fn embeddings(&self, plan: &Plan) -> Vec<Embedding> {
        let (net, skeleton) = (self.net, &plan.skeleton);
        let mut found: Vec<Embedding> = embed(net, skeleton, 0, None).into_iter().collect();
        let is_planar = found.first().is_some_and(|first| first.crossings.is_empty());
        let size = skeleton.len().max(8);
        let attempts = if is_planar { 160 / size } else { (1200 / size).min(3 * size) };
        for attempt in 1..attempts {
            let last = (!is_planar).then(|| skeleton[attempt % skeleton.len()]);
            found.extend(embed(net, skeleton, attempt as u64, last));
        }
        let fewest = found.iter().map(|own| own.cost).fold(f64::MAX, f64::min);
        found.retain(|own| own.cost < fewest + 0.6);
        found.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let mut seen = Vec::new();
        found.retain(|own| {
            let signature = own.signature();
            !seen.contains(&signature) && {
                seen.push(signature);
                true
            }
        });
        found
    }

    fn develop(&self, mut draft: Draft<'a>, embedding: &Embedding) -> Option<Candidate<'a>> {
        let net = self.net;
        let energy = relax::settle(&mut draft, &self.meter);
        if !net.has_legs()
            && !net.has_pins()
            && net.rows.iter().all(|row| row.course == super::graph::Course::Straight)
        {
            symmetry::stand_upright(&mut draft);
        }
        let mut exact = draft.clone();
        let is_exact = relax::enforce(&mut exact) && energy.is_finite();
        let shortest =
            (0..net.edges.len()).map(|edge| exact.chord(edge).length()).fold(f64::MAX, f64::min);
        if !is_exact || (shortest < 0.02 && !net.has_pins()) {
            return None;
        }
        let crossings = crossings(&exact);
        let strain =
            draft.places.iter().zip(&exact.places).map(|(a, b)| a.distance(*b)).fold(0.0, f64::max);
        let symmetries = FLIPS[..2].iter().filter(|&&flip| Symmetry::find(&exact, flip).is_some());
        let score = energy + CROSSING * crossings + 20.0 * strain
            - 0.5 * symmetries.count() as f64
            - 0.02 * loft(&exact)
            + 0.005 * counterflow(&exact);
        let is_flawed = crossings > embedding.cost + 0.5
            || strain > 0.05
            || energy > 0.9 * net.edges.len() as f64;
        Some(Candidate { draft, energy, score, is_flawed })
    }
}

/// Without legs any face can be the outside; the largest make the roundest pictures.
fn outer_faces(embedding: &Embedding) -> Vec<Option<usize>> {
    if !embedding.frame.is_empty() {
        return vec![None];
    }
    let mut faces: Vec<usize> = (0..embedding.faces.len()).collect();
    faces.sort_by_key(|&face| std::cmp::Reverse(embedding.faces[face].len()));
    faces.into_iter().take(3).map(Some).collect()
}

/// Moves a sketch to where the pins are; one without legs is turned as well.
fn fit_to_pins(net: &Net, places: &mut [Point]) {
    let pins = net.nodes.iter().zip(&*places).filter_map(|(node, &place)| Some((place, node.pin?)));
    let pins: Vec<(Point, Point)> = pins.collect();
    if pins.is_empty() {
        return;
    }
    let from = bounds(pins.iter().map(|pin| pin.0)).center();
    let to = bounds(pins.iter().map(|pin| pin.1)).center();
    let turns = pins.iter().map(|&(place, pin)| times(conjugate(place - from), pin - to));
    let turn = if net.has_legs() { 0.0 } else { turns.fold(Vec2::ZERO, |a, b| a + b).atan2() };
    let fit = Affine::translate(-from.to_vec2()).then_rotate(turn).then_translate(to.to_vec2());
    places.iter_mut().for_each(|place| *place = fit * *place);
}

/// How far the vertices lie above the legs. Of two mirror images, the loftier is the usual one.
fn loft(draft: &Draft<'_>) -> f64 {
    let legs = bounds(draft.net.legs.iter().flatten().map(|&leg| draft.places[leg])).center();
    let heights = draft.places.iter().map(|place| place.y - legs.y);
    if draft.net.has_legs() { heights.sum() } else { 0.0 }
}

/// The number of rings whose arrows run counterclockwise.
fn counterflow(draft: &Draft<'_>) -> f64 {
    let runs_along = |ring: &&Ring| {
        let edge = &draft.net.edges[ring.path.edges[0]];
        edge.is_reversed == (edge.b == ring.path.nodes[0])
    };
    draft.rings.iter().filter(runs_along).count() as f64
}

/// The cost of all the places where the draft's lines cross.
pub fn crossings(draft: &Draft<'_>) -> f64 {
    let net = draft.net;
    let seen = (0..net.edges.len()).filter(|&edge| net.edges[edge].kind != Kind::Invisible);
    let outlines = seen.map(|edge| (edge, draft.curve(edge).outline()));
    let outlines: Vec<_> =
        outlines.map(|(edge, line)| (edge, bounds(line.iter().copied()), line)).collect();
    let mut cost = 0.0;
    for (at, (edge, own, line)) in outlines.iter().enumerate() {
        for (other, _, theirs) in outlines[..at].iter().filter(|(_, near, _)| own.overlaps(*near)) {
            let cuts = |ends: &&[Point; 2]| {
                theirs.array_windows().any(|step| segments_cross(**ends, *step))
            };
            cost += line.array_windows().filter(cuts).count() as f64
                * crossing_cost(net, [*edge, *other]);
        }
    }
    cost
}
