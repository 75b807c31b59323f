//! Builds terms with no regard to types: they self-apply, recurse, loop and get stuck.

use lamcheck_semantics::{Primitive, Term, stack};
use smallvec::SmallVec;

use super::dice::{Dice, when};
use super::names::{Names, OUTSIDER, Slot};

pub(super) fn program(mut dice: Dice, names: Names, pure: bool, nodes: usize) -> Term {
    // Constants make a term stick early, so some terms have none.
    let constants = if pure { 0 } else { dice.pick(&[0, 1, 1, 3]) };
    Untyped { dice, names, constants, scope: SmallVec::new() }.computation(nodes)
}

struct Untyped {
    dice: Dice,
    names: Names,
    /// The weight of the forms outside the pure calculus.
    constants: u32,
    scope: SmallVec<[Slot; 16]>,
}

#[derive(Clone, Copy)]
enum Form {
    Redex,
    Application,
    Let,
    Conditional,
    Arithmetic,
    Countdown,
}

impl Untyped {
    fn term(&mut self, nodes: usize) -> Term {
        match nodes {
            0 | 1 => self.leaf(),
            _ if nodes == 2 || self.dice.chance(if nodes < 8 { 55 } else { 20 }) => {
                self.abstraction(nodes)
            }
            _ => self.computation(nodes),
        }
    }

    /// A term that is not a value.
    fn computation(&mut self, nodes: usize) -> Term {
        if nodes < 3 {
            return self.term(nodes);
        }
        let form = self.dice.weighted(&[
            (when(nodes >= 4, 10), Form::Redex),
            (if nodes < 10 { 16 } else { 7 }, Form::Application),
            (when(self.constants > 0, 5), Form::Let),
            (when(nodes >= 4, self.constants), Form::Conditional),
            (self.constants, Form::Arithmetic),
            (when(nodes >= 26 && self.constants > 0, 4), Form::Countdown),
        ]);
        let share = self.dice.between(1, (nodes - 1) / 2);
        let rest = nodes - 1 - share;
        stack::guard(|| match form {
            Form::Redex => Term::app(self.abstraction(rest), self.term(share)),
            Form::Application => Term::app(self.computation(rest), self.term(share)),
            Form::Let => {
                let (bound, slot) = (self.term(share), self.names.any(&mut self.dice));
                let body = self.under(&[slot], |this| this.computation(rest));
                Term::let_in(self.names.name(slot), bound, body)
            }
            Form::Conditional => {
                Term::if_then(self.term(share), self.term(rest / 2), self.term(rest - rest / 2))
            }
            Form::Arithmetic => Term::app(self.primitive(), self.computation(nodes - 2)),
            Form::Countdown => self.countdown(nodes),
        })
    }

    fn abstraction(&mut self, nodes: usize) -> Term {
        let slot = self.names.any(&mut self.dice);
        let body = self.under(&[slot], |this| match this.dice.chance(75) {
            true => this.computation(nodes - 1),
            false => this.term(nodes - 1),
        });
        Term::abs(self.names.name(slot), body)
    }

    /// `(λf. f f k) (λf. λn. if iszero n then base else step (f f (pred n)))`
    fn countdown(&mut self, nodes: usize) -> Term {
        let f = self.names.any(&mut self.dice);
        let n = self.names.other_than(f, &mut self.dice);
        let share = (nodes - 24) / 2;
        let (base, step) = self.under(&[f, n], |this| (this.term(share), this.term(share)));
        let (f, n) = (self.names.name(f), self.names.name(n));
        let on_n = |primitive: Primitive| Term::app(Term::constant(primitive), Term::var(n));
        let recur = |operand| Term::app(Term::app(Term::var(f), Term::var(f)), operand);
        let step = Term::app(step, recur(on_n(Primitive::PRED)));
        let body = Term::if_then(on_n(Primitive::IS_ZERO), base, step);
        let count = Term::constant(self.dice.between(1, 4) as i64);
        Term::app(Term::abs(f, recur(count)), Term::abs(f, Term::abs(n, body)))
    }

    fn leaf(&mut self) -> Term {
        if self.dice.chance(1) {
            return self.names.var(OUTSIDER);
        }
        if self.dice.chance(self.constants * 10) {
            return match self.dice.between(0, 2) {
                0 => Term::constant(self.dice.natural()),
                1 => Term::constant(self.dice.chance(50)),
                _ => self.primitive(),
            };
        }
        if self.scope.is_empty() {
            return self.abstraction(2);
        }
        self.names.var(self.dice.pick(&self.scope))
    }

    fn primitive(&mut self) -> Term {
        Term::constant(self.dice.pick(&Primitive::TAPL))
    }

    fn under<T>(&mut self, slots: &[Slot], body: impl FnOnce(&mut Self) -> T) -> T {
        self.scope.extend_from_slice(slots);
        let result = body(self);
        self.scope.truncate(self.scope.len() - slots.len());
        result
    }
}
