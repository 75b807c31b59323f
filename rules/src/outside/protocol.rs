//! The text that a target gets, and whether what it gives back is right.

use lamcheck_harness::{
    Behaviour, End, Expectation, LIKE_AN_ERROR, Pattern, Protocol, Reply, Stop, Symptom,
};

use super::features::value_sort;
use super::shared::Shared;
use super::{Habit, Profile};
use crate::expr::Claim;
use crate::file::Snippet;
use crate::parse::Mode;
use crate::term::Term;

/// Two floats are the same if they differ by so little of either.
const TOLERANCE: f64 = 1e-9;

/// How one target is talked to.
#[derive(Clone)]
pub struct Conversation {
    /// With all that has been learnt.
    pub profile: Profile,
    pub(super) shared: Shared,
    /// Whether the `program` line has `prints`.
    pub has_value: bool,
    /// Whether it has `exits`.
    pub(super) has_exits: bool,
    /// Whether each program's answer is one line, so that a run could take many.
    pub has_lines: bool,
    /// Whether the target has been seen to answer many.
    pub(super) is_batched: bool,
}

impl Conversation {
    pub(super) fn new(shared: Shared, profile: Profile) -> Conversation {
        let (has_value, has_exits, prints) = shared.with(|programs| {
            let mut premises =
                programs.language.definition.rules.iter().flatten().flat_map(|rule| &rule.premises);
            (
                programs.program.prints,
                programs.program.exits,
                premises.any(|own| own.claim == Claim::Print),
            )
        });
        Conversation {
            profile,
            shared,
            has_value,
            has_exits,
            has_lines: has_value && !prints,
            is_batched: false,
        }
    }

    /// What a target is to get for a user's `text`, or `None` if that is no program. It is the same
    /// text, unless that has what only lamcheck is sure to read.
    pub fn source(&self, text: &str) -> Option<String> {
        self.shared.with(|programs| {
            let term = programs.parse(text)?;
            let is_plain = text.is_ascii() && !text.trim().contains('\n') && !text.contains("# ");
            match is_plain || programs.signature.lexicon.concrete.is_ascii {
                true => Some(text.trim().to_owned()),
                false => Some(programs.write(&term)?.0),
            }
        })
    }

    /// What a target must do if the rules give `reply`. It must fail if they give no result.
    pub fn expectation(&self, reply: &crate::Reply) -> Expectation {
        let ends = matches!(reply, crate::Reply::Holds { .. }) && reply.exit().is_none();
        let value = ends.then(|| reply.value().unwrap_or_default());
        let mut expected = Expectation::computed(reply.printed().to_owned(), value);
        expected.status = reply.exit().map(|exit| exit.status);
        expected
    }

    /// Whether `answer` should end in a value of the language, and does not.
    pub fn is_no_value(&self, answer: &str) -> bool {
        let text = self.profile.in_our_words(answer.trim().lines().next_back().unwrap_or_default());
        self.has_value
            && !self.shared.with(|programs| {
                let (sort, definition) = (value_sort(programs), &programs.language.definition);
                let read = definition.reader(Mode::Program).term(Snippet::new(&text, 0), sort);
                read.is_ok_and(|value| {
                    sort.is_none_or(|sort| programs.signature.is_in(&value, sort))
                        && !matches!(value, Term::Variable { .. })
                })
            })
    }

    /// Whether `answer` spells `term`, up to α, spacing and the order of a map's entries.
    fn spells(&self, answer: &str, term: &str) -> bool {
        let is_near =
            |(a, b): (f64, f64)| term.contains('.') && (a - b).abs() <= b.abs() * TOLERANCE;
        answer == term
            || answer.parse().ok().zip(term.parse().ok()).is_some_and(is_near)
            || self.shared.with(|programs| programs.language.spells(answer, &[term.to_owned()]))
    }

