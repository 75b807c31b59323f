//! The verdict on a written reduction sequence: each line against the strategy's next step.

use std::ops::ControlFlow;

use lamcheck_evaluators::{EvaluatorName, Step, named};
use lamcheck_semantics::{
    Citation, Dialect, Event, Family, Fuel, Ground, Halt, Limit, Mention, Notation, Objection,
    Outcome, Rule, Sign, Strategy, Term, WrittenReduction, WrittenStep,
};

use super::premises::{Inference, Premises};
use super::{End, Established, Evidence, Setting, Verdict, is_result, objection, quote};
use crate::report::counts::counted;
use crate::report::steps;

/// The β steps that all the uses of `→*` in a sequence may leave out, and the nodes of their terms.
const UNWRITTEN_BETAS: u64 = 10_000;
const UNWRITTEN_NODES: u64 = 20_000_000;

pub fn check(written: &WrittenReduction, premises: &Premises, setting: Setting) -> Verdict {
    let has_cells = written.steps.iter().any(|step| step.term.is_none());
    let has_terms = written.steps.iter().any(|step| step.term.is_some() && step.sign != Sign::Same);
    let usual = match written.dialect {
        Dialect::Hyperlisp if has_terms => Strategy::Name,
        _ if has_cells => Strategy::Need,
        dialect => dialect.strategy(),
    };
    let strategy = setting.strategy.unwrap_or(usual);
    let is_heap = has_cells || strategy == Strategy::Need && !has_terms;
    let name = if is_heap { EvaluatorName::Heap } else { EvaluatorName::Small };
    let evaluator = named(name, strategy).ok_or_else(|| {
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
        premises,
        strategy,
        notation: setting.notation(),
        is_heap,
        unread: &written.steps,
        term: start.clone(),
        text: &written.start,
        taken: 0,
        cited: 0,
        passed: Vec::new(),
        passed_input: Vec::new(),
        uses: Vec::new(),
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
    walk.check_comments()?;
    let (end, words) = end.unwrap_or((End::Unfinished, "stops before the end".to_owned()));
    let warning = format!("line {}: this term is a sequence by itself, with no step", written.line);
    let cited = match walk.cited {
        0 => String::new(),
        count => format!(" with {}", counted(count, "premise")),
    };
    Ok(Established {
        kind: Evidence::Sequence,
        line: written.line,
        strategy: strategy.name(),
        length: walk.taken,
        term: written.start.clone(),
        last: written.last().map(str::to_owned),
        end,
        sentence: format!(
            "a sequence of {}{cited} under `{strategy}`, which {words}",
            counted(walk.taken, "step")
        ),
        warnings: Vec::from_iter(written.steps.is_empty().then_some(warning)),
    })
}

/// Whether `said` stands for any number of steps.
fn leaps(said: &WrittenStep) -> bool {
    matches!(said.sign, Sign::Steps | Sign::Convertible)
}

/// The first of `names` that is none of the `used` rules.
fn unused<'a>(names: &'a [String], used: &[Rule]) -> Option<&'a String> {
    let is = |name: &str, rule: &Rule| {
        name.eq_ignore_ascii_case(rule.name()) || name == "β" && rule.is_beta()
    };
    names.iter().find(|name| !used.iter().any(|rule| is(name, rule)))
}

/// A rule in the prose of a comment may or may not be a claim about its step.
fn ensure_used(line: usize, mentioned: &[String], used: &[Rule]) -> Result<(), Objection> {
    unused(mentioned, used).map_or(Ok(()), |name| {
        let message = format!("the comment names {name}, which is not used here");
        Err(objection(line, Ground::Undecided, message))
    })
}

/// The rule that contracts the redex, and then those that lead to it.
fn rules_of(step: &Step) -> Vec<Rule> {
    [&[step.rule], &step.via[..]].concat()
}

fn with_rule(objection: Objection, said: &WrittenStep, step: &Step) -> Objection {
    let rule = said.rules.first().map_or(step.rule.name(), String::as_str);
    Objection { rule: Some(rule.to_owned()), ..objection }
}

