//! Derivations and reduction sequences as people write them.
//!
//! ```
//! use lamcheck_semantics::{Dialect, Strategy, Written};
//!
//! let text = "(1) x=0 |- x => 1  B-Var";
//! let [Written::Proof(proof)] = &Written::read(text, Dialect::Lambda)[..] else { panic!() };
//! let objection = proof.check(Strategy::Value).unwrap_err();
//! assert_eq!((objection.line, &*objection.message), (1, "expected the value `0`"));
//! ```

mod claim;
mod glossary;
mod judgments;
mod legend;
mod likeness;
mod marks;
mod memory;
mod phrases;
mod reading;
mod reduction;
mod terms;

use std::rc::Rc;

use lamcheck_proofs::written::{self, Attempt, Judgments, NumberedProof, Trouble};
use lamcheck_proofs::written::{Change, Sequences, Sheet, WrittenReduction};
use rustc_hash::FxHashSet;

pub use glossary::Glossary;
pub use lamcheck_proofs::written::{Definition, Ground, Objection};
pub use likeness::are_alike;

use crate::checker::{ByEnvironment, BySubstitution};
use crate::{Dialect, Name, Outcome, Remark, Strategy, Term};
use phrases::{Phrase, Phrases};
use terms::Terms;

/// One piece of written evidence.
#[derive(Clone, Debug)]
pub enum Written {
    /// A derivation.
    Proof(WrittenProof),
    /// A reduction sequence, and what the names of its terms stand for.
    Reduction(WrittenReduction, Rc<Glossary>),
    /// A line that leaves it unclear what a sequence says.
    Unclear(Objection),
}

/// A derivation whose parts are still text.
#[derive(Clone, Debug, Default)]
pub struct WrittenProof {
    /// The dialect of its terms.
    pub dialect: Dialect,
    /// The judgments with the conclusion last, and the lines that should have been judgments.
    pub claims: Vec<Result<Claim, Objection>>,
    /// What the names of environments, stores, terms and values stand for. The last for a name counts.
    pub legend: Vec<Rc<Definition>>,
}

/// A judgment whose parts are still text.
#[derive(Clone, Debug, Default)]
pub struct Claim {
    /// The line of the file, from 1.
    pub line: usize,
    /// The number by which it is cited.
    pub number: usize,
    /// ρ, or `None` if there is no ⊢.
    pub env: Option<String>,
    /// t
    pub term: String,
    /// v, or `None` if the term is said to be stuck.
    pub value: Option<String>,
    /// σ and σ′
    pub stores: Option<[String; 2]>,
    /// The name of its rule, if it has one.
    pub rule: Option<String>,
    /// Whether it says that no rule applies to this very term.
    pub stuck: bool,
    /// The numbers of its premises.
    pub premises: Vec<usize>,
}

impl Written {
    /// The numbered derivations in `text` or, if it has no judgment, its reduction sequences.
    pub fn read(text: &str, dialect: Dialect) -> Vec<Written> {
        let lines = written::lines(text, |rest, text| marks::token(rest, text, dialect));
        let proof = |NumberedProof { claims, legend }| {
            Written::Proof(WrittenProof { dialect, claims, legend })
        };
        if lines.iter().any(|line| dialect.is_judgment(&line.text)) {
            return written::numbered_proofs(&lines, &dialect).into_iter().map(proof).collect();
        }
        let sheet = Sheet::read(&lines, dialect);
        let glossary = Rc::new(Glossary::new(dialect, &sheet.legend));
        let reduction = |written| Written::Reduction(written, Rc::clone(&glossary));
        let all = sheet.sequences(|written| glossary.first_term(written).map(drop));
        all.into_iter().map(|read| read.map_or_else(Written::Unclear, reduction)).collect()
    }

