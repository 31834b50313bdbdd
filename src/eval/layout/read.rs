//! From the words of a block to a [`Diagram`].

use kurbo::Point;

use super::Word;
use super::diagram::{Caption, Diagram, Look, Vertex};
use super::lines;
use super::words::{Range, Words, names};
use crate::diag::{Diagnostic, Problem};
use crate::feynman;
use crate::layout::{Course, Row, Side};
use crate::limits;

#[derive(Clone, Copy)]
enum Statement {
    Legs(Side),
    Row(Course),
    Pin,
    Vertex,
    Vertices,
}

const STATEMENTS: [(&str, Statement); 10] = [
    ("left", Statement::Legs(Side::Left)),
    ("right", Statement::Legs(Side::Right)),
    ("top", Statement::Legs(Side::Top)),
    ("bottom", Statement::Legs(Side::Bottom)),
    ("straight", Statement::Row(Course::Straight)),
    ("horizontal", Statement::Row(Course::Horizontal)),
    ("vertical", Statement::Row(Course::Vertical)),
    ("pin", Statement::Pin),
    ("vertex", Statement::Vertex),
    ("vertices", Statement::Vertices),
];

const SIZES: [&str; 3] = ["length", "width", "height"];
const VERTEX_OPTIONS: [&str; 5] = ["label", "radius", "fill", "color", "colour"];

const SIZE: Range = Range::length(0.1, limits::EXTENT_CM, "2");
const RADIUS: Range = Range::length(0.01, 50.0, "0.5");
const COORDINATE: Range = Range::length(-limits::EXTENT_CM, limits::EXTENT_CM, "a 2 1");

pub fn read(header: &[Word<'_>], lines: &[Vec<Word<'_>>]) -> Result<Diagram, Diagnostic> {
    let mut diagram = Diagram::default();
    for line in lines {
        diagram.read_statement(&mut Words::new(line))?;
    }
    diagram.read_header(&mut Words::new(header))?;
    Ok(diagram)
}

impl Diagram {
    fn read_header(&mut self, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let pins = self.vertices.iter().filter(|vertex| vertex.pin.is_some()).count();
        while let Some(word) = words.next() {
            let size = match word.text.to_ascii_lowercase().as_str() {
                "length" => &mut self.length,
                "width" | "height" if pins > 1 => {
                    let problem = Problem::new("the pins already fix the size of this layout");
                    return Err(word.fault(
                        problem.hint(format!("remove `{}`, or all pins but one", word.text)),
                    ));
                }
                "width" => &mut self.width,
                "height" => &mut self.height,
                _ => return Err(word.unknown("an option of `begin layout`", &SIZES)),
            };
            *size = Some(words.number(word, SIZE)?);
        }
        Ok(())
    }

    fn read_statement(&mut self, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let Some(keyword) = words.next() else { return Ok(()) };
        match keyword.look_up(&STATEMENTS) {
            Some(Statement::Legs(side)) => self.read_legs(keyword, side, words),
            Some(Statement::Row(course)) => self.read_row(keyword, course, words),
            Some(Statement::Pin) => self.read_pin(keyword, words),
            Some(Statement::Vertex) => self.read_vertex(keyword, words),
            Some(Statement::Vertices) => read_look(keyword, words, &mut self.usual_look, None),
            None => match lines::style(keyword) {
                Some(style) => self.read_lines(keyword, style, words),
                None => Err(unknown_statement(keyword)),
            },
        }
    }

