//! Lines that end at rims, and gaps where lines cross.

use super::*;
use crate::feynman::Style;
use crate::scene::Paint;

const EMPTY: &str = "BlobFill$ = \"empty\"";

#[test]
fn every_style_ends_at_a_rim_whichever_is_drawn_first() {
    let styles = Style::ALL.iter().filter(|row| !["Feyn", "Cut"].contains(&row.0));
    for (style, _) in styles {
        for track in [" 0 0", "2 1 0.6 0 0", "3 1.5 1 1 -1 0 0"] {
            let (line, blob) = (format!("amove 2 0; @{style}{track}"), "amove 0 0; @Blob 0.5");
            let first = paths(&format!("{line}; {blob}")).remove(0);
            assert_eq!(Some(&first), paths(&format!("{blob}; {line}")).last(), "{line}");
            let nearest = distance(&first, (0.0, 0.0));
            let farthest = if style.ends_with("Dots") { 0.66 } else { 0.502 };
            assert!((0.498..farthest).contains(&nearest), "{line}: {nearest}");
        }
    }
}

#[test]
fn a_line_and_its_arrows_are_fitted_to_the_part_that_shows() {
    assert_alike(
        &format!("{EMPTY}; @Photon 3 0; @Arrow 0.5; @Mom 0.5; @Shadow 0.2; @Blob 0.7"),
        &format!(
            "{EMPTY}; @Photon 2.3 0; @Arrow 0.5; @Mom 0.5; @Shadow 0.6/2.3; amove 3 0; @Blob 0.7"
        ),
    );
}

#[test]
fn a_dot_on_a_line_stays_where_other_lines_expect_it() {
    let dot = paths("@Fermion 2 0; @LDot 0.5; @Blob 0.5").remove(1);
    assert_near(kurbo::Shape::bounding_box(&dot).center(), (1.0, 0.0));
}

#[test]
fn lines_stop_at_open_vertices_and_run_into_solid_ones() {
    let cases = [
        ("@OVert", 1.9),
        ("@XVert", 1.9),
        ("VertR = 1; @OPVert 4", 2.0 - 0.1 / 2.0_f64.sqrt()),
        ("@Oval 0.8 0.3 90", 1.7),
        ("@Vert", 2.0),
        ("@PVert 4", 2.0),
        ("circle 0.5", 2.0),
    ];
    for (vertex, end) in cases {
        assert_near(strokes(&paths(&format!("@Fermion 2 0; {vertex}"))[0])[0][1], (end, 0.0));
    }
}

#[test]
fn the_round_end_of_a_thick_line_stays_out_of_a_blob() {
    let line = paths("set lwidth 0.13; @Fermion 2 0; set lwidth 0.03; @Blob 0.5").remove(0);
    assert_close(strokes(&line)[0][1].x + 0.065, 1.5 + 0.015);
}

#[test]
fn a_line_through_a_blob_goes_behind_it_and_a_cut_goes_over() {
    let across = |style| paths(&format!("@{style} 2 0; amove 1 0; @Blob 0.4")).remove(0);
    assert_close(distance(&across("Fermion"), (1.0, 0.0)), 0.4);
    assert_eq!(strokes(&across("Fermion")).len(), 2);
    assert_eq!(across("Cut"), paths("@Cut 2 0")[0]);
}

#[test]
fn a_loop_through_an_open_vertex_is_opened_there() {
    let [[start, end]] = strokes(&paths("@XVert; @PhotonC 0 1")[1])[..] else { panic!() };
    assert_close(start.to_vec2().length(), 0.1);
    assert_near(end, (-start.x, start.y));
}

#[test]
fn rims_hold_across_transforms() {
    let program = "begin rotate 90\nbegin scale 2 1\n@Photon 1.5 0\nend scale\nend rotate
        begin translate 0 3\nbegin scale -1 2\namove 0 0; @Blob 0.25\nend scale\nend translate";
    assert!(strokes(&paths(program)[0])[0][1].distance((0.0, 2.5).into()) < 0.01);
}

