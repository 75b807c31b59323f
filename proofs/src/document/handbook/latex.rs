//! For pdfLaTeX, with no package. The macros are local to one group.

use crate::document::latex::{document, escape, formula as symbol};
use crate::{Atom, Formula, Handbook, Inference, Row, Section};

const MACROS: &str = include_str!("macros.tex");

pub fn text(Handbook { title, sections }: &Handbook, standalone: bool) -> String {
    let sections: String = sections.iter().map(section).collect();
    let body = format!("\\par\\begingroup\n{MACROS}{sections}\\par\\endgroup\n");
    match standalone {
        true => document("", &format!("\\noindent{{\\Large {}}}\n{body}", words(title)), 0.0),
        false => body,
    }
}

fn section(Section { heading, form, note, rows, rules }: &Section) -> String {
    let mut source =
        format!("\n\\lcSection{{{}}}{{{}}}{{{}}}\n", words(heading), formula(form), formula(note));
    source.extend(rows.iter().map(|row| format!("\\lcFit{{{}}}%\n", formula(&row.head))));
    for Row { head, sign, items, note } in rows {
        let [head, sign, note] = [head, sign, note].map(formula);
        source +=
            &format!("\\lcRow{{{head}}}{{{sign}}}{{{}}}{{{note}}}\n", units(items, "\\lcSpace"));
    }
    let rule = |Inference { name, premises, conclusion }: &Inference| {
        let (above, below) = (units(premises, "\\lcGap"), units(conclusion, "\\quad"));
        format!("\\lcRule{{{}}}\n  {{{above}}}\n  {{{below}}}%\n", words(name))
    };
    if !rules.is_empty() {
        source += &format!("\\lcRules{{%\n{}}}\n", rules.iter().map(rule).collect::<String>());
    }
    source
}

fn units(formulas: &[Formula], gap: &str) -> String {
    Vec::from_iter(formulas.iter().map(|own| format!("\\lcUnit{{{}}}", formula(own)))).join(gap)
}

/// Only the typewriter font has all of ASCII where `escape` takes it to be.
fn words(text: &str) -> String {
    let character = |c: char| match c {
        '_' => "\\_".to_owned(),
        '‘' => "`".to_owned(),
        '’' => "'".to_owned(),
        _ if c.is_ascii_alphanumeric() || " -'.,:()".contains(c) => c.to_string(),
        _ if c.is_alphabetic() => escape(&c.to_string()),
        _ => symbol(c).map_or_else(
            || format!("\\texttt{{{}}}", escape(&c.to_string())),
            |own| format!("${own}$"),
        ),
    };
    text.chars().map(character).collect()
}

/// The spaces are those of the source, so each symbol is in braces, where TeX adds none.
fn formula(atoms: &Formula) -> String {
    let atom = |atom: &Atom| match atom {
        Atom::Metavariable(stem, subscript, primes) => {
            let stem = match Vec::from_iter(stem.chars())[..] {
                [letter] if letter.is_ascii_alphabetic() => stem.clone(),
                [letter] if let Some(own) = symbol(letter) => own.to_owned(),
                _ => format!("\\textit{{{}}}", words(stem)),
            };
            let subscript =
                if subscript.is_empty() { String::new() } else { format!("_{{{subscript}}}") };
            format!("{stem}{}{subscript}", "'".repeat(*primes))
        }
        Atom::Keyword(word) => format!("\\lcKey{{{}}}", words(word)),
        Atom::Word(word) => format!("\\textrm{{{}}}", words(word)),
        Atom::Symbol(c) => symbol(*c).map_or_else(
            || format!("\\textrm{{{}}}", words(&c.to_string())),
            |own| format!("{{{own}}}"),
        ),
        Atom::Star => "{}^{*}".to_owned(),
        Atom::Space => String::new(),
    };
    let runs = atoms.split(|atom| *atom == Atom::Space).filter(|run| !run.is_empty());
    Vec::from_iter(runs.map(|run| format!("${}$", Vec::from_iter(run.iter().map(atom)).join(" "))))
        .join(" ")
}
