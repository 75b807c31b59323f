//! The tables of sorts and constructors, and what can be told from them without a term.

use std::cell::RefCell;
use std::rc::Rc;

use lamcheck_text::{Name, Span};
use rustc_hash::FxHashMap;

use super::{Form, Metaname, Notation, Part, Piece};
use crate::bits::Bits;
use crate::expr::Expr;
use crate::ids::{Head, RelationId, SortId, Sorts};
use crate::term::{Binders, Namespace, Term};
use crate::token::{Kind, Lexicon, Token};

#[derive(Debug, Default)]
pub struct Signature {
    pub sorts: Vec<Sort>,
    pub constructors: Vec<Constructor>,
    /// The forms of the functions and the judgments.
    pub forms: Vec<Form>,
    pub lexicon: Lexicon,
    /// The sorts that are read in a program, and those of them that parentheses do not group.
    pub in_programs: Sorts,
    pub ungrouped: Sorts,
    /// How each name was last written, if that may differ from its ASCII, as `α` and `x₁` do.
    pub spellings: RefCell<FxHashMap<Name, String>>,
}

#[derive(Debug, Default)]
pub struct Sort {
    /// In ASCII. A sequence inside a production has none.
    pub names: Vec<String>,
    /// Its first name, for messages.
    pub written: String,
    pub span: Span,
    pub kind: SortKind,
    /// The sorts that are its productions.
    pub includes: Vec<SortId>,
    /// Itself, and every sort that includes it.
    pub supersorts: Sorts,
    /// Whether it is a context, or includes one.
    pub holds_contexts: bool,
    /// The heads that its terms can have.
    pub heads: Bits,
    /// The heads that are read where it stands. Where a subset stands, all of its carrier's are.
    pub readable: Bits,
}

#[derive(Debug, Default)]
pub enum SortKind {
    #[default]
    Plain,
    /// Names and nothing else. It has a namespace if they can stand as whole terms.
    Names(Option<Namespace>),
    Subset {
        of: SortId,
    },
    /// `holes` are the sorts that can fill it.
    Context {
        of: SortId,
        patterns: Vec<Expr>,
        holes: Vec<SortId>,
    },
    Map {
        key: SortId,
        value: SortId,
        update: Head,
    },
    Sequence(Sequence),
}

#[derive(Debug)]
pub struct Sequence {
    pub item: SortId,
    pub separator: Notation,
    /// Whether a space follows the separator.
    pub is_spaced: bool,
    pub nil: Head,
    pub cons: Head,
}

#[derive(Debug)]
pub struct Constructor {
    /// `None` for the engine's own, and for variables, which several sorts may share.
    pub sort: Option<SortId>,
    pub role: Role,
    pub notation: Notation,
    pub children: Vec<SortId>,
    pub binders: Option<Rc<Binders>>,
    /// The sorts of every term that has this head.
    pub sorts: Sorts,
    /// The productions of subsets and contexts that start with it, and the sorts that each gives.
    pub patterns: Vec<(Expr, Sorts)>,
    /// The one term that it makes, if it has no children.
    pub constant: Option<Term>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    BuiltIn,
    Production,
    Variable(Namespace),
    EmptyMap,
    /// With the positions of the map, the key and the value among its children.
    Update([usize; 3]),
    /// The `nil` or the `cons` of a sequence.
    Link,
}

