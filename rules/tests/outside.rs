//! Testing an interpreter of a language from a rules file. The interpreters are other rules files.

use std::cell::RefCell;
use std::collections::HashMap;
use std::io;
use std::num::NonZeroUsize;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use lamcheck_harness::{End, Reply, Symptom, Target, Verdict};
use lamcheck_proofs::Symbols;
use lamcheck_rules::{Diff, DiffReport, Habit, Language, Reply as Outcome, SHIPPED};

/// An interpreter that runs these rules, and then has its `manner`.
struct Rules<'a> {
    text: &'a str,
    manner: fn(&str, Reply) -> Reply,
    /// Whether it takes each line as a program.
    has_lines: bool,
}

fn rules(text: &str) -> Rules<'_> {
    Rules { text, manner: |_, reply| reply, has_lines: false }
}

fn load(text: &str) -> Rc<Language> {
    thread_local!(static LOADED: RefCell<HashMap<String, Rc<Language>>> = RefCell::default());
    let new = || Rc::new(Language::from_text("test", text).unwrap());
    LOADED.with_borrow_mut(|all| all.entry(text.to_owned()).or_insert_with(new).clone())
}

fn failure(output: &str, code: u8, message: &str) -> Reply {
    Reply::new(output, message, End::Failure(format!("exit code {code}")))
}

impl Rules<'_> {
    fn answer(&self, program: &str) -> Reply {
        assert!(program.is_ascii(), "{program}");
        let language = load(self.text);
        let Ok(query) = language.read(program, 0) else { return failure("", 65, "syntax error") };
        let outcome = language.evaluate(&query, 20_000, Symbols::Ascii);
        match (&outcome, outcome.exit()) {
            (_, Some(exit)) => failure(outcome.printed(), exit.status, &exit.message),
            (Outcome::NoRule, _) => failure("", 1, "stuck"),
            (Outcome::Limit(_), _) => failure("", 1, "stack overflow"),
            _ => {
                let value = outcome.value().map_or(String::new(), |value| value + "\n");
                Reply::new(outcome.printed().to_owned() + &value, "", End::Success)
            }
        }
    }
}

impl Target for Rules<'_> {
    fn run(&self, text: &str, _: Duration) -> io::Result<Reply> {
        let mut whole = Reply::new("", "", End::Success);
        for program in if self.has_lines { text.lines().collect() } else { vec![text] } {
            let reply = (self.manner)(program, self.answer(program));
            whole = Reply::new(whole.output + &reply.output, reply.errors, reply.end);
            if whole.end != End::Success {
                break;
            }
        }
        Ok(whole)
    }

    fn is_batched(&self) -> bool {
        true
    }
}

fn diff(right: &str, cases: u64) -> Diff {
    let mut diff = Diff::new(&load(right)).unwrap();
    (diff.settings.seed, diff.settings.cases) = (1, cases);
    diff
}

fn test(right: &str, cases: u64, target: &Rules) -> DiffReport {
    diff(right, cases).run(target, None, &|_| {}).unwrap()
}

fn extending(name: &str, changes: &str) -> String {
    format!("language changed extends {name}\n{changes}")
}

#[track_caller]
fn assert_agrees(report: &DiffReport) {
    let bugs: Vec<_> = report.bugs.iter().map(|bug| bug.account.to_string()).collect();
    assert_eq!(report.totals.verdict(), Verdict::Agree, "{}{:?}", bugs.join("\n"), report.totals);
}

/// The first name in the diagnosis of each bug, in order, if none has more than so many `nodes`.
#[track_caller]
fn blamed(report: &DiffReport, nodes: u64) -> Vec<&'static str> {
    let accounts = report.bugs.iter().map(|bug| &bug.account);
    let accounts = accounts.inspect(|bug| assert!(bug.nodes <= nodes, "{bug}"));
    let mut names: Vec<_> = accounts.map(|bug| bug.diagnosis[0]).collect();
    names.sort();
    names
}

fn skipped(report: &DiffReport) -> Vec<&'static str> {
    report.totals.skipped.iter().map(|feature| feature.name()).collect()
}

