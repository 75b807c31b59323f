//! In 4 GB of address space, the command names each limit that it meets, and spoils no file.
#![cfg(unix)]

use std::fs;
use std::process::{Command, Output, Stdio};

use lamcheck_evaluators::ALL;
use lamcheck_semantics::{Dialect, Strategy};
use tempfile::TempDir;

use crate::binary::LAMCHECK;

/// 4 GB, and ten minutes of processor time.
const CAPS: &str = "ulimit -v 4194304; ulimit -t 600";
const DEEP: usize = 100_000;

/// Runs `command` after the shell's `setup`, in a folder where the file `input` holds `text`.
fn run_after(setup: &str, command: &str, text: &str) -> (Output, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), text).unwrap();
    let script = format!("{setup}; exec \"$0\" {command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, LAMCHECK]).current_dir(&folder);
    (shell.stdin(Stdio::null()).output().unwrap(), folder)
}

/// The command ends with `code`, and says `words`.
fn ends(command: &str, text: &str, code: i32, words: &str) {
    let (ran, _) = run_after(CAPS, &format!("{command} input"), text);
    let said = String::from_utf8([ran.stderr, ran.stdout].concat()).unwrap();
    let (text, start) =
        (&text[..text.floor_char_boundary(80)], &said[..said.floor_char_boundary(400)]);
    assert!(
        ran.status.code() == Some(code) && said.contains(words),
        "{command} on {text}: {}\n{start}",
        ran.status
    );
}

/// `eval` with each evaluator that has one of the `strategies`.
fn evaluations(dialect: Dialect, strategies: &[Strategy]) -> Vec<String> {
    let chosen = ALL.iter().filter(|evaluator| strategies.contains(&evaluator.strategy()));
    let chosen =
        chosen.filter(|evaluator| dialect != Dialect::Scheme || evaluator.name() != "heap");
    chosen
        .map(|e| {
            format!("eval --dialect {dialect} --strategy {} --with {}", e.strategy(), e.name())
        })
        .collect()
}

fn by_value_in_scheme() -> Vec<String> {
    evaluations(Dialect::Scheme, &[Strategy::Value])
}

#[test]
#[ignore = "slow: reads 20 MB in each dialect"]
fn twenty_million_open_parentheses_are_refused() {
    let text = "(".repeat(20_000_000);
    for dialect in Dialect::ALL {
        ends(&format!("eval --dialect {dialect}"), &text, 2, "nesting is deeper than the limit");
    }
    ends("verify", &text, 2, "nesting is deeper than the limit");
    ends("corpus", &text, 2, "invalid type");
    ends("merge", &text, 2, "is not a report");
}

#[test]
#[ignore = "slow: reads 30 MB in each dialect"]
fn millions_of_words_are_refused_though_they_do_not_nest() {
    for dialect in Dialect::ALL {
        ends(&format!("eval --dialect {dialect}"), &"x ".repeat(15_000_000), 2, "words");
    }
}

#[test]
#[ignore = "slow: runs every evaluator"]
fn the_longest_input_that_is_read_fits_in_memory() {
    let text = format!("(or {})", "#f ".repeat(749_990));
    ends("eval --dialect scheme", &text, 0, "#f");
    ends("check --dialect scheme", &text, 0, "agree");
    let text = format!("λx. {}", "x ".repeat(1_999_990));
    ends("eval", &text, 0, "λx. x x");
    ends("check --law agreement", &text, 0, "agree");
}

#[test]
fn a_file_of_more_than_32_mib_is_refused() {
    ends("eval", &" ".repeat((32 << 20) + 1), 2, "32 MiB");
}

#[test]
#[ignore = "slow: fills the stack of each evaluator"]
fn endless_recursion_meets_the_limit_on_depth() {
    for command in by_value_in_scheme() {
        ends(&format!("{command} --fuel none"), "(define (f) (+ 1 (f))) (f)", 3, "depth");
    }
    ends("eval --strategy normal --fuel none", "(λx. x x x) (λx. x x x)", 3, "depth");
}

