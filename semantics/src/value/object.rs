//! Values with numbered slots: vectors, records, ports and the like.

use std::ops::Deref;
use std::rc::Rc;

use lamcheck_proofs::Symbols;

use crate::{Location, Mention, Term, cells, stack};

crate::word_enum! {
    /// The kinds of object. Each is given with what its slots hold.
    pub enum Shape as "kind of object" {
        /// The car and the cdr.
        Pair = "pair",
        /// The characters.
        String = "string",
        /// The elements.
        Vector = "vector",
        /// The bytes.
        Bytevector = "bytevector",
        /// The type, then the fields. In a result, the type is only its name.
        Record = "record",
        /// The name.
        RecordType = "record-type",
        /// The state.
        Promise = "promise",
        /// The operands of `values`, unless there is just one.
        Values = "values",
        /// The message, the irritants, and the class of error as a symbol.
        Error = "error",
        /// The first value, and the converter or `#f`.
        Parameter = "parameter",
        /// The formals and the procedure of each clause.
        CaseLambda = "case-lambda",
        /// The extent, and what is left to do, in the evaluator's own form.
        Continuation = "continuation",
        /// A continuation and a value on its way there: the result of a big-step judgment that is left early.
        Escape = "escape",
        /// Whether it is open, the text, the offset, and whether `#!fold-case` is on.
        TextInput = "input-port",
        /// Whether it is open, and what has been written, the last piece first.
        TextOutput = "output-port",
        /// Whether it is open, the bytes, and the offset.
        BinaryInput = "binary-input-port",
        /// Whether it is open, and what has been written, the last piece first.
        BinaryOutput = "binary-output-port",
        /// Nothing.
        StandardInput = "standard-input",
        /// Nothing.
        StandardOutput = "standard-output",
        /// Nothing.
        StandardError = "standard-error",
        /// A frame of the extent: the outer extent, and a handler.
        Handler = "handler",
        /// Likewise, and the extent whose handlers hold while a handler runs.
        Handling = "handling",
        /// Likewise, and the thunks for going in and out.
        Wind = "wind",
        /// Likewise, and then each parameter with its value.
        Parameters = "parameters",
        /// A number and a datum for `#0=datum`, or only a number for `#0#`.
        Label = "label",
    }
}

impl Shape {
    /// Whether an object of this shape can be called.
    pub fn is_procedure(self) -> bool {
        matches!(self, Shape::Parameter | Shape::CaseLambda | Shape::Continuation)
    }

    /// Whether its slots are written when it is.
    pub fn is_data(self) -> bool {
        use Shape::*;
        matches!(self, Pair | String | Vector | Bytevector | Record | Values | Error | Label)
    }

    /// Its name in a sentence.
    pub(crate) fn noun(self) -> &'static str {
        use Shape::*;
        match self {
            Pair => "a pair",
            String => "a string",
            Vector => "a vector",
            Bytevector => "a bytevector",
            Record => "a record",
            RecordType => "a record type",
            Promise => "a promise",
            Values => "several values, or none",
            Error => "an error object",
            Parameter => "a parameter",
            CaseLambda => "a function",
            Continuation => "a continuation",
            TextInput | StandardInput => "a textual input port",
            TextOutput | StandardOutput | StandardError => "a textual output port",
            BinaryInput => "a binary input port",
            BinaryOutput => "a binary output port",
            Handler | Handling | Wind | Parameters => "a frame of the dynamic extent",
            Escape => "an escape",
            Label => "a datum label",
        }
    }
}

/// An object whose slots are consecutive cells of the store, as in section 3.4 of R7RS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    /// Its kind.
    pub shape: Shape,
    /// The cell of its first slot.
    pub first: Location,
    /// How many slots it has, which is at least 1.
    pub length: u32,
}

impl Object {
    /// The cell of the slot at `index`, if it has one.
    pub fn cell(self, index: usize) -> Option<Location> {
        (index < self.length as usize).then(|| Location(self.first.0 + index as u32))
    }

    /// `#<promise ℓ₁>` or `#<vector ℓ₁..ℓ₃>`
    pub(crate) fn name(self, symbols: Symbols) -> String {
        let (shape, first) = (self.shape, self.first.name(symbols));
        match self.cell(self.length as usize - 1).filter(|last| *last != self.first) {
            None => format!("#<{shape} {first}>"),
            Some(last) => format!("#<{shape} {first}..{}>", last.name(symbols)),
        }
    }
}

/// An object that needs no store: one that is written in a program, has no slots, or is in a result.
#[derive(Clone, Debug)]
pub struct Literal(Rc<Slots>);

#[derive(Debug)]
struct Slots {
    shape: Shape,
    terms: Box<[Term]>,
    bulk: u64,
    is_supported: bool,
}

impl Literal {
    /// The object that holds `data`.
    pub fn new(shape: Shape, data: Vec<Term>) -> Literal {
        let bulk = data.iter().map(Term::bulk).sum();
        let is_supported = !data.iter().any(|datum| datum.mentions(Mention::Unsupported));
        cells::made(1 + data.len() as u64 / 8);
        Literal(Rc::new(Slots { shape, terms: data.into(), bulk, is_supported }))
    }

    /// Its kind.
    pub fn shape(&self) -> Shape {
        self.0.shape
    }

    pub(crate) fn bulk(&self) -> u64 {
        self.0.bulk
    }

    pub(crate) fn is_supported(&self) -> bool {
        self.0.is_supported
    }

    pub(crate) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    /// Scheme's `eqv?`. Each shape has just one object with no slots.
    pub(crate) fn is(&self, other: &Literal) -> bool {
        self.address() == other.address() || self.is_empty() && self == other
    }
}

impl Deref for Literal {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        &self.0.terms
    }
}

impl PartialEq for Literal {
    fn eq(&self, other: &Literal) -> bool {
        self.address() == other.address()
            || self.shape() == other.shape() && stack::guard(|| self[..] == other[..])
    }
}

impl Eq for Literal {}

impl Drop for Slots {
    fn drop(&mut self) {
        cells::freed(1 + self.terms.len() as u64 / 8);
        stack::release(std::mem::take(&mut self.terms));
    }
}
