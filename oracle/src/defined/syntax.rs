//! The features that a program's text uses, and the forms that only lamcheck would take.

use std::sync::LazyLock;

use lamcheck_semantics::{
    Constant, Dialect, Form, Kind, Name, Primitive, Program, Sexp, Span, SyntaxMark, Term, stack,
};

use super::Refusal;
use super::numbers::may_be_a_number;
use super::usage::Usage;

fn is_keyword(name: Name) -> bool {
    static KEYWORDS: LazyLock<Vec<&str>> = LazyLock::new(|| Dialect::Scheme.keywords());
    KEYWORDS.contains(&name.as_str())
}

pub(super) fn is_standard_name(name: Name) -> bool {
    is_keyword(name) || Primitive::named(Dialect::Scheme, name).is_some()
}

fn is_definition(form: &Sexp) -> bool {
    matches!(form.head(), "define" | "define-syntax" | "define-values" | "define-record-type")
}

/// Where a form stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    TopLevel,
    Inner,
    Quoted,
    Quasiquoted,
    /// In the rules of a macro, where only its expansions show what a list is.
    Rule,
    /// In a vector, or in the text for `read`.
    Datum,
}

impl Usage<'_> {
    /// Goes by spelling alone, so a shadowed keyword counts as used. That only leaves more out.
    pub fn of_text(&mut self, source: &str) -> Option<()> {
        match self.dialect {
            Dialect::Lambda => {}
            Dialect::Primal => {
                source.split_inclusive(|_| true).for_each(|letter| self.word(letter))
            }
            _ => {
                let forms = Sexp::read_all(source, self.dialect).ok()?;
                forms.iter().try_for_each(|form| self.outermost(form, Place::TopLevel))?;
                self.require(!source.contains("define-record-type") || !uses_record_type(&forms))?
            }
        }
        Some(())
    }

    pub fn of_datum(&mut self, datum: &Sexp) -> Option<()> {
        self.outermost(datum, Place::Datum)
    }

    fn outermost(&mut self, sexp: &Sexp, place: Place) -> Option<()> {
        self.labels.clear();
        self.form(sexp, place)
    }

    /// What lowering has seen, in the expansions of macros too.
    pub fn of_program(&mut self, program: &Program, term: &Term) -> Option<()> {
        for &mark in &program.marks {
            // A liberty that has a probe is R7RS's own, and only other reports lack it.
            let is_standard = !mark.is_liberty() || self.language.all.has(mark.name());
            self.require_or(is_standard, Refusal::Liberty(mark))?;
            self.word(mark.name());
        }
        let has = |mark| program.marks.contains(&mark);
        let hides = |name| is_standard_name(name) || program.defined_names().any(|own| own == name);
        let may_capture = || {
            has(SyntaxMark::RenamedBinder)
                || has(SyntaxMark::ReboundLiteral)
                || term.bound_names().any(hides)
        };
        if has(SyntaxMark::MacroUse) && may_capture() {
            self.word("hygiene");
        }
        let is_scheme = self.dialect == Dialect::Scheme;
        for &keyword in program.keywords.iter().filter(|_| is_scheme) {
            let is_known = keyword == "import" || self.language.all.has(keyword);
            self.require_or(is_known, Refusal::Unprobed(keyword))?;
            self.word(keyword);
        }
        Some(())
    }

    fn form(&mut self, sexp: &Sexp, place: Place) -> Option<()> {
        match &sexp.form {
            Form::Atom(Constant::Symbol(name)) if may_be_a_number(name.as_str()) => return None,
            // `of_term` notes a primitive, unless the program has its own meaning for the name.
            Form::Atom(Constant::Symbol(name))
                if self.dialect == Dialect::Scheme
                    && Primitive::named(self.dialect, *name).is_some() => {}
            Form::Atom(Constant::Symbol(_)) if place == Place::Datum => {}
            Form::Atom(Constant::Symbol(name)) => self.word(name.as_str()),
            Form::Atom(Constant::Bool(_)) => self.uses("booleans")?,
            Form::Atom(Constant::Text(text)) if text.contains(['"', '\\']) => {
                self.uses("string-escapes")?
            }
            Form::Atom(Constant::Unspecified) | Form::Foreign(..) => return None,
            Form::Atom(Constant::Char(c)) if !c.is_ascii_graphic() && !matches!(c, ' ' | '\n') => {
                self.uses("character-names")?
            }
            Form::Atom(Constant::Literal(_)) => self.uses("bytevector-literals")?,
            Form::Vector(_) => {
                let is_bare = matches!(place, Place::TopLevel | Place::Inner | Place::Rule);
                self.uses("vector-literals").and(self.uses_if(is_bare, "unquoted-vectors"))?
            }
            // A label is defined once in an outermost datum, which a macro could undo.
            Form::Labelled(label, _) => {
                self.require(place != Place::Rule && !self.labels.contains(label))?;
                self.labels.push(*label);
                self.uses("datum-label")?
            }
            Form::List(_) if self.dialect == Dialect::Scheme && place != Place::Datum => {
                self.shape(sexp, place)?
            }
            _ => {}
        }
        self.has_empty_literal |= match &sexp.form {
            Form::Atom(Constant::Text(text)) => text.is_empty(),
            Form::Atom(Constant::Literal(bytes)) => bytes.is_empty(),
            Form::Vector(items) => items.is_empty(),
            _ => false,
        };
        if let (Form::Atom(constant), Dialect::Scheme) = (&sexp.form, self.dialect) {
            self.constant(constant)?;
        }
        // R7RS does not say what these words do anywhere but at the head of their forms.
        let is_quoting = |item: &Sexp| {
            item.symbol().is_some_and(|name| {
                name.as_str().contains("unquote") || name.as_str() == "quasiquote"
            })
        };
        self.require(
            sexp.items()
                .iter()
                .skip(usize::from(sexp.list().is_some_and(|items| items.len() == 2)))
                .all(|item| !is_quoting(item))
                || is_unquoted_tail(sexp),
        )?;
        let has_dot = matches!(sexp.form, Form::Dotted(_))
            || sexp.items().len() > 2 && is_unquoted_tail(sexp);
        self.uses_if(
            has_dot && matches!(place, Place::Quasiquoted | Place::Datum),
            "dotted-pairs",
        )?;
        let inside = match sexp.head() {
            _ if matches!(place, Place::Rule | Place::Datum) => place,
            "begin" if place == Place::TopLevel => place,
            "quasiquote" => Place::Quasiquoted,
            "unquote" | "unquote-splicing" => Place::Inner,
            _ if place == Place::Quasiquoted => place,
            "syntax-rules" => Place::Rule,
            "quote" => Place::Quoted,
            _ if matches!(sexp.form, Form::Vector(_)) => Place::Datum,
            _ if place == Place::Quoted => place,
            _ => Place::Inner,
        };
        stack::guard(|| sexp.parts().iter().try_for_each(|part| self.form(part, inside)))
    }

    fn shape(&mut self, sexp: &Sexp, place: Place) -> Option<()> {
        match (sexp.head(), sexp.items()) {
            // R7RS has no `,,@x`: only an item of a list can be spliced.
            ("unquote" | "unquote-splicing" | "quasiquote", [_, inner])
                if inner.head() == "unquote-splicing" =>
            {
                None
            }
            ("quasiquote", _) if place == Place::Quasiquoted => self.uses("nested-quasiquote"),
            ("if", [_, _, _]) => self.uses("one-armed-if"),
            ("begin", [_]) => self.require(place == Place::Rule),
            ("begin", items) if items.iter().any(is_definition) => self
                .uses("begin-define")
                .filter(|()| matches!(place, Place::TopLevel | Place::Rule)),
            ("define", [_, target, body @ ..]) => {
                let name = target.symbol().or(target.items().first().and_then(Sexp::symbol));
                // R7RS forbids a definition that changes how its neighbours are read.
                self.require(name.map_or(place == Place::Rule, |name| !is_keyword(name)))?;
                self.uses_if(!matches!(place, Place::TopLevel | Place::Rule), "internal-define")?;
                self.uses_if(target.symbol().is_none(), "define-procedure")?;
                self.body(body)
            }
            ("define-values", [_, formals, _]) => {
                self.uses_if(formals.list().is_none(), "rest-values")
            }
            ("guard", [_, clauses, ..]) => self.require(clauses.items().len() != 1),
            // A pattern starts with an identifier.
            ("syntax-rules", [_, first, rules @ ..]) => {
                let ellipsis = first.symbol().map_or("...", Name::as_str);
                let (literals, rules) =
                    first.symbol().and(rules.split_first()).unwrap_or((first, rules));
                let is_underscore = |literal: &Sexp| literal.symbol() == Some(Name::new("_"));
                self.uses_if(literals.items().iter().any(is_underscore), "underscore-literal")?;
                let mut patterns = rules.iter().filter_map(|rule| rule.items().first());
                self.require(patterns.all(|pattern| {
                    pattern.symbol().is_some() || !["", ellipsis].contains(&pattern.head())
                }))
            }
            ("define-syntax", [_, name, _]) if place != Place::TopLevel => {
                name.symbol().map_or(Some(()), |name| self.bound_name(name))
            }
            ("let-syntax" | "letrec-syntax", [_, bindings, ..]) => {
                let mut names = bindings.items().iter().filter_map(|b| b.items().first()?.symbol());
                names.try_for_each(|name| self.bound_name(name))
            }
            ("let", [_, name, bindings, body @ ..]) if let Some(name) = name.symbol() => {
                self.uses_if(
                    bindings.items().iter().any(|binding| binding.head() == name.as_str()),
                    "loop-name-as-variable",
                )?;
                self.uses("named-let").and(self.body(body))
            }
            ("lambda" | "let" | "let*" | "letrec" | "letrec*", [_, _, body @ ..]) => {
                self.body(body)
            }
            ("cond", [_, clauses @ ..]) => {
                self.uses_if(clauses.iter().any(|c| c.items().len() == 1), "test-only-clause")
            }
            ("case", [_, _, clauses @ ..]) => self.case(clauses, place),
            _ => Some(()),
        }
    }

    fn body(&mut self, body: &[Sexp]) -> Option<()> {
        self.uses_if(body.len() > 1, "bodies")
    }

    /// The data must be distinct, and such that `eqv?` can find them.
    fn case(&mut self, clauses: &[Sexp], place: Place) -> Option<()> {
        use Constant::{Bool, Char, Number, Symbol};
        let lists = clauses.iter().filter_map(|clause| clause.items().first());
        let mut seen = Vec::new();
        for datum in lists.flat_map(Sexp::items).filter(|_| place != Place::Rule) {
            let Form::Atom(atom @ (Symbol(_) | Number(_) | Bool(_) | Char(_))) = &datum.form else {
                return None;
            };
            self.require(!seen.contains(&atom))?;
            seen.push(atom);
        }
        let is_arrow =
            |clause: &Sexp| clause.items().get(1).and_then(Sexp::symbol) == Some(Name::new("=>"));
        self.uses_if(clauses.iter().any(is_arrow), "case-arrow")
    }

    /// What shows only once names have been resolved.
    pub fn of_term(&mut self, term: &Term, source: &str) -> Option<()> {
        let mut pending = vec![(term, false)];
        while let Some((term, is_operator)) = pending.pop() {
            for &name in term.kind().binder().iter().flat_map(|binder| binder.params.iter()) {
                self.bound_name(name)?;
            }
            match term.kind() {
                Kind::App(operator, operands)
                    if let Some(primitive) = operator.as_primitive()
                        && is_written(operator, source) =>
                {
                    self.operand_count(primitive, operands.len())?
                }
                Kind::Const(Constant::Primitive(primitive)) => {
                    self.primitive(*primitive, is_operator, term, source)?
                }
                Kind::Const(constant) => self.constant(constant)?,
                Kind::Pair([_, rest]) => self.pair_end(rest.as_constant())?,
                Kind::Var(name) => self.spelling(*name)?,
                Kind::Abs(binder) => self.uses_if(
                    binder.style.surplus == lamcheck_semantics::Surplus::Listed,
                    "rest-arguments",
                )?,
                Kind::App(operator, operands)
                    if self.dialect == Dialect::Lisp && operator.as_primitive().is_none() =>
                {
                    self.uses_if(operands.len() > 1, "curried-calls")?;
                }
                Kind::Let(..) if self.dialect == Dialect::Lambda => self.uses("let")?,
                Kind::If(..) if self.dialect == Dialect::Lambda => self.uses("if")?,
                _ => {}
            }
            let is_call = matches!(term.kind(), Kind::App(..));
            pending
                .extend(term.children().enumerate().map(|(i, child)| (child, is_call && i == 0)));
        }
        Some(())
    }

    fn primitive(
        &mut self,
        primitive: Primitive,
        is_operator: bool,
        term: &Term,
        source: &str,
    ) -> Option<()> {
        // One that lowering has put in has no source. Any other must have a probe.
        let (name, is_named) =
            (primitive.name(), is_written(term, source) || self.dialect == Dialect::Lambda);
        self.require_or(!is_named || self.language.all.has(name), Refusal::Unprobed(name))?;
        self.uses_if(is_named, name)?;
        let is_value = is_named && !is_operator && self.language.all.has("primitive-values");
        self.uses_if(is_value, "primitive-values")
    }

    pub fn bound_name(&mut self, name: Name) -> Option<()> {
        let is_primitive = Primitive::named(self.dialect, name).is_some()
            || self.dialect == Dialect::Primal && "KH".contains(name.as_str());
        let is_word = is_keyword(name) || matches!(name.as_str(), "true" | "false" | "then");
        self.uses_if(is_primitive, "shadowed-primitives")?;
        self.uses_if(is_word && self.dialect != Dialect::Hyperlisp, "shadowed-keywords")?;
        self.spelling(name)
    }

    fn spelling(&mut self, name: Name) -> Option<()> {
        let text = name.as_str();
        self.require(text.is_ascii())?;
        if self.dialect == Dialect::Lambda {
            self.uses_if(text.contains(char::is_numeric), "digits-in-names")?;
            self.uses_if(text.contains('\''), "primes-in-names")?;
            self.uses_if(text.contains('_'), "underscores")?;
            self.uses_if(text.matches(char::is_alphabetic).count() > 1, "long-names")?;
        }
        Some(())
    }
}

