//! Random terms, as quickcheck `Arbitrary` implementations.
//!
//! The size of the `Gen` is the mean number of nodes aimed for. With `PURE`, a term has only
//! variables, abstractions and applications.

mod areas;
mod choices;
mod dice;
mod edges;
mod exercises;
mod grammar;
mod names;
mod open;
mod pools;
mod productions;
mod sort;
mod typed;
mod untyped;
mod writer;

use lamcheck_semantics::{Dialect, Name, Strategy, Term};
use quickcheck::{Arbitrary, Gen};

use crate::{Case, is_well_typed, shrink};
pub(crate) use areas::{Area, TURNS};
use dice::Dice;
pub(crate) use edges::Theme;
use names::Names;
use pools::Lacks;
use typed::Typed;
pub(crate) use writer::{Focus, Order, Subset};

/// The language of generated cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fragment {
    /// The dialect.
    pub dialect: Dialect,
    /// The strategy that they are for. But for `value`, they have no effects, and more are open,
    /// endless in a part that is not needed, or infinite.
    pub strategy: Strategy,
    /// Whether `lambda` terms have only variables, abstractions and applications.
    pub pure: bool,
}

impl Fragment {
    /// All of `dialect` that `strategy` takes.
    pub fn of(dialect: Dialect, strategy: Strategy) -> Fragment {
        Fragment { dialect, strategy, pure: false }
    }
}

/// A closed, simply typed term. It evaluates to a value.
#[derive(Clone, Debug)]
pub struct WellTyped<const PURE: bool = false>(pub Term);

/// A term that may get stuck or loop. Now and then it has an unbound variable.
#[derive(Clone, Debug)]
pub struct Untyped<const PURE: bool = false>(pub Term);

/// A term aimed at binding: few names, much shadowing, and closures that are called far from
/// where they were made.
#[derive(Clone, Debug)]
pub struct Shadowing<const PURE: bool = false>(pub Term);

impl<const PURE: bool> Arbitrary for WellTyped<PURE> {
    fn arbitrary(g: &mut Gen) -> Self {
        let (mut dice, nodes) = Dice::new(g);
        let names = Names::many(&mut dice);
        WellTyped(Typed::new(dice, names, PURE).program(nodes))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shrink::terms(&self.0).filter(is_well_typed).map(WellTyped))
    }
}

impl<const PURE: bool> Arbitrary for Untyped<PURE> {
    fn arbitrary(g: &mut Gen) -> Self {
        let (mut dice, nodes) = Dice::new(g);
        let names = Names::many(&mut dice);
        // A term that is nearly well typed runs for a while before it gets stuck.
        Untyped(match dice.chance(30) {
            true => Typed::new(dice, names, PURE).with_slips().program(nodes),
            false => untyped::program(dice, names, PURE, nodes),
        })
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shrink::terms(&self.0).map(Untyped))
    }
}

impl<const PURE: bool> Arbitrary for Shadowing<PURE> {
    fn arbitrary(g: &mut Gen) -> Self {
        let (mut dice, nodes) = Dice::new(g);
        let names = Names::few(&mut dice);
        Shadowing(Typed::new(dice, names, PURE).with_scoping_patterns().program(nodes))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shrink::terms(&self.0).map(Shadowing))
    }
}

/// A term with free variables, which have the names of its binders.
#[derive(Clone, Debug)]
pub struct Open<const PURE: bool = false>(pub Term);

impl<const PURE: bool> Arbitrary for Open<PURE> {
    fn arbitrary(g: &mut Gen) -> Self {
        let (mut dice, _) = Dice::new(g);
        let closed = in_turn::<PURE>(g, dice.between(0, 2) as u64);
        Open(open::opened(&closed, &mut dice))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shrink::terms(&self.0).map(Open))
    }
}

macro_rules! program_of {
    ($(#[$doc:meta])* $name:ident, $dialect:expr) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        pub struct $name(pub Case);

        impl Arbitrary for $name {
            fn arbitrary(g: &mut Gen) -> Self {
                let (dice, nodes) = Dice::new(g);
                $name(writer::program($dialect, $dialect.strategy(), None, dice, nodes))
            }

            fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
                Box::new(self.0.smaller($dialect).map($name))
            }
        }
    };
}

program_of! {
    /// A Scheme program, with assignment, recursion that finishes, shadowed keywords and output, or
    /// with macros, continuations, exceptions and mutable data.
    SchemeProgram, Dialect::Scheme
}

program_of! {
    /// A program of the `lisp` dialect. It may read a few lines of input.
    LispProgram, Dialect::Lisp
}

program_of! {
    /// A program of the `primal` dialect.
    PrimalProgram, Dialect::Primal
}

program_of! {
    /// A program of the `hyperlisp` dialect, which may have infinite lists.
    HyperlispProgram, Dialect::Hyperlisp
}

/// Case `index` of the campaign with `seed`, to the `order` of an outside target if there is one.
pub(crate) fn case(
    fragment: Fragment,
    order: Option<Order>,
    seed: u64,
    index: u64,
    size: usize,
) -> Case {
    let g = &mut generator(seed, index, size);
    let Fragment { dialect, strategy, pure } = fragment;
    let open = if strategy.is_strong() {
        index % 2 == 1
    } else {
        strategy != Strategy::Value && index % 4 == 3
    };
    match (dialect, open, pure) {
        (Dialect::Lambda, true, true) => Open::<true>::arbitrary(g).0.into(),
        (Dialect::Lambda, true, false) => Open::<false>::arbitrary(g).0.into(),
        (Dialect::Lambda, false, true) => in_turn::<true>(g, index).into(),
        (Dialect::Lambda, false, false) => in_turn::<false>(g, index).into(),
        _ => {
            let (dice, nodes) = Dice::new(g);
            writer::program(dialect, strategy, order, dice, nodes)
        }
    }
}

/// The text of one small program after another, each aimed at `theme`.
pub(crate) fn on_theme(
    theme: Theme,
    dialect: Dialect,
    lacks: Lacks,
    seed: u64,
    index: u64,
) -> impl Iterator<Item = String> {
    let (mut dice, _) = Dice::new(&mut generator(seed, index, 1));
    std::iter::repeat_with(move || edges::program(theme, dialect, lacks, &mut dice))
}

/// The text of a Scheme program in `area`, for a target that has `subset`.
pub(crate) fn in_area(
    area: Area,
    subset: &Subset,
    lacks: Lacks,
    (seed, index): (u64, u64),
    size: usize,
) -> String {
    let (mut dice, nodes) = Dice::new(&mut generator(seed, index, size));
    area.program(Some(subset), lacks, &mut dice, nodes)
}

/// A small pure term, crowded with `names` that substitution has to keep apart.
pub(crate) fn clash(names: &[Name], seed: u64, index: u64, size: usize) -> Term {
    let (mut dice, nodes) = Dice::new(&mut generator(seed, index, size));
    let in_use = dice.between(2, names.len()).min(names.len());
    open::crowded(&names[..in_use], &mut dice, nodes)
}

fn generator(seed: u64, index: u64, size: usize) -> Gen {
    // Scrambling the seed first keeps the campaigns of nearby seeds from sharing cases.
    let stream = fastrand::Rng::with_seed(seed).u64(..);
    Gen::from_size_and_seed(size, stream.wrapping_add(index))
}

fn in_turn<const PURE: bool>(g: &mut Gen, index: u64) -> Term {
    match index % 3 {
        0 => WellTyped::<PURE>::arbitrary(g).0,
        1 => Untyped::<PURE>::arbitrary(g).0,
        _ => Shadowing::<PURE>::arbitrary(g).0,
    }
}
