//! Mutants of the shipped languages, and the diagnosis of targets whose mistakes are known.

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Diagnosis, Language, Mutants, Observation, Reply, SHIPPED};

fn shipped(name: &str) -> Language {
    Language::shipped(name).unwrap()
}

/// What a user sees of a reply.
fn seen(reply: &Reply) -> (Option<String>, &str, Option<u8>, bool) {
    let status = reply.exit().map(|exit| exit.status);
    (reply.value(), reply.printed(), status, matches!(reply, Reply::Limit(_)))
}

/// Diagnoses a target that has these `changes` to the language `name`, from a `program` that it fails.
fn diagnose(name: &str, changes: &str, program: &str) -> Diagnosis {
    let (right, text) = (shipped(name), format!("language wrong extends {name}\n{changes}"));
    let target = Language::from_text("wrong", &text).unwrap();
    let observe = |program: &String| {
        let run = |language: &Language| {
            Some(language.evaluate(&language.read(program, 0).ok()?, 20_000, Symbols::Ascii))
        };
        let (expected, did) = (run(&right)?, run(&target)?);
        let is_wrong = seen(&expected) != seen(&did);
        let agrees = Box::new(move |reply: &Reply| seen(reply) == seen(&did));
        Some(Observation { program: program.clone(), is_wrong, agrees })
    };
    let first = observe(&program.to_owned()).unwrap();
    assert!(first.is_wrong);
    let mut ask = |programs: &[String]| programs.iter().filter_map(observe).collect();
    Mutants::new(&right).diagnose(first, &Default::default(), &mut ask)
}

#[test]
fn mutants_have_distinct_names_and_explanations() {
    for (name, _) in SHIPPED {
        let mutants = Mutants::new(&shipped(name));
        let all: Vec<_> = mutants.ids().map(|id| mutants.get(id)).collect();
        let names: std::collections::HashSet<_> = all.iter().map(|own| &own.name).collect();
        let words: std::collections::HashSet<_> = all.iter().map(|own| &own.explanation).collect();
        assert_eq!((names.len(), words.len()), (all.len(), all.len()), "{name}");
    }
}

#[test]
fn dynamic_scope_is_put_down_to_the_environment_of_the_body() {
    let changes = "judgment env
  ρ ⊢ t₁ ⇓ [ρ′](λx. t)    ρ ⊢ t₂ ⇓ w₂    ρ, x ↦ w₂ ⊢ t ⇓ w
  --- [B-App]
  ρ ⊢ t₁ t₂ ⇓ w";
    let Diagnosis { rules, explanation, .. } = diagnose("cbv", changes, "(λa. λb. a) 0 0");
    assert_eq!(rules[0], "B-App");
    assert!(explanation.starts_with("behaves as if B-App's third premise used ρ, not ρ′ (cbv:"));
}

#[test]
fn a_mistake_that_is_no_mutant_is_put_down_to_the_rule_that_the_failing_programs_use() {
    let changes = "judgment eval
  ρ ⊢ e₁ * e₂ ⇓ n₁ * n₂ + n₁ + 7    when ρ ⊢ e₁ ⇓ n₁    ρ ⊢ e₂ ⇓ n₂    [B-Mul]";
    let Diagnosis { rules, fitting, explanation } = diagnose("miniml", changes, "0 * 0");
    assert_eq!((rules[0], fitting), ("B-Mul", vec![]));
    assert!(explanation.starts_with("no mutant"));
}

#[test]
fn printed_output_shows_a_mistake_in_a_function() {
    let changes = "function truthy(v) = b\n  truthy(false) = false\n  truthy(v) = true";
    let Diagnosis { rules, fitting, .. } = diagnose("lox", changes, "print !nil;");
    assert_eq!(rules, ["truthy"]);
    assert!(!fitting.is_empty());
}

#[test]
fn the_order_of_two_operands_is_told_by_what_they_print() {
    let changes = "judgment expression
  ρ ⊢ ⟨e₂, σ⟩ ⇓ ⟨v₂, S₁⟩    ρ ⊢ ⟨e₁, S₁⟩ ⇓ ⟨v₁, S₂⟩    ρ ⊢ ⟨v₁ add v₂, S₂⟩ ↝ ⟨v, S⟩
  --- [E-Term]
  ρ ⊢ ⟨e₁ add e₂, σ⟩ ⇓ ⟨v, S⟩";
    let program = "fun f(a) { print a; return a; } f(0) + f(1);";
    let Diagnosis { explanation, .. } = diagnose("lox", changes, program);
    assert!(explanation.starts_with("behaves as if E-Term's first premise came after its second"));
}
