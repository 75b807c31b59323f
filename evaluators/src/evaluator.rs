//! The one trait behind which every evaluator stands.

use std::ops::ControlFlow;

use lamcheck_semantics::{
    Changes, Derivation, Dialect, Event, Fuel, Halt, Mention, Outcome, Rule, Strategy, Term,
};

use crate::Meter;

lamcheck_semantics::word_enum! {
    /// The names of the built-in evaluators, in the order in which one is chosen: mostly the fastest first. One name can stand for several
    /// evaluators, each with its own strategy.
    pub enum EvaluatorName as "evaluator" {
        Machine = "machine",
        Env = "env",
        Small = "small",
        Subst = "subst",
        Cek = "cek",
        Heap = "heap",
        Denote = "denote",
        TextbookSubst = "textbook-subst",
        TextbookEnv = "textbook-env",
        TextbookSmall = "textbook-small",
    }
}

/// A way to find out what a term means. Only `name` and `evaluate` are required.
pub trait Evaluator: Sync {
    /// What `--with` and reports call it: an [`EvaluatorName`], unless a test has made its own.
    fn name(&self) -> &'static str;

    /// Its order of evaluation.
    fn strategy(&self) -> Strategy {
        Strategy::Value
    }

    /// Whether it takes enough of `dialect` to be compared with the others without being asked for.
    fn suits(&self, _dialect: Dialect) -> bool {
        true
    }

    /// The value of `term`, read back as a term. Each β step must be charged to `meter`.
    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt>;

    /// The outcome of `term` within `fuel`.
    fn run(&self, term: &Term, fuel: Fuel) -> Outcome {
        self.run_on(term, &mut Meter::new(fuel))
    }

    /// The outcome of `term`, with the fuel and the input of `meter`.
    fn run_on(&self, term: &Term, meter: &mut Meter) -> Outcome {
        let result = self.evaluate(term, meter);
        meter.outcome(result)
    }

    /// A way to evaluate terms one after another in the same store, if they make only these changes.
    fn session(&self, _changes: Changes) -> Session<'_> {
        Box::new(|term, meter| self.evaluate(term, meter))
    }

    /// Whether it has `rule`, and tells the meter each time that the rule fires.
    fn has_rule(&self, _rule: Rule) -> bool {
        false
    }

    /// The derivation of `term`, partial if the term is stuck, or the reason that it could not
    /// be finished. `None` if this is not a big-step evaluator.
    fn derive(&self, _term: &Term, _meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        None
    }

    /// Shows each step of `term` to `observer`, which can end the run by giving a reason.
    /// `None` if this is not a small-step evaluator.
    fn trace(&self, _term: &Term, _meter: &mut Meter, _observer: &mut Observer) -> Option<Outcome> {
        None
    }
}

/// Like [`Evaluator::evaluate`], but definitions and assignments last from call to call.
pub type Session<'a> = Box<dyn FnMut(&Term, &mut Meter) -> Result<Term, Halt> + 'a>;

/// What [`Evaluator::trace`] calls with each step.
pub type Observer<'a> = dyn FnMut(Step) -> ControlFlow<Halt> + 'a;

/// One reduction, t → t′. For `heap`, t and t′ are the contents of the cell that is rewritten,
/// and the events give that cell and then any new ones.
#[derive(Clone, Debug)]
pub struct Step {
    /// The rule that contracted the redex.
    pub rule: Rule,
    /// The congruence rules that lead to the redex, outermost first.
    pub via: Vec<Rule>,
    /// The way from t down to the redex, by positions in [`Term::children`].
    pub redex: Vec<usize>,
    /// t′
    pub term: Term,
    /// What the step did to the store and the outside.
    pub events: Vec<Event<Term>>,
}

/// The strategies that reduce under λ have no rules for data or a store.
pub(crate) fn refuse_lisp(term: &Term) -> Result<(), Halt> {
    match term.mentions(Mention::Lispish) {
        true => Err(Halt::unsupported(
            "normal forms of terms with pairs, definitions, effects or Scheme procedures",
        )),
        false => Ok(()),
    }
}
