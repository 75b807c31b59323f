//! The dialects' terms and strategies, for the view `reductions`.

use std::hash::{Hash, Hasher};
use std::ops::ControlFlow;

use lamcheck_evaluators::{Evaluator, EvaluatorName, Meter, SmallStep, named};
use lamcheck_semantics::{Fuel, Kind, Limit, Mention, Strategy, Term, stack};

use super::graph::Graph;
use super::node_text::Labels;
use super::reductions::{self, End, Run};

/// No label could show a larger term, and finding its redexes takes quadratic time.
pub const LARGEST: u64 = 2000;

/// A term up to α and the spelling of its numerals.
#[derive(Clone)]
struct Class(Term);

impl Class {
    fn of(term: &Term) -> Option<Class> {
        (term.size() <= LARGEST).then(|| Class(term.with_numerals()))
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        self.0.alpha_eq(&other.0)
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.size().hash(state);
    }
}

/// The terms that one step at any place makes of `term`.
fn reducts(term: &Term) -> Vec<Term> {
    let mut all = Vec::new();
    if matches!(term.kind(), Kind::App(..) | Kind::Let(..) | Kind::If(..)) {
        // Normal order contracts a term that is itself a redex before anything in it.
        SmallStep::NORMAL.trace(term, &mut Meter::new(Fuel::Betas(1)), &mut |step| {
            all.extend(step.redex.is_empty().then_some(step.term));
            ControlFlow::Break(Limit::Interrupted.into())
        });
    }
    for (i, child) in
        term.children().enumerate().filter(|(_, child)| child.mentions(Mention::Redex))
    {
        all.extend(stack::guard(|| reducts(child)).into_iter().map(|new| term.with_child(i, new)));
    }
    all
}

fn run(strategy: Strategy, term: &Term, limit: usize) -> Option<Run<Class>> {
    let mut run = Run::new(strategy.name(), Class::of(term)?);
    let meter = &mut Meter::new(Fuel::Betas(limit as u64 + 1));
    let outcome = named(EvaluatorName::Small, strategy)?.trace(term, meter, &mut |step| {
        run.step(Class::of(&step.term), limit).map_break(|()| Limit::Interrupted.into())
    })?;
    run.end.get_or_insert(match outcome.result {
        Ok(_) => End::Value,
        Err(_) if outcome.is_finished() => End::Stuck,
        Err(_) => End::Limit,
    });
    Some(run)
}

/// At most `limit` of the terms that `term` reduces to, unless it is larger than [`LARGEST`].
pub fn graph(term: &Term, strategies: &[Strategy], limit: usize, labels: &Labels) -> Option<Graph> {
    let runs = Vec::from_iter(strategies.iter().filter_map(|each| run(*each, term, limit)));
    let successors = |Class(term): &Class| {
        reducts(term).iter().map(|to| Some((String::new(), Class::of(to)?))).collect()
    };
    let label = |Class(term): &Class| labels.lines(&labels.term(term));
    Some(reductions::graph(Class::of(term)?, successors, label, &runs, limit))
}
