//! Why a program or a query has no result, and how that is reported.

use std::io::Write;
use std::ops::Range;

use lamcheck_proofs::Proof;
use lamcheck_rules::{Exit, Limit};
use lamcheck_semantics::{brief, harmless};

use super::input::Input;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};

/// Of a partial derivation, a message shows so many judgments, each of so many characters.
const SHOWN_JUDGMENTS: usize = 8;
const LONGEST_JUDGMENT: usize = 160;

pub enum Halt {
    /// There is no derivation. The partial one is for the message, if it is not shown elsewhere.
    NoRule {
        reasons: String,
        partial: Option<Box<Proof>>,
    },
    /// The rules say that the program fails.
    Exit(Exit),
    Limit(Limit),
    /// A sequence has taken as many steps as it may.
    Steps(u64),
    /// After so many steps, its states have as many nodes in all as they may.
    Bulk(u64),
}

impl Halt {
    pub fn status(&self) -> Status {
        if matches!(self, Halt::NoRule { .. } | Halt::Exit(_)) {
            Status::Wrong
        } else {
            Status::NoVerdict
        }
    }

    pub fn headline(&self) -> String {
        match self {
            Halt::NoRule { .. } => "no rule applies".to_owned(),
            Halt::Exit(exit) => exit.message.clone(),
            Halt::Limit(limit) => limit.to_string(),
            Halt::Steps(steps) => format!("out of fuel after {steps} steps"),
            Halt::Bulk(steps) => {
                format!("out of fuel after {steps} steps, as the states are large")
            }
        }
    }

    pub fn message(&self) -> String {
        match self {
            Halt::NoRule { reasons, .. } if !reasons.is_empty() => reasons.trim_end().to_owned(),
            _ => self.headline(),
        }
    }

    /// Says why the entry at `range` has no result, after the results that came before it.
    pub fn report(
        &self,
        input: &Input,
        range: Range<usize>,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        out.flush()?;
        let error = Diagnostic::error(self.headline());
        match self {
            // A closed pipe ends a run quietly.
            Halt::Limit(Limit::Interrupted) if matches!(out, Output::Closed) => {}
            Halt::Limit(Limit::Interrupted) => error.emit(),
            Halt::Limit(_) | Halt::Steps(_) | Halt::Bulk(_) => {
                let help = matches!(
                    self,
                    Halt::Limit(Limit::Fuel | Limit::Work) | Halt::Steps(_) | Halt::Bulk(_)
                )
                .then_some("it may never finish; if it does, raise --fuel");
                error.code("limit").at(&input.source, range).help(help).emit();
            }
            Halt::Exit(Exit { status, .. }) => {
                error.code("exit").help(Some(format!("an interpreter exits with {status}"))).emit()
            }
            Halt::NoRule { reasons, partial } => {
                error.code("no-rule").at(&input.source, range).emit();
                let tree = partial.as_deref().map(way_to_failure).unwrap_or_default();
                let text = format!("{tree}{}", reasons.trim_end());
                // There is nowhere left to report a failure to write to standard error.
                let _ = writeln!(std::io::stderr(), "{}", harmless(&text));
            }
        }
        Ok(self.status())
    }
}

/// The judgments from the root down to the one that failed, unless that is the root.
fn way_to_failure(proof: &Proof) -> String {
    let way = std::iter::successors(proof.lines.last(), |line| {
        line.premises.iter().map(|i| &proof.lines[*i]).find(|premise| !premise.holds)
    });
    let way: Vec<_> = way.collect();
    if way.len() < 2 {
        return String::new();
    }
    let skipped = way.len().saturating_sub(SHOWN_JUDGMENTS);
    let mut text = match skipped {
        0 => String::new(),
        _ => format!("({skipped} judgments lead here; `lamcheck prove` shows them all)\n"),
    };
    for (depth, line) in way[skipped..].iter().enumerate() {
        let judgment = brief(&proof.judgment(line), LONGEST_JUDGMENT);
        text += &format!("{}{judgment}  {}\n", "  ".repeat(depth), proof.label(line));
    }
    // A definition uses only earlier names.
    let mut legend = String::new();
    let mut names = proof.legend.iter().rev();
    for _ in 0..SHOWN_JUDGMENTS {
        let is_used = |name: &str| mentions(&text, name) || mentions(&legend, name);
        let Some(entry) = names.find(|entry| is_used(&entry.name)) else { break };
        legend.insert_str(
            0,
            &format!("  {} = {}\n", entry.name, brief(&entry.text, LONGEST_JUDGMENT)),
        );
    }
    format!("{text}{}{legend}\n", if legend.is_empty() { "" } else { "where\n" })
}

fn mentions(text: &str, name: &str) -> bool {
    text.match_indices(name).any(|(at, _)| !text[at + name.len()..].starts_with(char::is_numeric))
}
