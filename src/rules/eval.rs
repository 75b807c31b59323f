//! `eval`: runs each program or query, and prints what it printed and its result.

use std::io::Write;

use lamcheck_evaluators::is_interrupted;
use lamcheck_rules::{Explanation, Language, Reply};
use lamcheck_semantics::brief;

use super::halt::Halt;
use super::input::Input;
use crate::io::diagnostic::Diagnostic;
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::json;

/// So many characters of each other answer are shown in the warning.
const LONGEST_OTHER: usize = 200;

/// The value in `reply` if it has one, or else how it fails, which `no_rule` may have to say.
pub fn result(reply: &Reply, no_rule: impl FnOnce() -> Halt) -> Result<Option<String>, Halt> {
    match reply {
        Reply::Limit(limit) => Err(Halt::Limit(*limit)),
        Reply::NoRule => Err(no_rule()),
        _ => reply.exit().map_or(Ok(reply.value()), |exit| Err(Halt::Exit(exit.clone()))),
    }
}

pub fn run(input: &Input, out: &mut Output) -> Result<Status, Failure> {
    let (language, fuel, symbols) = (input.language, input.fuel(Language::FUEL), input.symbols());
    let mut status = Status::Success;
    for (query, range) in input.queries()? {
        let reply = language.evaluate(&query, fuel, symbols);
        let mut output = reply.printed().to_owned();
        let result = result(&reply, || {
            let Explanation { proof, reasons, printed, .. } =
                language.explain(&query, fuel, symbols);
            output = printed;
            Halt::NoRule { reasons, partial: proof.map(Box::new) }
        });
        let others = match result {
            Ok(_) | Err(Halt::Exit(_)) => language.other_replies(&query, &reply, fuel, symbols),
            Err(_) => Vec::new(),
        };
        status = status.max(result.as_ref().err().map_or(Status::Success, Halt::status));
        if input.options.json {
            let others = others.iter().filter_map(Reply::value).collect();
            out.json(&json::Outcome::of_rules(&result, output, others).open(&reply))?;
        } else {
            out.verbatim(&output)?;
            match &result {
                Ok(Some(value)) => writeln!(out, "{value}")?,
                Ok(None) => {}
                Err(halt) => drop(halt.report(input, range.clone(), out)?),
            }
        }
        out.flush()?;
        if let Some(open) = reply.unspecified().filter(|_| !input.options.json) {
            Diagnostic::warning(format!("the language leaves open {}", open.reason)).emit();
        }
        if !others.is_empty() {
            let message = format!("the rules allow other answers too: {}", listed(&others, &reply));
            Diagnostic::warning(message).at(&input.source, range).emit();
        }
        if is_interrupted() {
            return Ok(status.max(Status::NoVerdict));
        }
    }
    Ok(status)
}

/// Each of the `others`, with what it prints if that is not what the `first` does.
fn listed(others: &[Reply], first: &Reply) -> String {
    let describe = |other: &Reply| {
        let value = other.value().or_else(|| Some(other.exit()?.message.clone()));
        let value = brief(&value.unwrap_or_default(), LONGEST_OTHER);
        match other.printed() == first.printed() {
            true => format!("`{value}`"),
            false => {
                format!("`{value}` after printing {:?}", brief(other.printed(), LONGEST_OTHER))
            }
        }
    };
    others.iter().map(describe).collect::<Vec<_>>().join(", ")
}
