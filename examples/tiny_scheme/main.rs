//! A buggy interpreter to try lamcheck on, as a command and from a test.
//!
//! ```sh
//! cargo build --example tiny_scheme
//! cargo run -- diff -- target/debug/examples/tiny_scheme {}
//! cargo test --example tiny_scheme
//! ```

mod interpreter;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: tiny_scheme FILE")?;
    let (output, _) = interpreter::run(&std::fs::read_to_string(path)?)?;
    print!("{output}");
    Ok(())
}

#[test]
fn lamcheck_names_the_mistake() {
    use lamcheck::{Dialect, Diff};

    let evaluate = |source: &str| interpreter::run(source).map(|(_, value)| value.to_string());
    let report = Diff::new(Dialect::Scheme).test(evaluate);

    // Once an interpreter is right, its test ends with `report.assert_agrees()`.
    let diagnoses: Vec<_> =
        report.bugs.iter().flat_map(|bug| &bug.diagnosis).map(|fault| fault.name).collect();
    assert_eq!((report.bugs.len(), diagnoses), (1, vec!["dynamic-scope"]), "{report}");
}
