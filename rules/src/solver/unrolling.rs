//! Writes out a rule with `…` in it as one rule for each short length of its sequences.

use crate::expr::{Expr, MetaId, Op, Premise, Rule};
use crate::ids::SortId;
use crate::syntax::Signature;
use crate::term::Term;

/// A number for each letter: the length of a sequence, or the `i` of `eᵢ`.
type Numbers = [(char, usize)];

/// The rules without sequences that `rule` stands for, as far as three items.
pub fn unroll(signature: &Signature, rule: &Rule) -> Vec<Rule> {
    let letter = |part: &Expr| match part.op {
        Op::Repeat { index, .. } | Op::Fold { index } => Some(index),
        Op::Element(_) => rule.metavariables[part.args.first()?.meta()?.0].stem.chars().next(),
        _ => None,
    };
    let mut letters: Vec<_> = rule.terms().flat_map(Expr::parts).filter_map(letter).collect();
    letters.extend(rule.premises.iter().filter_map(|premise| premise.for_each));
    letters.sort_unstable();
    letters.dedup();
    let base: usize = [1, 4, 4, 3].get(letters.len()).copied().unwrap_or(2);
    let unrolled = |code: usize| {
        let digit = |(letter, place): (&char, u32)| (*letter, code / base.pow(place) % base);
        let numbers: Vec<_> = letters.iter().zip(0..).map(digit).collect();
        Unrolling { signature, rule: rule.clone(), numbers: &numbers, items: Vec::new() }
            .finish(rule)
    };
    (0..if letters.len() > 7 { 0 } else { base.pow(letters.len() as u32) })
        .filter_map(unrolled)
        .collect()
}

struct Unrolling<'a> {
    signature: &'a Signature,
    rule: Rule,
    numbers: &'a Numbers,
    /// The metavariable for each stem, letter and position.
    items: Vec<((String, char, usize), Expr)>,
}

fn number(numbers: &Numbers, letter: char) -> Option<usize> {
    numbers.iter().rfind(|(own, _)| *own == letter).map(|(_, number)| *number)
}

impl Unrolling<'_> {
    fn finish(mut self, rule: &Rule) -> Option<Rule> {
        let mut premises = Vec::new();
        for premise in &rule.premises {
            let copies: Vec<Vec<_>> = match premise.for_each {
                Some(index) => {
                    (1..=number(self.numbers, index)?).map(|i| vec![(index, i)]).collect()
                }
                None => vec![Vec::new()],
            };
            for at in copies {
                let args = self.all(&premise.args, &at)?;
                premises.push(Premise { args, for_each: None, ..*premise });
            }
        }
        let (inputs, outputs) = (self.all(&rule.inputs, &[])?, self.all(&rule.outputs, &[])?);
        Some(Rule { premises, inputs, outputs, ..self.rule })
    }

    fn all(&mut self, exprs: &[Expr], at: &Numbers) -> Option<Vec<Expr>> {
        exprs.iter().map(|expr| self.expr(expr, at)).collect()
    }

    /// `expr` in the items `at` these positions.
    fn expr(&mut self, expr: &Expr, at: &Numbers) -> Option<Expr> {
        let within = |index, i| [at, &[(index, i)]].concat();
        match expr.op {
            Op::Meta(meta, sort) => {
                let own = &self.rule.metavariables[meta.0];
                let is_number = own.subscript.is_empty()
                    && own.stem.len() == 1
                    && self.signature.is_within(SortId::NATURAL, sort);
                let letter = own.stem.chars().next().filter(|_| is_number);
                if let Some(length) = letter.and_then(|letter| number(self.numbers, letter)) {
                    return Some(Expr::new(
                        Op::Constant(Term::Integer(length as i64)),
                        [],
                        expr.span,
                    ));
                }
                let position = |index| number(at, index).or(number(self.numbers, index));
                match own.index().and_then(position) {
                    Some(i) => self.item(meta, i.checked_sub(own.is_carried().into())?, expr),
                    None => Some(expr.clone()),
                }
            }
            Op::Element(family) => {
                let length = number(self.numbers, self.rule.metavariables[family.0].index()?)?;
                let position = match self.all(&expr.args, at)?.pop().map(|position| position.op) {
                    Some(Op::Constant(Term::Integer(position))) => position.try_into().ok()?,
                    _ => length,
                };
                self.item(family, (1..=length).find(|i| *i == position)?, expr)
            }
            Op::Repeat { cons, index } => {
                let rest = self.expr(&expr.args[1], at)?;
                (1..=number(self.numbers, index)?).try_rfold(rest, |rest, i| {
                    let item = self.expr(&expr.args[0], &within(index, i))?;
                    Some(Expr::new(Op::Node(cons), [item, rest], expr.span))
                })
            }
            Op::Fold { index } => {
                let start = self.expr(&expr.args[0], at)?;
                (1..=number(self.numbers, index)?).try_fold(start, |before, i| {
                    let link = self.expr(&expr.args[1], &within(index, i))?;
                    Some(link.replace(&|part| (part.op == Op::Previous).then(|| before.clone())))
                })
            }
            _ => Some(Expr::new(expr.op.clone(), self.all(&expr.args, at)?, expr.span)),
        }
    }

    /// The metavariable for one `position` of `family`. Position 0 is the σ₀ before a sequence.
    fn item(&mut self, family: MetaId, position: usize, place: &Expr) -> Option<Expr> {
        let own = self.rule.metavariables[family.0].clone();
        if position == 0 {
            let first = self.rule.find(&own.stem, "0")?;
            return Some(Expr::new(Op::Meta(first, own.sort), [], place.span));
        }
        let key = (own.stem.clone(), own.index()?, position);
        if let Some((_, item)) = self.items.iter().find(|(known, _)| *known == key) {
            return Some(item.clone());
        }
        let item = self.rule.invent(own.sort, place.span);
        self.items.push((key, item.clone()));
        Some(item)
    }
}
