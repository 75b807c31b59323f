//! The oracle can fail: wrong evaluators are caught, blamed and shrunk.

use std::num::NonZeroUsize;
use std::rc::Rc;

use lamcheck_evaluators::{Environments, Evaluator, Meter, Substitution};
use lamcheck_oracle::{Campaign, Cases, Finding, Fragment, Law, Oracle, Untyped, Verdict};
use lamcheck_semantics::{Assign, Limit, Name, Strategy, Term, Truth, stack};
use lamcheck_semantics::{Binder, Constant, Datum, Derivation, Dialect, Halt, Kind, RunError};
use quickcheck::Arbitrary;

use crate::slipping::Slipping;

/// An interpreter of the kind that a student writes, with at most one mistake.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Mistake {
    None,
    DynamicScope,
    LeftmostBindingWins,
    EntersShadowingBinder,
    CapturesFreeVariables,
    OperandFirst,
    PredZeroIsStuck,
    LetIsFree,
}

#[derive(Clone)]
struct Value(Term, Rc<Vec<(Name, Value)>>);

type Env = Rc<Vec<(Name, Value)>>;

impl Mistake {
    fn lookup(self, env: &Env, name: Name) -> Option<Value> {
        let mut bindings = env.iter().filter(|(x, _)| *x == name);
        let binding =
            if self == Self::LeftmostBindingWins { bindings.next() } else { bindings.next_back() };
        binding.map(|(_, value)| value.clone())
    }

    fn eval(self, env: &Env, term: &Term, meter: &mut Meter) -> Result<Value, Halt> {
        stack::guard(|| match term.kind() {
            Kind::Var(x) => self.lookup(env, *x).ok_or_else(|| RunError::Unbound(*x).at(term)),
            Kind::Const(_) | Kind::Abs(_) => Ok(Value(term.clone(), env.clone())),
            Kind::Let(bound, binder) => {
                let value = self.eval(env, &bound[0], meter)?;
                if self != Self::LetIsFree {
                    meter.beta()?;
                }
                self.enter(env, binder, value, meter)
            }
            Kind::If(truth, [guard, yes, no]) => {
                let branch =
                    if truth.of(self.eval(env, guard, meter)?.0.outline())? { yes } else { no };
                self.eval(env, branch, meter)
            }
            Kind::App(operator, operands) => {
                let early =
                    (self == Self::OperandFirst).then(|| self.eval(env, &operands[0], meter));
                let early = early.transpose()?;
                let Value(function, home) = self.eval(env, operator, meter)?;
                let argument = early.map_or_else(|| self.eval(env, &operands[0], meter), Ok)?;
                self.apply(
                    &function,
                    if self == Self::DynamicScope { env } else { &home },
                    argument,
                    meter,
                )
            }
            _ => Err(Halt::unsupported("Scheme")),
        })
    }

    fn apply(
        self,
        function: &Term,
        env: &Env,
        argument: Value,
        meter: &mut Meter,
    ) -> Result<Value, Halt> {
        match function.kind() {
            Kind::Abs(binder) => {
                meter.beta()?;
                self.enter(env, binder, argument, meter)
            }
            Kind::Const(Constant::Primitive(p)) => {
                if self == Self::PredZeroIsStuck
                    && p.name() == "pred"
                    && argument.0 == Term::constant(0)
                {
                    return Err(RunError::WrongType {
                        who: "pred",
                        wanted: "a successor",
                        found: 0.into(),
                    }
                    .into());
                }
                Ok(Value(
                    Substitution.evaluate(&Term::app(function.clone(), argument.0), meter)?,
                    Env::default(),
                ))
            }
            _ => Err(RunError::NotAFunction(function.outline()).into()),
        }
    }

    fn enter(
        self,
        env: &Env,
        binder: &Binder,
        value: Value,
        meter: &mut Meter,
    ) -> Result<Value, Halt> {
        if matches!(self, Self::EntersShadowingBinder | Self::CapturesFreeVariables) {
            let body = self.substitute(&binder.body, binder.params[0], &value.0);
            return if body.size() > 10_000 {
                Err(Limit::Work.into())
            } else {
                self.eval(env, &body, meter)
            };
        }
        let extended = env.iter().cloned().chain([(binder.params[0], value)]).collect();
        self.eval(&Rc::new(extended), &binder.body, meter)
    }

