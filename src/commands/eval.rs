//! `lamcheck eval`

use std::io::{self, Write};

use clap::Args;
use lamcheck_evaluators::{Evaluator, Machine, Meter, Session};
use lamcheck_semantics::{Constant, Expression, Fuel, Outcome};

use crate::input::{Input, InputArgs};
use crate::options::{self, DEFAULT_FUEL, Job, Options};
use crate::output::Output;
use crate::render::json;
use crate::status::{Failure, Status};

/// The machine gets through this about as soon as the others get through `DEFAULT_FUEL`.
pub const MACHINE_FUEL: Fuel = Fuel::Betas(100_000_000);

/// Print the program's output, and the value of each expression
#[derive(Args)]
#[command(
    after_help = "Examples:\n  lamcheck eval -e '(\\x. \\y. x) 0 true'\n  lamcheck eval program.scm"
)]
pub struct Eval {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator [default: the fastest for the strategy]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name())]
    with: Option<String>,
}

impl Eval {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let input = self.input.read(options)?;
        let evaluator = options.evaluator(&self.with, input.notation.dialect, Job::Evaluate)?;
        let fuel = options.fuel.unwrap_or(if evaluator.name() == Machine.name() {
            MACHINE_FUEL
        } else {
            DEFAULT_FUEL
        });
        let mut runner = Runner::new(&input, options, fuel, out);
        let mut status = input.status();
        for program in &input.programs {
            let mut session = evaluator.session();
            for expression in &program.expressions {
                let ended = runner.run(&mut session, expression)?;
                status = status.max(ended);
                if ended != Status::Success && program.sequential {
                    break;
                }
            }
            runner.end_program()?;
        }
        Ok(status)
    }
}

/// Evaluates top-level forms, and shows their results.
pub struct Runner<'a> {
    input: &'a Input,
    fuel: Fuel,
    json: bool,
    out: &'a mut Output,
    meter: Meter,
    /// JSON has no line for a definition, so what one prints waits for the next line.
    unreported: Option<Outcome>,
    mid_line: bool,
}

impl<'a> Runner<'a> {
    pub fn new(input: &'a Input, options: &Options, fuel: Fuel, out: &'a mut Output) -> Runner<'a> {
        let json = options.json;
        let mut meter = input.feed(options.meter(fuel), !json && matches!(out, Output::Stdout(_)));
        if !json && out.is_terminal() {
            // A terminal that has gone away is noticed when the result is written.
            meter = meter.with_echo(|text| {
                drop(io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()))
            });
        }
        Runner { input, fuel, json, out, meter, unreported: None, mid_line: false }
    }

    pub fn run(
        &mut self,
        session: &mut Session,
        expression: &Expression,
    ) -> Result<Status, Failure> {
        self.meter.refuel();
        let result = session(&expression.term, &mut self.meter);
        let mut outcome = self.meter.outcome(result);
        let status = Status::of(&outcome);
        if self.json {
            outcome.output.insert_str(
                0,
                &self.unreported.take().map_or(String::new(), |earlier| earlier.output),
            );
            match expression.is_definition && status == Status::Success {
                true => self.unreported = Some(outcome),
                false => self.out.json(&json::Outcome::new(&outcome, self.input.notation))?,
            }
        } else {
            self.show(&outcome, expression)?;
        }
        self.out.flush()?;
        Ok(status)
    }

    fn show(&mut self, outcome: &Outcome, expression: &Expression) -> Result<(), Failure> {
        self.out.verbatim(&outcome.output)?;
        self.mid_line =
            outcome.output.chars().next_back().map_or(self.mid_line, |last| last != '\n');
        match &outcome.result {
            Ok(value) if value.as_constant() == Some(&Constant::Unspecified) => Ok(()),
            Ok(value) => {
                self.end_line()?;
                Ok(writeln!(self.out, "{}", self.input.notation.write(value))?)
            }
            Err(halt) => {
                if self.out.is_terminal() {
                    self.end_line()?;
                }
                self.input.explain(halt, expression, self.fuel, self.out)
            }
        }
    }

    /// Ends the line that the program's output has left open.
    pub fn end_line(&mut self) -> Result<(), Failure> {
        Ok(if std::mem::take(&mut self.mid_line) { writeln!(self.out) } else { Ok(()) }?)
    }

    fn end_program(&mut self) -> Result<(), Failure> {
        match self.unreported.take().filter(|outcome| !outcome.output.is_empty()) {
            Some(outcome) => {
                Ok(self.out.json(&json::Outcome::new(&outcome, self.input.notation))?)
            }
            None => Ok(()),
        }
    }
}
