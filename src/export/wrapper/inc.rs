//! The `.inc` file: a plain `picture`, for documents that do not load `feyntex.sty`.

use kurbo::Vec2;

use super::{Number, begin_picture, per_metric, picture_frame, put, rgb, text, visible_labels};
use crate::scene::{Label, Scene, Sizing};
use crate::typeset;

/// The `.inc` file of `-inc`, which needs only standard packages. `picture` is the path to the
/// picture as LaTeX will see it, without extension.
pub fn self_contained(scene: &Scene, picture: &str) -> String {
    let mut code = String::from(
        "% Drawn by feyntex. It needs the graphicx package, and color for coloured labels.\n\
         \\begingroup\\setlength{\\unitlength}{1cm}%\n",
    );
    code += &begin_picture(scene.frame());
    code += &text::definitions(&scene.preamble);
    let shown = picture_frame(scene);
    let image = format!(
        "\\includegraphics[width={}\\unitlength,height={}\\unitlength]{{{picture}}}",
        Number(shown.width()),
        Number(shown.height())
    );
    put(&mut code, shown.origin().to_vec2(), &image);
    for label in visible_labels(scene) {
        put(&mut code, label.position.to_vec2(), &label_code(label));
    }
    code + "\\end{picture}\\endgroup%\n"
}

fn label_code(label: &Label) -> String {
    let mut text = text::argument(&typeset::to_tex(&label.text));
    if let Some(rgb) = rgb(label.paint) {
        text = format!("\\textcolor[rgb]{{{rgb}}}{{{text}}}");
    }
    if label.sizing == Sizing::Own {
        // 1em is the font size in some fonts only.
        text = format!(
            "\\scalebox{{\\csname strip@pt\\endcsname\\dimexpr{}cm*65536/\
             \\dimexpr\\csname f@size\\endcsname pt\\relax\\relax}}{{{text}}}",
            Number(label.size)
        );
    }
    let offset = per_metric(|metrics| label.anchor.offset(metrics));
    let length = |part: fn(Vec2) -> f64| {
        let [width, height, depth] = offset.map(part).map(Number);
        format!("\\dimexpr{width}\\wd0+{height}\\ht0+{depth}\\dp0\\relax")
    };
    let anchored = format!(
        "\\sbox0{{{text}}}\\smash{{\\rlap{{\\kern{}\\raise{}\\box0}}}}",
        length(|step| step.x),
        length(|step| step.y)
    );
    if label.angle == 0.0 {
        return anchored;
    }
    format!("\\rotatebox{{{}}}{{{anchored}}}", Number(label.angle.to_degrees() % 360.0))
}
