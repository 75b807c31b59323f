//! What only lowering can know of a program: which features of macros it has, and where it relies
//! on something that R7RS leaves open.

use super::Lowering;

crate::word_enum! {
    /// Something that a program's syntax does. The liberties come last.
    pub enum SyntaxMark as "mark" {
        MacroUse = "macro-use",
        InternalSyntaxDefinition = "internal-syntax-definition",
        MacroDefiningMacro = "macro-defining-macro",
        MacroMadeDefinition = "macro-made-definition",
        MacroMadeInternalDefinition = "macro-made-internal-definition",
        /// A template inserts a use of a macro.
        RecursiveExpansion = "recursive-expansion",
        /// Without hygiene, a local variable would have captured another.
        RenamedBinder = "renamed-binder",
        Ellipsis = "ellipsis",
        /// A subtemplate is repeated no times.
        EmptyEllipsis = "empty-ellipsis",
        NestedEllipsis = "nested-ellipsis",
        /// `x ... ...`
        ConsecutiveEllipses = "consecutive-ellipses",
        CustomEllipsis = "custom-ellipsis",
        EscapedEllipsis = "escaped-ellipsis",
        EllipsisLiteral = "ellipsis-literal",
        /// A pattern goes on after its ellipsis.
        TailPattern = "tail-pattern",
        DottedPattern = "dotted-pattern",
        VectorPattern = "vector-pattern",
        Wildcard = "wildcard",
        Literal = "literal",
        /// A name is spelled as a literal is, but has another binding.
        ReboundLiteral = "rebound-literal",
        DatumPattern = "datum-pattern",
        InternalRecord = "internal-record",
        /// A constructor leaves a field without a value.
        PartialConstructor = "partial-constructor",
        InternalDefineValues = "internal-define-values",
        DatumLabel = "datum-label",
        QuasiquotedVector = "quasiquoted-vector",
        /// A template defines a top-level name of its own, which need not be renamed.
        IntroducedTopLevelName = "introduced-top-level-name",
        /// A variable of a repeated pattern is under more ellipses in the template.
        ExtraEllipsis = "extra-ellipsis",
        /// A `let-syntax` ends with a definition.
        SplicedLetSyntax = "spliced-let-syntax",
        /// Some Schemes let it out of the `let-syntax`.
        DefinitionInLetSyntax = "definition-in-let-syntax",
        /// A body defines a name that has decided what an earlier form is, or uses a macro early.
        DefinitionChangesMeaning = "definition-changes-meaning",
        /// A top-level macro has a name that was in use, or a keyword becomes a variable.
        KeywordRedefined = "keyword-redefined",
        /// A macro expands to `syntax-rules`.
        ComputedTransformer = "computed-transformer",
        DefinitionAfterExpression = "definition-after-expression",
        /// It is looked for only where macros may have hidden it.
        RepeatedCaseDatum = "repeated-case-datum",
        /// A record type leaves out a part, has the name of one of its procedures, or has two
        /// fields that are spelled alike.
        RecordShorthand = "record-shorthand",
        /// The program asks what the implementation has.
        ImplementationFeature = "implementation-feature",
        /// A datum label is outside any quotation.
        LabelInCode = "label-in-code",
    }
}

impl SyntaxMark {
    /// Whether another implementation may rightly do something else.
    pub fn is_liberty(self) -> bool {
        self >= SyntaxMark::IntroducedTopLevelName
    }
}

impl Lowering {
    pub(super) fn mark(&mut self, mark: SyntaxMark) {
        self.marks.insert(mark);
    }

    pub(super) fn mark_if(&mut self, holds: bool, mark: SyntaxMark) {
        if holds {
            self.mark(mark);
        }
    }
}
