//! The table of `check INPUT --strategy all`.

use std::fmt;

use lamcheck_oracle::Oracle;
use lamcheck_semantics::{Limit, Notation, Outcome, Strategy, Term};
use serde_json::{Value, json};

/// What each strategy makes of one term.
pub struct Table {
    notation: Notation,
    rows: Vec<(Strategy, Outcome)>,
}

impl Table {
    pub fn new(oracle: &Oracle, term: &Term) -> Table {
        let groups = [&oracle.evaluators].into_iter().chain(&oracle.other_groups);
        let rows = groups.filter_map(|group| {
            // One evaluator may finish where another meets a limit of its own.
            let mut outcomes = group.iter().map(|evaluator| oracle.run(*evaluator, term));
            let first = outcomes.next()?;
            let settled =
                |outcome: &Outcome| outcome.is_finished() || outcome.limit() == Some(Limit::Fuel);
            let best =
                if settled(&first) { first } else { outcomes.find(settled).unwrap_or(first) };
            Some((group[0].strategy(), best))
        });
        Table { notation: oracle.notation, rows: rows.collect() }
    }

    pub fn json(&self) -> Value {
        let row = |(strategy, outcome): &(Strategy, Outcome)| {
            (strategy.to_string(), json!(super::json::Outcome::new(outcome, self.notation)))
        };
        Value::Object(self.rows.iter().map(row).collect())
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{:18} {:>10}  result",
            "strategy",
            format!("{} steps", self.notation.symbol("β", "beta"))
        )?;
        self.rows.iter().try_for_each(|(strategy, outcome)| {
            let betas = outcome.betas.map(|betas| betas.to_string()).unwrap_or_default();
            writeln!(f, "{strategy:18} {betas:>10}  {}", outcome.summary(self.notation))
        })
    }
}
