//! Languages from rules files: reads one, and runs and checks its judgments.
//!
//! This crate is a part of `lamcheck`, which re-exports all of it that is stable. The rest is
//! hidden from the documentation: it serves lamcheck's other crates, and may change in any release.

mod bits;
mod check;
mod definition;
mod evaluation;
mod expr;
mod file;
mod generate;
mod ids;
mod language;
#[cfg(test)]
mod laws;
mod limit;
mod mutate;
mod outside;
mod parse;
mod per_thread;
mod plan;
mod programs;
mod proof;
mod run;
mod show;
mod solver;
mod spelling;
mod stepping;
mod syntax;
mod term;
mod token;
mod typeset;
mod written;

pub use evaluation::Reply;
pub use file::Diagnostic;
pub use language::Language;
pub use limit::Limit;

#[doc(hidden)]
pub use self::{
    check::{Cases, Checked, Checker, Counterexample, Ground, Law, Tally, Use},
    evaluation::{Exit, Unspecified},
    file::SHIPPED,
    language::{Query, Refusal},
    mutate::{
        Catch, Diagnosis, Fate, Mutant, MutantId, Mutants, MutationPlan, MutationReport,
        Observation, SuiteCase, Test,
    },
    outside::{Bug, Conversation, Diff, DiffReport, Habit, Profile, Survey},
    programs::Pool,
    proof::{Explanation, Proving},
    stepping::{Rest, State, Stepper, Transition},
    token::{ascii, nearest},
    written::{Cut, Report, WrittenLine},
};
