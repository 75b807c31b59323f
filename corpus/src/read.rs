//! From the text of a golden file to its cases, or to a clear error.

use std::collections::HashMap;
use std::ops::Range;

use lamcheck_semantics::{Dialect, ErrorClass, Rule};

use crate::layout::Node;
use crate::pitfalls::{refuse_cut_short, refuse_misread};
use crate::yaml::{self, Entry, Word};
use crate::{Case, Defaults, Expected, FormatError};

/// The version of the golden format that this release writes, and the newest that it reads.
pub const VERSION: u64 = 1;

/// No shorter term can be past a limit on input.
const LONG_TERM: usize = 100_000;

/// The cases of a golden file.
pub fn parse(text: &str, defaults: Defaults) -> Result<Vec<Case>, FormatError> {
    let document = Document::parse(text, defaults)?;
    let help = "write what is expected, or let `lamcheck corpus --bless` fill it in";
    for (case, node) in document.cases.iter().zip(document.nodes()) {
        let blank = |name: &&str| {
            node.field(name)
                .filter(|(_, v)| if *name == "value" { v.is_blank() } else { v.is_null() })
        };
        if let Some((key, _)) = ["value", "betas", "steps", "rules", "proof"].iter().find_map(blank)
        {
            return Err(FormatError::new(key.range.clone(), "this key has no value").help(help));
        }
        // A program of a rules file may have no value, and only print.
        if case.expected.is_none() && !(case.has_rules && case.output.is_some()) {
            let message = format!("`{}` needs one of `value`, `error` and `diverges`", case.name);
            return Err(FormatError::new(place(node, "name"), message).help(help));
        }
    }
    Ok(document.cases)
}

/// The shipped language or the rules file that a golden file names, and where it does.
pub fn language_of(text: &str) -> Result<Option<(String, Range<usize>)>, FormatError> {
    let root = versioned(text, VERSION)?;
    let name = root.field("language").filter(|(_, value)| !value.is_blank());
    let name =
        name.and_then(|(_, value)| value.text()).filter(|name| name.parse::<Dialect>().is_err());
    Ok(name.map(|name| (name.to_owned(), place(&root, "language"))))
}

/// A golden file whose cases may still lack their outcomes.
pub(crate) struct Document {
    pub root: Node,
    pub cases: Vec<Case>,
}

impl Document {
    pub fn parse(text: &str, defaults: Defaults) -> Result<Document, FormatError> {
        let root = versioned(text, VERSION)?;
        let file: yaml::File = yaml::from_text(text)?;
        refuse_blank(&root, &["language", "dialect", "strategy"])?;
        if file.language.is_some() && file.dialect.is_some() {
            let message = "give `language` or `dialect`, not both";
            return Err(FormatError::new(place(&root, "dialect"), message));
        }
        let dialect =
            file.dialect.map(|word| word.0).or_else(|| file.language.as_ref()?.parse().ok());
        let has_rules = dialect.is_none() && (file.language.is_some() || defaults.has_rules);
        if has_rules {
            refuse_dialect_keys(&root)?;
        }
        let defaults = Defaults {
            has_rules,
            dialect: dialect.unwrap_or(defaults.dialect),
            strategy: file.strategy.map(|word| word.0).or(defaults.strategy),
            ..defaults
        };
        let mut document = Document { root, cases: Vec::new() };
        if document.nodes().len() != file.cases.len() {
            let message = "write the list of cases out, not as an alias";
            return Err(FormatError::new(place(&document.root, "cases"), message));
        }
        let (mut cases, mut lines) = (Vec::new(), HashMap::new());
        let (mut line, mut counted) = (1, 0);
        for (entry, node) in file.cases.into_iter().zip(document.nodes()) {
            line += text[counted..node.range.start].matches('\n').count();
            counted = node.range.start;
            if let Some(first) = lines.insert(entry.name.clone(), line) {
                let message = format!("duplicate name `{}`: line {first} has it too", entry.name);
                return Err(
                    FormatError::new(place(node, "name"), message).help("rename one of them")
                );
            }
            let case = case(entry, node, line, defaults)?;
            refuse_misread(text, node, (!case.has_rules).then_some(case.dialect))?;
            cases.push(case);
        }
        document.cases = cases;
        Ok(document)
    }

    /// The node of each case.
    pub fn nodes(&self) -> &[Node] {
        self.root.field("cases").map_or(&[], |(_, cases)| &cases.children)
    }
}

