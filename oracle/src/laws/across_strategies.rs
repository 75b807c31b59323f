//! The laws that relate one strategy to another.

use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{
    Assign, Comparison, Kind, Limit, Mention, Outcome, Standard, Strategy, Term, stack,
};

use super::law::LawResult;
use super::one_strategy::EvaluatedTerm;
use super::oracle::RelatedEvaluators;

/// Whether the meaning of `term` cannot depend on when its parts are evaluated. Defining a
/// standard name is an effect, since the name had a value before.
fn is_pure(term: &Term) -> bool {
    fn redefines(term: &Term) -> bool {
        match term.kind() {
            Kind::Assign(Assign::Define, parts) => {
                matches!(parts[0].kind(), Kind::Global(global) if global.initially != Standard::Unbound)
            }
            Kind::Seq(parts) => stack::guard(|| parts.iter().any(redefines)),
            _ => false,
        }
    }
    !term.mentions(Mention::Mutation) && !term.mentions(Mention::Effect) && !redefines(term)
}

impl EvaluatedTerm<'_> {
    fn run(&self, evaluator: &dyn Evaluator) -> Outcome {
        self.oracle.run(evaluator, self.term)
    }

    /// The outcome by value, if the term is pure and has a value.
    fn strict_result(&self) -> Option<Outcome> {
        is_pure(self.term)
            .then(|| self.run(self.oracle.related.by_value))
            .filter(|outcome| outcome.result.is_ok())
    }

    /// Whether `actual` gives the same answer as `expected`, in however many steps.
    fn same_answer(&self, expected: &Outcome, by: &dyn Evaluator, actual: &Outcome) -> LawResult {
        match expected.uncounted().compare(actual) {
            Comparison::Disagree => {
                Err(self.mismatch(by, &expected.uncounted(), &actual.uncounted()))
            }
            comparison => Ok(comparison == Comparison::Agree),
        }
    }

    fn normal_form(&self, outcome: &Outcome) -> Option<Term> {
        self.oracle
            .run(*self.oracle.related.normalisers.first()?, outcome.result.as_ref().ok()?)
            .result
            .ok()
    }

    fn same_form(&self, expected: &Term, by: &dyn Evaluator, actual: &Term) -> LawResult {
        let show = |term| format!("the normal form {}", self.oracle.notation.print(term));
        if expected.alpha_eq(actual) {
            Ok(true)
        } else {
            Err(self.violation(Some(by), &show(expected), show(actual)))
        }
    }

    /// Two functions are the same if their normal forms are, where they both have one.
    pub(crate) fn lazy_result(&self) -> LawResult {
        let Some(strict) = self.strict_result() else { return Ok(false) };
        let (normal, mut held) = (self.normal_form(&strict), true);
        for lazy in [self.oracle.related.by_name, self.oracle.related.by_need] {
            let outcome = self.run(lazy);
            held &= self.same_answer(&strict, lazy, &outcome)?;
            if let Some((expected, actual)) = normal.as_ref().zip(self.normal_form(&outcome)) {
                self.same_form(expected, lazy, &actual)?;
            }
        }
        Ok(held)
    }

    pub(crate) fn sharing(&self) -> LawResult {
        let (by_need, mut held) = (self.oracle.related.by_need, false);
        let need = self.run(by_need);
        let needed = need.betas.map(|betas| betas + u64::from(need.limit() == Some(Limit::Fuel)));
        let by_name = Some(self.run(self.oracle.related.by_name)).filter(Outcome::is_finished);
        for (strategy, other) in [("name", by_name), ("value", self.strict_result())] {
            let Some((needed, most)) = needed.zip(other.and_then(|outcome| outcome.betas)) else {
                continue;
            };
            if needed > most {
                let expected = format!("at most the {most} steps that it takes by {strategy}");
                return Err(self.violation(Some(by_need), &expected, format!("{needed} steps")));
            }
            held |= need.is_finished();
        }
        Ok(held)
    }

    /// The belief is about programs that have a value. One that stops at an error in an operand
    /// stops early, and the lazy evaluator can go on for any number of rules.
    pub(crate) fn fewer_rules(&self) -> LawResult {
        let count = |evaluator: &dyn Evaluator| {
            let mut meter = self.oracle.meter(self.term);
            (evaluator.run_on(self.term, &mut meter), meter.rules().total())
        };
        let (conventional, most) = count(self.oracle.related.conventional_heap);
        if conventional.result.is_err() || !is_pure(self.term) {
            return Ok(false);
        }
        match count(self.oracle.related.lazy_heap) {
            (_, rules) if rules > most => {
                let expected = format!("at most the conventional evaluator's {most} rules");
                Err(self.violation(
                    Some(self.oracle.related.lazy_heap),
                    &expected,
                    format!("{rules} rules"),
                ))
            }
            (lazy, _) => Ok(lazy.is_finished()),
        }
    }

    pub(crate) fn soundness(&self) -> LawResult {
        let RelatedEvaluators { denotation, lazy_heap, .. } = self.oracle.related;
        self.same_answer(&self.run(denotation), lazy_heap, &self.run(lazy_heap))
    }

    pub(crate) fn church_rosser(&self) -> LawResult {
        let RelatedEvaluators { scrambled_heap, lazy_heap, .. } = self.oracle.related;
        self.same_answer(&self.run(lazy_heap), scrambled_heap, &self.run(scrambled_heap))
    }

    /// A strategy that stops short of a normal form must still be on the way to the same one.
    pub(crate) fn normal_forms(&self) -> LawResult {
        let RelatedEvaluators { by_value, by_name, by_need, normalisers, .. } =
            &self.oracle.related;
        let (mut first, mut held) = (None, false);
        for &evaluator in normalisers.iter().chain([by_value, by_name, by_need]) {
            let outcome = self.run(evaluator);
            let is_complete =
                evaluator.strategy().is_strong() && evaluator.strategy() != Strategy::Head;
            let reached =
                if is_complete { outcome.result.ok() } else { self.normal_form(&outcome) };
            match (&first, reached) {
                (Some(first), Some(reached)) => {
                    held = self.same_form(first, evaluator, &reached)?
                }
                (None, reached) => first = reached,
                (Some(_), None) => {}
            }
        }
        Ok(held)
    }
}
