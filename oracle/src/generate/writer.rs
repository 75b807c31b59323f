//! Writes random programs from a grammar.

use std::collections::BTreeSet;

use lamcheck_semantics::{Dialect, Strategy, stack};
use smallvec::SmallVec;

use super::areas::{Area, TURNS};
use super::dice::Dice;
use super::edges::{self, Theme};
use super::grammar::{AREAS, Grammar, NameMask, Piece, Production, Which, grammar};
use super::sort::Sort;
use crate::Case;

/// The sorts whose productions take turns at being a whole program.
const LEADING: &[Sort] = {
    use Sort::*;
    &[Program, Goal, Int, Number, Bool, Str, Symbol, List, Effect, Any]
};

/// The part of a grammar that an outside target has.
#[derive(Clone, Default)]
pub(crate) struct Subset {
    /// Whether it has each production.
    productions: Vec<bool>,
    /// The names that it cannot bind.
    reserved: NameMask,
    /// The part that it has of the grammar of each of the `AREAS`.
    areas: Vec<Subset>,
}

impl Subset {
    /// The productions whose text it `takes`, and the names that it `can_bind`.
    pub fn new(
        dialect: Dialect,
        takes: impl Fn(&str) -> bool,
        can_bind: impl Fn(&str) -> bool,
    ) -> Subset {
        let of = |Grammar { names, productions, .. }: &Grammar| {
            let reserved = (0..).zip(names).map(|(i, name)| NameMask::from(!can_bind(name)) << i);
            let has = |own: &Production| own.is_portable && takes(&own.skeleton());
            let productions = productions.iter().map(has).collect();
            Subset { productions, reserved: reserved.sum(), areas: Vec::new() }
        };
        let areas = (dialect == Dialect::Scheme).then(|| AREAS.iter()).into_iter().flatten();
        let areas = areas.map(|(_, grammar)| of(grammar).fillable(grammar)).collect();
        Subset { areas, ..grammar(dialect).map(of).unwrap_or_default() }
    }

    /// Without the productions that have a hole which none of the others can fill.
    fn fillable(mut self, grammar: &Grammar) -> Subset {
        let kept = grammar.productions.iter().zip(&self.productions).filter(|(_, kept)| **kept);
        let made: BTreeSet<_> = kept.map(|(production, _)| production.sort).collect();
        let is_unmade =
            |piece: &Piece| matches!(piece, Piece::Hole(sort, _) if !made.contains(sort));
        for (production, kept) in grammar.productions.iter().zip(&mut self.productions) {
            *kept &= !production.pieces.iter().any(is_unmade);
        }
        self
    }
}

/// What an outside target asks of a program.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    pub subset: &'a Subset,
    pub focus: Focus,
}

/// What a whole program should be.
#[derive(Clone, Copy)]
pub(crate) enum Focus {
    Nothing,
    /// The production that this counts round to.
    Turn(u64),
    /// An exercise in scope.
    Scope,
}

