//! The big-step rules by name and by need, as conditions on one judgment and its premises.

use super::Flaw;
use super::binding::BindingRules;
use super::rules::{Evidence, Node, Required, Stop};
use crate::{
    Assign, Binder, Constant, Datum, Halt, Kind, Laziness, Limit, Location, Opaque, RunError,
    Runtime,
};
use crate::{Place, Primitive, Rule, Strategy, Surplus, Template, Term, View};

impl<D: BindingRules, E: Evidence<D>> Node<'_, D, E> {
    pub(super) fn required_lazily(&mut self) -> Required<D> {
        let (env, term) = (self.env, self.term);
        match term.kind() {
            Kind::Var(x) => {
                let bound = D::lookup(env, *x).ok_or(RunError::Unbound(*x))?;
                self.demand(Rule::BVar, bound)
            }
            Kind::Cell(location) => self.demand_cell(Rule::BDeref, *location),
            Kind::Global(global) => match self.store.contents(Place::Global(global.name)) {
                Some(defined) => self.demand(Rule::BGlobal, defined),
                None => self.demand(Rule::BGlobal, Datum::of(global.initial_value()?)),
            },
            Kind::Let(bound, binder) => {
                let delayed = self.delay_each(bound);
                self.last(Rule::BLet, D::enter(env, binder, &delayed))
            }
            Kind::Assign(Assign::Set, _) => Err(Halt::effect().into()),
            Kind::Assign(Assign::Define, parts) => {
                for (target, value) in Assign::pairs(parts) {
                    let place = D::place(env, target).ok_or(Stop::Flawed(Flaw::WrongEffect))?;
                    let delayed = match place {
                        Place::Cell(_) => D::close(env, value),
                        Place::Global(_) if self.store.contents(place).is_some() => {
                            return Err(Halt::effect().into());
                        }
                        Place::Global(_) => self.delay(value),
                    };
                    self.store.assign(place, &delayed);
                }
                self.axiom(Rule::BDefine, Datum::of(Constant::Unspecified))
            }
            Kind::App(operator, operands) => self.lazy_application(operator, operands),
            // The other forms evaluate the same parts under every strategy.
            _ => self.required_value(),
        }
    }

    fn lazy_application(&mut self, operator: &Term, operands: &[Term]) -> Required<D> {
        if let Some(primitive) = operator.as_primitive() {
            return self.lazy_delta(primitive, operands, None);
        }
        let function = &self.premise(self.env, operator)?;
        match (D::open(function), function.outline()) {
            (Some((_, binder)), _) if binder.is_curried_over(operands.len()) => {
                let holes = [vec![function.clone()], self.delay_each(operands)].concat();
                self.unfold(Template::Curry, &holes)
            }
            (Some((home, binder)), _) => {
                binder.arity().check(operands.len())?;
                let delayed = self.fit(binder, operands);
                self.last(Rule::BApp, D::enter(&home, binder, &delayed))
            }
            (_, Constant::Primitive(primitive)) => {
                self.lazy_delta(primitive, operands, Some(Rule::BAppPrim))
            }
            (_, other) => Err(RunError::NotAFunction(other).into()),
        }
    }

    fn fit(&mut self, binder: &Binder, operands: &[Term]) -> Vec<D::Value> {
        let mut delayed = self.delay_each(operands);
        if binder.style.surplus == Surplus::Listed {
            let rest = delayed.split_off(binder.params.len() - 1);
            delayed.push(self.store.list(&rest));
        }
        delayed
    }

    fn lazy_delta(
        &mut self,
        primitive: Primitive,
        operands: &[Term],
        rule: Option<Rule>,
    ) -> Required<D> {
        match primitive.laziness(operands.len())? {
            Laziness::Cons => {
                let pair = Datum::cons(self.delay(&operands[0]), self.delay(&operands[1]));
                self.axiom(Rule::BCons, pair)
            }
            Laziness::Select(position) => match self.premise(self.env, &operands[0])?.view() {
                View::Pair(first, rest) => {
                    self.demand(Rule::BSelect, if position == 0 { first } else { rest })
                }
                View::Atom(found) => Err(primitive.needs_pair(found).into()),
            },
            Laziness::Strict => {
                let values = self.premises(operands)?;
                let result = primitive.on_outlines(values.iter().map(Datum::outline))?;
                let value = result.as_constant().map_or_else(
                    || D::close(&D::Env::default(), &result),
                    |c| Datum::of(c.clone()),
                );
                self.axiom(rule.unwrap_or(primitive.rules(&values).0), value)
            }
            Laziness::Defined => {
                let holes = self.delay_each(operands);
                self.unfold(Template::Defined(primitive), &holes)
            }
        }
    }

    fn delay(&mut self, term: &Term) -> D::Value {
        let thunk = D::close(self.env, term);
        if self.strategy == Strategy::Need {
            D::cell(self.store.allocate(Some(thunk)))
        } else {
            thunk
        }
    }

    fn delay_each(&mut self, terms: &[Term]) -> Vec<D::Value> {
        terms.iter().map(|term| self.delay(term)).collect()
    }

    /// The value of something that may have been delayed.
    fn demand(&mut self, rule: Rule, delayed: D::Value) -> Required<D> {
        match (D::location(&delayed), D::resume(&delayed)) {
            (Some(location), _) => self.demand_cell(rule, location),
            (_, Some(thunk)) => self.last(rule, thunk),
            (None, None) => self.axiom(rule, delayed),
        }
    }

    fn demand_cell(&mut self, rule: Rule, location: Location) -> Required<D> {
        let contents = self.store.read(location).ok_or(RunError::Uninitialised)?;
        let hole = Constant::Opaque(Opaque::Hole);
        match D::resume(&contents) {
            _ if contents.outline() == hole => Err(Limit::Loop.into()),
            Some((env, term)) if self.strategy == Strategy::Need => {
                self.store.write(location, Datum::of(hole));
                let value = self.premise(&env, &term)?;
                self.store.write(location, value.clone());
                self.axiom(rule, value)
            }
            _ => self.demand(rule, contents),
        }
    }
}
