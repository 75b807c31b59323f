//! Gathers the lines of a file into reduction sequences.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::chain::{self, Chain};
use super::marks::{self, Line};
use super::{Glossary, Objection, Sign, Trouble, Written, WrittenReduction, WrittenStep};
use super::{caption, numbered};
use crate::{Abbreviation, Dialect, Family, Rule};

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<Written> {
    let mut sheet = Sheet { dialect, after_gap: true, ..Sheet::default() };
    lines.iter().for_each(|line| sheet.add(line));
    if let Some(twice) = sheet.defined_twice {
        // It casts doubt on every sequence.
        return vec![Written::Unclear(twice)];
    }
    let glossary = Rc::new(Glossary::new(dialect, &sheet.legend));
    let finished = |draft| finish(draft, dialect, &glossary);
    let drafts = sheet.drafts.into_iter().map(finished);
    drafts.map(|read| read.map_or_else(Written::Unclear, Written::Reduction)).collect()
}

/// A term, or a rule of `heap` with its cells.
#[derive(Default)]
struct Entry {
    step: WrittenStep,
    has_sign: bool,
    is_numbered: bool,
    /// Whether its first word touches the arrow, and so may be an index of that.
    is_crowded: bool,
    /// What is written between its arrow and itself.
    announcement: String,
    /// What is written after it.
    captions: Vec<String>,
}

/// A file, as far as it has been read.
#[derive(Default)]
struct Sheet {
    dialect: Dialect,
    /// The first entry of each is the term from which a sequence starts.
    drafts: Vec<Vec<Entry>>,
    legend: Vec<Abbreviation>,
    /// The position in `legend` of each name.
    names: FxHashMap<String, usize>,
    defined_twice: Option<Objection>,
    /// Whether a blank line, or nothing, is all that has come since the last term.
    after_gap: bool,
    /// The arrow that ended the last line, and the comment after it.
    onward: Option<(Sign, String)>,
    /// The term that the last line gave a name, and from which a sign would lead on.
    named: Option<Entry>,
}

impl Sheet {
    fn add(&mut self, Line { number: line, text, comment }: &Line) {
        let named = self.named.take();
        if text.is_empty() {
            self.after_gap |= comment.is_empty();
            self.named = named;
        } else if let Some(definitions) = definitions(text, self.dialect) {
            definitions.iter().for_each(|entry| self.define(*line, entry, comment));
            self.named.take_if(|_| numbered::after_where(text).is_some() || text.ends_with(';'));
        } else if !self.add_rewriting(*line, text, named.as_ref()) {
            let chain = chain::split(text, self.dialect);
            if chain.links[0].sign.is_some() {
                self.drafts.extend(named.map(|start| vec![start]));
            }
            self.add_chain(*line, chain, comment);
        }
    }

    /// `M = t → u` both names `t` and starts a sequence.
    fn define(&mut self, line: usize, Abbreviation { name, text }: &Abbreviation, comment: &str) {
        let chain = chain::split(text, self.dialect);
        let has_steps = chain.links.len() > 1 || chain.onward.is_some();
        let text = if has_steps { chain.links[0].term } else { text }.to_owned();
        let first = *self.names.entry(marks::plain_name(name)).or_insert(self.legend.len());
        if self.legend.get(first).is_some_and(|earlier| earlier.text != text) {
            self.defined_twice.get_or_insert(numbered::defined_twice(name).at(line));
        }
        self.legend.push(Abbreviation { name: name.clone(), text: text.clone() });
        if has_steps {
            self.add_chain(line, chain, comment);
        } else {
            let step = WrittenStep { line, term: Some(text), ..WrittenStep::default() };
            self.named =
                Some(Entry { step, captions: vec![comment.to_owned()], ..Entry::default() });
        }
    }

    /// Gives whether `text` is a step of `heap`, or a further cell of one.
    fn add_rewriting(&mut self, line: usize, text: &str, named: Option<&Entry>) -> bool {
        let Some((rule, cell)) = rewriting(text) else { return false };
        let start = |named: &Entry| vec![Entry { step: named.step.clone(), ..Entry::default() }];
        self.drafts.extend(named.filter(|_| rule.is_some()).map(start));
        match (rule, self.drafts.last_mut()) {
            (Some(rule), Some(draft)) => {
                let (rules, changes) = (vec![rule.name().to_owned()], vec![cell]);
                let step = WrittenStep { line, rules, changes, ..WrittenStep::default() };
                draft.push(Entry { step, has_sign: true, ..Entry::default() });
            }
            (None, Some(draft)) => {
                let last = draft.last_mut().filter(|last| last.step.term.is_none());
                return last.map(|last| last.step.changes.push(cell)).is_some();
            }
            _ => return false,
        }
        true
    }

