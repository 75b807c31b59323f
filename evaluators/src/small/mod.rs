//! `small`: one reduction at a time, t → t′.
//!
//! The rules are in `rules`. This file repeats them, keeping its place in the term between steps
//! so that a step costs what it changes, and not the depth of the redex.

mod replace;
mod rules;

use std::ops::ControlFlow;

use lamcheck_semantics::{Fuel, Halt, Outcome, Rule, Term};

use crate::{Evaluator, Meter, Observer, Step};
use rules::Shape;

/// The evaluator `small`.
#[derive(Clone, Copy, Debug)]
pub struct SmallStep;

/// A term as E\[t\].
struct Reduction<'a> {
    context: Vec<Frame>,
    focus: Term,
    steps: u64,
    meter: &'a mut Meter,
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
    fn run(term: &Term, meter: &mut Meter, observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut reduction = Reduction { context: Vec::new(), focus: term.clone(), steps: 0, meter };
        let result = reduction.reduce(observer);
        while reduction.pop().is_some() {}
        result
    }

    fn reduce(&mut self, mut observer: Option<&mut Observer>) -> Result<Term, Halt> {
        let mut more = self.refocus()?;
        while more {
            let (rule, contractum) =
                rules::contract(&self.focus).map_err(|fault| fault.at(&self.focus))?;
            if matches!(rule, Rule::EAppAbs | Rule::ELetV) {
                self.meter.beta()?;
            }
            self.meter.fired(rule, 1);
            self.steps += 1;
            self.focus = contractum;
            let via = observer.is_some().then(|| self.congruences());
            more = self.refocus()?;
            if let (Some(observer), Some(via)) = (&mut observer, via)
                && let ControlFlow::Break(halt) = observer(Step { rule, via, term: self.whole() })
            {
                return Err(halt);
            }
        }
        Ok(self.focus.clone())
    }

    /// Moves the focus to the next redex. Gives `false` if the whole term is a value.
    fn refocus(&mut self) -> Result<bool, Halt> {
        loop {
            self.meter.tick(self.context.len())?;
            match rules::shape(&self.focus) {
                Shape::Redex => return Ok(true),
                Shape::Numeral(numeral) => self.focus = numeral,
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
        self.meter.fired(frame.congruence, self.steps - frame.steps_before);
        Some(frame)
    }

    fn congruences(&self) -> Vec<Rule> {
        self.context.iter().map(|frame| frame.congruence).collect()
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
        Reduction::run(term, meter, None)
    }

    fn has_rule(&self, rule: Rule) -> bool {
        !rule.is_big_step()
    }

    fn trace(&self, term: &Term, fuel: Fuel, observer: &mut Observer) -> Option<Outcome> {
        let mut meter = Meter::new(fuel);
        let result = Reduction::run(term, &mut meter, Some(observer));
        Some(meter.outcome(result))
    }
}
