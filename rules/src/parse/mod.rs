//! One parser for rules, programs and queries, made from the productions of the language.
//!
//! It is Earley's, so it takes any grammar. Precedence prunes readings as they are found, and two
//! tokens of lookahead keep the time linear on the long, nearly deterministic text of a program.
//! Of the readings that are left the cheapest wins, and a tie is an error.

mod build;
mod builder;
mod chart;
mod contests;
mod cost;
mod errors;
mod grammar;
mod precedence;
mod premises;
mod readings;
mod terms;

pub use grammar::{Action, Grammar, Mode, Start, Terminal};
pub use precedence::{Fixity, Level};
pub use readings::{TreeId, Trees};

use crate::syntax::Signature;
use crate::token::{Read, Token};
use chart::{Chart, Settings, Stop};
use lamcheck_text::Span;

/// The reading of `tokens` as `start`. `whole` is where they stand, for when there are none.
pub fn parse(
    signature: &Signature,
    grammar: &Grammar,
    (tokens, whole): (&[Token], Span),
    start: Start,
    mode: Mode,
) -> Read<Trees> {
    let report = errors::Report { signature, grammar, tokens, whole };
    let classes =
        grammar.classify(signature, tokens, mode).map_err(|at| report.unknown_word(at))?;
    let strict = Settings {
        start: grammar.start(signature, start),
        mode,
        has_precedence: true,
        prunes_before: usize::MAX,
    };
    let run = |settings| Chart::new(grammar, &classes, settings);
    let read = |chart: &Chart, roots: &[u32]| readings::choose(signature, grammar, chart, roots);
    let chart = run(strict);
    match chart.stop {
        Stop::Accepted(ref roots) => {
            read(&chart, roots).map_err(|doubt| report.two_readings(&doubt))
        }
        // Text with very many readings takes cubic time.
        Stop::Exhausted => {
            Err(match chart.ambiguous_parts().find_map(|part| read(&chart, &[part]).err()) {
                Some(doubt) => report.two_readings(&doubt),
                None => report.too_large(),
            })
        }
        Stop::Rejected(at) => {
            drop(chart);
            // Precedence only chooses between readings, so it may not rule out the only one.
            let loose = run(Settings { has_precedence: false, ..strict });
            let is_readable = matches!(loose.stop, Stop::Accepted(_));
            let is_strict = mode != Mode::Rule && signature.lexicon.concrete.has_strict_precedence;
            if let (Stop::Accepted(roots), false) = (&loose.stop, is_strict)
                && let Ok(trees) = read(&loose, roots)
            {
                return Ok(trees);
            }
            drop(loose);
            Err(report.unexpected(
                &run(Settings { prunes_before: at.saturating_sub(1), ..strict }),
                is_readable,
            ))
        }
    }
}
