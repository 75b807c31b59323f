//! Every printed derivation reads back as valid, however it is retyped, and no changed one does.

use lamcheck_evaluators::{ALL, Meter};
use lamcheck_oracle::{Cases, Fragment};
use lamcheck_proofs::{Line, Role};
use lamcheck_semantics::{
    Comparison, Dialect, Fuel, Ground, Notation, Objection, Outcome, Proof, Rule, Strategy, Term,
    Written,
};

/// A derivation that `prove` would print, and what the checker says that it proves.
struct Sample {
    proof: Proof,
    dialect: Dialect,
    strategy: Strategy,
    outcome: Outcome,
}

fn samples_of(term: &Term, notation: Notation, betas: u64) -> Vec<Sample> {
    let term = &notation.rename_binders(term);
    let sample = |evaluator: &&dyn lamcheck_evaluators::Evaluator| {
        let mut meter = Meter::new(Fuel::Betas(betas)).with_work(100 * betas).with_input("a\nb\n");
        let derivation = evaluator.derive(term, &mut meter)?.ok()?;
        let (proof, outcome) = (derivation.proof(notation), derivation.check(term).unwrap());
        Some(Sample { proof, dialect: notation.dialect, strategy: evaluator.strategy(), outcome })
    };
    ALL.iter().filter_map(sample).collect()
}

fn samples(dialect: Dialect, seed: u64, size: usize, count: u64) -> impl Iterator<Item = Sample> {
    (0..count).flat_map(move |i| {
        let strategy = if i % 3 == 0 { Strategy::Need } else { Strategy::Value };
        let cases = Cases::Random { seed, size, fragment: Fragment::of(dialect, strategy) };
        samples_of(&cases.case(i).unwrap().term, Notation::new(dialect).with_ascii(i % 2 == 0), 60)
    })
}

fn check(text: &str, dialect: Dialect, strategy: Strategy) -> Result<Outcome, Objection> {
    match &Written::read(text, dialect)[..] {
        [Written::Proof(proof)] => proof.check(strategy),
        other => panic!("{text}\nwas read as {other:?}"),
    }
}

fn assert_valid(text: &str, Sample { dialect, strategy, outcome, .. }: &Sample) {
    match check(text, *dialect, *strategy) {
        Ok(proved) => assert_ne!(proved.compare(outcome), Comparison::Disagree, "{text}"),
        Err(objection) => panic!("{text}\n{dialect} by {strategy}, {objection}"),
    }
}

#[test]
fn every_printed_derivation_is_valid_and_proves_the_same_outcome() {
    for &dialect in Dialect::ALL {
        let all = samples(dialect, 1, 40, 400).chain(samples(dialect, 2, 250, 40));
        let checked = all.map(|sample| assert_valid(&sample.proof.numbered(), &sample)).count();
        assert!(checked > 1000, "{dialect}: {checked}");
    }
}

/// Spaces inside brackets keep a term from being the very text that lamcheck prints.
#[test]
fn a_derivation_stays_valid_when_it_is_spaced_and_spelled_otherwise() {
    for &dialect in Dialect::ALL {
        let mut checked = 0;
        for sample in samples(dialect, 3, 40, 300).chain(samples(dialect, 4, 250, 30)) {
            let text = sample.proof.numbered();
            let outside_strings = |(i, part): (usize, &str)| match i % 2 {
                0 => [("(", "( "), ("↦", " |-> "), ("⇓", "\\Downarrow"), (" ⊢ ", "|-")]
                    .iter()
                    .fold(part.to_owned(), |part, (old, new)| part.replace(old, new)),
                _ => part.to_owned(),
            };
            if !text.contains("\\\"") {
                let parts: Vec<_> = text.split('"').enumerate().map(outside_strings).collect();
                assert_valid(&parts.join("\""), &sample);
                checked += 1;
            }
        }
        assert!(checked > 200, "{dialect}: {checked}");
    }
}

/// Each way to change the judgment at `index`, with whether that line is then wrong by itself.
fn changed(proof: &Proof, index: usize) -> Vec<(Proof, bool)> {
    let (old, is_root) = (&proof.lines[index], index + 1 == proof.lines.len());
    let mut all = Vec::new();
    let mut add = |is_local, change: &dyn Fn(&mut Line)| {
        let mut proof = proof.clone();
        change(&mut proof.lines[index]);
        all.push((proof, is_local));
    };
    let other_rule = if old.rule == Some(Rule::BVar.name()) { Rule::BAbs } else { Rule::BVar };
    let place = |role| proof.forms[old.form].roles().position(|own| own == role);
    let (term, value) = (place(Role::Input).unwrap(), place(Role::Output).unwrap());
    add(true, &|line| (line.parts[value], line.holds) = ("424243".to_owned(), true));
    add(true, &|line| line.parts[term] = "424242".to_owned());
    add(true, &|line| line.rule = Some(other_rule.name()));
    add(true, &|line| line.premises.push(0));
    if old.holds {
        add(true, &|line| (line.parts[value], line.holds) = ("?".to_owned(), false));
    }
    if !old.premises.is_empty() {
        add(true, &|line| line.premises.truncate(old.premises.len() - 1));
        add(true, &|line| line.premises[0] = index);
    }
    // The conclusion may be in any environment, if no premise says otherwise.
    if let Some(env) = place(Role::Environment).filter(|_| !is_root) {
        add(false, &|line| line.parts[env] += ", w↦424244");
    }
    if let Some(before) = place(Role::Store) {
        add(true, &|line| line.parts[value + 1] += ", ℓ9999↦1");
        add(false, &|line| line.parts[before] += ", ℓ9999↦1");
    }
    all
}