/// Whether the `program` that `source` is has `()` for an expression.
pub(crate) fn has_bare_list(program: &Program, source: &str) -> bool {
    let is_bare = |(span, standard): &(Span, &str)| {
        *standard == "'()" && source[span.range()].starts_with(['(', '['])
    };
    program.nonstandard.iter().any(is_bare)
}

fn is_written(term: &Term, source: &str) -> bool {
    source.get(term.span().range()).is_some_and(|text| !text.is_empty())
}

/// Whether the name of a record type is used in `forms`. It need not be a variable.
fn uses_record_type(forms: &[Sexp]) -> bool {
    let (mut pending, mut types, mut others) = (Vec::from_iter(forms), Vec::new(), Vec::new());
    while let Some(sexp) = pending.pop() {
        match (sexp.head(), sexp.parts()) {
            ("syntax-rules" | "quote", _) => {}
            ("define-record-type", [_, name, ..]) => types.extend(name.symbol()),
            (_, parts) => pending.extend(parts),
        }
        others.extend(sexp.symbol());
    }
    types.iter().any(|name| others.contains(name))
}

/// Whether `sexp` is `(a … . ,b)`, which reads as `(a … unquote b)`.
fn is_unquoted_tail(sexp: &Sexp) -> bool {
    let is_unquote =
        |item: &Sexp| item.symbol().is_some_and(|name| name.as_str().contains("unquote"));
    matches!(sexp.list(), Some([before @ .., word, last]) if word.symbol() == Some(Name::new("unquote")) && !before.iter().chain([last]).any(is_unquote))
}
