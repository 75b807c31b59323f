//! Macros: `syntax-rules`, the forms that bind them, and expanding a use.

use std::cell::Cell;
use std::rc::Rc;

use super::expression::unsupported;
use super::keywords::Keyword;
use super::limits::NODE;
use super::marks::SyntaxMark;
use super::pattern::{Match, Pattern, Vocabulary};
use super::scope::{Identifier, Meaning};
use super::template::Template;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Constant, Remark, Term, brief};

/// What lamcheck says it lacks when a transformer is a procedure, as with `syntax-case`.
pub(super) const OTHER_TRANSFORMERS: &str = "macros that are not made by syntax-rules";

pub(super) struct Macro {
    rules: Vec<Rule>,
    /// The frame in which it was defined.
    frame: u32,
    /// Whether the form that is being lowered comes before its definition, in the same body.
    pub is_ahead: Cell<bool>,
}

impl PartialEq for Macro {
    fn eq(&self, other: &Macro) -> bool {
        std::ptr::eq(self, other)
    }
}

struct Rule {
    pattern: Pattern,
    variables: usize,
    template: Template,
    /// The pattern as it was written.
    written: Sexp,
}

impl Lowering {
    /// The macro that `spec` makes in the innermost frame, unless lamcheck lacks its kind.
    pub(super) fn transformer(&mut self, spec: &Sexp) -> Lowered<Option<Rc<Macro>>> {
        let expanded = self.expand(spec)?;
        self.mark_if(expanded.is_some(), SyntaxMark::ComputedTransformer);
        let spec = expanded.as_ref().unwrap_or(spec);
        let shape = "(syntax-rules (literal ...) (pattern template) ...)";
        let (head, ellipsis, literals, rules) = match (self.head(spec), spec.items()) {
            (Some(Keyword::SyntaxRules), [head, first, rest @ ..]) => {
                match (Identifier::of(first), rest) {
                    (Some(ellipsis), [literals, rules @ ..]) => {
                        (head, Some(ellipsis), literals, rules)
                    }
                    _ => (head, None, first, rest),
                }
            }
            (Some(Keyword::SyntaxRules), _) => return Err(self.malformed(spec, shape)),
            (_, []) if spec.symbol().is_none() => return Err(self.malformed(spec, shape)),
            _ => return Ok(None),
        };
        self.note(Keyword::SyntaxRules, spec);
        let literals = literals.list().and_then(|all| all.iter().map(Identifier::of).collect());
        let words =
            Vocabulary { ellipsis, literals: literals.ok_or_else(|| self.malformed(spec, shape))? };
        self.spend(words.literals.len(), spec.span)?;
        let is_inserted = Identifier::of(head).is_some_and(Identifier::is_inserted);
        let is_literal = words.literals.iter().any(|own| self.is_like_ellipsis(*own, &words));
        self.mark_if(is_inserted, SyntaxMark::MacroDefiningMacro);
        self.mark_if(is_literal, SyntaxMark::EllipsisLiteral);
        self.mark_if(ellipsis.is_some(), SyntaxMark::CustomEllipsis);
        let rules = rules.iter().map(|rule| self.rule(rule, &words)).collect::<Lowered<_>>()?;
        Ok(Some(Rc::new(Macro { rules, frame: self.scope.frame, is_ahead: Cell::new(false) })))
    }

    fn rule(&mut self, rule: &Sexp, words: &Vocabulary) -> Lowered<Rule> {
        let Some([written, template]) = rule.list() else {
            return Err(self.malformed(rule, "a rule as (pattern template)"));
        };
        let (pattern, variables) = self.rule_pattern(written, words)?;
        let template = self.template(template, words, &variables)?;
        Ok(Rule { pattern, variables: variables.len(), template, written: written.clone() })
    }

    /// `form`, rewritten until it is no macro use or derived form. It is `None` if it is not one.
    pub(super) fn expand(&mut self, form: &Sexp) -> Lowered<Option<Sexp>> {
        let mut expanded = None;
        loop {
            let form = expanded.as_ref().unwrap_or(form);
            let next = match self.operator(form) {
                Some(Meaning::Macro(transformer)) => Some(self.apply(&transformer, form)?),
                Some(meaning)
                    if let (Some(keyword), Some(_)) = (self.keyword_of(&meaning), form.list()) =>
                {
                    self.derived(keyword, form)?
                }
                _ => return Ok(expanded),
            };
            self.consulted.extend(form.items()[0].symbol().map(|name| (name, self.scope.frame)));
            if next.is_none() {
                return Ok(expanded);
            }
            self.spend(2 * NODE, form.span)?;
            expanded = next;
        }
    }

    fn apply(&mut self, transformer: &Macro, form: &Sexp) -> Lowered<Sexp> {
        self.uses += 1;
        let is_inserted = Identifier::of(&form.items()[0]).is_some_and(Identifier::is_inserted);
        self.mark(SyntaxMark::MacroUse);
        self.mark_if(is_inserted, SyntaxMark::RecursiveExpansion);
        self.mark_if(transformer.is_ahead.get(), SyntaxMark::DefinitionChangesMeaning);
        for rule in &transformer.rules {
            self.spend(rule.variables, form.span)?;
            let mut found: Vec<_> = (0..rule.variables).map(|_| Match::Nothing).collect();
            if self.matches(&rule.pattern, form, transformer.frame, &mut found)? {
                return self.fill(&rule.template, &found, transformer.frame, form.span);
            }
        }
        let mut message = format!("no rule of `{}` matches this", form.head());
        if is_inserted {
            message = format!("this expands to `{}`, which no rule matches", self.shown(form)?);
        }
        let patterns = transformer.rules.iter().take(5).map(|rule| self.shown(&rule.written));
        let mut patterns = patterns.collect::<Lowered<Vec<_>>>()?.join(" or ");
        if transformer.rules.len() > 5 {
            patterns += " and so on";
        }
        let remark = Remark::new(form.span, message);
        Err(if patterns.is_empty() { remark } else { remark.help(format!("it takes {patterns}")) })
    }

