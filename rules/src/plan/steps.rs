//! What a plan is made of.

use crate::expr::{Claim, Expr, MetaId};
use crate::ids::{Head, RelationId, RuleId, SortId};
use crate::mutate::Slip;
use crate::syntax::Reach;
use crate::term::{Comparison, Namespace, Operator, Term};

/// A place in a rule's frame. The first are those of its metavariables, in order.
pub type Slot = usize;

#[derive(Debug, Default)]
pub struct Plan {
    /// The position of its rule among those of its relation.
    pub rule: usize,
    /// The rule of the file that it runs. A query has none, nor has a shortcut through a context.
    pub source: Option<RuleId>,
    pub inputs: Vec<Pattern>,
    pub steps: Vec<Step>,
    /// For each step, and last for the outputs.
    pub origins: Vec<Origin>,
    pub outputs: Vec<Build>,
    /// What it must have printed by the end, if it is an example that says.
    pub printed: Option<String>,
    pub slots: usize,
    /// Whether the last step is a `Solve` whose answers are the rule's own.
    pub ends_in_tail_call: bool,
    /// A loop or a renaming writes a slot more than once, so backtracking must restore the frame.
    pub overwrites_slots: bool,
}

/// The part of a rule that a step is for.
#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// `None` for the conclusion.
    pub premise: Option<usize>,
    /// The metavariables in it that have a value by then, each in its own slot.
    pub known: Vec<MetaId>,
}

#[derive(Debug)]
pub enum Pattern {
    /// Any term of the sort, or with `None` any at all.
    Bind(Slot, Option<SortId>),
    /// A term that equals the one in the slot.
    Same(Slot),
    Constant(Term),
    Node(Head, Vec<Pattern>),
    /// A variable, with a pattern for its name.
    Variable(Head, Box<Pattern>),
}

#[derive(Clone, Debug)]
pub enum Build {
    Slot(Slot),
    Constant(Term),
    Node(Head, Vec<Build>),
    Call(RelationId, Vec<Build>),
    Primitive(Primitive, Vec<Build>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Primitive {
    Variable(Namespace),
    Arithmetic(Operator),
    Lookup,
    Update,
    Substitute,
    Plug,
    /// The first name that is nowhere in the argument, among those for this sort. For a map, a
    /// number that is no key of it.
    Fresh(SortId),
    Length,
    /// The item of a list with this number, from 1, or else its last.
    Item,
    Reverse,
    /// The items of a list, linked by this production onto a sequence.
    Append(Head),
    Slip(Slip),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Equal,
    Unequal,
    Compare(Comparison),
    Closed,
    NotFree(Namespace),
    NotInDomain,
    /// A name is nowhere in a term, or a number is no key of a map.
    Absent,
}

/// What a premise adds to the output.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Effect {
    /// Of `print`, from a list of terms.
    Line,
    /// Of `unspecified`, from its reason.
    Mark,
}

impl Test {
    /// What `claim` tests once all its arguments are known, unless it is a judgment or an effect.
    pub fn of(claim: Claim) -> Option<Test> {
        Some(match claim {
            Claim::Equal => Test::Equal,
            Claim::Unequal => Test::Unequal,
            Claim::Compare(comparison) => Test::Compare(comparison),
            Claim::Closed => Test::Closed,
            Claim::NotFree(space) => Test::NotFree(space),
            Claim::NotInDomain => Test::NotInDomain,
            Claim::Fresh => Test::Absent,
            _ => return None,
        })
    }
}

/// A way to get several answers from one term.
#[derive(Debug)]
pub enum Choice {
    /// A context and what fills it, which must have the shape of `filler`.
    Decompose { context: SortId, filler: Expr, reach: Reach },
    /// The items that this `Repeat` stands for, and the rest of the sequence.
    Split(Expr),
    /// The number of an item.
    Position,
    /// A name in it, or one that is not.
    Name(SortId),
}

/// A term in the scope of a binder, and the binders that hide that one if they have its name.
#[derive(Debug)]
pub struct Scope {
    pub slot: Slot,
    pub hiders: Vec<Slot>,
}

/// What the `b` of `a →* b` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Given,
    Pattern,
    /// The `?` of a query, which asks where the steps end.
    End,
}

#[derive(Debug)]
pub enum Step {
    Match(Build, Pattern),
    Test(Test, Vec<Build>),
    Solve {
        relation: RelationId,
        inputs: Vec<Build>,
        outputs: Vec<Pattern>,
    },
    /// `a →* b`
    Reach {
        relation: RelationId,
        inputs: Vec<Build>,
        outputs: Vec<Pattern>,
        target: Target,
    },
    /// One step or more, until there is none to take.
    Exhaust {
        relation: RelationId,
        inputs: Vec<Build>,
        outputs: Vec<Pattern>,
    },
    Choose {
        choice: Choice,
        source: Build,
        outputs: Vec<Pattern>,
    },
    /// Moves the first item of each list to the slot beside it. If all are empty, goes to `exit`.
    Next {
        cursors: Vec<(Slot, Slot)>,
        exit: usize,
    },
    Jump(usize),
    /// If the binder in `name` fails one of `tests` against the term that goes with it, gives it a
    /// new name, in `scopes` too.
    Avoid {
        name: Slot,
        space: Namespace,
        scopes: Vec<Scope>,
        tests: Vec<Test>,
        avoided: Vec<Build>,
    },
    /// Gives it the name in the slot `to`, unless that would capture a variable.
    Rename {
        name: Slot,
        space: Namespace,
        scopes: Vec<Scope>,
        to: Slot,
    },
    Emit(Effect, Build),
}
