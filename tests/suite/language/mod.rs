//! GLE's own drawing commands against GLE itself, and programs in several files.

use crate::support::Folder;

/// A page of 216 by 144 points, so that pixels line up with GLE's.
const PAGE: &str = "size 7.62 5.08\n";

fn looks_as_in_gle(program: &str) {
    let folder = Folder::new();
    // GLE wants `begin` and `end` on lines of their own.
    folder.write("a.gle", format!("{PAGE}{program}\n").replace("; ", "\n"));
    folder.run("gle", &["-d", "pdf", "-o", "gle.pdf", "a.gle"]).ok();
    folder.feyntex(&["-d", "pdf", "a.gle"]).ok();
    let [ours, theirs] = ["a.pdf", "gle.pdf"].map(|pdf| folder.raster(pdf, 1, 360));
    // GLE pads its page by one point, which is five pixels.
    let wrong = ours.differences(&theirs, (5, theirs.height as isize - 5 - 720));
    assert!(ours.ink().len() > 2000 && wrong <= 20, "{wrong} pixels differ");
}

#[test]
fn lines_curves_and_pens_look_as_in_gle() {
    looks_as_in_gle(
        "set lwidth 0.12; amove 0.3 0.3; aline 1.3 0.3; aline 0.6 1.2; closepath
        set join bevel cap square; amove 2 0.3; rline 1 0; rline -0.5 1
        set join round cap round color gray40; amove 3.5 0.3; rbezier 1 2 1 -1 2 1
        amove 6 0.3; arcto 1 0 0 1 0.4
        set lwidth 0.03 cap butt color #3060C0; amove 0.3 2; curve 1 0 0 1 1 0 0 -1 2 0
        amove 2 2; aline 4 2 curve 60 200 1 2
        for style = 2 to 9
            set lstyle style; amove 5 1.5+style/4; rline 2.3 0
        next style
        set dashlen 0.1 lstyle 3121; amove 0.3 4.5; rline 4 0.3",
    );
}

#[test]
fn shapes_paths_and_transforms_look_as_in_gle() {
    looks_as_in_gle(
        "amove 1 1; circle 0.6 fill rgb(1,0.8,0); ellipse 0.9 0.3; narc 0.8 200 20
        amove 3 1; box 1.2 0.8 justify cc round 0.2 fill 0.8; elliptical_arc 0.9 0.7 -30 250
        amove 5 0.5; begin path stroke fill green; rline 1 0; arc 0.5 0 120; rline -1 1; closepath; end path
        amove 1 3; begin scale 1.5 -0.6; begin rotate 25; set lwidth 0.1; box 1 -1; end rotate; end scale
        amove 3.5 3; begin box add 0.15 fill lightblue name a; set color red; rline 0.5 0.5 arrow end; end box
        begin clip
            begin path clip; amove 5 2.5; box 2 2; amove 5.5 3; box 1 1 reverse; end path
            amove 6 3.5; circle 1.2 fill tomato
        end clip
        begin object pin; box 0.3 0.6 name head; aline 0 -0.4; end object
        amove 4 4.6; draw pin.head.tc; join a.tl - pin.head.lc
        amove 2 4.5; marker cross; rmove 0.4 0; marker fsquare 0.8; rmove 0.4 0; marker triangle",
    );
}

#[test]
fn arrowheads_look_as_in_gle() {
    looks_as_in_gle(
        "sub row y style$
            set arrowstyle style$
            set lwidth 0; amove 0.2 y; rline 1 0.3 arrow end
            set lwidth 0.04; amove 1.5 y; rline 1.5 0.5 arrow both
            gsave; set arrowsize 0.4 arrowangle 25 arrowtip round; amove 3.3 y; rline 1 0 arrow start; grestore
            set arrowsize 0 arrowangle 0 arrowtip sharp; amove 6 y-0.4; arc 1.2 20 140 arrow end
        end sub
        row 0.6 \"simple\"; row 2 \"filled\"; row 3.4 \"empty\"",
    );
}

#[test]
fn hatching_looks_as_in_gle() {
    looks_as_in_gle(
        "amove 0 0; box 2.4 2.4 fill shade3 nobox; amove 2.4 0; box 2.4 2.4 fill grid3 nobox
        set fill red pattern shade4 background yellow; amove 1.3 3.7; circle 1.2",
    );
}

#[test]
fn a_file_is_included_once_and_its_errors_point_into_it() {
    let folder = Folder::new();
    folder.write("a.gle", "include lib/b.gle\ninclude \"lib/b.gle\"\ninclude feyn.gle\n@leg 1\n");
    folder.write("lib/b.gle", "print \"once\"\ninclude c.gle\n");
    folder.write("lib/c.gle", "include b.gle\nsub leg x\n  @Photon x 0\nend sub\n");
    assert_eq!(folder.feyntex(&["a.gle"]).ok().text.matches("once").count(), 1);
    folder.write("lib/c.gle", "sub leg x\n  @Photon x z\nend sub\n");
    folder
        .feyntex(&["a.gle"])
        .exits(1)
        .says("lib/c.gle:2:13")
        .says("@Photon x z")
        .says("a.gle:4:1");
}

#[test]
fn utf16_and_latin1_files_draw_as_a_clean_one() {
    let program = "! é\r\nsize 2 1\r\namove 1 0.5; write \"é\"; aline 2 1";
    let units = || program.encode_utf16();
    let forms: [Vec<u8>; 5] = [
        [0xfeff].into_iter().chain(units()).flat_map(u16::to_le_bytes).collect(),
        [0xfeff].into_iter().chain(units()).flat_map(u16::to_be_bytes).collect(),
        units().flat_map(u16::to_le_bytes).collect(),
        units().map(|unit| unit as u8).collect(),
        format!("\u{feff}{}", program.replace("\r\n", "\r")).into_bytes(),
    ];
    let folder = Folder::new();
    let draw = |bytes: &[u8]| {
        folder.write("a.gle", bytes).feyntex(&["-d", "svg", "-o", "-", "a.gle"]).ok().bytes
    };
    let clean = draw(program.replace('\r', "").as_bytes());
    assert!(forms.iter().all(|form| draw(form) == clean));
}

#[test]
fn gles_own_library_is_found_and_may_count_on_unset_variables() {
    let folder = Folder::new();
    folder.write("a.gle", "size 2 2\ninclude shape.gle\namove 1 1\ndraw hexagon.cc\n");
    folder.feyntex(&["-d", "pdf", "a.gle"]).ok();
    assert!(folder.raster("a.pdf", 1, 100).ink().len() > 50);
}