pub(super) fn program(
    dialect: Dialect,
    strategy: Strategy,
    order: Option<Order>,
    mut dice: Dice,
    nodes: usize,
) -> Case {
    let grammar = grammar(dialect).expect("a dialect without a grammar has generators of its own");
    // The grammar has only the common primitives. An outside target gets the rest in trials of their own.
    if dialect == Dialect::Scheme
        && order.is_none()
        && dice.chance(6)
        && let Ok(case) =
            Case::read(dialect, &edges::program(Theme::Primitives, dialect, &|_| false, &mut dice))
    {
        return case;
    }
    if (dialect, strategy) == (Dialect::Scheme, Strategy::Value)
        && order.is_none()
        && dice.chance(40)
        && let text = dice.pick(&TURNS).program(None, &|_| false, &mut dice, nodes)
        && let Ok(case) = Case::read(dialect, &text)
        // These follow the size only loosely, so the larger one is, the less often it is kept.
        && dice.between(1, case.term.size() as usize) <= nodes
    {
        return case;
    }
    let is_possible = |(i, p): &(usize, &Production)| {
        p.needs.are_met_by(strategy) && order.is_none_or(|order| order.subset.productions[*i])
    };
    // Each program has its own mix of features, so that rare combinations get their turn.
    let disabled = dice.pick(&[0, 30, 60]);
    let enabled = grammar
        .productions
        .iter()
        .enumerate()
        .map(|p| is_possible(&p) && (p.1.holes == 0 || !dice.chance(disabled)))
        .collect();
    let mut sorts = grammar.table.sorts.to_vec();
    sorts.retain(|sort| *sort != Sort::Promise || strategy == Strategy::Value);
    let shadowing = dice.pick(&[0, 0, 15, 50]);
    let slips = if order.is_some() { 0 } else { dice.pick(&[0, 0, 0, 6]) };
    let in_use = dice.between(3, grammar.ordinary);
    let leaders = |wanted: &[Sort]| -> Vec<_> {
        let possible = grammar.productions.iter().enumerate().filter(is_possible).map(|(_, p)| p);
        possible
            .filter(|p| p.holes > 0 && wanted.contains(&p.sort) && !p.needs_variable())
            .collect()
    };
    let in_turn = |leaders: Vec<_>, turn: u64| {
        leaders.get(turn.checked_rem(leaders.len() as u64)? as usize).copied()
    };
    let (focus, mut nodes) = match order.map_or(Focus::Nothing, |order| order.focus) {
        Focus::Nothing => (None, nodes),
        Focus::Turn(turn) => (in_turn(leaders(LEADING), turn), nodes),
        Focus::Scope => {
            (in_turn(leaders(&[Sort::Exercise]), dice.between(0, 999) as u64), nodes * 2 + 16)
        }
    };
    let mut writer = Writer {
        grammar,
        dice: &mut dice,
        enabled,
        sorts,
        strategy,
        subset: order.map(|order| order.subset),
        shadowing,
        slips,
        in_use,
        numbers: 0,
        scope: Vec::new(),
        text: String::new(),
    };
    loop {
        let aim = nodes * grammar.table.size_percent / 100;
        match focus {
            Some(production) => writer.lead(production, aim),
            None => writer.write(Sort::Program, aim),
        }
        let text = std::mem::take(&mut writer.text);
        match Case::read(dialect, &text) {
            Ok(case) => return case,
            Err(remark) if remark.is_limit() => nodes /= 2,
            Err(remark) => debug_assert!(false, "a production is wrong: {remark}, in {text}"),
        }
    }
}

/// The text of a program from the grammar of `area`. Now and then it does not read.
pub(super) fn exercise(
    area: Area,
    subset: Option<&Subset>,
    dice: &mut Dice,
    nodes: usize,
) -> String {
    let at = AREAS.iter().position(|(own, _)| *own == area).expect("the area has a grammar");
    let (grammar, subset) = (&AREAS[at].1, subset.map(|subset| &subset.areas[at]));
    let all = || vec![true; grammar.productions.len()];
    let mut writer = Writer {
        grammar,
        enabled: subset.map_or_else(all, |subset| subset.productions.clone()),
        sorts: grammar.table.sorts.to_vec(),
        strategy: Strategy::Value,
        subset,
        shadowing: if grammar.unique > grammar.ordinary { dice.pick(&[0, 0, 15, 40]) } else { 0 },
        slips: 0,
        in_use: dice.between(1, grammar.ordinary),
        dice,
        numbers: 0,
        scope: Vec::new(),
        text: String::new(),
    };
    writer.write(Sort::Exercise, 5 + nodes * grammar.table.size_percent / 100);
    writer.text
}

struct Writer<'a> {
    subset: Option<&'a Subset>,
    grammar: &'static Grammar,
    dice: &'a mut Dice,
    enabled: Vec<bool>,
    sorts: Vec<Sort>,
    strategy: Strategy,
    /// The percentage of binders that take the name of a keyword or a primitive.
    shadowing: u32,
    /// The percentage of holes that get the wrong sort.
    slips: u32,
    in_use: usize,
    /// The last number that `{new-number}` wrote.
    numbers: u32,
    /// Each binding in scope, innermost last: its position in `names`, and its sort.
    scope: Vec<(usize, Sort)>,
    text: String,
}

