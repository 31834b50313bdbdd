//! Colours as xcolor writes them.

use super::macros::Expander;
use super::tokens::Input;
use crate::diag::Problem;
use crate::scene::Color;

type Rgb = [f64; 3];

/// Reads `[model]{value}` or `{name}`.
pub fn read(command: &str, input: &mut Input, macros: &Expander) -> Result<Color, Problem> {
    let (model, value) = (input.optional_word(), input.word(command)?);
    let rgb = resolve(model.as_deref(), &value, macros, &mut 100).ok_or_else(|| {
        Problem::new(format!("unknown colour `{value}` in this label"))
            .hint("use a name such as `red` or `blue!60`, or define it with `\\definecolor`")
    })?;
    let [r, g, b] = rgb.map(|channel| (channel * 255.0).round() as u8);
    Ok(Color::rgb(r, g, b))
}

/// `lookups` is how many more definitions may be followed, since they can form a ring.
fn resolve(model: Option<&str>, value: &str, macros: &Expander, lookups: &mut u8) -> Option<Rgb> {
    if let Some(model) = model {
        return in_model(model, value);
    }
    let mut by_name = |name: &str| match macros.colour(name.trim()) {
        Some((model, value)) => {
            *lookups = lookups.checked_sub(1)?;
            resolve(model.as_deref(), value, macros, lookups)
        }
        None => predefined(name.trim()),
    };
    // `red!30!blue` is 30% red and the rest blue, which is white unless it is named.
    let mut parts = value.split('!');
    let mut mix = by_name(parts.next()?)?;
    while let Some(percentage) = parts.next() {
        let share = percentage.trim().parse::<f64>().ok()? / 100.0;
        let other = by_name(parts.next().unwrap_or("white"))?;
        mix = std::array::from_fn(|n| mix[n] * share + other[n] * (1.0 - share));
    }
    Some(mix)
}

fn in_model(model: &str, value: &str) -> Option<Rgb> {
    if model == "HTML" {
        let [_, r, g, b] = u32::from_str_radix(value, 16).ok()?.to_be_bytes();
        return Some([r, g, b].map(|channel| f64::from(channel) / 255.0));
    }
    let numbers: Option<Vec<f64>> = value.split(',').map(|part| part.trim().parse().ok()).collect();
    match (model, numbers?.as_slice()) {
        ("gray", &[level]) => Some([level; 3]),
        ("rgb", &[r, g, b]) => Some([r, g, b]),
        ("RGB", &[r, g, b]) => Some([r, g, b].map(|channel| channel / 255.0)),
        ("cmyk", &[c, m, y, k]) => Some([c, m, y].map(|ink| 1.0 - (ink + k).min(1.0))),
        _ => None,
    }
}

/// xcolor's own names, and then those of its `svgnames`.
fn predefined(name: &str) -> Option<Rgb> {
    Some(match name {
        "green" => [0.0, 1.0, 0.0],
        "darkgray" => [0.25; 3],
        "gray" => [0.5; 3],
        "lightgray" => [0.75; 3],
        "brown" => [0.75, 0.5, 0.25],
        "lime" => [0.75, 1.0, 0.0],
        "orange" => [1.0, 0.5, 0.0],
        "pink" => [1.0, 0.75, 0.75],
        "purple" => [0.75, 0.0, 0.25],
        "violet" => [0.5, 0.0, 0.5],
        _ => {
            let color = ratex_types::color::Color::from_name(&name.to_lowercase())?;
            [color.r, color.g, color.b].map(f64::from)
        }
    })
}
