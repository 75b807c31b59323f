//! The primitives that records and datum labels lower to.

use rustc_hash::FxHashMap;

use super::Action;
use super::call::{Call, Step};
use crate::{Constant, Halt, RunError, Shape};

#[derive(Clone, Copy)]
pub(super) enum ObjectOperation {
    RecordType,
    Record,
    IsRecord,
    /// Gets or changes a field, given the type, the name to blame, the index and the record.
    Field,
    Thaw,
}

impl<V: Clone> Call<'_, V> {
    pub fn on_objects(&mut self, operation: ObjectOperation, arguments: &[V]) -> Step<V> {
        use ObjectOperation::*;
        Ok(Action::Value(match (operation, arguments) {
            (RecordType, [name, _]) => {
                self.symbol(name)?;
                self.runtime.object(Shape::RecordType, &arguments[..1])
            }
            (Record, [kind, ..]) => {
                self.header(Shape::RecordType, kind)?;
                self.runtime.object(Shape::Record, arguments)
            }
            (IsRecord, [kind, value]) => self.atom(self.fields(kind, value).is_some()),
            (Field, [kind, who, index, record, new @ ..]) => {
                let slot = self.index(index)?;
                if self.fields(kind, record).is_none_or(|fields| slot >= fields) {
                    let (who, found) = (self.symbol(who)?.as_str(), self.runtime.outline(record));
                    let wanted = "a record of its own type";
                    return Err(RunError::WrongType { who, wanted, found }.into());
                } else if new.is_empty() {
                    return Ok(Action::Value(self.runtime.slot(record, slot + 1)));
                }
                self.change(record, slot + 1, new)?;
                self.atom(Constant::Unspecified)
            }
            (Thaw, [literal]) => self.thaw(literal.clone())?,
            _ => return self.miscounted(),
        }))
    }

    /// How many fields `value` has, if it is a record of the type `kind`.
    fn fields(&self, kind: &V, value: &V) -> Option<usize> {
        let header = self.runtime.header(value).filter(|header| header.shape == Shape::Record)?;
        let is_of_kind = self.runtime.identical(kind, &self.runtime.slot(value, 0));
        header.length.checked_sub(1).filter(|_| is_of_kind)
    }

    /// A new copy of `literal`, in which each datum label is the object that it stands for.
    pub fn thaw(&mut self, literal: V) -> Result<V, Halt> {
        let mut labels = FxHashMap::default();
        let (mut whole, mut pending) = (literal.clone(), vec![(None, literal)]);
        while let Some((place, mut datum)) = pending.pop() {
            let mut numbers = Vec::new();
            let copy = loop {
                match self.runtime.header(&datum).map(|header| (header.shape, header.length)) {
                    Some((Shape::Label, 1)) => {
                        let known =
                            labels.get(&self.index(&self.runtime.slot(&datum, 0))?).cloned();
                        break known.ok_or_else(|| self.out_of_range("a label is not defined"))?;
                    }
                    Some((Shape::Label, _)) => {
                        numbers.push(self.index(&self.runtime.slot(&datum, 0))?);
                        datum = self.runtime.slot(&datum, 1);
                    }
                    Some((Shape::String, _)) => {
                        break self
                            .substring(&datum, &[])
                            .and_then(|text| Ok(self.string(text)?))?;
                    }
                    Some((shape @ (Shape::Pair | Shape::Vector | Shape::Bytevector), length)) => {
                        let slots = self.slots(&datum, 0..length)?;
                        let copy = self.runtime.object(shape, &slots);
                        let inner = slots.into_iter().enumerate().rev();
                        let inner = inner.filter(|(_, slot)| self.runtime.header(slot).is_some());
                        pending.extend(inner.map(|(i, slot)| (Some((copy.clone(), i)), slot)));
                        self.within_memory(pending.len())?;
                        break copy;
                    }
                    _ => break datum,
                }
            };
            labels.extend(numbers.into_iter().map(|number| (number, copy.clone())));
            match place {
                Some((object, index)) => self.runtime.set_slot(&object, index, copy),
                None => whole = copy,
            }
        }
        Ok(whole)
    }
}