    /// The number of the vertex that a word names. Any name that is new makes one.
    fn vertex(&mut self, word: &Word<'_>) -> Result<usize, Diagnostic> {
        if let Some(known) = self.vertices.iter().position(|vertex| word.is(&vertex.name)) {
            let Vertex { name, origin, .. } = &self.vertices[known];
            if name == word.text {
                return Ok(known);
            }
            let problem =
                Problem::new(format!("`{}` and `{name}` differ only in capitals", word.text));
            let problem =
                problem.hint("spell one vertex one way, and give two vertices different names");
            return Err(word.fault(problem).related("first here", origin.clone()));
        }
        if !word.is_name() {
            let problem = Problem::new(format!("`{}` cannot be the name of a vertex", word.text));
            return Err(word.fault(problem.hint("a name is a letter and then letters, digits or `_`, such as `v1`; spaces separate names")));
        }
        if word.look_up(&lines::OPTIONS).is_some() {
            let problem =
                Problem::new(format!("expected a vertex, found the option `{}`", word.text));
            return Err(word.fault(problem.hint("a vertex cannot have the name of an option")));
        }
        if self.vertices.len() == limits::LAYOUT_VERTICES {
            let problem = Problem::new(format!(
                "the layout has more than {} vertices",
                limits::LAYOUT_VERTICES
            ));
            return Err(word.fault(problem.hint("split it into several blocks")));
        }
        let (name, origin) = (word.text.to_owned(), word.location.clone());
        self.vertices.push(Vertex {
            name,
            origin,
            listed: None,
            pin: None,
            look: Look::default(),
            label: None,
        });
        Ok(self.vertices.len() - 1)
    }

    /// The vertices up to the first word that is no name, or is one of `stops`.
    pub fn read_chain<'a>(
        &mut self,
        words: &mut Words<'a>,
        stops: &[&str],
    ) -> Result<Vec<(usize, &'a Word<'a>)>, Diagnostic> {
        let mut chain = Vec::new();
        while let Some(word) = words.peek() {
            let is_needed = chain.len() < 2 && !word.is_text();
            if stops.iter().any(|stop| word.is(stop)) || !(word.is_name() || is_needed) {
                break;
            }
            chain.push((self.vertex(word)?, word));
            words.next();
        }
        Ok(chain)
    }

    fn read_legs(
        &mut self,
        keyword: &Word<'_>,
        side: Side,
        words: &mut Words<'_>,
    ) -> Result<(), Diagnostic> {
        let mut next = Some(words.after(keyword, "a \"$e^-$\" b \"$e^+$\"")?);
        while let Some(word) = next {
            let leg = self.vertex(word)?;
            if let Some(first) = self.vertices[leg].listed.replace(word.location.clone()) {
                let problem = Problem::new(format!("the leg `{}` is listed twice", word.text));
                let problem = problem.hint("each leg needs a name of its own");
                return Err(word.fault(problem).related("first here", first));
            }
            if let Some(label) = words.next_if(|word| word.is_text()) {
                self.vertices[leg].label = Some(label.caption()?);
            }
            self.legs[side as usize].push(leg);
            next = words.next();
        }
        Ok(())
    }

    fn read_row(
        &mut self,
        keyword: &Word<'_>,
        course: Course,
        words: &mut Words<'_>,
    ) -> Result<(), Diagnostic> {
        let mut vertices = Vec::new();
        for word in words {
            let vertex = self.vertex(word)?;
            if vertices.contains(&vertex) {
                let problem =
                    Problem::new(format!("`{}` cannot be at two places on one line", word.text));
                return Err(word.fault(problem.hint("name each vertex once")));
            }
            vertices.push(vertex);
        }
        let (least, example) = if course == Course::Straight { (3, "a b c") } else { (2, "a b") };
        if vertices.len() < least {
            let problem =
                Problem::new(format!("`{}` needs at least {least} vertices", keyword.text));
            return Err(keyword
                .fault(problem.hint(format!("write for instance `{} {example}`", keyword.text))));
        }
        if self.rows.iter().map(|(row, _)| row.vertices.len()).sum::<usize>() > limits::LAYOUT_LINES
        {
            let problem =
                Problem::new(format!("the hints name more than {} vertices", limits::LAYOUT_LINES));
            return Err(keyword.fault(problem.hint("remove those that repeat others")));
        }
        self.rows.push((Row { vertices, course }, keyword.location.clone()));
        Ok(())
    }

    fn read_pin(&mut self, keyword: &Word<'_>, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let name = words.after(keyword, COORDINATE.example)?;
        let vertex = self.vertex(name)?;
        let place =
            Point::new(words.number(keyword, COORDINATE)?, words.number(keyword, COORDINATE)?);
        if let Some(extra) = words.next() {
            let problem = Problem::new("`pin` takes one vertex and its two coordinates");
            return Err(extra.fault(problem.hint("put a formula with spaces in parentheses")));
        }
        match self.vertices[vertex].pin.replace((place, name.location.clone())) {
            Some((other, first)) if other != place => {
                let problem = Problem::new(format!("`{}` is pinned at two places", name.text));
                Err(name.fault(problem.hint("remove one of the pins")).related("first here", first))
            }
            _ => Ok(()),
        }
    }

    fn read_vertex(&mut self, keyword: &Word<'_>, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let first = self.vertex(words.after(keyword, "a dot")?)?;
        let stops = [names(feynman::Vertex::NAMED), VERTEX_OPTIONS.to_vec()].concat();
        let others = self.read_chain(words, &stops)?;
        if let (None, Some((_, last))) = (words.peek(), others.last()) {
            return Err(last.unknown("a shape", &names(feynman::Vertex::NAMED)));
        }
        for vertex in std::iter::once(first).chain(others.iter().map(|&(vertex, _)| vertex)) {
            let Vertex { look, label, .. } = &mut self.vertices[vertex];
            read_look(keyword, &mut words.clone(), look, Some(label))?;
        }
        Ok(())
    }
}

