//! Runs compiled code: all that the inner loop leaves out, with the limits and the collector.

use std::cell::Cell;

use lamcheck_semantics::{
    Action, Continuation, Halt, Limit, Primitive, Register, RunError, Runtime, Span, Surplus,
    Template, Term,
};

use super::access::Access;
use super::code::{Code, Entrance, NARROW_FRAME, Op, Routine, Site};
use super::compile::{self, Signature};
use super::inner_loop::{Budget, move_down};
use super::memory::{LARGEST_HEAP, Memory};
use super::state::{Frame, State};
use super::word::{Tag, Word};
use super::{read_back, shortcuts};
use crate::Meter;

/// So many instructions run between two looks at the heap and the limits.
const OPS_PER_CHECK: u64 = 8192;
/// So many instructions take about as long as one rule of a reference evaluator.
const OPS_PER_UNIT_OF_WORK: u64 = 16;
/// A call into the primitive table takes about as long as so many rules.
const WORK_PER_PRIMITIVE: u64 = 4;

impl State {
    pub fn evaluate(&mut self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.memory.registers[Register::Extent as usize] = None;
        let (earlier, last) = term.top_level_forms();
        earlier.into_iter().try_for_each(|form| self.run(form, meter).map(drop))?;
        let value = self.run(last, meter)?;
        let term = read_back::term(value, &self.memory, &self.code)?;
        Ok(term.frozen(&value, &Access { memory: &mut self.memory, meter })?)
    }

    fn run(&mut self, term: &Term, meter: &mut Meter) -> Result<Word, Halt> {
        let routine =
            compile::routine(&mut self.code, &mut self.memory, Signature::default(), term)?;
        self.abandon(Word::NIL);
        let mut frame = self.start(routine, &[]);
        loop {
            let budget =
                OPS_PER_CHECK.saturating_sub(self.unchecked).min(meter.betas_left()) as u32;
            let mut left = self.run_inner_loop(&mut frame, Budget::new(budget));
            while let Some(less) = self.transfer(&mut frame, left) {
                left = self.run_inner_loop(&mut frame, less);
            }
            meter.replay(left.betas())?;
            self.unchecked += u64::from(budget - left.left());
            let site = self.code.sites[frame.pc as usize];
            match self.step(&mut frame, site, meter) {
                Ok(None) => {}
                Ok(Some(value)) => return Ok(value),
                // `raise` never returns, so nothing that was waiting is needed.
                Err(halt) => {
                    let access = &mut Access { memory: &mut self.memory, meter };
                    let call = halt.or_at(site.span).raised(access)?;
                    self.abandon(Word::NIL);
                    frame = self.start_call([call[0], call[1]], site.span, meter)?;
                }
            }
        }
    }

    /// The frame of `routine` at the bottom of the stack.
    fn start(&mut self, routine: Routine, arguments: &[Word]) -> Frame {
        self.reserve(routine.size as usize);
        self.stack[0] = Word::UNSPECIFIED;
        self.stack[1..][..arguments.len()].copy_from_slice(arguments);
        Frame { pc: routine.entry, base: 0 }
    }

    /// Likewise, for a routine that calls a function on one argument.
    fn start_call(
        &mut self,
        call: [Word; 2],
        span: Span,
        meter: &mut Meter,
    ) -> Result<Frame, Limit> {
        let routine = self.template(Template::Call, call.len(), span)?;
        let frame = self.start(routine, &call);
        self.check(1 + call.len(), meter).map(|()| frame)
    }

    #[inline]
    pub fn reserve(&mut self, slots: usize) {
        if self.stack.len() < slots + NARROW_FRAME {
            self.stack.resize(slots + slots / 4 + NARROW_FRAME + 64, Word::UNSPECIFIED);
        }
    }

