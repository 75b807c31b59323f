//! The primitives on pairs and lists, and the equivalence predicates.

use super::atomic::Operands;
use super::{Action, Primitive, Template};
use crate::{Constant, Halt, Limit, Runtime, View};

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
}

#[derive(Clone, Copy)]
pub(super) enum Sameness {
    /// `eq?` and `eqv?`, which are alike here.
    Identical,
    Equal,
}

pub(super) fn apply<H: Runtime>(
    operation: ListOperation,
    who: Primitive,
    runtime: &mut H,
    arguments: &[H::Value],
) -> Result<Action<H::Value>, Halt> {
    use ListOperation::*;
    let mut lists = Lists { who, runtime };
    Ok(Action::Value(match (operation, arguments) {
        (Cons, [first, rest]) => lists.runtime.cons(first.clone(), rest.clone()),
        (Select, [pair]) => {
            let mut path = who
                .name()
                .bytes()
                .rev()
                .map(|b| b.to_ascii_lowercase())
                .filter(|letter| matches!(letter, b'a' | b'd'));
            path.try_fold(pair.clone(), |pair, letter| {
                lists.pair(&pair).map(|(first, rest)| if letter == b'a' { first } else { rest })
            })?
        }
        (MakeList, [count, fill @ ..]) => lists.repeat(count, fill.first())?,
        (IsList, [value]) => {
            let (_, end) = lists.spine(value)?;
            lists.runtime.atom((lists.runtime.view(&end).outline() == Constant::Nil).into())
        }
        (Length, [list]) => {
            let length = lists.items(list)?.len();
            lists.runtime.atom((length as i64).into())
        }
        (Append, [front @ .., last]) => {
            let mut items = Vec::new();
            for list in front {
                items.extend(lists.items(list)?);
                lists.within_memory(items.len())?;
            }
            lists.prepend(items, last.clone())
        }
        (Reverse, [list, onto @ ..]) => {
            let items = lists.items(list)?.into_iter().rev().collect();
            let tail = onto.first().cloned().unwrap_or_else(|| lists.runtime.atom(Constant::Nil));
            lists.prepend(items, tail)
        }
        (Copy, [list]) => {
            let (items, end) = lists.spine(list)?;
            lists.prepend(items, end)
        }
        (Tail, [list, index]) => lists.tail(list, index)?,
        (Ref, [list, index]) => {
            let tail = lists.tail(list, index)?;
            lists.within(&tail)?.0
        }
        (Same(sameness), [a, b]) => {
            let same = lists.same(sameness, a, b)?;
            lists.runtime.atom(same.into())
        }
        (Member(sameness), [wanted, list]) => lists.search(sameness, wanted, list, false)?,
        (Assoc(sameness), [wanted, list]) => lists.search(sameness, wanted, list, true)?,
        (Member(_) | Assoc(_), [wanted, list, same]) => match lists.next(list)? {
            None => lists.runtime.atom(false.into()),
            Some((item, rest)) => {
                let (key, found) = lists.candidate(item, list, matches!(operation, Assoc(_)))?;
                let holes = vec![same.clone(), wanted.clone(), key, found, rest];
                return Ok(Action::Unfold(Template::Search(who), holes));
            }
        },
        // `list`, and `append` of nothing. The arity check has ruled out anything else.
        _ => lists.runtime.list(arguments),
    }))
}

pub(super) struct Lists<'a, H> {
    pub who: Primitive,
    pub runtime: &'a mut H,
}

type Both<H> = (<H as Runtime>::Value, <H as Runtime>::Value);

