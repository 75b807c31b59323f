//! Finds the definitions of a body or of a top-level form, and lowers bodies.
//!
//! Each form is expanded just far enough to show whether it is a definition. The expressions wait
//! until all the names that they may refer to are bound.

use std::rc::Rc;

use super::derived::list;
use super::expression::unsupported;
use super::keywords::Keyword;
use super::limits::{Children, NODE};
use super::macros::{Macro, OTHER_TRANSFORMERS};
use super::marks::SyntaxMark;
use super::scope::Identifier;
use super::{Language, Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Assign, Dialect, Kind, Remark, Span, Term};

pub(super) enum Item {
    Expression(Sexp),
    /// A `begin` of expressions.
    Sequence(Children<Scanned>, Span),
    Definition(Definition),
    Syntax(Identifier, Rc<Macro>),
    Import(Sexp),
    Load(Sexp),
    /// A definition that lamcheck lacks. What follows it may use the syntax that it defines.
    Lacking(Term),
}

pub(super) struct Scanned {
    pub item: Item,
    /// The form of the source that it is, or that it is an expansion of.
    pub span: Span,
    /// How many expansions it is inside.
    pub depth: u32,
}

/// `(define name term)`, or `(define (name . formals) . body)`.
pub(super) struct Definition {
    pub name: Identifier,
    form: Sexp,
}

/// Where a form stands.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    /// The form of the source whose expansion it is in.
    pub within: Option<Span>,
    /// Whether one of the program's own macros made that expansion.
    is_made: bool,
    /// Whether it ends a body, and so must be an expression.
    is_last: bool,
    /// Whether it is only being tried, to see what it is.
    is_trial: bool,
}

impl Place {
    pub fn within(within: Option<Span>) -> Place {
        Place { within, ..Place::default() }
    }
}

impl Item {
    fn is_expression(&self) -> bool {
        matches!(self, Item::Expression(_) | Item::Sequence(..))
    }
}

impl Lowering {
    /// Adds the items of `forms` to `items`, and binds the names that they define. Gives whether
    /// there is anything but expressions.
    pub(super) fn scan(
        &mut self,
        forms: &[Sexp],
        place: Place,
        items: &mut Vec<Scanned>,
    ) -> Lowered<bool> {
        let mut defines = forms.is_empty();
        for (i, form) in forms.iter().enumerate() {
            if items.last().is_some_and(|last| matches!(last.item, Item::Lacking(_))) {
                break;
            }
            self.spend(NODE / 2, form.span)?;
            let (uses, mut place) = (self.uses, place);
            let expanded = self.expand(form)?;
            place.within = place.within.or(expanded.as_ref().map(|_| form.span));
            place.is_made |= self.uses > uses;
            place.is_last &= i + 1 == forms.len();
            let depth = self.depth + u32::from(expanded.is_some());
            let form = expanded.as_ref().unwrap_or(form);
            defines |= self.at_depth(depth, form.span, |this| this.scan_one(form, place, items))?;
        }
        Ok(defines)
    }

