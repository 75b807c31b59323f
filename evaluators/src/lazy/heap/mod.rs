//! `heap`: Henderson and Morris's evaluators, which rewrite a memory of cells.
//!
//! `rules` says what may happen to one cell. This file is their procedure Eval, which says where
//! and when.

mod depict;
mod memory;
mod rules;

use std::ops::ControlFlow;

use lamcheck_semantics::{
    Changes, Dialect, Event, Family, Halt, Laziness, Limit, Outcome, Place, Rule, RunError,
    Strategy, Term, stack,
};

use crate::driver::prefix::{Layer, Prefix};
use crate::{Evaluator, EvaluatorName, Meter, Observer, Session, Step};
use memory::{Address, Cell, Memory};

/// The evaluator `heap`.
#[derive(Clone, Copy, Debug)]
pub struct Rewriting {
    lazy: bool,
}

impl Rewriting {
    /// Their lazy evaluator.
    pub const LAZY: Rewriting = Rewriting { lazy: true };
    /// Their conventional evaluator, which evaluates operands and the parts of a `CONS` at once.
    pub const CONVENTIONAL: Rewriting = Rewriting { lazy: false };

    fn answer(
        self,
        root: Address,
        memory: &mut Memory,
        meter: &mut Meter,
        observer: Option<&mut Observer>,
    ) -> Result<Term, Halt> {
        let mut prefix = Prefix::new(meter.prefix());
        let mut run = Run { lazy: self.lazy, memory, meter, observer, depth: 0 };
        if !self.lazy {
            run.eval(root)?;
            return Ok(run.memory.read_back(root)?);
        }
        prefix.show(root, &mut |cell| {
            run.eval(cell)?;
            Ok(match run.memory[cell] {
                Cell::Cons(first, rest) => Layer::Pair(first, rest),
                _ => Layer::Leaf(run.memory.read_back(cell)?),
            })
        })
    }
}

struct Run<'a, 'b, 'c> {
    lazy: bool,
    memory: &'a mut Memory,
    meter: &'a mut Meter,
    observer: Option<&'b mut Observer<'c>>,
    depth: usize,
}