impl Signature {
    #[inline]
    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[sort.index()]
    }

    #[inline]
    pub fn constructor(&self, head: Head) -> &Constructor {
        &self.constructors[head.index()]
    }

    #[inline]
    pub fn form(&self, relation: RelationId) -> &Form {
        &self.forms[relation.0]
    }

    pub fn relations(&self) -> impl Iterator<Item = (RelationId, &Form)> {
        (0..).map(RelationId).zip(&self.forms)
    }

    pub fn sort_ids(&self) -> impl Iterator<Item = SortId> + Clone + use<> {
        (0..self.sorts.len()).map(|i| SortId(i as u8))
    }

    /// The sorts that have productions of their own to read.
    pub fn carriers(&self) -> impl Iterator<Item = SortId> {
        self.sort_ids().filter(|sort| self.carrier(*sort) == *sort && *sort != SortId::ANY)
    }

    pub fn heads(&self) -> impl Iterator<Item = (Head, &Constructor)> {
        (0..).map(Head).zip(&self.constructors)
    }

    pub fn namespaces(&self) -> impl Iterator<Item = Namespace> {
        self.constructors
            .iter()
            .filter_map(|c| if let Role::Variable(space) = c.role { Some(space) } else { None })
    }

    pub fn sequence(&self, sort: SortId) -> Option<&Sequence> {
        if let SortKind::Sequence(sequence) = &self.sort(sort).kind { Some(sequence) } else { None }
    }

    pub fn is_names(&self, sort: SortId) -> bool {
        matches!(self.sort(sort).kind, SortKind::Names(_))
    }

    pub fn namespace(&self, sort: SortId) -> Option<Namespace> {
        if let SortKind::Names(space) = self.sort(sort).kind { space } else { None }
    }

    /// Whether a name of `sort` can be a variable of `space`. One without a namespace of its own
    /// can, unless some production has it as a label, like the `l` of `loc l`.
    pub fn names_variables(&self, sort: SortId, space: Namespace) -> bool {
        let has_label = |constructor: &Constructor| {
            let binders = constructor.binders.iter().flat_map(|note| &note.binders);
            let binds = |child: usize| binders.clone().any(|binder| binder.field.child == child);
            constructor.children.iter().enumerate().any(|(i, own)| *own == sort && !binds(i))
        };
        self.is_names(sort)
            && self
                .namespace(sort)
                .map_or_else(|| !self.constructors.iter().any(has_label), |own| own == space)
    }

    /// Whether the two notations have the same tokens, and read the same in each position.
    pub fn reads_alike(&self, a: &Notation, b: &Notation) -> bool {
        let is_alike = |(a, b): (&Piece, &Piece)| match a.sort().zip(b.sort()) {
            Some((a, b)) => self.sort(a).readable == self.sort(b).readable,
            None => a.part == b.part,
        };
        a.0.len() == b.0.len() && a.0.iter().zip(&b.0).all(is_alike)
    }

    /// Whether some production has `token` after a left operand.
    pub fn is_infix(&self, token: &str) -> bool {
        let has_it = |notation: &Notation| {
            notation.0[1].spelled().is_some_and(|second| second.ascii == token)
        };
        self.constructors.iter().any(|c| c.notation.left_operand().is_some() && has_it(&c.notation))
    }

    /// Whether it is empty or one link longer than another, as `ε | ρ, x ↦ v` is. A map is too.
    pub fn is_environment(&self, sort: SortId) -> bool {
        let own: Vec<_> =
            self.sort(sort).heads.iter().map(|head| &self.constructors[head]).collect();
        own.len() == 2
            && own.iter().all(|c| c.role != Role::Link)
            && own.iter().any(|c| c.children.is_empty())
            && own.iter().any(|c| c.children.len() > 1 && c.children.contains(&sort))
    }

    pub fn is_context(&self, sort: SortId) -> bool {
        matches!(self.sort(sort).kind, SortKind::Context { .. })
    }

    /// The sort whose productions a subset or a context is made of. Any other sort is its own.
    pub fn carrier(&self, sort: SortId) -> SortId {
        match self.sort(sort).kind {
            SortKind::Subset { of } | SortKind::Context { of, .. } => self.carrier(of),
            _ => sort,
        }
    }

    /// Whether every term of `inner` is sure to be one of `outer`.
    pub fn is_within(&self, inner: SortId, outer: SortId) -> bool {
        self.sort(inner).supersorts.contains(outer)
            || !self.sort(inner).holds_contexts
                && self
                    .sort(inner)
                    .heads
                    .iter()
                    .all(|head| self.constructors[head].sorts.contains(outer))
    }

    pub fn overlap(&self, a: SortId, b: SortId) -> bool {
        self.sort(a).heads.meets(&self.sort(b).heads)
    }

    pub fn sort_named(&self, word: &str) -> Option<SortId> {
        self.sort_ids().find(|sort| self.sort(*sort).names.iter().any(|name| name == word))
    }

    /// The metavariable that `token` is, if it is one.
    pub fn metaname<'a>(&self, token: &'a Token) -> Option<Metaname<'a>> {
        if token.kind != Kind::Word || token.is_quoted {
            return None;
        }
        let stems = self
            .sort_ids()
            .flat_map(|sort| self.sort(sort).names.iter().map(move |name| (sort, name)));
        stems
            .filter_map(|(sort, stem)| Metaname::after(&token.text, stem, sort))
            .max_by_key(|name| name.stem.len())
    }

    /// The `n`, if `last` has a metavariable such as `eₙ`, and `first` is `last` with 1 for `n`.
    pub fn index_between(&self, first: &[Token], last: &[Token]) -> Option<char> {
        // A sequence inside the item is the same at both ends.
        let has_dots = last.windows(3).any(|three| three.iter().all(|token| token.is(".")));
        let is_first = |index: char| {
            first.iter().zip(last).all(|(a, b)| match self.metaname(b) {
                Some(name) => self
                    .metaname(a)
                    .is_some_and(|own| own == name.in_first_item(index) || has_dots && own == name),
                None => a.text == b.text,
            })
        };
        let mut indices = last.iter().filter_map(|token| self.metaname(token)?.index());
        indices.find(|index| first.len() == last.len() && is_first(*index))
    }

    /// `notation` with the name of a sort in each position, for messages.
    pub fn describe(&self, notation: &Notation) -> String {
        let piece = |(i, Piece { part, follows_space }): (usize, &Piece)| {
            let text = match part {
                Part::Token(token)
                    if token.ascii == "|" && token.written == "|" && *follows_space =>
                {
                    "\"|\""
                }
                Part::Token(token) => &token.written,
                Part::Child(sort) => &self.sort(*sort).written,
            };
            format!("{}{text}", if *follows_space && i > 0 { " " } else { "" })
        };
        notation.0.iter().enumerate().map(piece).collect()
    }
}
