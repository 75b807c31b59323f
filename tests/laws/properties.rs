//! The laws as quickcheck properties.
//!
//! A failure prints its shrunk term as source text: replay it with `lamcheck check -e`.

use std::collections::HashSet;
use std::fmt::Debug;
use std::ops::ControlFlow;

use lamcheck_evaluators::{BY_VALUE, Environments, Evaluator, Meter, SmallStep};
use lamcheck_oracle::{
    Case, HyperlispProgram, Law, LispProgram, Open, Oracle, PrimalProgram, SchemeProgram,
    Shadowing, Untyped, Verdict, WellTyped, is_well_typed,
};
use lamcheck_semantics::{Dialect, Fuel, Name, NameSet, Notation, Rule, Strategy};
use quickcheck::{Arbitrary, QuickCheck, TestResult};
use quickcheck_macros::quickcheck;

const FUEL: Fuel = Fuel::Betas(500);

/// Discards a case on which nothing was compared.
fn keeps(oracle: Oracle, case: impl Into<Case>) -> TestResult {
    match oracle.check(&[case.into()]).verdict() {
        Verdict::Inconclusive => TestResult::discard(),
        verdict => TestResult::from_bool(verdict == Verdict::Agree),
    }
}

/// `#[quickcheck]` passes even if every case is discarded. This does not.
fn always<A: Arbitrary + Debug>(property: fn(A) -> TestResult) {
    QuickCheck::new().min_tests_passed(100).quickcheck(property);
}

fn only(law: Law) -> Oracle<'static> {
    Oracle { laws: vec![law], fuel: FUEL, ..Oracle::default() }
}

#[test]
fn evaluators_agree() {
    always(|WellTyped(term): WellTyped| keeps(only(Law::Agreement), term));
    always(|Untyped(term): Untyped| keeps(only(Law::Agreement), term));
    always(|Shadowing(term): Shadowing| keeps(only(Law::Agreement), term));
}

#[test]
fn evaluators_agree_on_pure_terms() {
    always(|WellTyped(term): WellTyped<true>| keeps(only(Law::Agreement), term));
    always(|Untyped(term): Untyped<true>| keeps(only(Law::Agreement), term));
    always(|Shadowing(term): Shadowing<true>| keeps(only(Law::Agreement), term));
}

#[test]
fn derivations_pass_the_checker() {
    always(|WellTyped(term): WellTyped| keeps(only(Law::Derivation), term));
    always(|Untyped(term): Untyped| keeps(only(Law::Derivation), term));
    always(|Shadowing(term): Shadowing| keeps(only(Law::Derivation), term));
}

#[test]
fn printed_terms_read_back() {
    always(|WellTyped(term): WellTyped| keeps(only(Law::RoundTrip), term));
    always(|Untyped(term): Untyped| keeps(only(Law::RoundTrip), term));
    always(|Shadowing(term): Shadowing| keeps(only(Law::RoundTrip), term));
}

#[test]
fn renaming_changes_nothing() {
    always(|WellTyped(term): WellTyped| keeps(only(Law::Renaming), term));
    always(|Untyped(term): Untyped| keeps(only(Law::Renaming), term));
    always(|Shadowing(term): Shadowing| keeps(only(Law::Renaming), term));
}

#[test]
fn scheme_programs_keep_every_law() {
    always(|SchemeProgram(case)| keeps(Oracle::new(Dialect::Scheme, Strategy::Value), case));
}

#[test]
fn lisp_programs_keep_every_law() {
    always(|LispProgram(case)| keeps(Oracle::new(Dialect::Lisp, Strategy::Value), case));
}

#[test]
fn primal_programs_keep_every_law() {
    always(|PrimalProgram(case)| keeps(Oracle::new(Dialect::Primal, Strategy::Value), case));
}

#[test]
fn hyperlisp_programs_keep_every_law() {
    always(|HyperlispProgram(case)| keeps(Oracle::for_all_strategies(Dialect::Hyperlisp), case));
}

#[test]
fn open_terms_keep_every_law_of_every_strategy() {
    always(|Open(term): Open| keeps(Oracle::for_all_strategies(Dialect::Lambda), term));
}

#[quickcheck]
fn well_typed_terms_have_a_type_and_reach_a_value(WellTyped(term): WellTyped) -> bool {
    is_well_typed(&term)
        && BY_VALUE.iter().all(|e| e.run(&term, Fuel::Betas(10_000_000)).result.is_ok())
}

#[quickcheck]
fn no_printed_parenthesis_can_be_left_out(Untyped(term): Untyped) -> bool {
    let (text, mut open) = (Notation::default().print(&term), Vec::new());
    text.match_indices(['(', ')']).all(|(at, bracket)| {
        let Some(start) = open.pop_if(|_| bracket == ")") else {
            open.push(at);
            return true;
        };
        let without = [&text[..start], &text[start + 1..at], &text[at + 1..]].join(" ");
        !Dialect::Lambda.read_term(&without).is_ok_and(|read| read.alpha_eq(&term))
    })
}

#[quickcheck]
fn each_step_keeps_the_value_and_counts_its_betas(WellTyped(term): WellTyped) -> bool {
    let (whole, mut betas, mut kept) = (Environments.run(&term, FUEL), 0, true);
    let Ok(value) = &whole.result else { return whole.limit().is_some() };
    SmallStep::VALUE.trace(&term, &mut Meter::new(FUEL), &mut |step| {
        betas += u64::from(matches!(step.rule, Rule::EAppAbs | Rule::ELetV));
        let rest = Environments.run(&step.term, FUEL);
        kept &= rest.betas.map(|rest| rest + betas) == whole.betas
            && rest.result.is_ok_and(|v| v.alpha_eq(value));
        ControlFlow::Continue(())
    });
    kept && Some(betas) == whole.betas
}

#[quickcheck]
fn shrinking_keeps_scope_and_never_grows(term: Shadowing) -> bool {
    term.shrink().take(300).all(|Shadowing(smaller)| {
        smaller.size() <= term.0.size() && smaller.free().iter().all(|x| term.0.free().contains(x))
    })
}

#[quickcheck]
fn name_sets_behave_as_sets(left: Vec<u16>, right: Vec<u16>, removed: Vec<u16>) -> bool {
    let all: Vec<Name> = (0..1000).map(|i| Name::new(&format!("n{i}"))).collect();
    let names = |indices: &[u16]| -> HashSet<Name> {
        indices.iter().map(|i| all[usize::from(*i) % all.len()]).collect()
    };
    let set = |names: &HashSet<Name>| {
        let mut set = NameSet::default();
        names.iter().for_each(|name| set.insert(*name));
        set
    };
    let (left, right, removed) = (names(&left), names(&right), names(&removed));
    let (mut actual, expected) = (set(&left), &(&left | &right) - &removed);
    let meets = actual.meets(&set(&right)) != left.is_disjoint(&right);
    actual.include(&set(&right));
    removed.iter().for_each(|name| actual.remove(*name));
    let members = actual.iter().collect::<HashSet<_>>() == expected
        && all.iter().all(|name| actual.contains(*name) == expected.contains(name));
    expected.iter().for_each(|name| actual.remove(*name));
    meets && members && actual.is_empty()
}
