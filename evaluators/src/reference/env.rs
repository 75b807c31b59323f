//! `env`: big-step evaluation with environments and closures, ρ ⊢ t ⇓ v. It is meant to be read.
//!
//! The store is threaded through the premises from left to right, and is shown only where a rule
//! uses it.

use lamcheck_semantics::{
    Assign, Binder, Cells, Changes, Constant, Datum, Derivation, Env, Halt, RunError, Runtime,
};
use lamcheck_semantics::{Family, Strategy};
use lamcheck_semantics::{Kind, Primitive, Rule, Span, Style, Surplus, Template, Term, Value};

use crate::driver::big_step::{self, By, Rules};
use crate::driver::store::{Store, Stored, World};
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `env`, by value.
#[derive(Clone, Copy, Debug)]
pub struct Environments;

type Prover<'a> = big_step::Prover<'a, Environments>;
type Inference = big_step::Inference<Environments>;

impl Rules for Environments {
    type Env = Env;
    type Value = Value;
    const STRATEGY: Strategy = Strategy::Value;

    #[inline(always)]
    fn infer(prover: &mut Prover, env: &Env, term: &Term) -> Inference {
        match term.kind() {
            // ─────────── B-True, B-False, B-Zero, B-Value
            // ρ ⊢ c ⇓ c
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), Value::Const(c.clone()))),
            Kind::Pair(_) => Ok(By::Value(Rule::BValue, Value::quoted(term))),

            //                              ρ(x) = ℓ
            // ────────────── B-Var    ────────────── B-Deref
            // ρ ⊢ x ⇓ ρ(x)             ρ ⊢ x ⇓ σ(ℓ)
            Kind::Var(x) => match env.lookup(*x).ok_or(RunError::Unbound(*x))? {
                Value::Cell(cell) => {
                    Ok(By::Value(Rule::BDeref, prover.world.fetch(Stored::Cell(*cell))?))
                }
                value => Ok(By::Value(Rule::BVar, value.clone())),
            },

            // ──────────────────────── B-Abs
            // ρ ⊢ λx. t ⇓ [ρ](λx. t)
            Kind::Abs(_) => Ok(By::Value(Rule::BAbs, Value::closure(env, term))),

            // ρ ⊢ t ⇓ v
            // ─────────────────── B-Succ, B-PredZero … in `lambda`, and elsewhere B-Prim
            // ρ ⊢ p t ⇓ δ(p, v)
            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                let arguments = prover.eval_each(env, operands)?;
                delta(prover, primitive.rules(&arguments).0, primitive, &arguments, term.span())
            }

            // The rules in `apply` all start with these premises.
            Kind::App(operator, operands) => {
                let function = prover.eval(env, operator)?;
                let arguments = prover.eval_each(env, operands)?;
                apply(prover, &function, &arguments, term.span())
            }

            // ρ ⊢ t₁ ⇓ v₁    ρ, x↦v₁ ⊢ t₂ ⇓ v
            // ──────────────────────────────── B-Let
            //   ρ ⊢ let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => {
                let values = prover.eval_each(env, bound)?;
                enter(prover, Rule::BLet, env, binder, &values)
            }

            //  ρ ⊢ t₁ ⇓ true    ρ ⊢ t₂ ⇓ v
            // ─────────────────────────────── B-IfTrue, and B-IfFalse likewise
            // ρ ⊢ if t₁ then t₂ else t₃ ⇓ v
            Kind::If(truth, [guard, yes, no]) => {
                match truth.of(prover.eval(env, guard)?.outline())? {
                    true => Ok(By::Premise(Rule::BIfTrue, env.clone(), yes.clone())),
                    false => Ok(By::Premise(Rule::BIfFalse, env.clone(), no.clone())),
                }
            }

            // ρ ⊢ t₁ ⇓ v₁    ρ ⊢ t₂ ⇓ v
            // ────────────────────────── B-Seq
            //  ρ ⊢ (begin t₁ t₂) ⇓ v
            Kind::Seq([first, second]) => {
                prover.eval(env, first)?;
                Ok(By::Premise(Rule::BSeq, env.clone(), second.clone()))
            }

            // ℓ new    ρ, x↦ℓ ⊢ (begin (define x t₁) t₂) | σ, ℓ↦? ⇓ v
            // ──────────────────────────────────────────────────────── B-Letrec
            //           ρ ⊢ (letrec ((x t₁)) t₂) | σ ⇓ v
            Kind::Letrec(binder) => {
                let bind = |env: Env, x: &_| env.bind(*x, Value::Cell(prover.world.allocate(None)));
                Ok(By::Premise(
                    Rule::BLetrec,
                    binder.params.iter().fold(env.clone(), bind),
                    binder.body.clone(),
                ))
            }

            Kind::Assign(how, parts) => assign(prover, env, *how, parts),

            // ────────────── B-Global
            // ρ ⊢ g ⇓ σ(g)
            Kind::Global(global) => {
                Ok(By::Value(Rule::BGlobal, prover.world.fetch(Stored::Global(*global))?))
            }

            Kind::Cell(_) => Err(Halt::unsupported("a location in a program")),
            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),
        }
    }

    fn fill(template: Template, holes: &[Value], span: Span) -> (Env, Term) {
        template.in_env(holes, span)
    }
}

