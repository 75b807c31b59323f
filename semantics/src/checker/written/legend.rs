//! Writes out the names that a legend gives to terms.
//!
//! A name stands for its text, so a binder around it binds the variables of that text. A name that
//! could be a variable is one where a binder or the environment has it.

use std::ops::Range;

use lamcheck_proofs::written;

use super::terms::{Naming, Terms};
use super::{Attempt, Trouble, marks};
use crate::{Dialect, Kind, Name, NameSet, Term, stack};

/// The bytes that one term may come to.
const LONGEST: usize = 1 << 24;

/// Where a name stands in a text, and its definition.
type Use<'a> = (Range<usize>, &'a str);

impl<'a> Terms<'a> {
    /// `text`, in the scope of `bound`, with the legend's definition for each name of a term.
    pub fn written_out(
        &mut self,
        text: &str,
        bound: impl FnOnce() -> Vec<Name>,
    ) -> Attempt<String> {
        let text = self.without_brackets(text)?;
        if self.glossary.plain_names.is_empty() {
            return Ok(text);
        }
        let source = self.readable(&text);
        match self.free_uses(&source, &bound()) {
            uses if uses.is_empty() => Ok(text),
            uses => self.replaced(&source, uses, Naming::Plain),
        }
    }

    fn without_brackets(&mut self, text: &str) -> Attempt<String> {
        let units = marks::units(if self.glossary.is_empty() { "" } else { text }, self.dialect);
        let opens = |piece: &str| piece == "⟨" || piece == "<";
        let used = |at: usize| {
            let (length, close) =
                text[at..].char_indices().take(40).find(|(_, c)| matches!(c, '⟩' | '>'))?;
            let range = at..at + length + close.len_utf8();
            // In a Lisp `<t1>` may be a part of a longer name.
            let is_apart =
                |c: char| !self.dialect.is_lisp() || written::ends_word(c) || "`'|".contains(c);
            let mut around =
                text[..at].chars().next_back().into_iter().chain(text[range.end..].chars().next());
            let word = (close == '⟩' || around.all(is_apart)).then(|| &text[range.clone()])?;
            Some((range, self.glossary.use_term(word)?))
        };
        let uses =
            units.filter(|(_, piece, _)| opens(piece)).filter_map(|(at, ..)| used(at)).collect();
        self.replaced(text, uses, Naming::Bracketed)
    }

    /// The free variables of `source` that the legend defines. If it does not read, there are none.
    fn free_uses(&self, source: &str, bound: &[Name]) -> Vec<Use<'a>> {
        let Ok(term) = self.read_source(source, &[&self.glossary.plain_names, bound].concat())
        else {
            return Vec::new();
        };
        let is_variable = |name: &Name| bound.contains(name) || self.globals.contains(*name);
        let names = term.free().iter().chain(term.global_names()).filter(|name| !is_variable(name));
        let mut found = Vec::new();
        occurrences(&term, &names.collect(), &mut found);
        let used = |(range, name): (Range<usize>, Name)| {
            Some((range, self.glossary.use_term(name.as_str())?))
        };
        let mut uses: Vec<_> =
            found.into_iter().filter(|(range, _)| !range.is_empty()).filter_map(used).collect();
        uses.sort_by_key(|(range, _)| range.start);
        uses
    }

    fn replaced(&mut self, text: &str, uses: Vec<Use<'a>>, naming: Naming) -> Attempt<String> {
        let [open, close] = if self.dialect == Dialect::Lambda { ["(", ")"] } else { ["", ""] };
        let (mut written, mut done) = (String::new(), 0);
        for (range, definition) in uses {
            let Some(before) = text.get(done..range.start) else { continue };
            written.extend([before, open, self.expansion(definition, naming)?, close]);
            if written.len() > LONGEST {
                return Err(Trouble::too_large());
            }
            done = range.end;
        }
        written += &text[done..];
        self.spend(written.len() + 64).map(|()| written)
    }

    fn expansion(&mut self, definition: &'a str, naming: Naming) -> Attempt<&str> {
        let key = (definition, naming);
        if !self.expansions.contains_key(&key) {
            let circle = Trouble::unreadable("a name in the legend is defined by itself");
            self.expansions.insert(key, Err(circle));
            let written = stack::guard(|| match naming {
                Naming::Bracketed => self.without_brackets(definition),
                Naming::Plain => self.written_out(definition, Vec::new),
            });
            self.expansions.insert(key, written);
        }
        self.expansions[&key].as_deref().map_err(Trouble::clone)
    }
}

/// Adds where each of `names` is free in `term`.
fn occurrences(term: &Term, names: &NameSet, found: &mut Vec<(Range<usize>, Name)>) {
    let name = match term.kind() {
        Kind::Var(name) => Some(*name),
        Kind::Global(global) => Some(global.name),
        _ => None,
    };
    found.extend(name.filter(|name| names.contains(*name)).map(|name| (term.span().range(), name)));
    stack::guard(|| {
        term.kind().parts().for_each(|part| occurrences(part, names, found));
        if let Some(binder) = term.kind().binder() {
            let mut inside = names.clone();
            binder.params.iter().for_each(|param| inside.remove(*param));
            occurrences(&binder.body, &inside, found);
        }
    });
}
