//! Reads terms, premises and whole rules.

use lamcheck_text::{Name, Remark};

use super::elements;
use super::lower::{Lowering, unlike_ends};
use crate::expr::{Claim, Expr, Op, Premise, Rule};
use crate::file::{RuleText, Snippet};
use crate::ids::{RelationId, SortId};
use crate::parse::{Action, Grammar, Mode, Start, TreeId, parse};
use crate::syntax::Signature;
use crate::term::Term;
use crate::token::{Origin, Read, Token};

/// Reads the parts of one rule or query, which share their metavariables.
pub struct Reader<'a> {
    signature: &'a Signature,
    grammar: &'a Grammar,
    mode: Mode,
    /// Text from this offset on is in a file that is extended.
    inherited_from: usize,
    rule: Rule,
}

impl<'a> Reader<'a> {
    pub fn new(signature: &'a Signature, grammar: &'a Grammar, mode: Mode) -> Reader<'a> {
        Reader { signature, grammar, mode, inherited_from: usize::MAX, rule: Rule::default() }
    }

    pub(super) fn inheriting_from(self, inherited_from: usize) -> Reader<'a> {
        Reader { inherited_from, ..self }
    }

    fn tokens<'t>(&self, text: Snippet<'t>) -> Read<Vec<Token<'t>>> {
        text.tokens(
            &self.signature.lexicon,
            if self.mode == Mode::Rule { Origin::Rule } else { Origin::Program },
        )
    }

    fn read<T>(
        &mut self,
        text: Snippet,
        tokens: &[Token],
        start: Start,
        lower: impl FnOnce(&mut Lowering, TreeId) -> Read<T>,
    ) -> Read<T> {
        let trees = &parse(self.signature, self.grammar, (tokens, text.span()), start, self.mode)?;
        let (signature, rule, is_inherited) =
            (self.signature, &mut self.rule, text.offset >= self.inherited_from);
        lower(
            &mut Lowering {
                signature,
                tokens,
                trees,
                rule,
                makes_constants: true,
                is_inherited,
                holes: Vec::new(),
            },
            trees.root,
        )
    }

    /// A term of `sort`, or of any sort.
    pub fn expr(&mut self, text: Snippet, sort: Option<SortId>) -> Read<Expr> {
        let start = sort.map_or(Start::AnySort, Start::Sort);
        self.read(text, &self.tokens(text)?, start, |lowering, root| lowering.whole(root, sort))
    }

    /// The same, with no metavariable or `?` in it.
    pub fn term(&mut self, text: Snippet, sort: Option<SortId>) -> Read<Term> {
        match self.expr(text, sort)?.op {
            Op::Constant(term) => Ok(term),
            _ => Err(text.error("expected a term")),
        }
    }

    /// A production of the subset or the context `sort`.
    pub(super) fn pattern(&mut self, text: Snippet, sort: SortId) -> Read<Expr> {
        let of = &self.signature.sort(self.signature.carrier(sort)).written;
        self.read(
            text,
            &self.signature.production_tokens(text)?,
            Start::Sort(sort),
            |lowering, root| {
                lowering.makes_constants = false;
                lowering.child(root, Some(sort), 0)
            },
        )
        .map_err(|error| match error.help.as_deref() {
            Some(help) if help.starts_with("did you") || error.is_about_reading() => error,
            _ => error.help(format!("the productions of a subset or a context are patterns over `{of}`, and add no forms to it")),
        })
    }

    /// In a rule, any premise. Elsewhere, a judgment.
    pub fn premise(&mut self, text: Snippet) -> Read<Premise> {
        let (mode, span) = (self.mode, text.span());
        let start = if mode == Mode::Rule { Start::Premise } else { Start::Judgment };
        self.read(text, &self.tokens(text)?, start, |lowering, root| {
            let (tree, signature) = (&lowering.trees[root], lowering.signature);
            let Action::Claim(claim) = tree.action else {
                return Err(text.error("expected a judgment"));
            };
            let form = claim.judgment().map(|relation| signature.form(relation));
            let mut args = Vec::new();
            for (i, &child) in tree.children.iter().enumerate() {
                let (is_output, tokens) =
                    (form.is_some_and(|form| form.is_output[i]), lowering.trees[child].tokens());
                // A language may have a `?` of its own. As an output, that one needs parentheses.
                let is_asked = mode == Mode::Query
                    && is_output
                    && tokens.len() == 1
                    && lowering.tokens[tokens.start].is("?");
                let is_grouped = tokens.start > 0 && lowering.tokens[tokens.start - 1].is("(");
                // With no steps at all, the two sides are one term, of either's sort.
                let sort = form.and_then(|form| form.notation.children().nth(i)).filter(|sort| {
                    !matches!(claim, Claim::Steps(_)) || signature.is_context(*sort)
                });
                let arg = if is_asked && !is_grouped {
                    lowering.unknown(lowering.span(child))
                } else {
                    lowering.whole(child, sort)?
                };
                if let Some(unknown) = arg
                    .parts()
                    .find(|part| mode == Mode::Query && !is_output && part.meta().is_some())
                {
                    return Err(Remark::about_reading(
                        unknown.span,
                        "this position is an input, so it must be given",
                    )
                    .help("`?` can stand only in an output"));
                }
                args.push(arg);
            }
            Ok(Premise { claim, args, span, for_each: None })
        })
    }

    /// Premises side by side, where `P₁  …  Pₙ` is one.
    pub(super) fn premises(&mut self, mut texts: &[Snippet]) -> Read<Vec<Premise>> {
        let mut premises = Vec::new();
        while let [first, rest @ ..] = texts {
            texts = match rest {
                [dots, last, rest @ ..] if matches!(dots.text, "…" | "..." | "⋯") => {
                    let span = first.span().to(last.span());
                    let index =
                        self.signature.index_between(&self.tokens(*first)?, &self.tokens(*last)?);
                    premises.push(Premise {
                        for_each: Some(index.ok_or_else(|| unlike_ends(span))?),
                        span,
                        ..self.premise(*last)?
                    });
                    rest
                }
                _ => {
                    premises.push(
                        self.premise(*first).map_err(|error| with_advice(error, rest.first()))?,
                    );
                    rest
                }
            };
        }
        Ok(premises)
    }

    /// A rule or a clause of `relation`.
    pub(super) fn rule(mut self, text: &RuleText, relation: RelationId) -> Read<Rule> {
        let (form, conclusion) = (self.signature.form(relation), text.conclusion);
        let premises = self.premises(&text.premises)?;
        let positions = self.read(
            conclusion,
            &self.tokens(conclusion)?,
            Start::Conclusion(relation),
            |lowering, root| {
                let sorted = lowering.trees[root]
                    .children
                    .iter()
                    .zip(form.notation.children().chain(form.outputs.iter().copied()));
                sorted
                    .map(|(child, sort)| lowering.whole(*child, Some(sort)))
                    .collect::<Read<Vec<_>>>()
            },
        )?;
        let name = text.name.map_or("", |name| Name::new(name.text).as_str());
        let (inputs, outputs) = form.split(positions);
        Ok(self.finish(Rule {
            name,
            premises,
            inputs,
            outputs,
            span: conclusion.span(),
            ..Rule::default()
        }))
    }

    /// `rule`, whose parts this has read, with its metavariables. Each `?` is an output.
    pub fn finish(self, mut rule: Rule) -> Rule {
        rule.metavariables = self.rule.metavariables;
        rule.outputs.extend(self.rule.outputs);
        elements::resolve(&mut rule);
        rule
    }
}

fn with_advice(error: Box<Remark>, next: Option<&Snippet>) -> Box<Remark> {
    match error.help {
        None if error.is_unfinished() && next.is_some() => {
            error.help("two spaces end a premise, so leave only one inside it")
        }
        None if !error.is_unfinished() => {
            error.help("if a new premise starts here, put two spaces before it")
        }
        _ => error,
    }
}
