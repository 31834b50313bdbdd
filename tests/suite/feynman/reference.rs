//! Generated programs, drawn by feyntex and by GLE with feyn.gle 1.1.3.
//!
//! `FEYNTEX_SEEDS=0..500 cargo test --test suite feynman::reference` tries more of them.

use std::f64::consts::TAU;
use std::fmt::Write as _;
use std::ops::Range;

use proptest::prelude::RngExt as _;
use proptest::test_runner::{RngAlgorithm, TestRng};

use crate::support::Folder;

const STYLES: [&str; 8] =
    ["Feyn", "Fermion", "Double", "Dash", "Dots", "Zigzag", "Photon", "Gluon"];
const TRACKS: [&str; 3] = ["", "2", "C"];
const MARKS: [&str; 7] = ["Arrow", "Mom", "Mom2", "DMom", "DMom2", "Shadow", "Shadow2"];

/// Each line has a square of this side in points; a whole number keeps the two pages' pixels in step.
const CELL_PT: u32 = 80;
const COLUMNS: u32 = 4;
const ROWS: u32 = 3;
const PIXELS_PER_PT: u32 = 4;

/// A parameter, the range of its size, and whether it may be negative.
const PARAMETERS: [(&str, Range<f64>, bool); 19] = [
    // Strands that just touch would leave a seam in one picture and not in the other.
    ("DoubleA", 0.03..0.07, true),
    ("DoubleB", 0.2..2.0, true),
    ("DoubleE", 0.2..2.0, true),
    ("DashL", 0.15..0.6, false),
    ("DashF", 0.3..0.7, false),
    ("DashB", 0.3..1.5, true),
    ("DashE", 0.3..1.5, true),
    ("DotR", 0.01..0.05, false),
    ("DotsL", 0.15..0.4, false),
    ("PhotonL", 0.08..0.3, false),
    ("PhotonA", 0.03..0.14, true),
    ("GluonW", 0.3..1.2, true),
    ("ArrowL", 0.1..0.3, true),
    ("ArrowA", 0.07..0.15, false),
    ("ArrowD", 0.0..0.2, true),
    ("MomL", 0.2..0.5, true),
    ("MomD", 0.15..0.35, true),
    ("ShadowL", 0.05..0.3, false),
    ("ShadowA", 0.03..0.15, false),
];

/// One line with its marks.
struct Case<'a> {
    rng: &'a mut TestRng,
    style: &'static str,
    track: &'static str,
    mark: &'static str,
    values: Vec<(&'static str, f64)>,
}

