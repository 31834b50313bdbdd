//! Diagrams in text that LaTeX moves: headings, captions, bookmarks and REVTeX's footnotes. Each
//! document is built as it is and as a bundle.

use super::bundle::{assert_same_pages, latex_in};
use super::*;
use crate::support::Run;

fn small(label: &str) -> String {
    let program = format!("amove 0 0; @Photon 1 0 % a wave\n@Label 1/2 \"{label}\"\n");
    format!("\\begin{{feyngle}}[scale=0.5, baseline=axis]\n{program}\\end{{feyngle}}")
}

fn project(class: &str, preamble: &str, body: &str) -> Folder {
    let folder = Folder::new();
    let paper = format!(
        "\\documentclass{class}\n\\usepackage{{feyntex}}\n{preamble}\n\
         \\begin{{document}}\n{body}\n\\end{{document}}\n"
    );
    folder.write("src/paper.tex", paper).write("src/dia/g.gle", labelled("file"));
    folder
}

#[track_caller]
fn build(folder: &Folder, inner: &str) {
    latex_in(folder, inner, "pdflatex", "paper");
    latex_in(folder, inner, "pdflatex", "paper")
        .never_says("feyntex Warning")
        .never_says("Token not allowed");
}

/// Gives the text of the pages.
#[track_caller]
fn build_both(folder: &Folder) -> String {
    folder.feyntex(&["src/paper.tex"]).ok().never_says("warning");
    build(folder, "src");
    folder.feyntex(&["bundle", "src/paper.tex", "out"]).ok();
    build(folder, "out");
    assert_same_pages(folder, "src/paper.pdf", "out/paper.pdf");
    folder.run("pdftotext", &["src/paper.pdf", "-"]).ok().text
}

/// An even page ends in verbatim text.
fn chapter() -> String {
    format!(
        "\\tableofcontents\\chapter{{A}}\n\
         \\section{{The {} \\prop\\ \\sturdy\\ \\leg{{0.4}} \\protect\\feyngleinput[scale=0.5]{{dia/g}} line}}\n\
         x\\newpage y\\newpage\\begin{{verbatim}}\n{}\\end{{verbatim}}",
        small("one $\\bar q\\,\\mathrm{d}$"),
        "z\n".repeat(60),
    )
}

fn macros() -> String {
    format!(
        "\\newcommand\\ee{{e^+}}\\newcommand\\prop{{{}}}\\DeclareRobustCommand\\sturdy{{{}}}\n\
         \\newcommand\\leg[1]{{\\feyngleinput[scale=#1]{{dia/g}}}}",
        small("two"),
        small("three $\\ee$"),
    )
}

#[test]
fn a_heading_goes_into_the_contents_and_the_running_head_but_not_the_bookmark() {
    let head = "\\usepackage[unicode=false]{hyperref}";
    let plain = "\\renewcommand\\sectionmark[1]{\\markright{#1}}";
    for head in [head.to_owned(), head.to_owned() + plain] {
        let folder = project("[openany]{book}", &(macros() + &head), &chapter());
        let text = build_both(&folder);
        for label in ["one", "two", "three"] {
            assert!(text.matches(label).count() >= 3, "{label} in {text}");
        }
        for side in ["src", "out"] {
            let bookmarks =
                folder.read(&format!("{side}/paper.out")).replace("\\040", "").replace(' ', "");
            assert!(bookmarks.contains("{Theline}"), "{bookmarks}");
        }
        assert!(folder.read("out/paper.tex").contains("\\input{paper-diagrams/diagram-5.tex}"));
    }
}

#[test]
fn a_caption_goes_into_the_list() {
    let body = format!(
        "\\listoffigures\\begin{{figure}}[h]\\caption{{A {} \\prop\\ \\sturdy\\ \\leg{{0.4}}}}\n\
         \\caption[{{{}}}]{{{}}}\\end{{figure}}",
        small("one"),
        small("short"),
        small("long $\\ee$"),
    );
    for packages in ["", "\\usepackage{caption,hyperref}"] {
        let text = build_both(&project("{article}", &(macros() + packages), &body));
        assert_eq!(
            ["one", "two", "three", "short"].map(|it| text.matches(it).count()),
            [2, 2, 2, 1]
        );
    }
}

#[test]
fn revtex_sets_headings_in_capitals_and_footnotes_through_bibtex() {
    let body = format!(
        "\\section{{The {} \\prop\\ \\sturdy\\ \\feyngleinput[scale=0.5]{{dia/g}}}}\n\
         x\\footnote{{See {} and \\prop, \\sturdy, \\feyngleinput[scale=0.5]{{dia/g}}\n\
         \\begin{{math}}y\\end{{math}}.}}\\bibliography{{refs}}",
        small("one"),
        small("note $\\ee$"),
    );
    let folder = project("[aps,prd]{revtex4-2}", &macros(), &body);
    folder.write("src/refs.bib", "").feyntex(&["src/paper.tex"]).ok();
    let bibtex =
        |inner| Run::of(folder.command("bibtex").current_dir(folder.path(inner)).arg("paper"));
    latex_in(&folder, "src", "pdflatex", "paper");
    bibtex("src").ok();
    let text = build_both(&folder);
    assert_eq!(["one", "note", "two", "file"].map(|it| text.matches(it).count()), [1, 1, 2, 2]);
    bibtex("out").ok();
    build(&folder, "out");
    assert_same_pages(&folder, "src/paper.pdf", "out/paper.pdf");

    folder.write("src/paper.tex", folder.read("src/paper.tex").replace("note $", "new $"));
    folder.feyntex(&["bundle", "src/paper.tex", "new"]).exits(1).says("paper.bbl:").says("again");
}

#[test]
fn what_cannot_move_gets_a_warning_and_a_form_that_can() {
    let run =
        |class, body: String| project(class, &macros(), &body).feyntex(&["src/paper.tex"]).ok();
    let caption = format!("\\caption{{{}}}", small("$\\ee$"));
    run("{book}", caption.clone()).never_says("warning");
    for (class, body, reason) in [
        ("{book}", caption + "\\listoffigures", "expand `\\ee`"),
        ("{book}", format!("\\section{{{}}}", small("$\\slashed p$")), "expand `\\slashed`"),
        ("{book}", format!("\\section{{{}}}", small("é")), "`é` in capitals"),
        ("{book}", format!("\\section{{{}{}}}", small("q"), small("Q")), "the same as another"),
        ("{amsbook}", "\\section{\\feyngleinput{dia/g}}".into(), "its name in capitals"),
        ("{amsart}", format!("\\title{{{}}}", small("q")), "its name in capitals"),
    ] {
        run(class, body).says(reason).says("paper.tex:12:").says("\\DeclareRobustCommand");
    }
    let folder = project("{amsart}", &macros(), "\\title{The \\sturdy}\\maketitle");
    assert!(build_both(&folder).contains("three"));
}
