//! Classes and languages that change how TeX reads or places things.

use super::labels::{RULE, assert_extents};
use super::*;

fn document(start: &str, body: &str) -> String {
    format!("{start}\n\\usepackage{{feyntex}}\n\\begin{{document}}\n{body}\n\\end{{document}}\n")
}

#[test]
fn journal_classes_take_diagrams_in_figures_and_equations() {
    let body = format!(
        "\\begin{{eqnarray}} a &=& {} \\end{{eqnarray}}\n\\begin{{figure}}{}\\end{{figure}}",
        named("equation"),
        diagram("width=\\columnwidth", &program("figure")),
    );
    for class in ["[aps,prd,twocolumn]{revtex4-2}", "[5p]{elsarticle}"] {
        let folder = drawn(document(&format!("\\documentclass{class}"), &body));
        compile(&folder, "pdflatex").never_says("Overfull");
        let words = words(&folder, "paper.pdf");
        assert!(words.contains("equation") && words.contains("figure"), "{class}: {words}");
    }
}

#[test]
fn beamer_shows_each_overlay_its_own_diagram() {
    let body = format!(
        "\\begin{{frame}}\\only<1>{{{}}}\\only<2>{{{}}}\\end{{frame}}\n\
         \\begin{{frame}}[fragile]\n{}\n\\end{{frame}}\n\\frame{{{}}}",
        named("one"),
        named("two"),
        diagram("", &format!("set color #ff0000\n\n\t{}", program("fragile é"))),
        named("\\alert<2>{both}"),
    );
    let folder = drawn(document("\\documentclass{beamer}\\usefonttheme{serif}", &body));
    for engine in ["pdflatex", "lualatex"] {
        compile(&folder, engine);
        let words = words(&folder, "paper.pdf");
        assert!(words.starts_with("one two fragile") && words.ends_with("both both"), "{words}");
    }
}

#[test]
fn babels_active_characters_change_neither_keys_nor_numbers() {
    let program = "amove -1 0; @Photon 1 0 ! voilà: \"a\"?\namove 0 -0.5; tex \"a!b\"";
    let body = diagram("baseline=-0.5, scale=0.5", program) + " \\feyngleinput{a-b.gle}";
    // Czech makes `-` active in the same way.
    let hyphen = r"\AtBeginDocument{\useshorthands*{-}\defineshorthand{-}{\textendash}}";
    for (language, more) in [("french", ""), ("ngerman", ""), ("ngerman", hyphen)] {
        let babel = format!(
            "\\usepackage[T1]{{fontenc}}\\usepackage{{lmodern}}\\usepackage[{language}]{{babel}}{more}"
        );
        let folder = Folder::new();
        folder
            .write("a-b.gle", "amove -1 -1; tex \"file\"")
            .write("paper.tex", article(&babel, &body));
        folder.feyntex(&["paper.tex"]).ok();
        compile(&folder, "pdflatex");
        assert_eq!(words(&folder, "paper.pdf").replace(' ', ""), "a!bfile", "{language}");
    }
}

#[test]
fn labels_do_not_drift_under_an_unusual_class() {
    let meddling = r"\usepackage{feyntex,pict2e}\setlength{\unitlength}{3mm}\setkeys{Gin}{width=\linewidth}
        \setlength{\mathsurround}{5pt}\setlength{\parindent}{0pt}";
    let case = [(format!("set just tl; tex {RULE}"), [0.0, 40.0, -20.0, 0.0])];
    assert_extents(
        &format!("\\documentclass{{tufte-handout}}\\usepackage{{graphicx}}{meddling}"),
        &ENGINES[..1],
        &case,
    );
}
