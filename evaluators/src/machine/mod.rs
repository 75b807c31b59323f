//! `machine`: each name compiled to its address, and run on a stack with a collected heap.
//!
//! This is the fast evaluator. To learn the rules, read `env`.

mod access;
mod code;
mod compile;
mod continuations;
mod inner_loop;
mod memory;
mod quick;
mod read_back;
mod run;
mod sequences;
mod shortcuts;
mod state;
mod word;

use lamcheck_semantics::{Changes, Halt, Term};

use crate::{Evaluator, EvaluatorName, Meter, Session};
use state::State;

/// The evaluator `machine`, by value.
#[derive(Clone, Copy, Debug)]
pub struct Machine;

impl Evaluator for Machine {
    fn name(&self) -> &'static str {
        EvaluatorName::Machine.name()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        State::new(Changes::of(term)).evaluate(term, meter)
    }

    fn session(&self, changes: Changes) -> Session<'_> {
        let mut state = State::new(changes);
        Box::new(move |term, meter| state.evaluate(term, meter))
    }
}
