//! A program's top-level forms as one term, in which a continuation ends where its form does.

use crate::{Assign, Few, Kind, Mention, Primitive, Span, Standard, Term};

#[doc(hidden)]
impl Term {
    /// `(begin form …)`. If the program has `call/cc`, each earlier form that could call a
    /// procedure is `(#%top form)`.
    pub fn top_level(mut forms: Vec<Term>, span: Span) -> Term {
        if forms.iter().any(has_call_cc) {
            for form in forms.iter_mut().rev().skip(1).filter(|form| needs_mark(form)) {
                let top = Kind::App(Term::constant(Primitive::TOP), Few::one(form.clone()));
                *form = Term::new(top, form.span());
            }
        }
        Term::sequence(forms, span)
    }

    /// The forms of this program up to the last that is marked by `#%top`, and the rest as one.
    #[inline]
    pub fn top_level_forms(&self) -> (Vec<&Term>, &Term) {
        let (mut forms, mut rest, mut marked) = (Vec::new(), self, (0, self));
        while let Kind::Seq([first, next]) = rest.kind() {
            forms.push(first);
            rest = next;
            if first.is_top_level_form() {
                marked = (forms.len(), rest);
            }
        }
        forms.truncate(marked.0);
        (forms, marked.1)
    }

    /// Whether this is `(#%top t)`.
    pub fn is_top_level_form(&self) -> bool {
        matches!(self.kind(), Kind::App(operator, _) if operator.as_primitive() == Some(Primitive::TOP))
    }
}

fn has_call_cc(form: &Term) -> bool {
    let is_call_cc = |term: &Term| match term.kind() {
        Kind::Global(global) => matches!(global.initially, Standard::Primitive(p) if p.captures()),
        _ => term.as_primitive().is_some_and(Primitive::captures),
    };
    form.mentions(Mention::Lispish) && form.subterms().any(is_call_cc)
}

fn needs_mark(form: &Term) -> bool {
    let is_plain = |term: &Term| {
        matches!(term.kind(), Kind::Const(_) | Kind::Pair(_) | Kind::Abs(_) | Kind::Global(_))
    };
    match form.kind() {
        Kind::Assign(_, parts) => !Assign::halves(parts).1.iter().all(is_plain),
        _ => !is_plain(form) && !form.is_top_level_form(),
    }
}