impl Run<'_, '_, '_> {
    /// Rewrites `cell` until it holds an atom, a `CONS` or a function.
    fn eval(&mut self, cell: Address) -> Result<(), Halt> {
        if self.lazy && self.memory.is_value(cell) {
            return Ok(());
        }
        if self.memory.set_busy(cell, true) {
            return Err(Limit::Loop.into());
        }
        self.depth += 1;
        let result = stack::guard(|| self.rewrite_to_value(cell));
        self.depth -= 1;
        self.memory.set_busy(cell, false);
        result
    }

    fn rewrite_to_value(&mut self, cell: Address) -> Result<(), Halt> {
        loop {
            self.meter.tick(self.depth)?;
            let (span, was_cons) =
                (self.memory.span(cell), matches!(self.memory[cell], Cell::Cons(..)));
            self.prepare(cell).map_err(|halt| halt.or_at(span))?;
            if was_cons || self.memory.is_value(cell) {
                return Ok(());
            }
            let rule = self.fire(cell).map_err(|halt| halt.or_at(span))?;
            // These rules copy a cell that has been evaluated.
            if matches!(rule, Rule::C | Rule::I | Rule::Fa | Rule::S) {
                return Ok(());
            }
        }
    }

    /// Evaluates the cells that the rule for `cell` will look at or copy.
    fn prepare(&mut self, cell: Address) -> Result<(), Halt> {
        match self.memory[cell].clone() {
            Cell::Cons(first, rest) if !self.lazy => self.eval_each(&[first, rest]),
            Cell::Funarg(term, alist) => match self.memory.binding(&term, alist, self.meter)? {
                Some(bound) if self.lazy => self.eval(bound),
                // Conventionally a variable is bound to a value, unless a LABEL is still making it.
                Some(bound) if self.memory.is_busy(bound) || !self.memory.is_value(bound) => {
                    Err(RunError::Uninitialised.into())
                }
                _ => Ok(()),
            },
            Cell::Operation(primitive, operands, _) => {
                if !self.lazy {
                    self.eval_each(&operands)?;
                }
                match primitive.laziness(operands.len())? {
                    Laziness::Defined if !self.lazy => {
                        Err(Halt::unsupported("the list library in the conventional `heap`"))
                    }
                    Laziness::Strict if self.lazy => self.eval_each(&operands),
                    Laziness::Select(position) if self.lazy => {
                        self.eval(operands[0])?;
                        self.memory
                            .part(operands[0], position)
                            .map_or(Ok(()), |part| self.eval(part))
                    }
                    _ => Ok(()),
                }
            }
            Cell::If(truth, [guard, yes, no], _) => {
                self.eval(guard)?;
                self.eval(if truth.of(self.memory.outline(guard))? { yes } else { no })
            }
            Cell::Apply(operator, operands, _) => {
                self.eval(operator)?;
                if self.lazy { Ok(()) } else { self.eval_each(&operands) }
            }
            Cell::Let(_, _, operands) | Cell::Define(_, operands) if !self.lazy => {
                self.eval_each(&operands)
            }
            Cell::Seq(first, second) => self.eval_each(&[first, second]),
            _ => Ok(()),
        }
    }

    fn eval_each(&mut self, cells: &[Address]) -> Result<(), Halt> {
        for &cell in cells {
            // A CONS that a rule has passed on was evaluated when it was made.
            if self.lazy || !self.memory.is_value(cell) {
                self.eval(cell)?;
            }
        }
        Ok(())
    }

    #[inline(never)]
    fn fire(&mut self, cell: Address) -> Result<Rule, Halt> {
        let first_new = self.memory.next_address()?;
        let rule = self.memory.rewrite(cell, self.meter)?.expect("Eval has prepared for a rule");
        if rule.is_beta() {
            self.meter.beta()?;
        }
        self.meter.fired(rule, 1);
        if let Some(observer) = &mut self.observer {
            let changed = [cell].into_iter().chain(self.memory.since(first_new));
            let events = changed
                .map(|cell| Event::Write(Place::Cell(cell), self.memory.depict(cell)))
                .collect();
            let step = Step {
                rule,
                via: Vec::new(),
                redex: Vec::new(),
                term: self.memory.depict(cell),
                events,
            };
            if let ControlFlow::Break(halt) = observer(step) {
                return Err(halt);
            }
        }
        Ok(rule)
    }
}

impl Evaluator for Rewriting {
    fn name(&self) -> &'static str {
        EvaluatorName::Heap.name()
    }

    fn strategy(&self) -> Strategy {
        if self.lazy { Strategy::Need } else { Strategy::Value }
    }

    fn suits(&self, dialect: Dialect) -> bool {
        self.lazy || dialect == Dialect::Hyperlisp
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.session(Changes::default())(term, meter)
    }

    fn session(&self, _: Changes) -> Session<'_> {
        let mut memory = Memory::default();
        Box::new(move |term, meter| self.answer(memory.load(term), &mut memory, meter, None))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::Memory
    }

    fn trace(&self, term: &Term, meter: &mut Meter, observer: &mut Observer) -> Option<Outcome> {
        let mut memory = Memory::default();
        let result = self.answer(memory.load(term), &mut memory, meter, Some(observer));
        Some(meter.outcome(result))
    }
}

/// Applies the rules to cells picked at random, needed or not, and only then lets Eval finish.
/// If the rules are Church–Rosser, its answer is that of [`Rewriting::LAZY`].
#[derive(Clone, Copy, Debug)]
pub struct Scrambled {
    /// Decides the order, together with the term's size.
    pub seed: u64,
}

impl Evaluator for Scrambled {
    fn name(&self) -> &'static str {
        "scrambled-heap"
    }

    fn strategy(&self) -> Strategy {
        Strategy::Need
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        meter.hide_count();
        let (mut memory, mut dice) =
            (Memory::default(), fastrand::Rng::with_seed(self.seed ^ term.size()));
        let root = memory.load(term);
        for _ in 0..term.size().min(1000) * dice.u64(4..64) {
            let cell = lamcheck_semantics::Location(dice.u32(..memory.next_address()?.0));
            // A rule that would be an error does not apply. Definitions must keep their order.
            if !memory.is_about_definitions(cell)
                && let Ok(Some(rule)) = memory.rewrite(cell, meter)
            {
                meter.fired(rule, 1);
            }
        }
        Rewriting::LAZY.answer(root, &mut memory, meter, None)
    }
}
