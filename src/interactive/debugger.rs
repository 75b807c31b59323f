//! Walks forward and back through the steps of a term, with the redex marked.

use std::io::{self, Write};

use anstyle::Style;
use lamcheck_evaluators::Step;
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
    let walk = Walk { start, steps, notation: tracer.notation, outcome: &outcome };
    writeln!(out, "{KEYS}")?;
    let mut position = 0_usize;
    loop {
        walk.show(position, out)?;
        let Typed::Line(line) = terminal.ask("step> ")? else { return Ok(outcome) };
        position = match line.trim() {
            "" | "n" | "next" if position == walk.steps.len() => return Ok(outcome),
            "" | "n" | "next" => position + 1,
            "b" | "back" | "p" | "prev" => position.saturating_sub(1),
            "e" | "end" => walk.steps.len(),
            "q" | "quit" | ":q" | ":quit" => return Ok(outcome),
            number if let Ok(number) = number.parse::<usize>() => number.min(walk.steps.len()),
            _ => writeln!(out, "{KEYS}").map(|()| position)?,
        };
    }
}

struct Walk<'a> {
    start: Term,
    steps: Vec<Step>,
    notation: Notation,
    outcome: &'a Outcome,
}

impl Walk<'_> {
    /// The term after so many steps, and what the next one does.
    fn show(&self, position: usize, out: &mut Output) -> io::Result<()> {
        let term = position.checked_sub(1).map_or(&self.start, |i| &self.steps[i].term);
        let label = format!("{position}/{}  ", self.steps.len());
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
            writeln!(out, "{label}{last}\n{:width$}{end}", "", width = label.len())?;
            return out.flush();
        };
        if next.rule.family() == Family::Memory {
            writeln!(out, "{label}\n{}", steps::line(next, self.notation))?;
            return out.flush();
        }
        let (text, marked) = self.notation.print_marking(term, &next.redex);
        let (before, redex, after) =
            (&text[..marked.start], &text[marked.clone()], &text[marked.end..]);
        let style = if out.has_colour() { Style::new().bold().invert() } else { Style::new() };
        let [before, redex, after] = [before, redex, after].map(harmless);
        out.verbatim(&format!("{label}{before}{style}{redex}{style:#}{after}\n"))?;
        let (indent, caption) = (" ".repeat(label.len()), steps::caption(next, self.notation));
        // Carets would not line up under a term that the terminal has wrapped.
        match label.len() + text.width() < out.width() {
            true => writeln!(
                out,
                "{indent}{}{} {caption}",
                " ".repeat(before.width()),
                "^".repeat(redex.width())
            )?,
            false => writeln!(out, "{indent}{caption}, at {redex}")?,
        }
        out.flush()
    }
}
