//! Diagrams as they come out on a LaTeX page.

use std::fs;

use crate::support::{FEYNTEX, Folder, Raster, Run, article, repository};

/// A pixel is a hundredth of a centimetre.
const DPI: u32 = 254;

type Pixels = Vec<(isize, isize)>;

/// A small page, so that looking at its pixels is quick.
fn page(preamble: &str, body: &str) -> Raster {
    let geometry = "\\usepackage[papersize={11cm,9cm}, margin=2mm]{geometry}\\usepackage{xcolor}";
    let folder = Folder::new();
    folder.write("doc.tex", article(&format!("{geometry}\n{preamble}"), body));
    folder.feyntex(&["doc.tex"]).ok();
    folder.latex("pdflatex", "doc.tex");
    folder.raster("doc.pdf", 1, DPI)
}

fn diagram(program: &str) -> String {
    format!("\\begin{{feyngle}}\n{program}\n\\end{{feyngle}}")
}

fn black(page: &Raster) -> Pixels {
    page.find(|[r, g, b]| r < 100 && g < 100 && b < 100)
}

fn red(page: &Raster) -> Pixels {
    page.find(|[r, g, b]| r > 200 && g < 100 && b < 100)
}

/// The left, top, right and bottom of some pixels.
fn extent(pixels: &Pixels) -> [isize; 4] {
    let (xs, ys) = (pixels.iter().map(|pixel| pixel.0), pixels.iter().map(|pixel| pixel.1));
    [xs.clone().min(), ys.clone().min(), xs.max(), ys.max()].map(Option::unwrap)
}

fn middle(pixels: &Pixels) -> (isize, isize) {
    let [left, top, right, bottom] = extent(pixels);
    (left.midpoint(right), top.midpoint(bottom))
}

fn example() -> Folder {
    let folder = Folder::new();
    folder.write("drawing.tex", fs::read(repository("examples/drawing.tex")).unwrap());
    folder
}

#[test]
fn the_example_needs_no_particular_engine_and_no_drawing_package() {
    let folder = example();
    Run::of(folder.command(FEYNTEX).env("PATH", "").arg("drawing.tex")).ok().never_says("warning");
    let diagrams = ["pdflatex", "xelatex", "lualatex"].map(|engine| {
        let run = folder.latex(engine, "drawing.tex");
        run.never_says("Warning").never_says("Overfull").never_says("pgf").never_says("pstricks");
        // Text differs a little with each engine's fonts; the coloured lines must not.
        let page = folder.raster("drawing.pdf", 1, 100);
        page.find(|[r, g, b]| r > 150 && g < 110 && b < 110)
    });
    assert!(diagrams[0].len() > 300);
    for other in &diagrams[1..] {
        let (ours, theirs) = (extent(&diagrams[0]), extent(other));
        assert!((0..4).all(|side| (ours[side] - theirs[side]).abs() <= 2), "{ours:?} {theirs:?}");
    }
}

#[test]
fn tex_measures_the_gap_to_a_label_at_any_size() {
    let program = "@Photon 4 3; @Label 0.5 \"\\color{red}\\rule[-0.2em]{5em}{1em}\"; @Mom 0.5";
    for size in ["\\tiny", "\\Huge"] {
        let page = page("", &format!("{size}\\noindent{}", diagram(program)));
        // Distances to the left of the line, which rises 3 in 4.
        let leftwards = |&(x, y): &(isize, isize)| -0.6 * x as f64 - 0.8 * y as f64;
        let ink = black(&page).iter().map(leftwards).fold(f64::MIN, f64::max);
        let label = red(&page).iter().map(leftwards).fold(f64::MAX, f64::min);
        assert!((8.0..13.0).contains(&(label - ink)), "{size}: {}", label - ink);
    }
}

#[test]
fn a_line_at_the_baseline_option_is_level_with_a_minus_sign() {
    let body = "$\\color{red}-\\color{black}\\begin{feyngle}[baseline=0]
        @Fermion 3 0; amove 0.5 0; @SetColor \"cyan\"; @Photon2 1.5 1 2.5 0; @Label 0.5 \"$k$\"
        \\end{feyngle}$";
    let page = page("", body);
    assert!((middle(&red(&page)).1 - middle(&black(&page)).1).abs() <= 1);
}

#[test]
fn dots_blobs_and_their_labels_are_centred_on_their_point() {
    let program = "@SetColor \"red\"; @Vert; @OVert; BlobFill$ = \"empty\"
        @Oval 1 0.6 30 \"\\color{black}\\rule[-1mm]{8mm}{4mm}\"";
    let page = page("", &diagram(program));
    let (blob, label) = (middle(&red(&page)), middle(&black(&page)));
    assert!((blob.0 - label.0).abs() <= 1 && (blob.1 - label.1).abs() <= 1, "{blob:?} {label:?}");
}

#[test]
fn gaps_and_open_vertices_show_the_background() {
    let program = "AutoGap = 1; amove -1 0; @Fermion 1 0; @OVert; amove -1 0; @OVert
        amove 0 -1; @Fermion 0 1";
    let page = page("\\pagecolor{red}", &diagram(program));
    let (x, y) = middle(&black(&page));
    assert_eq!([0, 4, -4, 20, 100].map(|step| page.at(x + step, y)[0]), [0, 255, 255, 0, 255]);
    let is_inside = |&&(px, py): &&(isize, isize)| (px - x).abs().max((py - y).abs()) < 120;
    assert_eq!(page.find(|[_, green, _]| green > 0).iter().find(is_inside), None);
}

#[test]
fn a_document_has_one_style_and_a_line_its_own_width() {
    let style = "\\begin{feyngledefs}\n@SetColor \"red\"; PhotonA = 0.3\n\\end{feyngledefs}";
    let thick = "@SetColor \"black\"; set lwidth 0.2; @Fermion 2 0";
    let page = page(style, &(diagram("@Photon 2 0") + &diagram(thick)));
    let height = |pixels: Pixels| extent(&pixels)[3] - extent(&pixels)[1] + 1;
    assert!((height(red(&page)) - 63).abs() <= 2 && (height(black(&page)) - 20).abs() <= 2);
}
