//! The machine's instructions, and the compiled program.
//!
//! A call's frame is a stretch of the value stack: the closure, the arguments from `base` up, and
//! then `let` variables and intermediate results.

use lamcheck_semantics::{Assign, Global, Halt, Name, Primitive, Span, Template, Term, Truth};
use rustc_hash::FxHashMap;

use super::memory::Word;

#[derive(Clone, Copy)]
pub(super) enum Op {
    /// Pushes an entry of `Code::literals`.
    Literal(u32),
    Int(i64),
    /// Pushes the word at this offset from `base`.
    Local(u32),
    /// Pushes a word that the running closure captured.
    Captured(u32),
    Global(u32),
    /// Replaces the cell on top with its contents.
    Deref,
    /// Moves the local at this offset into a new cell.
    Enclose(u32),
    EmptyCell,
    /// Pops a cell, and a value to put in it.
    Store(Assign),
    StoreGlobal(Assign, u32),
    /// Pops the words that this function captures, and pushes a closure.
    Close(u32),
    /// Calls the function under so many arguments.
    Call(u32),
    /// Likewise, in place of the running one. A `Return` follows, for when it is a primitive.
    TailCall(u32),
    Return,
    /// Applies a primitive that never unfolds to so many arguments.
    Apply(Primitive, u32),
    // These do the common case of their primitive, and leave the rest to it.
    Add(Primitive),
    Subtract(Primitive),
    Multiply(Primitive),
    Less(Primitive),
    Greater(Primitive),
    AtMost(Primitive),
    AtLeast(Primitive),
    Equal(Primitive),
    Car(Primitive),
    Cdr(Primitive),
    Cons,
    IsNull,
    IsPair,
    Not,
    /// Pops a guard, and jumps if it is false.
    Unless(Truth, u32),
    Jump(u32),
    Pop,
    /// Removes so many words from under the top one.
    Slide(u32),
    /// Charges the β step of a `let`.
    Beta,
    /// Halts with an entry of `Code::halts`.
    Fail(u32),
}

/// An abstraction, which is compiled when it is first called.
pub(super) struct Function {
    pub abstraction: Term,
    /// Its free variables, each with whether it is a cell.
    pub captured: Vec<(Name, bool)>,
    /// The number of arguments with which it can be entered at once: none, until it is compiled.
    pub ready_for: Option<usize>,
    pub body: Option<Routine>,
}

#[derive(Clone, Copy)]
pub(super) struct Routine {
    pub entry: usize,
    /// The number of its instructions, which bounds the work of one call.
    pub length: u64,
}

#[derive(Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    /// The source of each instruction.
    pub spans: Vec<Span>,
    pub functions: Vec<Function>,
    /// Closed abstractions by address: definitions can share one exponentially often.
    pub closed: FxHashMap<usize, u32>,
    pub templates: FxHashMap<(Template, usize, Span), Routine>,
    pub literals: Vec<Word>,
    pub halts: Vec<Halt>,
    /// Each top-level variable, with its value or `Word::Empty`.
    pub globals: Vec<(Global, Word)>,
    pub global_slots: FxHashMap<Name, u32>,
}
