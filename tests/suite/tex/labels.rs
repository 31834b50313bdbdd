//! Where labels stand, and in what font and colour.

use super::*;
use crate::support::Raster;

const DPI: u32 = 144;
const PIXELS_PER_POINT: f64 = DPI as f64 / 72.27;

fn is_red([red, green, blue]: [u8; 3]) -> bool {
    red > 200 && green < 120 && blue < 120
}

/// Left, right, bottom and top of some pixels, in points, with y up.
fn extent(pixels: &[(isize, isize)]) -> [f64; 4] {
    let (xs, ys) = (pixels.iter().map(|pixel| pixel.0), pixels.iter().map(|pixel| -pixel.1));
    let sides =
        [xs.clone().min(), xs.max().map(|x| x + 1), ys.clone().min().map(|y| y - 1), ys.max()];
    sides.map(|side| side.expect("there are no such pixels") as f64 / PIXELS_PER_POINT)
}

/// The extent of the red pixels, from the centre of the blue ones.
fn red_from_blue(page: &Raster) -> [f64; 4] {
    let [left, right, bottom, top] = extent(&page.find(|[red, _, blue]| blue > 200 && red < 100));
    let centre = [(left + right) / 2.0, (bottom + top) / 2.0];
    let red = extent(&page.find(is_red));
    std::array::from_fn(|side| red[side] - centre[side / 2])
}

/// Each case is GLE for a label that is 40pt wide, 15pt high and 5pt deep, and the extent that it
/// should have around the origin. A blue ring around the origin shows where that is.
#[track_caller]
pub fn assert_extents(start: &str, engines: &[&str], cases: &[(String, [f64; 4])]) {
    let ring = "amove 0 0; set color blue; circle 2; set color red";
    let pages =
        cases.iter().map(|(label, _)| diagram("", &format!("{ring}\n{label}")) + "\\newpage\n");
    let folder = drawn(format!(
        "{start}\n\\begin{{document}}\n{}\\end{{document}}",
        pages.collect::<String>()
    ));
    for engine in engines {
        compile(&folder, engine);
        for (page, (label, expected)) in (1..).zip(cases) {
            let found = red_from_blue(&top_left(&folder, page));
            let is_near = found.iter().zip(expected).all(|(one, other)| (one - other).abs() < 1.1);
            assert!(is_near, "{engine}: {found:?} and not {expected:?} for {label}");
        }
    }
}

fn top_left(folder: &Folder, page: u32) -> Raster {
    let (page, dpi) = (page.to_string(), DPI.to_string());
    let arguments = ["-r", &dpi, "-f", &page, "-l", &page, "-W", "640", "-H", "600", "paper.pdf"];
    Raster::from_ppm(&folder.run("pdftoppm", &arguments).ok().bytes)
}

const PLAIN: &str = "\\documentclass{article}\\usepackage{feyntex}";
pub const RULE: &str = "\"\\rule[-5pt]{40pt}{20pt}\"";

#[test]
fn every_anchor_is_at_the_current_point() {
    let columns = [("l", 0.0), ("c", -20.0), ("r", -40.0)];
    let rows = [("t", -20.0), ("c", -10.0), ("b", 0.0)];
    let named = rows
        .iter()
        .flat_map(|(row, y)| columns.map(|(column, x)| (format!("{row}{column}"), x, *y)));
    let on_baseline = [("left", 0.0), ("center", -20.0), ("right", -40.0)]
        .map(|(name, x)| (name.into(), x, -5.0));
    let case = |(just, x, y): (String, f64, f64)| {
        let just = just.replace("cl", "lc").replace("cr", "rc");
        (format!("set just {just}; tex {RULE}"), [x, x + 40.0, y, y + 20.0])
    };
    assert_extents(PLAIN, &ENGINES[..1], &named.chain(on_baseline).map(case).collect::<Vec<_>>());
}

#[test]
fn a_label_turns_about_its_anchor_under_every_engine() {
    let turned = |angle| format!("set just bl; begin rotate {angle}; tex {RULE}; end rotate");
    assert_extents(
        PLAIN,
        &ENGINES,
        &[(turned(90), [-20.0, 0.0, 0.0, 40.0]), (turned(-30), [0.0, 44.64, -20.0, 17.32])],
    );
}

