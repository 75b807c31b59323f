//! The terms of a rule that can be changed, each with what is known where it stands.

use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::SortId;
use crate::syntax::{Form, Signature};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Inputs,
    Premise(usize),
    Outputs,
}

/// A term of a rule, or a part of one.
#[derive(Clone)]
pub struct Spot<'a> {
    pub part: Part,
    /// Which of that part's terms it is in, and then each argument on the way down.
    pub path: Vec<usize>,
    pub expr: &'a Expr,
    pub parent: Option<&'a Expr>,
    /// The sort of its position.
    pub sort: Option<SortId>,
    /// Whether it is matched, and not built.
    pub is_pattern: bool,
    /// The metavariables that have a value by then.
    pub known: Vec<MetaId>,
}

impl Part {
    pub fn terms(self, rule: &Rule) -> &[Expr] {
        match self {
            Part::Inputs => &rule.inputs,
            Part::Premise(i) => &rule.premises[i].args,
            Part::Outputs => &rule.outputs,
        }
    }

    pub fn terms_mut(self, rule: &mut Rule) -> &mut [Expr] {
        match self {
            Part::Inputs => &mut rule.inputs,
            Part::Premise(i) => &mut rule.premises[i].args,
            Part::Outputs => &mut rule.outputs,
        }
    }

    /// The parts of `rule`, in the order in which they run.
    pub fn all(rule: &Rule) -> impl Iterator<Item = Part> + use<> {
        let premises = (0..rule.premises.len()).map(Part::Premise);
        [Part::Inputs].into_iter().chain(premises).chain([Part::Outputs])
    }
}

/// Whether `premise` is a part of what its rule does, so that an interpreter can get it wrong.
pub fn is_mutable(premise: &Premise) -> bool {
    !matches!(premise.claim, Claim::Fresh | Claim::Unspecified)
}

impl<'a> Spot<'a> {
    /// Those of `rule`, which concludes `form`, in the order in which they run.
    pub fn all(signature: &Signature, form: &Form, rule: &'a Rule) -> Vec<Spot<'a>> {
        let (mut spots, mut known) = (Vec::new(), Vec::new());
        for part in Part::all(rule) {
            let terms = part.terms(rule);
            let is_open = |term: &Expr| term.metas().any(|meta| !known.contains(&meta));
            for (i, expr) in terms.iter().enumerate() {
                let (sort, is_pattern) = match part {
                    Part::Inputs => (form.inputs.get(i).copied(), true),
                    Part::Outputs => (form.outputs.get(i).copied(), false),
                    Part::Premise(n) if !is_mutable(&rule.premises[n]) => continue,
                    Part::Premise(n) => match rule.premises[n].claim.judgment() {
                        Some(id) => {
                            let form = signature.form(id);
                            (form.notation.children().nth(i), form.is_output[i])
                        }
                        // A side of `=` may be whatever the other side may.
                        None if is_open(expr) || matches!(expr.op, Op::Constant(_)) => {
                            let other = terms.iter().enumerate().find(|(own, _)| *own != i);
                            let sort = other.and_then(|(_, other)| signature.sort_made_by(other));
                            (sort, rule.premises[n].claim == Claim::Equal)
                        }
                        None => (signature.sort_made_by(expr), false),
                    },
                };
                let (path, known) = (vec![i], known.clone());
                Spot { part, path, expr, parent: None, sort, is_pattern, known }
                    .add_to(&mut spots, signature);
            }
            for meta in terms.iter().flat_map(Expr::metas) {
                if !known.contains(&meta) {
                    known.push(meta);
                }
            }
        }
        spots
    }

    fn add_to(mut self, spots: &mut Vec<Spot<'a>>, signature: &Signature) {
        self.is_pattern &= self.expr.is_pattern();
        spots.push(self.clone());
        for (i, expr) in self.expr.args.iter().enumerate() {
            // The context of `E[e]` can only be a metavariable.
            if i > 0 || !matches!(self.expr.op, Op::Plug(_)) {
                let (path, sort) =
                    ([&self.path[..], &[i]].concat(), signature.sort_of_argument(self.expr, i));
                Spot { path, expr, parent: Some(self.expr), sort, ..self.clone() }
                    .add_to(spots, signature);
            }
        }
    }

    /// `rule` with `new` in this spot.
    pub fn filled(&self, mut rule: Rule, new: Expr) -> Rule {
        let term = &mut self.part.terms_mut(&mut rule)[self.path[0]];
        *self.path[1..].iter().fold(term, |term, i| &mut term.args[*i]) = new;
        rule
    }
}

/// Puts `new` for each `meta` in `terms`.
pub fn put(terms: &mut [Expr], meta: MetaId, new: &Expr) {
    for term in terms {
        *term = term.replace(&|part| (part.meta() == Some(meta)).then(|| new.clone()));
    }
}
