//! Runs compiled code.

use lamcheck_semantics::{
    Action, Assign, Fault, Halt, Heap, Limit, Primitive, Span, Surplus, Template, Term,
};

use super::code::{Code, Op, Routine};
use super::memory::{Access, Memory, Word};
use super::{compile, read_back};
use crate::Meter;

/// So many instructions run between two looks at the heap and the limits.
const OPS_PER_CHECK: u64 = 4096;
/// So many instructions take about as long as one rule of a reference evaluator.
const OPS_PER_UNIT_OF_WORK: u64 = 8;

/// So many take about as long as a call into the primitive table.
const OPS_PER_PRIMITIVE: u64 = 48;

#[derive(Default)]
pub(super) struct State {
    code: Code,
    memory: Memory,
    stack: Vec<Word>,
    /// Where each waiting call goes on.
    callers: Vec<Frame>,
    /// Instructions run since the last check, at most.
    unchecked: u64,
}

#[derive(Clone, Copy)]
struct Frame {
    pc: usize,
    base: usize,
}

impl State {
    pub fn evaluate(&mut self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        let routine =
            compile::routine(&mut self.code, &mut self.memory, std::iter::empty(), &[], term)?;
        self.callers.clear();
        self.stack.clear();
        self.stack.push(Word::Unspecified);
        let mut frame = Frame { pc: routine.entry, base: 1 };
        match self.run(&mut frame, meter) {
            Ok(value) => Ok(read_back::term(value, &self.memory, &self.code)?),
            Err(halt) => Err(halt.or_at(self.span(frame))),
        }
    }

    /// The source of the instruction that `frame` is running.
    fn span(&self, frame: Frame) -> Span {
        self.code.spans[frame.pc - 1]
    }

    #[inline(always)]
    fn run(&mut self, frame: &mut Frame, meter: &mut Meter) -> Result<Word, Halt> {
        loop {
            let op = &self.code.ops[frame.pc];
            frame.pc += 1;
            match *op {
                Op::Literal(index) => self.stack.push(self.code.literals[index as usize]),
                Op::Int(small) => self.stack.push(Word::Int(small)),
                Op::Local(offset) => self.stack.push(self.stack[frame.base + offset as usize]),
                Op::Captured(index) => {
                    let closure = address(self.stack[frame.base - 1]);
                    self.stack.push(self.memory.words[closure + 1 + index as usize]);
                }
                Op::Global(slot) => {
                    let value = self.global(slot)?;
                    self.stack.push(value);
                }
                Op::Deref => {
                    let cell = address(*self.top());
                    *self.top() = self.contents(cell)?;
                }
                Op::Enclose(offset) => {
                    let local = &mut self.stack[frame.base + offset as usize];
                    *local = Word::Cell(self.memory.slot(*local));
                }
                Op::EmptyCell => self.stack.push(Word::Cell(self.memory.slot(Word::Empty))),
                Op::Store(how) => {
                    let cell = address(self.pop());
                    if how == Assign::Set {
                        self.contents(cell)?;
                    }
                    self.memory.words[cell] = self.pop();
                }
                Op::StoreGlobal(how, slot) => {
                    if how == Assign::Set {
                        self.global(slot)?;
                    }
                    self.code.globals[slot as usize].1 = self.pop();
                }
                Op::Close(function) => {
                    let start =
                        self.stack.len() - self.code.functions[function as usize].captured.len();
                    let closure = self.memory.closure(function, &self.stack[start..]);
                    self.replace_from(start, closure);
                }
                Op::Call(count) => *frame = self.call(*frame, count as usize, false, meter)?,
                Op::TailCall(count) => *frame = self.call(*frame, count as usize, true, meter)?,
                Op::Return => {
                    let value = *self.top();
                    self.replace_from(frame.base - 1, value);
                    let Some(caller) = self.callers.pop() else { return Ok(value) };
                    *frame = caller;
                }
                Op::Apply(primitive, count) => self.apply(primitive, count as usize, meter)?,
                Op::Add(p) => self.integers(p, meter, |a, b| a.checked_add(b).map(Word::Int))?,
                Op::Subtract(p) => {
                    self.integers(p, meter, |a, b| a.checked_sub(b).map(Word::Int))?
                }
                Op::Multiply(p) => {
                    self.integers(p, meter, |a, b| a.checked_mul(b).map(Word::Int))?
                }
                Op::Less(p) => self.integers(p, meter, |a, b| Some((a < b).into()))?,
                Op::Greater(p) => self.integers(p, meter, |a, b| Some((a > b).into()))?,
                Op::AtMost(p) => self.integers(p, meter, |a, b| Some((a <= b).into()))?,
                Op::AtLeast(p) => self.integers(p, meter, |a, b| Some((a >= b).into()))?,
                Op::Equal(p) => self.integers(p, meter, |a, b| Some((a == b).into()))?,
                Op::Car(primitive) => self.select(0, primitive, meter)?,
                Op::Cdr(primitive) => self.select(1, primitive, meter)?,
                Op::Cons => {
                    let (rest, first) = (self.pop(), *self.top());
                    *self.top() = self.memory.pair(first, rest);
                }
                Op::IsNull => *self.top() = matches!(self.top(), Word::Nil).into(),
                Op::IsPair => *self.top() = matches!(self.top(), Word::Pair(_)).into(),
                Op::Not => *self.top() = matches!(self.top(), Word::False).into(),
                Op::Unless(truth, target) => match self.pop() {
                    Word::True => {}
                    Word::False => frame.pc = target as usize,
                    other if truth.of(self.memory.view(other).outline())? => {}
                    _ => frame.pc = target as usize,
                },
                Op::Jump(target) => frame.pc = target as usize,
                Op::Pop => drop(self.pop()),
                Op::Slide(count) => {
                    let value = *self.top();
                    self.replace_from(self.stack.len() - 1 - count as usize, value);
                }
                Op::Beta => meter.beta()?,
                Op::Fail(index) => return Err(self.code.halts[index as usize].clone()),
            }
        }
    }

