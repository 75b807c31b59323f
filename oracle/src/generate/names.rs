//! The names that one generated term may use.

use std::sync::LazyLock;

use lamcheck_semantics::{Name, Term};

use super::dice::Dice;

/// The size of an alphabet.
pub(super) const SLOTS: usize = 7;

static ALPHABETS: LazyLock<[[Name; SLOTS]; 3]> = LazyLock::new(|| {
    [
        ["x", "y", "f", "g", "a", "b", "z"],
        // The names that renaming invents.
        ["x'", "x''", "x1", "y", "y'", "x2", "x"],
        // Built-in names, which the printer must keep apart from the built-ins.
        ["succ", "true", "if", "x", "else", "iszero", "z"],
    ]
    .map(|alphabet| alphabet.map(Name::new))
});

/// Whether `name` is a built-in one, which cannot be written as a free variable.
pub(super) fn is_built_in(name: Name) -> bool {
    ALPHABETS[2].contains(&name) && !ALPHABETS[0].contains(&name)
}

/// A variable, as its position in the alphabet.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slot(pub usize);

/// The slot that ordinary binders never take, so that it can be left unbound.
pub(super) const OUTSIDER: Slot = Slot(SLOTS - 1);

pub(super) struct Names {
    /// A position in `ALPHABETS`.
    alphabet: usize,
    in_use: usize,
}

impl Names {
    pub fn many(dice: &mut Dice) -> Names {
        let in_use = dice.between(4, SLOTS - 1);
        Names { alphabet: dice.weighted(&[(18, 0), (1, 1), (1, 2)]), in_use }
    }

    pub fn few(dice: &mut Dice) -> Names {
        let in_use = dice.between(2, 3);
        Names { alphabet: dice.weighted(&[(6, 0), (3, 1), (1, 2)]), in_use }
    }

    pub fn name(&self, slot: Slot) -> Name {
        ALPHABETS[self.alphabet][slot.0]
    }

    /// A third of all nodes are variables, so each is made once and shared.
    pub fn var(&self, slot: Slot) -> Term {
        thread_local!(static VARIABLES: [[Term; SLOTS]; 3] = ALPHABETS.map(|alphabet| alphabet.map(Term::var)));
        VARIABLES.with(|variables| variables[self.alphabet][slot.0].clone())
    }

    pub fn any(&self, dice: &mut Dice) -> Slot {
        Slot(dice.between(0, self.in_use - 1))
    }

    pub fn other_than(&self, slot: Slot, dice: &mut Dice) -> Slot {
        Slot((slot.0 + dice.between(1, self.in_use - 1)) % self.in_use)
    }
}
