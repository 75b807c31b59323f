//! All that a running machine holds.

use lamcheck_semantics::Changes;

use super::code::{Code, Label};
use super::memory::Memory;
use super::word::Word;

pub(super) struct State {
    pub code: Code,
    pub memory: Memory,
    /// It has room for the whole of the running frame.
    pub stack: Vec<Word>,
    /// Where each waiting call goes on.
    pub callers: Vec<Frame>,
    /// The calls that wait below those, in the heap.
    pub saved: Word,
    /// Instructions run since the last check, at most.
    pub unchecked: u64,
}

impl State {
    #[inline]
    pub fn new(changes: Changes) -> State {
        let (code, mut memory, stack, callers): (_, Memory, _, _) = Default::default();
        memory.changes = changes;
        State { code, memory, stack, callers, saved: Word::NIL, unchecked: 0 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub pc: Label,
    pub base: u32,
}
