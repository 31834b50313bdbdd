//! GLE's built-in commands and blocks. A command is one function and one row of the table.

mod blocks;
mod lines;
mod objects;
mod settings;
mod shapes;
mod text;

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Evaluated;
use super::canvas::State;
use super::machine::Machine;
use super::words::Words;
use crate::syntax::Sub;
pub(super) use blocks::begin;
pub(super) use objects::define_object;
pub(super) use text::{measure, text, verbatim};

pub(super) struct Command {
    /// How it is written. The first word is its name.
    pub usage: &'static str,
    pub run: fn(&mut Machine, &mut Words<'_>) -> Evaluated<()>,
}

/// What commands leave behind for later ones, beyond the graphics state.
#[derive(Default)]
pub(super) struct Definitions {
    saved_states: Vec<State>,
    markers: FxHashMap<String, Rc<Sub>>,
    /// The objects that subroutines have defined.
    objects: BTreeMap<String, objects::Closure>,
    /// Where the last text ended, for `xend` and `yend`.
    pub text_end: Option<text::Ending>,
}

macro_rules! commands {
    ($($usage:literal => $run:expr,)*) => { &[$(Command { usage: $usage, run: $run }),*] };
}

const COMMANDS: &[Command] = commands! {
    "amove x y" => lines::amove,
    "rmove dx dy" => lines::rmove,
    "asetpos x y" => lines::asetpos,
    "rsetpos dx dy" => lines::rsetpos,
    "aline x y [arrow start|end|both] [curve angle1 angle2 d1 d2]" => lines::aline,
    "rline dx dy [arrow start|end|both] [curve angle1 angle2 d1 d2]" => lines::rline,
    "bezier x1 y1 x2 y2 x y" => lines::bezier,
    "rbezier dx1 dy1 dx2 dy2 dx dy" => lines::rbezier,
    "curve ix iy dx1 dy1 … ex ey" => lines::curve,
    "arcto dx1 dy1 dx2 dy2 radius" => lines::arcto,
    "closepath" => lines::closepath,
    "reverse" => lines::reverse,
    "circle radius [fill colour]" => shapes::circle,
    "ellipse rx ry [fill colour]" => shapes::ellipse,
    "arc radius angle1 angle2 [arrow start|end|both]" => |m, w| shapes::arc(m, w, false, 1.0),
    "narc radius angle1 angle2 [arrow start|end|both]" => |m, w| shapes::arc(m, w, false, -1.0),
    "elliptical_arc rx ry angle1 angle2 [arrow start|end|both]" => |m, w| shapes::arc(m, w, true, 1.0),
    "elliptical_narc rx ry angle1 angle2 [arrow start|end|both]" => |m, w| shapes::arc(m, w, true, -1.0),
    "box width height [justify point] [fill colour] [name name] [nobox] [round radius]" => shapes::rectangle,
    "marker name [scale]" => shapes::marker,
    "define marker name sub" => shapes::define_marker,
    "abound x y" => objects::abound,
    "save name" => objects::save,
    "name name" => objects::save,
    "move name" => objects::move_to,
    "join name -|->|<-|<-> name [curve angle1 angle2 d1 d2]" => objects::join,
    "draw object[.point] [arguments] [name name]" => objects::draw,
    "tex \"label\" [name name] [add margin]" => text::tex,
    "write \"text\" …" => text::write,
    "print value …" => text::print,
    "size width height [box]" => settings::size,
    "set setting value …" => settings::set,
    "gsave" => settings::gsave,
    "grestore" => settings::grestore,
    "translate dx dy" => blocks::translate,
    "rotate angle" => blocks::rotate,
    "scale sx sy" => blocks::scale,
    "papersize name" => settings::ignore,
    "margins top bottom left right" => settings::ignore,
    "orientation portrait|landscape" => settings::ignore,
    "psbbtweak" => settings::ignore,
    "pscomment text" => settings::ignore,
};

impl Command {
    fn name(&self) -> &'static str {
        self.usage.split(' ').next().unwrap_or_default()
    }
}

pub(super) fn named(folded: &str) -> Option<&'static Command> {
    COMMANDS.iter().find(|command| command.name() == folded)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS
        .iter()
        .map(Command::name)
        .chain(["begin", "include", "local", "return", "text", "while", "until"])
}
