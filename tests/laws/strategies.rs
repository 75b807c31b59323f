//! The laws that relate strategies hold of our evaluators, and each fails on a wrong one.

use lamcheck_evaluators::{
    ALL, Environments, Evaluator, LazyEnvironments, Meter, Normaliser, Rewriting, SmallStep, select,
};
use lamcheck_oracle::{Campaign, Cases, Finding, Fragment, Law, Oracle, RelatedEvaluators};
use lamcheck_semantics::{
    Binder, Dialect, Fuel, Halt, Kind, Limit, Notation, Rule, Strategy, Term,
};
use serde_json::json;

use crate::binary::lamcheck;
use crate::slipping::Slipping;

/// Substitutes an operand under binders without renaming them.
fn capturing(term: &Term) -> Option<Term> {
    fn insert(term: &Term, binder: &Binder, operand: &Term) -> Term {
        match term.kind() {
            _ if !term.free().contains(binder.params[0]) => term.clone(),
            Kind::Var(_) => operand.clone(),
            Kind::Let(_, inner) if inner.params[0] == binder.params[0] => term.rebuild(
                &mut (),
                |(), part| insert(part, binder, operand),
                |(), inner| inner.clone(),
            ),
            _ => term.map(|child| insert(child, binder, operand)),
        }
    }
    let Kind::App(operator, operands) = term.kind() else { return None };
    let (Kind::Abs(binder), Kind::Var(_)) = (operator.kind(), operands[0].kind()) else {
        return None;
    };
    Some(Term::app(
        Term::abs(binder.params[0], insert(&binder.body, binder, &operands[0])),
        operands[0].clone(),
    ))
    .filter(|_| !operands[0].free().contains(binder.params[0]))
}

fn swapping_branches(term: &Term) -> Option<Term> {
    let Kind::If(truth, [guard, yes, no]) = term.kind() else { return None };
    Some(Kind::If(*truth, [guard.clone(), no.clone(), yes.clone()]).into())
}

