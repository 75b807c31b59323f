//! Reads all the blocks of a language, each once what it needs is known.

use lamcheck_text::{Name, Remark, word_enum};

use super::{Reader, examples, unreachable};
use crate::expr::{Op, Premise, Rule};
use crate::file::{Merged, ProgramText, RuleText, Snippet, Sources};
use crate::ids::{RelationId, RuleId, SortId};
use crate::parse::{Fixity, Grammar, Level, Mode};
use crate::syntax::{Signature, SortKind, declare};
use crate::term::Term;
use crate::token::{Origin, Read, misspelt};

#[derive(Debug)]
pub struct Definition {
    pub name: String,
    pub signature: Signature,
    pub grammar: Grammar,
    /// For each form of the signature.
    pub rules: Vec<Vec<Rule>>,
    pub properties: Vec<Property>,
    pub deterministic: Vec<RelationId>,
    /// Each is a rule with one premise, and no conclusion.
    pub examples: Vec<Rule>,
    pub program: Option<Program>,
    pub warnings: Vec<Remark>,
}

/// The `program` line, as a rule from P to V if it `prints`, and then to N and M if it `exits`.
#[derive(Debug)]
pub struct Program {
    pub rule: Rule,
    /// The sort of P, if it has one.
    pub sort: Option<SortId>,
    pub prints: bool,
    pub exits: bool,
}

word_enum! {
    /// What joins the conclusions of a property.
    pub enum Connective as "connective" {
        And = "and",
        Or = "or",
        Iff = "iff",
    }
}

#[derive(Debug)]
pub struct Property {
    /// Its premises are those above the bar, and then the conclusions.
    pub rule: Rule,
    /// How many are above the bar.
    pub assumed: usize,
    pub connective: Connective,
}

impl Definition {
    pub fn new(sources: &Sources) -> Read<Definition> {
        let merged = Merged::new(sources)?;
        let mut slips = merged.slips();
        match Definition::read(sources, &merged, &mut slips) {
            Ok(mut definition) => {
                definition.warnings.splice(..0, slips);
                Ok(definition)
            }
            // A slip shows as an error somewhere else.
            Err(error) => Err(if slips.is_empty() { error } else { Box::new(slips.remove(0)) }),
        }
    }

    fn read(sources: &Sources, merged: &Merged, slips: &mut Vec<Remark>) -> Read<Definition> {
        let (mut signature, patterns) = declare(merged, slips)?;
        let texts = signature.declare_relations(merged)?;
        let levels = merged
            .precedence
            .iter()
            .map(|line| level(&mut signature, *line))
            .collect::<Read<Vec<_>>>()?;
        // The patterns say which heads a subset has and what fills a context, so the grammar is made twice.
        let first = (!patterns.is_empty()).then(|| Grammar::new(&signature, &levels));
        let read = |grammar, (sort, text): &(SortId, Snippet)| {
            Ok((*sort, Reader::new(&signature, grammar, Mode::Rule).pattern(*text, *sort)?))
        };
        let patterns = first
            .iter()
            .flat_map(|grammar| patterns.iter().map(move |pattern| read(grammar, pattern)))
            .collect::<Read<_>>()?;
        signature.add_patterns(patterns)?;
        let grammar = Grammar::new(&signature, &levels);
        read_defaults(&mut signature, &grammar, merged)?;

        let reader = |mode| {
            Reader::new(&signature, &grammar, mode).inheriting_from(sources.0[0].text.len() + 1)
        };
        let (mut rules, mut warnings) = (Vec::new(), Vec::new());
        for ((relation, form), text) in signature.relations().zip(texts) {
            let own = text
                .rules
                .iter()
                .map(|rule| reader(Mode::Rule).rule(rule, relation))
                .collect::<Read<Vec<_>>>()?;
            if form.is_function {
                warnings.extend(unreachable::warnings(&signature, form, &own));
            }
            rules.push(own);
        }
        let properties = merged
            .properties
            .iter()
            .map(|text| property(reader(Mode::Rule), text))
            .collect::<Read<_>>()?;
        let examples = examples::read(&merged.examples, || reader(Mode::Program))?;
        let program = merged
            .program
            .as_ref()
            .map(|text| program(&signature, reader(Mode::Rule), text))
            .transpose()?;
        let deterministic = merged
            .deterministic
            .iter()
            .map(|name| judgment_named(&signature, *name))
            .collect::<Read<_>>()?;
        let name = merged.name.to_owned();
        Ok(Definition {
            name,
            signature,
            grammar,
            rules,
            properties,
            deterministic,
            examples,
            program,
            warnings,
        })
    }

