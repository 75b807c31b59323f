//! Grades an outside interpreter on a golden case.

use std::io;
use std::sync::LazyLock;

use lamcheck_oracle::{
    Behaviour, Expectation, Prints, Profile, Runner, Symptom, reenters_top_level,
};
use lamcheck_semantics::{Constant, Dialect, Fuel, Kind, Outcome, Program, Strategy, Term};
use regex_lite::Regex;

use crate::runs::fastest_outcome;
use crate::{Case, Expected, Grade, Mismatch};

pub(crate) const DEAD: &str = "the target fails on the simplest program too";
pub(crate) const NO_FUEL: &str = "it ends with more fuel, and a target has no fuel";

/// Whether `complaint` is what an interpreter says when an endless run has used something up.
/// It may quote the words of the `program`, which show nothing.
fn is_exhaustion(complaint: &str, program: &str) -> bool {
    static PATTERNS: LazyLock<[Regex; 2]> = LazyLock::new(|| {
        let exhaustion = r"(?i)stack|recursion|overflow|memory|\b(deep|heap|fuel|limit|steps)";
        [exhaustion, "(?i)stack.?(back)?trace|stack.?underflow"]
            .map(|pattern| Regex::new(pattern).expect("the pattern is well formed"))
    });
    let [exhaustion, unrelated] = &*PATTERNS;
    let complaint = unrelated.replace_all(complaint, "");
    let is_break = |c: char| !c.is_alphanumeric();
    let is_quoted = |word: &str| program.split(is_break).any(|own| own == word);
    complaint.split(is_break).any(|word| exhaustion.is_match(word) && !is_quoted(word))
}

/// The grade of a target that `did` this with a `program` that has no end.
pub(crate) fn endless(did: &Behaviour, program: &str) -> Grade {
    use Symptom::{Crash, Error, Flood, Hang};
    let complaint = if let Behaviour::Failed(_, detail) = did { detail } else { &did.to_string() };
    if did.symptom() == Error && !is_exhaustion(complaint, program) {
        let reason = format!("the target gave {did}, which may or may not be from an endless run");
        return Grade::Undecided(reason);
    }
    // An endless run hangs, floods its output, or overflows a stack.
    verdict(matches!(did.symptom(), Hang | Flood | Crash | Error), "no result".into(), did)
}

pub(crate) fn verdict(is_right: bool, expected: String, did: &Behaviour) -> Grade {
    let (evaluators, actual) = (vec!["the target"], did.to_string());
    let mismatch = Mismatch { key: "outcome", evaluators, expected, actual };
    if is_right { Grade::Passed } else { Grade::Failed(vec![mismatch]) }
}

/// Whether some end of `answer` is the value that is `expected`.
fn ends_in_value(answer: &str, expected: &Expectation, runner: &Runner<Profile>) -> bool {
    let value = expected.value.as_deref().unwrap_or_default();
    let (answer, alone) = (answer.trim_end(), Expectation::stated("", Some(value)));
    // Another spelling of it has about the same length.
    let starts = answer.len().saturating_sub(value.len() + 32)..answer.len();
    let mut ends = starts.take(64).filter_map(|start| answer.get(start..));
    ends.any(|end| Behaviour::Answered(end.to_owned()).meets(&alone, &*runner.protocol))
}

