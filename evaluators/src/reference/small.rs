//! The small-step rules for call by value. They are meant to be read.

use lamcheck_semantics::{
    Action, Assign, Binder, Cells, Constant, Continuation, Datum, Halt, Identity, Kind, Name,
    RunError, Runtime,
};
use lamcheck_semantics::{Primitive, Rule, Style, Surplus, Template, Term};
use smallvec::SmallVec;

use super::replace::replace;
use crate::driver::small_step::{Context, Order, Shape};
use crate::driver::store::{Stored, World};

pub(crate) struct ByValue;

type Contracted = Result<(Rule, Term), Halt>;

impl Order for ByValue {
    type State = ();

    fn start(&self) {}

    fn restart((): ()) {}

    fn shape(&mut self, term: &Term, (): ()) -> Shape<()> {
        shape(term)
    }

    fn contract(redex: &Term, context: &mut Context<()>, world: &mut World<Term>) -> Contracted {
        // t → (raise e), if t is stuck and there is a handler    E-Raise
        contract(redex, context, world).or_else(|halt| {
            Ok((Rule::ERaise, Template::Call.fill(&halt.raised(world)?, redex.span())))
        })
    }
}

/// v ::= c | λx. t | (v . v)
fn is_value(term: &Term) -> bool {
    match term.kind() {
        Kind::Const(_) | Kind::Pair(_) => true,
        Kind::Abs(binder) => binder.style.identity != Identity::Unmade,
        _ => false,
    }
}

fn first_unevaluated(terms: &[Term]) -> Option<usize> {
    terms.iter().position(|term| !is_value(term))
}

/// E-App2, or E-Succ, E-Pred or E-IsZero if the operator is that primitive.
pub(crate) fn operand_congruence(operator: &Term) -> Rule {
    match operator.as_primitive() {
        Some(Primitive::SUCC) => Rule::ESucc,
        Some(Primitive::PRED) => Rule::EPred,
        Some(Primitive::IS_ZERO) => Rule::EIsZero,
        _ => Rule::EApp2,
    }
}

/// The congruence rules.
fn shape(term: &Term) -> Shape<()> {
    let within = |rule, hole| Shape::Congruence { rule, hole, inner: (), then: () };
    match term.kind() {
        _ if is_value(term) => Shape::Value,
        Kind::Abs(_) if let Some(procedure) = term.new_procedure() => Shape::Becomes(procedure),

        //    t₁ → t₁′
        // ──────────────── E-App1
        // t₁ t₂ → t₁′ t₂
        Kind::App(operator, _) if !is_value(operator) => within(Rule::EApp1, 0),

        //    t₂ → t₂′
        // ──────────────── E-App2
        // v₁ t₂ → v₁ t₂′
        Kind::App(operator, operands) if let Some(i) = first_unevaluated(operands) => {
            within(operand_congruence(operator), i + 1)
        }

        Kind::App(..) if let Some(numeral) = term.as_next_numeral() => Shape::Becomes(numeral),

        //                t₁ → t₁′
        // ────────────────────────────────────── E-Let
        // let x = t₁ in t₂ → let x = t₁′ in t₂
        Kind::Let(bound, _) if let Some(i) = first_unevaluated(bound) => within(Rule::ELet, i),

        //                     t₁ → t₁′
        // ──────────────────────────────────────────────── E-If
        // if t₁ then t₂ else t₃ → if t₁′ then t₂ else t₃
        Kind::If(_, [guard, ..]) if !is_value(guard) => within(Rule::EIf, 0),

        //           t₁ → t₁′                                t → t′
        // ──────────────────────────────── E-Seq    ────────────────────────── E-Assign
        // (begin t₁ t₂) → (begin t₁′ t₂)            (set! ℓ t) → (set! ℓ t′)
        Kind::Seq([first, _]) if !is_value(first) => within(Rule::ESeq, 0),
        Kind::Assign(_, parts)
            if let (targets, terms) = Assign::halves(parts)
                && let Some(i) = first_unevaluated(terms) =>
        {
            within(Rule::EAssign, targets.len() + i)
        }

        _ => Shape::Redex,
    }
}