impl Case<'_> {
    fn value(&self, name: &str) -> f64 {
        self.values.iter().rfind(|row| row.0 == name).unwrap().1
    }

    fn choose_values(&mut self) {
        for (name, size, signed) in PARAMETERS {
            let sign = if signed && self.rng.random_bool(0.4) { -1.0 } else { 1.0 };
            self.values.push((name, sign * self.rng.random_range(size)));
        }
        for name in ["PhotonN", "DashN"] {
            self.values.push((name, f64::from(self.rng.random_range(-1..=2))));
        }
        for name in ["GluonS", "CircleD"] {
            self.values.push((name, if self.rng.random() { 1.0 } else { -1.0 }));
        }
    }

    /// Keeps clear of what GLE's library gets wrong; src/eval/feyn/tests.rs covers those cases.
    fn avoid_faults(&mut self) {
        if self.mark.starts_with("Shadow") {
            self.values.extend(["PhotonN", "DashN", "DoubleB", "DoubleE"].map(|name| (name, 0.0)));
            let forgotten = self.track == "C" && ["Double", "Dots", "Zigzag"].contains(&self.style);
            if forgotten || self.style == "Feyn" {
                self.mark = "Arrow";
            }
        }
        let positive: &[&str] = match self.mark {
            "Mom2" => &["MomL"],
            "DMom" => &["DoubleA"],
            "DMom2" => &["MomL", "DoubleA", "ArrowL"],
            _ => &[],
        };
        for &name in positive {
            self.values.push((name, self.value(name).abs()));
        }
        // With too few periods for its two end pieces, a dashed line overruns there.
        if self.value("DashN") < 0.0 {
            self.values.push(("DashL", 0.15));
        }
        match (self.value("DashB") < 0.0, self.value("DashE") < 0.0) {
            (true, true) => self.values.push(("DashF", 0.5)),
            (true, false) if !self.track.is_empty() => self.values.push(("DashB", 1.0)),
            _ => {}
        }
    }

    fn write(mut self, program: &mut String) {
        self.choose_values();
        self.avoid_faults();
        for (name, value) in &self.values {
            writeln!(program, "{name} = {value:.4}").unwrap();
        }
        let (radius, start) = (self.rng.random_range(0.6..1.1), self.rng.random_range(0.0..TAU));
        let sweep = self.rng.random_range(1.5..5.5) * if self.rng.random() { 1.0 } else { -1.0 };
        let [from, via, to] = [0.0, self.rng.random_range(0.2..0.8), 1.0].map(|part: f64| {
            let (sin, cos) = (start + part * sweep).sin_cos();
            format!("{:.4} {:.4}", radius * cos, radius * sin)
        });
        let arguments = match self.track {
            "" => to,
            "2" => format!("{via} {to}"),
            _ => "0 0".to_owned(),
        };
        let (width, fraction) =
            (self.rng.random_range(0.02..0.04), self.rng.random_range(0.0..1.0));
        let Self { style, track, mark, .. } = self;
        writeln!(
            program,
            "set lwidth {width:.3}\namove {from}\n@{style}{track} {arguments}\n\
             @{mark} {fraction:.3}\n@Vert"
        )
        .unwrap();
    }
}

/// Any 14 seeds in a row hold every style on every track with every mark.
fn program(seed: u32) -> String {
    let key: Vec<u8> = seed.to_le_bytes().into_iter().cycle().take(32).collect();
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &key);
    let cell = format!("{CELL_PT}*2.54/72");
    let mut program = format!("size {COLUMNS}*{cell} {ROWS}*{cell}\ninclude feyn.gle\n");
    program += "ShadowC$ = \"orange\"\n";
    for place in 0..COLUMNS * ROWS {
        let (column, row) = (place % COLUMNS, place / COLUMNS);
        writeln!(program, "begin translate {column}.5*{cell} {row}.5*{cell}").unwrap();
        let n = (seed * COLUMNS * ROWS + place) as usize;
        let (style, track, mark) = (STYLES[n % 8], TRACKS[n % 3], MARKS[n % 7]);
        Case { rng: &mut rng, style, track, mark, values: Vec::new() }.write(&mut program);
        program += "end translate\n";
    }
    program
}

fn differences(folder: &Folder, seed: u32) -> usize {
    let [source, ours, theirs] =
        [".gle", "-ours.pdf", "-gle.pdf"].map(|end| format!("{seed}{end}"));
    folder.write(&source, program(seed));
    folder.run("gle", &["-d", "pdf", "-o", &theirs, &source]).ok();
    folder.feyntex(&["-d", "pdf", "-o", &ours, &source]).ok();
    let [ours, theirs] = [ours, theirs].map(|pdf| folder.raster(&pdf, 1, 72 * PIXELS_PER_PT));
    assert!(theirs.pixels.contains(&[0; 3]), "GLE drew nothing for seed {seed}");
    // GLE pads its page by one point, and rounds its size up.
    let margin = PIXELS_PER_PT as isize;
    let top = theirs.height as isize - margin - (ROWS * CELL_PT * PIXELS_PER_PT) as isize;
    ours.differences(&theirs, (margin, top))
}

#[test]
fn generated_programs_look_as_gle_draws_them() {
    let seeds = std::env::var("FEYNTEX_SEEDS").unwrap_or_else(|_| "0..14".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    let folder = Folder::new();
    let counts =
        (first.parse().unwrap()..end.parse().unwrap()).map(|n| (n, differences(&folder, n)));
    let wrong: Vec<_> = counts.filter(|&(_, pixels)| pixels > 10).collect();
    assert!(wrong.is_empty(), "seeds and their counts of wrong pixels: {wrong:?}");
}
