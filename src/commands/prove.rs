//! `lamcheck prove`

use std::io::{self, Write};

use clap::{Args, ValueEnum};
use lamcheck_evaluators::{Evaluator, EvaluatorName, Meter};
use lamcheck_proofs::{Edition, Medium, Tree};
use lamcheck_semantics::{Derivation, Fuel, Limit, Outcome, Proof, Term};

use crate::flags::options::{self, Job, Options};
use crate::flags::publication::{self, PublicationArgs};
use crate::io::input::{Input, InputArgs};
use crate::io::output::Output;
use crate::io::status::{Failure, Status};
use crate::report::json;
use crate::rules;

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

/// Writes proofs of any judgment, in the format that the flags ask for.
pub struct ProofPrinter {
    format: Option<Format>,
    edition: Option<Edition>,
    width: usize,
    /// A document is written at the end, with all its proofs.
    held: Vec<Proof>,
}

impl ProofPrinter {
    /// Whether the caller is to write each proof itself, as a [`json::Derivation`].
    pub fn is_json(&self) -> bool {
        self.format == Some(Format::Json)
    }

    /// Takes the proof of the expression at this `position` of the input.
    pub fn add(&mut self, position: usize, proof: Proof, out: &mut Output) -> io::Result<()> {
        let text = match self.format {
            None => proof.tree_or_numbered(self.width),
            Some(Format::Tree) => Tree::new(&proof, self.width).text(),
            Some(Format::Outline) => proof.outline(),
            Some(Format::Numbered) => proof.numbered(),
            Some(_) => {
                self.held.push(proof);
                return Ok(());
            }
        };
        write!(out, "{}{text}", if position > 0 { "\n" } else { "" })
    }

    pub fn finish(self, title: &str, out: &mut Output) -> Result<(), Failure> {
        let document = self.edition.map(|edition| edition.proofs(&self.held, title));
        document.map_or(Ok(()), |document| publication::write(document, out))
    }
}

impl Prove {
    pub fn run(self, options: &Options, out: &mut Output) -> Result<Status, Failure> {
        if let Some(language) = options.rules_without(self.with)? {
            let input = rules::input::Input::read(&language, &self.input, options)?;
            return rules::prove::run(&input, self.printer(options, out)?, out);
        }
        self.show(&self.input.read(options)?, false, options, out)
    }

    pub fn printer(&self, options: &Options, out: &Output) -> Result<ProofPrinter, Failure> {
        let format = match (options.json, self.format) {
            (true, None | Some(Format::Json)) => Some(Format::Json),
            (true, Some(_)) => return Err(Failure::new(publication::TWO_FORMATS)),
            (false, Some(format)) => Some(format),
            (false, None) => match options.extension()?.as_deref() {
                Some("tex") => Some(Format::Latex),
                Some("typ") => Some(Format::Typst),
                Some("svg") => Some(Format::Svg),
                Some("html" | "htm") => Some(Format::Html),
                Some("json") => Some(Format::Json),
                _ => None,
            },
        };
        let edition = self.publication.edition(match format {
            Some(Format::Latex) => Some(Medium::Latex),
            Some(Format::Typst) => Some(Medium::Typst),
            Some(Format::Svg) => Some(Medium::Svg),
            Some(Format::Html) => Some(Medium::Html),
            _ => None,
        })?;
        let width = self.publication.width.unwrap_or(out.width());
        Ok(ProofPrinter { format, edition, width, held: Vec::new() })
    }

    /// If `has_preamble`, each unit is `(begin preamble t)`, and only the proof of t is shown.
    pub fn show(
        &self,
        input: &Input,
        has_preamble: bool,
        options: &Options,
        out: &mut Output,
    ) -> Result<Status, Failure> {
        let mut printer = self.printer(options, out)?;
        let (fuel, lines) = (options.fuel.unwrap_or(DEFAULT_FUEL), input.all_lines()?);
        let evaluator = options.evaluator(self.with, input.notation.dialect, Job::Derive)?;
        let (mut status, notation) = (input.status(), input.notation);
        for (i, unit) in input.units().iter().enumerate() {
            let (outcome, derivation) = Prove::prove(evaluator, &unit.term, || {
                Meter::new(fuel).with_input(&lines).with_prefix(0)
            })?;
            let derivation =
                derivation.map(|whole| if has_preamble { whole.last_premise() } else { whole });
            let proof = derivation.map(|derivation| derivation.proof(notation));
            // A result too large to write out as a term still has a derivation.
            let proved =
                proof.as_ref().is_some_and(|proof| proof.lines.iter().all(|line| line.holds));
            if printer.is_json() {
                out.json(&json::Derivation::new(evaluator, &outcome, proof.as_ref(), notation))?;
            } else if let Some(proof) = proof {
                printer.add(i, proof, out)?;
            }
            if let (Err(halt), false) = (&outcome.result, proved) {
                input.explain(halt, unit, fuel, out)?;
                status = status.max(Status::of(&outcome));
            }
        }
        printer.finish(&format!("Derivation by {}", evaluator.strategy()), out)?;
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
            Some(Ok(derivation)) => checked(&derivation, term).map(|_| (outcome, Some(derivation))),
            Some(Err(halt)) => Ok((Outcome { result: Err(halt), ..outcome }, None)),
            None => Ok((outcome, None)),
        }
    }
}

/// The outcome that lamcheck's own `derivation` of `term` proves.
pub fn checked(derivation: &Derivation, term: &Term) -> Result<Outcome, Failure> {
    derivation.check(term).map_err(own_mistake)
}

pub fn own_mistake(invalid: impl std::fmt::Display) -> Failure {
    let message = format!("lamcheck's own derivation is invalid: {invalid}");
    Failure::with_help(message, "this is a bug in lamcheck: please report the term")
}
