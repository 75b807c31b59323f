//! Wrong evaluators, made from right ones.

use lamcheck_evaluators::{Evaluator, Meter};
use lamcheck_semantics::{Halt, Strategy, Term};

/// An evaluator that is right about a term other than the one that it is given.
pub struct Slipping(pub &'static dyn Evaluator, pub fn(&Term) -> Option<Term>);

impl Slipping {
    fn rewrite(&self, term: &Term) -> Term {
        let term = term.map(|child| self.rewrite(child));
        self.1(&term).unwrap_or(term)
    }
}

impl Evaluator for Slipping {
    fn name(&self) -> &'static str {
        "slipping"
    }

    fn strategy(&self) -> Strategy {
        self.0.strategy()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.0.evaluate(&self.rewrite(term), meter)
    }
}
