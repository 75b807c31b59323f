//! What written environments and values mean, with and without closures.

use rustc_hash::FxHashMap;

use super::phrases::{Chain, Link, Phrase, PhraseId, Phrases, is_quotation};
use super::{Attempt, Trouble, likeness, marks};
use crate::checker::{BindingRules, ByEnvironment, BySubstitution};
use crate::{
    Constant, Datum, Dialect, Env, Kind, Name, Notation, Opaque, Strategy, Term, Value, View, stack,
};

/// The phrases of a derivation, and what is known about them.
pub(super) struct Reader<'a> {
    pub phrases: Phrases<'a>,
    pub strategy: Strategy,
    /// The pairs found alike, by address, and whether with other names for bound variables. Each
    /// holds what it is about, so that the address is not used again.
    alike_envs: FxHashMap<(Chain, usize), (Env, bool)>,
    alike_values: FxHashMap<(PhraseId, Option<usize>), (Value, bool)>,
    /// The chain that each environment was last found alike to.
    spellings: FxHashMap<usize, Chain>,
    envs: FxHashMap<Chain, Env>,
    values: FxHashMap<PhraseId, Value>,
}

impl<'a> Reader<'a> {
    pub fn new(phrases: Phrases<'a>, strategy: Strategy) -> Reader<'a> {
        let (alike_envs, alike_values, spellings, envs, values) = Default::default();
        Reader { phrases, strategy, alike_envs, alike_values, spellings, envs, values }
    }

    /// Runs a comparison, and also gives whether it met other names for bound variables.
    pub fn noting_names(
        &mut self,
        compare: impl FnOnce(&mut Self) -> Attempt<bool>,
    ) -> Attempt<(bool, bool)> {
        let before = std::mem::take(&mut self.phrases.terms.renamed);
        let alike = stack::guard(|| compare(self))?;
        let renamed = self.phrases.terms.renamed;
        self.phrases.terms.renamed |= before;
        Ok((alike, renamed))
    }

    fn notation(&self) -> Notation {
        Notation::new(self.phrases.terms.dialect)
    }
}

pub(super) trait Reading: BindingRules + Sized {
    const HAS_ENVIRONMENTS: bool;

    fn names(env: &Self::Env) -> Vec<Name>;
    fn env(reader: &mut Reader, written: Chain) -> Attempt<Self::Env>;
    fn value(reader: &mut Reader, written: PhraseId) -> Attempt<Self::Value>;
    fn is_env(reader: &mut Reader, written: Chain, required: &Self::Env) -> Attempt<bool>;
    fn is_value(reader: &mut Reader, written: PhraseId, required: &Self::Value) -> Attempt<bool>;
    /// `ρ ⊢ `, for a message.
    fn show_env(reader: &Reader, env: &Self::Env) -> String;
    fn show_value(reader: &Reader, value: &Self::Value) -> String;
}

impl Reading for BySubstitution {
    const HAS_ENVIRONMENTS: bool = false;

    fn names((): &()) -> Vec<Name> {
        Vec::new()
    }

    fn env(_: &mut Reader, _: Chain) -> Attempt<()> {
        Ok(())
    }

    fn value(reader: &mut Reader, written: PhraseId) -> Attempt<Term> {
        match reader.phrases[written].clone() {
            Phrase::Term(text) => {
                let term = reader.phrases.terms.read(&text, &[])?;
                // Lazily, a store holds terms that have yet to be evaluated.
                let is_value = reader.strategy == Strategy::Value;
                Ok(if is_value { likeness::as_value(&term, Strategy::Value) } else { term })
            }
            _ => Err(Trouble::unreadable("expected a term")),
        }
    }

    fn is_env(_: &mut Reader, _: Chain, (): &()) -> Attempt<bool> {
        Ok(true)
    }

    fn is_value(reader: &mut Reader, written: PhraseId, required: &Term) -> Attempt<bool> {
        match reader.phrases[written].clone() {
            Phrase::Term(text) => reader.phrases.terms.denotes(&text, Vec::new, required),
            _ => Ok(false),
        }
    }

