//! What the REPL remembers: the text so far, and the store that running it has made.
//!
//! Each input is read after all the earlier text, so that definitions and rebound keywords mean
//! what they would in a file.

use lamcheck_evaluators::{Evaluator, Meter, Session};
use lamcheck_semantics::{Dialect, Expression, Fuel, Mention, Notation, Program, Term};

use crate::commands::eval::Runner;
use crate::input::{self, Input};
use crate::output::Output;
use crate::source::Source;
use crate::status::{Failure, Status};

pub struct Workspace {
    pub notation: Notation,
    evaluator: &'static dyn Evaluator,
    session: Session<'static>,
    text: String,
    /// The forms of `text` that ran to their end, each with its position among all of them.
    done: Vec<(usize, Expression)>,
}

impl Workspace {
    pub fn new(notation: Notation, evaluator: &'static dyn Evaluator) -> Workspace {
        Workspace {
            notation,
            evaluator,
            session: evaluator.session(),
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

    fn read(&self, name: &str, text: &str) -> Result<Input, Failure> {
        let source = Source::after(&self.text, name, text);
        let programs = input::read(&source, self.notation.dialect, false)?;
        Ok(Input { source, notation: self.notation, programs, lines: None })
    }

    /// Runs `text`, shows its results, and keeps its definitions.
    pub fn evaluate(
        &mut self,
        name: &str,
        text: &str,
        fuel: Fuel,
        json: bool,
        out: &mut Output,
    ) -> Result<(), Failure> {
        let input = self.read(name, text)?;
        let program = &input.programs[0];
        // Defining a standard name changes what earlier uses of it mean.
        if self.done.iter().any(|(i, old)| program.expressions[*i].term != old.term) {
            self.done.iter_mut().for_each(|(i, old)| *old = program.expressions[*i].clone());
            self.restart(self.evaluator, fuel);
        }
        let mut runner = Runner::new(&input, fuel, json, out);
        for (i, expression) in
            program.expressions.iter().enumerate().filter(|(_, e)| input.source.is_new(e.span))
        {
            match runner.run(&mut self.session, expression)? {
                Status::Success if program.sequential => self.done.push((i, expression.clone())),
                _ if program.sequential => break,
                _ => {}
            }
        }
        runner.end_line()?;
        // Nothing after an unsupported form is read, so one must not stay in the text.
        let unsupported = program
            .expressions
            .last()
            .filter(|last| last.term.size() == 1 && last.term.mentions(Mention::Unsupported));
        let kept = &input.source.text
            [..unsupported.map_or(input.source.text.len(), |last| last.span.range().start)];
        match self.notation.dialect.read(kept) {
            Ok(_) => {
                self.text = kept.to_owned()
                    + if self.notation.dialect == Dialect::Lambda { "\n;\n" } else { "\n" }
            }
            Err(_) => self.done.retain(|(_, expression)| !input.source.is_new(expression.span)),
        }
        Ok(())
    }

    /// Makes the store again, with `evaluator`, showing nothing.
    pub fn restart(&mut self, evaluator: &'static dyn Evaluator, fuel: Fuel) {
        (self.evaluator, self.session) = (evaluator, evaluator.session());
        for term in self.preamble() {
            // It ran before. If it does not now, a later use of its definition will say so.
            let _ = (self.session)(&term, &mut Meter::new(fuel));
        }
    }

    /// The forms that can have changed the store.
    fn preamble(&self) -> Vec<Term> {
        let forms = self.done.iter().map(|(_, expression)| expression);
        let mutates = forms.clone().any(|form| form.term.mentions(Mention::Mutation));
        forms.filter(|form| mutates || form.is_definition).map(|form| form.term.clone()).collect()
    }

    /// `text` as a program that stands alone, and whether it is `(begin preamble text)`.
    pub fn standalone(&self, text: &str) -> Result<(Input, bool), Failure> {
        let mut input = self.read("<repl>", text)?;
        let Program { expressions, sequential, .. } = input.programs.remove(0);
        let new = expressions
            .into_iter()
            .filter(|expression| input.source.is_new(expression.span))
            .collect();
        let mut program = Program { expressions: new, sequential, warnings: Vec::new() };
        let (preamble, mut units) = (self.preamble(), program.units());
        let has_preamble = !preamble.is_empty();
        for unit in units.iter_mut().filter(|_| has_preamble) {
            let preamble = Term::sequence(preamble.clone(), unit.span);
            unit.term = Term::sequence(vec![preamble, unit.term.clone()], unit.span);
        }
        program.expressions = units;
        input.programs.push(program);
        Ok((Input { lines: Some(String::new()), ..input }, has_preamble))
    }
}
