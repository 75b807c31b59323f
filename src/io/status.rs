//! Exit codes, and the failures that end a command early.

use std::io;
use std::process::ExitCode;

use lamcheck_oracle::Verdict;
use lamcheck_semantics::{Outcome, OutcomeKind};

use crate::io::diagnostic::Diagnostic;

pub const HELP: &str = "\
Exit codes:
  0  evaluated, agreed, passed
  1  the program ended in an error, or a law, a target, a proof or a golden case is wrong
  2  bad usage, or input that cannot be read
  3  no verdict: a limit, something unsupported, or nothing compared";

/// How a command ended. Of several, the greatest is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    NoVerdict,
    Wrong,
    BadInput,
}

impl Status {
    fn code(self) -> u8 {
        match self {
            Status::Success => 0,
            Status::Wrong => 1,
            Status::BadInput => 2,
            Status::NoVerdict => 3,
        }
    }

    pub fn of(outcome: &Outcome) -> Status {
        match outcome.kind() {
            OutcomeKind::Value => Status::Success,
            OutcomeKind::Error => Status::Wrong,
            OutcomeKind::Limit | OutcomeKind::Unsupported => Status::NoVerdict,
        }
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Status {
        match verdict {
            Verdict::Agree => Status::Success,
            Verdict::Disagree => Status::Wrong,
            Verdict::Inconclusive => Status::NoVerdict,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        status.code().into()
    }
}

/// Why a command could not do its job.
#[derive(Debug)]
pub struct Failure(Box<Diagnostic>);

impl Failure {
    pub fn new(message: impl Into<String>) -> Failure {
        Diagnostic::error(message).into()
    }

    pub fn with_help(message: impl Into<String>, help: impl Into<String>) -> Failure {
        Diagnostic::error(message).help(Some(help)).into()
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn report(self) -> Status {
        self.0.emit();
        Status::BadInput
    }

    /// Ends the process, from where no error can be returned.
    pub fn exit(self) -> ! {
        std::process::exit(self.report().code().into())
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure(Box::new(diagnostic))
    }
}

impl From<lamcheck_rules::Diagnostic> for Failure {
    fn from(error: lamcheck_rules::Diagnostic) -> Failure {
        Diagnostic::about_rules(Diagnostic::error, &error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Diagnostic::error(format!("cannot write the output: {error}")).into()
    }
}
