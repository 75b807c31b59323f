//! Compiles a rule's premises in order, and so checks its modes.

use lamcheck_text::Remark;

use super::compiler::{Compiler, Variant};
use super::steps::{Build, Effect, Plan, Primitive, Step, Target, Test};
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::ids::SortId;
use crate::syntax::{Form, Signature};
use crate::token::Read;

impl Plan {
    /// The plan that runs `rule`, which concludes `form` unless it is a query.
    pub fn new(
        signature: &Signature,
        rule: &Rule,
        form: Option<&Form>,
        variant: Variant,
    ) -> Read<Plan> {
        let mut compiler = Compiler::new(signature, rule, variant);
        compiler.plan.inputs =
            compiler.patterns(&rule.inputs, form.map_or(&[], |form| &form.inputs));
        compiler.settle()?;
        let is_function = form.is_some_and(|form| form.is_function);
        let (mut binders, mut is_tail) = (compiler.binders_in(&rule.inputs), false);
        for (i, premise) in rule.premises.iter().enumerate() {
            compiler.premise = Some(i);
            if is_function && premise.claim == Claim::Print {
                return Err(Remark::new(premise.span, "a function cannot print")
                    .help("print in a rule of a judgment"));
            }
            if is_function && premise.claim == Claim::Unspecified {
                return Err(Remark::new(premise.span, "a function cannot say `unspecified`")
                    .help("let it give the reason, and write `unspecified f(…)` in a rule"));
            }
            if !is_function {
                compiler.rename_as_asked(&mut binders, i)?;
            }
            is_tail = !is_function && compiler.passes_answers_on(premise, form);
            let fresh = compiler.binders_in(&premise.args);
            let unbound: Vec<_> = fresh
                .into_iter()
                .filter(|binder| {
                    binder
                        .scopes
                        .iter()
                        .chain([&binder.name])
                        .all(|meta| !compiler.known[meta.0].is_bound)
                })
                .collect();
            compiler.add_premise(premise)?;
            binders.extend(unbound);
        }
        compiler.premise = None;
        compiler.require_settled()?;
        match (&rule.outputs[..], form) {
            ([Expr { op: Op::Call(relation), args, .. }], Some(form))
                if is_function
                    && signature
                        .is_within(signature.form(*relation).outputs[0], form.outputs[0]) =>
            {
                let (relation, inputs, slot) =
                    (*relation, compiler.build_all(args)?, compiler.slot());
                compiler.emit(|_| Step::Solve {
                    relation,
                    inputs,
                    outputs: vec![super::Pattern::Bind(slot, None)],
                });
                (compiler.plan.outputs, is_tail) = (vec![Build::Slot(slot)], true);
            }
            (outputs, _) => compiler.plan.outputs = compiler.build_all(outputs)?,
        }
        compiler.plan.printed = rule.printed.clone();
        compiler.plan.ends_in_tail_call = is_tail
            && rule.printed.is_none()
            && matches!(compiler.plan.steps.last(), Some(Step::Solve { .. }));
        Ok(compiler.finish())
    }
}

impl<'a> Compiler<'a> {
    pub fn finish(mut self) -> Plan {
        self.plan.origins.push(self.origin());
        self.plan
    }

    /// Whether every answer to `premise` is an answer to the rule, as it stands.
    fn passes_answers_on(&self, premise: &Premise, own: Option<&Form>) -> bool {
        let (Claim::Judgment(relation), None) = (premise.claim, premise.for_each) else {
            return false;
        };
        let (signature, form) = (self.signature, self.signature.form(relation));
        let (_, outputs) = form.split(&premise.args);
        let is_passed = |(i, output): (usize, &&Expr)| {
            output.is_like(&self.rule.outputs[i])
                && signature.covers(output, form.outputs[i])
                && own.is_none_or(|own| signature.is_within(form.outputs[i], own.outputs[i]))
        };
        outputs.len() == self.rule.outputs.len()
            && outputs.iter().enumerate().all(is_passed)
            && outputs.iter().flat_map(|own| own.metas()).all(|meta| !self.known[meta.0].is_bound)
            && Expr::are_linear(outputs)
    }

    pub fn add_premise(&mut self, premise: &'a Premise) -> Read<()> {
        match premise.for_each {
            Some(index) => self
                .each((index, &premise.args), None, |this, _| {
                    this.add_claim(premise).map(|()| None)
                })
                .map(drop)?,
            None => self.add_claim(premise)?,
        }
        self.settle()
    }

    fn add_claim(&mut self, Premise { claim, args, .. }: &'a Premise) -> Read<()> {
        let test = match *claim {
            Claim::Judgment(relation) | Claim::Steps(relation) => {
                let form = self.signature.form(relation);
                let (inputs, outputs) = form.split(args);
                let target = match outputs.iter().any(|output| self.unbound(output).is_some()) {
                    false => Target::Given,
                    true if outputs
                        .iter()
                        .all(|output| matches!(output.op, Op::Meta(_, SortId::ANY))) =>
                    {
                        Target::End
                    }
                    true => Target::Pattern,
                };
                let (inputs, is_last) =
                    (self.build_all(inputs)?, self.premise == Some(self.rule.premises.len() - 1));
                self.emit(|this| match (claim, this.variant.exhausts) {
                    (Claim::Steps(_), _) => Step::Reach {
                        relation,
                        inputs,
                        outputs: this.patterns(outputs, &[]),
                        target,
                    },
                    (_, Some(relation)) if is_last => Step::Exhaust {
                        relation,
                        inputs,
                        outputs: this.patterns(outputs, &form.outputs),
                    },
                    _ => Step::Solve {
                        relation,
                        inputs,
                        outputs: this.patterns(outputs, &form.outputs),
                    },
                });
                return Ok(());
            }
            Claim::Equal
                if let Some(open) = args.iter().rposition(|side| self.unbound(side).is_some()) =>
            {
                let value = self.build(&args[1 - open])?;
                self.emit(|this| Step::Match(value, this.pattern(&args[open], None)));
                return Ok(());
            }
            Claim::Fresh if self.unbound(&args[0]).is_some() => {
                let sort = if let Op::Meta(_, sort) = args[0].op { sort } else { SortId::NAME };
                let fresh = Build::Primitive(Primitive::Fresh(sort), vec![self.build(&args[1])?]);
                self.emit(|this| Step::Match(fresh, this.pattern(&args[0], None)));
                return Ok(());
            }
            Claim::Print | Claim::Unspecified => {
                let effect = if *claim == Claim::Print { Effect::Line } else { Effect::Mark };
                let term = self.build(&args[0])?;
                self.emit(|_| Step::Emit(effect, term));
                return Ok(());
            }
            test => Test::of(test),
        };
        let args = self.build_all(args)?;
        test.into_iter().for_each(|test| self.emit(|_| Step::Test(test, args.clone())));
        Ok(())
    }
}
