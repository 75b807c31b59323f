//! `prove`: prints the derivation of each program or query, or as much of one as there is.

use lamcheck_proofs::Proof;
use lamcheck_proofs::written::{Ground, Trouble};
use lamcheck_rules::{Proving, Query, Reply};

use super::eval;
use super::halt::Halt;
use super::input::Input;
use crate::commands::prove::{ProofPrinter, own_mistake};
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::json;

/// Every judgment is kept and printed, so an endless search must be stopped sooner than in `eval`.
const DEFAULT_FUEL: u64 = 1_000_000;

pub fn run(input: &Input, mut printer: ProofPrinter, out: &mut Output) -> Result<Status, Failure> {
    let language = input.language;
    let (mut status, mut position) = (Status::Success, 0);
    for (query, range) in input.queries()? {
        let (proofs, reply, result) = checked(input, &query)?;
        if printer.is_json() {
            // The outcome is given even if there is no proof.
            for i in 0..proofs.len().max(1) {
                let outcome = json::Outcome::of_rules(&result, reply.printed().into(), Vec::new());
                out.json(&json::Derivation::of_rules(language, outcome, proofs.get(i)))?;
            }
        } else {
            for proof in proofs {
                printer.add(position, proof, out)?;
                position += 1;
            }
        }
        if let Err(halt) = result {
            status = status.max(halt.report(input, range, out)?);
        }
    }
    printer.finish(&format!("Derivation in {}", language.name()), out)?;
    Ok(status)
}

/// The proofs, whole or in part, the reply, and its value or why it has none.
type Proved = (Vec<Proof>, Reply, Result<Option<String>, Halt>);

/// Proves `query`. It fails if the checker finds the proof wrong.
pub fn checked(input: &Input, query: &Query) -> Result<Proved, Failure> {
    let Proving { reply, proofs, reasons, flaw, .. } =
        input.language.prove(query, input.fuel(DEFAULT_FUEL), input.symbols());
    match flaw {
        Some(Trouble(Ground::Wrong, invalid)) => return Err(own_mistake(invalid)),
        Some(Trouble(_, doubt)) => Diagnostic::warning(format!(
            "a judgment of this derivation was not checked again: {doubt}"
        ))
        .emit(),
        None => {}
    }
    let result = eval::result(&reply, || Halt::NoRule { reasons, partial: None });
    if result.is_ok() && proofs.is_empty() {
        let warning =
            Diagnostic::warning("the `program` line uses no judgment, so there is no derivation");
        warning.help(Some("`lamcheck eval` gives its result")).emit();
    }
    Ok((proofs, reply, result))
}