    fn show_env(_: &Reader, (): &()) -> String {
        String::new()
    }

    fn show_value(reader: &Reader, value: &Term) -> String {
        reader.phrases.terms.show(value)
    }
}

impl Reading for ByEnvironment {
    const HAS_ENVIRONMENTS: bool = true;

    fn names(env: &Env) -> Vec<Name> {
        let bindings = std::iter::successors(env.last(), |(rest, ..)| rest.last());
        bindings.map(|(_, name, _)| name).collect()
    }

    fn env(reader: &mut Reader, written: Chain) -> Attempt<Env> {
        let Some(link) = written else { return Ok(Env::default()) };
        if let Some(known) = reader.envs.get(&written) {
            return Ok(known.clone());
        }
        let Link { rest, name, value: Some(value), .. } = reader.phrases[link] else {
            return Err(Trouble::unreadable("an environment binds variables to values"));
        };
        let env =
            stack::guard(|| Ok(Self::env(reader, rest)?.bind(name, Self::value(reader, value)?)))?;
        reader.envs.insert(written, env.clone());
        reader.spellings.insert(env.address(), written);
        Ok(env)
    }

    fn value(reader: &mut Reader, written: PhraseId) -> Attempt<Value> {
        if let Some(known) = reader.values.get(&written) {
            return Ok(known.clone());
        }
        let has_product = matches!(reader.phrases.terms.dialect, Dialect::Scheme | Dialect::Lisp);
        let value = stack::guard(|| match reader.phrases[written].clone() {
            Phrase::Cell(cell) => Ok(Value::Cell(cell)),
            Phrase::Pair(first, rest) => {
                Ok(Value::cons(Self::value(reader, first)?, Self::value(reader, rest)?))
            }
            Phrase::Closure(env, text) => {
                let env = Self::env(reader, env)?;
                let term = reader.phrases.terms.read(&text, &Self::names(&env))?;
                if reader.strategy == Strategy::Value && !matches!(term.kind(), Kind::Abs(_)) {
                    let found = marks::brief(&text);
                    let message = format!("expected an abstraction in a closure, found `{found}`");
                    return Err(Trouble::wrong(message));
                }
                Ok(Value::closure(&env, &term))
            }
            Phrase::Term(text) if text == "●" || text == "*" && !has_product => {
                Ok(Value::Const(Constant::Opaque(Opaque::Hole)))
            }
            Phrase::Term(text) => {
                let term = reader.phrases.terms.read(&text, &[])?.with_numerals();
                match term.kind() {
                    Kind::Const(_) | Kind::Pair(_) => Ok(Value::quoted(&term)),
                    Kind::Global(global) if let Ok(constant) = global.initial_value() => {
                        Ok(Value::Const(constant))
                    }
                    _ => Err(Trouble::wrong(format!(
                        "expected a constant or a closure `[ρ](t)`, found `{}`",
                        marks::brief(&text)
                    ))),
                }
            }
        })?;
        reader.values.insert(written, value.clone());
        Ok(value)
    }

    fn is_env(reader: &mut Reader, written: Chain, required: &Env) -> Attempt<bool> {
        let (Some(link), Some((rest, name, value))) = (written, required.last()) else {
            return Ok(written.is_none() && required.last().is_none());
        };
        let key = (written, required.address());
        if let Some((_, renamed)) = reader.alike_envs.get(&key) {
            reader.phrases.terms.renamed |= renamed;
            return Ok(true);
        }
        let link = reader.phrases[link];
        let Some(bound) = link.value.filter(|_| link.name == name) else {
            return Ok(false);
        };
        reader.phrases.terms.spend(64)?;
        let (alike, renamed) = reader.noting_names(|reader| {
            Ok(Self::is_env(reader, link.rest, rest)? && Self::is_value(reader, bound, value)?)
        })?;
        if alike {
            reader.alike_envs.insert(key, (required.clone(), renamed));
            reader.spellings.insert(required.address(), written);
        }
        Ok(alike)
    }

