//! How the time and memory of a whole process grow when its work grows tenfold.

use crate::Measured;
use crate::stopwatch::{LAMCHECK, process};

pub type Program = fn(usize) -> String;

const NESTED: Program = |n| format!("λf. λx. {}x{}", "f (".repeat(n), ")".repeat(n));
const LETS: Program = |n| {
    format!(
        "let x0 = 0 in {}x{n}",
        (0..n).map(|i| format!("let x{} = succ x{i} in ", i + 1)).collect::<String>()
    )
};
const LOOP: Program =
    |n| format!("(let loop ((n {n}) (sum 0)) (if (= n 0) sum (loop (- n 1) (+ sum n))))");
const LIST: Program =
    |n| format!("(length (let build ((n {n})) (if (= n 0) '() (cons n (build (- n 1))))))");
const COUNT: Program =
    |n| format!("((LABEL F (LAMBDA N (IF (EQ N 0) 0 (PLUS 1 (F (PLUS N -1)))))) {n})");
const APPLIED: Program = |n| format!("({}) (λy. succ y) 0", NESTED(n));

/// What is measured, the command, the program, and its smaller size.
const WORK: [(&str, &str, Program, usize); 11] = [
    ("reading and printing a deep term", "eval --with subst", NESTED, 100_000),
    ("reading and `env`, many names", "eval --with env", LETS, 30_000),
    ("`env`, a loop", "eval --with env --dialect scheme", LOOP, 200_000),
    ("`env`, deep recursion", "eval --with env --dialect scheme", LIST, 50_000),
    ("`machine`, many names", "eval", LETS, 30_000),
    ("`machine`, a loop", "eval --dialect scheme", LOOP, 5_000_000),
    ("`machine`, deep recursion", "eval --dialect scheme", LIST, 500_000),
    ("`heap`", "eval --with heap --dialect hyperlisp", COUNT, 10_000),
    ("`small`, a deep redex", "eval --with small", APPLIED, 50_000),
    ("`prove`, a loop", "prove --format numbered --dialect scheme", LOOP, 2_000),
    ("`prove`, a deep term", "prove --format numbered", APPLIED, 5_000),
];

/// Runs each command on its program at its size, and at ten times that.
pub fn tenfold(works: &[(&str, &str, Program, usize)]) -> Measured {
    let file = tempfile::NamedTempFile::new()?;
    let path = file.path().to_string_lossy();
    for (work, flags, program, size) in works.iter().copied() {
        let run = |size| {
            std::fs::write(&file, program(size))?;
            process(
                3,
                &[LAMCHECK].into_iter().chain(flags.split(' ')).chain([&*path]).collect::<Vec<_>>(),
            )
        };
        let (small, large) = (run(size)?, run(size * 10)?);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "  {work:34} {size:>8} → ×10   time ×{time:4.1} to {:5.2} s   memory ×{memory:4.1} to {:4.0} MB",
            large.seconds, large.megabytes
        );
    }
    Ok(())
}

pub fn measure() -> Measured {
    tenfold(&WORK)?;
    let small = process(50, &[LAMCHECK, "eval", "-e", r"(\x. x) 0"])?;
    println!("  `eval -e` of a small term: {:.1} ms", small.seconds * 1e3);
    Ok(())
}
