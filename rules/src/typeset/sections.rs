//! The blocks of a language, once its files are merged, as tables and rules.

use lamcheck_proofs::{Atom, Formula, Handbook, Inference, Row, Section};
use lamcheck_text::Span;

use super::formulas::{Formulas, prose};
use crate::Language;
use crate::definition::{Connective, Property};
use crate::expr::{Premise, Rule};
use crate::file::{Merged, Snippet, SortText};
use crate::ids::RelationId;
use crate::syntax::Form;
use crate::token::Origin;

struct Setter<'a> {
    language: &'a Language,
    formulas: Formulas<'a>,
}

#[doc(hidden)]
impl Language {
    /// Its own file, as it is written.
    pub fn text(&self) -> &str {
        &self.sources.0[0].text
    }

    pub fn handbook(&self) -> Handbook {
        let (setter, definition) = (
            Setter { language: self, formulas: Formulas::new(&self.definition) },
            &self.definition,
        );
        // It was merged once already, when it was loaded.
        let merged = Merged::new(&self.sources).unwrap_or_default();
        let section = |heading: &str, rows, rules| Section {
            heading: heading.to_owned(),
            rows,
            rules,
            ..Section::default()
        };
        let mut sections = vec![
            section(
                "Syntax",
                merged.sorts.iter().flat_map(|sort| setter.sort(sort)).collect(),
                Vec::new(),
            ),
            Section {
                note: prose("tightest first"),
                ..section(
                    "Precedence",
                    merged.precedence.iter().map(|line| setter.level(*line)).collect(),
                    Vec::new(),
                )
            },
        ];
        sections
            .extend(definition.signature.relations().map(|(id, form)| setter.relation(id, form)));
        sections.push(section(
            "Properties",
            Vec::new(),
            definition.properties.iter().map(|own| setter.property(own)).collect(),
        ));
        sections
            .retain(|own| !own.rows.is_empty() || !own.rules.is_empty() || !own.form.is_empty());
        Handbook { title: format!("The language {}", self.name()), sections }
    }
}

fn signs(text: &str) -> Formula {
    text.chars().map(|c| if c == ' ' { Atom::Space } else { Atom::Symbol(c) }).collect()
}

fn joined(formulas: impl Iterator<Item = Formula>, joint: &str) -> Formula {
    Vec::from_iter(formulas).join(&signs(joint)[..])
}

impl Setter<'_> {
    fn snippet(&self, span: Span) -> Snippet<'_> {
        self.language.sources.snippet(span)
    }

    fn of_rule(&self, text: Snippet) -> Formula {
        self.formulas.of(text, Origin::Rule)
    }

    fn of_production(&self, text: Snippet) -> Formula {
        self.formulas.of(text, Origin::Production)
    }

    fn alternatives<'t>(&self, texts: impl Iterator<Item = Snippet<'t>>) -> Vec<Formula> {
        let alternative = |(i, text)| {
            let atoms = self.of_production(text);
            // A `|` of the language's own is set in quotes, to tell it from those between productions.
            let words = atoms.split(|atom| *atom == Atom::Space);
            let words =
                words.map(|word| if word == signs("|") { prose("‘|’") } else { word.to_vec() });
            joined((i > 0).then(|| signs("|")).into_iter().chain(words), " ")
        };
        texts.enumerate().map(alternative).collect()
    }

    /// Each production that binds has a row of its own, for its note.
    fn sort(&self, SortText { names, productions, notes }: &SortText) -> Vec<Row> {
        let groups = productions.chunk_by(|a, b| a.1.is_none() && b.1.is_none());
        let row = |group: &[(Snippet, Option<Snippet>)]| Row {
            head: Vec::new(),
            sign: signs("|"),
            items: self.alternatives(group.iter().map(|(text, _)| *text)),
            note: group[0].1.map(|note| self.formulas.note(note)).unwrap_or_default(),
        };
        let mut rows: Vec<_> = groups.map(row).collect();
        if let Some(Row { head, sign, note, .. }) = rows.first_mut() {
            (*head, *sign) =
                (joined(names.iter().map(|name| self.of_production(*name)), ", "), signs("::="));
            let own = Some(std::mem::take(note)).filter(|own| !own.is_empty());
            *note = joined(
                own.into_iter().chain(notes.iter().map(|note| self.formulas.note(*note))),
                "; ",
            );
        }
        rows
    }

    fn level(&self, line: Snippet) -> Row {
        let (fixity, rest) = line.first_word();
        Row {
            head: prose(fixity.text),
            items: self.alternatives(rest.parted_by("|").into_iter()),
            ..Row::default()
        }
    }

    fn relation(&self, id: RelationId, form: &Form) -> Section {
        let (definition, written) =
            (&self.language.definition, self.of_production(self.snippet(form.span)));
        let rules = definition.rules[id.0].iter();
        if form.is_function {
            let result = self.of_production(Snippet::new(
                &definition.signature.sort(form.outputs[0]).written,
                0,
            ));
            let (form, rows) = (
                [written, signs(" = "), result].concat(),
                rules.map(|rule| self.clause(rule)).collect(),
            );
            return Section { heading: "Function".to_owned(), form, rows, ..Section::default() };
        }
        let inference = |rule: &Rule| Inference {
            name: rule.name.to_owned(),
            premises: self.premises(&rule.premises),
            conclusion: vec![self.of_rule(self.snippet(rule.span))],
        };
        let note = if definition.deterministic.contains(&id) {
            prose("deterministic")
        } else {
            Vec::new()
        };
        Section {
            heading: format!("Judgment {}", form.name),
            form: written,
            note,
            rows: Vec::new(),
            rules: rules.map(inference).collect(),
        }
    }

    /// `P₁  …  Pₙ` is three.
    fn premises(&self, premises: &[Premise]) -> Vec<Formula> {
        let texts = premises.iter().flat_map(|premise| match premise.for_each {
            Some(_) => self.snippet(premise.span).columns(),
            None => vec![self.snippet(premise.span)],
        });
        texts.map(|text| self.of_rule(text)).collect()
    }

    fn clause(&self, rule: &Rule) -> Row {
        let (text, result) = (self.snippet(rule.span), rule.outputs[0].span.range().start);
        let places =
            text.unquoted().filter(|(at, rest)| rest.starts_with('=') && text.offset + at < result);
        let (left, right) = places.last().map_or((text, text.after(text.text.len())), |(at, _)| {
            (text.before(at), text.after(at + 1))
        });
        let mut items = self.premises(&rule.premises);
        for (i, condition) in items.iter_mut().enumerate() {
            condition.splice(..0, prose(if i == 0 { "when " } else { "and " }));
        }
        items.insert(0, self.of_rule(right));
        Row { head: self.of_rule(left), sign: signs("="), items, note: Vec::new() }
    }

    fn property(&self, Property { rule, assumed, .. }: &Property) -> Inference {
        let part = |text: Snippet| {
            if text.text.parse::<Connective>().is_ok() {
                prose(text.text)
            } else {
                self.of_rule(text)
            }
        };
        let conclusion = self.snippet(rule.span).columns().into_iter().map(part).collect();
        Inference {
            name: rule.name.to_owned(),
            premises: self.premises(&rule.premises[..*assumed]),
            conclusion,
        }
    }
}
