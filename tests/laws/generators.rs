//! The cases are worth running, cover what they claim, and depend only on the seed.

use std::collections::HashSet;
use std::num::NonZeroUsize;

use lamcheck_oracle::{
    Campaign, Case, Cases, Enumeration, Fragment, Law, Oracle, Shadowing, Untyped, Verdict,
};
use lamcheck_oracle::{WellTyped, is_well_typed};
use lamcheck_semantics::{Dialect, ErrorClass, Kind, OutcomeKind, Rule, Strategy, Term};
use quickcheck::{Arbitrary, Gen};

fn random(seed: u64, size: usize, pure: bool) -> Cases {
    Cases::Random { seed, size, fragment: Fragment { pure, ..Fragment::default() } }
}

fn agreement() -> Oracle<'static> {
    Oracle { laws: vec![Law::Agreement], ..Oracle::default() }
}

/// The rules that the reports would wrongly expect, or wrongly not expect, and other shortfalls.
fn shortfalls(dialect: Dialect, strategy: Strategy) -> Vec<String> {
    let oracle = Oracle::new(dialect, strategy);
    if oracle.evaluators.is_empty() {
        return Vec::new();
    }
    let count = if strategy.is_strong() && dialect != Dialect::Lambda { 400 } else { 2500 };
    let cases = Cases::Random { seed: 1, size: 40, fragment: Fragment::of(dialect, strategy) };
    let report = oracle.campaign(&Campaign::new(cases, count));
    let tally = &report.tally;
    assert_eq!(
        report.verdict(),
        Verdict::Agree,
        "{:?}",
        report.findings.first().map(ToString::to_string)
    );
    let mut found = Vec::new();
    let mut expect = |holds: bool, what: String| {
        found.extend((!holds).then(|| format!("{dialect} {strategy}: {what}")))
    };
    oracle.laws.iter().for_each(|law| expect(tally.held(*law) * 5 > count, law.to_string()));
    for (evaluator, counts) in oracle.evaluators.iter().zip(tally.rules()) {
        for &rule in Rule::ALL {
            let expected = evaluator.has_rule(rule) && rule.belongs_to(dialect, strategy);
            expect(
                !expected || counts[rule] > 0,
                format!("{rule} never fired in {}", evaluator.name()),
            );
            expect(expected || counts[rule] == 0, format!("{rule} fired in {}", evaluator.name()));
        }
    }
    let has_errors = [ErrorClass::NotAFunction, ErrorClass::WrongType]
        .iter()
        .all(|class| tally.errors(*class) > 0);
    expect(has_errors && tally.outcomes(OutcomeKind::Value) * 2 > count, "outcomes".to_owned());
    expect((33.0..47.0).contains(&tally.mean_nodes()), format!("{} nodes", tally.mean_nodes()));
    found
}

#[test]
fn every_law_holds_and_every_rule_fires_in_each_dialect_and_strategy() {
    let all = Dialect::ALL.iter().flat_map(|dialect| {
        Strategy::ALL.iter().flat_map(|strategy| shortfalls(*dialect, *strategy))
    });
    assert_eq!(all.collect::<Vec<_>>().join("\n"), "");
}

#[test]
fn scheme_programs_use_every_form_and_shadow_keywords() {
    let cases = Cases::Random {
        seed: 1,
        size: 32,
        fragment: Fragment::of(Dialect::Scheme, Strategy::Value),
    };
    let text: String = (0..4000).map(|i| format!("{:?}", cases.case(i).unwrap())).collect();
    let forms = "lambda define set! if begin let let* letrec letrec* cond case and or when unless do delay \
                 force apply map for-each display write error";
    let others =
        ["'", "`", ",@", "=>", " . ", "(let loop", "(lambda (if)", "(let ((else ", "(define (list"];
    for written in forms.split(' ').map(|form| format!("({form} ")).chain(others.map(String::from))
    {
        assert!(text.contains(&written), "no program has {written}");
    }
}