impl<H: Runtime> Lists<'_, H> {
    fn pair(&self, value: &H::Value) -> Result<Both<H>, Halt> {
        match self.runtime.view(value) {
            View::Pair(first, rest) => Ok((first, rest)),
            View::Atom(found) => Err(self.who.needs("a pair", found)),
        }
    }

    /// The first item of a list and its rest, or `None` at its end.
    pub fn next(&mut self, list: &H::Value) -> Result<Option<Both<H>>, Halt> {
        self.runtime.outside().spend()?;
        match self.runtime.view(list) {
            View::Pair(first, rest) => Ok(Some((first, rest))),
            View::Atom(Constant::Nil) => Ok(None),
            View::Atom(found) => Err(self.who.needs("a list", found)),
        }
    }

    fn within(&mut self, list: &H::Value) -> Result<Both<H>, Halt> {
        let operands = Operands { who: self.who.who(), outlines: &[] };
        self.next(list)?
            .ok_or_else(|| operands.out_of_range("the index is past the end of the list"))
    }

    /// The items of a chain of pairs, and what ends it.
    fn spine(&mut self, list: &H::Value) -> Result<(Vec<H::Value>, H::Value), Halt> {
        let (mut items, mut list) = (Vec::new(), list.clone());
        while let View::Pair(first, rest) = self.runtime.view(&list) {
            self.runtime.outside().spend()?;
            items.push(first);
            list = rest;
        }
        Ok((items, list))
    }

    pub fn items(&mut self, list: &H::Value) -> Result<Vec<H::Value>, Halt> {
        let (items, end) = self.spine(list)?;
        self.next(&end).map(|_| items)
    }

    fn prepend(&mut self, items: Vec<H::Value>, tail: H::Value) -> H::Value {
        items.into_iter().rfold(tail, |rest, item| self.runtime.cons(item, rest))
    }

    fn within_memory(&self, pairs: usize) -> Result<(), Limit> {
        if pairs as u64 > Limit::CELLS { Err(Limit::Memory) } else { Ok(()) }
    }

    fn index(&self, value: &H::Value) -> Result<usize, Halt> {
        Operands { who: self.who.who(), outlines: &[self.runtime.view(value).outline()] }.index(0)
    }

    fn repeat(&mut self, count: &H::Value, fill: Option<&H::Value>) -> Result<H::Value, Halt> {
        let count = self.index(count)?;
        self.within_memory(count)?;
        (0..count).try_for_each(|_| self.runtime.outside().spend())?;
        let fill = fill.cloned().unwrap_or_else(|| self.runtime.atom(Constant::Unspecified));
        Ok(self.runtime.list(&vec![fill; count]))
    }

    fn tail(&mut self, list: &H::Value, index: &H::Value) -> Result<H::Value, Halt> {
        (0..self.index(index)?).try_fold(list.clone(), |list, _| Ok(self.within(&list)?.1))
    }

    /// The key of an item of `list`, and the answer if the key matches.
    fn candidate(&self, item: H::Value, list: &H::Value, by_key: bool) -> Result<Both<H>, Halt> {
        Ok(if by_key { (self.pair(&item)?.0, item) } else { (item, list.clone()) })
    }

    fn search(
        &mut self,
        sameness: Sameness,
        wanted: &H::Value,
        list: &H::Value,
        by_key: bool,
    ) -> Result<H::Value, Halt> {
        let mut list = list.clone();
        while let Some((item, rest)) = self.next(&list)? {
            let (key, found) = self.candidate(item, &list, by_key)?;
            if self.same(sameness, wanted, &key)? {
                return Ok(found);
            }
            list = rest;
        }
        Ok(self.runtime.atom(false.into()))
    }

    fn same(&mut self, sameness: Sameness, a: &H::Value, b: &H::Value) -> Result<bool, Limit> {
        if let Sameness::Identical = sameness {
            return Ok(self.runtime.identical(a, b));
        }
        let mut pending = vec![(a.clone(), b.clone())];
        while let Some((a, b)) = pending.pop() {
            self.runtime.outside().spend()?;
            match (self.runtime.view(&a), self.runtime.view(&b)) {
                _ if self.runtime.identical(&a, &b) => {}
                (View::Pair(a, rest_a), View::Pair(b, rest_b)) => {
                    pending.extend([(rest_a, rest_b), (a, b)])
                }
                (View::Atom(Constant::Text(a)), View::Atom(Constant::Text(b))) if a == b => {
                    crate::cells::spent(a.len() as u64 / 64);
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
