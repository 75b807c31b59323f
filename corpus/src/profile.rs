//! Target profiles: how to run an outside interpreter, in YAML.

use std::str::FromStr;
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
    /// The language of its programs.
    pub dialect: Option<Dialect>,
    /// Its order of evaluation.
    pub strategy: Option<Strategy>,
    /// Who prints results.
    pub prints: Option<Prints>,
    /// Features to use or to leave out, as for `--features`.
    pub features: Vec<String>,
    /// How long one run may take.
    pub timeout: Option<Duration>,
    errors: Vec<Pattern>,
    prompts: Vec<Pattern>,
    prelude: String,
    rename: Vec<(String, String)>,
    traits: Vec<Trait>,
}

impl TargetFile {
    /// Reads a profile.
    pub fn parse(text: &str) -> Result<TargetFile, FormatError> {
        fn words<T>(words: Vec<Word<T>>) -> Vec<T> {
            words.into_iter().map(|word| word.0).collect()
        }
        let root = versioned(text, VERSION)?;
        refuse_misread_profile(text, &root)?;
        let entry: TargetEntry = yaml::from_text(text)?;
        if entry.rename.iter().any(|(ours, theirs)| ours.is_empty() || theirs.is_empty()) {
            let message = "each entry of `rename` needs two words, as in `lambda: fn`";
            return Err(FormatError::new(place(&root, "rename"), message));
        }
        let given = root.field("command").filter(|_| entry.command.is_some());
        Ok(TargetFile {
            command: given.map_or(Ok(Vec::new()), |(_, node)| command(node))?,
            dialect: entry.dialect.map(|word| word.0),
            strategy: entry.strategy.map(|word| word.0),
            prints: entry.prints.map(|word| word.0),
            features: entry.features,
            timeout: entry.timeout.map(|word| word.0.0),
            errors: words(entry.errors),
            prompts: words(entry.prompts),
            prelude: entry.prelude,
            rename: entry.rename.into_iter().collect(),
            traits: words(entry.traits),
        })
    }

    /// How to talk to this target in `dialect`.
    pub fn profile(&self, dialect: Dialect) -> Profile {
        let mut profile = Profile::new(dialect);
        profile.strategy = self.strategy.unwrap_or(profile.strategy);
        profile.prints = self.prints.unwrap_or(profile.prints);
        (profile.errors, profile.prompts) = (self.errors.clone(), self.prompts.clone());
        (profile.prelude, profile.rename) = (self.prelude.clone(), self.rename.clone());
        profile.traits.clone_from(&self.traits);
        profile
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

/// A length of time such as `30s` or `5m`. A bare number is in seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Seconds(pub Duration);

impl FromStr for Seconds {
    type Err = String;

    fn from_str(text: &str) -> Result<Seconds, String> {
        let parsed = humantime::parse_duration(text)
            .or_else(|_| humantime::parse_duration(&format!("{text}s")));
        parsed
            .map(Seconds)
            .map_err(|_| "expected a length of time, such as 500ms, 30s or 5m".to_owned())
    }
}
