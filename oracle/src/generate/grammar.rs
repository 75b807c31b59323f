//! The tables of productions, parsed. `productions.rs` explains the notation.

use std::sync::LazyLock;

use lamcheck_semantics::{Dialect, Strategy};

use super::productions::{self, Table};
use super::sort::Sort;

/// A set of positions in a grammar's `names`.
pub(super) type NameMask = u64;

pub(super) struct Grammar {
    /// Ordinary names, and then keywords and primitives to shadow.
    pub names: Vec<&'static str>,
    pub ordinary: usize,
    pub table: &'static Table,
    pub productions: Vec<Production>,
}

pub(super) struct Production {
    pub sort: Sort,
    pub weight: u32,
    pub pieces: Vec<Piece>,
    /// About how many nodes it makes, besides its holes.
    pub cost: usize,
    pub holes: usize,
    /// The names that it writes, and so cannot bind or be used under.
    pub words: NameMask,
    pub needs: Needs,
    /// Whether another implementation would be given it as it is written.
    pub is_portable: bool,
    /// The letters of its `%x` names.
    pub binds: Vec<u8>,
}

/// What a strategy must allow for a production to be of use.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Needs {
    Nothing,
    Definitions,
    Effects,
    Laziness,
}

impl Needs {
    fn of_word(word: &str) -> Needs {
        match word {
            "define" | "begin" => Needs::Definitions,
            "set!" | "display" | "write" | "write-simple" | "newline" => Needs::Effects,
            "print" | "input" | "P" => Needs::Effects,
            "delay" | "delay-force" | "force" | "make-promise" | "eq?" | "eqv?" => Needs::Effects,
            _ => Needs::Nothing,
        }
    }

    pub fn are_met_by(self, strategy: Strategy) -> bool {
        match self {
            Needs::Nothing => true,
            Needs::Definitions => !strategy.is_strong(),
            Needs::Effects => strategy == Strategy::Value,
            Needs::Laziness => !matches!(
                strategy,
                Strategy::Value | Strategy::Applicative | Strategy::HybridApplicative
            ),
        }
    }
}

pub(super) enum Piece {
    Text(&'static str),
    /// `%x`
    Bound(u8),
    /// `{variable:int}`
    Assignable(Sort),
    /// `{new-number}`
    NewNumber,
    /// `{goal %x:int}`
    Hole(Sort, Vec<(u8, Sort)>),
}

impl Piece {
    fn in_braces(text: &str) -> Piece {
        let sort = |word: &str| word.parse().expect("a production names only known sorts");
        let binding = |text: &str| (text.as_bytes()[0], sort(&text["x:".len()..]));
        let mut parts = text.split(" %");
        match parts.next().unwrap_or_default() {
            "new-number" => Piece::NewNumber,
            head if let Some(word) = head.strip_prefix("variable:") => {
                Piece::Assignable(sort(word))
            }
            head => Piece::Hole(sort(head), parts.map(binding).collect()),
        }
    }
}

impl Grammar {
    fn new(table: &'static Table) -> Grammar {
        let names: Vec<_> = table.names.split(' ').chain(table.shadowed.split(' ')).collect();
        let production = |&(sort, weight, text): &(Sort, u32, &'static str)| {
            Production::new(sort, weight, text, &names)
        };
        let productions = table.productions.iter().chain(table.exercises).map(production);
        let lazy = |row| Production { needs: Needs::Laziness, ..production(row) };
        let unportable = |row| Production { is_portable: false, ..production(row) };
        let productions = productions
            .chain(table.lazy.iter().map(lazy))
            .chain(table.unportable.iter().map(unportable))
            .collect();
        Grammar { ordinary: table.names.split(' ').count(), names, table, productions }
    }
}

impl Production {
    fn new(sort: Sort, weight: u32, mut text: &'static str, names: &[&str]) -> Production {
        let (mut pieces, mut binds) = (Vec::new(), Vec::new());
        let (mut words, mut cost, mut needs) = (0, 0, Needs::Nothing);
        while let Some(first) = text.bytes().next() {
            let length = match first {
                b'%' => 2,
                b'{' => text.find('}').map_or(text.len(), |end| end + 1),
                _ => text.find(['%', '{']).unwrap_or(text.len()),
            };
            let piece;
            (piece, text) = text.split_at(length);
            pieces.push(match piece.as_bytes() {
                [b'%', letter] => {
                    binds.extend((!binds.contains(letter)).then_some(*letter));
                    cost += 1;
                    Piece::Bound(*letter)
                }
                [b'{', .., b'}'] => Piece::in_braces(&piece[1..piece.len() - 1]),
                _ => {
                    let spelled = piece.replace('\'', " quote ").replace('`', " quasiquote ");
                    for word in
                        spelled.split([' ', '(', ')', ',', '@']).filter(|word| !word.is_empty())
                    {
                        words |= names.iter().position(|name| *name == word).map_or(0, |i| 1 << i);
                        needs = needs.max(Needs::of_word(word));
                        cost += 1;
                    }
                    Piece::Text(piece)
                }
            });
        }
        if pieces.iter().any(|piece| {
            matches!(piece, Piece::Hole(Sort::Effect | Sort::Promise | Sort::Statement, _))
        }) {
            needs = Needs::Effects;
        }
        let holes = pieces.iter().filter(|piece| matches!(piece, Piece::Hole(..))).count();
        Production { sort, weight, pieces, cost, holes, words, needs, is_portable: true, binds }
    }

    pub fn needs_variable(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Assignable(_)))
    }

    /// Its text, with something trivial in each hole.
    pub fn skeleton(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => (*text).to_owned(),
            Piece::Bound(letter) => char::from(*letter).to_string(),
            Piece::Assignable(_) | Piece::NewNumber | Piece::Hole(..) => "v".to_owned(),
        };
        self.pieces.iter().map(piece).collect()
    }
}

/// The grammar of any dialect but `lambda`, whose terms are made directly.
pub(super) fn grammar(dialect: Dialect) -> Option<&'static Grammar> {
    static GRAMMARS: LazyLock<[(Dialect, Grammar); 4]> = LazyLock::new(|| {
        [
            (Dialect::Scheme, Grammar::new(&productions::SCHEME)),
            (Dialect::Lisp, Grammar::new(&productions::LISP)),
            (Dialect::Primal, Grammar::new(&productions::PRIMAL)),
            (Dialect::Hyperlisp, Grammar::new(&productions::HYPERLISP)),
        ]
    });
    GRAMMARS.iter().find_map(|(own, grammar)| (*own == dialect).then_some(grammar))
}
