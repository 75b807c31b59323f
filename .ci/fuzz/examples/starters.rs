//! Fills `corpus/` with the inputs that each fuzzer starts from, taken from the golden cases, the
//! tests of Scheme's syntax and the rules files.

use std::path::Path;
use std::{fs, io};

use lamcheck_corpus::{Case, Defaults, TARGETS, built_in, parse};
use lamcheck_evaluators::{ALL, Meter};
use lamcheck_fuzz::BEFORE_QUERY;
use lamcheck_semantics::{Dialect, Fuel, Notation, Strategy};
// Instrumented code calls into the fuzzer, so that must be linked here too.
use libfuzzer_sys as _;

fn main() -> io::Result<()> {
    let mut count = 0;
    let mut keep = |target: &str, bytes: &[u8]| {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(target);
        count += 1;
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(count.to_string()), bytes))
    };
    for (_, profile) in TARGETS {
        keep("yaml", profile.as_bytes())?;
    }
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/stored/1"))? {
        let path = entry?.path();
        if let Some(target @ ("json" | "rules" | "yaml")) =
            path.extension().and_then(|end| end.to_str())
        {
            keep(target, &fs::read(&path)?)?;
        }
    }
    for folder in ["languages", "tests/languages"] {
        for entry in
            fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../rules").join(folder))?
        {
            let file = fs::read_to_string(entry?.path())?;
            // Comments would take up the room that the fuzzer allows an input.
            let rules: String =
                file.split_inclusive('\n').filter(|line| !line.starts_with("# ")).collect();
            for query in file.lines().filter_map(|line| line.strip_prefix("example")) {
                keep("rules", format!("{rules}{BEFORE_QUERY}{}", query.trim()).as_bytes())?;
            }
        }
    }
    for table in ["forms", "hygiene", "patterns", "reading"] {
        let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../evaluators/tests/syntax");
        for program in fs::read_to_string(format!("{folder}/{table}.scm"))?.split("\n\n") {
            keep("lisps", program.as_bytes())?;
        }
    }
    for (_, file) in built_in() {
        let mut parts = file.split("\n  - name");
        let header = parts.next().unwrap_or_default();
        for case in parts.step_by(4) {
            keep("yaml", format!("{header}\n  - name{case}\n").as_bytes())?;
        }
        for case in parse(file, Defaults::default())
            .map_err(io::Error::other)?
            .into_iter()
            .filter(|case| !case.has_rules)
        {
            let reader = if case.dialect.is_lisp() { "lisps" } else { case.dialect.name() };
            keep(reader, case.term.as_bytes())?;
            let dialect = Dialect::ALL.iter().take_while(|other| **other != case.dialect);
            let strategy = Strategy::ALL.iter().take_while(|other| **other != case.strategy);
            let setting = [dialect.count() as u8, strategy.count() as u8];
            for text in evidence(&case) {
                keep("written", &[&setting, text.as_bytes()].concat())?;
            }
        }
    }
    Ok(())
}

/// The short derivations of `case`, and its reduction sequence if it has one.
fn evidence(case: &Case) -> Vec<String> {
    let Ok(term) = case.dialect.read_term(&case.term) else { return Vec::new() };
    let notation = Notation::new(case.dialect).with_ascii(case.line.is_multiple_of(2));
    let evaluators = ALL.iter().filter(|evaluator| evaluator.strategy() == case.strategy);
    let proofs = evaluators.filter_map(|evaluator| {
        let derivation = evaluator.derive(&term, &mut Meter::new(Fuel::Betas(6)).with_work(200));
        Some(derivation?.ok()?.proof(notation).numbered())
    });
    let steps = case.steps.iter().map(|steps| format!("{}\n→ {}", case.term, steps.join("\n→ ")));
    proofs.chain(steps).filter(|text| text.len() < 1000).collect()
}