    #[inline(always)]
    fn top(&mut self) -> &mut Word {
        self.stack.last_mut().expect("the compiler balances the stack")
    }

    #[inline(always)]
    fn pop(&mut self) -> Word {
        self.stack.pop().expect("the compiler balances the stack")
    }

    #[inline(always)]
    fn replace_from(&mut self, start: usize, value: Word) {
        self.stack.truncate(start);
        self.stack.push(value);
    }

    #[inline(always)]
    fn contents(&self, cell: usize) -> Result<Word, Halt> {
        match self.memory.words[cell] {
            Word::Empty => Err(Fault::Uninitialised.into()),
            value => Ok(value),
        }
    }

    #[inline(always)]
    fn global(&mut self, slot: u32) -> Result<Word, Halt> {
        match &self.code.globals[slot as usize] {
            (global, Word::Empty) => Ok(self.memory.atom(global.initial_value()?)),
            (_, value) => Ok(*value),
        }
    }

    #[inline(always)]
    fn integers(
        &mut self,
        primitive: Primitive,
        meter: &mut Meter,
        fast: impl Fn(i64, i64) -> Option<Word>,
    ) -> Result<(), Halt> {
        if let [.., Word::Int(a), Word::Int(b)] = self.stack[..]
            && let Some(result) = fast(a, b)
        {
            self.pop();
            *self.top() = result;
            return Ok(());
        }
        self.apply(primitive, 2, meter)
    }

    #[inline(always)]
    fn select(&mut self, slot: usize, primitive: Primitive, meter: &mut Meter) -> Result<(), Halt> {
        let Word::Pair(pair) = *self.top() else { return self.apply(primitive, 1, meter) };
        *self.top() = self.memory.words[pair + slot];
        Ok(())
    }

    #[inline(never)]
    fn apply(&mut self, primitive: Primitive, count: usize, meter: &mut Meter) -> Result<(), Halt> {
        let start = self.stack.len() - count;
        let action = primitive
            .apply(&mut Access { memory: &mut self.memory, meter }, &self.stack[start..])?;
        let Action::Value(value) = action else {
            unreachable!("the compiler calls a primitive that unfolds")
        };
        self.replace_from(start, value);
        self.unchecked += OPS_PER_PRIMITIVE;
        Ok(self.check(meter)?)
    }

    /// Calls the function under `count` arguments, and gives the frame to go on in.
    #[inline(always)]
    fn call(
        &mut self,
        frame: Frame,
        count: usize,
        tail: bool,
        meter: &mut Meter,
    ) -> Result<Frame, Halt> {
        let start = self.stack.len() - count - 1;
        let routine = if let Word::Closure(closure) = self.stack[start]
            && let function = &self.code.functions[self.memory.function(closure)]
            && let (Some(routine), true) = (function.body, function.ready_for == Some(count))
        {
            meter.beta()?;
            routine
        } else if let Some(routine) = self.prepare(start, self.span(frame), meter)? {
            routine
        } else {
            return Ok(frame);
        };
        let base = if tail {
            let length = self.stack.len() - start;
            // Calls have few arguments, and a loop moves them faster than `copy_within`.
            (0..length).for_each(|i| self.stack[frame.base - 1 + i] = self.stack[start + i]);
            self.stack.truncate(frame.base - 1 + length);
            frame.base
        } else {
            self.callers.push(frame);
            start + 1
        };
        self.unchecked += routine.length;
        if self.unchecked > OPS_PER_CHECK {
            self.check(meter)?;
        }
        Ok(Frame { pc: routine.entry, base })
    }

