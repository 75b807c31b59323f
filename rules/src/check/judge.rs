//! Decides whether a property holds of one instance. It is false only after a search that tried everything.

use std::cell::{Cell, RefCell};

use lamcheck_text::cells::CellCount;

use super::replay::Recorded;
use super::statement::{Conclusion, Side, Statement};
use crate::ids::RelationId;
use crate::plan::Relation;
use crate::run::{Attempt, Coverage, Found, Search};
use crate::term::{Term, Terms};
use crate::{Language, Limit, Query};

/// The size of the largest number or string that a search may compute: about 8,000 digits.
const LARGEST_ATOM: u32 = 420;

/// How hard an instance is tried.
#[derive(Clone, Copy)]
pub struct Effort {
    pub fuel: u64,
    /// Whether a search that meets a limit is followed by others, which may get past an endless rule.
    pub persists: bool,
}

impl Effort {
    /// A quick try, and one with all the `fuel`.
    pub fn both(fuel: u64) -> [Effort; 2] {
        [Effort { fuel: fuel.div_ceil(16), persists: false }, Effort { fuel, persists: true }]
    }
}

pub enum Outcome {
    /// The premises do not hold.
    Unmet,
    Held,
    /// Both sides of `iff` are false.
    HeldEmptily,
    /// A search met a limit.
    Undecided,
    Broken(Witness),
}

/// How a property fails.
pub struct Witness {
    /// What is generated, and then what the premises give.
    pub known: Terms,
    /// For `iff`, the side that holds, and the values that it gives.
    pub side: Option<(usize, Terms)>,
}

pub struct Judge<'a> {
    pub language: &'a Language,
    /// The rules that have been used since it was cleared.
    pub coverage: RefCell<Coverage>,
    /// The judgments that should have one output at most, and the inputs of one that had more.
    pub watched: Vec<RelationId>,
    pub conflict: Cell<Option<(RelationId, Terms)>>,
    /// If set, the instances that have been decided.
    pub record: Option<RefCell<Vec<Recorded>>>,
}

impl<'a> Judge<'a> {
    pub fn new(language: &'a Language, watched: Vec<RelationId>) -> Judge<'a> {
        // Numbers that grow without end would take long to meet any other limit.
        let mut coverage = Coverage::default();
        coverage.largest = Some(LARGEST_ATOM);
        Judge {
            language,
            coverage: RefCell::new(coverage),
            watched,
            conflict: Cell::new(None),
            record: None,
        }
    }

    pub fn search<'s>(&'s self, query: &'s Relation, inputs: &[Term], fuel: u64) -> Search<'s> {
        let Language { definition, relations, .. } = self.language;
        let (inputs, coverage) = (inputs.iter().cloned().collect(), Some(&self.coverage));
        Search {
            definition,
            relations,
            query,
            inputs,
            fuel,
            deepest: crate::Limit::DEPTH,
            coverage,
        }
    }

    /// The outputs of `query`, and whether those are all.
    pub fn answers(&self, query: &Relation, inputs: &[Term], effort: Effort) -> (Vec<Terms>, bool) {
        let search = self.search(query, inputs, effort.fuel);
        let Attempt { mut answers, limit, conflict, .. } = search.watching(&self.watched, false);
        self.conflict.set(self.conflict.take().or(conflict));
        if limit.is_some()
            && answers.is_empty()
            && effort.persists
            && let Found::Answer(answer) = search.first(false)
        {
            answers.push(answer);
        }
        (answers.into_iter().map(|answer| answer.outputs).collect(), limit.is_none())
    }

    /// `None` if it cannot tell.
    fn holds(&self, query: &Query, inputs: &[Term], effort: Effort) -> Option<bool> {
        let (answers, is_complete) = self.answers(&query.relation, inputs, effort);
        (is_complete || !answers.is_empty()).then_some(!answers.is_empty())
    }

    pub fn judge(&self, statement: &Statement, terms: &[Term], effort: Effort) -> Outcome {
        let query = match statement.conclusion {
            Conclusion::Deterministic(id) => &self.language.relations.0[id.0],
            _ => &statement.premises.relation,
        };
        let (answers, is_complete) = self.answers(query, terms, effort);
        let mut outcome = if is_complete { Outcome::Unmet } else { Outcome::Undecided };
        let (mut is_sure, start) = (true, CellCount::now());
        // Premises may hold in very many ways, and each of those is an instance of its own.
        let is_in_budget = |_: &&Terms| start.made_since() <= Limit::work(effort.fuel);
        for given in answers.iter().take_while(is_in_budget) {
            let known: Terms = terms.iter().chain(given).cloned().collect();
            let own = match &statement.conclusion {
                Conclusion::Any(claims) => self.any(claims, known, effort),
                Conclusion::Iff(sides) => self.iff(sides, known, effort),
                Conclusion::Deterministic(_) if *given != answers[0] => {
                    Outcome::Broken(Witness { known, side: None })
                }
                Conclusion::Deterministic(_) if is_complete => Outcome::Held,
                Conclusion::Deterministic(_) => Outcome::Undecided,
            };
            match (own, &outcome) {
                (broken @ Outcome::Broken(_), _) => return broken,
                (Outcome::Undecided, _) => is_sure = false,
                (_, Outcome::Held) => {}
                (held, _) => outcome = held,
            }
            if !is_sure && !matches!(statement.conclusion, Conclusion::Deterministic(_)) {
                // The other answers are likely to take as long.
                break;
            }
        }
        if let (Some(record), true) = (&self.record, is_sure && is_complete) {
            let (law, rules) =
                (statement.rule.name, self.coverage.borrow().used.keys().copied().collect());
            record.borrow_mut().push(Recorded {
                law,
                terms: terms.iter().cloned().collect(),
                rules,
            });
        }
        if is_sure { outcome } else { Outcome::Undecided }
    }

    fn any(&self, claims: &[Query], known: Terms, effort: Effort) -> Outcome {
        let mut is_sure = true;
        for claim in claims {
            match self.holds(claim, &known, effort) {
                Some(true) => return Outcome::Held,
                verdict => is_sure &= verdict.is_some(),
            }
        }
        if is_sure { Outcome::Broken(Witness { known, side: None }) } else { Outcome::Undecided }
    }

    fn iff(&self, sides: &[Side; 2], known: Terms, effort: Effort) -> Outcome {
        let found = sides.each_ref().map(|side| self.answers(&side.asked.relation, &known, effort));
        // With nothing to share, one answer is all that there can be.
        let mut is_sure = found.iter().all(|(answers, is_complete)| {
            *is_complete || answers.first().is_some_and(|own| own.is_empty())
        });
        for (own, other) in [(0, 1), (1, 0)] {
            // An answer that the other side lacks may be one of its answers with other bound names.
            for shared in found[own].0.iter().filter(|shared| !found[other].0.contains(shared)) {
                let inputs: Terms = known.iter().chain(shared).cloned().collect();
                match self.holds(&sides[other].given, &inputs, effort) {
                    Some(true) => {}
                    Some(false) => {
                        return Outcome::Broken(Witness {
                            known,
                            side: Some((own, shared.clone())),
                        });
                    }
                    None => {
                        is_sure = false;
                        break;
                    }
                }
            }
        }
        match is_sure {
            true if found[0].0.is_empty() => Outcome::HeldEmptily,
            true => Outcome::Held,
            false => Outcome::Undecided,
        }
    }
}
