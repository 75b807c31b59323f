//! A property, as the queries that test one instance of it.

use std::borrow::Cow;

use lamcheck_proofs::Symbols;
use lamcheck_text::Name;

use super::modes::{self, carrier, metas_of};
use crate::definition::{Connective, Property};
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::file::Snippet;
use crate::ids::{RelationId, SortId};
use crate::parse::Mode;
use crate::syntax::Signature;
use crate::term::Terms;
use crate::token::{Read, ascii};
use crate::{Language, Query, Refusal};

pub struct Statement {
    /// Its inputs are what is generated. Its premises are those above the bar, and then the conclusions.
    pub rule: Rule,
    pub assumed: usize,
    pub sorts: Vec<SortId>,
    /// From what is generated to what else the premises give.
    pub premises: Query<'static>,
    pub conclusion: Conclusion,
}

/// Each query takes what is generated, and then what the premises give.
pub enum Conclusion {
    /// One of these holds: the sides of `or`, or all that `and` joins.
    Any(Vec<Query<'static>>),
    Iff(Box<[Side; 2]>),
    /// The judgment has at most one output for what is generated.
    Deterministic(RelationId),
}

/// One side of `iff`.
pub struct Side {
    /// Gives the metavariables that are new on both sides.
    pub asked: Query<'static>,
    /// Takes those as further inputs.
    pub given: Query<'static>,
}

impl Language {
    /// The names of the properties, and then those that `deterministic` makes.
    pub(super) fn property_names(&self) -> Vec<&'static str> {
        let made = |id: &RelationId| {
            Name::new(&format!("deterministic-{}", self.definition.signature.form(*id).name))
                .as_str()
        };
        let written = self.definition.properties.iter().map(|property| property.rule.name);
        let mut names = Vec::new();
        for name in written.chain(self.definition.deterministic.iter().map(made)) {
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

impl Statement {
    /// The property with this `name`, if there is one. It fails if the property cannot be run.
    pub fn named(language: &Language, name: &'static str) -> Option<Result<Statement, Refusal>> {
        let definition = &language.definition;
        if let Some(property) = definition.properties.iter().find(|own| own.rule.name == name) {
            return Some(Statement::written(language, property));
        }
        let name_of = |id: &&RelationId| Some(definition.signature.form(**id).name);
        let id = definition
            .deterministic
            .iter()
            .find(|id| name_of(id) == name.strip_prefix("deterministic-"))?;
        Some(Statement::deterministic(language, *id, name))
    }

    fn written(language: &Language, property: &Property) -> Result<Statement, Refusal> {
        let mut rule = modes::oriented(property);
        rule.inputs = modes::generated(&language.definition.signature, &rule, property);
        let (premises, conclusions) = rule.premises.split_at(property.assumed);
        let is_new =
            |meta: &MetaId| rule.inputs.iter().flat_map(Expr::metas).all(|own| own != *meta);
        let given: Vec<_> = metas_of(&rule, premises).into_iter().filter(is_new).collect();
        let query = |inputs: &[MetaId], claims: &[Premise], outputs: &[MetaId]| {
            let carriers = |metas: &[MetaId]| {
                metas.iter().map(|meta| carrier(&rule, *meta)).collect::<Vec<_>>()
            };
            let (inputs, outputs) =
                ([rule.inputs.clone(), carriers(inputs)].concat(), carriers(outputs));
            let own = Rule { inputs, premises: claims.to_vec(), outputs, ..rule.clone() };
            language.query(Cow::Owned(own), Terms::new())
        };
        let asked = query(&[], premises, &given)?;
        let conclusion = match (property.connective, conclusions) {
            (Connective::Iff, [left, right]) => {
                let [left, right] = [left, right].map(std::slice::from_ref);
                let mut shared = metas_of(&rule, left);
                shared.retain(|meta| {
                    is_new(meta) && !given.contains(meta) && metas_of(&rule, right).contains(meta)
                });
                let side = |claim| {
                    let asked = query(&given, claim, &shared)?;
                    Ok(Side { asked, given: query(&[&given[..], &shared].concat(), claim, &[])? })
                };
                Conclusion::Iff(Box::new([side(left)?, side(right)?]))
            }
            (Connective::And, _) => Conclusion::Any(vec![query(&given, conclusions, &[])?]),
            _ => Conclusion::Any(
                conclusions
                    .chunks(1)
                    .map(|claim| query(&given, claim, &[]))
                    .collect::<Result<_, _>>()?,
            ),
        };
        Ok(Statement::new(
            &language.definition.signature,
            rule,
            property.assumed,
            asked,
            conclusion,
        ))
    }

    fn deterministic(
        language: &Language,
        id: RelationId,
        name: &'static str,
    ) -> Result<Statement, Refusal> {
        let (signature, form) =
            (&language.definition.signature, language.definition.signature.form(id));
        let mut rule = Rule { name, span: form.span, ..Rule::default() };
        let mut args = Vec::new();
        for (sort, written) in form.notation.children().zip(&form.positions) {
            args.push(rule.invent(sort, form.span));
            rule.metavariables
                .last_mut()
                .into_iter()
                .for_each(|new| new.written.clone_from(written));
        }
        (rule.inputs, rule.outputs) = form.split(args.clone());
        rule.premises =
            vec![Premise { claim: Claim::Judgment(id), args, span: form.span, for_each: None }];
        let premises = language.query(Cow::Owned(rule.clone()), Terms::new())?;
        Ok(Statement::new(signature, rule, 0, premises, Conclusion::Deterministic(id)))
    }

    fn new(
        signature: &Signature,
        rule: Rule,
        assumed: usize,
        premises: Query<'static>,
        conclusion: Conclusion,
    ) -> Statement {
        let sorts = rule.inputs.iter().map(|input| modes::sort_of(signature, input)).collect();
        Statement { rule, assumed, sorts, premises, conclusion }
    }

    /// How `carrier`, which is generated or given, is written.
    pub fn name_of(&self, language: &Language, carrier: &Expr, symbols: Symbols) -> String {
        let written = |meta: MetaId| self.rule.metavariables[meta.0].written.clone();
        let name = match carrier.op {
            Op::Meta(meta, _) => written(meta),
            _ => match carrier.args[0].meta() {
                Some(meta) => written(meta),
                None => language.quote(carrier.args[0].span, symbols),
            },
        };
        if symbols == Symbols::Ascii { ascii(&name) } else { name }
    }

    /// Reads a term for each generated metavariable: lines such as `e = hd 0`, or one term alone.
    pub fn read(&self, language: &Language, text: Snippet) -> Read<Terms> {
        let names: Vec<_> = self
            .rule
            .inputs
            .iter()
            .map(|own| self.name_of(language, own, Symbols::Ascii))
            .collect();
        let (mut starts, mut offset) = (Vec::new(), 0);
        for line in text.text.split_inclusive('\n') {
            if let Some((name, _)) = line
                .split_once(" =")
                .filter(|(_, rest)| rest.chars().next().is_none_or(char::is_whitespace))
                && let Some(i) = names.iter().position(|own| *own == ascii(name.trim()))
            {
                starts.push((i, offset, offset + name.len() + 2));
            }
            offset += line.len();
        }
        let term = |(i, sort): (usize, &SortId)| {
            let own = match starts.iter().position(|(own, ..)| *own == i) {
                Some(at) => text
                    .before(starts.get(at + 1).map_or(offset, |next| next.1))
                    .after(starts[at].2),
                None if names.len() == 1 => text,
                None => {
                    let help = format!(
                        "give a line such as `{} = …` for each of {}",
                        names[i],
                        names.join(", ")
                    );
                    return Err(text
                        .error(format!("`{}` needs a term for `{}`", self.rule.name, names[i]))
                        .help(help));
                }
            };
            // A program has no holes.
            let mode = if language.definition.signature.holds_contexts(*sort) {
                Mode::Condition
            } else {
                Mode::Program
            };
            language.definition.reader(mode).term(own, Some(*sort))
        };
        self.sorts.iter().enumerate().map(term).collect()
    }

    /// The query from one instance to the one that it steps to, if the property speaks of a step from
    /// what is generated. The flag tells whether it speaks of just one.
    pub fn successor(&self, language: &Language) -> Option<(Query<'static>, bool)> {
        self.rule.premises.iter().find_map(|premise| {
            let id = premise.claim.judgment()?;
            let form = language.definition.signature.form(id);
            form.steps.as_ref()?;
            let (inputs, _) = form.split(premise.args.clone());
            let (moving, mut rule) = (&inputs[form.fixed_inputs()..], self.rule.clone());
            let moves = |input: &Expr| {
                input
                    .meta()
                    .filter(|meta| moving.iter().flat_map(Expr::metas).any(|own| own == *meta))
            };
            let copies: Vec<_> = self
                .rule
                .inputs
                .iter()
                .zip(&self.sorts)
                .filter_map(|(input, sort)| Some((moves(input)?, rule.invent(*sort, input.span))))
                .collect();
            let copied = |expr: &Expr| {
                expr.replace(&|part| {
                    copies
                        .iter()
                        .find(|(meta, _)| part.meta() == Some(*meta))
                        .map(|(_, copy)| copy.clone())
                })
            };
            let args = form.join(inputs.clone(), moving.iter().map(copied));
            rule.premises = vec![Premise { claim: Claim::Judgment(id), args, ..*premise }];
            rule.outputs = rule.inputs.iter().map(copied).collect();
            let query = language
                .query(Cow::Owned(rule), Terms::new())
                .ok()
                .filter(|_| !copies.is_empty())?;
            Some((query, premise.claim == Claim::Judgment(id)))
        })
    }
}
