//! `lamcheck eval`

use clap::Args;
use lamcheck_evaluators::{Evaluator, EvaluatorName, Machine, is_interrupted};
use lamcheck_semantics::{Changes, Fuel};

use crate::flags::options::{self, DEFAULT_FUEL, Job, Options};
use crate::io::input::InputArgs;
use crate::io::output::Output;
use crate::io::signals;
use crate::io::status::{Failure, Status};
use crate::rules;
use crate::run::runner::Runner;

/// The machine gets through this about as soon as the others get through `DEFAULT_FUEL`.
pub const MACHINE_FUEL: Fuel = Fuel::Betas(100_000_000);

/// Print the program's output, and the value of each expression
#[derive(Args)]
#[command(
    after_help = "Examples:\n  lamcheck eval -e '(\\x. \\y. x) 0 true'\n  lamcheck eval program.scm\n  \
                  lamcheck eval --language imp -e 'x := 2 * 3'"
)]
pub struct Eval {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator [default: the fastest for the strategy]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name(Job::Evaluate))]
    with: Option<EvaluatorName>,
}

impl Eval {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        if let Some(language) = options.rules_without(self.with)? {
            let input = rules::input::Input::read(&language, &self.input, options)?;
            if options.output.is_none() {
                signals::interrupt_on_ctrl_c();
            }
            return rules::eval::run(&input, out);
        }
        let input = self.input.read(options)?;
        let evaluator = options.evaluator(self.with, input.notation.dialect, Job::Evaluate)?;
        let fuel = options.fuel.unwrap_or(if evaluator.name() == Machine.name() {
            MACHINE_FUEL
        } else {
            DEFAULT_FUEL
        });
        // Ctrl-C then shows what has been printed. It must still end a wait for input.
        if options.output.is_none() && !input.reads() {
            signals::interrupt_on_ctrl_c();
        }
        let mut runner = Runner::new(&input, options, fuel, out);
        let mut status = input.status();
        for program in &input.programs {
            let forms = program.expressions.iter().map(|expression| &expression.term);
            let mut session = evaluator.session(Changes::of_all(forms));
            for expression in &program.expressions {
                let ended = runner.run(&mut session, expression)?;
                status = status.max(ended);
                if ended != Status::Success && program.sequential || is_interrupted() {
                    break;
                }
            }
            runner.end_program()?;
            if is_interrupted() {
                return Ok(status.max(Status::NoVerdict));
            }
        }
        Ok(status)
    }
}
