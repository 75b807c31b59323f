//! Decides whether the language defines a program, and records what its run does.

use std::cell::RefCell;
use std::collections::BTreeSet;

use lamcheck_proofs::Symbols;

use super::Editor;
use super::packed::Packed;
use crate::definition::Program;
use crate::file::Snippet;
use crate::generate::{Random, nodes, parts};
use crate::ids::{Head, RuleId, SortId};
use crate::run::{Answer, Coverage, Found, Search};
use crate::syntax::Signature;
use crate::term::Term;
use crate::{Language, Limit, Query, Reply};

/// A generated program may try so many judgments, and so many more for each of its nodes. That is
/// too few to use up the stack of an ordinary interpreter.
const FUEL: (u64, u64) = (500, 10);
/// The search for all of a program's answers gets so many times the fuel of the search for one.
const THOROUGH: u64 = 20;
/// The most other answers that a program may have.
const MOST_OTHERS: usize = 15;
/// The largest answer of a generated program, and the largest number or string on the way, in nodes.
const LARGEST_ANSWER: u32 = 400;
const LARGEST_ATOM: u32 = 40;

/// Why an interpreter cannot be judged on a program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Open {
    #[error("it is no program")]
    Unreadable,
    #[error("no rule gives it a result")]
    Stuck,
    #[error("its search met a limit ({0})")]
    Limit(Limit),
    #[error("the language leaves open {0}")]
    Unspecified(String),
    #[error("its result depends on which fresh name is picked")]
    Fresh,
    #[error("not all the results that the rules allow could be listed")]
    Unlisted,
}

impl Open {
    /// About how many more judgments it took to find this out than the program has nodes.
    pub(super) fn work(&self) -> u64 {
        if matches!(self, Open::Limit(_)) { FUEL.0 / 2 } else { 0 }
    }
}

/// A program that the language defines, with what it does.
#[derive(Clone, Debug)]
pub struct Sample {
    /// In ASCII, as the replies are.
    pub text: String,
    pub nodes: usize,
    pub reply: Reply,
    /// The others that the rules allow.
    pub others: Vec<Reply>,
    /// Whether some judgment on the way has two answers, one of which may lead nowhere.
    pub has_choices: bool,
    /// Its productions, and those of the value that it prints.
    pub heads: BTreeSet<Head>,
    pub value_heads: BTreeSet<Head>,
    /// How often each rule is used, and the rules that meet.
    pub rules: Vec<(RuleId, u64)>,
    pub pairs: Vec<(RuleId, RuleId)>,
    pub judgments: u64,
    /// The bits of the largest integer that it has or computes.
    pub widest: u64,
    pub(super) packed: Packed,
}

impl Sample {
    /// Its exit code, which is 0 unless it fails.
    pub fn status(&self) -> u8 {
        self.reply.exit().map_or(0, |exit| exit.status)
    }
}

/// The first answer to a program, which is far cheaper to find than its sample.
pub struct Run {
    pub answer: Answer,
    pub coverage: Coverage,
    pub has_failed: bool,
}

/// The programs of one language.
pub struct Programs<'a> {
    pub language: &'a Language,
    pub signature: &'a Signature,
    pub program: &'a Program,
    pub sort: SortId,
    /// The `program` line, with a blank for its input.
    query: Query<'a>,
    pub(super) editor: RefCell<Editor<'a>>,
    pub(super) shrinker: Random<'a>,
}

