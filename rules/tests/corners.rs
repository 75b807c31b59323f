//! Small languages that each lean on one corner of the engine, where a shortcut could give a wrong answer.

use lamcheck_proofs::Symbols;
use lamcheck_rules::{Language, Limit, Reply};

const NO_RULE: &str = "no rule";

const SUMS: &str = "
syntax
  n ::= <integer>
  e ::= n | e + e
precedence
  left e + e
";

const LAMBDA: &str = "
syntax
  x, y, f ::= <name>
  e ::= x | e e
      | λx. e         binds x in e
      | fix f x. e    binds f, x in e
precedence
  left e e
  prefix λx. e | fix f x. e
";

/// Asserts what each query prints and then gives, in the language that `parts` make up.
#[track_caller]
fn assert_answers(parts: &[&str], cases: &[(&str, &str)]) {
    let language = Language::from_text("corner", &format!("language corner\n{}", parts.concat()));
    let language = language.unwrap_or_else(|error| panic!("{error}"));
    for (text, expected) in cases {
        let query = language.read(text, 0).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        let actual = match language.evaluate(&query, 100_000, Symbols::Unicode) {
            Reply::NoRule => NO_RULE.to_owned(),
            Reply::Limit(limit) => limit.to_string(),
            reply => format!("{}{}", reply.printed(), reply.value().unwrap()),
        };
        assert_eq!(actual, *expected, "{text}");
    }
}

#[test]
fn a_rule_for_contexts_reaches_a_redex_of_a_narrow_sort_at_any_depth() {
    let rules = "
syntax
  r ::= n + n                 subset of e
  E ::= [] | E + e | n + E    context of e
judgment step: e → e′    output e′
  n₁ + n₂ → n    when n = n₁ + n₂    [Add]
  E[r] → E[e′]   when r → e′         [Within]";
    assert_answers(
        &[SUMS, rules],
        &[("1+2+3+4 → ?", "3 + 3 + 4"), ("1+2+3+4 →* 10", "true"), ("10 → ?", NO_RULE)],
    );
}

#[test]
fn terms_that_differ_in_bound_names_are_apart_for_patterns() {
    let rules = "
function body(e) = e
  body(λx. e) = e
function bodies(e) = e
  bodies(e₁ e₂) = body(e₁) body(e₂)
  bodies(e) = e
judgment open: e ⇓ e′    output e′
  e ⇓ bodies(e)    [Open]
judgment part: e has e′    output e′
  e₁ e₂ has e₁    [Left]
  e₁ e₂ has e₂    [Right]
judgment name: e names x
  e names x    when e has λy. e′    x = y    [Name]";
    assert_answers(
        &[LAMBDA, rules],
        &[("(λa. a) (λb. b) ⇓ ?", "a b"), ("(λa. a) (λb. b) names b", "true")],
    );
}

#[test]
fn a_binder_is_renamed_for_each_condition_and_captures_nothing() {
    let rules = "
judgment apart: e apart e′ ⇓ e″    output e″
  fix f x. e apart e′ ⇓ fix f x. e    when f ∉ FV(e′)    [Fix]
  λx. e apart e₁ e₂ ⇓ λx. e    when x ∉ FV(e₁)    e₂ = e₃    x ∉ FV(e₃)    [Twice]";
    assert_answers(
        &[LAMBDA, rules],
        &[("fix a a. a apart a ⇓ ?", "fix a' a. a"), ("λa. a apart b a ⇓ ?", "λa'. a'")],
    );
}

#[test]
fn a_list_or_a_declaration_binds_the_variables_of_its_scope() {
    let rules = "
syntax
  x ::= <name>
  y ::= <name>
  α ::= <name>
  τ ::= α | int
  d ::= τ x
  e ::= x | fun (y₁, …, yₙ) e    binds y₁, …, yₙ in e
      | proc (d) e               binds d in e
judgment shut: shut e
  shut e    when closed e    [Shut]";
    assert_answers(
        &[rules],
        &[
            ("shut fun (a, b) b", "true"),
            ("shut proc (int a) a", "true"),
            ("shut proc (t a) a", NO_RULE),
        ],
    );
}

#[test]
fn the_empty_map_is_one_map_and_a_default_keeps_its_own() {
    let rules = "
syntax
  x ::= <name>
  n ::= <integer>
  Σ ::= none | Σ[x ↦ σ]    map x to σ, default ∅
  σ ::= ∅ | σ[x ↦ n]       map x to n, default 0
  z ::= ∅                  subset of σ
judgment empty: empty σ
  empty z    [Empty]
judgment field: Σ ⊢ x.x′ ⇓ n    output n
  Σ ⊢ x.x′ ⇓ σ(x′)    when σ = Σ(x)    [Field]";
    assert_answers(
        &[rules],
        &[("empty ∅[a ↦ 1]", NO_RULE), ("empty ∅[a ↦ 0]", "true"), ("none ⊢ a.b ⇓ ?", "0")],
    );
}

#[test]
fn each_step_prints_and_no_function_does() {
    let rules = "
judgment log: log n
  log n    when print n    [Log]
function quiet(n) = n
  quiet(n) = n    when log n
judgment same: same n ⇓ n′    output n′
  same n ⇓ quiet(n)    [Same]
judgment step: e → e′    output e′
  n₁ + n₂ → n         when n = n₁ + n₂         [Add]
  e + n → e′ + n      when log n    e → e′     [Left]";
    assert_answers(&[SUMS, rules], &[("1 + 2 + 3 + 7 →* ?", "7\n3\n7\n13"), ("same 1 ⇓ ?", "1")]);
}