fn catch(
    law: Law,
    dialect: Dialect,
    strategy: Strategy,
    oracle: impl Fn(&mut Oracle<'static>),
) -> Finding {
    let mut wrong = Oracle { laws: vec![law], ..Oracle::new(dialect, strategy) };
    oracle(&mut wrong);
    let cases = Cases::Random { seed: 1, size: 32, fragment: Fragment::of(dialect, strategy) };
    let finding = wrong.campaign(&Campaign::new(cases, 2000)).findings.pop().expect("it is caught");
    assert!(finding.violation.law == law && finding.term.size() <= 16, "{finding}");
    assert!(
        Oracle { laws: vec![law], ..Oracle::new(dialect, strategy) }
            .violation(&finding.term)
            .is_none()
    );
    finding
}

#[test]
fn agreement_catches_capture_in_a_normaliser() {
    let finding = catch(Law::Agreement, Dialect::Lambda, Strategy::Normal, |oracle| {
        oracle.evaluators = vec![&Normaliser, &Slipping(&SmallStep::NORMAL, capturing)];
    });
    assert!(finding.replay().contains("--strategy normal"), "{finding}");
}

#[test]
fn lazy_result_catches_a_wrong_evaluator_by_name_or_by_need() {
    let by_name = &Slipping(&LazyEnvironments::BY_NAME, swapping_branches);
    let by_need = &Slipping(&LazyEnvironments::BY_NEED, swapping_branches);
    for related in [
        RelatedEvaluators { by_name, ..RelatedEvaluators::default() },
        RelatedEvaluators { by_need, ..RelatedEvaluators::default() },
    ] {
        catch(Law::LazyResult, Dialect::Lambda, Strategy::Need, |oracle| {
            oracle.related = related.clone()
        });
    }
}

#[test]
fn sharing_catches_an_evaluator_that_repeats_work_or_does_it_early() {
    for (by_need, bound) in
        [(&LazyEnvironments::BY_NAME as &dyn Evaluator, "by value"), (&Environments, "by name")]
    {
        let finding = catch(Law::Sharing, Dialect::Lambda, Strategy::Need, |oracle| {
            oracle.related.by_need = by_need
        });
        assert!(finding.violation.expected.ends_with(bound), "{finding}");
    }
}

#[test]
fn fewer_rules_catches_a_heap_that_does_not_share() {
    fn copying(term: &Term) -> Option<Term> {
        let Kind::App(operator, operands) = term.kind() else { return None };
        let Kind::Abs(binder) = operator.kind() else { return None };
        Some(binder.body.substitute(|x| (x == binder.params[0]).then(|| operands[0].clone())))
    }
    let lazy_heap = &Slipping(&Rewriting::LAZY, copying);
    let mut oracle =
        Oracle { laws: vec![Law::FewerRules], ..Oracle::new(Dialect::Hyperlisp, Strategy::Need) };
    oracle.related.lazy_heap = lazy_heap;
    let cases = Cases::Random {
        seed: 1,
        size: 56,
        fragment: Fragment::of(Dialect::Hyperlisp, Strategy::Need),
    };
    assert_eq!(
        oracle.campaign(&Campaign::new(cases, 5000)).findings[0].violation.law,
        Law::FewerRules
    );
}

#[test]
fn soundness_and_church_rosser_catch_a_wrong_rule() {
    let wrong = &Slipping(&Rewriting::LAZY, swapping_branches);
    catch(Law::Soundness, Dialect::Hyperlisp, Strategy::Need, |oracle| {
        oracle.related.lazy_heap = wrong
    });
    catch(Law::ChurchRosser, Dialect::Hyperlisp, Strategy::Need, |oracle| {
        oracle.related.scrambled_heap = wrong
    });
}

#[test]
fn normal_forms_catches_capture_in_any_strategy() {
    catch(Law::NormalForms, Dialect::Lambda, Strategy::Applicative, |oracle| {
        oracle.related.normalisers.push(&Slipping(&SmallStep::HYBRID_APPLICATIVE, capturing));
    });
}

fn rules_fired(evaluator: &dyn Evaluator, text: &str) -> Meter {
    let mut meter = Meter::new(Fuel::Betas(100_000));
    assert!(
        evaluator.run_on(&Dialect::Hyperlisp.read_term(text).unwrap(), &mut meter).result.is_ok()
    );
    meter
}

#[test]
fn the_scrambled_heap_does_rewrite_what_eval_would_not() {
    let text = "(CAR (CONS 1 (PLUS 2 3)))";
    let adds = |evaluator: &dyn Evaluator| rules_fired(evaluator, text).rules()[Rule::P] > 0;
    assert!(
        !adds(&Rewriting::LAZY)
            && (0..20).any(|seed| adds(&lamcheck_evaluators::Scrambled { seed }))
    );
}

#[test]
fn comparing_leaves_takes_the_same_rules_however_huge_the_trees() {
    let count = |evaluator: Rewriting, depth: u32| {
        let text =
            include_str!("../../examples/leaves.hpl").replace("HUGE 60", &format!("HUGE {depth}"));
        rules_fired(&evaluator, &text).rules().total()
    };
    assert_eq!([5, 60].map(|depth| count(Rewriting::LAZY, depth)), [count(Rewriting::LAZY, 1); 2]);
    assert!(count(Rewriting::CONVENTIONAL, 6) > 20 * count(Rewriting::CONVENTIONAL, 1));
}

#[test]
fn the_machine_keeps_names_unless_they_would_capture() {
    for (text, expected) in [
        ("(λm n f. m (n f)) (λs z. s (s z)) (λs z. s z)", "λf. λz. f (f z)"),
        ("λx. λx. (λy. y) x", "λx. λx. x"),
        ("λy. (λx. λy. x y) y", "λy. λy'. y y'"),
        ("(λx. λy. λy'. x y y') y", "λy'. λy''. y y' y''"),
    ] {
        for evaluator in [&Normaliser as &dyn Evaluator, &SmallStep::NORMAL] {
            let outcome = evaluator.run(&Dialect::Lambda.read_term(text).unwrap(), Fuel::Unlimited);
            assert_eq!(Notation::default().print(&outcome.result.unwrap()), expected);
        }
    }
}

#[test]
fn an_effect_is_unsupported_under_every_other_strategy() {
    for strategy in &Strategy::ALL[1..] {
        for (dialect, text) in [
            (Dialect::Scheme, "(let ((x 1)) (set! x 2) x)"),
            (Dialect::Lisp, "(print 1)"),
            (Dialect::Primal, "(P1)"),
        ] {
            for evaluator in ALL.iter().filter(|evaluator| evaluator.strategy() == *strategy) {
                let outcome = evaluator.run(&dialect.read_term(text).unwrap(), Fuel::Betas(100));
                assert!(matches!(outcome.result, Err(Halt::Unsupported(_))), "{strategy}: {text}");
            }
        }
    }
}

#[test]
fn a_black_hole_is_a_loop_by_need_and_a_limit_by_name() {
    let term = Dialect::Hyperlisp.read_term("(LABEL X X)").unwrap();
    for (strategy, limit) in [(Strategy::Need, Limit::Loop), (Strategy::Name, Limit::Work)] {
        for evaluator in select(ALL, Dialect::Hyperlisp, strategy) {
            assert_eq!(
                evaluator.run_on(&term, &mut Meter::new(Fuel::Unlimited).with_work(10_000)).limit(),
                Some(limit)
            );
        }
    }
}

#[test]
fn deep_terms_overflow_no_strategy() {
    let deep = 50_000;
    let binders: String = (0..deep).map(|i| format!("λx{i}. ")).collect();
    for text in [
        format!("{}0{}", "(λx. x) (".repeat(deep), ")".repeat(deep)),
        format!("let x = 0 in {}x", "let x = succ x in ".repeat(deep)),
        format!("{binders}(λy. y) x0"),
    ] {
        let term = Dialect::Lambda.read_term(&text).unwrap();
        // These three reduce the body of a `let` before they substitute in it, which is quadratic.
        let quadratic = [Strategy::Applicative, Strategy::Head, Strategy::HybridNormal];
        for evaluator in
            ALL.iter().filter(|e| !(text.starts_with("let") && quadratic.contains(&e.strategy())))
        {
            let outcome = evaluator.run(&term, Fuel::Betas(1_000_000));
            assert!(
                outcome.result.is_ok(),
                "{} {}: {:?}",
                evaluator.name(),
                evaluator.strategy(),
                outcome.limit()
            );
        }
    }
}

#[test]
fn an_endless_list_is_cut_alike_by_every_lazy_evaluator() {
    for (strategy, with) in [
        ("need", "env"),
        ("need", "heap"),
        ("need", "denote"),
        ("name", "subst"),
        ("name", "env"),
        ("name", "small"),
    ] {
        let run = |text| {
            lamcheck(&[
                "eval",
                "--dialect=hyperlisp",
                "--prefix=3",
                "--strategy",
                strategy,
                "--with",
                with,
                "-e",
                text,
            ])
            .out
        };
        assert_eq!(run("(LABEL L (CONS 1 (CONS 2 L)))"), "(1 2 1 …)\n");
        assert_eq!(run("(CONS (LABEL L (CONS 1 L)) (CAR 0))"), "((1 1 …) …)\n");
        assert_eq!(run("(CONS 1 (CONS 2 (CONS 3 NIL)))"), "(1 2 3)\n");
    }
}

#[test]
fn the_table_has_each_strategys_result_and_count() {
    let ran = lamcheck(&[
        "check",
        "--json",
        "--strategy=all",
        "--fuel=99",
        "-e",
        "(λx. λy. (λz. z) y) ((λx. x x) (λx. x x))",
    ]);
    let table = &ran.json()[0]["strategies"][0];
    let row = |strategy: &str| (table[strategy]["value"].clone(), table[strategy]["betas"].clone());
    assert_eq!((ran.code, table.as_object().unwrap().len()), (0, 8));
    assert_eq!(
        [row("value"), row("need"), row("normal")],
        [(json!(null), json!(99)), (json!("λy. (λz. z) y"), json!(1)), (json!("λy. y"), json!(2))]
    );
}

#[test]
fn the_command_line_points_to_the_strategy_or_evaluator_that_would_work() {
    for (arguments, code, hint) in [
        (&["eval", "-e", "x"][..], 1, "--strategy normal"),
        (&["eval", "--strategy=name", "--with=machine", "-e", "0"], 2, "--with env"),
        (&["prove", "--strategy=normal", "-e", "0"], 2, "`step`"),
        (&["eval", "--strategy=all", "-e", "0"], 2, "only `check`"),
    ] {
        let ran = lamcheck(arguments);
        assert!(ran.code == code && ran.err.contains(hint), "{ran:?}");
    }
}