    /// The start of the text of `sexp`, which may be vast, since it shares its parts.
    fn shown(&self, sexp: &Sexp) -> Lowered<String> {
        let length = |part: &Sexp| match &part.form {
            Form::Atom(Constant::Symbol(name)) | Form::Renamed(name, _) => name.as_str().len(),
            Form::Atom(constant) => 16 * Term::constant(constant.clone()).bulk() as usize,
            Form::Foreign(_, text) => text.len(),
            _ => 0,
        };
        sexp.rewrite(&mut |part| self.spend(NODE + length(part), sexp.span))?;
        Ok(brief(&sexp.display(self.dialect).to_string(), 200))
    }

    pub(super) fn syntax_error(&self, operands: &[Sexp], form: &Sexp) -> Box<Remark> {
        let [Sexp { form: Form::Atom(Constant::Text(message)), .. }, irritants @ ..] = operands
        else {
            return self.malformed(form, "(syntax-error \"message\" form ...)");
        };
        let irritants = irritants.iter().map(|irritant| Ok(format!(" {}", self.shown(irritant)?)));
        match irritants.collect::<Lowered<String>>() {
            Ok(irritants) => Remark::new(form.span, format!("{}{irritants}", &**message)),
            Err(limit) => limit,
        }
    }

    /// The keyword and transformer of each binding of a `let-syntax`, and its body.
    fn syntax_bindings<'a>(&self, form: &'a Sexp) -> Lowered<(Vec<&'a [Sexp]>, &'a [Sexp])> {
        let [_, bindings, body @ ..] = form.items() else {
            return Err(self.malformed(form, "(let-syntax ((keyword transformer) ...) body ...)"));
        };
        Ok((self.bindings(bindings, 2)?, body))
    }

    /// Runs `inner` on the body of a `let-syntax` or `letrec-syntax`, in the scope of its macros.
    /// It is `None` if lamcheck lacks one.
    pub(super) fn with_macros<T>(
        &mut self,
        keyword: Keyword,
        form: &Sexp,
        inner: impl FnOnce(&mut Self, &[Sexp]) -> Lowered<T>,
    ) -> Lowered<Option<T>> {
        let ((bindings, body), outside) = (self.syntax_bindings(form)?, self.scope.checkpoint());
        if keyword == Keyword::LetrecSyntax {
            self.scope.open();
        }
        let transformers = bindings.iter().map(|binding| self.transformer(&binding[1]));
        let transformers = transformers.collect::<Lowered<Option<Vec<_>>>>()?;
        if keyword == Keyword::LetSyntax {
            self.scope.open();
        }
        let result = transformers.map(|transformers| {
            for (binding, transformer) in bindings.iter().zip(transformers) {
                self.scope.bind(self.name(&binding[0])?, Some(transformer), binding[0].span)?;
            }
            inner(self, body)
        });
        self.scope.close(outside);
        result.transpose()
    }

    /// A `let-syntax` or `letrec-syntax` that is an expression.
    pub(super) fn syntax_binding(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Term> {
        let term = self.with_macros(keyword, form, |this, body| {
            let (term, has_definitions) = this.body_and_kind(body, form.span)?;
            this.mark_if(has_definitions, SyntaxMark::DefinitionInLetSyntax);
            Ok(term)
        })?;
        Ok(term.unwrap_or_else(|| unsupported(OTHER_TRANSFORMERS, form.span)))
    }

    /// The forms that a `let-syntax` or `letrec-syntax` of definitions is replaced by: a
    /// `define-syntax` for each keyword, which is renamed so that nothing else sees it, and its body.
    pub(super) fn spliced(&mut self, keyword: Keyword, form: &Sexp) -> Lowered<Vec<Sexp>> {
        let (bindings, body) = self.syntax_bindings(form)?;
        let mut renamed = rustc_hash::FxHashMap::default();
        for (name, _) in self.names(bindings.iter().map(|binding| &binding[0]))? {
            renamed.insert(name, self.scope.rename(name, Some(self.scope.frame)));
        }
        let rename = |sexp: &Sexp| {
            sexp.rewrite(&mut |part| {
                if let Some(new) = Identifier::of(part).and_then(|old| renamed.get(&old)) {
                    *part = new.at(part.span);
                }
                self.spend(2, form.span)
            })
        };
        let definition = |binding: &&[Sexp]| {
            let is_recursive = keyword == Keyword::LetrecSyntax;
            let spec = if is_recursive { rename(&binding[1])? } else { binding[1].clone() };
            Ok(super::derived::list("define-syntax", [rename(&binding[0])?, spec], form.span))
        };
        bindings.iter().map(definition).chain(body.iter().map(rename)).collect()
    }
}