fn apply(prover: &mut Prover, function: &Value, arguments: &[Value], span: Span) -> Inference {
    let call = || [std::slice::from_ref(function), arguments].concat();
    match function {
        Value::Closure(closure) if let Kind::Abs(binder) = closure.term.kind() => {
            if binder.is_curried_over(arguments.len()) {
                return Ok(By::unfolding(Template::Curry, &call(), span));
            }
            // ρ ⊢ t₁ ⇓ [ρ′](λx. t₁₂)    ρ ⊢ t₂ ⇓ v₂    ρ′, x↦v₂ ⊢ t₁₂ ⇓ v
            // ──────────────────────────────────────────────────────────── B-App
            //                        ρ ⊢ t₁ t₂ ⇓ v
            enter(prover, Rule::BApp, &closure.env, binder, arguments)
        }

        // ρ ⊢ t₁ ⇓ p    ρ ⊢ t₂ ⇓ v
        // ───────────────────────── B-AppPrim
        //   ρ ⊢ t₁ t₂ ⇓ δ(p, v)
        Value::Const(Constant::Primitive(primitive)) => {
            delta(prover, Rule::BAppPrim, *primitive, arguments, span)
        }

        // A continuation or a parameter is called as a primitive is.
        _ => delta(prover, Rule::BAppPrim, Primitive::CALL_OBJECT, &call(), span),
    }
}

/// The premise ρ, x↦v ⊢ t ⇓ v′. A parameter that is assigned is bound to a new cell that holds v.
#[inline(always)]
fn enter(
    prover: &mut Prover,
    rule: Rule,
    env: &Env,
    binder: &Binder,
    arguments: &[Value],
) -> Inference {
    let inner = match (&binder.params[..], arguments) {
        ([x], [v]) if binder.style == Style::default() => env.bind(*x, v.clone()),
        _ => bind_each(prover, env, binder, arguments)?,
    };
    Ok(By::Premise(rule, inner, binder.body.clone()))
}

fn bind_each(
    prover: &mut Prover,
    env: &Env,
    binder: &Binder,
    arguments: &[Value],
) -> Result<Env, RunError> {
    binder.arity().check(arguments.len())?;
    let mut env = env.clone();
    for (i, param) in binder.params.iter().enumerate() {
        let takes_rest = binder.style.surplus == Surplus::Listed && i + 1 == binder.params.len();
        let value =
            if takes_rest { prover.world.list(&arguments[i..]) } else { arguments[i].clone() };
        env = env.bind(
            *param,
            if binder.is_cell(i) { Value::Cell(prover.world.allocate(Some(value))) } else { value },
        );
    }
    Ok(env)
}

fn delta(
    prover: &mut Prover,
    rule: Rule,
    primitive: Primitive,
    arguments: &[Value],
    span: Span,
) -> Inference {
    let action = primitive.apply(&mut prover.world, arguments)?;
    prover.perform(rule, action, span)
}

//    ρ ⊢ t | σ ⇓ v | σ′    ρ(x) = ℓ
// ─────────────────────────────────────────── B-Set, and B-Define likewise
// ρ ⊢ (set! x t) | σ ⇓ unspecified | σ′, ℓ↦v
fn assign(prover: &mut Prover, env: &Env, how: Assign, parts: &[Term]) -> Inference {
    let (targets, terms) = Assign::halves(parts);
    for (target, value) in targets.iter().zip(prover.eval_each(env, terms)?.iter().cloned()) {
        prover.world.assign(how, Stored::in_env(env, target)?, value)?;
    }
    Ok(By::Value(
        if how == Assign::Set { Rule::BSet } else { Rule::BDefine },
        Value::Const(Constant::Unspecified),
    ))
}

fn value_of(term: &Term, store: &mut Store<Value>, meter: &mut Meter) -> Result<Term, Halt> {
    let world = World::start(store, meter);
    let value =
        big_step::evaluate::<Environments>(&Env::default(), term, world.store, world.meter)?;
    Ok(value.read_back()?.frozen(&value, &world)?)
}

impl Evaluator for Environments {
    fn name(&self) -> &'static str {
        EvaluatorName::Env.name()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        value_of(term, &mut Store::new(Changes::of(term)), meter)
    }

    fn session(&self, changes: Changes) -> Session<'_> {
        let mut store = Store::new(changes);
        Box::new(move |term, meter| value_of(term, &mut store, meter))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::BigStep
    }

    fn derive(&self, term: &Term, meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, meter).map(Derivation::Env))
    }
}
