//! What the REPL remembers: the text so far, and the store that running it has made.
//!
//! Each input is read after all the earlier text, so that definitions and rebound keywords mean
//! what they would in a file.

use std::path::Path;
use std::rc::Rc;

use lamcheck_evaluators::{Evaluator, Meter, Session};
use lamcheck_semantics::{Changes, Dialect, Expression, Fuel, Halt, Mention, Notation, Span, Term};

use crate::flags::options::Options;
use crate::io::diagnostic::Diagnostic;
use crate::io::input::{self, Input};
use crate::io::loader::Loader;
use crate::io::output::Output;
use crate::io::source::Source;
use crate::io::status::{Failure, Status};
use crate::run::runner::Runner;

pub struct Workspace {
    pub notation: Notation,
    pub evaluator: &'static dyn Evaluator,
    session: Session<'static>,
    text: String,
    is_course: bool,
    loader: Rc<Loader>,
    /// The forms of `text` that were run.
    done: Vec<Form>,
}

struct Form {
    /// Its position among all the forms of the text.
    index: usize,
    expression: Expression,
    status: Status,
    /// The lines that it read.
    typed: String,
}

/// A later entry may change any pair or string that an earlier one has made.
fn session(evaluator: &'static dyn Evaluator, notation: Notation) -> Session<'static> {
    let is_scheme = notation.dialect == Dialect::Scheme;
    evaluator.session(if is_scheme { Changes::ANY } else { Changes::default() })
}

impl Workspace {
    pub fn new(options: &Options, evaluator: &'static dyn Evaluator) -> Workspace {
        Workspace {
            notation: options.notation(),
            is_course: options.sicp,
            loader: Loader::new(options).into(),
            evaluator,
            session: session(evaluator, options.notation()),
            text: String::new(),
            done: Vec::new(),
        }
    }

    /// Whether more lines could make `text` whole.
    pub fn is_unfinished(&self, text: &str) -> bool {
        self.notation
            .dialect
            .read(&format!("{}{text}", self.text))
            .is_err_and(|remark| remark.is_unfinished())
    }

    /// Reads `text`, which is from the file at `path` or was typed.
    fn read(&self, path: Option<&Path>, text: &str) -> Result<Input, Failure> {
        let name = path.map_or("<repl>".to_owned(), Source::name_of);
        self.loader.start_text(self.text.len(), path);
        let mut source = Source::after(&self.text, &name, text).with_loader(self.loader.clone());
        (source.reading.is_course, source.reading.is_interactive) = (self.is_course, true);
        let programs = input::read(&source, self.notation.dialect, false)?;
        Ok(Input {
            source,
            notation: self.notation,
            programs,
            lines: None,
            typed: Default::default(),
        })
    }

    /// Runs `text`, shows its results, and keeps its definitions.
    pub fn evaluate(
        &mut self,
        path: Option<&Path>,
        text: &str,
        options: &Options,
        fuel: Fuel,
        out: &mut Output,
    ) -> Result<(), Failure> {
        let input = self.read(path, text)?;
        let program = &input.programs[0];
        // Defining a standard name changes what earlier uses of it mean.
        if self.done.iter().any(|form| {
            program.expressions.get(form.index).is_some_and(|new| new.term != form.expression.term)
        }) {
            self.done.retain(|form| form.index < program.expressions.len());
            self.done
                .iter_mut()
                .for_each(|form| form.expression = program.expressions[form.index].clone());
            self.restart(self.evaluator, fuel);
        }
        let (mut runner, mut has_failed) = (Runner::new(&input, options, fuel, out), false);
        for (i, expression) in
            program.expressions.iter().enumerate().filter(|(_, e)| input.source.is_new(e.span))
        {
            // A procedure that the language supplies is defined only once, and has no source.
            if has_failed
                && !(expression.is_definition && expression.term.span() == Span::default())
            {
                continue;
            }
            let status = runner.run(&mut self.session, expression)?;
            if program.sequential {
                self.done.push(Form {
                    index: i,
                    expression: expression.clone(),
                    status,
                    typed: input.typed.take(),
                });
                has_failed |= status != Status::Success;
            }
        }
        runner.end_line()?;
        // Nothing after an unsupported or endless form is read, so one must not stay in the text.
        let unsupported = program.expressions.last().filter(|_| program.is_cut_short);
        let kept = &input.source.text
            [..unsupported.map_or(input.source.text.len(), |last| last.span.range().start)];
        if self.notation.dialect.read_with(kept, &input.source.reading).is_ok() {
            self.text = kept.to_owned()
                + if self.notation.dialect == Dialect::Lambda { "\n;\n" } else { "\n" };
        }
        self.done.retain(|form| form.expression.span.range().start < self.text.trim_end().len());
        Ok(())
    }

    /// Makes the store again, with `evaluator`, showing nothing.
    pub fn restart(&mut self, evaluator: &'static dyn Evaluator, fuel: Fuel) {
        (self.evaluator, self.session) = (evaluator, session(evaluator, self.notation));
        let mut is_lost =
            self.mutates() && self.preamble().any(|form| form.status == Status::NoVerdict);
        let finished = self.preamble().filter(|form| form.status != Status::NoVerdict);
        for (term, typed) in finished
            .map(|form| (form.expression.term.clone(), form.typed.clone()))
            .collect::<Vec<_>>()
        {
            // If it fails now, a later use of its definition will say so.
            let result = (self.session)(&term, &mut Meter::new(fuel).with_input(&typed));
            is_lost |= matches!(result, Err(Halt::Limit(_) | Halt::Unsupported(_)));
        }
        if is_lost {
            let message = "earlier entries were run again, without those that did not finish";
            let help = "any assignment or redefinition that those made is lost";
            Diagnostic::warning(message).help(Some(help)).emit();
        }
    }

    fn mutates(&self) -> bool {
        self.done.iter().any(|form| form.expression.term.mentions(Mention::Mutation))
    }

    /// The forms that can have changed the store.
    fn preamble(&self) -> impl Iterator<Item = &Form> {
        let mutates = self.mutates();
        self.done.iter().filter(move |form| mutates || form.expression.is_definition)
    }

    /// `text` as a program that stands alone, after the earlier forms that it may need. If they
    /// are to be `apart` and there are any, it is `(begin preamble text)`, and this gives `true`.
    pub fn standalone(&self, text: &str, apart: bool) -> Result<(Input, bool), Failure> {
        let mut input = self.read(None, text)?;
        let program = &mut input.programs[0];
        program.expressions.retain(|expression| input.source.is_new(expression.span));
        if self.preamble().any(|form| form.status != Status::Success) && self.mutates() {
            let warning =
                Diagnostic::warning("earlier entries are run again, without those that failed");
            warning.help(Some("any assignment that those made is left out")).emit();
        }
        let succeeded = || self.preamble().filter(|form| form.status == Status::Success);
        let mut preamble: Vec<_> = succeeded().map(|form| form.expression.term.clone()).collect();
        let apart = apart && !preamble.is_empty();
        if apart {
            preamble = vec![Term::sequence(preamble, Span::default())];
        }
        program.expressions = program.units();
        for unit in &mut program.expressions {
            unit.term = Term::sequence(
                [&preamble[..], std::slice::from_ref(&unit.term)].concat(),
                unit.span,
            );
        }
        let lines = Some(succeeded().map(|form| form.typed.as_str()).collect());
        Ok((Input { lines, ..input }, apart))
    }
}
