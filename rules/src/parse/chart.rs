//! Earley's recogniser, with a link from each item to each way in which it was reached.

use rustc_hash::FxHashMap;

use super::grammar::{Classes, Grammar, Mode, Nonterminal, Production, Symbol, Terminal, starts};
use crate::bits::Bits;

/// No item, link or operator. As the child of a link, a token.
pub const NONE: u32 = u32::MAX;
const NO_OPERATOR: u16 = u16::MAX;
const UNREMEMBERED_DEPTH: usize = 3;
/// The most items and links: so many, and so many more for each token, up to a bound.
const ROOM: (usize, usize, usize) = (1_000_000, 150, 40_000_000);

#[derive(Clone, Copy)]
pub struct Settings {
    pub start: Nonterminal,
    pub mode: Mode,
    pub has_precedence: bool,
    /// From this token on nothing is pruned by looking ahead, so that all that is expected shows.
    pub prunes_before: usize,
}

/// A production, read as far as its dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub production: u32,
    /// The token at which it started.
    pub origin: u32,
    pub dot: u16,
    /// The operator whose right operand starts here.
    left: u16,
    /// Once it is whole, the operators that may not follow it, as a position in `Chart::barred`.
    barred: u32,
}

pub struct Item {
    pub state: State,
    /// The last of its links.
    pub link: u32,
}

/// An item with the dot one symbol back, and the whole item or the token that moved it.
pub struct Link {
    pub before: u32,
    pub child: u32,
    pub next: u32,
}

pub enum Stop {
    /// With the items that span the text.
    Accepted(Vec<u32>),
    /// At this token.
    Rejected(usize),
    Exhausted,
}

/// A nonterminal, and the operator to its left.
type Goal = (Nonterminal, u16);

pub struct Chart<'a> {
    grammar: &'a Grammar,
    tokens: &'a [Classes],
    settings: Settings,
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    /// The first item that ends at each token.
    pub sets: Vec<u32>,
    /// The items that wait for a goal, and the first of them at each token.
    waiting: Vec<(Goal, u32)>,
    waiting_from: Vec<usize>,
    /// The items of the last set, but for predictions, which are made once each.
    known: FxHashMap<State, u32>,
    barred: Vec<Bits>,
    unions: FxHashMap<(u16, u32), u32>,
    viable: FxHashMap<(u32, Goal, u32, [Classes; 2]), bool>,
    pub stop: Stop,
}

