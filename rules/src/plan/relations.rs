//! The functions and judgments of a language, ready to run.

use lamcheck_text::Remark;

use super::direct::{Code, find_shared};
use super::index::Index;
use super::refocus::{self, Clause};
use super::scan::Scan;
use super::{Plan, Variant};
use crate::definition::Definition;
use crate::expr::Rule;
use crate::ids::{RelationId, RuleId, SortId};
use crate::syntax::Signature;
use crate::token::Read;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Every rule that applies counts.
    Judgment,
    /// The first clause that applies gives the result.
    Function,
    /// Likewise, but it takes one step or more of some judgment: see `refocus`.
    Shortcut,
}

#[derive(Debug)]
pub struct Relation {
    /// `None` for a query or a shortcut.
    pub id: Option<RelationId>,
    pub kind: Kind,
    pub plans: Vec<Plan>,
    /// For each plan that has no choices, its straight-line code, and the most registers that any needs.
    pub code: Vec<Option<Code>>,
    pub registers: usize,
    pub index: Index,
    pub scan: Option<Scan>,
    pub inputs: Vec<SortId>,
    pub outputs: Vec<SortId>,
    pub shortcut: Option<RelationId>,
    /// The first mode error in its rules. With one, it has no plans.
    pub obstacle: Option<Box<Remark>>,
}

/// One for each form of the signature, and then the shortcuts.
#[derive(Debug)]
pub struct Relations(pub Vec<Relation>);

impl Relation {
    fn new(definition: &Definition, id: RelationId, kind: Kind, clauses: &[Clause]) -> Relation {
        let (signature, form) = (&definition.signature, definition.signature.form(id));
        let plan = |(i, (rule, variant)): (usize, &Clause)| {
            let position = match kind {
                Kind::Shortcut => {
                    definition.rules[id.0].iter().position(|own| own.span == rule.span)
                }
                _ => Some(i),
            };
            let source = position.map(|position| RuleId(id, position));
            Ok(Plan { rule: i, source, ..Plan::new(signature, rule, Some(form), *variant)? })
        };
        let (plans, obstacle) = match clauses.iter().enumerate().map(plan).collect::<Read<Vec<_>>>()
        {
            Ok(plans) => (plans, None),
            Err(obstacle) => (Vec::new(), Some(obstacle)),
        };
        let index = Index::new(
            signature,
            &clauses[..plans.len()].iter().map(|(rule, _)| &**rule).collect::<Vec<_>>(),
        );
        let scan = Scan::new(signature, id, &definition.rules[id.0]);
        let (id, inputs, outputs) =
            ((kind != Kind::Shortcut).then_some(id), form.inputs.clone(), form.outputs.clone());
        let mut code: Vec<_> =
            plans.iter().map(|plan| Code::new(signature, plan, form, index.input())).collect();
        find_shared(&mut code);
        let registers = code
            .iter()
            .flatten()
            .map(|code| code.registers)
            .fold(inputs.len() + outputs.len(), usize::max);
        Relation {
            id,
            kind,
            plans,
            code,
            registers,
            scan,
            index,
            inputs,
            outputs,
            shortcut: None,
            obstacle,
        }
    }

    /// A query, or a check, with one `plan`.
    pub fn lone(signature: &Signature, plan: Plan) -> Relation {
        let (index, inputs, outputs) =
            (Index::new(signature, &[&Rule::default()]), Vec::new(), Vec::new());
        Relation {
            id: None,
            kind: Kind::Judgment,
            plans: vec![plan],
            code: vec![None],
            registers: 0,
            scan: None,
            index,
            inputs,
            outputs,
            shortcut: None,
            obstacle: None,
        }
    }

    pub fn query(signature: &Signature, rule: &Rule) -> Read<Relation> {
        Ok(Relation::lone(signature, Plan::new(signature, rule, None, Variant::default())?))
    }
}

impl Relations {
    /// A mode error is an error in a function. A judgment with one can still be used in proofs.
    pub fn new(definition: &Definition) -> Read<Relations> {
        let (signature, mut relations) = (&definition.signature, Vec::new());
        for (id, form) in signature.relations() {
            let kind = if form.is_function { Kind::Function } else { Kind::Judgment };
            let relation = Relation::new(
                definition,
                id,
                kind,
                &refocus::as_written(signature, id, &definition.rules[id.0]),
            );
            match relation.obstacle {
                Some(error) if form.is_function => return Err(error),
                _ => relations.push(relation),
            }
        }
        for (id, _) in signature.relations().filter(|(_, form)| form.steps.is_some()) {
            let first = RelationId(relations.len());
            let shortcuts = refocus::shortcuts(
                signature,
                id,
                &definition.rules[id.0],
                definition.prints(),
                first,
            );
            relations[id.0].shortcut = (!shortcuts.is_empty()).then_some(first);
            relations.extend(
                shortcuts
                    .iter()
                    .map(|clauses| Relation::new(definition, id, Kind::Shortcut, clauses)),
            );
        }
        Ok(Relations(relations))
    }

    /// A judgment that `rule` needs, directly or not, and that cannot be run, with the reason.
    pub fn obstacle(&self, definition: &Definition, rule: &Rule) -> Option<(RelationId, &Remark)> {
        let mut needed = definition.needed_by([rule]).into_iter();
        needed.find_map(|id| Some((id, &**self.0[id.0].obstacle.as_ref()?)))
    }
}
