//! The rules, with what the solver needs to know to choose among them.

use super::unrolling::unroll;
use crate::bits::Bits;
use crate::definition::Definition;
use crate::expr::{Claim, Expr, MetaId, Op, Premise, Rule};
use crate::ids::RelationId;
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
    /// How many axioms it is as good as: one for each clause of a function that it calls, as T-Const does.
    pub(super) variety: u32,
    /// The names that it puts in an environment. They are chosen first, so that lookups can tell them apart.
    pub(super) names: Vec<MetaId>,
    /// The premise that is about the scope of those. For a rule like T-App, it is the one that can be about a λ.
    pub(super) scopes: Vec<usize>,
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
            let mut clauses: Vec<_> = rules.iter().enumerate().flat_map(all).collect();
            for axiom in
                clauses.iter_mut().filter(|clause| clause.branches == 0 && !clause.is_variable)
            {
                let tables = axiom.rule.relations().map(|id| definition.rules[id.0].len());
                axiom.variety = tables.max().unwrap_or(1).clamp(1, 6) as u32;
            }
            find_applications(&definition.signature, RelationId(id), &mut clauses);
            clauses
        };
        definition.rules.iter().enumerate().map(clauses).collect()
    }

    fn all(signature: &Signature, rule: &Rule, position: usize, recursive: &Bits) -> Vec<Clause> {
        let rules = unroll(signature, rule);
        let copies = rules.len() as u32;
        let clause = |rule: Rule| {
            let nested = |premise: &Premise| -> Vec<MetaId> {
                let is_main =
                    matches!(premise.claim, Claim::Judgment(id) if recursive.contains(id.0));
                premise
                    .args
                    .iter()
                    .filter(|_| is_main)
                    .flat_map(|arg| &arg.args)
                    .flat_map(Expr::metas)
                    .collect()
            };
            let is_name = |meta: &MetaId| signature.is_names(rule.metavariables[meta.0].sort);
            let is_input =
                |meta: &MetaId| rule.inputs.iter().flat_map(Expr::metas).any(|own| own == *meta);
            let bound = |premise| nested(premise).into_iter().filter(is_name).filter(is_input);
            Clause {
                position,
                copies,
                variety: 1,
                recursive: recursive.clone(),
                branches: rule.relations().filter(|id| recursive.contains(id.0)).count() as u32,
                introduces: rule.outputs.iter().any(|own| own.is_pattern() && own.meta().is_none()),
                is_variable: rule.inputs.iter().any(|own| matches!(own.op, Op::Variable(_))),
                names: rule.premises.iter().flat_map(bound).collect(),
                scopes: (0..rule.premises.len())
                    .filter(|i| bound(&rule.premises[*i]).next().is_some())
                    .collect(),
                rule,
            }
        };
        rules.into_iter().map(clause).collect()
    }
}

/// Gives `scopes` to each clause that takes apart what a clause with a binder builds.
fn find_applications(signature: &Signature, id: RelationId, clauses: &mut [Clause]) {
    let binders = clauses.iter().filter(|clause| !clause.names.is_empty());
    let built = binders.flat_map(|clause| &clause.rule.outputs).map(|output| output.op.clone());
    let built: Vec<_> = built.filter(|op| matches!(op, Op::Node(_))).collect();
    for clause in clauses.iter_mut().filter(|clause| clause.names.is_empty()) {
        let takes_apart = |premise: &Premise| {
            premise.claim == Claim::Judgment(id)
                && signature
                    .form(id)
                    .split(&premise.args)
                    .1
                    .iter()
                    .any(|own| built.contains(&own.op))
        };
        clause.scopes.extend(clause.rule.premises.iter().position(takes_apart));
    }
}
