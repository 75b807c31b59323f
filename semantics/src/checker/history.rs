//! The store as the checker sees it: a claimed list of events, read at a claimed time.

use rustc_hash::FxHashMap;

use super::Flaw;
use super::binding::{BindingRules, JudgmentOf};
use super::rules::{Evidence, Required, Stop};
use crate::{Cells, Changes, Event, Limit, Location, Outside, Place, Register, Term};

/// The events of a derivation, indexed.
pub(super) struct StoreHistory<'a, V> {
    events: &'a [Event<V>],
    /// The times at which each place changed.
    changes: FxHashMap<Place, Vec<u32>>,
    stored: Changes,
}

impl<'a, V> StoreHistory<'a, V> {
    pub fn new(events: &'a [Event<V>], stored: Changes) -> Self {
        let mut changes = FxHashMap::<Place, Vec<u32>>::default();
        for (time, event) in (0..).zip(events) {
            event
                .change()
                .into_iter()
                .for_each(|(place, _)| changes.entry(place).or_default().push(time));
        }
        StoreHistory { events, changes, stored }
    }

    /// The last change to `place` before `time`.
    fn last_change(&self, place: Place, time: u32) -> Option<&'a Event<V>> {
        let times = self.changes.get(&place)?;
        let last = times[..times.partition_point(|earlier| *earlier < time)].last()?;
        self.events.get(*last as usize)
    }
}

/// Performs no effect: it checks that each one demanded of it is the history's next event.
pub(super) struct Replay<'a, D: BindingRules> {
    pub binding: &'a mut D,
    pub history: &'a StoreHistory<'a, D::Value>,
    pub time: u32,
    /// Whether every effect so far was found.
    pub faithful: bool,
    pub earlier: &'a [JudgmentOf<D>],
    /// The positions of the judgment's premises in `earlier`, and how many have been demanded.
    pub cited: &'a [u32],
    pub used: usize,
}

impl<'a, D: BindingRules> Replay<'a, D> {
    /// The store after the last event.
    pub fn at_end(binding: &'a mut D, history: &'a StoreHistory<'a, D::Value>) -> Self {
        let time = history.events.len() as u32;
        Replay { binding, history, time, faithful: true, earlier: &[], cited: &[], used: 0 }
    }

    fn next(&mut self) -> Option<&'a Event<D::Value>> {
        self.time = self.time.saturating_add(1);
        self.history.events.get(self.time as usize - 1)
    }
}

impl<D: BindingRules> Evidence<D> for Replay<'_, D> {
    fn premise(&mut self, env: &D::Env, term: &Term) -> Required<D> {
        let position = self.used + 1;
        let cited =
            self.cited.get(self.used).ok_or(Stop::Flawed(Flaw::MissingPremise(position)))?;
        let premise = self.earlier.get(*cited as usize);
        let premise = premise.ok_or(Stop::Flawed(Flaw::Circular(position)))?;
        if !premise.term.alpha_eq(term) {
            return Err(Stop::Flawed(Flaw::PremiseTerm(position)));
        }
        if !self.binding.same_env(&premise.env, env) {
            return Err(Stop::Flawed(Flaw::PremiseEnvironment(position)));
        }
        if premise.stores[0] != self.time {
            return Err(Stop::Flawed(Flaw::PremiseStore(position)));
        }
        (self.used, self.time) = (position, premise.stores[1]);
        premise.value.clone().ok_or(Stop::StuckPremise)
    }

    fn contents(&self, place: Place) -> Option<D::Value> {
        self.history.last_change(place, self.time)?.change()?.1.cloned()
    }

    fn assign(&mut self, place: Place, value: &D::Value) {
        self.faithful &= matches!(self.next(), Some(Event::Write(claimed, contents))
            if *claimed == place && self.binding.same_value(contents, value));
    }
}

impl<D: BindingRules> Cells for Replay<'_, D> {
    type Value = D::Value;

    fn allocate(&mut self, contents: Option<D::Value>) -> Location {
        let before = self.time;
        let Some(Event::Allocate(location, claimed)) = self.next() else {
            self.faithful = false;
            return Location(0);
        };
        let is_fresh = self.history.last_change(Place::Cell(*location), before).is_none();
        self.faithful &= is_fresh
            && match (claimed, &contents) {
                (Some(claimed), Some(required)) => self.binding.same_value(claimed, required),
                (claimed, required) => claimed.is_none() && required.is_none(),
            };
        *location
    }

    fn read(&self, location: Location) -> Option<D::Value> {
        self.contents(Place::Cell(location))
    }

    fn write(&mut self, location: Location, contents: D::Value) {
        self.assign(Place::Cell(location), &contents);
    }

    fn read_register(&self, register: Register) -> Option<D::Value> {
        self.contents(Place::Global(register.global()))
    }

    fn write_register(&mut self, register: Register, contents: D::Value) {
        self.assign(Place::Global(register.global()), &contents);
    }

    fn stored(&self) -> Changes {
        self.history.stored
    }

    fn allocate_after(&mut self, previous: Location, contents: D::Value) -> Location {
        let location = self.allocate(Some(contents));
        self.faithful &= location == previous.next();
        location
    }
}

impl<D: BindingRules> Outside for Replay<'_, D> {
    fn print(&mut self, text: &str) -> Result<(), Limit> {
        self.faithful &= matches!(self.next(), Some(Event::Print(claimed)) if claimed == text);
        Ok(())
    }

    /// Input is whatever the derivation says that it was.
    fn read_line(&mut self) -> Option<String> {
        let Some(Event::Read(line)) = self.history.events.get(self.time as usize) else {
            return None;
        };
        self.time += 1;
        Some(line.clone())
    }

    fn spend(&mut self) -> Result<(), Limit> {
        Ok(())
    }
}
