//! Renames a binder that a pattern has opened, when a side condition such as `α ∉ FV(Γ)` asks.

use super::compiler::Compiler;
use super::steps::{Scope, Step, Test};
use crate::expr::{Claim, Expr, MetaId, Op};
use crate::term::Namespace;
use crate::token::Read;

/// The `x` of a pattern `λx. e`, and the metavariables in its scope.
pub struct OpenBinder {
    pub name: MetaId,
    pub space: Namespace,
    pub scopes: Vec<MetaId>,
    /// Each later binder of the same production, with a scope that it shares.
    rivals: Vec<(MetaId, MetaId)>,
}

impl OpenBinder {
    pub fn scope_slots(&self) -> Vec<Scope> {
        let hiders = |scope: MetaId| {
            self.rivals.iter().filter(|(_, own)| *own == scope).map(|(name, _)| name.0).collect()
        };
        self.scopes.iter().map(|scope| Scope { slot: scope.0, hiders: hiders(*scope) }).collect()
    }
}

impl Compiler<'_> {
    /// The binders in `patterns` that can be renamed by changing slots: each is one metavariable, and
    /// nothing in it or in its scope occurs twice.
    pub fn binders_in(&self, patterns: &[Expr]) -> Vec<OpenBinder> {
        let occurs_once = |meta: MetaId| {
            patterns.iter().flat_map(Expr::metas).filter(|own| *own == meta).count() == 1
        };
        let mut found = Vec::new();
        for node in patterns.iter().flat_map(Expr::parts) {
            let Op::Node(head) = node.op else { continue };
            let Some(note) = self
                .signature
                .constructor(head)
                .binders
                .as_ref()
                .filter(|note| note.split.is_empty())
            else {
                continue;
            };
            for (i, binder) in note.binders.iter().enumerate() {
                let later = note.binders[i + 1..]
                    .iter()
                    .filter(|other| other.namespace == binder.namespace);
                let shared = later.flat_map(|other| {
                    other
                        .scopes
                        .iter()
                        .filter(|field| binder.scopes.contains(field))
                        .map(|field| (other.field.child, field.child))
                });
                let pairs = shared.flat_map(|(name, scope)| {
                    node.args[scope]
                        .metas()
                        .map(move |scope| Some((node.args[name].meta()?, scope)))
                });
                let Some(rivals) = pairs.collect::<Option<Vec<_>>>() else { continue };
                let scopes =
                    || binder.scopes.iter().flat_map(|field| node.args[field.child].parts());
                let is_plain = |part: &Expr| match part.op {
                    Op::Meta(meta, sort) => occurs_once(meta) && !self.signature.is_names(sort),
                    _ => matches!(part.op, Op::Node(_) | Op::Constant(_)),
                };
                let is_name = |name: &MetaId| {
                    occurs_once(*name)
                        && self.signature.is_names(self.rule.metavariables[name.0].sort)
                };
                if let Some(name) = node.args[binder.field.child]
                    .meta()
                    .filter(is_name)
                    .filter(|_| scopes().all(is_plain))
                {
                    found.push(OpenBinder {
                        name,
                        space: binder.namespace,
                        scopes: scopes().filter_map(Expr::meta).collect(),
                        rivals,
                    });
                }
            }
        }
        // The later of two binders of one scope wins, so it is renamed first.
        found.reverse();
        found
    }

    /// Renames each of `binders` that a premise asks for, as soon as that can be told.
    /// A binder is dropped once a premise has used it as it is.
    pub fn rename_as_asked(&mut self, binders: &mut Vec<OpenBinder>, next: usize) -> Read<()> {
        let premises = &self.rule.premises;
        for binder in binders.iter() {
            let (mut avoided, mut tests) = (Vec::new(), Vec::new());
            for premise in premises.iter().filter(|premise| premise.for_each.is_none()) {
                let test = match premise.claim {
                    Claim::NotFree(space) if space == binder.space => Test::NotFree(space),
                    Claim::NotInDomain => Test::NotInDomain,
                    _ => continue,
                };
                let is_apart = premise.args[1]
                    .metas()
                    .all(|meta| meta != binder.name && !binder.scopes.contains(&meta));
                if premise.args[0].meta() == Some(binder.name)
                    && is_apart
                    && self.unbound(&premise.args[1]).is_none()
                {
                    avoided.push(self.build(&premise.args[1])?);
                    tests.push(test);
                }
            }
            if !tests.is_empty() {
                let (name, space, scopes) = (binder.name.0, binder.space, binder.scope_slots());
                self.emit(|_| Step::Avoid { name, space, scopes, tests, avoided });
            }
        }
        let is_condition = matches!(premises[next].claim, Claim::NotFree(_) | Claim::NotInDomain);
        let used: Vec<_> =
            premises[next].args.iter().skip(is_condition.into()).flat_map(Expr::metas).collect();
        binders.retain(|binder| {
            !used.iter().any(|meta| *meta == binder.name || binder.scopes.contains(meta))
        });
        Ok(())
    }
}
