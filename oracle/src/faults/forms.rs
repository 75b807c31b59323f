//! Scheme's forms as they are written, and the names of their parts.

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    If,
    OneArmedIf,
    When,
    Unless,
    And,
    EmptyAnd,
    Or,
    EmptyOr,
    Cond,
    Case,
    Begin,
    Lambda,
    RestLambda,
    DefineProcedure,
    DefineRest,
    Define,
    Set,
    EmptyLet,
    Let,
    NamedLet,
    LetStar,
    /// Only a second label for a `LetStar`, so it has no shape and cannot be edited.
    EmptyLetStar,
    Letrec,
    LetrecStar,
    Do,
    Delay,
    DelayForce,
    Quote,
    Quasiquote,
    Call,
    CondElse,
    CondArrow,
    CondTestOnly,
    CondClause,
    CaseElseArrow,
    CaseElse,
    CaseArrow,
    CaseClause,
    Unquote,
    Splice,
    InnerQuasiquote,
    UnquotedTail,
    TemplateList,
    TemplatePair,
}

use Form::*;

pub(super) const IFS: &[Form] = &[If, OneArmedIf];
pub(super) const COND_TESTS: &[Form] = &[CondClause, CondArrow, CondTestOnly];
pub(super) const PROCEDURES: &[Form] = &[Lambda, RestLambda, DefineProcedure, DefineRest];

/// The forms that can stand in some place, each with its shape. The first that fits is taken.
pub(super) type Shapes = &'static [(Form, &'static str)];

pub(super) const EXPRESSIONS: Shapes = &[
    (If, "(if test consequent alternative)"),
    (OneArmedIf, "(if test consequent)"),
    (When, "(when test body ...)"),
    (Unless, "(unless test body ...)"),
    (And, "(and test ... last)"),
    (EmptyAnd, "(and)"),
    (Or, "(or test ... last)"),
    (EmptyOr, "(or)"),
    (Cond, "(cond clause ...)"),
    (Case, "(case key choice ...)"),
    (Begin, "(begin body ...)"),
    (Lambda, "(lambda (name ...) body ...)"),
    (RestLambda, "(lambda (name ... . rest) body ...)"),
    (DefineProcedure, "(define (procedure name ...) body ...)"),
    (Define, "(define variable value)"),
    (DefineRest, "(define (procedure name ... . rest) body ...)"),
    (Set, "(set! variable value)"),
    (EmptyLet, "(let () body ...)"),
    (Let, "(let ((name value) ...) body ...)"),
    (NamedLet, "(let procedure ((name value) ...) body ...)"),
    (LetStar, "(let* ((name value) ...) body ...)"),
    (Letrec, "(letrec ((name value) ...) body ...)"),
    (LetrecStar, "(letrec* ((name value) ...) body ...)"),
    (Do, "(do ((name value step) ...) (test result ...) body ...)"),
    (Delay, "(delay value)"),
    (DelayForce, "(delay-force value)"),
    (Quote, "(quote datum)"),
    (Quasiquote, "(quasiquote template)"),
    (Call, "(operator operand ...)"),
];

pub(super) const COND_CLAUSES: Shapes = &[
    (CondElse, "(else body ...)"),
    (CondArrow, "(test => receiver)"),
    (CondTestOnly, "(test)"),
    (CondClause, "(test body ...)"),
];

pub(super) const CASE_CLAUSES: Shapes = &[
    (CaseElseArrow, "(else => receiver)"),
    (CaseElse, "(else body ...)"),
    (CaseArrow, "((datum ...) => receiver)"),
    (CaseClause, "((datum ...) body ...)"),
];

pub(super) const TEMPLATES: Shapes = &[
    (Unquote, "(unquote value)"),
    (Splice, "(unquote-splicing value)"),
    (InnerQuasiquote, "(quasiquote template)"),
    (UnquotedTail, "(item ... unquote value)"),
    (TemplateList, "(item ...)"),
    (TemplatePair, "(item ... . template)"),
];

lamcheck_semantics::word_enum! {
    pub(super) enum Part as "part" {
        Test = "test",
        Consequent = "consequent",
        Alternative = "alternative",
        Last = "last",
        Body = "body",
        Clause = "clause",
        Choice = "choice",
        Receiver = "receiver",
        Key = "key",
        Datum = "datum",
        Name = "name",
        Rest = "rest",
        Procedure = "procedure",
        Variable = "variable",
        Value = "value",
        /// A variable of `do` that has none is its own step.
        Step = "step",
        Result = "result",
        Operator = "operator",
        Operand = "operand",
        Template = "template",
        Item = "item",
        /// The whole form, or in a wrapping whatever is being wrapped.
        It = "it",
    }
}

impl Part {
    /// Whether only a name can stand here.
    pub fn is_name(self) -> bool {
        matches!(self, Part::Name | Part::Rest | Part::Procedure | Part::Variable)
    }
}

/// What stands in each part of one form, by the number of the part.
pub(super) type Parts = [Vec<String>; Part::ALL.len()];
