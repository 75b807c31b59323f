//! A reduction sequence as text, with each redex marked, up to a quota.

use std::ops::Range;

use lamcheck_text::legible;

use crate::{Quota, Schemas, Symbols};

/// Terms can grow at each step, so a step that is longer than this counts as several.
const BYTES_PER_STEP: usize = 400;

/// A sequence that a [`Recorder`] has made ready to be laid out.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reduction {
    /// The first term, and the one after each step. Steps that rewrite a memory have none.
    pub terms: Vec<Marked>,
    /// The steps that there was room for.
    pub steps: Vec<Step>,
    /// The rules that they use.
    pub rules: Schemas,
    /// How it ends, after any steps that were left out.
    pub ending: Ending,
    /// What was left out, and how to get it.
    pub cut: Option<String>,
}

/// A term and its redex.
#[derive(Debug, Default)]
pub struct Marked {
    /// The term.
    pub text: String,
    /// The bytes that the next step contracts. Empty if there is none.
    pub redex: Range<usize>,
}

/// What is said of a step, apart from its terms.
#[derive(Debug, Default)]
pub struct Step {
    /// The rule that contracts the redex.
    pub rule: &'static str,
    /// The rules that lead to the redex, outermost first.
    pub via: Vec<&'static str>,
    /// Each place that changed, with its new contents. In a memory, the first is the redex.
    pub changes: Vec<(String, String)>,
    /// What it printed and read, in words.
    pub effects: Vec<String>,
}

/// The end of a sequence.
#[derive(Debug)]
pub enum Ending {
    /// Its result.
    Value(String),
    /// An error or a limit, in words.
    Halt(String),
}

impl Reduction {
    /// Whether its steps change cells, and give no new terms.
    pub fn rewrites_memory(&self) -> bool {
        self.terms.len() <= self.steps.len()
    }
}

impl Step {
    /// The line of text that leads to `term`, with the caption in a comment.
    pub fn line(&self, term: &str, comment_mark: &str, symbols: Symbols) -> String {
        format!("{} {term}    {comment_mark} {}", symbols.pick("→", "->"), self.caption(symbols))
    }

    /// The rule, the way to its redex, and its effects.
    pub fn caption(&self, symbols: Symbols) -> String {
        let via = match self.via.len() {
            0 => String::new(),
            1..=4 => format!(" in {}", self.via.join(", ")),
            more => format!(" in {} and {} more", self.via[..3].join(", "), more - 3),
        };
        let maps = symbols.pick("↦", "->");
        let changes = self.changes.iter().map(|(place, value)| format!("; {place}{maps}{value}"));
        let effects = self.effects.iter().map(|effect| format!("; {effect}"));
        format!("{}{via}{}", self.rule, changes.chain(effects).collect::<String>())
    }
}

/// Gathers steps until its quota is used up, and spells out what cannot be seen in them.
pub struct Recorder {
    terms: Vec<Marked>,
    steps: Vec<Step>,
    quota: usize,
    bytes: usize,
    is_cut: bool,
}

impl Recorder {
    /// One with no steps yet.
    pub fn new(Quota(quota): Quota) -> Recorder {
        Recorder { terms: Vec::new(), steps: Vec::new(), quota, bytes: 0, is_cut: false }
    }

    /// Gives whether there was room for another step. If so, `describe` gives it, with the term that
    /// it starts from unless it rewrites a memory.
    pub fn record(&mut self, describe: impl FnOnce() -> (Option<Marked>, Step)) -> bool {
        self.is_cut = self.steps.len().max(self.bytes / BYTES_PER_STEP) >= self.quota;
        if self.is_cut {
            return false;
        }
        let (from, mut step) = describe();
        for (place, contents) in &mut step.changes {
            (*place, *contents) = (legible::line(place), legible::line(contents));
            self.bytes += contents.len();
        }
        for effect in &mut step.effects {
            *effect = legible::line(effect);
            self.bytes += effect.len();
        }
        if let Some(Marked { text, redex }) = from {
            let [before, redex, after] =
                [&text[..redex.start], &text[redex.clone()], &text[redex.end..]].map(legible::line);
            let marked = before.len()..before.len() + redex.len();
            self.terms.push(Marked { text: before + &redex + &after, redex: marked });
            self.bytes += text.len();
        }
        self.steps.push(step);
        true
    }

    /// `last` is the term that the recorded steps lead to, or the first if they rewrite a memory.
    pub fn finish(mut self, last: &str, ending: Ending, rules: Schemas) -> Reduction {
        self.terms.push(Marked { text: legible::line(last), redex: 0..0 });
        let ending = match ending {
            Ending::Value(value) => {
                let mut text = legible::line(&value);
                if self.is_cut && text.len() > BYTES_PER_STEP {
                    text.replace_range(text.floor_char_boundary(BYTES_PER_STEP).., "…");
                }
                Ending::Value(text)
            }
            Ending::Halt(reason) => Ending::Halt(legible::line(&reason)),
        };
        let cut = self.is_cut.then(|| {
            let count = self.steps.len();
            format!("stopping after step {count}; for the rest, use --limit none or --format text")
        });
        Reduction { terms: self.terms, steps: self.steps, rules, ending, cut }
    }
}
