//! The primitives of every dialect, which all evaluators share.

mod atomic;
mod call;
pub(crate) mod characters;
mod continuation;
mod control;
mod course;
mod equality;
mod exceptions;
mod extent;
pub(crate) mod identity;
mod lazy;
mod lists;
mod objects;
mod ports;
mod promises;
mod sequences;
mod table;
mod template;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use continuation::Continuation;
pub use identity::Primitive;
pub use lazy::Laziness;
pub use template::Template;

use crate::{Arity, Changes, Constant, Datum, Dialect, Halt, Name, Rule, RunError, Runtime, Shape};
use atomic::Operands;
use call::Call;
use control::ControlOperation;
use lists::ListOperation;
use objects::ObjectOperation;
use ports::PortOperation;
use sequences::SequenceOperation;
use table::{Operation, ROWS, Row};

/// The forms that lower to a call that can go wrong.
const FORMS: [&str; 1] = ["unquote-splicing"];

/// What applying a primitive comes to.
pub enum Action<V> {
    /// This value.
    Value(V),
    /// The value of this template, with these values in its holes. A primitive that calls a
    /// procedure unfolds one step in this way, so the table needs no evaluator of its own.
    Unfold(Template, Vec<V>),
    /// The value of this procedure, called on the current continuation.
    Capture(V),
    /// Nothing here: this continuation goes on with this value.
    Resume(Continuation<V>, V),
}

static BY_NAME: LazyLock<FxHashMap<(Dialect, Name), Primitive>> = LazyLock::new(|| {
    let entry = |(i, row): (usize, &Row)| ((row.dialect, Name::new(row.name)), Primitive::at(i));
    ROWS.iter().enumerate().map(entry).collect()
});

impl Primitive {
    /// `succ`
    pub const SUCC: Primitive = table::find(Dialect::Lambda, "succ");
    /// `pred`
    pub const PRED: Primitive = table::find(Dialect::Lambda, "pred");
    /// `iszero`
    pub const IS_ZERO: Primitive = table::find(Dialect::Lambda, "iszero");
    /// The primitives of the `lambda` dialect.
    pub const TAPL: [Primitive; 3] = [Primitive::SUCC, Primitive::PRED, Primitive::IS_ZERO];

    /// Scheme's `cons`.
    pub const CONS: Primitive = table::find(Dialect::Scheme, "cons");
    /// Hyper-Pure LISP's `ATOM`.
    pub const ATOM: Primitive = table::find(Dialect::Hyperlisp, "ATOM");
    /// Its `EQ`.
    pub const EQ: Primitive = table::find(Dialect::Hyperlisp, "EQ");
    /// The `append` that `,@` lowers to.
    #[doc(hidden)]
    pub const SPLICE: Primitive = table::find(Dialect::Scheme, "append").for_form(0);
    /// `call/cc`
    pub const CALL_CC: Primitive = table::find(Dialect::Scheme, "call/cc");
    /// Calls its first operand on the others, if that is an object that can be called.
    pub const CALL_OBJECT: Primitive = table::find(Dialect::Scheme, "#%call");
    /// The identity, around a top-level form. A continuation reaches no further out.
    pub const TOP: Primitive = table::find(Dialect::Scheme, "#%top");
    pub(crate) const MEMV: Primitive = table::find(Dialect::Scheme, "memv");
    pub(crate) const DELAY_FORCE: Primitive = table::find(Dialect::Scheme, "#%delay-force");
    pub(crate) const DELAY: Primitive = table::find(Dialect::Scheme, "#%make-lazy");
    pub(crate) const INPUT: Primitive = table::find(Dialect::Lisp, "input");

    const fn at(row: usize) -> Primitive {
        Primitive { row: row as u32, written: row as u32 }
    }

    const fn for_form(self, form: usize) -> Primitive {
        Primitive { written: (ROWS.len() + form) as u32, ..self }
    }

