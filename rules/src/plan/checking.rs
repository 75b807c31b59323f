//! Compiles a rule to check one use of it, given its conclusion and the judgments above it.
//!
//! Nothing is searched for, so the modes do not matter, and a rule that cannot be run can be checked.

use super::compiler::{Compiler, Variant};
use super::steps::{Build, Choice, Pattern, Plan, Primitive, Step};
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::ids::Head;
use crate::syntax::{Form, Signature};
use crate::token::Read;

impl Premise {
    /// Whether a derivation has a line for it, or several. It has none for a side condition.
    pub fn is_cited(&self) -> bool {
        matches!(self.claim, Claim::Judgment(_) | Claim::Steps(_))
    }
}

impl Plan {
    /// Its inputs are the inputs and the outputs of the conclusion, and then for each premise that
    /// is cited, the list of its positions. For `P₁  …  Pₙ` it is a list of such lists.
    pub fn checking(signature: &Signature, rule: &Rule, form: &Form) -> Read<Plan> {
        let mut compiler = Compiler::new(signature, rule, Variant::default());
        let cited: Vec<_> =
            rule.premises.iter().enumerate().filter(|(_, premise)| premise.is_cited()).collect();
        let slots: Vec<_> =
            (0..form.is_output.len() + cited.len()).map(|_| compiler.slot()).collect();
        let (inputs, rest) = slots.split_at(rule.inputs.len());
        let (outputs, lines) = rest.split_at(rule.outputs.len());
        let list = |slots: &[usize]| {
            slots.iter().rfold(Build::Node(Head::NIL, Vec::new()), |rest, slot| {
                Build::Node(Head::CONS, vec![Build::Slot(*slot), rest])
            })
        };
        compiler.plan.inputs = slots.iter().map(|slot| Pattern::Bind(*slot, None)).collect();
        compiler.match_all(inputs, &rule.inputs)?;

        // The premises may be about the conclusion with its binders renamed.
        for binder in compiler.binders_in(&rule.inputs) {
            let is_used = rule
                .premises
                .iter()
                .flat_map(|p| &p.args)
                .flat_map(Expr::metas)
                .any(|meta| meta == binder.name);
            if is_used && compiler.known[binder.name.0].is_bound {
                let (to, sort) = (compiler.slot(), rule.metavariables[binder.name.0].sort);
                compiler.emit(|_| Step::Choose {
                    choice: Choice::Name(sort),
                    source: list(&slots),
                    outputs: vec![Pattern::Bind(to, None)],
                });
                compiler.emit(|_| Step::Rename {
                    name: binder.name.0,
                    space: binder.space,
                    scopes: binder.scope_slots(),
                    to,
                });
            }
        }
        let mut conditions: Vec<_> =
            rule.premises.iter().enumerate().filter(|(_, premise)| !premise.is_cited()).collect();
        for (&(i, premise), &line) in cited.iter().zip(lines) {
            compiler.add_ready(&mut conditions, i)?;
            compiler.premise = Some(i);
            compiler.match_line(premise, line)?;
        }
        compiler.add_ready(&mut conditions, usize::MAX)?;
        compiler.premise = None;
        compiler.match_all(outputs, &rule.outputs)?;
        compiler.add_ready(&mut conditions, usize::MAX)?;
        while let Some((i, premise)) = conditions.first().copied() {
            // Any name that is fresh will do, and not only the first.
            if let (Claim::Fresh, Some(name @ Expr { op: Op::Meta(_, sort), .. })) =
                (premise.claim, compiler.unbound(&premise.args[0]))
            {
                compiler.emit(|this| Step::Choose {
                    choice: Choice::Name(*sort),
                    source: list(&slots),
                    outputs: vec![this.pattern(name, None)],
                });
            }
            compiler.premise = Some(i);
            compiler.add_premise(conditions.remove(0).1)?;
            compiler.add_ready(&mut conditions, usize::MAX)?;
        }
        compiler.require_settled()?;
        Ok(compiler.finish())
    }
}

impl<'a> Compiler<'a> {
    fn match_all(&mut self, slots: &[usize], exprs: &'a [Expr]) -> Read<()> {
        slots.iter().zip(exprs).for_each(|(slot, expr)| {
            self.emit(|this| Step::Match(Build::Slot(*slot), this.pattern(expr, None)))
        });
        self.settle()
    }

    fn match_line(&mut self, premise: &'a Premise, line: usize) -> Read<()> {
        let positions = |this: &mut Self, line| {
            for (i, arg) in (1..).zip(&premise.args) {
                let term = Build::Primitive(
                    Primitive::Item,
                    vec![Build::Slot(line), Build::Constant(crate::term::Term::Integer(i))],
                );
                this.emit(|this| Step::Match(term, this.pattern(arg, None)));
            }
        };
        match premise.for_each {
            Some(index) => drop(self.each((index, &premise.args), Some(line), |this, line| {
                positions(this, line);
                Ok(None)
            })?),
            None => positions(self, line),
        }
        self.settle()
    }

    /// Adds each of the side `conditions` before the premise `end` that has all it needs.
    fn add_ready(&mut self, conditions: &mut Vec<(usize, &'a Premise)>, end: usize) -> Read<()> {
        let is_ready = |this: &Self, premise: &Premise| {
            let open = premise
                .args
                .iter()
                .filter(|arg| this.unbound_within(arg, premise.for_each.as_slice()).is_some());
            open.count() <= usize::from(premise.claim == Claim::Equal)
        };
        while let Some(next) =
            conditions.iter().position(|(i, premise)| *i < end && is_ready(self, premise))
        {
            let (i, premise) = conditions.remove(next);
            self.premise = Some(i);
            self.add_premise(premise)?;
        }
        Ok(())
    }
}