    /// Everything about the call at `start` that is out of the ordinary. Gives the routine to
    /// enter with the stack as it leaves it, or `None` if it has left the call's value there.
    #[inline(never)]
    fn prepare(
        &mut self,
        start: usize,
        span: Span,
        meter: &mut Meter,
    ) -> Result<Option<Routine>, Halt> {
        loop {
            let (operator, arguments) = (self.stack[start], &self.stack[start + 1..]);
            let action = match operator {
                Word::Primitive(primitive) => {
                    primitive.apply(&mut Access { memory: &mut self.memory, meter }, arguments)?
                }
                Word::Closure(closure) => {
                    match self.accept(self.memory.function(closure), start, meter)? {
                        Some(routine) => return Ok(Some(routine)),
                        None => Action::Unfold(Template::Curry, self.stack[start..].to_vec()),
                    }
                }
                _ => return Err(Fault::NotAFunction(self.memory.view(operator).outline()).into()),
            };
            self.stack.truncate(start);
            match action {
                Action::Value(value) => {
                    self.stack.push(value);
                    return Ok(self.check(meter).map(|()| None)?);
                }
                Action::Unfold(Template::Call, call) => self.stack.extend(call),
                Action::Unfold(template, holes) => {
                    self.stack.push(operator);
                    self.stack.extend(&holes);
                    return Ok(Some(self.template(template, holes.len(), span)?));
                }
            }
        }
    }

    /// Fits the arguments to a function and compiles it. Gives `None` if the call is curried.
    fn accept(
        &mut self,
        index: usize,
        start: usize,
        meter: &mut Meter,
    ) -> Result<Option<Routine>, Halt> {
        let abstraction = self.code.functions[index].abstraction.clone();
        let binder = abstraction.kind().binder().expect("a function is an abstraction");
        let (count, params) = (self.stack.len() - start - 1, binder.params.len());
        if binder.is_curried_over(count) {
            return Ok(None);
        }
        binder.arity().check(count)?;
        meter.beta()?;
        let listed = binder.style.surplus == Surplus::Listed;
        if listed {
            let rest =
                Access { memory: &mut self.memory, meter }.list(&self.stack[start + params..]);
            self.replace_from(start + params, rest);
            self.unchecked += count as u64;
        }
        if self.code.functions[index].body.is_none() {
            let captured = self.code.functions[index].captured.clone();
            let names =
                binder.params.iter().enumerate().map(|(i, name)| (*name, binder.is_cell(i)));
            let routine =
                compile::routine(&mut self.code, &mut self.memory, names, &captured, &binder.body)?;
            let function = &mut self.code.functions[index];
            (function.body, function.ready_for) = (Some(routine), (!listed).then_some(params));
        }
        Ok(self.code.functions[index].body)
    }

    fn template(&mut self, template: Template, holes: usize, span: Span) -> Result<Routine, Limit> {
        if let Some(routine) = self.code.templates.get(&(template, holes, span)) {
            return Ok(*routine);
        }
        let (names, body) = template.over_variables(holes, span);
        let params = names.into_iter().map(|name| (name, false));
        let routine = compile::routine(&mut self.code, &mut self.memory, params, &[], &body)?;
        self.code.templates.insert((template, holes, span), routine);
        Ok(routine)
    }

    /// Collects garbage if it is time, and enforces the limits. Every live word must be a root.
    fn check(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        if self.memory.is_due() {
            let globals = self.code.globals.iter_mut().map(|(_, value)| value);
            self.memory
                .collect(self.stack.iter_mut().chain(&mut self.code.literals).chain(globals));
            if self.memory.words.len() as u64 > 2 * Limit::CELLS {
                return Err(Limit::Memory);
            }
        }
        if self.callers.len() > Limit::MACHINE_DEPTH || self.stack.len() > 6 * Limit::MACHINE_DEPTH
        {
            return Err(Limit::Depth);
        }
        meter.work(1 + std::mem::take(&mut self.unchecked) / OPS_PER_UNIT_OF_WORK)
    }
}

#[inline(always)]
fn address(word: Word) -> usize {
    match word {
        Word::Closure(address) | Word::Cell(address) => address,
        _ => unreachable!("the compiler knows which words are closures and cells"),
    }
}
