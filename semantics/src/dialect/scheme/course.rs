//! What courses that follow SICP use beyond R7RS, and the few other procedures that are no primitives.
//!
//! Most of its procedures are written in standard Scheme. The definition of one is put before the
//! first form that mentions it, so a program can define it again, and a target can be given it.

use super::derived::list;
use super::libraries::FEATURES;
use super::marks::SyntaxMark;
use super::{Language, Lowered, Lowering, Reading};
use crate::dialect::sexp::{self, Form, Sexp};
use crate::{Constant, Dialect, Expression, Name, Primitive, Program, Span};

/// None uses another, or its own name, since a program may redefine those.
const DEFINITIONS: &[&str] = &[
    "(define (inc n) (+ n 1))\n",
    "(define (dec n) (- n 1))\n",
    "(define (1+ n) (+ n 1))\n",
    "(define (-1+ n) (- n 1))\n",
    "(define (identity x) x)\n",
    "(define (stream-null? s) (null? s))\n",
    "(define (empty-stream? s) (null? s))\n",
    "(define (stream-pair? s) (and (pair? s) (promise? (cdr s))))\n",
    "(define (stream-car s) (car s))\n",
    "(define (stream-first s) (car s))\n",
    "(define (stream-cdr s) (force (cdr s)))\n",
    "(define (stream-rest s) (force (cdr s)))\n",
    "(define (stream-ref s n) (do ((s s (force (cdr s))) (n n (- n 1))) ((= n 0) (car s))))\n",
    "(define (stream-tail s n) (do ((s s (force (cdr s))) (n n (- n 1))) ((= n 0) s)))\n",
    "(define (stream-head s n) (let take ((s s) (n n)) (if (= n 0) '() \
       (let ((rest (take (force (cdr s)) (- n 1)))) (cons (car s) (delay rest))))))\n",
    "(define (stream->list s . limit) (let take ((s s) (n (if (pair? limit) (car limit) -1))) \
       (if (or (null? s) (= n 0)) '() (cons (car s) (take (force (cdr s)) (- n 1))))))\n",
    "(define (stream-map f . all) (let next ((all all)) (if (memq '() all) '() \
       (cons (apply f (map car all)) (delay (next (map force (map cdr all))))))))\n",
    "(define (stream-filter keep? s) (let next ((s s)) (cond ((null? s) '()) \
       ((keep? (car s)) (cons (car s) (delay (next (force (cdr s)))))) (else (next (force (cdr s)))))))\n",
    "(define (stream-for-each f s) (do ((s s (force (cdr s)))) ((null? s)) (f (car s))))\n",
    "(define (stream-append . all) (let next ((all all)) (cond ((null? all) '()) \
       ((null? (car all)) (next (cdr all))) \
       (else (cons (caar all) (delay (next (cons (force (cdar all)) (cdr all)))))))))\n",
    "(define (stream . items) \
       (let next ((l items)) (if (null? l) l (cons (car l) (delay (next (cdr l)))))))\n",
    "(define (list->stream items) \
       (let next ((l items)) (if (null? l) l (cons (car l) (delay (next (cdr l)))))))\n",
    "(define (assert ok . why) (if (not ok) (error \"Assertion failed\")))\n",
    "(define (iota n . more) (let ((start (if (pair? more) (car more) 0)) \
       (step (if (> (length more) 1) (cadr more) 1))) \
       (do ((i (- n 1) (- i 1)) (l '() (cons (+ start (* i step)) l))) ((< i 0) l))))\n",
    "(define (false? x) (not x))\n",
    "(define (write-line x) (write x) (newline))\n",
    "(define (last-pair l) (do ((l l (cdr l))) ((not (pair? (cdr l))) l)))\n",
    "(define (filter keep? l) \
       (do ((l l (cdr l)) (kept '() (if (keep? (car l)) (cons (car l) kept) kept))) \
           ((null? l) (reverse kept))))\n",
    "(define (fold-left f x l) (do ((l l (cdr l)) (x x (f x (car l)))) ((null? l) x)))\n",
    "(define (fold-right f x l) (do ((l (reverse l) (cdr l)) (x x (f (car l) x))) ((null? l) x)))\n",
    "(define (reduce f x l) \
       (if (null? l) x (do ((l (cdr l) (cdr l)) (x (car l) (f (car l) x))) ((null? l) x))))\n",
];

