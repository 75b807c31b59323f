//! Makes S-expressions that have no place in any text.

use lamcheck_semantics::{Constant, Form, Name, Sexp, Span};

pub(crate) fn list(items: impl IntoIterator<Item = Sexp>) -> Sexp {
    Sexp { form: Form::List(items.into_iter().collect()), span: Span::default() }
}

pub(crate) fn atom(constant: impl Into<Constant>) -> Sexp {
    Sexp { form: Form::Atom(constant.into()), span: Span::default() }
}

pub(crate) fn symbol(name: &str) -> Sexp {
    atom(Constant::Symbol(Name::new(name)))
}
