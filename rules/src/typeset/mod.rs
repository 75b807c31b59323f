//! Sets out a language's grammar, functions, rules and properties, for a document.

mod formulas;
mod sections;