impl<'a> Programs<'a> {
    /// `None` unless the language has a `program` line that can be run.
    pub fn new(language: &'a Language) -> Option<Programs<'a>> {
        let definition = &language.definition;
        let program = definition.program.as_ref()?;
        let (rule, sort) = (std::borrow::Cow::Borrowed(&program.rule), program.sort?);
        Some(Programs {
            language,
            signature: &definition.signature,
            program,
            sort,
            query: language.query(rule, [Term::BLANK].into_iter().collect()).ok()?,
            editor: RefCell::new(Editor::new(language)?),
            shrinker: Random::new(definition, 0),
        })
    }

    pub fn term(&self, sample: &Sample) -> Option<Term> {
        sample.packed.term(self.signature)
    }

    /// The program that `text` spells.
    pub fn parse(&self, text: &str) -> Option<Term> {
        self.language.definition.read_program(self.program, Snippet::new(text, 0)).ok()
    }

    /// `term` in ASCII, and the term that this reads as. The two may differ, and the text counts.
    pub fn write(&self, term: &Term) -> Option<(String, Term)> {
        let printer = self.language.printer(Symbols::Ascii);
        let plain = printer.unchecked(term).ok()?;
        let (text, read) = match self.parse(&plain) {
            Some(read) if read == *term => (plain, read),
            _ => {
                let (text, _) = printer.marked(term, Some(self.sort), None).ok()?;
                let read = self.parse(&text)?;
                (text, read)
            }
        };
        (text.is_ascii() && !text.trim().is_empty()).then_some((text, read))
    }

    /// The sample of a generated `term`.
    pub fn admit(&self, term: &Term) -> Result<Sample, Open> {
        let (text, term) = self.write(term).ok_or(Open::Unreadable)?;
        self.examine(text, &term, None)
    }

    /// The sample of `text`, which spells `term`. Without `fuel`, it has the limits of a generated one.
    pub fn examine(&self, text: String, term: &Term, fuel: Option<u64>) -> Result<Sample, Open> {
        let Run { answer, coverage, .. } = self.run_within(term, fuel)?;
        let fuel = fuel.unwrap_or(usual_fuel(term)).saturating_mul(THOROUGH);
        let all = self.search(term, fuel).every();
        let is_like = |own: &&Answer| {
            self.visible(own) == self.visible(&answer) && own.printed == answer.printed
        };
        let (like, others): (Vec<_>, Vec<_>) = all.answers.iter().partition(is_like);
        if others.len() > MOST_OTHERS
            || !(all.is_whole || others.is_empty() && self.is_deterministic())
        {
            return Err(Open::Unlisted);
        } else if all.has_fresh && (!others.is_empty() || like.is_empty() && all.is_whole) {
            return Err(Open::Fresh);
        } else if let Some((reason, _)) =
            all.answers.iter().find_map(|own| own.printed.first_mark())
        {
            return Err(Open::Unspecified(reason.to_string()));
        }
        let reply = |answer| match self.language.reply(&self.query, answer, Symbols::Ascii) {
            Reply::Limit(limit) => Err(Open::Limit(limit)),
            reply => Ok(reply),
        };
        let values = others.iter().copied().chain([&answer]).filter_map(|own| self.value(own));
        let (heads, widest) = self.survey([term]);
        let (mut rules, mut pairs) =
            (Vec::from_iter(coverage.used), Vec::from_iter(coverage.pairs));
        rules.sort();
        pairs.sort();
        Ok(Sample {
            text,
            nodes: nodes(self.signature, term),
            reply: reply(&answer)?,
            value_heads: self.survey(values).0,
            others: others.into_iter().map(reply).collect::<Result<_, _>>()?,
            has_choices: all.has_choices,
            heads,
            rules,
            pairs,
            judgments: coverage.judgments,
            widest: widest.max(coverage.widest),
            packed: Packed::new(self.signature, term),
        })
    }

    /// The sample of a generated `term` that has no derivation.
    pub fn stuck(&self, term: &Term) -> Option<Sample> {
        let (text, term) = self.write(term)?;
        let (found, coverage) = self.first(&term, None);
        let (heads, widest) = self.survey([&term]);
        let mut rules = Vec::from_iter(coverage.used);
        rules.sort();
        matches!(found, Found::Nothing).then(|| Sample {
            text,
            nodes: nodes(self.signature, &term),
            reply: Reply::NoRule,
            others: Vec::new(),
            has_choices: false,
            heads,
            value_heads: BTreeSet::new(),
            rules,
            pairs: Vec::new(),
            judgments: coverage.judgments,
            widest: widest.max(coverage.widest),
            packed: Packed::new(self.signature, &term),
        })
    }

    /// Runs a generated `term`.
    pub fn run(&self, term: &Term) -> Result<Run, Open> {
        self.run_within(term, None)
    }

    pub fn run_within(&self, term: &Term, fuel: Option<u64>) -> Result<Run, Open> {
        let (answer, coverage) = match self.first(term, fuel) {
            (Found::Answer(answer), coverage) => (answer, coverage),
            (Found::Nothing, _) => return Err(Open::Stuck),
            (Found::Limit(limit), _) => return Err(Open::Limit(limit)),
        };
        if let Some((reason, _)) = answer.printed.first_mark() {
            return Err(Open::Unspecified(reason.to_string()));
        }
        let printed = u32::try_from(answer.printed.length() / 8).unwrap_or(u32::MAX);
        if fuel.is_none() && self.value(&answer).map_or(0, Term::size).max(printed) > LARGEST_ANSWER
        {
            return Err(Open::Limit(Limit::Size));
        }
        Ok(Run { has_failed: self.failure(&answer).is_some(), answer, coverage })
    }

    fn first(&self, term: &Term, fuel: Option<u64>) -> (Found, Coverage) {
        let mut coverage = Coverage::default();
        coverage.largest = fuel.is_none().then_some(LARGEST_ATOM);
        let (coverage, search) =
            (RefCell::new(coverage), self.search(term, fuel.unwrap_or(usual_fuel(term))));
        let found = Search { coverage: Some(&coverage), ..search }.first(false);
        (found, coverage.into_inner())
    }

    fn search(&self, term: &Term, fuel: u64) -> Search<'_> {
        let inputs = [term.clone()].into_iter().collect();
        Search { inputs, ..self.language.search(&self.query, fuel) }
    }

