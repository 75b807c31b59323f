//! `step`: follows the first step from each state, for as long as the steps can be shown.

use std::collections::BTreeSet;
use std::io::Write;

use lamcheck_evaluators::is_interrupted;
use lamcheck_proofs::{Edition, Ending, Quota, Recorder, Reduction};
use lamcheck_rules::{Explanation, Limit, Rest, State, Stepper, Transition};
use unicode_width::UnicodeWidthStr;

use super::halt::Halt;
use super::input::Input;
use crate::flags::publication;
use crate::interactive::debugger;
use crate::interactive::terminal::Terminal;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::json;

/// The most steps, unless `--fuel` gives another number.
const DEFAULT_FUEL: u64 = 10_000;
/// Each step searches and prints the whole state, so a state that grows takes quadratic time. All the
/// states of a sequence may have so many nodes for each step of its fuel.
const NODES_PER_STEP: u64 = 200;
/// The search for a step's rivals costs more than the step, so it ends after states of so many nodes.
const NODES_WITH_RIVALS: u64 = 100_000;

/// Where the steps go.
pub enum Audience<'a> {
    /// Text or JSON.
    Lines,
    Document(Edition),
    Debugger(&'a mut Terminal),
}

pub fn run(
    input: &Input,
    judgment: Option<&str>,
    mut audience: Audience,
    out: &mut Output,
) -> Result<Status, Failure> {
    let (mut status, mut reductions) = (Status::Success, Vec::new());
    for (i, (stepper, range)) in input.steppers(judgment)?.into_iter().enumerate() {
        if i > 0 && !input.options.json && !matches!(audience, Audience::Document(_)) {
            writeln!(out)?;
        }
        let mut sequence = Sequence::new(&stepper, input);
        let halt = match &mut audience {
            Audience::Lines => sequence.print(out)?,
            Audience::Document(edition) => {
                let (halt, reduction) = sequence.record(edition.quota());
                reductions.extend(reduction);
                halt
            }
            Audience::Debugger(terminal) => sequence.debug(terminal, out)?,
        };
        out.flush()?;
        if let Some((step, count)) = sequence.first_choice {
            let message = format!("step {step} is the first of {count} that the rules allow");
            let help = "`lamcheck draw --view reductions` shows them all";
            Diagnostic::warning(message).at(&input.source, range.clone()).help(Some(help)).emit();
        }
        if let Some(halt) = halt {
            status = status.max(halt.report(input, range, out)?);
        }
    }
    if let Audience::Document(edition) = audience {
        let title = format!("Reduction in {}", input.language.name());
        publication::write(edition.reductions(&reductions, &title), out)?;
    }
    Ok(status)
}

/// A sequence under way.
struct Sequence<'a> {
    stepper: &'a Stepper<'a>,
    input: &'a Input<'a>,
    state: State,
    taken: u64,
    fuel: u64,
    /// The nodes of all the states so far.
    nodes: u64,
    /// The number of the first step that had rivals, and how many steps there were to choose from.
    first_choice: Option<(u64, usize)>,
}

