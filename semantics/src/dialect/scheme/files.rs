//! `include` and `load`, which put the forms of another file in their place.

use super::conditional::unspecified;
use super::derived::list;
use super::keywords::Keyword;
use super::limits::NODE;
use super::scope::Meaning;
use super::{Language, Lowered, Lowering};
use crate::dialect::sexp::{self, Form, Sexp};
use crate::{Constant, Expression, Program, Remark, Span};

/// The files that a program may read.
pub trait Files {
    /// The text of the file that the `form` at this span calls `name`, and the offset at which its
    /// spans start. That is past those of the program and of every other file.
    fn open(&self, name: &str, form: Span) -> Result<(String, usize), Box<Remark>>;
}

fn text(sexp: &Sexp) -> Option<&str> {
    match &sexp.form {
        Form::Atom(Constant::Text(text)) => Some(text),
        _ => None,
    }
}

impl Lowering {
    /// The forms of the file that `name` names in `form`, and the language that it asks for.
    fn file(
        &self,
        name: &Sexp,
        form: &Sexp,
        folds_case: bool,
    ) -> Lowered<(Vec<Sexp>, Option<Language>)> {
        let (Some(files), Some(name)) = (&self.reading.files, text(name)) else {
            return Err(self.malformed(form, "the name of each file as a string"));
        };
        let (source, offset) = files.open(name, form.span)?;
        self.spend(source.len() / NODE, form.span)?;
        let shift = |span: &mut Span| {
            *span = Span::new(offset + span.range().start..offset + span.range().end)
        };
        let forms = sexp::read_folding(&source, self.dialect, folds_case).map_err(|remark| {
            // More lines at a REPL would not finish it.
            let mut whole = Remark::new(remark.span, &remark.message);
            whole.help = remark.help;
            shift(&mut whole.span);
            whole
        })?;
        let placed = forms.iter().map(|own| {
            own.rewrite(&mut |part| {
                shift(&mut part.span);
                self.spend(2, form.span)
            })
        });
        Ok((placed.collect::<Lowered<_>>()?, Language::named_in(&source)))
    }

    pub(super) fn include(&mut self, form: &Sexp) -> Lowered<Sexp> {
        let (mut forms, folds_case) = (Vec::new(), self.head(form) == Some(Keyword::IncludeCi));
        for name in &form.items()[1..] {
            forms.extend(self.file(name, form, folds_case)?.0);
        }
        Ok(list("begin", forms, form.span))
    }

    /// Whether `form` calls the standard `load` on a literal name, and may.
    pub(super) fn is_load(&self, form: &Sexp) -> bool {
        let Some([_, name]) = form.list().filter(|_| self.reading.files.is_some()) else {
            return false;
        };
        let Some(Meaning::Free(operator)) = self.operator(form) else { return false };
        text(name).is_some() && self.standard(operator).is_some_and(|own| own.as_str() == "load")
    }

    /// Adds the forms of the file to `program`, as parts of the form at `span` that show no result.
    pub(super) fn load(&mut self, form: &Sexp, span: Span, program: &mut Program) -> Lowered<()> {
        let (forms, language) = self.file(&form.items()[1], form, false)?;
        let (before, outer) = (program.expressions.len(), self.language);
        self.language = language.unwrap_or(outer);
        self.is_provisional |= self.language != outer;
        for own in &forms {
            if !program.is_cut_short {
                self.top_level(own, Some(span), program)?;
            }
        }
        self.language = outer;
        if program.expressions.len() == before {
            program.expressions.push(Expression { term: unspecified(), span, is_definition: true });
        }
        program.expressions[before..].iter_mut().for_each(|own| own.is_definition = true);
        Ok(())
    }
}
