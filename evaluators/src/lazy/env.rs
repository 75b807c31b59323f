//! `env` by name and by need. It is meant to be read.
//!
//! An operand is delayed as the thunk \[ρ\](t). By name, a variable is bound to the thunk. By need,
//! as in Launchbury's semantics, it is bound to a cell of the heap σ, where the thunk's value
//! replaces the thunk.

use lamcheck_semantics::{
    Assign, Binder, Cells, Changes, Constant, Datum, Derivation, Env, Family, Halt, Kind, RunError,
    Runtime, Span,
};
use lamcheck_semantics::{
    Laziness, Limit, Name, Opaque, Primitive, Rule, Strategy, Surplus, Template, Term, Value, View,
};

use super::read_back;
use crate::driver::big_step::{self, By, Inference, Prover, Rules};
use crate::driver::prefix::{Layer, Prefix};
use crate::driver::store::{Store, Stored};
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `env`, by need if `SHARING` and otherwise by name.
#[derive(Clone, Copy, Debug)]
pub struct LazyEnvironments<const SHARING: bool>;

impl LazyEnvironments<false> {
    /// By name.
    pub const BY_NAME: Self = LazyEnvironments;
}

impl LazyEnvironments<true> {
    /// By need.
    pub const BY_NEED: Self = LazyEnvironments;
}

impl<const SHARING: bool> Rules for LazyEnvironments<SHARING> {
    type Env = Env;
    type Value = Value;
    const STRATEGY: Strategy = if SHARING { Strategy::Need } else { Strategy::Name };

    fn fill(template: Template, holes: &[Value], span: Span) -> (Env, Term) {
        template.in_env(holes, span)
    }

    fn infer(prover: &mut Prover<Self>, env: &Env, term: &Term) -> Inference<Self> {
        let then = |rule, term: &Term| Ok(By::Premise(rule, env.clone(), term.clone()));
        match term.kind() {
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), Value::Const(c.clone()))),
            Kind::Pair(_) => Ok(By::Value(Rule::BValue, Value::quoted(term))),
            Kind::Abs(_) => Ok(By::Value(Rule::BAbs, Value::closure(env, term))),

            Kind::Var(x) => {
                Self::demand(prover, Rule::BVar, env.lookup(*x).ok_or(RunError::Unbound(*x))?)
            }
            Kind::Global(global) => {
                let defined = prover.world.fetch(Stored::Global(*global))?;
                Self::demand(prover, Rule::BGlobal, &defined)
            }

            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                Self::delta(prover, None, primitive, env, operands)
            }
            Kind::App(operator, operands) => {
                let function = prover.eval(env, operator)?;
                Self::apply(prover, &function, env, operands, term)
            }

            // ρ, x↦[ρ](t₁) ⊢ t₂ ⇓ v
            // ───────────────────────── B-Let
            // ρ ⊢ let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => {
                Ok(enter(Rule::BLet, env, binder, Self::delay_each(prover, env, bound)))
            }

            Kind::If(truth, [guard, yes, no]) => {
                match truth.of(prover.eval(env, guard)?.outline())? {
                    true => then(Rule::BIfTrue, yes),
                    false => then(Rule::BIfFalse, no),
                }
            }
            Kind::Seq([first, second]) => {
                prover.eval(env, first).and_then(|_| then(Rule::BSeq, second))
            }
            Kind::Letrec(binder) => {
                let cells = binder
                    .params
                    .iter()
                    .map(|_| Value::Cell(prover.world.allocate(None)))
                    .collect();
                Ok(enter(Rule::BLetrec, env, binder, cells))
            }
            Kind::Assign(Assign::Define, parts) => Self::define(prover, env, parts),

            Kind::Assign(Assign::Set, _) => Err(Halt::effect()),
            Kind::Cell(_) => Err(Halt::unsupported("a location in a program")),
            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),
        }
    }
}

fn enter<R: Rules<Env = Env>>(
    rule: Rule,
    env: &Env,
    binder: &Binder,
    delayed: Vec<Value>,
) -> By<R> {
    let env =
        binder.params.iter().zip(delayed).fold(env.clone(), |env, (x, thunk)| env.bind(*x, thunk));
    By::Premise(rule, env, binder.body.clone())
}

impl<const SHARING: bool> LazyEnvironments<SHARING> {
    fn delay(prover: &mut Prover<Self>, env: &Env, term: &Term) -> Value {
        let thunk = Value::closure(env, term);
        if SHARING { Value::Cell(prover.world.allocate(Some(thunk))) } else { thunk }
    }

    fn delay_each(prover: &mut Prover<Self>, env: &Env, terms: &[Term]) -> Vec<Value> {
        terms.iter().map(|term| Self::delay(prover, env, term)).collect()
    }

    /// The value of something that may have been delayed.
    fn demand(prover: &mut Prover<Self>, rule: Rule, delayed: &Value) -> Inference<Self> {
        let contents = match delayed {
            Value::Cell(cell) => &prover.world.fetch(Stored::Cell(*cell))?,
            _ => delayed,
        };
        match (contents.as_thunk(), delayed) {
            // ρ(x) = ℓ    σ(ℓ) = [ρ′](t)    ρ′ ⊢ t | σ, ℓ↦● ⇓ v | σ′
            // ──────────────────────────────────────────────────────── B-Var, by need
            //               ρ ⊢ x | σ ⇓ v | σ′, ℓ↦v
            (Some(thunk), Value::Cell(cell)) if SHARING => {
                prover.world.write(*cell, Value::Const(Constant::Opaque(Opaque::Hole)));
                let value = prover.eval(&thunk.env, &thunk.term);
                let value = value.inspect_err(|_| prover.world.restore(*cell, contents.clone()))?;
                prover.world.write(*cell, value.clone());
                Ok(By::Value(rule, value))
            }

            // ρ(x) = [ρ′](t)    ρ′ ⊢ t ⇓ v
            // ───────────────────────────── B-Var, by name
            //          ρ ⊢ x ⇓ v
            (Some(thunk), _) => Ok(By::Premise(rule, thunk.env.clone(), thunk.term.clone())),

            (None, _) if matches!(contents, Value::Const(Constant::Opaque(Opaque::Hole))) => {
                Err(Limit::Loop.into())
            }
            (None, _) => Ok(By::Value(rule, contents.clone())),
        }
    }