#[test]
fn a_number_squared_for_ever_meets_the_limit_on_numbers() {
    for command in by_value_in_scheme() {
        ends(
            &format!("{command} --fuel none"),
            "(let f ((n 3)) (f (* n n)))",
            3,
            "size of a number",
        );
    }
}

#[test]
fn a_value_of_two_to_the_sixty_nodes_meets_the_limit_on_results() {
    let text = format!("let d = λx y. x x in {}0{}", "d (".repeat(60), ")".repeat(60));
    for command in evaluations(Dialect::Lambda, &[Strategy::Value]) {
        ends(&command, &text, 3, "a result of more than");
    }
}

#[test]
fn a_list_of_ten_billion_items_meets_the_limit_on_memory() {
    for command in by_value_in_scheme() {
        ends(&format!("{command} --fuel none"), "(make-list 10000000000 0)", 3, "memory");
    }
}

#[test]
#[ignore = "slow: fills the heap"]
fn data_that_grows_for_ever_meets_the_limit_on_memory() {
    for text in [
        "(let f ((l '(1))) (f (append l l)))",
        "(let f ((k car)) (f (lambda () k)))",
        "(apply append (make-list 100000 (make-list 5000000 1)))",
        "(define l (make-list 1000000 1)) (define (f . a) (cons (apply f l) a)) (f)",
    ] {
        for with in ["machine", "env"] {
            ends(&format!("eval --dialect scheme --fuel none --with {with}"), text, 3, "memory");
        }
    }
}

#[test]
#[ignore = "slow: fills the heap"]
fn objects_and_continuations_that_grow_for_ever_meet_a_limit() {
    for text in [
        "(let f ((v (vector 1))) (f (vector-append v v)))",
        "(let f ((s (string #\\a))) (string-set! s 0 #\\b) (f (string-append s s)))",
        "(let f ((l '())) (f (cons (make-vector 1000 0) l)))",
        "(let f () (+ 1 (call/cc (lambda (k) (f)))))",
        "(let f () (guard (e (#f 1)) (f)))",
        "(let ((p (open-output-string))) (let f () (write-string \"abc\" p) (f)))",
    ] {
        for with in ["machine", "cek"] {
            let command = format!("eval --dialect scheme --fuel none --with {with}");
            ends(&command, text, 3, "error[limit]");
        }
    }
}

#[test]
fn a_vector_of_ten_billion_items_meets_the_limit_on_memory() {
    for command in by_value_in_scheme() {
        ends(&format!("{command} --fuel none"), "(make-vector 10000000000 0)", 3, "memory");
    }
}

#[test]
#[ignore = "slow: runs every evaluator"]
fn nesting_a_hundred_thousand_deep_works_in_every_evaluator() {
    let text = format!("{}0{}", "(λx. succ x) (".repeat(DEEP), ")".repeat(DEEP));
    for command in evaluations(Dialect::Lambda, Strategy::ALL) {
        ends(&command, &text, 0, "100000");
    }
}

#[test]
fn the_machine_has_room_for_any_number_of_variables_and_operands() {
    for width in [255, 256, 257, 3000] {
        let each =
            |piece: fn(usize) -> String| (1..=width).map(piece).collect::<Vec<_>>().join(" ");
        let (names, numbers) = (each(|i| format!("x{i}")), each(|i| i.to_string()));
        let text = format!(
            "(define (f {names}) (lambda () (set! x{width} (+ x{width} x1)) (+ {names})))
             (define (g n {names}) (if (= n 0) ((f {names})) (g (- n 1) {names})))
             (g 3 {numbers})"
        );
        let sum = width * (width + 1) / 2 + 1;
        ends("eval --dialect scheme --with machine", &text, 0, &format!("{sum}\n"));
    }
}