    fn scan_one(&mut self, form: &Sexp, place: Place, items: &mut Vec<Scanned>) -> Lowered<bool> {
        use Keyword::*;
        let (span, is_top) = (place.within.unwrap_or(form.span), self.scope.frame == 0);
        let keyword = self.head(form);
        if let Some(keyword @ (Begin | Define | DefineSyntax)) = keyword {
            self.note(keyword, form);
        }
        let item = match keyword {
            Some(Begin) => {
                let before = items.len();
                if self.scan(&form.items()[1..], place, items)? {
                    return Ok(true);
                }
                Item::Sequence(Children(items.split_off(before)), form.span)
            }
            Some(keyword @ (LetSyntax | LetrecSyntax)) if self.splices(keyword, form, place)? => {
                self.note(keyword, form);
                self.mark_if(!place.is_trial, SyntaxMark::SplicedLetSyntax);
                let forms = self.spliced(keyword, form)?;
                return self.scan(&forms, Place { within: Some(span), ..place }, items);
            }
            Some(Define) => {
                let definition = self.definition(form)?;
                self.declare(definition.name, None, form.items()[1].span, place)?;
                Item::Definition(definition)
            }
            Some(DefineSyntax) => self.syntax_definition(form, place)?,
            Some(Import) if is_top => Item::Import(form.clone()),
            Some(DefineLibrary | DefineRecordType | Include | IncludeCi) => {
                Item::Lacking(unsupported(form.head(), form.span))
            }
            // A printed program has this around a definition, and gets it again as a whole.
            None if let [top, inner] = form.items()
                && is_top
                && top.symbol().is_some_and(|name| name.as_str() == "#%top")
                && self.head(inner) == Some(Define) =>
            {
                return self.scan_one(inner, Place::within(Some(span)), items);
            }
            None if is_top && self.is_load(form) => Item::Load(form.clone()),
            _ => Item::Expression(form.clone()),
        };
        let defines = !item.is_expression();
        items.push(Scanned { item, span, depth: self.depth });
        Ok(defines)
    }

    fn declare(
        &mut self,
        name: Identifier,
        to: Option<Rc<Macro>>,
        span: Span,
        place: Place,
    ) -> Lowered<()> {
        let is_top = self.scope.frame == 0;
        let was_consulted = self.consulted.get(&name.name) == Some(&self.scope.frame);
        self.mark_if(was_consulted, SyntaxMark::DefinitionChangesMeaning);
        self.mark_if(place.is_made, SyntaxMark::MacroMadeDefinition);
        self.mark_if(place.is_made && !is_top, SyntaxMark::MacroMadeInternalDefinition);
        self.mark_if(to.is_some() && !is_top, SyntaxMark::InternalSyntaxDefinition);
        self.scope.bind(name, to, span)
    }

    fn syntax_definition(&mut self, form: &Sexp, place: Place) -> Lowered<Item> {
        let (name, transformer) = match form.items() {
            [_, call, ..] if !call.items().is_empty() => (call, None),
            [_, name, spec] => (name, self.transformer(spec)?),
            _ => return Err(self.malformed(form, "(define-syntax keyword (syntax-rules ...))")),
        };
        let Some(transformer) = transformer else {
            return Ok(Item::Lacking(unsupported(OTHER_TRANSFORMERS, form.span)));
        };
        self.declare(self.name(name)?, Some(transformer.clone()), name.span, place)?;
        Ok(Item::Syntax(self.name(name)?, transformer))
    }

    /// Whether this `let-syntax` ends with a definition. R7RS gives it no meaning then, and the
    /// Schemes that do put its forms in its place.
    fn splices(&mut self, keyword: Keyword, form: &Sexp, place: Place) -> Lowered<bool> {
        if place.is_last || place.is_trial {
            return Ok(place.is_trial);
        }
        let (outside, marks) = (self.scope.checkpoint(), self.marks.clone());
        let trial = self.with_macros(keyword, form, |this, body| {
            let mut items = Vec::new();
            this.scope.open();
            this.scan(body, Place { is_trial: true, ..place }, &mut items)?;
            let is_definition =
                |last: &Scanned| matches!(last.item, Item::Definition(_) | Item::Syntax(..));
            Ok(items.last().is_none_or(is_definition))
        });
        self.scope.close(outside);
        self.marks = marks;
        match trial {
            Err(remark) if remark.is_limit() => Err(remark),
            // Any other error is met again when the form is lowered.
            trial => Ok(trial == Ok(Some(true))),
        }
    }

    /// The body of the form at `span`. Its definitions are those of a `letrec*`.
    pub(super) fn body(&mut self, body: &[Sexp], span: Span) -> Lowered<Term> {
        Ok(self.body_and_kind(body, span)?.0)
    }