    fn is_value(reader: &mut Reader, written: PhraseId, required: &Value) -> Attempt<bool> {
        let key = (written, required.address());
        if let Some((_, renamed)) = reader.alike_values.get(&key) {
            reader.phrases.terms.renamed |= renamed;
            return Ok(true);
        }
        let compare = |reader: &mut Reader| match (reader.phrases[written].clone(), required) {
            (Phrase::Cell(a), Value::Cell(b)) => Ok(a == *b),
            (Phrase::Closure(env, text), Value::Closure(closure)) => {
                let bound = || Self::names(&closure.env);
                Ok(Self::is_env(reader, env, &closure.env)?
                    && reader.phrases.terms.denotes(&text, bound, &closure.term)?)
            }
            (Phrase::Pair(a, b), _) if let View::Pair(first, rest) = required.view() => {
                Ok(Self::is_value(reader, a, &first)? && Self::is_value(reader, b, &rest)?)
            }
            (Phrase::Term(text), Value::Const(constant)) => {
                reader.phrases.terms.denotes(&text, Vec::new, &Term::constant(constant.clone()))
            }
            (Phrase::Term(text), Value::Pair(_) | Value::Quoted(_))
                if text.strip_prefix('(').is_some_and(is_quotation) =>
            {
                let datum = Self::value(reader, written)?;
                Ok(ByEnvironment::default().same_value(&datum, required))
            }
            _ => Ok(false),
        };
        let (alike, renamed) = reader.noting_names(compare)?;
        if alike && key.1.is_some() {
            reader.alike_values.insert(key, (required.clone(), renamed));
        }
        Ok(alike)
    }

    fn show_env(reader: &Reader, env: &Env) -> String {
        let mut text = String::new();
        write_env(reader, env, &mut text);
        if text.is_empty() { "⊢ ".to_owned() } else { format!("{} ⊢ ", marks::brief(&text)) }
    }

    fn show_value(reader: &Reader, value: &Value) -> String {
        let mut text = String::new();
        write_value(reader, value, &mut text);
        marks::brief(&text)
    }
}

/// A message has no room for more, and a value may be exponentially large as a tree.
const SHOWN_BYTES: usize = 1000;

/// Writes `env` with the derivation's own name for as much of it as has one.
fn write_env(reader: &Reader, env: &Env, text: &mut String) {
    let Some((rest, name, value)) = env.last() else { return };
    let spelling = reader.spellings.get(&env.address());
    if let Some(name) = spelling.and_then(|chain| reader.phrases.names.get(chain)) {
        return *text += name;
    }
    stack::guard(|| write_env(reader, rest, text));
    if text.len() < SHOWN_BYTES {
        *text += &format!("{}{name}↦", if rest.last().is_some() { ", " } else { "" });
        write_value(reader, value, text);
    }
}

fn write_value(reader: &Reader, value: &Value, text: &mut String) {
    let terms = &reader.phrases.terms;
    match (value, value.view()) {
        _ if text.len() >= SHOWN_BYTES => {}
        (Value::Cell(cell), _) => *text += &reader.notation().location(*cell),
        (Value::Closure(closure), _) => {
            text.push('[');
            stack::guard(|| write_env(reader, &closure.env, text));
            *text += &match terms.dialect {
                Dialect::Lambda => format!("]({})", terms.show(&closure.term)),
                _ => format!("]{}", terms.show(&closure.term)),
            };
        }
        (_, View::Atom(constant)) => {
            let shown = terms.show(&Term::constant(constant));
            let in_list = text.ends_with(['(', ' ']);
            *text += shown.strip_prefix('\'').filter(|_| in_list).unwrap_or(&shown);
        }
        (_, View::Pair(..)) => {
            *text += if text.ends_with(['(', ' ']) { "(" } else { "'(" };
            let mut list = value.clone();
            while let View::Pair(first, rest) = list.view()
                && text.len() < SHOWN_BYTES
            {
                *text += if text.ends_with('(') { "" } else { " " };
                stack::guard(|| write_value(reader, &first, text));
                list = rest;
            }
            if list.outline() != Constant::Nil {
                *text += " . ";
                write_value(reader, &list, text);
            }
            text.push(')');
        }
    }
}
