//! Reading and writing: on strings, on bytevectors, and to standard output.

use super::call::{Call, Step};
use super::{Action, Primitive, table};
use crate::dialect::scheme;
use crate::value::freeze::Labels;
use crate::{Constant, Dialect, Halt, Limit, Mention, Opaque, RunError, Shape, Text};

const CURRENT_INPUT: Primitive = table::find(Dialect::Scheme, "current-input-port");
const CURRENT_OUTPUT: Primitive = table::find(Dialect::Scheme, "current-output-port");

pub(super) const INPUTS: &[Shape] = &[Shape::TextInput, Shape::BinaryInput, Shape::StandardInput];
pub(super) const OUTPUTS: &[Shape] =
    &[Shape::TextOutput, Shape::BinaryOutput, Shape::StandardOutput, Shape::StandardError];
pub(super) const BINARY: &[Shape] = &[Shape::BinaryInput, Shape::BinaryOutput];

/// The slots of a port.
const IS_OPEN: usize = 0;
const CONTENTS: usize = 1;
const OFFSET: usize = 2;
const FOLDS_CASE: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    In,
    Out,
    Either,
}

#[derive(Clone, Copy)]
pub(super) enum PortOperation {
    Open(Shape),
    /// All that has been written to a port of this shape.
    Written(Shape),
    IsOpen(Direction),
    Close(Direction),
    CallWith,
    /// The parameter whose first value is the port of this shape.
    Current(Shape),
    Flush,
    Read,
    ReadCharacter,
    PeekCharacter,
    ReadLine,
    ReadString,
    ReadByte,
    PeekByte,
    ReadBytes,
    ReadInto,
    IsReady(Shape),
    Display,
    Write(Labels),
    WriteCharacter,
    WriteString,
    Newline,
    WriteByte,
    WriteBytes,
}

pub(super) fn is_port(value: &Constant, direction: Direction) -> bool {
    value.shape().is_some_and(|shape| {
        direction != Direction::Out && INPUTS.contains(&shape)
            || direction != Direction::In && OUTPUTS.contains(&shape)
    })
}

