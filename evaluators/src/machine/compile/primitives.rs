//! Compiles guards, and the calls of primitives that have an instruction of their own.

use lamcheck_semantics::{Kind, Limit, Primitive, Span, Term, Truth, stack};
use smallvec::{SmallVec, smallvec};

use super::Compiler;
use super::select::{Test, indexed, path, small, test};
use crate::machine::code::{Op, Orders, Site, Slot};
use crate::machine::quick;
use crate::machine::word::Word;

/// The positions of instructions that do not know their target yet.
type Jumps = SmallVec<[usize; 2]>;

impl Compiler<'_> {
    /// Code that jumps if `guard` counts as `when`, and leaves no slot in use.
    pub(super) fn branch(
        &mut self,
        guard: &Term,
        truth: Truth,
        when: bool,
        span: Span,
    ) -> Result<Jumps, Limit> {
        self.make_room()?;
        let height = self.height;
        let jumps = stack::guard(|| match guard.kind() {
            Kind::App(operator, operands)
                if truth != Truth::Atom
                    && let Some(primitive) = operator.as_primitive()
                    && let Some(test) = test(primitive, operands.len()) =>
            {
                self.test(
                    test,
                    operands,
                    when,
                    Site { span: guard.span(), call: Some((primitive, operands.len() as u32)) },
                )
            }
            // `(and first second)`
            Kind::If(inner, [first, second, no])
                if !when && truth != Truth::Atom && no.as_constant() == Some(&false.into()) =>
            {
                let early = self.branch(first, *inner, false, guard.span())?;
                self.branch(second, truth, false, span).map(|mut jumps| {
                    jumps.extend(early);
                    jumps
                })
            }
            _ => {
                let a = self.operand(guard)?;
                Ok(smallvec![
                    self.emit(Op::IfTrue { when, truth, a, target: 0 }, Site { span, call: None })
                ])
            }
        })?;
        self.height = height;
        Ok(jumps)
    }

    fn test(
        &mut self,
        test: Test,
        operands: &[Term],
        when: bool,
        site: Site,
    ) -> Result<Jumps, Limit> {
        if let Test::Not = test {
            return self.branch(&operands[0], Truth::NotFalse, !when, site.span);
        }
        let (a, target) = (self.operand(&operands[0])?, 0);
        let op = match test {
            Test::Ordered(orders) if let Some(b) = small(&operands[1]) => {
                Op::IfOrderedInt { when, orders: orders.giving(when), a, b, target }
            }
            Test::Ordered(orders) => Op::IfOrdered {
                when,
                orders: orders.giving(when),
                a,
                b: self.operand(&operands[1])?,
                target,
            },
            Test::Zero => {
                Op::IfOrderedInt { when, orders: Orders(0b010).giving(when), a, b: 0, target }
            }
            Test::Identical => Op::IfIdentical { when, a, b: self.operand(&operands[1])?, target },
            Test::Null => Op::IfNull { when, a, target },
            Test::Pair | Test::Not => Op::IfPair { when, a, target },
        };
        Ok(smallvec![self.emit(op, site)])
    }

    /// The call `term`, of a primitive that never unfolds.
    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[Term],
        term: &Term,
    ) -> Result<(), Limit> {
        let (to, count) = (self.height, operands.len() as u32);
        if test(primitive, operands.len()).is_some() {
            let to_false = self.branch(term, Truth::Boolean, false, term.span())?;
            self.plain(Op::Load { to, word: Word::TRUE });
            let exit = self.plain(Op::Jump(0));
            self.land(to_false);
            self.plain(Op::Load { to, word: Word::FALSE });
            self.land([exit]);
            return Ok(());
        }
        let mut two = |op: fn(Slot, Slot, Slot) -> Op| {
            Ok::<_, Limit>(op(to, self.operand(&operands[0])?, self.operand(&operands[1])?))
        };
        let op = match (primitive.name(), operands) {
            ("+", [a, b]) if let Some(b) = small(b) => Op::AddInt { to, a: self.operand(a)?, b },
            ("-", [a, b]) if let Some(b) = small(b) => {
                Op::SubtractInt { to, a: self.operand(a)?, b }
            }
            ("abs", [a]) => Op::Abs { to, from: self.operand(a)? },
            ("succ", [a]) => Op::AddInt { to, a: self.operand(a)?, b: 1 },
            ("+", [_, _]) => two(|to, a, b| Op::Add { to, a, b })?,
            ("-", [_, _]) => two(|to, a, b| Op::Subtract { to, a, b })?,
            ("*", [_, _]) => two(|to, a, b| Op::Multiply { to, a, b })?,
            ("quotient", [_, _]) => two(|to, a, b| Op::Quotient { to, a, b })?,
            ("remainder" | "modulo", [_, _]) => two(|to, a, b| Op::Remainder { to, a, b })?,
            ("cons", [_, _]) => two(|to, a, b| Op::Cons { to, a, b })?,
            ("car", [pair]) => Op::Car { to, from: self.operand(pair)? },
            ("cdr", [pair]) => Op::Cdr { to, from: self.operand(pair)? },
            (name, [pair]) if let Some(path) = path(name) => {
                Op::Select { to, from: self.operand(pair)?, path }
            }
            (name, [a, b]) if let Some(shape) = indexed(name, "-ref") => {
                Op::Element { shape, to, a: self.operand(a)?, b: self.operand(b)? }
            }
            (name, [a, b, c]) if let Some(shape) = indexed(name, "-set!") => {
                let (a, b, from) = (self.operand(a)?, self.operand(b)?, self.operand(c)?);
                Op::SetElement { shape, a, b, from }
            }
            _ => self.each(operands).map(|()| match quick::of(primitive, operands.len()) {
                Some(quick) => Op::Quick { count: count as u8, at: to, quick },
                None => Op::Apply { at: to },
            })?,
        };
        self.emit(op, Site { span: term.span(), call: Some((primitive, count)) });
        if let Op::SetElement { .. } = op {
            self.plain(Op::Load { to, word: Word::UNSPECIFIED });
        }
        Ok(())
    }
}