fn line_read(step: &Step) -> Option<&String> {
    step.events
        .iter()
        .find_map(|event| if let Event::Read(line) = event { Some(line) } else { None })
}

fn cites_rightly(said: &WrittenStep, step: &Step) -> bool {
    let used = rules_of(step);
    let mut in_order =
        said.rules.iter().zip(&used).map(|(said, used)| said.eq_ignore_ascii_case(used.name()));
    unused(&said.rules, &used).is_none()
        && said
            .unnamed_rules
            .is_none_or(|more| used.len().checked_sub(more) == Some(said.rules.len()))
        && match said.citation {
            Citation::Any => true,
            Citation::ContractionFirst => in_order.next() != Some(false),
            Citation::Exact => said.rules.len() == used.len() && in_order.all(|is_same| is_same),
        }
}

struct Walk<'a> {
    written: &'a WrittenReduction,
    premises: &'a Premises<'a>,
    strategy: Strategy,
    notation: Notation,
    is_heap: bool,
    unread: &'a [WrittenStep],
    term: Term,
    /// The last term that is written.
    text: &'a str,
    taken: u64,
    /// How many premises have been checked.
    cited: u64,
    /// The rules of the steps since the last line, and what those steps read.
    passed: Vec<Rule>,
    passed_input: Vec<String>,
    /// Each line that takes steps, with their rules.
    uses: Vec<(usize, Vec<Rule>)>,
    unwritten_nodes: u64,
}

impl<'a> Walk<'a> {
    fn quote(&self, term: &Term) -> String {
        quote(term, self.notation)
    }

    /// Objects if a line that is otherwise right, by the `used` rules, may claim something more.
    fn ensure_plain(&self, said: &WrittenStep, used: &[Rule]) -> Result<(), Objection> {
        ensure_used(said.line, &said.mentioned, used)?;
        // `→_n` is also written for normal order.
        let is_other = |named: &Strategy| {
            *named != self.strategy && (*named, self.strategy) != (Strategy::Name, Strategy::Normal)
        };
        let other = said.strategy.filter(is_other).map(|named| {
            format!(
                "this step is said to be by `{named}`, and was checked under `{}`",
                self.strategy
            )
        });
        said.doubt
            .clone()
            .or(other)
            .map_or(Ok(()), |doubt| Err(objection(said.line, Ground::Undecided, doubt)))
    }

    /// Moves past the next line, which is right by the `used` rules.
    fn accept(&mut self, used: Vec<Rule>) {
        let [said, rest @ ..] = self.unread else { return };
        (self.unread, self.text) = (rest, said.term.as_deref().unwrap_or(""));
        self.uses.extend((!used.is_empty()).then_some((said.line, used)));
    }

    /// A rule in a comment between two steps may be for either.
    fn check_comments(&self) -> Result<(), Objection> {
        self.written.mentioned.iter().try_for_each(|(line, name)| {
            let next = self.uses.partition_point(|(taken, _)| taken < line);
            let around = self.uses.iter().take(next + 1).skip(next.saturating_sub(1));
            let used: Vec<_> = around.flat_map(|(_, rules)| rules).copied().collect();
            ensure_used(*line, std::slice::from_ref(name), &used)
        })
    }

