//! From labels to the shapes of their letters.

use kurbo::{Affine, BezPath, Rect};

use super::Rigour;
use super::block::{Block, Outline};
use crate::diag::{Diagnostic, Problem};
use crate::limits;
use crate::scene::{FillRule, Item, Label, Paint, Scene, Shape, Text};

/// Replaces every label by its outlines. Those from `tex` come last, above all else, as they do
/// in a document and in GLE.
pub fn outline_labels(mut scene: Scene) -> Result<Scene, Diagnostic> {
    let (mut items, mut on_top) = (Vec::new(), Vec::new());
    let mut room = limits::SEGMENTS;
    for item in std::mem::take(&mut scene.items) {
        let Item::Label(label) = item else {
            items.push(item);
            continue;
        };
        let shapes = super::set(&label.text, label.size, &scene.preamble, Rigour::Exact)
            .and_then(|block| shapes(block, &label, &mut room))
            .map_err(|problem| problem.at(label.origin.clone()))?;
        let layer = if matches!(label.text, Text::Tex(_)) { &mut on_top } else { &mut items };
        layer.extend(shapes.into_iter().map(Item::Shape));
    }
    items.append(&mut on_top);
    Ok(Scene { items, ..scene })
}

/// `room` is the number of path segments that the picture's labels may still have.
fn shapes(block: Block, label: &Label, room: &mut usize) -> Result<Vec<Shape>, Problem> {
    let transform = Affine::translate(label.position.to_vec2())
        * Affine::rotate(label.angle)
        * Affine::translate(label.anchor.offset(block.metrics));
    let mut parts: Vec<(BezPath, Paint, bool)> = Vec::new();
    for mark in block.marks {
        // Outlines that wind the same way can share a path. Others would cancel where they meet.
        let (mut path, can_share) = match mark.outline {
            Outline::Glyph(glyph) => (glyph.path(), mark.transform.determinant() > 0.0),
            Outline::Path(path) => (path, false),
        };
        path.apply_affine(transform * mark.transform);
        check(&path, room)?;
        let paint = mark.color.map_or(label.paint, Paint::Color);
        match parts.last_mut() {
            Some((shared, own, true)) if can_share && *own == paint => shared.extend(path),
            _ if path.is_empty() => {}
            _ => parts.push((path, paint, can_share)),
        }
    }
    let shape = |(path, paint, _)| {
        let fill = Some((paint, FillRule::NonZero));
        Shape { path, transform: Affine::IDENTITY, fill, stroke: None, clip: None }
    };
    Ok(parts.into_iter().map(shape).collect())
}

fn check(path: &BezPath, room: &mut usize) -> Result<(), Problem> {
    let most = limits::EXTENT_CM;
    if !path.is_finite() || !Rect::new(-most, -most, most, most).contains_rect(path.control_box()) {
        return Err(Problem::new(format!("this label reaches beyond the limit of {most} cm"))
            .hint("check its `hei`, its length and the lengths in it"));
    }
    *room = room.checked_sub(path.elements().len()).ok_or_else(|| {
        super::needs_tex(format!("the labels take more than {} path segments", limits::SEGMENTS))
    })?;
    Ok(())
}
