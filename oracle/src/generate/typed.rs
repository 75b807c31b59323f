//! Builds a term of a given type and about a given size, with as many redexes as will fit.

use std::num::NonZeroU32;

use lamcheck_semantics::{Primitive, Term, stack};

use super::dice::{Dice, when};
use super::names::{Names, OUTSIDER, SLOTS, Slot};

/// A base type, or after those a position in the table of arrows, which holds each arrow once.
#[derive(Clone, Copy, PartialEq)]
struct Type(NonZeroU32);

impl Type {
    const NAT: Type = Type(NonZeroU32::MIN);
    const BOOL: Type = Type(Type::NAT.0.saturating_add(1));
    const FIRST_ARROW: NonZeroU32 = Type::BOOL.0.saturating_add(1);
}

/// The type of each variable in scope.
#[derive(Clone, Copy, Default)]
struct Context([Option<Type>; SLOTS]);

impl Context {
    fn with(mut self, slot: Slot, ty: Type) -> Context {
        self.0[slot.0] = Some(ty);
        self
    }

    /// A bit for each variable of type `ty`.
    fn of_type(self, ty: Type) -> u32 {
        (0..SLOTS).map(|i| u32::from(self.0[i] == Some(ty)) << i).sum()
    }
}

pub(super) struct Typed {
    dice: Dice,
    names: Names,
    pure: bool,
    arrows: Vec<(Type, Type)>,
    /// The percentage of subterms that get a wrong type or an unbound name.
    slips: u32,
    /// The weight of each `Pattern`.
    patterns: u32,
}

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Abstraction,
    Binding,
    Call,
    Application,
    Conditional,
    Arithmetic,
    Pattern,
}

impl Typed {
    pub fn new(dice: Dice, names: Names, pure: bool) -> Typed {
        Typed { dice, names, pure, arrows: Vec::with_capacity(16), slips: 0, patterns: 0 }
    }

    pub fn with_slips(self) -> Typed {
        Typed { slips: 12, ..self }
    }

    pub fn with_scoping_patterns(self) -> Typed {
        Typed { patterns: 14, ..self }
    }

    pub fn program(mut self, nodes: usize) -> Term {
        let ty = if self.dice.chance(85) { self.base() } else { self.any_type(Type::NAT) };
        self.term(Context::default(), ty, nodes)
    }

    fn term(&mut self, context: Context, mut ty: Type, nodes: usize) -> Term {
        if !stack::has_room() {
            return stack::guard(|| self.term(context, ty, nodes));
        }
        if self.slips > 0 && nodes < 8 && self.dice.chance(self.slips) {
            if self.dice.chance(12) {
                return self.var(OUTSIDER);
            }
            ty = self.any_type(Type::BOOL);
        }
        if nodes <= 1 {
            return self.leaf(context, ty);
        }
        let (arrow, callee) = (self.parts(ty), self.callee(context, ty, nodes));
        // A pure term spends three nodes on a constant, so it must stop branching sooner.
        let least = if self.pure { 8 } else { 4 };
        let form = self.dice.weighted(&[
            (when(nodes <= 2, 6), Form::Leaf),
            (when(arrow.is_some(), if nodes < 10 { 24 } else { 10 }), Form::Abstraction),
            (when(nodes >= least, 14), Form::Binding),
            (when(callee.is_some(), if nodes < 14 { 40 } else { 14 }), Form::Call),
            (when(nodes > least, 3), Form::Application),
            (when(!self.pure && nodes >= 4, 3), Form::Conditional),
            (when(!self.pure && arrow.is_none(), 3), Form::Arithmetic),
            (when(nodes >= least + 7, self.patterns), Form::Pattern),
        ]);
        match (form, arrow, callee) {
            (Form::Abstraction, Some(arrow), _) => self.abstraction(context, arrow, nodes),
            (Form::Call, _, Some(callee)) => self.call(context, callee, nodes),
            (Form::Binding, ..) => self.binding(context, ty, nodes),
            (Form::Application, ..) => self.application(context, ty, nodes),
            (Form::Conditional, ..) => self.conditional(context, ty, nodes),
            (Form::Arithmetic, ..) => {
                let primitive = self.primitive(ty);
                Term::app(primitive, self.term(context, Type::NAT, nodes - 2))
            }
            (Form::Pattern, ..) => self.scoping_pattern(context, ty, nodes),
            _ => self.leaf(context, ty),
        }
    }

    fn leaf(&mut self, context: Context, ty: Type) -> Term {
        let variables = context.of_type(ty);
        if variables != 0 && self.dice.chance(85) {
            let slot = self.any_of(variables);
            return self.var(slot);
        }
        match self.parts(ty) {
            Some((Type::NAT, to @ (Type::NAT | Type::BOOL)))
                if !self.pure && self.dice.chance(40) =>
            {
                self.primitive(to)
            }
            Some(arrow) => self.abstraction(context, arrow, 2),
            // Both Church booleans have the type α → α → α, which stands in for the base types.
            None if self.pure => {
                let x = self.names.any(&mut self.dice);
                let y = self.names.other_than(x, &mut self.dice);
                let chosen = self.dice.pick(&[x, y]);
                self.abs(x, self.abs(y, self.var(chosen)))
            }
            None if ty == Type::NAT => Term::constant(self.dice.natural()),
            None => Term::constant(self.dice.chance(50)),
        }
    }

