//! Cells as terms: one at a time, to show a step, or with all that they lead to, as a result.

use lamcheck_semantics::{
    Assign, Binder, Datum, Global, Kind, Limit, NameSet, Standard, Style, Term, stack,
};
use rustc_hash::FxHashMap;

use super::memory::{Address, Alist, Cell, Memory, Target};

fn location(cell: Address) -> Term {
    Kind::Cell(cell).into()
}

impl Memory {
    /// The contents of `cell`, with locations for its parts. A `FUNARG` is a `let` of them.
    pub fn depict(&self, cell: Address) -> Term {
        self.form(cell, &mut location, &|term, alist, _| {
            let mut seen = NameSet::default();
            let visible = self.bindings(alist).filter(|(name, _)| {
                let hidden = seen.contains(*name);
                seen.insert(*name);
                !hidden
            });
            let (names, cells): (Vec<_>, Vec<_>) =
                visible.map(|(name, cell)| (name, location(cell))).unzip();
            let binder = Binder {
                params: names.into_iter().collect(),
                body: term.clone(),
                style: Style::default(),
            };
            Kind::Let(cells.into_iter().collect(), binder).into()
        })
    }

    /// The term that `cell` stands for. A cell that is reached from itself stays a location.
    pub fn read_back(&self, cell: Address) -> Result<Term, Limit> {
        let mut too_deep = false;
        let term = self.follow(cell, 0, &mut FxHashMap::default(), &mut too_deep);
        if too_deep { Err(Limit::ResultSize) } else { Ok(term) }
    }

    fn follow(
        &self,
        cell: Address,
        depth: usize,
        read: &mut FxHashMap<Address, Term>,
        too_deep: &mut bool,
    ) -> Term {
        *too_deep |= depth > Limit::DEPTH;
        if let Some(known) = read.get(&cell).cloned().or_else(|| too_deep.then(|| location(cell))) {
            return known;
        }
        read.insert(cell, location(cell));
        let mut part = |part| stack::guard(|| self.follow(part, depth + 1, read, too_deep));
        let term = self.form(cell, &mut part, &|term, alist, part| {
            term.substitute(|x| {
                self.bindings(alist).find(|(name, _)| *name == x).map(|(_, cell)| part(cell))
            })
        });
        read.insert(cell, term.clone());
        term
    }

    fn form(
        &self,
        cell: Address,
        part: &mut Part,
        funarg: &dyn Fn(&Term, Alist, &mut Part) -> Term,
    ) -> Term {
        let kind = match &self[cell] {
            Cell::Funarg(term, alist) => return funarg(term, *alist, part),
            Cell::Let(term, alist, bound) => {
                let mut bound = bound.iter();
                let term = term.rebuild(
                    &mut (),
                    |(), old| bound.next().map_or(old.clone(), |cell| part(*cell)),
                    |(), b| b.clone(),
                );
                return funarg(&term, *alist, part);
            }
            Cell::Quote(atom) => Kind::Const(atom.clone()),
            Cell::Cons(first, rest) => return Term::cons(part(*first), part(*rest)),
            Cell::Operation(primitive, operands, _) => {
                Kind::App(Term::constant(*primitive), operands.map(|cell| part(*cell)))
            }
            Cell::If(truth, parts, _) => Kind::If(*truth, parts.map(part)),
            Cell::Apply(operator, operands, _) => {
                Kind::App(part(*operator), operands.map(|cell| part(*cell)))
            }
            Cell::Seq(first, second) => Kind::Seq([part(*first), part(*second)]),
            Cell::Define(targets, values) => {
                let targets = targets.iter().map(|target| match *target {
                    Target::Cell(cell) => location(cell),
                    Target::Global(name) => {
                        Kind::Global(Global { name, initially: Standard::Unbound }).into()
                    }
                });
                Kind::Assign(
                    Assign::Define,
                    targets.chain(values.iter().map(|cell| part(*cell))).collect(),
                )
            }
            Cell::Empty => Kind::Cell(cell),
        };
        kind.into()
    }
}

/// What to make of the address of a part.
type Part<'a> = dyn FnMut(Address) -> Term + 'a;
