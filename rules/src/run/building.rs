//! Matches patterns, builds terms and tests side conditions, in the frame of one rule.

use lamcheck_text::{Name, NameSet, cells};

use super::goal::Goal;
use super::machine::Machine;
use super::trace::Cause;
use crate::Limit;
use crate::ids::{Head, SortId};
use crate::plan::{Build, Pattern, Primitive, Scope, Slot, Test};
use crate::term::{Namespace, Term, Terms};

/// One operation on a larger term can take long enough that the bounds are looked at first.
const COSTLY: u32 = 1_000;

/// Why a term was not built.
#[derive(Clone, Copy)]
pub enum Unbuilt {
    /// It has no value, so the rule does not apply.
    Undefined,
    Limit(Limit),
}

impl From<Limit> for Unbuilt {
    fn from(limit: Limit) -> Unbuilt {
        Unbuilt::Limit(limit)
    }
}

impl Machine<'_> {
    #[inline]
    pub(super) fn match_all(&mut self, patterns: &[Pattern], terms: &[Term], base: usize) -> bool {
        patterns.iter().zip(terms).all(|(pattern, term)| self.matches(pattern, term, base))
    }

    #[inline(always)]
    pub(super) fn matches(&mut self, pattern: &Pattern, term: &Term, base: usize) -> bool {
        match pattern {
            Pattern::Bind(slot, sort) => {
                let fits = sort.is_none_or(|sort| self.signature.is_in(term, sort));
                if fits {
                    self.frames[base + slot] = term.clone();
                }
                fits
            }
            _ => self.matches_form(pattern, term, base),
        }
    }

    fn matches_form(&mut self, pattern: &Pattern, term: &Term, base: usize) -> bool {
        match (pattern, term) {
            (Pattern::Node(head, patterns), Term::Node(node)) => {
                node.head == *head && self.match_all(patterns, &node.children, base)
            }
            (Pattern::Same(slot), _) => self.frames[base + slot] == *term,
            (Pattern::Constant(constant), _) => constant == term,
            (Pattern::Variable(own, pattern), Term::Variable { head, name, .. }) => {
                own == head && self.matches(pattern, &Term::Name(*name), base)
            }
            _ => false,
        }
    }

    /// Builds the terms for positions of these `sorts`.
    #[inline]
    pub(super) fn build_all(
        &mut self,
        goal: &Goal,
        builds: &[Build],
        sorts: &[SortId],
        base: usize,
    ) -> Result<Terms, Unbuilt> {
        let mut terms = Terms::new();
        for (i, build) in builds.iter().enumerate() {
            let term = self.build(goal, build, base)?;
            if sorts.get(i).is_some_and(|sort| !self.signature.is_in(&term, *sort)) {
                return Err(self.undefined(|| Cause::Unsorted(term, sorts[i])));
            }
            terms.push(term);
        }
        Ok(terms)
    }

    #[inline(always)]
    pub(super) fn build(
        &mut self,
        goal: &Goal,
        build: &Build,
        base: usize,
    ) -> Result<Term, Unbuilt> {
        match build {
            Build::Slot(slot) => Ok(self.frames[base + slot].clone()),
            _ => self.build_form(goal, build, base),
        }
    }

    fn build_form(&mut self, goal: &Goal, build: &Build, base: usize) -> Result<Term, Unbuilt> {
        match build {
            Build::Slot(slot) => Ok(self.frames[base + slot].clone()),
            Build::Constant(term) => Ok(term.clone()),
            Build::Node(head, builds) => {
                let children = self.build_all(goal, builds, &[], base)?;
                self.signature.make(*head, children).ok_or(Unbuilt::Undefined)
            }
            Build::Call(relation, builds) => {
                let inputs =
                    self.build_all(goal, builds, &self.relations[relation.0].inputs, base)?;
                let asked = self.records.then(|| inputs.clone());
                let result = self
                    .solve_premise(goal, *relation, inputs)?
                    .answers
                    .pop()
                    .and_then(|mut answer| answer.outputs.pop());
                self.cause = None;
                result.ok_or_else(|| {
                    self.undefined(|| Cause::Undefined(*relation, asked.unwrap_or_default()))
                })
            }
            Build::Primitive(primitive, builds) => {
                let args = self.build_all(goal, builds, &[], base)?;
                self.apply(*primitive, &args)?.ok_or(Unbuilt::Undefined)
            }
        }
    }

    #[cold]
    fn undefined(&mut self, cause: impl FnOnce() -> Cause) -> Unbuilt {
        self.cause = self.records.then(cause);
        Unbuilt::Undefined
    }

    #[inline(never)]
    pub fn apply(&mut self, primitive: Primitive, args: &[Term]) -> Result<Option<Term>, Limit> {
        let signature = self.signature;
        let items = |list| Term::items(list).inspect(|_| cells::spent(1));
        if args.iter().any(|arg| arg.size() > COSTLY) {
            self.check_bounds()?;
        }
        Ok(match (primitive, args) {
            (Primitive::Variable(space), [Term::Name(name)]) => Some(space.variable(*name)),
            (Primitive::Arithmetic(operator), [left, right]) => {
                let result = operator.apply(left, right)?;
                if let (Some(coverage), Some(result)) = (self.coverage, &result) {
                    coverage.borrow_mut().compute(result)?;
                }
                result
            }
            (Primitive::Lookup, [Term::Map(map), key]) => map.lookup(key).cloned().or_else(|| {
                self.undefined(|| Cause::Absent(key.clone()));
                None
            }),
            (Primitive::Update, [map, key, value]) => {
                signature.update(map, key.clone(), value.clone())
            }
            (Primitive::Substitute, [term, pairs]) => {
                let replacements = pairs.items().filter_map(|pair| match pair.children() {
                    [Term::Variable { key, .. }, term] => Some((*key, term.clone())),
                    _ => None,
                });
                // Substitution copies a shared part once for each use of it.
                if term.size() > Limit::NODES && !term.free().is_empty() {
                    return Err(Limit::Size);
                }
                signature.substitute(term, &replacements.collect::<smallvec::SmallVec<[_; 1]>>())
            }
            (Primitive::Plug, [context, filler]) => signature.plug(context, filler.clone()),
            (Primitive::Fresh(_), [Term::Map(map)]) => Some(map.unused_number(self.first_fresh())),
            (Primitive::Fresh(sort), [terms]) => {
                Some(Term::Name(self.fresh_name(sort, &terms.names())))
            }
            (Primitive::Slip(slip), _) => slip.apply(signature, args)?,
            (Primitive::Length, [list]) => Some(Term::Integer(items(list).count() as i64)),
            (Primitive::Item, [list]) => items(list).last().cloned(),
            (Primitive::Item, [list, Term::Integer(number @ 1..)]) => {
                items(list).nth(*number as usize - 1).cloned()
            }
            (Primitive::Reverse, [list]) => {
                Some(Term::list(list.items().cloned().collect::<Vec<_>>().into_iter().rev()))
            }
            (Primitive::Append(cons), [list, rest])
                if list.head() == cons && rest.children().is_empty() =>
            {
                Some(list.clone())
            }
            (Primitive::Append(cons), [list, rest]) => {
                let link = |rest, item: &Term| {
                    signature.make(cons, [item.clone(), rest].into_iter().collect())
                };
                list.items().collect::<Vec<_>>().into_iter().try_rfold(rest.clone(), link)
            }
            _ => None,
        })
    }

    /// How many fresh names or numbers to pass over.
    fn first_fresh(&mut self) -> usize {
        self.other_fresh = self.other_fresh.and(Some(true));
        if self.other_fresh.is_some() { 1000 } else { 0 }
    }

    /// The first of `l`, `l1`, `l2` … that is not `taken`, where `l` is the name of `sort`.
    pub(super) fn fresh_name(&mut self, sort: SortId, taken: &NameSet) -> Name {
        let first = self.first_fresh();
        let known = self.fresh.iter().position(|(own, _)| *own == sort).unwrap_or_else(|| {
            self.fresh.push((sort, Vec::new()));
            self.fresh.len() - 1
        });
        let stem = self
            .signature
            .sort(sort)
            .names
            .first()
            .filter(|_| sort != SortId::NAME)
            .map_or("x", String::as_str);
        let names = &mut self.fresh[known].1;
        cells::spent(names.len() as u64 / 4);
        if let Some(name) = names.iter().find(|name| !taken.contains(**name)) {
            return *name;
        }
        loop {
            let number = first + names.len();
            let mut text = if number == 0 { stem.to_owned() } else { format!("{stem}{number}") };
            while self.definition.grammar.keywords.contains(&text) {
                text.push('\'');
            }
            let name = *names.push_mut(Name::new(&text));
            if !taken.contains(name) {
                return name;
            }
        }
    }

    /// Gives the binder in the slot `name` the name `new`, there and in its `scopes`.
    pub(super) fn rename(
        &mut self,
        (name, new): (Slot, Name),
        space: Namespace,
        scopes: &[Scope],
        base: usize,
    ) {
        if let Term::Name(old) = std::mem::replace(&mut self.frames[base + name], Term::Name(new)) {
            for Scope { slot: scope, hiders } in scopes {
                if hiders.iter().any(|hider| self.frames[base + hider] == Term::Name(old)) {
                    continue;
                }
                self.frames[base + scope] =
                    self.frames[base + scope].rename(&[(space.key(old), space.variable(new))]);
            }
        }
    }
}

pub fn holds(test: Test, args: &[Term]) -> bool {
    match (test, args) {
        (Test::Equal, [left, right]) => left.equals(right),
        (Test::Unequal, [left, right]) => !left.equals(right),
        (Test::Compare(comparison), [left, right]) => comparison.holds(left, right),
        (Test::Closed, [term]) => term.free().is_empty() && term.head() != Head::NAME,
        (Test::NotFree(space), [Term::Name(name), terms]) => {
            !terms.free().contains(space.key(*name))
        }
        (Test::NotInDomain | Test::Absent, [key, Term::Map(map)]) => map.entry(key).is_none(),
        (Test::Absent, [Term::Name(name), terms]) => !terms.names().contains(*name),
        _ => false,
    }
}
