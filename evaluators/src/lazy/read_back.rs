//! Reads a value back by need, when its variables are cells of a heap that may have cycles.

use lamcheck_semantics::{Datum, Kind, Limit, Location, Term, Value, View, stack};
use rustc_hash::FxHashMap;

use crate::driver::store::Store;

/// A cell stands for what it holds now. One that is reached from itself stays a location.
pub(super) fn through_heap(value: &Value, store: &Store<Value>) -> Result<Term, Limit> {
    let mut reader = Reader { store, cells: FxHashMap::default(), too_deep: false };
    let term = reader.value(value, 0);
    if reader.too_deep { Err(Limit::ResultSize) } else { Ok(term) }
}

struct Reader<'a> {
    store: &'a Store<Value>,
    cells: FxHashMap<Location, Term>,
    too_deep: bool,
}

impl Reader<'_> {
    fn value(&mut self, value: &Value, depth: usize) -> Term {
        self.too_deep |= depth > Limit::DEPTH;
        let inner = |this: &mut Self, value: &Value| stack::guard(|| this.value(value, depth + 1));
        match (value, value.view()) {
            (_, view) if self.too_deep => Term::constant(view.outline()),
            (Value::Cell(cell), _) if let Some(known) = self.cells.get(cell) => known.clone(),
            (Value::Cell(cell), _) => {
                let location: Term = Kind::Cell(*cell).into();
                self.cells.insert(*cell, location.clone());
                let term =
                    self.store.peek(*cell).map_or(location, |contents| inner(self, contents));
                self.cells.insert(*cell, term.clone());
                term
            }
            (Value::Closure(closure), _) => {
                closure.term.substitute(|x| Some(inner(self, closure.env.lookup(x)?)))
            }
            (Value::Quoted(datum), _) => datum.clone(),
            (_, View::Pair(first, rest)) => Term::cons(inner(self, &first), inner(self, &rest)),
            (_, View::Atom(constant)) => Term::constant(constant),
        }
    }
}
