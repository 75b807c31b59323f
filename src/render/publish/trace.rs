//! A reduction sequence as text, with each redex marked, up to a quota.

use std::ops::Range;

use lamcheck_evaluators::Step;
use lamcheck_semantics::{Family, Notation, Outcome, Rule, Term};
use lamcheck_text::legible;

use super::Quota;
use crate::render::steps;

/// Terms can grow at each step, so a step that is longer than this counts as several.
const BYTES_PER_STEP: usize = 400;

pub struct Trace {
    pub notation: Notation,
    /// The first term, and the one after each step. Steps that rewrite a memory have none.
    pub terms: Vec<Marked>,
    pub steps: Vec<Taken>,
    pub ending: Ending,
    /// What was left out, and how to get it.
    pub cut: Option<String>,
}

pub struct Marked {
    pub text: String,
    /// What the next step contracts. Empty if there is none.
    pub redex: Range<usize>,
}

pub struct Taken {
    pub rule: Rule,
    pub via: Vec<Rule>,
    /// Each place that changed, with its new contents. In a memory, the first is the redex.
    pub changes: Vec<(String, String)>,
    /// What it printed and read, in words.
    pub effects: Vec<String>,
}

pub enum Ending {
    Value(String),
    /// An error or a limit, in words.
    Halt(String),
}

impl Trace {
    pub fn rewrites_memory(&self) -> bool {
        self.steps.first().is_some_and(|step| step.rule.family() == Family::Memory)
    }
}

pub struct Recorder {
    notation: Notation,
    latest: Term,
    terms: Vec<Marked>,
    steps: Vec<Taken>,
    quota: usize,
    bytes: usize,
    is_cut: bool,
}

impl Recorder {
    /// `None` if `start` is too large to print.
    pub fn new(start: &Term, notation: Notation, Quota(quota): Quota) -> Option<Recorder> {
        (!start.is_vast()).then(|| Recorder {
            notation,
            latest: start.clone(),
            terms: Vec::new(),
            steps: Vec::new(),
            quota,
            bytes: 0,
            is_cut: false,
        })
    }

    /// Gives whether there was room for `step`.
    pub fn record(&mut self, step: Step) -> bool {
        self.is_cut = self.steps.len().max(self.bytes / BYTES_PER_STEP) >= self.quota;
        if self.is_cut {
            return false;
        }
        let changes = steps::changes(&step, self.notation).map(|(place, contents)| {
            (legible::line(&place), legible::line(contents.as_deref().unwrap_or("?")))
        });
        let changes: Vec<_> = changes.collect();
        let effects: Vec<_> = steps::effects(&step).map(|effect| legible::line(&effect)).collect();
        let texts = changes.iter().map(|(_, contents)| contents).chain(&effects);
        self.bytes += texts.map(String::len).sum::<usize>();
        if step.rule.family() != Family::Memory {
            let (text, redex) = self.notation.print_marking(&self.latest, &step.redex);
            let [before, redex, after] =
                [&text[..redex.start], &text[redex.clone()], &text[redex.end..]].map(legible::line);
            let marked = before.len()..before.len() + redex.len();
            self.terms.push(Marked { text: before + &redex + &after, redex: marked });
            (self.latest, self.bytes) = (step.term, self.bytes + text.len());
        }
        self.steps.push(Taken { rule: step.rule, via: step.via, changes, effects });
        true
    }

    pub fn finish(mut self, outcome: &Outcome) -> Trace {
        let notation = self.notation;
        self.terms.push(Marked { text: legible::line(&notation.print(&self.latest)), redex: 0..0 });
        let ending = match &outcome.result {
            Ok(value) => {
                let mut text = legible::line(&notation.write(value));
                if self.is_cut && text.len() > BYTES_PER_STEP {
                    text.replace_range(text.floor_char_boundary(BYTES_PER_STEP).., "…");
                }
                Ending::Value(text)
            }
            Err(halt) => Ending::Halt(legible::line(&halt.message(notation))),
        };
        let cut = self.is_cut.then(|| {
            let count = self.steps.len();
            format!("stopping after step {count}; for the rest, use --limit none or --format text")
        });
        Trace { notation, terms: self.terms, steps: self.steps, ending, cut }
    }
}
