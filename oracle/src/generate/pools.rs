//! Fills in templates from pools of alternatives.
//!
//! A pool has a name, and alternatives with `|` between them. In those, `{n}` is one from the pool
//! `n`, `{~}` is the one before or a neighbour of it in its pool, `{#}` is a number that the
//! program has not had yet, and `[a|b]` is a pool with no name. An alternative with `{*n}` becomes
//! a list of itself, with each one from `n` in turn. Nothing that is written needs to have a value,
//! or a defined one.

use super::choices::{all_choices, alternatives, first_choice, fixed_part};
use super::dice::Dice;

/// A pool that can recur has an end to it in its first alternative.
pub(super) type Pools = &'static [(&'static str, &'static str)];

/// Words in capitals, and what each stands for throughout one program.
pub(super) type Words = &'static [(&'static str, &'static str)];

/// Whether a word is that of a feature which the target lacks.
pub(crate) type Lacks<'a> = &'a dyn Fn(&str) -> bool;

/// Within so many holes, a pool gives its first alternative.
const DEEPEST: usize = 5;

/// So many alternatives are drawn, in search of one that the target has.
const DRAWS: usize = 12;

pub(super) struct Filler<'a> {
    dice: &'a mut Dice,
    /// The alternatives of a pool.
    pool: &'a dyn Fn(&str) -> String,
    words: Words,
    lacks: Lacks<'a>,
    /// The pool of the last hole, and the position taken from it.
    last: Option<(String, usize)>,
    numbers: u32,
}

/// The alternatives of the pool `name`, which one of `tables` has.
pub(super) fn pool(tables: &[Pools], name: &str) -> String {
    let found = tables.iter().copied().flatten().find(|(own, _)| *own == name);
    found.expect("each hole has a pool").1.to_owned()
}

impl<'a> Filler<'a> {
    pub fn new(
        dice: &'a mut Dice,
        pool: &'a dyn Fn(&str) -> String,
        words: Words,
        lacks: Lacks<'a>,
    ) -> Filler<'a> {
        Filler { dice, pool, words, lacks, last: None, numbers: 0 }
    }

    pub fn fill(&mut self, template: &str) -> String {
        self.fill_within(template, 0).replace('¦', "|")
    }

    fn fill_within(&mut self, template: &str, depth: usize) -> String {
        let mut template = template.to_owned();
        while let Some([before, within, after]) = first_choice(&template) {
            template = [before, &self.draw(&alternatives(within)).1, after].concat();
        }
        if let Some((before, hole)) = template.split_once("{*")
            && let Some((name, after)) = hole.split_once('}')
        {
            let pool = self.spelled(&format!("[{}]", (self.pool)(name)));
            let mut items = all_choices(&pool);
            items.retain(|item| self.has(item));
            let each = |item: &String| self.fill_within(&[before, item, after].concat(), depth);
            return format!("(list {})", Vec::from_iter(items.iter().map(each)).join(" "));
        }
        let mut parts = template.split('{');
        let mut text = parts.next().unwrap_or_default().to_owned();
        for (name, after) in parts.filter_map(|part| part.split_once('}')) {
            text += &self.hole(name, depth);
            text += after;
        }
        text
    }

    fn hole(&mut self, written: &str, depth: usize) -> String {
        if written == "#" {
            self.numbers += 1;
            return self.numbers.to_string();
        }
        let near = self.last.take().filter(|_| written == "~");
        let name = near.as_ref().map_or(written, |(name, _)| name).to_owned();
        let pool = (self.pool)(&name);
        let pool = alternatives(&pool);
        let (at, chosen) = match near {
            Some((_, at)) => {
                let at = (at + pool.len() + self.dice.between(0, 2) - 1) % pool.len();
                (at, self.spelled(pool[at]))
            }
            None if depth >= DEEPEST => (0, self.spelled(pool[0])),
            None => self.draw(&pool),
        };
        let text = self.fill_within(&chosen, depth + 1);
        self.last = Some((name, at));
        text
    }

    /// One of `pool`, with its position.
    fn draw(&mut self, pool: &[&str]) -> (usize, String) {
        let mut drawn = (0, String::new());
        for _ in 0..DRAWS {
            let at = self.dice.between(0, pool.len() - 1);
            drawn = (at, self.spelled(pool[at]));
            if self.has(&drawn.1) {
                break;
            }
        }
        drawn
    }

    /// Whether the target has every word that `text` is sure to have.
    fn has(&self, text: &str) -> bool {
        !fixed_part(text).split([' ', '(', ')', '{']).any(self.lacks)
    }

    fn spelled(&self, text: &str) -> String {
        self.words.iter().fold(text.to_owned(), |text, (word, meaning)| text.replace(word, meaning))
    }
}
