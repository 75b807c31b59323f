//! Patterns in which one name has two bindings, and a wrong idea of scope picks the other.

use lamcheck_semantics::Term;

use super::names::{OUTSIDER, Slot};
use super::typed::{Context, Type, Typed};

#[derive(Clone, Copy)]
enum Pattern {
    /// `let x = a in let f = λy. x in let x = b in f c`
    Rebound,
    /// `let f = (λx. λy. x) a in let x = b in f c`
    Escaping,
    /// `(λx. λx. x) b a`
    Curried,
    /// `let f = λy. z in let z = b in f c`, where the first `z` is unbound.
    Capturing,
}

impl Typed {
    pub(super) fn scoping_pattern(&mut self, context: Context, ty: Type, nodes: usize) -> Term {
        use Pattern::{Capturing, Curried, Escaping, Rebound};
        let pattern =
            self.dice.weighted(&[(4, Rebound), (4, Escaping), (3, Curried), (1, Capturing)]);
        let x = self.names.any(&mut self.dice);
        let f = self.names.other_than(x, &mut self.dice);
        let y = self.names.other_than(x, &mut self.dice);
        let operand = self.base();
        let function = self.arrow(operand, ty);
        let with_x = context.with(x, ty);
        let share = nodes.saturating_sub(8) / 4;
        let a = self.term(context, ty, share);
        match pattern {
            Rebound | Escaping => {
                let closure = self.using(x, with_x.with(y, operand), ty, share);
                let closure = self.abs(y, closure);
                if let Rebound = pattern {
                    let call = self.call_under(x, with_x, (f, function, operand), ty, share);
                    let inner = self.bind(f, closure, call);
                    return self.bind(x, a, inner);
                }
                let call = self.call_under(x, context, (f, function, operand), ty, share);
                let escaped = self.bind(x, a, closure);
                self.bind(f, escaped, call)
            }
            Curried => {
                let body = self.using(x, with_x, ty, share * 2 + 3);
                let b = self.term(context, ty, share);
                Term::app(Term::app(self.abs(x, self.abs(x, body)), b), a)
            }
            Capturing => {
                let closure = self.abs(y, self.var(OUTSIDER));
                let call =
                    self.call_under(OUTSIDER, context, (f, function, operand), ty, share * 2);
                self.bind(f, closure, call)
            }
        }
    }

    /// A term whose value is likely to be that of `x`.
    fn using(&mut self, x: Slot, context: Context, ty: Type, nodes: usize) -> Term {
        match self.dice.chance(50) {
            true if nodes < 3 => self.var(x),
            true => {
                let (other, other_type) = (self.names.other_than(x, &mut self.dice), self.base());
                let ignored = self.term(context, other_type, nodes - 2);
                self.bind(other, ignored, self.var(x))
            }
            false => self.term(context, ty, nodes),
        }
    }

    /// `let x = b in f c`, given `f` with its type and that of its operand.
    fn call_under(
        &mut self,
        x: Slot,
        context: Context,
        (f, function, operand): (Slot, Type, Type),
        ty: Type,
        share: usize,
    ) -> Term {
        let context = context.with(f, function);
        let b = self.term(context, ty, share);
        let c = self.term(context.with(x, ty), operand, share);
        self.bind(x, b, Term::app(self.var(f), c))
    }
}
