//! Variables: local, global, feyn.gle's parameters and constants, in that order.

use std::f64::consts;

use super::feyn::Parameter;
use super::machine::Machine;
use super::value::Value;
use super::{color, unsupported};
use crate::diag::Problem;
use crate::syntax::{Name, Program};

const CONSTANTS: [(&str, f64); 6] = [
    ("pi", consts::PI),
    ("two_pi", consts::TAU),
    ("half_pi", consts::FRAC_PI_2),
    ("root_pi", 1.772_453_850_905_516),
    ("root_two", consts::SQRT_2),
    ("root_three", 1.732_050_807_568_877_2),
];

#[derive(Clone, Debug)]
enum Global {
    Unset,
    Own(Value),
    Parameter(Parameter),
}

/// A subroutine's parameters and local variables.
pub(super) type Locals = Vec<(Name, Value)>;

/// A call in progress.
#[derive(Debug)]
pub(super) struct Frame {
    pub sub: Name,
    pub locals: Locals,
}

#[derive(Debug)]
pub(super) struct Variables {
    /// By the number of the name.
    globals: Vec<Global>,
    pub frames: Vec<Frame>,
    with_feyn: bool,
}

impl Variables {
    pub fn new(program: &Program, with_feyn: bool) -> Self {
        let mut variables = Self { globals: Vec::new(), frames: Vec::new(), with_feyn };
        variables.learn_names(program);
        variables
    }

    /// Makes room for the names that the program has gained.
    pub fn learn_names(&mut self, program: &Program) {
        for name in program.names.from(self.globals.len()) {
            let folded = program.names.folded(name);
            let parameter = self.with_feyn.then(|| Parameter::named(folded)).flatten();
            let is_taken =
                |parameter: &Parameter| parameter.yields_to_variable() && is_own(program, name);
            let constant = CONSTANTS.iter().find(|(known, _)| *known == folded);
            self.globals.push(
                match (parameter.filter(|parameter| !is_taken(parameter)), constant) {
                    (Some(parameter), _) => Global::Parameter(parameter),
                    (None, Some(&(_, value))) => Global::Own(value.into()),
                    (None, None) => Global::Unset,
                },
            );
        }
    }

    pub fn locals(&self) -> &[(Name, Value)] {
        self.frames.last().map_or(&[], |frame| &frame.locals)
    }

    fn local(&mut self, name: Name) -> Option<&mut Value> {
        let locals = &mut self.frames.last_mut()?.locals;
        locals.iter_mut().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// Makes `name` local to the running subroutine.
    pub fn declare(&mut self, name: Name, value: Value) {
        if let Some(slot) = self.local(name) {
            *slot = value;
        } else if let Some(frame) = self.frames.last_mut() {
            frame.locals.push((name, value));
        }
    }
}

/// Whether the program uses a parameter's name for a variable of its own. To copy it to another
/// parameter, or to save it and put it back, is to use it as the parameter.
fn is_own(program: &Program, name: Name) -> bool {
    let leaves = |(&(target, source), &is_global): (&(Name, Name), &bool)| {
        source == name
            && is_global
            && Parameter::named(program.names.folded(target)).is_none()
            && !program.copies.contains_key(&(source, target))
    };
    program.read.contains(&name) || program.copies.iter().any(leaves)
}

impl Machine {
    pub fn is_string(&self, name: Name) -> bool {
        self.program.names.folded(name).ends_with('$')
    }

    /// The variable's value, if it has one.
    pub fn lookup(&self, name: Name) -> Option<Value> {
        if let Some((_, value)) = self.variables.locals().iter().find(|(known, _)| *known == name) {
            return Some(value.clone());
        }
        match self.variables.globals.get(name.index())? {
            Global::Unset => None,
            Global::Own(value) => Some(value.clone()),
            Global::Parameter(parameter) => Some(self.feyn.get(*parameter)),
        }
    }

    /// The value of a name in a formula. A colour's name stands for itself.
    pub fn variable(&self, name: Name) -> Result<Value, Problem> {
        let folded = self.program.names.folded(name);
        match self.lookup(name) {
            Some(value) => Ok(value),
            None if color::is_name(folded) => Ok(folded.into()),
            None => match unsupported::name(folded) {
                None if self.in_library() => {
                    Ok(if self.is_string(name) { "".into() } else { 0.0.into() })
                }
                problem => Err(problem.unwrap_or_else(|| self.undefined(name))),
            },
        }
    }

    /// GLE's own library counts on unset variables being 0, and its users cannot mend that.
    fn in_library(&self) -> bool {
        self.here().is_ok_and(|here| {
            here.source.path.parent().is_some_and(|folder| folder.ends_with("gleinc"))
        })
    }

    /// Whether a name is neither a variable nor a colour.
    pub fn is_unknown(&self, name: Name) -> bool {
        self.lookup(name).is_none() && !color::is_name(self.program.names.folded(name))
    }

    pub fn unset(&self, name: Name) -> Problem {
        let written = self.program.names.written(name);
        Problem::new(format!("the variable `{written}` has no value")).hint(format!(
            "set it first, as in `{written} = 1`; text needs quotes, as in \"{written}\""
        ))
    }

    /// The same, but with the name that may have been meant.
    fn undefined(&self, name: Name) -> Problem {
        let names = &self.program.names;
        let own = names.from(0).filter(|&known| self.lookup(known).is_some());
        let known = own.map(|known| names.written(known).to_owned()).chain(Parameter::names());
        let known = known.filter(|known| !known.eq_ignore_ascii_case(names.folded(name)));
        let Problem { message, hints } = self.unset(name);
        Problem::new(message).suggest(names.written(name), known, hints.concat())
    }

    pub fn assign(&mut self, name: Name, value: Value) -> Result<(), Problem> {
        if let Some(slot) = self.variables.local(name) {
            *slot = value;
            return Ok(());
        }
        match self.variables.globals.get_mut(name.index()) {
            Some(Global::Parameter(parameter)) => return self.feyn.set(*parameter, &value),
            Some(Global::Own(slot)) => *slot = value,
            Some(unset) => {
                *unset = Global::Own(value);
                self.note_idle_variable(name);
            }
            None => {}
        }
        Ok(())
    }

    /// A variable that is never read, with almost the name of a parameter, is a slip that would
    /// otherwise pass in silence.
    fn note_idle_variable(&mut self, name: Name) {
        let written = self.program.names.written(name);
        if !self.variables.with_feyn || self.program.read.contains(&name) || written.len() < 5 {
            return;
        }
        let folded = self.program.names.folded(name);
        let is_near = |known: &String| strsim::osa_distance(&known.to_lowercase(), folded) == 1;
        if let Some(parameter) = Parameter::names().into_iter().find(is_near)
            && !self.program.copies.keys().any(|&(_, source)| source == name)
        {
            let problem = Problem::new(format!("`{written}` is set, but nothing uses it"));
            _ = self.warn(problem.hint(format!("did you mean `{parameter}`?")));
        }
    }
}
