//! The ways to name documents, and documents that share a folder.

use super::*;

#[test]
fn a_document_needs_no_extension_and_is_drawn_once() {
    let folder = folder_with(&photons([1]));
    folder.write("paper/notes.txt", "").write("paper.v2.tex", photons([2, 3]));
    folder
        .feyntex(&["paper", "./paper.tex", "paper.", "paper.pdf"])
        .ok()
        .says("1 diagram: 1 rendered");
    folder.feyntex(&["paper.v2"]).ok().says("2 diagrams");
}

#[test]
fn a_folder_means_every_document_in_it_that_uses_feyntex() {
    let folder = folder_with(&article("", "\\input{parts/one}"));
    folder.write("parts/one.tex", photon(1)).write("talks/may/talk.tex", photons([2, 3]));
    folder.write("letter/letter.tex", "\\documentclass{letter}").write(".old/a.tex", photons([4]));
    folder.feyntex(&["."]).ok().says("3 diagrams: 3 rendered").never_says("warning");
    folder.feyntex(&["."]).ok().says("0 rendered");
    let packages: Vec<_> =
        contents(&folder, "").into_keys().filter(|it| it.ends_with(".sty")).collect();
    assert_eq!(packages, ["feyntex.sty", "talks/may/feyntex.sty"]);
    folder.feyntex(&["letter"]).exits(1).says("no document in `letter` uses feyntex");
}

#[test]
fn a_chapter_is_drawn_through_its_root() {
    for first_line in ["% !TEX root = ../paper.tex\n", ""] {
        let folder = folder_with(&article(&definitions("PhotonA = 0.2"), "\\input{parts/one}"));
        folder.write("parts/one.tex", first_line.to_owned() + &photon(1));
        folder.feyntex(&["parts/one.tex"]).ok().says("1 rendered").never_says("warning");
        folder.feyntex(&["paper.tex"]).ok().says("0 rendered");
        assert_eq!(contents(&folder, "parts").len(), 1);
    }
}

#[test]
fn spaces_and_accents_work_in_folders_files_and_job_names() {
    let folder = Folder::new();
    folder.write("ma thèse/mon été.tex", article("", &diagram("include \"un é.gle\"")));
    folder.write("ma thèse/un é.gle", labelled("summer"));
    folder.feyntex(&["ma thèse/mon été"]).ok().says("1 rendered");
    folder.feyntex(&["ma thèse"]).ok().says("0 rendered");
    let mut latex = folder.command("pdflatex");
    latex.current_dir(folder.path("ma thèse")).args([
        "-halt-on-error",
        "-jobname=my job",
        "mon été",
    ]);
    crate::support::Run::of(&mut latex).ok();
    assert_shows(&folder, "ma thèse/my job.pdf", &["summer"]);
}

#[test]
fn latex_finds_the_figures_with_an_output_directory() {
    let folder = folder_with(&photons([1]));
    folder.feyntex(&["paper.tex"]).ok();
    fs::create_dir(folder.path("out")).unwrap();
    folder.run("pdflatex", &["-halt-on-error", "-output-directory=out", "paper"]).ok();
    assert_shows(&folder, "out/paper.pdf", &["L1"]);
}

#[test]
fn two_documents_share_a_folder_with_different_definitions() {
    let body = diagram("amove 0 0\n@Photon 2 0\ntex word$") + &photon(1);
    let folder = folder_with(&article(&definitions("word$ = \"printed\""), &body));
    folder.write("talk.tex", article(&definitions("word$ = \"spoken\""), &body));
    std::thread::scope(|scope| {
        for name in ["paper", "talk"] {
            let folder = &folder;
            scope.spawn(move || (folder.feyntex(&[name]).ok(), folder.latex("pdflatex", name)));
        }
    });
    assert_shows(&folder, "paper.pdf", &["printed"]);
    assert_shows(&folder, "talk.pdf", &["spoken"]);
    folder.feyntex(&["paper", "talk"]).ok().says("0 rendered, 4 unchanged");
}