    /// A primitive from numbers to `result`.
    fn primitive(&mut self, result: Type) -> Term {
        Term::constant(match result {
            Type::BOOL => Primitive::IS_ZERO,
            _ => self.dice.pick(&[Primitive::SUCC, Primitive::PRED]),
        })
    }

    fn abstraction(&mut self, context: Context, (from, to): (Type, Type), nodes: usize) -> Term {
        let param = self.names.any(&mut self.dice);
        let body = self.term(context.with(param, from), to, nodes - 1);
        self.abs(param, body)
    }

    fn binding(&mut self, context: Context, ty: Type, nodes: usize) -> Term {
        let (slot, bound_type) = (self.names.any(&mut self.dice), self.any_type(ty));
        let share = self.dice.between(1, nodes / 3);
        let bound = self.term(context, bound_type, share);
        let rest = nodes.saturating_sub(bound.size() as usize + 1);
        let body = self.term(context.with(slot, bound_type), ty, rest);
        self.bind(slot, bound, body)
    }

    fn application(&mut self, context: Context, ty: Type, nodes: usize) -> Term {
        let (from, share) = (self.any_type(ty), self.dice.between(1, nodes / 3));
        let (operand, arrow) = (self.term(context, from, share), self.arrow(from, ty));
        let rest = nodes.saturating_sub(operand.size() as usize + 1);
        Term::app(self.term(context, arrow, rest), operand)
    }

    fn conditional(&mut self, context: Context, ty: Type, nodes: usize) -> Term {
        let guard = self.dice.between(1, (nodes - 1) / 2);
        let yes = self.dice.between(1, nodes - 2 - guard);
        let no = nodes - 1 - guard - yes;
        Term::if_then(
            self.term(context, Type::BOOL, guard),
            self.term(context, ty, yes),
            self.term(context, ty, no),
        )
    }

    /// A variable that gives a `ty` when it is applied to some operands, its type, and how many.
    fn callee(&mut self, context: Context, ty: Type, nodes: usize) -> Option<(Slot, Type, usize)> {
        let (mut callees, mut counts) = (0, [0; SLOTS]);
        for (i, known) in context.0.into_iter().enumerate() {
            let mut result = known.filter(|known| *known != ty);
            while let Some(before) = result.filter(|result| *result != ty) {
                (result, counts[i]) = (self.parts(before).map(|(_, to)| to), counts[i] + 1);
            }
            callees |= u32::from(result.is_some() && counts[i] <= nodes / 2) << i;
        }
        let slot = (callees != 0).then(|| self.any_of(callees))?;
        Some((slot, context.0[slot.0]?, counts[slot.0]))
    }

    /// One of the variables that have a bit in `set`, which must not be empty.
    fn any_of(&mut self, set: u32) -> Slot {
        let passed = self.dice.between(0, set.count_ones() as usize - 1);
        Slot((0..passed).fold(set, |set, _| set & (set - 1)).trailing_zeros() as usize)
    }

    fn call(&mut self, context: Context, callee: (Slot, Type, usize), nodes: usize) -> Term {
        let (slot, mut ty, operands) = callee;
        let mut term = self.var(slot);
        for left in (1..=operands).rev() {
            let Some((from, to)) = self.parts(ty) else { break };
            let share = nodes.saturating_sub(term.size() as usize + left) / left;
            (term, ty) = (Term::app(term, self.term(context, from, share)), to);
        }
        term
    }

    /// `let slot = bound in body`, or the redex that means the same.
    fn bind(&mut self, slot: Slot, bound: Term, body: Term) -> Term {
        match !self.pure && self.dice.chance(55) {
            true => Term::let_in(self.names.name(slot), bound, body),
            false => Term::app(self.abs(slot, body), bound),
        }
    }

    fn var(&self, slot: Slot) -> Term {
        self.names.var(slot)
    }

    fn abs(&self, slot: Slot, body: Term) -> Term {
        Term::abs(self.names.name(slot), body)
    }

    fn base(&mut self) -> Type {
        if self.pure || self.dice.chance(70) { Type::NAT } else { Type::BOOL }
    }

    /// A type for something that should help to make a `goal`.
    fn any_type(&mut self, goal: Type) -> Type {
        let (a, b) = (self.base(), self.base());
        match self.dice.between(0, 9) {
            0 | 1 => a,
            2 | 3 => goal,
            4 | 5 => self.arrow(goal, goal),
            6 | 7 => self.arrow(a, goal),
            8 => {
                let rest = self.arrow(b, goal);
                self.arrow(a, rest)
            }
            _ => {
                let function = self.arrow(a, b);
                self.arrow(function, goal)
            }
        }
    }

    fn arrow(&mut self, from: Type, to: Type) -> Type {
        let known = self.arrows.iter().position(|arrow| *arrow == (from, to));
        let position = known.unwrap_or_else(|| {
            self.arrows.push((from, to));
            self.arrows.len() - 1
        });
        Type(Type::FIRST_ARROW.saturating_add(position as u32))
    }

    fn parts(&self, ty: Type) -> Option<(Type, Type)> {
        Some(self.arrows[ty.0.get().checked_sub(Type::FIRST_ARROW.get())? as usize])
    }
}

/// A term in which one name has two bindings, and a wrong idea of scope picks the other.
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
    fn scoping_pattern(&mut self, context: Context, ty: Type, nodes: usize) -> Term {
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
