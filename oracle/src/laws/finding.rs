//! A broken law, as it is shown to the user.

use std::fmt;

use lamcheck_semantics::{Dialect, Fuel, Notation, Outcome, Strategy, Term};

use super::law::Violation;

/// A shrunk term that breaks a law.
#[derive(Clone, Debug)]
pub struct Finding {
    /// The index of the case that it was shrunk from.
    pub case: u64,
    /// The size of that case.
    pub original_nodes: u64,
    /// The term.
    pub term: Term,
    /// The term as source text.
    pub source: String,
    /// Whether shrinking reached a local minimum before its effort ran out.
    pub minimal: bool,
    /// How it breaks the law.
    pub violation: Violation,
    /// What each evaluator makes of it.
    pub outcomes: Vec<(&'static str, Outcome)>,
    /// Its outcome according to a derivation that passes the checker, if one was found.
    pub proved: Option<Outcome>,
    /// The strategy of those evaluators.
    pub strategy: Strategy,
    /// Whether the other strategies were being checked too.
    pub all_strategies: bool,
    /// The fuel of each of those evaluations.
    pub fuel: Fuel,
    /// What it can read, if it reads.
    pub input: Option<String>,
    /// How it is written.
    pub notation: Notation,
}

impl Finding {
    /// A shell command that checks the term again. It carries the term and not the seed, since
    /// what a seed generates may change between releases.
    pub fn replay(&self) -> String {
        let with: Vec<_> = self.outcomes.iter().map(|(name, _)| *name).collect();
        let (law, with, fuel) = (self.violation.law, with.join(","), self.fuel);
        let dialect = match self.notation.dialect {
            dialect if dialect == Dialect::default() => String::new(),
            dialect => format!(" --dialect {dialect}"),
        };
        let with = match self.strategy {
            _ if self.all_strategies => "--strategy all".to_owned(),
            strategy if strategy == self.notation.dialect.strategy() => format!("--with {with}"),
            strategy => format!("--strategy {strategy} --with {with}"),
        };
        let quoted = shell_quoted;
        let input =
            self.input.as_ref().map_or(String::new(), |text| format!(" --input {}", quoted(text)));
        format!(
            "lamcheck check{dialect} --law {law} {with} --fuel {fuel}{input} -e {}",
            quoted(&self.source)
        )
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Violation { law, evaluator, strategy, expected, actual } = &self.violation;
        let under = strategy
            .filter(|own| *own != self.strategy)
            .map_or(String::new(), |own| format!(" under `{own}`"));
        let culprit = evaluator.map_or(String::new(), |name| format!(" for `{name}`{under}"));
        writeln!(f, "The law `{law}` fails{culprit}: {}.\n", law.statement())?;
        writeln!(f, "    {}\n", self.source)?;
        let effort = if self.minimal { "" } else { "; a smaller term may fail too" };
        let (nodes, from) = (self.term.size(), self.original_nodes);
        writeln!(f, "  {:10} {nodes} nodes, from {from}{effort}", "shrunk to")?;
        writeln!(f, "  {:10} {expected}\n  {:10} {actual}\n", "expected", "actual")?;
        for (name, outcome) in &self.outcomes {
            writeln!(f, "  {name:10} {}", outcome.summary_with_betas(self.notation))?;
        }
        writeln!(f, "\n  {:10} {}", "replay", self.replay())
    }
}

/// `text` as one word of a shell command.
pub fn shell_quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
