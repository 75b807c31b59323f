//! Holds each line of a written reduction sequence to the next step that the language takes.

use crate::written::{
    Citation, End, Established, Evidence, Objection, Reducer, Sign, Taken, Trouble, Verdict,
    WrittenReduction, WrittenStep,
};

/// The steps that all the uses of `→*` in a sequence may leave out, and the nodes of their terms.
const UNWRITTEN_STEPS: u64 = 10_000;
const UNWRITTEN_NODES: u64 = 20_000_000;

/// Why a language takes no further step.
pub enum Stop<T> {
    /// It has its result.
    Value(T),
    /// No rule applies, for this reason.
    Stuck(String),
    /// Likewise, but it may have wanted a line of input that the sequence does not give.
    Starved(String),
    /// It has met this limit.
    Limit(String),
}

/// A sequence, as far as it has been checked.
pub struct Walk<'a, L: Reducer> {
    language: &'a L,
    strategy: &'static str,
    /// The whole sequence.
    pub written: &'a WrittenReduction,
    /// The term that the steps have reached.
    pub term: L::Term,
    /// The last term that is written.
    pub text: &'a str,
    unread: &'a [WrittenStep],
    taken: u64,
    /// How many premises have been checked.
    cited: u64,
    /// The rules of the steps since the last line, and what those steps read.
    passed: Vec<&'static str>,
    passed_input: Vec<String>,
    /// Each line that takes steps, with their rules.
    uses: Vec<(usize, Vec<&'static str>)>,
    unwritten_nodes: u64,
}

/// Whether `said` stands for any number of steps.
fn leaps(said: &WrittenStep) -> bool {
    matches!(said.sign, Sign::Steps | Sign::Convertible)
}

fn with_rule(trouble: Trouble, said: &WrittenStep, rule: &str) -> Objection {
    let rule = said.rules.first().map_or(rule, String::as_str);
    Objection { rule: Some(rule.to_owned()), ..trouble.at(said.line) }
}

impl<'a, L: Reducer> Walk<'a, L> {
    /// Starts at `term`, which is the first of `written`. `strategy` names the rules in messages.
    pub fn new(
        language: &'a L,
        strategy: &'static str,
        written: &'a WrittenReduction,
        term: L::Term,
    ) -> Self {
        Walk {
            language,
            strategy,
            written,
            term,
            text: &written.start,
            unread: &written.steps,
            taken: 0,
            cited: 0,
            passed: Vec::new(),
            passed_input: Vec::new(),
            uses: Vec::new(),
            unwritten_nodes: 0,
        }
    }

    /// How many steps to allow the language.
    pub fn fuel(&self) -> u64 {
        let steps = &self.written.steps;
        steps.len() as u64 + if steps.iter().any(leaps) { UNWRITTEN_STEPS } else { 1 }
    }

