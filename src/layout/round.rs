//! The round parts of a drawing: rings, and arches that carry vertices over a rail.

use std::collections::VecDeque;
use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Point, Vec2};

use super::curve::{angle_between, winding_area};
use super::graph::Kind;
use super::net::Net;
use super::plan::Plan;
use super::sets::Sets;
use super::strand::Path;

/// A loop on a circle.
#[derive(Clone, Debug)]
pub struct Ring {
    /// Counterclockwise.
    pub path: Path,
    /// The angle that each edge would best take up.
    pub angles: Vec<f64>,
}

/// A half circle from a rail back to it, with nodes evenly along it.
#[derive(Clone, Debug)]
pub struct Arch {
    pub rail: usize,
    pub nodes: Vec<usize>,
    /// From each node to the next, unless a ring lies between them.
    pub edges: Vec<Option<usize>>,
    /// The part of the half circle that each of those steps takes.
    pub shares: Vec<f64>,
    pub bend: f64,
}

/// The round loops: the plan's, and the rim of each self-energy or vacuum graph that has no strand
/// to follow. Then the other lone loops, which are best as regular polygons.
pub fn rings(net: &Net, plan: &Plan, places: &[Point]) -> [Vec<Ring>; 2] {
    let (mut paths, mut polygons) = (plan.rings.clone(), Vec::new());
    for block in blocks(net, &plan.skeleton).iter().filter(|block| block.len() > 2) {
        let is_spoken_for = |edge: &usize| {
            let own = &net.edges[*edge];
            own.bend.is_some()
                || (own.kind == Kind::Fermion && !plan.in_bubble[*edge])
                || plan.bases().any(|base| base.edges.contains(edge))
        };
        let is_ordinary = |edge: &usize| {
            let own = &net.edges[*edge];
            own.tension == 1.0
                && net.joining(own.a, own.b).count() == 1
                && plan.bases().all(|base| !base.edges.contains(edge))
        };
        if plan.rounds_loops() && !block.iter().any(is_spoken_for) && outlets(net, plan, block) <= 2
        {
            paths.extend(rim(net, block, places));
        } else if block.iter().all(is_ordinary) {
            polygons.extend(rim(net, block, places).filter(|rim| rim.edges.len() == block.len()));
        }
    }
    [paths, polygons]
        .map(|paths| paths.into_iter().map(|path| Ring::new(net, plan, path, places)).collect())
}

impl Ring {
    /// The nodes where lines leave the ring are spread evenly, and the others evenly between them.
    fn new(net: &Net, plan: &Plan, mut path: Path, places: &[Point]) -> Self {
        if winding_area(&path.nodes, places) < 0.0 {
            path.nodes[1..].reverse();
            path.edges.reverse();
        }
        let count = path.nodes.len();
        let is_anchor = |&at: &usize| leads_to_legs(net, plan, path.nodes[at], &path.nodes);
        let mut anchors: Vec<usize> = (0..count).filter(is_anchor).collect();
        if anchors.is_empty() {
            anchors.push(0);
        }
        let mut angles = vec![0.0; count];
        for (rank, &from) in anchors.iter().enumerate() {
            let to = anchors.get(rank + 1).copied().unwrap_or(anchors[0] + count);
            for at in from..to {
                angles[at % count] = TAU / (anchors.len() * (to - from)) as f64;
            }
        }
        Self { path, angles }
    }

    /// Large enough to keep its nodes apart.
    pub fn natural_radius(&self) -> f64 {
        let narrowest = self.angles.iter().copied().fold(TAU, f64::min);
        (0.66 / narrowest).max(0.44 + 0.04 * self.angles.len() as f64)
    }

    /// The angle that each edge takes up in a drawing.
    pub fn actual_angles(&self, places: &[Point]) -> Vec<f64> {
        let nodes = &self.path.nodes;
        let place = |at: usize| places[nodes[at % nodes.len()]];
        let inscribed = |at: usize| {
            let eye = place(at + 1 + (nodes.len() - 1) / 2);
            angle_between(place(at) - eye, place(at + 1) - eye)
        };
        (0..nodes.len()).map(|at| (2.0 * inscribed(at)).clamp(0.01, TAU - 0.5)).collect()
    }
}

