//! Every item that `lamcheck` exports, used as a user would. What compiles here must always compile.

use std::io;
use std::num::NonZeroUsize;
use std::time::Duration;

use lamcheck::quickcheck::{Arbitrary, Gen};
use lamcheck::*;

/// Takes `pred` for `succ`.
struct CountsUp;

impl Interpreter for CountsUp {
    fn evaluate(&self, program: &str) -> Result<String, String> {
        evaluate(Dialect::Lambda, &program.replace("pred", "succ"))
            .map_err(|error| error.to_string())
    }
}

impl Target for CountsUp {
    fn run(&self, program: &str, _: Duration) -> io::Result<Reply> {
        Ok(match self.evaluate(program) {
            Ok(value) => Reply::new(format!("> {value}"), "", End::Success),
            Err(errors) => Reply::new("", errors, End::Failure("exit code 1".to_owned())),
        })
    }

    fn is_batched(&self) -> bool {
        false
    }

    fn survives_overflow(&self) -> bool {
        false
    }
}

#[test]
fn a_report_says_what_was_expected_and_what_happened() {
    let mut diff = Diff::new(Dialect::Lambda);
    (diff.seed, diff.cases, diff.size, diff.fuel) = (1, 100, 16, 1000);
    (diff.time, diff.timeout, diff.jobs) = (None, Duration::from_secs(60), NonZeroUsize::MIN);
    diff.shard = "1/2".parse::<Shard>().unwrap();
    diff.profile = Profile::new(Dialect::Lambda);
    (diff.profile.strategy, diff.profile.prints) = (Strategy::Value, Prints::Value);
    diff.profile.prompts = vec!["^> ".parse::<Pattern>().unwrap()];
    (diff.profile.errors, diff.profile.rename, diff.profile.prelude) = Default::default();
    diff.profile.traits = vec![Trait::BigIntegers];
    let all = Features::all(Dialect::Lambda, Strategy::Value);
    (diff.assume, diff.exclude) = (all.pick(["succ"]).unwrap(), all.pick(["let"]).unwrap());

    let given = [Case::read(Dialect::Lambda, "pred 1").unwrap()];
    for report in
        [diff.test(CountsUp), diff.run(&CountsUp).unwrap(), diff.run_on(&CountsUp, &given).unwrap()]
    {
        let DiffReport {
            bugs,
            cases,
            compared,
            avoided,
            interrupted,
            skipped,
            shortfalls,
            elapsed,
            ..
        } = &report;
        assert_eq!(
            (report.verdict(), *interrupted, shortfalls.len()),
            (Verdict::Disagree, false, 0)
        );
        assert!(*compared > 0 && avoided <= cases && !elapsed.is_zero());
        assert!(skipped.has("let") && all.without(skipped).names().any(|name| name == "pred"));
        let bug: &Bug = &bugs[0];
        let (Expectation { output, value, .. }, Behaviour::Answered(answer)) =
            (&bug.expected, &bug.actual)
        else {
            panic!("{bug}")
        };
        assert_eq!((&*bug.source, bug.program.trim(), bug.nodes), ("pred 0", "pred 0", 3));
        assert_eq!(
            (&**output, value.as_deref(), &*bug.expected.text(), &**answer),
            ("", Some("0"), "0", "1")
        );
        assert_eq!(
            (bug.symptom, bug.dialect, bug.strategy),
            (Symptom::WrongAnswer, Dialect::Lambda, Strategy::Value)
        );
        assert!(
            bug.count > 0
                && bug.diagnosis.is_empty()
                && bug.explanation().contains("no known fault")
        );
    }
    diff.run_on(&CountsUp, &[Case::read(Dialect::Lambda, "succ 1").unwrap()])
        .unwrap()
        .assert_agrees();
    let Reply { output, errors, end, .. } = CountsUp.run("0", diff.timeout).unwrap();
    assert_eq!((&*output, &*errors, end), ("> 0", "", End::Success));
    assert!(diff.run(&Process::new(["no-such-interpreter", "{}"], Dialect::Lambda)).is_err());
}

#[test]
fn words_and_errors_have_their_spellings() {
    assert_eq!(
        ("hyperlisp".parse(), Dialect::Hyperlisp.strategy()),
        (Ok(Dialect::Hyperlisp), Strategy::Need)
    );
    let UnknownWord { what, word, known, .. } = "fast".parse::<Strategy>().unwrap_err();
    assert_eq!((what, &*word, known[0]), ("strategy", "fast", Strategy::ALL[0].name()));
    let Remark { message, help, .. } = &*Dialect::Lambda.read_term("(0").unwrap_err();
    assert!(message.contains("never closed") && help.is_some());
    assert!(Dialect::Lambda.read_term(&"9".repeat(200_000)).unwrap_err().is_limit());
    let errors: [Malformed; 2] =
        ["(".parse::<Pattern>().unwrap_err(), "3/2".parse::<Shard>().unwrap_err()];
    let [pattern, shard] = errors.map(|error| io::Error::other(error).to_string());
    assert!(pattern.contains("regular expression") && shard.contains("I/N"));
    assert!(matches!(evaluate(Dialect::Lambda, "(0"), Err(NoValue::Syntax(_))));
    assert!(matches!(
        evaluate(Dialect::Lambda, "0 0"),
        Err(NoValue::Error(ErrorClass::NotAFunction, _))
    ));
    assert!(matches!(evaluate(Dialect::Scheme, "(eval 1)"), Err(NoValue::Undecided(_))));
    let Fault { name, explanation, .. } = Fault::named("dynamic-scope").unwrap();
    assert!(*name == "dynamic-scope" && explanation.contains("caller"));
}

#[test]
fn what_is_generated_prints_and_reads_back() {
    let g = &mut Gen::from_size_and_seed(20, 1);
    let terms: [Term; 4] = [
        <WellTyped>::arbitrary(g).0,
        Untyped::<true>::arbitrary(g).0,
        <Shadowing>::arbitrary(g).0,
        <Open>::arbitrary(g).0,
    ];
    let cases = terms.map(|term| (Dialect::Lambda, Case::from(term))).into_iter().chain([
        (Dialect::Scheme, SchemeProgram::arbitrary(g).0),
        (Dialect::Lisp, LispProgram::arbitrary(g).0),
        (Dialect::Primal, PrimalProgram::arbitrary(g).0),
        (Dialect::Hyperlisp, HyperlispProgram::arbitrary(g).0),
    ]);
    for (dialect, case) in cases {
        let notation = Notation::new(dialect).with_ascii(true);
        let read = notation.dialect.read_term(&case.source(notation)).unwrap();
        assert!(
            read.alpha_eq(case.term()) && read.size() == case.term().size(),
            "{}",
            notation.print(&read)
        );
    }
}

#[test]
fn a_term_that_is_too_large_to_print_says_so() {
    let doubling: String = (0..40).map(|n| format!("a{} = λf. f a{n} a{n}; ", n + 1)).collect();
    let term = Dialect::Lambda.read_term(&format!("a0 = 0; {doubling} a40")).unwrap();
    let notation = Notation::default();
    assert!(!notation.ascii);
    for text in [notation.print(&term), format!("{term:?}"), Case::from(term).source(notation)] {
        assert_eq!(text, "#<too large to print>");
    }
}
