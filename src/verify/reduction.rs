//! The verdict on a written reduction sequence: each line against the strategy's next step.

use std::ops::ControlFlow;

use lamcheck_evaluators::{Step, named};
use lamcheck_semantics::{
    Citation, Dialect, Event, Family, Fuel, Ground, Halt, Limit, Mention, Notation, Objection,
    Outcome, Rule, Sign, Strategy, Term, WrittenReduction, WrittenStep,
};

use super::{End, Established, Evidence, Setting, Verdict, is_result, objection};
use crate::render::counts::counted;
use crate::render::steps;

/// The β steps that all the uses of `→*` in a sequence may leave out, and the nodes of their terms.
const UNWRITTEN_BETAS: u64 = 10_000;
const UNWRITTEN_NODES: u64 = 20_000_000;

pub fn check(written: &WrittenReduction, setting: Setting) -> Verdict {
    let has_cells = written.steps.iter().any(|step| step.term.is_none());
    let has_terms = written.steps.iter().any(|step| step.term.is_some() && step.sign != Sign::Same);
    let usual = match written.dialect {
        Dialect::Hyperlisp if has_terms => Strategy::Name,
        _ if has_cells => Strategy::Need,
        dialect => dialect.strategy(),
    };
    let strategy = setting.strategy.unwrap_or(usual);
    let is_heap = has_cells || strategy == Strategy::Need && !has_terms;
    let evaluator = named(if is_heap { "heap" } else { "small" }, strategy).ok_or_else(|| {
        let message = format!("there are no rules for such steps under `{strategy}`");
        objection(written.line, Ground::Undecided, message)
    })?;
    let start = written.first_term()?;
    let input: String =
        written.steps.iter().flat_map(|s| &s.reads).flat_map(|l| [l, "\n"]).collect();
    let unwritten = if written.steps.iter().any(leaps) { UNWRITTEN_BETAS } else { 1 };
    let fuel = Fuel::Betas(written.steps.len() as u64 + unwritten);
    let mut meter = setting.options.meter(fuel).with_input(&input);
    let mut walk = Walk {
        written,
        notation: setting.notation(),
        is_heap,
        unread: &written.steps,
        term: start.clone(),
        taken: 0,
        passed: Vec::new(),
        unwritten_nodes: 0,
    };
    let mut stopped = None;
    let outcome = evaluator.trace(&start, &mut meter, &mut |step| {
        stopped = Some(walk.step(&step)).filter(|followed| *followed != Ok(true));
        match stopped {
            Some(_) => ControlFlow::Break(Limit::Interrupted.into()),
            None => ControlFlow::Continue(()),
        }
    });
    let end = match (stopped.transpose()?, outcome) {
        (None, Some(outcome)) => walk.finish(&outcome)?,
        _ => None,
    };
    if walk.taken == 0 && end.is_none() {
        let message = "this term has a step, but none is written";
        return Err(objection(written.line, Ground::Undecided, message));
    }
    let (end, words) = end.unwrap_or((End::Unfinished, "stops before the end".to_owned()));
    let warning = format!("line {}: this term is a sequence by itself, with no step", written.line);
    Ok(Established {
        kind: Evidence::Sequence,
        line: written.line,
        strategy: strategy.name(),
        length: walk.taken,
        term: written.start.clone(),
        last: written.steps.last().map_or(Some(written.start.clone()), |step| step.term.clone()),
        end,
        sentence: format!(
            "a sequence of {} under `{strategy}`, which {words}",
            counted(walk.taken, "step")
        ),
        warning: written.steps.is_empty().then_some(warning),
    })
}

/// Whether `said` stands for any number of steps.
fn leaps(said: &WrittenStep) -> bool {
    matches!(said.sign, Sign::Steps | Sign::Convertible)
}

/// The first of `names` that is none of the `used` rules.
fn unused<'a>(names: &'a [String], used: &[Rule]) -> Option<&'a String> {
    names.iter().find(|name| used.iter().all(|rule| !name.eq_ignore_ascii_case(rule.name())))
}

/// A rule in the prose of a comment may or may not be a claim about its step.
fn ensure_used(said: &WrittenStep, used: &[Rule]) -> Result<(), Objection> {
    unused(&said.mentioned, used).map_or(Ok(()), |name| {
        let message = format!("the comment names {name}, which is not used here");
        Err(objection(said.line, Ground::Undecided, message))
    })
}

