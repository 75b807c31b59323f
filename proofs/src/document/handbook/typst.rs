//! For Typst, with no package. The functions are local to one block.

use lamcheck_text::legible;

use crate::document::typst::string;
use crate::{Atom, Formula, Handbook, Inference, Row, Section};

const FUNCTIONS: &str = include_str!("functions.typ");

pub fn text(Handbook { title, sections }: &Handbook, standalone: bool) -> String {
    let (page, title) = match standalone {
        true => (
            "#set page(paper: \"a4\", margin: 2cm)\n",
            format!("text(size: 15pt, {})\n", quoted(title)),
        ),
        false => ("", String::new()),
    };
    format!(
        "{page}#{{\n{FUNCTIONS}\n{title}{}}}\n",
        sections.iter().map(section).collect::<String>()
    )
}

fn quoted(text: &str) -> String {
    string(&legible::line(text))
}

fn section(Section { heading, form, note, rows, rules }: &Section) -> String {
    let row = |Row { head, sign, items, note }: &Row| {
        format!(" ({}, {}, {}, {}),\n", formula(head), formula(sign), array(items), formula(note))
    };
    let rule = |Inference { name, premises, conclusion }: &Inference| {
        format!(" ({},\n  {},\n  {}),\n", quoted(name), array(premises), array(conclusion))
    };
    let calls = [
        ("rows", rows.iter().map(row).collect::<String>()),
        ("rules", rules.iter().map(rule).collect()),
    ];
    let calls = calls
        .iter()
        .filter(|(_, body)| !body.is_empty())
        .map(|(name, body)| format!("{name}(\n{body})\n"));
    format!(
        "section({}, {}, {})\n{}",
        quoted(heading),
        formula(form),
        formula(note),
        calls.collect::<String>()
    )
}

fn array(formulas: &[Formula]) -> String {
    format!("({})", formulas.iter().map(|own| formula(own) + ",").collect::<String>())
}

fn formula(atoms: &Formula) -> String {
    let atom = |atom: &Atom| match atom {
        Atom::Metavariable(stem, subscript, primes) => {
            format!("m({}, {}, {primes})", quoted(stem), quoted(subscript))
        }
        Atom::Keyword(word) => format!("k({})", quoted(word)),
        Atom::Word(word) => quoted(word),
        Atom::Symbol(c) => format!("s({})", quoted(&c.to_string())),
        Atom::Star => "star".to_owned(),
        Atom::Space => quoted(" "),
    };
    format!("f({})", Vec::from_iter(atoms.iter().map(atom)).join(", "))
}