    /// Whether any rule has a `print` or an `unspecified`.
    pub fn prints(&self) -> bool {
        self.rules.iter().flatten().flat_map(|rule| &rule.premises).any(|own| own.claim.is_effect())
    }

    /// `text` as a program of the `program` line.
    pub fn read_program(&self, program: &Program, text: Snippet) -> Read<Term> {
        let (term, lexicon) =
            (self.reader(Mode::Source).term(text, program.sort)?, &self.signature.lexicon);
        if lexicon.concrete.is_ascii || !lexicon.concrete.tokens.is_empty() {
            lexicon.concrete.vet(&text.tokens(lexicon, Origin::Program)?)?;
        }
        Ok(term)
    }

    /// Every rule and clause, in order.
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> {
        let own = |(id, rules): (usize, &Vec<_>)| {
            (0..rules.len()).map(move |i| RuleId(RelationId(id), i))
        };
        self.rules.iter().enumerate().flat_map(own)
    }

    /// The judgments and functions that `rules` need, directly or not.
    pub fn needed_by<'a>(&'a self, rules: impl IntoIterator<Item = &'a Rule>) -> Vec<RelationId> {
        self.needed_through(rules, |rule| rule.relations().collect())
    }

    /// The same, if a rule needs directly only those that `named` gives.
    pub fn needed_through<'a>(
        &'a self,
        rules: impl IntoIterator<Item = &'a Rule>,
        named: fn(&Rule) -> Vec<RelationId>,
    ) -> Vec<RelationId> {
        let (mut pending, mut needed) = (Vec::from_iter(rules), Vec::new());
        while let Some(rule) = pending.pop() {
            for id in named(rule) {
                if !needed.contains(&id) {
                    needed.push(id);
                    pending.extend(&self.rules[id.0]);
                }
            }
        }
        needed
    }

    /// The name of a rule, or of a clause's function.
    pub fn name_of(&self, RuleId(id, position): RuleId) -> &'static str {
        let form = self.signature.form(id);
        if form.is_function { form.name } else { self.rules[id.0][position].name }
    }

    pub fn reader(&self, mode: Mode) -> Reader<'_> {
        Reader::new(&self.signature, &self.grammar, mode)
    }
}

impl Reader<'_> {
    /// A judgment, as the one premise of a rule whose outputs are its `?`s.
    pub fn query(mut self, text: Snippet) -> Read<Rule> {
        let premises = vec![self.premise(text)?];
        Ok(self.finish(Rule { premises, span: text.span(), ..Rule::default() }))
    }
}

fn level(signature: &mut Signature, line: Snippet) -> Read<Level> {
    let (word, rest) = line.first_word();
    let fixity = word.text.parse().map_err(|_| {
        let error =
            word.error("a line of `precedence` starts with `left`, `right`, `none` or `prefix`");
        misspelt(
            error,
            word.text,
            Fixity::ALL.iter().map(|fixity| fixity.name()),
            "write each level on one line",
        )
    })?;
    let mut notations = Vec::new();
    for text in rest.parted_by("|") {
        let (notation, _) = signature.notation(&signature.production_tokens(text)?)?;
        let forms = signature
            .constructors
            .iter()
            .map(|c| &c.notation)
            .chain(signature.forms.iter().map(|form| &form.notation));
        if notation.0.len() > 1
            && !forms.clone().any(|known| signature.reads_alike(known, &notation))
        {
            let known: Vec<_> = forms.map(|known| signature.describe(known)).collect();
            let error = text.error(format!("`{}` is no production", text.tidy()));
            return Err(misspelt(
                error,
                &text.tidy(),
                known.iter().map(String::as_str),
                "write it as under `syntax`",
            ));
        }
        notations.push(notation);
    }
    Ok(Level { fixity, notations })
}

