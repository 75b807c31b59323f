//! A derivation as text, ready to be laid out.

use std::fmt::Write;

use crate::{Form, Piece, Role, Schemas, Symbols};

/// The judgments of a derivation, with names for their long parts. It is a flat list, so that no
/// depth of derivation needs recursion.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The forms of its judgments.
    pub forms: Vec<Form>,
    /// The judgments, premises first and the root last.
    pub lines: Vec<Line>,
    /// What the names stand for. Each definition uses only earlier names.
    pub legend: Vec<Abbreviation>,
    /// The rules that it uses.
    pub rules: Schemas,
    /// The symbols of all the text.
    pub symbols: Symbols,
}

/// One judgment.
#[derive(Clone, Debug)]
pub struct Line {
    /// The position of its form in [`Proof::forms`].
    pub form: usize,
    /// The text in each position of that form, with `?` for an output that was not found.
    pub parts: Vec<String>,
    /// The name of its rule, or `None` if the search ended before one was chosen.
    pub rule: Option<&'static str>,
    /// The positions of the premises in [`Proof::lines`].
    pub premises: Vec<usize>,
    /// False where the search got stuck, and from there down to the root.
    pub holds: bool,
}

/// A name, and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abbreviation {
    /// Letters and a number: bare for an environment or a store, as in ρ₁, and otherwise as in ⟨t₁⟩.
    pub name: String,
    /// Its definition.
    pub text: String,
}

impl Proof {
    /// The text of `line`.
    pub fn judgment(&self, line: &Line) -> String {
        self.forms[line.form].fill(&line.parts).0
    }

    /// The text of `line` up to its result, and the rest: `ρ ⊢ t` and ` ⇓ v`.
    pub fn halves(&self, line: &Line) -> Option<(String, String)> {
        let (mut subject, result_start) = self.forms[line.form].fill(&line.parts);
        let result = subject.split_off(result_start?);
        Some((subject, result))
    }

    /// The parts of `line` that have this `role`.
    pub fn parts<'a>(&'a self, line: &'a Line, role: Role) -> impl Iterator<Item = &'a str> {
        let parts = self.forms[line.form].roles().zip(&line.parts);
        parts.filter(move |(own, _)| *own == role).map(|(_, part)| part.as_str())
    }

    /// The signs for ⊢ and ⇓, if all of it has one form `ρ ⊢ t | σ ⇓ v | σ′`, with or without ρ and the
    /// stores.
    pub fn evaluation_signs(&self) -> Option<(&str, &str)> {
        use Piece::{Part, Sign};
        use Role::{Environment, Input, Output, Store};
        let [form] = &self.forms[..] else { return None };
        let (turnstile, rest) = match &form.0[..] {
            [Part(Environment), Sign(turnstile), rest @ ..] => (turnstile.trim(), rest),
            rest => (self.symbols.pick("⊢", "|-"), rest),
        };
        match rest {
            [Part(Input), Sign(yields), Part(Output)] => Some((turnstile, yields.trim())),
            [
                Part(Input),
                Sign(a),
                Part(Store),
                Sign(yields),
                Part(Output),
                Sign(b),
                Part(Store),
            ] => (a == " | " && b == " | ").then_some((turnstile, yields.trim())),
            _ => None,
        }
    }

    /// Whether `line` is the one where the search got stuck, and not one that waits for it.
    pub fn is_stuck(&self, line: &Line) -> bool {
        !line.holds && line.premises.iter().all(|i| self.lines[*i].holds)
    }

    /// What to write beside `line`: its rule, or why it has none.
    pub fn label(&self, line: &Line) -> &'static str {
        match line.rule {
            Some(rule) => rule,
            None if self.is_stuck(line) => {
                self.symbols.pick("✗ no rule applies", "no rule applies")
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
