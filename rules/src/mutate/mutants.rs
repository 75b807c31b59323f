//! All the mutants of a language, and the language as one of them has it.

use std::rc::Rc;

use lamcheck_text::Span;

use super::mutator::{Mutator, Rarity};
use super::productions::Productions;
use super::reach;
use crate::Language;
use crate::ids::{RelationId, RuleId};
use crate::plan::Patch;

/// One wrong semantics.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mutant {
    /// Its rule and a number, such as `B-App.3`.
    pub name: String,
    /// The rule, function or sort that it changes.
    pub rule: &'static str,
    /// What follows "behaves as if".
    pub explanation: String,
    /// The file and the line.
    pub place: String,
}

/// A mutant of one language, on any thread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MutantId {
    pub(super) index: usize,
    /// As in [`Mutant`].
    pub rule: &'static str,
}

/// What a search must come to before a mutant can change its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    /// The mutant takes the same inputs as this rule.
    Rule(RuleId),
    /// It changes this rule to take other inputs.
    Inputs(RuleId),
    Syntax,
}

impl Site {
    pub fn rule(self) -> Option<RuleId> {
        if let Site::Rule(rule) | Site::Inputs(rule) = self { Some(rule) } else { None }
    }
}

enum Change {
    Rules(Patch),
    Productions(Productions),
}

pub(super) struct Entry {
    pub mutant: Mutant,
    pub site: Site,
    pub rarity: Rarity,
    change: Change,
}

/// The mutants of a language, in the order of its file.
pub struct Mutants {
    /// A copy that has no shortcuts, since those are derived from the right rules.
    pub(super) language: Rc<Language>,
    /// Another, into which one change at a time is swapped.
    patched: Language,
    pub(super) entries: Vec<Entry>,
    /// The relations that work out a program's answer.
    answering: Vec<RelationId>,
}

#[doc(hidden)]
impl Mutants {
    pub fn new(language: &Language) -> Mutants {
        let (language, patched) = (Rc::new(plain_copy(language)), plain_copy(language));
        let answering = reach::answering(&language.definition);
        let mut mutants = Mutants { language, patched, entries: Vec::new(), answering };
        mutants.change_rules();
        mutants.change_productions();
        let mut counts = rustc_hash::FxHashMap::default();
        for Entry { mutant, .. } in &mut mutants.entries {
            let count = counts.entry(mutant.rule).or_insert(0);
            *count += 1;
            mutant.name = format!("{}.{count}", mutant.rule);
        }
        mutants
    }

    fn change_rules(&mut self) {
        let language = self.language.clone();
        let Language { definition, relations, .. } = &*language;
        for id in reach::mutable(definition).filter(|id| relations.0[id.0].obstacle.is_none()) {
            for rule in (0..definition.rules[id.0].len()).map(|position| RuleId(id, position)) {
                for new in Mutator::rewrites(&language, id, rule.1) {
                    let is_dropped = new.rules.is_empty();
                    let patch = Patch::new(
                        definition,
                        relations,
                        id,
                        new.replaced,
                        new.rules,
                        new.goes_first,
                    );
                    let Some(patch) = patch else { continue };
                    let site = match is_dropped || patch.takes_the_same() {
                        true => Site::Rule(rule),
                        false => Site::Inputs(rule),
                    };
                    let mutant = self.describe(definition.name_of(rule), new.words, new.span);
                    let (rarity, change) = (new.rarity, Change::Rules(patch));
                    self.entries.push(Entry { mutant, site, rarity, change });
                }
            }
        }
    }

    fn change_productions(&mut self) {
        let language = self.language.clone();
        let signature = &language.definition.signature;
        for sort in signature.sort_ids() {
            let name = lamcheck_text::Name::new(&signature.sort(sort).written).as_str();
            for (productions, words, span) in Productions::of(&language, sort) {
                let (mutant, change) =
                    (self.describe(name, words, span), Change::Productions(productions));
                let (site, rarity) = (Site::Syntax, Rarity::Rare);
                self.entries.push(Entry { mutant, site, rarity, change });
            }
        }
    }

    fn describe(&self, rule: &'static str, explanation: String, span: Span) -> Mutant {
        Mutant { name: String::new(), rule, explanation, place: self.language.sources.place(span) }
    }

    /// Whether `rule` helps to work out a program's answer.
    pub(super) fn is_answering(&self, RuleId(id, _): RuleId) -> bool {
        self.answering.contains(&id)
    }

    pub fn ids(&self) -> impl Iterator<Item = MutantId> {
        let id = |(index, entry): (_, &Entry)| MutantId { index, rule: entry.mutant.rule };
        self.entries.iter().enumerate().map(id)
    }

    pub fn get(&self, id: MutantId) -> &Mutant {
        &self.entries[id.index].mutant
    }

    /// Does `work` in the language as the mutant `id` has it.
    pub(super) fn with<T>(&mut self, id: MutantId, work: impl FnOnce(&Language) -> T) -> T {
        let change = &mut self.entries[id.index].change;
        let mut swap = |Language { definition, relations, .. }: &mut Language| match change {
            Change::Rules(patch) => patch.swap(definition, relations),
            Change::Productions(productions) => productions.swap(&mut definition.signature),
        };
        swap(&mut self.patched);
        let result = work(&self.patched);
        swap(&mut self.patched);
        result
    }
}

/// `language` without its shortcuts. Terms of the one are terms of the other.
fn plain_copy(language: &Language) -> Language {
    let mut copy = Language::new(language.sources.clone()).expect("these files have been loaded");
    copy.relations.0.iter_mut().for_each(|relation| relation.shortcut = None);
    copy
}
