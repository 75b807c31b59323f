//! The store that the rules require, and how a written store is held to it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Attempt;
use super::phrases::{Chain, Link};
use super::reading::{Reader, Reading};
use crate::{Location, Notation, Place};

pub(super) struct Memory<D: Reading> {
    /// `None` for a cell that is still empty.
    contents: FxHashMap<Place, Option<D::Value>>,
    /// The written store that was last found right, and the places changed since. Comparing only
    /// what is new on either side keeps a long derivation linear.
    agreed: Chain,
    changed: Vec<Place>,
    /// How many changes there have been in all.
    pub changes: u64,
}

impl<D: Reading> Memory<D> {
    pub fn empty() -> Self {
        Memory { contents: FxHashMap::default(), agreed: None, changed: Vec::new(), changes: 0 }
    }

    /// The store that `written` says.
    pub fn read(reader: &mut Reader, written: Chain) -> Attempt<Self> {
        let mut memory = Memory { agreed: written, ..Memory::empty() };
        for Link { place, value, .. } in latest(reader, written, None)?.0 {
            memory.contents.insert(place, value.map(|v| D::value(reader, v)).transpose()?);
        }
        Ok(memory)
    }

    pub fn get(&self, place: Place) -> Option<D::Value> {
        self.contents.get(&place)?.clone()
    }

    pub fn has(&self, place: Place) -> bool {
        self.contents.contains_key(&place)
    }

    pub fn set(&mut self, place: Place, value: Option<D::Value>) {
        self.contents.insert(place, value);
        self.changed.push(place);
        self.changes += 1;
    }

    /// Any unused cell will do, so it is the first that `written` has, if it has one.
    pub fn unused_cell(&self, reader: &mut Reader, written: Chain) -> Location {
        let links = latest(reader, written, self.agreed).map_or(Vec::new(), |(links, _)| links);
        let offered = links.into_iter().filter_map(|link| match link.place {
            Place::Cell(cell) => Some(cell),
            Place::Global(_) => None,
        });
        let mut cells = offered.chain((0..).map(Location));
        cells.find(|cell| !self.contents.contains_key(&Place::Cell(*cell))).unwrap_or(Location(0))
    }

    /// What `written` should have said, if it is not this store.
    pub fn difference(&mut self, reader: &mut Reader, written: Chain) -> Attempt<Option<String>> {
        let (links, extends) = latest(reader, written, self.agreed)?;
        let mut unwritten = self.changed.clone();
        if !extends {
            unwritten.extend(latest(reader, self.agreed, None)?.0.iter().map(|link| link.place));
        }
        let mentioned: FxHashSet<_> = links.iter().map(|link| link.place).collect();
        unwritten.retain(|place| !mentioned.contains(place));
        // An assignment may have left a place as it was, and so need not be written again.
        let older =
            if unwritten.is_empty() { Vec::new() } else { latest(reader, written, None)?.0 };
        let older: FxHashMap<_, _> =
            older.into_iter().map(|link| (link.place, link.value)).collect();
        let newer = links.iter().map(|link| (link.place, Some(link.value)));
        for (place, said) in newer.chain(unwritten.iter().map(|p| (*p, older.get(p).copied()))) {
            let alike = match (said, self.contents.get(&place)) {
                (Some(Some(said)), Some(Some(held))) => D::is_value(reader, said, held)?,
                (said, held) => matches!((said, held), (Some(None), Some(None))),
            };
            if !alike {
                return Ok(Some(self.describe(reader, place)));
            }
        }
        (self.agreed, self.changed) = (written, Vec::new());
        Ok(None)
    }

    fn describe(&self, reader: &Reader, place: Place) -> String {
        let name = match place {
            Place::Cell(cell) => Notation::default().location(cell),
            Place::Global(name) => name.to_string(),
        };
        match self.contents.get(&place) {
            Some(Some(value)) => format!("with `{name}↦{}`", D::show_value(reader, value)),
            Some(None) => format!("with `{name}↦?`"),
            None => format!("without `{name}`"),
        }
    }
}

/// The last binding of each place that `chain` has after `since`, in the order in which the
/// places first appear, and whether `chain` does extend `since`.
fn latest(reader: &mut Reader, chain: Chain, since: Chain) -> Attempt<(Vec<Link>, bool)> {
    let phrases = &reader.phrases;
    let new = phrases.bindings(chain).take_while(|link| Some(*link) != since);
    let new: Vec<_> = new.map(|link| phrases[link]).collect();
    let extends = new.last().map_or(chain, |oldest| oldest.rest) == since;
    reader.phrases.terms.spend(new.len() * 4)?;
    let (mut links, mut positions) = (Vec::<Link>::new(), FxHashMap::default());
    for link in new.into_iter().rev() {
        match *positions.entry(link.place).or_insert(links.len()) {
            position if position < links.len() => links[position] = link,
            _ => links.push(link),
        }
    }
    Ok((links, extends))
}
