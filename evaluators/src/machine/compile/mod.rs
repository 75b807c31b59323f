//! Compiles terms to instructions, and each variable to a place in a frame or a closure.

mod primitives;
mod select;

use lamcheck_semantics::{
    Assign, Binder, Constant, Global, Halt, Kind, Limit, Name, Primitive, RunError,
};
use lamcheck_semantics::{Scope, Span, Term, Truth, stack};

use super::code::{Code, Entrance, Function, Label, NARROW_FRAME, Op, Place, Routine, Site, Slot};
use super::memory::Memory;
use super::word::{Tag, Word};
use select::{is_simple, is_test};

/// Definitions are written out where they are used, so a short program can be vast.
const MOST_OPS: usize = 20_000_000;

/// What a routine is given. Each name comes with whether it is kept in a cell.
#[derive(Default)]
pub(super) struct Signature<'a> {
    pub params: &'a [(Name, bool)],
    pub captured: &'a [(Name, bool)],
    /// The `map` or `for-each` of one list that the routine is a step of.
    pub step_of: Option<Primitive>,
}

pub(super) fn routine(
    code: &mut Code,
    memory: &mut Memory,
    signature: Signature,
    body: &Term,
) -> Result<Routine, Limit> {
    let (entry, step_of) = (code.ops.len() as Label, signature.step_of);
    let mut compiler =
        Compiler { code, memory, scope: Scope::default(), height: 1, size: 1, entry, step_of };
    for (i, &(name, is_cell)) in (0..).zip(signature.captured) {
        compiler.scope.bind(name, Variable { place: Place::Captured(i), is_cell });
    }
    for &(name, is_cell) in signature.params {
        compiler.bind(name, compiler.height, is_cell);
        compiler.height += 1;
    }
    compiler.term(body, Position::Tail)?;
    let size = compiler.size;
    code.is_wide |= size as usize > NARROW_FRAME;
    Ok(Routine { entry, length: code.ops.len() as u32 - entry, size })
}

#[derive(Clone, Copy)]
struct Variable {
    place: Place,
    is_cell: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Position {
    /// The code leaves the value in the first free slot.
    Inner,
    /// The code returns it.
    Tail,
}

struct Compiler<'a> {
    code: &'a mut Code,
    memory: &'a mut Memory,
    scope: Scope<Variable>,
    /// The first free slot at this point of the code.
    height: Slot,
    /// The slots that the routine has needed so far.
    size: u32,
    entry: Label,
    step_of: Option<Primitive>,
}

