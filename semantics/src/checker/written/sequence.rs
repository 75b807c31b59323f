//! Gathers the lines of a file into reduction sequences.

use std::rc::Rc;

use lamcheck_proofs::written::{self, Layout, Line};
use rustc_hash::{FxHashMap, FxHashSet};

use super::caption::Caption;
use super::chain::{self, Arrow, Chain};
use super::{Definition, Glossary, Objection, Sign, Trouble, Written, WrittenReduction};
use super::{WrittenStep, marks};
use crate::{Abbreviation, Dialect, Family, Rule};

pub(super) fn read(lines: &[Line], dialect: Dialect) -> Vec<Written> {
    let mut sheet = Sheet { dialect, after_gap: true, ..Sheet::default() };
    lines.iter().for_each(|line| sheet.add(line));
    if let Some(twice) = sheet.defined_twice {
        // It casts doubt on every sequence.
        return vec![Written::Unclear(twice)];
    }
    if let Some((line, ..)) = sheet.onward {
        sheet.refuse(line, "expected a term after this arrow");
    }
    let glossary = Rc::new(Glossary::new(dialect, &sheet.legend));
    let finished = |draft| finish(draft, dialect, &glossary);
    let drafts = sheet.drafts.into_iter().map(finished).chain(sheet.unclear.map(Err));
    drafts.map(|read| read.map_or_else(Written::Unclear, Written::Reduction)).collect()
}

/// A term, or a rule of `heap` with its cells.
#[derive(Default)]
struct Entry {
    step: WrittenStep,
    has_sign: bool,
    /// The number that is written before it.
    number: Option<usize>,
    /// The name that it is given.
    name: Option<String>,
    /// Whether its first word touches the arrow, and so may be an index of that.
    is_crowded: bool,
    /// What is written between its arrow and itself.
    announcement: Caption,
    /// What is written after it.
    captions: Vec<Caption>,
}

/// A sequence, as far as it has been read.
struct Draft {
    /// All but its terms.
    heading: WrittenReduction,
    /// The first is the term from which it starts.
    entries: Vec<Entry>,
}

/// A file, as far as it has been read.
#[derive(Default)]
struct Sheet {
    dialect: Dialect,
    drafts: Vec<Draft>,
    layout: Layout,
    legend: Vec<Rc<Definition>>,
    /// The position in `legend` of each name.
    names: FxHashMap<String, usize>,
    defined_twice: Option<Objection>,
    /// The first line that has two readings.
    unclear: Option<Objection>,
    /// The numbers of lines since they last started again, and how often they have.
    numbers: FxHashSet<usize>,
    numbering: usize,
    /// Whether a blank line, or nothing, is all that has come since the last term.
    after_gap: bool,
    /// The last line, if an arrow ended it, with that and the comment after it.
    onward: Option<(usize, Arrow, Caption)>,
    /// The term that the last line gave a name, and from which a sign would lead on.
    named: Option<Entry>,
}

impl Sheet {
    fn refuse(&mut self, line: usize, message: &str) {
        self.unclear.get_or_insert(Trouble::unreadable(message).at(line));
    }

    fn add(&mut self, Line { number: line, text, comment }: &Line) {
        let is_label = |(label, _): (&str, _)| label.split_whitespace().count() == 1;
        if self.dialect == Dialect::Lambda
            && !(text.is_empty() && self.after_gap)
            && comment.split_once("-->").is_some_and(is_label)
        {
            self.refuse(*line, "a label inside an arrow makes the rest a comment: write `-->`");
        }
        let named = self.named.take();
        if text.is_empty() {
            self.add_comment(*line, comment);
            self.named = named;
        } else if let Some(definitions) = definitions(text, self.dialect) {
            definitions.into_iter().for_each(|entry| self.define(*line, entry, comment));
            self.named.take_if(|_| written::after_where(text).is_some() || text.ends_with(';'));
        } else if !self.add_rewriting(*line, text, comment, named.as_ref()) {
            let chain = chain::split(text, self.dialect);
            if let Some(named) = named.filter(|_| chain.links[0].sign.is_some()) {
                self.start(named);
            }
            self.add_chain(*line, chain, comment);
        }
    }

    /// A line with no term.
    fn add_comment(&mut self, line: usize, comment: &str) {
        if comment.is_empty() {
            self.after_gap = true;
            self.layout.note_blank_line();
        } else if let Some(draft) = self.drafts.last_mut().filter(|_| !self.after_gap) {
            let rules = Caption::comment(comment).claims(self.dialect).rules;
            draft.heading.mentioned.extend(rules.into_iter().map(|rule| (line, rule)));
        }
    }