/// Whether a leg can be reached from `node` without touching `avoided` again.
fn leads_to_legs(net: &Net, plan: &Plan, node: usize, avoided: &[usize]) -> bool {
    let is_open = |end: usize| end == node || !avoided.contains(&end);
    let ends = plan.skeleton.iter().map(|&edge| net.edges[edge].ends());
    let mut parts = Sets::joining(net.nodes.len(), ends.filter(|&(a, b)| is_open(a) && is_open(b)));
    net.legs.iter().flatten().any(|&leg| parts.find(leg) == parts.find(node))
}

fn nodes_of(net: &Net, edges: &[usize]) -> Vec<usize> {
    let ends = edges.iter().flat_map(|&edge| [net.edges[edge].a, net.edges[edge].b]);
    let mut nodes: Vec<usize> = ends.collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// At how many nodes these edges are joined to legs.
fn outlets(net: &Net, plan: &Plan, edges: &[usize]) -> usize {
    let nodes = nodes_of(net, edges);
    let leaves = |node: usize| net.nodes[node].edges.iter().any(|edge| !edges.contains(edge));
    let outlets = nodes.iter().filter(|&&node| {
        net.is_leg(node) || (leaves(node) && leads_to_legs(net, plan, node, &nodes))
    });
    outlets.take(3).count()
}

/// The outer boundary of a block, found by always turning as far right as one can.
fn rim(net: &Net, block: &[usize], places: &[Point]) -> Option<Path> {
    let start =
        nodes_of(net, block).into_iter().min_by(|&a, &b| places[a].x.total_cmp(&places[b].x))?;
    let (mut path, mut node, mut back) = (Path::default(), start, Vec2::new(-1.0, 0.0));
    while path.position(node).is_none() {
        let turn = |edge: usize| {
            angle_between(back, places[net.edges[edge].other(node)] - places[node]).rem_euclid(TAU)
        };
        let onward = net.nodes[node].edges.iter().copied();
        let onward = onward.filter(|edge| block.contains(edge) && path.edges.last() != Some(edge));
        let edge = onward.min_by(|&a, &b| turn(a).total_cmp(&turn(b)))?;
        path.nodes.push(node);
        path.edges.push(edge);
        let next = net.edges[edge].other(node);
        (node, back) = (next, places[node] - places[next]);
    }
    (node == start).then_some(path)
}

/// The sets of edges that stay together whichever one node is taken away. Two edges are in one
/// block if they are on one cycle, and it is enough to look at the cycles of a spanning tree.
fn blocks(net: &Net, skeleton: &[usize]) -> Vec<Vec<usize>> {
    let tree =
        spanning_tree(net, 0..net.nodes.len(), |_, edge| skeleton.binary_search(&edge).is_ok());
    let mut pairs = Vec::new();
    for &edge in skeleton {
        let (mut a, mut b) = net.edges[edge].ends();
        while a != b {
            let deeper = if tree[a].depth > tree[b].depth { &mut a } else { &mut b };
            let Some(up) = tree[*deeper].edge else { break };
            pairs.push((edge, up));
            *deeper = net.edges[up].other(*deeper);
        }
    }
    let mut sets = Sets::joining(net.edges.len(), pairs);
    let mut blocks = vec![Vec::new(); net.edges.len()];
    skeleton.iter().for_each(|&edge| blocks[sets.find(edge)].push(edge));
    blocks
}

#[derive(Clone, Copy, Default)]
struct Branch {
    /// From 1; or 0 if the node was not reached.
    depth: usize,
    /// Towards the root.
    edge: Option<usize>,
}

/// Shortest paths from each root in turn. `allows` says whether an edge may be taken from a node.
fn spanning_tree(
    net: &Net,
    roots: impl IntoIterator<Item = usize>,
    allows: impl Fn(usize, usize) -> bool,
) -> Vec<Branch> {
    let mut tree = vec![Branch::default(); net.nodes.len()];
    for root in roots {
        if tree[root].depth > 0 {
            continue;
        }
        tree[root].depth = 1;
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            for &edge in &net.nodes[node].edges {
                let next = net.edges[edge].other(node);
                if tree[next].depth == 0 && allows(node, edge) {
                    tree[next] = Branch { depth: tree[node].depth + 1, edge: Some(edge) };
                    queue.push_back(next);
                }
            }
        }
    }
    tree
}

