//! `quote` and `quasiquote`.

use super::expression::{call, unsupported};
use super::keywords::Keyword;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Constant, Kind, Primitive, Remark, Span, Term, stack};

/// Whether `term` is data that can be written after a quote.
pub(super) fn is_literal(term: &Term) -> bool {
    use Constant::{Bool, Nil, Number, Symbol, Text};
    matches!(
        term.kind(),
        Kind::Pair(_) | Kind::Const(Bool(_) | Number(_) | Nil | Symbol(_) | Text(_))
    )
}

/// A literal pair if it can be, and otherwise a call that makes one.
fn cons(first: Term, rest: Term, span: Span) -> Term {
    match is_literal(&first) && is_literal(&rest) {
        true => Term::new(Kind::Pair([first, rest]), span),
        false => call(Term::constant(Primitive::CONS), [first, rest], span),
    }
}

impl Lowering {
    /// `level` is the number of quasiquotes within the outermost, or `None` under a plain quote.
    pub(super) fn quotation(&mut self, datum: &Sexp, level: Option<usize>) -> Lowered<Term> {
        stack::guard(|| match &datum.form {
            Form::Atom(constant) => Ok(Term::new(Kind::Const(constant.clone()), datum.span)),
            Form::Foreign(what, _) => Ok(unsupported(what, datum.span)),
            Form::Dotted(items) => {
                let tail = self.quotation(&items[items.len() - 1], level)?;
                self.items(&items[..items.len() - 1], tail, level, datum.span)
            }
            // `(a . ,b)` is `(a unquote b)`, so a list's last two items may be such a form.
            Form::List(items) => {
                let (front, last_two) = items.split_at(items.len().saturating_sub(2));
                match self.change_of_level(last_two, level)? {
                    Some(tail) => self.items(front, tail, level, datum.span),
                    None => self.items(items, Term::constant(Constant::Nil), level, datum.span),
                }
            }
        })
    }

    fn change_of_level(&mut self, form: &[Sexp], level: Option<usize>) -> Lowered<Option<Term>> {
        let ([head, operand], Some(level)) = (form, level) else { return Ok(None) };
        let inner = match (self.keyword(head), level) {
            (Some(Keyword::Unquote), 0) => return self.expression(operand).map(Some),
            (Some(Keyword::UnquoteSplicing), 0) => {
                return Err(Remark::new(head.span, "there is no list here to splice into"));
            }
            (Some(Keyword::Unquote | Keyword::UnquoteSplicing), _) => level - 1,
            (Some(Keyword::Quasiquote), _) => level + 1,
            _ => return Ok(None),
        };
        self.items(form, Term::constant(Constant::Nil), Some(inner), head.span).map(Some)
    }

    fn items(
        &mut self,
        items: &[Sexp],
        tail: Term,
        level: Option<usize>,
        span: Span,
    ) -> Lowered<Term> {
        items.iter().try_rfold(tail, |rest, item| {
            Ok(match item.items() {
                [_, list]
                    if level == Some(0) && self.head(item) == Some(Keyword::UnquoteSplicing) =>
                {
                    // What is spliced in last becomes the tail, and so need not be a list.
                    let rest = Some(rest).filter(|rest| rest.as_constant() != Some(&Constant::Nil));
                    let lists = [self.expression(list)?].into_iter().chain(rest);
                    call(Term::constant(Primitive::SPLICE), lists, item.span)
                }
                _ => cons(self.quotation(item, level)?, rest, span),
            })
        })
    }
}
