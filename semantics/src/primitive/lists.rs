//! The primitives on pairs and lists.

use super::call::{Call, Step};
use super::equality::Sameness;
use super::{Action, Template};
use crate::{Constant, Halt, Shape, View};

#[derive(Clone, Copy)]
pub(super) enum ListOperation {
    Cons,
    /// `car`, `cdr` or a composition of them, as its name spells.
    Select,
    List,
    MakeList,
    IsList,
    Length,
    Append,
    Reverse,
    Copy,
    Tail,
    Ref,
    Same(Sameness),
    Member(Sameness),
    Assoc(Sameness),
    /// Changes this slot of a pair, or of the pair at an index of a list.
    Set(usize),
}

impl<V: Clone> Call<'_, V> {
    pub fn on_lists(&mut self, operation: ListOperation, arguments: &[V]) -> Step<V> {
        use ListOperation::*;
        Ok(Action::Value(match (operation, arguments) {
            (Cons, [first, rest]) => self.runtime.cons(first.clone(), rest.clone()),
            (Select, [pair]) => {
                let letters = self.who.name().bytes().rev().map(|b| b.to_ascii_lowercase());
                let mut path = letters.filter(|letter| matches!(letter, b'a' | b'd'));
                path.try_fold(pair.clone(), |pair, letter| {
                    self.pair(&pair).map(|(first, rest)| if letter == b'a' { first } else { rest })
                })?
            }
            (MakeList, [count, fill @ ..]) => {
                let items = self.repeat(count, fill.first(), Constant::Unspecified)?;
                self.runtime.list(&items)
            }
            (IsList, [value]) => {
                let (_, end) = self.spine(value)?;
                self.atom(self.runtime.outline(&end) == Constant::Nil)
            }
            (Length, [list]) => {
                let length = self.items(list)?.len();
                self.atom(length as i64)
            }
            (Append, [front @ .., last]) => {
                let mut items = Vec::new();
                for list in front {
                    items.extend(self.items(list)?);
                    self.within_memory(items.len())?;
                }
                self.prepend(items, last.clone())
            }
            (Reverse, [list, onto @ ..]) => {
                let items = self.items(list)?.into_iter().rev().collect();
                let tail = onto.first().cloned().unwrap_or_else(|| self.atom(Constant::Nil));
                self.prepend(items, tail)
            }
            (Copy, [list]) => {
                let (items, end) = self.spine(list)?;
                self.refuse_cycle(&end)?;
                self.prepend(items, end)
            }
            (Tail, [list, index]) => self.tail(list, index)?,
            (Ref, [list, index]) => {
                let tail = self.tail(list, index)?;
                self.within(&tail)?.0
            }
            (Set(slot), [list, index @ .., value]) => {
                let pair = index.first().map_or(Ok(list.clone()), |index| {
                    self.tail(list, index).and_then(|tail| self.within(&tail).map(|_| tail))
                })?;
                self.header(Shape::Pair, &pair)?;
                self.change(&pair, slot, std::slice::from_ref(value))?;
                self.atom(Constant::Unspecified)
            }
            (Same(sameness), [a, b]) => {
                let same = self.same(sameness, a, b)?;
                self.atom(same)
            }
            (Member(sameness), [wanted, list]) => self.search(sameness, wanted, list, false)?,
            (Assoc(sameness), [wanted, list]) => self.search(sameness, wanted, list, true)?,
            (Member(_) | Assoc(_), [wanted, list, same]) => match self.next(list)? {
                None => self.atom(false),
                Some((item, rest)) => {
                    let (key, found) = self.candidate(item, list, matches!(operation, Assoc(_)))?;
                    let holes = vec![same.clone(), wanted.clone(), key, found, rest];
                    return Ok(Action::Unfold(Template::Search(self.who), holes));
                }
            },
            // `list`, and `append` of nothing. The arity check has ruled out anything else.
            _ => self.runtime.list(arguments),
        }))
    }

    fn pair(&self, value: &V) -> Result<(V, V), Halt> {
        match self.runtime.view(value) {
            View::Pair(first, rest) => Ok((first, rest)),
            View::Atom(found) => Err(self.who.needs("a pair", found)),
        }
    }

    /// The first item of a list and its rest, or `None` at its end.
    pub fn next(&mut self, list: &V) -> Result<Option<(V, V)>, Halt> {
        self.runtime.outside().spend()?;
        match self.runtime.view(list) {
            View::Pair(first, rest) => Ok(Some((first, rest))),
            View::Atom(Constant::Nil) => Ok(None),
            View::Atom(found) => Err(self.who.needs("a list", found)),
        }
    }

    fn within(&mut self, list: &V) -> Result<(V, V), Halt> {
        self.next(list)?.ok_or_else(|| self.out_of_range("the index is past the end of the list"))
    }

    /// The items of a chain of pairs, and what ends it. That is a pair if the chain is circular.
    fn spine(&mut self, list: &V) -> Result<(Vec<V>, V), Halt> {
        let (mut items, mut list, mut mark) = (Vec::new(), list.clone(), list.clone());
        let may_cycle = self.runtime.changes().pairs;
        while let View::Pair(first, rest) = self.runtime.view(&list) {
            self.runtime.outside().spend()?;
            items.push(first);
            list = rest;
            // Brent's test: the mark moves ever more rarely, so a cycle comes back to it.
            if may_cycle && self.runtime.identical(&list, &mark) {
                break;
            } else if items.len().is_power_of_two() {
                mark = list.clone();
            }
        }
        Ok((items, list))
    }

    fn refuse_cycle(&self, end: &V) -> Result<(), Halt> {
        match self.runtime.view(end) {
            View::Pair(..) => Err(self.needs("a list that is not circular", end)),
            View::Atom(_) => Ok(()),
        }
    }

    pub fn items(&mut self, list: &V) -> Result<Vec<V>, Halt> {
        let (items, end) = self.spine(list)?;
        self.refuse_cycle(&end)?;
        self.next(&end).map(|_| items)
    }

    fn prepend(&mut self, items: Vec<V>, tail: V) -> V {
        items.into_iter().rfold(tail, |rest, item| self.runtime.cons(item, rest))
    }

    /// `count` times the `fill`, or else the `usual` one.
    pub fn repeat(&mut self, count: &V, fill: Option<&V>, usual: Constant) -> Result<Vec<V>, Halt> {
        let count = self.index(count)?;
        self.charge(count)?;
        Ok(vec![fill.cloned().unwrap_or_else(|| self.atom(usual)); count])
    }

    fn tail(&mut self, list: &V, index: &V) -> Result<V, Halt> {
        (0..self.index(index)?).try_fold(list.clone(), |list, _| Ok(self.within(&list)?.1))
    }

    /// The key of an item of `list`, and the answer if the key matches.
    fn candidate(&self, item: V, list: &V, by_key: bool) -> Result<(V, V), Halt> {
        Ok(if by_key { (self.pair(&item)?.0, item) } else { (item, list.clone()) })
    }

    fn search(
        &mut self,
        sameness: Sameness,
        wanted: &V,
        list: &V,
        by_key: bool,
    ) -> Result<V, Halt> {
        let mut list = list.clone();
        while let Some((item, rest)) = self.next(&list)? {
            let (key, found) = self.candidate(item, &list, by_key)?;
            if self.same(sameness, wanted, &key)? {
                return Ok(found);
            }
            list = rest;
        }
        Ok(self.atom(false))
    }
}