    /// Whether the file declares that each judgment of its `program` line has one answer at most.
    fn is_deterministic(&self) -> bool {
        let mut judgments =
            self.program.rule.premises.iter().filter_map(|own| own.claim.judgment());
        judgments.all(|id| self.language.definition.deterministic.contains(&id))
    }

    /// The exit code in `answer`, unless it is 0.
    fn failure<'t>(&self, answer: &'t Answer) -> Option<&'t Term> {
        let status = answer.outputs.get(usize::from(self.program.prints));
        status.filter(|status| !matches!(status, Term::Integer(0)))
    }

    pub(super) fn value<'t>(&self, answer: &'t Answer) -> Option<&'t Term> {
        answer.outputs.first().filter(|_| self.program.prints && self.failure(answer).is_none())
    }

    /// What an interpreter must match, besides the printed text.
    pub(super) fn visible<'t>(&self, answer: &'t Answer) -> (Option<&'t Term>, Option<&'t Term>) {
        (self.value(answer), self.failure(answer))
    }

    /// Each production of `term` with one of its children: its position, and its head.
    pub fn nestings(&self, term: &Term) -> Vec<(Head, usize, Head)> {
        let (mut pending, mut all) = (vec![term.clone()], Vec::new());
        while let Some(term) = pending.pop() {
            let (head, children) = parts(self.signature, &term);
            all.extend(children.iter().enumerate().map(|(i, own)| (head, i, own.head())));
            pending.extend(children);
        }
        all
    }

    /// The heads in `terms`, and the bits of their largest integer.
    pub fn survey<'t>(&self, terms: impl IntoIterator<Item = &'t Term>) -> (BTreeSet<Head>, u64) {
        let mut pending: Vec<_> = terms.into_iter().cloned().collect();
        let (mut heads, mut widest) = (BTreeSet::new(), 0);
        while let Some(term) = pending.pop() {
            let (head, children) = parts(self.signature, &term);
            widest = widest.max(term.bits());
            heads.insert(head);
            pending.extend(children);
        }
        (heads, widest)
    }
}

fn usual_fuel(term: &Term) -> u64 {
    FUEL.0 + FUEL.1 * u64::from(term.size())
}
