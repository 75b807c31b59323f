//! Compiles the terms of a rule, as patterns or as things to build, keeping track of what is known.

use lamcheck_text::Remark;

use super::steps::{Build, Choice, Origin, Pattern, Plan, Primitive, Slot, Step};
use crate::expr::{Expr, MetaId, Op, Rule};
use crate::ids::{Head, RelationId, SortId};
use crate::syntax::{Reach, Signature};
use crate::token::Read;

/// Ways to compile a rule other than as it stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Variant {
    /// How deep the hole of each context may be.
    pub reach: Reach,
    /// The last premise takes as many steps of this relation as it can.
    pub exhausts: Option<RelationId>,
}

/// What is known of a metavariable.
#[derive(Clone, Copy, Debug, Default)]
pub struct Knowledge {
    pub is_bound: bool,
    /// Whether its slot has a `PATH`, and not a term with a hole.
    pub is_path: bool,
    /// For `eₙ`, the slot that has the list of all of them.
    pub family: Option<Slot>,
}

impl Knowledge {
    pub fn is_known(self) -> bool {
        self.is_bound || self.family.is_some()
    }
}

pub struct Compiler<'a> {
    pub signature: &'a Signature,
    pub rule: &'a Rule,
    pub variant: Variant,
    pub plan: Plan,
    pub known: Vec<Knowledge>,
    /// Parts of patterns that need steps of their own, each with the slot that has its term.
    pub pending: Vec<(Slot, &'a Expr)>,
    /// For each index, a list of that length.
    pub lengths: Vec<(char, Slot)>,
    /// The slot of `Op::Previous`.
    pub previous: Slot,
    pub premise: Option<usize>,
}

