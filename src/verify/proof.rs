//! The verdict on a written derivation.

use std::collections::HashSet;

use lamcheck_proofs::written::{End, Established, Evidence, Verdict};
use lamcheck_semantics::{Claim, Dialect, Halt, Objection, Outcome, Strategy, WrittenProof};

use super::{Setting, with_slips};

/// What `proof` establishes, and the outcome that it proves.
pub fn check(proof: &WrittenProof, setting: Setting) -> Result<(Established, Outcome), Objection> {
    let usual = match proof.dialect {
        // No derivation by substitution is by need.
        Dialect::Hyperlisp if !proof.has_environments() => Strategy::Name,
        dialect => dialect.strategy(),
    };
    let strategy = setting.strategy.unwrap_or(usual);
    let outcome = proof.check(strategy);
    let verdict = outcome.as_ref().map_err(Objection::clone);
    let verdict: Verdict = verdict.map(|outcome| established(proof, strategy, outcome, setting));
    Ok((with_slips(verdict, &proof.slips())?, outcome?))
}

fn established(
    proof: &WrittenProof,
    strategy: Strategy,
    outcome: &Outcome,
    setting: Setting,
) -> Established {
    let end = match &outcome.result {
        Err(halt @ Halt::Error(_)) => End::Stuck(halt.message(setting.notation())),
        _ => End::Value,
    };
    let claims: Vec<&Claim> = proof.claims.iter().flatten().collect();
    let (conclusion, length) = (claims[claims.len() - 1], claims.len() as u64);
    let cited: HashSet<_> = claims.iter().flat_map(|claim| &claim.premises).collect();
    let idle = claims
        .iter()
        .find(|claim| claim.number != conclusion.number && !cited.contains(&claim.number));
    Established {
        kind: Evidence::Derivation,
        line: claims[0].line,
        strategy: strategy.name(),
        length,
        term: conclusion.term.clone(),
        last: conclusion.value.clone(),
        premises: 0,
        end,
        warnings: Vec::from_iter(idle.map(|idle| {
            format!(
                "line {}: nothing cites ({}), and the conclusion is ({})",
                idle.line, idle.number, conclusion.number
            )
        })),
    }
}
