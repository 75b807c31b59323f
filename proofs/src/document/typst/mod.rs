//! Typst: a fragment to `#include`, or a whole document. Its functions are local to one block.

use super::figure::{BlockId, EQUALS, Figure, Premise};
use super::wrap;

const RULES: &str = include_str!("rules.typ");
/// The width of a character in `RULES`, and that of A4 within its margins.
const COLUMN_POINTS: f32 = 4.816;
const A4_POINTS: f32 = 481.9;

/// At least the width of `c`. The signs of a judgment come from a font for mathematics.
pub fn width(c: char) -> f32 {
    match c {
        '⊢' | '⇓' => 1.15,
        '↦' => 1.7,
        _ => wrap::cells(c),
    }
}

/// `paper` is the columns of a whole document, if one is wanted.
pub fn proofs(figures: &[Figure], paper: Option<f32>) -> String {
    let page = paper.map_or(String::new(), |columns| {
        let width = (columns * COLUMN_POINTS).max(A4_POINTS);
        format!("#set page(width: {width:.1}pt + 4cm, height: 297mm, margin: 2cm)\n")
    });
    let bodies: Vec<_> = figures.iter().map(body).collect();
    let between = "block(above: 14pt, below: 14pt, line(length: 100%, stroke: 0.4pt))\n";
    // The inner context sees the font that `RULES` sets, and so measures in it.
    format!("{page}#{{\n{RULES}\ncontext {{\n{}}}\n}}\n", bodies.join(between))
}

fn body(figure: &Figure) -> String {
    let mut source = String::new();
    for row in &figure.rows {
        source += "row(\n";
        for part in row {
            let number = part.number.map_or("none".to_owned(), |number| number.to_string());
            source += &format!(" part({number},\n{}),\n", infer(figure, part.root, 2));
        }
        source += ")\n";
    }
    if !figure.legend.is_empty() {
        source += "block(sticky: true, below: 4pt, prose(\"where\"))\n";
    }
    let margin = figure.legend_margin + EQUALS;
    for entry in &figure.legend {
        source += &format!("define({margin}, {}, {})\n", string(&entry.name), array(&entry.lines));
    }
    for cut in &figure.cuts {
        let remark = string(&format!("[{cut}]"));
        source += &format!("block(above: 8pt, below: 8pt, prose(style: \"italic\", {remark}))\n");
    }
    source
}

fn infer(figure: &Figure, id: BlockId, depth: usize) -> String {
    let (block, indent) = (&figure[id], " ".repeat(depth));
    let premises = block.premises.iter().map(|slot| match slot.premise {
        Premise::Drawn(above) => format!(",\n{}", infer(figure, above, depth + 1)),
        Premise::Named(number) => format!(",\n{indent} cite(name({number}))"),
        Premise::Run(m, n) => {
            format!(",\n{indent} cite(name({m}) + $thick dots.c thick$ + name({n}))")
        }
        Premise::Omitted => format!(",\n{indent} cite($dots.v$)"),
    });
    let premises: String = premises.collect();
    format!("{indent}infer({}, {}{premises})", string(block.label), array(&block.lines))
}

fn array(lines: &[String]) -> String {
    format!("({},)", lines.iter().map(|line| string(line)).collect::<Vec<_>>().join(", "))
}

/// Nothing in a string is markup. A figure has no control characters, so two escapes are enough.
pub fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
