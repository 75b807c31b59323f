//! Programs for each area of Scheme beyond procedures, numbers and lists.

mod control;
mod data;
mod hygiene;
mod objects;
mod patterns;
mod values;

use super::dice::Dice;
use super::pools::{Filler, Lacks, pool};
use super::productions::Table;
use super::{Subset, edges, writer};

/// What a program is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Area {
    /// The names of macros, against those of their uses.
    Hygiene,
    /// The patterns and templates of macros.
    Patterns,
    /// Continuations, winds, exceptions and parameters.
    Control,
    Values,
    CaseLambda,
    Records,
    Promises,
    /// Calls on the edge values of characters, strings, vectors and bytevectors.
    Data,
    /// What is copied, and what is shared.
    Sharing,
    Cycles,
    Ports,
}

use Area::*;

/// The areas, each as often as it should come, and spread out so that a short run has them all.
#[rustfmt::skip]
pub(crate) const TURNS: [Area; 31] = [
    Control, Hygiene, Patterns, Data, Control, Sharing, Values, Hygiene, Control, Records,
    Patterns, Control, Hygiene, Ports, Control, Data, Promises, Hygiene, Control, Sharing,
    Patterns, Values, Control, Hygiene, CaseLambda, Control, Cycles, Hygiene, Records,
    Control, Data,
];

/// The areas that have a grammar.
pub(super) fn tables() -> [(Area, &'static Table); 3] {
    [(Hygiene, &hygiene::HYGIENE), (Control, &control::CONTROL), (Values, &values::VALUES)]
}

impl Area {
    /// A target must have one of these features.
    pub fn needs(self) -> &'static str {
        match self {
            Hygiene | Patterns => "define-syntax let-syntax",
            Control => {
                "call/cc call-with-current-continuation guard raise-continuable parameterize dynamic-wind"
            }
            Values => "values",
            CaseLambda => "case-lambda",
            Records => "define-record-type",
            Promises => "delay-force make-promise",
            Data => "vector char->integer bytevector string-ref",
            Sharing => "set-car! vector-set! string-set! bytevector-u8-set!",
            Cycles => "set-cdr!",
            Ports => "open-input-string open-output-string",
        }
    }

    /// How many of its programs make a trial of about so many `nodes`, and the size to ask of each.
    /// Small ones get through the productions soonest, and large ones put them together.
    pub fn programs_in_a_trial(self, nodes: usize) -> (usize, usize) {
        match self {
            Hygiene if nodes <= 40 => (5, 0),
            Control if nodes <= 30 => (4, nodes / 2),
            Hygiene | Patterns | Control | Records => (1, nodes),
            Values => (3, nodes + 20),
            CaseLambda | Promises | Cycles => (3, nodes),
            Sharing | Ports => (4, nodes),
            Data => (9, nodes),
        }
    }

    /// The text of a program of about so many `nodes`, for a target with this `subset` if there is one.
    pub(super) fn program(
        self,
        subset: Option<&Subset>,
        lacks: Lacks,
        dice: &mut Dice,
        nodes: usize,
    ) -> String {
        let template = match self {
            Hygiene | Control | Values => return writer::exercise(self, subset, dice, nodes),
            Patterns => return patterns::program(dice),
            CaseLambda => "{case-lambda}",
            Records => "{records}",
            Promises => "{promises}",
            Data => "{data}",
            Sharing => "{sharing}",
            Cycles => "{cycles}",
            Ports => "{ports}",
        };
        let kind = dice.pick(&data::KINDS);
        let pool = |name: &str| pool(&[data::POOLS, objects::POOLS, edges::POOLS], name);
        Filler::new(dice, &pool, kind, lacks).fill(template)
    }
}
