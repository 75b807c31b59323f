//! The programs that show a target's habits, and the changes to its profile that they suggest.

use lamcheck_harness::{Behaviour, FeatureSet, Habits, Protocol, Replies};
use lamcheck_semantics::Dialect;

use super::{Habit, Prints, Profile};
use crate::defined::TargetLanguage;

/// A program, and what to try if the target does not answer it as we would.
struct Question {
    program: &'static str,
    /// Whether it is asked at once. If not, it is looked at when it has been run as a probe.
    is_urgent: bool,
    remedy: Remedy,
}

enum Remedy {
    /// The result is the first of these words, and the target may print any other.
    Spelling(&'static [&'static str]),
    /// As few of these habits as will do.
    Habits(&'static [Habit]),
    /// Other words or signs in programs.
    Rename(&'static [(&'static str, &'static str)]),
    /// The habit that goes with who prints results.
    Definitions,
}

const TRUE: &[&str] = &["#t", "#true", "#T", "true", "True", "TRUE", "t", "T", "1"];
const FALSE: &[&str] =
    &["#f", "#false", "#F", "false", "False", "FALSE", "nil", "NIL", "()", "f", "F", "0"];
const EMPTY: &[&str] = &["()", "nil", "NIL", "Nil", "null", "empty", "#f", "[]", "'()"];
const MARKS: &[Habit] =
    &[Habit::OtherQuotationMarks, Habit::Capitals, Habit::Brackets, Habit::Constructors];

const fn urgent(program: &'static str, remedy: Remedy) -> Question {
    Question { program, is_urgent: true, remedy }
}

const fn later(program: &'static str, remedy: Remedy) -> Question {
    Question { program, is_urgent: false, remedy }
}

/// Most are also probes, and so cost no run of their own.
static SCHEME: &[Question] = &[
    urgent("(= 1 1)", Remedy::Spelling(TRUE)),
    urgent("(= 1 2)", Remedy::Spelling(FALSE)),
    urgent("#t", Remedy::Rename(&[("#t", "true"), ("#f", "false")])),
    urgent("(define x 1) x", Remedy::Definitions),
    urgent("(begin (write 1) (write 2) 3)", Remedy::Habits(&[Habit::SpacedOutput])),
    urgent("(display 1) (display 2) 3", Remedy::Habits(&[Habit::SpacedOutput])),
    urgent("'1", Remedy::Habits(&[Habit::LongQuote])),
    urgent("'()", Remedy::Spelling(EMPTY)),
    urgent("'(1 a)", Remedy::Habits(MARKS)),
    urgent("(list 1 2)", Remedy::Habits(MARKS)),
    urgent("\"a\"", Remedy::Habits(MARKS)),
    later("`(1 2)", Remedy::Habits(&[Habit::LongQuasiquote])),
    later("`(1 ,2)", Remedy::Rename(&[(",", "~")])),
];

static LISP: &[Question] =
    &[urgent("(define x 1) x", Remedy::Definitions), urgent("\"a\"", Remedy::Habits(MARKS))];

fn questions(dialect: Dialect) -> &'static [Question] {
    match dialect {
        Dialect::Scheme => SCHEME,
        Dialect::Lisp => LISP,
        _ => &[],
    }
}

impl Question {
    /// The profiles under which the target might be right, given what it `did` under `profile`.
    fn remedies(&self, profile: &Profile, did: &Behaviour, is_right: bool) -> Vec<Profile> {
        match self.remedy {
            // `True` passes for `#t` as a result, but must be known to be found in other output.
            Remedy::Spelling([ours, others @ ..]) => match did.answer() {
                Some(word)
                    if others.contains(&word)
                        && profile.spelling(ours) != word
                        && profile.writes.iter().all(|(known, _)| known != ours) =>
                {
                    let mut profile = profile.clone();
                    profile.writes.push(((*ours).to_owned(), word.to_owned()));
                    vec![profile]
                }
                _ => Vec::new(),
            },
            _ if is_right => Vec::new(),
            Remedy::Habits(habits) => {
                let mut all = vec![profile.clone()];
                for habit in habits {
                    all.extend(Vec::from_iter(all.iter().map(|profile| profile.with(*habit))));
                }
                all.sort_by_key(|profile| profile.habits.len());
                all
            }
            Remedy::Rename(words) => {
                let rename = |profile: Profile, (ours, theirs): &(&str, &str)| {
                    profile.renaming(ours, theirs)
                };
                vec![words.iter().fold(profile.clone(), rename)]
            }
            Remedy::Definitions if profile.prints == Prints::Output && did.answer().is_some() => {
                vec![profile.with(Habit::EchoesDefinitions)]
            }
            _ => Vec::new(),
        }
    }

    /// The habit that a target is taken to have unless it gets this right.
    fn presumption(&self, profile: &Profile) -> Option<Habit> {
        let applies = matches!(self.remedy, Remedy::Definitions) && profile.prints == Prints::Value;
        applies.then_some(Habit::OneLineAProgram).filter(|habit| !profile.is_used_to(*habit))
    }
}

/// What the `replies` show of the habits of a target that has `language`.
pub(crate) fn habits(
    language: &TargetLanguage,
    replies: &Replies,
    excluded: &FeatureSet,
) -> Habits<TargetLanguage> {
    let (profile, mut asked, mut remedies) = (&language.profile, Vec::new(), Vec::new());
    for question in questions(profile.dialect) {
        let trial = language.trial(question.program).filter(|t| t.features.is_disjoint(excluded));
        let reply = |profile: &Profile| replies.get(&profile.alone(&trial.as_ref()?.source));
        let is_right = |profile: &Profile| {
            reply(profile).zip(trial.as_ref()).map(|(did, t)| did.meets(&t.expected, profile))
        };
        if let Some(habit) = question.presumption(profile)
            && (trial.is_none() || is_right(profile) == Some(false))
        {
            return Habits::Learnt(profile.with(habit));
        }
        asked.extend(trial.clone().filter(|_| question.is_urgent));
        let Some((did, trial)) = reply(profile).zip(trial.as_ref()) else { continue };
        for remedy in question.remedies(profile, did, is_right(profile) == Some(true)) {
            match is_right(&remedy) {
                Some(true) => return Habits::Learnt(remedy),
                Some(false) => {}
                None => {
                    remedies.push((remedy, trial.clone()));
                    break;
                }
            }
        }
    }
    Habits::Open { questions: asked, remedies }
}

impl Profile {
    /// What this profile says and `given` does not, in a few words each.
    #[doc(hidden)]
    pub fn additions_to(&self, given: &Profile) -> Vec<String> {
        let mut all = Vec::new();
        all.extend((self.prints != given.prints).then(|| format!("prints: {}", self.prints)));
        // That one is also presumed of a target that has no definitions at all.
        let habits = self.habits.iter().skip(given.habits.len());
        all.extend(habits.filter(|habit| **habit != Habit::OneLineAProgram).map(Habit::to_string));
        let reads = self.rename.iter().skip(given.rename.len());
        all.extend(reads.map(|(ours, theirs)| format!("`{theirs}` for `{ours}`")));
        let writes = self.writes.iter().skip(given.writes.len());
        all.extend(writes.map(|(ours, theirs)| format!("prints `{ours}` as `{theirs}`")));
        all.extend(
            (self.prompts.len() > given.prompts.len()).then(|| "a banner or a prompt".into()),
        );
        all
    }
}
