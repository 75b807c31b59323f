//! `machine` beside Petite Chez Scheme and Guile's interpreter, less each one's start-up.

use crate::stopwatch::{LAMCHECK, process};
use crate::{Measured, compare};

const RUNNERS: [(usize, &[&str]); 3] = [
    (7, &[LAMCHECK, "eval"]),
    (7, &["petite", "--script"]),
    (1, &["guile", "--no-auto-compile", "-s"]),
];

pub fn measure() -> Measured {
    let empty = tempfile::Builder::new().suffix(".scm").tempfile()?;
    std::fs::write(&empty, "(newline)")?;
    let run_each = |path: &str| {
        RUNNERS
            .iter()
            .map(|(runs, words)| process(*runs, &[words, &[path][..]].concat()))
            .collect::<Measured<Vec<_>>>()
    };
    let idle = run_each(&empty.path().to_string_lossy())?;
    for name in ["fib", "tak", "queens", "closures", "lists", "vectors", "strings", "continuations"]
    {
        let runs =
            run_each(&format!("{}/benches/peers/programs/{name}.scm", env!("CARGO_MANIFEST_DIR")))?;
        if runs.iter().any(|run| run.output.trim() != runs[0].output.trim()) {
            return Err(format!("the results for {name} differ").into());
        }
        let [ours, petite, guile] = [0, 1, 2].map(|i| runs[i].seconds - idle[i].seconds);
        if ours.min(petite).min(guile) <= 0.0 {
            return Err(format!("{name} took no longer than starting up").into());
        }
        compare(name, ours, "Petite", petite, 1.0);
        compare("", ours, "Guile", guile, 1.0);
    }
    Ok(())
}
