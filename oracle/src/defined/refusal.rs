//! The reasons for which a target is not judged on a program.

use std::fmt;

use lamcheck_semantics::{Halt, Limit, Notation};

/// Why a target is not judged on a program.
pub enum Refusal {
    Undecided(Halt),
    Fails,
    Prints,
    Input,
    Echo,
    RedefinesOutput,
    SeveralForms,
    Syntax,
    Unprobed(&'static str),
    Feature,
    Lacks(&'static str),
    Unprintable,
    Redefines,
    Reserved,
    Float,
    BigInteger,
    Order,
    Operation,
    NilIsFalse,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Refusal::Undecided(Halt::Limit(Limit::Fuel | Limit::Work)) => {
                "it runs long: raise --fuel"
            }
            Refusal::Undecided(halt) => return f.write_str(&halt.message(Notation::default())),
            Refusal::Fails => "it goes wrong, and the profile lacks the trait `signals-errors`",
            Refusal::Prints => "it prints, which needs --prints output",
            Refusal::Input => "a target cannot be given input",
            Refusal::Echo => "the target's echo of a definition would be mixed with its output",
            Refusal::RedefinesOutput => {
                "it redefines a standard name, `write` or `newline`, with which a target gives its result"
            }
            Refusal::SeveralForms => "it has several expressions",
            Refusal::Syntax => "it has a form that not every implementation takes",
            Refusal::Unprobed(name) => {
                return write!(f, "only `corpus` compares programs with `{name}`");
            }
            Refusal::Lacks(feature) => {
                return write!(f, "the target lacks `{feature}`: --features +{feature} demands it");
            }
            Refusal::Feature => "it uses a feature that is left out",
            Refusal::Unprintable => "each implementation writes its value in its own way",
            Refusal::Redefines => {
                "it changes a standard name that is in use, or quotes a name that it defines"
            }
            Refusal::Reserved => "the target has its own meaning for a name that it defines",
            Refusal::Float => {
                "it has a large float or a signed zero, on which implementations differ"
            }
            Refusal::BigInteger => {
                "it has a large integer, and the profile lacks the trait `big-integers`"
            }
            Refusal::NilIsFalse => "it tells `#f` from the empty list, which are one to the target",
            Refusal::Order => "it may depend on the order of operands",
            Refusal::Operation => "it does something whose result the language leaves open",
        })
    }
}
