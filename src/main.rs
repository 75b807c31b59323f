//! The `lamcheck` command.

mod commands;
mod flags;
mod interactive;
mod io;
mod report;
mod rules;
mod run;
mod verify;
mod views;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{check, corpus, diff, documents, eval, faults, merge, prove, repl, step};
use flags::options::Options;
use io::output::Output;
use io::status::{self, Failure, Status};

/// Evaluation is mostly the making and freeing of small nodes.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// A test oracle for formal semantics: what a term means, why, and whether evaluators agree.
#[derive(Parser)]
#[command(version, after_help = status::HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten, next_help_heading = "Common options")]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Check),
    Diff(diff::Diff),
    Eval(eval::Eval),
    Prove(prove::Prove),
    Step(step::Step),
    Verify(commands::verify::Verify),
    Draw(commands::draw::Draw),
    Languages(commands::languages::Languages),
    Corpus(corpus::Corpus),
    Faults(faults::Faults),
    Merge(merge::Merge),
    Repl(repl::Repl),
    Completions(documents::Completions),
    Man(documents::Manual),
}

fn run(Cli { command, options }: Cli) -> Result<Status, Failure> {
    if options.language.is_some() && options.dialect.is_some() {
        return Err(Failure::new("give --language or --dialect, not both"));
    }
    let options = options.settled();
    options.spare("-".as_ref())?;
    let mut out = Output::new(options.output.clone())?;
    let status = match command {
        Command::Check(check) => check.run(&options, &mut out),
        Command::Diff(diff) => diff.run(&options, &mut out),
        Command::Eval(eval) => eval.run(&options, &mut out),
        Command::Prove(prove) => prove.run(&options, &mut out),
        Command::Step(step) => step.run(&options, &mut out),
        Command::Verify(verify) => verify.run(&options, &mut out),
        Command::Draw(draw) => draw.run(&options, &mut out),
        Command::Languages(languages) => languages.run(&options, &mut out),
        Command::Corpus(corpus) => corpus.run(&options, &mut out),
        Command::Faults(faults) => faults.run(&options, &mut out),
        Command::Merge(merge) => merge.run(&options, &mut out),
        Command::Repl(repl) => repl.run(&options, &mut out),
        Command::Completions(completions) => completions.run(Cli::command(), &mut out),
        Command::Man(manual) => manual.run(Cli::command(), &mut out),
    }?;
    out.finish(status)?;
    Ok(status)
}

fn main() -> ExitCode {
    run(Cli::parse()).unwrap_or_else(Failure::report).into()
}
