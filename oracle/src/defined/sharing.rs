//! Which objects are surely distinct, and which may be changed.

use std::collections::HashSet;

use lamcheck_semantics::{Constant, Datum, Opaque, Shape, Value};

use super::Heap;
use super::heap::{cells_of, identity, shape_of};
use super::run::Run;

/// The predicates of equivalence, the finest first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sameness {
    Eq,
    Eqv,
    Equal,
}

impl Run<'_, '_> {
    /// From now on `value` is like a literal: it may be shared, and must not be changed.
    pub fn freeze(&mut self, value: &Value) {
        self.frozen.extend(cells_of(value));
    }

    /// Whether `value` is known to be newly allocated.
    pub fn is_fresh(&self, value: &Value) -> bool {
        cells_of(value).next().is_some_and(|cell| !self.frozen.contains(&cell))
    }

    /// It is an error to change a constant, even in none of its slots. Empty objects all look alike.
    pub fn may_be_constant(&self, value: &Value, heap: Heap) -> bool {
        let is_empty = match value.outline() {
            Constant::Text(text) => text.is_empty(),
            _ => heap.slots(value).is_empty(),
        };
        shape_of(value).is_some()
            && !self.is_fresh(value)
            && (!is_empty || self.usage.has_empty_literal)
    }

    /// Whether R7RS says what `test` gives for `a` and `b`.
    pub fn comparable(&mut self, test: Sameness, a: &Value, b: &Value, heap: Heap) -> Option<()> {
        if test != Sameness::Equal {
            return self.comparable_at_once(test, a, b);
        }
        let (mut pending, mut seen) = (vec![(a.clone(), b.clone())], HashSet::new());
        let mut meets_again = false;
        while let Some((a, b)) = pending.pop() {
            match shape_of(&a).filter(|shape| Some(*shape) == shape_of(&b)) {
                Some(Shape::String | Shape::Bytevector) => {}
                Some(Shape::Pair | Shape::Vector) => {
                    match seen.insert((identity(&a), identity(&b))) {
                        true => pending.extend(heap.slots(&a).into_iter().zip(heap.slots(&b))),
                        false => meets_again = true,
                    }
                }
                // `equal?` may or may not look inside other objects.
                Some(Shape::Record) => self.usage.require(a.is(&b))?,
                _ => self.comparable_at_once(Sameness::Eqv, &a, &b)?,
            }
        }
        let has_cycle = |value| heap.contents(value).has_cycle;
        self.usage.uses_if(meets_again && has_cycle(a) && has_cycle(b), "cyclic-equal")
    }

    fn comparable_at_once(&mut self, test: Sameness, a: &Value, b: &Value) -> Option<()> {
        // A promise may be any kind of object, even the same as its value.
        let is_anything = |value: &Value| {
            value.outline() == Constant::Unspecified || shape_of(value) == Some(Shape::Promise)
        };
        self.usage.require(!is_anything(a) && !is_anything(b))?;
        self.usage.require(self.control.origin(a).or(self.control.origin(b)).is_none())?;
        let is_procedure = |outline: &Constant| {
            matches!(outline, Constant::Primitive(_) | Constant::Opaque(Opaque::Function))
                || outline.shape().is_some_and(Shape::is_procedure)
        };
        let is_defined = match (a.outline(), b.outline()) {
            (Constant::Number(x), Constant::Number(y)) => {
                test != Sameness::Eq && !self.approximations.has(&x) && !self.approximations.has(&y)
            }
            (Constant::Char(x), Constant::Char(y)) => test != Sameness::Eq || x != y,
            (Constant::Eof, Constant::Eof) => false,
            (x, y) if is_procedure(&x) && is_procedure(&y) => {
                self.order.compare(None);
                a.is(b)
            }
            (x, y) if x.shape().is_some() && x.shape() == y.shape() => {
                let cells = cells_of(a).next().zip(cells_of(b).next());
                cells.inspect(|(a, b)| self.order.compare(Some([*a, *b])));
                let is_fieldless = cells_of(a).len().max(cells_of(b).len()) == 1;
                let (a, b) = (self.is_fresh(a), self.is_fresh(b));
                match x.shape() {
                    // A record with no fields has no location to tell it by.
                    Some(Shape::Record) if is_fieldless => cells.is_some_and(|(a, b)| a == b),
                    Some(Shape::Error) => cells.is_some_and(|(a, b)| a == b),
                    // Literals may be shared, and so may empty strings and vectors.
                    _ => a || b,
                }
            }
            _ => true,
        };
        self.usage.require(is_defined)
    }
}
