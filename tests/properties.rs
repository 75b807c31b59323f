//! The laws as quickcheck properties.
//!
//! A failure prints its shrunk term as source text: replay it with `lamcheck check -e`.

use std::collections::HashSet;
use std::ops::ControlFlow;

use lamcheck_evaluators::{BY_VALUE, Environments, Evaluator, Meter, SmallStep};
use lamcheck_oracle::{
    HyperlispProgram, Law, LispProgram, Open, Oracle, PrimalProgram, SchemeProgram, Shadowing,
    Untyped, WellTyped, is_well_typed,
};
use lamcheck_semantics::{Dialect, Fuel, Name, NameSet, Notation, Rule, Strategy, Term};
use quickcheck::Arbitrary;
use quickcheck_macros::quickcheck;

const FUEL: Fuel = Fuel::Betas(500);

fn keeps(law: Law, terms: [Term; 3]) -> bool {
    let oracle = Oracle { laws: vec![law], fuel: FUEL, ..Oracle::default() };
    terms.iter().all(|term| oracle.violation(term).is_none())
}

#[quickcheck]
fn evaluators_agree(a: WellTyped, b: Untyped, c: Shadowing) -> bool {
    keeps(Law::Agreement, [a.0, b.0, c.0])
}

#[quickcheck]
fn evaluators_agree_on_pure_terms(
    a: WellTyped<true>,
    b: Untyped<true>,
    c: Shadowing<true>,
) -> bool {
    keeps(Law::Agreement, [a.0, b.0, c.0])
}

#[quickcheck]
fn derivations_pass_the_checker(a: WellTyped, b: Untyped, c: Shadowing) -> bool {
    keeps(Law::Derivation, [a.0, b.0, c.0])
}

#[quickcheck]
fn printed_terms_read_back(a: WellTyped, b: Untyped, c: Shadowing) -> bool {
    keeps(Law::RoundTrip, [a.0, b.0, c.0])
}

#[quickcheck]
fn renaming_changes_nothing(a: WellTyped, b: Untyped, c: Shadowing) -> bool {
    keeps(Law::Renaming, [a.0, b.0, c.0])
}

#[quickcheck]
fn scheme_programs_keep_every_law(SchemeProgram(case): SchemeProgram) -> bool {
    Oracle::new(Dialect::Scheme, Strategy::Value).violation(&case.term).is_none()
}

#[quickcheck]
fn lisp_programs_keep_every_law(LispProgram(case): LispProgram) -> bool {
    Oracle::new(Dialect::Lisp, Strategy::Value).violation(&case.term).is_none()
}

#[quickcheck]
fn primal_programs_keep_every_law(PrimalProgram(case): PrimalProgram) -> bool {
    Oracle::new(Dialect::Primal, Strategy::Value).violation(&case.term).is_none()
}

#[quickcheck]
fn hyperlisp_programs_keep_every_law(HyperlispProgram(case): HyperlispProgram) -> bool {
    Oracle::for_all_strategies(Dialect::Hyperlisp).violation(&case.term).is_none()
}

#[quickcheck]
fn open_terms_keep_every_law_of_every_strategy(Open(term): Open) -> bool {
    Oracle::for_all_strategies(Dialect::Lambda).violation(&term).is_none()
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
