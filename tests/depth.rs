//! No depth overflows the stack, and no size hangs. Test threads have a stack of only 2 MiB.

use lamcheck_evaluators::{ALL, Environments, Evaluator, Substitution};
use lamcheck_oracle::{Oracle, Verdict};
use lamcheck_semantics::{Dialect, Fuel, Limit, Notation, Proof, Term};

const DEEP: usize = 100_000;
const FUEL: Fuel = Fuel::Betas(2_000_000);

fn read(text: &str) -> Term {
    Dialect::Lambda.read_term(text).unwrap()
}

fn each(piece: impl Fn(usize) -> String) -> String {
    (0..DEEP).map(piece).collect()
}

fn keeps_every_law(text: &str, value: &str) {
    let term = read(text);
    let report = Oracle { fuel: FUEL, ..Oracle::default() }.check(std::slice::from_ref(&term));
    assert_eq!(report.verdict(), Verdict::Agree);
    assert!(Environments.run(&term, FUEL).result.unwrap().alpha_eq(&read(value)));
}

#[test]
fn deep_operands() {
    keeps_every_law(&format!("{}0{}", "succ (".repeat(DEEP), ")".repeat(DEEP)), "100000");
}

#[test]
fn a_long_chain_of_applications() {
    keeps_every_law(&format!("{} 7", "(λx. x)".repeat(DEEP)), "7");
}

#[test]
fn deep_guards() {
    keeps_every_law(
        &format!("{}true{}", "if ".repeat(DEEP), " then false else true".repeat(DEEP)),
        "true",
    );
}

#[test]
fn deep_binders_that_are_all_used() {
    let text = each(|i| format!("λx{i}. ")) + &each(|i| format!("x{i} "));
    keeps_every_law(&text, &text);
}

#[test]
fn deep_lets_that_reach_back_to_the_first() {
    let lets = each(|i| format!("let x{} = f x{i} in ", i + 1));
    keeps_every_law(&format!("let f = succ; x0 = 0 in {lets} x{DEEP}"), "100000");
}

#[test]
fn a_deep_chain_of_closures() {
    let text = format!("(λf. f f {DEEP} 0) λf n a. if iszero n then a else f f (pred n) λy. a");
    let value = read(&format!("{}0", "λy. ".repeat(DEEP)));
    assert!(ALL.iter().all(|e| e.run(&read(&text), FUEL).result.unwrap().alpha_eq(&value)));
}

#[test]
fn deep_recursion_that_is_not_in_tail_position() {
    let term = read(&format!("(λf. f f {DEEP}) λf n. if iszero n then 0 else succ (f f (pred n))"));
    assert!(ALL.iter().all(|e| e.run(&term, FUEL).result.unwrap() == read("100000")));
}

#[test]
fn a_result_of_two_to_the_sixty_nodes_is_a_limit() {
    let term = read(&format!("let d = λx y. x x in {}0{}", "d (".repeat(60), ")".repeat(60)));
    assert!(ALL.iter().all(|e| e.run(&term, FUEL).limit() == Some(Limit::ResultSize)));
}

#[test]
fn endless_work_without_a_beta_step_is_a_limit() {
    let term = read(&format!("a = true; {} a", "a = if a then a else a; ".repeat(80)));
    assert!(ALL.iter().all(|e| e.run(&term, Fuel::Betas(0)).limit() == Some(Limit::Work)));
}

#[test]
fn a_proof_is_linear_in_its_derivation() {
    let shapes: [fn(usize) -> String; 3] = [
        |n| format!("{}0{}", "succ (".repeat(n), ")".repeat(n)),
        |n| format!("let f = λx. x in {} 0", "let f = λx. f (f x) in ".repeat(n)),
        |n| format!("(λf. f f {n} 0) λf n a. if iszero n then a else f f (pred n) λy. a a"),
    ];
    for shape in shapes {
        for evaluator in [&Environments as &dyn Evaluator, &Substitution] {
            let [small, large] = [300, 3000].map(|n| {
                let derivation = evaluator.derive(&read(&shape(n)), FUEL).unwrap().unwrap();
                Proof::new(&derivation, Notation::default()).numbered().len()
            });
            assert!(large < 13 * small, "{}: {small} then {large} bytes", shape(1));
        }
    }
}
