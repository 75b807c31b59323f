//! Wrong versions of a term that a rule builds.

use super::Slip;
use super::mutator::Mutator;
use super::mutator::Rarity::{self, Common, Occasional, Rare};
use super::spots::{Part, Spot};
use crate::expr::{Expr, Op};
use crate::ids::SortId;
use crate::syntax::Role;
use crate::term::{Operator, Term};

/// The most constants that are tried in place of a constant, and of any other term.
const OTHER_CONSTANTS: usize = 12;
const FIXED_RESULTS: usize = 3;
/// The most productions or functions that are tried in place of one.
const OTHER_FORMS: usize = 4;

impl Mutator<'_> {
    pub(super) fn change_term(&mut self, spot: &Spot) {
        self.change_operation(spot);
        self.swap_arguments(spot);
        let Some(sort) = spot.sort else { return };
        self.use_other_metavariables(spot, sort);
        self.leave_out(spot, sort);
        self.use_constants(spot, sort);
        self.use_other_forms(spot, sort);
    }

    fn replace(&mut self, spot: &Spot, new: Expr, rarity: Rarity, did: &str) {
        if !new.is_like(spot.expr) {
            self.add(vec![spot.filled(self.rule.clone(), new)], rarity, spot.part, did);
        }
    }

    fn use_instead(&mut self, spot: &Spot, new: Expr, rarity: Rarity) {
        let did = format!("used {}, not {}", self.text(&new), self.mention(spot));
        self.replace(spot, new, rarity, &did);
    }

    fn use_other_metavariables(&mut self, spot: &Spot, sort: SortId) {
        let own = spot.expr.meta().map(|meta| self.rule.metavariables[meta.0].sort);
        if own.is_none() && spot.parent.is_some() {
            return;
        }
        for meta in &spot.known {
            let other = self.rule.metavariables[meta.0].sort;
            let is_inside = spot.expr.metas().any(|inner| inner == *meta);
            if !is_inside && self.signature.are_nested(other, own.unwrap_or(sort)) {
                let rarity = if own == Some(other) { Common } else { Rare };
                self.use_instead(spot, self.metavariable(*meta), rarity);
            }
            if !is_inside && own == Some(other) {
                self.join_environments(spot, self.metavariable(*meta), other);
            }
        }
    }

    /// Uses an `other` environment as well as the right one. A store is left alone.
    fn join_environments(&mut self, spot: &Spot, other: Expr, sort: SortId) {
        let is_given_back =
            |term: &Expr| term.parts().any(|part| self.signature.sort_made_by(part) == Some(sort));
        if self.signature.is_environment(sort) && !self.rule.outputs.iter().any(is_given_back) {
            for [top, bottom] in [[spot.expr, &other], [&other, spot.expr]] {
                let (above, below) = (self.text(top), self.text(bottom));
                let did = format!("used {above} on top of {below}, not {}", self.mention(spot));
                let new =
                    Expr::new(Op::Slip(Slip::Join), [top.clone(), bottom.clone()], spot.expr.span);
                self.replace(spot, new, Occasional, &did);
            }
        }
    }

    /// Leaves out an update, a substitution, a call, an operator or a production.
    fn leave_out(&mut self, spot: &Spot, sort: SortId) {
        let mut pending: Vec<_> = spot.expr.args.iter().rev().collect();
        while let Some(inner) = pending.pop() {
            if self.signature.may_make(inner, sort) {
                // The end of a sequence has no text of its own.
                let is_link = matches!(spot.expr.op, Op::Node(head) if self.signature.constructor(head).role == Role::Link);
                if !is_link || !matches!(inner.op, Op::Constant(_)) {
                    self.use_instead(spot, inner.clone(), Occasional);
                }
            } else {
                pending.extend(inner.args.iter().rev());
            }
        }
    }

    fn use_constants(&mut self, spot: &Spot, sort: SortId) {
        let (others, rarity) = match &spot.expr.op {
            Op::Constant(term) => (self.other_constants(term, sort), Common),
            _ if self.signature.is_environment(sort) => {
                (self.signature.constants(sort), Occasional)
            }
            _ if spot.part == Part::Outputs || matches!(spot.expr.op, Op::Call(_)) => {
                let own = self.signature.sort_made_by(spot.expr).unwrap_or(sort);
                let mut constants = self.signature.constants(own);
                constants.retain(|term| self.signature.is_in(term, sort));
                constants.truncate(FIXED_RESULTS);
                (constants, Rare)
            }
            _ => return,
        };
        for term in others {
            self.use_instead(spot, Expr::new(Op::Constant(term), [], spot.expr.span), rarity);
        }
    }

    /// What may be written by mistake for `term`, where a term of `sort` stands.
    pub(super) fn other_constants(&self, term: &Term, sort: SortId) -> Vec<Term> {
        let one = Term::Integer(1);
        let by_one = |operator: Operator| operator.apply(term, &one).ok().flatten();
        let mut others =
            Vec::from_iter([Operator::Add, Operator::Subtract].map(by_one).into_iter().flatten());
        for (i, child) in term.children().iter().enumerate().filter(|_| term.size() <= 4) {
            let sorts = &self.signature.constructor(term.head()).children;
            for other in sorts.get(i).map_or(Vec::new(), |sort| self.other_constants(child, *sort))
            {
                let mut children = term.children().to_vec();
                children[i] = other;
                others.extend(self.signature.make(term.head(), children.into()));
            }
        }
        others.extend(self.signature.constants(sort));
        others.retain(|other| other != term && self.signature.is_in(other, sort));
        others.truncate(OTHER_CONSTANTS);
        others
    }

    fn swap_arguments(&mut self, spot: &Spot) {
        let Expr { op, args, .. } = spot.expr;
        if !matches!(op, Op::Node(_) | Op::Call(_) | Op::Arithmetic(_))
            || *op == Op::Arithmetic(Operator::Multiply)
        {
            return;
        }
        let signature = self.signature;
        let fits = |from: usize, to: usize| {
            let sort = signature.sort_of_argument(spot.expr, to);
            sort.is_some_and(|sort| signature.may_make(&args[from], sort))
        };
        for (i, j) in (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            if fits(i, j) && fits(j, i) {
                let mut new = spot.expr.clone();
                new.args.swap(i, j);
                let did = format!("swapped {} and {}", self.text(&args[i]), self.text(&args[j]));
                self.replace(spot, new, Common, &did);
            }
        }
    }

    /// Another production or function that takes the same arguments.
    fn use_other_forms(&mut self, spot: &Spot, sort: SortId) {
        let signature = self.signature;
        let others: Vec<_> = match spot.expr.op {
            Op::Node(head) => {
                let own = signature.constructor(head);
                let alike = signature.heads().filter(|(other, form)| {
                    *other != head
                        && form.role == Role::Production
                        && (form.sort, &form.children) == (own.sort, &own.children)
                        && signature.sort(sort).heads.contains(other.index())
                });
                alike.map(|(other, form)| (Op::Node(other), &form.notation)).collect()
            }
            Op::Call(id) => {
                let own = signature.form(id);
                let alike = signature.relations().filter(|(other, form)| {
                    *other != id
                        && form.is_function
                        && (&form.inputs, &form.outputs) == (&own.inputs, &own.outputs)
                });
                alike.map(|(other, form)| (Op::Call(other), &form.notation)).collect()
            }
            _ => return,
        };
        for (op, notation) in others.into_iter().take(OTHER_FORMS) {
            let parts: Vec<_> = spot.expr.args.iter().map(|arg| self.text(arg)).collect();
            let text =
                self.language.printer(lamcheck_proofs::Symbols::Unicode).fill(notation, &parts);
            let did = format!("used {text}, not {}", self.mention(spot));
            self.replace(spot, Expr { op, ..spot.expr.clone() }, Occasional, &did);
        }
    }

    fn change_operation(&mut self, spot: &Spot) {
        let (expr, text) = (spot.expr, self.mention(spot));
        let instead = |slip| Expr { op: Op::Slip(slip), ..expr.clone() };
        let after = |slip| Expr::new(Op::Slip(slip), [expr.clone()], expr.span);
        let mut changes = Vec::new();
        match expr.op {
            Op::Arithmetic(own) => {
                for other in Operator::ALL.iter().filter(|other| **other != own) {
                    let new = Expr { op: Op::Arithmetic(*other), ..expr.clone() };
                    changes.push((new, format!("used {other}, not {own}, in {text}")));
                }
                changes.extend(match own {
                    Operator::Divide => {
                        Some((instead(Slip::FloorQuotient), format!("rounded {text} down")))
                    }
                    Operator::Remainder => Some((
                        instead(Slip::FloorRemainder),
                        format!("gave {text} the sign of the divisor"),
                    )),
                    _ => None,
                });
                let sort = self.signature.sort_made_by(expr);
                if !sort.is_some_and(|sort| self.signature.is_within(sort, SortId::STRING)) {
                    changes.extend([
                        (after(Slip::StopAtZero), format!("gave 0 where {text} is negative")),
                        (after(Slip::DropSign), format!("dropped the sign of {text}")),
                    ]);
                }
                if own == Operator::Multiply {
                    changes.push((after(Slip::WrapAt32Bits), format!("kept 32 bits of {text}")));
                }
            }
            Op::Substitute => changes.extend([
                (instead(Slip::Capture), format!("let {text} capture variables")),
                (instead(Slip::IgnoreShadowing), format!("let {text} replace bound variables too")),
                (instead(Slip::StopAtBinders), format!("did not take {text} under binders")),
            ]),
            Op::Lookup if self.has_default(&expr.args[0]) => {
                changes.push((instead(Slip::LookUpStrictly), format!("had no default for {text}")))
            }
            Op::Update => {
                changes.push((instead(Slip::KeepOldEntry), format!("kept an old entry in {text}")))
            }
            _ => {}
        }
        let is_link = |own: &Expr| matches!(own.op, Op::Node(head) | Op::Repeat { cons: head, .. } if self.signature.constructor(head).role == Role::Link);
        if spot.sort.is_some_and(|sort| self.signature.is_sequence(sort))
            && !matches!(expr.op, Op::Constant(_))
            && !spot.parent.is_some_and(is_link)
        {
            changes.push((after(Slip::Reverse), format!("reversed {text}")));
        }
        changes.into_iter().for_each(|(new, did)| self.replace(spot, new, Occasional, &did));
    }

    fn has_default(&self, map: &Expr) -> bool {
        let sort = self.signature.sort_made_by(map);
        let empty = sort.map_or(Vec::new(), |sort| self.signature.constants(sort));
        matches!(&empty[..], [Term::Map(map)] if map.default.is_some())
    }
}
