//! Follows the links of a chart to its cheapest reading, or to two that cost the same.

use std::ops::Range;
use std::rc::Rc;

use lamcheck_text::stack;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::chart::{Chart, NONE};
use super::cost;
use super::grammar::{Action, Grammar, Production, Symbol, Terminal};
use crate::ids::{Head, SortId};
use crate::syntax::Signature;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TreeId(u32);

type Children = SmallVec<[TreeId; 4]>;

#[derive(Debug)]
pub struct Tree {
    pub action: Action,
    pub children: Children,
    tokens: Range<u32>,
    /// Its row of precedence, if it is an operator.
    pub operator: Option<u16>,
}

impl Tree {
    /// Its tokens, without any parentheses around it.
    pub fn tokens(&self) -> Range<usize> {
        self.tokens.start as usize..self.tokens.end as usize
    }
}

/// A reading. It is a flat list, so that dropping it needs no recursion.
#[derive(Debug)]
pub struct Trees {
    trees: Vec<Tree>,
    pub root: TreeId,
}

impl std::ops::Index<TreeId> for Trees {
    type Output = Tree;

    fn index(&self, TreeId(id): TreeId) -> &Tree {
        &self.trees[id as usize]
    }
}

impl Trees {
    fn add(&mut self, tree: Tree) -> TreeId {
        self.trees.push(tree);
        TreeId(self.trees.len() as u32 - 1)
    }

    pub fn are_equal(&self, a: TreeId, b: TreeId) -> bool {
        let (one, other) = (&self[a], &self[b]);
        a == b
            || one.action == other.action
                && (!matches!(one.action, Action::Leaf(_)) || one.tokens == other.tokens)
                && stack::guard(|| self.are_all_equal(&one.children, &other.children))
    }

    fn are_all_equal(&self, a: &[TreeId], b: &[TreeId]) -> bool {
        a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.are_equal(*a, *b))
    }
}

/// Two readings of the same tokens.
pub struct Doubt {
    pub trees: Trees,
    pub readings: [TreeId; 2],
}

/// The best way to read an item.
#[derive(Clone, Default)]
struct Reading {
    cost: u32,
    /// The phrases so far. Once the item is whole, its own tree alone.
    children: Children,
    /// Other children that cost the same, while the item is not yet whole.
    rival: Option<Rc<Children>>,
    doubt: Option<[TreeId; 2]>,
    /// Whether its tree stands in parentheses.
    is_grouped: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    /// A reading must not contain itself.
    UnderWay,
    Done,
}

struct Chooser<'a> {
    signature: &'a Signature,
    grammar: &'a Grammar,
    chart: &'a Chart<'a>,
    trees: Trees,
    /// For each item. Nearly all are read once, so a reading is kept only from the second time.
    visits: Vec<Visit>,
    known: FxHashMap<u32, Option<Reading>>,
}

pub fn choose(
    signature: &Signature,
    grammar: &Grammar,
    chart: &Chart,
    roots: &[u32],
) -> Result<Trees, Doubt> {
    let trees = Trees { trees: Vec::new(), root: TreeId(0) };
    let mut chooser = Chooser {
        signature,
        grammar,
        chart,
        trees,
        visits: vec![Visit::Never; chart.items.len()],
        known: FxHashMap::default(),
    };
    let mut best = None;
    for root in roots {
        let reading = chooser.read(*root, chart.end_of(*root));
        chooser.keep_better(&mut best, reading);
    }
    let (best, trees) = (best.unwrap_or_default(), chooser.trees);
    match best.doubt {
        Some(readings) => Err(Doubt { trees, readings }),
        None => Ok(Trees { root: best.children.first().copied().unwrap_or(trees.root), ..trees }),
    }
}

