//! Picks the instructions for calls of primitives, and for tests that only decide a jump.

use lamcheck_semantics::{Constant, Dialect, Kind, Limit, Primitive, Span, Term, Truth, stack};
use smallvec::{SmallVec, smallvec};

use super::code::{Op, Orders, Site, Slot};
use super::compile::Compiler;
use super::word::Word;

/// The positions of instructions that do not know their target yet.
type Jumps = SmallVec<[usize; 2]>;

/// A primitive that an instruction can test.
#[derive(Clone, Copy)]
enum Test {
    Ordered(Orders),
    Zero,
    Identical,
    Null,
    Pair,
    Not,
}

fn test(primitive: Primitive, operands: usize) -> Option<Test> {
    let is_scheme = primitive.dialect() == Dialect::Scheme;
    Some(match (primitive.name(), operands) {
        ("<", 2) => Test::Ordered(Orders(0b001)),
        ("=", 2) => Test::Ordered(Orders(0b010)),
        (">", 2) => Test::Ordered(Orders(0b100)),
        ("<=", 2) => Test::Ordered(Orders(0b011)),
        (">=", 2) => Test::Ordered(Orders(0b110)),
        ("zero?" | "iszero", 1) => Test::Zero,
        ("eq?" | "eqv?", 2) => Test::Identical,
        ("null?", 1) => Test::Null,
        ("pair?", 1) => Test::Pair,
        ("not", 1) if is_scheme => Test::Not,
        _ => return None,
    })
}

pub(super) fn is_test(operator: &Term, operands: &[Term]) -> bool {
    operator.as_primitive().and_then(|primitive| test(primitive, operands.len())).is_some()
}

fn small(term: &Term) -> Option<i32> {
    let Some(Constant::Number(number)) = term.as_constant() else { return None };
    number.as_i64()?.try_into().ok()
}

/// The path of `cadr` and its like, for `Op::Select`.
fn path(name: &str) -> Option<u8> {
    let step = |path: u8, letter| {
        Some(path << 1 | u8::from(letter == 'd')).filter(|_| matches!(letter, 'a' | 'd'))
    };
    name.strip_prefix('c')?.strip_suffix('r')?.chars().try_fold(1, step)
}

/// Whether the code for `term` changes no global and collects no garbage, looking only so deep.
pub(super) fn is_simple(term: &Term, depth: u32) -> bool {
    match term.kind() {
        Kind::Var(_) | Kind::Const(_) | Kind::Pair(_) | Kind::Abs(_) => true,
        Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
            let has_instruction = matches!(
                (primitive.name(), operands.len()),
                ("+" | "-" | "*" | "cons", 2) | ("car" | "cdr", 1)
            );
            has_instruction
                && depth > 0
                && operands.iter().all(|operand| is_simple(operand, depth - 1))
        }
        _ => false,
    }
}

impl Compiler<'_> {
    /// Code that jumps if `guard` counts as `when`, and leaves no slot in use.
    pub fn branch(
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
    pub fn primitive(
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
            _ => self.each(operands).map(|()| Op::Apply { at: to, count })?,
        };
        self.emit(op, Site { span: term.span(), call: Some((primitive, count)) });
        Ok(())
    }
}
