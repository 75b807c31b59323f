//! `subst`: big-step evaluation by substitution, t ⇓ v. It is meant to be read.
//!
//! The store is threaded through the premises from left to right, and is shown only where a rule
//! uses it.

use lamcheck_semantics::{
    Assign, Binder, Cells, Changes, Constant, Datum, Derivation, Halt, Kind, RunError, Runtime,
};
use lamcheck_semantics::{Family, Strategy};
use lamcheck_semantics::{Primitive, Rule, Span, Style, Surplus, Template, Term};
use smallvec::SmallVec;

use super::substitute::{instantiate, substitute};
use crate::driver::big_step::{self, By, Rules};
use crate::driver::store::{Store, Stored, World};
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `subst`, by value.
#[derive(Clone, Copy, Debug)]
pub struct Substitution;

type Prover<'a> = big_step::Prover<'a, Substitution>;
type Inference = big_step::Inference<Substitution>;

impl Rules for Substitution {
    type Env = ();
    type Value = Term;
    const STRATEGY: Strategy = Strategy::Value;

    fn infer(prover: &mut Prover, (): &(), term: &Term) -> Inference {
        match term.kind() {
            // ─────── B-True, B-False, B-Zero, B-Value
            // c ⇓ c
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), term.clone())),
            Kind::Pair(_) => Ok(By::Value(Rule::BValue, term.clone())),

            // Every bound variable is replaced before evaluation reaches it.
            Kind::Var(x) => Err(RunError::Unbound(*x).into()),

            // ─────────────── B-Abs
            // λx. t ⇓ λx. t
            Kind::Abs(_) => {
                Ok(By::Value(Rule::BAbs, term.new_procedure().unwrap_or_else(|| term.clone())))
            }

            //     t ⇓ v
            // ─────────────── B-Succ, B-PredZero … in `lambda`, and elsewhere B-Prim
            // p t ⇓ δ(p, v)
            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                let arguments = prover.eval_each(&(), operands)?;
                delta(prover, primitive.rules(&arguments).0, primitive, &arguments, term.span())
            }

            // The rules in `apply` all start with these premises.
            Kind::App(operator, operands) => {
                let function = prover.eval(&(), operator)?;
                let arguments = prover.eval_each(&(), operands)?;
                apply(prover, &function, &arguments, term.span())
            }

            // t₁ ⇓ v₁    [x↦v₁]t₂ ⇓ v
            // ──────────────────────── B-Let
            //  let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => {
                let values = prover.eval_each(&(), bound)?;
                enter(prover, Rule::BLet, binder, &values)
            }

            //   t₁ ⇓ true    t₂ ⇓ v
            // ─────────────────────────── B-IfTrue, and B-IfFalse likewise
            // if t₁ then t₂ else t₃ ⇓ v
            Kind::If(truth, [guard, yes, no]) => {
                match truth.of(prover.eval(&(), guard)?.outline())? {
                    true => Ok(By::Premise(Rule::BIfTrue, (), yes.clone())),
                    false => Ok(By::Premise(Rule::BIfFalse, (), no.clone())),
                }
            }

            // t₁ ⇓ v₁    t₂ ⇓ v
            // ────────────────── B-Seq
            // (begin t₁ t₂) ⇓ v
            Kind::Seq([first, second]) => {
                prover.eval(&(), first)?;
                Ok(By::Premise(Rule::BSeq, (), second.clone()))
            }

            // ℓ new    [x↦ℓ](begin (define x t₁) t₂) | σ, ℓ↦? ⇓ v
            // ──────────────────────────────────────────────────── B-Letrec
            //           (letrec ((x t₁)) t₂) | σ ⇓ v
            Kind::Letrec(binder) => {
                let cells = binder.params.map(|_| Kind::Cell(prover.world.allocate(None)).into());
                Ok(By::Premise(Rule::BLetrec, (), instantiate(binder, &cells)))
            }

            Kind::Assign(how, parts) => assign(prover, *how, parts),

            // ────────── B-Deref    ────────── B-Global
            // ℓ ⇓ σ(ℓ)              g ⇓ σ(g)
            Kind::Cell(cell) => {
                Ok(By::Value(Rule::BDeref, prover.world.fetch(Stored::Cell(*cell))?))
            }
            Kind::Global(global) => {
                Ok(By::Value(Rule::BGlobal, prover.world.fetch(Stored::Global(*global))?))
            }

            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),
        }
    }

    fn fill(template: Template, holes: &[Term], span: Span) -> ((), Term) {
        ((), template.fill(holes, span))
    }
}