/// The computation rules, for a term whose shape is `Redex`.
pub(crate) fn contract<S>(
    redex: &Term,
    context: &mut Context<S>,
    world: &mut World<Term>,
) -> Contracted {
    let call = || redex.children().cloned().collect::<Vec<_>>();
    match redex.kind() {
        Kind::App(operator, operands) => match operator.kind() {
            // (f v₁ v₂) → ((f v₁) v₂)    E-Unfold
            Kind::Abs(binder) if binder.is_curried_over(operands.len()) => {
                Ok((Rule::EUnfold, Template::Curry.fill(&call(), redex.span())))
            }

            // (λx. t₁₂) v₂ → [x↦v₂]t₁₂    E-AppAbs
            Kind::Abs(binder) => Ok((Rule::EAppAbs, instantiate(binder, operands, world)?)),

            // p v → δ(p, v)    E-PredZero, E-PredSucc … in `lambda`, and elsewhere E-Prim or E-Unfold
            Kind::Const(Constant::Primitive(primitive)) => {
                match primitive.apply(world, operands)? {
                    Action::Value(value) => Ok((primitive.rules(operands).1, value)),
                    action => Ok(perform(action, redex, context, world)),
                }
            }

            // A continuation or a parameter is called as a primitive is.
            _ => Ok(perform(Primitive::CALL_OBJECT.apply(world, &call())?, redex, context, world)),
        },

        // let x = v₁ in t₂ → [x↦v₁]t₂    E-LetV
        Kind::Let(values, binder) => Ok((Rule::ELetV, instantiate(binder, values, world)?)),

        // if true then t₂ else t₃ → t₂    E-IfTrue, and E-IfFalse likewise
        Kind::If(truth, [guard, yes, no]) => match truth.of(guard.outline())? {
            true => Ok((Rule::EIfTrue, yes.clone())),
            false => Ok((Rule::EIfFalse, no.clone())),
        },

        // (begin v t) → t    E-SeqNext
        Kind::Seq([_, next]) => Ok((Rule::ESeqNext, next.clone())),

        // (letrec ((x t₁)) t₂) | σ → [x↦ℓ](begin (define x t₁) t₂) | σ, ℓ↦?    E-Letrec
        Kind::Letrec(binder) => {
            let cells = binder.params.map(|_| Kind::Cell(world.allocate(None)).into());
            Ok((Rule::ELetrec, replace(&binder.body, &binder.params, &cells)))
        }

        // (set! ℓ v) | σ → unspecified | σ, ℓ↦v    E-Set, and E-Define likewise
        Kind::Assign(how, parts) => {
            for (target, value) in Assign::pairs(parts) {
                world.assign(*how, Stored::named_by(target)?, value.clone())?;
            }
            Ok((
                if *how == Assign::Set { Rule::ESet } else { Rule::EDefine },
                Term::constant(Constant::Unspecified),
            ))
        }

        // ℓ → σ(ℓ)    E-Deref, and E-Global likewise
        Kind::Cell(location) => Ok((Rule::EDeref, world.fetch(Stored::Cell(*location))?)),
        Kind::Global(global) => Ok((Rule::EGlobal, world.fetch(Stored::Global(*global))?)),

        Kind::Var(x) => Err(RunError::Unbound(*x).into()),
        Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),

        Kind::Const(_) | Kind::Abs(_) | Kind::Pair(_) => unreachable!("a value is not a redex"),
    }
}

/// The rules for what a primitive can ask for.
fn perform<S>(
    action: Action<Term>,
    redex: &Term,
    context: &mut Context<S>,
    world: &mut World<Term>,
) -> (Rule, Term) {
    let hole = || Name::new("□");
    match action {
        Action::Value(value) => (Rule::EPrim, value),
        Action::Unfold(template, holes) => (Rule::EUnfold, template.fill(&holes, redex.span())),

        // E[(call/cc f)] → E[(f k)], where k holds E[□]    E-CallCC
        Action::Capture(receiver) => {
            let k = Continuation::capture(world, context.around(Term::var(hole())));
            (Rule::ECallCC, Template::Call.fill(&[receiver, k.0], redex.span()))
        }

        // E′[(k v)] → E[v], where k holds E[□]    E-Throw
        Action::Resume(k, value) => {
            context.drop_all();
            (Rule::EThrow, replace(&k.context(world), &[hole()], &[value]))
        }
    }
}

/// The body with each parameter replaced by its value or, if it is assigned, by a new cell.
fn instantiate(
    binder: &Binder,
    values: &[Term],
    world: &mut World<Term>,
) -> Result<Term, RunError> {
    binder.arity().check(values.len())?;
    match binder.style == Style::default() {
        true => Ok(replace(&binder.body, &binder.params, values)),
        false => Ok(replace(&binder.body, &binder.params, &images(binder, values, world))),
    }
}

fn images(binder: &Binder, values: &[Term], world: &mut World<Term>) -> SmallVec<[Term; 4]> {
    let rest_at =
        binder.params.len().checked_sub(1).filter(|_| binder.style.surplus == Surplus::Listed);
    let image = |i| {
        let value = if rest_at == Some(i) { world.list(&values[i..]) } else { values[i].clone() };
        if binder.is_cell(i) { Kind::Cell(world.allocate(Some(value))).into() } else { value }
    };
    (0..binder.params.len()).map(image).collect()
}
