//! Changes a program a little, knowing only its grammar.

use std::cell::Cell;

use fastrand::Rng;
use lamcheck_text::Name;

use crate::Language;
use crate::definition::Program;
use crate::expr::{Claim, Expr, Rule};
use crate::generate::{Place, Random, Scope, parts};
use crate::ids::{Head, SortId};
use crate::solver::{Clause, Sketch, Solver};
use crate::syntax::{Role, Signature};
use crate::term::{Namespace, Term};

/// Numbers at which interpreters change how they store or print one.
const EDGES: [i64; 10] = [7, 10, 12, 100, 128, 256, 1000, 65_536, 1 << 31, i64::MAX];

pub struct Editor<'a> {
    pub random: Random<'a>,
    signature: &'a Signature,
    /// The sort of programs.
    sort: SortId,
    /// The P of the `program` line.
    pattern: &'a Expr,
    /// If that line has conditions, what makes programs that meet them.
    solver: Option<(Solver<'a>, Vec<Clause>)>,
    /// Whether the grammar says which names are bound where.
    has_binders: bool,
    /// The state of the choices among places, which are made while the rest is borrowed.
    dice: Cell<u64>,
}

/// A program that is being changed at one place, and another to take parts from.
struct Site<'s> {
    places: &'s [Place],
    donor: &'s [Place],
    place: &'s Place,
    scope: Scope,
}

