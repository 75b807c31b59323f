//! The primitives of every dialect, which all evaluators share.

mod atomic;
mod control;
pub(crate) mod identity;
mod lazy;
mod lists;
mod table;
mod template;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub use identity::Primitive;
pub use lazy::Laziness;
pub use template::Template;

use crate::{Arity, Constant, Datum, Dialect, Halt, Name, Rule, RunError, Runtime};
use atomic::Operands;
use table::{Operation, ROWS, Row};

/// The forms that lower to a call that can go wrong.
const FORMS: [&str; 2] = ["unquote-splicing", "delay-force"];

/// What applying a primitive comes to.
pub enum Action<V> {
    /// This value.
    Value(V),
    /// The value of this template, with these values in its holes. A primitive that calls a
    /// procedure unfolds one step in this way, so the table needs no evaluator of its own.
    Unfold(Template, Vec<V>),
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
    pub(crate) const MEMV: Primitive = table::find(Dialect::Scheme, "memv");
    pub(crate) const DELAY_FORCE: Primitive = table::find(Dialect::Scheme, "force").for_form(1);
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

    /// Whether applying it always gives a value or an error, and never [`Action::Unfold`].
    pub fn never_unfolds(self) -> bool {
        use lists::ListOperation::{Assoc, Member};
        !matches!(
            self.row().operation,
            Operation::Control(_) | Operation::List(Member(_) | Assoc(_))
        )
    }

    /// Whether it compares values, and so may tell equal ones apart.
    pub(crate) fn compares(self) -> bool {
        use lists::ListOperation::{Assoc, Member, Same};
        matches!(self.row().operation, Operation::List(Same(_) | Member(_) | Assoc(_)))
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
            Operation::Atomic(compute) => {
                let outlines: SmallVec<[Constant; 2]> =
                    arguments.iter().map(|v| runtime.view(v).outline()).collect();
                compute(Operands { who: self.who(), outlines: &outlines })?
            }
            Operation::Is(test) => test(&runtime.view(&arguments[0]).outline()).into(),
            Operation::List(operation) => {
                return lists::apply(*operation, self, runtime, arguments);
            }
            Operation::Control(operation) => {
                return control::apply(*operation, self, runtime, arguments);
            }
        };
        Ok(Action::Value(runtime.atom(constant)))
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
