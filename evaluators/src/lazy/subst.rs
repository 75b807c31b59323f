//! `subst` by name: operands are substituted unevaluated. It is meant to be read.

use lamcheck_semantics::{
    Assign, Cells, Changes, Constant, Datum, Derivation, Family, Halt, Kind, Laziness, RunError,
    Runtime, Span,
};
use lamcheck_semantics::{Primitive, Rule, Strategy, Surplus, Template, Term, View};

use crate::driver::big_step::{self, By, Rules};
use crate::driver::prefix::{Layer, Prefix};
use crate::driver::store::{Store, Stored};
use crate::reference::substitute::instantiate;
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `subst`, by name.
#[derive(Clone, Copy, Debug)]
pub struct SubstitutionByName;

type Prover<'a> = big_step::Prover<'a, SubstitutionByName>;
type Inference = big_step::Inference<SubstitutionByName>;

impl Rules for SubstitutionByName {
    type Env = ();
    type Value = Term;
    const STRATEGY: Strategy = Strategy::Name;

    fn fill(template: Template, holes: &[Term], span: Span) -> ((), Term) {
        ((), template.fill(holes, span))
    }

    fn infer(prover: &mut Prover, (): &(), term: &Term) -> Inference {
        let then = |rule, term| Ok(By::Premise(rule, (), term));
        match term.kind() {
            Kind::Const(c) => Ok(By::Value(Rule::for_constant(c), term.clone())),
            Kind::Pair(_) => Ok(By::Value(Rule::BValue, term.clone())),
            Kind::Abs(_) => Ok(By::Value(Rule::BAbs, term.clone())),
            Kind::Var(x) => Err(RunError::Unbound(*x).into()),

            Kind::App(operator, operands) if let Some(primitive) = operator.as_primitive() => {
                delta(prover, None, primitive, operands, term)
            }
            Kind::App(operator, operands) => {
                let function = prover.eval(&(), operator)?;
                apply(prover, &function, operands, term)
            }

            //    [x↦t₁]t₂ ⇓ v
            // ───────────────────── B-Let
            // let x = t₁ in t₂ ⇓ v
            Kind::Let(bound, binder) => then(Rule::BLet, instantiate(binder, bound)),

            Kind::If(truth, [guard, yes, no]) => {
                match truth.of(prover.eval(&(), guard)?.outline())? {
                    true => then(Rule::BIfTrue, yes.clone()),
                    false => then(Rule::BIfFalse, no.clone()),
                }
            }
            Kind::Seq([first, second]) => {
                prover.eval(&(), first).and_then(|_| then(Rule::BSeq, second.clone()))
            }
            Kind::Letrec(binder) => {
                let cells = binder.params.map(|_| Kind::Cell(prover.world.allocate(None)).into());
                then(Rule::BLetrec, instantiate(binder, &cells))
            }

            // ────────────────────────────────────────── B-Define
            // (define ℓ t) | σ ⇓ unspecified | σ, ℓ↦t
            Kind::Assign(Assign::Define, parts) => {
                for (target, value) in Assign::pairs(parts) {
                    prover.world.define_once(Stored::named_by(target)?, value.clone())?;
                }
                Ok(By::Value(Rule::BDefine, Term::constant(Constant::Unspecified)))
            }

            // σ(ℓ) ⇓ v
            // ───────── B-Deref, and B-Global likewise
            //   ℓ ⇓ v
            Kind::Cell(cell) => then(Rule::BDeref, prover.world.fetch(Stored::Cell(*cell))?),
            Kind::Global(global) => {
                then(Rule::BGlobal, prover.world.fetch(Stored::Global(*global))?)
            }

            Kind::Assign(Assign::Set, _) => Err(Halt::effect()),
            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),
        }
    }
}

fn apply(prover: &mut Prover, function: &Term, operands: &[Term], call: &Term) -> Inference {
    match function.kind() {
        Kind::Abs(binder) if binder.is_curried_over(operands.len()) => {
            let holes = [std::slice::from_ref(function), operands].concat();
            Ok(By::Premise(Rule::BUnfold, (), Template::Curry.fill(&holes, call.span())))
        }

        // t₁ ⇓ λx. t₁₂    [x↦t₂]t₁₂ ⇓ v
        // ────────────────────────────── B-App
        //          t₁ t₂ ⇓ v
        Kind::Abs(binder) => {
            binder.arity().check(operands.len())?;
            if binder.style.surplus != Surplus::Listed {
                return Ok(By::Premise(Rule::BApp, (), instantiate(binder, operands)));
            }
            let (named, rest) = operands.split_at(binder.params.len() - 1);
            Ok(By::Premise(
                Rule::BApp,
                (),
                instantiate(binder, &[named, &[prover.world.list(rest)]].concat()),
            ))
        }

        Kind::Const(Constant::Primitive(primitive)) => {
            delta(prover, Some(Rule::BAppPrim), *primitive, operands, call)
        }
        _ => Err(RunError::NotAFunction(function.outline()).into()),
    }
}

fn delta(
    prover: &mut Prover,
    rule: Option<Rule>,
    primitive: Primitive,
    operands: &[Term],
    call: &Term,
) -> Inference {
    match primitive.laziness(operands.len())? {
        // ─────────────────────────── B-Cons
        // (cons t₁ t₂) ⇓ (t₁ . t₂)
        Laziness::Cons => {
            Ok(By::Value(Rule::BCons, Term::cons(operands[0].clone(), operands[1].clone())))
        }

        // t ⇓ (t₁ . t₂)    t₁ ⇓ v
        // ──────────────────────── B-Select
        //      (car t) ⇓ v
        Laziness::Select(position) => match prover.eval(&(), &operands[0])?.view() {
            View::Pair(first, rest) => {
                Ok(By::Premise(Rule::BSelect, (), if position == 0 { first } else { rest }))
            }
            View::Atom(found) => Err(primitive.needs_pair(found)),
        },

        Laziness::Strict => {
            let values = prover.eval_each(&(), operands)?;
            let result = primitive.on_outlines(values.iter().map(Term::outline))?;
            Ok(By::Value(rule.unwrap_or(primitive.rules(&values).0), result))
        }
        Laziness::Defined => Ok(By::Premise(
            Rule::BUnfold,
            (),
            Template::Defined(primitive).fill(operands, call.span()),
        )),
    }
}

fn show(term: &Term, store: &mut Store<Term>, meter: &mut Meter) -> Result<Term, Halt> {
    Prefix::new(meter.prefix()).show(term.clone(), &mut |term| {
        let value = big_step::evaluate::<SubstitutionByName>(&(), &term, store, meter)?;
        Ok(if let View::Pair(first, rest) = value.view() {
            Layer::Pair(first, rest)
        } else {
            Layer::Leaf(value)
        })
    })
}

impl Evaluator for SubstitutionByName {
    fn name(&self) -> &'static str {
        EvaluatorName::Subst.name()
    }

    fn strategy(&self) -> Strategy {
        Strategy::Name
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        show(term, &mut Store::new(Changes::default()), meter)
    }

    fn session(&self, _: Changes) -> Session<'_> {
        let mut store = Store::new(Changes::default());
        Box::new(move |term, meter| show(term, &mut store, meter))
    }

    fn has_rule(&self, rule: Rule) -> bool {
        rule.family() == Family::BigStep && rule != Rule::BVar
    }

    fn derive(&self, term: &Term, meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        Some(big_step::derive::<Self>(term, meter).map(Derivation::Subst))
    }
}
