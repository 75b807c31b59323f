//! Runs a program or a query, and gives the result as text.

use lamcheck_proofs::Symbols;

use crate::run::Found;
use crate::term::Term;
use crate::{Diagnostic, Language, Limit, Query, Refusal};

/// How many other answers are listed.
const OTHERS: usize = 10;

/// What a program or a query comes to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// It has a derivation.
    #[non_exhaustive]
    Holds {
        /// What the program gives, or each `?` of the query.
        outputs: Vec<String>,
        /// What the rules printed.
        printed: String,
    },
    /// It has none.
    NoRule,
    /// The search ended before it could tell.
    Limit(Limit),
}

impl Reply {
    /// What the rules printed, if there is a derivation.
    pub fn printed(&self) -> &str {
        if let Reply::Holds { printed, .. } = self { printed } else { "" }
    }

    /// The outputs, joined by commas, or `true` if there are none to give.
    pub fn value(&self) -> Option<String> {
        let Reply::Holds { outputs, .. } = self else { return None };
        Some(if outputs.is_empty() { "true".to_owned() } else { outputs.join(", ") })
    }
}

impl Language {
    /// Runs a program, or a query such as `∅ ⊢ λx:int. x : ?`. It may try fifty million judgments.
    ///
    /// It fails if `text` does not read, or needs a judgment that cannot be run.
    pub fn ask(&self, text: &str) -> Result<Reply, Diagnostic> {
        match self.read(text, 0) {
            Ok(query) => Ok(self.evaluate(&query, Language::FUEL, Symbols::Unicode)),
            Err(Refusal::Unrunnable(reason)) => Err(reason),
            Err(Refusal::Unreadable(remark)) => {
                Err(Diagnostic { file: "<query>".to_owned(), text: text.to_owned(), remark })
            }
        }
    }
}

#[doc(hidden)]
impl Language {
    /// The default fuel: how many judgments a search may try.
    pub const FUEL: u64 = 50_000_000;

    pub fn evaluate(&self, query: &Query, fuel: u64, symbols: Symbols) -> Reply {
        match self.search(query, fuel).first(false) {
            Found::Answer(answer) => self.reply(&answer.outputs, answer.printed.text(), symbols),
            Found::Nothing => Reply::NoRule,
            Found::Limit(limit) => Reply::Limit(limit),
        }
    }

    /// Some answers to `query` that are not `first`, if the rules allow any. There may be more.
    pub fn other_replies(
        &self,
        query: &Query,
        first: &Reply,
        fuel: u64,
        symbols: Symbols,
    ) -> Vec<Reply> {
        let mut answers = self.search(query, fuel).some();
        let mut seen = rustc_hash::FxHashSet::default();
        answers.retain(|answer| seen.insert((answer.outputs.clone(), answer.printed.text())));
        let replies = answers
            .iter()
            .map(|answer| self.reply(&answer.outputs, answer.printed.text(), symbols));
        if answers.len() < 2 {
            Vec::new()
        } else {
            replies.filter(|reply| reply != first).take(OTHERS).collect()
        }
    }

    pub(crate) fn reply(&self, outputs: &[Term], printed: String, symbols: Symbols) -> Reply {
        let outputs = outputs
            .iter()
            .map(|output| self.printer(symbols).term(output))
            .collect::<Result<_, _>>();
        outputs.map_or_else(Reply::Limit, |outputs| Reply::Holds { outputs, printed })
    }
}