    /// What follows the lines that were `printed` in `answer`, if it starts with them.
    pub(super) fn after<'a>(&self, printed: &str, answer: &'a str) -> Option<&'a str> {
        printed.lines().map(str::trim_end).try_fold(answer, |rest, line| {
            let (own, rest) = rest.split_once('\n').unwrap_or((rest, ""));
            // How a number is printed is up to the rules. How a larger term is spaced is not.
            let is_term = || {
                line.parse::<f64>().is_err() && line.contains(|c: char| c.is_ascii_punctuation())
            };
            let is_same = |own: &str| own == line || is_term() && self.spells(own, line);
            (is_same(own.trim_end()) || is_same(&self.profile.in_our_words(own.trim_end())))
                .then_some(rest)
        })
    }
}

impl Protocol for Conversation {
    fn alone(&self, source: &str) -> String {
        self.batch(&[source])
    }

    fn batch(&self, sources: &[&str]) -> String {
        let programs = sources.iter().map(|source| self.profile.in_their_words(source) + "\n");
        self.profile.prelude.lines().map(|line| format!("{line}\n")).chain(programs).collect()
    }

    fn is_batched(&self) -> bool {
        self.is_batched
    }

    fn unbatched(&self) -> Option<Conversation> {
        let mut other = Conversation { is_batched: false, ..self.clone() };
        other.profile.add(Habit::OneProgramARun);
        Some(other)
    }

    fn has_markers(&self) -> bool {
        false
    }

    fn answers<'a>(&self, output: &'a str) -> (Vec<&'a str>, Option<&'a str>) {
        (output.lines().filter(|line| !line.trim().is_empty()).collect(), None)
    }

    fn cleaned(&self, output: &str) -> String {
        Pattern::removed(&self.profile.prompts, output)
    }

    fn without_habits(&self, mut reply: Reply, _: &str, _: &Expectation) -> Reply {
        if self.profile.has(Habit::AlwaysFails) && matches!(reply.end, End::Failure(_)) {
            reply.end = End::Success;
        }
        reply
    }

    /// Where the language has exit codes, a failure counts even after the right output.
    fn amended(&self, did: Behaviour, reply: &Reply, expected: &Expectation) -> Behaviour {
        let Some(code) = reply.end.code().filter(|_| self.has_exits) else { return did };
        let has_more = || {
            self.after(&expected.output, &reply.output).is_some_and(|rest| !rest.trim().is_empty())
        };
        let has_message = || match expected.value {
            Some(_) => self.is_complaint(&reply.errors),
            None => {
                !reply.errors.trim().is_empty()
                    || self.profile.has(Habit::ErrorsOnOutput) && has_more()
            }
        };
        match code != 0
            || did.symptom() == Symptom::Error
            || self.profile.has(Habit::OtherExitCodes) && has_message()
        {
            true => Behaviour::Stopped(Stop::new(reply, code, self)),
            false => did,
        }
    }

    fn is_complaint(&self, text: &str) -> bool {
        self.profile.errors.iter().any(|pattern| pattern.is_in(text))
            || LIKE_AN_ERROR.is_match(text)
    }

    fn accepts(&self, expected: &Expectation, answer: &str) -> bool {
        // A prompt that has been removed may leave its line.
        let is_trimmed = !self.profile.prompts.is_empty() && !expected.output.starts_with('\n');
        let answer = if is_trimmed { answer.trim_start_matches('\n') } else { answer };
        match (&expected.value, self.after(&expected.output, answer).map(str::trim)) {
            (Some(value), Some(rest)) if self.has_value => {
                let ours = self.profile.in_our_words(rest);
                self.spells(&ours, value) || ours != rest && self.spells(rest, value)
            }
            (Some(_), Some(rest)) => rest.is_empty(),
            _ => false,
        }
    }

    fn accepts_stop(&self, expected: &Expectation, stop: &Stop) -> bool {
        let is_message = |rest: &str| {
            let first = rest.lines().find(|line| !line.trim().is_empty());
            self.profile.has(Habit::ErrorsOnOutput)
                || first.is_none_or(|line| self.is_complaint(line))
        };
        expected.value.is_none()
            && expected.status.is_none_or(|status| {
                (stop.code == i64::from(status) || self.profile.has(Habit::OtherExitCodes))
                    && self.after(&expected.output, &stop.output).is_some_and(is_message)
            })
    }
}
