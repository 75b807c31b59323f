//! `lamcheck prove`

use std::io::Write;

use clap::{Args, ValueEnum};
use lamcheck_evaluators::{Evaluator, EvaluatorName, Meter};
use lamcheck_proofs::{Medium, Tree};
use lamcheck_semantics::{Derivation, Fuel, Limit, Outcome, Proof, Term};

use crate::flags::options::{self, Job, Options};
use crate::flags::publication::{self, PublicationArgs};
use crate::io::diagnostic::Diagnostic;
use crate::io::input::{Input, InputArgs};
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::json;

/// A derivation has at least three judgments for each β step, and a limit on their number.
const DEFAULT_FUEL: Fuel = Fuel::Betas(1_000_000);

/// Print the derivation of each expression
#[derive(Args, Default)]
#[command(after_help = "Example:\n  lamcheck prove --format numbered -e '(\\x. \\y. x) 0 true'")]
pub struct Prove {
    #[command(flatten)]
    input: InputArgs,
    /// The evaluator [default: env]
    #[arg(long, value_name = "NAME", value_parser = options::evaluator_name(Job::Derive))]
    with: Option<EvaluatorName>,
    /// The layout [default: by -o's extension, else tree if it fits the width, else numbered]
    #[arg(long)]
    format: Option<Format>,
    #[command(flatten)]
    publication: PublicationArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    /// Premises over a bar; a wide tree is split into named parts
    Tree,
    /// A judgment a line, citing its premises by number
    Numbered,
    /// The conclusion first, with its premises indented below it
    Outline,
    /// Trees for the package ebproof, split to fit a page
    Latex,
    /// The same for Typst, with no package
    Typst,
    /// The same as a picture
    Svg,
    /// A page on which to fold and explore it
    Html,
    /// One object a line
    Json,
}

impl Format {
    fn of_extension(extension: Option<String>) -> Option<Format> {
        match &*extension? {
            "tex" => Some(Format::Latex),
            "typ" => Some(Format::Typst),
            "svg" => Some(Format::Svg),
            "html" | "htm" => Some(Format::Html),
            "json" => Some(Format::Json),
            _ => None,
        }
    }

    fn medium(self) -> Option<Medium> {
        match self {
            Format::Latex => Some(Medium::Latex),
            Format::Typst => Some(Medium::Typst),
            Format::Svg => Some(Medium::Svg),
            Format::Html => Some(Medium::Html),
            Format::Tree | Format::Numbered | Format::Outline | Format::Json => None,
        }
    }
}

impl Prove {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        self.show(&self.input.read(options)?, false, options, out)
    }

    /// If `has_preamble`, each unit is `(begin preamble t)`, and only the proof of t is shown.
    pub fn show(
        &self,
        input: &Input,
        has_preamble: bool,
        options: &Options,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let format = match (options.json, self.format) {
            (false, None) => Format::of_extension(options.extension()?),
            (false, format) => format,
            (true, None | Some(Format::Json)) => Some(Format::Json),
            (true, Some(_)) => {
                return Err(
                    Diagnostic::error("--json and --format ask for different formats").into()
                );
            }
        };
        let edition = self.publication.edition(format.and_then(Format::medium))?;
        let (fuel, lines) = (options.fuel.unwrap_or(DEFAULT_FUEL), input.all_lines()?);
        let evaluator = options.evaluator(self.with, input.notation.dialect, Job::Derive)?;
        let (mut status, mut proofs) = (input.status(), Vec::new());
        for (i, unit) in input.units().iter().enumerate() {
            let (outcome, derivation) = Prove::prove(evaluator, &unit.term, || {
                Meter::new(fuel).with_input(&lines).with_prefix(0)
            })?;
            let derivation =
                derivation.map(|whole| if has_preamble { whole.last_premise() } else { whole });
            let proof = derivation.map(|derivation| derivation.proof(input.notation));
            if format == Some(Format::Json) {
                out.json(&json::Derivation::new(
                    evaluator,
                    &outcome,
                    proof.as_ref(),
                    input.notation,
                ))?;
            } else if let (Some(proof), None) = (&proof, edition) {
                let gap = if i > 0 { "\n" } else { "" };
                write!(
                    out,
                    "{gap}{}",
                    layout(proof, format, self.publication.width.unwrap_or(out.width()))
                )?;
            }
            // A result too large to write out as a term still has a derivation.
            let proved =
                proof.as_ref().is_some_and(|proof| proof.lines.iter().all(|line| line.holds));
            proofs.extend(proof.filter(|_| edition.is_some()));
            if let (Err(halt), false) = (&outcome.result, proved) {
                input.explain(halt, unit, fuel, out)?;
                status = status.max(Status::of(&outcome));
            }
        }
        if let Some(edition) = edition {
            let title = format!("Derivation by {}", evaluator.strategy());
            publication::write(edition.proofs(&proofs, &title), out)?;
        }
        Ok(status)
    }

    /// Nothing is shown that has not passed the checker.
    fn prove(
        evaluator: &dyn Evaluator,
        term: &Term,
        meter: impl Fn() -> Meter,
    ) -> Result<(Outcome, Option<Derivation>), Failure> {
        // An endless term is found out sooner, and in far less memory, when nothing is recorded.
        let outcome = evaluator.run_on(term, &mut meter());
        if !outcome.is_finished() && outcome.limit() != Some(Limit::ResultSize) {
            return Ok((outcome, None));
        }
        match evaluator.derive(term, &mut meter()) {
            Some(Ok(derivation)) => match derivation.check(term) {
                Ok(_) => Ok((outcome, Some(derivation))),
                Err(invalid) => Err(Diagnostic::error(format!(
                    "lamcheck's own derivation is invalid: {invalid}"
                ))
                .help(Some("this is a bug in lamcheck: please report the term"))
                .into()),
            },
            Some(Err(halt)) => Ok((Outcome { result: Err(halt), ..outcome }, None)),
            None => Ok((outcome, None)),
        }
    }
}

fn layout(proof: &Proof, format: Option<Format>, width: usize) -> String {
    match format {
        Some(Format::Tree) => Tree::new(proof, width).text(),
        Some(Format::Outline) => proof.outline(),
        Some(_) => proof.numbered(),
        None => Some(Tree::new(proof, width))
            .filter(Tree::is_whole)
            .map_or_else(|| proof.numbered(), |tree| tree.text()),
    }
}