#[test]
fn each_generator_averages_five_betas_and_seldom_meets_a_limit() {
    fn sample<T: Arbitrary>(term: fn(T) -> Term) -> Vec<Term> {
        let mut g = Gen::from_size_and_seed(32, 5);
        (0..3000).map(|_| term(T::arbitrary(&mut g))).collect()
    }
    let samples = [
        sample(|t: WellTyped| t.0),
        sample(|t: Untyped| t.0),
        sample(|t: Shadowing| t.0),
        sample(|t: WellTyped<true>| t.0),
        sample(|t: Untyped<true>| t.0),
        sample(|t: Shadowing<true>| t.0),
    ];
    for (i, terms) in samples.iter().enumerate() {
        let tally =
            agreement().check(&terms.iter().cloned().map(Case::from).collect::<Vec<_>>()).tally;
        assert!(tally.mean_betas() >= 5.0, "generator {i}: {}", tally.mean_betas());
        assert!(tally.outcomes(OutcomeKind::Limit) * 10 <= tally.cases(), "generator {i}");
        assert!(i % 3 != 1 || tally.outcomes(OutcomeKind::Limit) > 0, "no untyped term loops");
        let distinct: HashSet<_> = terms.iter().map(|term| format!("{term:?}")).collect();
        assert!(distinct.len() > 2950, "generator {i}: {}", distinct.len());
    }
}

#[test]
fn the_mean_size_follows_the_size_asked_for() {
    for (size, pure) in [(10, false), (32, false), (32, true), (200, false), (200, true)] {
        let cases = random(2, size, pure);
        let mean = (0..900).map(|i| cases.case(i).unwrap().term.size()).sum::<u64>() as f64 / 900.0;
        assert!((0.85..1.2).contains(&(mean / size as f64)), "asked for {size}, got {mean}");
    }
}

#[test]
fn threads_and_shards_change_nothing() {
    let whole = Campaign::new(random(9, 20, false), 1000);
    let tally = agreement().campaign(&whole).tally;
    let threaded = Campaign { jobs: NonZeroUsize::new(5).unwrap(), ..whole.clone() };
    assert_eq!(agreement().campaign(&threaded).tally, tally);
    let parts = ["1/3", "2/3", "3/3"].map(|shard| {
        agreement().campaign(&Campaign { shard: shard.parse().unwrap(), ..whole.clone() }).tally
    });
    assert_eq!(parts.iter().map(|part| part.cases()).sum::<u64>(), 1000);
    assert_eq!(
        parts.iter().map(|part| part.rules()[1][Rule::BVar]).sum::<u64>(),
        tally.rules()[1][Rule::BVar]
    );
}

#[test]
fn the_closed_pure_terms_number_as_the_literature_says() {
    let totals = [0, 1, 2, 10, 12, 16].map(|nodes| Enumeration::new(nodes, true).unwrap().total());
    assert_eq!(totals, [0, 0, 1, 10_180, 173_442, 73_652_999]);
    assert!(Enumeration::new(60, true).is_none());
}

/// The same text for α-equivalent terms, and only for them.
fn de_bruijn(term: &Term, scope: &[lamcheck_semantics::Name]) -> String {
    let parts: String = term.kind().parts().map(|part| de_bruijn(part, scope)).collect();
    let body = term.kind().binder().map(|b| de_bruijn(&b.body, &[&b.params, scope].concat()));
    match term.kind() {
        Kind::Var(x) => format!("({})", scope.iter().position(|y| x == y).expect("closed")),
        Kind::Const(_) => format!("[{term:?}]"),
        _ => format!("({parts}.{})", body.unwrap_or_default()),
    }
}

#[test]
fn an_enumeration_has_each_closed_term_once() {
    for (nodes, pure) in [(10, true), (6, false)] {
        let all = Enumeration::new(nodes, pure).unwrap();
        let terms: Vec<_> = (0..).map_while(|i| all.term(i)).collect();
        assert!(terms.iter().all(|term| term.size() <= nodes as u64));
        let distinct: HashSet<_> = terms.iter().map(|term| de_bruijn(term, &[])).collect();
        assert_eq!([terms.len(), distinct.len()], [all.total() as usize; 2]);
    }
    // 6 constants; 7 bodies for a λ; then 8 for two λs, 6 × 6 applications and 6 × 7 lets.
    assert_eq!(Enumeration::new(3, false).unwrap().total(), 6 + 7 + (8 + 36 + 42));
}

#[test]
fn type_inference_accepts_exactly_the_simply_typed() {
    let typed = |text| is_well_typed(&Dialect::Lambda.read_term(text).unwrap());
    for text in [
        "λf x. f (f x)",
        "(λf. f 0) iszero",
        "if true then succ else λx. 0",
        "let x = 0 in λx. x true",
    ] {
        assert!(typed(text), "{text}");
    }
    let self_applied = "let i = λx. x in i i";
    for text in [
        "λx. x x",
        "y",
        "succ true",
        "if 0 then 0 else 0",
        "if true then 0 else true",
        "0 0",
        self_applied,
    ] {
        assert!(!typed(text), "{text}");
    }
}
