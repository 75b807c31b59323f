//! A line `name = text`, and whether it may go unused.
//!
//! `result = 1` under a sequence has the form of a definition, but is a claim. So a definition that
//! nothing uses is accepted only where people list what they might need: above the work.

use std::cell::Cell;
use std::rc::Rc;

use super::objection::{Objection, Trouble};
use crate::Abbreviation;

/// What a name stands for.
#[derive(Debug)]
pub struct Definition {
    /// The line of the file, from 1.
    pub line: usize,
    /// The name, as it is written.
    pub name: String,
    /// What it stands for.
    pub text: String,
    is_above_work: Cell<bool>,
    /// Whether checking has needed it.
    pub is_used: Cell<bool>,
}

impl Definition {
    /// One that must be used.
    pub fn new(line: usize, Abbreviation { name, text }: Abbreviation) -> Rc<Definition> {
        let (is_above_work, is_used) = Default::default();
        Rc::new(Definition { line, name, text, is_above_work, is_used })
    }

    /// Objects unless this can be passed over, given that nothing uses it.
    pub fn ensure_harmless(&self, reads: impl FnOnce(&str) -> bool) -> Result<(), Objection> {
        let Definition { name, text, .. } = self;
        let is_result = ["answer", "result"].iter().any(|word| word.eq_ignore_ascii_case(name));
        let message = if is_result || !self.is_above_work.get() {
            format!(
                "this reads as a definition of `{name}`, which nothing uses, so it is not checked: \
                 write a result as the last step, or remove the line"
            )
        } else if reads(text) {
            return Ok(());
        } else {
            format!("nothing uses `{name}`, and its definition cannot be read")
        };
        Err(Trouble::undecided(message).at(self.line))
    }
}

/// The objection to a second definition of `name`.
pub fn defined_twice(name: &str) -> Trouble {
    Trouble::unreadable(format!("`{name}` is defined twice"))
}

/// One spelling for `ρ₁`, `rho1` and `\rho_{1}`, and for `⟨t₁⟩` and `<t1>`.
pub fn plain_name(name: &str) -> String {
    // An underscore before a letter is a part of the name, and no subscript.
    let is_markup = |&(at, c): &(usize, char)| match c {
        '_' => !name[at + 1..].starts_with(char::is_alphabetic),
        _ => matches!(c, '{' | '}' | '\\'),
    };
    let plain = name.char_indices().filter(|c| !is_markup(c)).map(|(_, c)| match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        '⟨' => '<',
        '⟩' => '>',
        '′' | '’' => '\'',
        _ => c,
    });
    let plain: String = plain.collect();
    let greek = [("rho", 'ρ'), ("sigma", 'σ')].into_iter().find_map(|(word, letter)| {
        let rest = plain.strip_prefix(word).filter(|rest| !rest.starts_with(char::is_lowercase))?;
        Some(format!("{letter}{rest}"))
    });
    greek.unwrap_or(plain)
}

/// Finds the definitions that are above all the work of a file, or of their paragraph.
#[derive(Default)]
pub struct Layout {
    file_has_work: bool,
    paragraph_has_work: bool,
    waiting: Vec<Rc<Definition>>,
}

impl Layout {
    /// Notes a line that is a definition.
    pub fn definition(&mut self, line: usize, entry: Abbreviation) -> Rc<Definition> {
        let definition = Definition::new(line, entry);
        self.waiting.extend((!self.paragraph_has_work).then(|| Rc::clone(&definition)));
        definition
    }

    /// Notes a line that is a judgment or a step.
    pub fn note_work(&mut self) {
        self.waiting.drain(..).for_each(|definition| definition.is_above_work.set(true));
        (self.file_has_work, self.paragraph_has_work) = (true, true);
    }

    /// Notes the end of a paragraph.
    pub fn note_blank_line(&mut self) {
        if self.file_has_work {
            self.waiting.clear();
        }
        self.paragraph_has_work = false;
    }
}