    fn substitute(self, term: &Term, x: Name, value: &Term) -> Term {
        if *term == Term::var(x) {
            return value.clone();
        }
        let enter = |(): &mut (), b: &Binder| match b.params[0] == x
            && self != Self::EntersShadowingBinder
        {
            true => b.clone(),
            false => b.with_body(self.substitute(&b.body, x, value)),
        };
        term.rebuild(&mut (), |(), part| self.substitute(part, x, value), enter)
    }

    fn read_back(self, Value(term, env): &Value) -> Term {
        term.substitute(|name| Some(self.read_back(&self.lookup(env, name)?)))
    }
}

impl Evaluator for Mistake {
    fn name(&self) -> &'static str {
        "student"
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        Ok(self.read_back(&self.eval(&Env::default(), term, meter)?))
    }
}

fn campaign(seed: u64) -> Campaign {
    Campaign::new(Cases::Random { seed, size: 32, fragment: Fragment::default() }, 1000)
}

fn oracle(suspect: &dyn Evaluator, law: Law) -> Oracle<'_> {
    Oracle { evaluators: vec![suspect, &Environments], laws: vec![law], ..Oracle::default() }
}

fn catch(suspect: &dyn Evaluator, law: Law, seed: u64) -> Finding {
    let mut report = oracle(suspect, law).campaign(&campaign(seed));
    assert_eq!(report.verdict(), Verdict::Disagree, "seed {seed} missed it");
    let finding = report.findings.remove(0);
    assert_eq!((finding.violation.law, finding.violation.evaluator), (law, Some(suspect.name())));
    finding
}

fn is_caught_and_shrunk(mistake: Mistake, most_nodes: u64) {
    for seed in 0..50 {
        let finding = catch(&mistake, Law::Agreement, seed);
        assert!(finding.term.size() <= most_nodes, "seed {seed}:\n{finding}");
        let oracle = oracle(&mistake, Law::Agreement);
        let replayed = Dialect::Lambda.read_term(&finding.source).unwrap();
        assert!(oracle.violation(&replayed).is_some(), "seed {seed}:\n{finding}");
        let mut smaller = Untyped::<false>(finding.term.clone()).shrink();
        assert!(finding.minimal && smaller.all(|term| oracle.violation(&term.0).is_none()));
    }
}

#[test]
fn the_interpreter_without_a_mistake_raises_no_alarm() {
    for seed in 0..5 {
        let report = oracle(&Mistake::None, Law::Agreement).campaign(&campaign(seed));
        assert_eq!(
            report.verdict(),
            Verdict::Agree,
            "{:?}",
            report.findings.first().map(ToString::to_string)
        );
    }
}

#[test]
fn dynamic_scope_is_caught() {
    is_caught_and_shrunk(Mistake::DynamicScope, 12);
}

#[test]
fn leftmost_binding_wins_is_caught() {
    is_caught_and_shrunk(Mistake::LeftmostBindingWins, 12);
}

#[test]
fn substitution_into_a_shadowing_binder_is_caught() {
    is_caught_and_shrunk(Mistake::EntersShadowingBinder, 12);
}

#[test]
fn capture_of_an_unbound_variable_is_caught() {
    is_caught_and_shrunk(Mistake::CapturesFreeVariables, 16);
}

#[test]
fn a_wrong_order_of_evaluation_is_caught() {
    is_caught_and_shrunk(Mistake::OperandFirst, 12);
}

#[test]
fn a_wrong_beta_count_is_caught() {
    is_caught_and_shrunk(Mistake::LetIsFree, 3);
}

#[test]
fn the_renaming_law_can_fail() {
    let finding = catch(&Mistake::LeftmostBindingWins, Law::Renaming, 1);
    assert!(finding.term.size() <= 12, "{finding}");
}

#[test]
fn the_type_safety_law_can_fail() {
    assert_eq!(catch(&Mistake::PredZeroIsStuck, Law::TypeSafety, 1).source, "pred 0");
}

/// Evaluates with a mistake, but presents the derivations of `subst`, perhaps cut short.
struct Forger(Mistake, usize);

