//! Which terms of a rule may stand for one another, as far as their sorts tell.

use crate::expr::{Expr, Op};
use crate::ids::SortId;
use crate::syntax::{Role, Signature, SortKind};
use crate::term::Term;

impl Signature {
    /// The sort of what `expr` makes, if that is plain to see.
    pub(super) fn sort_made_by(&self, expr: &Expr) -> Option<SortId> {
        match &expr.op {
            Op::Meta(_, sort) => Some(*sort),
            Op::Node(head) | Op::Repeat { cons: head, .. } => self.constructor(*head).sort,
            Op::Constant(term) => self.constructor(term.head()).sort.or_else(|| {
                self.sort_ids().find(|sort| *sort != SortId::ANY && self.is_in(term, *sort))
            }),
            Op::Call(function) => self.form(*function).outputs.first().copied(),
            Op::Lookup => self.entry_sorts(&expr.args[0]).map(|(_, value)| value),
            Op::Arithmetic(_) => {
                let unknown = expr.args.iter().find(|arg| !matches!(arg.op, Op::Constant(_)));
                self.sort_made_by(unknown.or(expr.args.first())?)
            }
            Op::Update | Op::Fold { .. } => self.sort_made_by(&expr.args[0]),
            Op::Substitute | Op::Plug(_) => Some(self.carrier(self.sort_made_by(&expr.args[0])?)),
            _ => None,
        }
    }

    /// The sorts of the keys and the values of `map`.
    fn entry_sorts(&self, map: &Expr) -> Option<(SortId, SortId)> {
        match self.sort(self.sort_made_by(map)?).kind {
            SortKind::Map { key, value, .. } => Some((key, value)),
            _ => None,
        }
    }

    /// The sort that argument `i` of `expr` must have, or else the one that it has.
    pub(super) fn sort_of_argument(&self, expr: &Expr, i: usize) -> Option<SortId> {
        let required = match (&expr.op, i) {
            (Op::Node(head) | Op::Repeat { cons: head, .. }, _) => {
                self.constructor(*head).children.get(i).copied()
            }
            (Op::Call(function), _) => self.form(*function).inputs.get(i).copied(),
            (Op::Update, 2) => self.entry_sorts(&expr.args[0]).map(|(_, value)| value),
            _ => None,
        };
        required.filter(|sort| *sort != SortId::ANY).or_else(|| self.sort_made_by(&expr.args[i]))
    }

    /// Whether `expr` may make a term of `sort`.
    pub(super) fn may_make(&self, expr: &Expr, sort: SortId) -> bool {
        match &expr.op {
            Op::Constant(term) => self.is_in(term, sort),
            Op::Node(head) => self.sort(sort).heads.contains(head.index()),
            _ => self.sort_made_by(expr).is_some_and(|own| self.are_nested(own, sort)),
        }
    }

    /// Whether each term of `sort` is a sequence.
    pub(super) fn is_sequence(&self, sort: SortId) -> bool {
        let heads = &self.sort(sort).heads;
        !heads.is_empty() && heads.iter().all(|head| self.constructors[head].role == Role::Link)
    }

    /// Whether one of the two sorts is within the other.
    pub(super) fn are_nested(&self, a: SortId, b: SortId) -> bool {
        self.is_context(a) == self.is_context(b)
            && self.overlap(a, b)
            && (self.is_within(a, b) || self.is_within(b, a))
    }

    /// The terms of `sort` that have no parts: its keywords, and then a zero or an empty string.
    pub(super) fn constants(&self, sort: SortId) -> Vec<Term> {
        let keywords = self.constructors.iter().filter_map(|own| own.constant.clone());
        let zeros = [Term::Integer(0), Term::Float(0.0), Term::string(String::new())];
        keywords.chain(zeros).filter(|term| !term.has_hole() && self.is_in(term, sort)).collect()
    }

    /// Whether some term may match both patterns.
    pub(super) fn may_both_match(&self, a: &Expr, b: &Expr) -> bool {
        match (&a.op, &b.op) {
            (Op::Constant(term), _) => self.fits(b, term),
            (_, Op::Constant(term)) => self.fits(a, term),
            (Op::Node(own), Op::Node(other)) => {
                own == other && a.args.iter().zip(&b.args).all(|(a, b)| self.may_both_match(a, b))
            }
            _ => self.heads_of(a).zip(self.heads_of(b)).is_none_or(|(a, b)| a.meets(&b)),
        }
    }
}
