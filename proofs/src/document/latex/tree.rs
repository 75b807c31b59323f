//! A figure as trees of the package ebproof.

use super::{escape, hanging, label, remark};
use crate::document::figure::{BlockId, EQUALS, Figure, PART_GAP, Part, Premise};

/// An em of the typewriter font is two characters.
const SETTINGS: &str = r"\ebproofset{center=false, template=\strut\inserttext, separation=1.5em,
  rule margin=0.4ex, label separation=0.3em, right label template=\inserttext}";

pub fn figure(figure: &Figure) -> String {
    let mut source = format!("{SETTINGS}\n");
    for row in &figure.rows {
        let parts: Vec<_> = row.iter().map(|each| part(figure, each)).collect();
        let gap = format!("\\hspace{{{}em}}%\n", PART_GAP / 2.0);
        source += &format!("{{\\centering\\mbox{{%\n{}}}\\par}}\\bigskip\n", parts.join(&gap));
    }
    if !figure.legend.is_empty() {
        source += "\\textnormal{where}\\par\\nopagebreak\\smallskip\n";
    }
    let margin = figure.legend_margin + EQUALS;
    source
        .extend(figure.legend.iter().map(|entry| hanging(&entry.name, "=", &entry.lines, margin)));
    source.extend(figure.cuts.iter().map(|cut| remark(cut)));
    source
}

fn part(figure: &Figure, part: &Part) -> String {
    // The name is level with the lowest bar.
    let rise = figure[part.root].lines.len() as f32 - 0.3;
    let head = |n| format!("\\raisebox{{{rise:.1}\\baselineskip}}{{${} =$}}\\ ", name(n));
    let mut source = part.number.map_or(String::new(), head);
    source += "\\begin{prooftree}\n";
    infer(figure, part.root, 1, &mut source);
    source + "\\end{prooftree}%\n"
}

fn name(number: usize) -> String {
    format!("\\mathcal{{D}}_{{{number}}}")
}

/// ebproof takes the premises first.
fn infer(figure: &Figure, id: BlockId, depth: usize, source: &mut String) {
    let (block, indent) = (&figure[id], " ".repeat(depth));
    for slot in &block.premises {
        let formula = match slot.premise {
            Premise::Drawn(above) => {
                infer(figure, above, depth + 1, source);
                continue;
            }
            Premise::Named(number) => name(number),
            Premise::Run(first, last) => format!("{}\\;\\cdots\\;{}", name(first), name(last)),
            Premise::Omitted => "\\vdots".to_owned(),
        };
        *source += &format!("{indent} \\hypo{{${formula}$}}\n");
    }
    let lines: Vec<_> = block.lines.iter().map(|line| escape(line)).collect();
    let judgment = match &lines[..] {
        [line] => line.clone(),
        _ => {
            format!("\\begin{{tabular}}[b]{{@{{}}l@{{}}}}{}\\end{{tabular}}", lines.join("\\\\\n"))
        }
    };
    let (count, label) = (block.premises.len(), label(&escape(block.label)));
    *source += &format!("{indent}\\infer{{{count}}}[{label}]{{{judgment}}}\n");
}
