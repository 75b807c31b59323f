//! Gathers the lines of a file into reduction sequences.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::caption::Caption;
use super::chain::{self, Arrow, Chain};
use super::syntax::split;
use crate::Abbreviation;
use crate::written::{
    Definition, Layout, Line, Objection, Sequences, Sign, Trouble, WrittenReduction, WrittenStep,
    after_where, defined_twice, definition, plain_name,
};

/// A term, or a rule with the cells that it rewrites.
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

/// The sequences of a file, and its definitions.
pub struct Sheet<S> {
    syntax: S,
    drafts: Vec<Draft>,
    layout: Layout,
    /// The definitions, which all the sequences share.
    pub legend: Vec<Rc<Definition>>,
    /// The last definition of each name.
    names: HashMap<String, Rc<Definition>>,
    defined_twice: Option<Objection>,
    /// The first line that has two readings.
    unclear: Option<Objection>,
    /// The numbers of lines since they last started again, and how often they have.
    numbers: HashSet<usize>,
    numbering: usize,
    /// Whether a blank line, or nothing, is all that has come since the last term.
    after_gap: bool,
    /// The last line, if an arrow ended it, with that and the comment after it.
    onward: Option<(usize, Arrow, Caption)>,
    /// The term that the last line gave a name, and from which a sign would lead on.
    named: Option<Entry>,
}

impl<S: Sequences> Sheet<S> {
    /// Gathers `lines`.
    pub fn read(lines: &[Line], syntax: S) -> Self {
        let mut sheet = Sheet {
            syntax,
            drafts: Vec::new(),
            layout: Layout::default(),
            legend: Vec::new(),
            names: HashMap::new(),
            defined_twice: None,
            unclear: None,
            numbers: HashSet::new(),
            numbering: 0,
            after_gap: true,
            onward: None,
            named: None,
        };
        lines.iter().for_each(|line| sheet.add(line));
        if let Some((line, ..)) = sheet.onward {
            sheet.refuse(line, "expected a term after this arrow");
        }
        sheet
    }

    /// Each sequence, or what leaves it unclear. `read_start` objects to a first term that does not
    /// read.
    pub fn sequences(
        self,
        read_start: impl Fn(&WrittenReduction) -> Result<(), Objection>,
    ) -> Vec<Result<WrittenReduction, Objection>> {
        if let Some(twice) = self.defined_twice {
            // It casts doubt on every sequence.
            return vec![Err(twice)];
        }
        let finished = |draft| finish(draft, self.syntax, &self.names, &read_start);
        self.drafts.into_iter().map(finished).chain(self.unclear.map(Err)).collect()
    }

    fn refuse(&mut self, line: usize, message: &str) {
        self.unclear.get_or_insert(Trouble::unreadable(message).at(line));
    }

    fn add(&mut self, Line { number: line, text, comment }: &Line) {
        let is_label = |(label, _): (&str, _)| label.split_whitespace().count() == 1;
        if self.syntax.has_dashed_comments()
            && !(text.is_empty() && self.after_gap)
            && comment.split_once("-->").is_some_and(is_label)
        {
            self.refuse(*line, "a label inside an arrow makes the rest a comment: write `-->`");
        }
        let named = self.named.take();
        if text.is_empty() {
            self.add_comment(*line, comment);
            self.named = named;
        } else if let Some(definitions) = definitions(text, self.syntax) {
            definitions.into_iter().for_each(|entry| self.define(*line, entry, comment));
            self.named.take_if(|_| after_where(text).is_some() || text.ends_with(';'));
        } else if !self.add_rewriting(*line, text, comment, named.as_ref()) {
            let chain = chain::split(text, self.syntax);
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
            let rules = Caption::comment(comment).claims(self.syntax).rules;
            draft.heading.mentioned.extend(rules.into_iter().map(|rule| (line, rule)));
        }
    }

