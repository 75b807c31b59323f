//! `machine` under normal order: evaluate with environments to a weak head normal form, and then
//! read that back, going under each λ with a fresh variable.
//!
//! Normal order would evaluate an operand again at each use, and each time in the same number of
//! β steps. So a thunk is evaluated once, and later uses only add its steps to the count.

mod code;
mod quote;
mod run;
mod value;

use lamcheck_semantics::{Dialect, Halt, Strategy, Term};

use crate::evaluator::refuse_lisp;
use crate::{Evaluator, EvaluatorName, Meter};
use code::Program;
use run::Run;
use value::Env;

/// The evaluator `machine`, under normal order.
#[derive(Clone, Copy, Debug)]
pub struct Normaliser;

impl Evaluator for Normaliser {
    fn name(&self) -> &'static str {
        EvaluatorName::Machine.name()
    }

    fn strategy(&self) -> Strategy {
        Strategy::Normal
    }

    fn suits(&self, dialect: Dialect) -> bool {
        dialect.has_normal_forms()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        refuse_lisp(term)?;
        let (program, root) = Program::compile(term)?;
        let mut run = Run { program: &program, meter, depth: 0 };
        let value = run.eval(root, &Env::default())?;
        quote::normal_form(&mut run, &value)
    }
}