#[test]
fn steps_end_only_where_no_answer_to_a_premise_gives_another() {
    let rules = "
syntax
  e ::= A | B | C | go
judgment pick: e picks e′    output e′
  go picks A    [A]
  go picks B    [B]
judgment step: e → e′    output e′
  go → C    when go picks B    [Go]";
    assert_answers(&[rules], &[("go →* ?", "C")]);
}

#[test]
fn a_state_that_is_passed_along_must_end_as_it_is_given() {
    let rules = "
judgment add: n plus n′ is n″    output n″
  n plus n′ is n + n′    [Add]
syntax
  k ::= <integer>
judgment total: total k; k′₁, …, k′ₘ; k″
  total k₀; n₁, …, nₘ; kₘ    when k₀ plus n₁ is k₁    …    kₘ₋₁ plus nₘ is kₘ    [Total]";
    assert_answers(
        &[SUMS, rules],
        &[("total 0; 1, 2; 3", "true"), ("total 0; 1, 2; 99", NO_RULE), ("total 4; ; 4", "true")],
    );
}

#[test]
fn a_premise_for_each_item_may_use_the_whole_sequence() {
    let rules = "
syntax
  x ::= <name>
  τ ::= int | bool
  Γ ::= ∅ | Γ, x:τ    map x to τ
  e ::= x | rec x₁:τ₁ = e₁, …, xₙ:τₙ = eₙ in e
judgment typing: Γ ⊢ e : τ    output τ
  Γ ⊢ x : Γ(x)    [Var]

  Γ, x₁:τ₁, …, xₙ:τₙ ⊢ e₁ : τ₁    …    Γ, x₁:τ₁, …, xₙ:τₙ ⊢ eₙ : τₙ    Γ, x₁:τ₁, …, xₙ:τₙ ⊢ e : τ
  ─── [Rec]
  Γ ⊢ rec x₁:τ₁ = e₁, …, xₙ:τₙ = eₙ in e : τ";
    let cases = [
        ("∅ ⊢ rec a:int = c, b:bool = b, c:int = a in b : ?", "bool"),
        ("∅ ⊢ rec a:int = b, b:bool = b in a : ?", NO_RULE),
    ];
    assert_answers(&[rules], &cases);
}

#[test]
fn a_context_is_no_term() {
    let rules = "
syntax
  F ::= [] + e | n + []    context of e
  a ::= e | F
judgment term: term a
  term e    [Term]
judgment sum: sum F
  sum e₁ + e₂    [Sum]";
    assert_answers(
        &[SUMS, rules],
        &[("term [] + 1", NO_RULE), ("term 2 + 1", "true"), ("sum [] + 1", NO_RULE)],
    );
}

#[test]
fn steps_follow_one_another_in_each_shape_of_judgment() {
    let rules = "
syntax
  s ::= nil | s, n
  γ ::= ⟨e, s⟩ | s
  r ::= n + n    subset of e
judgment configuration: ⟨e, s⟩ ⇒ γ    output γ
  ⟨n, s⟩ ⇒ s, n                             [Last]
  ⟨n₁ + n₂, s⟩ ⇒ ⟨n, s⟩    when n = n₁ + n₂    [Add]
judgment swapped: s; e → e′; s′    output e′, s′
  s; e + n → e; s, n    [Pop]
judgment reading: ⟨e, s⟩ ⇝ e′    output e′
  ⟨e + n, s, n⟩ ⇝ e    [Drop]
judgment redex: r ↦ e    output e
  n₁ + n₂ ↦ n₂    [Right]";
    let cases = [
        ("⟨1 + 2, nil⟩ ⇒* ?", "nil, 3"),
        ("nil; 1 + 2 + 3 →* ?; ?", "1, nil, 3, 2"),
        ("⟨1 + 2 + 3 + 3, nil, 3⟩ ⇝* ?", "1 + 2"),
        ("1 ↦* ?", "1"),
    ];
    assert_answers(&[SUMS, rules], &cases);
}

#[test]
fn a_command_is_not_kept_from_one_big_step_to_the_next() {
    let text = "language winskel\nsyntax\n  c ::= skip\n  σ ::= empty\njudgment run: ⟨c, σ⟩ → σ′    output σ′\n  ⟨skip, σ⟩ → σ    [Skip]";
    let language = Language::from_text("winskel", text).unwrap();
    assert!(
        language.ask("⟨skip, empty⟩ → ?").is_ok() && language.ask("⟨skip, empty⟩ →* ?").is_err()
    );
}

#[test]
fn floats_are_equal_by_value() {
    let rules = "syntax\n  f ::= <float>\njudgment zero: zero f\n  zero f    when f = 0    [Zero]";
    assert_answers(&[rules], &[("zero -0.0", "true"), ("zero 0.5", NO_RULE)]);
}

#[test]
fn a_minus_sign_is_a_subtraction_only_after_an_operand() {
    let miniml = Language::shipped("miniml").unwrap();
    assert_eq!(miniml.ask(&vec!["1"; 400].join("-")).unwrap().value().unwrap(), "-398");
    let rules = "syntax\n  n ::= <integer>\n  e ::= n | - | (e₁ … eₘ)\njudgment count: e has n    output n\n  (e₁ … eₙ) has n    [Count]";
    assert_answers(&[rules], &[("(-1 -2) has ?", "2"), ("(- 1 -2) has ?", "3")]);
}

#[test]
fn output_that_doubles_ends_at_a_limit() {
    let rules = "
judgment out: out n
  out 0    when print 0    [Leaf]
  out n    when n > 0    out n - 1    out n - 1    [Both]
  out n    when n < 0    [Never]";
    assert_answers(
        &[SUMS, rules],
        &[("out 1", "0\n0\ntrue"), ("out 40", &Limit::Overflow.to_string())],
    );
}