#[test]
fn changing_any_one_judgment_is_caught_at_it_or_at_its_conclusion() {
    for &dialect in Dialect::ALL {
        let (mut tried, mut pinpointed) = (0, 0);
        for Sample { proof, strategy, .. } in samples(dialect, 5, 20, 24) {
            for index in (0..proof.lines.len()).filter(|_| proof.lines.len() <= 30) {
                let citing = proof.lines.iter().position(|line| line.premises.contains(&index));
                for (wrong, is_local) in changed(&proof, index) {
                    let text = wrong.numbered();
                    let objection = check(&text, dialect, strategy).expect_err(&text);
                    let blamed = objection.line - 1;
                    assert_eq!(objection.ground, Ground::Wrong, "{text}\n{objection}");
                    assert!(
                        blamed == index || Some(blamed) == citing,
                        "{text}\n{index} {objection}"
                    );
                    tried += usize::from(is_local);
                    pinpointed += usize::from(is_local && blamed == index);
                }
            }
        }
        // The rest are lines that have two readings when they are taken by themselves.
        assert!(
            tried > 3000 && pinpointed * 100 >= tried * 97,
            "{dialect}: {pinpointed} of {tried}"
        );
    }
}

#[test]
fn programs_whose_text_hides_something_still_verify() {
    let scheme = [
        "(let ((x (list 1))) (list (eq? x x) (eq? x (list 1))))",
        "(define t 1) (or #f t)",
        "(let ((if list)) (cond (#f 1) (else (if 1 2 3))))",
        "(define (if a) a) (define (cons a b) a) (map - (if '(1 2)))",
        "(define p (delay (begin (display \"a | b ⊢ ; => c\") 1))) (list p (force p) (force p))",
        "(let ((|a b| '|c, d|) (a->b string->symbol) (- 1) (=> 2)) (list |a b| a->b - => car 'car))",
        "(letrec ((e? (lambda (n) (if (= n 0) #t (o? (- n 1))))) (o? (lambda (n) (e? n)))) (e? 2))",
        "(define (f) 1) ((lambda (x y) (+ x (y))) (f) f)",
        "(define (f x) (set! x (* x x)) (lambda () (vector x #\\a))) (f 2)",
        "(let ((rho1 1) (ρ₁ 2) (sigma0 3) (long-enough-to-be-named 4)) (+ rho1 ρ₁ sigma0))",
    ];
    let long = format!("(begin {})", "(if 1 2 3) ".repeat(40));
    let hidden = format!("(define (f) {long}) (define (if a) a) (define quote car) (if (f))");
    let scheme = [&scheme[..], &[&hidden]].concat();
    let lambda = [
        "let succ = λif. if in let true = 0 in succ true",
        "(λf. λsucc. f) succ 0 1",
        "(λℓ1 lambda1. ℓ1) 0",
    ];
    let lisp = ["(print (concat (input) (input)))", "(define true 1) (and (= true 1) (< 1 2))"];
    let all = [(Dialect::Scheme, &scheme[..]), (Dialect::Lambda, &lambda), (Dialect::Lisp, &lisp)];
    for (dialect, text) in all.iter().flat_map(|(d, texts)| texts.iter().map(|text| (*d, text))) {
        for ascii in [false, true] {
            let samples = samples_of(
                &dialect.read_term(text).unwrap(),
                Notation::new(dialect).with_ascii(ascii),
                99,
            );
            assert!(samples.len() >= 2, "{text}");
            samples.iter().for_each(|sample| assert_valid(&sample.proof.numbered(), sample));
        }
    }
}

#[test]
fn damaged_text_never_panics() {
    let damage =
        ["", "(", ")", "[", "]", "\"", "|", ",", "⊢", "⇓", "↦", "=", "ρ₁", "#<", "\n", "'", "⟨"];
    for &dialect in Dialect::ALL {
        for (i, sample) in samples(dialect, 6, 20, 40).enumerate() {
            let characters: Vec<_> = sample.proof.numbered().chars().take(1500).collect();
            for (j, at) in (i % 37..characters.len()).step_by(37).enumerate() {
                let (front, back) = (&characters[..at], &characters[at + 1..]);
                let inserted = damage[(i + j) % damage.len()].chars();
                let text: String =
                    front.iter().copied().chain(inserted).chain(back.to_vec()).collect();
                for written in Written::read(&text, dialect) {
                    let line = match written {
                        Written::Proof(proof) => proof.check(sample.strategy).err(),
                        Written::Reduction(reduction, glossary) => {
                            glossary.first_term(&reduction).err()
                        }
                        Written::Unclear(objection) => Some(objection),
                    };
                    assert!(line.is_none_or(|o| (1..=text.lines().count()).contains(&o.line)));
                }
            }
        }
    }
}
