//! Gathers the wrong versions of one rule, each with the words for what it does.

use std::ops::Range;

use lamcheck_proofs::Symbols;
use lamcheck_text::{Span, brief};

use super::spots::{Part, Spot};
use crate::Language;
use crate::expr::{Expr, MetaId, Op, Rule};
use crate::ids::RelationId;
use crate::syntax::{Form, Signature};

/// The most characters of a rule that a sentence quotes at once.
const QUOTED: usize = 70;

/// How often people make a kind of mistake. It only orders mutants that behave alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rarity {
    Common,
    Occasional,
    Rare,
}

/// Rules to put in place of some of a relation's own.
pub struct Rewrite {
    pub replaced: Range<usize>,
    pub rules: Vec<Rule>,
    /// Whether they are tried before the relation's other rules.
    pub goes_first: bool,
    pub rarity: Rarity,
    /// What follows "behaves as if".
    pub words: String,
    pub span: Span,
}

pub struct Mutator<'a> {
    pub language: &'a Language,
    pub signature: &'a Signature,
    pub id: RelationId,
    pub form: &'a Form,
    /// The rule, and its position in the relation.
    pub rule: &'a Rule,
    pub position: usize,
    rewrites: Vec<Rewrite>,
}

impl<'a> Mutator<'a> {
    /// The wrong versions of rule `position` of `id`. Some have mode errors.
    pub fn rewrites(language: &'a Language, id: RelationId, position: usize) -> Vec<Rewrite> {
        let (signature, rule) =
            (&language.definition.signature, &language.definition.rules[id.0][position]);
        let (form, rewrites) = (signature.form(id), Vec::new());
        let mut mutator = Mutator { language, signature, id, form, rule, position, rewrites };
        for spot in Spot::all(signature, form, rule) {
            if spot.is_pattern { mutator.change_pattern(&spot) } else { mutator.change_term(&spot) }
        }
        (0..rule.premises.len()).for_each(|i| mutator.change_premise(i));
        mutator.change_clauses();
        mutator.rewrites
    }

    /// Drops the rule, and lets a later clause come before it.
    fn change_clauses(&mut self) {
        let (rule, own) = (self.rule, self.position);
        let words = format!("{} never applied", self.title(own));
        let rarity = if self.form.is_function { Rarity::Rare } else { Rarity::Occasional };
        self.rewrite(own..own + 1, Vec::new(), rarity, words, rule.span);
        let clauses = &self.language.definition.rules[self.id.0];
        let competes =
            |later: &usize| self.form.is_function && self.competes_with(&clauses[*later]);
        // One that takes anything would hide this clause, which is the same as dropping it.
        let later = (own + 1..clauses.len()).find(competes).filter(|later| {
            let mut parts = clauses[*later].terms().flat_map(Expr::parts);
            !clauses[*later].premises.is_empty() || parts.any(|part| matches!(part.op, Op::Call(_)))
        });
        if let Some(later) = later {
            let mut moved = clauses[own..=later].to_vec();
            moved.rotate_right(1);
            let words = format!("{} came before the {}", self.title(later), ordinal(own));
            self.rewrite(own..later + 1, moved, Rarity::Common, words, rule.span);
        }
    }

    fn rewrite(
        &mut self,
        replaced: Range<usize>,
        rules: Vec<Rule>,
        rarity: Rarity,
        words: String,
        span: Span,
    ) {
        if self.rewrites.iter().all(|old| old.words != words) {
            self.rewrites.push(Rewrite { replaced, rules, goes_first: false, rarity, words, span });
        }
    }

    /// Notes that `rules`, whose `part` `did` something else, may stand for the rule.
    pub fn add(&mut self, rules: Vec<Rule>, rarity: Rarity, part: Part, did: &str) {
        let ((subject, span), own) = (self.subject(part), self.position..self.position + 1);
        self.rewrite(own, rules, rarity, format!("{subject} {did}"), span);
    }

    /// The same, for `rules` that apply more widely. In a judgment they go first, since a rival that
    /// came before them would hide that.
    pub fn add_wider(&mut self, rules: Vec<Rule>, rarity: Rarity, part: Part, did: &str) {
        let known = self.rewrites.len();
        self.add(rules, rarity, part, did);
        let goes_first = !self.form.is_function && self.has_earlier_rival();
        self.rewrites[known..].iter_mut().for_each(|new| new.goes_first = goes_first);
    }

