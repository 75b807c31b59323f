//! Compiles terms to instructions, and each variable to a place in a frame or a closure.

use lamcheck_semantics::{
    Assign, Binder, Constant, Dialect, Fault, Global, Halt, Kind, Limit, Name, Primitive,
};
use lamcheck_semantics::{Scope, Span, Term, stack};

use super::code::{Code, Function, Op, Routine};
use super::memory::{Memory, Word};

/// Definitions are written out where they are used, so a short program can be vast.
const MOST_OPS: usize = 30_000_000;

/// Compiles `body`, which gets `params` on the stack and `captured` in its closure. Each name
/// comes with whether it is kept in a cell.
pub(super) fn routine(
    code: &mut Code,
    memory: &mut Memory,
    params: impl Iterator<Item = (Name, bool)>,
    captured: &[(Name, bool)],
    body: &Term,
) -> Result<Routine, Limit> {
    let entry = code.ops.len();
    let mut compiler = Compiler { code, memory, scope: Scope::default(), height: 0 };
    for (i, &(name, is_cell)) in (0..).zip(captured) {
        compiler.scope.bind(name, Variable { load: Op::Captured(i), is_cell });
    }
    for (name, is_cell) in params {
        compiler.height += 1;
        compiler.bind(name, compiler.height - 1, is_cell);
    }
    compiler.term(body, Position::Tail)?;
    Ok(Routine { entry, length: (code.ops.len() - entry) as u64 })
}

#[derive(Clone, Copy)]
struct Variable {
    load: Op,
    is_cell: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The code leaves the value on the stack.
    Inner,
    /// The code returns it.
    Tail,
}

struct Compiler<'a> {
    code: &'a mut Code,
    memory: &'a mut Memory,
    scope: Scope<Variable>,
    /// The words in the frame at this point of the code.
    height: u32,
}