fn apply(prover: &mut Prover, function: &Term, arguments: &[Term], span: Span) -> Inference {
    let call = || [std::slice::from_ref(function), arguments].concat();
    match function.kind() {
        Kind::Abs(binder) if binder.is_curried_over(arguments.len()) => {
            Ok(By::unfolding(Template::Curry, &call(), span))
        }

        // t₁ ⇓ λx. t₁₂    t₂ ⇓ v₂    [x↦v₂]t₁₂ ⇓ v
        // ───────────────────────────────────────── B-App
        //                t₁ t₂ ⇓ v
        Kind::Abs(binder) => enter(prover, Rule::BApp, binder, arguments),

        // t₁ ⇓ p    t₂ ⇓ v
        // ───────────────── B-AppPrim
        // t₁ t₂ ⇓ δ(p, v)
        Kind::Const(Constant::Primitive(primitive)) => {
            delta(prover, Rule::BAppPrim, *primitive, arguments, span)
        }

        // A continuation or a parameter is called as a primitive is.
        _ => delta(prover, Rule::BAppPrim, Primitive::CALL_OBJECT, &call(), span),
    }
}

fn delta(
    prover: &mut Prover,
    rule: Rule,
    primitive: Primitive,
    arguments: &[Term],
    span: Span,
) -> Inference {
    let action = primitive.apply(&mut prover.world, arguments)?;
    prover.perform(rule, action, span)
}

//            t | σ ⇓ v | σ′
// ──────────────────────────────────────── B-Set, and B-Define likewise
// (set! ℓ t) | σ ⇓ unspecified | σ′, ℓ↦v
fn assign(prover: &mut Prover, how: Assign, parts: &[Term]) -> Inference {
    let (targets, terms) = Assign::halves(parts);
    for (target, value) in targets.iter().zip(prover.eval_each(&(), terms)?.iter().cloned()) {
        prover.world.assign(how, Stored::named_by(target)?, value)?;
    }
    Ok(By::Value(
        if how == Assign::Set { Rule::BSet } else { Rule::BDefine },
        Term::constant(Constant::Unspecified),
    ))
}

/// The premise \[x↦v\]t ⇓ v′. A parameter that is assigned is replaced by a new cell that holds v.
fn enter(prover: &mut Prover, rule: Rule, binder: &Binder, arguments: &[Term]) -> Inference {
    let body = match (&binder.params[..], arguments) {
        ([x], [v]) if binder.style == Style::default() => substitute(&binder.body, *x, v),
        _ => instantiate(binder, &images(prover, binder, arguments)?),
    };
    Ok(By::Premise(rule, (), body))
}

fn images(
    prover: &mut Prover,
    binder: &Binder,
    arguments: &[Term],
) -> Result<SmallVec<[Term; 4]>, RunError> {
    binder.arity().check(arguments.len())?;
    let mut images = SmallVec::<[Term; 4]>::from(arguments);
    if binder.style.surplus == Surplus::Listed {
        let rest: Vec<_> = images.drain(binder.params.len() - 1..).collect();
        images.push(prover.world.list(&rest));
    }
    for (_, image) in images.iter_mut().enumerate().filter(|(i, _)| binder.is_cell(*i)) {
        *image = Kind::Cell(prover.world.allocate(Some(image.clone()))).into();
    }
    Ok(images)
}

fn value_of(term: &Term, store: &mut Store<Term>, meter: &mut Meter) -> Result<Term, Halt> {
    let world = World::start(store, meter);
    let value = big_step::evaluate::<Substitution>(&(), term, world.store, world.meter)?;
    Ok(value.clone().frozen(&value, &world)?)
}

impl Evaluator for Substitution {
    fn name(&self) -> &'static str {
        EvaluatorName::Subst.name()
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        value_of(term, &mut Store::new(Changes::of(term)), meter)
    }

    fn session(&self, changes: Changes) -> Session<'_> {
        let mut store = Store::new(changes);
        Box::new(move |term, meter| value_of(term, &mut store, meter))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::BigStep && rule != Rule::BVar
    }

    fn derive(&self, term: &Term, meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, meter).map(Derivation::Subst))
    }
}