    /// `M = t → u` both names `t` and starts a sequence.
    fn define(&mut self, line: usize, Abbreviation { name, text }: Abbreviation, comment: &str) {
        let chain = chain::split(&text, self.dialect);
        let has_steps = chain.links.len() > 1 || chain.onward.is_some();
        let text = if has_steps { chain.links[0].term } else { &text }.to_owned();
        let first = *self.names.entry(written::plain_name(&name)).or_insert(self.legend.len());
        if self.legend.get(first).is_some_and(|earlier| earlier.text != text) {
            self.defined_twice.get_or_insert(written::defined_twice(&name).at(line));
        }
        let entry = Abbreviation { name: name.clone(), text: text.clone() };
        self.legend.push(self.layout.definition(line, entry));
        if has_steps {
            // A name of its own sets a sequence apart.
            self.after_gap = true;
            self.add_chain(line, chain, comment);
            if let Some(last) = self.drafts.last_mut().and_then(|draft| draft.entries.last_mut()) {
                last.name = Some(name);
            }
        } else {
            let step = WrittenStep { line, term: Some(text), ..WrittenStep::default() };
            let (name, captions) = (Some(name), vec![Caption::comment(comment)]);
            self.named = Some(Entry { step, name, captions, ..Entry::default() });
        }
    }

    fn start(&mut self, first: Entry) {
        let heading = WrittenReduction {
            number: first.number,
            numbering: self.numbering,
            follows: !self.after_gap && first.name.is_none(),
            ..WrittenReduction::default()
        };
        self.drafts.push(Draft { heading, entries: vec![first] });
    }

    /// The numbers start again at a second 1, or at any that is repeated after a blank line.
    fn note_number(&mut self, line: usize, number: usize) {
        match self.numbers.insert(number) {
            true => {}
            false if number == 1 || self.after_gap => {
                self.numbers = [number].into_iter().collect();
                (self.numbering, self.after_gap) = (self.numbering + 1, true);
            }
            false => self.refuse(line, "an earlier line has this number"),
        }
    }

    /// Gives whether `text` is a step of `heap`, or a further cell of one.
    fn add_rewriting(
        &mut self,
        line: usize,
        text: &str,
        comment: &str,
        named: Option<&Entry>,
    ) -> bool {
        let Some((rule, cell)) = rewriting(text) else { return false };
        if let Some(Entry { step, name, .. }) = named.filter(|_| rule.is_some()) {
            self.start(Entry { step: step.clone(), name: name.clone(), ..Entry::default() });
        }
        match (rule, self.drafts.last_mut().map(|draft| &mut draft.entries)) {
            (Some(rule), Some(entries)) => {
                let (rules, changes) = (vec![rule.name().to_owned()], vec![cell]);
                let step = WrittenStep { line, rules, changes, ..WrittenStep::default() };
                entries.push(Entry { step, has_sign: true, ..Entry::default() });
            }
            (None, Some(entries)) => match entries.last_mut() {
                Some(last) if last.step.term.is_none() => last.step.changes.push(cell),
                _ => return false,
            },
            _ => return false,
        }
        self.layout.note_work();
        self.after_gap = false;
        if !comment.is_empty() {
            self.add_comment(line, comment);
        }
        true
    }

    fn add_chain(&mut self, line: usize, chain: Chain, comment: &str) {
        let Chain { number, links, onward } = chain;
        self.layout.note_work();
        number.into_iter().for_each(|number| self.note_number(line, number));
        // Where steps have arrows and no numbers, a number is that of an exercise.
        let first_step = self.drafts.last().and_then(|draft| draft.entries.get(1));
        let is_exercise =
            number.is_some() && first_step.is_some_and(|e| is_arrow(e) && e.number.is_none());
        let stands_apart = self.after_gap || links.len() > 1 || is_exercise;
        let (count, mut earlier) = (links.len(), self.onward.take());
        for (i, link) in links.into_iter().enumerate() {
            let (arrow, announcement) =
                earlier.take().map(|(_, arrow, said)| (arrow, said)).unzip();
            if link.sign.zip(arrow).is_some_and(|(own, earlier)| own != earlier) {
                self.refuse(line, "expected a term, since the line above ends with another arrow");
            }
            let arrow = link.sign.or(arrow);
            let mut captions = vec![Caption { text: link.caption.to_owned(), is_comment: false }];
            captions
                .extend((i + 1 == count && onward.is_none()).then(|| Caption::comment(comment)));
            let (sign, strategy) = arrow.unwrap_or_default();
            let (term, is_numbered) = (Some(link.term.to_owned()), number.is_some());
            let entry = Entry {
                step: WrittenStep {
                    line,
                    is_numbered,
                    term,
                    sign,
                    strategy,
                    ..WrittenStep::default()
                },
                has_sign: arrow.is_some(),
                number: number.filter(|_| i == 0),
                name: None,
                is_crowded: link.is_crowded,
                announcement: announcement.unwrap_or_default(),
                captions,
            };
            match self.drafts.last_mut().filter(|_| entry.has_sign || !stands_apart) {
                Some(draft) => draft.entries.push(entry),
                None => self.start(entry),
            }
        }
        self.after_gap = false;
        self.onward = onward.map(|arrow| (line, arrow, Caption::comment(comment)));
    }
}

