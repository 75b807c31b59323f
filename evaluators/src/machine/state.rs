//! All that a running machine holds.

use super::code::{Code, Label};
use super::memory::Memory;
use super::word::Word;

#[derive(Default)]
pub(super) struct State {
    pub code: Code,
    pub memory: Memory,
    /// It has room for the whole of the running frame.
    pub stack: Vec<Word>,
    /// Where each waiting call goes on.
    pub callers: Vec<Frame>,
    /// Instructions run since the last check, at most.
    pub unchecked: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub pc: Label,
    pub base: u32,
}
