//! A program that a target can be judged on, and what it must do.

use std::borrow::Borrow;
use std::collections::BTreeSet;

/// A part of a language that a target may lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Feature(&'static str);

impl Feature {
    /// Only a language's table of probes declares one. All other code looks its name up in a set.
    pub const fn declare(name: &'static str) -> Feature {
        Feature(name)
    }

    /// Its name, as `--features` takes it.
    pub fn name(self) -> &'static str {
        self.0
    }
}

impl Borrow<str> for Feature {
    fn borrow(&self) -> &str {
        self.0
    }
}

/// Some features.
pub type FeatureSet = BTreeSet<Feature>;

/// A program whose result its language defines, in a form that can pass between threads.
#[derive(Clone, Debug)]
pub struct Trial<D> {
    /// Its text.
    pub source: String,
    /// What it must do.
    pub expected: Expectation,
    /// What a target needs to run it.
    pub features: FeatureSet,
    /// Its size.
    pub nodes: u64,
    /// Whatever else its language keeps about it.
    pub details: D,
}

/// What a program must do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expectation {
    /// What it prints before its result.
    pub output: String,
    /// Its value as its dialect writes it, or `None` if it must fail.
    pub value: Option<String>,
    /// Whether a person has stated it. If not, it must raise no alarm on any right interpreter.
    #[doc(hidden)]
    pub is_stated: bool,
    /// The exit code of its failure, if its language has one.
    #[doc(hidden)]
    pub status: Option<u8>,
    /// What it may do instead, where its language allows a choice.
    #[doc(hidden)]
    pub others: Vec<Expectation>,
    /// Whether a choice may also lead to no result.
    #[doc(hidden)]
    pub may_fail: bool,
}

impl Expectation {
    /// The expectation that a golden case states.
    #[doc(hidden)]
    pub fn stated(output: &str, value: Option<&str>) -> Expectation {
        let value = value.map(str::to_owned);
        Expectation { is_stated: true, ..Expectation::computed(output.to_owned(), value) }
    }

    /// The expectation that an evaluator gives.
    #[doc(hidden)]
    pub fn computed(output: String, value: Option<String>) -> Expectation {
        Expectation {
            output,
            value,
            is_stated: false,
            status: None,
            others: Vec::new(),
            may_fail: false,
        }
    }

    /// All that it allows, in words.
    #[doc(hidden)]
    pub fn told(&self) -> String {
        let one = |own: &Expectation| match (own.status, own.text()) {
            (Some(status), _) => format!("{}exit code {status}", own.output),
            (None, text) if text.is_empty() => "no output".to_owned(),
            (None, text) => text.trim_end().to_owned(),
        };
        Vec::from_iter([self].into_iter().chain(&self.others).map(one)).join("\nor ")
    }

    /// The whole of the right answer.
    pub fn text(&self) -> String {
        self.value.as_ref().map_or("an error".to_owned(), |value| format!("{}{value}", self.output))
    }
}