#[test]
fn a_label_beside_a_line_is_a_fixed_gap_from_it_at_any_size() {
    let gap = 0.3 * POINTS_PER_CM;
    let beside = |line: &str| format!("LabelD = 0.3; {line}; @Label 0.5 {RULE}");
    // The box's corner touches the line x + y = -d, and its centre is on the normal.
    let centre = -(gap / 2f64.sqrt() + 15.0);
    assert_extents(
        PLAIN,
        &ENGINES[..1],
        &[
            (beside("amove -1 0; @Feyn 1 0"), [-20.0, 20.0, gap, gap + 20.0]),
            (
                beside("amove 1 -1; @Feyn -1 1"),
                [centre - 20.0, centre + 20.0, centre - 10.0, centre + 10.0],
            ),
        ],
    );
}

#[test]
fn labels_have_the_font_size_and_macros_of_the_text_around_them() {
    let text = "Wave $\\mom$";
    let label = diagram("scale=3", &format!("set hei 2; tex \"{text}\""));
    let body = ["\\Large\\sffamily", "\\footnotesize\\itshape"]
        .map(|font| measured(&format!("{font} {text}")) + &measured(&format!("{font} {label}")));
    let folder = drawn_article("\\newcommand{\\mom}{p_\\mu^2}", &(body.concat() + "x"));
    for pair in sizes(&compile(&folder, "pdflatex")).chunks(2) {
        assert_near(pair[1][0], pair[0][0], 0.001);
        assert_near(pair[1][1], pair[0][1] + pair[0][2], 0.001);
    }
}

#[test]
fn a_label_can_scale_with_the_drawing_and_gle_text_stays_text() {
    let label = |options| diagram(options, "set texscale scale hei 1; write \"50\\% & a\"");
    let body = measured(&label(""))
        + &measured(&label("scale=2"))
        + &measured(&label("width=50pt"))
        + &label("");
    let folder = drawn_article("", &(measured("50\\% \\& a") + &body));
    let sizes = sizes(&compile(&folder, "pdflatex"));
    assert_near(sizes[1][0], sizes[0][0] * POINTS_PER_CM / 10.0, 0.05);
    assert_near(sizes[2][0], 2.0 * sizes[1][0], 0.05);
    assert_near(sizes[3][0], 50.0, 0.001);
    assert_eq!(words(&folder, "paper.pdf"), "50% & a");
}

#[test]
fn ink_and_labels_follow_the_text_colour_and_give_it_back() {
    let own = diagram(
        "",
        &format!(
            "amove 0 0; @Fermion 2 0; @Vert; tex \"x\"; amove 1 1; set color blue; tex {RULE}; set color blue; circle 0.1"
        ),
    );
    let body = format!("\\color{{red}}{own} and after");
    let folder = drawn_article("\\usepackage[table,dvipsnames]{xcolor}", &body);
    for engine in ENGINES {
        compile(&folder, engine);
        let page = top_left(&folder, 1);
        assert!(page.find(|[red, _, blue]| red < 100 && blue < 100).is_empty(), "{engine}");
        let (red, blue) = (page.find(is_red), page.find(|[red, _, blue]| blue > 200 && red < 100));
        assert!(extent(&red)[1] > extent(&blue)[1] + 40.0 && red.len() > 200, "{engine}");
    }
}

#[test]
fn a_label_may_hold_a_picture_or_another_diagram() {
    let picture = "\\begin{picture}(30,10)\\put(0,0){in}\\end{picture}";
    let preamble = format!(
        "\\newcommand{{\\inner}}{{{}}}",
        diagram("", "amove 0 0; box 1 1 fill black nobox")
    );
    let outer = |label: &str| measured(&diagram("scale=2", &format!("tex \"{label}\"")));
    let folder = drawn_article(&preamble, &(outer(picture) + &outer("\\inner") + "x"));
    let sizes = sizes(&compile(&folder, "pdflatex"));
    assert_near(sizes[0][0], 30.0, 0.001);
    assert_near(sizes[1][0], POINTS_PER_CM, 0.01);
}