impl<'a> Sequence<'a> {
    fn new(stepper: &'a Stepper, input: &'a Input) -> Sequence<'a> {
        let (state, fuel) = (stepper.start.clone(), input.fuel(DEFAULT_FUEL));
        Sequence { stepper, input, state, taken: 0, fuel, nodes: 0, first_choice: None }
    }

    /// Takes a step, and gives it with the state that it is from. At a result, there is no halt.
    fn advance(&mut self) -> Result<(State, Transition), Option<Halt>> {
        let step = self.stepper.step(&self.state).map_err(|rest| match rest {
            Rest::Final => None,
            Rest::Limit(limit) => Some(Halt::Limit(limit)),
            Rest::Stuck => {
                let Explanation { reasons, proof, .. } = self.stepper.explain(&self.state);
                Some(Halt::NoRule { reasons, partial: proof.map(Box::new) })
            }
        })?;
        let size = step.to.size();
        let allowance = self.fuel.max(DEFAULT_FUEL).saturating_mul(NODES_PER_STEP);
        match () {
            () if is_interrupted() => return Err(Some(Halt::Limit(Limit::Interrupted))),
            () if self.taken == self.fuel => return Err(Some(Halt::Steps(self.fuel))),
            () if size > Limit::NODES.into() => return Err(Some(Halt::Limit(Limit::Size))),
            () if self.nodes + size > allowance => return Err(Some(Halt::Bulk(self.taken))),
            () => (self.taken, self.nodes) = (self.taken + 1, self.nodes + size),
        }
        if self.first_choice.is_none() && self.nodes <= NODES_WITH_RIVALS {
            let count = self.stepper.successors(&self.state).map_or(0, |all| all.len());
            self.first_choice = (count > 1).then_some((self.taken, count));
        }
        Ok((std::mem::replace(&mut self.state, step.to.clone()), step))
    }

    /// The state that has been reached. Only a first state can be too large to print.
    fn text(&self) -> String {
        self.stepper.text(&self.state, self.taken == 0, None).unwrap_or_default().text
    }

    fn print(&mut self, out: &mut Output) -> Result<Option<Halt>, Failure> {
        let (arrow, mark) = (self.stepper.arrow(&[]), self.stepper.comment_mark());
        let mut start = None;
        if self.input.options.json {
            start = Some(json::Start::of_rules(self.text(), self.input.language, self.stepper));
        } else {
            writeln!(out, "{} {}", " ".repeat(arrow.width()), self.text())?;
        }
        loop {
            let mut step = match self.advance() {
                Ok((_, step)) => step,
                Err(halt) => return Ok(halt),
            };
            match out {
                Output::Closed if self.fuel == u64::MAX => {
                    return Ok(Some(Halt::Limit(Limit::Interrupted)));
                }
                Output::Closed => {}
                _ if self.input.options.json => {
                    out.json(&json::Step::of_rules(step, self.text(), start.take()))?
                }
                _ => {
                    // The labels go in the arrow, and so not in the caption.
                    let arrow = self.stepper.arrow(&std::mem::take(&mut step.labels));
                    let caption = step.describe().caption(self.input.symbols());
                    writeln!(out, "{arrow} {}    {mark} {caption}", self.text())?
                }
            }
        }
    }

    fn record(&mut self, quota: Quota) -> (Option<Halt>, Option<Reduction>) {
        let (mut recorder, mut rules, mut last) = (Recorder::new(quota), BTreeSet::new(), None);
        let halt = loop {
            let (is_first, (from, step)) = match self.advance() {
                Ok(next) => (self.taken == 1, next),
                Err(halt) => break halt,
            };
            let has_room = recorder.record(|| {
                let description = step.describe();
                rules.extend(description.via.iter().copied().chain([description.rule]));
                (
                    Some(self.stepper.text(&from, is_first, Some(&step)).unwrap_or_default()),
                    description,
                )
            });
            if !has_room && last.is_none() {
                last = Some(self.stepper.text(&from, is_first, None).unwrap_or_default().text);
            }
        };
        let ending = match &halt {
            Some(halt) => Ending::Halt(halt.headline()),
            None => Ending::Value(self.text()),
        };
        let last = last.unwrap_or_else(|| self.text());
        let rules = self.stepper.schemas(&Vec::from_iter(rules));
        (halt, (!last.is_empty()).then(|| recorder.finish(&last, ending, rules)))
    }

    fn debug(
        &mut self,
        terminal: &mut Terminal,
        out: &mut Output,
    ) -> Result<Option<Halt>, Failure> {
        let mut steps = Vec::new();
        let halt = loop {
            match self.advance() {
                Ok(step) => steps.push(step),
                Err(halt) => break halt,
            }
        };
        debugger::walk(steps.len(), terminal, out, |position, label, out| {
            match steps.get(position) {
                Some((from, step)) => {
                    let marked =
                        self.stepper.text(from, position == 0, Some(step)).unwrap_or_default();
                    let caption = step.describe().caption(self.input.symbols());
                    debugger::show_step(label, &marked, &caption, out)
                }
                None => {
                    let end = halt.as_ref().map_or("a result".to_owned(), Halt::headline);
                    debugger::show_end(label, &self.text(), &end, out)
                }
            }
        })?;
        Ok(halt)
    }
}
