//! An evaluation as a trace of events, which can tell of jumps where a derivation cannot.

use std::ops::ControlFlow;

use lamcheck_semantics::{Place, Primitive, RunError, Term, Value};

/// A piece of an evaluation, whose value something waits for. Tasks nest, and a continuation can
/// leave one or go back into it, so one may return any number of times.
pub struct Task {
    /// How many tasks started before it.
    pub number: usize,
    /// The form that it is a part of, or the call that it makes.
    pub form: Term,
    /// The primitive that unfolded to `form`, unless that is in the program.
    pub within: Option<Primitive>,
    /// What it does.
    pub job: Job,
}

/// What a [`Task`] does.
pub enum Job {
    /// Evaluates an operator, an operand, a test, or a value to bind or assign.
    Part {
        /// The number of the task for the first part of this evaluation of the form.
        first: usize,
        /// Its position in [`Term::children`].
        index: usize,
    },
    /// Evaluates the first half of a sequence.
    Statement,
    /// Applies a procedure to values.
    Call(Value, Vec<Value>),
}

/// One event of a trace.
#[derive(Clone, Copy)]
pub enum Happening<'a> {
    /// The evaluation of a term begins.
    Evaluates(&'a Term),
    /// A task begins.
    Starts(&'a Task),
    /// It gives a value.
    Returns(&'a Task, &'a Value),
    /// A continuation or an error leaves it. Inner tasks are left first.
    Leaves(&'a Task),
    /// A continuation goes back into it. Outer tasks are entered first.
    Reenters(&'a Task),
    /// The contents of a place are used.
    Reads(Place),
    /// They are changed.
    Writes(Place),
    /// Something is printed on standard output.
    Prints,
    /// The program goes wrong, and a handler may yet catch that.
    Fails(&'a RunError),
}

/// What follows a trace.
pub trait Watcher {
    /// Takes in an event, with the `cells` of the store at that time. It may end the evaluation.
    fn see(&mut self, happening: Happening, cells: &[Option<Value>]) -> ControlFlow<()>;

    /// Whether to evaluate the parts after one that has been left, as another order would have. Their
    /// effects are not undone, so the rest of the trace is the program's only if they have none.
    fn wants_skipped(&self, _left: &Task) -> bool {
        false
    }
}
