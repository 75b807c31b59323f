//! The definition of a language, ready to be typeset: tables of productions and clauses, and rules.

/// A language's sections, in order.
#[derive(Debug)]
pub struct Handbook {
    /// Its title.
    pub title: String,
    /// Its sections.
    pub sections: Vec<Section>,
}

/// The grammar, a function, a judgment or the like.
#[derive(Debug, Default)]
pub struct Section {
    /// What it is called.
    pub heading: String,
    /// The form of a function or a judgment, which is framed beside the heading.
    pub form: Formula,
    /// What is said after that.
    pub note: Formula,
    /// A table, aligned on its signs.
    pub rows: Vec<Row>,
    /// Rules, as many to a line as fit.
    pub rules: Vec<Inference>,
}

/// `head sign items    note`
#[derive(Debug, Default)]
pub struct Row {
    /// What is defined.
    pub head: Formula,
    /// Such as `::=`.
    pub sign: Formula,
    /// A line is broken between two of these, if that is enough.
    pub items: Vec<Formula>,
    /// What stands at the right margin.
    pub note: Formula,
}

/// A rule or a property.
#[derive(Debug)]
pub struct Inference {
    /// What stands beside the bar.
    pub name: String,
    /// What stands above it.
    pub premises: Vec<Formula>,
    /// What stands below it, in parts between which a line is best broken.
    pub conclusion: Vec<Formula>,
}

/// Text with its fonts.
pub type Formula = Vec<Atom>;

/// A word, a symbol or a space.
#[derive(Clone, Debug, PartialEq)]
pub enum Atom {
    /// In italics: a stem, a subscript and a number of primes.
    Metavariable(String, String, usize),
    /// A word of the language itself.
    Keyword(String),
    /// Any other word, or a number.
    Word(String),
    /// A sign or a Greek letter.
    Symbol(char),
    /// The raised star of `→*`.
    Star,
    /// Where a line may be broken.
    Space,
}
