//! The scanner and the engines work out the same key, however the file is saved.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;

/// What can stand in a line: all that TeX reads in a way of its own, and some that it does not.
const ASCII: &[&str] = &[
    " ",
    "   ",
    "\t",
    "a",
    "Z",
    "0",
    "e9",
    "@",
    "&",
    "#",
    "##",
    "$",
    "_",
    "~",
    "\"",
    "'",
    "`",
    ";",
    ":",
    "?",
    "[",
    "]",
    "{}",
    "{ a }",
    "{\\end{feyn}}",
    "\\alpha",
    "\\a",
    "\\par",
    "\\iffalse x\\fi",
    "\\\\",
    "\\ ",
    "\\\t",
    "\\,",
    "\\%",
    "\\{",
    "\\#",
    "\\@",
    "\\a@b",
    "^a",
    "^^41",
    "^^e9",
    "^^!",
    "^^20",
    "^^5cb",
    "\\^^41b",
    "\\begin{array}",
    "\\end{array}",
    "\\end {x}",
];
const LATIN: &[&str] = &["é", "ß", "\\é", "×", "\u{a0}", "€", "“", "µ"];
const WIDE: &[&str] = &["中", "ж", "γ", "−", "e\u{301}", "𝒜", "😀", "\u{3000}", "\u{feff}"];
const LINE_ENDS: &[&str] =
    &["\n", "\n", "  \n", "\t\n", "\n\n", "\n \t\n\n", "% {\n", "\\\n", "\\  \n", "^^Mx\n"];

/// Bodies whose lines are comments to GLE, so that any text may be in them.
fn random_bodies(pieces: &[&[&'static str]], count: usize) -> String {
    let piece = prop::sample::select(pieces.concat());
    let line = (prop::collection::vec(piece, 0..8), prop::sample::select(LINE_ENDS))
        .prop_map(|(pieces, end)| format!(" !{}{end}", pieces.concat()));
    let start =
        prop::sample::select(&["\n", " ", "\n\n", "%\n", "[scale=2]", "\n [grid=false] \n\n"][..]);
    let body = (start, prop::collection::vec(line, 0..5));
    let mut runner = TestRunner::deterministic();
    let mut environment = |number: usize| {
        let (start, lines) = body.new_tree(&mut runner).unwrap().current();
        let at = ["\\makeatletter", "\\makeatother"][number % 2];
        format!("{at}\\begin{{feyngle}}{start}n = {number}\n{}\\end{{feyngle}}\n", lines.concat())
    };
    (0..count).map(&mut environment).collect()
}

#[test]
fn random_bodies_have_the_key_that_each_engine_computes() {
    let definitions = "\\begin{feyngledefs} ! \\aé #\n\\end{feyngledefs}".repeat(2);
    let folder = drawn_article(&definitions, &random_bodies(&[ASCII, LATIN, WIDE], 400));
    for engine in &ENGINES[..3] {
        compile(&folder, engine);
    }
}

fn windows_1252(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}

#[test]
fn random_bodies_in_a_code_page_have_the_key_that_pdflatex_computes() {
    let text = article("\\usepackage[cp1252]{inputenc}", &random_bodies(&[ASCII, LATIN], 200));
    compile(&drawn(windows_1252(&text.replace('\n', "\r\n"))), "pdflatex");
}

#[test]
fn a_file_gives_the_same_page_however_it_is_saved() {
    let body = named("Ångström") + "\n\n" + &diagram("", "amove 0 0\n  @Gluon 1 0");
    let clean = article("\\usepackage[T1]{fontenc}\\usepackage{lmodern}%ENCODING", &body);
    let declaring =
        |name: &str| clean.replace("%ENCODING", &format!("\\usepackage[{name}]{{inputenc}}"));
    let page = |bytes: &[u8]| {
        let folder = drawn(bytes);
        compile(&folder, "pdflatex");
        assert_eq!(words(&folder, "paper.pdf"), "Ångström");
        folder.raster("paper.pdf", 1, 72)
    };
    let expected = page(clean.as_bytes());
    let untidy =
        clean.replace("\n  ", "\n\t").replace('\n', " \t \n").replace("{feyngle}", " {feyngle}");
    for (name, bytes) in [
        ("CRLF and a byte-order mark", format!("\u{feff}{}", clean.replace('\n', "\r\n")).into()),
        ("CR", clean.replace('\n', "\r").into()),
        ("tabs and spaces", untidy.trim_end().into()),
        ("Latin-1", windows_1252(&declaring("latin1"))),
        ("Windows-1252", windows_1252(&(declaring("cp1252") + "€"))),
        ("a stray byte in UTF-8", [clean.as_bytes(), b"% \xe9"].concat()),
    ] {
        assert!(page(&bytes) == expected, "{name}");
    }
}

#[test]
fn a_label_in_another_code_page_keeps_its_letters() {
    let text = article(
        "\\usepackage[T1]{fontenc}\\usepackage{lmodern}\\usepackage[latin2]{inputenc}",
        &named("Łódź"),
    );
    let folder = drawn(encoding_rs::ISO_8859_2.encode(&text).0);
    compile(&folder, "pdflatex");
    assert_eq!(words(&folder, "paper.pdf"), "Łódź");
}

#[test]
fn labels_in_other_scripts_reach_the_unicode_engines() {
    let folder = drawn_article("\\newcommand{\\x中}[1]{\\typeout{[#1]}}", &named("\\x中{光子 é}"));
    for engine in ["xelatex", "lualatex"] {
        compile(&folder, engine).says("[光子 é]");
    }
}

#[test]
fn an_edit_shows_a_placeholder_and_never_the_old_picture() {
    let folder = Folder::new();
    folder.write("a.gle", program("file"));
    folder.write("paper.tex", article("", &(named("inline") + " \\feyngleinput{a}")));
    folder.feyntex(&["paper.tex"]).ok();
    folder.write("a.gle", program("file").replace('\n', "\r\n"));
    for engine in &ENGINES[..3] {
        compile(&folder, engine);
    }
    assert_eq!(words(&folder, "paper.pdf"), "inline file");

    folder.write("a.gle", program("other"));
    folder.write("paper.tex", folder.read("paper.tex").replace("1 0", "2 0"));
    folder.latex("pdflatex", "paper.tex").says("not drawn yet").says("Run `feyntex paper.tex'");
    assert_eq!(words(&folder, "paper.pdf"), "run feyntex run feyntex");
}