impl<V: Clone> Call<'_, V> {
    pub fn on_ports(&mut self, operation: PortOperation, arguments: &[V]) -> Step<V> {
        use PortOperation::*;
        let text = match (operation, arguments) {
            (Display, [value, ..]) => self.written(value, false, Labels::Cycles)?,
            (Write(labels), [value, ..]) => self.written(value, true, labels)?,
            (WriteCharacter, [c, ..]) => self.character(c)?.to_string(),
            (WriteString, [string, ..]) => self.substring(string, after(2, arguments))?,
            (Newline, _) => "\n".to_owned(),
            (WriteByte | WriteBytes, [first, ..]) => {
                return self.write_bytes(operation, first, arguments);
            }
            (Read | ReadCharacter | PeekCharacter | ReadLine | ReadString, _) => {
                return self.read_text(operation, arguments);
            }
            (ReadByte | PeekByte | ReadBytes | ReadInto, _) => {
                return self.read_bytes(operation, arguments);
            }
            _ => return self.manage(operation, arguments),
        };
        let port =
            self.port(arguments.get(usize::from(!matches!(operation, Newline))), CURRENT_OUTPUT)?;
        if self.shape(&port) == Some(Shape::StandardOutput) {
            self.runtime.outside().print(&text)?;
            return self.give(Constant::Unspecified);
        }
        let piece = self.atom(text);
        self.add(Shape::TextOutput, &port, vec![piece])
    }

    fn manage(&mut self, operation: PortOperation, arguments: &[V]) -> Step<V> {
        use PortOperation::*;
        Ok(Action::Value(match (operation, arguments) {
            (Open(shape), [source]) => {
                let contents = match shape {
                    Shape::TextInput => self.substring(source, &[]).map(|text| self.atom(text))?,
                    _ => {
                        let bytes = self.all_slots(Shape::Bytevector, source)?;
                        self.runtime.object(Shape::Bytevector, &bytes)
                    }
                };
                let slots = [self.atom(true), contents, self.atom(0), self.atom(false)];
                self.runtime.object(shape, &slots[..if shape == Shape::TextInput { 4 } else { 3 }])
            }
            (Open(shape), []) => {
                let slots = [self.atom(true), self.atom(Constant::Nil)];
                self.runtime.object(shape, &slots)
            }
            (Written(shape), [port]) => {
                self.header(shape, port)?;
                let mut pieces = self.items(&self.runtime.slot(port, CONTENTS))?;
                pieces.reverse();
                if shape == Shape::BinaryOutput {
                    return self.sequence(Shape::Bytevector, &pieces).map(Action::Value);
                }
                let mut text = String::new();
                for piece in &pieces {
                    text += &self.substring(piece, &[])?;
                    if text.len() > Limit::TEXT_BYTES {
                        return Err(Limit::TextSize.into());
                    }
                }
                self.string(text)?
            }
            (IsOpen(direction), [port]) => {
                self.check_port(port, Direction::Either)?;
                self.atom(is_port(&self.runtime.outline(port), direction) && self.is_open(port))
            }
            (Close(direction), [port]) => {
                self.check_port(port, direction)?;
                if self.runtime.header(port).is_none() {
                    return Err(Halt::unsupported("closing a standard port"));
                }
                let closed = self.atom(false);
                self.change(port, IS_OPEN, &[closed])?;
                self.atom(Constant::Unspecified)
            }
            (CallWith, [port, procedure]) => {
                self.check_port(port, Direction::Either)?;
                return self.unfold("(let ((v (v2 v1))) (close-port v1) v)", [port, procedure]);
            }
            (Current(shape), []) => match self.parameter_value(self.who)? {
                Some(port) => port,
                None => self.atom(Constant::Opaque(Opaque::Object(shape))),
            },
            (Flush, port) => {
                let port = self.port(port.first(), CURRENT_OUTPUT)?;
                self.check_port(&port, Direction::Out)?;
                self.atom(Constant::Unspecified)
            }
            (IsReady(shape), port) => {
                let port = self.port(port.first(), CURRENT_INPUT)?;
                self.check_open(shape, &port)?;
                self.atom(true)
            }
            _ => return self.miscounted(),
        }))
    }

    /// The port that is `given`, or else the `current` one.
    fn port(&mut self, given: Option<&V>, current: Primitive) -> Result<V, Halt> {
        if let Some(port) = given {
            return Ok(port.clone());
        }
        let standard =
            if current == CURRENT_INPUT { Shape::StandardInput } else { Shape::StandardOutput };
        let bound = self.parameter_value(current)?;
        Ok(bound.unwrap_or_else(|| self.atom(Constant::Opaque(Opaque::Object(standard)))))
    }

    fn check_port(&self, port: &V, direction: Direction) -> Result<(), Halt> {
        match direction {
            _ if is_port(&self.runtime.outline(port), direction) => Ok(()),
            Direction::In => Err(self.needs("an input port", port)),
            Direction::Out => Err(self.needs("an output port", port)),
            Direction::Either => Err(self.needs("a port", port)),
        }
    }

    fn is_open(&self, port: &V) -> bool {
        self.runtime.header(port).is_none() || !self.is_false(&self.runtime.slot(port, IS_OPEN))
    }

    fn check_open(&self, shape: Shape, port: &V) -> Result<(), Halt> {
        match (self.shape(port), shape) {
            (Some(Shape::StandardInput), Shape::TextInput) => {
                Err(Halt::unsupported("reading standard input"))
            }
            (Some(Shape::StandardError), Shape::TextOutput) => {
                Err(Halt::unsupported("writing to standard error"))
            }
            _ if self.header(shape, port).map(|_| self.is_open(port))? => Ok(()),
            _ => Err(self.out_of_range("the port is closed")),
        }
    }

    fn add(&mut self, shape: Shape, port: &V, pieces: Vec<V>) -> Step<V> {
        self.check_open(shape, port)?;
        let earlier = self.runtime.slot(port, CONTENTS);
        let all = pieces.into_iter().fold(earlier, |rest, piece| self.runtime.cons(piece, rest));
        self.change(port, CONTENTS, &[all])?;
        self.give(Constant::Unspecified)
    }

    fn write_bytes(&mut self, operation: PortOperation, first: &V, arguments: &[V]) -> Step<V> {
        let bytes = match operation {
            PortOperation::WriteByte => self.byte(first).map(|_| vec![first.clone()])?,
            _ => self.part(Shape::Bytevector, first, after(2, arguments))?,
        };
        let port = self.port(arguments.get(1), CURRENT_OUTPUT)?;
        self.add(Shape::BinaryOutput, &port, bytes)
    }

    /// The open input port that is `given` or current, with its contents and its offset.
    fn input(&mut self, shape: Shape, given: Option<&V>) -> Result<(V, V, usize), Halt> {
        let port = self.port(given, CURRENT_INPUT)?;
        self.check_open(shape, &port)?;
        let [contents, offset] = [CONTENTS, OFFSET].map(|slot| self.runtime.slot(&port, slot));
        Ok((port, contents, self.index(&offset)?))
    }

    fn advance(&mut self, port: &V, offset: usize, taken: usize) -> Result<(), Halt> {
        let offset = self.atom((offset + taken) as i64);
        if taken == 0 { Ok(()) } else { self.change(port, OFFSET, &[offset]) }
    }

    fn read_text(&mut self, operation: PortOperation, arguments: &[V]) -> Step<V> {
        use PortOperation::*;
        let given = arguments.get(usize::from(matches!(operation, ReadString)));
        let (port, contents, offset) = self.input(Shape::TextInput, given)?;
        let text: Option<Text> = match self.runtime.outline(&contents) {
            Constant::Text(text) => Some(text),
            _ => None,
        };
        let rest = text.as_ref().and_then(|text| text.get(offset..)).unwrap_or_default();
        let (value, taken) = match (operation, rest.chars().next()) {
            (Read, _) => self.read_datum(&port, rest)?,
            (ReadString, first)
                if let count = self.index(&arguments[0])?
                    && (first.is_some() || count == 0) =>
            {
                let end = rest.char_indices().nth(count).map_or(rest.len(), |(end, _)| end);
                (self.string(rest[..end].to_owned())?, end)
            }
            (_, None) => (self.atom(Constant::Eof), 0),
            (ReadLine, _) => {
                let end = rest.find(['\n', '\r']).unwrap_or(rest.len());
                let mark = if rest[end..].starts_with("\r\n") { 2 } else { 1 };
                (self.string(rest[..end].to_owned())?, rest.len().min(end + mark))
            }
            (PeekCharacter, Some(c)) => (self.atom(c), 0),
            (_, Some(c)) => (self.atom(c), c.len_utf8()),
        };
        self.advance(&port, offset, taken).map(|()| Action::Value(value))
    }

    /// The first datum of `text`, and the bytes that it takes.
    fn read_datum(&mut self, port: &V, text: &str) -> Result<(V, usize), Halt> {
        let folded = !self.is_false(&self.runtime.slot(port, FOLDS_CASE));
        let mut folds = folded;
        let read = scheme::read_datum(text, &mut folds);
        let taken = if let Ok(Some((_, taken))) = read { taken } else { text.len() };
        crate::cells::spent(taken as u64 / 4);
        if folds != folded {
            let folds = self.atom(folds);
            self.change(port, FOLDS_CASE, &[folds])?;
        }
        match read {
            Ok(Some((datum, _))) if datum.mentions(Mention::Unsupported) => {
                Err(Halt::unsupported("complex numbers"))
            }
            Ok(Some((datum, _))) => {
                let literal = self.runtime.quoted(&datum);
                Ok((self.thaw(literal)?, taken))
            }
            Ok(None) => Ok((self.atom(Constant::Eof), taken)),
            Err(remark) if remark.is_limit() => Err(Limit::TextSize.into()),
            Err(remark) => Err(RunError::Unreadable(remark.message).into()),
        }
    }

    fn read_bytes(&mut self, operation: PortOperation, arguments: &[V]) -> Step<V> {
        use PortOperation::*;
        let given = arguments.get(usize::from(matches!(operation, ReadBytes | ReadInto)));
        let (port, contents, offset) = self.input(Shape::BinaryInput, given)?;
        let wanted = match operation {
            ReadBytes => 0..self.index(&arguments[0])?,
            ReadInto => self.bounds(Shape::Bytevector, &arguments[0], after(2, arguments))?,
            _ => 0..1,
        };
        let left = self.header(Shape::Bytevector, &contents)?.length.saturating_sub(offset);
        if left == 0 && !wanted.is_empty() {
            return self.give(Constant::Eof);
        }
        let bytes = self.slots(&contents, offset..offset + left.min(wanted.len()))?;
        let value = match operation {
            ReadBytes => self.runtime.object(Shape::Bytevector, &bytes),
            ReadInto => {
                self.change(&arguments[0], wanted.start, &bytes)?;
                self.atom(bytes.len() as i64)
            }
            _ => bytes[0].clone(),
        };
        let taken = if matches!(operation, PeekByte) { 0 } else { bytes.len() };
        self.advance(&port, offset, taken).map(|()| Action::Value(value))
    }
}

fn after<V>(count: usize, arguments: &[V]) -> &[V] {
    arguments.get(count..).unwrap_or_default()
}
