//! LaTeX, for pdfLaTeX: a fragment to `\input`, or a whole document.

mod steps;
mod text;
mod tree;

pub use text::{escape, formula, width};

use super::figure::Figure;
use crate::Reduction;

/// The font is named, and not left to the document, since the layout counts on its widths.
const FONT: &str =
    r"\footnotesize\usefont{OT1}{cmtt}{m}{n}\frenchspacing\parindent=0pt \parskip=0pt";
/// The width of one of its characters in a 10pt document, and that of A4 within its margins.
const COLUMN_POINTS: f32 = 4.25;
const A4_POINTS: f32 = 483.7;

/// `paper` is the columns of a whole document, if one is wanted.
pub fn proofs(figures: &[Figure], paper: Option<f32>) -> String {
    let body = in_sequence(figures.iter().map(tree::figure));
    match paper {
        Some(columns) => document("\\usepackage{ebproof}\n", &body, columns),
        None => format!("% Needs \\usepackage{{ebproof}}\n{body}"),
    }
}

pub fn reductions(reductions: &[Reduction], columns: f32, standalone: bool) -> String {
    let body = in_sequence(reductions.iter().map(|reduction| steps::reduction(reduction, columns)));
    if standalone { document("", &body, columns) } else { body }
}

fn in_sequence(bodies: impl Iterator<Item = String>) -> String {
    let groups = bodies
        .map(|body| format!("\\par\\medskip\\begingroup\n{FONT}\n{body}\\endgroup\\medskip\n"));
    groups.collect::<Vec<_>>().join("\\medskip\\hrule\\medskip\n")
}

pub fn document(packages: &str, body: &str, columns: f32) -> String {
    let width = (columns * COLUMN_POINTS + 1.0).max(A4_POINTS);
    format!(
        "\\documentclass{{article}}\n\
         \\usepackage[paperwidth=\\dimexpr {width:.1}pt+4cm\\relax,paperheight=297mm,margin=2cm]{{geometry}}\n\
         {packages}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

/// A rule's name in small capitals.
fn label(name: &str) -> String {
    format!("\\textnormal{{\\scriptsize\\scshape {name}}}")
}

/// A remark of ours, whose flags must keep both their hyphens.
fn remark(text: &str) -> String {
    let text = text.replace("--", "-{}-");
    format!("\\smallskip{{\\normalfont\\itshape\\raggedright [{text}]\\par}}\n")
}

/// `name = text`, with the name set to the right of `margin` columns. A page may end after any line.
fn hanging(name: &str, sign: &str, lines: &[String], margin: f32) -> String {
    let line = |(i, line): (usize, &String)| {
        let head = if i == 0 { format!("{} {sign} ", escape(name)) } else { String::new() };
        format!("\\makebox[{}em][r]{{{head}}}\\mbox{{{}}}\\par\n", margin / 2.0, escape(line))
    };
    lines.iter().enumerate().map(line).collect()
}
