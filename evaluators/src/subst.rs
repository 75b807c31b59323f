//! `subst`: big-step evaluation by substitution, t ⇓ v. It is meant to be read.

use lamcheck_semantics::{Binder, Constant, Derivation, Fault, Fuel, Halt, Kind, Name, Rule};
use lamcheck_semantics::{Term, stack};

use crate::big_step::{self, By, Inference, Prover, Rules};
use crate::{Evaluator, Meter};

/// The evaluator `subst`.
#[derive(Clone, Copy, Debug)]
pub struct Substitution;

impl Rules for Substitution {
    type Env = ();
    type Value = Term;

    fn infer(prover: &mut Prover<Self>, (): &(), term: &Term) -> Inference<Self> {
        match term.kind() {
            // ─────── B-True, B-False, B-Zero, B-Value
            // c ⇓ c
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), term.clone())),

            // Every bound variable is replaced before evaluation reaches it.
            Kind::Var(x) => Err(Fault::Unbound(*x).at(term)),

            // ─────────────── B-Abs
            // λx. t ⇓ λx. t
            Kind::Abs(_) => Ok(By::Value(Rule::BAbs, term.clone())),

            //     t ⇓ n
            // ─────────────── B-Succ, B-PredZero, B-PredSucc, B-IszeroZero, B-IszeroSucc
            // p t ⇓ δ(p, n)
            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                let arguments = prover.eval_each(&(), operands)?;
                let delta = primitive.apply(&arguments).map_err(|fault| fault.at(term))?;
                Ok(By::Value(delta.big, Term::constant(delta.value)))
            }

            // B-App and B-AppPrim, below, both start with these premises.
            Kind::App(operator, operands) => {
                let function = prover.eval(&(), operator)?;
                let arguments = prover.eval_each(&(), operands)?;
                apply(&function, &arguments).map_err(|fault| fault.at(term))
            }

            // t₁ ⇓ v₁    [x↦v₁]t₂ ⇓ v
            // ──────────────────────── B-Let
            //  let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => {
                let values = prover.eval_each(&(), bound)?;
                enter(Rule::BLet, binder, &values).map_err(|fault| fault.at(term))
            }

            //   t₁ ⇓ true    t₂ ⇓ v
            // ─────────────────────────── B-IfTrue, and B-IfFalse likewise
            // if t₁ then t₂ else t₃ ⇓ v
            Kind::If([guard, yes, no]) => match prover.eval(&(), guard)?.as_constant() {
                Some(Constant::Bool(true)) => Ok(By::Premise(Rule::BIfTrue, (), yes.clone())),
                Some(Constant::Bool(false)) => Ok(By::Premise(Rule::BIfFalse, (), no.clone())),
                other => Err(Fault::NotABoolean(other.cloned()).at(term)),
            },
        }
    }
}

fn apply(function: &Term, arguments: &[Term]) -> Result<By<Substitution>, Fault> {
    match function.kind() {
        // t₁ ⇓ λx. t₁₂    t₂ ⇓ v₂    [x↦v₂]t₁₂ ⇓ v
        // ───────────────────────────────────────── B-App
        //                t₁ t₂ ⇓ v
        Kind::Abs(binder) => enter(Rule::BApp, binder, arguments),

        // t₁ ⇓ p    t₂ ⇓ n
        // ───────────────── B-AppPrim
        // t₁ t₂ ⇓ δ(p, n)
        Kind::Const(Constant::Primitive(primitive)) => {
            Ok(By::Value(Rule::BAppPrim, Term::constant(primitive.apply(arguments)?.value)))
        }

        _ => Err(Fault::NotAFunction(function.as_constant().cloned())),
    }
}

/// The premise \[x↦v\]t ⇓ v′.
fn enter(rule: Rule, binder: &Binder, arguments: &[Term]) -> Result<By<Substitution>, Fault> {
    if binder.params.len() != arguments.len() {
        return Err(Fault::Arity { expected: binder.params.len(), found: arguments.len() });
    }
    Ok(By::Premise(rule, (), instantiate(binder, arguments)))
}

/// One parameter at a time. The later ones still bind, so they must not capture.
fn instantiate(binder: &Binder, arguments: &[Term]) -> Term {
    match (&binder.params[..], arguments) {
        ([x], [v]) => substitute(&binder.body, *x, v),
        ([x, later @ ..], [v, others @ ..]) => {
            let rest = binder.with(later.iter().copied().collect(), binder.body.clone());
            stack::guard(|| instantiate(&substitute_under(&rest, *x, v), others))
        }
        _ => binder.body.clone(),
    }
}

/// \[x↦s\]t
fn substitute(t: &Term, x: Name, s: &Term) -> Term {
    match t.kind() {
        _ if !t.free().contains(x) => t.clone(),
        Kind::Var(_) => s.clone(),
        _ => stack::guard(|| {
            t.rebuild(&mut (), |(), t| substitute(t, x, s), |(), b| substitute_under(b, x, s))
        }),
    }
}

/// \[x↦s\](λy. t) is λy. t if y is x, and otherwise λy′. \[x↦s\]\[y↦y′\]t, where y′ is not free
/// in s. A value can be open, since an abstraction may mention an unbound variable.
fn substitute_under(binder: &Binder, x: Name, s: &Term) -> Binder {
    if binder.params.contains(&x) || !binder.body.free().contains(x) {
        return binder.clone();
    }
    let mut body = binder.body.clone();
    let mut chosen = Vec::new();
    let params = binder.params.map(|&y| {
        if !s.free().contains(y) {
            return y;
        }
        let fresh = y.fresh(|z| {
            let sibling = binder.params.contains(&z) || chosen.contains(&z);
            sibling || s.free().contains(z) || body.free().contains(z)
        });
        chosen.push(fresh);
        body = substitute(&body, y, &Term::var(fresh));
        fresh
    });
    binder.with(params, substitute(&body, x, s))
}

impl Evaluator for Substitution {
    fn name(&self) -> &'static str {
        "subst"
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        big_step::evaluate::<Self>(term, meter)
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.is_big_step() && rule != Rule::BVar
    }

    fn derive(&self, term: &Term, fuel: Fuel) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, fuel).map(Derivation::Subst))
    }
}
