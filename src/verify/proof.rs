//! The verdict on a written derivation.

use lamcheck_semantics::{Dialect, Halt, Objection, Outcome, Strategy, WrittenProof};

use super::Setting;
use crate::render::counts::counted;

/// What `proof` establishes, as a sentence and as an outcome.
pub fn check(proof: &WrittenProof, setting: Setting) -> Result<(String, Outcome), Objection> {
    let usual = match proof.dialect {
        // No derivation by substitution is by need.
        Dialect::Hyperlisp if !proof.has_environments() => Strategy::Name,
        dialect => dialect.strategy(),
    };
    let strategy = setting.strategy.unwrap_or(usual);
    let outcome = proof.check(strategy)?;
    let end = match &outcome.result {
        Err(halt @ Halt::Error(_)) => {
            format!(", of a stuck term: {}", halt.message(setting.notation()))
        }
        _ => String::new(),
    };
    let judgments = counted(proof.claims.len() as u64, "judgment");
    Ok((format!("a derivation by {strategy} in {judgments}{end}"), outcome))
}
