//! `lamcheck step`

use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::{Args, ValueEnum};
use lamcheck_evaluators::Evaluator;
use lamcheck_semantics::{Fuel, Limit, Notation, Outcome, Rule, Term};

use crate::diagnostic::Diagnostic;
use crate::input::InputArgs;
use crate::interactive::{debugger, terminal::Terminal};
use crate::options::{self, Job, Options};
use crate::output::Output;
use crate::publication::{self, PublicationArgs};
use crate::render::publish::{Medium, Recorder};
use crate::render::{json, steps};
use crate::status::{Failure, Status};

/// Every step is printed, so an endless term must be stopped much sooner than in `eval`.
pub const DEFAULT_FUEL: Fuel = Fuel::Betas(10_000);

/// Print each reduction with its rule
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck step -e '(\\x. pred x) (if true then 2 else 0)'")]
pub struct Step {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator [default: small, or heap by need]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name())]
    with: Option<String>,
    /// Go forward and back, one step at a time
    #[arg(long, conflicts_with_all = ["json", "output", "format"])]
    interactive: bool,
    /// The layout [default: text]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    publication: PublicationArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// A term a line, with its rule in a comment
    Text,
    /// The same for LaTeX, with each redex underlined
    Latex,
    /// A page that walks forward and back, with the redex marked
    Html,
}

impl Step {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let medium = match self.format {
            Some(_) if options.json => {
                return Err(
                    Diagnostic::error("--json and --format ask for different formats").into()
                );
            }
            Some(Format::Latex) => Some(Medium::Latex),
            Some(Format::Html) => Some(Medium::Html),
            Some(Format::Text) | None => None,
        };
        let edition = self.publication.edition(medium)?;
        let input = self.input.read(options)?;
        let (fuel, lines) = (options.fuel.unwrap_or(DEFAULT_FUEL), input.all_lines()?);
        let evaluator = options.evaluator(&self.with, input.notation.dialect, Job::Trace)?;
        let tracer = Tracer { evaluator, options, lines: &lines };
        let mut terminal = self.interactive.then(Terminal::new).transpose()?;
        let (mut status, mut traces) = (input.status(), Vec::new());
        for (i, unit) in input.units().iter().enumerate() {
            if i > 0 && !options.json && edition.is_none() {
                writeln!(out)?;
            }
            let outcome = match &mut terminal {
                Some(terminal) => {
                    debugger::debug(&tracer, &unit.term, false, input.notation, terminal, out)?
                }
                None if let Some(edition) = edition => {
                    let mut recorder = Recorder::new(&unit.term, input.notation, edition.quota());
                    let outcome = tracer.trace(&unit.term, |step| {
                        recorder.as_mut().is_some_and(|r| r.record(step))
                    });
                    traces.extend(recorder.map(|recorder| recorder.finish(&outcome)));
                    outcome
                }
                None => print(&tracer, &unit.term, input.notation, options.json, out)?,
            };
            if let Err(halt) = &outcome.result {
                input.explain(halt, unit, fuel, out)?;
            }
            status = status.max(Status::of(&outcome));
        }
        if let Some(edition) = edition {
            publication::write(edition.traces(&traces, evaluator.strategy()), out)?;
        }
        Ok(status)
    }
}

/// Runs a small-step evaluator for as long as its steps can be shown.
pub struct Tracer<'a> {
    pub evaluator: &'a dyn Evaluator,
    pub options: &'a Options,
    pub lines: &'a str,
}

impl Tracer<'_> {
    /// `observe` gives whether it wants more steps. If not, the rest are taken unseen.
    pub fn trace(
        &self,
        term: &Term,
        mut observe: impl FnMut(lamcheck_evaluators::Step) -> bool,
    ) -> Outcome {
        let meter = || self.options.meter(DEFAULT_FUEL).with_input(self.lines);
        if term.is_vast() {
            return meter().outcome(Err(Limit::ResultSize.into()));
        }
        // Printing is work too, and a term that grows at each step does little else.
        let (mut allowance, mut watched) =
            (Limit::work(self.options.fuel.unwrap_or(DEFAULT_FUEL)) / 4, true);
        let outcome = self.evaluator.trace(term, &mut meter(), &mut |step| {
            let limit = if step.term.is_vast() { Limit::ResultSize } else { Limit::Work };
            if let Some(left) =
                allowance.checked_sub(steps::bulk(&step)).filter(|_| !step.term.is_vast())
            {
                (allowance, watched) = (left, observe(step));
                if watched {
                    return ControlFlow::Continue(());
                }
            }
            ControlFlow::Break(limit.into())
        });
        outcome.filter(|_| watched).unwrap_or_else(|| self.evaluator.run_on(term, &mut meter()))
    }
}

fn print(
    tracer: &Tracer,
    term: &Term,
    notation: Notation,
    as_json: bool,
    out: &mut Output,
) -> io::Result<Outcome> {
    if !as_json && !term.is_vast() {
        writeln!(out, "{}{}", notation.symbol("  ", "   "), notation.print(term))?;
    }
    let mut written = Ok(());
    let outcome = tracer.trace(term, |step| {
        written = match as_json {
            true => out.json(&json::Step::new(&step, notation)),
            false => writeln!(out, "{}", steps::line(&step, notation)),
        };
        written.is_ok() && !matches!(out, Output::Closed)
    });
    written?;
    // The steps of `heap` show only cells, so the result has yet to be seen.
    match &outcome.result {
        Ok(value) if !as_json && tracer.evaluator.has_rule(Rule::G) => {
            writeln!(out, "= {}", notation.write(value))?
        }
        _ => {}
    }
    Ok(outcome)
}
