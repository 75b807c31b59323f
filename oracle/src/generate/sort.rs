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

        // The rest are for the tables in `areas/`.
        /// A small expression with no effect.
        Item = "item",
        /// What writes something of the dynamic environment.
        Look = "look",
        /// The same, but never by raising an exception.
        Mark = "mark",
        /// Any expression, which may jump.
        Flow = "flow",
        /// One that sets up a jump, and makes it.
        Scene = "scene",
        /// One that calls the nearest `continuation`.
        Jump = "jump",
        /// One that puts its own continuation in the nearest `slot`.
        Capture = "capture",
        /// One that calls what is in the nearest `slot`, with the nearest `count`.
        Return = "return",
        /// One that calls the nearest `routine`.
        Call = "call",
        Raise = "raise",
        /// One that calls `raise-continuable`.
        Signal = "signal",
        /// One in which a `guard` declines a `signal`.
        Declined = "declined",
        /// One that raises an error object.
        Failure = "failure",
        Continuation = "continuation",
        Slot = "slot",
        Count = "count",
        Routine = "routine",
        /// A procedure that calls a thunk within a wind.
        Wrapper = "wrapper",
        Parameter = "parameter",
        /// No variable, but a sign that a handler is installed.
        Handler = "handler",
        /// An expression with one value, two, or any number.
        One = "one",
        Two = "two",
        Several = "several",
        /// A form that binds several values.
        Taking = "taking",
        /// A list of the variables in scope.
        Sight = "sight",
        /// An expression with a `sight` in it.
        View = "view",
        /// One that defines a macro, and has a `use` of it.
        Definition = "definition",
        /// The same, as top-level forms.
        Global = "global",
        Use = "use",
        /// An expression with the nearest pattern variables in it.
        Template = "template",
        /// A `template` or a `use`, within a form that binds a name.
        BoundTemplate = "bound-template",
        BoundUse = "bound-use",
        /// Pattern variables: for an expression, a name to bind, an expression in the scope of
        /// that, and a variable to assign.
        Operand = "operand",
        Binder = "binder",
        Body = "body",
        Place = "place",
        /// A macro that takes an `operand`.
        Macro = "macro",
        BindingMacro = "binding-macro",
        AssigningMacro = "assigning-macro",
        /// One that compares a name with its literal.
        MatchingMacro = "matching-macro",
        /// One that defines a thunk.
        DefiningMacro = "defining-macro",
        /// One that defines a `macro`.
        MacroMaker = "macro-maker",
        VariadicMacro = "variadic-macro",
        LetMacro = "let-macro",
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
        use Sort::*;
        !matches!(self, Program | Exercise | Statement | Reading | Atom | Taking | Global)
            && !self.is_small()
    }

    /// Whether its productions are all leaves, so that a hole for it needs no share of the nodes.
    pub fn is_small(self) -> bool {
        matches!(self, Sort::Item | Sort::Look | Sort::Mark | Sort::Sight)
    }
}