impl Evaluator for Forger {
    fn name(&self) -> &'static str {
        "forger"
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.0.evaluate(term, meter)
    }

    fn derive(&self, term: &Term, meter: &mut Meter) -> Option<Result<Derivation, Halt>> {
        let mut derivation = Substitution.derive(term, meter)?;
        if let Ok(Derivation::Subst(inferences)) = &mut derivation {
            inferences.judgments.iter_mut().for_each(|judgment| judgment.premises.truncate(self.1));
        }
        Some(derivation)
    }
}

#[test]
fn the_derivation_law_rejects_a_missing_premise() {
    let finding = catch(&Forger(Mistake::None, 2), Law::Derivation, 1);
    assert!(finding.violation.actual.contains("premise 3 is missing"), "{finding}");
}

#[test]
fn the_derivation_law_rejects_a_proof_of_another_outcome() {
    let finding = catch(&Forger(Mistake::PredZeroIsStuck, 3), Law::Derivation, 1);
    assert_eq!([finding.violation.expected, finding.violation.actual], ["0", "error: wrong-type"]);
}

#[test]
fn the_report_of_a_failure_does_not_depend_on_the_threads() {
    let oracle = oracle(&Mistake::CapturesFreeVariables, Law::Agreement);
    let [one, many] = [1, 7].map(|jobs| {
        oracle.campaign(&Campaign { jobs: NonZeroUsize::new(jobs).unwrap(), ..campaign(3) })
    });
    assert_eq!(one.tally, many.tally);
    assert_eq!(one.findings[0].to_string(), many.findings[0].to_string());
}

#[test]
fn an_evaluator_that_always_gives_up_never_passes() {
    struct Quitter;
    impl Evaluator for Quitter {
        fn name(&self) -> &'static str {
            "quitter"
        }
        fn evaluate(&self, _: &Term, _: &mut Meter) -> Result<Term, Halt> {
            Err(Limit::Work.into())
        }
    }
    let oracle =
        Oracle { evaluators: vec![&Environments, &Quitter, &Substitution], ..Oracle::default() };
    assert_eq!(oracle.campaign(&campaign(1)).verdict(), Verdict::Inconclusive);
}

#[test]
fn the_manual_shows_a_true_finding() {
    let mut oracle = oracle(&Mistake::DynamicScope, Law::Agreement);
    oracle.evaluators.push(&Substitution);
    let term = Dialect::Lambda.read_term("let x = 1 in let f = λy. x in let x = 2 in f 0").unwrap();
    let finding = oracle.check(&[term.into()]).findings[0].to_string();
    assert!(include_str!("../../docs/laws.md").replace('\r', "").contains(&finding), "{finding}");
}

#[test]
fn wrong_schemes_are_caught_and_shrunk_as_they_are_written() {
    let forgets_assignment = Slipping(&Substitution, |term| match term.kind() {
        Kind::Assign(Assign::Set, parts) => Some(Term::sequence(
            vec![parts[1].clone(), Term::constant(Constant::Unspecified)],
            term.span(),
        )),
        _ => None,
    });
    let wants_booleans = Slipping(&Substitution, |term| match term.kind() {
        Kind::If(_, parts) => Some(Kind::If(Truth::Boolean, parts.clone()).into()),
        _ => None,
    });
    for (suspect, most_nodes) in [(forgets_assignment, 16), (wants_booleans, 12)] {
        for seed in 0..20 {
            let oracle = Oracle {
                evaluators: vec![&suspect, &Environments],
                laws: vec![Law::Agreement],
                ..Oracle::new(Dialect::Scheme, Strategy::Value)
            };
            let cases = Cases::Random {
                seed,
                size: 32,
                fragment: Fragment::of(Dialect::Scheme, Strategy::Value),
            };
            let finding = oracle.campaign(&Campaign::new(cases, 1000)).findings.remove(0);
            assert!(finding.minimal && finding.term.size() <= most_nodes, "{finding}");
            assert!(
                Dialect::Scheme.read_term(&finding.source).unwrap() == finding.term,
                "{finding}"
            );
            assert!(finding.replay().contains("--dialect scheme"), "{finding}");
        }
    }
}