impl Compiler<'_> {
    /// Adds an instruction, and gives its position.
    fn emit(&mut self, op: Op, site: Site) -> usize {
        self.code.ops.push(op);
        self.code.sites.push(site);
        self.code.ops.len() - 1
    }

    /// Likewise, for one that cannot fail.
    fn plain(&mut self, op: Op) -> usize {
        self.emit(op, Site::default())
    }

    /// Makes the instructions at `jumps` go to the next one.
    fn land(&mut self, jumps: impl IntoIterator<Item = usize>) {
        let here = self.code.ops.len() as Label;
        jumps.into_iter().for_each(|jump| {
            self.code.ops[jump].target().into_iter().for_each(|target| *target = here)
        });
    }

    fn bind(&mut self, name: Name, slot: Slot, is_cell: bool) {
        self.scope.bind(name, Variable { place: Place::Local(slot), is_cell });
        if is_cell {
            self.plain(Op::Enclose(slot));
        }
    }

    /// Evaluates `terms` into the next slots.
    fn each<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term>) -> Result<(), Limit> {
        terms.into_iter().try_for_each(|term| self.term(term, Position::Inner))
    }

    /// The slot that has the value of `term`: a variable's own, or else the next.
    fn operand(&mut self, term: &Term) -> Result<Slot, Limit> {
        match self.local(term) {
            Some(slot) => Ok(slot),
            None => self.each([term]).map(|()| self.height - 1),
        }
    }

    fn local(&self, term: &Term) -> Option<Slot> {
        match term.kind() {
            Kind::Var(name)
                if let Some(Variable { place: Place::Local(slot), is_cell: false }) =
                    self.scope.get(*name) =>
            {
                Some(*slot)
            }
            _ => None,
        }
    }

    /// Fails once there is too much code.
    fn make_room(&mut self) -> Result<(), Limit> {
        // One instruction writes at most two slots from the first free one.
        self.size = self.size.max(self.height + 2);
        if self.code.ops.len() > MOST_OPS { Err(Limit::Work) } else { Ok(()) }
    }

    fn term(&mut self, term: &Term, position: Position) -> Result<(), Limit> {
        self.make_room()?;
        let to = self.height;
        stack::guard(|| match term.kind() {
            Kind::If(truth, [guard, yes, no]) => {
                let to_no = self.branch(guard, *truth, false, term.span())?;
                self.term(yes, position)?;
                let exit = (position == Position::Inner).then(|| self.plain(Op::Jump(0)));
                self.land(to_no);
                self.height = to;
                self.term(no, position).map(|()| self.land(exit))
            }
            Kind::Seq([first, second]) => {
                match first.kind() {
                    Kind::Assign(how, parts) => self.assignment(*how, parts, first.span())?,
                    _ => self.each([first])?,
                }
                self.height = to;
                self.term(second, position)
            }
            Kind::Let(values, binder) => {
                self.each(values.iter())?;
                self.plain(Op::Beta);
                self.body(binder, to, position, |i| binder.is_cell(i))
            }
            Kind::Letrec(binder) => {
                for _ in binder.params.iter() {
                    self.plain(Op::Load { to: self.height, word: Word::EMPTY });
                    self.height += 1;
                }
                self.body(binder, to, position, |_| true)
            }
            _ if position == Position::Inner => self.value(term, position),
            Kind::App(operator, operands) if is_test(operator, operands) => {
                let to_false = self.branch(term, Truth::Boolean, false, term.span())?;
                self.plain(Op::ReturnWord(Word::TRUE));
                self.land(to_false);
                self.plain(Op::ReturnWord(Word::FALSE));
                Ok(())
            }
            Kind::Const(Constant::Bool(_) | Constant::Nil) => {
                let word = self.memory.quoted(term);
                self.plain(Op::ReturnWord(word));
                Ok(())
            }
            _ => {
                let slot =
                    self.local(term).map_or_else(|| self.value(term, position).map(|()| to), Ok)?;
                self.plain(Op::Return(slot));
                Ok(())
            }
        })?;
        self.height = to + 1;
        Ok(())
    }

    /// The body of a binder whose values are in the slots from `to` up.
    fn body(
        &mut self,
        binder: &Binder,
        to: Slot,
        position: Position,
        is_cell: impl Fn(usize) -> bool,
    ) -> Result<(), Limit> {
        let (depth, from) = (self.scope.depth(), self.height);
        binder
            .params
            .iter()
            .enumerate()
            .for_each(|(i, name)| self.bind(*name, to + i as Slot, is_cell(i)));
        self.term(&binder.body, position)?;
        self.scope.unwind(depth);
        if position == Position::Inner {
            self.plain(Op::Move { to, from });
        }
        Ok(())
    }

    /// The forms that have no subterm in tail position.
    fn value(&mut self, term: &Term, position: Position) -> Result<(), Limit> {
        let to = self.height;
        let op = match term.kind() {
            Kind::Var(name) => {
                match self.scope.get(*name).map(|variable| (variable.place, variable.is_cell)) {
                    None => self.failure(RunError::Unbound(*name).into()),
                    Some((Place::Local(from), false)) => Op::Move { to, from },
                    Some((Place::Local(cell), true)) => Op::Deref { to, cell },
                    Some((Place::Captured(index), false)) => Op::Captured { to, index },
                    Some((Place::Captured(index), true)) => Op::CapturedDeref { to, index },
                }
            }
            Kind::Global(global) => Op::Global { to, index: self.global(*global) },
            Kind::Const(_) | Kind::Pair(_) => self.literal(term),
            Kind::Abs(_) => Op::Close { to, function: self.function(term) },
            Kind::App(operator, operands)
                if let Some(primitive) = operator.as_primitive().filter(|p| p.never_unfolds()) =>
            {
                return self.primitive(primitive, operands, term);
            }
            Kind::App(operator, operands)
                if let Some(global) = self.defined(operator)
                    && let Ok(count) = operands.len().try_into()
                    && operands.iter().all(|operand| is_simple(operand, 3)) =>
            {
                self.height += 1;
                self.each(operands.iter())?;
                match position {
                    Position::Tail => Op::TailCallGlobal { count, at: to, global },
                    Position::Inner => Op::CallGlobal {
                        count,
                        at: to,
                        global,
                        next: self.code.ops.len() as Label + 1,
                    },
                }
            }
            Kind::App(operator, operands) => {
                self.each(term.children())?;
                let (count, tail) = (operands.len() as u32, position == Position::Tail);
                if self.step_of.is_some() && operator.as_primitive() == self.step_of {
                    let next = if tail { Op::NOWHERE } else { self.code.ops.len() as Label + 2 };
                    self.plain(Op::Again { at: to, entry: self.entry, next });
                }
                if tail {
                    Op::TailCall { at: to, count }
                } else {
                    Op::Call { at: to, count, next: self.code.ops.len() as Label + 1 }
                }
            }
            Kind::Assign(how, parts) => {
                self.assignment(*how, parts, term.span())?;
                Op::Load { to, word: Word::UNSPECIFIED }
            }
            Kind::Unsupported(what) => self.failure(Halt::unsupported(what.as_str())),
            _ => self.failure(Halt::unsupported("a location in a program")),
        };
        self.emit(op, Site { span: term.span(), call: None });
        Ok(())
    }

    #[inline(never)]
    fn assignment(&mut self, how: Assign, parts: &[Term], span: Span) -> Result<(), Limit> {
        let ((targets, values), first) = (Assign::halves(parts), self.height);
        self.each(values)?;
        for (from, target) in (first..).zip(targets) {
            let store = match target.kind() {
                Kind::Global(global) => Op::StoreGlobal { how, index: self.global(*global), from },
                Kind::Var(name)
                    if let Some(&Variable { place, is_cell: true }) = self.scope.get(*name) =>
                {
                    match place {
                        Place::Local(cell) => Op::Store { how, cell, from },
                        Place::Captured(index) => {
                            self.plain(Op::Captured { to: self.height, index });
                            Op::Store { how, cell: self.height, from }
                        }
                    }
                }
                _ => self.failure(Halt::unsupported("assignment to a variable without a cell")),
            };
            self.emit(store, Site { span, call: None });
        }
        Ok(())
    }

    #[inline(never)]
    fn function(&mut self, abstraction: &Term) -> u32 {
        let index = self.code.functions.len() as u32;
        if abstraction.free().is_empty()
            && let known = *self.code.closed.entry(abstraction.address()).or_insert(index)
            && known != index
        {
            return known;
        }
        let in_scope =
            abstraction.free().iter().filter_map(|name| Some((name, *self.scope.get(name)?)));
        let (captured, sources) =
            in_scope.map(|(name, Variable { place, is_cell })| ((name, is_cell), place)).unzip();
        let abstraction = abstraction.clone();
        self.code.functions.push(Function { abstraction, captured, sources });
        self.code.entrances.push(Entrance { count: Entrance::NEVER, body: Routine::default() });
        index
    }

    fn literal(&mut self, datum: &Term) -> Op {
        match self.memory.quoted(datum) {
            word if word.is(Tag::Int) || word.is(Tag::Special) => {
                Op::Load { to: self.height, word }
            }
            word => {
                self.code.literals.push(word);
                Op::Literal { to: self.height, index: self.code.literals.len() as u32 - 1 }
            }
        }
    }

    /// The global that `term` is, if it has a value already. It then always will.
    fn defined(&self, term: &Term) -> Option<u32> {
        let Kind::Global(global) = term.kind() else { return None };
        self.code
            .global_indices
            .get(&global.name)
            .copied()
            .filter(|index| self.code.values[*index as usize] != Word::EMPTY)
    }

    fn global(&mut self, global: Global) -> u32 {
        *self.code.global_indices.entry(global.name).or_insert_with(|| {
            self.code.globals.push(global);
            self.code.values.push(Word::EMPTY);
            self.code.globals.len() as u32 - 1
        })
    }

    fn failure(&mut self, halt: Halt) -> Op {
        self.code.halts.push(halt);
        Op::Fail(self.code.halts.len() as u32 - 1)
    }
}
