//! The structure of written environments, stores and values. Their terms stay text.

use std::ops::Index;

use lamcheck_proofs::written;
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::Terms;
use super::{Attempt, Trouble, marks, reduction};
use crate::{Dialect, Location, Name, Place, stack};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PhraseId(usize);

/// The last binding of an environment or a store, or `None` if it is empty.
pub(super) type Chain = Option<LinkId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LinkId(usize);

#[derive(Clone)]
pub(super) enum Phrase {
    /// A term: a constant, or by substitution any value.
    Term(String),
    Closure(Chain, String),
    Pair(PhraseId, PhraseId),
    Cell(Location),
}

/// ρ, x↦v or σ, ℓ↦v.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub rest: Chain,
    pub name: Name,
    /// What the name is in a store.
    pub place: Place,
    /// `None` for `?`.
    pub value: Option<PhraseId>,
}

/// Equal texts give one id, so that what is shared is read and compared once.
pub(super) struct Phrases<'a> {
    pub terms: Terms<'a>,
    has_environments: bool,
    phrases: Vec<Phrase>,
    links: Vec<Link>,
    values: FxHashMap<String, PhraseId>,
    chains: FxHashMap<String, Chain>,
    /// What the legend calls a chain.
    pub names: FxHashMap<Chain, String>,
    /// How many names of the legend are being looked up, one inside another.
    depth: usize,
}

impl Index<PhraseId> for Phrases<'_> {
    type Output = Phrase;

    fn index(&self, id: PhraseId) -> &Phrase {
        &self.phrases[id.0]
    }
}

impl Index<LinkId> for Phrases<'_> {
    type Output = Link;

    fn index(&self, id: LinkId) -> &Link {
        &self.links[id.0]
    }
}

pub(super) fn is_empty(text: &str) -> bool {
    let word = text.trim_start_matches('\\');
    matches!(
        word,
        "" | "ε" | "ϵ" | "∅" | "·" | "{}" | "[]" | "eps" | "epsilon" | "varepsilon" | "emptyset"
    )
}

/// Whether a list with these items is `(quote …)`.
pub(super) fn is_quotation(items: &str) -> bool {
    items
        .trim_start_matches("#%")
        .strip_prefix("quote")
        .is_some_and(|rest| rest.starts_with(written::ends_word))
}

fn expected(what: &str, text: &str) -> Trouble {
    Trouble::unreadable(format!("expected {what}, found `{}`", marks::brief(text)))
}

