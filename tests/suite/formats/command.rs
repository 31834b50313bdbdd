//! Flags, file names, streams and messages.

use std::fs::File;

use super::{LINE, listing, view};
use crate::support::{Folder, Run};

const BROKEN: &str = "amove 0 0\nalien 1 1\n";

fn with_picture() -> Folder {
    let folder = Folder::new();
    folder.write("dia.gle", LINE);
    folder
}

fn words(line: &str) -> Vec<&str> {
    line.split(' ').collect()
}

/// What a shell command shows on a terminal.
fn on_a_terminal(folder: &Folder, line: &str) -> Run {
    let mut script = folder.command("script");
    Run::of(script.env_remove("NO_COLOR").env("TERM", "xterm").args(["-qec", line, "/dev/null"]))
}

#[test]
fn files_are_named_as_gle_names_them() {
    let cases = [
        ("dia.gle", "dia.eps dia.gle"),
        ("dia", "dia.eps dia.gle"),
        ("-device PDF -d svg,pdf -cairo dia.gle dia", "dia.gle dia.pdf dia.svg"),
        ("-output out.png -resolution 30 dia.gle", "dia.gle out.png"),
        ("dia.gle -o out.JPEG -dpi 30 -bw", "dia.gle out.JPEG"),
        ("-d pdf,svg -o out.pdf dia.gle", "dia.gle out.pdf out.svg"),
        ("-d pdf -o v1.2 dia.gle", "dia.gle v1.2.pdf"),
        ("-o . dia.gle", "dia.eps dia.gle"),
        ("-inc -d pdf,eps dia.gle", "dia.gle dia.inc dia_inc.eps dia_inc.pdf"),
        ("-inc -o out.pdf dia.gle", "dia.gle out.inc out_inc.pdf"),
    ];
    for (call, files) in cases {
        let folder = with_picture();
        folder.feyntex(&words(call)).ok();
        assert_eq!(listing(&folder, "."), files, "{call}");
    }
}

#[test]
fn a_wrong_call_exits_with_2_and_writes_nothing() {
    let calls = [
        ("-d gif dia.gle", "possible values"),
        ("-r 0 dia.gle", "--resolution"),
        ("-landscape dia.gle", "--landscape"),
        ("-o one.pdf dia.gle two.gle", "a folder instead"),
        ("-o - -d pdf,svg dia.gle", "several files"),
        ("- dia.gle", "the only input"),
        ("-inc -d png dia.gle", "-d pdf"),
        ("-o dia.gle dia.gle", "source file"),
        ("-inverse two.tex", "exported pictures"),
        ("-q -v dia.gle", "cannot be used"),
        ("two", "both are there"),
    ];
    let folder = with_picture();
    folder.write("two.gle", LINE).write("two.tex", "");
    for (call, words_said) in calls {
        folder.feyntex(&words(call)).exits(2).says(words_said);
    }
    folder.feyntex(&[]).exits(2).says("Usage");
    folder.feyntex(&["-help"]).ok().says("--texincprefix");
    assert_eq!(listing(&folder, "."), "dia.gle two.gle two.tex");
}

#[test]
fn a_dash_is_standard_input_or_output() {
    let folder = Folder::new();
    folder.write("dia.gle", format!("{LINE}print \"said\"\n")).write("bad.gle", BROKEN);
    folder.feyntex(&["-d", "pdf", "dia.gle"]).ok();
    let piped = |file: &str, call: &str| {
        let input = File::open(folder.path(file)).unwrap();
        Run::of(folder.command("feyntex").args(words(call)).stdin(input))
    };
    for call in ["-d pdf -", "-d pdf -o - -", "-d pdf -o - dia.gle"] {
        assert!(
            piped("dia.gle", call).ok().says("said").bytes == folder.bytes("dia.pdf"),
            "{call}"
        );
    }
    piped("dia.gle", "-o out.pdf -").ok();
    assert!(folder.bytes("out.pdf") == folder.bytes("dia.pdf"));
    assert!(piped("bad.gle", "-").exits(1).says("<stdin>:2:1").bytes.is_empty());
}

#[test]
fn includes_are_found_beside_the_file_here_and_in_the_library() {
    let folder = Folder::new();
    folder.write("figs/dia.gle", "include a.gle\ninclude b.gle\ninclude c.gle\nprint a+b+c");
    folder.write("figs/a.gle", "a = 1").write("a.gle", "a = 0").write("b.gle", "b = 20");
    folder.write("lib/b.gle", "b = 0").write("lib/c.gle", "c = 300");
    Run::of(folder.command("feyntex").arg("figs/dia.gle").env("GLE_USRLIB", "lib"))
        .ok()
        .says("321");
    assert!(folder.path("figs/dia.eps").exists());
}

#[test]
fn a_thousand_files_show_progress_and_failures_stop_no_other() {
    let folder = Folder::new();
    for number in 0..1000 {
        folder.write(&format!("in/{number:03}.gle"), if number % 400 == 7 { BROKEN } else { LINE });
    }
    let run = on_a_terminal(&folder, "feyntex -d svg -o out in").exits(1);
    let run = run.says("/1000 pictures").says("wrote 997 files, 3 failed");
    let places = ["007.gle:2:1", "407.gle:2:1", "807.gle:2:1"].map(|at| run.text.find(at).unwrap());
    assert!(places.is_sorted());
    assert_eq!(listing(&folder, "out").split(' ').count(), 997);
    folder.feyntex(&["-d", "svg", "in"]).exits(1).never_says("/1000");
}

