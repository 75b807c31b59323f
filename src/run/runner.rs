//! Evaluates top-level forms one after another, for `eval` and `repl`.

use std::io::Write;

use lamcheck_evaluators::{Meter, Session};
use lamcheck_semantics::{Constant, Expression, Fuel, Outcome, Shape};

use crate::flags::options::Options;
use crate::io::input::Input;
use crate::io::output::{Output, show_now};
use crate::io::signals;
use crate::io::status::{Failure, Status};
use crate::report::json;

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
        let is_endless = fuel == Fuel::Unlimited && matches!(out, Output::Stdout(_));
        if !json && (out.is_terminal() || is_endless) {
            meter = meter.with_echo(|text| {
                if !show_now(text) {
                    signals::interrupt();
                }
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
            Ok(_) if expression.is_definition => Ok(()),
            Ok(value) if value.as_constant() == Some(&Constant::Unspecified) => Ok(()),
            Ok(value) => {
                let values = match value.as_constant() {
                    Some(Constant::Literal(values)) if values.shape() == Shape::Values => {
                        &values[..]
                    }
                    _ => std::slice::from_ref(value),
                };
                values.iter().try_for_each(|value| {
                    self.end_line()?;
                    Ok(writeln!(self.out, "{}", self.input.notation.write(value))?)
                })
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

    pub fn end_program(&mut self) -> Result<(), Failure> {
        match self.unreported.take().filter(|outcome| !outcome.output.is_empty()) {
            Some(outcome) => {
                Ok(self.out.json(&json::Outcome::new(&outcome, self.input.notation))?)
            }
            None => Ok(()),
        }
    }
}
