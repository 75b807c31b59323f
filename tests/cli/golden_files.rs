//! Reading, grading, blessing and adding to golden files.

use lamcheck_corpus::{Defaults, Expected, Grade, bless, parse, save};
use lamcheck_evaluators::{ALL, Environments, Evaluator, Meter};
use lamcheck_oracle::{Finding, Oracle};
use lamcheck_semantics::{Dialect, Halt, Term};

fn file(cases: &str) -> String {
    format!("version: 1\ncases:\n{cases}")
}

fn grade(fields: &str) -> Grade {
    parse(&file(&format!("  - {{name: a, {fields}}}")), Defaults::default()).unwrap()[0].run(ALL)
}

fn blessed(text: &str) -> String {
    bless(text, Defaults::default(), ALL, None).unwrap().text
}

struct AlwaysZero;

impl Evaluator for AlwaysZero {
    fn name(&self) -> &'static str {
        "always-zero"
    }

    fn evaluate(&self, _: &Term, _: &mut Meter) -> Result<Term, Halt> {
        Ok(Term::constant(0))
    }
}

#[test]
fn a_bad_file_is_refused_with_the_place_and_the_reason() {
    let case = |rest: &str| file(&format!("  - name: a\n    term: '0'\n{rest}"));
    for (text, place, reason) in [
        (case("    valeu: 0\n"), "valeu", "unknown key `valeu`"),
        (case("    value: 0\nextra: 1\n"), "extra", "unknown key `extra`"),
        (
            case("    value: 0\n  - {name: a, term: b, value: c}"),
            "a, term: b",
            "duplicate name `a`: line 3",
        ),
        ("version: 2\nnovelty: 1\n".into(), "2", "has version 2"),
        ("cases: []\n".into(), "cases", "missing field `version`"),
        (String::new(), "", "empty"),
        (case(""), "a\n", "needs one of"),
        (case("    value: 0\n    error: arity\n"), "a\n", "more than one of"),
        (case("    value: 0\n    value: 1\n"), "name", "duplicate field `value`"),
        (case("    error: oops\n"), "oops", "unknown error class"),
        (case("    value: 0\n    dialect: cobol\n"), "cobol", "unknown dialect"),
        (case("    value: 0\n    betas:\n"), "betas", "has no value"),
        (case("    value: 0\n    betas: ~\n"), "betas", "has no value"),
        (case("    error: syntax\n    betas: 5\n"), "5", "has no `betas`"),
        (case("    value: #t\n"), "#t", "as a comment"),
        (file("  - name: a\n    term: (if #t 1 2)\n    value: 1\n"), "#t", "as a comment"),
        (case("    value: 0\n---\nversion: 1\n"), "version", "one YAML document"),
        (case("    value: 'λ\n"), "'λ", "not YAML"),
    ] {
        let error = parse(&text, Defaults::default()).unwrap_err();
        assert!(error.message.contains(reason), "{text}: {error:?}");
        assert!(text[error.range.start..].starts_with(place), "{text}: {error:?}");
    }
}

#[test]
fn text_that_is_not_yaml_gets_the_likely_cure() {
    for (text, cure) in [
        ("```yaml\nversion: 1\n```", "```"),
        ("version: 1\ncases:\n\t- name: a\n", "tabs"),
        ("version:\u{a0}1\ncases: []\n", "no-break"),
    ] {
        let error = parse(text, Defaults::default()).unwrap_err();
        assert!(error.help.as_ref().is_some_and(|help| help.contains(cure)), "{error:?}");
    }
}

#[test]
fn aliases_cannot_blow_a_file_up() {
    let cases: String =
        (0..2000).map(|i| format!("  - {{name: n{i}, term: *t, value: 0}}\n")).collect();
    let text =
        file(&format!("  - {{name: a, term: &t '{}', value: 0}}\n{cases}", "x".repeat(50_000)));
    assert!(parse(&text, Defaults::default()).unwrap_err().message.contains("aliases expand"));
}

#[test]
fn scalars_are_taken_as_written() {
    for written in ["0", "true", "6.0", "null", "~", "007", "1e3"] {
        let text = file(&format!("  - name: a\n    term: 0 # a comment\n    value: {written}\n"));
        let case = parse(&text, Defaults::default()).unwrap().remove(0);
        assert_eq!(
            (case.term.as_str(), case.expected),
            ("0", Some(Expected::Value(written.into())))
        );
    }
}

