//! The TeX file that places a picture and sets its labels.
//!
//! There are three kinds: the wrapper that `feyntex.sty` reads, its twin in a bundle, and the
//! `.inc` file. The first two call the macros that `tex/feyntex.sty` describes.

mod inc;
mod text;

use std::fmt::{self, Write as _};

use kurbo::{Rect, Vec2};

use crate::diag::{Diagnostic, Problem};
use crate::scene::{Color, Label, Metrics, Paint, Scene, Sizing};
use crate::typeset;

pub use inc::self_contained;

const PACKAGE: &str = include_str!("../../../tex/feyntex.sty");

/// The macros behind [`bundle_input`].
const NUMBERED: &str = r"% \feynglediagram{number,options}{\input{file}} is safe in a heading or a caption.
% It finds the file by its number; the \input tells other programs of the file.
\def\feynglediagram#1#2{\feyngleshow{#1}}
\protected\def\feyngleshow#1{\feyngle@show#1,\feyngle@show}
\def\feyngle@show#1,#2\feyngle@show{%
  \begingroup \feyngle@unverb \def\feyngleoptions{#2}%
  \input{\feyngle@stem#1.tex}\endgroup}
\feyngle@bookmarks{\let\feyngleshow\@gobble}
";

/// Authors keep their wrappers, so the package must go on reading every format there has been.
const FORMAT: u32 = 1;

/// Room around the ink in the picture file, so that no viewer shaves the outermost lines.
const BLEED_CM: f64 = 0.05;

/// The part of the page that the wrapper's picture file must show.
pub fn picture_frame(scene: &Scene) -> Rect {
    let bleed = if scene.page.is_some() { 0.0 } else { BLEED_CM };
    scene.frame().inflate(bleed, bleed)
}

/// Finds a label that LaTeX would not take whole.
pub fn check(scene: &Scene) -> Result<(), Diagnostic> {
    scene.labels().try_for_each(|label| {
        let tex = typeset::to_tex(&label.text);
        let problem = if text::has_comment(&tex) {
            Problem::new("LaTeX takes the `%` in this label for a comment")
                .hint("for a percent sign, write `\\%`")
        } else if !text::is_balanced(&tex) {
            Problem::new("the braces in this label do not match")
                .hint("close every `{`; to print a brace, write `\\{` or `\\}`")
        } else {
            return Ok(());
        };
        Err(problem.at(label.origin.clone()))
    })
}

/// The wrapper that `feyntex.sty` reads. `picture` is the picture's file name, without extension.
pub fn for_package(scene: &Scene, picture: &str) -> String {
    let code = picture_code(scene, |width, height| {
        format!("\\feyngleimage{{{picture}}}{{{width}}}{{{height}}}")
    });
    format!("\\feynglewrapper{{{FORMAT}}}{{%\n{code}}}%\n")
}

/// The file that stands for a diagram in a bundle, after [`bundle_macros`]. `picture` is the path
/// for `\includegraphics`, and `options` the text between the diagram's square brackets.
pub fn for_bundle(scene: &Scene, picture: &str, options: &str) -> String {
    let code = picture_code(scene, |width, height| {
        format!(
            "\\feynglegraphic{{\\includegraphics[draft=false,width={width}\\feyngleunit,\
             height={height}\\feyngleunit]{{{picture}}}}}"
        )
    });
    let options = if has_parameter(options) { "\\feyngleoptions" } else { options };
    format!("\\feyngleplace{{{options}}}{{%\n{code}}}%\n")
}

/// What replaces a diagram in a bundle's source, to read the `file` made by [`for_bundle`].
/// `\input` is fragile and its name can be put in capitals, so a diagram that LaTeX may move goes
/// by its number.
pub fn bundle_input(file: &str, number: usize, options: &str, may_move: bool) -> String {
    let input = format!("\\input{{{file}}}");
    if has_parameter(options) {
        format!("\\feynglediagram{{{number},{options}}}{{{input}}}")
    } else if may_move {
        format!("\\feynglediagram{{{number}}}{{{input}}}")
    } else {
        input
    }
}

/// Options that use a macro's `#1` have their meaning only where the author wrote them.
fn has_parameter(options: &str) -> bool {
    options.contains('#')
}

/// The file that a bundle's preamble reads in place of the package. A diagram's file is `stem`,
/// its number and `.tex`.
pub fn bundle_macros(stem: &str) -> String {
    let layout = PACKAGE.split_once("%<*layout>").and_then(|(_, on)| on.split_once("%</layout>"));
    // graphicx comes last, so that the document may still load it with options of its own.
    format!(
        "% The macros that place this document's Feynman diagrams.\n\
         \\ifdefined\\feyngleplace\\expandafter\\endinput\\fi\n\
         \\edef\\feynglerestore{{\\catcode64=\\the\\catcode64\\relax}}\\makeatletter\n\
         \\AddToHook{{begindocument/before}}{{\\RequirePackage{{graphicx}}}}{}\
         \\edef\\feyngle@stem{{\\detokenize{{{stem}}}}}\n{NUMBERED}\\feynglerestore\n",
        layout.map_or("", |(layout, _)| layout)
    )
}

/// The `picture` environment. `image` gives the command for a picture of a width and a height.
fn picture_code(scene: &Scene, image: impl Fn(Number, Number) -> String) -> String {
    let has_ink = scene.shapes().any(|shape| shape.bounds().is_some());
    let frame = match scene.labels().next() {
        Some(label) if !has_ink && scene.page.is_none() => {
            Rect::from_points(label.position, label.position)
        }
        _ => scene.frame(),
    };
    let mut code = begin_picture(frame);
    if scene.page.is_some() {
        code += "\\feynglefixed%\n";
    }
    code += &text::definitions(&scene.preamble);
    if has_ink {
        let shown = picture_frame(scene);
        let image = image(Number(shown.width()), Number(shown.height()));
        put(&mut code, shown.origin().to_vec2(), &image);
    }
    for label in visible_labels(scene) {
        put(&mut code, label.position.to_vec2(), &label_code(label));
    }
    code + "\\end{picture}"
}

fn begin_picture(frame: Rect) -> String {
    let (size, origin) = (Pair(frame.size().to_vec2()), Pair(frame.origin().to_vec2()));
    format!("\\begin{{picture}}({size})({origin})%\n")
}

fn put(code: &mut String, place: Vec2, content: &str) {
    let _ = writeln!(code, "\\put({}){{{content}}}%", Pair(place));
}

fn visible_labels(scene: &Scene) -> impl Iterator<Item = &Label> {
    scene.labels().filter(|label| !matches!(label.paint, Paint::Color(Color { a: 0, .. })))
}

fn label_code(label: &Label) -> String {
    let turn = Vec2::from_angle(label.angle);
    let [width, height, depth] = per_metric(|metrics| {
        let to_centre = Vec2::new(metrics.width, metrics.height - metrics.depth) / 2.0;
        let centre = label.anchor.offset(metrics) + to_centre;
        turn * centre.x + turn.turn_90() * centre.y
    });
    let [a, b, c, d, e, f] = [width.x, height.x, depth.x, width.y, height.y, depth.y].map(Number);
    let size = match label.sizing {
        Sizing::Document => String::new(),
        Sizing::Own => Number(label.size).to_string(),
    };
    format!(
        "\\feynglelabel{{{a},{b},{c},{d},{e},{f}}}{{{}}}{{{size}}}{{{}}}{{{}}}",
        Pair(turn),
        rgb(label.paint).unwrap_or_default(),
        text::in_any_encoding(&typeset::to_tex(&label.text)),
    )
}

/// The coefficients of a box's width, height and depth in a function that is linear in them.
fn per_metric(linear: impl Fn(Metrics) -> Vec2) -> [Vec2; 3] {
    let zero = Metrics::default();
    [
        Metrics { width: 1.0, ..zero },
        Metrics { height: 1.0, ..zero },
        Metrics { depth: 1.0, ..zero },
    ]
    .map(linear)
}

/// TeX's colours are opaque, so a translucent one is given as it looks on white paper.
fn rgb(paint: Paint) -> Option<String> {
    let Paint::Color(Color { r, g, b, a }) = paint else { return None };
    let on_white = |part: u8| 1.0 - f64::from(255 - part) * f64::from(a) / (255.0 * 255.0);
    let [r, g, b] = [r, g, b].map(on_white).map(Number);
    Some(format!("{r},{g},{b}"))
}

/// A factor for TeX, to four decimals: a micrometre where it is a length.
#[derive(Clone, Copy)]
struct Number(f64);

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts = (self.0 * 1e4).round() as i64;
        let sign = if parts < 0 { "-" } else { "" };
        let (whole, mut fraction) = (parts.unsigned_abs() / 10_000, parts.unsigned_abs() % 10_000);
        if fraction == 0 {
            return write!(f, "{sign}{whole}");
        }
        let mut digits = 4;
        while fraction % 10 == 0 {
            fraction /= 10;
            digits -= 1;
        }
        write!(f, "{sign}{whole}.{fraction:0digits$}")
    }
}

struct Pair(Vec2);

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", Number(self.0.x), Number(self.0.y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_short_and_never_minus_zero() {
        let written = [1.5, -0.00001, -0.025, 12.0, 0.12346, 1e-4].map(|x| Number(x).to_string());
        assert_eq!(written, ["1.5", "0", "-0.025", "12", "0.1235", "0.0001"]);
    }

    #[test]
    fn a_bundle_has_the_layout_macros_and_looks_for_no_wrapper() {
        let macros = bundle_macros("a-");
        assert!(macros.contains("\\def\\feynglelabel") && !macros.contains("feyntex-figures"));
    }
}
