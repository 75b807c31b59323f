//! `lamcheck eval`

use std::io::Write;

use clap::Args;
use lamcheck_evaluators::Evaluator;

use crate::options::{self, DEFAULT_FUEL, InputArgs, Options};
use crate::output::Output;
use crate::render::json;
use crate::status::{Failure, Status};

/// Print the value of each expression
#[derive(Args)]
#[command(after_help = "Example:\n  lamcheck eval -e '(\\x. \\y. x) 0 true'")]
pub struct Eval {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator
    #[arg(long, value_name = "NAME", default_value = "env", value_parser = options::evaluator())]
    with: &'static dyn Evaluator,
}

impl Eval {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        let input = self.input.read(options)?;
        let fuel = options.fuel.unwrap_or(DEFAULT_FUEL);
        let mut status = Status::Success;
        for expression in &input.expressions {
            let outcome = self.with.run(&expression.term, fuel);
            match &outcome.result {
                _ if options.json => out.json(&json::Outcome::new(&outcome, input.notation))?,
                Ok(value) => writeln!(out, "{}", input.notation.print(value))?,
                Err(halt) => input.explain(halt, expression, fuel, out)?,
            }
            out.flush()?;
            status = status.max(Status::of(&outcome));
        }
        Ok(status)
    }
}