    /// Runs the instruction at which the inner loop has stopped. Gives the value, if it was the last.
    #[inline]
    fn step(
        &mut self,
        frame: &mut Frame,
        site: Site,
        meter: &mut Meter,
    ) -> Result<Option<Word>, Halt> {
        use Op::*;
        let (op, base) = (self.code.ops[frame.pc as usize], frame.base as usize);
        let slot = |slot: u32| self.stack[base + slot as usize];
        frame.pc += 1;
        let (to, operands) = match op {
            Return(from) => return Ok(self.return_to_saved(frame, slot(from))),
            ReturnWord(word) => return Ok(self.return_to_saved(frame, word)),
            Call { at, count, .. } | TailCall { at, count } => {
                return self.call(frame, at, count as usize, op, site.span, meter);
            }
            CallGlobal { at, count, .. } | TailCallGlobal { at, count, .. } => {
                return self.call(frame, at, count.into(), op, site.span, meter);
            }
            Apply { at, .. } | Quick { at, .. } => {
                let (start, (primitive, count)) = (base + at as usize, primitive_of(site));
                self.stack[start] = value_of(self.apply(primitive, start..start + count, meter)?);
                return Ok(self.check(start + 1, meter).map(|()| None)?);
            }
            Beta => return Ok(meter.beta().map(|()| None)?),
            Fail(index) => return Err(self.code.halts[index as usize].clone()),
            Global { index, .. } | StoreGlobal { index, .. } => {
                // It has not been defined. Give it its standard meaning, and try again.
                let initial = self.code.globals[index as usize].initial_value()?;
                self.code.values[index as usize] = self.memory.atom(initial);
                frame.pc -= 1;
                return Ok(None);
            }
            IfTrue { when, truth, a, target } => {
                if truth.of(self.memory.view(slot(a)).outline())? == when {
                    frame.pc = target;
                }
                return Ok(None);
            }
            IfOrdered { a, b, .. } => (None, [a, b, b].map(slot)),
            IfOrderedInt { a, b, .. } => (None, [slot(a), Word::small(b), Word::NIL]),
            AddInt { to, a, b } | SubtractInt { to, a, b } => {
                (Some(to), [slot(a), Word::small(b), Word::NIL])
            }
            Add { to, a, b } | Subtract { to, a, b } | Multiply { to, a, b } => {
                (Some(to), [a, b, b].map(slot))
            }
            SetElement { a, b, from, .. } => (None, [a, b, from].map(slot)),
            Quotient { to, a, b } | Remainder { to, a, b } | Element { to, a, b, .. } => {
                (Some(to), [a, b, b].map(slot))
            }
            Abs { to, from } | Car { to, from } | Cdr { to, from } | Select { to, from, .. } => {
                (Some(to), [slot(from); 3])
            }
            // Only an empty cell stops any other.
            _ => return Err(RunError::Uninitialised.into()),
        };
        let (primitive, count) = primitive_of(site);
        let value = value_of(by_table(primitive, &operands[..count], &mut self.memory, meter)?);
        // A slot below may be waiting for its function, so garbage is left for a call to collect.
        self.unchecked += OPS_PER_CHECK / 64;
        match (to, op) {
            (Some(to), _) => self.stack[base + to as usize] = value,
            (_, IfOrdered { when, target, .. } | IfOrderedInt { when, target, .. })
                if value == when.into() =>
            {
                frame.pc = target
            }
            _ => {}
        }
        Ok(None)
    }

    #[inline]
    fn apply(
        &mut self,
        primitive: Primitive,
        slots: std::ops::Range<usize>,
        meter: &mut Meter,
    ) -> Result<Action<Word>, Halt> {
        let arguments = &self.stack[slots];
        self.unchecked += 8 + arguments.len() as u64;
        if let Some(value) =
            shortcuts::apply(primitive, arguments, &mut self.memory, &mut self.unchecked)
        {
            return Ok(Action::Value(value));
        }
        by_table(primitive, arguments, &mut self.memory, meter)
    }

    /// Calls whatever is in slot `at`, which has `count` arguments after it. Gives the program's
    /// value, if a continuation ends it.
    fn call(
        &mut self,
        frame: &mut Frame,
        at: u32,
        mut count: usize,
        op: Op,
        span: Span,
        meter: &mut Meter,
    ) -> Result<Option<Word>, Halt> {
        let start = (frame.base + at) as usize;
        let routine = loop {
            let (operator, arguments) = (self.stack[start], start + 1..start + 1 + count);
            let action = match self.memory.primitive(operator) {
                Some(primitive) => self.apply(primitive, arguments, meter)?,
                None if !operator.is(Tag::Closure) => {
                    self.apply(Primitive::CALL_OBJECT, start..arguments.end, meter)?
                }
                None => match self.accept(operator.function(), start, &mut count, meter)? {
                    Some(routine) => break routine,
                    None => {
                        Action::Unfold(Template::Curry, self.stack[start..arguments.end].to_vec())
                    }
                },
            };
            let (template, words) = match action {
                Action::Value(value) => {
                    self.stack[start] = value;
                    return Ok(self.check(start + 1, meter).map(|()| None)?);
                }
                Action::Capture(receiver) => {
                    let k = self.capture(*frame, op, at);
                    *frame = self.start_call([receiver, k], span, meter)?;
                    return Ok(None);
                }
                Action::Resume(k, value) => {
                    self.abandon(self.memory.parts(k.0)[Continuation::<Word>::CONTEXT]);
                    self.stack[0] = value;
                    self.check(1, meter)?;
                    return Ok(self.return_to_saved(frame, self.stack[0]));
                }
                Action::Unfold(template, words) => (template, words),
            };
            let first = start + usize::from(template != Template::Call);
            self.reserve(first + words.len() + 1);
            self.stack[first..][..words.len()].copy_from_slice(&words);
            count = first + words.len() - start - 1;
            if template != Template::Call {
                break self.template(template, count, span)?;
            }
        };
        if op.is_tail_call() {
            move_down(
                Cell::from_mut(&mut self.stack[frame.base as usize..]).as_slice_of_cells(),
                at,
                count as u32,
            );
        } else {
            self.callers.push(*frame);
            frame.base += at;
        }
        frame.pc = routine.entry;
        self.reserve((frame.base + routine.size) as usize);
        self.unchecked += u64::from(routine.length);
        Ok(self.check(frame.base as usize + count + 1, meter).map(|()| None)?)
    }