    fn has_earlier_rival(&self) -> bool {
        let earlier = &self.language.definition.rules[self.id.0][..self.position];
        earlier.iter().any(|other| self.competes_with(other))
    }

    /// Whether some inputs may match both the rule and an `other`.
    fn competes_with(&self, other: &Rule) -> bool {
        let mut inputs = self.rule.inputs.iter().zip(&other.inputs);
        inputs.all(|(a, b)| self.signature.may_both_match(a, b))
    }

    /// Notes that `rule` may come after all the others, as the last `else` of an interpreter does.
    pub fn add_fallback(&mut self, rule: Rule, part: Part, did: &str) {
        let (subject, span) = self.subject(part);
        let end = self.language.definition.rules[self.id.0].len();
        let words = format!("{subject} {did}, where no other rule applies");
        self.rewrite(end..end, vec![rule], Rarity::Occasional, words, span);
    }

    /// What to call `part` of the rule, and where it is.
    fn subject(&self, part: Part) -> (String, Span) {
        let title = self.title(self.position);
        match part {
            Part::Premise(i) => {
                let which = match self.rule.premises.len() {
                    1 => String::new(),
                    _ => ordinal(i) + " ",
                };
                let subject = match self.form.is_function {
                    true => format!("the {which}condition of {title}"),
                    false => format!("{title}'s {which}premise"),
                };
                (subject, self.rule.premises[i].span)
            }
            _ if self.form.is_function => (title, self.rule.span),
            _ => (format!("{title}'s conclusion"), self.rule.span),
        }
    }

    /// The name of the relation's rule at `position`, or for a clause, which it is.
    fn title(&self, position: usize) -> String {
        let rules = &self.language.definition.rules[self.id.0];
        match self.form.is_function {
            true if rules.len() == 1 => self.form.name.to_owned(),
            true => format!("the {} clause of {}", ordinal(position), self.form.name),
            false => rules[position].name.to_owned(),
        }
    }

    pub fn metavariable(&self, meta: MetaId) -> Expr {
        Expr::new(Op::Meta(meta, self.rule.metavariables[meta.0].sort), [], self.rule.span)
    }

    /// `expr`, which is a constant, a metavariable or a part of the rule, as it is written.
    pub fn text(&self, expr: &Expr) -> String {
        let text = match &expr.op {
            Op::Meta(meta, _) => return self.rule.metavariables[meta.0].written.clone(),
            Op::Constant(term) => {
                self.language.printer(Symbols::Unicode).unchecked(term).unwrap_or_default()
            }
            _ => self.language.sources.snippet(expr.span).tidy(),
        };
        let is_list =
            text.split(['(', '[', '⟨', '{']).next().is_some_and(|start| start.contains(", "));
        match brief(&text, QUOTED).to_string() {
            text if text.is_empty() => "nothing".to_owned(),
            text if is_list => format!("({text})"),
            text => text,
        }
    }

    /// The term at `spot`, and if its part has several like it, which one it is.
    pub fn mention(&self, spot: &Spot) -> String {
        let terms = spot.part.terms(self.rule).iter().flat_map(Expr::parts);
        let mut alike: Vec<_> = terms.filter(|other| other.is_like(spot.expr)).collect();
        alike.sort_by_key(|other| other.span.range().start);
        match alike.iter().position(|other| std::ptr::eq(*other, spot.expr)) {
            Some(i) if alike.len() > 1 => format!("the {} {}", ordinal(i), self.text(spot.expr)),
            _ => self.text(spot.expr),
        }
    }
}

/// The word for a position that is counted from 0.
pub fn ordinal(position: usize) -> String {
    const WORDS: [&str; 9] =
        ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth"];
    let number = position + 1;
    let ending = match (number % 10, number % 100 / 10) {
        (1, 0 | 2..) => "st",
        (2, 0 | 2..) => "nd",
        (3, 0 | 2..) => "rd",
        _ => "th",
    };
    WORDS.get(position).map_or_else(|| format!("{number}{ending}"), |word| (*word).to_owned())
}
