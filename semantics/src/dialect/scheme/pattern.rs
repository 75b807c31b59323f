//! The patterns of `syntax-rules`, and matching a form against one.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::limits::{Children, NODE};
use super::marks::SyntaxMark;
use super::scope::{Identifier, Meaning};
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Name, Remark, stack};

/// The identifiers that are special in the rules of one macro.
pub(super) struct Vocabulary {
    /// What stands in place of `...`.
    pub ellipsis: Option<Identifier>,
    pub literals: FxHashSet<Identifier>,
}

/// For each variable of a pattern, its position among them, and how many ellipses follow it.
pub(super) type Variables = FxHashMap<Identifier, (usize, usize)>;

pub(super) enum Pattern {
    Anything,
    Variable(usize),
    Literal(Identifier),
    /// See [`unhygienic`].
    Spelled(Name),
    Datum(Sexp),
    Sequence(Sequence),
}

pub(super) struct Sequence {
    bracket: Bracket,
    /// The last is the tail, if it is dotted.
    items: Children<Pattern>,
    /// The position of the item that an ellipsis follows, and its variables.
    repeated: Option<(usize, Range<usize>)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    List,
    Dotted,
    Vector,
}

/// What a pattern variable stands for.
#[derive(Default)]
pub(super) enum Match {
    #[default]
    Nothing,
    One(Sexp),
    Many(Children<Match>),
}

/// The `x` of `#%^x`, which a template inserts as it is, and which as a literal matches whatever
/// is spelled `x`. Wrong expanders are made by writing rules with these.
pub(super) fn unhygienic(identifier: Identifier) -> Option<Name> {
    identifier.name.as_str().strip_prefix("#%^").map(Name::new)
}

pub(super) fn stray_ellipsis(ellipsis: &Sexp) -> Box<Remark> {
    Remark::new(ellipsis.span, "this ellipsis follows nothing that it could repeat")
}

impl Lowering {
    /// Whether `identifier` has the standard meaning of `word`.
    fn is_auxiliary(&self, identifier: Identifier, word: &str) -> bool {
        let Meaning::Free(name) = self.scope.resolve(identifier) else { return false };
        self.standard(name).unwrap_or(name).as_str() == word
    }

    /// Whether `identifier` is the ellipsis of these rules, unless it is one of their literals.
    pub(super) fn is_like_ellipsis(&self, identifier: Identifier, words: &Vocabulary) -> bool {
        words.ellipsis.map_or_else(|| self.is_auxiliary(identifier, "..."), |own| own == identifier)
    }

    pub(super) fn is_ellipsis(&self, sexp: &Sexp, words: &Vocabulary) -> bool {
        Identifier::of(sexp)
            .is_some_and(|own| self.is_like_ellipsis(own, words) && !words.literals.contains(&own))
    }

    /// The pattern of a rule, whose first item stands for the keyword.
    pub(super) fn rule_pattern(
        &mut self,
        sexp: &Sexp,
        words: &Vocabulary,
    ) -> Lowered<(Pattern, Variables)> {
        if sexp.items().first().and_then(Sexp::symbol).is_none() {
            return Err(self.malformed(sexp, "a pattern that starts with the keyword or `_`"));
        }
        let mut variables = Variables::default();
        let pattern = self.sequence_pattern(sexp, 1, 0, words, &mut variables)?;
        Ok((pattern, variables))
    }

    fn pattern(
        &mut self,
        sexp: &Sexp,
        ellipses: usize,
        words: &Vocabulary,
        variables: &mut Variables,
    ) -> Lowered<Pattern> {
        self.spend(NODE, sexp.span)?;
        let (mark, pattern) = match (Identifier::of(sexp), &sexp.form) {
            (Some(own), _) if words.literals.contains(&own) => (
                SyntaxMark::Literal,
                unhygienic(own).map_or(Pattern::Literal(own), Pattern::Spelled),
            ),
            (Some(own), _) if self.is_like_ellipsis(own, words) => {
                return Err(stray_ellipsis(sexp));
            }
            (Some(own), _) if self.is_auxiliary(own, "_") => {
                (SyntaxMark::Wildcard, Pattern::Anything)
            }
            (Some(own), _) => {
                let position = variables.len();
                if variables.insert(own, (position, ellipses)).is_some() {
                    let message = format!("`{}` is in this pattern twice", own.name);
                    return Err(Remark::new(sexp.span, message)
                        .help("if it is to match only itself, put it in the list of literals"));
                }
                return Ok(Pattern::Variable(position));
            }
            (None, Form::List(_) | Form::Dotted(_) | Form::Vector(_)) => {
                return stack::guard(|| self.sequence_pattern(sexp, 0, ellipses, words, variables));
            }
            (None, Form::Labelled(..) | Form::Reference(_)) => {
                return Err(Remark::new(sexp.span, "a pattern cannot have a datum label"));
            }
            (None, _) => (SyntaxMark::DatumPattern, Pattern::Datum(sexp.clone())),
        };
        self.mark(mark);
        Ok(pattern)
    }