impl<'a> Phrases<'a> {
    pub fn new(terms: Terms<'a>, has_environments: bool) -> Phrases<'a> {
        let (values, chains, names) = Default::default();
        let (phrases, links) = Default::default();
        Phrases { terms, has_environments, phrases, links, values, chains, names, depth: 0 }
    }

    /// The bindings of `chain`, from the last to the first.
    pub fn bindings(&self, chain: Chain) -> impl Iterator<Item = LinkId> {
        std::iter::successors(chain, |link| self[*link].rest)
    }

    /// Takes the names that `stores` bind for top-level variables.
    pub fn note_globals(&mut self, stores: &[Chain]) {
        let mut seen = FxHashSet::default();
        for mut store in stores.iter().copied() {
            while let Some(link) = store.filter(|link| seen.insert(*link)) {
                if let Place::Global(name) = self[link].place {
                    self.terms.globals.insert(name);
                }
                store = self[link].rest;
            }
        }
    }

    fn add(&mut self, phrase: Phrase) -> PhraseId {
        self.phrases.push(phrase);
        PhraseId(self.phrases.len() - 1)
    }

    fn look_up<T>(&mut self, read: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<T> {
        if self.depth > self.terms.glossary.len() {
            return Err(Trouble::unreadable("a name in the legend is defined by itself"));
        }
        self.depth += 1;
        let result = stack::guard(|| read(self));
        self.depth -= 1;
        result
    }

    pub fn chain(&mut self, text: &str) -> Attempt<Chain> {
        if let Some(known) = self.chains.get(text) {
            return Ok(*known);
        }
        self.terms.spend(text.len())?;
        let dialect = self.terms.dialect;
        let inside = marks::group(text, dialect).filter(|(_, rest)| rest.is_empty());
        let mut chain = None;
        for item in marks::split(inside.map_or(text, |(inside, _)| inside), ",", dialect) {
            if let Some(definition) = self.terms.glossary.definition(item) {
                self.terms.glossary.note_use(item);
                let named = self.look_up(|this| this.chain(definition))?;
                self.names.entry(named).or_insert_with(|| item.to_owned());
                chain = self.append(chain, named)?;
            } else if let Some((place, value)) = marks::split_binding(item, dialect) {
                let (name, place) =
                    (reduction::name(place, dialect), reduction::place(place, dialect));
                let value = (value != "?").then(|| self.value(value)).transpose()?;
                chain = self.link(Link { rest: chain, name, place, value });
            } else if !is_empty(item) {
                return Err(expected(
                    "a binding such as `x↦0`, or a name that the legend defines",
                    item,
                ));
            }
        }
        self.chains.insert(text.to_owned(), chain);
        Ok(chain)
    }

    fn link(&mut self, link: Link) -> Chain {
        self.links.push(link);
        Some(LinkId(self.links.len() - 1))
    }

    fn append(&mut self, front: Chain, back: Chain) -> Attempt<Chain> {
        if front.is_none() {
            return Ok(back);
        }
        let links: Vec<_> = self.bindings(back).map(|link| self[link]).collect();
        self.terms.spend(links.len() * 256)?;
        Ok(links.into_iter().rfold(front, |rest, link| self.link(Link { rest, ..link })))
    }

    pub fn value(&mut self, text: &str) -> Attempt<PhraseId> {
        if let Some(known) = self.values.get(text) {
            return Ok(*known);
        }
        self.terms.spend(text.len())?;
        let dialect = self.terms.dialect;
        let unquoted = text.strip_prefix('\'').unwrap_or(text);
        let has_lists = matches!(dialect, Dialect::Scheme | Dialect::Hyperlisp);
        let id = match marks::group(unquoted, dialect) {
            _ if !self.has_environments => self.add(Phrase::Term(text.to_owned())),
            _ if let Some(definition) = self.terms.glossary.use_term(text) => {
                self.look_up(|this| this.value(definition))?
            }
            _ if let Some(cell) = marks::location(text) => self.add(Phrase::Cell(cell)),
            Some((env, term)) if text.starts_with('[') => self.closure(env, term)?,
            Some((inside, "")) if dialect == Dialect::Lambda => {
                stack::guard(|| self.value(inside))?
            }
            Some((items, "")) if has_lists && !(unquoted == text && is_quotation(items)) => {
                self.list(items)?
            }
            _ => self.add(Phrase::Term(text.to_owned())),
        };
        self.values.insert(text.to_owned(), id);
        Ok(id)
    }

    fn closure(&mut self, env: &str, term: &str) -> Attempt<PhraseId> {
        let (env, dialect) = (stack::guard(|| self.chain(env))?, self.terms.dialect);
        // Outside Scheme and Lisp no call is without operands, so `(x)` is `x`.
        let is_atom = |inside: &str| match dialect {
            Dialect::Hyperlisp => !inside.contains([' ', '(']),
            Dialect::Primal => {
                inside.chars().count() == 1 || inside.bytes().all(|b| b.is_ascii_digit())
            }
            Dialect::Lambda => true,
            Dialect::Scheme | Dialect::Lisp => false,
        };
        let inside = marks::group(term, dialect).filter(|(t, rest)| rest.is_empty() && is_atom(t));
        Ok(self.add(Phrase::Closure(env, inside.map_or(term, |(inside, _)| inside).to_owned())))
    }

    /// The list whose items, without the brackets, are `text`.
    fn list(&mut self, text: &str) -> Attempt<PhraseId> {
        self.terms.spend(text.len())?;
        let (dialect, mut items, mut start) = (self.terms.dialect, Vec::new(), 0);
        for (at, piece, depth) in marks::units(text, dialect).chain([(text.len(), " ", 0)]) {
            if depth == 0 && piece.starts_with(char::is_whitespace) {
                let item = text[start..at].trim();
                // The term of a closure may stand apart from its environment.
                let is_environment = item.starts_with('[') && item.ends_with(']');
                if !item.is_empty() && (!is_environment || at == text.len()) {
                    items.push(item);
                    start = at;
                }
            }
        }
        let (items, end) = match &items[..] {
            ["QUOTE", atom] if dialect == Dialect::Hyperlisp => return Ok(self.atom(atom)),
            [items @ .., ".", end] if !items.is_empty() => (items, self.item(end)?),
            items => (items, self.atom(if dialect == Dialect::Scheme { "()" } else { "NIL" })),
        };
        items.iter().try_rfold(end, |rest, item| {
            let first = self.item(item)?;
            Ok(self.add(Phrase::Pair(first, rest)))
        })
    }

    fn item(&mut self, text: &str) -> Attempt<PhraseId> {
        let is_value = text.starts_with('[')
            || text.starts_with("#<")
            || self.terms.has_cells && marks::location(text).is_some()
            || text.starts_with(['⟨', '<']) && self.terms.glossary.term(text).is_some();
        stack::guard(|| match marks::group(text, self.terms.dialect) {
            _ if is_value => self.value(text),
            Some((items, "")) => self.list(items),
            _ => Ok(self.atom(text)),
        })
    }

    fn atom(&mut self, text: &str) -> PhraseId {
        self.add(Phrase::Term(match self.terms.dialect {
            Dialect::Scheme => format!("(#%quote {text})"),
            _ => format!("(QUOTE {text})"),
        }))
    }
}
