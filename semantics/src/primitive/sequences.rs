//! The primitives on vectors, strings and bytevectors, which differ only in what they may hold.

use std::ops::Range;

use super::call::{Call, Step};
use super::{Action, Primitive, Template, table};
use crate::{Constant, Dialect, Halt, Shape};

const MAP_FROM: Primitive = table::find(Dialect::Scheme, "#%map-from");
const FOR_EACH_FROM: Primitive = table::find(Dialect::Scheme, "#%for-each-from");

/// Here `Shape::Pair` stands for a list.
#[derive(Clone, Copy)]
pub(super) enum SequenceOperation {
    Make(Shape),
    Of(Shape),
    Length(Shape),
    Ref(Shape),
    Set(Shape),
    Fill(Shape),
    CopyInto(Shape),
    /// Copies a part of the first kind of sequence as the second kind.
    Convert(Shape, Shape),
    Append(Shape),
    FromUtf8,
    ToUtf8,
    Map(Shape),
    ForEach(Shape),
    /// The rest of a `Map` from an index on, as a list.
    MapFrom,
    ForEachFrom,
}

impl<V: Clone> Call<'_, V> {
    pub fn on_sequences(&mut self, operation: SequenceOperation, arguments: &[V]) -> Step<V> {
        use SequenceOperation::*;
        Ok(Action::Value(match (operation, arguments) {
            (Make(shape), [count, fill @ ..]) => {
                self.check_elements(shape, fill)?;
                let usual = match shape {
                    Shape::String => ' '.into(),
                    Shape::Bytevector => 0.into(),
                    _ => Constant::Unspecified,
                };
                let items = self.repeat(count, fill.first(), usual)?;
                self.sequence(shape, &items)?
            }
            (Length(shape), [sequence]) => self.atom(self.header(shape, sequence)?.length as i64),
            (Ref(shape), [sequence, index]) => {
                self.runtime.slot(sequence, self.position(shape, sequence, index)?)
            }
            (Set(shape), [sequence, index, value @ ..]) => {
                return self.overwrite(
                    shape,
                    sequence,
                    self.position(shape, sequence, index)?,
                    value,
                );
            }
            (Fill(shape), [sequence, fill, bounds @ ..]) => {
                let indices = self.bounds(shape, sequence, bounds)?;
                self.charge(indices.len())?;
                self.check_elements(shape, std::slice::from_ref(fill))?;
                return self.overwrite(
                    shape,
                    sequence,
                    indices.start,
                    &vec![fill.clone(); indices.len()],
                );
            }
            (CopyInto(shape), [to, at, from, bounds @ ..]) => {
                let room = self.bounds(shape, to, std::slice::from_ref(at))?;
                let items = self.part(shape, from, bounds)?;
                if items.len() > room.len() {
                    return Err(self.out_of_range("there is no room for all that is copied"));
                }
                return self.overwrite(shape, to, room.start, &items);
            }
            (Convert(from, to), [sequence, bounds @ ..]) => {
                let items = self.part(from, sequence, bounds)?;
                self.sequence(to, &items)?
            }
            (Append(shape), sequences) => {
                let mut items = Vec::new();
                for sequence in sequences {
                    items.extend(self.all_slots(shape, sequence)?);
                    self.within_memory(items.len())?;
                }
                self.sequence(shape, &items)?
            }
            (FromUtf8, [bytes, bounds @ ..]) => {
                let bytes = self.part(Shape::Bytevector, bytes, bounds)?;
                let bytes = bytes.iter().map(|byte| self.byte(byte)).collect::<Result<_, _>>()?;
                let text = String::from_utf8(bytes);
                self.string(text.map_err(|_| self.out_of_range("the bytes are not UTF-8"))?)?
            }
            (ToUtf8, [string, bounds @ ..]) => {
                let text = self.substring(string, bounds)?;
                self.charge(text.len())?;
                let bytes: Vec<_> = text.bytes().map(|byte| self.atom(i64::from(byte))).collect();
                self.runtime.object(Shape::Bytevector, &bytes)
            }
            (Map(shape) | ForEach(shape), [function, sequences @ ..]) => {
                self.procedures([function])?;
                sequences.iter().try_for_each(|sequence| self.header(shape, sequence).map(drop))?;
                let text = match (operation, shape) {
                    (Map(_), Shape::String) => "(list->string (apply #%map-from v1 0 v2))",
                    (Map(_), _) => "(list->vector (apply #%map-from v1 0 v2))",
                    _ => "(apply #%for-each-from v1 0 v2)",
                };
                let sequences = self.runtime.list(sequences);
                return self.unfold(text, [function, &sequences]);
            }
            (MapFrom | ForEachFrom, [function, index, sequences @ ..]) => {
                let (template, end) = match operation {
                    MapFrom => (Template::Map(MAP_FROM), Constant::Nil),
                    _ => (Template::ForEach(FOR_EACH_FROM), Constant::Unspecified),
                };
                let index = self.index(index)?;
                if !sequences
                    .iter()
                    .all(|s| self.runtime.header(s).is_some_and(|h| index < h.length))
                {
                    return self.give(end);
                }
                let mut holes = vec![function.clone()];
                holes.extend(sequences.iter().map(|sequence| self.runtime.slot(sequence, index)));
                holes.push(self.atom(index as i64 + 1));
                holes.extend_from_slice(sequences);
                return Ok(Action::Unfold(template, holes));
            }
            (Of(shape), items) => self.sequence(shape, items)?,
            _ => return self.miscounted(),
        }))
    }

    fn check_elements(&self, shape: Shape, items: &[V]) -> Result<(), Halt> {
        match shape {
            Shape::String => items.iter().try_for_each(|item| self.character(item).map(drop)),
            Shape::Bytevector => items.iter().try_for_each(|item| self.byte(item).map(drop)),
            _ => Ok(()),
        }
    }

    /// A new sequence of `items`.
    pub fn sequence(&mut self, shape: Shape, items: &[V]) -> Result<V, Halt> {
        Ok(match shape {
            Shape::Pair => self.runtime.list(items),
            Shape::String => self.string(self.text_of(items)?)?,
            _ => self.check_elements(shape, items).map(|()| self.runtime.object(shape, items))?,
        })
    }

    fn text_of(&self, characters: &[V]) -> Result<String, Halt> {
        characters.iter().map(|item| self.character(item)).collect()
    }

    fn overwrite(&mut self, shape: Shape, sequence: &V, start: usize, items: &[V]) -> Step<V> {
        self.check_elements(shape, items)?;
        self.change(sequence, start, items)?;
        self.give(Constant::Unspecified)
    }

    fn position(&self, shape: Shape, sequence: &V, index: &V) -> Result<usize, Halt> {
        let (length, index) = (self.header(shape, sequence)?.length, self.index(index)?);
        if index < length { Ok(index) } else { Err(self.out_of_range("the index is out of range")) }
    }

    /// The indices from a start to an end, each of which may be left out.
    pub fn bounds(&self, shape: Shape, sequence: &V, bounds: &[V]) -> Result<Range<usize>, Halt> {
        let length = self.header(shape, sequence)?.length;
        let bound = |i, default| bounds.get(i).map_or(Ok(default), |bound| self.index(bound));
        match (bound(0, 0)?, bound(1, length)?) {
            (start, end) if start <= end && end <= length => Ok(start..end),
            _ => Err(self.out_of_range(match shape {
                Shape::String => "the bounds are not within the string",
                _ => "the bounds are not within the vector",
            })),
        }
    }

    /// The items of `sequence` within `bounds`.
    pub fn part(&mut self, shape: Shape, sequence: &V, bounds: &[V]) -> Result<Vec<V>, Halt> {
        match shape {
            Shape::Pair => self.items(sequence),
            _ => Ok(self.slots(sequence, self.bounds(shape, sequence, bounds)?)?),
        }
    }

    pub fn substring(&mut self, string: &V, bounds: &[V]) -> Result<String, Halt> {
        match self.runtime.outline(string) {
            Constant::Text(text) => Ok(text.part(self.bounds(Shape::String, string, bounds)?)),
            _ => self.part(Shape::String, string, bounds).and_then(|part| self.text_of(&part)),
        }
    }
}