    /// Fits the arguments to a function and compiles it. Gives `None` if the call is curried.
    fn accept(
        &mut self,
        index: usize,
        start: usize,
        count: &mut usize,
        meter: &mut Meter,
    ) -> Result<Option<Routine>, Halt> {
        let abstraction = self.code.functions[index].abstraction.clone();
        let binder = abstraction.kind().binder().expect("a function is an abstraction");
        if binder.is_curried_over(*count) {
            return Ok(None);
        }
        binder.arity().check(*count)?;
        meter.beta()?;
        let (params, listed) = (binder.params.len(), binder.style.surplus == Surplus::Listed);
        if listed {
            let rest = &self.stack[start + params..=start + *count];
            self.stack[start + params] = Access { memory: &mut self.memory, meter }.list(rest);
            self.unchecked += std::mem::replace(count, params) as u64;
        }
        if self.code.entrances[index].body.length == 0 {
            let captured = &self.code.functions[index].captured.clone();
            let names: Vec<_> = binder
                .params
                .iter()
                .enumerate()
                .map(|(i, name)| (*name, binder.is_cell(i)))
                .collect();
            let signature = Signature { params: &names, captured, step_of: None };
            let routine =
                compile::routine(&mut self.code, &mut self.memory, signature, &binder.body)?;
            let count = if listed { Entrance::NEVER } else { params as u32 };
            self.code.entrances[index] = Entrance { count, body: routine };
        }
        Ok(Some(self.code.entrances[index].body))
    }

    fn template(&mut self, template: Template, holes: usize, span: Span) -> Result<Routine, Limit> {
        if let Some(routine) = self.code.templates.get(&(template, holes, span)) {
            return Ok(*routine);
        }
        let (names, body) = template.over_variables(holes, span);
        let params: Vec<_> = names.into_iter().map(|name| (name, false)).collect();
        let step_of = match template {
            Template::Map(primitive) | Template::ForEach(primitive) if holes == 3 => {
                Some(primitive)
            }
            _ => None,
        };
        let routine = compile::routine(
            &mut self.code,
            &mut self.memory,
            Signature { params: &params, captured: &[], step_of },
            &body,
        )?;
        self.code.templates.insert((template, holes, span), routine);
        Ok(routine)
    }

    /// If it is time, collects garbage and enforces the limits. So many slots are `live`.
    #[inline]
    fn check(&mut self, live: usize, meter: &mut Meter) -> Result<(), Limit> {
        if self.unchecked <= OPS_PER_CHECK && !self.memory.is_due() {
            return Ok(());
        }
        if self.memory.is_due() {
            let Code { literals, values, .. } = &mut self.code;
            self.memory.collect(
                self.stack[..live]
                    .iter_mut()
                    .chain(literals)
                    .chain(values)
                    .chain([&mut self.saved]),
            );
            if self.memory.words.len() > LARGEST_HEAP {
                return Err(Limit::Memory);
            }
        }
        if self.callers.len() > Limit::MACHINE_DEPTH || live > 8 * Limit::MACHINE_DEPTH {
            return Err(Limit::Depth);
        }
        meter.work(1 + std::mem::take(&mut self.unchecked) / OPS_PER_UNIT_OF_WORK)
    }
}

fn primitive_of(site: Site) -> (Primitive, usize) {
    let (primitive, count) = site.call.expect("the compiler notes each primitive");
    (primitive, count as usize)
}

fn by_table(
    primitive: Primitive,
    arguments: &[Word],
    memory: &mut Memory,
    meter: &mut Meter,
) -> Result<Action<Word>, Halt> {
    meter.work(WORK_PER_PRIMITIVE)?;
    primitive.apply(&mut Access { memory, meter }, arguments)
}

/// The result of a primitive that the compiler has given an instruction of its own.
fn value_of(action: Action<Word>) -> Word {
    let Action::Value(value) = action else {
        unreachable!("the compiler calls a primitive that unfolds")
    };
    value
}
