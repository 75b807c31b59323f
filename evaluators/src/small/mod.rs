//! `small`: one reduction at a time, t → t′.
//!
//! The rules are in `rules`. This file repeats them, keeping its place in the term between steps
//! so that a step costs what it changes, and not the depth of the redex.

mod replace;
mod rules;

use std::ops::ControlFlow;

use lamcheck_semantics::{Halt, Outcome, Rule, Term};

use crate::store::{Store, World};
use crate::{Evaluator, Meter, Observer, Session, Step};
use rules::Shape;

/// The evaluator `small`.
#[derive(Clone, Copy, Debug)]
pub struct SmallStep;

/// A term as E\[t\].
struct Reduction<'a> {
    context: Vec<Frame>,
    focus: Term,
    steps: u64,
    world: World<'a, Term>,
}

/// One layer of an evaluation context: `parent` with a hole in place of one child.
struct Frame {
    parent: Term,
    hole: usize,
    congruence: Rule,
    /// The congruence fires once for each step taken while the frame is there.
    steps_before: u64,
}

impl Reduction<'_> {
    fn run(term: &Term, world: World<Term>, observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut reduction = Reduction { context: Vec::new(), focus: term.clone(), steps: 0, world };
        let result = reduction.reduce(observer);
        while reduction.pop().is_some() {}
        result
    }

    fn reduce(&mut self, mut observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut more = self.refocus()?;
        while more {
            let (rule, contractum) = rules::contract(&self.focus, &mut self.world)
                .map_err(|halt| halt.or_at(self.focus.span()))?;
            if rule.is_beta() {
                self.world.meter.beta()?;
            }
            self.world.meter.fired(rule, 1);
            self.world.within_memory()?;
            self.steps += 1;
            self.focus = contractum;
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

    /// Moves the focus to the next redex. Gives `false` if the whole term is a value.
    fn refocus(&mut self) -> Result<bool, Halt> {
        loop {
            self.world.meter.tick(self.context.len())?;
            match rules::shape(&self.focus) {
                Shape::Redex => return Ok(true),
                Shape::Becomes(value) => self.focus = value,
                Shape::Congruence(congruence, hole, child) => {
                    let child = child.clone();
                    let parent = std::mem::replace(&mut self.focus, child);
                    self.context.push(Frame { parent, hole, congruence, steps_before: self.steps });
                }
                Shape::Value => match self.pop() {
                    Some(frame) => self.focus = frame.plug(self.focus.clone()),
                    None => return Ok(false),
                },
            }
        }
    }

    fn pop(&mut self) -> Option<Frame> {
        let frame = self.context.pop()?;
        self.world.meter.fired(frame.congruence, self.steps - frame.steps_before);
        Some(frame)
    }

    fn way_down(&self) -> (Vec<Rule>, Vec<usize>) {
        self.context.iter().map(|frame| (frame.congruence, frame.hole)).unzip()
    }

    fn whole(&self) -> Term {
        self.context.iter().rfold(self.focus.clone(), |term, frame| frame.plug(term))
    }
}

impl Frame {
    fn plug(&self, term: Term) -> Term {
        self.parent.with_child(self.hole, term)
    }
}

impl Evaluator for SmallStep {
    fn name(&self) -> &'static str {
        "small"
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        Reduction::run(term, World { store: &mut Store::new(), meter }, None)
    }

    fn session(&self) -> Session<'_> {
        let mut store = Store::new();
        Box::new(move |term, meter| Reduction::run(term, World { store: &mut store, meter }, None))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        !rule.is_big_step()
    }

    fn trace(&self, term: &Term, meter: &mut Meter, observer: &mut Observer) -> Option<Outcome> {
        let result =
            Reduction::run(term, World { store: &mut Store::journalled(), meter }, Some(observer));
        Some(meter.outcome(result))
    }
}
