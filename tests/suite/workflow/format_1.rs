//! The promise of `docs/figures-folder.md`. `format-1/` is a paper as the first release left it.
//! Authors have such folders, so it must never be drawn again to make these tests pass.

use super::*;
use crate::support::repository;

const LABELS: [&str; 2] = ["plain", "written"];

fn stored_paper() -> Folder {
    let folder = Folder::new();
    let stored = repository("tests/suite/workflow/format-1");
    for entry in walkdir::WalkDir::new(&stored).into_iter().flatten() {
        if let Ok(bytes) = fs::read(entry.path()) {
            folder.write(entry.path().strip_prefix(&stored).unwrap().to_str().unwrap(), bytes);
        }
    }
    folder
}

#[test]
fn todays_package_shows_the_stored_figures_as_their_own_package_does() {
    let folder = stored_paper();
    let page = || {
        folder.latex("pdflatex", "paper").never_says("Warning");
        assert_shows(&folder, "paper.pdf", &LABELS);
        folder.raster("paper.pdf", 1, 100)
    };
    let then = page();
    folder.write("feyntex.sty", fs::read(repository("tex/feyntex.sty")).unwrap());
    assert_eq!(then.differences(&page(), (0, 0)), 0);
    folder.latex("latex", "paper").never_says("Warning");
    folder.run("dvips", &["paper"]).ok();
    assert_eq!(folder.read("paper.ps").matches("%%BeginDocument").count(), 2);
}

#[test]
fn todays_feyntex_takes_the_stored_folder_over() {
    let folder = stored_paper();
    let wrappers = figures(&folder, ".tex");
    folder.feyntex(&["clean"]).ok().says("removed 0");
    assert_eq!(contents(&folder, FIGURES), contents(&stored_paper(), FIGURES));
    folder.feyntex(&["paper"]).ok().never_says("warning");
    assert_eq!((figures(&folder, ".tex"), figures(&folder, ".eps").len()), (wrappers, 2));
    let package = fs::read_to_string(repository("tex/feyntex.sty")).unwrap().replace('\r', "");
    assert!(folder.read("feyntex.sty").starts_with(&package));

    let folder = stored_paper();
    folder.write("paper.tex", photons([])).feyntex(&["clean"]).ok().says("removed 2");
    assert_eq!(contents(&folder, FIGURES).len(), 2);
}
