//! Compiles a rule to check one use of it, given its conclusion and the judgments above it.
//!
//! Nothing is searched for, so the modes do not matter, and a rule that cannot be run can be checked.

use std::ops::Range;

use lamcheck_text::Span;

use super::Relation;
use super::compiler::{Compiler, Variant};
use super::renaming::OpenBinder;
use super::steps::{Build, Choice, Pattern, Primitive, Scope, Slot, Step, Test};
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::{Head, SortId};
use crate::syntax::Signature;
use crate::term::{Binder, Term};
use crate::token::Read;

impl Premise {
    /// Whether a derivation has a line for it, or several. It has none for a side condition.
    pub fn is_cited(&self) -> bool {
        matches!(self.claim, Claim::Judgment(_) | Claim::Steps(_))
    }
}

/// What a pattern takes the name of a binder to be.
#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    AsWritten,
    /// Any name that gives an α-equivalent term.
    UpToAlpha,
}

/// A rule, compiled to check a use of it.
pub struct Check {
    /// Its inputs are the inputs and the outputs of the conclusion, and then for each premise that
    /// is cited, the list of its positions. For `P₁  …  Pₙ` it is a list of such lists. Last comes a
    /// list of terms to guess from, if it `guesses`.
    pub relation: Relation,
    /// The first step after those that match the inputs of the conclusion.
    pub inputs_end: usize,
    /// For each premise that is cited, its first step. That fails if its input is `Term::BLANK`.
    pub gates: Vec<usize>,
    /// The steps that fail with the term that was expected, each with its part of the rule.
    pub comparisons: Vec<(usize, Span)>,
    /// Whether it opens a binder that cannot be renamed, such as one over a sequence.
    pub has_fixed_binder: bool,
    /// Whether it tries each part of the lines for a metavariable that no pattern gives.
    pub guesses: bool,
    /// A failure from this step on may come of a guess, and so does not show that a line is wrong.
    pub unsure_from: Option<usize>,
}

impl Check {
    pub fn new(signature: &Signature, rule: &Rule, naming: Naming) -> Read<Check> {
        // Matched last, the outputs get the blame for a wrong result. But a premise may need them.
        Checker::new(signature, rule, naming)
            .compile(false)
            .or_else(|_| Checker::new(signature, rule, naming).compile(true))
    }

    pub fn steps(&self) -> &[Step] {
        &self.relation.plans[0].steps
    }

    /// The steps of the loop over the lines of the `P₁  …  Pₙ` that has this `gate`.
    pub fn loop_after(&self, gate: usize) -> Range<usize> {
        let mut steps = self.steps().iter().enumerate().skip(gate);
        let found = steps.find_map(|(top, step)| match step {
            Step::Next { exit, .. } => Some(top..*exit),
            _ => None,
        });
        found.unwrap_or_default()
    }
}

struct Checker<'a> {
    compiler: Compiler<'a>,
    naming: Naming,
    inputs: Vec<Slot>,
    /// The parts that cannot be matched yet, each with its slot and its premise.
    waiting: Vec<(Slot, &'a Expr, Option<usize>)>,
    /// The positions of the side conditions that are still to be added.
    conditions: Vec<usize>,
    comparisons: Vec<(usize, Span)>,
    has_fixed_binder: bool,
    /// The slot of the terms to guess from.
    parts: Option<Slot>,
    unsure_from: Option<usize>,
}

