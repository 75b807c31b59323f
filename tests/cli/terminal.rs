//! The REPL and the debugger, through a real terminal.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use rexpect::session::{PtySession, spawn_command};

use crate::binary::LAMCHECK;

struct Screen(PtySession);

impl Screen {
    fn start(arguments: &[&str], history: &Path) -> Screen {
        crate::signals::heed_signals();
        let mut command = Command::new(LAMCHECK);
        command
            .args(arguments)
            .env("TERM", "xterm")
            .env("LAMCHECK_HISTORY", history)
            .env_remove("NO_COLOR");
        command.env("COLUMNS", "100");
        Screen(spawn_command(command, Some(60_000)).unwrap())
    }

    fn sees(&mut self, text: &str) -> &mut Screen {
        // The library reads each byte as a character.
        self.0.exp_string(&text.bytes().map(char::from).collect::<String>()).unwrap();
        self
    }

    fn types(&mut self, keys: &str) -> &mut Screen {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
        self
    }

    /// Waits for `prompt`, and enters `line`.
    fn answers(&mut self, prompt: &str, line: &str) -> &mut Screen {
        self.sees(prompt).types(line).types("\r").sees("\n")
    }

    fn quits(&mut self, prompt: &str) {
        self.sees(prompt).types("\x04").0.exp_eof().unwrap();
    }
}

const SCHEME: &str = "scheme> ";

#[test]
fn entries_span_lines_are_editable_and_are_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let history = folder.path().join("history");
    let mut screen = Screen::start(&["repl", "--dialect", "scheme"], &history);
    screen.answers(SCHEME, "(define (double x)").answers("......> ", "(* x 2))");
    screen.answers(SCHEME, "(double 21)").sees("42");
    // The left arrow, and then a digit in the middle of the line.
    screen.answers(SCHEME, "(* 111 7)\x1b[D0").sees("7770").quits(SCHEME);
    let mut again = Screen::start(&["repl", "--dialect", "scheme"], &history);
    again.answers(SCHEME, "\x1b[A").sees("7770").quits(SCHEME);
}

#[test]
fn ctrl_c_stops_an_evaluation_or_an_entry_and_keeps_the_definitions() {
    let mut screen = Screen::start(&["repl", "--dialect", "scheme"], Path::new(""));
    screen.answers(SCHEME, "(define kept 1234) (* 11 11) (let spin () (spin))").sees("121");
    screen.types("\x03").sees("interrupted");
    screen.answers(SCHEME, "(never finished").sees("......> ").types("\x03");
    screen.answers(SCHEME, "(+ kept 1)").sees("1235").quits(SCHEME);
}

#[test]
fn the_debugger_goes_forward_and_back_with_the_redex_highlighted() {
    let highlighted = |redex| format!("\x1b[1m\x1b[7m{redex}\x1b[0m");
    let (first, second) = (
        format!("0/2  (+ 1 {})", highlighted("(* 2 3)")),
        format!("1/2  {}", highlighted("(+ 1 6)")),
    );
    let mut direct = Screen::start(
        &["step", "--interactive", "--dialect", "lisp", "-e", "(+ 1 (* 2 3))"],
        Path::new(""),
    );
    let mut repl = Screen::start(&["repl", "--dialect", "lisp"], Path::new(""));
    repl.answers("lisp> ", "(define unused 0)").answers("lisp> ", ":debug (+ 1 (* 2 3))");
    for screen in [&mut direct, &mut repl] {
        screen.sees(&first).sees("^^^^^^^ E-Prim").answers("step> ", "").sees(&second);
        screen
            .answers("step> ", "b")
            .sees(&first)
            .answers("step> ", "e")
            .sees("2/2  7")
            .answers("step> ", "q");
    }
    direct.0.exp_eof().unwrap();
    repl.quits("lisp> ");
}

#[test]
fn each_command_answers() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("library.scm");
    std::fs::write(&file, "(define (triple x) (* x 3))").unwrap();
    let mut screen = Screen::start(&["repl"], Path::new(""));
    screen.answers("lambda> ", ":help").sees(":debug TERM");
    screen.answers("lambda> ", ":strategy").sees("value");
    screen.answers("lambda> ", ":strategy sideways").sees("unknown strategy");
    screen.answers("lambda> ", ":dialect primal").answers("primal> ", "((K48)1)").sees("48");
    screen.answers("primal> ", &format!(":load {}", file.display()));
    screen.answers(SCHEME, ":prove (triple 5)").sees("(triple 5) | σ₁ ⇓ 15");
    screen.answers(SCHEME, ":check (triple 5)").sees("held on");
    screen.answers(SCHEME, ":frobnicate").sees("unknown command").quits(SCHEME);
}

#[test]
fn pasted_lines_are_entries_as_typed_ones_are() {
    let folder = tempfile::tempdir().unwrap();
    let mut screen = Screen::start(&["repl"], &folder.path().join("history"));
    screen
        .answers("lambda> ", "\x1b[200~a = \\x. succ\n  x\n:strategy name\na 40\x1b[201~")
        .sees("41");
    screen.answers("lambda> ", "b = 76\rsucc b").sees("77");
    screen.answers("lambda> ", "(succ").answers("...> ", ":quit").0.exp_eof().unwrap();
}

#[test]
fn the_debugger_ends_on_the_result_and_not_on_the_last_cell() {
    let folder = tempfile::tempdir().unwrap();
    let arguments = ["step", "--interactive", "--dialect=hyperlisp", "-e", "(CONS 1 (PLUS 1 1))"];
    Screen::start(&arguments, &folder.path().join("history"))
        .answers("step> ", "e")
        .sees("(1 . 2)");
}
