//! The three evaluators as a lecture gives them: read `syntax`, then `subst`, `env` and `small`.
//!
//! They have their own terms, primitives and substitution, so they can find a mistake in what all
//! the other evaluators share. The rest of this folder only fits them to the trait [`Evaluator`].

mod env;
mod fuel;
mod small;
mod subst;
mod syntax;
mod translate;

use lamcheck_semantics::{Halt, Term};

use crate::{Evaluator, EvaluatorName, Meter};
use env::Env;
use fuel::Fuel;
use translate::{from_core, read_back, result, to_core};

/// The textbook evaluators, for the `lambda` dialect by value. They run only when asked for.
pub const TEXTBOOK: &[&dyn Evaluator] = &[&Textbook::Subst, &Textbook::Env, &Textbook::Small];

enum Textbook {
    Subst,
    Env,
    Small,
}

impl Evaluator for Textbook {
    fn name(&self) -> &'static str {
        match self {
            Textbook::Subst => EvaluatorName::TextbookSubst.name(),
            Textbook::Env => EvaluatorName::TextbookEnv.name(),
            Textbook::Small => EvaluatorName::TextbookSmall.name(),
        }
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        Fuel::provide(meter, |fuel| {
            if !fuel.pay(term.size()) {
                return Err(fuel.shortage());
            }
            let t = from_core(term)?;
            match self {
                Textbook::Subst => result(subst::eval(&t, fuel), fuel, |v, _| Ok(to_core(v))),
                Textbook::Env => result(env::eval(&Env::Empty, &t, fuel), fuel, read_back),
                Textbook::Small => result(small::eval(&t, fuel), fuel, |v, _| Ok(to_core(v))),
            }
        })
    }
}
