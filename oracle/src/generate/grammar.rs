//! The tables of productions, parsed. `productions.rs` explains the notation.

use std::sync::LazyLock;

use lamcheck_semantics::{Dialect, Strategy};

use super::areas::{self, Area};
use super::choices::all_choices;
use super::productions::{self, Row, Table};
use super::sort::Sort;

/// A set of positions in a grammar's `names`.
pub(super) type NameMask = u64;

/// The names for capitals, such as `%K`. Each is taken first by its own letter.
const UNIQUE_NAMES: &str =
    "a b c d e f g h i j k l m n o p q r s u v w aa bb cc dd ee ff gg hh ii jj kk ll mm nn";

pub(super) struct Grammar {
    /// Ordinary names, then keywords and primitives to shadow, and from `unique` on those for capitals.
    pub names: Vec<&'static str>,
    pub ordinary: usize,
    pub unique: usize,
    pub table: &'static Table,
    pub productions: Vec<Production>,
}

pub(super) struct Production {
    pub sort: Sort,
    pub weight: u32,
    pub pieces: Vec<Piece>,
    /// About how many nodes it makes, besides its holes.
    pub cost: usize,
    /// How many holes it has that are not small.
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
    Variable(Which, Sort),
    /// `{new-number}`
    NewNumber,
    /// `{goal %x:int}`
    Hole(Sort, Vec<(u8, Sort)>),
}

lamcheck_semantics::word_enum! {
    /// Which of the variables of a sort are written.
    pub(super) enum Which as "choice of variables" {
        Any = "variable",
        Nearest = "nearest",
        All = "all",
        None = "needs",
    }
}

impl Piece {
    fn in_braces(text: &str) -> Piece {
        let sort = |word: &str| word.parse().expect("a production names only known sorts");
        let binding = |text: &str| (text.as_bytes()[0], sort(&text["x:".len()..]));
        let mut parts = text.split(" %");
        match parts.next().unwrap_or_default() {
            "new-number" => Piece::NewNumber,
            head if let Some((which, word)) = head.split_once(':') => {
                Piece::Variable(which.parse().expect("it is one of `Which`"), sort(word))
            }
            head => Piece::Hole(sort(head), parts.map(binding).collect()),
        }
    }
}

impl Grammar {
    fn new(table: &'static Table) -> Grammar {
        let words = [table.names, table.shadowed].map(str::split_whitespace);
        let mut names: Vec<_> = words.into_iter().flatten().collect();
        let unique = names.len();
        names.extend(UNIQUE_NAMES.split(' ').filter(|_| table.cost.is_some()));
        let read = |rows: &[Row]| {
            let each = |&(sort, weight, text): &Row| {
                let texts = all_choices(text);
                let weight = weight.div_ceil(texts.len() as u32);
                texts.into_iter().map(move |text| (sort, weight, &*text.leak()))
            };
            let production = |row| {
                let own = Production::new(row, &names[..unique]);
                Production { cost: table.cost.unwrap_or(own.cost), ..own }
            };
            Vec::from_iter(rows.iter().flat_map(each).map(production)).into_iter()
        };
        let productions = (read(table.productions).chain(read(table.exercises)))
            .chain(read(table.by_value).map(|own| Production { needs: Needs::Effects, ..own }))
            .chain(read(table.lazy).map(|own| Production { needs: Needs::Laziness, ..own }))
            .chain(read(table.unportable).map(|own| Production { is_portable: false, ..own }))
            .collect();
        Grammar { ordinary: table.names.split(' ').count(), unique, names, table, productions }
    }
}

impl Production {
    fn new((sort, weight, mut text): Row, names: &[&str]) -> Production {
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
        let is_large = |piece: &&Piece| matches!(piece, Piece::Hole(sort, _) if !sort.is_small());
        let holes = pieces.iter().filter(is_large).count();
        // A name may stand only in a hole, as a sign.
        for piece in &pieces {
            let Piece::Hole(_, bindings) = piece else { continue };
            for (letter, _) in bindings {
                binds.extend((!binds.contains(letter)).then_some(*letter));
            }
        }
        Production { sort, weight, pieces, cost, holes, words, needs, is_portable: true, binds }
    }

    pub fn needs_variable(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece, Piece::Variable(..)))
    }

    /// Its text, with something trivial in each hole.
    pub fn skeleton(&self) -> String {
        let piece = |piece: &Piece| match piece {
            Piece::Text(text) => (*text).to_owned(),
            Piece::Bound(letter @ b'a'..) => char::from(*letter).to_string(),
            Piece::Bound(capital) => char::from(capital.to_ascii_lowercase()).to_string().repeat(2),
            Piece::Variable(Which::None, _) => String::new(),
            Piece::Variable(..) | Piece::NewNumber | Piece::Hole(..) => "v".to_owned(),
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

/// The areas of Scheme that have a grammar.
pub(super) static AREAS: LazyLock<[(Area, Grammar); 3]> =
    LazyLock::new(|| areas::tables().map(|(area, table)| (area, Grammar::new(table))));