    fn apply(
        prover: &mut Prover<Self>,
        function: &Value,
        env: &Env,
        operands: &[Term],
        call: &Term,
    ) -> Inference<Self> {
        match function {
            Value::Closure(closure) if let Kind::Abs(binder) = closure.term.kind() => {
                if binder.is_curried_over(operands.len()) {
                    let holes =
                        [vec![function.clone()], Self::delay_each(prover, env, operands)].concat();
                    return Ok(By::unfolding(Template::Curry, &holes, call.span()));
                }
                // ρ ⊢ t₁ ⇓ [ρ′](λx. t₁₂)    ρ′, x↦[ρ](t₂) ⊢ t₁₂ ⇓ v
                // ────────────────────────────────────────────────── B-App
                //                   ρ ⊢ t₁ t₂ ⇓ v
                binder.arity().check(operands.len())?;
                let mut delayed = Self::delay_each(prover, env, operands);
                if binder.style.surplus == Surplus::Listed {
                    let rest = delayed.split_off(binder.params.len() - 1);
                    delayed.push(prover.world.list(&rest));
                }
                Ok(enter(Rule::BApp, &closure.env, binder, delayed))
            }
            Value::Const(Constant::Primitive(p)) => {
                Self::delta(prover, Some(Rule::BAppPrim), *p, env, operands)
            }
            other => Err(RunError::NotAFunction(other.outline()).into()),
        }
    }

    fn delta(
        prover: &mut Prover<Self>,
        rule: Option<Rule>,
        primitive: Primitive,
        env: &Env,
        operands: &[Term],
    ) -> Inference<Self> {
        match primitive.laziness(operands.len())? {
            // ──────────────────────────────────────── B-Cons
            // ρ ⊢ (cons t₁ t₂) ⇓ ([ρ](t₁) . [ρ](t₂))
            Laziness::Cons => {
                let first = Self::delay(prover, env, &operands[0]);
                Ok(By::Value(
                    Rule::BCons,
                    Value::cons(first, Self::delay(prover, env, &operands[1])),
                ))
            }
            Laziness::Select(position) => match prover.eval(env, &operands[0])?.view() {
                View::Pair(first, rest) => {
                    Self::demand(prover, Rule::BSelect, &[first, rest][position])
                }
                View::Atom(found) => Err(primitive.needs_pair(found)),
            },
            Laziness::Strict => {
                let values = prover.eval_each(env, operands)?;
                let result = primitive.on_outlines(values.iter().map(Value::outline))?;
                let value = result.as_constant().map_or_else(
                    || Value::closure(&Env::default(), &result),
                    |c| Value::Const(c.clone()),
                );
                Ok(By::Value(rule.unwrap_or(primitive.rules(&values).0), value))
            }
            Laziness::Defined => {
                let holes = Self::delay_each(prover, env, operands);
                Ok(By::unfolding(Template::Defined(primitive), &holes, Default::default()))
            }
        }
    }

    fn define(prover: &mut Prover<Self>, env: &Env, parts: &[Term]) -> Inference<Self> {
        for (target, term) in Assign::pairs(parts) {
            let variable = Stored::in_env(env, target)?;
            let is_cell = matches!(variable, Stored::Cell(_));
            let delayed =
                if is_cell { Value::closure(env, term) } else { Self::delay(prover, env, term) };
            prover.world.define_once(variable, delayed)?;
        }
        Ok(By::Value(Rule::BDefine, Value::Const(Constant::Unspecified)))
    }

    fn show(term: &Term, store: &mut Store<Value>, meter: &mut Meter) -> Result<Term, Halt> {
        // A part of a pair is demanded by evaluating a variable that is bound to it.
        let x = Name::new("part");
        Prefix::new(meter.prefix()).show(None, &mut |part| {
            let (env, term) = &part.map_or((Env::default(), term.clone()), |part| {
                (Env::default().bind(x, part), Term::var(x))
            });
            let value = big_step::evaluate::<Self>(env, term, store, meter)?;
            Ok(match value.view() {
                View::Pair(first, rest) => Layer::Pair(Some(first), Some(rest)),
                View::Atom(_) if SHARING => Layer::Leaf(read_back::through_heap(&value, store)?),
                View::Atom(_) => Layer::Leaf(value.read_back()?),
            })
        })
    }
}

impl<const SHARING: bool> Evaluator for LazyEnvironments<SHARING> {
    fn name(&self) -> &'static str {
        EvaluatorName::Env.name()
    }

    fn strategy(&self) -> Strategy {
        Self::STRATEGY
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        Self::show(term, &mut Store::new(Changes::default()), meter)
    }

    fn session(&self, _: Changes) -> Session<'_> {
        let mut store = Store::new(Changes::default());
        Box::new(move |term, meter| Self::show(term, &mut store, meter))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::BigStep && rule != Rule::BDeref
    }

    fn derive(&self, term: &Term, meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, meter).map(Derivation::Env))
    }
}
