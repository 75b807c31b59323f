//! Which of two operators takes the operand between them.
//!
//! In `a ∘ b • c`, the operator `∘` on the left and `•` on the right contest `b`. There is a contest
//! only if the sorts allow both readings. A prefix operator can be on the left, and reaches as far
//! to the right as it wins; a postfix one can be on the right.

use lamcheck_text::word_enum;

use crate::bits::Bits;
use crate::syntax::Notation;

word_enum! {
    /// How the operators of one level group among themselves.
    pub enum Fixity as "fixity" {
        Left = "left",
        Right = "right",
        None = "none",
        Prefix = "prefix",
    }
}

/// A line of `precedence`.
#[derive(Clone, Debug)]
pub struct Level {
    pub fixity: Fixity,
    pub notations: Vec<Notation>,
}

/// A production that starts or ends with an operand.
#[derive(Clone, Debug, Default)]
pub struct Operator {
    /// Its level, tightest first, if `precedence` lists it.
    pub level: Option<(usize, Fixity)>,
    pub has_left_operand: bool,
    pub has_right_operand: bool,
    /// Whether it is two terms of one sort, side by side.
    pub is_application: bool,
    /// The operators that contest its right operand.
    pub rivals: Bits,
    /// Those that it beats or ties with, and so cannot start its right operand.
    pub bars_within: Bits,
    /// Those that beat or tie with it, and so cannot follow it. The numbers past the operators'
    /// are for `dangling`.
    pub bars_after: Bits,
    /// For `if a then b else c` beside `if a then b`: the position of `b` among its symbols, and
    /// the number that the shorter production bars.
    pub dangling: Option<(usize, usize)>,
}

#[derive(Debug, Default)]
pub struct Precedence {
    pub operators: Vec<Operator>,
}

impl Precedence {
    pub fn operator(&self, id: u16) -> &Operator {
        &self.operators[usize::from(id)]
    }

    /// Records that `left` and `right` contest an operand, and who wins.
    pub fn contest(&mut self, left: usize, right: usize) {
        self.operators[left].rivals.insert(right);
        let (Some((own, fixity)), Some((other, _))) =
            (self.operators[left].level, self.operators[right].level)
        else {
            return;
        };
        if own < other || own == other && matches!(fixity, Fixity::Left | Fixity::None) {
            self.operators[left].bars_within.insert(right);
        }
        if own > other || own == other && fixity != Fixity::Left {
            self.operators[left].bars_after.insert(right);
        }
    }

    /// Keeps `right` from being the right operand of `left`, if it is looser and could take in more.
    pub fn bar_if_looser(&mut self, left: usize, right: usize) {
        let levels = self.operators[left].level.zip(self.operators[right].level);
        if levels.is_some_and(|((own, _), (other, _))| own < other)
            && self.operators[right].has_right_operand
        {
            self.contest(left, right);
        }
    }

    /// Whether `left` is sure to keep its operand when `right` follows.
    pub fn left_wins(&self, left: u16, right: u16) -> bool {
        let (left, right) = (self.operator(left), usize::from(right));
        !left.rivals.contains(right)
            || left.bars_within.contains(right) && !left.bars_after.contains(right)
    }

    /// Whether `right` is sure to take the operand that follows `left`.
    pub fn right_wins(&self, left: u16, right: u16) -> bool {
        let (left, right) = (self.operator(left), usize::from(right));
        !left.rivals.contains(right)
            || left.bars_after.contains(right) && !left.bars_within.contains(right)
    }

    /// Whether `inner` is a prefix operator that is looser than `outer`, as `λ` is in `f λx. x`. It
    /// can be the right operand only for want of another reading.
    pub fn is_strained(&self, outer: u16, inner: u16) -> bool {
        let (outer, inner) = (self.operator(outer), self.operator(inner));
        let is_looser = outer.level.zip(inner.level).is_some_and(|((own, fixity), (other, _))| {
            own < other || own == other && matches!(fixity, Fixity::Left | Fixity::None)
        });
        is_looser && outer.has_right_operand && inner.has_right_operand && !inner.has_left_operand
    }
}
