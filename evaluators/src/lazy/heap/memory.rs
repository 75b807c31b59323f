//! μ: a memory whose cells each hold one form, with addresses for its parts.
//!
//! The program's own expressions are never rewritten, so they stay terms. No cell is freed.

use std::ops::{Index, IndexMut};

use lamcheck_semantics::{
    Constant, Few, Halt, Kind, Limit, Location, Name, Opaque, Primitive, Span, Term, Truth,
};
use rustc_hash::FxHashMap;

use crate::Meter;

pub(super) type Address = Location;

/// θ: a position in the table of bindings. Lists share their tails.
pub(super) type Alist = Option<u32>;

#[derive(Clone)]
pub(super) enum Cell {
    /// `(FUNARG e θ)`
    Funarg(Term, Alist),
    /// `(QUOTE a)`
    Quote(Constant),
    /// `(CONS π₁ π₂)`
    Cons(Address, Address),
    /// `(CAR π)`, `(EQ π₁ π₂)`, `(PLUS π₁ π₂)` …
    Operation(Primitive, Few<Address>, Span),
    /// `(IF π₀ π₁ π₂)`
    If(Truth, [Address; 3], Span),
    /// `(π₀ π₁)`
    Apply(Address, Few<Address>, Span),
    /// A `FUNARG` of the program, or a `let`, in θ, with a cell for each bound term.
    Let(Term, Alist, Few<Address>),
    /// `(begin π₁ π₂)`
    Seq(Address, Address),
    /// A definition's targets, and the cells of its values.
    Define(Few<Target>, Few<Address>),
    /// A variable of a `letrec` that has yet to be defined.
    Empty,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    Cell(Address),
    Global(Name),
}

#[derive(Default)]
pub(super) struct Memory {
    /// Each cell, and whether Eval is at work on it.
    cells: Vec<(Cell, bool)>,
    bindings: Vec<(Name, Address, Alist)>,
    pub globals: FxHashMap<Name, Address>,
}

impl Memory {
    /// Puts `term` in a `FUNARG` with an empty list, as evaluation starts.
    pub fn load(&mut self, term: &Term) -> Address {
        self.allocate(Cell::Funarg(term.clone(), None))
    }

    pub fn allocate(&mut self, cell: Cell) -> Address {
        self.cells.push((cell, false));
        Location(self.cells.len() as u32 - 1)
    }

    pub fn next_address(&self) -> Result<Address, Limit> {
        if self.cells.len() as u64 > Limit::CELLS {
            Err(Limit::Memory)
        } else {
            Ok(Location(self.cells.len() as u32))
        }
    }

    pub fn since(&self, first: Address) -> impl Iterator<Item = Address> + use<> {
        (first.0..self.cells.len() as u32).map(Location)
    }

    /// `ξ π θ`
    pub fn bind(&mut self, name: Name, cell: Address, rest: Alist) -> Alist {
        self.bindings.push((name, cell, rest));
        Some(self.bindings.len() as u32 - 1)
    }

    /// The bindings of `alist`, first to last.
    pub fn bindings(&self, alist: Alist) -> impl Iterator<Item = (Name, Address)> {
        let entry = |alist: Alist| alist.map(|i| self.bindings[i as usize]);
        std::iter::successors(entry(alist), move |(_, _, rest)| entry(*rest))
            .map(|(name, cell, _)| (name, cell))
    }

    /// The cell of `term`, if it is a variable that has one. The first binding wins.
    pub fn binding(
        &self,
        term: &Term,
        alist: Alist,
        meter: &mut Meter,
    ) -> Result<Option<Address>, Halt> {
        Ok(match term.kind() {
            Kind::Var(x) => {
                let found = self.bindings(alist).enumerate().find(|(_, (name, _))| name == x);
                meter.work(found.map_or(0, |(walked, _)| walked as u64 / 8))?;
                found.map(|(_, (_, cell))| cell)
            }
            Kind::Global(global) => self.globals.get(&global.name).copied(),
            _ => None,
        })
    }

    /// Whether `cell` holds an atom, a `CONS`, or the `FUNARG` of a `LAMBDA`.
    pub fn is_value(&self, cell: Address) -> bool {
        match &self[cell] {
            Cell::Quote(_) | Cell::Cons(..) => true,
            Cell::Funarg(term, _) => matches!(term.kind(), Kind::Abs(_)),
            _ => false,
        }
    }

    /// The atom that a value is, or its kind.
    pub fn outline(&self, value: Address) -> Constant {
        match &self[value] {
            Cell::Quote(atom) => atom.clone(),
            Cell::Cons(..) => Constant::Opaque(Opaque::Pair),
            _ => Constant::Opaque(Opaque::Function),
        }
    }

    pub fn part(&self, pair: Address, position: usize) -> Option<Address> {
        if let Cell::Cons(first, rest) = self[pair] { Some([first, rest][position]) } else { None }
    }

    pub fn is_busy(&self, cell: Address) -> bool {
        self.cells[cell.0 as usize].1
    }

    /// Gives whether it was busy before.
    pub fn set_busy(&mut self, cell: Address, busy: bool) -> bool {
        std::mem::replace(&mut self.cells[cell.0 as usize].1, busy)
    }

    pub fn span(&self, cell: Address) -> Span {
        match &self[cell] {
            Cell::Funarg(term, _) | Cell::Let(term, ..) => term.span(),
            Cell::Operation(.., span) | Cell::If(.., span) | Cell::Apply(.., span) => *span,
            _ => Span::default(),
        }
    }

    /// Whether rewriting `cell` makes a definition, or depends on when that is done.
    pub fn is_about_definitions(&self, cell: Address) -> bool {
        match &self[cell] {
            Cell::Funarg(term, _) => {
                matches!(term.kind(), Kind::Global(_) | Kind::Assign(..) | Kind::Letrec(_))
                    && term.as_label().is_none()
            }
            other => matches!(other, Cell::Seq(..) | Cell::Define(..)),
        }
    }
}

impl Index<Address> for Memory {
    type Output = Cell;

    fn index(&self, cell: Address) -> &Cell {
        &self.cells[cell.0 as usize].0
    }
}

impl IndexMut<Address> for Memory {
    fn index_mut(&mut self, cell: Address) -> &mut Cell {
        &mut self.cells[cell.0 as usize].0
    }
}