/// What any program has unless it defines the name. Test harnesses use the last two.
const FOR_EVERY_PROGRAM: &[&str] = &[
    FEATURES,
    "(define (call-with-output-string f) \
       (let ((port (open-output-string))) (f port) (get-output-string port)))\n",
    "(define (flush-output . port) (apply flush-output-port port))\n",
];

/// The primitives that it has as `#%name`.
const PRIMITIVES: [&str; 2] = ["random", "runtime"];

const OTHER_NAMES: [&str; 6] =
    ["true", "false", "nil", "the-empty-stream", "stream-nil", "cons-stream"];

fn definition_among(texts: &[&'static str], name: Name) -> Option<&'static str> {
    let after = |text: &'static str| text["(define (".len()..].strip_prefix(name.as_str());
    texts.iter().copied().find(|text| after(text).is_some_and(|rest| rest.starts_with([' ', ')'])))
}

/// Whether `#lang sicp` gives `name` a meaning that R7RS does not.
pub(crate) fn is_course_name(name: Name) -> bool {
    PRIMITIVES.iter().chain(&OTHER_NAMES).any(|own| *own == name.as_str())
        || definition_among(DEFINITIONS, name).is_some()
}

impl Lowering {
    /// The primitive that the standard `name` is in this language.
    pub(super) fn primitive(&self, name: Name) -> Option<Primitive> {
        let is_hidden = self.language == Language::Course && PRIMITIVES.contains(&name.as_str());
        Primitive::named(
            self.dialect,
            if is_hidden { Name::new(&format!("#%{name}")) } else { name },
        )
    }

    /// Asks for a definition of `name`, which stands for `standard`. Gives whether there is one.
    pub(super) fn provide(&mut self, name: Name, standard: Name) -> bool {
        if self.running || self.dialect != Dialect::Scheme {
            return false;
        }
        let usual =
            definition_among(FOR_EVERY_PROGRAM, standard).filter(|_| !self.written.contains(name));
        let texts = if self.language == Language::Course { DEFINITIONS } else { &[] };
        let Some(text) = usual.or_else(|| definition_among(texts, standard)) else { return false };
        self.mark_if(text == FEATURES, SyntaxMark::ImplementationFeature);
        if !self.provided.contains(&name) {
            self.provided.push(name);
            self.to_provide.push((name, text));
        }
        true
    }

    /// Adds the definitions that have been asked for, as parts of the form at `span`.
    pub(super) fn add_provided(&mut self, span: Span, program: &mut Program) -> Lowered<()> {
        for (name, text) in std::mem::take(&mut self.to_provide) {
            let written = sexp::read_one(text, self.dialect)?;
            let own = written.items()[1].items()[0].symbol();
            // An error inside it is shown at the form that is being evaluated.
            let form = written.rewrite(&mut |part| {
                if part.symbol() == own {
                    part.form = Form::Atom(Constant::Symbol(name));
                }
                part.span = Span::default();
                Lowered::Ok(())
            })?;
            let lowered = Lowering::new(self.dialect, Language::Standard, &Reading::default())
                .lower(&[form])?;
            program
                .expressions
                .extend(lowered.expressions.into_iter().map(|own| Expression { span, ..own }));
            program.defined.push(name);
            self.nonstandard.push((Span::new(span.range().start..span.range().start), text));
        }
        Ok(())
    }

    /// `(cons first (delay rest))`
    pub(super) fn cons_stream(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let [head, first, rest] = form.items() else {
            return Err(self.malformed(form, "(cons-stream first rest)"));
        };
        let at = |offset| Span::new(offset..offset);
        let (start, end) = (at(rest.span.range().start), at(rest.span.range().end));
        self.nonstandard.extend([(head.span, "cons"), (start, "(delay "), (end, ")")]);
        Ok(list("cons", [first.clone(), list("delay", [rest.clone()], form.span)], form.span))
    }
}
