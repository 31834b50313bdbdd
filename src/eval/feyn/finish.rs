//! What needs the whole picture: ends at rims, gaps at crossings, and the places of labels.

use std::cell::LazyCell;

use kurbo::{Affine, Point, Rect};

use super::Feyn;
use super::command::End;
use super::record::{Labelled, Line, Marked, Place, accuracy, scale_of, transform_of};
use crate::diag::Problem;
use crate::eval::canvas::Canvas;
use crate::feynman::{self, Course, Eraser, Footprint, Index, Region, Site, Style, Track, Vertex};
use crate::limits;
use crate::scene::Scene;

/// Remains of a line that are shorter than this are dropped.
const CRUMB_CM: f64 = 0.04;

/// A vertex on the page.
struct Rim {
    region: Region,
    is_hollow: bool,
    width: f64,
}

impl Feyn {
    /// Does what needs the whole picture, such as ending lines at the rims of blobs.
    pub fn finish(self, canvas: &mut Canvas) -> Result<(), Problem> {
        let scene = &mut canvas.scene;
        let placements: Vec<Affine> = self.lines.iter().map(|line| line.placement(scene)).collect();
        let rims = self.rims(&placements, scene);
        let gaps = self.gaps(&placements, &rims)?;
        let any_hollow = self.nodes.iter().any(|node| node.is_hollow);
        let (mut met, mut tried) = (0, 0);
        for ((line, transform), gaps) in self.lines.iter().zip(placements).zip(gaps) {
            let placed = Placed { line, transform };
            let is_concerned = any_hollow || !line.labels.is_empty();
            let near: Vec<&Rim> =
                if is_concerned { rims.near(placed.bounds()).collect() } else { Vec::new() };
            let hollows = placed.hollows(&near);
            met += hollows.len();
            tried += (1 + line.labels.len()) * (near.len() + line.marks.len());
            if met > limits::CROSSINGS || tried > limits::NEIGHBOURS {
                return Err(Problem::new("too many lines, vertices and labels lie on one another")
                    .hint("look for a loop that draws them all in one place"));
            }
            let visible = placed.visible(&hollows);
            if !hollows.is_empty() || !gaps.is_empty() {
                placed.redraw(visible.as_ref(), hollows, &gaps, scene)?;
            }
            placed.place_labels(visible.as_ref(), &rims, scene);
        }
        Ok(())
    }

    fn rims(&self, placements: &[Affine], scene: &Scene) -> Index<Rim> {
        let nodes = self.nodes.iter().filter_map(|node| {
            let transform = transform_of(node.item, scene)?;
            let (region, width) = (node.region.transformed(transform), node.width);
            Some(Rim { region, is_hollow: node.is_hollow, width: width * scale_of(transform) })
        });
        let marks = self.lines.iter().zip(placements).flat_map(|(line, &transform)| {
            line.marks.iter().filter(|marked| marked.mark.is_vertex()).map(move |marked| {
                let footprint = marked.footprint(line, &line.track, false);
                let region = Vertex::Dot.region(footprint.height() / 2.0);
                let axes = line.track.axes(footprint.center().x);
                Rim { region: region.transformed(transform * axes), is_hollow: false, width: 0.0 }
            })
        });
        let bounds = |rim: &Rim| rim.region.bounds().inflate(rim.width, rim.width);
        Index::new(nodes.chain(marks).collect(), bounds)
    }

    /// For each line, the regions of the page in which `AutoGap` interrupts it.
    fn gaps(&self, placements: &[Affine], rims: &Index<Rim>) -> Result<Vec<Vec<Region>>, Problem> {
        let mut gaps = vec![Vec::new(); self.lines.len()];
        if self.lines.iter().all(|line| line.parameters.auto_gap <= 0.0) {
            return Ok(gaps);
        }
        let takes_part = |line: &Line| line.style != Style::INVISIBLE && !line.style.is_cut();
        let placed = self.lines.iter().zip(placements).enumerate();
        let (indices, courses): (Vec<usize>, Vec<Course>) = placed
            .filter(|(_, (line, _))| takes_part(line))
            .map(|(index, (line, &transform))| (index, Placed { line, transform }.course()))
            .unzip();
        let found = feynman::gaps(&courses, |point| rims_at(rims, point).next().is_some())?;
        for (index, regions) in indices.into_iter().zip(found) {
            gaps[index] = regions;
        }
        Ok(gaps)
    }
}

fn rims_at(rims: &Index<Rim>, point: Point) -> impl Iterator<Item = &Rim> {
    let near = rims.near(Rect::from_points(point, point));
    near.filter(move |rim| rim.region.clearance(point) <= rim.width / 2.0)
}

/// A line, and where it has come to lie on the page.
#[derive(Clone, Copy)]
struct Placed<'a> {
    line: &'a Line,
    transform: Affine,
}

