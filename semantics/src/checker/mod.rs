//! The derivation checker. It holds each judgment to its rule, and calls no evaluator.

mod binding;
mod history;
mod lazy;
mod recorded;
mod rules;
pub(crate) mod written;

use crate::{
    Changes, Constant, Datum, Derivation, ErrorClass, Event, Halt, Inferences, Opaque, Outcome,
    Rule, Runtime, Strategy, Term, View,
};
pub(crate) use binding::{BindingRules, ByEnvironment, BySubstitution};
use history::{Replay, StoreHistory};
pub(crate) use rules::{Evidence, Stop, require};

/// The first judgment of a derivation that does not follow.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("judgment ({number}) does not follow: {flaw}")]
pub struct Invalid {
    /// Its number, from 1.
    pub number: usize,
    /// What is wrong with it.
    pub flaw: Flaw,
}

/// What can be wrong with a judgment. Premises count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Flaw {
    /// It cites itself or a later judgment.
    #[error("premise {0} is not an earlier judgment")]
    Circular(usize),
    /// It has too few premises.
    #[error("premise {0} is missing")]
    MissingPremise(usize),
    /// It has too many premises.
    #[error("the rule has no premise {0}")]
    ExtraPremise(usize),
    /// A premise is about another term than the rule demands.
    #[error("premise {0} is about the wrong term")]
    PremiseTerm(usize),
    /// A premise has another environment than the rule demands.
    #[error("premise {0} has the wrong environment")]
    PremiseEnvironment(usize),
    /// A premise starts from another store than the rule demands.
    #[error("premise {0} starts from the wrong store")]
    PremiseStore(usize),
    /// Its final store or its output is not the one that the rule gives.
    #[error("the store or the output is wrong")]
    WrongEffect,
    /// It is about something that lamcheck lacks, or past a limit.
    #[error("lamcheck cannot tell what the rule gives")]
    Undecidable,
    /// It names another rule than the one that applies.
    #[error("the rule that applies is {0}")]
    WrongRule(Rule),
    /// Its value is not the one that the rule gives.
    #[error("{0} gives another value")]
    WrongValue(Rule),
    /// It names a rule or a value, though no rule applies.
    #[error("no rule applies ({0})")]
    NoRule(ErrorClass),
    /// It names a rule or a value, though a premise that decides them is stuck.
    #[error("a premise has no value")]
    StuckPremise,
    /// It is the root, and is not about the given term in the empty environment and store.
    #[error("the conclusion is not about the given term")]
    WrongRoot,
}

impl Derivation {
    /// Checks every judgment, and that the root is about `term`. Gives the outcome that the
    /// derivation proves: a partial one proves that the term is stuck. By name or by need, a
    /// function is given as `Opaque`, and a pair as `…`.
    pub fn check(&self, term: &Term) -> Result<Outcome, Invalid> {
        match self {
            Derivation::Env(judgments) => check(&mut ByEnvironment::default(), judgments, term),
            Derivation::Subst(judgments) => check(&mut BySubstitution, judgments, term),
        }
    }
}

/// What a valid judgment and all those above it establish.
#[derive(Clone)]
struct Established {
    betas: u64,
    /// Present exactly when the judgment has no value.
    halt: Option<Halt>,
}

/// The result that a derivation with this value proves. A lazy one proves only its outermost layer.
pub(crate) fn proved<D: BindingRules>(
    value: &D::Value,
    strategy: Strategy,
    store: &dyn Runtime<Value = D::Value>,
) -> Result<Term, Halt> {
    match value.view() {
        _ if strategy == Strategy::Value => Ok(D::read_back(value)?.frozen(value, store)?),
        View::Atom(constant) => Ok(Term::constant(constant)),
        View::Pair(..) => Ok(Term::constant(Constant::Opaque(Opaque::Ellipsis))),
    }
}

fn check<D: BindingRules>(
    binding: &mut D,
    Inferences { judgments, events, strategy }: &Inferences<D::Env, D::Value>,
    term: &Term,
) -> Result<Outcome, Invalid> {
    let mut established: Vec<Established> = Vec::with_capacity(judgments.len());
    let history = StoreHistory::new(events, Changes::of(term));
    for (i, judgment) in judgments.iter().enumerate() {
        let checked =
            recorded::check(binding, *strategy, &history, judgment, &judgments[..i], &established);
        established.push(checked.map_err(|flaw| Invalid { number: i + 1, flaw })?);
    }
    let wrong_root = Invalid { number: judgments.len().max(1), flaw: Flaw::WrongRoot };
    let (Some(root), Some(Established { betas, halt })) = (judgments.last(), established.pop())
    else {
        return Err(wrong_root);
    };
    if root.stores != [0, events.len() as u32]
        || !root.term.alpha_eq(term)
        || !binding.same_env(&root.env, &D::Env::default())
    {
        return Err(wrong_root);
    }
    let result = match (&root.value, halt) {
        (Some(value), _) => proved::<D>(value, *strategy, &Replay::at_end(binding, &history)),
        (None, Some(halt)) => Err(halt),
        (None, None) => return Err(wrong_root),
    };
    Ok(Outcome::new(result, Some(betas), Event::output(events)))
}
