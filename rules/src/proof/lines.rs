//! Writes derivations, whole or partial, as the lines of a proof.

use lamcheck_proofs::{Line, Proof, Role, RuleSchema, Schemas, Symbols};
use lamcheck_text::NameSet;

use super::legend::Legend;
use crate::ids::RelationId;
use crate::run::Derivation;
use crate::show::Printer;
use crate::term::Term;
use crate::token::ascii;
use crate::{Language, Limit};

/// The label of `a →* b`, whose premises are its steps.
pub const STEPS: &str = "steps";
const MAX_LINES: usize = 2_000_000;
/// Reading a line back costs more than printing it, so only so many are.
const CHECKED_LINES: usize = 5_000;

/// A judgment, before it is written.
pub struct Judgment<'a> {
    pub relation: RelationId,
    pub is_steps: bool,
    pub inputs: &'a [Term],
    /// `None` if it was not derived.
    pub outputs: Option<&'a [Term]>,
    pub rule: Option<usize>,
}

pub struct Lines<'a> {
    language: &'a Language,
    printer: Printer<'a>,
    legend: Legend<'a>,
    /// The judgment of each of the proof's forms, and whether it is `→*`.
    forms: Vec<(RelationId, bool)>,
    proof: Proof,
}

impl<'a> Lines<'a> {
    /// `root` are the inputs of the conclusion, whose names the legend avoids.
    pub fn new(language: &'a Language, symbols: Symbols, root: &[Term]) -> Lines<'a> {
        let (printer, mut taken) = (language.printer(symbols), NameSet::default());
        root.iter().for_each(|term| taken.include(&term.names()));
        let proof = Proof {
            forms: Vec::new(),
            lines: Vec::new(),
            legend: Vec::new(),
            rules: Schemas::new(),
            symbols,
        };
        Lines { language, printer, legend: Legend::new(printer, taken), forms: Vec::new(), proof }
    }

    pub fn finish(self) -> Proof {
        Proof { legend: self.legend.abbreviations, ..self.proof }
    }

    /// Adds all of `derivation`, and gives the position of its conclusion.
    pub fn add_derivation(&mut self, derivation: &Derivation) -> Result<usize, Limit> {
        let (mut pending, mut done) = (vec![(derivation, 0)], Vec::new());
        while let Some((derivation, next)) = pending.pop() {
            if let Some(premise) = derivation.premises.get(next) {
                pending.extend([(derivation, next + 1), (premise, 0)]);
            } else if let Derivation { relation: Some(relation), rule, inputs, outputs, .. } =
                derivation
            {
                let premises = done.split_off(done.len() - next);
                let judgment = Judgment {
                    relation: *relation,
                    is_steps: rule.is_none(),
                    inputs,
                    outputs: Some(outputs),
                    rule: *rule,
                };
                done.push(self.add(judgment, premises)?);
            }
        }
        Ok(self.proof.lines.len().saturating_sub(1))
    }

    pub fn add(&mut self, judgment: Judgment, premises: Vec<usize>) -> Result<usize, Limit> {
        let Judgment { relation, is_steps, inputs, outputs, rule } = judgment;
        if self.proof.lines.len() >= MAX_LINES {
            return Err(Limit::Size);
        }
        let form = self.printer.definition.signature.form(relation);
        let found = (0..form.outputs.len()).map(|i| outputs.map(|outputs| &outputs[i]));
        let terms = form.join(inputs.iter().map(Some), found);
        let short = terms
            .iter()
            .map(|term| term.map(|term| self.legend.shorten(term)).transpose())
            .collect::<Result<Vec<_>, _>>()?;
        let is_whole =
            short.iter().flatten().zip(terms.iter().flatten()).all(|(short, term)| short.is(term));
        let parts = match is_whole && self.proof.lines.len() < CHECKED_LINES {
            true => self.printer.positions(relation, is_steps, &terms)?,
            false => short
                .iter()
                .map(|term| {
                    term.as_ref().map_or(Ok("?".to_owned()), |term| self.printer.unchecked(term))
                })
                .collect::<Result<_, _>>()?,
        };
        let rule = if is_steps { Some(STEPS) } else { rule.map(|rule| self.cite(relation, rule)) };
        let line = Line {
            form: self.form(relation, is_steps),
            parts,
            rule,
            premises,
            holds: outputs.is_some(),
        };
        self.proof.lines.push(line);
        Ok(self.proof.lines.len() - 1)
    }

    fn form(&mut self, relation: RelationId, is_steps: bool) -> usize {
        self.forms.iter().position(|own| *own == (relation, is_steps)).unwrap_or_else(|| {
            let outputs = &self.printer.definition.signature.form(relation).is_output;
            let roles =
                outputs.iter().map(|is_output| if *is_output { Role::Output } else { Role::Input });
            self.proof
                .forms
                .push(self.printer.form(self.printer.notation(relation, is_steps), roles));
            self.forms.push((relation, is_steps));
            self.forms.len() - 1
        })
    }

    fn cite(&mut self, relation: RelationId, rule: usize) -> &'static str {
        let rule = &self.language.definition.rules[relation.0][rule];
        self.proof
            .rules
            .entry(rule.name)
            .or_insert_with(|| self.language.schema(rule, self.printer.symbols));
        rule.name
    }
}

impl Language {
    /// The text of the rules file at `span`.
    pub(crate) fn quote(&self, span: lamcheck_text::Span, symbols: Symbols) -> String {
        let text = self.sources.snippet(span).tidy();
        if symbols == Symbols::Ascii { ascii(&text) } else { text }
    }

    /// `rule` as its file has it.
    pub(crate) fn schema(&self, rule: &crate::expr::Rule, symbols: Symbols) -> RuleSchema {
        let premises =
            rule.premises.iter().map(|premise| self.quote(premise.span, symbols)).collect();
        RuleSchema { premises, conclusion: self.quote(rule.span, symbols), note: String::new() }
    }
}
