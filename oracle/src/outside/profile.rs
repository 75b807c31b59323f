//! What is known about a target before it is probed.

use lamcheck_harness::Pattern;
use lamcheck_semantics::{Dialect, Strategy};

lamcheck_semantics::word_enum! {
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
    /// How it departs from the protocol.
    #[doc(hidden)]
    pub habits: Vec<Habit>,
    /// Text in our results, each with what the target prints in its place.
    #[doc(hidden)]
    pub writes: Vec<(String, String)>,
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
            habits: Vec::new(),
            writes: Vec::new(),
        }
    }

    pub(crate) fn has(&self, promise: Trait) -> bool {
        self.traits.contains(&promise)
    }

    /// Whether the target has `habit`, by name or because its words imply it.
    #[doc(hidden)]
    pub fn is_used_to(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
            || match habit {
                Habit::OtherQuotationMarks => self.word_for("write") == "display",
                Habit::NilIsFalse => self.spelling("#f") == self.spelling("()"),
                _ => false,
            }
    }

    /// This profile, with one more habit.
    pub(crate) fn with(&self, habit: Habit) -> Profile {
        let mut profile = self.clone();
        profile.habits.extend((!self.habits.contains(&habit)).then_some(habit));
        profile
    }

    /// This profile, with `theirs` for `ours` in programs, unless it has a word for that already.
    pub(crate) fn renaming(mut self, ours: &str, theirs: &str) -> Profile {
        if self.word_for(ours) == ours && ours != theirs {
            self.rename.push((ours.to_owned(), theirs.to_owned()));
        }
        self
    }

    /// What a program for the target has in place of `ours`.
    pub(crate) fn word_for<'a>(&'a self, ours: &'a str) -> &'a str {
        self.rename.iter().find(|(word, _)| word == ours).map_or(ours, |(_, theirs)| theirs)
    }

    /// What the target prints in place of `ours`.
    pub(crate) fn spelling<'a>(&'a self, ours: &'a str) -> &'a str {
        let written = self.writes.iter().find(|(word, _)| word == ours);
        written.map_or(self.word_for(ours), |(_, theirs)| theirs)
    }
}

lamcheck_semantics::word_enum! {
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

lamcheck_semantics::word_enum! {
    /// A way in which a target departs from the protocol, and that is no bug.
    pub enum Habit as "habit" {
        /// It answers only one program in each run.
        OneProgramARun = "one-program-a-run",
        /// It prints values itself, and forgets a definition at the end of its line.
        OneLineAProgram = "one-line-a-program",
        /// It prints something after a top-level `define`.
        EchoesDefinitions = "echoes-definitions",
        /// It exits with a failure even when all is well.
        AlwaysFails = "always-fails",
        /// It has no `newline`.
        NoNewline = "no-newline",
        /// It reads `(quote x)`, and not `'x`.
        LongQuote = "long-quote",
        /// It reads `(quasiquote (unquote x))`, and not `` `,x ``.
        LongQuasiquote = "long-quasiquote",
        /// The empty list and `#f` are one value.
        NilIsFalse = "nil-is-false",
        /// It prints strings bare, or puts other marks on strings, symbols or lists.
        OtherQuotationMarks = "other-quotation-marks",
        /// It prints symbols in capitals.
        Capitals = "capitals",
        /// It prints a list as `[1, 2]`.
        Brackets = "brackets",
        /// It prints a value inside the name of its kind, as in `Number(1)`.
        Constructors = "constructors",
        /// It puts a space or a line break after each thing that a program prints.
        SpacedOutput = "spaced-output",
        /// It tells of errors, but not with the exit codes of a rules file.
        OtherExitCodes = "other-exit-codes",
        /// It prints on standard output the errors that a rules file gives exit codes to.
        ErrorsOnOutput = "errors-on-output",
    }
}
