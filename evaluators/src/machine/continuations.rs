//! First-class continuations, as frames that move between the stack and the heap.
//!
//! Capturing moves every waiting frame to the heap, and returning brings them back one at a time.
//! So a frame is copied out once for each time that it has run, however often it is captured.

use lamcheck_semantics::{Action, Continuation, Register, Shape};

use super::state::{Frame, State};
use super::word::{Tag, Word};

/// A frame in the heap has the next one and the place to go on from, and then its slots.
const SLOTS: usize = 2;

impl State {
    pub fn extent(&self) -> Word {
        self.memory.registers[Register::Extent as usize].unwrap_or(Word::NIL)
    }

    /// What the table would make of `(operator operand)`, if that is a plain capture or a jump with
    /// no winds on its way.
    #[inline]
    pub fn control(&self, operator: Word, operand: Word) -> Option<Action<Word>> {
        if operator.is_block(Shape::Continuation) {
            let extent = self.memory.parts(operator)[Continuation::<Word>::EXTENT];
            return (extent == self.extent())
                .then_some(Action::Resume(Continuation(operator), operand));
        }
        let captures = self.memory.primitive(operator)?.captures() && operand.is(Tag::Closure);
        captures.then_some(Action::Capture(operand))
    }

    /// Moves the callers to the heap, and gives them. The last one's slots end at `end`.
    pub fn save_callers(&mut self, end: usize) -> Word {
        let ends = self.callers.iter().skip(1).map(|frame| frame.base as usize).chain([end]);
        for (frame, end) in self.callers.iter().zip(ends) {
            let front = [self.saved, Word::index(frame.pc as usize)];
            let slots = &self.stack[frame.base as usize..end];
            self.saved = self.memory.block_of(Shape::Vector, [&front, slots]);
        }
        self.callers.clear();
        self.saved
    }

    /// Gives `value` to the first frame in the heap. If there is none, it is the program's value.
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
    pub fn abandon(&mut self, saved: Word) {
        self.callers.clear();
        self.saved = saved;
    }
}
