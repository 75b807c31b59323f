//! What keeps plain recursion from running for ever, or overflowing the stack.
//!
//! A run pays for each node of its term, and of each body that a β step enters. Nothing that it
//! builds or recurses over can then be much deeper than the number of nodes that it has paid for,
//! so one stack of a fixed size is enough, and the rules need no other check.

use std::borrow::Borrow;

use lamcheck_semantics::{Halt, Limit};

use super::syntax::{Stop, Term, Term::*};
use crate::Meter;

const NODES: u64 = 50_000;
const TOO_MANY_NODES: &str = "more than 50,000 nodes in one run of a textbook evaluator";
const STACK_BYTES_PER_NODE: usize = 1024;

/// The β steps and the nodes that a run has left.
pub struct Fuel<'a> {
    meter: &'a mut Meter,
    /// `None` once a payment has been refused.
    nodes: Option<u64>,
}

impl Fuel<'_> {
    /// Calls `run` with full fuel, on a stack that is large enough for all that the fuel pays for.
    pub fn provide<T>(meter: &mut Meter, run: impl FnOnce(&mut Fuel) -> T) -> T {
        let stack_bytes = NODES as usize * STACK_BYTES_PER_NODE;
        stacker::grow(stack_bytes, || run(&mut Fuel { meter, nodes: Some(NODES) }))
    }

    /// Pays for a β step that goes on with `body`, and gives `body` back.
    pub fn beta<T: Borrow<Term>, V>(&mut self, body: T) -> Result<T, Stop<V>> {
        let is_paid = self.meter.beta().is_ok() && self.pay_for(body.borrow());
        if is_paid { Ok(body) } else { Err(Stop::OutOfFuel) }
    }

    /// Pays for so many `nodes`, if there are enough left.
    pub fn pay(&mut self, nodes: u64) -> bool {
        self.nodes = self.nodes.and_then(|left| left.checked_sub(nodes));
        self.nodes.is_some()
    }

    /// It stops at the first refusal, since shared subterms can make a term exponentially large.
    fn pay_for(&mut self, t: &Term) -> bool {
        self.pay(1)
            && match t {
                Var(_) | Const(_) => true,
                Abs(_, t1) => self.pay_for(t1),
                App(t1, t2) | Let(_, t1, t2) => self.pay_for(t1) && self.pay_for(t2),
                If(t1, t2, t3) => self.pay_for(t1) && self.pay_for(t2) && self.pay_for(t3),
            }
    }

    /// Which of the two has run out.
    pub fn shortage(&self) -> Halt {
        if self.nodes.is_none() { Halt::unsupported(TOO_MANY_NODES) } else { Limit::Fuel.into() }
    }
}
