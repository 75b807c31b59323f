//! Which parts of a production bind names in which.

use lamcheck_text::{Name, stack};
use smallvec::SmallVec;

use super::{Namespace, Node, Term, Terms};
use crate::ids::Head;

/// What a metavariable of a production stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub child: usize,
    /// In a sequence such as `x₁ = e₁, …, xₙ = eₙ`, which part of each item.
    pub part: Option<usize>,
}

/// A field that binds names. Of two that bind one name in one scope, the later wins.
#[derive(Debug)]
pub struct Binder {
    pub field: Field,
    pub namespace: Namespace,
    pub scopes: Vec<Field>,
    /// If the field is a list or a pattern, the children that lead to its names.
    pub paths: Vec<(Head, usize)>,
}

/// A production's `binds` note.
#[derive(Debug)]
pub struct Binders {
    /// From left to right.
    pub binders: Vec<Binder>,
    /// The children that are sequences of several parts.
    pub split: Vec<usize>,
}

impl Binder {
    /// Whether its names are bound in `field`. A pattern's variables are bound in the pattern too.
    pub fn covers(&self, field: Field) -> bool {
        self.field == field || self.scopes.contains(&field)
    }

    fn leads(&self, node: &Node, child: usize) -> bool {
        self.paths.contains(&(node.head, child))
    }

    fn collect(&self, term: &Term, names: &mut SmallVec<[Name; 2]>) {
        match term {
            Term::Name(name) => names.push(*name),
            Term::Variable { head, name, .. } if *head == self.namespace.head => names.push(*name),
            Term::Node(node) => stack::guard(|| {
                let children =
                    node.children.iter().enumerate().filter(|(i, _)| self.leads(node, *i));
                children.for_each(|(_, child)| self.collect(child, names));
            }),
            _ => {}
        }
    }

    /// The names that it binds in `node`, from left to right.
    pub fn names(&self, node: &Node) -> SmallVec<[Name; 2]> {
        self.names_in(&node.children[self.field.child])
    }

    /// The same, from the `child` that has its field.
    pub fn names_in(&self, child: &Term) -> SmallVec<[Name; 2]> {
        let mut names = SmallVec::new();
        match self.field.part {
            None => self.collect(child, &mut names),
            Some(part) => {
                let parts = child.items().filter_map(|item| item.children().get(part));
                parts.for_each(|term| self.collect(term, &mut names));
            }
        }
        names
    }

    /// `term`, which stands in its field, with each name that it binds changed.
    pub(super) fn respell(&self, term: &Term, change: &impl Fn(Name) -> Name) -> Term {
        match term {
            Term::Name(name) => Term::Name(change(*name)),
            Term::Variable { head, name, .. } if *head == self.namespace.head => {
                self.namespace.variable(change(*name))
            }
            Term::Node(node) => stack::guard(|| {
                let child = |(i, child): (usize, &Term)| match self.leads(node, i) {
                    true => self.respell(child, change),
                    false => child.clone(),
                };
                node.with(node.children.iter().enumerate().map(child).collect())
            }),
            _ => term.clone(),
        }
    }
}

/// Makes a node again from new children, if they are in the right sorts.
pub type Rebuild<'a> = &'a dyn Fn(&Node, Terms) -> Option<Term>;

impl Binders {
    /// Each term that stands in a field of `node`.
    pub(super) fn fields<'a>(&self, node: &'a Node) -> SmallVec<[(Field, &'a Term); 4]> {
        let mut fields = SmallVec::new();
        for (child, term) in node.children.iter().enumerate() {
            if self.split.contains(&child) {
                let parts = term.items().flat_map(|item| item.children().iter().enumerate());
                fields.extend(parts.map(|(part, term)| (Field { child, part: Some(part) }, term)));
            } else {
                fields.push((Field { child, part: None }, term));
            }
        }
        fields
    }

    /// `node` with each of those terms changed.
    pub(super) fn map(
        &self,
        node: &Node,
        rebuild: Rebuild,
        change: &dyn Fn(Field, &Term) -> Option<Term>,
    ) -> Option<Term> {
        let children = node.children.iter().enumerate().map(|(child, term)| {
            match self.split.contains(&child) {
                true => map_items(term, rebuild, &|part, term| {
                    change(Field { child, part: Some(part) }, term)
                }),
                false => change(Field { child, part: None }, term),
            }
        });
        rebuild(node, children.collect::<Option<_>>()?)
    }
}

fn map_items(
    list: &Term,
    rebuild: Rebuild,
    change: &dyn Fn(usize, &Term) -> Option<Term>,
) -> Option<Term> {
    let (Term::Node(cell), [Term::Node(item), rest]) = (list, list.children()) else {
        return Some(list.clone());
    };
    let parts = item.children.iter().enumerate().map(|(part, term)| change(part, term));
    let item = rebuild(item, parts.collect::<Option<_>>()?)?;
    rebuild(cell, [item, stack::guard(|| map_items(rest, rebuild, change))?].into_iter().collect())
}