#[test]
fn a_folder_keeps_its_shape_and_its_libraries_get_no_picture() {
    let folder = Folder::new();
    folder.write("in/a.gle", LINE).write("in/deep/a.gle", LINE).write("in/.old/b.gle", BROKEN);
    folder.write("in/library.gle", "sub nothing\nend sub\n");
    folder.feyntex(&words("-d pdf -o out in")).ok();
    assert_eq!([listing(&folder, "out"), listing(&folder, "out/deep")], ["a.pdf deep", "a.pdf"]);
    let clash = folder.feyntex(&words("-o flat in/a.gle in/deep/a.gle no.gle")).exits(1);
    clash.says("`in/deep/a.gle`: another picture").says("there is no file `no.gle`");
    assert_eq!(listing(&folder, "flat"), "a.eps");
}

#[test]
fn a_failure_leaves_the_old_picture_and_no_litter() {
    let folder = with_picture();
    folder.feyntex(&["dia.gle"]).ok();
    let old = folder.bytes("dia.eps");
    folder.feyntex(&words("-o missing/dia.eps dia.gle")).exits(1).says("cannot write");
    folder.write("dia.gle", BROKEN).feyntex(&["dia.gle"]).exits(1);
    assert!(folder.bytes("dia.eps") == old);
    assert_eq!(listing(&folder, "."), "dia.eps dia.gle");
}

#[cfg(unix)]
#[test]
fn links_and_pipes_are_written_through_and_sources_never() {
    use std::os::unix::fs::{FileTypeExt, symlink};
    let folder = with_picture();
    symlink("kept.eps", folder.path("dia.eps")).unwrap();
    folder.feyntex(&["dia.gle"]).ok();
    assert!(folder.path("dia.eps").is_symlink() && folder.read("kept.eps").starts_with("%!PS"));

    let script = "mkfifo pipe; feyntex -o pipe dia.gle & cat pipe; wait; \
        echo first > log; feyntex -o /dev/stdout dia.gle >> log";
    assert!(folder.run("sh", &["-c", script]).ok().bytes == folder.bytes("kept.eps"));
    assert!(folder.path("pipe").metadata().unwrap().file_type().is_fifo());
    assert!(folder.read("log").starts_with("first\n%!PS"));

    symlink("dia.gle", folder.path("dia.pdf")).unwrap();
    folder.feyntex(&words("-d pdf dia.gle")).exits(1).says("is a source file");
    folder.write("uses.gle", "include uses.inc\n").write("uses.inc", LINE);
    folder.feyntex(&words("-inc uses.gle")).exits(1).says("`uses.inc` is a source file");
    assert_eq!([folder.read("dia.gle"), folder.read("uses.inc")], [LINE; 2]);
}

#[test]
fn a_file_with_another_extension_is_gle_too() {
    let folder = Folder::new();
    folder.write("dia.txt", LINE).write("odd.svg", LINE);
    folder.feyntex(&words("-d png dia.txt")).ok();
    assert!(!view(&folder, "dia.png", 72).ink().is_empty());
    folder.feyntex(&words("-d svg odd.svg")).exits(1).says("is a source file");
}

#[test]
fn quiet_says_errors_only_and_verbose_names_each_file() {
    let folder = Folder::new();
    folder.write("dia.gle", format!("{LINE}print 7")).write("bad.gle", BROKEN);
    assert_eq!(folder.feyntex(&["dia.gle"]).ok().text, "7\nfeyntex: wrote dia.eps\n");
    assert_eq!(folder.feyntex(&words("--quiet dia.gle")).ok().text, "");
    folder.feyntex(&words("-q bad.gle dia.gle")).exits(1).says("error").never_says("wrote");
    folder
        .feyntex(&words("--verbose -d pdf,svg dia.gle"))
        .ok()
        .says("wrote dia.pdf\nwrote dia.svg\n");
}

#[test]
fn short_messages_take_one_line() {
    let folder = Folder::new();
    let run = folder.write("bad.gle", BROKEN).feyntex(&words("--message-format short bad.gle"));
    assert!(run.text.starts_with("bad.gle:2:1: error: ") && run.text.lines().count() == 1);
    run.exits(1).says("aline");
}

#[test]
fn colour_is_for_terminals_and_no_color_turns_it_off() {
    let folder = Folder::new();
    folder.write("bad.gle", BROKEN).feyntex(&["bad.gle"]).exits(1).never_says("\x1b[");
    for call in ["feyntex bad.gle", "feyntex --no-such-flag"] {
        on_a_terminal(&folder, call).says("\x1b[");
        on_a_terminal(&folder, &format!("NO_COLOR=1 {call}")).says("error").never_says("\x1b[");
    }
}

#[test]
fn completions_and_the_man_page_know_the_flags() {
    let folder = Folder::new();
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = folder.feyntex(&["completions", shell]).ok().says("texincprefix").says("bundle");
        folder.write(shell, run.bytes);
    }
    let complete = "source ./bash; COMP_WORDS=(feyntex -d s); COMP_CWORD=2; \
        _feyntex feyntex s -d; echo \"${COMPREPLY[@]}\"";
    assert_eq!(folder.run("bash", &["-c", complete]).ok().text, "svg\n");
    folder.feyntex(&["man"]).ok().says(".TH feyntex 1").says("transparent").says("exit status");
}

#[test]
fn a_misspelt_command_is_a_wrong_call_unless_it_names_a_file() {
    let folder = Folder::new();
    folder.feyntex(&["chek", "a.tex"]).exits(2).says("did you mean `check`?");
    folder.write("chek.gle", "@Photon 1 0").feyntex(&["chek"]).ok();
}