    /// The definitions that checking `all` has not needed, or the objection to the first that
    /// cannot be passed over.
    pub fn unused_definitions(all: &[Written]) -> Result<Vec<Rc<Definition>>, Objection> {
        let (mut seen, mut groups) = (FxHashSet::default(), Vec::new());
        for written in all {
            let glossary = match written {
                Written::Proof(proof) => Rc::new(Glossary::new(proof.dialect, &proof.legend)),
                // The sequences of a file share their definitions.
                Written::Reduction(_, glossary) if groups.is_empty() => Rc::clone(glossary),
                _ => continue,
            };
            let unused = glossary.entries().filter(|entry| !entry.is_used.get());
            let mut unused: Vec<_> =
                unused.filter(|entry| seen.insert(Rc::as_ptr(entry))).cloned().collect();
            unused.sort_by(|a, b| (a.line, &a.name).cmp(&(b.line, &b.name)));
            groups.push((glossary, unused));
        }
        // Reading a definition uses others, so none is read until all have been listed.
        for (glossary, unused) in &groups {
            let mut phrases = Phrases::new(Terms::new(glossary), true);
            let mut reads = |text: &str| {
                phrases.terms.read(text, &[]).is_ok()
                    || phrases.chain(text).is_ok()
                    || phrases.value(text).is_ok_and(|v| !matches!(phrases[v], Phrase::Term(_)))
            };
            unused.iter().try_for_each(|entry| entry.ensure_harmless(&mut reads))?;
        }
        Ok(groups.into_iter().flat_map(|(_, unused)| unused).collect())
    }
}

impl WrittenProof {
    /// Whether its judgments are ρ ⊢ t ⇓ v, and not t ⇓ v.
    pub fn has_environments(&self) -> bool {
        let is_closure = |value: &String| value.starts_with('[');
        let mut claims = self.claims.iter().flatten();
        claims.any(|claim| claim.env.is_some() || claim.value.as_ref().is_some_and(is_closure))
    }

    /// Objects to the second definition of a name, where none is meant to replace another.
    pub fn ensure_names_differ(&self) -> Result<(), Objection> {
        let mut names = FxHashSet::default();
        let twice =
            self.legend.iter().find(|entry| !names.insert(written::plain_name(&entry.name)));
        twice.map_or(Ok(()), |entry| Err(written::defined_twice(&entry.name).at(entry.line)))
    }

    /// Gives `read` the term of the conclusion, and the names that its environment binds.
    fn with_subject<T>(&self, read: impl FnOnce(&mut Terms, &str, &[Name]) -> T) -> Option<T> {
        let conclusion = self.claims.last()?.as_ref().ok()?;
        let glossary = Glossary::new(self.dialect, &self.legend);
        let mut phrases = Phrases::new(Terms::new(&glossary), true);
        let env = phrases.chain(conclusion.env.as_deref().unwrap_or("")).ok()?;
        let bound: Vec<_> = phrases.bindings(env).map(|link| phrases[link].name).collect();
        Some(read(&mut phrases.terms, &conclusion.term, &bound))
    }

    /// The term that it is about.
    pub fn subject(&self) -> Option<Term> {
        self.with_subject(|terms, text, bound| terms.read(text, bound).ok())?
    }

    /// The reader's warnings about that term.
    pub fn slips(&self) -> Vec<Remark> {
        self.with_subject(|terms, text, bound| terms.slips(text, bound)).unwrap_or_default()
    }

    /// Holds each judgment to the rules of `strategy`, and calls no evaluator. Gives the outcome
    /// that the last one proves, as [`Derivation::check`](crate::Derivation::check) does, or the
    /// objection to the first line that is wrong or unreadable, or else to one that is undecided.
    pub fn check(&self, strategy: Strategy) -> Result<Outcome, Objection> {
        let has_environments = self.has_environments();
        if strategy.is_strong() || strategy == Strategy::Need && !has_environments {
            let message = format!("there are no rules for such judgments under `{strategy}`");
            let first = self.claims.iter().flatten().next();
            return Err(Trouble::undecided(message).at(first.map_or(1, |claim| claim.line)));
        }
        match has_environments {
            true => judgments::check::<ByEnvironment>(self, strategy),
            false => judgments::check::<BySubstitution>(self, strategy),
        }
    }
}
