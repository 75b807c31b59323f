//! First-class continuations, as frames that move between the stack and the heap.
//!
//! Capturing moves every waiting frame to the heap, and returning brings them back one at a time.
//! So a frame is copied out once for each time that it has run, however often it is captured.

use lamcheck_semantics::{Continuation, Register, Shape};

use super::code::Op;
use super::inner_loop::Budget;
use super::state::{Frame, State};
use super::word::{Tag, Word};

/// A frame in the heap has the next one and the place to go on from, and then its slots.
const SLOTS: usize = 2;

/// Moving a frame takes about as long as so many instructions.
const OPS_PER_FRAME: u32 = 16;

impl State {
    /// Runs the instruction at which the inner loop has stopped, if it is a return to a frame in
    /// the heap, a plain `call/cc`, or a jump with no winds on its way.
    #[inline]
    pub fn transfer(&mut self, frame: &mut Frame, budget: Budget) -> Option<Budget> {
        let (base, op) = (frame.base as usize, self.code.ops[frame.pc as usize]);
        let at = match op {
            Op::Call { at, count: 1, .. } | Op::TailCall { at, count: 1 } => at,
            Op::CallGlobal { at, count: 1, .. } | Op::TailCallGlobal { at, count: 1, .. } => at,
            Op::Return(from) => {
                return self.jump(frame, self.saved, self.stack[base + from as usize], budget);
            }
            _ => return None,
        };
        let (operator, operand) =
            (self.stack[base + at as usize], self.stack[base + at as usize + 1]);
        if operator.is_block(Shape::Continuation) {
            let slots = self.memory.parts(operator);
            let is_near = slots[Continuation::<Word>::EXTENT] == self.extent();
            return self.jump(
                frame,
                is_near.then(|| slots[Continuation::<Word>::CONTEXT])?,
                operand,
                budget,
            );
        }
        let captures = self.memory.primitive(operator)?.captures() && operand.is(Tag::Closure);
        let entrance =
            captures.then(|| self.code.entrances[operand.function()]).filter(|e| e.count == 1)?;
        let budget = budget.spend(entrance.body.length + OPS_PER_FRAME, 1)?;
        let k = self.capture(Frame { pc: frame.pc + 1, ..*frame }, op, at);
        self.reserve(entrance.body.size as usize);
        (self.stack[0], self.stack[1]) = (operand, k);
        *frame = Frame { pc: entrance.body.entry, base: 0 };
        Some(budget)
    }

    /// Gives `value` to the frames that are `saved`, unless there are none.
    #[inline(always)]
    fn jump(
        &mut self,
        frame: &mut Frame,
        saved: Word,
        value: Word,
        budget: Budget,
    ) -> Option<Budget> {
        let budget = budget.spend(OPS_PER_FRAME, 0).filter(|_| saved != Word::NIL)?;
        self.abandon(saved);
        self.return_to_saved(frame, value);
        Some(budget)
    }

    fn extent(&self) -> Word {
        self.memory.registers[Register::Extent as usize].unwrap_or(Word::NIL)
    }

    /// The continuation of the `call` that is at slot `at` of `frame`. It leaves the stack empty.
    #[inline(always)]
    pub fn capture(&mut self, frame: Frame, call: Op, at: u32) -> Word {
        let mut end = frame.base as usize;
        if !call.is_tail_call() {
            self.callers.push(frame);
            end += at as usize;
        }
        for (i, caller) in self.callers.iter().enumerate() {
            let end = self.callers.get(i + 1).map_or(end, |callee| callee.base as usize);
            let front = [self.saved, Word::index(caller.pc as usize)];
            self.saved = self
                .memory
                .block_of(Shape::Vector, [&front, &self.stack[caller.base as usize..end]]);
        }
        self.callers.clear();
        self.memory.block(Shape::Continuation, &[self.extent(), self.saved])
    }

    /// Gives `value` to the first frame in the heap. If there is none, it is the program's value.
    #[inline(always)]
    pub fn return_to_saved(&mut self, frame: &mut Frame, value: Word) -> Option<Word> {
        let Some((&[next, pc], slots)) = self.memory.parts(self.saved).split_first_chunk::<SLOTS>()
        else {
            return Some(value);
        };
        // The frame has been on the stack before, so there is room.
        self.stack[..slots.len()].copy_from_slice(slots);
        self.stack[slots.len()] = value;
        self.unchecked += slots.len() as u64;
        (self.saved, *frame) = (next, Frame { pc: pc.value() as u32, base: 0 });
        None
    }

    /// Drops all that is waiting, and makes `saved` what is left to do.
    #[inline(always)]
    pub fn abandon(&mut self, saved: Word) {
        self.callers.clear();
        self.saved = saved;
    }
}