const DYNAMIC_SCOPE: &str = "judgment env
  ρ ⊢ t₁ t₂ ⇓ w    when ρ ⊢ t₁ ⇓ [ρ′](λx. t)    ρ ⊢ t₂ ⇓ w₂    ρ, x ↦ w₂ ⊢ t ⇓ w    [B-App]\n";
const LAZY_PRED: &str = "function less(n) = n\n  less(n) = n\n";

#[test]
fn a_right_interpreter_of_any_language_gives_no_alarm() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/languages"));
    let files = folder.unwrap().map(|file| std::fs::read_to_string(file.unwrap().path()).unwrap());
    let texts = files.chain(SHIPPED.iter().map(|(_, text)| text.to_string()));
    // Lox has tests of its own.
    for text in texts.filter(|text| text.contains("\nprogram ") && !text.contains("\nlanguage lox"))
    {
        let report = test(&text, 40, &rules(&text));
        assert_agrees(&report);
        assert!(report.totals.compared > 20 && skipped(&report).is_empty(), "{report:?}");
    }
}

#[test]
fn each_bug_is_one_small_finding_that_names_its_rule() {
    let (right, wrong) =
        (extending("cbv", ""), extending("cbv", &[DYNAMIC_SCOPE, LAZY_PRED].concat()));
    for has_lines in [false, true] {
        let report = test(&right, 400, &Rules { has_lines, ..rules(&wrong) });
        // `(λa. λb. a) 0 0` has nine nodes.
        let names = blamed(&report, 9);
        assert!(matches!(names[..], ["B-App", "less"] | ["B-App", "B-Pred"]), "{names:?}");
        assert!(report.bugs.iter().all(|bug| bug.account.explanation.starts_with("behaves as if")));
    }
}

#[test]
fn typed_programs_reach_every_constant() {
    let wrong = extending(
        "stlc",
        "function δ(v, v) = r\n  δ(hd, cons v₁ v₂) = v₁\n  δ(tl, cons v₁ v₂) = cons v₁ v₂\n  \
         δ(plus n₁, n₂) = n    when n = n₁ + n₂\n",
    );
    let report = test(&extending("stlc", ""), 400, &rules(&wrong));
    assert!(matches!(&report.bugs[..], [bug] if bug.account.source.contains("tl")), "{report:?}");
}

#[test]
fn typed_programs_find_a_bug_that_needs_a_list_of_two() {
    let wrong = extending(
        "stlc",
        "function δ(v, v) = r\n  δ(hd, cons v₁ (cons v₂ v)) = v₂\n  δ(hd, cons v₁ v₂) = v₁\n  \
         δ(tl, cons v₁ v₂) = v₂\n  δ(plus n₁, n₂) = n    when n = n₁ + n₂\n",
    );
    let report = test(&extending("stlc", ""), 400, &rules(&wrong));
    assert!(matches!(&report.bugs[..], [bug] if bug.account.source.contains("hd")), "{report:?}");
}

#[test]
fn a_parser_that_groups_wrongly_is_told_from_a_wrong_rule() {
    let levels = "precedence\n  left a * a\n  right a + a | a - a\n  prefix not b\n  left b and b\n  \
                  prefix if b then c else c | while b do c\n  right c ; c\n";
    let report = test(&extending("imp", ""), 300, &rules(&extending("imp", levels)));
    assert_eq!(blamed(&report, 7), ["precedence"]);
}

#[test]
fn the_number_of_jobs_changes_nothing() {
    let (right, wrong) = (extending("cbv", ""), extending("cbv", DYNAMIC_SCOPE));
    let [one, three] = [1, 3].map(|jobs| {
        let mut diff = diff(&right, 200);
        diff.jobs = NonZeroUsize::new(jobs).unwrap();
        let DiffReport { bugs, totals, rules: used, .. } =
            diff.run(&rules(&wrong), None, &|_| {}).unwrap();
        (bugs[0].account.to_string(), totals.compared, totals.nodes, used)
    });
    assert_eq!(one, three);
}

#[test]
fn a_form_that_is_lacking_is_left_out_but_one_that_sometimes_fails_is_not() {
    let right = extending("cbv", "");
    let manner =
        |program: &str, reply| if program.contains("if") { failure("", 1, "?") } else { reply };
    let report = test(&right, 100, &Rules { manner, ..rules(&right) });
    assert_agrees(&report);
    assert_eq!(skipped(&report), ["if-then-else"]);

    let wrong = extending("cbv", "function less(n) = n\n  less(n) = n - 1\n");
    let report = test(&right, 100, &rules(&wrong));
    assert!(skipped(&report).is_empty());
    assert!(matches!(&report.bugs[..], [bug] if bug.account.source == "pred 0"), "{report:?}");
}