impl<'a> Editor<'a> {
    /// `None` if the language has no programs.
    pub fn new(language: &'a Language) -> Option<Editor<'a>> {
        let (definition, signature) = (&language.definition, &language.definition.signature);
        let (Program { rule, sort, .. }, mut random) =
            (definition.program.as_ref()?, Random::new(definition, 0));
        random.is_closed = true;
        // The last premise runs a program. A judgment before it, such as typing, says which are allowed.
        let conditions = &rule.premises[..rule.premises.len().saturating_sub(1)];
        let has_judgment = conditions.iter().any(|own| matches!(own.claim, Claim::Judgment(_)));
        let solver = has_judgment.then(|| {
            // A program that is made to run first, and to be allowed second, does not get stuck.
            let runs_first = [&rule.premises[conditions.len()..], conditions].concat();
            let clauses = [conditions.to_vec(), runs_first].into_iter().flat_map(|premises| {
                Clause::lone(signature, &Rule { premises, outputs: Vec::new(), ..rule.clone() })
            });
            let mut solver = Solver::new(language, 0);
            solver.random.is_closed = true;
            (solver, clauses.collect())
        });
        Some(Editor {
            random,
            signature,
            sort: (*sort)?,
            pattern: rule.inputs.first()?,
            solver,
            has_binders: signature.constructors.iter().any(|own| own.binders.is_some()),
            dice: Cell::new(0),
        })
    }

    /// Favours some productions and rules over the others, in what follows.
    pub fn change_mood(&mut self) {
        self.random.change_mood();
        if let Some((solver, _)) = &mut self.solver {
            solver.random.rng.seed(self.random.rng.u64(..));
            solver.change_mood(&[]);
        }
    }

    /// A new program of about `size` nodes.
    pub fn program(&mut self, size: isize) -> Option<Term> {
        self.derived(Sketch::Nothing, size)
            .or_else(|| self.random.instance(self.pattern, size, &Scope::default()))
    }

    /// A program like `sketch` that is likely to meet the conditions of the `program` line.
    fn derived(&mut self, sketch: Sketch, size: isize) -> Option<Term> {
        let (solver, clauses) = self.solver.as_mut()?;
        solver
            .guess(clauses, &[sketch], size)?
            .pop()
            .filter(|new| self.signature.is_in(new, self.sort))
    }

    /// `whole`, which has these `places`, with one change. That may bring in a part of the `donor`.
    pub fn change(&mut self, whole: &Term, places: &[Place], donor: &[Place]) -> Option<Term> {
        let (signature, kind) = (self.signature, self.random.rng.u8(..32));
        self.dice.set(self.random.rng.u64(..));
        let is_apt = |place: &&Place| match kind {
            0..4 => name(&place.term).is_some(),
            4..7 => true,
            7..12 => signature.sequence_in(place.sort).is_some(),
            _ => !signature.is_names(place.sort),
        };
        let place = match self.random.rng.u8(..8) {
            0 if kind >= 7 => places.first()?,
            _ => self.pick(places.iter().filter(is_apt)).or_else(|| self.pick(places.iter()))?,
        };
        if self.solver.is_some() && kind >= 7 && self.random.rng.u8(..3) == 0 {
            let size = self.random.rng.isize(2..12);
            return self.derived(Sketch::Term(whole.clone(), vec![place.way.clone()]), size);
        }
        let site = Site { places, donor, place, scope: Scope::at(signature, whole, &place.way) };
        let new = match kind {
            0..3 => self.variable(&site)?,
            3 => return self.merge_names(whole, places),
            4..7 => self.sibling(place)?,
            7..12 if signature.sequence_in(place.sort).is_some() => self.longer(&site)?,
            12..14 => self.variable(&site)?,
            7..12 | 14..19 => self.part(&site, place.sort)?,
            19..25 => self.around(&site)?,
            25..29 => self.abstracted(&site)?,
            29 => self.swapped(&place.term)?,
            _ => self.pick(inside(places, place).filter(|own| self.fits(own, place)))?.term.clone(),
        };
        signature.replace(whole, &place.way, new).filter(|new| signature.is_in(new, self.sort))
    }

    fn pick<T>(&self, items: impl Iterator<Item = T>) -> Option<T> {
        let mut items: Vec<_> = items.collect();
        let mut dice = Rng::with_seed(self.dice.get());
        let position = dice.choice(0..items.len());
        self.dice.set(dice.get_seed());
        Some(items.swap_remove(position?))
    }

    fn fits(&self, part: &Place, place: &Place) -> bool {
        self.signature.is_in(&part.term, place.sort)
    }

    /// A name that is bound at the site, or else one that the program has.
    fn known_name(&mut self, site: &Site, space: Option<Namespace>) -> Option<Name> {
        let bound = space.and_then(|space| self.pick(site.scope.names(space)));
        bound.or_else(|| self.pick(site.places.iter().filter_map(|own| name(&own.term))))
    }

    /// A variable or a name for the site.
    fn variable(&mut self, site: &Site) -> Option<Term> {
        let heads = self.signature.sort(site.place.sort).heads.iter();
        let space = self.pick(heads.filter_map(|head| self.space(Head(head as u16))));
        let space = space.filter(|_| !self.signature.is_names(site.place.sort));
        let known = self.known_name(site, space).filter(|_| self.random.rng.u8(..6) > 0);
        let name = known.unwrap_or_else(|| self.random.name(SortId::NAME));
        Some(space.map_or(Term::Name(name), |space| space.variable(name)))
    }

    fn space(&self, head: Head) -> Option<Namespace> {
        match self.signature.constructor(head).role {
            Role::Variable(space) => Some(space),
            _ => None,
        }
    }

    /// `term` with `new` wherever it has the name `old`, bound or not.
    fn renamed(&self, term: &Term, old: Name, new: Name) -> Option<Term> {
        self.signature.rewrite(term, &|part| {
            let space = self.space(part.head());
            (name(part)? == old).then(|| space.map_or(Term::Name(new), |own| own.variable(new)))
        })
    }

    /// `whole` with one name for two in a part of it, so that one may hide the other.
    pub fn merge_names(&mut self, whole: &Term, places: &[Place]) -> Option<Term> {
        self.dice.set(self.random.rng.u64(..));
        let place = self.pick(places.iter().filter(|own| matches!(own.term, Term::Name(_))));
        let place =
            place.or_else(|| self.pick(places.iter().filter(|own| name(&own.term).is_some())))?;
        let old = name(&place.term)?;
        let new =
            self.pick(places.iter().filter_map(|own| name(&own.term)).filter(|own| *own != old))?;
        // Most often that part is the form that binds the name.
        let depth = place.way.len().saturating_sub(1);
        let way = &place.way[..self.random.rng.usize(..=depth * 2).min(depth)];
        let outer = places.iter().find(|own| own.way[..] == *way)?;
        self.signature.replace(whole, way, self.renamed(&outer.term, old, new)?)
    }

    /// Another production with the same children, or another literal.
    fn sibling(&mut self, Place { term, sort, .. }: &Place) -> Option<Term> {
        let (signature, rng) = (self.signature, &mut self.random.rng);
        let (edge, step, way) = (rng.choice(EDGES)?, rng.i64(-1..=2), rng.u8(..8));
        match *term {
            Term::Integer(_) if way == 0 => Some(Term::Integer(edge - i64::from(step > 0))),
            Term::Integer(n) if way < 6 => Some(Term::Integer(n.checked_add(step)?)),
            Term::Float(_) if way == 0 => Some(Term::Float(edge as f64)),
            Term::Float(float) if way == 1 => Some(Term::Float(float / 4.0)),
            Term::Float(float) if way < 6 => Some(Term::Float(float + step as f64)),
            _ => {
                let (_, children) = parts(signature, term);
                let heads = signature.sort(*sort).heads.iter().map(|head| Head(head as u16));
                let is_alike = |head: &Head| {
                    let sorts = &signature.constructor(*head).children;
                    sorts.len() == children.len()
                        && children.iter().zip(sorts).all(|(own, sort)| signature.is_in(own, *sort))
                };
                let head = self.pick(heads.filter(is_alike))?;
                self.random.literal(head).or_else(|| signature.assemble(head, children))
            }
        }
    }

    /// `term` with two of its children in each other's place.
    fn swapped(&mut self, term: &Term) -> Option<Term> {
        let (head, mut children) = parts(self.signature, term);
        let (i, j) = (self.pick(0..children.len())?, self.pick(0..children.len())?);
        children.swap(i, j);
        self.signature.assemble(head, children)
    }

    /// A term of `sort` for the site: a random one, or a part of the donor or of the program itself.
    fn part(&mut self, site: &Site, sort: SortId) -> Option<Term> {
        let (signature, size) = (self.signature, self.random.rng.isize(1..8));
        let from = [site.donor, site.donor, site.places, &[], &[]][self.random.rng.usize(..5)];
        let fitting = from.iter().filter(|own| signature.is_in(&own.term, sort));
        let taken = self.pick(fitting).map(|own| own.term.clone());
        let part = taken.or_else(|| self.random.term(sort, size, &site.scope))?;
        self.linked(site, part, sort)
    }

    /// `part`, with the names that are known at the site for some of its own.
    fn linked(&mut self, site: &Site, mut part: Term, sort: SortId) -> Option<Term> {
        let (mut seen, share) = (Vec::new(), self.random.rng.u8(..3));
        for own in self.signature.places(&part, sort) {
            let Some(old) = name(&own.term).filter(|old| !seen.contains(old)) else { continue };
            let space = self.space(own.term.head());
            let is_loose = |space: Namespace| {
                part.free().contains(space.key(old))
                    && site.scope.names(space).all(|own| own != old)
            };
            seen.push(old);
            if self.has_binders && space.is_some_and(is_loose) || self.random.rng.u8(..2) < share {
                let new = self.known_name(site, space).unwrap_or(old);
                part = self.renamed(&part, old, new)?;
            }
        }
        Some(part)
    }

    /// The sequence at the site, after one more item or after a sequence of the donor.
    fn longer(&mut self, site: &Site) -> Option<Term> {
        let (Place { term, sort, .. }, signature) = (site.place, self.signature);
        let sequence = signature.sequence_in(*sort)?;
        let whole = site.donor.first().filter(|own| self.fits(own, site.place));
        let items = match self.random.rng.u8(..6) {
            0 if let Some(whole) = whole => whole.term.items().cloned().collect(),
            1 => self.part(site, *sort)?.items().cloned().collect(),
            _ => vec![self.part(site, sequence.item)?],
        };
        signature.prepend(*sort, items, term.clone())
    }

    /// A new part, with the term at the site for one of its own.
    fn around(&mut self, site: &Site) -> Option<Term> {
        let (outer, places) = self.frame(site)?;
        let hole = self.pick(places[1..].iter().filter(|own| self.fits(site.place, own)))?;
        self.signature.replace(&outer, &hole.way, site.place.term.clone())
    }

    /// A part for the site that has parts of its own, and its places.
    fn frame(&mut self, site: &Site) -> Option<(Term, Vec<Place>)> {
        let sort = site.place.sort;
        let outer = (0..4).find_map(|_| self.part(site, sort).filter(|own| own.size() > 1))?;
        let places = self.signature.places(&outer, sort);
        Some((outer, places))
    }

    /// The term at the site, with a variable for one of its parts, inside a form that has that part
    /// and a name. If the form binds the one to the other, as `let` does, the meaning is the same.
    fn abstracted(&mut self, site: &Site) -> Option<Term> {
        let (signature, Place { way, term, .. }) = (self.signature, site.place);
        let part =
            self.pick(inside(site.places, site.place).filter(|own| !signature.is_names(own.sort)))?;
        let heads = signature.sort(part.sort).heads.iter();
        let space = self.pick(heads.filter_map(|head| self.space(Head(head as u16))))?;
        let (outer, places) = self.frame(site)?;
        let is_use = |own: &Place| matches!(own.term, Term::Variable { .. });
        let uses = places.iter().filter(|own| is_use(own) || !self.has_binders);
        let body = self.pick(uses.filter(|own| self.fits(site.place, own)))?;
        let is_apart =
            |own: &&Place| !own.way.starts_with(&body.way) && !body.way.starts_with(&own.way);
        let bound = self.pick(places.iter().filter(is_apart).filter(|own| self.fits(part, own)))?;
        let binders = places.iter().filter_map(|own| name(&own.term).filter(|_| !is_use(own)));
        let variable = space.variable(name(&body.term).or_else(|| self.pick(binders))?);
        let new = signature.replace(term, &part.way[way.len()..], variable)?;
        signature.replace(
            &signature.replace(&outer, &body.way, new)?,
            &bound.way,
            part.term.clone(),
        )
    }
}

/// Those of `places` that are parts of `outer`.
pub fn inside<'p>(places: &'p [Place], outer: &'p Place) -> impl Iterator<Item = &'p Place> {
    places.iter().filter(|own| own.way.len() > outer.way.len() && own.way.starts_with(&outer.way))
}

fn name(term: &Term) -> Option<Name> {
    if let Term::Name(name) | Term::Variable { name, .. } = term { Some(*name) } else { None }
}
