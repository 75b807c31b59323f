//! The big-step rules as conditions on one judgment and its premises.

use smallvec::SmallVec;

use super::Flaw;
use super::binding::BindingRules;
use crate::{
    Action, Assign, Binder, Cells, Constant, Continuation, Datum, Halt, Kind, RunError, Runtime,
};
use crate::{Place, Primitive, Rule, Shape, Strategy, Surplus, Template, Term};

pub(super) type Required<D> = Result<<D as BindingRules>::Value, Stop>;

/// What a derivation offers for one judgment: its premises, and the store that runs through them.
pub(crate) trait Evidence<D: BindingRules>: Cells<Value = D::Value> {
    fn contents(&self, place: Place) -> Option<D::Value>;
    fn assign(&mut self, place: Place, value: &D::Value);
    /// The value of the next premise, which must be about `term` in `env` and the current store.
    fn premise(&mut self, env: &D::Env, term: &Term) -> Required<D>;
}

/// The rule that applies to `term` in `env`, as far as the premises choose one, and its value.
pub(crate) fn require<D: BindingRules>(
    strategy: Strategy,
    env: &D::Env,
    term: &Term,
    evidence: &mut impl Evidence<D>,
) -> (Option<Rule>, Required<D>) {
    let mut node = Node { strategy, store: evidence, env, term, rule: None, escape: None };
    let required = match strategy {
        Strategy::Value => node.required_value().or_else(|stop| node.raise(stop)),
        _ => node.required_lazily(),
    };
    match node.escape {
        Some(escape) => (node.rule.or(Some(Rule::BEscape)), Ok(escape)),
        None => (node.rule, required),
    }
}

/// Why the rules require no value of a judgment.
pub(crate) enum Stop {
    Flawed(Flaw),
    NoRule(Halt),
    StuckPremise,
}

impl<H: Into<Halt>> From<H> for Stop {
    fn from(halt: H) -> Stop {
        Stop::NoRule(halt.into())
    }
}

/// A judgment whose premises are being matched, in order, against those that its rule demands.
pub(super) struct Node<'a, D: BindingRules, E> {
    pub strategy: Strategy,
    pub store: &'a mut E,
    pub env: &'a D::Env,
    pub term: &'a Term,
    rule: Option<Rule>,
    /// The result of a premise that was left by a continuation. It is the conclusion's too.
    escape: Option<D::Value>,
}