#[test]
fn each_key_can_fail_a_case() {
    for (fields, key) in [
        ("term: pred 2, value: 2", "outcome"),
        ("term: λx y. x, value: λx y. y", "outcome"),
        ("term: pred 2, error: wrong-type", "outcome"),
        ("term: 0 0, error: wrong-type", "outcome"),
        ("term: 0, error: syntax", "outcome"),
        ("term: (, value: 0", "outcome"),
        ("term: 0, diverges: true", "outcome"),
        ("term: (λx. x) 0, fuel: 0, value: 0", "outcome"),
        ("term: a = 0, value: 0", "outcome"),
        ("term: 0, value: 0, betas: 1", "betas"),
        ("term: 0, value: 0, output: x", "output"),
        ("term: pred 2, value: 1, steps: [2]", "steps"),
        ("term: pred 2, value: 1, steps: [1, 1]", "steps"),
        ("term: pred 2, value: 1, rules: [E-PredZero]", "rules"),
        ("term: 0, value: 0, proof: (1) ⊢ 0 ⇓ 0 B-Value", "proof"),
    ] {
        let Grade::Failed(mismatches) = grade(fields) else { panic!("{fields} did not fail") };
        assert_eq!(mismatches.iter().map(|m| m.key).collect::<Vec<_>>(), [key], "{fields}");
    }
}

#[test]
fn a_proof_may_be_in_ascii_and_without_a_legend() {
    let x = "x".repeat(40);
    let proof =
        format!("(1)|-0=>0 B-Zero (2){x}->0|-0=>0 B-Zero (3)|-let {x}=0 in 0=>0 B-Let(1)(2)");
    assert_eq!(
        grade(&format!("term: let {x} = 0 in 0, value: 0, proof: '{proof}'")),
        Grade::Passed
    );
}

#[test]
fn only_running_out_of_fuel_shows_divergence() {
    assert!(matches!(
        grade("dialect: scheme, term: (expt 7 99999999999), diverges: true"),
        Grade::Undecided(_)
    ));
    assert!(matches!(grade("dialect: scheme, term: (eval 1), value: 0"), Grade::Undecided(_)));
}

#[test]
fn a_failure_shows_a_diff() {
    let Grade::Failed(mismatches) = grade("term: pred (pred 3), value: 1, steps: [pred 2, 0]")
    else {
        panic!()
    };
    assert_eq!(
        mismatches[0].to_string(),
        "--- expected steps\n+++ actual, from small\n  pred 2\n- 0\n+ 1\n"
    );
}

#[test]
fn blessing_changes_only_what_is_wrong() {
    let before = "\
# The λ header.
version: 1
cases:
  # Right already, in its own spelling.
  - name: z-right
    term: \\x. x
    value: \\q.q

  - value: \"9 \\\" # no\"   # was guessed
    name: wrong
    betas: 7
    term: (λx. x) 1
  - name: missing
    term: |
      # not a YAML comment
      succ true

    # about the note
    note: kept
  - name: was-an-error
    term: pred 1 # here
    error: arity
    steps:
      # first
      - '5' # second
    rules: [E-IfTrue]
    proof: # third
  - {name: flow, term: pred 2}
  - name: block
    term: '0'
    value: | # fourth
      1
    proof: |
      (1) ⊢ nonsense
# The end.
";
    let after = "\
# The λ header.
version: 1
cases:
  # Right already, in its own spelling.
  - name: z-right
    term: \\x. x
    value: \\q.q

  - value: '1'   # was guessed
    name: wrong
    betas: 1
    term: (λx. x) 1
  - name: missing
    term: |
      # not a YAML comment
      succ true
    error: wrong-type

    # about the note
    note: kept
  - name: was-an-error
    term: pred 1 # here
    value: '0'
    # first
    # second
    steps:
      - '0'
    rules: ['E-PredSucc']
    # third
    proof: |
      (1) ⊢ 1 ⇓ 1  B-Value
      (2) ⊢ pred 1 ⇓ 0  B-PredSucc (1)
  - {name: flow, term: pred 2, value: '1'}
  - name: block
    term: '0'
    # fourth
    value: '0'
    proof: |
      (1) ⊢ 0 ⇓ 0  B-Zero
# The end.
";
    assert_eq!(blessed(before), after);
    assert_eq!(blessed(after), after);
    assert!(
        parse(after, Defaults::default())
            .unwrap()
            .iter()
            .all(|case| case.run(ALL) == Grade::Passed)
    );
}