    /// The first `ignored` items match anything.
    fn sequence_pattern(
        &mut self,
        sexp: &Sexp,
        ignored: usize,
        ellipses: usize,
        words: &Vocabulary,
        variables: &mut Variables,
    ) -> Lowered<Pattern> {
        let bracket = match sexp.form {
            Form::Dotted(_) => Bracket::Dotted,
            Form::Vector(_) => Bracket::Vector,
            _ => Bracket::List,
        };
        self.mark_if(bracket == Bracket::Dotted, SyntaxMark::DottedPattern);
        self.mark_if(bracket == Bracket::Vector, SyntaxMark::VectorPattern);
        let mut items = Children((0..ignored).map(|_| Pattern::Anything).collect());
        let (mut rest, mut repeated) = (&sexp.parts()[ignored..], None);
        while let [item, after @ ..] = rest {
            self.mark_if(repeated.is_some(), SyntaxMark::TailPattern);
            let is_last = bracket == Bracket::Dotted && after.len() == 1;
            let ellipsis = after.first().filter(|next| !is_last && self.is_ellipsis(next, words));
            let (first, more) = (variables.len(), usize::from(ellipsis.is_some()));
            items.0.push(self.pattern(item, ellipses + more, words, variables)?);
            if let Some(ellipsis) = ellipsis {
                if repeated.replace((items.len() - 1, first..variables.len())).is_some() {
                    return Err(Remark::new(
                        ellipsis.span,
                        "a list in a pattern can have only one ellipsis",
                    ));
                }
                self.mark(SyntaxMark::Ellipsis);
                self.mark_if(ellipses > 0, SyntaxMark::NestedEllipsis);
            }
            rest = &after[more..];
        }
        Ok(Pattern::Sequence(Sequence { bracket, items, repeated }))
    }

    /// Whether `form` matches the `pattern` of a macro that was defined in `frame`.
    pub(super) fn matches(
        &mut self,
        pattern: &Pattern,
        form: &Sexp,
        frame: u32,
        found: &mut [Match],
    ) -> Lowered<bool> {
        self.spend(1, form.span)?;
        Ok(match (pattern, &form.form) {
            (Pattern::Anything, _) => true,
            (Pattern::Variable(position), _) => {
                found[*position] = Match::One(form.clone());
                true
            }
            (_, Form::Labelled(_, datum)) => {
                self.mark(SyntaxMark::LabelInCode);
                stack::guard(|| self.matches(pattern, &datum[0], frame, found))?
            }
            (Pattern::Literal(literal), _) => {
                Identifier::of(form).is_some_and(|own| self.is_literal(own, *literal, frame))
            }
            (Pattern::Spelled(name), _) => form.symbol() == Some(*name),
            (Pattern::Datum(datum), other) => match (&datum.form, other) {
                (Form::Atom(one), Form::Atom(other)) => one == other,
                (Form::Foreign(_, one), Form::Foreign(_, other)) => one == other,
                _ => false,
            },
            (Pattern::Sequence(sequence), _) => {
                stack::guard(|| self.matches_sequence(sequence, form, frame, found))?
            }
        })
    }

    /// Whether `identifier` has the binding here that `literal` has in `frame`.
    fn is_literal(&mut self, identifier: Identifier, literal: Identifier, frame: u32) -> bool {
        let standard = |meaning| match meaning {
            Meaning::Free(name) => {
                self.standard(name).map_or((false, meaning), |name| (true, Meaning::Free(name)))
            }
            _ => (false, meaning),
        };
        let is_same = standard(self.scope.resolve(identifier))
            == standard(self.scope.resolve_in(literal, frame));
        if identifier.name == literal.name {
            self.consulted.insert(identifier.name, self.scope.frame);
            self.mark_if(!is_same, SyntaxMark::ReboundLiteral);
        }
        is_same
    }

    fn matches_sequence(
        &mut self,
        Sequence { bracket, items: patterns, repeated }: &Sequence,
        form: &Sexp,
        frame: u32,
        found: &mut [Match],
    ) -> Lowered<bool> {
        let (mut items, tail) = match (&form.form, bracket) {
            (Form::Vector(items), Bracket::Vector)
            | (Form::List(items), Bracket::List | Bracket::Dotted) => (&items[..], None),
            (Form::Dotted(items), Bracket::Dotted) => (&items[..items.len() - 1], items.last()),
            (_, Bracket::Dotted) => (&[][..], Some(form)),
            _ => return Ok(false),
        };
        let (patterns, tail_pattern) =
            patterns.split_at(patterns.len() - usize::from(*bracket == Bracket::Dotted));
        let Some(surplus) =
            items.len().checked_sub(patterns.len() - usize::from(repeated.is_some()))
        else {
            return Ok(false);
        };
        if surplus > 0 && repeated.is_none() && tail_pattern.is_empty() {
            return Ok(false);
        }
        for (i, pattern) in patterns.iter().enumerate() {
            let variables =
                repeated.as_ref().filter(|(at, _)| *at == i).map(|(_, own)| own.clone());
            let (own, rest) = items.split_at(if variables.is_some() { surplus } else { 1 });
            let is_match = match variables {
                Some(variables) => {
                    self.spend((own.len() + 1) * variables.len(), form.span)?;
                    self.matches_each(pattern, own, variables, frame, found)?
                }
                None => self.matches(pattern, &own[0], frame, found)?,
            };
            if !is_match {
                return Ok(false);
            }
            items = rest;
        }
        let [pattern] = tail_pattern else { return Ok(true) };
        self.spend(items.len(), form.span)?;
        self.matches(pattern, &Sexp::joined(items.to_vec(), tail.cloned(), form.span), frame, found)
    }

    fn matches_each(
        &mut self,
        pattern: &Pattern,
        forms: &[Sexp],
        variables: Range<usize>,
        frame: u32,
        found: &mut [Match],
    ) -> Lowered<bool> {
        let mut columns: Vec<_> =
            variables.clone().map(|_| Vec::with_capacity(forms.len())).collect();
        for form in forms {
            if !self.matches(pattern, form, frame, found)? {
                return Ok(false);
            }
            for (column, own) in columns.iter_mut().zip(&mut found[variables.clone()]) {
                column.push(std::mem::take(own));
            }
        }
        for (column, own) in columns.into_iter().zip(&mut found[variables]) {
            *own = Match::Many(Children(column));
        }
        Ok(true)
    }
}
