//! Running statements: control flow, and the limits on it.

use std::rc::Rc;

use super::binding::Callables;
use super::canvas::Canvas;
use super::commands::{self, Definitions};
use super::feyn::{self, Feyn};
use super::value::Value;
use super::variables::Variables;
use super::{Evaluated, Evaluation, Setting, label_slips, layout};
use crate::diag::{Diagnostic, Problem};
use crate::limits;
use crate::scene::{Scene, Sizing};
use crate::source::Location;
use crate::syntax::{Block, Expr, Name, Program, Span, Statement, StatementKind, Word};

/// Blocks, calls and formulas in progress. [`crate::threads`] provides the stack for this many.
const DEPTH: usize = 10 * limits::CALL_DEPTH;

/// More warnings of one kind would only bury the first.
const WARNINGS: usize = 20;

/// Where to go after a statement.
pub(super) enum Flow {
    Onward,
    Return(Option<Value>),
}

pub(super) struct Machine {
    pub program: Program,
    pub canvas: Canvas,
    pub feyn: Feyn,
    pub variables: Variables,
    pub callables: Callables,
    pub definitions: Definitions,
    pub printed: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// The state of `rnd`, which gives the same numbers on every run.
    pub random: u64,
    /// The statement being run.
    pub statement: Option<Span>,
    /// Whether feyn.gle's pen is yet to be taken up, at its `include`.
    feyn_pending: bool,
    steps: u64,
    depth: usize,
}

impl Machine {
    pub fn new(program: Program, setting: Setting) -> Self {
        let calls_feyn = program.called.iter().any(|name| {
            let folded = program.names.folded(*name);
            !program.subs.contains_key(name)
                && (folded == "layout" || feyn::Command::named(folded).is_some())
        });
        let feyn_pending = setting == Setting::Standalone && program.includes_feyn;
        let with_feyn = setting == Setting::Document || program.includes_feyn || calls_feyn;
        let mut canvas = Canvas::default();
        if with_feyn && !feyn_pending {
            canvas.state.take_feyn_defaults();
        }
        if setting == Setting::Document {
            (canvas.in_document, canvas.state.sizing) = (true, Sizing::Document);
        }
        Self {
            variables: Variables::new(&program, with_feyn),
            program,
            canvas,
            feyn: Feyn::default(),
            callables: Callables::default(),
            definitions: Definitions::default(),
            printed: Vec::new(),
            warnings: Vec::new(),
            random: 0,
            statement: None,
            feyn_pending,
            steps: 0,
            depth: 0,
        }
    }

    /// Runs the parts in turn. An error of the picture as a whole points at `whole`.
    pub fn run(mut self, parts: &[Block], whole: Option<Location>) -> Evaluation {
        let scene = self.draw(parts).map_err(|mut error| {
            error.location = error.location.take().or(whole);
            error
        });
        Evaluation { scene, warnings: self.warnings, printed: self.printed }
    }

    fn draw(&mut self, parts: &[Block]) -> Evaluated<Scene> {
        for part in parts {
            self.block(part)?;
        }
        std::mem::take(&mut self.feyn).finish(&mut self.canvas)?;
        if self.canvas.in_document {
            self.warnings
                .extend(self.canvas.scene.labels().filter_map(label_slips::find).take(WARNINGS));
        }
        Ok(std::mem::take(&mut self.canvas).finish())
    }

    pub fn error<T>(&self, problem: Problem, span: Span) -> Evaluated<T> {
        Err(problem.at(self.program.locate(span)))
    }

    /// The place of the statement being run.
    pub fn here(&self) -> Evaluated<Location> {
        let span = self.statement.ok_or_else(|| Problem::new("no statement is running"))?;
        Ok(self.program.locate(span))
    }

    /// Warns at the statement being run, once however often it runs.
    pub fn warn(&mut self, problem: Problem) -> Evaluated<()> {
        if !self.warnings.iter().any(|known| known.problem == problem)
            && self.warnings.len() < WARNINGS
        {
            self.warnings.push(problem.at(self.here()?).into_warning());
        }
        Ok(())
    }

    /// Counts work. A step is about the time of one addition.
    pub fn spend(&mut self, steps: usize) -> Result<(), Problem> {
        self.steps += steps as u64;
        if self.steps <= limits::STEPS {
            return Ok(());
        }
        Err(Problem::new(format!(
            "the diagram has not finished after {} million steps",
            limits::STEPS / 1_000_000
        ))
        .hint("look for a loop that never ends: does its condition ever change?"))
    }

