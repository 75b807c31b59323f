//! Says what a rule expected of a line that does not follow by it.

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{Trouble, brief};

use super::inference::{Flaw, Inference, Misfit};
use crate::Language;
use crate::expr::Rule;
use crate::run::{Cause, Miss};
use crate::term::Term;

/// A larger term is described by its size.
const QUOTED_NODES: u32 = 500;

#[derive(Clone, Copy)]
pub struct Blame<'a> {
    pub language: &'a Language,
    pub symbols: Symbols,
}

impl Blame<'_> {
    pub fn term(&self, term: &Term) -> String {
        let text = (term.size() <= QUOTED_NODES)
            .then(|| self.language.printer(self.symbols).term(term).ok());
        text.flatten().map_or_else(
            || format!("a term of {} nodes", term.size()),
            |text| format!("`{}`", brief(&text)),
        )
    }

    /// `numbers` are those of the lines of `inference`.
    pub fn flaw(&self, flaw: &Flaw, inference: Inference, numbers: &[usize]) -> Trouble {
        let rule = &self.language.definition.rules[inference.conclusion.relation.0][inference.rule];
        match flaw {
            Flaw::Doubt(doubt) => doubt.clone(),
            Flaw::Extra(line) => Trouble::wrong(format!(
                "({}) is cited, but the rule has no premise for it",
                numbers[*line]
            )),
            Flaw::Misfit(misfit) => {
                Trouble::wrong(self.misfit(misfit, rule, inference.is_cited.then_some(numbers)))
            }
        }
    }

    fn misfit(&self, misfit: &Misfit, rule: &Rule, cited: Option<&[usize]>) -> String {
        let quote = |span| self.language.quote(span, self.symbols);
        let Some(miss) = misfit.miss() else {
            return format!("this does not fit the conclusion `{}`", quote(rule.span));
        };
        let compared = misfit.check.comparisons.iter().find(|(step, _)| *step == miss.step);
        let part = compared.map(|(_, span)| quote(*span));
        let details = self.bindings(miss, rule, part.as_deref()) + &self.cause(miss, part);
        let Some(i) = miss.premise else {
            return format!("this does not fit the conclusion `{}`{details}", quote(rule.span));
        };
        let (premise, text) = (&rule.premises[i], quote(rule.premises[i].span));
        let place = rule.premises[..i].iter().filter(|premise| premise.is_cited()).count();
        // A loop over the lines does not tell which of them it stopped at.
        let line = misfit
            .groups
            .get(place)
            .and_then(|group| group.first())
            .filter(|_| premise.for_each.is_none());
        match (cited, line) {
            _ if !premise.is_cited() => {
                format!("the side condition `{text}` does not hold{details}")
            }
            (Some(numbers), Some(line)) => {
                format!("({}) does not fit the premise `{text}`{details}", numbers[*line])
            }
            (Some(_), None) if premise.for_each.is_some() => {
                format!("the cited lines do not fit the premises `{text}`{details}")
            }
            (Some(_), None) => format!("no line is cited for the premise `{text}`{details}"),
            (None, _) => format!("no line above fits the premise `{text}`{details}"),
        }
    }

    /// The value of the `compared` part is left out, since the cause has it.
    fn bindings(&self, miss: &Miss, rule: &Rule, compared: Option<&str>) -> String {
        let name = |written: &str| match self.symbols {
            Symbols::Ascii => crate::token::ascii(written),
            Symbols::Unicode => written.to_owned(),
        };
        let bindings =
            miss.bindings.iter().map(|(meta, term)| (&rule.metavariables[meta.0].written, term));
        let bindings =
            bindings.filter(|(written, _)| !written.is_empty() && compared != Some(&name(written)));
        let bindings: Vec<_> = bindings
            .map(|(written, term)| format!("{} is {}", name(written), self.term(term)))
            .collect();
        if bindings.is_empty() { String::new() } else { format!(", where {}", bindings.join(", ")) }
    }

    fn cause(&self, miss: &Miss, compared: Option<String>) -> String {
        match (&miss.cause, compared) {
            (Cause::Mismatch(term), Some(part)) => {
                let expected = self.term(term);
                if expected.trim_matches('`') == part {
                    format!(": expected {expected}")
                } else {
                    format!(": expected {expected} for `{part}`")
                }
            }
            (Cause::Undefined(function, _), _) => {
                format!(
                    ": `{}` has no result",
                    self.language.definition.signature.form(*function).name
                )
            }
            (Cause::Absent(key), _) => format!(": the map has nothing for {}", self.term(key)),
            _ => String::new(),
        }
    }
}
