//! The reasons for which a target is not judged on a program.

use lamcheck_semantics::{Halt, Limit, Notation, SyntaxMark};

/// Why a target is not judged on a program.
#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("{}", undecided(.0))]
    Undecided(Halt),
    #[error("it goes wrong, and the profile lacks the trait `signals-errors`")]
    Fails,
    #[error("it prints, which needs --prints output")]
    Prints,
    #[error("a target cannot be given input")]
    Input,
    #[error("the target's echo of a definition would be mixed with its output")]
    Echo,
    #[error(
        "it redefines a standard name, `write` or `newline`, with which a target gives its result"
    )]
    RedefinesOutput,
    #[error("it has several expressions")]
    SeveralForms,
    #[error("it has a form that not every implementation takes")]
    Syntax,
    #[error("its syntax takes a liberty that R7RS leaves open: {0}")]
    Liberty(SyntaxMark),
    #[error("only `corpus` compares programs with `{0}`")]
    Unprobed(&'static str),
    #[error("it uses a feature that is left out")]
    Feature,
    #[error("the target lacks `{0}`: --features +{0} demands it")]
    Lacks(&'static str),
    #[error("each implementation writes its value in its own way")]
    Unprintable,
    #[error("it changes a standard name that is in use, or quotes a name that it defines")]
    Redefines,
    #[error("the target has its own meaning for a name that it defines")]
    Reserved,
    #[error("it has a large float or a signed zero, on which implementations differ")]
    Float,
    #[error("it has a large integer, and the profile lacks the trait `big-integers`")]
    BigInteger,
    #[error("it may depend on the order of operands")]
    Order,
    #[error("it uses an unspecified value")]
    Unspecified,
    #[error("it gives no value, or several, where one is wanted")]
    Values,
    #[error("it changes an object that may be a constant")]
    Constant,
    #[error(
        "it returns twice to a definition, or jumps into or out of a `before` or `after` thunk"
    )]
    Jump,
    #[error("it calls a continuation of an earlier top-level form")]
    TopLevel,
    #[error("it does something whose result the language leaves open")]
    Operation,
    #[error("lamcheck's own evaluators disagree on it, which is a bug in lamcheck")]
    Disputed,
    #[error("it tells `#f` from the empty list, which are one to the target")]
    NilIsFalse,
}

fn undecided(halt: &Halt) -> String {
    match halt {
        Halt::Limit(Limit::Fuel | Limit::Work) => "it runs long: raise --fuel".to_owned(),
        _ => halt.message(Notation::default()),
    }
}
