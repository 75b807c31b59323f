//! Target profiles: how to run an outside interpreter, in YAML.

use std::path::PathBuf;
use std::time::Duration;

use lamcheck_oracle::{Pattern, Prints, Profile, Trait};
use lamcheck_semantics::{Dialect, Strategy};

use crate::FormatError;
use crate::layout::{Node, Shape};
use crate::pitfalls::refuse_misread_profile;
use crate::read::{place, versioned};
use crate::yaml::{self, TargetEntry, Word};

/// The newest version of the profile format.
const VERSION: u64 = 1;

/// The name and text of each profile that is compiled in.
pub const TARGETS: [(&str, &str); 5] = [
    ("chez", include_str!("../targets/chez.yaml")),
    ("chicken", include_str!("../targets/chicken.yaml")),
    ("guile", include_str!("../targets/guile.yaml")),
    ("racket", include_str!("../targets/racket.yaml")),
    ("tinyscheme", include_str!("../targets/tinyscheme.yaml")),
];

/// What a profile says. Whatever it leaves out is up to the caller.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TargetFile {
    /// The words of the command.
    pub command: Vec<String>,
    /// The language of its programs, as for `--language`.
    pub language: Option<PathBuf>,
    /// The dialect of its programs.
    pub dialect: Option<Dialect>,
    /// Its order of evaluation.
    pub strategy: Option<Strategy>,
    /// Who prints results.
    pub prints: Option<Prints>,
    /// Features to use or to leave out, as for `--features`.
    pub features: Vec<String>,
    /// How long one run may take.
    pub timeout: Option<Duration>,
    /// All of it, as it was written.
    entry: TargetEntry,
}

impl TargetFile {
    /// Reads a profile.
    pub fn parse(text: &str) -> Result<TargetFile, FormatError> {
        let root = versioned(text, VERSION)?;
        refuse_misread_profile(text, &root)?;
        let entry: TargetEntry = yaml::from_text(text)?;
        for (key, words) in [("rename", &entry.rename), ("writes", &entry.writes)] {
            if words.iter().any(|(ours, theirs)| ours.is_empty() || theirs.is_empty()) {
                let message = format!("each entry of `{key}` needs two words, as in `'#t': true`");
                return Err(FormatError::new(place(&root, key), message));
            }
        }
        let given = root.field("command").filter(|_| entry.command.is_some());
        Ok(TargetFile {
            command: given.map_or(Ok(Vec::new()), |(_, node)| command(node))?,
            language: entry.language.as_ref().map(PathBuf::from),
            dialect: entry.dialect.map(|word| word.0),
            strategy: entry.strategy.map(|word| word.0),
            prints: entry.prints.map(|word| word.0),
            features: entry.features.clone(),
            timeout: entry.timeout.map(|word| word.0.0),
            entry,
        })
    }

    /// How to talk to this target in `dialect`.
    pub fn profile(&self, dialect: Dialect) -> Profile {
        fn words<T: Clone>(words: &[Word<T>]) -> Vec<T> {
            words.iter().map(|word| word.0.clone()).collect()
        }
        let (mut profile, entry) = (Profile::new(dialect), self.entry.clone());
        profile.strategy = self.strategy.unwrap_or(profile.strategy);
        profile.prints = self.prints.unwrap_or(profile.prints);
        (profile.errors, profile.prompts) = (words(&entry.errors), words(&entry.prompts));
        (profile.habits, profile.traits) = (words(&entry.habits), words(&entry.traits));
        profile.rename.extend(entry.rename);
        profile.writes.extend(entry.writes);
        profile.prelude = entry.prelude;
        profile
    }

    /// How to talk to this target in a language from a rules file.
    pub fn profile_in_rules(&self) -> lamcheck_rules::Profile {
        let Profile { errors, prompts, prelude, rename, writes, habits, traits, .. } =
            self.profile(Dialect::default());
        lamcheck_rules::Profile {
            errors,
            prompts,
            prelude,
            rename,
            writes,
            habits: habits.iter().filter_map(|habit| habit.name().parse().ok()).collect(),
            has_big_integers: traits.contains(&Trait::BigIntegers),
            signals_errors: traits.contains(&Trait::SignalsErrors),
        }
    }