#[test]
fn blessing_copes_with_awkward_layouts() {
    for (before, after) in [
        (
            "- name: a\n  term: 0\n  diverges: true\n  value:\n",
            "- name: a\n  term: 0\n  value: '0'\n",
        ),
        (
            "- name: a\n  term: 0\n  value: 0\n  betas: null\n",
            "- name: a\n  term: 0\n  value: 0\n  betas: 0\n",
        ),
        (
            "- name: a\n  term: 0\n  value: 0\n  proof:\n    # to do\n",
            "- name: a\n  term: 0\n  value: 0\n  proof: \"(1) ⊢ 0 ⇓ 0  B-Zero\\n\"\n    # to do\n",
        ),
        ("- name: a\n  term: pred 1", "- name: a\n  term: pred 1\n  value: '0'"),
        ("- name: a\n  term: pred 1\n  value:", "- name: a\n  term: pred 1\n  value: '0'"),
        ("- name: a\n  term: |\n    pred 1", "- name: a\n  term: |\n    pred 1\n  value: '0'"),
        (
            "- name: a\n  term: |+\n    pred 1\n\n",
            "- name: a\n  term: |+\n    pred 1\n  value: '0'\n\n",
        ),
    ] {
        assert_eq!(blessed(&file(before)), file(after));
    }
}

#[test]
fn a_file_that_is_json_stays_json() {
    let before = r#"{"version":1,"cases":[{"name":"a","term":"succ 0","value":"2","betas":7},{"name":"b","term":"0 0"}]}"#;
    let cases = serde_json::json!([{"name": "a", "term": "succ 0", "value": "1", "betas": 0}, {"name": "b", "term": "0 0", "error": "not-a-function"}]);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&blessed(before)).unwrap()["cases"],
        cases
    );
}

#[test]
fn nothing_is_blessed_without_agreement() {
    let omega = "(λx. x x) (λx. x x)";
    let disagreeing: &[&dyn Evaluator] = &[&Environments, &AlwaysZero];
    for (term, evaluators) in
        [("1", disagreeing), ("1", &[&Environments]), (omega, ALL), ("(", ALL)]
    {
        let text = file(&format!("  - {{name: a, term: {term}, fuel: 9, value: 5}}\n"));
        let result = bless(&text, Defaults::default(), evaluators, None).unwrap();
        assert_eq!((result.text, result.refused.len()), (text, 1));
    }
}

#[test]
fn an_edit_that_would_reach_another_case_is_refused() {
    let text = file("  - {name: a, term: 1, value: &v 2}\n  - {name: b, term: 2, value: *v}\n");
    assert!(
        bless(&text, Defaults::default(), ALL, None)
            .unwrap_err()
            .message
            .contains("cannot be edited safely")
    );
}

fn finding(text: &str) -> Finding {
    let oracle = Oracle { evaluators: vec![&AlwaysZero, &Environments], ..Oracle::default() };
    oracle.check(&[Dialect::Lambda.read_term(text).unwrap().into()]).findings.remove(0)
}

#[test]
fn a_finding_joins_any_layout_of_file() {
    let finding = finding("succ 4");
    for old in [
        "",
        "version: 1\ncases: [] # none yet\n",
        "version: 1\ncases:\n",
        "version: 1\ncases:\n- name: agreement-1 # taken\n  term: |\n    0\n  value: 0",
        "cases:\n    -\n      name: a\n      term: 0\n      value: 0\n# last\nversion: 1\n",
        "{version: 1, cases: [{name: a, term: 0, value: 0}]}",
        "{version: 1, cases: [ ]}",
        r#"{"version": 1, "cases": []}"#,
    ] {
        let new = save(old, &finding).unwrap().unwrap();
        let cases = parse(&new, Defaults::default()).unwrap();
        assert!(cases.iter().all(|case| case.run(ALL) == Grade::Passed), "{new}");
        assert!(matches!(cases.last().unwrap().run(&[&AlwaysZero]), Grade::Failed(_)), "{new}");
        assert_eq!(new.matches('#').count(), old.matches('#').count(), "{new}");
        assert_eq!(save(&new, &finding), Ok(None));
    }
}
