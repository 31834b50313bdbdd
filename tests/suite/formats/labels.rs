//! Labels in standalone pictures, against GLE's and against LaTeX's.

use super::{extent, view};
use crate::support::Folder;

#[test]
fn labels_need_no_fonts_and_the_page_holds_them() {
    let folder = Folder::new();
    folder.write("a.gle", "set hei 1\namove 0 0\ntex \"$f_{\\mbox{out}}$ \\textit{f}\"\n");
    folder.feyntex(&["-d", "pdf,svg", "a.gle"]).ok();
    assert!(!folder.read("a.pdf").contains("/Font") && !folder.read("a.svg").contains("<text"));
    let page = view(&folder, "a.pdf", 200);
    let [left, top, right, bottom] = extent(&page.ink());
    let margins = [left, top, page.width as isize - 1 - right, page.height as isize - 1 - bottom];
    assert!(page.width > 150 && margins.iter().all(|&margin| margin <= 1), "{margins:?}");
}

#[test]
fn labels_have_the_size_and_place_that_gle_gives_them() {
    let folder = Folder::new();
    let mut program = String::from("size 15 4\nset font texcmr hei 0.5\n");
    let anchors = ["left", "cc", "tr", "bl", "rc"];
    for (number, just) in anchors.iter().enumerate() {
        let x = 1.5 + 3.0 * number as f64;
        program += &format!("set just {just}\namove {x} 1\nwrite \"Hp_{{1}}^{{2}}\"\n");
        program += &format!("amove {x} 3\ntex \"$\\bar q_1+k$\"\n");
    }
    folder.write("a.gle", program).feyntex(&["-d", "pdf", "a.gle"]).ok();
    folder.run("gle", &["-d", "pdf", "-o", "gle.pdf", "a.gle"]).ok();
    // A pixel is 0.02 cm.
    let (ours, theirs) = (view(&folder, "a.pdf", 127), view(&folder, "gle.pdf", 127));
    // GLE's page has a margin of one point.
    let corner = (2, theirs.height as isize - ours.height as isize - 2);
    for cell in 0..2 * anchors.len() as isize {
        let within = |places: Vec<(isize, isize)>, corner: (isize, isize)| {
            let moved = places.into_iter().map(|(x, y)| (x - corner.0, y - corner.1));
            extent(&moved.filter(|(x, y)| 2 * (x / 150) + y / 100 == cell).collect::<Vec<_>>())
        };
        let (ours, theirs) = (within(ours.ink(), (0, 0)), within(theirs.ink(), corner));
        assert!((0..4).all(|n| (ours[n] - theirs[n]).abs() <= 3), "{cell}: {ours:?} {theirs:?}");
    }
}

#[test]
fn an_unknown_macro_points_to_inc_and_inc_leaves_it_to_latex() {
    let folder = Folder::new();
    let program = r#"size 6 2
        amove 0.2 0.2; aline 5 0.2
        amove 0.2 1.2; tex "\Higgs"
        amove 3 1.2; write "5% & #1 \alpha_{s}""#;
    folder.write("figs/a.gle", program);
    let refused = folder.feyntex(&["-d", "pdf", "figs/a.gle"]).exits(1);
    refused.says(r"unknown macro `\Higgs`").says("figs/a.gle:3:").says("-inc");
    folder.feyntex(&["-d", "pdf", "-inc", "-texincprefix", "figs/", "figs/a.gle"]).ok();
    folder.write(
        "page.tex",
        r"\documentclass{article}\usepackage{graphicx}\newcommand\Higgs{boson}
        \begin{document}\input{figs/a.inc}\end{document}",
    );
    folder.latex("pdflatex", "page");
    folder.run("pdftotext", &["page.pdf", "-"]).says("boson").says("5% & #1 α");
    folder
        .feyntex(&["-inc", "-texincprefix", "}\\bye", "figs/a.gle"])
        .exits(1)
        .says("cannot include");
}

#[test]
fn the_preamble_defines_macros_and_tex_labels_lie_on_top() {
    let folder = Folder::new();
    folder.write(
        "a.gle",
        "size 2.54 2.54\nbegin texpreamble\n\\newcommand\\tile[1]{\\textcolor{#1}{\\rule{1cm}{1cm}}}\n\
         end texpreamble\namove 0 0\ntex \"\\tile{red}\"\nbox 2 2 fill blue\n",
    );
    folder.feyntex(&["-d", "png", "a.gle"]).ok();
    let png = view(&folder, "a.png", 72);
    assert_eq!([png.at(14, 58), png.at(42, 30)], [[255, 0, 0], [0, 0, 255]]);
}