    /// The text of a profile with this command and timeout, and with `profile` and `features`.
    pub fn with_findings(&self, profile: &Profile, features: &[String]) -> String {
        let Profile { dialect, strategy, prints, .. } = profile;
        self.text(
            &format!("dialect: {dialect}\nstrategy: {strategy}\nprints: {prints}"),
            profile,
            features,
        )
    }

    /// The same for the shipped language or the rules file `language`.
    pub fn with_findings_in_rules(
        &self,
        language: &str,
        learnt: &lamcheck_rules::Profile,
        features: &[String],
    ) -> String {
        let mut profile = self.profile(Dialect::default());
        profile.prompts.clone_from(&learnt.prompts);
        profile.habits = learnt.habits.iter().filter_map(|own| own.name().parse().ok()).collect();
        self.text(&format!("language: {}", scalar(language)), &profile, features)
    }

    fn text(&self, subject: &str, profile: &Profile, features: &[String]) -> String {
        fn list<T: AsRef<str>>(words: impl IntoIterator<Item = T>) -> String {
            let (mut text, mut width) = (String::new(), 0);
            for word in words.into_iter().map(|word| scalar(word.as_ref())) {
                let is_full = width + word.len() > 80;
                text += if text.is_empty() {
                    ""
                } else if is_full {
                    ",\n  "
                } else {
                    ", "
                };
                width = if is_full { 0 } else { width } + word.len() + 2;
                text += &word;
            }
            format!("[{text}]")
        }
        let table = |pairs: &[(String, String)]| {
            let entries =
                pairs.iter().map(|(key, value)| format!("{}: {}", scalar(key), scalar(value)));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        };
        let (command, prelude) = (list(&self.command), scalar(&profile.prelude));
        let (rename, writes) = (table(&profile.rename), table(&profile.writes));
        let errors = list(profile.errors.iter().map(Pattern::text));
        let prompts = list(profile.prompts.iter().map(Pattern::text));
        let habits = list(profile.habits.iter().map(|habit| habit.name()));
        let (traits, features) = (list(profile.traits.iter().map(|t| t.name())), list(features));
        let timeout = self.timeout.map(humantime::format_duration);
        let timeout = timeout.map_or(String::new(), |time| format!("timeout: {time}\n"));
        format!(
            "version: {VERSION}\ncommand: {command}\n\
             {subject}\n\
             # Patterns for output that means an error\nerrors: {errors}\n\
             # Patterns for output to ignore\nprompts: {prompts}\n\
             # Source to put before each program\nprelude: {prelude}\n\
             # Our words, each with the target's\nrename: {rename}\n\
             # The same, in results only\nwrites: {writes}\nhabits: {habits}\n\
             # Any of: left-to-right, big-integers, signals-errors\ntraits: {traits}\n\
             # +NAME is used, and -NAME is left out. Delete an entry to have it probed again.\n\
             features: {features}\n{timeout}"
        )
    }
}

/// `text` as a YAML scalar that can stand in a list on one line.
fn scalar(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "+-_/.".contains(c);
    if text.chars().all(is_plain)
        && text.contains(char::is_alphabetic)
        && !text.eq_ignore_ascii_case("null")
    {
        text.to_owned()
    } else if text.chars().all(|c| matches!(c, ' '..='~')) {
        format!("'{}'", text.replace('\'', "''"))
    } else {
        let escaped = |c| match c {
            '"' | '\\' => format!("\\{c}"),
            '\n' => "\\n".to_owned(),
            ' '..='~' => c.to_string(),
            _ => format!("\\U{:08X}", u32::from(c)),
        };
        format!("\"{}\"", text.chars().map(escaped).collect::<String>())
    }
}

/// A list of words, or one string that is split as a shell would split it.
fn command(node: &Node) -> Result<Vec<String>, FormatError> {
    let word = |node: &Node| match node.shape {
        // To YAML, a bare `{}` is an empty mapping.
        Shape::Mapping { .. } if node.children.is_empty() => Some("{}".to_owned()),
        _ => node.text().map(str::to_owned),
    };
    let words = match &node.shape {
        Shape::Scalar { text, .. } => shlex::split(&text.replace('\u{a0}', " ")),
        Shape::Sequence { .. } => node.children.iter().map(word).collect(),
        _ => None,
    };
    words.ok_or_else(|| {
        FormatError::new(node.range.clone(), "this is not a command")
            .help("write a line with its quotes closed, or a list such as [my-scheme, '{}']")
    })
}
