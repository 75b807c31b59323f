//! A reduction sequence as lines of LaTeX: each term with its redex underlined, and the rule that gave it.

use super::{escape, hanging, label, remark, width};
use crate::document::wrap::{self, INDENT};
use crate::{Ending, Marked, Reduction, Step};

/// The columns for the arrow on the left, the rule on the right, a cell's name, and a note's sign.
const ARROW: f32 = 5.0;
const RULE: f32 = 16.0;
const CELL: f32 = 9.0;
const NOTE: f32 = 5.0;

pub fn reduction(reduction: &Reduction, columns: f32) -> String {
    let mut source = String::from("\\baselineskip=1.25\\baselineskip\n");
    let longest =
        reduction.terms.iter().map(|term| wrap::width(&term.text, width)).fold(0.0, f32::max);
    let room = (columns - ARROW - RULE).min(longest.ceil());
    source += &term(&reduction.terms[0], None, room);
    for (i, step) in reduction.steps.iter().enumerate() {
        source += &match reduction.terms.get(i + 1) {
            Some(next) => term(next, Some(step), room) + &effects(step, columns - ARROW - RULE),
            None => cells(step, columns),
        };
    }
    source.extend(reduction.cut.as_deref().map(remark));
    let ending = match &reduction.ending {
        Ending::Value(_) if !reduction.rewrites_memory() && reduction.cut.is_none() => {
            return source;
        }
        Ending::Value(value) => ("=", value),
        Ending::Halt(reason) => ("$\\times$", reason),
    };
    source + &hanging("", ending.0, &wrap::lines(ending.1, columns - ARROW, width), ARROW)
}

fn term(Marked { text, redex }: &Marked, step: Option<&Step>, room: f32) -> String {
    let mut source = String::new();
    for line in wrap::breaks(text, room, width) {
        let [from, to] = [redex.start, redex.end].map(|at| at.clamp(line.start, line.end));
        let indent = if line.start == 0 { "" } else { INDENT };
        let mut shown = escape(&format!("{indent}{}", &text[line.start..from]));
        if from < to {
            shown +=
                &format!("\\underline{{\\vphantom{{(}}\\smash{{{}}}}}", escape(&text[from..to]));
        }
        shown += &escape(&text[to..line.end]);
        let (arrow, rule) = match step.filter(|_| line.start == 0) {
            Some(step) => ("$\\longrightarrow$ ", label(&escape(step.rule))),
            None => ("", String::new()),
        };
        source += &format!(
            "\\makebox[{}em][r]{{{arrow}}}\\makebox[{}em][l]{{{shown}}}\\hspace{{1.5em}}{rule}\\par\n",
            ARROW / 2.0,
            room / 2.0
        );
    }
    source
}

fn effects(step: &Step, room: f32) -> String {
    let changes = step.changes.iter().map(|(place, contents)| format!("sets {place}↦{contents}"));
    let note = |note: String| {
        hanging("", "$\\triangleright$", &wrap::lines(&note, room - NOTE, width), ARROW + NOTE)
    };
    changes.chain(step.effects.iter().cloned()).map(note).collect()
}

/// The rule, the cell that it rewrote, underlined, and any new cells.
fn cells(step: &Step, columns: f32) -> String {
    let cell = |(i, (place, contents)): (usize, &(String, String))| {
        let head = match i {
            0 => format!(
                "\\textnormal{{{}}}\\hfill\\underline{{{}}}:",
                escape(step.rule),
                escape(place)
            ),
            _ => format!("{}:", escape(place)),
        };
        hanging("", &head, &wrap::lines(contents, columns - ARROW - CELL, width), ARROW + CELL)
    };
    "\\smallskip\n".to_owned() + &step.changes.iter().enumerate().map(cell).collect::<String>()
}
