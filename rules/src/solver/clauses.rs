//! The rules, with what the solver needs to know to choose among them.

use super::unrolling::unroll;
use crate::bits::Bits;
use crate::definition::Definition;
use crate::expr::{Claim, Expr, MetaId, Op, Rule};
use crate::syntax::Signature;

/// A rule without sequences.
pub struct Clause {
    pub(super) rule: Rule,
    /// The position of the rule as it is written, and how many clauses stand for it.
    pub(super) position: usize,
    pub(super) copies: u32,
    /// The relations that lead back to its own. Premises of any other are side conditions.
    pub(super) recursive: Bits,
    /// How many of its premises and calls are recursive.
    pub(super) branches: u32,
    /// Whether it builds its output, as T-Abs does and T-App does not.
    pub(super) introduces: bool,
    pub(super) is_variable: bool,
    /// The names that it puts in an environment. They are chosen first, so that lookups can tell them apart.
    pub(super) names: Vec<MetaId>,
}

impl Clause {
    /// The clauses for a `rule` that belongs to no judgment, such as the premises of a property.
    pub fn lone(signature: &Signature, rule: &Rule) -> Vec<Clause> {
        Clause::all(signature, rule, 0, &(0..signature.forms.len()).collect())
    }

    /// The clauses of each relation.
    pub(super) fn of(definition: &Definition) -> Vec<Vec<Clause>> {
        let needs =
            |rules: &Vec<Rule>| rules.iter().flat_map(Rule::relations).map(|id| id.0).collect();
        let mut reached: Vec<Bits> = definition.rules.iter().map(needs).collect();
        for via in 0..reached.len() {
            let onward = reached[via].clone();
            for own in reached.iter_mut().filter(|own| own.contains(via)) {
                own.include(&onward);
            }
        }
        let clauses = |(id, rules): (usize, &Vec<Rule>)| {
            let recursive = (0..reached.len()).filter(|own| reached[*own].contains(id)).collect();
            let all = |(i, rule)| Clause::all(&definition.signature, rule, i, &recursive);
            rules.iter().enumerate().flat_map(all).collect()
        };
        definition.rules.iter().enumerate().map(clauses).collect()
    }

    fn all(signature: &Signature, rule: &Rule, position: usize, recursive: &Bits) -> Vec<Clause> {
        let rules = unroll(signature, rule);
        let copies = rules.len() as u32;
        let clause = |rule: Rule| {
            let premises = rule.premises.iter().filter(
                |premise| matches!(premise.claim, Claim::Judgment(id) if recursive.contains(id.0)),
            );
            let nested = premises.flat_map(|premise| &premise.args).flat_map(|arg| &arg.args);
            let is_name = |meta: &MetaId| signature.is_names(rule.metavariables[meta.0].sort);
            let is_input =
                |meta: &MetaId| rule.inputs.iter().flat_map(Expr::metas).any(|own| own == *meta);
            Clause {
                position,
                copies,
                recursive: recursive.clone(),
                branches: rule.relations().filter(|id| recursive.contains(id.0)).count() as u32,
                introduces: rule.outputs.iter().any(|own| own.is_pattern() && own.meta().is_none()),
                is_variable: rule.inputs.iter().any(|own| matches!(own.op, Op::Variable(_))),
                names: nested.flat_map(Expr::metas).filter(is_name).filter(is_input).collect(),
                rule,
            }
        };
        rules.into_iter().map(clause).collect()
    }
}