fn read_defaults(signature: &mut Signature, grammar: &Grammar, merged: &Merged) -> Read<()> {
    // A default may be an empty map, which must have its own default by then.
    let maps = merged
        .sorts
        .iter()
        .filter(|text| text.notes.iter().any(|note| note.after_word("map").is_some()));
    for text in maps.clone().flat_map(|_| maps.clone()) {
        let sort = signature.read_sort(text.names[0])?;
        let (SortKind::Map { value, .. }, Some(note)) =
            (&signature.sort(sort).kind, text.notes.first())
        else {
            continue;
        };
        if let Some(rest) = note.list().get(1).map(|second| note.after(second.offset - note.offset))
        {
            let text = rest
                .after_word("default")
                .ok_or_else(|| rest.error("expected `default` and a term"))?;
            let default =
                Reader::new(signature, grammar, Mode::Program).term(text, Some(*value))?;
            signature.set_default(sort, &default);
        }
    }
    Ok(())
}

fn property(mut reader: Reader, text: &RuleText) -> Read<Property> {
    let columns = text.conclusion.columns();
    let parts: Vec<_> = columns.split(|column| column.text.parse::<Connective>().is_ok()).collect();
    let mut joints =
        columns.iter().filter_map(|column| Some((column, column.text.parse::<Connective>().ok()?)));
    let connective = joints.next().map_or(Connective::And, |(_, connective)| connective);
    if let Some((other, _)) =
        joints.find(|(_, other)| *other != connective || connective == Connective::Iff)
    {
        return Err(other
            .error("a conclusion is joined by `and`, by `or`, or by one `iff`")
            .help("write two properties"));
    }
    let mut premises: Vec<Premise> = reader.premises(&text.premises)?;
    let assumed = premises.len();
    for part in parts {
        let (Some(first), Some(last)) = (part.first(), part.last()) else {
            return Err(text
                .conclusion
                .error(format!("`{connective}` needs a claim on each side")));
        };
        let start = text.conclusion.offset;
        let whole = text
            .conclusion
            .before(last.offset + last.text.len() - start)
            .after(first.offset - start);
        premises.extend(reader.premises(if part.len() == 3 && part[1].text.len() == 3 {
            part
        } else {
            std::slice::from_ref(&whole)
        })?);
    }
    let name = text.name.map_or("", |name| Name::new(name.text).as_str());
    Ok(Property {
        rule: reader.finish(Rule {
            name,
            premises,
            span: text.conclusion.span(),
            ..Rule::default()
        }),
        assumed,
        connective,
    })
}

fn program(
    signature: &Signature,
    mut reader: Reader,
    ProgramText { rule: text, prints, exit }: &ProgramText,
) -> Read<Program> {
    let input = reader.expr(text.conclusion, None)?;
    let outputs =
        prints.iter().copied().chain(exit.iter().flat_map(|&(status, message)| [status, message]));
    let outputs = outputs.map(|text| reader.expr(text, None)).collect::<Read<_>>()?;
    let premises = reader.premises(&text.premises)?;
    let sort = match input.op {
        Op::Meta(_, sort) => Some(sort),
        Op::Node(head) | Op::Repeat { cons: head, .. } => signature.constructor(head).sort,
        _ => None,
    };
    let (inputs, span) = (vec![input], text.conclusion.span());
    Ok(Program {
        rule: reader.finish(Rule {
            name: "program",
            premises,
            inputs,
            outputs,
            span,
            ..Rule::default()
        }),
        sort,
        prints: prints.is_some(),
        exits: exit.is_some(),
    })
}

fn judgment_named(signature: &Signature, name: Snippet) -> Read<RelationId> {
    let judgments = || signature.relations().filter(|(_, form)| !form.is_function);
    judgments().find(|(_, form)| form.name == name.text).map(|(relation, _)| relation).ok_or_else(
        || {
            let error = name.error(format!("no judgment is called `{}`", name.text));
            misspelt(
                error,
                name.text,
                judgments().map(|(_, form)| form.name),
                "list judgments by name, with commas between",
            )
        },
    )
}
