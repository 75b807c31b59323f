//! The dialects' side of checking a written reduction sequence.

use std::ops::ControlFlow;

use lamcheck_evaluators::{EvaluatorName, Step, named};
use lamcheck_proofs::written::{
    Attempt, Objection, Order, Reducer, Sign, Stop, Taken, Trouble, Verdict, Walk,
    WrittenReduction, WrittenStep, sequence_verdicts,
};
use lamcheck_semantics::{
    Dialect, Event, Fuel, Glossary, Halt, Limit, Mention, Notation, Rule, Strategy, Term,
};

use super::premises::{self, Inference, Premises};
use super::{Setting, is_result, with_slips};
use crate::report::steps;

#[derive(Clone, Copy)]
struct Stepper<'a> {
    glossary: &'a Glossary,
    premises: &'a Premises<'a>,
    setting: Setting<'a>,
    notation: Notation,
    /// These two are chosen for each sequence.
    strategy: Strategy,
    is_heap: bool,
}

/// `is_whole` says that `all` leaves out no line of the file.
pub fn verdicts(
    all: &[&WrittenReduction],
    is_whole: bool,
    glossary: &Glossary,
    setting: Setting,
) -> Vec<Verdict> {
    let (premises, notation) = (&Premises::new(all, is_whole), setting.notation());
    let strategy = setting.dialect.strategy();
    let stepper = Stepper { glossary, premises, setting, notation, strategy, is_heap: false };
    sequence_verdicts(all, &stepper)
}

impl Stepper<'_> {
    fn follow(&self, written: &WrittenReduction) -> Verdict {
        let Stepper { strategy, notation, .. } = *self;
        let name = if self.is_heap { EvaluatorName::Heap } else { EvaluatorName::Small };
        let evaluator = named(name, strategy).ok_or_else(|| {
            let message = format!("there are no rules for such steps under `{strategy}`");
            Trouble::undecided(message).at(written.line)
        })?;
        let start = self.glossary.first_term(written)?;
        let input: String =
            written.steps.iter().flat_map(|s| &s.reads).flat_map(|l| [l, "\n"]).collect();
        let mut walk = Walk::new(self, strategy.name(), written, start.clone());
        let mut meter = self.setting.options.meter(Fuel::Betas(walk.fuel())).with_input(&input);
        let mut goes_on = Ok(true);
        let outcome = evaluator.trace(&start, &mut meter, &mut |step| {
            goes_on = walk.step(&step);
            match goes_on {
                Ok(true) => ControlFlow::Continue(()),
                _ => ControlFlow::Break(Limit::Interrupted.into()),
            }
        });
        let stop = goes_on?.then_some(outcome).flatten().map(|outcome| match outcome.result {
            Ok(value) => Stop::Value(value),
            Err(halt @ Halt::Error(_)) if walk.term.mentions(Mention::Input) => {
                Stop::Starved(halt.message(notation))
            }
            Err(halt @ Halt::Error(_)) => Stop::Stuck(halt.message(notation)),
            Err(halt) => Stop::Limit(halt.message(notation)),
        });
        walk.finish(stop)
    }
}