    /// Runs `work` one level deeper.
    pub fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        if self.depth >= DEPTH {
            return Err(too_deep().into());
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    pub fn block(&mut self, block: &[Statement]) -> Evaluated<Flow> {
        self.deeper(|machine| {
            let outer = machine.statement;
            let mut flow = Flow::Onward;
            for statement in block {
                machine.statement = Some(statement.span);
                flow = machine
                    .execute(statement)
                    .map_err(|error| machine.placed(error, statement.span))?;
                if matches!(flow, Flow::Return(_)) {
                    break;
                }
            }
            machine.statement = outer;
            Ok(flow)
        })
    }

    /// The error, at `span` unless it has a place already.
    pub fn placed(&self, mut error: Diagnostic, span: Span) -> Diagnostic {
        error.location.get_or_insert_with(|| self.program.locate(span));
        error
    }

    fn execute(&mut self, statement: &Statement) -> Evaluated<Flow> {
        self.spend(1)?;
        match &statement.kind {
            StatementKind::Assign(name, formula) => {
                let value = self.value_for(*name, formula)?;
                self.assign(*name, value)?;
            }
            StatementKind::Local(variables) => self.declare(variables)?,
            StatementKind::Return(formula) => {
                return Ok(Flow::Return(
                    formula.as_ref().map(|formula| self.value(formula)).transpose()?,
                ));
            }
            StatementKind::If(branches) => return self.conditional(branches),
            StatementKind::For { variable, first, last, step, body } => {
                return self.counted_loop(*variable, [first, last], step.as_ref(), body);
            }
            StatementKind::Loop { condition, as_long_as, body } => {
                while self.truth(condition)? == *as_long_as {
                    if let flow @ Flow::Return(_) = self.block(body)? {
                        return Ok(flow);
                    }
                }
            }
            StatementKind::Include(body) => return self.block(body),
            StatementKind::IncludeFeyn => {
                if std::mem::take(&mut self.feyn_pending) {
                    self.canvas.state.take_feyn_defaults();
                }
            }
            StatementKind::Call { name, name_span, at, words } => {
                self.call(*name, *name_span, *at, words)?
            }
            StatementKind::Text(markup) => commands::text(self, markup)?,
            StatementKind::Begin { kind, words, body } => {
                return commands::begin(self, *kind, words, body);
            }
            StatementKind::Verbatim { kind, words, lines } => {
                commands::verbatim(self, *kind, words, lines)?
            }
            StatementKind::Layout { words, lines } => self.layout(words, lines)?,
            StatementKind::Object(body) => {
                commands::define_object(self, Rc::clone(body), statement.span)?
            }
        }
        Ok(Flow::Onward)
    }

    fn declare(&mut self, variables: &[(Name, Option<Expr>)]) -> Evaluated<()> {
        for (name, formula) in variables {
            let value = match formula {
                Some(formula) => self.value_for(*name, formula)?,
                None if self.is_string(*name) => Value::from(""),
                None => Value::Number(0.0),
            };
            self.variables.declare(*name, value);
        }
        Ok(())
    }

    fn conditional(&mut self, branches: &[(Option<Expr>, Block)]) -> Evaluated<Flow> {
        for (condition, body) in branches {
            if condition.as_ref().map_or(Ok(true), |condition| self.truth(condition))? {
                return self.block(body);
            }
        }
        Ok(Flow::Onward)
    }

    /// As in GLE, the limit and the step are worked out anew each round, and the body may change
    /// the variable.
    fn counted_loop(
        &mut self,
        variable: Name,
        [first, last]: [&Expr; 2],
        step: Option<&Expr>,
        body: &[Statement],
    ) -> Evaluated<Flow> {
        /// The share of a step by which rounding errors may carry the variable past the limit.
        const SLACK: f64 = 1e-9;
        let mut count = self.number(first)?;
        loop {
            self.assign(variable, count.into())?;
            let stride = step.map_or(Ok(1.0), |step| self.number(step))?;
            if stride == 0.0 {
                let problem = Problem::new("a loop with step 0 never ends");
                return Err(problem.hint("give a step above or below 0").into());
            }
            if (count - self.number(last)?) / stride > SLACK {
                return Ok(Flow::Onward);
            }
            if let flow @ Flow::Return(_) = self.block(body)? {
                return Ok(flow);
            }
            count = Value::finite(self.variable(variable)?.number()? + stride)?.number()?;
        }
    }

    fn layout(&mut self, header: &[Word], lines: &[Vec<Word>]) -> Evaluated<()> {
        /// Placing a graph takes far longer than reading it.
        const STEPS_PER_WORD: usize = 2_000;
        self.spend(STEPS_PER_WORD * lines.iter().map(Vec::len).sum::<usize>())?;
        let header = self.layout_words(header);
        let lines: Vec<_> = lines.iter().map(|line| self.layout_words(line)).collect();
        layout::run(&self.here()?, &header, &lines, &mut self.feyn, &mut self.canvas)
    }

    fn layout_words<'a>(&mut self, words: &'a [Word]) -> Vec<layout::Word<'a>> {
        let read = |word: &'a Word| layout::Word {
            text: &word.text,
            location: self.program.locate(word.span),
            value: match word.bare {
                // Most such words name vertices, and a search for their spelling would be wasted.
                Some(name) if self.is_unknown(name) => self.error(self.unset(name), word.span),
                _ => self.word(word),
            },
        };
        words.iter().map(read).collect()
    }
}

pub(super) fn too_deep() -> Problem {
    Problem::new("subroutines call one another too deeply").hint(format!(
        "look for a `sub` that calls itself without end; the limit is {} calls",
        limits::CALL_DEPTH
    ))
}