/// The layout of `text`, if it is YAML of the `newest` version and falls into none of its traps.
pub(crate) fn versioned(text: &str, newest: u64) -> Result<Node, FormatError> {
    let root = Node::of(text)?;
    // The version comes first: a newer file may well have keys that we do not know.
    let Word(version) = yaml::from_text::<yaml::Header>(text)?.version;
    if version != newest {
        let message =
            format!("this file has version {version}, and lamcheck reads version {newest}");
        let help = if version > newest { "upgrade lamcheck" } else { "write `version: 1`" };
        return Err(FormatError::new(place(&root, "version"), message).help(help));
    }
    root.scalars().into_iter().try_for_each(|scalar| refuse_cut_short(text, scalar))?;
    Ok(root)
}

/// Where the value of `key` is, or failing that where `mapping` starts.
pub(crate) fn place(mapping: &Node, key: &str) -> Range<usize> {
    let start = mapping.range.start;
    mapping.field(key).map_or(start..start, |(_, value)| value.range.clone())
}

fn refuse_blank(mapping: &Node, keys: &[&str]) -> Result<(), FormatError> {
    match keys.iter().find(|key| mapping.field(key).is_some_and(|(_, value)| value.is_blank())) {
        Some(key) => Err(FormatError::new(place(mapping, key), format!("`{key}` is empty"))),
        None => Ok(()),
    }
}

/// Fails if `mapping`, which is about a rules file, has a key that only a dialect has a use for.
fn refuse_dialect_keys(mapping: &Node) -> Result<(), FormatError> {
    let found = ["strategy", "input", "betas"]
        .into_iter()
        .find_map(|key| Some((key, mapping.field(key)?.0)));
    found.map_or(Ok(()), |(key, node)| {
        let message = format!("`{key}` is for the built-in dialects, not for a rules file");
        Err(FormatError::new(node.range.clone(), message))
    })
}

fn case(entry: Entry, node: &Node, line: usize, defaults: Defaults) -> Result<Case, FormatError> {
    let wrong = |key, message: String| FormatError::new(place(node, key), message);
    refuse_blank(node, &["name", "term", "dialect", "strategy"])?;
    let dialect = entry.dialect.map_or(defaults.dialect, |word| word.0);
    let has_rules = defaults.has_rules && entry.dialect.is_none();
    if has_rules {
        refuse_dialect_keys(node)?;
    } else if entry.term.len() > LONG_TERM
        && let Err(remark) = dialect.read(&entry.term)
        && remark.is_limit()
    {
        return Err(wrong("term", remark.message));
    }
    let value =
        entry.value.filter(|_| node.field("value").is_none_or(|(_, value)| !value.is_blank()));
    let expected = match (value, entry.error.as_deref(), entry.diverges.unwrap_or(false)) {
        (None, None, false) => None,
        (Some(value), None, false) => Some(Expected::Value(value)),
        (None, Some("syntax"), false) => Some(Expected::Syntax),
        (None, Some("no-rule"), false) if has_rules => Some(Expected::NoRule),
        (None, Some(class), false)
            if has_rules
                && let Some(Ok(status @ 1..)) = class.strip_prefix("exit-").map(str::parse) =>
        {
            Some(Expected::Exit(status))
        }
        (None, Some(class), false) if has_rules => {
            let message = format!(
                "unknown error `{class}`; a rules file has only no-rule and syntax, or one like exit-70"
            );
            return Err(wrong("error", message));
        }
        (None, Some(class), false) => Some(Expected::Error(
            class
                .parse::<ErrorClass>()
                .map_err(|error| wrong("error", format!("{error}, syntax")))?,
        )),
        (None, None, true) => Some(Expected::Diverges),
        _ => {
            let message =
                format!("`{}` has more than one of `value`, `error` and `diverges`", entry.name);
            return Err(wrong("name", message));
        }
    };
    let of_a_run = ["output", "betas", "steps", "rules", "proof"]
        .into_iter()
        .find(|key| node.field(key).is_some());
    if let (Some(Expected::Syntax), Some(key)) = (&expected, of_a_run) {
        return Err(wrong(key, format!("a term that does not read has no `{key}`")));
    }
    for rule in entry.rules.iter().flatten().filter(|_| !has_rules) {
        rule.parse::<Rule>().map_err(|error| wrong("rules", error.to_string()))?;
    }
    Ok(Case {
        name: entry.name,
        line,
        term: entry.term,
        has_rules,
        dialect,
        strategy: entry
            .strategy
            .map(|word| word.0)
            .or(defaults.strategy)
            .unwrap_or(dialect.strategy()),
        fuel: entry.fuel.map_or(defaults.fuel, |word| word.0),
        note: entry.note,
        input: entry.input,
        expected,
        output: entry.output,
        betas: entry.betas.map(|word| word.0),
        steps: entry.steps,
        rules: entry.rules,
        proof: entry.proof,
    })
}
