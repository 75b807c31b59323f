//! `lamcheck step`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use lamcheck_evaluators::EvaluatorName;
use lamcheck_proofs::{Edition, Medium};
use lamcheck_semantics::{Fuel, Outcome, Rule, Term};

use crate::flags::language::JudgmentArg;
use crate::flags::options::{self, Job, Options};
use crate::flags::publication::{self, PublicationArgs};
use crate::interactive::{debugger, terminal::Terminal};
use crate::io::input::InputArgs;
use crate::io::output::Output;
use crate::io::signals;
use crate::io::status::{Failure, Status};
use crate::report::{json, steps};
use crate::rules::{self, step::Audience};
use crate::run::tracer::{DEFAULT_FUEL, Tracer};

/// Print each reduction with its rule
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck step -e '(\\x. pred x) (if true then 2 else 0)'")]
pub struct Step {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator [default: small, or heap by need]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name(Job::Trace))]
    with: Option<EvaluatorName>,
    #[command(flatten)]
    judgment: JudgmentArg,
    /// Go forward and back, one step at a time
    #[arg(long, conflicts_with_all = ["json", "output", "format"])]
    interactive: bool,
    /// The layout [default: by -o's extension, else text]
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
    /// The kind of document that the flags ask for, unless they ask for lines of text or JSON.
    pub fn edition(&self, options: &Options) -> Result<Option<Edition>, Failure> {
        self.publication.edition(match self.format {
            Some(_) if options.json => return Err(Failure::new(publication::TWO_FORMATS)),
            Some(Format::Latex) => Some(Medium::Latex),
            Some(Format::Html) => Some(Medium::Html),
            Some(Format::Text) => None,
            None => match options.extension()?.as_deref().filter(|_| !options.json) {
                Some("tex") => Some(Medium::Latex),
                Some("html" | "htm") => Some(Medium::Html),
                _ => None,
            },
        })
    }

    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let edition = self.edition(options)?;
        if let Some(language) = options.rules_without(self.with)? {
            let input = rules::input::Input::read(&language, &self.input, options)?;
            let mut terminal = self.interactive.then(Terminal::new).transpose()?;
            let audience =
                terminal.as_mut().map(Audience::Debugger).or(edition.map(Audience::Document));
            let audience = audience.unwrap_or(Audience::Lines);
            return rules::step::run(&input, self.judgment.name.as_deref(), audience, out);
        }
        self.judgment.refuse()?;
        let input = self.input.read(options)?;
        let (fuel, lines) = (options.fuel.unwrap_or(DEFAULT_FUEL), input.all_lines()?);
        let evaluator = options.evaluator(self.with, input.notation.dialect, Job::Trace)?;
        let tracer = Tracer { evaluator, options, lines: &lines, notation: input.notation };
        let mut terminal = self.interactive.then(Terminal::new).transpose()?;
        let (mut status, mut reductions) = (input.status(), Vec::new());
        for (i, unit) in input.units().iter().enumerate() {
            if i > 0 && !options.json && edition.is_none() {
                writeln!(out)?;
            }
            let outcome = match &mut terminal {
                Some(terminal) => debugger::debug(&tracer, &unit.term, false, terminal, out)?,
                None if let Some(edition) = edition => {
                    let (outcome, reduction) = tracer.record(&unit.term, edition.quota());
                    reductions.extend(reduction);
                    outcome
                }
                None => print(&tracer, &unit.term, out)?,
            };
            if let Err(halt) = &outcome.result {
                input.explain(halt, unit, fuel, out)?;
            }
            status = status.max(Status::of(&outcome));
        }
        if let Some(edition) = edition {
            let title = format!("Reduction under the strategy {}", evaluator.strategy());
            publication::write(edition.reductions(&reductions, &title), out)?;
        }
        Ok(status)
    }
}

fn print(tracer: &Tracer, term: &Term, out: &mut Output) -> io::Result<Outcome> {
    let (notation, as_json) = (tracer.notation, tracer.options.json);
    if !as_json && !term.is_vast() {
        writeln!(out, "{}{}", notation.symbol("  ", "   "), notation.print(term))?;
    }
    let (mut written, mut unshown) = (Ok(()), Some(term));
    let start = |term| json::Start::new(term, notation, tracer.evaluator.strategy());
    let outcome = tracer.trace(term, |step| {
        written = match as_json {
            true => out.json(&json::Step::new(&step, notation, unshown.take().map(start))),
            false => writeln!(out, "{}", steps::line(&step, notation)),
        };
        let is_read = written.is_ok() && !matches!(out, Output::Closed);
        if !is_read && tracer.options.fuel == Some(Fuel::Unlimited) {
            signals::interrupt();
        }
        is_read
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
