//! Names for long environments and large subterms, which keep each line of a proof short.

use lamcheck_proofs::Abbreviation;
use rustc_hash::FxHashMap;

use crate::dialect::capture::BinderRenamer;
use crate::{Constant, Datum, Dialect, Env, Name, NameSet, Notation, Term, Value, View, stack};

/// What is too long to stand in a line.
#[derive(Clone, Copy, Default)]
pub(super) struct Thresholds {
    /// An environment is named if it has more characters than this, taking one for each symbol.
    pub env: usize,
    /// Subterms are named until a term has at most this many nodes.
    pub term: u64,
}

#[derive(Default)]
pub(super) struct Legend {
    notation: Notation,
    longest: Thresholds,
    /// What the names of environments start with.
    rho: String,
    pub abbreviations: Vec<Abbreviation>,
    /// The name of each definition, so that equal things get one name.
    env_names: FxHashMap<String, String>,
    list_names: FxHashMap<String, String>,
    term_names: FxHashMap<String, String>,
    /// By address. The derivation keeps the environments and lists alive, and the renamer the terms.
    envs: FxHashMap<usize, String>,
    lists: FxHashMap<Option<usize>, String>,
    shortened: FxHashMap<usize, Term>,
    renamer: BinderRenamer,
    /// The program's top-level names. A keyword or a primitive that one hides is marked throughout.
    globals: NameSet,
}

impl Legend {
    pub(super) fn new(notation: Notation, longest: Thresholds, program: Option<&Term>) -> Legend {
        let program = program.filter(|term| notation.dialect.is_lisp() && !term.is_vast());
        Legend {
            globals: program.into_iter().flat_map(Term::global_names).collect(),
            notation,
            longest,
            rho: notation.symbol("ρ", "rho").to_owned(),
            renamer: BinderRenamer::new(notation.dialect),
            ..Legend::default()
        }
    }

    /// Makes sure that no environment is given the name of one of `variables`.
    pub(super) fn avoid(&mut self, variables: impl Iterator<Item = Name> + Clone) {
        let clashes = |rho: &str, name: Name| {
            name.as_str().strip_prefix(rho).is_some_and(|rest| rest.starts_with(char::is_numeric))
        };
        while variables.clone().any(|name| clashes(&self.rho, name)) {
            self.rho.push('\'');
        }
    }

    pub(super) fn define(&mut self, name: String, text: String) {
        self.abbreviations.push(Abbreviation { name, text });
    }

    pub(super) fn value(&mut self, value: &Value) -> String {
        match (value, value.view()) {
            (Value::Cell(location), _) => self.notation.location(*location),
            (Value::Closure(closure), _) => {
                let (env, abstraction) = (self.env(&closure.env), self.term(&closure.term));
                match self.notation.dialect {
                    // There `(x)` would be a call.
                    Dialect::Scheme | Dialect::Lisp => format!("[{env}]{abstraction}"),
                    dialect if dialect == Dialect::Lambda || !abstraction.starts_with('(') => {
                        format!("[{env}]({abstraction})")
                    }
                    _ => format!("[{env}]{abstraction}"),
                }
            }
            (_, View::Atom(constant)) => self.term(&Term::constant(constant)),
            (_, View::Pair(..)) => match self.datum(value) {
                list if list.starts_with('(') => format!("'{list}"),
                name => name,
            },
        }
    }

    /// A value as it stands inside a list.
    fn datum(&mut self, value: &Value) -> String {
        let View::Pair(first, rest) = value.view() else {
            let text = match value {
                Value::Const(Constant::Primitive(primitive)) => {
                    format!("#<procedure {}>", primitive.name())
                }
                Value::Const(constant) => self.notation.print(&Term::constant(constant.clone())),
                _ => self.value(value),
            };
            return text.strip_prefix('\'').map_or_else(|| text.clone(), str::to_owned);
        };
        if let Some(text) = self.lists.get(&value.address()) {
            return text.clone();
        }
        let (head, tail) = stack::guard(|| (self.datum(&first), self.datum(&rest)));
        let mut text = match (tail.as_str(), rest.view()) {
            ("()", _) => format!("({head})"),
            (_, View::Pair(..)) if let Some(items) = tail.strip_prefix('(') => {
                format!("({head} {items}")
            }
            _ => format!("({head} . {tail})"),
        };
        if text.chars().count() > self.longest.env.saturating_mul(2) {
            let next = self.bracketed("v", self.list_names.len() + 1);
            text = name_of(&mut self.list_names, &mut self.abbreviations, format!("'{text}"), next);
        }
        self.lists.insert(value.address(), text.clone());
        text
    }

    /// The brackets keep a name apart from any that a program can use.
    fn bracketed(&self, letter: &str, number: usize) -> String {
        let (open, close) = (self.notation.symbol("⟨", "<"), self.notation.symbol("⟩", ">"));
        format!("{open}{letter}{}{close}", self.notation.symbols().subscript(number))
    }

    /// `place↦value`. In ASCII the arrow stands apart from a name that has one of its own.
    pub(super) fn binding(&self, place: &str, value: &str) -> String {
        let arrow = if place.contains("->") { " -> " } else { "->" };
        format!("{place}{}{value}", self.notation.symbol("↦", arrow))
    }

    pub(super) fn term_name(&self, name: Name) -> String {
        self.notation.print_among(&Term::var(name), NameSet::default())
    }

    pub(super) fn env(&mut self, env: &Env) -> String {
        let Some((rest, name, value)) = env.last() else { return String::new() };
        if let Some(text) = self.envs.get(&env.address()) {
            return text.clone();
        }
        let (rest, value) = stack::guard(|| (self.env(rest), self.value(value)));
        let comma = if rest.is_empty() { "" } else { ", " };
        let mut text = format!("{rest}{comma}{}", self.binding(&self.term_name(name), &value));
        // Measured so that the same environments are named with and without --ascii.
        if text.replace("->", "↦").replace("rho", "ρ").chars().count() > self.longest.env {
            let number = self.notation.symbols().subscript(self.env_names.len() + 1);
            let next = format!("{}{number}", self.rho);
            text = name_of(&mut self.env_names, &mut self.abbreviations, text, next);
        }
        self.envs.insert(env.address(), text.clone());
        text
    }

    pub(super) fn term(&mut self, term: &Term) -> String {
        let spelled = self.renamer.rename(term);
        self.notation.print_among(&self.shorten(&spelled), self.globals.clone())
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
        let (next, text) = (
            self.bracketed("t", self.term_names.len() + 1),
            self.notation.print_among(term, self.globals.clone()),
        );
        Name::new(&name_of(&mut self.term_names, &mut self.abbreviations, text, next))
    }
}

/// The name that `text` has in `names`, or else `next`, which is then defined.
fn name_of(
    names: &mut FxHashMap<String, String>,
    legend: &mut Vec<Abbreviation>,
    text: String,
    next: String,
) -> String {
    let name = names.entry(text).or_insert_with_key(|text| {
        legend.push(Abbreviation { name: next.clone(), text: text.clone() });
        next
    });
    name.clone()
}
