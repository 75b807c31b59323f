//! Patterns as in `syntax-rules`, which take a form apart and put its parts together again.
//!
//! The name of a [`Part`] stands for that part, and `...` repeats what is before it. A pattern that
//! is filled in is hygienic: its keywords and primitives are the standard ones, and its other names
//! are none of the program's. `^if` is the `if` of the place where it lands.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use lamcheck_semantics::{Dialect, Form, Name, Primitive, Sexp};

use super::forms::{Part, Parts};

pub(super) enum Pattern {
    Word(Name),
    Literal(String),
    Part(Part),
    Repeated(Box<Pattern>),
    /// Items, and the tail after a dot.
    List(Vec<Pattern>, Option<Box<Pattern>>),
}

/// How the words of a pattern are spelled when it is filled in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Spelling {
    Plain,
    Hygienic,
}

impl Pattern {
    /// The pattern that `text` is. Each thread reads it once.
    pub fn read(text: &'static str, spelling: Spelling) -> Rc<Pattern> {
        type Key = (*const str, Spelling);
        thread_local!(static READ: RefCell<HashMap<Key, Rc<Pattern>>> = RefCell::default());
        let read = || match Sexp::read_all(text, Dialect::Scheme).as_deref() {
            Ok([sexp]) => Rc::new(Pattern::of(sexp, spelling)),
            _ => unreachable!("the pattern {text} is one datum"),
        };
        READ.with_borrow_mut(|known| Rc::clone(known.entry((text, spelling)).or_insert_with(read)))
    }

    fn of(sexp: &Sexp, spelling: Spelling) -> Pattern {
        let Some(word) = sexp.symbol() else {
            let mut items = Vec::new();
            for item in sexp.items() {
                let repeated = items.pop_if(|_| item.symbol() == Some(Name::new("...")));
                let repeated = repeated.map(|before| Pattern::Repeated(Box::new(before)));
                items.push(repeated.unwrap_or_else(|| Pattern::of(item, spelling)));
            }
            let tail = items.pop_if(|_| matches!(sexp.form, Form::Dotted(_))).map(Box::new);
            return match sexp.form {
                Form::List(_) | Form::Dotted(_) => Pattern::List(items, tail),
                _ => Pattern::Literal(sexp.display(Dialect::Scheme).to_string()),
            };
        };
        // A keyword is the only name that is no term.
        let is_keyword = || Dialect::Scheme.read_term(word.as_str()).is_err();
        match (word.as_str().parse(), word.as_str().strip_prefix('^')) {
            (Ok(part), _) => Pattern::Part(part),
            _ if spelling == Spelling::Plain => Pattern::Word(word),
            (_, Some(captured)) => Pattern::Literal(captured.to_owned()),
            _ if Primitive::named(Dialect::Scheme, word).is_some() => {
                Pattern::Literal(format!("#%{word}"))
            }
            _ if is_keyword() => Pattern::Literal(format!("#%%{word}")),
            _ => Pattern::Literal(format!("%%{word}")),
        }
    }

    /// Whether `sexp` has this shape. If so, its parts have been added to `found`.
    pub fn matches<'a>(
        &self,
        sexp: &'a Sexp,
        is_variable: &impl Fn(&Sexp) -> bool,
        found: &mut Vec<(Part, &'a Sexp)>,
    ) -> bool {
        let (patterns, tail) = match self {
            Pattern::Word(word) => return sexp.symbol() == Some(*word) && !is_variable(sexp),
            Pattern::Part(part) => {
                found.push((*part, sexp));
                return !part.is_name() || sexp.symbol().is_some();
            }
            Pattern::List(patterns, tail) => (patterns, tail),
            Pattern::Literal(_) | Pattern::Repeated(_) => return false,
        };
        let (items, end) = match (&sexp.form, tail) {
            (Form::List(items), None) => (&items[..], None),
            (Form::Dotted(items), Some(_)) => (&items[..items.len() - 1], items.last()),
            (Form::Atom(_), Some(_)) if sexp.symbol().is_some() => (&[][..], Some(sexp)),
            _ => return false,
        };
        let (spare, mut rest) = ((items.len() + 1).saturating_sub(patterns.len()), items.iter());
        let mut matches = |pattern: &Pattern, item| pattern.matches(item, is_variable, found);
        let all_match = patterns.iter().all(|pattern| match pattern {
            Pattern::Repeated(each) => rest.by_ref().take(spare).all(|item| matches(each, item)),
            Pattern::Part(Part::Step) => {
                rest.next().or(items.first()).is_some_and(|item| matches(pattern, item))
            }
            _ => rest.next().is_some_and(|item| matches(pattern, item)),
        });
        all_match && rest.len() == 0 && tail.iter().zip(end).all(|(tail, end)| matches(tail, end))
    }

    /// The text of this pattern with `parts` in it.
    pub fn fill(&self, parts: &Parts) -> String {
        let mut text = String::new();
        self.write(parts, 0, &mut text);
        text
    }

    fn write(&self, parts: &Parts, position: usize, text: &mut String) {
        match self {
            Pattern::Word(word) => text.extend([word.as_str(), " "]),
            Pattern::Literal(literal) => text.extend([literal, " "]),
            Pattern::Part(part) => {
                text.extend(parts[*part as usize].get(position).map(|it| format!("{it} ")))
            }
            Pattern::Repeated(each) => {
                (0..each.repeats(parts).unwrap_or(0)).for_each(|i| each.write(parts, i, text))
            }
            Pattern::List(items, tail) => {
                let start = text.len();
                text.push('(');
                items.iter().for_each(|item| item.write(parts, position, text));
                match tail {
                    // `( . x)` is `x`.
                    Some(tail) if text.len() == start + 1 => {
                        text.pop();
                        return tail.write(parts, position, text);
                    }
                    Some(tail) => {
                        text.push_str(". ");
                        tail.write(parts, position, text);
                    }
                    None => {}
                }
                text.push(')');
            }
        }
    }

    /// How many items the shortest part in this pattern has.
    fn repeats(&self, parts: &Parts) -> Option<usize> {
        match self {
            Pattern::Part(part) => Some(parts[*part as usize].len()),
            Pattern::List(items, _) => items.iter().filter_map(|item| item.repeats(parts)).min(),
            _ => None,
        }
    }
}