#[test]
fn rims_and_labels_move_with_their_objects() {
    let program = "begin object ball\namove 0 0; @Blob 0.5\nend object
        begin object leg\namove 0 0; @Fermion 2 0; @Label 0.5 \"x\"\nend object
        amove 5 4; draw ball.cc\namove 5 4; draw leg.rc\namove 0 0; @Fermion 1 0";
    let drawn = scene(program);
    let lines: Vec<_> = drawn.shapes().skip(2).map(|shape| strokes(&on_page(shape))[0]).collect();
    assert_close(lines[0][1].distance((5.0, 4.0).into()), 0.5);
    let label = drawn.labels().next().unwrap().position;
    assert_near(label, lines[0][0].midpoint(lines[0][1]) + (0.0, 0.115));
    assert_near(lines[1][0], (0.0, 0.0));
}

#[test]
fn hatching_makes_room_for_a_label() {
    let nearest = |label: &str| distance(&paths(&format!("@Blob 0.6 {label}"))[1], (0.0, 0.0));
    assert!(nearest("") < 1e-9 && nearest("\"$H$\"") > 0.17);
}

#[test]
fn the_earlier_of_two_lines_gets_a_true_gap() {
    let program = "@Fermion 2 0; AutoGap = 1; amove 1 -1; @Fermion 1 1";
    let drawn = paths(program);
    let [[_, before], [after, _]] = strokes(&drawn[0])[..] else { panic!() };
    assert_near(before, (0.92, 0.0));
    assert_near(after, (1.08, 0.0));
    assert_eq!((drawn.len(), strokes(&drawn[1]).len()), (2, 1));
    let is_plain = |shape: &Shape| {
        shape.fill.is_none() && shape.stroke.as_ref().is_some_and(|pen| pen.paint == Paint::Ink)
    };
    assert!(scene(program).shapes().all(is_plain));
}

#[test]
fn a_gap_keeps_its_space_for_any_styles_tracks_and_transforms() {
    let unders = ["@Gluon 3 0", "@Double2 1.5 0.4 3 0", "@Dots 3 0", "@DPhoton3 1 1 2 -1 3 0"];
    let overs =
        ["@Photon 2.5 1", "@Double2 1.7 0 1.5 1.5", "@Gluon3 1 0 2 0.5 2 2", "@DashC 1.5 0"];
    for (under, over) in unders.into_iter().flat_map(|under| overs.map(|over| (under, over))) {
        let program = format!(
            "AutoGap = 1\nbegin rotate 30\n{under}\nend rotate\namove 0.6 -0.4\nbegin rotate 25\n{over}\nend rotate"
        );
        let drawn = paths(&program);
        let nearest = samples(&drawn[0]).into_iter().map(|point| distance(&drawn[1], point));
        let space = nearest.fold(1.0, f64::min) - 0.03;
        assert!((0.04..0.3).contains(&space), "{under}, {over}: {space}");
    }
}

#[test]
fn lines_that_meet_at_a_vertex_or_only_touch_get_no_gap() {
    let meetings = [
        "amove 1 0; @Photon 1 1",
        "amove 1 -1; @Gluon 1 0.01",
        "amove 0 -1; @Fermion 0 1",
        "amove 1 -1; @Fermion 1 1; amove 1 0; @Vert",
        "@LDot 0.5; amove 1 -1; @Fermion 1 1",
        "amove 1 1; @FermionC 1 0.5",
        "amove 0.5 0; @Photon 1.5 0",
        "amove 1 -1; @Feyn 1 1",
        "amove 1 -1; @Cut 1 1",
        "AutoGap = 0; amove 1 -1; @Fermion 1 1",
    ];
    for meeting in meetings {
        let program = format!("@Fermion 2 0; {meeting}");
        assert_alike(&format!("AutoGap = 1; {program}"), &program);
    }
}

#[test]
fn a_lattice_of_many_lines_gets_every_gap() {
    let program = "AutoGap = 1\nfor i = 1 to 60\namove 0 i; @Fermion 61 i\nnext i
        for i = 1 to 60\namove i 0; @Fermion i 61\nnext i";
    let pieces: Vec<usize> = paths(program).iter().map(|path| strokes(path).len()).collect();
    assert_eq!(pieces, [[61; 60], [1; 60]].concat());
}

#[test]
fn a_pile_of_lines_and_vertices_is_refused() {
    let program = "for i = 1 to 1100\namove 0 0; @Fermion 1 0; @Vert; @LabelE \"x\"\nnext i";
    assert!(refusal(program).contains("lie on one another"));
}