impl Chooser<'_> {
    /// The reading of `item`, which ends at the token `end`.
    fn read(&mut self, item: u32, end: u32) -> Option<Reading> {
        let (state, mut link) =
            (self.chart.items[item as usize].state, self.chart.items[item as usize].link);
        let production = self.chart.production(state);
        let is_whole = self.chart.next_symbol(state).is_none();
        if link == NONE && !is_whole {
            return Some(Reading::default());
        }
        let visit = self.visits[item as usize];
        match (visit, self.known.get(&item)) {
            (Visit::UnderWay, _) => return None,
            (_, Some(known)) => return known.clone(),
            (_, None) => self.visits[item as usize] = Visit::UnderWay,
        }
        let mut best = (link == NONE).then(Reading::default);
        while let Some(own) = self.chart.links.get(link as usize) {
            let reading = stack::guard(|| self.extend(own.before, own.child, end));
            self.keep_better(&mut best, reading);
            link = own.next;
        }
        if let Some(reading) = best.as_mut().filter(|_| is_whole) {
            self.finish(reading, production, state.origin..end);
        }
        self.visits[item as usize] = Visit::Done;
        self.known.extend((visit == Visit::Done).then(|| (item, best.clone())));
        best
    }

    /// The reading of `before`, and then of `child`.
    fn extend(&mut self, before: u32, child: u32, end: u32) -> Option<Reading> {
        let state = self.chart.items[before as usize].state;
        let (mut reading, tree) = match self.chart.next_symbol(state)? {
            Symbol::Token(terminal) if terminal.is_literal() => {
                // `-1` is a number, unless an operand comes before it.
                let Production { symbols, action, .. } = self.chart.production(state);
                let is_infix = symbols[..usize::from(state.dot)]
                    .iter()
                    .any(|symbol| matches!(symbol, Symbol::Phrase(..)));
                let is_sign = self.chart.is_signed(end)
                    && !is_infix
                    && !matches!(action, Action::Numeral { .. });
                let reading = self.read(before, end - 1)?;
                return Some(Reading {
                    cost: reading.cost + u32::from(is_sign) * cost::PREFIX,
                    ..reading
                });
            }
            Symbol::Token(terminal) => {
                let leaf = Tree {
                    action: Action::Leaf(terminal),
                    children: Children::new(),
                    tokens: end - 1..end,
                    operator: None,
                };
                (self.read(before, end - 1)?, self.trees.add(leaf))
            }
            Symbol::Phrase(_, declared) => {
                let inner = self.read(child, end)?;
                let mut reading =
                    self.read(before, self.chart.items[child as usize].state.origin)?;
                let (tree, production) =
                    (&self.trees[inner.children[0]], self.chart.production(state));
                let is_last = usize::from(state.dot) + 1 == production.symbols.len();
                let operators =
                    production.operator.zip(tree.operator).filter(|_| is_last && !inner.is_grouped);
                let is_strained = operators.is_some_and(|(outer, inner)| {
                    self.grammar.precedence.is_strained(outer, inner)
                });
                let is_misfit = declared.is_some_and(|sort| !self.may_be_in(tree, sort));
                reading.cost += inner.cost
                    + u32::from(is_strained) * cost::STRAINED
                    + u32::from(is_misfit) * cost::MISFIT;
                reading.doubt = reading.doubt.or(inner.doubt);
                reading.is_grouped = inner.is_grouped;
                (reading, inner.children[0])
            }
        };
        reading.children.push(tree);
        reading.rival.iter_mut().for_each(|rival| Rc::make_mut(rival).push(tree));
        Some(reading)
    }

    fn may_be_in(&self, tree: &Tree, sort: SortId) -> bool {
        let heads = &self.signature.sort(sort).heads;
        let head = match tree.action {
            Action::Node(head) if head != Head::HOLE => head,
            Action::Variable(space) => space.head,
            Action::Leaf(terminal) => {
                return Terminal::sort(terminal)
                    .is_none_or(|own| self.signature.overlap(own, sort));
            }
            _ => return true,
        };
        heads.contains(head.index())
    }

    /// Whether it is `(e)` read as `(e₁, …, eₙ)`. Without commas, as in a Lisp, that is what is meant.
    fn is_tuple_of_one(&self, production: &Production, children: &[TreeId]) -> bool {
        let (Action::Node(head), [only]) = (production.action, children) else { return false };
        let [open, items, _] = &self.signature.constructor(head).notation.0[..] else {
            return false;
        };
        let sequence = items.sort().and_then(|sort| self.signature.sequence(sort));
        open.spelled().is_some_and(|open| open.ascii == "(")
            && sequence.is_some_and(|sequence| !sequence.separator.0.is_empty())
            && matches!(&self.trees[*only], Tree { action: Action::Cons { .. }, children, .. } if children.len() == 1)
    }

    fn keep_better(&self, best: &mut Option<Reading>, new: Option<Reading>) {
        let Some(new) = new else { return };
        let Some(best) = best.as_mut().filter(|best| best.cost <= new.cost) else {
            return *best = Some(new);
        };
        if best.cost < new.cost || best.doubt.is_some() {
            return;
        }
        best.doubt = new.doubt;
        let pairs = best.children.iter().copied().zip(new.children.iter().copied());
        match pairs.filter(|(a, b)| !self.trees.are_equal(*a, *b)).collect::<Vec<_>>()[..] {
            [] => best.rival = best.rival.take().or(new.rival),
            [(a, b)] => best.doubt = best.doubt.or(Some([a, b])),
            _ => best.rival = Some(Rc::new(new.children)),
        }
    }

    fn finish(&mut self, reading: &mut Reading, production: &Production, tokens: Range<u32>) {
        reading.cost += production.cost
            + u32::from(self.is_tuple_of_one(production, &reading.children)) * cost::GROUP;
        if production.action == Action::Pass {
            reading.is_grouped |= production.symbols.len() > 1;
            return;
        }
        let mut tree = |children| {
            self.trees.add(Tree {
                action: production.action,
                children,
                tokens: tokens.clone(),
                operator: production.operator,
            })
        };
        let own = tree(std::mem::take(&mut reading.children));
        let rival = reading.rival.take().map(|rival| [own, tree(Rc::unwrap_or_clone(rival))]);
        (reading.doubt, reading.is_grouped) = (reading.doubt.or(rival), false);
        reading.children.push(own);
    }
}