impl Writer<'_> {
    /// The visible variables whose sort is `wanted`.
    fn variables(&self, wanted: impl Fn(Sort) -> bool) -> SmallVec<[usize; 8]> {
        let mut seen: NameMask = 0;
        let visible = self.scope.iter().rev().filter(|(name, _)| {
            let hidden = seen >> name & 1 == 1;
            seen |= 1 << name;
            !hidden
        });
        visible.filter(|(_, sort)| wanted(*sort)).map(|(name, _)| *name).collect()
    }

    fn write(&mut self, mut sort: Sort, nodes: usize) {
        if sort == Sort::Any && self.dice.chance(80)
            || sort != Sort::Program && self.dice.chance(self.slips)
        {
            sort = self.dice.pick(&self.sorts);
        }
        let variables = self.variables(|known| known.can_be_read_as(sort));
        if !variables.is_empty() && nodes <= 2 && self.dice.chance(80) {
            self.text += self.grammar.names[self.dice.pick(&variables)];
            return;
        }
        match self.choose(sort, nodes) {
            Some(production) => stack::guard(|| self.expand(production, sort, nodes)),
            None if sort == Sort::Program => self.write(Sort::Int, nodes),
            // Every way to write one is shadowed.
            None => self.text += "0",
        }
    }

    fn choose(&mut self, sort: Sort, nodes: usize) -> Option<&'static Production> {
        let shadowed = self.scope.iter().fold(0, |mask, (name, _)| mask | 1 << name);
        let mut choices = SmallVec::<[(u32, &'static Production); 128]>::new();
        // Those that make the sort itself, whatever their size. Some sorts of the areas have no leaves.
        let mut last_resorts = SmallVec::<[(u32, &'static Production); 32]>::new();
        let is_area = self.grammar.table.cost.is_some();
        for (production, _) in
            self.grammar.productions.iter().zip(&self.enabled).filter(|(_, enabled)| **enabled)
        {
            let Production { weight, cost, holes, words, .. } = *production;
            let fits =
                production.sort == sort || production.sort == Sort::Goal && sort.can_be_goal();
            let has_targets = || {
                production.pieces.iter().all(|piece| match piece {
                    Piece::Variable(Which::All, _) => true,
                    Piece::Variable(_, sort) => !self.variables(|known| known == *sort).is_empty(),
                    _ => true,
                })
            };
            let has_room = holes == 0 || cost + holes <= nodes + 1;
            let is_resort = is_area && production.sort == sort;
            if !(fits && words & shadowed == 0 && (has_room || is_resort) && has_targets()) {
                continue;
            }
            last_resorts.extend(is_resort.then_some((weight, production)));
            if has_room {
                // A leaf would waste a large budget, and a large production seldom gets one.
                let scale =
                    if holes == 0 { if nodes <= 3 { 60 } else { 0 } } else { 12 + cost * 2 };
                choices.push((weight * scale as u32, production));
            }
        }
        let is_stuck = is_area && choices.iter().all(|(weight, _)| *weight == 0);
        let choices = if is_stuck { &last_resorts[..] } else { &choices[..] };
        (!choices.is_empty()).then(|| self.dice.weighted(choices))
    }

    /// Writes a whole program that is `production`.
    fn lead(&mut self, production: &Production, nodes: usize) {
        let mut printable = self.sorts.clone();
        printable.retain(|sort| {
            !matches!(sort, Sort::Unary | Sort::Binary | Sort::Thunk | Sort::Promise)
        });
        let goal = self.dice.pick(&printable);
        self.expand(production, goal, nodes.max(production.cost + production.holes));
        if production.sort == Sort::Effect {
            self.text += " 0";
        }
    }

    fn expand(&mut self, production: &Production, goal: Sort, nodes: usize) {
        let chosen = self.dice.pick(&self.sorts);
        let resolve = |sort| match sort {
            Sort::Goal => goal,
            Sort::Other => chosen,
            _ => sort,
        };
        let (mut names, mut taken) = ([0; 64], production.words);
        // A second definition of a name is an effect.
        if production.sort == Sort::Program && self.strategy != Strategy::Value {
            taken = self.scope.iter().fold(taken, |mask, (name, _)| mask | 1 << name);
        }
        let is_top_level = matches!(production.sort, Sort::Program | Sort::Exercise | Sort::Global);
        for letter in &production.binds {
            // A top-level definition of a standard name would reach the other programs of a batch.
            let may_shadow = *letter != b'o' && !(self.subset.is_some() && is_top_level);
            let name = match letter {
                b'a'.. => self.fresh(taken, may_shadow),
                _ => self.unique(*letter, taken),
            };
            (names[usize::from(letter - b'A')], taken) = (name, taken | 1 << name);
        }
        let name_of = |letter: &u8| names[usize::from(letter - b'A')];
        let (mut left, mut holes) = (nodes.saturating_sub(production.cost), production.holes);
        for piece in &production.pieces {
            match piece {
                Piece::Text(text) => self.text += text,
                Piece::NewNumber => {
                    self.numbers += 1;
                    self.text += &self.numbers.to_string();
                }
                Piece::Bound(letter) => self.text += self.grammar.names[name_of(letter)],
                Piece::Variable(which, sort) => {
                    let targets = self.variables(|known| known == *sort);
                    let chosen = match which {
                        Which::Any => &[self.dice.pick(&targets)],
                        Which::Nearest => &targets[..1],
                        Which::All => &targets[..],
                        Which::None => &[],
                    };
                    let chosen: Vec<_> = chosen.iter().map(|i| self.grammar.names[*i]).collect();
                    self.text += &chosen.join(" ");
                }
                Piece::Hole(sort, bindings) => {
                    // The last hole is usually a body, where the bindings before it get used.
                    let share = if sort.is_small() {
                        0
                    } else if holes == 1 {
                        left
                    } else {
                        self.dice.between(1, left * 3 / (2 * holes))
                    };
                    // A hole gets less than the whole, or writing might never end.
                    let share = share.min(nodes.saturating_sub(1));
                    (left, holes) =
                        (left.saturating_sub(share), holes - usize::from(!sort.is_small()));
                    let depth = self.scope.len();
                    self.scope.extend(
                        bindings.iter().map(|(letter, sort)| (name_of(letter), resolve(*sort))),
                    );
                    self.write(resolve(*sort), share);
                    self.scope.truncate(depth);
                }
            }
        }
    }

    /// A name for the capital `letter` that is neither `taken` nor in scope.
    fn unique(&self, letter: u8, taken: NameMask) -> usize {
        let Grammar { names, unique, .. } = self.grammar;
        let taken = self.scope.iter().fold(taken, |mask, (name, _)| mask | 1 << name);
        let own =
            (*unique..names.len()).find(|i| names[*i].as_bytes() == [letter.to_ascii_lowercase()]);
        let mut candidates = own.into_iter().chain(*unique..names.len());
        candidates.find(|name| taken >> name & 1 == 0).unwrap_or(*unique)
    }

    /// A name that is not `taken`.
    fn fresh(&mut self, taken: NameMask, may_shadow: bool) -> usize {
        let Grammar { ordinary, unique, .. } = self.grammar;
        let taken = taken | self.subset.map_or(0, |subset| subset.reserved);
        let first = match may_shadow && self.dice.chance(self.shadowing) {
            true => self.dice.between(*ordinary, unique - 1),
            false => self.dice.between(0, self.in_use - 1),
        };
        (first..if may_shadow { *unique } else { *ordinary })
            .chain(0..first)
            .find(|name| taken >> name & 1 == 0)
            .unwrap_or(first)
    }
}
