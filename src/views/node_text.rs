//! Terms and values as labels of a bounded size.

use std::cell::Cell;

use lamcheck_semantics::{Datum, Dialect, Name, Notation, Term, Value, View, stack};
use lamcheck_text::legible;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// A label has room for as much as this many full lines.
const LINES: usize = 4;

pub struct Labels {
    pub notation: Notation,
    /// The most columns in one line.
    width: usize,
    is_cut: Cell<bool>,
}

/// The last of the spaces inside the fewest brackets, past the first quarter of `line`.
fn shallowest_space(line: &str) -> Option<usize> {
    let depths = line.char_indices().scan(0, |depth, (at, c)| {
        *depth += i32::from(c == '(') - i32::from(c == ')');
        Some((at, c, *depth))
    });
    let spaces = depths.filter(|(at, c, _)| *c == ' ' && *at > line.len() / 4);
    spaces.max_by_key(|(at, _, depth)| (-depth, *at)).map(|(at, ..)| at)
}

impl Labels {
    pub fn new(notation: Notation, width: usize) -> Labels {
        Labels { notation, width, is_cut: Cell::new(false) }
    }

    /// Whether any label has lost its end.
    pub fn is_cut(&self) -> bool {
        self.is_cut.get()
    }

    pub fn ellipsis(&self) -> &'static str {
        self.notation.symbol("…", "...")
    }

    /// `text` on one line.
    pub fn line(&self, text: &str) -> String {
        self.shortened(text, self.width)
    }

    fn shortened(&self, text: &str, columns: usize) -> String {
        let (mut line, mut used) = (String::new(), 0);
        for c in text.chars() {
            let c = if legible::is_hidden(c) { '\u{fffd}' } else { c };
            used += c.width().unwrap_or(1).max(1);
            if used > columns {
                self.is_cut.set(true);
                return line + self.ellipsis();
            }
            line.push(c);
        }
        line
    }

    /// `text` broken at spaces, or anywhere in a word that is too long.
    pub fn lines(&self, text: &str) -> Vec<String> {
        let (text, mut lines) = (self.shortened(text, self.room()), Vec::new());
        let mut rest = text.as_str();
        while rest.width() > self.width {
            let mut used = 0;
            let overflows = |c: char| {
                used += c.width().unwrap_or(1);
                used > self.width
            };
            let Some(end) = rest.find(overflows).filter(|end| *end > 0) else { break };
            let end = shallowest_space(&rest[..end]).unwrap_or(end);
            lines.push(rest[..end].to_owned());
            rest = rest[end..].trim_start();
        }
        lines.push(rest.to_owned());
        lines
    }

    fn room(&self) -> usize {
        self.width.saturating_mul(LINES)
    }

    pub fn name(&self, name: Name) -> String {
        self.line(&self.notation.print(&Term::var(name)))
    }

    /// At least as much of `term` as a label can show. It may be vast as a tree.
    pub fn term(&self, term: &Term) -> String {
        self.notation.print(&self.pruned(term, &mut self.room()))
    }

    fn pruned(&self, term: &Term, nodes: &mut usize) -> Term {
        if let Some(left) = nodes.checked_sub(term.size() as usize) {
            *nodes = left;
            return term.clone();
        }
        if *nodes == 0 {
            self.is_cut.set(true);
            // A target or a keyword is as short as the mark that would replace it.
            return if term.size() == 1 {
                term.clone()
            } else {
                Term::var(Name::new(self.ellipsis()))
            };
        }
        *nodes -= 1;
        stack::guard(|| term.map(|child| self.pruned(child, nodes)))
    }

    /// `value` without the environments of its closures.
    pub fn value(&self, value: &Value) -> String {
        let term = self.outline(value, &mut self.room());
        match self.notation.dialect {
            Dialect::Hyperlisp if matches!(value.view(), View::Atom(_)) && term.size() == 1 => {
                self.notation.write(&term)
            }
            Dialect::Scheme if term.as_primitive().is_some() => self.notation.write(&term),
            _ => self.term(&term),
        }
    }

    fn outline(&self, value: &Value, pairs: &mut usize) -> Term {
        match (value, value.view()) {
            (Value::Closure(closure), _) => closure.term.clone(),
            (Value::Cell(cell), _) => lamcheck_semantics::Kind::Cell(*cell).into(),
            (_, View::Atom(constant)) => Term::constant(constant),
            (_, View::Pair(..)) if *pairs == 0 => Term::var(Name::new(self.ellipsis())),
            (_, View::Pair(first, rest)) => {
                *pairs -= 1;
                stack::guard(|| Term::cons(self.outline(&first, pairs), self.outline(&rest, pairs)))
            }
        }
    }
}
