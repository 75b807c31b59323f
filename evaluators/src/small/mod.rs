//! `small`: one reduction at a time, t → t′.
//!
//! The rules are in the other files here. This one repeats them, keeping its place in the term
//! between steps so that a step costs what it changes, and not the depth of the redex.

mod lazy_rules;
mod ordered;
mod replace;
mod rules;

use std::ops::ControlFlow;

use lamcheck_semantics::{Dialect, Family, Halt, Outcome, Rule, Strategy, Term};

use crate::evaluator::refuse_lisp;
use crate::store::{Store, World};
use crate::{Evaluator, Meter, Observer, Session, Step};
use ordered::Ordered;
use rules::ByValue;

/// The evaluator `small`, under one of its strategies.
#[derive(Clone, Copy, Debug)]
pub struct SmallStep(Strategy);

impl SmallStep {
    /// By value.
    pub const VALUE: Self = Self(Strategy::Value);
    /// By name.
    pub const NAME: Self = Self(Strategy::Name);
    /// Normal order.
    pub const NORMAL: Self = Self(Strategy::Normal);
    /// Applicative order.
    pub const APPLICATIVE: Self = Self(Strategy::Applicative);
    /// Head spine reduction.
    pub const HEAD: Self = Self(Strategy::Head);
    /// Hybrid normal order.
    pub const HYBRID_NORMAL: Self = Self(Strategy::HybridNormal);
    /// Hybrid applicative order.
    pub const HYBRID_APPLICATIVE: Self = Self(Strategy::HybridApplicative);
}

/// A strategy: a search for the next redex, and the rules that contract it.
trait Order {
    /// What the search must remember at a node.
    type State: Copy;

    fn start(&self) -> Self::State;
    /// The state in which to search what a redex has become.
    fn restart(state: Self::State) -> Self::State;
    fn shape(&mut self, term: &Term, state: Self::State) -> Shape<Self::State>;
    fn contract(redex: &Term, world: &mut World<Term>) -> Result<(Rule, Term), Halt>;
}

/// Where the next step of a term happens.
enum Shape<S> {
    /// Nowhere.
    Value,
    /// Nowhere, and it is to be shown as this.
    Final(Term),
    /// It is first made into this value: `succ n` into the numeral that it spells, a Scheme
    /// `lambda` into a procedure with an identity, or a lazy `cons` into a pair.
    Becomes(Term),
    /// In the child at `hole`, if anywhere. The search goes on from `then` when that is done.
    Congruence { rule: Rule, hole: usize, inner: S, then: S },
    /// Here, unless the term is stuck.
    Redex,
}

/// A term as E\[t\].
struct Reduction<'a, O: Order> {
    order: O,
    context: Vec<Frame<O::State>>,
    focus: Term,
    state: O::State,
    steps: u64,
    world: World<'a, Term>,
}

/// One layer of an evaluation context: `parent` with a hole in place of one child.
struct Frame<S> {
    parent: Term,
    hole: usize,
    then: S,
    congruence: Rule,
    /// The congruence fires once for each step taken while the frame is there.
    steps_before: u64,
}

fn run<O: Order>(
    order: O,
    term: &Term,
    world: World<Term>,
    observer: Option<&mut Observer>,
) -> Result<Term, Halt> {
    let state = order.start();
    let mut reduction = Reduction {
        order,
        context: Vec::with_capacity(16),
        focus: term.clone(),
        state,
        steps: 0,
        world,
    };
    let result = reduction.reduce(observer);
    while reduction.pop().is_some() {}
    result
}

impl<O: Order> Reduction<'_, O> {
    fn reduce(&mut self, mut observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut more = self.refocus()?;
        while more {
            let (rule, contractum) = O::contract(&self.focus, &mut self.world)
                .map_err(|halt| halt.or_at(self.focus.span()))?;
            if rule.is_beta() {
                self.world.meter.beta()?;
            }
            self.world.meter.fired(rule, 1);
            self.world.within_memory()?;
            self.steps += 1;
            (self.focus, self.state) = (contractum, O::restart(self.state));
            let way = observer.is_some().then(|| self.way_down());
            more = self.refocus()?;
            if let (Some(observer), Some((via, redex))) = (&mut observer, way) {
                let events = self.world.store.journal.replace(Vec::new()).unwrap_or_default();
                if let ControlFlow::Break(halt) =
                    observer(Step { rule, via, redex, term: self.whole(), events })
                {
                    return Err(halt);
                }
            }
        }
        Ok(self.focus.clone())
    }

    /// Moves the focus to the next redex. Gives `false` if there is none in the whole term.
    fn refocus(&mut self) -> Result<bool, Halt> {
        loop {
            self.world.meter.tick(self.context.len())?;
            match self.order.shape(&self.focus, self.state) {
                Shape::Redex => return Ok(true),
                Shape::Becomes(value) => (self.focus, self.state) = (value, O::restart(self.state)),
                Shape::Congruence { rule, hole, inner, then } => {
                    let child = self.focus.child(hole).expect("the hole is a child").clone();
                    let parent = std::mem::replace(&mut self.focus, child);
                    self.context.push(Frame {
                        parent,
                        hole,
                        then,
                        congruence: rule,
                        steps_before: self.steps,
                    });
                    self.state = inner;
                }
                done @ (Shape::Value | Shape::Final(_)) => {
                    if let Shape::Final(shown) = done {
                        self.focus = shown;
                    }
                    let Some(frame) = self.pop() else { return Ok(false) };
                    (self.focus, self.state) = (frame.plug(&self.focus), frame.then);
                }
            }
        }
    }

    fn pop(&mut self) -> Option<Frame<O::State>> {
        let frame = self.context.pop()?;
        self.world.meter.fired(frame.congruence, self.steps - frame.steps_before);
        Some(frame)
    }

    fn way_down(&self) -> (Vec<Rule>, Vec<usize>) {
        self.context.iter().map(|frame| (frame.congruence, frame.hole)).unzip()
    }

    fn whole(&self) -> Term {
        self.context.iter().rfold(self.focus.clone(), |term, frame| frame.plug(&term))
    }
}

impl<S> Frame<S> {
    fn plug(&self, term: &Term) -> Term {
        match self.parent.child(self.hole) {
            Some(old) if old.address() == term.address() => self.parent.clone(),
            _ => self.parent.with_child(self.hole, term.clone()),
        }
    }
}

impl SmallStep {
    fn reduce(
        self,
        term: &Term,
        store: &mut Store<Term>,
        meter: &mut Meter,
        observer: Option<&mut Observer>,
    ) -> Result<Term, Halt> {
        if self.0.is_strong() {
            refuse_lisp(term)?;
        }
        match self.0 {
            Strategy::Value => run(ByValue, term, World { store, meter }, observer),
            strategy => {
                run(Ordered::new(strategy, meter.prefix()), term, World { store, meter }, observer)
            }
        }
    }
}

impl Evaluator for SmallStep {
    fn name(&self) -> &'static str {
        "small"
    }

    fn strategy(&self) -> Strategy {
        self.0
    }

    fn suits(&self, dialect: Dialect) -> bool {
        !self.0.is_strong() || dialect.has_normal_forms()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.reduce(term, &mut Store::new(), meter, None)
    }

    fn session(&self) -> Session<'_> {
        let mut store = Store::new();
        Box::new(move |term, meter| self.reduce(term, &mut store, meter, None))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::SmallStep
    }

    fn trace(&self, term: &Term, meter: &mut Meter, observer: &mut Observer) -> Option<Outcome> {
        let result = self.reduce(term, &mut Store::journalled(), meter, Some(observer));
        Some(meter.outcome(result))
    }
}
