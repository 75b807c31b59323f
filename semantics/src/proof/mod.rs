//! A derivation as text, ready to be laid out.

mod legend;

use std::fmt::Write;

pub use legend::Abbreviation;
use legend::{Legend, Thresholds};

use crate::{Derivation, Inferences, Judgment, Notation, Place, Rule};

/// The judgments of a derivation in the user's notation, with names for their long parts.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The judgments, premises first and the root last.
    pub lines: Vec<Line>,
    /// What the names stand for. Each definition uses only earlier names.
    pub legend: Vec<Abbreviation>,
    /// The notation of all the text.
    pub notation: Notation,
}

/// One judgment as text.
#[derive(Clone, Debug)]
pub struct Line {
    /// The environment: empty for ε, and `None` in a derivation by substitution.
    pub env: Option<String>,
    /// The term.
    pub term: String,
    /// The value, or `None` if the term is stuck.
    pub value: Option<String>,
    /// The stores before and after, if the program uses one.
    pub stores: Option<[String; 2]>,
    /// The rule, or `None` if evaluation got stuck before one was chosen.
    pub rule: Option<Rule>,
    /// The positions of the premises in [`Proof::lines`].
    pub premises: Vec<usize>,
}

impl Proof {
    /// Writes out `derivation`, in space linear in its size.
    pub fn new(derivation: &Derivation, notation: Notation) -> Proof {
        Proof::with(derivation, notation, Thresholds { env: 32, term: 100 })
    }

    /// Like `new`, but names only what is longer than `length`.
    pub fn unabridged(derivation: &Derivation, notation: Notation, length: usize) -> Proof {
        Proof::with(derivation, notation, Thresholds { env: length, term: length as u64 })
    }

    fn with(derivation: &Derivation, notation: Notation, longest: Thresholds) -> Proof {
        let program = match derivation {
            Derivation::Env(inferences) => inferences.judgments.last().map(|root| &root.term),
            Derivation::Subst(inferences) => inferences.judgments.last().map(|root| &root.term),
        };
        let mut legend = Legend::new(notation, longest, program);
        let lines = match derivation {
            Derivation::Env(inferences) => {
                legend.avoid(
                    inferences
                        .judgments
                        .iter()
                        .filter_map(|j| j.env.last())
                        .map(|(_, name, _)| name),
                );
                lines(inferences, notation, &mut legend, |l, env| Some(l.env(env)), Legend::value)
            }
            Derivation::Subst(inferences) => {
                lines(inferences, notation, &mut legend, |_, ()| None, Legend::term)
            }
        };
        Proof { lines, legend: legend.into_abbreviations(), notation }
    }

    /// `ρ ⊢ t ⇓ v` or `ρ ⊢ t | σ ⇓ v | σ′`, with `?` for the value of a stuck term.
    pub fn judgment(&self, line: &Line) -> String {
        let turnstile = self.notation.symbol("⊢", "|-");
        let context = match line.env.as_deref() {
            None => String::new(),
            Some("") => format!("{turnstile} "),
            Some(env) => format!("{env} {turnstile} "),
        };
        let value = line.value.as_deref().unwrap_or("?");
        let [before, after] =
            [0, 1].map(|i| line.stores.as_ref().map_or(String::new(), |s| format!(" | {}", s[i])));
        format!("{context}{}{before} {} {value}{after}", line.term, self.notation.symbol("⇓", "=>"))
    }

    /// Whether `line` is the one where evaluation got stuck, and not one that waits for it.
    pub fn is_stuck(&self, line: &Line) -> bool {
        line.value.is_none() && line.premises.iter().all(|i| self.lines[*i].value.is_some())
    }

    /// What to write beside `line`: its rule, or why it has none.
    pub fn label(&self, line: &Line) -> &'static str {
        match line.rule {
            Some(rule) => rule.name(),
            None if self.is_stuck(line) => {
                self.notation.symbol("✗ no rule applies", "no rule applies")
            }
            None => "unfinished",
        }
    }

    /// A judgment a line, each with its number, its rule and the numbers of its premises.
    pub fn numbered(&self) -> String {
        let mut text = String::new();
        for (i, line) in self.lines.iter().enumerate() {
            let _ = write!(text, "({}) {}  {}", i + 1, self.judgment(line), self.label(line));
            text.extend(line.premises.iter().map(|premise| format!(" ({})", premise + 1)));
            text.push('\n');
        }
        text + &self.legend_text()
    }

    /// The legend as a paragraph to follow the proof, or nothing if it is empty.
    pub fn legend_text(&self) -> String {
        let entries =
            self.legend.iter().map(|entry| format!("  {} = {}\n", entry.name, entry.text));
        let entries: String = entries.collect();
        if entries.is_empty() { entries } else { format!("\nwhere\n{entries}") }
    }
}

fn lines<E, V>(
    Inferences { judgments, events, .. }: &Inferences<E, V>,
    notation: Notation,
    legend: &mut Legend,
    env: impl Fn(&mut Legend, &E) -> Option<String>,
    value: impl Fn(&mut Legend, &V) -> String,
) -> Vec<Line> {
    // The number of the store after each event. Input and output leave it as it is.
    let mut versions = vec![0];
    let store =
        |version| format!("{}{}", notation.symbol("σ", "sigma"), notation.subscript(version));
    let mut latest = 0;
    for event in events {
        if let Some((place, contents)) = event.change() {
            if latest == 0 {
                legend.define(store(0), notation.symbol("∅", "{}").to_owned());
            }
            let place = match place {
                Place::Cell(location) => notation.location(location),
                Place::Global(name) => legend.term_name(name),
            };
            let contents = contents.map_or("?".to_owned(), |contents| value(legend, contents));
            legend.define(
                store(latest + 1),
                format!("{}, {}", store(latest), legend.binding(&place, &contents)),
            );
            latest += 1;
        }
        versions.push(latest);
    }
    let line = |judgment: &Judgment<E, V>| Line {
        env: env(legend, &judgment.env),
        term: legend.term(&judgment.term),
        value: judgment.value.as_ref().map(|v| value(legend, v)),
        stores: (latest > 0).then(|| judgment.stores.map(|time| store(versions[time as usize]))),
        rule: judgment.rule,
        premises: judgment.premises.iter().map(|i| *i as usize).collect(),
    };
    judgments.iter().map(line).collect()
}