impl<'a> Compiler<'a> {
    pub fn new(signature: &'a Signature, rule: &'a Rule, variant: Variant) -> Compiler<'a> {
        let slots = rule.metavariables.len();
        let (known, plan) = (vec![Knowledge::default(); slots], Plan { slots, ..Plan::default() });
        Compiler {
            signature,
            rule,
            variant,
            plan,
            known,
            pending: Vec::new(),
            lengths: Vec::new(),
            previous: 0,
            premise: None,
        }
    }

    pub fn slot(&mut self) -> Slot {
        self.plan.slots += 1;
        self.plan.slots - 1
    }

    pub fn origin(&self) -> Origin {
        let terms =
            self.premise.map_or(&self.rule.outputs, |premise| &self.rule.premises[premise].args);
        let mut known = Vec::new();
        for meta in terms.iter().flat_map(Expr::metas) {
            let Knowledge { is_bound, is_path, .. } = self.known[meta.0];
            if is_bound && !is_path && !known.contains(&meta) {
                known.push(meta);
            }
        }
        Origin { premise: self.premise, known }
    }

    /// Adds the step that `step` makes. What it binds is not yet known where it fails.
    pub fn emit(&mut self, step: impl FnOnce(&mut Self) -> Step) {
        let origin = self.origin();
        let step = step(self);
        self.plan.overwrites_slots |=
            matches!(step, Step::Next { .. } | Step::Avoid { .. } | Step::Rename { .. });
        self.plan.origins.push(origin);
        self.plan.steps.push(step);
    }

    pub fn assign(&mut self, slot: Slot, value: Build) {
        self.emit(|_| Step::Match(value, Pattern::Bind(slot, None)));
    }

    /// The first metavariable of `expr` that has no value yet.
    pub fn unbound<'e>(&self, expr: &'e Expr) -> Option<&'e Expr> {
        self.unbound_within(expr, &[])
    }

    /// The same, inside sequences with these `indices`.
    pub fn unbound_within<'e>(&self, expr: &'e Expr, indices: &[char]) -> Option<&'e Expr> {
        let within =
            |arg: &'e Expr, index: char| self.unbound_within(arg, &[indices, &[index]].concat());
        match expr.op {
            Op::Meta(meta, _) => {
                let is_item = self.rule.metavariables[meta.0]
                    .index()
                    .is_some_and(|index| indices.contains(&index));
                let Knowledge { is_bound, family, .. } = self.known[meta.0];
                (!(is_bound || is_item && family.is_some())).then_some(expr)
            }
            // Its position can be chosen.
            Op::Element(family) => self.known[family.0].family.is_none().then_some(expr),
            Op::Repeat { index, .. } => {
                within(&expr.args[0], index).or(self.unbound_within(&expr.args[1], indices))
            }
            Op::Fold { index } => {
                self.unbound_within(&expr.args[0], indices).or(within(&expr.args[1], index))
            }
            _ => expr.args.iter().find_map(|arg| self.unbound_within(arg, indices)),
        }
    }

    pub fn mode_error(&self, unbound: &Expr) -> Box<Remark> {
        let Some(meta) = unbound.metas().next() else {
            return Remark::new(unbound.span, "nothing gives this a value");
        };
        let name = &self.rule.metavariables[meta.0].written;
        let error = Remark::new(
            unbound.span,
            format!("`{name}` is unbound: no input or earlier premise gives it"),
        );
        let is_in = |terms: &[Expr]| terms.iter().flat_map(Expr::metas).any(|own| own == meta);
        let mut later =
            self.rule.premises.iter().skip(self.premise.map_or(usize::MAX, |premise| premise + 1));
        error.help(match self.premise {
            _ if self.rule.uses(meta) == 1 => "it occurs nowhere else in the rule, so check its spelling",
            _ if is_in(&self.rule.inputs) => "a pattern cannot take apart a map, a call, a substitution or arithmetic",
            Some(_) if later.any(|premise| is_in(&premise.args)) => "premises run from left to right",
            _ => "a premise must be given all of its inputs; `output`, after a judgment's form, says which positions are not",
        })
    }

    pub fn build(&mut self, expr: &'a Expr) -> Read<Build> {
        if let Some(unbound) = self.unbound(expr) {
            return Err(self.mode_error(unbound));
        }
        let primitive = match expr.op {
            Op::Constant(ref term) => return Ok(Build::Constant(term.clone())),
            Op::Meta(meta, _) if self.known[meta.0].is_path => return Ok(self.with_hole(meta.0)),
            Op::Meta(meta, _) => return Ok(Build::Slot(meta.0)),
            Op::Node(head) => return Ok(Build::Node(head, self.build_all(&expr.args)?)),
            Op::Call(relation) => return Ok(Build::Call(relation, self.build_all(&expr.args)?)),
            Op::Plug(_) => {
                let context = Build::Slot(expr.args[0].meta().map_or(0, |meta| meta.0));
                return Ok(Build::Primitive(
                    Primitive::Plug,
                    vec![context, self.build(&expr.args[1])?],
                ));
            }
            Op::Repeat { cons, index } => return self.build_repeat(expr, cons, index),
            Op::Fold { index } => return self.build_fold(expr, index),
            Op::Previous => return Ok(Build::Slot(self.previous)),
            Op::Element(family) => return self.build_element(expr, family),
            Op::Variable(space) => Primitive::Variable(space),
            Op::Arithmetic(operator) => Primitive::Arithmetic(operator),
            Op::Lookup => Primitive::Lookup,
            Op::Update => Primitive::Update,
            Op::Substitute => Primitive::Substitute,
            Op::Slip(slip) => Primitive::Slip(slip),
        };
        Ok(Build::Primitive(primitive, self.build_all(&expr.args)?))
    }

    pub fn build_all(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> Read<Vec<Build>> {
        exprs.into_iter().map(|expr| self.build(expr)).collect()
    }

    fn with_hole(&self, path: Slot) -> Build {
        Build::Primitive(
            Primitive::Plug,
            vec![Build::Slot(path), Build::Node(Head::HOLE, Vec::new())],
        )
    }

    /// The pattern for `expr`, which is matched with terms of `sort`. Call `settle` after its step.
    pub fn pattern(&mut self, expr: &'a Expr, sort: Option<SortId>) -> Pattern {
        let signature = self.signature;
        match expr.op {
            Op::Constant(ref term) => Pattern::Constant(term.clone()),
            Op::Meta(meta, own) if !self.known[meta.0].is_path => self.bind(meta, own, sort),
            Op::Variable(space) => Pattern::Variable(
                space.head,
                Box::new(self.pattern(&expr.args[0], Some(SortId::NAME))),
            ),
            // A binder that is wholly known is compared up to α.
            Op::Node(head)
                if signature.constructor(head).binders.is_none()
                    || self.unbound(expr).is_some() =>
            {
                // The child of a context need not be in its position's sort.
                let sorts = if signature.may_have_hole(sort) {
                    &[][..]
                } else {
                    &signature.constructor(head).children
                };
                Pattern::Node(
                    head,
                    expr.args
                        .iter()
                        .enumerate()
                        .map(|(i, arg)| self.pattern(arg, sorts.get(i).copied()))
                        .collect(),
                )
            }
            _ => {
                let slot = self.slot();
                self.pending.push((slot, expr));
                Pattern::Bind(slot, None)
            }
        }
    }

    pub fn patterns(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
        sorts: &[SortId],
    ) -> Vec<Pattern> {
        exprs
            .into_iter()
            .enumerate()
            .map(|(i, expr)| self.pattern(expr, sorts.get(i).copied()))
            .collect()
    }

    pub fn bind(&mut self, meta: MetaId, own: SortId, matched: Option<SortId>) -> Pattern {
        if std::mem::replace(&mut self.known[meta.0].is_bound, true) {
            return Pattern::Same(meta.0);
        }
        Pattern::Bind(
            meta.0,
            Some(own)
                .filter(|own| !matched.is_some_and(|sort| self.signature.is_within(sort, *own))),
        )
    }

    /// Adds the steps for each pending part that can now be matched or compared.
    pub fn settle(&mut self) -> Read<()> {
        loop {
            let can_split = |expr: &Expr| match expr.op {
                Op::Plug(_) => self.unbound(expr).is_some(),
                Op::Repeat { index, .. } => {
                    self.unbound(expr).is_some() && self.is_ready_to_repeat(&expr.args[0], index)
                }
                _ => false,
            };
            let splits = self.pending.iter().position(|(_, expr)| can_split(expr));
            let Some(i) =
                splits.or(self.pending.iter().position(|(_, expr)| self.unbound(expr).is_none()))
            else {
                return Ok(());
            };
            let (slot, expr) = self.pending.remove(i);
            match expr.op {
                Op::Plug(context) if splits.is_some() => self.decompose(slot, expr, context)?,
                Op::Repeat { index, .. } if splits.is_some() => self.split(slot, expr, index)?,
                _ => {
                    let value = self.build(expr)?;
                    self.emit(|_| Step::Match(value, Pattern::Same(slot)));
                }
            }
        }
    }

    /// Fails if a part of a pattern is still pending.
    pub fn require_settled(&self) -> Read<()> {
        self.pending
            .iter()
            .find_map(|(_, expr)| self.unbound(expr))
            .map_or(Ok(()), |unbound| Err(self.mode_error(unbound)))
    }

    fn decompose(&mut self, slot: Slot, plug: &'a Expr, context: SortId) -> Read<()> {
        let (meta, filler) = (plug.args[0].meta().map_or(0, |meta| meta.0), &plug.args[1]);
        let was_bound = self.known[meta].is_bound;
        let path = if was_bound { self.slot() } else { meta };
        self.emit(|this| {
            if !was_bound {
                this.known[meta] = Knowledge { is_bound: true, is_path: true, family: None };
            }
            let choice =
                Choice::Decompose { context, filler: filler.clone(), reach: this.variant.reach };
            Step::Choose {
                choice,
                source: Build::Slot(slot),
                outputs: vec![Pattern::Bind(path, None), this.pattern(filler, None)],
            }
        });
        if was_bound {
            let sides = vec![self.with_hole(path), self.build(&plug.args[0])?];
            self.emit(|_| Step::Test(super::Test::Equal, sides));
        }
        Ok(())
    }
}
