//! The parts of a term, and the term with one of them replaced. A map is seen as its updates.

use smallvec::SmallVec;

use crate::ids::{Head, SortId};
use crate::syntax::{Role, Sequence, Signature, SortKind};
use crate::term::{Term, Terms};

/// A part of a term.
#[derive(Clone, Debug)]
pub struct Place {
    /// The children that lead to it.
    pub way: SmallVec<[u8; 24]>,
    /// The sort of its position.
    pub sort: SortId,
    pub term: Term,
}

/// The production of `term` and its children, as it would be written.
pub fn parts(signature: &Signature, term: &Term) -> (Head, Terms) {
    let as_written = |(update, parts): (Head, [Term; 3])| {
        let Role::Update(places) = signature.constructor(update).role else { return None };
        let mut children = Terms::from_elem(Term::BLANK, 3);
        places.into_iter().zip(parts).for_each(|(place, child)| children[place] = child);
        Some((update, children))
    };
    let update = signature.last_update(term).and_then(as_written);
    update.unwrap_or_else(|| (term.head(), term.children().iter().cloned().collect()))
}

/// How many names, numbers and forms `term` is written with: 4 in `λx:int. x`.
pub fn nodes(signature: &Signature, term: &Term) -> usize {
    let (mut count, mut pending) = (0, vec![term]);
    while let Some(term) = pending.pop() {
        count += usize::from(signature.is_written(term.head()));
        pending.extend(term.children());
        if let Term::Map(map) = term {
            for (key, value) in map.entries() {
                count += 1;
                pending.extend([key, value]);
            }
        }
    }
    count
}

impl Signature {
    /// Whether `head` is a form of its own, and not what holds a sequence together.
    fn is_written(&self, head: Head) -> bool {
        let sort = self.constructor(head).sort;
        self.constructor(head).role != Role::Link
            && sort.is_none_or(|sort| {
                sort.index() <= SortId::ANY.index() || !self.sort(sort).names.is_empty()
            })
    }

    /// If `term` is a map with entries: the head of its updates, and the map, key and value of the last.
    pub fn last_update(&self, term: &Term) -> Option<(Head, [Term; 3])> {
        let Term::Map(map) = term else { return None };
        let (entries, empty) = (map.entries(), self.constructor(map.head));
        let SortKind::Map { update, .. } = self.sort(empty.sort?).kind else { return None };
        let ((key, value), older) = entries.split_last()?;
        let older = older.iter().try_fold(empty.constant.clone()?, |map, (key, value)| {
            self.update(&map, (*key).clone(), (*value).clone())
        })?;
        Some((update, [older, (*key).clone(), (*value).clone()]))
    }

    /// The inverse of [`parts`], for any `head` but that of a literal or a name.
    pub fn assemble(&self, head: Head, children: Terms) -> Option<Term> {
        match (self.constructor(head).role, &children[..]) {
            (Role::Variable(space), [Term::Name(name)]) => Some(space.variable(*name)),
            (Role::Variable(_), _) => None,
            (Role::Update([map, key, value]), _) => {
                self.update(&children[map], children[key].clone(), children[value].clone())
            }
            _ => self.make(head, children),
        }
    }

    /// The sequence that `sort` is, or that it gives a name to.
    pub fn sequence_in(&self, sort: SortId) -> Option<&Sequence> {
        [sort].iter().chain(&self.sort(sort).includes).find_map(|own| self.sequence(*own))
    }

    /// The sequence of `sort` that has `items`, and then those of `rest`.
    pub fn prepend(&self, sort: SortId, items: Vec<Term>, rest: Term) -> Option<Term> {
        let cons = self.sequence_in(sort)?.cons;
        let link = |rest, item| self.make(cons, [item, rest].into_iter().collect());
        items.into_iter().try_rfold(rest, link)
    }

    /// Each part of `term`, which is of `sort`. The outermost come first.
    pub fn places(&self, term: &Term, sort: SortId) -> Vec<Place> {
        let mut places = vec![Place { way: SmallVec::new(), sort, term: term.clone() }];
        let mut next = 0;
        while let Some(Place { way, term, .. }) = places.get(next).cloned() {
            let (head, children) = parts(self, &term);
            for ((term, sort), i) in
                children.into_iter().zip(&self.constructor(head).children).zip(0..=u8::MAX)
            {
                let way = way.iter().copied().chain([i]).collect();
                places.push(Place { way, sort: *sort, term });
            }
            next += 1;
        }
        places
    }

    /// `term` with `new` at the end of `way`, if each part around it is then in its sort.
    pub fn replace(&self, term: &Term, way: &[u8], new: Term) -> Option<Term> {
        let Some((&i, rest)) = way.split_first() else { return Some(new) };
        let (head, mut children) = parts(self, term);
        let child = children.get_mut(usize::from(i))?;
        *child = lamcheck_text::stack::guard(|| self.replace(child, rest, new))?;
        self.assemble(head, children)
    }

    /// `term` with each outermost part that `change` has something for replaced.
    pub fn rewrite(&self, term: &Term, change: &impl Fn(&Term) -> Option<Term>) -> Option<Term> {
        if let Some(new) = change(term) {
            return Some(new);
        }
        match parts(self, term) {
            (_, children) if children.is_empty() => Some(term.clone()),
            (head, children) => {
                let new = |child| lamcheck_text::stack::guard(|| self.rewrite(child, change));
                self.assemble(head, children.iter().map(new).collect::<Option<_>>()?)
            }
        }
    }
}
