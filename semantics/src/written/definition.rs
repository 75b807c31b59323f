//! A line `name = text`, and whether it may go unused.
//!
//! `result = 1` under a sequence has the form of a definition, but is a claim. So a definition that
//! nothing uses is accepted only where people list what they might need: above the work.

use std::cell::Cell;
use std::rc::Rc;

use super::phrases::{Phrase, Phrases};
use super::{Objection, Trouble};
use crate::Abbreviation;

/// What a name stands for.
#[derive(Debug)]
pub struct Definition {
    /// The line of the file, from 1.
    pub line: usize,
    /// The name, as it is written.
    pub name: String,
    pub(super) text: String,
    is_above_work: Cell<bool>,
    pub(super) is_used: Cell<bool>,
}

impl Definition {
    /// One that must be used.
    pub fn new(line: usize, Abbreviation { name, text }: Abbreviation) -> Rc<Definition> {
        let (is_above_work, is_used) = Default::default();
        Rc::new(Definition { line, name, text, is_above_work, is_used })
    }

    /// Objects unless this can be passed over, given that nothing uses it.
    pub(super) fn ensure_harmless(&self, phrases: &mut Phrases) -> Result<(), Objection> {
        let Definition { name, text, .. } = self;
        let is_result = ["answer", "result"].iter().any(|word| word.eq_ignore_ascii_case(name));
        let message = if is_result || !self.is_above_work.get() {
            format!(
                "this reads as a definition of `{name}`, which nothing uses, so it is not checked: \
                 write a result as the last step, or remove the line"
            )
        } else if phrases.terms.read(text, &[]).is_ok()
            || phrases.chain(text).is_ok()
            || phrases.value(text).is_ok_and(|value| !matches!(phrases[value], Phrase::Term(_)))
        {
            return Ok(());
        } else {
            format!("nothing uses `{name}`, and its definition cannot be read")
        };
        Err(Trouble::undecided(message).at(self.line))
    }
}

/// Finds the definitions that are above all the work of a file, or of their paragraph.
#[derive(Default)]
pub(super) struct Layout {
    file_has_work: bool,
    paragraph_has_work: bool,
    waiting: Vec<Rc<Definition>>,
}

impl Layout {
    pub fn definition(&mut self, line: usize, entry: Abbreviation) -> Rc<Definition> {
        let definition = Definition::new(line, entry);
        self.waiting.extend((!self.paragraph_has_work).then(|| Rc::clone(&definition)));
        definition
    }

    pub fn note_work(&mut self) {
        self.waiting.drain(..).for_each(|definition| definition.is_above_work.set(true));
        (self.file_has_work, self.paragraph_has_work) = (true, true);
    }

    pub fn note_blank_line(&mut self) {
        if self.file_has_work {
            self.waiting.clear();
        }
        self.paragraph_has_work = false;
    }
}
