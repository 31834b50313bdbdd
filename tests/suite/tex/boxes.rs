//! The size of a diagram's box, and where it sits on the line.

use super::*;

/// Ink from (0, 0) to (2, 1) exactly.
const INK: &str = "amove 0 0; box 2 1 fill black nobox";
/// A label that is 10pt wide, 6pt high and 2pt deep.
const RULE: &str = "tex \"\\rule[-2pt]{10pt}{8pt}\"";
const CM: f64 = POINTS_PER_CM;
/// The height of the maths axis at 10pt.
const AXIS: f64 = 2.5;

#[track_caller]
fn assert_sizes(engines: &[&str], preamble: &str, cases: &[(String, [f64; 3])]) {
    let body: String = cases.iter().map(|(material, _)| measured(material)).collect();
    let folder = drawn_article(preamble, &(body + "x"));
    for engine in engines {
        let sizes = sizes(&compile(&folder, engine));
        assert_eq!(sizes.len(), cases.len());
        for (size, (material, expected)) in sizes.iter().zip(cases) {
            let is_near = size.iter().zip(expected).all(|(one, other)| (one - other).abs() < 0.02);
            assert!(is_near, "{engine}: {size:?} and not {expected:?} for\n{material}");
        }
    }
}

fn with_label(options: &str, label: &str) -> String {
    diagram(options, &format!("{INK}\n{label}; {RULE}"))
}

#[test]
fn the_box_holds_the_ink_and_the_labels_and_nothing_else() {
    assert_sizes(
        &ENGINES,
        "",
        &[
            (diagram("", INK), [2.0 * CM, CM, 0.0]),
            (with_label("", "amove 1 0.5"), [2.0 * CM, CM, 0.0]),
            (with_label("", "amove 2 1; set just bl"), [2.0 * CM + 10.0, CM + 8.0, 0.0]),
            (with_label("", "amove 0 0"), [2.0 * CM + 5.0, CM + 4.0, 0.0]),
            (
                diagram(
                    "",
                    &format!("{INK}; amove 2 1; begin rotate 90; set just bl; {RULE}; end rotate"),
                ),
                [2.0 * CM, CM + 10.0, 0.0],
            ),
            (diagram("", &format!("amove 5 5; {RULE}")), [10.0, 8.0, 0.0]),
            (
                diagram("", &format!("size 3 2; {INK}; amove 3 2; {RULE}")),
                [3.0 * CM, 2.0 * CM, 0.0],
            ),
            (diagram("", ""), [0.0; 3]),
        ],
    );
}

#[test]
fn options_size_the_drawing_and_leave_the_labels_alone() {
    let corner = |options| with_label(options, "amove 2 1; set just bl");
    assert_sizes(
        &ENGINES[..1],
        "\\newcommand{\\half}{0.5}",
        &[
            (corner("scale=0.5"), [CM + 10.0, CM / 2.0 + 8.0, 0.0]),
            (corner(" scale = \\half , name=a, "), [CM + 10.0, CM / 2.0 + 8.0, 0.0]),
            (corner("width=110pt"), [110.0, 58.0, 0.0]),
            (corner("width={0.5\\linewidth-62.5pt}"), [110.0, 58.0, 0.0]),
            (corner("height=28pt"), [50.0, 28.0, 0.0]),
            (corner("width=110pt,height=28pt"), [110.0, 28.0, 0.0]),
            // The label sticks out only once the drawing is small.
            (with_label("width=12pt", "amove 1.5 0.5; set just lc"), [12.0, 8.0, 0.0]),
            (diagram("width=90pt", &format!("size 3 2; amove 3 2; {RULE}")), [90.0, 60.0, 0.0]),
        ],
    );
    assert_sizes(
        &ENGINES[..1],
        "\\usepackage{calc}",
        &[(corner("width=\\widthof{\\kern55pt}*2"), [110.0, 58.0, 0.0])],
    );
}

#[test]
fn a_width_that_the_labels_exceed_is_a_warning() {
    let folder = drawn_article("", &with_label("width=5pt", "amove 0 0"));
    folder.latex("pdflatex", "paper.tex").says("The labels alone are larger");
}

#[test]
fn the_baseline_suits_text_and_maths() {
    let maths = |options| format!("${}$", diagram(options, INK));
    let centred = [2.0 * CM, CM / 2.0 + AXIS, CM / 2.0 - AXIS];
    assert_sizes(
        &ENGINES,
        "",
        &[
            (maths(""), centred),
            (diagram("baseline=axis", INK), centred),
            (maths("baseline=bottom"), [2.0 * CM, CM, 0.0]),
            (maths("baseline=0.25"), [2.0 * CM, 0.75 * CM + AXIS, 0.25 * CM - AXIS]),
            (diagram("baseline=-0.5,scale=2", INK), [4.0 * CM, 3.0 * CM + AXIS, 0.0]),
            (
                format!("$\\scriptstyle{}$", diagram("", INK)),
                [2.0 * CM, CM / 2.0 + 1.75, CM / 2.0 - 1.75],
            ),
        ],
    );
}

#[test]
fn the_ink_fills_its_box_under_every_engine() {
    let body =
        format!("\\fboxsep0pt\\fboxrule0pt\\colorbox{{red}}{{{}}}", diagram("scale=2.54", INK));
    let folder = drawn_article("\\usepackage{color}", &body);
    for engine in ENGINES {
        compile(&folder, engine);
        let page = folder.raster("paper.pdf", 1, 100);
        assert_near(page.find(|[red, ..]| red < 128).len() as f64, 200.0 * 100.0, 650.0);
        assert!(page.find(|[red, green, _]| red > 200 && green < 50).len() < 320, "{engine}");
    }
}

#[test]
fn the_grid_is_numbered_in_the_diagrams_coordinates() {
    let folder = drawn_article("", &diagram("grid,scale=2", "amove 7.1 -2.9; aline 8.9 -2.1"));
    compile(&folder, "pdflatex");
    let text = folder.run("pdftotext", &["-raw", "paper.pdf", "-"]).ok().text;
    assert_eq!(text.split_whitespace().collect::<Vec<_>>(), ["7", "8", "9", "−3", "−2"]);
}
