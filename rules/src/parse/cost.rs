//! What each liberty costs. A reading that takes fewer is preferred, so that `f(x)` is a call
//! before it is `f` applied to `(x)`, and `a -1` a subtraction before it is an application.

/// So that `e` is a term before it is a sequence of one.
pub const SEQUENCE: u32 = 1;
pub const GROUP: u32 = 2;
pub const SIGN: u32 = 2;
/// A prefix operator whose first token is an infix operator's too.
pub const PREFIX: u32 = 4;
/// Our notation, where the language has the same of its own.
pub const OURS: u32 = 6;
pub const STRAINED: u32 = 8;
/// A call whose result may be outside the sort, or a name of another sort.
pub const LOOSE: u32 = 12;
/// Arithmetic where more than a number may stand.
pub const ARITHMETIC: u32 = 24;
/// Arithmetic on a metavariable that need not be a number.
pub const MAYBE_NUMBER: u32 = 48;
/// A sequence where any sort may stand, so that `print a, b` has two terms and not one.
pub const UNASKED_SEQUENCE: u32 = 150;
/// A term that cannot be in the subset that is asked for.
pub const MISFIT: u32 = 200;
/// What settles a premise that can be read in several ways, best first, after numbers alone.
pub const ATOMS: u32 = 2;
pub const JUDGMENT: u32 = 4;
