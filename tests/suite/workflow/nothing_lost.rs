//! Crashes, full disks, damaged files and runs that overlap.

use std::process::Stdio;
use std::time::Duration;

use super::*;
use crate::support::FEYNTEX;

/// A paper whose diagrams all keep their keys when `shape.gle` changes.
fn paper_of_many() -> Folder {
    let one = |n| diagram(&format!("include shape.gle\namove 0 0\n@Gluon 1 {n}/10"));
    let folder = folder_with(&article("", &(0..40).map(one).collect::<String>()));
    folder.write("shape.gle", labelled("final"));
    folder
}

fn undisturbed_figures() -> BTreeMap<String, Vec<u8>> {
    let folder = paper_of_many();
    folder.feyntex(&["paper.tex"]).ok();
    contents(&folder, FIGURES)
}

#[test]
fn a_deleted_or_truncated_file_is_drawn_again() {
    let folder = folder_with(&photons([1, 2]));
    folder.feyntex(&["-d", "eps", "paper.tex"]).ok();
    let whole = contents(&folder, "");
    for ending in [".tex", ".pdf", ".eps"] {
        let name = &figures(&folder, ending)[0];
        let bytes = folder.bytes(name);
        for length in [None, Some(0), Some(bytes.len() / 2), Some(bytes.len() - 1)] {
            match length {
                Some(length) => fs::write(folder.path(name), &bytes[..length]).unwrap(),
                None => fs::remove_file(folder.path(name)).unwrap(),
            }
            folder.feyntex(&["paper.tex"]).ok().says("1 rendered, 1 unchanged");
            assert!(whole == contents(&folder, ""), "{name} cut to {length:?}");
        }
    }
}

#[test]
fn a_diagram_that_fails_shows_no_older_picture() {
    let folder = folder_with(&article("", &diagram("include a.gle")));
    folder.write("a.gle", labelled("older")).feyntex(&["paper.tex"]).ok();
    folder.write("a.gle", "@Photn 1 0").feyntex(&["paper.tex"]).exits(1);
    assert_eq!((figures(&folder, ".tex").len(), figures(&folder, ".pdf").len()), (0, 0));
    folder.latex("pdflatex", "paper").says("Warning");
    folder.run("pdftotext", &["paper.pdf", "-"]).never_says("older");
}

#[test]
fn the_run_after_a_kill_is_right() {
    let (folder, expected) = (paper_of_many(), undisturbed_figures());
    for round in 0..8 {
        folder.write("shape.gle", labelled(&"x".repeat(round + 1)));
        let mut run = folder.command(FEYNTEX).arg("paper").stderr(Stdio::null()).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(2 * (round * round) as u64));
        run.kill().and_then(|()| run.wait()).unwrap();
        folder.write("shape.gle", labelled("final")).feyntex(&["paper"]).ok();
        let found = contents(&folder, FIGURES);
        assert!(expected.iter().all(|(name, bytes)| found.get(name) == Some(bytes)));
    }
    folder.feyntex(&["clean"]).ok();
    assert!(expected == contents(&folder, FIGURES));
}

#[test]
fn what_a_killed_run_left_half_written_is_swept_up() {
    let folder = folder_with(&photons([1]));
    folder.write("feyntex-figures/.feyntex-tmp-abc123", "%PD").feyntex(&["paper"]).ok();
    assert_eq!(figures(&folder, "abc123").len(), 0);
}

#[test]
fn runs_at_once_all_succeed_and_leave_what_one_would() {
    let folder = paper_of_many();
    std::thread::scope(|scope| {
        for call in ["paper", "paper", "clean", "paper"] {
            let folder = &folder;
            scope.spawn(move || folder.feyntex(&[call]).ok());
        }
    });
    assert!(undisturbed_figures() == contents(&folder, FIGURES));
}

/// A limit on the size of files makes writes fail part of the way through, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_is_one_error_and_the_next_run_is_right() {
    let folder = paper_of_many();
    folder.write("shape.gle", labelled("older")).feyntex(&["paper"]).ok();
    folder.write("shape.gle", labelled("final"));
    let run = folder.run("sh", &["-c", "trap '' XFSZ; ulimit -f 1; exec feyntex paper"]);
    let run = run.exits(1).says("cannot write").says("40 failed");
    assert_eq!(run.text.matches("error:").count(), 1);
    assert_eq!(figures(&folder, ".tex").len(), 0);
    folder.feyntex(&["paper"]).ok();
    assert!(undisturbed_figures() == contents(&folder, FIGURES));
}

#[cfg(unix)]
#[test]
fn files_get_the_permissions_of_any_new_file() {
    use std::os::unix::fs::PermissionsExt;

    let folder = folder_with(&photons([1]));
    folder.run("sh", &["-c", "umask 027; feyntex paper && feyntex init"]).ok();
    for name in contents(&folder, "").into_keys().filter(|name| name != "paper.tex") {
        let mode = folder.path(&name).metadata().unwrap().permissions().mode();
        assert_eq!(mode & 0o777, 0o640, "{name}");
    }
}
