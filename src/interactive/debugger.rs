//! Walks forward and back through the steps of a term, with the redex marked.

use std::io::{self, Write};

use anstyle::Style;
use lamcheck_evaluators::Step;
use lamcheck_proofs::Marked;
use lamcheck_semantics::{Family, Notation, Outcome, Rule, Term, harmless};
use unicode_width::UnicodeWidthStr;

use super::terminal::{Terminal, Typed};
use crate::io::output::Output;
use crate::io::status::Failure;
use crate::report::steps;
use crate::run::tracer::Tracer;

const KEYS: &str = "Enter or n: next   b: back   a number: that step   e: end   q: quit";

/// If `has_preamble`, `term` is `(begin preamble t)`, and only the steps of t are shown.
pub fn debug(
    tracer: &Tracer,
    term: &Term,
    has_preamble: bool,
    terminal: &mut Terminal,
    out: &mut Output,
) -> Result<Outcome, Failure> {
    let (mut start, mut steps) = ((!has_preamble).then(|| term.clone()), Vec::new());
    let outcome = tracer.trace(term, |step| {
        match start {
            Some(_) => steps.push(step),
            // `heap` has no step that ends the preamble, so all of its steps are shown.
            None if step.rule.family() == Family::Memory => {
                (start, steps) = (Some(term.clone()), vec![step])
            }
            None => {
                start = (step.rule == Rule::ESeqNext && step.via.is_empty()).then_some(step.term)
            }
        }
        true
    });
    let Some(start) = start.filter(|start| !start.is_vast()) else { return Ok(outcome) };
    let trace = Trace { start, steps, notation: tracer.notation, outcome: &outcome };
    walk(trace.steps.len(), terminal, out, |position, label, out| {
        trace.show(position, label, out)
    })?;
    Ok(outcome)
}

/// Goes where the user asks among so many `steps`. `show` gets each position, with its label.
pub fn walk(
    steps: usize,
    terminal: &mut Terminal,
    out: &mut Output,
    show: impl Fn(usize, &str, &mut Output) -> io::Result<()>,
) -> Result<(), Failure> {
    writeln!(out, "{KEYS}")?;
    let mut position = 0_usize;
    loop {
        show(position, &format!("{position}/{steps}  "), out)?;
        out.flush()?;
        let Typed::Line(line) = terminal.ask("step> ")? else { return Ok(()) };
        position = match line.trim() {
            "" | "n" | "next" if position == steps => return Ok(()),
            "" | "n" | "next" => position + 1,
            "b" | "back" | "p" | "prev" => position.saturating_sub(1),
            "e" | "end" => steps,
            "q" | "quit" | ":q" | ":quit" => return Ok(()),
            number if let Ok(number) = number.parse::<usize>() => number.min(steps),
            _ => writeln!(out, "{KEYS}").map(|()| position)?,
        };
    }
}

/// A term, with the `caption` of the next step under its redex.
pub fn show_step(label: &str, term: &Marked, caption: &str, out: &mut Output) -> io::Result<()> {
    let Marked { text, redex: marked } = term;
    let [before, redex, after] =
        [&text[..marked.start], &text[marked.clone()], &text[marked.end..]].map(harmless);
    let style = if out.has_colour() { Style::new().bold().invert() } else { Style::new() };
    out.verbatim(&format!("{label}{before}{style}{redex}{style:#}{after}\n"))?;
    let indent = " ".repeat(label.len());
    // Carets would not line up under a term that the terminal has wrapped.
    match label.len() + text.width() < out.width() {
        true => writeln!(
            out,
            "{indent}{}{} {caption}",
            " ".repeat(before.width()),
            "^".repeat(redex.width())
        ),
        false => writeln!(out, "{indent}{caption}, at {redex}"),
    }
}

/// The `last` term, and why it is the last.
pub fn show_end(label: &str, last: &str, end: &str, out: &mut Output) -> io::Result<()> {
    writeln!(out, "{label}{last}\n{:width$}{end}", "", width = label.len())
}

struct Trace<'a> {
    start: Term,
    steps: Vec<Step>,
    notation: Notation,
    outcome: &'a Outcome,
}

impl Trace<'_> {
    /// The term after so many steps, and what the next one does.
    fn show(&self, position: usize, label: &str, out: &mut Output) -> io::Result<()> {
        let term = position.checked_sub(1).map_or(&self.start, |i| &self.steps[i].term);
        let Some(next) = self.steps.get(position) else {
            let end = if self.outcome.result.is_ok() {
                "a value".to_owned()
            } else {
                self.outcome.summary(self.notation)
            };
            // A step of `heap` shows one cell, so the last need not be the result.
            let is_memory =
                self.steps.last().is_some_and(|last| last.rule.family() == Family::Memory);
            let last = match &self.outcome.result {
                _ if !is_memory => self.notation.print(term),
                Ok(value) => self.notation.write(value),
                Err(_) => String::new(),
            };
            return show_end(label, &last, &end, out);
        };
        if next.rule.family() == Family::Memory {
            return writeln!(out, "{label}\n{}", steps::line(next, self.notation));
        }
        let (text, redex) = self.notation.print_marking(term, &next.redex);
        show_step(label, &Marked { text, redex }, &steps::caption(next, self.notation), out)
    }
}
