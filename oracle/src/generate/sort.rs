//! The types of the grammars of Lisp programs.

lamcheck_semantics::word_enum! {
    /// What a production makes, a hole takes, or a variable holds.
    pub(super) enum Sort as "sort" {
        Int = "int",
        Number = "number",
        Bool = "bool",
        Str = "string",
        Symbol = "symbol",
        /// A list of integers.
        List = "list",
        /// A procedure from an integer to an integer.
        Unary = "unary",
        /// A procedure from two integers to an integer.
        Binary = "binary",
        /// A procedure from nothing to an integer.
        Thunk = "thunk",
        /// A promise of an integer.
        Promise = "promise",
        /// An expression that is run for its effect.
        Effect = "effect",
        Any = "any",
        Program = "program",
        /// Whichever sort the whole production is used for.
        Goal = "goal",
        /// One sort, picked anew each time that the production is used.
        Other = "other",
        /// A variable that is in scope, but is not to be used.
        Hidden = "hidden",
        /// A variable that may be read as an `int`, but not assigned.
        FixedInt = "fixed-int",
        /// Likewise, as a `list`.
        FixedList = "fixed-list",
        /// A program that is an exercise in scope.
        Exercise = "exercise",
        /// In an exercise, what prints or assigns.
        Statement = "statement",
        /// In an exercise, a pure expression whose value tells which variables it read.
        Reading = "reading",
        /// In an exercise, a variable or a number.
        Atom = "atom",
        /// In an exercise, a procedure of one argument that is run for its effect.
        Action = "action",
    }
}

impl Sort {
    /// Whether a variable of this sort can fill a hole of the sort `wanted`.
    pub fn can_be_read_as(self, wanted: Sort) -> bool {
        use Sort::*;
        self == wanted
            || matches!((self, wanted), (FixedInt, Int) | (FixedList, List) | (Int, Number))
    }

    /// Whether a production for `goal` can write one. An exercise keeps to its own productions.
    pub fn can_be_goal(self) -> bool {
        !matches!(self, Sort::Program | Sort::Statement | Sort::Reading | Sort::Atom)
    }
}
