//! The commands and parameters of feyn.gle, bound to the geometry in [`crate::feynman`].

use super::canvas::Canvas;
use super::value::Value;
use crate::diag::Problem;
use crate::source::Location;

/// One argument of a command.
#[derive(Clone, Copy, Debug)]
pub struct Argument {
    /// As the reference spells it. It holds a string if it ends in `$`, and else a number.
    pub name: &'static str,
    /// Whether a call may leave it out. Optional arguments come last.
    pub optional: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Command {}

impl Command {
    /// The command of this lower-case name.
    pub fn named(_name: &str) -> Option<Self> {
        None
    }

    /// Every command's name as the reference spells it, without `@`.
    pub fn names() -> Vec<String> {
        Vec::new()
    }

    pub fn arguments(self) -> &'static [Argument] {
        match self {}
    }
}

/// A parameter, or the `Def…` twin of one.
#[derive(Clone, Copy, Debug)]
pub enum Parameter {}

impl Parameter {
    /// The parameter of this lower-case name, with its `$` if it has one.
    pub fn named(_name: &str) -> Option<Self> {
        None
    }

    /// Every parameter's name as the reference spells it.
    pub fn names() -> Vec<String> {
        Vec::new()
    }

    /// Whether a program that reads this name is taken to mean a variable of its own. That holds
    /// for the newer parameters that act on older commands, such as `Gap`.
    pub fn yields_to_variable(self) -> bool {
        match self {}
    }
}

/// The parameters and the last track.
#[derive(Debug, Default)]
pub struct Feyn {}

impl Feyn {
    pub fn get(&self, parameter: Parameter) -> Value {
        match parameter {}
    }

    pub fn set(&mut self, parameter: Parameter, _value: &Value) -> Result<(), Problem> {
        match parameter {}
    }

    /// Runs a command. The values fit [`Command::arguments`] in order and kind; an optional one
    /// that was left out is `None`.
    pub fn call(
        &mut self,
        command: Command,
        _values: &[Option<Value>],
        _origin: &Location,
        _canvas: &mut Canvas,
    ) -> Result<(), Problem> {
        match command {}
    }

    /// Does what needs the whole picture, such as ending lines at the rims of blobs.
    pub fn finish(self, _canvas: &mut Canvas) -> Result<(), Problem> {
        Ok(())
    }
}
