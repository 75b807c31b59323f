//! Languages from rules files: how soon they load, and `cbv` beside the built-in evaluator.

use lamcheck::rules::Language;
use lamcheck_rules::SHIPPED;

use crate::Measured;
use crate::growth::{Program, tenfold};
use crate::stopwatch::{LAMCHECK, best_of, process};

const LOAD_GOAL_MS: f64 = 20.0;
const SLOWDOWN_GOAL: f64 = 5.0;

/// Each takes some millions of β steps, and gives a constant.
const TERMS: [(&str, &str); 3] = [
    (
        "Church numerals: 2²⁰ negations",
        r"(\two. \mul. mul (two two two two) (two two two) (\b. if b then false else true) true)
          (\f. \x. f (f x)) (\a. \b. \f. a (b f))",
    ),
    (
        "a countdown through a fixed point",
        r"(\f. (\x. f (\v. x x v)) (\x. f (\v. x x v))) (\go. \n. if iszero n then 0 else go (pred n)) 1000000",
    ),
    (
        "nested loops in a deep environment",
        r"(\fix. \a. \b. \c. \d. \e. \f. \g. \h.
            fix (\outer. \i. if iszero i then a else
              fix (\inner. \j. if iszero j then outer (pred i) else (\u. inner (pred j)) a) 1000) 1000)
          (\f. (\x. f (\v. x x v)) (\x. f (\v. x x v))) 0 1 2 3 4 5 6 7",
    ),
];

const LOOP: Program = |n| format!("i := 0; while i <= {n} do i := i + 1");
const IFS: Program = |n| format!("{}true{}", "if ".repeat(n), " then true else false".repeat(n));
const COMMANDS: Program = |n| {
    let commands: Vec<_> = (0..n).map(|i| format!("x{} := x{i} + 1", i + 1)).collect();
    commands.join(";\n")
};
const LETS: Program = |n| {
    let lets: String = (0..n).map(|i| format!("let x{} = x{i} + 1 in\n", i + 1)).collect();
    format!("let x0 = 0 in\n{lets}x{n}")
};
const IN_CONTEXT: Program = |n| format!("{}5{} ->* ?", "pred (".repeat(n), ")".repeat(n));
const IN_RULES: Program =
    |n| format!("<{}skip{}, {{}}> ->* ?", "(".repeat(n), "; x := x + 1)".repeat(n));

/// As in `growth`. The sizes are large enough that starting the process is a small part.
const WORK: [(&str, &str, Program, usize); 6] = [
    ("`imp`, a loop", "eval --language imp", LOOP, 100_000),
    ("`cbv`, nested `if`", "eval --language cbv", IFS, 5_000),
    ("`imp`, a long program", "eval --language imp", COMMANDS, 5_000),
    ("`miniml`, a long program", "eval --language miniml", LETS, 5_000),
    ("`cbv`, a redex deep in a context", "eval --language cbv", IN_CONTEXT, 5_000),
    ("`imp`, a redex under many rules", "eval --language imp", IN_RULES, 5_000),
];

pub fn measure() -> Measured {
    for (name, _) in SHIPPED {
        let (seconds, language) = best_of(5, || Language::shipped(name));
        language.ok_or("a shipped language does not load")?;
        let verdict = if seconds * 1e3 <= LOAD_GOAL_MS { "met" } else { "SHORT" };
        println!("  loading {name:36} {:6.1} ms  goal {LOAD_GOAL_MS} ms, {verdict}", seconds * 1e3);
    }
    for (work, term) in TERMS {
        let run =
            |flag, name| process(3, &[LAMCHECK, "eval", "--fuel", "none", flag, name, "-e", term]);
        let (rules, built_in) = (run("--language", "cbv")?, run("--with", "env")?);
        if rules.output != built_in.output {
            return Err(format!("`cbv` and `env` differ on {work}").into());
        }
        let ratio = rules.seconds / built_in.seconds;
        let verdict = if ratio <= SLOWDOWN_GOAL { "met" } else { "SHORT" };
        println!(
            "  {work:44} {:6.0} ms  `env` {:4.0} ms  {ratio:4.1}× as long  goal {SLOWDOWN_GOAL}×, {verdict}",
            rules.seconds * 1e3,
            built_in.seconds * 1e3
        );
    }
    tenfold(&WORK)
}