impl Compiler<'_> {
    fn emit(&mut self, op: Op, span: Span) {
        self.code.ops.push(op);
        self.code.spans.push(span);
    }

    /// An instruction that cannot fail.
    fn plain(&mut self, op: Op) {
        self.emit(op, Span::default());
    }

    fn bind(&mut self, name: Name, offset: u32, is_cell: bool) {
        self.scope.bind(name, Variable { load: Op::Local(offset), is_cell });
        if is_cell {
            self.plain(Op::Enclose(offset));
        }
    }

    fn each<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<(), Limit> {
        terms.into_iter().try_for_each(|term| self.term(term, Position::Inner))
    }

    fn term(&mut self, term: &Term, position: Position) -> Result<(), Limit> {
        if self.code.ops.len() > MOST_OPS {
            return Err(Limit::Work);
        }
        let height = self.height;
        stack::guard(|| match term.kind() {
            Kind::If(truth, [guard, yes, no]) => {
                self.conditional(guard, yes, no, position, |to| Op::Unless(*truth, to), term.span())
            }
            Kind::Seq([first, second]) => {
                self.each([first])?;
                self.plain(Op::Pop);
                self.height = height;
                self.term(second, position)
            }
            Kind::Let(values, binder) => {
                self.each(values.iter())?;
                self.plain(Op::Beta);
                self.body(binder, position, |this, i, name| {
                    this.bind(name, height + i as u32, binder.is_cell(i))
                })
            }
            Kind::Letrec(binder) => self.body(binder, position, |this, _, name| {
                this.plain(Op::EmptyCell);
                this.scope.bind(name, Variable { load: Op::Local(this.height), is_cell: true });
                this.height += 1;
            }),
            _ => {
                self.value(term, position)?;
                if position == Position::Tail {
                    self.plain(Op::Return);
                }
                Ok(())
            }
        })?;
        self.height = height + 1;
        Ok(())
    }

    fn conditional(
        &mut self,
        guard: &Term,
        yes: &Term,
        no: &Term,
        position: Position,
        unless: impl Fn(u32) -> Op,
        span: Span,
    ) -> Result<(), Limit> {
        self.each([guard])?;
        let (test, height) = (self.code.ops.len(), self.height - 1);
        self.emit(unless(0), span);
        self.height = height;
        self.term(yes, position)?;
        let exit = (position == Position::Inner).then_some(self.code.ops.len());
        exit.into_iter().for_each(|_| self.plain(Op::Jump(0)));
        self.code.ops[test] = unless(self.code.ops.len() as u32);
        self.height = height;
        self.term(no, position)?;
        if let Some(exit) = exit {
            self.code.ops[exit] = Op::Jump(self.code.ops.len() as u32);
        }
        Ok(())
    }

    fn body(
        &mut self,
        binder: &Binder,
        position: Position,
        bind: impl Fn(&mut Self, usize, Name),
    ) -> Result<(), Limit> {
        let depth = self.scope.depth();
        binder.params.iter().enumerate().for_each(|(i, name)| bind(self, i, *name));
        self.term(&binder.body, position)?;
        self.scope.unwind(depth);
        if position == Position::Inner {
            self.plain(Op::Slide(binder.params.len() as u32));
        }
        Ok(())
    }

    /// The forms that have no subterm in tail position.
    fn value(&mut self, term: &Term, position: Position) -> Result<(), Limit> {
        let op = match term.kind() {
            Kind::Var(name) => match self.scope.get(*name).copied() {
                None => self.failure(Fault::Unbound(*name).into()),
                Some(Variable { load, is_cell: false }) => load,
                Some(Variable { load, is_cell: true }) => {
                    self.plain(load);
                    Op::Deref
                }
            },
            Kind::Global(global) => Op::Global(self.slot(*global)),
            Kind::Const(_) | Kind::Pair(_) => self.literal(term),
            Kind::Abs(_) => self.closure(term),
            Kind::App(operator, operands) => match operator
                .as_primitive()
                .filter(|p| p.never_unfolds())
            {
                Some(primitive) => {
                    self.each(operands.iter())?;
                    specialised(primitive, operands.len() as u32)
                }
                None => {
                    self.each(term.children())?;
                    let count = operands.len() as u32;
                    if position == Position::Tail { Op::TailCall(count) } else { Op::Call(count) }
                }
            },
            Kind::Assign(how, parts) => return self.assignment(*how, parts, term.span()),
            Kind::Unsupported(what) => self.failure(Halt::unsupported(what.as_str())),
            _ => self.failure(Halt::unsupported("a location in a program")),
        };
        self.emit(op, term.span());
        Ok(())
    }

    #[inline(never)]
    fn assignment(&mut self, how: Assign, parts: &[Term], span: Span) -> Result<(), Limit> {
        let (targets, values) = parts.split_at(parts.len() / 2);
        self.each(values)?;
        // Only a `letrec` has several targets, and those cannot fail, so their order is free.
        for target in targets.iter().rev() {
            let store = match target.kind() {
                Kind::Global(global) => Op::StoreGlobal(how, self.slot(*global)),
                Kind::Var(name)
                    if let Some(&Variable { load, is_cell: true }) = self.scope.get(*name) =>
                {
                    self.plain(load);
                    Op::Store(how)
                }
                _ => self.failure(Halt::unsupported("assignment to a variable without a cell")),
            };
            self.emit(store, span);
        }
        let unspecified = self.literal(&Term::constant(Constant::Unspecified));
        self.plain(unspecified);
        Ok(())
    }

    #[inline(never)]
    fn closure(&mut self, abstraction: &Term) -> Op {
        let mut index = self.code.functions.len() as u32;
        if abstraction.free().is_empty() {
            index = *self.code.closed.entry(abstraction.address()).or_insert(index);
        }
        let mut captured = Vec::new();
        for name in abstraction.free().iter() {
            if let Some(&Variable { load, is_cell }) = self.scope.get(name) {
                self.plain(load);
                captured.push((name, is_cell));
            }
        }
        if index as usize == self.code.functions.len() {
            self.code.functions.push(Function {
                abstraction: abstraction.clone(),
                captured,
                ready_for: None,
                body: None,
            });
        }
        Op::Close(index)
    }

    fn literal(&mut self, datum: &Term) -> Op {
        match self.datum(datum) {
            Word::Int(small) => Op::Int(small),
            word => {
                self.code.literals.push(word);
                Op::Literal(self.code.literals.len() as u32 - 1)
            }
        }
    }

    fn datum(&mut self, datum: &Term) -> Word {
        match datum.kind() {
            Kind::Pair(parts) => {
                let [first, rest] = stack::guard(|| parts.each_ref().map(|part| self.datum(part)));
                self.memory.pair(first, rest)
            }
            _ => self.memory.atom(datum.as_constant().cloned().unwrap_or(Constant::Unspecified)),
        }
    }

    fn slot(&mut self, global: Global) -> u32 {
        *self.code.global_slots.entry(global.name).or_insert_with(|| {
            self.code.globals.push((global, Word::Empty));
            self.code.globals.len() as u32 - 1
        })
    }

    fn failure(&mut self, halt: Halt) -> Op {
        self.code.halts.push(halt);
        Op::Fail(self.code.halts.len() as u32 - 1)
    }
}

fn specialised(primitive: Primitive, operands: u32) -> Op {
    match (primitive.name(), operands, primitive.dialect() == Dialect::Scheme) {
        ("+", 2, _) => Op::Add(primitive),
        ("-", 2, _) => Op::Subtract(primitive),
        ("*", 2, _) => Op::Multiply(primitive),
        ("<", 2, _) => Op::Less(primitive),
        (">", 2, _) => Op::Greater(primitive),
        ("<=", 2, _) => Op::AtMost(primitive),
        (">=", 2, _) => Op::AtLeast(primitive),
        ("=", 2, _) => Op::Equal(primitive),
        ("car", 1, true) => Op::Car(primitive),
        ("cdr", 1, true) => Op::Cdr(primitive),
        ("cons", 2, true) => Op::Cons,
        ("null?", 1, true) => Op::IsNull,
        ("pair?", 1, true) => Op::IsPair,
        ("not", 1, true) => Op::Not,
        _ => Op::Apply(primitive, operands),
    }
}
