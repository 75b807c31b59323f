//! σ: the cells and top-level variables of a reference evaluator.
//!
//! Values refer to cells by number, so they form no cycles. A cell is never freed.

use std::cell::RefCell;

use lamcheck_semantics::{
    Assign, Cells, Changes, Datum, Env, Event, Global, Halt, Limit, Location, Name, Outside, Place,
    Register, RunError, Value,
};
use lamcheck_semantics::{Kind, Term};
use rustc_hash::FxHashMap;

use crate::Meter;

pub(crate) struct Store<V> {
    cells: Vec<Option<V>>,
    globals: FxHashMap<Name, V>,
    changes: Changes,
    /// Every effect, if someone has asked for them.
    pub journal: Option<Vec<Event<V>>>,
    /// Likewise, every place that is read.
    pub reads: Option<RefCell<Vec<Place>>>,
}

impl<V> Store<V> {
    pub fn new(changes: Changes) -> Store<V> {
        Store {
            cells: Vec::new(),
            globals: FxHashMap::default(),
            changes,
            journal: None,
            reads: None,
        }
    }

    pub fn cells(&self) -> &[Option<V>] {
        &self.cells
    }

    #[inline]
    fn note_read(&self, place: Place) {
        self.reads.iter().for_each(|reads| reads.borrow_mut().push(place));
    }

    pub fn peek(&self, location: Location) -> Option<&V> {
        self.cells.get(location.0 as usize)?.as_ref()
    }

    pub fn journalled(changes: Changes) -> Store<V> {
        Store { journal: Some(Vec::new()), ..Store::new(changes) }
    }
}

/// A variable whose value is in the store.
#[derive(Clone, Copy)]
pub(crate) enum Stored {
    Cell(Location),
    Global(Global),
}

impl Stored {
    /// The target of an assignment in `env`.
    pub fn in_env(env: &Env, target: &Term) -> Result<Stored, Halt> {
        match target.kind() {
            Kind::Var(x) if let Some(Value::Cell(cell)) = env.lookup(*x) => Ok(Stored::Cell(*cell)),
            _ => Stored::named_by(target),
        }
    }

    /// The target of an assignment, once substitution has replaced its variable.
    pub fn named_by(target: &Term) -> Result<Stored, Halt> {
        match target.kind() {
            Kind::Cell(location) => Ok(Stored::Cell(*location)),
            Kind::Global(global) => Ok(Stored::Global(*global)),
            _ => Err(Halt::unsupported("assignment to a variable without a cell")),
        }
    }
}

/// A store and a meter: all that a rule can affect.
pub(crate) struct World<'a, V> {
    pub store: &'a mut Store<V>,
    pub meter: &'a mut Meter,
}

impl<'a, V: Datum> World<'a, V> {
    /// The world of a top-level form, which is inside no handler even if the last one failed in one.
    #[inline]
    pub fn start(store: &'a mut Store<V>, meter: &'a mut Meter) -> Self {
        if !store.globals.is_empty() {
            store.globals.remove(&Register::Extent.global());
        }
        World { store, meter }
    }

    /// σ(ℓ)
    pub fn fetch(&self, variable: Stored) -> Result<V, Halt> {
        match variable {
            Stored::Cell(location) => Ok(self.read(location).ok_or(RunError::Uninitialised)?),
            Stored::Global(global) => {
                self.store.note_read(Place::Global(global.name));
                match self.store.globals.get(&global.name) {
                    Some(value) => Ok(value.clone()),
                    None => global.initial_value().map(V::of),
                }
            }
        }
    }

    /// σ, ℓ↦v
    pub fn assign(&mut self, how: Assign, variable: Stored, value: V) -> Result<(), Halt> {
        if how == Assign::Set {
            self.fetch(variable)?;
        }
        match variable {
            Stored::Cell(location) => self.write(location, value),
            Stored::Global(global) => self.write_global(global.name, value),
        }
        Ok(())
    }

    fn write_global(&mut self, name: Name, value: V) {
        self.note(|| Event::Write(Place::Global(name), value.clone()));
        self.store.globals.insert(name, value);
    }

    /// A definition under a lazy strategy, where a second one of the same name would be an effect.
    pub fn define_once(&mut self, variable: Stored, delayed: V) -> Result<(), Halt> {
        match variable {
            Stored::Global(global) if self.store.globals.contains_key(&global.name) => {
                Err(Halt::effect())
            }
            _ => self.assign(Assign::Define, variable, delayed),
        }
    }

    /// Puts back what a cell held, after a failure. It is not an event of the program.
    pub fn restore(&mut self, location: Location, contents: V) {
        self.store.cells[location.0 as usize] = Some(contents);
    }

    /// Fails if the cells alone are past the limit on memory.
    #[inline]
    pub fn within_memory(&self) -> Result<(), Limit> {
        if self.store.cells.len() as u64 > Limit::CELLS { Err(Limit::Memory) } else { Ok(()) }
    }

    fn note(&mut self, event: impl FnOnce() -> Event<V>) {
        if let Some(journal) = &mut self.store.journal {
            journal.push(event());
        }
    }
}

impl<V: Datum> Cells for World<'_, V> {
    type Value = V;

    fn allocate(&mut self, contents: Option<V>) -> Location {
        let location = Location(self.store.cells.len() as u32);
        self.note(|| Event::Allocate(location, contents.clone()));
        self.store.cells.push(contents);
        location
    }

    fn read(&self, location: Location) -> Option<V> {
        self.store.note_read(Place::Cell(location));
        self.store.cells.get(location.0 as usize)?.clone()
    }

    fn write(&mut self, location: Location, contents: V) {
        self.note(|| Event::Write(Place::Cell(location), contents.clone()));
        if let Some(cell) = self.store.cells.get_mut(location.0 as usize) {
            *cell = Some(contents);
        }
    }

    fn read_register(&self, register: Register) -> Option<V> {
        let globals = Some(&self.store.globals).filter(|globals| !globals.is_empty())?;
        globals.get(&register.global()).cloned()
    }

    fn write_register(&mut self, register: Register, contents: V) {
        self.write_global(register.global(), contents);
    }

    #[inline]
    fn stored(&self) -> Changes {
        self.store.changes
    }
}

impl<V: Datum> Outside for World<'_, V> {
    fn print(&mut self, text: &str) -> Result<(), Limit> {
        self.note(|| Event::Print(text.to_owned()));
        self.meter.print(text)
    }

    fn read_line(&mut self) -> Option<String> {
        self.meter.read_line().inspect(|line| self.note(|| Event::Read(line.clone())))
    }

    #[inline]
    fn spend(&mut self) -> Result<(), Limit> {
        self.meter.spend()
    }
}
