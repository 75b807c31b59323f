//! Programs: what a reader makes of a source text.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::{Constant, Kind, Name, NameSet, Remark, Span, SyntaxMark, Term};

/// A source text, lowered to the core.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The top-level forms, in order. Those that come from one form of the source have its span.
    pub expressions: Vec<Expression>,
    /// Whether they share a store, so that the first to fail ends the program.
    pub sequential: bool,
    /// Places that were read, but perhaps not as their author meant.
    pub warnings: Vec<Remark>,
    /// In order, the places that not every implementation would read, and what all would read there.
    pub nonstandard: Vec<(Span, &'static str)>,
    /// Whether the source goes on after the last expression, which is unsupported or a limit.
    pub is_cut_short: bool,
    /// What its macros and derived forms use, and the liberties that they take.
    pub marks: BTreeSet<SyntaxMark>,
    /// The standard keywords that its forms start with, once macros have been expanded.
    pub keywords: BTreeSet<&'static str>,
    pub(crate) defined: Vec<Name>,
}

/// A top-level form.
#[derive(Clone, Debug)]
pub struct Expression {
    /// Its term.
    pub term: Term,
    /// Where it stands in the source.
    pub span: Span,
    /// Whether it is a definition or is in a loaded file, and so has no result to show.
    pub is_definition: bool,
}

impl Program {
    /// Warns if this line uses a name that only an earlier line has `defined`.
    pub(crate) fn warn_of_lost_definitions(&mut self, defined: &NameSet) {
        let own: NameSet = self.defined_names().collect();
        let is_lost = |name| defined.contains(name) && !own.contains(name);
        let lost = self.expressions.iter().filter(|expression| !expression.term.is_vast()).find(
            |expression| {
                expression.term.free().meets(defined)
                    || !defined.is_empty() && expression.term.global_names().any(is_lost)
            },
        );
        let remark = |lost: &Expression| {
            *Remark::new(
                lost.span,
                "this line is a program of its own, and does not see the definitions above it",
            )
            .help("leave out --each-line; in `lambda`, end each line with `;`")
        };
        self.warnings.extend(lost.map(remark));
    }

    /// The top-level variables and macros that it defines, as its source spells them.
    pub fn defined_names(&self) -> impl Iterator<Item = Name> {
        self.defined.iter().copied()
    }

    /// The expressions that each form of the source has given.
    pub fn forms(&self) -> impl Iterator<Item = &[Expression]> {
        self.expressions.chunk_by(|one, next| one.span == next.span)
    }

    /// Each of its top-level forms in `source` on a line of its own, with nothing that is not standard.
    pub fn standard_text(&self, source: &str) -> String {
        let (mut text, mut nonstandard) = (String::new(), self.nonstandard.iter().peekable());
        for Range { mut start, end } in self.forms().map(|form| form[0].span.range()) {
            while let Some((span, standard)) =
                nonstandard.next_if(|(span, _)| span.range().start < end)
            {
                // An `import` is between forms.
                if let Some(before) = source.get(start..span.range().start) {
                    text.extend([before, standard]);
                    start = span.range().end;
                }
            }
            text.extend([&source[start..end], "\n"]);
        }
        text
    }

    /// The parts that can be evaluated by themselves: each expression, or else all as one.
    pub fn units(&self) -> Vec<Expression> {
        match (self.sequential, &self.expressions[..]) {
            (true, [first, .., last]) => {
                let span = first.span.to(last.span);
                // The definition of a macro leaves nothing to evaluate.
                let is_empty = |e: &Expression| {
                    e.is_definition && e.term.as_constant() == Some(&Constant::Unspecified)
                };
                let earlier = self.expressions[..self.expressions.len() - 1].iter();
                let forms = earlier.filter(|e| !is_empty(e)).chain([last]);
                let forms = forms.map(|e| e.term.clone()).collect();
                vec![Expression { term: Term::top_level(forms, span), span, is_definition: false }]
            }
            _ => self.expressions.clone(),
        }
    }
}

#[doc(hidden)]
impl Term {
    /// `(begin term …)`, or the unspecified value if there are no terms.
    pub fn sequence(mut terms: Vec<Term>, span: Span) -> Term {
        let last = terms.pop().unwrap_or_else(|| Term::constant(Constant::Unspecified));
        terms.into_iter().rfold(last, |rest, first| Term::new(Kind::Seq([first, rest]), span))
    }
}