    fn add_chain(&mut self, line: usize, chain: Chain, comment: &str) {
        let Chain { is_numbered, links, onward } = chain;
        // Where steps have arrows and no numbers, a number is that of an exercise.
        let first_step = self.drafts.last().and_then(|draft| draft.get(1));
        let is_exercise = is_numbered && first_step.is_some_and(|e| is_arrow(e) && !e.is_numbered);
        let stands_apart = self.after_gap || links.len() > 1 || is_exercise;
        let (count, mut earlier) = (links.len(), self.onward.take());
        for (i, link) in links.into_iter().enumerate() {
            let (arrow, announcement) = earlier.take().unzip();
            let sign = link.sign.or(arrow);
            let mut captions = vec![link.caption.to_owned()];
            captions.extend((i + 1 == count && onward.is_none()).then(|| comment.to_owned()));
            let (term, announcement) =
                (Some(link.term.to_owned()), announcement.unwrap_or_default());
            let step = WrittenStep {
                line,
                term,
                sign: sign.unwrap_or_default(),
                ..WrittenStep::default()
            };
            let (has_sign, is_crowded) = (sign.is_some(), link.is_crowded);
            let is_numbered = is_numbered && i == 0;
            let entry = Entry { step, has_sign, is_numbered, is_crowded, announcement, captions };
            match self.drafts.last_mut().filter(|_| entry.has_sign || !stands_apart) {
                Some(draft) => draft.push(entry),
                None => self.drafts.push(vec![entry]),
            }
        }
        (self.after_gap, self.onward) = (false, onward.map(|sign| (sign, comment.to_owned())));
    }
}

fn is_arrow(entry: &Entry) -> bool {
    entry.has_sign && entry.step.sign != Sign::Same
}

fn finish(
    draft: Vec<Entry>,
    dialect: Dialect,
    glossary: &Rc<Glossary>,
) -> Result<WrittenReduction, Objection> {
    let unclear = |entry: &Entry, message| Err(Trouble::unreadable(message).at(entry.step.line));
    if draft[0].has_sign {
        return unclear(&draft[0], "expected a term before this");
    }
    if let Some(bare) = draft[1..].iter().find(|entry| !entry.has_sign)
        && draft.iter().any(is_arrow)
    {
        let message = "expected an arrow, as other steps have: \
                       keep each term on one line, and put a blank line before a new sequence";
        return unclear(bare, message);
    }
    if let Some(crowded) = draft.iter().find(|entry| entry.is_crowded) {
        return unclear(crowded, "expected a space after the arrow, or an index such as β or *");
    }
    // If the first term has rules, those of each term are for the step after its term.
    let cites = |entry: &Entry| entry.captions.iter().any(|text| caption::cites(text, dialect));
    let looks_ahead = cites(&draft[0]);
    if looks_ahead && draft[1..].last().is_some_and(cites) {
        return unclear(
            &draft[0],
            "the first and the last term both have rules, and one has no step",
        );
    }
    let (mut steps, mut waiting, mut last_taken) = (Vec::new(), Vec::new(), 0);
    for Entry { step, announcement, mut captions, .. } in draft {
        let is_taken = step.sign != Sign::Same;
        last_taken = if is_taken { steps.len() } else { last_taken };
        steps.push(step);
        match looks_ahead {
            true if is_taken => std::mem::swap(&mut waiting, &mut captions),
            true => waiting.append(&mut captions),
            false => {}
        }
        for text in [announcement].iter().chain(&captions) {
            caption::add(&mut steps[last_taken], text, dialect);
        }
    }
    let WrittenStep { line, term, .. } = steps.remove(0);
    let (start, glossary) = (term.unwrap_or_default(), Rc::clone(glossary));
    Ok(WrittenReduction { dialect, line, start, steps, glossary })
}

/// The definitions on a line that has nothing else. `let` starts a term here.
fn definitions(text: &str, dialect: Dialect) -> Option<Vec<Abbreviation>> {
    let items = marks::split(numbered::after_where(text).unwrap_or(text), ";", dialect);
    let definition = |item: &str| {
        let is_one = |entry: &Abbreviation| {
            !entry.text.is_empty()
                && !entry.text.starts_with('>')
                && !entry.name.contains(['\\', 'λ'])
                && !entry.name.starts_with('\'')
        };
        numbered::definition(item, dialect)
            .filter(|entry| !item.starts_with("let ") && is_one(entry))
    };
    items.into_iter().filter(|item| !item.is_empty()).map(definition).collect()
}

/// `Fc ℓ₁: contents`, or `ℓ₂: contents` for a further cell.
fn rewriting(text: &str) -> Option<(Option<Rule>, (String, String))> {
    let (head, contents) = text.split_once(':')?;
    let (rule, cell) = match head.split_whitespace().collect::<Vec<_>>()[..] {
        [cell] => (None, cell),
        [rule, cell] => {
            (Some(rule.parse().ok().filter(|r: &Rule| r.family() == Family::Memory)?), cell)
        }
        _ => return None,
    };
    marks::location(cell).map(|_| (rule, (cell.to_owned(), contents.trim().to_owned())))
}
