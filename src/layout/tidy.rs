//! The last touches: what is nearly straight, level, even or symmetric is made exactly so.

use std::f64::consts::PI;

use super::curve::angle_between;
use super::demands;
use super::draft::Draft;
use super::graph::{Kind, Side};
use super::relax::{self, FINAL, Meter};
use super::round::Ring;
use super::rule::{Rule, X, Y};
use super::search::crossings;
use super::strand::Joint;
use super::symmetry::{FLIPS, Symmetry};

/// Rules that are welcome if they cost less energy than they are worth.
struct Offer {
    rules: Vec<Rule>,
    worth: f64,
    /// How far they are from holding. Offers that miss by the same are mirror images, and are
    /// taken or left together.
    miss: f64,
}

/// Tries the offers while the meter is below `budget`. `energy` is the draft's.
pub fn tidy(draft: &mut Draft<'_>, energy: f64, meter: &Meter, budget: usize) {
    let mut tidier = Tidier { energy, crossings: crossings(draft), meter };
    let kinds: [fn(&Draft<'_>) -> Vec<Offer>; 5] =
        [straight_corners, even_rings, level_edges, square_forks, level_legs];
    for offers in kinds {
        for offer in merged(offers(draft)) {
            // The slightest misses are the most glaring, so they are always mended.
            if meter.reading() < budget || offer.miss < SLIGHT {
                tidier.consider(draft, offer);
            }
        }
    }
    let plain = draft.clone();
    for flip in FLIPS.into_iter().filter(|_| !plain.net.has_pins()) {
        draft.rules.extend(Symmetry::find(&plain, flip).iter().flat_map(Symmetry::rules));
    }
    if !relax::enforce(draft) || crossings(draft) > tidier.crossings {
        *draft = plain;
        relax::enforce(draft);
    }
}

const SLIGHT: f64 = 0.06;

struct Tidier<'a> {
    energy: f64,
    crossings: f64,
    meter: &'a Meter,
}

impl Tidier<'_> {
    fn consider(&mut self, draft: &mut Draft<'_>, offer: Offer) {
        let holds = offer.rules.iter().all(|rule| rule.error(&draft.places) < 1e-4);
        if holds {
            return draft.rules.extend(offer.rules);
        }
        let mut trial = draft.clone();
        trial.rules.extend(offer.rules);
        let rounds = if offer.miss < SLIGHT { 3 } else { 10 };
        let energy = relax::descend(&mut trial, FINAL, rounds, 1e-4, self.meter);
        trial.bend_rings(Ring::actual_angles);
        if energy < self.energy + offer.worth && crossings(&trial) <= self.crossings {
            (*draft, self.energy) = (trial, energy);
        }
    }
}

/// The nearest first, with the slight ones as one.
fn merged(mut offers: Vec<Offer>) -> Vec<Offer> {
    offers.sort_by(|a, b| a.miss.total_cmp(&b.miss));
    offers.dedup_by(|next, first| {
        let is_same = next.miss - first.miss < 2e-3 || (first.miss > 2e-3 && next.miss < SLIGHT);
        if is_same {
            first.rules.append(&mut next.rules);
            first.worth += next.worth;
        }
        is_same
    });
    offers
}

