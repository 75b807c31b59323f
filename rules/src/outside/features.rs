//! The parts of a language that a target may lack, as its grammar gives them.

use std::collections::{BTreeMap, BTreeSet};

use lamcheck_harness::{Feature, FeatureSet};
use lamcheck_text::Name;

use crate::expr::{Expr, Op};
use crate::ids::{Head, SortId};
use crate::programs::{Programs, Sample};
use crate::syntax::{Part, Role, Signature};
use crate::term::Term;

pub const LARGE_INTEGERS: Feature = Feature::declare("large-integers");
/// The bits of the largest integer that is not large.
pub const SMALL_BITS: u64 = 31;

/// The features of a language.
#[derive(Clone, Debug, Default)]
pub struct Features {
    /// To read and run each production, and to print each that a value may have.
    pub forms: BTreeMap<Head, Feature>,
    pub values: BTreeMap<Head, Feature>,
    /// To fail with each exit code that the file mentions.
    pub exits: BTreeMap<u8, Feature>,
    has_integers: bool,
}

impl Features {
    pub fn new(programs: &Programs) -> Features {
        let signature = programs.signature;
        let forms = reachable(signature, programs.sort);
        let values =
            value_sort(programs).map_or(BTreeSet::new(), |sort| reachable(signature, sort));
        let named = |heads: &BTreeSet<Head>, prefix: &str| {
            let feature = |(head, name)| (head, declare(&format!("{prefix}{name}")));
            names(signature, heads).into_iter().map(feature).collect()
        };
        let exit = |status| (status, declare(&format!("exit-{status}")));
        Features {
            forms: named(&forms, ""),
            values: named(&values, "prints:"),
            exits: statuses(programs).into_iter().map(exit).collect(),
            has_integers: forms.contains(&Head::NATURAL),
        }
    }

    pub fn all(&self) -> FeatureSet {
        self.forms.values().copied().chain(self.implied()).collect()
    }

    /// Those that nobody would think of when listing the forms of an interpreter.
    pub fn implied(&self) -> FeatureSet {
        let is_atom =
            |head: &Head, name: &str| head.0 < Head::BUILT_IN || name.starts_with("variables");
        let atoms = self.forms.iter().filter(|(head, own)| is_atom(head, own.name()));
        let others =
            atoms.map(|(_, own)| own).chain(self.values.values()).chain(self.exits.values());
        others.copied().chain(self.has_integers.then_some(LARGE_INTEGERS)).collect()
    }

    pub fn of(&self, sample: &Sample) -> FeatureSet {
        let forms = sample.heads.iter().filter_map(|head| self.forms.get(head));
        let values = sample.value_heads.iter().filter_map(|head| self.values.get(head));
        let large = (self.has_integers && sample.widest > SMALL_BITS).then_some(LARGE_INTEGERS);
        forms.chain(values).chain(self.exits.get(&sample.status())).copied().chain(large).collect()
    }

    /// The production that `feature` is about, unless it is about something else.
    pub fn form(&self, feature: Feature) -> Option<Head> {
        self.forms.iter().find(|(_, own)| **own == feature).map(|(head, _)| *head)
    }
}

fn declare(name: &str) -> Feature {
    Feature::declare(Name::new(name).as_str())
}

/// The sort of V in `prints V`, if it has one.
pub fn value_sort(programs: &Programs) -> Option<SortId> {
    let value = programs.program.rule.outputs.first().filter(|_| programs.program.prints)?;
    match value.op {
        Op::Meta(_, sort) => Some(sort),
        Op::Call(function) => programs.signature.form(function).outputs.first().copied(),
        Op::Node(head) | Op::Repeat { cons: head, .. } => programs.signature.constructor(head).sort,
        _ => None,
    }
}

/// The exit codes in the `program` line, or in the clauses of the function that it calls for them.
fn statuses(programs: &Programs) -> BTreeSet<u8> {
    let status = programs.program.rule.outputs.get(usize::from(programs.program.prints));
    let results: Vec<&Expr> = match status.map(|own| &own.op) {
        Some(Op::Call(function)) => programs.language.definition.rules[function.0]
            .iter()
            .flat_map(|own| &own.outputs)
            .collect(),
        _ => Vec::from_iter(status),
    };
    let code = |result: &Expr| match result.op {
        Op::Constant(Term::Integer(code @ 1..)) => u8::try_from(code).ok(),
        _ => None,
    };
    results.into_iter().filter_map(code).collect()
}

/// The productions and the kinds of atom that a term of `sort` may have.
fn reachable(signature: &Signature, sort: SortId) -> BTreeSet<Head> {
    let (mut heads, mut pending) = (BTreeSet::new(), vec![sort]);
    while let Some(sort) = pending.pop() {
        for head in signature.sort(sort).heads.iter().map(|head| Head(head as u16)) {
            if heads.insert(head) {
                pending.extend(&signature.constructor(head).children);
            }
        }
    }
    heads.retain(|head| {
        signature.constructor(*head).role != Role::Link
            && !(Head::NAME.0..Head::BUILT_IN).contains(&head.0)
    });
    heads
}

/// A name for each of `heads`: the shortest that tells it from the others. None has a space or a comma.
fn names(signature: &Signature, heads: &BTreeSet<Head>) -> Vec<(Head, String)> {
    let all: Vec<_> = heads.iter().map(|head| (*head, spellings(signature, *head))).collect();
    let mut named: Vec<(Head, String)> = Vec::new();
    for (head, own) in &all {
        let is_unique = |(i, name): &(usize, &String)| {
            !name.is_empty()
                && all.iter().all(|(other, names)| other == head || names[*i] != **name)
        };
        let stem = own.iter().enumerate().find(is_unique).map_or(&own[2], |(_, name)| name);
        let sort =
            signature.constructor(*head).sort.and_then(|own| signature.sort(own).names.first());
        let plain = [Some(stem.clone()), sort.map(|sort| format!("{sort}:{stem}"))];
        let mut numbered = plain.into_iter().flatten().chain((2..).map(|i| format!("{stem}#{i}")));
        let name = numbered.find(|name| name != "all" && named.iter().all(|(_, old)| old != name));
        named.extend(name.map(|name| (*head, name)));
    }
    named
}

/// The keywords of a production, all its tokens, and all its pieces.
fn spellings(signature: &Signature, head: Head) -> [String; 3] {
    let constructor = signature.constructor(head);
    let atom = match (head, constructor.role) {
        (Head::NATURAL, _) => "numbers",
        (Head::NEGATIVE, _) => "negative-numbers",
        (Head::FLOAT, _) => "floats",
        (Head::STRING, _) => "strings",
        (_, Role::Variable(_)) => "variables",
        _ => "",
    };
    if !atom.is_empty() {
        return [atom; 3].map(str::to_owned);
    }
    let (mut tokens, mut pieces) = (String::new(), String::new());
    for piece in &constructor.notation.0 {
        let text = match &piece.part {
            Part::Token(token) => token.ascii.replace(',', "_"),
            Part::Child(sort) => {
                signature.sort(*sort).names.first().map_or("..", |own| own).to_owned()
            }
        };
        if pieces.ends_with(char::is_alphanumeric) && text.starts_with(char::is_alphanumeric) {
            pieces.push('_');
        }
        pieces += &text;
        tokens += piece.spelled().map_or("", |_| &text);
    }
    let is_clear = |c: char| !"()[]{}_.;".contains(c);
    let tokens = if tokens.chars().all(is_clear) { tokens } else { String::new() };
    [Vec::from_iter(constructor.notation.keywords()).join("-"), tokens, pieces]
}