#[test]
fn an_answer_may_have_other_names_spaces_and_order() {
    let right = extending("cbv", "program t  prints v    when closed t    t ⇓ v\n");
    let respelled = |_: &str, mut reply: Reply| {
        let word = |word: &str| if word == "a" { "other".to_owned() } else { word.to_owned() };
        let spaced = ["\\", ".", "(", ")"]
            .iter()
            .fold(reply.output, |text, sign| text.replace(sign, &format!(" {sign} ")));
        reply.output =
            format!("({})\r\n", Vec::from_iter(spaced.split_whitespace().map(word)).join("  "));
        reply
    };
    let report = test(&right, 200, &Rules { manner: respelled, ..rules(&right) });
    assert_agrees(&report);
    assert!(skipped(&report).is_empty());

    let opaque = |_: &str, reply: Reply| match reply.output.contains('\\') {
        true => Reply::new("<closure>\n", "", End::Success),
        false => reply,
    };
    let report = test(&right, 200, &Rules { manner: opaque, ..rules(&right) });
    assert_agrees(&report);
    assert!(skipped(&report).iter().all(|name| name.starts_with("prints:")), "{report:?}");
}

/// Sums with a choice, whose steps are those of the `choices`.
fn choosing(choices: &str) -> String {
    format!(
        "language choice\nsyntax\n  n ::= <natural>\n  e ::= n | e - e | either(e, e)\n  \
         E ::= [] | E - e | n - E    context of e\nprecedence\n  left e - e\n\
         judgment step:  e → e′    output e′\n  E[n₁ - n₂] → E[n]    when n = n₁ - n₂    [Subtract]\n\
         {choices}program e  prints n    when e →* n\n"
    )
}

#[test]
fn any_answer_that_the_rules_allow_is_right() {
    let [left, right] =
        ["e₁]    [Left]", "e₂]    [Right]"].map(|end| format!("  E[either(e₁, e₂)] → E[{end}\n"));
    let both = choosing(&format!("{left}{right}"));
    // The choice of either may be stuck, where that of the other is not.
    for choice in [&left, &right] {
        let report = test(&both, 300, &rules(&choosing(choice)));
        assert_agrees(&report);
        assert!(report.rules.contains_key("Left"));
    }
    let report =
        test(&both, 300, &rules(&choosing("  E[either(e₁, e₂)] → E[e₁ - e₂]    [Left]\n")));
    assert!(report.bugs.iter().any(|bug| bug.account.source.contains("either")), "{report:?}");
}

#[test]
fn an_answer_that_shows_a_fresh_name_is_not_compared() {
    let right = include_str!("languages/effects.rules");
    let renamed = |_: &str, mut reply: Reply| {
        reply.output = reply.output.replace("loc l", "loc cell");
        reply
    };
    let given = ["ref 1", "!(ref 1)"].map(str::to_owned);
    let report =
        diff(right, 0).run(&Rules { manner: renamed, ..rules(right) }, Some(&given), &|_| {});
    let totals = report.unwrap().totals;
    assert_eq!((totals.verdict(), totals.compared), (Verdict::Agree, 1));
    assert!(totals.shortfalls[0].contains("fresh name"));
}

#[test]
fn a_stuck_program_must_fail_only_if_the_profile_says_so() {
    let right = extending("imp", "remove B-Skip\nremove examples\n");
    let (lenient, mut strict) = (extending("imp", ""), diff(&right, 200));
    assert_agrees(&test(&right, 200, &rules(&lenient)));
    strict.profile.signals_errors = true;
    assert_agrees(&strict.run(&rules(&right), None, &|_| {}).unwrap());
    let report = strict.run(&rules(&lenient), None, &|_| {}).unwrap();
    assert_eq!(report.bugs[0].account.source, "skip");
}

