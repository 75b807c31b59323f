//! The verdicts on a whole file, which has derivations or else reduction sequences.

use std::collections::BTreeMap;
use std::rc::Rc;

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{
    Definition, Ground, Line, NumberedProof, Objection, Reducer, Sheet, Verdict, WrittenReduction,
    number, numbered_proofs, sequence_verdicts,
};

use super::blame::Blame;
use super::derivation::{Marking, WrittenLine};
use super::inference::Checks;
use super::phrases::Phrases;
use super::reduction::Reductions;
use super::report::Report;
use super::syntax::Syntax;
use crate::Language;
use crate::expr::Claim;
use crate::parse::Start;

#[doc(hidden)]
impl Language {
    /// A verdict for each derivation or sequence in `text`. Messages have these `symbols`.
    pub fn verify(&self, text: &str, symbols: Symbols) -> Vec<Verdict> {
        let (syntax, blame) =
            (&Syntax::new(&self.definition, text), Blame { language: self, symbols });
        let lines = syntax.lines(text);
        let proofs = numbered_proofs(&lines, &syntax);
        let derivations = || self.verify_derivations(&proofs, None, symbols);
        if lines.iter().all(|line| line.text.is_empty()) {
            return Vec::new();
        }
        if syntax.judgments.is_empty()
            || proofs.iter().any(|proof| self.is_derivation(proof, syntax))
        {
            return derivations();
        }
        // Numbered steps that cite nothing are a chain, unless each is a premise of a later one.
        let is_whole = |verdict: &Verdict| {
            verdict.as_ref().is_ok_and(|own| own.length > 1 && own.warnings.is_empty())
        };
        let is_numbered = lines.iter().any(|line| number(&line.text).is_some());
        if let Some(derivations) =
            is_numbered.then(derivations).filter(|all| all.iter().all(is_whole))
        {
            return derivations;
        }
        let sequences = sequences(&lines, syntax, blame);
        let is_unread =
            |verdict: &Verdict| verdict.as_ref().is_err_and(|own| own.ground == Ground::Unreadable);
        let has_judgment = || lines.iter().any(|line| syntax.has_other_judgment(&line.text));
        if sequences.iter().any(is_unread) && has_judgment() { derivations() } else { sequences }
    }

    /// Whether a line of `proof` cites another, or is a judgment that no sequence has.
    fn is_derivation(&self, proof: &NumberedProof<WrittenLine>, syntax: &Syntax) -> bool {
        let phrases = Phrases::new(&self.definition, &proof.legend);
        // Whatever its arrow, a judgment that gives only values takes big steps.
        let goes_on = |id| {
            let (signature, form) =
                (&self.definition.signature, self.definition.signature.form(id));
            form.inputs[form.fixed_inputs()..]
                .iter()
                .zip(&form.outputs)
                .all(|(from, to)| signature.is_within(*from, *to))
        };
        proof.claims.iter().flatten().any(|line| {
            let mut readings = line.cuts.iter().filter_map(|cut| {
                Some((cut, phrases.read(&cut.judgment, Start::Judgment).ok()?.0?))
            });
            readings.next().is_some_and(|(cut, claim)| match claim {
                Claim::Judgment(id) | Claim::Steps(id)
                    if syntax.judgments.contains(&id) && goes_on(id) =>
                {
                    !cut.cited.is_empty() || cut.rule.as_deref() == Some(crate::proof::STEPS)
                }
                _ => true,
            })
        })
    }

    /// Each of `proofs` is held to the `report`, if there is one.
    pub fn verify_derivations(
        &self,
        proofs: &[NumberedProof<WrittenLine>],
        report: Option<Report>,
        symbols: Symbols,
    ) -> Vec<Verdict> {
        let (checks, blame) = (Checks::new(self), Blame { language: self, symbols });
        let verdicts = proofs.iter().map(|NumberedProof { claims, legend }| {
            let phrases = Phrases::new(&self.definition, legend);
            let mut marking = Marking::new(&checks, &phrases, blame);
            let established = marking.check(claims)?;
            if let Some((report, conclusion)) = report.zip(marking.conclusion()) {
                report.check(self, conclusion).map_err(|trouble| trouble.at(report.line))?;
            }
            Ok(established)
        });
        with_unused(verdicts.collect(), proofs.iter().flat_map(|proof| &proof.legend))
    }

    /// The sequences are of the judgment called `name`, or else of the likeliest one.
    pub fn verify_sequences(
        &self,
        all: &[&WrittenReduction],
        name: Option<&str>,
        symbols: Symbols,
    ) -> Vec<Verdict> {
        let named = self
            .definition
            .signature
            .relations()
            .filter(|(_, form)| !form.is_function && Some(form.name) == name);
        let judgments = match name {
            Some(_) => named.map(|(id, _)| id).collect(),
            None => Syntax::new(&self.definition, "").judgments,
        };
        let (blame, phrases) =
            (Blame { language: self, symbols }, Phrases::new(&self.definition, &[]));
        sequence_verdicts(all, &Reductions::new(blame, &phrases, &judgments))
    }
}

fn sequences(lines: &[Line], syntax: &Syntax, blame: Blame) -> Vec<Verdict> {
    // Whether an arrow is a part of a term may depend on the definitions.
    let known = Sheet::read(lines, syntax).legend;
    let syntax = &syntax.with_legend(&known);
    let sheet = Sheet::read(lines, syntax);
    let legend = sheet.legend.clone();
    let phrases = Phrases::new(&blame.language.definition, &legend);
    let reductions = Reductions::new(blame, &phrases, &syntax.judgments);
    let read = |written: &WrittenReduction| {
        reductions.read(&written.start).map(drop).map_err(|trouble| trouble.at(written.line))
    };
    let all = sheet.sequences(read);
    let mut verdicts = sequence_verdicts(&Vec::from_iter(all.iter().flatten()), &reductions);
    verdicts.extend(all.iter().filter_map(|own| own.as_ref().err()).map(Objection::clone).map(Err));
    with_unused(verdicts, legend.iter())
}

/// Only work that has been checked to its end has used all the definitions that it needs.
fn with_unused<'a>(
    mut verdicts: Vec<Verdict>,
    legend: impl Iterator<Item = &'a Rc<Definition>>,
) -> Vec<Verdict> {
    let unused: BTreeMap<_, _> =
        legend.filter(|own| !own.is_used.get()).map(|own| ((own.line, &own.name), own)).collect();
    if verdicts.iter().all(Result::is_ok)
        && let Some(Ok(first)) = verdicts.first_mut()
    {
        let warning = |own: &&Rc<Definition>| {
            format!("line {}: nothing uses the definition of `{}`", own.line, own.name)
        };
        first.warnings.extend(unused.values().map(warning));
        verdicts
            .extend(unused.values().find_map(|own| own.ensure_harmless(|_| true).err()).map(Err));
    }
    verdicts
}
