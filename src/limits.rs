//! The bounds that keep a faulty program from hanging or filling the memory.
//!
//! `docs/limits.md` lists them for users.

/// Statements, loop rounds and operations that one diagram may take.
pub const STEPS: u64 = 30_000_000;
/// Calls of subroutines inside one another.
pub const CALL_DEPTH: usize = 500;
/// Blocks or parentheses inside one another.
pub const NESTING: usize = 100;
/// Files that include one another, in GLE or in TeX.
pub const INCLUDE_DEPTH: usize = 64;
/// Path segments in one picture.
pub const SEGMENTS: usize = 1_000_000;
/// Labels in one picture.
pub const LABELS: usize = 10_000;
/// Bytes in one source file.
pub const FILE_BYTES: u64 = 64 << 20;
/// Bytes in one string.
pub const STRING_BYTES: usize = 64 << 10;
/// Centimetres from the origin, and so the size of a picture. TeX's lengths end at 575 cm.
pub const EXTENT_CM: f64 = 500.0;
/// Half-waves, dashes or dots in one line.
pub const REPEATS: usize = 20_000;
/// Lines of feyn.gle, and marks on them, in one picture.
pub const LINES: usize = 200_000;
/// Places in one picture where a line meets a rim or, with `AutoGap`, crosses another.
pub const CROSSINGS: usize = 200_000;
