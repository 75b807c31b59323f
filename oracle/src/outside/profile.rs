//! What is known about a target before it is probed.

use std::str::FromStr;

use lamcheck_semantics::{Dialect, Strategy};
use regex_lite::Regex;

use crate::Malformed;

use super::Features;
use super::audit::Auditor;
use crate::Case;

lamcheck_semantics::vocabulary! {
    /// Who prints the result of a program.
    #[non_exhaustive]
pub enum Prints as "protocol" {
        /// The program does, with `write` and `newline`.
        Output = "output",
        /// The target does: it gets a term a line, and prints a result a line.
        Value = "value",
    }
}

/// How to talk to a target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Profile {
    /// The language of its programs.
    pub dialect: Dialect,
    /// Its order of evaluation.
    pub strategy: Strategy,
    /// Who prints results.
    pub prints: Prints,
    /// Text in its output, or in its standard error, that means that it has met an error.
    pub errors: Vec<Pattern>,
    /// Text to remove from its output.
    pub prompts: Vec<Pattern>,
    /// Source to put before the programs.
    pub prelude: String,
    /// Our words, each with the target's for the same thing.
    pub rename: Vec<(String, String)>,
    /// What it fixes that the language leaves open.
    pub traits: Vec<Trait>,
}

impl Profile {
    /// The profile of a target that follows the usual protocol for `dialect`.
    pub fn new(dialect: Dialect) -> Profile {
        Profile {
            dialect,
            strategy: dialect.strategy(),
            prints: if dialect == Dialect::Scheme { Prints::Output } else { Prints::Value },
            errors: Vec::new(),
            prompts: Vec::new(),
            prelude: String::new(),
            rename: Vec::new(),
            traits: Vec::new(),
        }
    }

    pub(super) fn has(&self, promise: Trait) -> bool {
        self.traits.contains(&promise)
    }

    /// Whether the language, with this profile's traits, fixes what `case` does. A program that runs
    /// for more than a few hundred steps is not looked into, and counts as open.
    #[doc(hidden)]
    pub fn defines(&self, case: &Case, features: &Features) -> bool {
        let mut auditor = Auditor::new(self, self.prints == Prints::Output);
        auditor.restrict(features.clone());
        auditor.admit(case).is_some()
    }
}

lamcheck_semantics::vocabulary! {
    /// A promise beyond the language's. Each lets more programs be compared.
    #[non_exhaustive]
    pub enum Trait as "trait" {
        /// Operands and the values of a `let` are evaluated from left to right.
        LeftToRight = "left-to-right",
        /// Integers have any size.
        BigIntegers = "big-integers",
        /// A program that goes wrong is stopped with an error.
        SignalsErrors = "signals-errors",
    }
}

/// A regular expression, in which `^` and `$` match at each line.
#[derive(Clone, Debug)]
pub struct Pattern(pub(super) Regex);

impl FromStr for Pattern {
    type Err = Malformed;

    fn from_str(text: &str) -> Result<Pattern, Malformed> {
        Regex::new(&format!("(?m){text}"))
            .map(Pattern)
            .map_err(|error| Malformed(format!("not a regular expression: {error}")))
    }
}