/// Past the limit on a file's size a write kills the process, or fails if that signal is ignored.
#[test]
fn a_write_that_fails_or_is_cut_off_leaves_the_old_file_whole() {
    let old = format!(
        "version: 1\ncases:\n  - {{name: a, term: pred 9, value: 2}}\n# {}\n",
        "-".repeat(9000)
    );
    for command in [
        "corpus --bless input",
        "diff --dialect lambda -e 'succ 0' --save input -- echo 0",
        "eval --dialect scheme -e '(make-list 9000 0)' -o input",
    ] {
        let after = |setup| {
            let (ran, folder) = run_after(setup, command, &old);
            (ran.status.code(), fs::read_to_string(folder.path().join("input")).unwrap() == old)
        };
        assert!(!after(CAPS).1, "{command} writes the file");
        assert_eq!(after("ulimit -f 4; ulimit -c 0"), (None, true), "{command}");
        assert_eq!(after("ulimit -f 4; trap '' XFSZ"), (Some(2), true), "{command}");
    }
}

#[test]
fn a_replay_command_survives_the_shell() {
    let replay = |command: &str| {
        let (ran, _) = run_after(CAPS, command, "succ 0");
        let report: serde_json::Value = serde_json::from_slice(&ran.stdout).unwrap();
        report["findings"][0]["replay"].as_str().unwrap().to_owned()
    };
    let first =
        replay(r"diff --json --dialect lambda input -- sh -c 'echo 0' 'it'\''s $0' '`x`; *' ''");
    assert!(shlex::split(&first).unwrap().ends_with(&["it's $0", "`x`; *", ""].map(String::from)));
    assert_eq!(replay(&first.replacen("lamcheck diff", "diff --json", 1)), first);
}

#[test]
fn an_input_limit_gives_the_same_exit_code_in_every_kind_of_file() {
    let numeral = "7".repeat(100_001);
    ends("verify", &format!("pred {numeral}\n-> 0"), 2, "limit of 100000 digits");
    ends(
        "corpus",
        &format!("version: 1\ncases:\n  - {{name: a, term: pred {numeral}, value: 0}}"),
        2,
        "limit of 100000 digits",
    );
}

#[test]
fn marks_that_are_never_closed_take_no_time_to_pass() {
    for mark in ["\\\"", "#<procedure "] {
        let text = format!("(1) {} => 0  B-Zero", mark.repeat(200_000));
        let (ran, _) = run_after("ulimit -t 60", "verify --dialect scheme input", &text);
        assert_eq!(ran.status.code(), Some(2), "{mark}");
    }
}

#[test]
fn a_campaign_takes_only_the_threads_that_it_has_room_for() {
    let (ran, _) = run_after(CAPS, "check --jobs 1000 --cases 3000 --seed 1", "");
    assert_eq!(ran.status.code(), Some(0), "{ran:?}");
}

#[test]
fn a_closed_pipe_ends_a_run_that_has_no_fuel() {
    for command in ["step --fuel none", "eval --fuel none", "eval --fuel 9 -o /dev/stdout"] {
        let command = format!("{command} --dialect scheme input | head -1");
        let (ran, _) = run_after("ulimit -t 20", &command, "(let f () (display 1) (newline) (f))");
        let said = String::from_utf8(ran.stderr).unwrap();
        assert!(
            !ran.stdout.is_empty() && (said.is_empty() || said.contains("out of fuel")),
            "{command}: {said}"
        );
    }
}

#[test]
fn an_output_that_cannot_be_written_is_refused_before_the_run() {
    for flag in ["-o no/such", "--save no/such", "--report no/such", "--save input", "-o ."] {
        let (ran, _) = run_after("ulimit -t 20", &format!("check --time 1h {flag}"), "not: golden");
        assert_eq!(ran.status.code(), Some(2), "{flag}");
    }
    let (ran, folder) = run_after(CAPS, "eval - -o input < input", "succ 0");
    assert_eq!(
        (ran.status.code(), &*fs::read_to_string(folder.path().join("input")).unwrap()),
        (Some(2), "succ 0")
    );
}

#[test]
fn endless_standard_input_is_refused() {
    for command in ["repl", "eval --dialect lisp -e '(input)'", "step --interactive -e 'pred 1'"] {
        let (ran, _) = run_after(CAPS, &format!("{command} < /dev/zero"), "");
        let said = String::from_utf8(ran.stderr).unwrap();
        assert!(
            ran.status.code() == Some(2) && said.contains("limit of 32 MiB"),
            "{command}: {said}"
        );
    }
}
