//! `lamcheck step`

use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::Args;
use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{Fuel, Halt, Limit, Notation, Outcome, Term};

use crate::diagnostic::Diagnostic;
use crate::options::{self, InputArgs, Options};
use crate::output::Output;
use crate::render::json;
use crate::status::{Failure, Status};

/// Every step is printed, so an endless term must be stopped much sooner than in `eval`.
const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000);

/// Print each reduction with its rule
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck step -e '(\\x. pred x) (if true then 2 else 0)'")]
pub struct Step {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator
    #[arg(long, value_name = "NAME", default_value = "small", value_parser = options::evaluator())]
    with: &'static dyn Evaluator,
}

impl Step {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let (probe, no_fuel) = (Term::constant(0), Fuel::Betas(0));
        if self.with.trace(&probe, no_fuel, &mut |_| ControlFlow::Continue(())).is_none() {
            let message = format!("`{}` does not take steps", self.with.name());
            return Err(Diagnostic::error(message)
                .help(Some("use --with small, or `prove`"))
                .into());
        }
        let input = self.input.read(options)?;
        let fuel = options.fuel.unwrap_or(DEFAULT_FUEL);
        let mut status = Status::Success;
        for (i, expression) in input.expressions.iter().enumerate() {
            if i > 0 && !options.json {
                writeln!(out)?;
            }
            let mut printer = Printer { out, notation: input.notation, json: options.json };
            let outcome = printer.trace(self.with, &expression.term, fuel)?;
            if let Err(halt) = &outcome.result {
                input.explain(halt, expression, fuel, out)?;
            }
            status = status.max(Status::of(&outcome));
        }
        Ok(status)
    }
}

struct Printer<'a> {
    out: &'a mut Output,
    notation: Notation,
    json: bool,
}

impl Printer<'_> {
    fn trace(&mut self, evaluator: &dyn Evaluator, term: &Term, fuel: Fuel) -> io::Result<Outcome> {
        let too_large = Outcome { result: Err(Limit::ResultSize.into()), betas: 0 };
        if term.size() > Limit::NODES {
            return Ok(too_large);
        }
        if !self.json {
            writeln!(
                self.out,
                "{}{}",
                self.notation.symbol("  ", "   "),
                self.notation.print(term)
            )?;
        }
        // Printing is work too, and a term that grows at each step does little else.
        let (mut allowance, mut written) = (Limit::work(fuel) / 4, Ok(()));
        let outcome = evaluator.trace(term, fuel, &mut |step| {
            let left = allowance.checked_sub(step.term.size());
            let limit = match left {
                _ if step.term.size() > Limit::NODES => Limit::ResultSize,
                None => Limit::Work,
                Some(left) => {
                    (allowance, written) = (left, self.step(&step));
                    if written.is_ok() && !matches!(self.out, Output::Closed) {
                        return ControlFlow::Continue(());
                    }
                    Limit::Work
                }
            };
            ControlFlow::Break(Halt::Limit(limit))
        });
        written?;
        Ok(match (outcome, &self.out) {
            // With nobody reading, only the exit code is left to get right.
            (None, _) | (_, Output::Closed) => evaluator.run(term, fuel),
            (Some(outcome), _) => outcome,
        })
    }

    fn step(&mut self, step: &lamcheck_evaluators::Step) -> io::Result<()> {
        let term = self.notation.print(&step.term);
        let via: Vec<_> = step.via.iter().map(|rule| rule.name()).collect();
        if self.json {
            return self.out.json(&json::Step { rule: step.rule.name(), term, via });
        }
        let via = match via.len() {
            0 => String::new(),
            1..=4 => format!(" in {}", via.join(", ")),
            more => format!(" in {} and {} more", via[..3].join(", "), more - 3),
        };
        writeln!(self.out, "{} {term}    -- {}{via}", self.notation.symbol("→", "->"), step.rule)
    }
}
