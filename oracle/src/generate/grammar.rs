//! The tables of productions, parsed. `productions.rs` explains the notation.

use std::sync::LazyLock;

use lamcheck_semantics::{Dialect, Strategy};

use super::productions::{self, Table};

/// A type, by its letter.
pub(super) type Sort = u8;
/// A set of positions in a grammar's `names`.
pub(super) type NameMask = u64;

pub(super) const GOAL: Sort = b't';
pub(super) const CHOSEN: Sort = b'u';
pub(super) const PROGRAM: Sort = b'P';
/// The sorts of the exercises in scope, which only their own productions write.
pub(super) const EXERCISES: &[Sort] = b"orj";

pub(super) struct Grammar {
    /// Ordinary names, and then keywords and primitives to shadow.
    pub names: Vec<&'static str>,
    pub ordinary: usize,
    /// The sorts that `u` can be.
    pub sorts: &'static [u8],
    pub size_percent: usize,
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
    /// `{!i}`
    Assignable(Sort),
    /// `{#}`
    Distinct,
    /// `{t x:i}`
    Hole(Sort, Vec<(u8, Sort)>),
}

impl Grammar {
    fn new(table: &Table) -> Grammar {
        let names: Vec<_> = table.names.split(' ').chain(table.shadowed.split(' ')).collect();
        let production = |&(sort, weight, text): &(char, u32, &'static str)| {
            Production::new(sort as u8, weight, text, &names)
        };
        let productions = table.productions.iter().chain(table.exercises).map(production);
        let lazy = |row| Production { needs: Needs::Laziness, ..production(row) };
        let unportable = |row| Production { is_portable: false, ..production(row) };
        let productions = productions
            .chain(table.lazy.iter().map(lazy))
            .chain(table.unportable.iter().map(unportable))
            .collect();
        Grammar {
            ordinary: table.names.split(' ').count(),
            names,
            sorts: table.sorts.as_bytes(),
            size_percent: table.size_percent,
            productions,
        }
    }
}

impl Production {
    fn new(sort: Sort, weight: u32, mut text: &'static str, names: &[&str]) -> Production {
        let (mut pieces, mut binds) = (Vec::new(), Vec::new());
        let (mut words, mut cost, mut needs) = (0, 0, Needs::Nothing);
        if ["{e", "{p", "{o"].iter().any(|hole| text.contains(hole)) {
            needs = Needs::Effects;
        }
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
                b"{#}" => Piece::Distinct,
                [b'{', b'!', sort, b'}'] => Piece::Assignable(*sort),
                [b'{', sort, scope @ .., b'}'] => {
                    Piece::Hole(*sort, scope.chunks(4).map(|b| (b[1], b[3])).collect())
                }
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
            Piece::Assignable(_) | Piece::Distinct | Piece::Hole(..) => "v".to_owned(),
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
