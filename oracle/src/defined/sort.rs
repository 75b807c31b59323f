//! The kinds of value.

use std::collections::BTreeSet;

use lamcheck_semantics::{Constant, Datum, Opaque, Shape, Value};

use super::Heap;

lamcheck_semantics::word_enum! {
    /// The kinds of value that interpreters treat differently by mistake.
    pub(crate) enum Sort as "sort" {
        True = "true",
        False = "false",
        Zero = "0",
        Positive = "a positive integer",
        Negative = "a negative number",
        Large = "a large integer",
        Fraction = "a fraction",
        Float = "a float",
        Nil = "the empty list",
        Pair = "a pair",
        Dotted = "a dotted pair",
        EmptyString = "the empty string",
        String = "a string",
        Symbol = "a symbol",
        Procedure = "a procedure",
        Character = "a character",
        EmptyVector = "the empty vector",
        Vector = "a vector",
        Bytevector = "a bytevector",
        Record = "a record",
        Continuation = "a continuation",
        ErrorObject = "an error object",
        NoValues = "no values",
        Values = "several values",
        Cycle = "a cycle",
        Other = "a promise, a port or no value",
    }
}

impl Sort {
    pub fn of(value: &Value, heap: Heap) -> Sort {
        match heap.outline(value) {
            Constant::Bool(true) => Sort::True,
            Constant::Bool(false) => Sort::False,
            Constant::Number(n) => match n.as_i64() {
                _ if n.as_float().is_some() => Sort::Float,
                Some(0) => Sort::Zero,
                Some(1..0x4000_0000) => Sort::Positive,
                Some(-0x4000_0000..0) => Sort::Negative,
                None if n.to_string().contains('/') => Sort::Fraction,
                _ => Sort::Large,
            },
            Constant::Nil => Sort::Nil,
            Constant::Text(text) if text.is_empty() => Sort::EmptyString,
            Constant::Symbol(_) => Sort::Symbol,
            Constant::Char(_) => Sort::Character,
            Constant::Primitive(_) | Constant::Opaque(Opaque::Function) => Sort::Procedure,
            outline => {
                outline.shape().map_or(Sort::Other, |shape| Sort::of_object(shape, value, heap))
            }
        }
    }

    fn of_object(shape: Shape, value: &Value, heap: Heap) -> Sort {
        let is_list = |rest: &Value| rest.outline() == Constant::Nil || heap.pair(rest).is_some();
        match shape {
            Shape::Pair if heap.pair(value).is_some_and(|[_, rest]| is_list(&rest)) => Sort::Pair,
            Shape::Pair => Sort::Dotted,
            Shape::String => Sort::String,
            Shape::Vector if heap.slots(value).is_empty() => Sort::EmptyVector,
            Shape::Vector => Sort::Vector,
            Shape::Bytevector => Sort::Bytevector,
            Shape::Record => Sort::Record,
            Shape::Continuation => Sort::Continuation,
            Shape::Error => Sort::ErrorObject,
            Shape::Values if heap.slots(value).is_empty() => Sort::NoValues,
            Shape::Values => Sort::Values,
            Shape::Label => Sort::Cycle,
            _ if shape.is_procedure() => Sort::Procedure,
            _ => Sort::Other,
        }
    }

    /// Those of the items of `value`, at any depth.
    pub fn within(value: &Value, heap: Heap) -> BTreeSet<Sort> {
        let contents = heap.contents(value);
        let mut sorts = BTreeSet::from_iter(contents.has_cycle.then_some(Sort::Cycle));
        for holder in &contents.values {
            let (sort, mut slots) = (Sort::of(holder, heap), heap.slots(holder));
            match sort {
                Sort::Pair => slots.truncate(1),
                Sort::Dotted => _ = sorts.insert(sort),
                Sort::Vector => {}
                _ => continue,
            }
            sorts.extend(slots.iter().map(|slot| Sort::of(slot, heap)));
        }
        sorts
    }
}
