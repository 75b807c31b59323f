//! `quote` and `quasiquote`.

use rustc_hash::FxHashMap;

use super::expression::{call, primitive, unsupported};
use super::keywords::Keyword;
use super::limits::NODE;
use super::marks::SyntaxMark;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{self, Form, Sexp};
use crate::{Constant, Kind, Literal, Primitive, Remark, Shape, Span, Term, stack};

/// The labels of the quotation that is being lowered. A macro may have copied one, so each that is
/// defined gets a new number.
#[derive(Default)]
pub(super) struct Labels {
    numbers: FxHashMap<u32, i64>,
    count: i64,
}

/// The first datum of `text`, with its labels not yet tied, and the bytes that it took. If it has
/// something that lamcheck lacks, the term mentions that and is no datum.
pub(crate) fn read_datum(text: &str, folds_case: &mut bool) -> Lowered<Option<(Term, usize)>> {
    let Some(datum) = sexp::read_first(text, folds_case)? else { return Ok(None) };
    Ok(Some((Lowering::default().quotation(&datum, None)?, datum.span.range().end)))
}

/// The datum with labels that `quotation` ties, or else `quotation` itself.
pub(crate) fn untied(quotation: Term) -> Term {
    match quotation.kind() {
        Kind::App(operator, operands)
            if let [datum] = &operands[..]
                && *operator == primitive("#%thaw") =>
        {
            datum.clone()
        }
        _ => quotation,
    }
}

/// Whether `term` is data that can be written after a quote.
pub(super) fn is_literal(term: &Term) -> bool {
    use Constant::{Bool, Char, Nil, Number, Symbol, Text};
    match term.kind() {
        Kind::Const(Constant::Literal(literal)) => {
            matches!(literal.shape(), Shape::Vector | Shape::Bytevector | Shape::Label)
        }
        Kind::Pair(_) | Kind::Const(Bool(_) | Number(_) | Nil | Symbol(_) | Text(_) | Char(_)) => {
            true
        }
        _ => false,
    }
}

fn literal(shape: Shape, data: Vec<Term>, span: Span) -> Term {
    Term::new(Kind::Const(Literal::new(shape, data).into()), span)
}

/// The vector of the items of `list`: a literal if it can be, and otherwise a call that makes one.
fn vector(list: Term, span: Span) -> Term {
    let (mut items, mut rest) = (Vec::new(), &list);
    while let Kind::Pair([first, next]) = rest.kind() {
        items.push(first.clone());
        rest = next;
    }
    match rest.as_constant() {
        Some(Constant::Nil) => literal(Shape::Vector, items, span),
        _ => call(primitive("list->vector"), [list], span),
    }
}

/// A literal pair if it can be, and otherwise a call that makes one.
fn cons(first: Term, rest: Term, span: Span) -> Term {
    match is_literal(&first) && is_literal(&rest) {
        true => Term::new(Kind::Pair([first, rest]), span),
        false => call(Term::constant(Primitive::CONS), [first, rest], span),
    }
}

/// An item of a quoted list.
enum Element {
    Datum(Term),
    /// `,@list`
    Spliced(Term, Span),
}

fn join(elements: Vec<Element>, tail: Term, span: Span) -> Term {
    elements.into_iter().rfold(tail, |rest, element| match element {
        Element::Datum(first) => cons(first, rest, span),
        Element::Spliced(list, span) => {
            // What is spliced in last becomes the tail, and so need not be a list.
            let rest = Some(rest).filter(|rest| rest.as_constant() != Some(&Constant::Nil));
            call(Term::constant(Primitive::SPLICE), [list].into_iter().chain(rest), span)
        }
    })
}

impl Lowering {
    /// `'datum`
    pub(super) fn quote(&mut self, datum: &Sexp) -> Lowered<Term> {
        let term = self.quotation(datum, None)?;
        if std::mem::take(&mut self.labels).count == 0 {
            return Ok(term);
        }
        self.mark(SyntaxMark::DatumLabel);
        Ok(call(primitive("#%thaw"), [term], datum.span))
    }

    /// `level` is the number of quasiquotes within the outermost, or `None` under a plain quote.
    pub(super) fn quotation(&mut self, datum: &Sexp, level: Option<usize>) -> Lowered<Term> {
        self.spend(NODE, datum.span)?;
        stack::guard(|| match &datum.form {
            Form::Renamed(name, _) => {
                Ok(Term::new(Kind::Const(Constant::Symbol(*name)), datum.span))
            }
            Form::Vector(items) => {
                self.mark_if(level.is_some(), SyntaxMark::QuasiquotedVector);
                let list = self.items(items, Term::constant(Constant::Nil), level, datum.span)?;
                Ok(vector(list, datum.span))
            }
            Form::Labelled(..) | Form::Reference(_) if level.is_some() => {
                Ok(unsupported("datum labels in a quasiquote", datum.span))
            }
            Form::Labelled(label, inner) => self.labelled(*label, &inner[0], datum.span),
            Form::Reference(label) => Ok(match self.labels.numbers.get(label) {
                Some(number) => literal(Shape::Label, vec![Term::constant(*number)], datum.span),
                None => unsupported("datum labels outside their quotation", datum.span),
            }),
            Form::Atom(constant) => Ok(Term::new(Kind::Const(constant.clone()), datum.span)),
            Form::Foreign(what, _) => Ok(unsupported(what, datum.span)),
            Form::Dotted(items) => {
                let (front, tail) = items.split_at(items.len() - 1);
                let front = self.elements(front, level)?;
                Ok(join(front, self.quotation(&tail[0], level)?, datum.span))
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

    fn labelled(&mut self, label: u32, datum: &Sexp, span: Span) -> Lowered<Term> {
        let number = self.labels.count;
        self.labels.numbers.insert(label, number);
        self.labels.count += 1;
        let datum = self.quotation(datum, None)?;
        Ok(match is_literal(&datum) {
            true => literal(Shape::Label, vec![Term::constant(number), datum], span),
            false => unsupported("datum labels around what is not data", span),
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
        Ok(join(self.elements(items, level)?, tail, span))
    }

    /// From left to right, since a label comes before its uses.
    fn elements(&mut self, items: &[Sexp], level: Option<usize>) -> Lowered<Vec<Element>> {
        let element = |item: &Sexp| match item.items() {
            [_, list] if level == Some(0) && self.head(item) == Some(Keyword::UnquoteSplicing) => {
                Ok(Element::Spliced(self.expression(list)?, item.span))
            }
            _ => self.quotation(item, level).map(Element::Datum),
        };
        items.iter().map(element).collect()
    }
}
