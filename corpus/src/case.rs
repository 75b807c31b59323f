//! A golden case.

use std::fmt;

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Dialect, ErrorClass, Fuel, Notation, Outcome, Strategy};

use crate::edit::Content;

/// A program and what it must come to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// Its name, unique in its file.
    pub name: String,
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The program's source.
    pub term: String,
    /// Whether it is in a language from a rules file. If so, `dialect` and `strategy` mean nothing.
    pub has_rules: bool,
    /// The dialect of the program, the value and the steps.
    pub dialect: Dialect,
    /// The strategy.
    pub strategy: Strategy,
    /// The fuel of each evaluation.
    pub fuel: Fuel,
    /// A remark for people.
    pub note: Option<String>,
    /// What the program can read.
    pub input: Option<String>,
    /// The outcome. Only a case that is waiting to be blessed has none.
    pub expected: Option<Expected>,
    /// What the program must print.
    pub output: Option<String>,
    /// The β count.
    pub betas: Option<u64>,
    /// The term after each step.
    pub steps: Option<Vec<String>>,
    /// The rule of each step.
    pub rules: Option<Vec<String>>,
    /// The derivation, in the numbered form.
    pub proof: Option<String>,
}

impl Case {
    pub(crate) fn meter(&self) -> Meter {
        Meter::new(self.fuel).with_input(self.input.as_deref().unwrap_or_default())
    }

    pub(crate) fn notation(&self) -> Notation {
        Notation::new(self.dialect)
    }

    /// The keys that a file has for it, in their usual order, each with its value.
    pub(crate) fn fields(self) -> Vec<(&'static str, Content)> {
        let word = |word: &dyn fmt::Display| Some(Content::Word(word.to_string()));
        let outcome = match self.expected {
            Some(Expected::Value(value)) => ("value", Some(Content::Text(value))),
            Some(Expected::Error(class)) => ("error", word(&class)),
            Some(Expected::NoRule) => ("error", word(&"no-rule")),
            Some(Expected::Exit(status)) => ("error", word(&format!("exit-{status}"))),
            Some(Expected::Syntax) => ("error", word(&"syntax")),
            Some(Expected::Diverges) => ("diverges", word(&true)),
            None => ("value", None),
        };
        let fields = [
            ("name", word(&self.name)),
            ("note", self.note.map(Content::Text)),
            ("dialect", word(&self.dialect)),
            ("strategy", word(&self.strategy)),
            ("fuel", word(&self.fuel)),
            ("term", Some(Content::Text(self.term))),
            ("input", self.input.map(Content::Text)),
            outcome,
            ("betas", self.betas.and_then(|betas| word(&betas))),
            ("output", self.output.map(Content::Text)),
            ("steps", self.steps.map(Content::List)),
            ("rules", self.rules.map(Content::List)),
            ("proof", self.proof.map(Content::Lines)),
        ];
        fields.into_iter().filter_map(|(key, content)| Some((key, content?))).collect()
    }
}

/// The outcome that a case demands.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// This value, up to α.
    Value(String),
    /// An error of this class.
    Error(ErrorClass),
    /// The rules of its language give no derivation.
    NoRule,
    /// The program does not read.
    Syntax,
    /// No result within the fuel.
    Diverges,
    /// The rules of its language make it fail with this exit status.
    Exit(u8),
}

impl Expected {
    /// What states `outcome`, if it is a value or an error.
    pub(crate) fn of(outcome: &Outcome, notation: Notation) -> Option<Expected> {
        let value = outcome.result.as_ref().ok().map(|value| notation.write(value));
        value.map(Expected::Value).or(outcome.error().map(Expected::Error))
    }
}

impl fmt::Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expected::Value(value) => write!(f, "value: {}", value.trim_end()),
            Expected::Error(class) => write!(f, "error: {class}"),
            Expected::NoRule => write!(f, "error: no-rule"),
            Expected::Exit(status) => write!(f, "error: exit-{status}"),
            Expected::Syntax => write!(f, "error: syntax"),
            Expected::Diverges => write!(f, "diverges: true"),
        }
    }
}

/// What applies where neither a case nor its file says.
#[derive(Clone, Copy, Debug)]
pub struct Defaults {
    /// Whether the language is from a rules file, and not `dialect`.
    pub has_rules: bool,
    /// The dialect.
    pub dialect: Dialect,
    /// The strategy, if not that of each dialect.
    pub strategy: Option<Strategy>,
    /// The fuel.
    pub fuel: Fuel,
}

impl Default for Defaults {
    fn default() -> Defaults {
        let fuel = Fuel::Betas(1_000_000);
        Defaults { has_rules: false, dialect: Dialect::default(), strategy: None, fuel }
    }
}