impl Case {
    /// Runs this case on a target. Only its outcome and its output can be seen from outside, and
    /// any error will do for one of a given class. Fails if the target cannot be started.
    ///
    /// Unless the target `is_alive`, and so can run some program, its failures prove nothing.
    pub fn run_on(&self, runner: &Runner<Profile>, is_alive: bool) -> io::Result<Grade> {
        let undecided = |reason: &str| Ok(Grade::Undecided(reason.to_owned()));
        let program = &self.dialect.read(&self.term).ok();
        let prints = runner.protocol.prints;
        let diverging = program.as_ref().filter(|_| self.expected == Some(Expected::Diverges));
        if diverging.is_some_and(|program| self.ends_within(program, 10_000)) {
            return undecided(NO_FUEL);
        }
        let valued = program.as_ref().filter(|_| matches!(self.expected, Some(Expected::Value(_))));
        let ours = valued.and_then(|program| fastest_outcome(self, program));
        let output = self.output.as_deref().or(ours.as_ref().map(|outcome| &*outcome.output));
        let obstacle =
            |program| runner.protocol.obstacle(program, &self.term, output.unwrap_or_default());
        if let Some(obstacle) = program.as_ref().and_then(obstacle) {
            return undecided(&obstacle.to_string());
        } else if valued.is_some_and(|program| reenters_top_level(program, &mut self.meter())) {
            return undecided("it calls a continuation of an earlier top-level form");
        }
        let (source, expected) = match self.demand(ours.as_ref(), output, prints) {
            Ok((_, Expectation { value: None, .. })) if !is_alive => {
                return undecided(DEAD);
            }
            Ok(demand) => demand,
            Err(reason) => return undecided(reason),
        };
        let did = match expected.value {
            Some(_) => Some(runner.run(&source, &expected)?),
            None => lamcheck_oracle::run_for_error(runner, &source)?,
        };
        let Some(did) = did else {
            return undecided(
                "the target gave no sign of an error that a right run could not give",
            );
        };
        // More than a target can do within its timeout, as far as the evaluator is quick enough.
        let plenty = if self.strategy == Strategy::Value { 100_000_000 } else { 1_000_000 };
        let grade = match (&self.expected, &did) {
            (_, Behaviour::Failed(Symptom::Error, _))
                if self.expected != Some(Expected::Diverges)
                    && self.dialect.has_header(&self.term) =>
            {
                return undecided(&format!(
                    "the target gave {did}, perhaps for want of the `#lang` or the `import`"
                ));
            }
            (Some(Expected::Value(_)), Behaviour::Answered(answer))
                if !did.meets(&expected, &*runner.protocol)
                    && self.may_print_otherwise(answer, ours.as_ref())
                    && ends_in_value(answer, &expected, runner) =>
            {
                return undecided("the value may be right, after other output: state the `output`");
            }
            (Some(Expected::Diverges), Behaviour::Answered(_))
                if program.iter().any(|program| self.ends_within(program, plenty)) =>
            {
                return undecided(NO_FUEL);
            }
            (Some(Expected::Diverges), _) => endless(&did, &self.term),
            _ => verdict(did.meets(&expected, &*runner.protocol), expected.text(), &did),
        };
        Ok(grade)
    }

    fn ends_within(&self, program: &Program, betas: u64) -> bool {
        let case = Case { fuel: Fuel::Betas(betas), ..self.clone() };
        fastest_outcome(&case, program).is_some_and(|outcome| outcome.is_finished())
    }

    /// Whether the case does not say what is printed, and `answer` may have other output than `ours`.
    fn may_print_otherwise(&self, answer: &str, ours: Option<&Outcome>) -> bool {
        // A number may go on with more digits.
        let is_printed = |outcome: &Outcome| {
            outcome.is_finished()
                && answer.starts_with(&outcome.output)
                && !outcome.output.ends_with(|last: char| last.is_ascii_digit())
        };
        self.output.is_none() && self.dialect.is_lisp() && !ours.is_some_and(is_printed)
    }

    /// The program to give a target and what it must do, or why a target cannot be judged on it.
    fn demand(
        &self,
        ours: Option<&Outcome>,
        output: Option<&str>,
        prints: Prints,
    ) -> Result<(String, Expectation), &'static str> {
        let Some(Expected::Value(text)) = &self.expected else {
            return Ok((self.term.clone(), Expectation::stated("", None)));
        };
        let text = text.trim();
        let is_procedure = self.dialect == Dialect::Scheme
            && ours.iter().flat_map(|outcome| &outcome.result).any(|value| {
                matches!(value.kind(), Kind::Abs(_) | Kind::Const(Constant::Primitive(_)))
            });
        let is_unspecified = text == self.notation().write(&Term::constant(Constant::Unspecified));
        let (source, value) = match () {
            () if is_unspecified && prints == Prints::Output => (format!("{}\n0", self.term), "0"),
            () if is_procedure || text.contains("#<") => {
                return Err("each implementation writes this value in its own way");
            }
            () if text.ends_with("…)") || text.ends_with("...)") => {
                return Err("a target would never finish printing this value");
            }
            () => (self.term.clone(), text),
        };
        Ok((source, Expectation::stated(output.unwrap_or_default(), Some(value))))
    }
}