    /// `M = t → u` both names `t` and starts a sequence.
    fn define(&mut self, line: usize, Abbreviation { name, text }: Abbreviation, comment: &str) {
        let chain = chain::split(&text, self.syntax);
        let has_steps = chain.links.len() > 1 || chain.onward.is_some();
        let text = if has_steps { chain.links[0].term } else { &text }.to_owned();
        let entry = Abbreviation { name: name.clone(), text: text.clone() };
        let entry = self.layout.definition(line, entry);
        if self.names.insert(plain_name(&name), Rc::clone(&entry)).is_some_and(|e| e.text != text) {
            self.defined_twice.get_or_insert(defined_twice(&name).at(line));
        }
        self.legend.push(entry);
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

    /// Gives whether `text` is a step that rewrites a memory, or a further cell of one.
    fn add_rewriting(
        &mut self,
        line: usize,
        text: &str,
        comment: &str,
        named: Option<&Entry>,
    ) -> bool {
        let Some((rule, cell)) = self.syntax.rewriting(text) else { return false };
        if let Some(Entry { step, name, .. }) = named.filter(|_| rule.is_some()) {
            self.start(Entry { step: step.clone(), name: name.clone(), ..Entry::default() });
        }
        match (rule, self.drafts.last_mut().map(|draft| &mut draft.entries)) {
            (Some(rule), Some(entries)) => {
                let (rules, changes) = (vec![rule.to_owned()], vec![cell]);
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
            let (sign, order) = arrow.unwrap_or_default();
            let (term, is_numbered) = (Some(link.term.to_owned()), number.is_some());
            let entry = Entry {
                step: WrittenStep {
                    line,
                    is_numbered,
                    term,
                    sign,
                    order,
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
    syntax: impl Sequences,
    names: &HashMap<String, Rc<Definition>>,
    read_start: impl Fn(&WrittenReduction) -> Result<(), Objection>,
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
        let named = entries.iter().flat_map(|entry| &entry.name);
        named.for_each(|name| names[&plain_name(name)].is_used.set(true));
    }
    let mut steps = captioned(entries, syntax);
    let mut first = steps.remove(0);
    let (line, start) = (first.line, first.term.take().unwrap_or_default());
    heading.mentioned.extend(first.mentioned.drain(..).map(|rule| (line, rule)));
    let written = WrittenReduction { line, start, steps, ..heading };
    let has_rules = !first.rules.is_empty() || !first.premises.is_empty();
    let has_effects = first.prints.is_some() || first.reads.is_some() || !first.changes.is_empty();
    if !has_rules && !has_effects && first.doubt.is_none() {
        return Ok(written);
    }
    // A term that cannot be read may be hiding the arrow that these are for.
    read_start(&written)?;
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
fn captioned(entries: Vec<Entry>, syntax: impl Sequences) -> Vec<WrittenStep> {
    // If the first term has rules, those of each term are for the step after its term.
    let spellings = entries[1..].iter().take_while(|entry| entry.step.sign == Sign::Same);
    let mut captions = entries[..1].iter().chain(spellings).flat_map(|entry| &entry.captions);
    let looks_ahead = captions.any(|caption| !caption.claims(syntax).rules.is_empty());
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
        [announcement].iter().chain(&captions).for_each(|caption| caption.add_to(step, syntax));
        // `(2) → t  E-AppAbs from (1)` says where the step starts, and cites no premise.
        step.premises.retain(|cited| !is_on_own_line || Some(*cited) != number_above);
        number_above = number;
    }
    waiting.iter().for_each(|caption| caption.add_to(&mut steps[0], syntax));
    steps
}

/// The definitions on a line that has nothing else. `let` starts a term here.
fn definitions(text: &str, syntax: impl Sequences) -> Option<Vec<Abbreviation>> {
    let text = after_where(text).unwrap_or(text);
    let items = if syntax.has_semicolons() { vec![text] } else { split(text, ";", syntax) };
    let defined = |item: &str| {
        let is_one = |entry: &Abbreviation| {
            !entry.text.is_empty()
                && !entry.text.starts_with('>')
                && !entry.name.contains(['\\', 'λ'])
                && !entry.name.starts_with('\'')
        };
        definition(item, &syntax).filter(|entry| !item.starts_with("let ") && is_one(entry))
    };
    items.into_iter().filter(|item| !item.is_empty()).map(defined).collect()
}