impl Reducer for Stepper<'_> {
    type Term = Term;
    type Step = Step;

    fn read(&self, text: &str) -> Attempt<Term> {
        self.glossary.read(text, &[])
    }

    fn spells(&self, text: &str, term: &Term) -> Attempt<bool> {
        self.glossary.spells(text, term)
    }

    fn print(&self, term: &Term) -> String {
        self.notation.print(term)
    }

    fn size_and_bulk(&self, term: &Term) -> (u64, u64) {
        (term.size(), term.bulk())
    }

    fn taken(&self, step: &Step) -> Taken<Term> {
        let rules = [&step.rule].into_iter().chain(&step.via).map(|rule| rule.name()).collect();
        let (printed, read) = (Event::output(&step.events), steps::line_read(step));
        Taken { term: step.term.clone(), rules, printed, read }
    }

    fn caption(&self, step: &Step) -> String {
        match steps::bulk(step) > 1000 {
            true => step.rule.to_string(),
            false if self.is_heap => {
                format!("`{}`", steps::line(step, self.notation).replace("\n   ", ";"))
            }
            false => steps::caption(step, self.notation),
        }
    }

    fn check(&self, written: &WrittenReduction) -> Verdict {
        let has_cells = written.steps.iter().any(|step| step.term.is_none());
        let has_terms =
            written.steps.iter().any(|step| step.term.is_some() && step.sign != Sign::Same);
        let strategy = self.setting.strategy.unwrap_or(match self.setting.dialect {
            Dialect::Hyperlisp if has_terms => Strategy::Name,
            _ if has_cells => Strategy::Need,
            dialect => dialect.strategy(),
        });
        let is_heap = has_cells || strategy == Strategy::Need && !has_terms;
        let verdict = Stepper { strategy, is_heap, ..*self }.follow(written);
        with_slips(verdict, &self.glossary.slips(&written.start))
    }

    fn check_result(&self, text: &str, value: &Term) -> Attempt<()> {
        let wrong = || format!("expected the result `{}`", self.notation.write(value));
        is_result(text, value, self.notation).then_some(()).ok_or_else(|| Trouble::wrong(wrong()))
    }

    fn is_beta(&self, rule: &str) -> bool {
        rule.parse().is_ok_and(Rule::is_beta)
    }

    fn follows(&self, order: Order) -> bool {
        match order {
            Order::Value => self.strategy == Strategy::Value,
            // `→_n` is also written for normal order.
            Order::Name => matches!(self.strategy, Strategy::Name | Strategy::Normal),
        }
    }

    fn is_prose(&self, term: &Term) -> bool {
        let is_word = |name: &str| name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        // In the other dialects a row of words is no term.
        self.setting.dialect == Dialect::Lambda && term.free().iter().any(|x| is_word(x.as_str()))
    }

    fn rewrites_memory(&self) -> bool {
        self.is_heap
    }

    /// The contents of a cell of `heap` need not be a term of the dialect.
    fn is_contents(&self, text: &str, term: &Term) -> bool {
        let unspaced = |text: &str| text.split_whitespace().collect::<String>();
        let is_printed =
            |ascii| unspaced(text) == unspaced(&self.notation.with_ascii(ascii).print(term));
        is_printed(false) || is_printed(true) || matches!(self.spells(text, term), Ok(true))
    }

    fn has_changes(&self, said: &WrittenStep, step: &Step) -> Attempt<bool> {
        let changes: Vec<_> = step.events.iter().filter_map(Event::change).collect();
        if said.changes.len() != changes.len() {
            return Ok(false);
        }
        for ((place, text), (changed, contents)) in said.changes.iter().zip(changes) {
            let is_right = self.glossary.place(place) == changed
                && match contents {
                    Some(term) if self.is_heap => self.is_contents(text, term),
                    Some(term) => self.spells(text, term)?,
                    None => text == "?",
                };
            if !is_right {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn check_premises(
        &self,
        walk: &Walk<Self>,
        said: &WrittenStep,
        step: &Step,
    ) -> Result<u64, Objection> {
        let (written, before, mut count) = (walk.written, walk.text, 0);
        let mut inference =
            Inference { written, before, said, step: step.clone(), bound: Vec::new() };
        while let Some(premise) = self.premises.of(&inference, self.glossary, |t| self.quote(t))? {
            let used = self.taken(&inference.step).rules;
            for (line, name) in &premise.written.mentioned {
                // The comment may be for the line below it, which is a conclusion.
                walk.ensure_used(*line, std::slice::from_ref(name), &used)?;
            }
            walk.check_caption(premise.said, &premise.step)?;
            (inference, count) = (premise, count + 1);
        }
        Ok(count)
    }

    fn as_premise(&self, written: &WrittenReduction) -> Option<bool> {
        self.premises.is_cited(written).then(|| self.premises.is_reached(written))
    }

    fn is_premise(&self, parts: &[Term; 2], wholes: &[Term; 2]) -> bool {
        premises::is_premise(parts, wholes)
    }
}
