//! The things that a program has or does, some of which a bug may need.

use std::collections::BTreeSet;
use std::fmt;

use lamcheck_harness::Feature;
use lamcheck_semantics::{Rule, SyntaxMark};

use super::standard::describe;
use crate::defined::Sort;

/// One thing about a program. The more general ones come first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mark {
    Uses(Feature),
    Fires(Rule),
    /// A function uses a variable from outside it.
    Closure,
    /// A variable is bound where one of its name is in scope.
    Rebinding,
    Prints(Sort),
    Tests(Sort),
    /// A variable has the name of this keyword or primitive.
    Binds(&'static str),
    /// A form or call has this shape.
    Has(Feature, Shape),
    /// One of this shape is evaluated, and is not just there.
    Runs(Feature, Shape),
    /// The expansion of a macro does this.
    Expands(&'static str),
    /// A continuation or an exception crosses a call, or the body of a form.
    Jumps(Jump, Feature),
    /// The first is called while a call of the second is under way.
    During(Feature, Feature),
    Takes(Feature, Sort),
    Gives(Feature, Sort),
    EqualOperands(Feature),
    /// An operand of the primitive is a list with such an item.
    TakesItem(Feature, Sort),
    Operand(Feature, Count, Sort),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Any,
    /// It has so many names to bind.
    Bindings(Count),
    /// It has so many parts after its keyword or operator.
    Parts(Count),
    /// One of its clauses has so many parts.
    Clause(Count),
    /// This form is directly inside it.
    Around(Feature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Jump {
    OutOf,
    Into,
}

pub(crate) type Marks = BTreeSet<Mark>;

/// A number, of which the largest stands for all above it too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Count(u8);

impl Count {
    pub fn of(count: usize) -> Count {
        Count(count.min(4) as u8)
    }

    fn and(self, noun: &str) -> String {
        let number = ["no", "one", "two", "three", "four or more"][usize::from(self.0)];
        format!("{number} {noun}{}", if self.0 == 1 { "" } else { "s" })
    }
}

impl Mark {
    /// The mark for what an expansion does, unless that is a feature.
    pub fn of_expansion(mark: SyntaxMark) -> Option<Mark> {
        Some(Mark::Expands(match mark {
            SyntaxMark::MacroUse => "the use of a macro",
            SyntaxMark::RecursiveExpansion => "a macro whose template uses a macro",
            SyntaxMark::EmptyEllipsis => "an ellipsis that matches nothing",
            SyntaxMark::Literal => "a literal in a pattern",
            SyntaxMark::ReboundLiteral => "a variable with the name of a macro's literal",
            SyntaxMark::DatumPattern => "a constant in a pattern",
            _ => return None,
        }))
    }

    /// The name of the feature that it is about.
    pub fn feature(self) -> Option<&'static str> {
        match self {
            Mark::Uses(feature)
            | Mark::Has(feature, _)
            | Mark::Runs(feature, _)
            | Mark::Jumps(_, feature)
            | Mark::During(feature, _)
            | Mark::Takes(feature, _)
            | Mark::Gives(feature, _)
            | Mark::EqualOperands(feature)
            | Mark::TakesItem(feature, _)
            | Mark::Operand(feature, ..) => Some(feature.name()),
            Mark::Expands(_) => Some("syntax-rules"),
            _ => None,
        }
    }

    /// Whether it is the plain use of a feature with one of these `names`.
    pub fn uses(self, names: &[&str]) -> bool {
        matches!(self, Mark::Uses(feature) if names.contains(&feature.name()))
    }
}

impl fmt::Display for Mark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.feature().unwrap_or_default();
        match *self {
            Mark::Uses(_) => f.write_str(&describe(name)),
            Mark::Fires(rule) => write!(f, "the rule {rule}"),
            Mark::Closure => f.write_str("a function that uses a variable from outside it"),
            Mark::Rebinding => f.write_str("a variable that hides another of its name"),
            Mark::Prints(sort) => write!(f, "printing {sort}"),
            Mark::Tests(sort) => write!(f, "a test whose value is {sort}"),
            Mark::Binds(word) => write!(f, "a variable named `{word}`"),
            Mark::Has(_, shape) | Mark::Runs(_, shape) => match (describe(name), shape) {
                (form, Shape::Any) => f.write_str(&form),
                (form, Shape::Bindings(count)) => {
                    write!(f, "{form} with {}", count.and("variable"))
                }
                (form, Shape::Parts(count)) => write!(f, "{form} with {}", count.and("operand")),
                (form, Shape::Clause(count)) => {
                    write!(f, "a clause of {form} with {}", count.and("part"))
                }
                (form, Shape::Around(inner)) => write!(f, "`{}` inside {form}", inner.name()),
            },
            Mark::Expands(words) => f.write_str(words),
            Mark::Jumps(Jump::OutOf, _) => write!(f, "a jump out of `{name}`"),
            Mark::Jumps(Jump::Into, _) => write!(f, "a jump back into `{name}`"),
            Mark::During(_, outer) => write!(f, "`{name}` during a call of `{}`", outer.name()),
            Mark::Takes(_, sort) => write!(f, "`{name}` given {sort}"),
            Mark::Gives(_, sort) => write!(f, "`{name}` where its result is {sort}"),
            Mark::EqualOperands(_) => write!(f, "`{name}` given equal operands"),
            Mark::TakesItem(_, sort) => write!(f, "`{name}` given a list that holds {sort}"),
            Mark::Operand(_, i, sort) => {
                write!(f, "`{name}` with {sort} as operand {}", i.0 + 1)
            }
        }
    }
}
