//! What a profile says of an interpreter, as far as that concerns a language from a rules file.

use lamcheck_harness::Pattern;

/// How to talk to a target.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// Text in its output, or in its standard error, that means that it has met an error.
    pub errors: Vec<Pattern>,
    /// Text to remove from its output.
    pub prompts: Vec<Pattern>,
    /// Source to put before the programs.
    pub prelude: String,
    /// Our words and signs, each with the target's: in programs and results, and in results only.
    pub rename: Vec<(String, String)>,
    /// See `rename`.
    pub writes: Vec<(String, String)>,
    /// How it departs from the protocol.
    pub habits: Vec<Habit>,
    /// Whether its integers have any size.
    pub has_big_integers: bool,
    /// Whether it stops each program that has no derivation with an error.
    pub signals_errors: bool,
}

lamcheck_text::word_enum! {
    /// A way in which a target departs from the protocol, and that is no bug.
    pub enum Habit as "habit" {
        /// It answers only one program in each run.
        OneProgramARun = "one-program-a-run",
        /// It exits with a failure even when all is well.
        AlwaysFails = "always-fails",
        /// It tells of errors, but not with the language's exit codes.
        OtherExitCodes = "other-exit-codes",
        /// It prints its error messages on standard output.
        ErrorsOnOutput = "errors-on-output",
    }
}

impl Profile {
    pub(super) fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub(super) fn add(&mut self, habit: Habit) {
        self.habits.extend((!self.has(habit)).then_some(habit));
    }

    /// What it has that `given` lacks, in words.
    pub fn additions_to(&self, given: &Profile) -> Vec<String> {
        let habits = self.habits.iter().filter(|habit| !given.has(**habit));
        let prompts =
            (self.prompts.len() > given.prompts.len()).then(|| "a banner or a prompt".into());
        habits.map(ToString::to_string).chain(prompts).collect()
    }

    pub(super) fn in_their_words(&self, program: &str) -> String {
        replaced(program, self.rename.iter().map(|(ours, theirs)| (ours, theirs)))
    }

    pub(super) fn in_our_words(&self, answer: &str) -> String {
        replaced(
            answer,
            self.writes.iter().chain(&self.rename).map(|(ours, theirs)| (theirs, ours)),
        )
    }
}

/// `text` with the second of each of `pairs` for the first, outside strings and longer words.
pub(super) fn replaced<S: AsRef<str>>(
    text: &str,
    pairs: impl Iterator<Item = (S, S)> + Clone,
) -> String {
    let in_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut result, mut rest, mut is_quoted) = (String::new(), text, false);
    while let Some(first) = rest.chars().next() {
        let is_here = |(old, _): &(S, S)| {
            let after = rest.strip_prefix(old.as_ref()).filter(|after| after.len() < rest.len());
            after.is_some_and(|after| {
                !(old.as_ref().ends_with(in_word) && after.starts_with(in_word))
            })
        };
        let found = pairs.clone().filter(is_here).max_by_key(|(old, _)| old.as_ref().len());
        let length = match first {
            _ if let Some((old, new)) = found.filter(|_| !is_quoted) => {
                result += new.as_ref();
                rest = &rest[old.as_ref().len()..];
                continue;
            }
            '\\' if is_quoted && rest[1..].starts_with(['"', '\\']) => 2,
            _ if in_word(first) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        is_quoted ^= first == '"';
        result += &rest[..length];
        rest = &rest[length..];
    }
    result
}
