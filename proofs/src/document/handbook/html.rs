//! As a page that fetches nothing.

use maud::{Markup, html};

use crate::document::Page;
use crate::{Atom, Formula, Handbook, Section};

pub fn text(Handbook { title, sections }: &Handbook) -> String {
    let (style, body) =
        (include_str!("style.css"), html! { main { @for own in sections { (section(own)) } } });
    Page { title: title.clone(), style, controls: html! {}, body, program: None }.text()
}

fn section(Section { heading, form, note, rows, rules }: &Section) -> Markup {
    html! {
        section {
            h2 {
                b { (heading) }
                @if !form.is_empty() { span.form { (formula(form)) } }
                span.note { (formula(note)) }
            }
            div.rows {
                @for row in rows {
                    div { (formula(&row.head)) }
                    div.sign { (formula(&row.sign)) }
                    div.items {
                        (units(&row.items))
                        @if !row.note.is_empty() { span.note { (formula(&row.note)) } }
                    }
                }
            }
            div.rules {
                @for rule in rules {
                    div.inference {
                        div.above { (units(&rule.premises)) }
                        div.name.latin[rule.name.is_ascii()] { (rule.name) }
                        div.below { (units(&rule.conclusion)) }
                    }
                }
            }
        }
    }
}

fn units(formulas: &[Formula]) -> Markup {
    html! { @for own in formulas { span.unit { (formula(own)) } } }
}

fn formula(atoms: &Formula) -> Markup {
    html! {
        @for atom in atoms {
            @match atom {
                Atom::Metavariable(stem, subscript, primes) => {
                    var { (stem) } ("′".repeat(*primes))
                    @if !subscript.is_empty() { sub { (subscript) } }
                }
                Atom::Keyword(word) => span.keyword { (word) },
                Atom::Word(word) => (word),
                Atom::Symbol(symbol) => (symbol),
                Atom::Star => sup { "∗" },
                Atom::Space => " ",
            }
        }
    }
}
