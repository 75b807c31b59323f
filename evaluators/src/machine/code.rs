//! The machine's instructions, and the compiled program.
//!
//! A call's frame is a stretch of the value stack: the closure in slot 0, then the arguments, and
//! then `let` variables and intermediate results. Instructions name these slots. A result always
//! goes to the first free one, so every slot below a call is live, and none above it is.

use lamcheck_semantics::{
    Assign, Global, Halt, Name, Primitive, Shape, Span, Template, Term, Truth,
};
use rustc_hash::FxHashMap;

use super::quick::Quick;
use super::word::Word;

/// Nearly every frame has at most so many slots.
pub(super) const NARROW_FRAME: usize = 256;

/// An offset in the running frame.
pub(super) type Slot = u32;
/// A position in `Code::ops`.
pub(super) type Label = u32;

#[derive(Clone, Copy)]
pub(super) enum Op {
    Move {
        to: Slot,
        from: Slot,
    },
    /// A word that the collector never changes.
    Load {
        to: Slot,
        word: Word,
    },
    /// An entry of `Code::literals`.
    Literal {
        to: Slot,
        index: u32,
    },
    /// A word that the running closure captured.
    Captured {
        to: Slot,
        index: u32,
    },
    /// The contents of a cell that it captured.
    CapturedDeref {
        to: Slot,
        index: u32,
    },
    Global {
        to: Slot,
        index: u32,
    },
    Deref {
        to: Slot,
        cell: Slot,
    },
    /// Moves what is in the slot into a new cell.
    Enclose(Slot),
    Store {
        how: Assign,
        cell: Slot,
        from: Slot,
    },
    StoreGlobal {
        how: Assign,
        index: u32,
        from: Slot,
    },
    Close {
        to: Slot,
        function: u32,
    },
    /// Calls the function in `at` on the slots after it, and leaves its value in `at`.
    Call {
        at: Slot,
        count: u32,
        next: Label,
    },
    /// Likewise, in place of the running one. A `Return` follows, for when it is a primitive.
    TailCall {
        at: Slot,
        count: u32,
    },
    /// These take the function from a global that is defined, once the operands are ready.
    CallGlobal {
        count: u8,
        at: Slot,
        global: u32,
        next: Label,
    },
    TailCallGlobal {
        count: u8,
        at: Slot,
        global: u32,
    },
    /// Comes before the call by which `map` or `for-each` goes on. If the list has more, it enters
    /// the running routine again, which starts at `entry`, without asking the primitive.
    Again {
        at: Slot,
        entry: Label,
        next: Label,
    },
    Return(Slot),
    /// `Load`, and then `Return`.
    ReturnWord(Word),
    /// Applies the site's primitive, which never unfolds, to the slots from `at` up.
    Apply {
        at: Slot,
    },
    // These do the common case of the site's primitive, and leave the rest to it.
    Add {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    AddInt {
        to: Slot,
        a: Slot,
        b: i32,
    },
    Subtract {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    SubtractInt {
        to: Slot,
        a: Slot,
        b: i32,
    },
    Multiply {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Quotient {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Remainder {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Abs {
        to: Slot,
        from: Slot,
    },
    Car {
        to: Slot,
        from: Slot,
    },
    Cdr {
        to: Slot,
        from: Slot,
    },
    /// The bits of `path`, below its highest, are 0 for `car` and 1 for `cdr`, the first lowest.
    Select {
        to: Slot,
        from: Slot,
        path: u8,
    },
    Cons {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    /// An element of a vector, a string or a bytevector.
    Element {
        shape: Shape,
        to: Slot,
        a: Slot,
        b: Slot,
    },
    SetElement {
        shape: Shape,
        a: Slot,
        b: Slot,
        from: Slot,
    },
    /// `Apply`, for a primitive that has a quick way.
    Quick {
        count: u8,
        at: Slot,
        quick: Quick,
    },
    // These jump if their test comes to `when`, which for integers is if `orders` has theirs.
    IfOrdered {
        when: bool,
        orders: Orders,
        a: Slot,
        b: Slot,
        target: Label,
    },
    IfOrderedInt {
        when: bool,
        orders: Orders,
        a: Slot,
        b: i32,
        target: Label,
    },
    IfIdentical {
        when: bool,
        a: Slot,
        b: Slot,
        target: Label,
    },
    IfNull {
        when: bool,
        a: Slot,
        target: Label,
    },
    IfPair {
        when: bool,
        a: Slot,
        target: Label,
    },
    IfTrue {
        when: bool,
        truth: Truth,
        a: Slot,
        target: Label,
    },
    Jump(Label),
    /// Charges the β step of a `let`.
    Beta,
    /// Halts with an entry of `Code::halts`.
    Fail(u32),
}

impl Op {
    /// Where a tail call goes on.
    pub const NOWHERE: Label = Label::MAX;

    #[inline(always)]
    pub fn is_tail_call(self) -> bool {
        matches!(self, Op::TailCall { .. } | Op::TailCallGlobal { .. })
    }

    /// Where it jumps to, if it can jump.
    pub fn target(&mut self) -> Option<&mut Label> {
        use Op::*;
        match self {
            IfOrdered { target, .. } | IfOrderedInt { target, .. } | IfIdentical { target, .. } => {
                Some(target)
            }
            IfNull { target, .. }
            | IfPair { target, .. }
            | IfTrue { target, .. }
            | Jump(target) => Some(target),
            _ => None,
        }
    }
}

/// A bit for each of less, equal and greater.
#[derive(Clone, Copy)]
pub(super) struct Orders(pub u8);

impl Orders {
    /// Those for which a test for these comes to `when`.
    pub fn giving(self, when: bool) -> Orders {
        Orders(if when { self.0 } else { !self.0 })
    }

    #[inline(always)]
    pub fn include(self, a: i64, b: i64) -> bool {
        self.0 >> (u8::from(a >= b) + u8::from(a > b)) & 1 == 1
    }
}

/// Where an instruction comes from.
#[derive(Clone, Copy, Default)]
pub(super) struct Site {
    pub span: Span,
    /// The primitive that it stands for, and how many operands that has.
    pub call: Option<(Primitive, u32)>,
}

/// Where a closure gets a word from when it is made.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Local(Slot),
    Captured(u32),
}

/// An abstraction, which is compiled when it is first called.
pub(super) struct Function {
    pub abstraction: Term,
    /// Its free variables, each with whether it is a cell.
    pub captured: Vec<(Name, bool)>,
    pub sources: Vec<Place>,
}

/// What a call needs of a function.
#[derive(Clone, Copy)]
pub(super) struct Entrance {
    /// The number of arguments with which it can be entered at once.
    pub count: u32,
    pub body: Routine,
}

impl Entrance {
    /// The count of a function that is not compiled yet, or takes any number of arguments.
    pub const NEVER: u32 = u32::MAX;
}

#[derive(Clone, Copy, Default)]
pub(super) struct Routine {
    pub entry: Label,
    /// The number of its instructions, which bounds the work of one call. 0 until it is compiled.
    pub length: u32,
    /// The slots of its frame.
    pub size: u32,
}

#[derive(Default)]
pub(super) struct Code {
    pub ops: Vec<Op>,
    pub sites: Vec<Site>,
    /// Whether any frame has more than `NARROW_FRAME` slots.
    pub is_wide: bool,
    pub functions: Vec<Function>,
    /// One for each of those.
    pub entrances: Vec<Entrance>,
    /// Closed abstractions by address: definitions can share one exponentially often.
    pub closed: FxHashMap<usize, u32>,
    pub templates: FxHashMap<(Template, usize, Span), Routine>,
    pub literals: Vec<Word>,
    pub halts: Vec<Halt>,
    pub globals: Vec<Global>,
    /// The value of each of those, or `Word::EMPTY`.
    pub values: Vec<Word>,
    pub global_indices: FxHashMap<Name, u32>,
}
