//! The words by which an error is known in what a target prints.

use std::sync::LazyLock;

use lamcheck_semantics::{Constant, Term};
use regex_lite::{Match, Regex};

/// What nearly every interpreter prints when it meets an error, and no generated program does.
pub(super) static LIKE_AN_ERROR: LazyLock<Regex> = LazyLock::new(|| {
    let words = "error|exception|unbound|undefined|unknown|unsupported|unexpected|invalid|cannot|stuck|not (a|an|found|defined|implemented|supported)";
    Regex::new(&format!("(?i)({words})")).expect("the pattern is well formed")
});

/// Whether `output` has a sign of an error that `program` cannot have printed itself.
pub(super) fn has_foreign_sign(output: &str, program: Option<&Term>) -> bool {
    let word = |term: &Term| match term.as_constant()? {
        Constant::Text(text) => Some(text.to_lowercase() + " "),
        Constant::Symbol(name) => Some(name.as_str().to_lowercase() + " "),
        _ => None,
    };
    let parts = program.filter(|term| !term.is_vast()).into_iter().flat_map(Term::subterms);
    let data: String = parts.filter_map(word).collect();
    let is_own = |sign: Match| sign.as_str().split(' ').all(|w| data.contains(&w.to_lowercase()));
    // That word alone is a value in JavaScript.
    let mut lines = output.lines().filter(|line| line.trim() != "undefined");
    lines.any(|line| !LIKE_AN_ERROR.find_iter(line).all(is_own))
}
