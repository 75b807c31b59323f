//! The laws that hold within one strategy.

use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{
    Comparison, Dialect, Kind, Mention, Notation, Outcome, Remark, Strategy, Term,
};

use super::law::{Law, LawResult, Violation};
use super::oracle::Oracle;
use super::rename;
use super::typing::is_well_typed;

type Reader = fn(Dialect, &str) -> Result<Term, Box<Remark>>;
type Printer<'a> = &'a dyn Fn(&Term) -> String;

/// A law to try, a term, and what each of the oracle's evaluators made of it.
pub(crate) struct EvaluatedTerm<'a> {
    pub law: Law,
    pub oracle: &'a Oracle<'a>,
    pub term: &'a Term,
    pub outcomes: &'a [Outcome],
}

impl EvaluatedTerm<'_> {
    fn runs(&self) -> impl Iterator<Item = (&dyn Evaluator, &Outcome)> {
        self.oracle.evaluators.iter().copied().zip(self.outcomes)
    }

    fn finished_runs(&self) -> impl Iterator<Item = (&dyn Evaluator, &Outcome)> {
        self.runs().filter(|(_, outcome)| outcome.is_finished())
    }

    pub fn agreement(&self) -> LawResult {
        let mut held = self.agreement_within()?;
        for group in &self.oracle.other_groups {
            let oracle = &Oracle {
                evaluators: group.clone(),
                other_groups: Vec::new(),
                ..self.oracle.clone()
            };
            let outcomes = &oracle.outcomes(self.term);
            held |= EvaluatedTerm { oracle, outcomes, ..*self }.agreement_within()?;
        }
        Ok(held)
    }

    fn agreement_within(&self) -> LawResult {
        let mut all_agree = Outcome::votes(self.outcomes).count() >= 2;
        for (i, first) in self.runs().enumerate() {
            for second in self.runs().skip(i + 1) {
                match first.1.compare(second.1) {
                    Comparison::Agree => {}
                    Comparison::CannotTell
                        if [first.1, second.1].iter().any(|o| o.abstains(self.outcomes)) => {}
                    Comparison::CannotTell => all_agree = false,
                    Comparison::Disagree => {
                        // The blame goes to the one that a checked derivation contradicts.
                        let proved = self.oracle.proved_outcome(self.term);
                        let contradicted = |o: &Outcome| o.compare(first.1) == Comparison::Disagree;
                        let (right, wrong) = match &proved {
                            Some(proved) if contradicted(proved) => (second.1, first),
                            _ => (first.1, second),
                        };
                        return Err(self.mismatch(wrong.0, right, wrong.1));
                    }
                }
            }
            // The first evaluator can speak for the rest, if its outcome says all that theirs do.
            if all_agree && first.1.betas.is_some() && first.1.is_finished() {
                break;
            }
        }
        Ok(all_agree)
    }

    pub fn derivation(&self) -> LawResult {
        let mut held = false;
        for (evaluator, outcome) in self.finished_runs() {
            let Some(Ok(derivation)) =
                evaluator.derive(self.term, &mut self.oracle.meter(self.term))
            else {
                continue;
            };
            let proved = derivation.check(self.term).map_err(|invalid| {
                self.violation(Some(evaluator), "a valid derivation", invalid)
            })?;
            // A lazy derivation ends at the outermost pair, where evaluation for printing begins.
            let lazy = evaluator.strategy() != Strategy::Value;
            let comparison = match &proved.result {
                Ok(value) if lazy && value.mentions(Mention::Ellipsis) => {
                    let is_pair = outcome
                        .result
                        .as_ref()
                        .map_or(true, |value| matches!(value.kind(), Kind::Pair(_)));
                    if is_pair && proved.betas <= outcome.betas {
                        Comparison::Agree
                    } else {
                        Comparison::Disagree
                    }
                }
                _ if lazy && proved.betas == outcome.betas => proved.uncounted().compare(outcome),
                _ => proved.compare(outcome),
            };
            match comparison {
                Comparison::Agree => held = true,
                Comparison::CannotTell => {}
                Comparison::Disagree => {
                    return Err(self.mismatch(evaluator, &proved, outcome));
                }
            }
        }
        Ok(held)
    }

    pub fn round_trip(&self) -> LawResult {
        let Notation { dialect, .. } = self.oracle.notation;
        let notation = |ascii| Notation::new(dialect).with_ascii(ascii);
        if self.term.mentions(Mention::Unsupported) {
            return Ok(false);
        }
        let value =
            Outcome::votes(self.outcomes).next().and_then(|outcome| outcome.result.as_ref().ok());
        let written = |value: &Term| notation(true).write(value);
        // A Lisp's procedures are written opaquely, or mention definitions that are not with them.
        let readable = |value: &&Term| {
            let opaque = value.mentions(Mention::Ellipsis) || written(value).contains("#<");
            !opaque
                && (!dialect.is_lisp()
                    || !value.mentions(Mention::Lispish)
                    || value.kind().binder().is_none())
        };
        let printed = |term: &Term| notation(false).print(term);
        let mut trips: Vec<(&Term, Printer, Reader)> =
            vec![(self.term, &printed, Dialect::read_term)];
        if let Some(value) = value.filter(readable) {
            trips.push((value, &written, Dialect::read_value));
        }
        for (term, show, read) in trips {
            let text = show(term);
            let actual = match read(dialect, &text) {
                // Only a binder that would hide a built-in may change its name, and only once.
                Ok(read) if read == *term => continue,
                Ok(read) if read.alpha_eq(term) && show(&read) == text => continue,
                Ok(_) => format!("`{text}` reads as another term"),
                Err(remark) if remark.is_limit() => return Ok(false),
                Err(remark) => format!("`{text}` does not read: {remark}"),
            };
            return Err(self.violation(None, "the same term", actual));
        }
        Ok(true)
    }

    pub fn renaming(&self) -> LawResult {
        let mut held = false;
        let together = (self.term.size() <= 10_000).then(|| rename::together(self.term));
        for renamed in [rename::apart(self.term)].into_iter().chain(together) {
            for (evaluator, outcome) in self.finished_runs() {
                let after = self.oracle.run(evaluator, &renamed);
                match outcome.compare(&after) {
                    Comparison::Agree => held = true,
                    Comparison::CannotTell => {}
                    Comparison::Disagree => {
                        let mut violation = self.mismatch(evaluator, outcome, &after);
                        let renamed = self.oracle.notation.print(&renamed);
                        violation.actual += &format!(", for `{renamed}`");
                        return Err(violation);
                    }
                }
            }
        }
        Ok(held)
    }

    pub fn type_safety(&self) -> LawResult {
        if !is_well_typed(self.term) {
            return Ok(false);
        }
        match self.runs().find(|(_, outcome)| outcome.error().is_some()) {
            Some((evaluator, outcome)) => {
                let actual = outcome.summary(self.oracle.notation);
                Err(self.violation(Some(evaluator), "a value", actual))
            }
            None => Ok(self.finished_runs().next().is_some()),
        }
    }

    pub fn violation(
        &self,
        by: Option<&dyn Evaluator>,
        expected: &str,
        actual: impl ToString,
    ) -> Box<Violation> {
        let (evaluator, strategy) = by.map(|by| (by.name(), by.strategy())).unzip();
        let (expected, actual) = (expected.to_owned(), actual.to_string());
        Box::new(Violation { law: self.law, evaluator, strategy, expected, actual })
    }

    pub fn mismatch(&self, by: &dyn Evaluator, right: &Outcome, wrong: &Outcome) -> Box<Violation> {
        let notation = self.oracle.notation;
        let show = |outcome: &Outcome| match right.betas == wrong.betas {
            true => outcome.summary(notation),
            false => outcome.summary_with_betas(notation),
        };
        self.violation(Some(by), &show(right), show(wrong))
    }
}