impl<D: BindingRules, E: Evidence<D>> Node<'_, D, E> {
    pub fn required_value(&mut self) -> Required<D> {
        let (env, term) = (self.env, self.term);
        match term.kind() {
            Kind::Const(c) => self.axiom(Rule::for_constant(c), Datum::of(c.clone())),
            Kind::Pair(_) => self.axiom(Rule::BValue, Datum::quoted(term)),
            Kind::Abs(_) => self.axiom(Rule::BAbs, D::close(env, term)),
            Kind::Var(_) | Kind::Cell(_) | Kind::Global(_) => {
                let (rule, value) = self.variable(term)?;
                self.axiom(rule, value)
            }
            Kind::Let(bound, binder) => {
                let values = self.premises(bound)?;
                self.body(Rule::BLet, env, binder, &values)
            }
            Kind::Letrec(binder) => {
                let cells: Vec<_> =
                    binder.params.iter().map(|_| D::cell(self.store.allocate(None))).collect();
                self.last(Rule::BLetrec, D::enter(env, binder, &cells))
            }
            Kind::If(truth, [guard, yes, no]) => {
                match truth.of(self.premise(env, guard)?.outline())? {
                    true => self.last(Rule::BIfTrue, (env.clone(), yes.clone())),
                    false => self.last(Rule::BIfFalse, (env.clone(), no.clone())),
                }
            }
            Kind::Seq([first, second]) => {
                self.premise(env, first)?;
                self.last(Rule::BSeq, (env.clone(), second.clone()))
            }
            Kind::Assign(how, parts) => {
                let (targets, terms) = Assign::halves(parts);
                for (target, value) in targets.iter().zip(self.premises(terms)?) {
                    if *how == Assign::Set {
                        self.variable(target)?;
                    }
                    let place = D::place(env, target).ok_or(Stop::Flawed(Flaw::WrongEffect))?;
                    self.store.assign(place, &value);
                }
                let rule = if *how == Assign::Set { Rule::BSet } else { Rule::BDefine };
                self.axiom(rule, Datum::of(Constant::Unspecified))
            }
            Kind::App(operator, operands) => self.application(operator, operands),
            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str()).into()),
        }
    }

    fn variable(&self, term: &Term) -> Result<(Rule, D::Value), Stop> {
        let env = self.env;
        let stored = D::place(env, term).map(|place| self.store.contents(place));
        Ok(match (term.kind(), stored) {
            (Kind::Global(_), Some(Some(value))) => (Rule::BGlobal, value),
            (Kind::Global(global), _) => (Rule::BGlobal, Datum::of(global.initial_value()?)),
            (Kind::Var(x), None) => (Rule::BVar, D::lookup(env, *x).ok_or(RunError::Unbound(*x))?),
            (_, stored) => (Rule::BDeref, stored.flatten().ok_or(RunError::Uninitialised)?),
        })
    }

    fn application(&mut self, operator: &Term, operands: &[Term]) -> Required<D> {
        if let Some(primitive) = operator.as_primitive() {
            let arguments = self.premises(operands)?;
            return self.delta(primitive, &arguments, None);
        }
        let function = &self.premise(self.env, operator)?;
        let arguments = self.premises(operands)?;
        match (D::open(function), function.outline()) {
            (Some((_, binder)), _) if binder.is_curried_over(arguments.len()) => {
                self.unfold(Template::Curry, &[std::slice::from_ref(function), &arguments].concat())
            }
            (Some((home, binder)), _) => self.body(Rule::BApp, &home, binder, &arguments),
            (_, Constant::Primitive(primitive)) => {
                self.delta(primitive, &arguments, Some(Rule::BAppPrim))
            }
            _ => {
                let call = [std::slice::from_ref(function), &arguments].concat();
                self.delta(Primitive::CALL_OBJECT, &call, Some(Rule::BAppPrim))
            }
        }
    }

    fn delta(
        &mut self,
        primitive: Primitive,
        arguments: &[D::Value],
        rule: Option<Rule>,
    ) -> Required<D> {
        match primitive.apply(self.store, arguments)? {
            Action::Unfold(template, holes) => self.unfold(template, &holes),
            Action::Value(value) => {
                let (own_rule, value) =
                    arithmetic(primitive, arguments).unwrap_or((Rule::BPrim, value));
                self.axiom(rule.unwrap_or(own_rule), value)
            }
            Action::Capture(receiver) => {
                let k = Continuation::for_escape(self.store);
                let call = D::fill(Template::Call, &[receiver, k.0.clone()], self.term.span());
                let result = self.last(Rule::BCallCC, call);
                let result = result.or_else(|stop| self.escape.take().ok_or(stop))?;
                let (Ok(result) | Err(result)) = k.close(self.store, result);
                Ok(result)
            }
            Action::Resume(k, value) => {
                let escape = k.escape(self.store, value)?;
                self.axiom(Rule::BThrow, escape)
            }
        }
    }

    /// If no other rule applies and there is a handler, B-Raise does.
    fn raise(&mut self, stop: Stop) -> Required<D> {
        let Stop::NoRule(halt) = stop else { return Err(stop) };
        let call = halt.raised(self.store)?;
        self.last(Rule::BRaise, D::fill(Template::Call, &call, self.term.span()))
    }

    pub fn unfold(&mut self, template: Template, holes: &[D::Value]) -> Required<D> {
        self.last(Rule::BUnfold, D::fill(template, holes, self.term.span()))
    }

    pub fn axiom(&mut self, rule: Rule, value: D::Value) -> Required<D> {
        self.rule = Some(rule);
        Ok(value)
    }

    fn body(
        &mut self,
        rule: Rule,
        env: &D::Env,
        binder: &Binder,
        arguments: &[D::Value],
    ) -> Required<D> {
        binder.arity().check(arguments.len())?;
        let mut bound = SmallVec::<[D::Value; 2]>::new();
        for i in 0..binder.params.len() {
            let is_rest = binder.style.surplus == Surplus::Listed && i + 1 == binder.params.len();
            let value =
                if is_rest { self.store.list(&arguments[i..]) } else { arguments[i].clone() };
            bound.push(if binder.is_cell(i) {
                D::cell(self.store.allocate(Some(value)))
            } else {
                value
            });
        }
        self.last(rule, D::enter(env, binder, &bound))
    }

    /// The value of the last premise of `rule`, which is that of its conclusion.
    pub fn last(&mut self, rule: Rule, (env, term): (D::Env, Term)) -> Required<D> {
        self.rule = Some(rule);
        self.premise(&env, &term)
    }

    pub fn premises(&mut self, terms: &[Term]) -> Result<SmallVec<[D::Value; 2]>, Stop> {
        terms.iter().map(|term| self.premise(self.env, term)).collect()
    }

    pub fn premise(&mut self, env: &D::Env, term: &Term) -> Required<D> {
        let value = self.store.premise(env, term)?;
        if value.outline().shape() == Some(Shape::Escape) {
            self.escape = Some(value);
            return Err(Stop::StuckPremise);
        }
        Ok(value)
    }
}

/// TAPL's arithmetic rules, stated again here so that a slip in the primitive table is caught.
fn arithmetic<V: Datum>(primitive: Primitive, arguments: &[V]) -> Option<(Rule, V)> {
    let Constant::Number(n) = arguments.first()?.outline() else { return None };
    let (rule, value): (Rule, Constant) = match primitive {
        Primitive::SUCC => (Rule::BSucc, n.add(&1.into()).ok()?.into()),
        Primitive::PRED if n.is_zero() => (Rule::BPredZero, 0.into()),
        Primitive::PRED => (Rule::BPredSucc, n.subtract(&1.into()).ok()?.into()),
        Primitive::IS_ZERO if n.is_zero() => (Rule::BIszeroZero, true.into()),
        Primitive::IS_ZERO => (Rule::BIszeroSucc, false.into()),
        _ => return None,
    };
    Some((rule, V::of(value)))
}