/// A fermion goes straight on where it radiates, and wherever it hardly turns.
fn straight_corners(draft: &Draft<'_>) -> Vec<Offer> {
    let net = draft.net;
    let offer = |joint: &Joint| {
        let [before, after] = joint.edges.map(|edge| net.edges[edge].other(joint.node));
        let rule = Rule::Straight([before, joint.node, after]);
        let miss = rule.error(&draft.places);
        let others = net.nodes[joint.node].edges.iter().filter(|edge| !joint.edges.contains(edge));
        let radiates = others.map(|&edge| &net.edges[edge]).all(|edge| {
            let side = net.nodes[edge.other(joint.node)].side;
            side.is_some() && edge.kind == Kind::Wavy
        });
        let is_lone = net.is_leg(before) && net.is_leg(after);
        let goes_aside = net.nodes[joint.node].edges.iter().any(|&edge| {
            net.nodes[net.edges[edge].other(joint.node)].side.is_some_and(|side| !side.is_upright())
        });
        let worth = if radiates && !is_lone {
            if goes_aside { 2.5 } else { 1.0 }
        } else if miss < 0.35 {
            0.15
        } else {
            0.0
        };
        let is_unbent = joint.edges.iter().all(|&edge| draft.shapes[edge].bend == 0.0);
        (worth > 0.0 && is_unbent).then(|| Offer { rules: vec![rule], worth, miss })
    };
    draft.plan.corners.iter().filter_map(offer).collect()
}

fn even_rings(draft: &Draft<'_>) -> Vec<Offer> {
    let offer = |ring: &Ring| {
        let rules = demands::even_ring(ring);
        let miss = rules.iter().map(|rule| rule.error(&draft.places).powi(2)).sum::<f64>().sqrt();
        Offer { rules, worth: 0.25, miss }
    };
    draft.rings.iter().map(offer).collect()
}

fn square_forks(draft: &Draft<'_>) -> Vec<Offer> {
    let offer =
        |rule: Rule| Offer { miss: rule.error(&draft.places), rules: vec![rule], worth: 0.15 };
    demands::square_forks(draft).into_iter().map(offer).collect()
}

/// Lines near the horizontal or the vertical. A leg from a box or a triangle is drawn level from
/// further off, while the legs of a fork are left spread.
fn level_edges(draft: &Draft<'_>) -> Vec<Offer> {
    let net = draft.net;
    let offer = |edge: usize| {
        let (own, chord) = (&net.edges[edge], draft.chord(edge));
        let is_upright = chord.y.abs() > chord.x.abs();
        let mut axis = if is_upright { X } else { Y };
        let leg = [own.a, own.b].into_iter().find(|&end| net.is_leg(end));
        let side = leg.and_then(|leg| net.nodes[leg].side);
        let leaves_loop = leg.is_some_and(|leg| {
            let others = net.nodes[own.other(leg)].edges.iter().filter(|&&other| other != edge);
            others.clone().count() > 1
                && others.clone().all(|&other| net.edges[other].parts.is_none())
        });
        let (mut reach, mut worth) = (if leg.is_some() { 0.2 } else { 0.3 }, 0.12);
        if let Some(side) = side.filter(|_| leaves_loop) {
            (axis, reach, worth) = (side.along(), 0.7, 0.2);
        }
        let miss = (PI / 2.0 - angle_between(axis, chord).abs()).abs();
        let on_ring = draft.rings.iter().any(|ring| ring.path.edges.contains(&edge));
        let reach = if on_ring { SLIGHT } else { reach };
        (miss < reach).then(|| Offer {
            rules: vec![Rule::abreast(own.a, own.b, axis)],
            worth,
            miss,
        })
    };
    (0..net.edges.len()).filter_map(offer).collect()
}

/// Legs on opposite sides that are nearly abreast.
fn level_legs(draft: &Draft<'_>) -> Vec<Offer> {
    let mut offers = Vec::new();
    for (side, other) in [(Side::Left, Side::Right), (Side::Top, Side::Bottom)] {
        let (own, others) = (&draft.net.legs[side as usize], &draft.net.legs[other as usize]);
        for (rank, &a) in own.iter().enumerate() {
            for (other_rank, &b) in others.iter().enumerate() {
                let is_twin = own.len() == others.len() && rank == other_rank;
                let (reach, worth) = if is_twin { (0.5, 0.2) } else { (0.2, 0.06) };
                let rule = Rule::abreast(a, b, side.along());
                let miss = rule.error(&draft.places);
                offers.extend((miss < reach).then(|| Offer { rules: vec![rule], worth, miss }));
            }
        }
    }
    offers
}