impl<'a> Chart<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [Classes], settings: Settings) -> Chart<'a> {
        let (items, links, waiting, known, unions, viable) = Default::default();
        let (sets, waiting_from, barred, stop) =
            (vec![0], vec![0], vec![Bits::default()], Stop::Exhausted);
        let mut chart = Chart {
            grammar,
            tokens,
            settings,
            items,
            links,
            sets,
            waiting,
            waiting_from,
            known,
            barred,
            unions,
            viable,
            stop,
        };
        chart.stop = chart.run();
        chart
    }

    pub fn production(&self, state: State) -> &'a Production {
        &self.grammar.productions[state.production as usize]
    }

    pub fn next_symbol(&self, state: State) -> Option<Symbol> {
        self.production(state).symbols.get(usize::from(state.dot)).copied()
    }

    /// The whole items that were reached in more than one way, earliest first.
    pub fn ambiguous_parts(&self) -> impl Iterator<Item = u32> {
        let has_two =
            |item: &Item| item.link != NONE && self.links[item.link as usize].next != NONE;
        let found = (0..)
            .zip(&self.items)
            .filter(move |(_, item)| self.next_symbol(item.state).is_none() && has_two(item));
        found.map(|(i, _)| i).take(50)
    }

    /// The token at which `item` ends.
    pub fn end_of(&self, item: u32) -> u32 {
        self.sets.partition_point(|first| *first <= item) as u32 - 1
    }

    /// Whether the token at `position` is a number with a `-` right before it.
    pub fn is_signed(&self, position: u32) -> bool {
        self.token(position as usize)
            .iter()
            .any(|own| matches!(*own, Terminal::SIGNED_NUMBER | Terminal::SIGNED_FLOAT))
    }

    pub fn reads_rules(&self) -> bool {
        matches!(self.settings.mode, Mode::Rule | Mode::Condition)
    }

    fn position(&self) -> usize {
        self.sets.len() - 1
    }

    fn token(&self, position: usize) -> Classes {
        self.tokens.get(position).copied().unwrap_or([Terminal::END; 3])
    }

    fn prunes(&self) -> bool {
        self.position() < self.settings.prunes_before
    }

    fn run(&mut self) -> Stop {
        let room = (ROOM.0 + ROOM.1 * self.tokens.len()).min(ROOM.2);
        let (mut predicted, mut empty, mut scanned) = (Vec::new(), Vec::new(), Vec::new());
        let mut next = 0;
        self.predict((self.settings.start, NO_OPERATOR));
        predicted.push((self.settings.start, NO_OPERATOR));
        loop {
            let position = self.position();
            while let Some(&Item { state, .. }) = self.items.get(next as usize) {
                match self.next_symbol(state) {
                    Some(Symbol::Token(terminal)) if self.token(position).contains(&terminal) => {
                        scanned.push(next)
                    }
                    Some(Symbol::Token(_)) => {}
                    Some(Symbol::Phrase(phrase, _)) => {
                        let goal = (phrase, self.left_of_next(state));
                        self.waiting.push((goal, next));
                        if !predicted.contains(&goal) {
                            predicted.push(goal);
                            self.predict(goal);
                        }
                        empty
                            .iter()
                            .filter(|(own, _)| *own == goal)
                            .for_each(|(_, child)| self.advance(next, *child));
                    }
                    None => {
                        let goal = (self.production(state).phrase, state.left);
                        if state.origin as usize == position {
                            empty.push((goal, next));
                        }
                        for i in self.waiting_at(state.origin) {
                            if self.waiting[i].0 == goal {
                                self.advance(self.waiting[i].1, next);
                            }
                        }
                    }
                }
                next += 1;
                if self.items.len() + self.links.len() > room {
                    return Stop::Exhausted;
                }
            }
            if scanned.is_empty() {
                let is_root = |i: &u32| {
                    let state = self.items[*i as usize].state;
                    let goal = (self.production(state).phrase, state.left);
                    state.origin == 0
                        && goal == (self.settings.start, NO_OPERATOR)
                        && self.next_symbol(state).is_none()
                };
                let roots: Vec<_> = (self.sets[position]..next).filter(is_root).collect();
                let is_accepted = position == self.tokens.len() && !roots.is_empty();
                return if is_accepted { Stop::Accepted(roots) } else { Stop::Rejected(position) };
            }
            self.sets.push(next);
            self.waiting_from.push(self.waiting.len());
            if self.known.capacity() > 1024 {
                self.known = FxHashMap::default();
            }
            self.known.clear();
            predicted.clear();
            empty.clear();
            scanned.drain(..).for_each(|item| self.advance(item, NONE));
        }
    }

    fn waiting_at(&self, position: u32) -> std::ops::Range<usize> {
        let end = self.waiting_from.get(position as usize + 1).copied();
        self.waiting_from[position as usize]..end.unwrap_or(self.waiting.len())
    }

    fn operator(&self, state: State) -> Option<u16> {
        self.production(state).operator.filter(|_| self.settings.has_precedence)
    }

    fn left_of_next(&self, state: State) -> u16 {
        let is_last = usize::from(state.dot) + 1 == self.production(state).symbols.len();
        let bars = |operator: &u16| {
            let own = self.grammar.precedence.operator(*operator);
            is_last && (own.is_application || !own.bars_within.is_empty())
        };
        if state.dot == 0 {
            state.left
        } else {
            self.operator(state).filter(bars).unwrap_or(NO_OPERATOR)
        }
    }

    fn predict(&mut self, (phrase, left): Goal) {
        let (position, grammar) = (self.position(), self.grammar);
        let (token, prunes) = (self.token(position), self.prunes());
        let barred = (left != NO_OPERATOR).then(|| &grammar.precedence.operator(left).bars_within);
        let is_argument = left != NO_OPERATOR && grammar.precedence.operator(left).is_application;
        for &id in &grammar.alternatives[usize::from(phrase)] {
            let production = &grammar.productions[id as usize];
            if (!prunes || production.is_nullable || starts(&production.first, &token))
                && !(is_argument && production.starts_with_infix)
                && (!production.is_for_rules || self.reads_rules())
                && (production.is_in_source || self.settings.mode != Mode::Source)
                && !barred
                    .zip(production.operator)
                    .is_some_and(|(barred, own)| barred.contains(own.into()))
            {
                let state =
                    State { production: id, origin: position as u32, dot: 0, left, barred: 0 };
                self.items.push(Item { state, link: NONE });
            }
        }
    }

    /// `state` with its dot past a phrase that bars these operators, if it is none of them.
    fn moved(&mut self, state: State, barred: u32) -> Option<State> {
        let (mut moved, operator) = (State { dot: state.dot + 1, ..state }, self.operator(state));
        let Some(id) = operator else {
            moved.barred = if self.next_symbol(moved).is_none() { barred } else { 0 };
            return Some(moved);
        };
        let operator = self.grammar.precedence.operator(id);
        let dangling = operator.dangling.filter(|(dot, _)| *dot == usize::from(state.dot));
        let own = dangling.map(|(_, number)| number).or((state.dot == 0).then_some(id.into()));
        if own.is_some_and(|own| self.barred[barred as usize].contains(own)) {
            return None;
        }
        if self.next_symbol(moved).is_none() && operator.has_right_operand {
            moved.barred = *self.unions.entry((id, barred)).or_insert_with(|| {
                let mut union = self.barred[barred as usize].clone();
                union.include(&operator.bars_after);
                let known = self.barred.iter().position(|known| *known == union);
                known.unwrap_or_else(|| {
                    self.barred.push(union);
                    self.barred.len() - 1
                }) as u32
            });
        }
        Some(moved)
    }

    fn advance(&mut self, before: u32, child: u32) {
        let barred = self.items.get(child as usize).map_or(0, |child| child.state.barred);
        let Some(state) = self.moved(self.items[before as usize].state, barred) else { return };
        if self.prunes() && !self.can_go_on(state, 0) {
            return;
        }
        let item = *self.known.entry(state).or_insert_with(|| {
            self.items.push(Item { state, link: NONE });
            self.items.len() as u32 - 1
        });
        let next = std::mem::replace(&mut self.items[item as usize].link, self.links.len() as u32);
        self.links.push(Link { before, child, next });
    }

    /// Whether the next two tokens can follow `state`. Without this, each token of `a; b; c; …`
    /// would complete every `;` before it.
    fn can_go_on(&mut self, state: State, depth: usize) -> bool {
        let (position, grammar) = (self.position(), self.grammar);
        let ahead = [self.token(position), self.token(position + 1)];
        match self.production(state).symbols[usize::from(state.dot)..] {
            [first @ Symbol::Token(_), second, ..] => {
                return grammar.admits(first, &ahead[0]) && grammar.admits(second, &ahead[1]);
            }
            [first, ..] => return grammar.admits(first, &ahead[0]),
            [] => {}
        }
        let goal = (self.production(state).phrase, state.left);
        // Where it started, more items may yet come to wait for it.
        if state.origin as usize == position
            || state.origin == 0 && goal.0 == self.settings.start && position == self.tokens.len()
        {
            return true;
        }
        // Most answers are a few steps away, and keeping those would take more memory than the chart.
        let key =
            (depth >= UNREMEMBERED_DEPTH).then_some((state.origin, goal, state.barred, ahead));
        if let Some(known) = key.and_then(|key| self.viable.get(&key)) {
            return *known;
        }
        // A production that leads back to its own goal must not loop here.
        self.viable.extend(key.map(|key| (key, true)));
        let is_viable = lamcheck_text::stack::guard(|| {
            self.waiting_at(state.origin).any(|i| {
                let (own, item) = self.waiting[i];
                own == goal
                    && self
                        .moved(self.items[item as usize].state, state.barred)
                        .is_some_and(|next| self.can_go_on(next, depth + 1))
            })
        });
        self.viable.extend(key.map(|key| (key, is_viable)));
        is_viable
    }
}
