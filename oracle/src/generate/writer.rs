//! Writes random programs from a grammar.

use lamcheck_semantics::{Dialect, Strategy, stack};
use smallvec::SmallVec;

use super::dice::Dice;
use super::edges::{self, Theme};
use super::grammar::{Grammar, NameMask, Piece, Production, grammar};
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
}

impl Subset {
    /// The productions whose text it `takes`, and the names that it `can_bind`.
    pub fn new(
        dialect: Dialect,
        takes: impl Fn(&str) -> bool,
        can_bind: impl Fn(&str) -> bool,
    ) -> Subset {
        let Some(Grammar { names, productions, .. }) = grammar(dialect) else {
            return Subset::default();
        };
        let reserved = (0..).zip(names).map(|(i, name)| NameMask::from(!can_bind(name)) << i).sum();
        let has = |production: &Production| production.is_portable && takes(&production.skeleton());
        Subset { productions: productions.iter().map(has).collect(), reserved }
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
            Case::read(dialect, &edges::program(Theme::Primitives, dialect, &mut dice))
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
        dice,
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

struct Writer<'a> {
    subset: Option<&'a Subset>,
    grammar: &'static Grammar,
    dice: Dice,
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
        for (production, _) in
            self.grammar.productions.iter().zip(&self.enabled).filter(|(_, enabled)| **enabled)
        {
            let Production { weight, cost, holes, words, .. } = *production;
            let fits =
                production.sort == sort || production.sort == Sort::Goal && sort.can_be_goal();
            let has_targets = || {
                production.pieces.iter().all(|piece| match piece {
                    Piece::Assignable(sort) => !self.variables(|known| known == *sort).is_empty(),
                    _ => true,
                })
            };
            if fits
                && words & shadowed == 0
                && (holes == 0 || cost + holes <= nodes + 1)
                && has_targets()
            {
                // A leaf would waste a large budget, and a large production seldom gets one.
                let scale =
                    if holes == 0 { if nodes <= 3 { 60 } else { 0 } } else { 12 + cost * 2 };
                choices.push((weight * scale as u32, production));
            }
        }
        (!choices.is_empty()).then(|| self.dice.weighted(&choices))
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
        let (mut names, mut taken) = ([0; 26], production.words);
        // A second definition of a name is an effect.
        if production.sort == Sort::Program && self.strategy != Strategy::Value {
            taken = self.scope.iter().fold(taken, |mask, (name, _)| mask | 1 << name);
        }
        let is_top_level = matches!(production.sort, Sort::Program | Sort::Exercise);
        for letter in &production.binds {
            // A top-level definition of a standard name would reach the other programs of a batch.
            let name =
                self.fresh(taken, *letter != b'o' && !(self.subset.is_some() && is_top_level));
            (names[usize::from(letter - b'a')], taken) = (name, taken | 1 << name);
        }
        let name_of = |letter: &u8| names[usize::from(letter - b'a')];
        let (mut left, mut holes) = (nodes.saturating_sub(production.cost), production.holes);
        for piece in &production.pieces {
            match piece {
                Piece::Text(text) => self.text += text,
                Piece::NewNumber => {
                    self.numbers += 1;
                    self.text += &self.numbers.to_string();
                }
                Piece::Bound(letter) => self.text += self.grammar.names[name_of(letter)],
                Piece::Assignable(sort) => {
                    let targets = self.variables(|known| known == *sort);
                    self.text += self.grammar.names[self.dice.pick(&targets)];
                }
                Piece::Hole(sort, bindings) => {
                    // The last hole is usually a body, where the bindings before it get used.
                    let share = if holes == 1 {
                        left
                    } else {
                        self.dice.between(1, left * 3 / (2 * holes))
                    };
                    // A hole gets less than the whole, or writing might never end.
                    let share = share.min(nodes.saturating_sub(1));
                    (left, holes) = (left.saturating_sub(share), holes - 1);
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

    /// A name that is not `taken`.
    fn fresh(&mut self, taken: NameMask, may_shadow: bool) -> usize {
        let Grammar { names, ordinary, .. } = self.grammar;
        let taken = taken | self.subset.map_or(0, |subset| subset.reserved);
        let first = match may_shadow && self.dice.chance(self.shadowing) {
            true => self.dice.between(*ordinary, names.len() - 1),
            false => self.dice.between(0, self.in_use - 1),
        };
        (first..if may_shadow { names.len() } else { *ordinary })
            .chain(0..first)
            .find(|name| taken >> name & 1 == 0)
            .unwrap_or(first)
    }
}