    /// The same, and whether it has definitions.
    pub(super) fn body_and_kind(&mut self, body: &[Sexp], span: Span) -> Lowered<(Term, bool)> {
        let (frame, mut items) = (self.scope.open(), Vec::new());
        let defines = self.scan(body, Place { is_last: true, ..Place::default() }, &mut items)?;
        match items.last().map(|last| &last.item) {
            Some(Item::Lacking(lacking)) => {
                self.scope.close(frame);
                return Ok((lacking.clone(), defines));
            }
            Some(last) if last.is_expression() => {}
            _ => return Err(Remark::new(span, "a body must end with an expression")),
        }
        let is_in_order = items.is_sorted_by_key(|own| own.item.is_expression());
        self.mark_if(!is_in_order, SyntaxMark::DefinitionAfterExpression);
        for own in &items {
            if let Item::Syntax(_, transformer) = &own.item {
                transformer.is_ahead.set(true);
            }
        }
        let steps = self.steps(&items, span)?;
        Ok((self.close_letrec(frame, steps, span), defines))
    }

    /// The items of a body, or the expressions of a `begin`, one after another.
    pub(super) fn steps(&mut self, items: &[Scanned], span: Span) -> Lowered<Term> {
        let mut steps = Vec::with_capacity(items.len());
        for Scanned { item, span, depth } in items {
            steps.extend(self.at_depth(*depth, *span, |this| match item {
                Item::Expression(form) | Item::Import(form) | Item::Load(form) => {
                    this.expression(form).map(Some)
                }
                Item::Sequence(items, span) => this.steps(items, *span).map(Some),
                Item::Definition(definition) => {
                    let place = this.variable(definition.name, *span)?;
                    this.define(place, definition).map(Some)
                }
                Item::Syntax(_, transformer) => {
                    transformer.is_ahead.set(false);
                    Ok(None)
                }
                Item::Lacking(lacking) => Ok(Some(lacking.clone())),
            })?);
        }
        Ok(Term::sequence(steps, span))
    }

    pub(super) fn definition(&mut self, form: &Sexp) -> Lowered<Definition> {
        let (scheme, mut form) = (self.dialect == Dialect::Scheme, form.clone());
        // (define ((name a) b) body …) is (define (name a) (lambda (b) body …)).
        while let [_, call, body @ ..] = form.items()
            && let [inner, formals @ ..] = call.items()
            && scheme
            && !inner.items().is_empty()
        {
            if !matches!(self.language, Language::Course | Language::Racket) {
                let shape = "(define (name a) (lambda (b) body ...)): R7RS has no curried `define`, but --sicp has";
                return Err(self.malformed(&form, shape));
            }
            self.spend(NODE + formals.len(), form.span)?;
            // No edit makes it standard, but this one shows that the text is not.
            self.nonstandard.push((inner.span, ""));
            let formals = call.with_parts(formals.to_vec());
            let lambda =
                list("lambda", [formals].into_iter().chain(body.iter().cloned()), form.span);
            form = list("define", [inner.clone(), lambda], form.span);
        }
        let name = match form.items() {
            [_, name, _] if name.items().is_empty() => name,
            [_, call, ..] if scheme && !call.items().is_empty() => &call.items()[0],
            _ if scheme => {
                let shape = "(define name value) or (define (name parameter ...) body ...)";
                return Err(self.malformed(&form, shape));
            }
            _ => return Err(self.malformed(&form, "(define name value)")),
        };
        Ok(Definition { name: self.name(name)?, form })
    }

    pub(super) fn define(&mut self, place: Kind, definition: &Definition) -> Lowered<Term> {
        let (items, span) = (definition.form.items(), definition.form.span);
        let (target, rest) = (&items[1], &items[2..]);
        let value = match target.items() {
            [_, formals @ ..] => {
                self.procedure(formals, matches!(target.form, Form::Dotted(_)), rest, span)?
            }
            [] => self.expression(&rest[0])?,
        };
        let parts = [Term::new(place, target.span), value];
        Ok(Term::new(Kind::Assign(Assign::Define, parts.into_iter().collect()), span))
    }
}
