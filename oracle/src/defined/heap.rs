//! Looks inside values, whether their parts are in the store or not.

use std::collections::HashMap;
use std::ops::Range;

use lamcheck_semantics::{Constant, Datum, Opaque, Shape, Value, View};

/// The cells of a store. The default has none, and serves for a result.
#[derive(Clone, Copy, Default)]
pub(crate) struct Heap<'a>(pub &'a [Option<Value>]);

/// What tells one object from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Cell(u32),
    Address(usize),
}

/// A value and all that is inside its pairs and vectors.
#[derive(Default)]
pub(crate) struct Contents {
    /// Each pair and vector is here once.
    pub values: Vec<Value>,
    pub has_sharing: bool,
    pub has_cycle: bool,
}

/// The pairs that follow one another from a value.
pub(super) struct Spine {
    pub pairs: Vec<Value>,
    /// What follows the last, unless they go round.
    pub end: Option<Constant>,
}

/// The cells of `value`'s slots. A literal has none.
pub(super) fn cells_of(value: &Value) -> Range<u32> {
    match value {
        Value::Const(Constant::Object(object)) => object.first.0..object.first.0 + object.length,
        _ => 0..0,
    }
}

pub(super) fn shape_of(value: &Value) -> Option<Shape> {
    value.outline().shape()
}

pub(super) fn identity(value: &Value) -> Option<Identity> {
    match value {
        Value::Const(Constant::Object(object)) => Some(Identity::Cell(object.first.0)),
        Value::Const(Constant::Literal(slots)) => Some(Identity::Address(slots.as_ptr().addr())),
        _ => value.address().map(Identity::Address),
    }
}

impl Heap<'_> {
    /// The number of the next cell to be made.
    pub fn next_cell(self) -> u32 {
        self.0.len() as u32
    }

    pub fn slots(self, value: &Value) -> Vec<Value> {
        match (value, value.view()) {
            (_, View::Pair(first, rest)) => vec![first, rest],
            (Value::Const(Constant::Literal(slots)), _) => {
                slots.iter().map(Value::quoted).collect()
            }
            _ => cells_of(value).filter_map(|cell| self.0.get(cell as usize)?.clone()).collect(),
        }
    }

    pub fn pair(self, value: &Value) -> Option<[Value; 2]> {
        (shape_of(value) == Some(Shape::Pair)).then(|| self.slots(value).try_into().ok())?
    }

    /// Like `Datum::outline`, but the same for a pair or a string wherever it is kept.
    pub fn outline(self, value: &Value) -> Constant {
        match value.outline() {
            Constant::Object(object) if object.shape == Shape::Pair => {
                Constant::Opaque(Opaque::Pair)
            }
            Constant::Object(object) if object.shape == Shape::String => {
                let character = |slot: Value| match slot {
                    Value::Const(Constant::Char(c)) => Some(c),
                    _ => None,
                };
                String::from_iter(self.slots(value).into_iter().filter_map(character)).into()
            }
            outline => outline,
        }
    }

    pub(super) fn spine(self, list: &Value) -> Spine {
        let (mut pairs, mut rest): (Vec<Value>, _) = (Vec::new(), list.clone());
        while let Some([_, next]) = self.pair(&rest) {
            // A walk round a cycle meets, sooner or later, the pair that it was at half way.
            if pairs.get(pairs.len() / 2).is_some_and(|earlier| earlier.is(&rest)) {
                return Spine { pairs, end: None };
            }
            pairs.push(std::mem::replace(&mut rest, next));
        }
        Spine { pairs, end: Some(rest.outline()) }
    }

    /// The items, if `list` is a proper one.
    pub fn items(self, list: &Value) -> Option<Vec<Value>> {
        let Spine { pairs, end } = self.spine(list);
        let first = |pair| self.pair(pair).map(|[first, _]| first);
        (end == Some(Constant::Nil)).then(|| pairs.iter().filter_map(first).collect())
    }

    pub fn contents(self, value: &Value) -> Contents {
        let (mut contents, mut is_open) = (Contents::default(), HashMap::new());
        // A value comes up a second time, to be closed, once all inside it has been seen.
        let mut pending = vec![(value.clone(), false)];
        while let Some((value, closes)) = pending.pop() {
            if matches!(shape_of(&value), Some(Shape::Pair | Shape::Vector | Shape::Label)) {
                let own = identity(&value);
                if closes {
                    is_open.insert(own, false);
                    continue;
                } else if let Some(is_open) = is_open.get(&own) {
                    (contents.has_sharing, contents.has_cycle) =
                        (true, contents.has_cycle | is_open);
                    continue;
                }
                let slots = self.slots(&value);
                is_open.extend((!slots.is_empty()).then_some((own, true)));
                pending.extend((!slots.is_empty()).then(|| (value.clone(), true)));
                pending.extend(slots.into_iter().rev().map(|slot| (slot, false)));
            }
            contents.values.push(value);
        }
        contents
    }
}