    /// The name that its errors give.
    fn who(self) -> &'static str {
        let written = self.written as usize;
        ROWS.get(written).map_or_else(|| FORMS[written - ROWS.len()], |row| row.name)
    }

    /// The primitive that `name` means in `dialect`, until a program rebinds it.
    pub fn named(dialect: Dialect, name: Name) -> Option<Primitive> {
        BY_NAME.get(&(dialect, name)).copied()
    }

    /// The primitives that programs of `dialect` can name.
    pub fn all(dialect: Dialect) -> impl Iterator<Item = Primitive> {
        let all = (0..ROWS.len()).map(Primitive::at);
        all.filter(move |p| p.row().dialect == dialect && !p.name().starts_with("#%"))
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// How many operands it takes.
    pub fn arity(self) -> Arity {
        self.row().arity
    }

    /// The dialect that it belongs to.
    pub fn dialect(self) -> Dialect {
        self.row().dialect
    }

    /// Whether applying it always gives a value or an error.
    pub fn never_unfolds(self) -> bool {
        use SequenceOperation::{ForEach, ForEachFrom, Map, MapFrom};
        match self.operation() {
            Operation::Atomic(_) | Operation::Textual(..) | Operation::Is(_) => true,
            Operation::Object(_) | Operation::Course(_) => true,
            Operation::List(list) => {
                !matches!(list, ListOperation::Member(_) | ListOperation::Assoc(_))
            }
            Operation::Sequence(sequence) => {
                !matches!(sequence, Map(_) | ForEach(_) | MapFrom | ForEachFrom)
            }
            Operation::Port(port) => !matches!(port, PortOperation::CallWith),
            Operation::Control(control) => matches!(control, ControlOperation::Values),
            Operation::Promise(_) | Operation::Extent(_) | Operation::Exception(_) => false,
        }
    }

    /// Whether it compares values, and so may tell equal ones apart.
    pub(crate) fn compares(self) -> bool {
        use ListOperation::{Assoc, Member, Same};
        matches!(self.operation(), Operation::List(Same(_) | Member(_) | Assoc(_)))
    }

    /// Whether it is `call/cc`, by either name.
    pub fn captures(self) -> bool {
        matches!(self.operation(), Operation::Control(ControlOperation::CallCc))
    }

    /// Whether a program that has it may change what is in the store already.
    #[inline]
    pub(crate) fn mutates(self) -> bool {
        use {PortOperation::*, SequenceOperation::*};
        match self.operation() {
            Operation::List(list) => matches!(list, ListOperation::Set(_)),
            Operation::Sequence(sequence) => matches!(sequence, Set(_) | Fill(_) | CopyInto(_)),
            Operation::Port(port) => matches!(port, Open(_) | Read),
            Operation::Promise(promise) => matches!(promise, promises::PromiseOperation::Make(_)),
            Operation::Object(_) | Operation::Course(_) => true,
            _ => false,
        }
    }

    /// What a program must keep in the store if it has this primitive.
    pub(crate) fn changes(self) -> Changes {
        use SequenceOperation::{CopyInto, Fill, Set};
        let operation = self.operation();
        // Datum labels are tied by changing pairs.
        let pairs = matches!(
            operation,
            Operation::List(ListOperation::Set(_))
                | Operation::Object(ObjectOperation::Thaw)
                | Operation::Port(PortOperation::Read)
        );
        let strings = matches!(
            operation,
            Operation::Sequence(Set(Shape::String) | Fill(Shape::String) | CopyInto(Shape::String))
        );
        Changes { pairs, strings }
    }

    #[inline]
    fn operation(self) -> Operation {
        self.row().operation
    }

    #[inline]
    fn row(self) -> &'static Row {
        &ROWS[self.row as usize]
    }

    /// Applies the primitive to values.
    pub fn apply<H: Runtime>(
        self,
        runtime: &mut H,
        arguments: &[H::Value],
    ) -> Result<Action<H::Value>, Halt> {
        let Row { arity, operation, .. } = self.row();
        arity.check(arguments.len())?;
        let constant = match operation {
            Operation::Atomic(compute) | Operation::Textual(compute, _)
                if !runtime.changes().strings =>
            {
                let outlines: SmallVec<[Constant; 2]> =
                    arguments.iter().map(|value| runtime.outline(value)).collect();
                compute(Operands { who: self.who(), outlines: &outlines })?
            }
            Operation::Is(test) => test(&runtime.outline(&arguments[0])).into(),
            _ => return self.apply_in_store(runtime, arguments),
        };
        Ok(Action::Value(runtime.atom(constant)))
    }

    /// This is compiled once for each type of value, and not for each runtime.
    fn apply_in_store<V: Clone>(
        self,
        runtime: &mut dyn Runtime<Value = V>,
        arguments: &[V],
    ) -> Result<Action<V>, Halt> {
        let mut call = Call { who: self, runtime };
        match self.operation() {
            Operation::Atomic(compute) => call.on_contents(compute, arguments),
            Operation::Is(test) => call.give(test(&call.runtime.outline(&arguments[0]))),
            Operation::List(operation) => call.on_lists(operation, arguments),
            Operation::Sequence(operation) | Operation::Textual(_, operation) => {
                call.on_sequences(operation, arguments)
            }
            Operation::Object(operation) => call.on_objects(operation, arguments),
            Operation::Promise(operation) => call.on_promises(operation, arguments),
            Operation::Port(operation) => call.on_ports(operation, arguments),
            Operation::Control(operation) => call.on_control(operation, arguments),
            Operation::Extent(operation) => call.on_extent(operation, arguments),
            Operation::Exception(operation) => call.on_exceptions(operation, arguments),
            Operation::Course(operation) => call.on_course(operation, arguments),
        }
    }

    /// The big-step and the small-step rule by which it gives a value for `arguments`.
    #[inline]
    pub fn rules(self, arguments: &[impl Datum]) -> (Rule, Rule) {
        let zero = || arguments.first().is_some_and(|n| n.outline() == 0.into());
        match self {
            Primitive::SUCC => (Rule::BSucc, Rule::ESucc),
            Primitive::PRED if zero() => (Rule::BPredZero, Rule::EPredZero),
            Primitive::PRED => (Rule::BPredSucc, Rule::EPredSucc),
            Primitive::IS_ZERO if zero() => (Rule::BIszeroZero, Rule::EIszeroZero),
            Primitive::IS_ZERO => (Rule::BIszeroSucc, Rule::EIszeroSucc),
            _ => (Rule::BPrim, Rule::EPrim),
        }
    }

    #[cold]
    fn needs(self, wanted: &'static str, found: Constant) -> Halt {
        RunError::WrongType { who: self.who(), wanted, found }.into()
    }
}

impl fmt::Debug for Primitive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
