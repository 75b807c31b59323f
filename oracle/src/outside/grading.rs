//! Tells whether a target can give a golden case's value, and whether it has really met an error.

use std::io;
use std::ops::ControlFlow;

use lamcheck_evaluators::{Cek, Happening, Meter, Watcher};
use lamcheck_harness::{Behaviour, Expectation, LIKE_AN_ERROR, Reply, Runner, Symptom};
use lamcheck_semantics::{Constant, Program, Term, Value};
use regex_lite::Match;

use super::Profile;
use super::probes::simplest;

/// Whether a continuation has gone back into a top-level form.
struct TopLevelReentry(bool);

impl Watcher for TopLevelReentry {
    fn see(&mut self, happening: Happening, _: &[Option<Value>]) -> ControlFlow<()> {
        self.0 |= matches!(happening, Happening::Reenters(task) if task.form.is_top_level_form());
        if self.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

/// Whether `program` calls a continuation of an earlier top-level form. If its last form does, that
/// never gets to write a value; and a target may or may not run the forms between again.
pub fn reenters_top_level(program: &Program, meter: &mut Meter) -> bool {
    let mut reentry = TopLevelReentry(false);
    for unit in program.units().iter().filter(|unit| !unit.term.top_level_forms().0.is_empty()) {
        Cek.watch(&unit.term, meter, &mut reentry);
    }
    reentry.0
}

/// Whether `output` has a sign of an error that `program` cannot have printed itself.
fn has_foreign_sign(output: &str, program: Option<&Term>) -> bool {
    let word = |term: &Term| match term.as_constant()? {
        Constant::Text(text) => Some(text.to_lowercase() + " "),
        Constant::Symbol(name) => Some(name.as_str().to_lowercase() + " "),
        _ => None,
    };
    let parts = program.filter(|term| !term.is_vast()).into_iter().flat_map(Term::subterms);
    let data: String = parts.filter_map(word).collect();
    let is_own = |sign: Match| sign.as_str().split(' ').all(|w| data.contains(&w.to_lowercase()));
    // That word alone is a value in JavaScript.
    let mut lines = output.lines().filter(|line| line.trim() != "undefined");
    lines.any(|line| !LIKE_AN_ERROR.find_iter(line).all(is_own))
}

/// Runs `source`, which must fail. Gives `None` if each sign of an error is one that the program may have
/// printed itself, or that the target gives for a right program too.
pub fn run_for_error(runner: &Runner<Profile>, source: &str) -> io::Result<Option<Behaviour>> {
    let (reply, Profile { dialect, strategy, errors, .. }) =
        (runner.whole_reply(source)?, &*runner.protocol);
    let is_certain = errors.iter().any(|pattern| pattern.is_in(&reply.output))
        || has_foreign_sign(&reply.output, dialect.read_term(source).ok().as_ref());
    let did = runner.behaviour(reply.clone(), source, &Expectation::stated("", None));
    if is_certain || did.symptom() != Symptom::Error {
        return Ok(Some(did));
    }
    // Any target of a dialect has its last simplest program.
    let usual = runner.whole_reply(simplest(*dialect, *strategy).last().unwrap_or(&""))?;
    // Times, and the names of temporary files, differ from run to run.
    let manner = |reply: Reply| {
        let is_steady = |word: &&str| !word.contains(|c: char| c.is_ascii_digit() || c == '/');
        (reply.end, reply.errors.split_whitespace().filter(is_steady).collect::<String>())
    };
    Ok((manner(usual) != manner(reply)).then_some(did))
}
