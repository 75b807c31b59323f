//! The top level of a program.

use super::conditional::unspecified;
use super::expression::{call, primitive, unsupported};
use super::marks::SyntaxMark;
use super::scan::{Definition, Item, Place, Scanned};
use super::scope::{Identifier, Meaning};
use super::{Language, Lowered, Lowering, is_standard};
use crate::dialect::sexp::Sexp;
use crate::{Dialect, Expression, Kind, Program, Remark, Span, Term};

impl Lowering {
    pub(super) fn lower(mut self, forms: &[Sexp]) -> Lowered<Program> {
        let (mut program, limit) = self.program(forms)?;
        self.warn_of_introduced_names(&mut program);
        // A name may be used before the definition that changes its meaning is met.
        let mattered = |name| {
            self.dialect == Dialect::Lisp
                || self.language != Language::Standard
                || self.primitive(name).is_some()
                || self.provided.contains(&name)
        };
        if self.is_provisional || self.scope.has_clashes() || self.written.iter().any(mattered) {
            let end = limit.as_ref().map_or(forms.len(), |(end, _)| *end);
            let (again, earlier) = self.again().program(&forms[..end])?;
            program = Program { warnings: program.warnings, ..again };
            if let Some((_, limit)) = earlier {
                return Ok(program.ending_with(limit));
            }
        }
        Ok(limit.into_iter().fold(program, |program, (_, limit)| program.ending_with(limit)))
    }

    /// The program up to any form that is past a limit; and that form's position, and a term that
    /// ends at the limit.
    fn program(&mut self, forms: &[Sexp]) -> Lowered<(Program, Option<(usize, Expression)>)> {
        let (mut program, mut limit) = (Program { sequential: true, ..Program::default() }, None);
        let language = self.language;
        for (i, form) in forms.iter().enumerate() {
            let before = program.expressions.len();
            match self.top_level(form, None, &mut program) {
                Err(remark) if remark.is_limit() => {
                    let name =
                        if self.is_exhausted() { "#%expansion-limit" } else { "#%file-limit" };
                    let (term, span) = (call(primitive(name), [], form.span), form.span);
                    program.expressions.truncate(before);
                    program.warnings.extend((!self.is_exhausted()).then_some(*remark));
                    limit = Some((i, Expression { term, span, is_definition: false }));
                    self.language = language;
                }
                result => result?,
            }
            if program.is_cut_short || limit.is_some() {
                break;
            }
        }
        self.mark_if(self.scope.has_clashes(), SyntaxMark::RenamedBinder);
        program.marks = std::mem::take(&mut self.marks);
        program.keywords = self.keywords.iter().map(|keyword| keyword.name()).collect();
        program.nonstandard = std::mem::take(&mut self.nonstandard);
        // Of two edits at one place, an insertion goes first.
        program.nonstandard.sort_by_key(|(span, _)| (span.range().start, span.range().end));
        program.nonstandard.dedup();
        Ok((program, limit))
    }

    /// Adds what `form` gives to `program`. It may be `within` an expansion or a loaded file.
    pub(super) fn top_level(
        &mut self,
        form: &Sexp,
        within: Option<Span>,
        program: &mut Program,
    ) -> Lowered<()> {
        let (outside, mut items) = (self.scope.checkpoint(), Vec::new());
        self.scan(std::slice::from_ref(form), Place::within(within), &mut items)?;
        self.scope.close(outside);
        // The user's definitions take effect in order. A macro's own may refer to one another.
        for own in items.iter().rev() {
            match &own.item {
                Item::Definition(Definition { name, .. }) if name.is_inserted() => {
                    self.scope.define_variable(*name);
                }
                Item::Syntax(name, transformer) if name.is_inserted() => {
                    self.scope.define_macro(*name, transformer.clone())
                }
                _ => {}
            }
        }
        for own in &items {
            if !program.is_cut_short {
                self.at_depth(own.depth, own.span, |this| this.top_level_item(own, program))?;
            }
        }
        Ok(())
    }

    fn top_level_item(&mut self, scanned: &Scanned, program: &mut Program) -> Lowered<()> {
        let span = scanned.span;
        let (term, is_definition) = match &scanned.item {
            Item::Import(form) if self.import(form, program.expressions.is_empty())? => {
                self.nonstandard.push((form.span, ""));
                return Ok(());
            }
            Item::Import(form) => (unsupported(form.head(), form.span), false),
            Item::Load(form) => return self.load(form, span, program),
            // A file that this same form has loaded may have made it a macro's use.
            Item::Expression(form) if matches!(self.operator(form), Some(Meaning::Macro(_))) => {
                return self.top_level(form, Some(span), program);
            }
            Item::Definition(definition) => {
                self.note_top_level_name(definition.name, false, span, program);
                (self.top_level_definition(definition)?, true)
            }
            Item::Syntax(name, transformer) => {
                self.note_top_level_name(*name, true, span, program);
                self.scope.define_macro(*name, transformer.clone());
                (unspecified(), true)
            }
            _ => (self.steps(std::slice::from_ref(scanned), span)?, false),
        };
        self.add_provided(span, program)?;
        program.is_cut_short = matches!(term.kind(), Kind::Unsupported(_));
        program.expressions.push(Expression { term, span, is_definition });
        Ok(())
    }

    fn note_top_level_name(
        &mut self,
        name: Identifier,
        is_macro: bool,
        span: Span,
        program: &mut Program,
    ) {
        self.is_provisional |= name.is_inserted() && !is_macro;
        if self.scope.is_temporary(name) {
            return;
        }
        program.defined.push(name.name);
        let meaning = self.scope.resolve(name.name.into());
        let was_keyword =
            matches!(meaning, Meaning::Macro(_)) || self.keyword_of(&meaning).is_some();
        let was_used =
            || self.scope.mentioned.contains(&name.name) || is_standard(self.dialect, name.name);
        let is_redefined = was_keyword || is_macro && was_used();
        self.mark_if(is_redefined, SyntaxMark::KeywordRedefined);
        self.mark_if(name.is_inserted(), SyntaxMark::IntroducedTopLevelName);
        self.introduced.extend(name.is_inserted().then_some((name.name, span)));
    }

    /// Warns of each name that the program uses, and that only a template has defined.
    fn warn_of_introduced_names(&self, program: &mut Program) {
        let mut is_settled = self.written.clone();
        for &(name, span) in &self.introduced {
            if !is_settled.contains(name) && self.scope.mentioned.contains(&name) {
                is_settled.insert(name);
                let message = format!(
                    "the `{name}` that this macro defines is its own, and not the one used elsewhere"
                );
                let remark = Remark::new(span, message)
                    .help("to share a name, pass it to the macro as an operand");
                program.warnings.push(*remark);
            }
        }
    }

    fn top_level_definition(&mut self, definition: &Definition) -> Lowered<Term> {
        let name = self.scope.define_variable(definition.name);
        self.written.insert(name);
        let place = self.global(name);
        self.define(place, definition)
    }

    /// A definition of a variable of an enclosing `letrec`, or else of a top-level one.
    pub(super) fn loose_definition(&mut self, form: &Sexp) -> Lowered<Term> {
        let definition = self.definition(form)?;
        match self.scope.resolve(definition.name) {
            Meaning::Local(index) => {
                let place = Kind::Var(self.scope.refer_to(index));
                self.define(place, &definition)
            }
            _ => self.top_level_definition(&definition),
        }
    }
}

impl Program {
    fn ending_with(mut self, limit: Expression) -> Program {
        self.expressions.push(limit);
        Program { is_cut_short: true, ..self }
    }
}
