//! The places in a store, and the record of a program's effects.

use rustc_hash::FxHashMap;

use crate::{Constant, Halt, Location, Name, Primitive, RunError};

/// A top-level variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Global {
    /// Its name.
    pub name: Name,
    /// What it means until the program defines it.
    pub initially: Standard,
}

/// The meaning that a dialect gives to a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    /// None.
    Unbound,
    /// This primitive.
    Primitive(Primitive),
    /// A standard procedure that lamcheck lacks.
    Unsupported,
}

impl Global {
    /// Its value while the program has not defined it.
    pub fn initial_value(self) -> Result<Constant, Halt> {
        match self.initially {
            Standard::Unbound => Err(RunError::Unbound(self.name).into()),
            Standard::Primitive(primitive) => Ok(primitive.into()),
            Standard::Unsupported => Err(Halt::unsupported(self.name.as_str())),
        }
    }
}

/// Something that can be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// A cell.
    Cell(Location),
    /// A top-level variable.
    Global(Name),
}

crate::word_enum! {
    /// A place in the store that only the primitives can name.
    pub enum Register as "register" {
        /// The dynamic extent.
        Extent = "#%extent",
        /// How often `runtime` has been called.
        Clock = "#%clock",
        /// How many random numbers have been drawn.
        Draws = "#%draws",
    }
}

impl Register {
    /// The top-level name that it has in a store.
    pub fn global(self) -> Name {
        Name::new(self.name())
    }
}

/// One effect of a program whose values are `V`.
#[derive(Clone, Debug)]
pub enum Event<V> {
    /// A new cell, which `letrec` leaves empty.
    Allocate(Location, Option<V>),
    /// An assignment or a definition.
    Write(Place, V),
    /// Output.
    Print(String),
    /// A line of input.
    Read(String),
}

impl<V> Event<V> {
    /// All that `events` print.
    pub fn output(events: &[Self]) -> String {
        events
            .iter()
            .map(|event| if let Event::Print(text) = event { &**text } else { "" })
            .collect()
    }

    /// `events` with one change for each place, which leaves it as they all do.
    pub fn net(events: Vec<Self>) -> Vec<Self> {
        let (mut net, mut positions) = (Vec::new(), FxHashMap::default());
        for event in events {
            let first =
                event.change().map(|(place, _)| *positions.entry(place).or_insert(net.len()));
            match (first.and_then(|position| net.get_mut(position)), event) {
                (Some(Event::Allocate(_, contents)), Event::Write(_, value)) => {
                    *contents = Some(value)
                }
                (Some(earlier), event) => *earlier = event,
                (None, event) => net.push(event),
            }
        }
        net
    }

    /// The place that this changes, and its new contents.
    pub fn change(&self) -> Option<(Place, Option<&V>)> {
        match self {
            Event::Allocate(location, value) => Some((Place::Cell(*location), value.as_ref())),
            Event::Write(place, value) => Some((*place, Some(value))),
            Event::Print(_) | Event::Read(_) => None,
        }
    }
}