impl<'a> Placed<'a> {
    fn course(self) -> Course<'a> {
        let (Self { line, transform }, scale) = (self, scale_of(self.transform));
        let clearing =
            (line.parameters.auto_gap > 0.0).then(|| line.parameters.gap_a.abs() * scale);
        Course { track: &line.track, transform, reach: line.reach() * scale, clearing }
    }

    fn bounds(self) -> Rect {
        let reach = self.line.reach();
        self.transform.transform_rect_bbox(self.line.track.bounds().inflate(reach, reach))
    }

    /// The hollow vertices that the line's ink may reach, in its coordinates. Each has the margin
    /// that keeps the round end of a thick line from showing inside.
    fn hollows(self, near: &[&Rim]) -> Vec<(Region, f64)> {
        let Self { line, transform } = self;
        if line.style.is_cut() || line.track.is_point() {
            return Vec::new();
        }
        let (track, reach, inverse) = (&line.track, line.reach(), transform.inverse());
        let local = near.iter().filter(|rim| rim.is_hollow).map(|rim| {
            let margin = (line.pen.width - rim.width / scale_of(transform)) / 2.0;
            (rim.region.transformed(inverse), margin.max(0.0))
        });
        local
            .filter(|(region, margin)| !covered(region, track, 0.0, reach + margin).is_empty())
            .collect()
    }

    /// The part of the track between the rims that its ends lie inside, if either does. Of two
    /// strands, the one that leaves a rim first counts, so that neither stops short of it.
    fn visible(self, hollows: &[(Region, f64)]) -> Option<Track> {
        let (track, spread) = (&self.line.track, self.line.body().spread);
        let [mut from, mut to] = [0.0_f64, 1.0];
        for (region, margin) in hollows {
            let ranges = [spread, -spread].map(|h| covered(region, track, h, *margin)).concat();
            let exits = ranges.iter().filter(|range| range.0 == 0.0).map(|range| range.1);
            let entries = ranges.iter().filter(|range| range.1 == 1.0).map(|range| range.0);
            from = from.max(exits.reduce(f64::min).unwrap_or(0.0));
            to = to.min(entries.reduce(f64::max).unwrap_or(1.0));
        }
        let is_shorter = from < to && to - from < 1.0;
        let part = is_shorter.then(|| track.part(from * track.length(), to * track.length()));
        part.filter(|part| !part.is_point())
    }

    /// Lays the line anew from rim to rim, so that its waves and dashes end there as they would
    /// at a point, and then erases whatever is inside a rim or a gap.
    fn redraw(
        self,
        visible: Option<&Track>,
        mut regions: Vec<(Region, f64)>,
        gaps: &[Region],
        scene: &mut Scene,
    ) -> Result<(), Problem> {
        let Self { line, transform } = self;
        // Each strand of a solid line runs on to the rim itself.
        let track = visible.filter(|_| !line.style.is_solid()).unwrap_or(&line.track);
        let mut ink = line.style.lay(track, &line.parameters, accuracy(transform))?;
        let local = |gap: &Region| (gap.transformed(transform.inverse()), line.pen.width / 2.0);
        regions.extend(gaps.iter().map(local));
        let eraser = Eraser::new(regions, CRUMB_CM / scale_of(transform));
        ink.strokes = eraser.erase(&ink.strokes);
        ink.dots.retain(|&dot| !eraser.touches(dot, line.parameters.dot_r.abs()));
        for slots in &line.drawn {
            slots.replace(&ink, scene);
        }
        let Some(visible) = visible else { return Ok(()) };
        for marked in line.marks.iter().filter(|marked| !marked.mark.is_vertex()) {
            let track = oriented(visible, marked.backwards);
            let (s, body) = (marked.fraction * track.length(), line.body());
            let ink = marked.mark.draw(&track, s, body, &marked.parameters, accuracy(transform));
            marked.slots.replace(&ink, scene);
        }
        Ok(())
    }

    fn place_labels(self, visible: Option<&Track>, rims: &Index<Rim>, scene: &mut Scene) {
        let Self { line, transform } = self;
        for &Labelled { place, backwards, gap, ref caption } in &line.labels {
            let (base, backwards) = match place {
                Place::Beside(_) => (visible.unwrap_or(&line.track), backwards),
                Place::Beyond(end) => (&line.track, backwards != (end == End::Beginning)),
            };
            let footprint = |marked: &Marked| marked.footprint(line, base, backwards);
            let marks: Vec<Footprint> = line.marks.iter().map(footprint).collect();
            let track = oriented(base, backwards);
            let site = Site {
                track: &track,
                transform,
                body: line.footprint(base, backwards),
                marks: &marks,
            };
            let stand = match place {
                Place::Beside(fraction) => {
                    let size = LazyCell::new(|| caption.size(scene));
                    site.beside(fraction * track.length(), gap, || *size)
                }
                Place::Beyond(_) => {
                    let at_end = rims_at(rims, transform * track.end());
                    site.beyond_end(gap, at_end.map(|rim| &rim.region))
                }
            };
            caption.put(stand, scene);
        }
    }
}

fn oriented(track: &Track, backwards: bool) -> Track {
    if backwards { track.reversed() } else { track.clone() }
}

/// The fractions of a track at which the point `h` to its left is within `margin` of a region.
fn covered(region: &Region, track: &Track, h: f64, margin: f64) -> Vec<(f64, f64)> {
    // On the outside of a bend that point moves faster than the track does.
    let speed = track.length() * if h == 0.0 { 1.0 } else { 2.0 };
    region.covers(|fraction| track.point(fraction * track.length(), h), speed, margin)
}