    /// The line that the next step must match, by which a language with several can choose one. On
    /// the way it passes over those that spell the current term, and need no further step.
    pub fn due(&mut self) -> Result<Option<&'a WrittenStep>, Objection> {
        while let [said @ WrittenStep { line, term: Some(text), .. }, ..] = self.unread
            && said.sign != Sign::Step
            && !self.language.rewrites_memory()
        {
            let reads_more = said.reads.as_ref().is_some_and(|l| !self.passed_input.contains(l));
            let trouble = match self.language.spells(text, &self.term).map_err(|t| t.at(*line))? {
                false if leaps(said) => break,
                // A term that loops is reached again.
                true if leaps(said) && self.passed.is_empty() && !said.rules.is_empty() => break,
                true if said.prints.is_some() || !said.changes.is_empty() || reads_more => {
                    Some(Trouble::undecided("effects are checked only on a single step"))
                }
                true if !said.premises.is_empty() || said.unnamed_rules.is_some() => {
                    let message =
                        "premises, and counts of rules, are checked only on a single step";
                    Some(Trouble::undecided(message))
                }
                false => Some(Trouble::wrong(format!(
                    "expected {} after `=`, which is not a step",
                    self.language.quote(&self.term)
                ))),
                true => self
                    .unused(&said.rules, &self.passed)
                    .map(|name| Trouble::wrong(format!("no step here uses {name}"))),
            };
            trouble.map_or(Ok(()), |trouble| Err(trouble.at(*line)))?;
            let used = std::mem::take(&mut self.passed);
            self.passed_input.clear();
            self.ensure_plain(said, &used)?;
            self.accept(used);
        }
        Ok(self.unread.first())
    }

    /// Holds the next line to `step`. Gives `false` if there is none.
    pub fn step(&mut self, step: &L::Step) -> Result<bool, Objection> {
        let Some(said) = self.due()? else { return Ok(false) };
        let (language, taken) = (self.language, self.language.taken(step));
        let is_memory = language.rewrites_memory();
        if leaps(said) && !is_memory {
            return self.pass(said, taken).map(|()| true);
        }
        let Taken { term, rules, .. } = taken;
        let is_rewritten = |text: &String| language.is_contents(text, &term);
        let is_term = match &said.term {
            Some(text) if !is_memory => language.spells(text, &term),
            Some(_) => Ok(false),
            None => Ok(is_memory && said.rewritten.as_ref().is_none_or(is_rewritten)),
        };
        if !is_term.map_err(|trouble| with_rule(trouble, said, rules[0]))? {
            let message = match is_memory {
                true if said.rewritten.is_none() => format!("expected {}", language.caption(step)),
                _ => format!("expected {}, by {}", language.quote(&term), rules[0]),
            };
            return Err(with_rule(Trouble::wrong(message), said, rules[0]));
        }
        self.check_caption(said, step)?;
        self.cited += language.check_premises(self, said, step)?;
        self.accept(rules);
        (self.term, self.taken) = (term, self.taken + 1);
        Ok(true)
    }

    /// The verdict, once the language has come to a `stop`, or else the lines have run out.
    pub fn finish(mut self, stop: Option<Stop<L::Term>>) -> Verdict {
        let WrittenReduction { line, start, steps, mentioned, .. } = self.written;
        let end = stop.map_or(Ok(End::Unfinished), |stop| self.end(stop))?;
        if self.taken == 0 && end == End::Unfinished {
            return Err(Trouble::undecided("this term has a step, but none is written").at(*line));
        }
        for (line, name) in mentioned {
            // A rule in a comment between two steps may be for either.
            let next = self.uses.partition_point(|(taken, _)| taken < line);
            let around = self.uses.iter().take(next + 1).skip(next.saturating_sub(1));
            let used: Vec<_> = around.flat_map(|(_, rules)| rules).copied().collect();
            self.ensure_used(*line, std::slice::from_ref(name), &used)?;
        }
        let warning = format!("line {line}: this term is a sequence by itself, with no step");
        Ok(Established {
            kind: Evidence::Sequence,
            line: *line,
            strategy: self.strategy,
            length: self.taken,
            premises: self.cited,
            term: start.clone(),
            last: self.written.last().map(str::to_owned),
            end,
            warnings: Vec::from_iter(steps.is_empty().then_some(warning)),
        })
    }

    /// Holds the rules and the effects of `said` to `step`. It need not mention any.
    pub fn check_caption(&self, said: &WrittenStep, step: &L::Step) -> Result<(), Objection> {
        let Taken { rules, printed, read, .. } = self.language.taken(step);
        let blame = |trouble| with_rule(trouble, said, rules[0]);
        let is_right = self.cites_rightly(said, &rules)
            && said.prints.as_ref().is_none_or(|text| *text == printed)
            && (said.reads.is_none() || said.reads == read)
            && (said.changes.is_empty() || self.language.has_changes(said, step).map_err(blame)?);
        if is_right {
            return self.ensure_plain(said, &rules);
        }
        // With no rule before them, effects may be those of the whole program.
        let is_loose = said.rules.is_empty() && said.citation == Citation::Any;
        let message = format!("expected {}", self.language.caption(step));
        Err(blame(if is_loose { Trouble::undecided(message) } else { Trouble::wrong(message) }))
    }

    /// A rule in the prose of a comment may or may not be a claim about its step.
    pub fn ensure_used(
        &self,
        line: usize,
        mentioned: &[String],
        used: &[&str],
    ) -> Result<(), Objection> {
        self.unused(mentioned, used).map_or(Ok(()), |name| {
            let message = format!("the comment names {name}, which is not used here");
            Err(Trouble::undecided(message).at(line))
        })
    }

    /// The first of `names` that is none of the `used` rules.
    fn unused<'n>(&self, names: &'n [String], used: &[&str]) -> Option<&'n String> {
        let is = |name: &str, rule| {
            name.eq_ignore_ascii_case(rule) || name == "β" && self.language.is_beta(rule)
        };
        names.iter().find(|name| !used.iter().any(|rule| is(name, rule)))
    }

    fn cites_rightly(&self, said: &WrittenStep, used: &[&str]) -> bool {
        let WrittenStep { rules, unnamed_rules, citation, .. } = said;
        let mut in_order = rules.iter().zip(used).map(|(a, b)| a.eq_ignore_ascii_case(b));
        self.unused(rules, used).is_none()
            && unnamed_rules.is_none_or(|more| used.len().checked_sub(more) == Some(rules.len()))
            && match citation {
                Citation::Any => true,
                Citation::ContractionFirst => in_order.next() != Some(false),
                Citation::Exact => rules.len() == used.len() && in_order.all(|is_same| is_same),
            }
    }

    /// Objects if a line that is otherwise right, by the `used` rules, may claim something more.
    fn ensure_plain(&self, said: &WrittenStep, used: &[&str]) -> Result<(), Objection> {
        self.ensure_used(said.line, &said.mentioned, used)?;
        let strategy = self.strategy;
        let other = said.order.filter(|order| !self.language.follows(*order)).map(|order| {
            format!("this step is said to be by `{order}`, and was checked under `{strategy}`")
        });
        let doubt = said.doubt.clone().or(other);
        doubt.map_or(Ok(()), |doubt| Err(Trouble::undecided(doubt).at(said.line)))
    }

    /// Moves past the next line, which is right by the `used` rules.
    fn accept(&mut self, used: Vec<&'static str>) {
        let [said, rest @ ..] = self.unread else { return };
        (self.unread, self.text) = (rest, said.term.as_deref().unwrap_or(""));
        self.uses.extend((!used.is_empty()).then_some((said.line, used)));
    }

    /// Takes one of the steps that `said` leaves out.
    fn pass(&mut self, said: &WrittenStep, step: Taken<L::Term>) -> Result<(), Objection> {
        let (_, bulk) = self.language.size_and_bulk(&step.term);
        let cost = bulk.saturating_add(said.term.as_ref().map_or(0, String::len) as u64);
        self.unwritten_nodes = self.unwritten_nodes.saturating_add(cost);
        if self.unwritten_nodes > UNWRITTEN_NODES {
            let message = "the terms on the way to this one are too large to check";
            return Err(Trouble::undecided(message).at(said.line));
        }
        for rule in step.rules {
            if !self.passed.contains(&rule) {
                self.passed.push(rule);
            }
        }
        self.passed_input.extend(step.read);
        (self.term, self.taken) = (step.term, self.taken + 1);
        Ok(())
    }

    /// Holds the remaining lines to how the run ended.
    fn end(&mut self, stop: Stop<L::Term>) -> Result<End, Objection> {
        let (due, is_starved) = (self.due()?, matches!(stop, Stop::Starved(_)));
        let end = match stop {
            Stop::Value(value) => {
                if let Some(WrittenStep { line, term: Some(text), sign: Sign::Same, .. }) = due {
                    self.language.check_result(text, &value).map_err(|t| t.at(*line))?;
                    self.unread = &self.unread[1..];
                }
                End::Value
            }
            Stop::Stuck(reason) | Stop::Starved(reason) => End::Stuck(reason),
            Stop::Limit(limit) => {
                let line = due.map(|said| said.line);
                let line = line.or((self.taken == 0).then_some(self.written.line));
                return line.map_or(Ok(End::Unfinished), |l| Err(Trouble::undecided(limit).at(l)));
            }
        };
        let Some(said) = self.unread.first() else { return Ok(end) };
        let trouble = match said.sign {
            _ if is_starved => Trouble::undecided("say what is read: `; E-Prim; reads \"…\"`"),
            Sign::Convertible => Trouble::undecided(
                "the strategy does not reach this term, which may still be equal",
            ),
            Sign::Steps => Trouble::wrong(format!(
                "expected a term on the way to {}, where the sequence ends",
                self.language.quote(&self.term)
            )),
            Sign::Step | Sign::Same => {
                let wrong = Trouble::wrong(format!("expected no further step: the sequence {end}"));
                return Err(Objection { rule: said.rules.first().cloned(), ..wrong.at(said.line) });
            }
        };
        Err(trouble.at(said.line))
    }
}
