//! Runs a program or a query, and gives the result as text.

use lamcheck_proofs::Symbols;

use crate::definition::Program;
use crate::run::{Answer, Found};
use crate::show::Printer;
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
        #[doc(hidden)]
        has_value: bool,
        #[doc(hidden)]
        exit: Option<Exit>,
        #[doc(hidden)]
        unspecified: Option<Unspecified>,
    },
    /// It has none.
    NoRule,
    /// The search ended before it could tell.
    Limit(Limit),
}

/// How a program fails, by the `exits` of its `program` line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exit {
    /// Never 0.
    pub status: u8,
    /// What follows `saying`.
    pub message: String,
}

impl Exit {
    /// A `status` that no process can have counts as 255.
    fn new(status: &Term, message: &Term, printer: Printer) -> Result<Option<Exit>, Limit> {
        let status = match status {
            Term::Integer(0) => return Ok(None),
            Term::Integer(status) => u8::try_from(*status).unwrap_or(u8::MAX),
            _ => u8::MAX,
        };
        Ok(Some(Exit { status, message: printer.unquoted(message)? }))
    }
}

/// The first point of a run at which the language leaves open what happens.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unspecified {
    /// What is left open.
    pub reason: String,
    /// How many bytes had been printed by then.
    pub after: usize,
}

#[doc(hidden)]
impl Reply {
    pub fn exit(&self) -> Option<&Exit> {
        if let Reply::Holds { exit, .. } = self { exit.as_ref() } else { None }
    }

    pub fn unspecified(&self) -> Option<&Unspecified> {
        if let Reply::Holds { unspecified, .. } = self { unspecified.as_ref() } else { None }
    }
}

impl Reply {
    /// What the rules printed, if there is a derivation.
    pub fn printed(&self) -> &str {
        if let Reply::Holds { printed, .. } = self { printed } else { "" }
    }

    /// The outputs, joined by commas, or `true` if there are none to give. A program that fails,
    /// or whose `program` line has no `prints`, has no value.
    pub fn value(&self) -> Option<String> {
        let Reply::Holds { outputs, has_value: true, .. } = self else { return None };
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
            Found::Answer(answer) => self.reply(query, &answer, symbols),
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
        let replies = answers.iter().map(|answer| self.reply(query, answer, symbols));
        if answers.len() < 2 {
            Vec::new()
        } else {
            replies.filter(|reply| reply != first).take(OTHERS).collect()
        }
    }

    /// What an `answer` to `query` says.
    pub(crate) fn reply(&self, query: &Query, answer: &Answer, symbols: Symbols) -> Reply {
        let is_asked =
            |own: &&Program| !query.inputs.is_empty() && own.rule.span == query.rule.span;
        let program = self.definition.program.as_ref().filter(is_asked);
        let printer = self.printer(symbols);
        let holds = || {
            let (outputs, exit) = match &answer.outputs[..] {
                [outputs @ .., status, message] if program.is_some_and(|own| own.exits) => {
                    (outputs, Exit::new(status, message, printer)?)
                }
                outputs => (outputs, None),
            };
            let mark = answer.printed.first_mark();
            Ok(Reply::Holds {
                outputs: outputs
                    .iter()
                    .map(|output| printer.term(output))
                    .collect::<Result<_, _>>()?,
                printed: answer.printed.text(),
                has_value: exit.is_none() && program.is_none_or(|own| own.prints),
                exit,
                unspecified: mark
                    .map(|(reason, after)| Unspecified { reason: reason.to_string(), after }),
            })
        };
        holds().unwrap_or_else(Reply::Limit)
    }
}