/// A shape and its options. There is a `label` only for vertices that are named.
fn read_look(
    keyword: &Word<'_>,
    words: &mut Words<'_>,
    look: &mut Look,
    mut label: Option<&mut Option<Caption>>,
) -> Result<(), Diagnostic> {
    let mut next = Some(words.after(keyword, if label.is_some() { "a dot" } else { "dot" })?);
    let mut needs_shape = None;
    while let Some(word) = next {
        match (word.text.to_ascii_lowercase().as_str(), &mut label) {
            ("label", Some(label)) => **label = Some(words.caption(word)?),
            (_, Some(label)) if word.is_text() => **label = Some(word.caption()?),
            ("radius", _) => look.radius = Some(words.number(word, RADIUS)?),
            ("fill", _) => look.fill = Some(words.colour(word)?),
            ("color" | "colour", _) => look.colour = Some(words.colour(word)?),
            (name, _) => {
                let options = &VERTEX_OPTIONS[usize::from(label.is_none())..];
                let known = [&names(feynman::Vertex::NAMED), options].concat();
                let shape = feynman::Vertex::named(name);
                look.shape =
                    Some(shape.ok_or_else(|| word.unknown("a shape or an option of one", &known))?);
            }
        }
        needs_shape = needs_shape
            .or(VERTEX_OPTIONS[1..].iter().any(|option| word.is(option)).then_some(word));
        next = words.next();
    }
    match needs_shape.filter(|_| look.shape.is_none()) {
        Some(word) => {
            let problem = Problem::new(format!("`{}` needs a shape to act on", word.text));
            Err(word.fault(problem.hint("add one, such as `dot` or `blob`")))
        }
        None => Ok(()),
    }
}

fn unknown_statement(word: &Word<'_>) -> Diagnostic {
    let known = names(&STATEMENTS).into_iter().map(str::to_owned).chain(lines::style_names());
    let advice = "start with a side (`left`, `right`, `top`, `bottom`), a style (`fermion`, `photon`, \
                  `gluon`, `scalar`, …) or a hint (`pin`, `straight`, `vertex`); other commands go \
                  before or after the block";
    let problem = Problem::new(format!("a line of a layout cannot start with `{}`", word.text));
    let meant = word.look_up(&[("boson", "photon"), ("anti", "antifermion"), ("higgs", "scalar")]);
    word.fault(problem.suggest(meant.unwrap_or(word.text), known, advice))
}
