//! One call of a primitive that needs more than constants, and the checks that all such calls make.

use std::ops::Range;

use super::atomic::{Answer, Operands};
use super::{Action, Primitive, Template};
use crate::dialect::sexp::Writer;
use crate::value::freeze::{Labels, freeze};
use crate::{Constant, Halt, Header, Limit, Name, RunError, Runtime, Shape, cells};

pub(super) type Step<V> = Result<Action<V>, Halt>;

pub(super) struct Call<'a, V> {
    pub who: Primitive,
    pub runtime: &'a mut dyn Runtime<Value = V>,
}

impl<V: Clone> Call<'_, V> {
    pub fn atom(&mut self, constant: impl Into<Constant>) -> V {
        self.runtime.atom(constant.into())
    }

    pub fn give(&mut self, constant: impl Into<Constant>) -> Step<V> {
        Ok(Action::Value(self.atom(constant)))
    }

    /// Goes on with the Scheme expression `text`, in which `v1`, `v2` … are the `holes`.
    pub fn unfold<const N: usize>(&self, text: &'static str, holes: [&V; N]) -> Step<V> {
        Ok(Action::Unfold(Template::Text(self.who, text), holes.map(V::clone).into()))
    }

    pub fn is_false(&self, value: &V) -> bool {
        self.runtime.outline(value) == false.into()
    }

    pub fn shape(&self, value: &V) -> Option<Shape> {
        self.runtime.outline(value).shape()
    }

    pub fn needs(&self, wanted: &'static str, found: &V) -> Halt {
        self.who.needs(wanted, self.runtime.outline(found))
    }

    pub fn out_of_range(&self, why: &'static str) -> Halt {
        RunError::OutOfRange { who: self.who.who(), why }.into()
    }

    /// For a number of operands that the check of arity has ruled out.
    pub fn miscounted(&self) -> Step<V> {
        Err(self.out_of_range("it cannot take so many operands"))
    }

    /// What `get` makes of `values` as the operands of an atomic primitive.
    pub fn operands<T>(
        &self,
        values: &[V],
        get: impl Fn(Operands) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        let outlines: Vec<_> = values.iter().map(|value| self.runtime.contents(value)).collect();
        get(Operands { who: self.who.who(), outlines: &outlines })
    }

    fn operand<T>(&self, value: &V, get: impl Fn(Operands) -> Result<T, Halt>) -> Result<T, Halt> {
        get(Operands { who: self.who.who(), outlines: &[self.runtime.outline(value)] })
    }

    /// An atomic primitive, in a program whose strings are in the store.
    pub fn on_contents(&mut self, compute: fn(Operands) -> Answer, arguments: &[V]) -> Step<V> {
        match self.operands(arguments, compute)? {
            // The name of a symbol cannot be changed.
            Constant::Text(text) if self.who.name() != "symbol->string" => {
                Ok(Action::Value(self.string(text.to_string())?))
            }
            constant => self.give(constant),
        }
    }

    pub fn index(&self, value: &V) -> Result<usize, Halt> {
        self.operand(value, |operands| operands.index(0))
    }

    pub fn symbol(&self, value: &V) -> Result<Name, Halt> {
        self.operand(value, |operands| operands.symbol(0))
    }

    pub fn character(&self, value: &V) -> Result<char, Halt> {
        self.operand(value, |operands| operands.character(0))
    }

    pub fn byte(&self, value: &V) -> Result<u8, Halt> {
        let byte = self.index(value).ok().and_then(|index| index.try_into().ok());
        byte.ok_or_else(|| self.needs("a byte, from 0 to 255", value))
    }

    pub fn procedures<'v>(&self, values: impl IntoIterator<Item = &'v V>) -> Result<(), Halt>
    where
        V: 'v,
    {
        let mut outlines = values.into_iter().map(|value| self.runtime.outline(value));
        let other = outlines.find(|outline| !outline.is_function());
        other.map_or(Ok(()), |found| Err(RunError::NotAFunction(found).into()))
    }

    /// The header of `value`, which must have `shape`.
    pub fn header(&self, shape: Shape, value: &V) -> Result<Header, Halt> {
        let header = self.runtime.header(value).filter(|header| header.shape == shape);
        header.ok_or_else(|| self.needs(shape.noun(), value))
    }

    /// Puts `contents` into the slots of `object` from `start` on, which it must have.
    pub fn change(&mut self, object: &V, start: usize, contents: &[V]) -> Result<(), Halt> {
        if !contents.is_empty() && self.runtime.header(object).is_none_or(|h| h.is_literal) {
            return Err(RunError::Literal(self.who.who()).into());
        }
        (start..)
            .zip(contents)
            .for_each(|(i, item)| self.runtime.set_slot(object, i, item.clone()));
        Ok(())
    }

    pub fn within_memory(&self, slots: usize) -> Result<(), Limit> {
        if slots as u64 > Limit::CELLS { Err(Limit::Memory) } else { Ok(()) }
    }

    /// Charges for making or visiting so many slots.
    pub fn charge(&mut self, slots: usize) -> Result<(), Limit> {
        self.within_memory(slots)?;
        cells::spent(slots as u64 / 4);
        self.runtime.outside().spend()
    }

    pub fn slots(&mut self, object: &V, indices: Range<usize>) -> Result<Vec<V>, Limit> {
        self.charge(indices.len())?;
        Ok(indices.map(|index| self.runtime.slot(object, index)).collect())
    }

    /// All the slots of `value`, which must have `shape`.
    pub fn all_slots(&mut self, shape: Shape, value: &V) -> Result<Vec<V>, Halt> {
        Ok(self.slots(value, 0..self.header(shape, value)?.length)?)
    }

    /// A new string, in the store if the program may change it.
    pub fn string(&mut self, text: String) -> Result<V, Limit> {
        if text.len() > Limit::TEXT_BYTES {
            return Err(Limit::TextSize);
        } else if text.is_empty() || !self.runtime.changes().strings {
            return Ok(self.atom(text));
        }
        self.charge(text.len())?;
        let characters: Vec<_> = text.chars().map(|c| self.atom(c)).collect();
        Ok(self.runtime.object(Shape::String, &characters))
    }

    /// What `write` gives for `value`, or `display` unless `quoted`.
    pub fn written(&self, value: &V, quoted: bool, labels: Labels) -> Result<String, Limit> {
        let writer = Writer { dialect: self.who.dialect(), quoted };
        let text = match self.runtime.outline(value) {
            atom if atom.shape().is_none() => writer.atom(&atom),
            _ => writer.datum(&freeze(self.runtime, value, labels)?)?,
        };
        cells::spent(text.len() as u64 / 4);
        Ok(text)
    }
}