fn is_arrow(entry: &Entry) -> bool {
    entry.has_sign && entry.step.sign != Sign::Same
}

fn finish(
    Draft { mut heading, entries }: Draft,
    dialect: Dialect,
    glossary: &Rc<Glossary>,
) -> Result<WrittenReduction, Objection> {
    let unclear = |entry: &Entry, message| Err(Trouble::unreadable(message).at(entry.step.line));
    if entries[0].has_sign {
        return unclear(&entries[0], "expected a term before this");
    }
    if let Some(bare) = entries[1..].iter().find(|entry| !entry.has_sign)
        && entries.iter().any(is_arrow)
    {
        let message = "expected an arrow, as other steps have: \
                       keep each term on one line, and put a blank line before a new sequence";
        return unclear(bare, message);
    }
    if let Some(crowded) = entries.iter().find(|entry| entry.is_crowded) {
        return unclear(crowded, "expected a space after the arrow, or an index such as β or *");
    }
    if entries[1..].iter().any(|entry| entry.step.sign != Sign::Same) {
        entries.iter().flat_map(|entry| &entry.name).for_each(|name| glossary.note_use(name));
    }
    let mut steps = captioned(entries, dialect);
    let mut first = steps.remove(0);
    let (line, start) = (first.line, first.term.take().unwrap_or_default());
    heading.mentioned.extend(first.mentioned.drain(..).map(|rule| (line, rule)));
    let glossary = Rc::clone(glossary);
    let written = WrittenReduction { dialect, line, start, steps, glossary, ..heading };
    let has_rules = !first.rules.is_empty() || !first.premises.is_empty();
    let has_effects = first.prints.is_some() || first.reads.is_some() || !first.changes.is_empty();
    if !has_rules && !has_effects && first.doubt.is_none() {
        return Ok(written);
    }
    // A term that cannot be read may be hiding the arrow that these are for.
    written.first_term()?;
    let trouble = match has_rules && !written.steps.is_empty() {
        true => {
            Trouble::unreadable("the first and the last term both have rules, and one has no step")
        }
        false => {
            Trouble::undecided("there is no step for these rules or effects to be checked against")
        }
    };
    Err(trouble.at(line))
}

/// Gives each caption to its step. Those that have none go to the first term.
fn captioned(entries: Vec<Entry>, dialect: Dialect) -> Vec<WrittenStep> {
    // If the first term has rules, those of each term are for the step after its term.
    let spellings = entries[1..].iter().take_while(|entry| entry.step.sign == Sign::Same);
    let mut captions = entries[..1].iter().chain(spellings).flat_map(|entry| &entry.captions);
    let looks_ahead = captions.any(|caption| !caption.claims(dialect).rules.is_empty());
    let (mut steps, mut waiting, mut last_taken) = (Vec::new(), Vec::new(), 0);
    let mut number_above = None;
    for Entry { step, number, announcement, mut captions, .. } in entries {
        let is_taken = step.sign != Sign::Same;
        last_taken = if is_taken { steps.len() } else { last_taken };
        steps.push(step);
        match looks_ahead {
            true if is_taken => std::mem::swap(&mut waiting, &mut captions),
            true => waiting.append(&mut captions),
            false => {}
        }
        let (is_on_own_line, step) = (
            steps.len() < 2 || steps[steps.len() - 2].line != steps[steps.len() - 1].line,
            &mut steps[last_taken],
        );
        [announcement].iter().chain(&captions).for_each(|caption| caption.add_to(step, dialect));
        // `(2) → t  E-AppAbs from (1)` says where the step starts, and cites no premise.
        step.premises.retain(|cited| !is_on_own_line || Some(*cited) != number_above);
        number_above = number;
    }
    waiting.iter().for_each(|caption| caption.add_to(&mut steps[0], dialect));
    steps
}

/// The definitions on a line that has nothing else. `let` starts a term here.
fn definitions(text: &str, dialect: Dialect) -> Option<Vec<Abbreviation>> {
    let items = marks::split(written::after_where(text).unwrap_or(text), ";", dialect);
    let definition = |item: &str| {
        let is_one = |entry: &Abbreviation| {
            !entry.text.is_empty()
                && !entry.text.starts_with('>')
                && !entry.name.contains(['\\', 'λ'])
                && !entry.name.starts_with('\'')
        };
        written::definition(item, &dialect)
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
