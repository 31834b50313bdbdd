//! Faults of a graph, in the author's words.

use super::diagram::Diagram;
use crate::diag::{Diagnostic, Problem};
use crate::layout::Fault;
use crate::limits;
use crate::source::Location;

pub fn explain(fault: Fault, diagram: &Diagram, block: &Location) -> Diagnostic {
    let name = |vertex: usize| &diagram.vertices[vertex].name;
    let origin = |vertex: usize| diagram.vertices[vertex].origin.clone();
    let pin =
        |vertex: usize| diagram.vertices[vertex].pin.clone().map_or(origin(vertex), |pin| pin.1);
    match fault {
        Fault::Empty => Problem::new("this layout has no lines")
            .hint("list its legs and its lines, as in `left a`, `right b` and `photon a b`")
            .at(block.clone()),
        Fault::Unused(vertex) => unused(diagram, vertex).at(origin(vertex)),
        Fault::Dangling(vertex) => dangling(diagram, vertex).at(origin(vertex)),
        Fault::Disconnected(main, stray) => {
            Problem::new(format!("no lines lead from `{}` to `{}`", name(main), name(stray)))
                .hint("add the missing line, or check the spelling of the vertices")
                .hint("to keep two parts in one picture, join them with an `invisible` line")
                .at(origin(stray))
        }
        Fault::SamePlace(first, second) => {
            Problem::new(format!("`{}` is pinned where `{}` is", name(second), name(first)))
                .hint("move one of them, or give both one name if they are one vertex")
                .at(pin(second))
                .related("the other pin", pin(first))
        }
        Fault::Overlap(first, second) => Problem::new("this line would lie on top of another")
            .hint("give them different bends, or none")
            .at(diagram.lines[second].origin.clone())
            .related("the other line", diagram.lines[first].origin.clone()),
        Fault::Contradiction(row) => Problem::new("these vertices cannot be put on such a line")
            .hint("it contradicts the order of the legs, the pins or the hints before it; remove one of them")
            .at(diagram.rows[row].1.clone()),
        Fault::Crowded(vertex) => Problem::new(format!(
            "more than {} lines meet at `{}`",
            limits::LAYOUT_DEGREE,
            name(vertex)
        ))
        .hint("draw the others by hand, after the block")
        .at(origin(vertex)),
        Fault::Strained => Problem::new("the pins contradict the order of the legs")
            .hint("check which vertex is above which, or remove a pin")
            .at(block.clone()),
        Fault::Tangled => Problem::new("this layout is too tangled to draw")
            .hint(format!("its lines may cross at most {} times", limits::LAYOUT_CROSSINGS))
            .hint("check the order of its legs, and try it without pins, tensions and bends")
            .at(block.clone()),
    }
}

fn lines_at(diagram: &Diagram, vertex: usize) -> usize {
    diagram.lines.iter().flat_map(|line| [line.from, line.to]).filter(|&end| end == vertex).count()
}

fn unused(diagram: &Diagram, vertex: usize) -> Problem {
    let name = &diagram.vertices[vertex].name;
    let used = diagram.vertices.iter().enumerate().filter(|&(n, _)| lines_at(diagram, n) > 0);
    let used = used.filter(|(_, other)| other.listed.is_none()).map(|(_, other)| &other.name);
    let advice = "draw a line to it, or remove it";
    let problem = Problem::new(format!("no line touches `{name}`"));
    match diagram.vertices[vertex].listed {
        Some(_) => problem.hint(advice),
        None => problem.suggest(name, used, advice),
    }
}

/// The name that was meant is most likely that of a vertex which is short of lines.
fn dangling(diagram: &Diagram, vertex: usize) -> Problem {
    let name = &diagram.vertices[vertex].name;
    let mut others: Vec<usize> = (0..diagram.vertices.len()).filter(|&n| n != vertex).collect();
    others.sort_by_key(|&other| match diagram.vertices[other].listed {
        Some(_) => 9 * lines_at(diagram, other),
        None => lines_at(diagram, other),
    });
    let others = others.iter().map(|&other| diagram.vertices[other].name.as_str());
    let options = super::words::names(&super::lines::OPTIONS);
    Problem::new(format!("a line ends at `{name}`, which is not a leg and meets no other line"))
        .suggest(name, others.chain(options), "check its spelling")
        .hint(format!(
            "if it is a leg, list it after `left`, `right`, `top` or `bottom`; \
             if the line ends on a source, write `vertex {name} cross`"
        ))
}