#[test]
fn a_target_that_answers_each_line_gets_many_at_a_time() {
    struct Counted<'a>(Rules<'a>, AtomicU64);
    impl Target for Counted<'_> {
        fn run(&self, text: &str, timeout: Duration) -> io::Result<Reply> {
            self.1.fetch_add(1, Ordering::Relaxed);
            self.0.run(text, timeout)
        }

        fn is_batched(&self) -> bool {
            true
        }
    }
    let right = extending("cbv", "");
    for is_probed in [true, false] {
        let (mut diff, target) = (diff(&right, 300), Rules { has_lines: true, ..rules(&right) });
        diff.settings.assume = diff.features().0.into_iter().filter(|_| !is_probed).collect();
        let target = Counted(target, 0.into());
        assert_agrees(&diff.run(&target, None, &|_| {}).unwrap());
        assert!(target.1.into_inner() < 30);
    }
}

#[test]
fn a_target_that_keeps_state_between_lines_gets_one_at_a_time() {
    struct Leaky(String);
    impl Target for Leaky {
        fn run(&self, text: &str, timeout: Duration) -> io::Result<Reply> {
            let lines: Vec<_> = text.lines().map(|line| format!("({line})")).collect();
            let so_far = (1..=lines.len()).map(|count| lines[..count].join(" ; ") + "\n");
            Rules { has_lines: true, ..rules(&self.0) }.run(&so_far.collect::<String>(), timeout)
        }

        fn is_batched(&self) -> bool {
            true
        }
    }
    let right = extending("imp", "");
    let report = diff(&right, 200).run(&Leaky(right.clone()), None, &|_| {}).unwrap();
    assert_agrees(&report);
    assert_eq!(report.profile.unwrap().habits, [Habit::OneProgramARun]);
}

#[test]
fn most_lox_programs_end_and_print_and_between_them_use_every_rule() {
    let right = extending("lox", "");
    let prints = |program: &str, reply: Reply| {
        assert!(reply.end != End::Success || !reply.output.is_empty(), "{program}");
        reply
    };
    let report = test(&right, 300, &Rules { manner: prints, ..rules(&right) });
    assert_agrees(&report);
    assert!((20..120).contains(&report.totals.errors), "{:?}", report.totals);
    let (_, text) = SHIPPED.iter().find(|(name, _)| *name == "lox").unwrap();
    let names =
        text.lines().filter_map(|line| line.strip_suffix(']')?.rsplit_once(" [").map(|own| own.1));
    let names = names.filter(|name| name.starts_with(char::is_uppercase));
    // What `clock()` gives is left open.
    assert_eq!(
        Vec::from_iter(names.filter(|name| !report.rules.contains_key(name))),
        ["Call-Clock"]
    );
}

#[test]
fn a_failing_lox_program_loses_each_statement_that_it_does_not_need() {
    let (right, wrong) = (extending("lox", ""), "function not(b) = b\n  not(b) = false\n");
    let given = ["var a = 1; { print a; print !nil; print 2; } fun f() {} print a + a;".to_owned()];
    let report =
        diff(&right, 0).run(&rules(&extending("lox", wrong)), Some(&given), &|_| {}).unwrap();
    // `print !nil;` has three nodes.
    assert!(matches!(&report.bugs[..], [bug] if bug.account.nodes == 3), "{report:?}");
}

#[test]
fn exit_codes_are_compared_unless_the_target_has_none_of_them() {
    let right = extending("lox", "");
    let chatty = |_: &str, reply: Reply| match reply.end {
        End::Success => reply,
        _ => Reply::new(reply.output + &reply.errors, "", End::Success),
    };
    let report = test(&right, 100, &Rules { manner: chatty, ..rules(&right) });
    assert_agrees(&report);
    assert_eq!(report.profile.unwrap().habits, [Habit::ErrorsOnOutput, Habit::OtherExitCodes]);

    let always_65 = |_: &str, reply: Reply| match reply.end {
        End::Success => reply,
        _ => failure(&reply.output, 65, &reply.errors),
    };
    let report = test(&right, 100, &Rules { manner: always_65, ..rules(&right) });
    // To give a runtime error the code 65 looks the same as to call it a static one.
    assert!(matches!(blamed(&report, 3)[..], ["status" | "ending"]));
    assert_eq!(report.bugs[0].account.symptom, Symptom::Error);
}
