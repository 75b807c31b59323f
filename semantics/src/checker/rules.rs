//! The big-step rules as conditions on one judgment and its premises.

use smallvec::SmallVec;

use super::binding::Discipline;
use super::{Established, Flaw};
use crate::{Binder, Constant, Datum, Fault, Judgment, Kind, Primitive, Rule, Term};

type JudgmentOf<D> = Judgment<<D as Discipline>::Env, <D as Discipline>::Value>;

/// Checks `judgment`, given that the `earlier` ones are valid and establish `established`.
pub(super) fn check<D: Discipline>(
    discipline: &mut D,
    judgment: &JudgmentOf<D>,
    earlier: &[JudgmentOf<D>],
    established: &[Established],
) -> Result<Established, Flaw> {
    let mut node = Node { discipline, judgment, earlier, used: 0, rule: None };
    let required = node.required_value();
    let (used, rule) = (node.used, node.rule);
    let cited = || judgment.premises[..used].iter().map(|i| &established[*i as usize]);
    let (value, halt, flaw) = match required {
        Ok(value) => (Some(value), None, Flaw::StuckPremise),
        Err(Stop::Flawed(flaw)) => return Err(flaw),
        Err(Stop::NoRule(fault)) => {
            let flaw = Flaw::NoRule(fault.class());
            (None, Some(fault.at(&judgment.term)), flaw)
        }
        Err(Stop::StuckPremise) => {
            (None, cited().next_back().and_then(|last| last.halt.clone()), Flaw::StuckPremise)
        }
    };
    if used < judgment.premises.len() {
        return Err(Flaw::ExtraPremise(used + 1));
    }
    if judgment.rule != rule {
        return Err(rule.map_or(flaw, Flaw::WrongRule));
    }
    match (&judgment.value, &value, rule) {
        (None, None, _) => {}
        (Some(claimed), Some(required), _) if discipline.same_value(claimed, required) => {}
        (_, Some(_), Some(rule)) => return Err(Flaw::WrongValue(rule)),
        _ => return Err(flaw),
    }
    let own = u64::from(matches!(rule, Some(Rule::BApp | Rule::BLet)));
    let betas = cited().fold(own, |sum, premise| sum.saturating_add(premise.betas));
    Ok(Established { betas, halt })
}

/// Why the rules require no value of a judgment.
enum Stop {
    Flawed(Flaw),
    NoRule(Fault),
    StuckPremise,
}

/// A judgment whose premises are being matched, in order, against those that its rule demands.
struct Node<'a, D: Discipline> {
    discipline: &'a mut D,
    judgment: &'a JudgmentOf<D>,
    earlier: &'a [JudgmentOf<D>],
    used: usize,
    rule: Option<Rule>,
}

impl<'a, D: Discipline> Node<'a, D> {
    fn required_value(&mut self) -> Result<D::Value, Stop> {
        let Judgment { env, term, .. } = self.judgment;
        match term.kind() {
            Kind::Const(c) => self.axiom(Rule::for_constant(c), D::constant(c.clone())),
            Kind::Abs(_) => self.axiom(Rule::BAbs, D::close(env, term)),
            Kind::Var(x) => {
                let value = D::lookup(env, *x).ok_or(Stop::NoRule(Fault::Unbound(*x)))?;
                self.axiom(Rule::BVar, value)
            }
            Kind::Let(bound, binder) => {
                let values = self.premises(bound)?;
                self.body(Rule::BLet, env, binder, &values)
            }
            Kind::If([guard, yes, no]) => {
                let (rule, branch) = match self.premise(env, guard)?.constant() {
                    Some(Constant::Bool(true)) => (Rule::BIfTrue, yes),
                    Some(Constant::Bool(false)) => (Rule::BIfFalse, no),
                    other => return Err(Stop::NoRule(Fault::NotABoolean(other.cloned()))),
                };
                self.rule = Some(rule);
                self.premise(env, branch).cloned()
            }
            Kind::App(operator, operands) => {
                if let Some(primitive) = operator.as_primitive() {
                    let (rule, value) = delta(primitive, &self.premises(operands)?)?;
                    return self.axiom(rule, D::constant(value));
                }
                let function = self.premise(env, operator)?;
                let arguments = self.premises(operands)?;
                match (D::open(function), function.constant()) {
                    (Some((home, binder)), _) => self.body(Rule::BApp, &home, binder, &arguments),
                    (_, Some(Constant::Primitive(primitive))) => {
                        self.axiom(Rule::BAppPrim, D::constant(delta(*primitive, &arguments)?.1))
                    }
                    (_, other) => Err(Stop::NoRule(Fault::NotAFunction(other.cloned()))),
                }
            }
        }
    }

    fn axiom(&mut self, rule: Rule, value: D::Value) -> Result<D::Value, Stop> {
        self.rule = Some(rule);
        Ok(value)
    }

    fn body(
        &mut self,
        rule: Rule,
        env: &D::Env,
        binder: &Binder,
        arguments: &[D::Value],
    ) -> Result<D::Value, Stop> {
        let (expected, found) = (binder.params.len(), arguments.len());
        if expected != found {
            return Err(Stop::NoRule(Fault::Arity { expected, found }));
        }
        self.rule = Some(rule);
        let (env, body) = D::enter(env, binder, arguments);
        self.premise(&env, &body).cloned()
    }

    fn premises(&mut self, terms: &[Term]) -> Result<SmallVec<[D::Value; 2]>, Stop> {
        terms.iter().map(|term| self.premise(&self.judgment.env, term).cloned()).collect()
    }

    /// The value of the next premise, which must be about `term` in `env`.
    fn premise(&mut self, env: &D::Env, term: &Term) -> Result<&'a D::Value, Stop> {
        let position = self.used + 1;
        let cited = self.judgment.premises.get(self.used);
        let cited = cited.ok_or(Stop::Flawed(Flaw::MissingPremise(position)))?;
        let premise = self.earlier.get(*cited as usize);
        let premise = premise.ok_or(Stop::Flawed(Flaw::Circular(position)))?;
        if !premise.term.alpha_eq(term) {
            return Err(Stop::Flawed(Flaw::PremiseTerm(position)));
        }
        if !self.discipline.same_env(&premise.env, env) {
            return Err(Stop::Flawed(Flaw::PremiseEnvironment(position)));
        }
        self.used = position;
        premise.value.as_ref().ok_or(Stop::StuckPremise)
    }
}

/// The arithmetic rules, stated again here so that a slip in the primitive table is caught.
fn delta(primitive: Primitive, arguments: &[impl Datum]) -> Result<(Rule, Constant), Stop> {
    let [argument] = arguments else {
        return Err(Stop::NoRule(Fault::Arity { expected: 1, found: arguments.len() }));
    };
    let Some(Constant::Number(n)) = argument.constant() else {
        return Err(Stop::NoRule(Fault::NotANumber(primitive, argument.constant().cloned())));
    };
    Ok(match primitive {
        Primitive::Succ => (Rule::BSucc, Constant::Number(n.offset(1))),
        Primitive::Pred if n.is_zero() => (Rule::BPredZero, 0.into()),
        Primitive::Pred => (Rule::BPredSucc, Constant::Number(n.offset(-1))),
        Primitive::IsZero if n.is_zero() => (Rule::BIszeroZero, true.into()),
        Primitive::IsZero => (Rule::BIszeroSucc, false.into()),
    })
}