/// An arch for each piece that stands on one rail and shares no loop with another fermion line.
pub fn arches(net: &Net, plan: &Plan, rings: &[Ring], places: &[Point]) -> Vec<Arch> {
    let in_loops = plan.skeleton.iter().copied().filter(|&edge| net.edges[edge].parts.is_none());
    let in_loops: Vec<usize> = in_loops.collect();
    let mut arches = Vec::new();
    for (index, rail) in plan.rails.iter().enumerate().filter(|_| plan.rounds_loops()) {
        let is_off = |node: usize| rail.position(node).is_none();
        let ends = in_loops.iter().map(|&edge| net.edges[edge].ends());
        let mut parts =
            Sets::joining(net.nodes.len(), ends.filter(|&(a, b)| is_off(a) && is_off(b)));
        let mut pieces = vec![Vec::new(); net.nodes.len()];
        for &edge in &in_loops {
            let off = [net.edges[edge].a, net.edges[edge].b].into_iter().find(|&end| is_off(end));
            off.into_iter().for_each(|node| pieces[parts.find(node)].push(edge));
        }
        let free = pieces.iter().filter(|piece| is_free_to_arch(net, plan, rings, rail, piece));
        arches.extend(free.filter_map(|piece| arch(net, rings, (index, rail), piece, places)));
    }
    arches
}

fn is_free_to_arch(net: &Net, plan: &Plan, rings: &[Ring], rail: &Path, piece: &[usize]) -> bool {
    let in_ring = |edge: &usize| rings.iter().any(|ring| ring.path.edges.contains(edge));
    let is_free = |edge: &usize| {
        let own = &net.edges[*edge];
        own.bend.is_none() && (own.kind != Kind::Fermion || plan.in_bubble[*edge] || in_ring(edge))
    };
    let is_own = |&node: &usize| {
        let mut others = plan.rails.iter().filter(|other| *other != rail);
        rail.position(node).is_some()
            || (!net.is_leg(node) && others.all(|other| other.position(node).is_none()))
    };
    let is_insertion = |ring: &Ring| {
        let leaves = |edge: &&usize| {
            !ring.path.edges.contains(edge) && ring.path.span(net, **edge).is_none()
        };
        let exits = ring.path.nodes.iter().flat_map(|&node| &net.nodes[node].edges).filter(leaves);
        !piece.contains(&ring.path.edges[0]) || exits.count() == 2
    };
    !piece.is_empty()
        && piece.iter().all(is_free)
        && nodes_of(net, piece).iter().all(is_own)
        && rings.iter().all(is_insertion)
}

/// The shortest way through a piece between its outermost feet.
fn arch(
    net: &Net,
    rings: &[Ring],
    (index, rail): (usize, &Path),
    piece: &[usize],
    places: &[Point],
) -> Option<Arch> {
    let feet: Vec<usize> = nodes_of(net, piece).iter().filter_map(|&n| rail.position(n)).collect();
    let (first, last) = (rail.nodes[*feet.iter().min()?], rail.nodes[*feet.iter().max()?]);
    let allows =
        |node, edge| piece.contains(&edge) && (node == last || rail.position(node).is_none());
    let tree = spanning_tree(net, [last], allows);
    let (mut nodes, mut edges, mut node) = (vec![first], Vec::new(), first);
    let mut on_ring = false;
    while let Some(edge) = tree[node].edge {
        let was_on_ring = on_ring;
        on_ring = rings.iter().any(|ring| {
            ring.path.position(node).is_some()
                && ring.path.position(net.edges[edge].other(node)).is_some()
        });
        if !on_ring {
            edges.push(Some(edge));
        } else if was_on_ring {
            nodes.pop();
        } else {
            edges.push(None);
        }
        node = net.edges[edge].other(node);
        nodes.push(node);
    }
    let base = &rail.nodes[*feet.iter().min()?..*feet.iter().max()?];
    let outline: Vec<usize> = nodes.iter().chain(base.iter().rev()).copied().collect();
    let bend = -FRAC_PI_2.copysign(winding_area(&outline, places));
    let is_bubble = |edge: usize| net.joining(net.edges[edge].a, net.edges[edge].b).count() > 1;
    let size = |step: &Option<usize>| if step.is_some_and(is_bubble) { 0.6 } else { 1.0 };
    let shares =
        edges.iter().map(|step| size(step) / edges.iter().map(size).sum::<f64>()).collect();
    (nodes.len() > 2).then_some(Arch { rail: index, nodes, edges, shares, bend })
}
