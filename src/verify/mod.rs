//! Verdicts on written derivations and reduction sequences.

mod json;
mod premises;
mod proof;
mod reduction;
mod rules_json;

use lamcheck_proofs::Symbols;
use lamcheck_proofs::written::{Established, Ground, Objection, Verdict};
use lamcheck_rules::Language;
use lamcheck_semantics::{Dialect, Notation, Remark, Strategy, Term, Written};

pub use json::shipped_language;

use crate::flags::options::Options;

/// What the user has said about the evidence.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub options: &'a Options,
    pub dialect: Dialect,
    pub strategy: Option<Strategy>,
    /// With a rules file, the dialect and the strategy mean nothing.
    pub language: Option<&'a Language>,
    /// The judgment of that language whose steps these are.
    pub judgment: Option<&'static str>,
}

impl Setting<'_> {
    fn notation(&self) -> Notation {
        Notation::new(self.dialect).with_ascii(self.options.ascii)
    }

    fn symbols(&self) -> Symbols {
        if self.options.ascii { Symbols::Ascii } else { Symbols::Unicode }
    }
}

/// A verdict for each derivation or sequence in `text`.
pub fn verdicts(text: &str, setting: Setting) -> Vec<Verdict> {
    if json::is_json(text) {
        return json::verdicts(text, setting);
    }
    if let Some(language) = setting.language {
        return language.verify(text, setting.symbols());
    }
    let all = Written::read(text, setting.dialect);
    let (mut verdicts, mut reductions, mut shared) = (Vec::new(), Vec::new(), None);
    for written in &all {
        match written {
            Written::Proof(proof) => {
                verdicts.push(proof::check(proof, setting).map(|(established, _)| established));
            }
            Written::Reduction(reduction, glossary) => {
                reductions.push(reduction);
                shared = Some(glossary);
            }
            Written::Unclear(objection) => verdicts.push(Err(objection.clone())),
        }
    }
    if let Some(glossary) = shared {
        let is_whole = reductions.len() == all.len();
        verdicts.extend(reduction::verdicts(&reductions, is_whole, glossary, setting));
    }
    with_unused_definitions(verdicts, &all)
}

/// Only work that has been checked to its end has used all the definitions that it needs.
fn with_unused_definitions(mut verdicts: Vec<Verdict>, all: &[Written]) -> Vec<Verdict> {
    if verdicts.iter().all(Result::is_ok)
        && let Some(Ok(first)) = verdicts.first_mut()
    {
        match Written::unused_definitions(all) {
            Ok(unused) => first.warnings.extend(unused.iter().map(|unused| {
                format!("line {}: nothing uses the definition of `{}`", unused.line, unused.name)
            })),
            Err(objection) => verdicts.push(Err(objection)),
        }
    }
    verdicts
}

/// Adds the reader's warnings, since the term that the work is about may not be the one that was meant.
fn with_slips(mut verdict: Verdict, slips: &[Remark]) -> Verdict {
    let words = |Remark { message, help, .. }: &Remark| {
        format!("{message}: {}", help.as_deref().unwrap_or(""))
    };
    match &mut verdict {
        Ok(Established { line, warnings, .. }) => {
            let lets = slips.iter().filter(|slip| slip.is_about_let());
            warnings.extend(lets.map(|slip| format!("line {line}: {}", words(slip))));
        }
        Err(Objection { ground: Ground::Wrong, message, .. }) if let [slip, ..] = slips => {
            *message += &format!(" ({})", words(slip));
        }
        Err(_) => {}
    }
    verdict
}

/// Whether `text` is `value` as a result is written.
fn is_result(text: &str, value: &Term, notation: Notation) -> bool {
    [false, true].into_iter().any(|ascii| notation.with_ascii(ascii).write(value) == text)
        || notation.dialect.read_value(text).is_ok_and(|read| read.means_same(value))
}
