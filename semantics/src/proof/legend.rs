//! Names for long environments and large subterms, which keep each line of a proof short.

use rustc_hash::FxHashMap;

use crate::respell::Respeller;
use crate::{Env, Name, Notation, Term, Value, stack};

/// What is too long to stand in a line.
#[derive(Clone, Copy)]
pub(super) struct Thresholds {
    /// An environment is named if it has more characters than this, taking one for each symbol.
    pub env: usize,
    /// Subterms are named until a term has at most this many nodes.
    pub term: u64,
}

/// A name such as ρ₁ or ⟨t₁⟩, and what it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Abbreviation {
    /// The name.
    pub name: String,
    /// Its definition.
    pub text: String,
}

pub(super) struct Legend {
    notation: Notation,
    longest: Thresholds,
    abbreviations: Vec<Abbreviation>,
    /// The name of each definition, so that equal things get one name.
    env_names: FxHashMap<String, String>,
    term_names: FxHashMap<String, Name>,
    /// By address. The derivation keeps the environments alive, and the respeller the terms.
    envs: FxHashMap<usize, String>,
    shortened: FxHashMap<usize, Term>,
    respeller: Respeller,
}

impl Legend {
    pub(super) fn new(notation: Notation, longest: Thresholds) -> Legend {
        Legend {
            notation,
            longest,
            abbreviations: Vec::new(),
            env_names: FxHashMap::default(),
            term_names: FxHashMap::default(),
            envs: FxHashMap::default(),
            shortened: FxHashMap::default(),
            respeller: Respeller::default(),
        }
    }

    pub(super) fn into_abbreviations(self) -> Vec<Abbreviation> {
        self.abbreviations
    }

    pub(super) fn value(&mut self, value: &Value) -> String {
        match value {
            Value::Const(constant) => self.term(&Term::constant(constant.clone())),
            Value::Closure(closure) => {
                format!("[{}]({})", self.env(&closure.env), self.term(&closure.abstraction))
            }
        }
    }

    pub(super) fn env(&mut self, env: &Env) -> String {
        let Some((rest, name, value)) = env.last() else { return String::new() };
        if let Some(text) = self.envs.get(&env.address()) {
            return text.clone();
        }
        let (rest, value) = stack::guard(|| (self.env(rest), self.value(value)));
        let comma = if rest.is_empty() { "" } else { ", " };
        let mut text = format!("{rest}{comma}{name}{}{value}", self.notation.symbol("↦", "->"));
        // Measured so that the same environments are named with and without --ascii.
        if text.replace("->", "↦").replace("rho", "ρ").chars().count() > self.longest.env {
            let number = self.notation.subscript(self.env_names.len() + 1);
            let next = format!("{}{number}", self.notation.symbol("ρ", "rho"));
            let name = self.env_names.entry(text).or_insert_with_key(|text| {
                self.abbreviations.push(Abbreviation { name: next.clone(), text: text.clone() });
                next
            });
            text = name.clone();
        }
        self.envs.insert(env.address(), text.clone());
        text
    }

    pub(super) fn term(&mut self, term: &Term) -> String {
        let spelled = self.respeller.respell(term);
        self.notation.print_as_spelled(&self.shorten(&spelled))
    }

    /// `term` with its largest subterms replaced by variables that spell their names.
    fn shorten(&mut self, term: &Term) -> Term {
        if term.size() <= self.longest.term {
            return term.clone();
        }
        if let Some(short) = self.shortened.get(&term.address()) {
            return short.clone();
        }
        let mut short = stack::guard(|| term.map(|child| self.shorten(child)));
        while short.size() > self.longest.term {
            let largest = short.children().enumerate().max_by_key(|(_, child)| child.size());
            let Some((i, child)) = largest.filter(|(_, child)| child.size() > 1) else { break };
            short = short.with_child(i, Term::var(self.name_term(child)));
        }
        self.shortened.insert(term.address(), short.clone());
        short
    }

    fn name_term(&mut self, term: &Term) -> Name {
        // The brackets keep the name apart from any that a program can use.
        let (open, close) = (self.notation.symbol("⟨", "<"), self.notation.symbol("⟩", ">"));
        let next = format!("{open}t{}{close}", self.notation.subscript(self.term_names.len() + 1));
        *self.term_names.entry(self.notation.print_as_spelled(term)).or_insert_with_key(|text| {
            self.abbreviations.push(Abbreviation { name: next.clone(), text: text.clone() });
            Name::new(&next)
        })
    }
}