/// The rule that contracts the redex, and then those that lead to it.
fn rules_of(step: &Step) -> Vec<Rule> {
    [&[step.rule], &step.via[..]].concat()
}

fn cites_rightly(said: &WrittenStep, step: &Step) -> bool {
    let used = rules_of(step);
    let mut in_order =
        said.rules.iter().zip(&used).map(|(said, used)| said.eq_ignore_ascii_case(used.name()));
    unused(&said.rules, &used).is_none()
        && match said.citation {
            Citation::Any => true,
            Citation::ContractionFirst => in_order.next() != Some(false),
            Citation::Exact => said.rules.len() == used.len() && in_order.all(|is_same| is_same),
        }
}

struct Walk<'a> {
    written: &'a WrittenReduction,
    notation: Notation,
    is_heap: bool,
    unread: &'a [WrittenStep],
    term: Term,
    taken: u64,
    /// The rules of the steps since the last line.
    passed: Vec<Rule>,
    unwritten_nodes: u64,
}

impl Walk<'_> {
    fn quote(&self, term: &Term) -> String {
        match term.bulk() > 500 {
            true => format!("a term of {} nodes", term.size()),
            false => format!("`{}`", self.notation.print(term)),
        }
    }

    /// Passes over the lines that spell the current term, and need no further step.
    fn catch_up(&mut self) -> Result<(), Objection> {
        while let [said @ WrittenStep { line, term: Some(text), .. }, rest @ ..] = self.unread
            && said.sign != Sign::Step
            && !self.is_heap
        {
            let message = match self.written.spells(*line, text, &self.term)? {
                false if leaps(said) => break,
                // A term that loops is reached again.
                true if leaps(said) && self.passed.is_empty() && !said.rules.is_empty() => break,
                true if said.prints.is_some() || !said.changes.is_empty() => {
                    let message = "effects are checked only on a single step";
                    return Err(objection(*line, Ground::Undecided, message));
                }
                false => Some(format!(
                    "expected {} after `=`, which is not a step",
                    self.quote(&self.term)
                )),
                true => unused(&said.rules, &self.passed)
                    .map(|name| format!("no step here uses {name}")),
            };
            if let Some(message) = message {
                return Err(objection(*line, Ground::Wrong, message));
            }
            ensure_used(said, &self.passed)?;
            (self.unread, self.passed) = (rest, Vec::new());
        }
        Ok(())
    }

    /// Takes one of the steps that `said` leaves out.
    fn pass(&mut self, said: &WrittenStep, step: &Step) -> Result<(), Objection> {
        let cost =
            step.term.bulk().saturating_add(said.term.as_ref().map_or(0, String::len) as u64);
        self.unwritten_nodes = self.unwritten_nodes.saturating_add(cost);
        if self.unwritten_nodes > UNWRITTEN_NODES {
            let message = "the terms on the way to this one are too large to check";
            return Err(objection(said.line, Ground::Undecided, message));
        }
        for rule in rules_of(step) {
            if !self.passed.contains(&rule) {
                self.passed.push(rule);
            }
        }
        (self.term, self.taken) = (step.term.clone(), self.taken + 1);
        Ok(())
    }

    /// Holds the next line to `step`. Gives `false` if there is none.
    fn step(&mut self, step: &Step) -> Result<bool, Objection> {
        self.catch_up()?;
        let [said, rest @ ..] = self.unread else { return Ok(false) };
        if leaps(said) && !self.is_heap {
            return self.pass(said, step).map(|()| true);
        }
        let rule = Some(said.rules.first().map_or(step.rule.name(), String::as_str).to_owned());
        match self.difference(said, step) {
            Ok(None) => {}
            Ok(Some(message)) => {
                return Err(Objection { rule, ..objection(said.line, Ground::Wrong, message) });
            }
            Err(objection) => return Err(Objection { rule, ..objection }),
        }
        ensure_used(said, &rules_of(step))?;
        (self.unread, self.term, self.taken) = (rest, step.term.clone(), self.taken + 1);
        Ok(true)
    }

    fn difference(&self, said: &WrittenStep, step: &Step) -> Result<Option<String>, Objection> {
        let is_memory = step.rule.family() == Family::Memory;
        let is_term = match &said.term {
            Some(text) => !is_memory && self.written.spells(said.line, text, &step.term)?,
            None => is_memory,
        };
        let caption = || match steps::bulk(step) > 1000 {
            true => step.rule.to_string(),
            false if is_memory => {
                format!("`{}`", steps::line(step, self.notation).replace("\n   ", ";"))
            }
            false => steps::caption(step, self.notation),
        };
        Ok(if !is_term && !is_memory {
            Some(format!("expected {}, by {}", self.quote(&step.term), step.rule))
        } else if !is_term || !cites_rightly(said, step) || !self.has_effects(said, step)? {
            Some(format!("expected {}", caption()))
        } else {
            None
        })
    }

    /// Whether what `said` has of effects is right. A step of `small` need not mention any.
    fn has_effects(&self, said: &WrittenStep, step: &Step) -> Result<bool, Objection> {
        let printed = step.events.iter().map(|event| match event {
            Event::Print(text) => text.as_str(),
            _ => "",
        });
        let reads = step.events.iter().any(|event| matches!(event, Event::Read(_)));
        if said.prints.as_ref().is_some_and(|text| *text != printed.collect::<String>())
            || said.reads.is_some() && !reads
        {
            return Ok(false);
        }
        let changes: Vec<_> = step.events.iter().filter_map(Event::change).collect();
        if said.changes.len() != changes.len() {
            return Ok(said.changes.is_empty());
        }
        for ((place, text), (changed, contents)) in said.changes.iter().zip(changes) {
            let is_right = self.written.place(place) == changed
                && match contents {
                    // The contents of a cell of `heap` need not be a term of the dialect.
                    Some(term) if self.is_heap => {
                        let unspaced = |text: &str| text.split_whitespace().collect::<String>();
                        unspaced(text) == unspaced(&self.notation.print(term))
                            || self.written.spells(said.line, text, term) == Ok(true)
                    }
                    Some(term) => self.written.spells(said.line, text, term)?,
                    None => text == "?",
                };
            if !is_right {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Holds the remaining lines to how the run ended. Gives that end, if it is one.
    fn finish(&mut self, outcome: &Outcome) -> Result<Option<(End, String)>, Objection> {
        self.catch_up()?;
        let end = match &outcome.result {
            Ok(value) => {
                if let [WrittenStep { line, term: Some(text), sign: Sign::Same, .. }, rest @ ..] =
                    self.unread
                {
                    if !is_result(text, value, self.notation) {
                        let message =
                            format!("expected the result `{}`", self.notation.write(value));
                        return Err(objection(*line, Ground::Wrong, message));
                    }
                    self.unread = rest;
                }
                (End::Value, "is complete".to_owned())
            }
            Err(halt @ Halt::Error(_)) => {
                (End::Stuck, format!("ends stuck: {}", halt.message(self.notation)))
            }
            Err(halt) => {
                let line = self.unread.first().map(|step| step.line);
                return match line.or((self.taken == 0).then_some(self.written.line)) {
                    Some(line) => {
                        Err(objection(line, Ground::Undecided, halt.message(self.notation)))
                    }
                    None => Ok(None),
                };
            }
        };
        let Some(said) = self.unread.first() else { return Ok(Some(end)) };
        let lacks_input = self.term.mentions(Mention::Input) && outcome.result.is_err();
        let last = self.quote(&self.term);
        Err(match said.sign {
            _ if lacks_input => {
                objection(said.line, Ground::Undecided, "say what is read: `; E-Prim; reads \"…\"`")
            }
            Sign::Convertible => {
                let message = "the strategy does not reach this term, which may still be equal";
                objection(said.line, Ground::Undecided, message)
            }
            Sign::Steps => {
                let message =
                    format!("expected a term on the way to {last}, where the sequence ends");
                objection(said.line, Ground::Wrong, message)
            }
            Sign::Step | Sign::Same => Objection {
                rule: said.rules.first().cloned(),
                ..objection(
                    said.line,
                    Ground::Wrong,
                    format!("expected no further step: the sequence {}", end.1),
                )
            },
        })
    }
}