    /// Passes over the lines that spell the current term, and need no further step.
    fn catch_up(&mut self) -> Result<(), Objection> {
        while let [said @ WrittenStep { line, term: Some(text), .. }, ..] = self.unread
            && said.sign != Sign::Step
            && !self.is_heap
        {
            let message = match self.written.spells(*line, text, &self.term)? {
                false if leaps(said) => break,
                // A term that loops is reached again.
                true if leaps(said) && self.passed.is_empty() && !said.rules.is_empty() => break,
                true if said.prints.is_some()
                    || !said.changes.is_empty()
                    || said
                        .reads
                        .as_ref()
                        .is_some_and(|line| !self.passed_input.contains(line)) =>
                {
                    let message = "effects are checked only on a single step";
                    return Err(objection(*line, Ground::Undecided, message));
                }
                true if !said.premises.is_empty() || said.unnamed_rules.is_some() => {
                    let message =
                        "premises, and counts of rules, are checked only on a single step";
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
            let used = std::mem::take(&mut self.passed);
            self.passed_input.clear();
            self.ensure_plain(said, &used)?;
            self.accept(used);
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
        self.passed_input.extend(line_read(step).cloned());
        (self.term, self.taken) = (step.term.clone(), self.taken + 1);
        Ok(())
    }

    /// Holds the next line to `step`. Gives `false` if there is none.
    fn step(&mut self, step: &Step) -> Result<bool, Objection> {
        self.catch_up()?;
        let [said, ..] = self.unread else { return Ok(false) };
        if leaps(said) && !self.is_heap {
            return self.pass(said, step).map(|()| true);
        }
        let is_memory = step.rule.family() == Family::Memory;
        let is_term = match &said.term {
            Some(text) if !is_memory => self.written.spells(said.line, text, &step.term),
            Some(_) => Ok(false),
            None => Ok(is_memory
                && said
                    .rewritten
                    .as_ref()
                    .is_none_or(|text| self.is_contents(said.line, text, &step.term))),
        };
        if !is_term.map_err(|objection| with_rule(objection, said, step))? {
            let message = match is_memory {
                true if said.rewritten.is_none() => format!("expected {}", self.caption(step)),
                _ => format!("expected {}, by {}", self.quote(&step.term), step.rule),
            };
            return Err(with_rule(objection(said.line, Ground::Wrong, message), said, step));
        }
        let (written, before, premises) = (self.written, self.text, self.premises);
        let mut inference =
            Inference { written, before, said, step: step.clone(), bound: Vec::new() };
        loop {
            self.check_caption(inference.said, &inference.step)?;
            let Some(premise) = premises.of(&inference, self.notation)? else { break };
            let used = rules_of(&inference.step);
            for (line, name) in &premise.written.mentioned {
                // The comment may be for the line below it, which is a conclusion.
                ensure_used(*line, std::slice::from_ref(name), &used)?;
            }
            (inference, self.cited) = (premise, self.cited + 1);
        }
        self.accept(rules_of(step));
        (self.term, self.taken) = (step.term.clone(), self.taken + 1);
        Ok(true)
    }

    fn caption(&self, step: &Step) -> String {
        match steps::bulk(step) > 1000 {
            true => step.rule.to_string(),
            false if step.rule.family() == Family::Memory => {
                format!("`{}`", steps::line(step, self.notation).replace("\n   ", ";"))
            }
            false => steps::caption(step, self.notation),
        }
    }

    /// Holds the rules and the effects of `said` to `step`.
    fn check_caption(&self, said: &WrittenStep, step: &Step) -> Result<(), Objection> {
        let blame = |objection| with_rule(objection, said, step);
        if !cites_rightly(said, step) || !self.has_effects(said, step).map_err(blame)? {
            // With no rule before them, effects may be those of the whole program.
            let is_loose = said.rules.is_empty() && said.citation == Citation::Any;
            let ground = if is_loose { Ground::Undecided } else { Ground::Wrong };
            return Err(blame(objection(
                said.line,
                ground,
                format!("expected {}", self.caption(step)),
            )));
        }
        self.ensure_plain(said, &rules_of(step))
    }

    /// The contents of a cell of `heap` need not be a term of the dialect.
    fn is_contents(&self, line: usize, text: &str, term: &Term) -> bool {
        let unspaced = |text: &str| text.split_whitespace().collect::<String>();
        let is_printed =
            |ascii| unspaced(text) == unspaced(&self.notation.with_ascii(ascii).print(term));
        is_printed(false) || is_printed(true) || self.written.spells(line, text, term) == Ok(true)
    }

    /// Whether what `said` has of effects is right. A step of `small` need not mention any.
    fn has_effects(&self, said: &WrittenStep, step: &Step) -> Result<bool, Objection> {
        let printed = step.events.iter().map(|event| match event {
            Event::Print(text) => text.as_str(),
            _ => "",
        });
        if said.prints.as_ref().is_some_and(|text| *text != printed.collect::<String>())
            || said.reads.is_some() && said.reads.as_ref() != line_read(step)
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
                    Some(term) if self.is_heap => self.is_contents(said.line, text, term),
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
