//! Gives a rule the premises that a written line cites, once each is found to be the one demanded.

use super::{Entry, Established, ProofCheck};
use crate::checker::written::reading::{Reader, Reading};
use crate::checker::written::{Attempt, Trouble, marks};
use crate::checker::{Evidence, Stop};
use crate::{
    Cells, Changes, Constant, Datum, Flaw, Limit, Location, Name, Outside, Place, Register, Term,
};

/// One line, as the evidence for its own rule.
pub(super) struct Visit<'v, 'a, D: Reading> {
    pub check: &'v mut ProofCheck<'a, D>,
    pub index: usize,
    pub entry: Entry<'a>,
    pub premises: Vec<Established<D::Value>>,
    /// What is wrong with the premises that it cites.
    pub trouble: Option<Trouble>,
}

impl<'a, D: Reading> Visit<'_, 'a, D> {
    /// The position of the line that is cited next.
    fn next_cited(&self) -> Option<Attempt<usize>> {
        let number = self.entry.claim.premises.get(self.premises.len())?;
        let position = self.check.positions.get(number).filter(|position| **position < self.index);
        let message = || {
            Trouble::wrong(format!("expected earlier lines as premises, and ({number}) is not one"))
        };
        Some(position.copied().ok_or_else(message))
    }

    /// Gives `None` if the premise itself has been objected to.
    fn demand(&mut self, env: &D::Env, term: &Term) -> Attempt<Option<Established<D::Value>>> {
        let (cited, ordinal, check) =
            (self.next_cited(), self.premises.len() + 1, &mut *self.check);
        let wanted = |reader: &Reader| {
            let (env, term) = (D::show_env(reader, env), reader.phrases.terms.show(term));
            format!("expected premise {ordinal} to be `{env}{term} ⇓ …`")
        };
        let Some(index) = cited.transpose()? else {
            return Err(Trouble::wrong(format!("{}, and none is cited", wanted(&check.reader))));
        };
        let Some(entry @ Entry { claim, .. }) = check.entries[index] else { return Ok(None) };
        let compare = |check: &mut ProofCheck<D>| {
            let (same_env, renamed_env) =
                check.reader.noting_names(|r| D::is_env(r, entry.env, env))?;
            let same_term = |r: &mut Reader| {
                Ok(same_env && r.phrases.terms.denotes(&claim.term, || D::names(env), term)?)
            };
            let (same_term, renamed) = check.reader.noting_names(same_term)?;
            let store = check.memory.difference(&mut check.reader, entry.stores[0])?;
            let adopted = match D::HAS_ENVIRONMENTS && same_term && (renamed || renamed_env) {
                true => {
                    let names: Vec<Name> = D::names(env);
                    let term = check.reader.phrases.terms.read(&claim.term, &names)?;
                    Some((D::env(&mut check.reader, entry.env)?, term))
                }
                false => None,
            };
            Ok((same_env, same_term, store, adopted))
        };
        let number = claim.number;
        match compare(check) {
            Err(trouble) => {
                check.object(index, trouble);
                Ok(None)
            }
            Ok((false, ..)) => Err(Trouble::wrong(format!(
                "{}, but ({number}) has another environment",
                wanted(&check.reader)
            ))),
            Ok((_, false, ..)) => {
                let found = marks::brief(&claim.term);
                Err(Trouble::wrong(format!(
                    "{}, but ({number}) is about `{found}`",
                    wanted(&check.reader)
                )))
            }
            Ok((_, _, Some(store), _)) => Err(Trouble::wrong(format!(
                "expected premise {ordinal}, ({number}), to start from a store {store}"
            ))),
            Ok((.., Some((env, term)))) => {
                check.lacks_identity = true;
                Ok(check.line(index, entry, &env, &term))
            }
            Ok(_) => Ok(check.line(index, entry, env, term)),
        }
    }
}

impl<D: Reading> Evidence<D> for Visit<'_, '_, D> {
    fn premise(&mut self, env: &D::Env, term: &Term) -> Result<D::Value, Stop> {
        let established = self.demand(env, term).map_err(|trouble| self.trouble = Some(trouble));
        let flawed = Stop::Flawed(Flaw::PremiseTerm(self.premises.len() + 1));
        let established = established.ok().flatten().ok_or(flawed)?;
        self.premises.push(established.clone());
        established.result.or(Err(Stop::StuckPremise))
    }

    fn contents(&self, place: Place) -> Option<D::Value> {
        self.check.memory.get(place)
    }

    fn assign(&mut self, place: Place, value: &D::Value) {
        self.check.memory.set(place, Some(value.clone()));
    }
}

impl<D: Reading> Cells for Visit<'_, '_, D> {
    type Value = D::Value;

    fn allocate(&mut self, contents: Option<D::Value>) -> Location {
        let next = self.next_cited().and_then(|cited| self.check.entries[cited.ok()?]);
        let store = next.map_or(self.entry.stores[1], |premise| premise.stores[0]);
        let cell = self.check.memory.unused_cell(&mut self.check.reader, store);
        self.check.memory.set(Place::Cell(cell), contents);
        cell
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
        self.check.stored
    }

    fn allocate_after(&mut self, previous: Location, contents: D::Value) -> Location {
        let next = Place::Cell(previous.next());
        if self.check.memory.has(next) {
            self.trouble = Some(Trouble::wrong("expected new cells in a row, for the new object"));
        }
        self.assign(next, &contents);
        previous.next()
    }
}

impl<D: Reading> Outside for Visit<'_, '_, D> {
    fn print(&mut self, text: &str) -> Result<(), Limit> {
        self.check.output += text;
        if self.check.output.len() > Limit::TEXT_BYTES { Err(Limit::TextSize) } else { Ok(()) }
    }

    /// Input is whatever the line says that it was.
    fn read_line(&mut self) -> Option<String> {
        let claimed = D::value(&mut self.check.reader, self.entry.value?).ok()?;
        if let Constant::Text(line) = claimed.outline() { Some(line.to_string()) } else { None }
    }

    fn spend(&mut self) -> Result<(), Limit> {
        self.check.reader.phrases.terms.spend(32).or(Err(Limit::Work))
    }
}