impl<'a> Checker<'a> {
    fn new(signature: &'a Signature, rule: &'a Rule, naming: Naming) -> Checker<'a> {
        let mut compiler = Compiler::new(signature, rule, Variant::default());
        let conditions: Vec<_> =
            (0..rule.premises.len()).filter(|i| !rule.premises[*i].is_cited()).collect();
        let count = rule.inputs.len() + rule.outputs.len() + rule.premises.len() - conditions.len();
        let inputs: Vec<_> = (0..count).map(|_| compiler.slot()).collect();
        compiler.plan.inputs = inputs.iter().map(|slot| Pattern::Bind(*slot, None)).collect();
        let (waiting, comparisons, has_fixed_binder, parts, unsure_from) = Default::default();
        Checker {
            compiler,
            naming,
            inputs,
            waiting,
            conditions,
            comparisons,
            has_fixed_binder,
            parts,
            unsure_from,
        }
    }

    fn compile(mut self, needs_outputs: bool) -> Read<Check> {
        let (rule, slots, mut gates) = (self.compiler.rule, self.inputs.clone(), Vec::new());
        let mut conclusion: Vec<_> =
            slots.iter().zip(rule.inputs.iter().chain(&rule.outputs)).collect();
        let lines = &slots[conclusion.len()..];
        let last =
            conclusion.split_off(if needs_outputs { conclusion.len() } else { rule.inputs.len() });
        conclusion.into_iter().try_for_each(|(slot, expr)| self.match_term(*slot, expr))?;
        let inputs_end = self.compiler.plan.steps.len();
        let cited = rule.premises.iter().enumerate().filter(|(_, premise)| premise.is_cited());
        for ((i, premise), &line) in cited.zip(lines) {
            self.add_ready(i)?;
            self.compiler.premise = Some(i);
            gates.push(self.compiler.plan.steps.len());
            let sides = vec![Build::Slot(line), Build::Constant(Term::BLANK)];
            self.compiler.emit(|_| Step::Test(Test::Unequal, sides));
            self.match_line(premise, line)?;
        }
        self.add_ready(usize::MAX)?;
        self.compiler.premise = None;
        last.into_iter().try_for_each(|(slot, expr)| self.match_term(*slot, expr))?;
        self.add_ready(usize::MAX)?;
        while self.choose_unknown()? {
            self.add_ready(usize::MAX)?;
        }
        let Checker { compiler, comparisons, has_fixed_binder, parts, unsure_from, .. } = self;
        let (relation, guesses) =
            (Relation::lone(compiler.signature, compiler.finish()), parts.is_some());
        Ok(Check {
            relation,
            inputs_end,
            gates,
            comparisons,
            has_fixed_binder,
            guesses,
            unsure_from,
        })
    }

    /// Tries values for a metavariable that the lines have not given. Gives whether there was one.
    fn choose_unknown(&mut self) -> Read<bool> {
        let (rule, step) = (self.compiler.rule, self.compiler.plan.steps.len());
        let conditions = self.conditions.iter().map(|i| &rule.premises[*i]);
        let fresh =
            conditions.clone().filter(|own| own.claim == Claim::Fresh).map(|own| &own.args[0]);
        let open = conditions.flat_map(|own| &own.args).chain(self.waiting.iter().map(|own| own.1));
        let mut unknowns = fresh.map(|own| (true, own)).chain(open.map(|own| (false, own)));
        let Some((is_fresh, whole, unknown)) =
            unknowns.find_map(|(is_fresh, own)| Some((is_fresh, own, self.compiler.unbound(own)?)))
        else {
            return Ok(false);
        };
        let is_item =
            unknown.meta().is_some_and(|meta| rule.metavariables[meta.0].index().is_some());
        match unknown.op {
            // Any name that is fresh will do, and not only the first.
            Op::Meta(_, sort) if is_fresh && !is_item && self.compiler.signature.is_names(sort) => {
                let pattern = self.compiler.pattern(unknown, None);
                self.choose_name(sort, pattern);
            }
            _ if is_fresh => {
                self.unsure_from.get_or_insert(step);
                self.add_condition(0)?;
            }
            Op::Meta(_, sort) if !is_item => {
                // The σ of τ[α := σ] is a part of the result, unless any σ would do.
                let is_sure = whole.op == Op::Substitute
                    && matches!(whole.args[0].op, Op::Meta(_, own) if own == sort);
                self.unsure_from = self.unsure_from.or((!is_sure).then_some(step));
                self.guess(unknown);
            }
            _ => return Err(self.compiler.mode_error(unknown)),
        }
        Ok(true)
    }

    fn guess(&mut self, unknown: &'a Expr) {
        let compiler = &mut self.compiler;
        let parts = *self.parts.get_or_insert_with(|| {
            let slot = compiler.slot();
            compiler.plan.inputs.push(Pattern::Bind(slot, None));
            slot
        });
        let (position, source) = (compiler.slot(), Build::Slot(parts));
        let part = Build::Primitive(Primitive::Item, vec![source.clone(), Build::Slot(position)]);
        let outputs = vec![Pattern::Bind(position, None)];
        compiler.emit(|_| Step::Choose { choice: Choice::Position, source, outputs });
        compiler.emit(|this| Step::Match(part, this.pattern(unknown, None)));
    }

    fn match_line(&mut self, premise: &'a Premise, line: Slot) -> Read<()> {
        let position = |line, i| {
            Build::Primitive(
                Primitive::Item,
                vec![Build::Slot(line), Build::Constant(Term::Integer(i))],
            )
        };
        let Some(index) = premise.for_each else {
            return (1..).zip(&premise.args).try_for_each(|(i, arg)| {
                let slot = self.compiler.slot();
                self.compiler.assign(slot, position(line, i));
                self.match_term(slot, arg)
            });
        };
        let each = self.compiler.each((index, &premise.args), Some(line), |this, line| {
            for (i, arg) in (1..).zip(&premise.args) {
                this.emit(|this| Step::Match(position(line, i), this.pattern(arg, None)));
            }
            Ok(None)
        });
        each.map(drop)
    }

    /// Takes the term in `slot` apart one form at a time, so that a failure is of one small part.
    fn match_term(&mut self, slot: Slot, expr: &'a Expr) -> Read<()> {
        let compiler = &mut self.compiler;
        match expr.op {
            _ if compiler.unbound(expr).is_none() => {
                let expected = compiler.build(expr)?;
                self.comparisons.push((compiler.plan.steps.len(), expr.span));
                compiler.emit(|_| Step::Match(expected, Pattern::Same(slot)));
            }
            Op::Node(head) => {
                let children: Vec<_> = expr.args.iter().map(|_| compiler.slot()).collect();
                let parts = children.iter().map(|child| Pattern::Bind(*child, None)).collect();
                compiler.emit(|_| Step::Match(Build::Slot(slot), Pattern::Node(head, parts)));
                self.rename_binders((slot, head), expr, &children);
                children
                    .iter()
                    .zip(&expr.args)
                    .try_for_each(|(slot, arg)| self.match_term(*slot, arg))?;
            }
            Op::Meta(..) | Op::Variable(_) => {
                compiler.emit(|this| Step::Match(Build::Slot(slot), this.pattern(expr, None)));
                self.set_pending_aside();
            }
            _ => {
                self.open(std::slice::from_ref(expr), |compiler| {
                    compiler.pending.push((slot, expr));
                    compiler.settle()
                })?;
            }
        }
        Ok(())
    }

    /// Lets `add` match `patterns` whole, as a context must be, and then tries each name for their binders.
    fn open(
        &mut self,
        patterns: &[Expr],
        add: impl FnOnce(&mut Compiler<'a>) -> Read<()>,
    ) -> Read<()> {
        let (mut binders, before) =
            (self.compiler.binders_in(patterns), self.compiler.known.clone());
        add(&mut self.compiler)?;
        self.set_pending_aside();
        let is_new =
            |meta: &MetaId| self.compiler.known[meta.0].is_bound && !before[meta.0].is_bound;
        binders.retain(|own| {
            self.naming == Naming::UpToAlpha && own.scopes.iter().chain([&own.name]).all(is_new)
        });
        for binder in &binders {
            let (name, space, to) = (binder.name.0, binder.space, self.compiler.slot());
            self.choose_name(self.compiler.rule.metavariables[name].sort, Pattern::Bind(to, None));
            // It may not take the name of another binder of its scope.
            let shares =
                |other: &&OpenBinder| other.scopes.iter().any(|own| binder.scopes.contains(own));
            for other in binders.iter().filter(shares).filter(|other| other.name != binder.name) {
                self.compiler.emit(|_| {
                    Step::Test(Test::Unequal, vec![Build::Slot(to), Build::Slot(other.name.0)])
                });
            }
            self.compiler.emit(|_| Step::Rename { name, space, scopes: binder.scope_slots(), to });
        }
        Ok(())
    }

    fn set_pending_aside(&mut self) {
        let Compiler { pending, premise, .. } = &mut self.compiler;
        self.waiting.extend(pending.drain(..).map(|(slot, expr)| (slot, expr, *premise)));
    }

    /// Tries each name for the binders of `node`, whose term in `slot` has these `children`.
    fn rename_binders(&mut self, (slot, head): (Slot, Head), node: &Expr, children: &[Slot]) {
        let (signature, rule) = (self.compiler.signature, self.compiler.rule);
        let Some(note) = &signature.constructor(head).binders else { return };
        let before = self.compiler.plan.steps.len();
        // The later of two binders of one scope wins, so it is renamed first.
        for Binder { field, namespace, scopes, .. } in note.binders.iter().rev() {
            match node.args[field.child].op {
                Op::Meta(name, sort) if note.split.is_empty() && signature.is_names(sort) => {
                    if self.naming == Naming::UpToAlpha && rule.uses(name) > 1 {
                        let (name, space, to) =
                            (children[field.child], *namespace, self.compiler.slot());
                        let scopes = scopes
                            .iter()
                            .map(|scope| Scope { slot: children[scope.child], hiders: Vec::new() })
                            .collect();
                        self.choose_name(sort, Pattern::Bind(to, None));
                        self.compiler.emit(|_| Step::Rename { name, space, scopes, to });
                    }
                }
                _ => self.has_fixed_binder = true,
            }
        }
        if self.compiler.plan.steps.len() > before {
            // One binder's new name may have captured the variables of another.
            let renamed = Build::Node(head, children.iter().copied().map(Build::Slot).collect());
            self.compiler.emit(|_| Step::Match(renamed, Pattern::Same(slot)));
        }
    }

    /// Each name that is in the lines, and one that is not.
    fn choose_name(&mut self, sort: SortId, pattern: Pattern) {
        let source = self.inputs.iter().fold(Build::Node(Head::NIL, Vec::new()), |rest, slot| {
            Build::Node(Head::CONS, vec![Build::Slot(*slot), rest])
        });
        self.compiler.emit(|_| Step::Choose {
            choice: Choice::Name(sort),
            source,
            outputs: vec![pattern],
        });
    }

    fn add_condition(&mut self, position: usize) -> Read<()> {
        let (i, rule) = (self.conditions.remove(position), self.compiler.rule);
        self.compiler.premise = Some(i);
        self.open(&rule.premises[i].args, |compiler| compiler.add_premise(&rule.premises[i]))
    }

    /// Adds each waiting part, and each side condition before the premise `end`, that has all it needs.
    fn add_ready(&mut self, end: usize) -> Read<()> {
        loop {
            let before = self.compiler.plan.steps.len();
            for (slot, expr, premise) in std::mem::take(&mut self.waiting) {
                self.compiler.premise = premise;
                self.match_term(slot, expr)?;
            }
            let is_ready = |i: &usize| {
                let Premise { claim, args, for_each, .. } = &self.compiler.rule.premises[*i];
                let is_open =
                    |arg: &&Expr| self.compiler.unbound_within(arg, for_each.as_slice()).is_some();
                *i < end
                    && args.iter().filter(is_open).count() <= usize::from(*claim == Claim::Equal)
            };
            match self.conditions.iter().position(is_ready) {
                Some(next) => self.add_condition(next)?,
                None if self.compiler.plan.steps.len() == before => return Ok(()),
                None => {}
            }
        }
    }
}
