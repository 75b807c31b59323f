//! The productions of judgments, conclusions and side conditions.

use super::builder::{Builder, operands, special};
use super::cost;
use super::grammar::{Action, Special, Symbol, conclusion};
use crate::bits::Bits;
use crate::expr::Claim;
use crate::ids::{Head, SortId};
use crate::syntax::SortKind;
use crate::term::{Comparison, Namespace};

impl Builder<'_> {
    pub(super) fn add_judgments(&mut self) {
        for (relation, form) in self.signature.relations() {
            let mut symbols = self.symbols(&form.notation);
            if form.is_function {
                symbols.extend([self.literal("="), self.position(form.outputs[0])]);
            } else {
                self.grammar.keywords.extend(form.notation.keywords().map(str::to_owned));
                self.add_plain(
                    Special::Judgment.id(),
                    symbols.clone(),
                    Action::Claim(Claim::Judgment(relation)),
                    0,
                );
            }
            self.add_plain(conclusion(relation), symbols, Action::Conclusion(relation), 0);
            if let Some(steps) = &form.steps {
                let symbols = self.symbols(steps);
                self.add_plain(
                    Special::Judgment.id(),
                    symbols,
                    Action::Claim(Claim::Steps(relation)),
                    cost::OURS,
                );
            }
        }
        self.add(
            Special::Premise.id(),
            vec![special(Special::Judgment)],
            Action::Pass,
            cost::JUDGMENT,
        );
    }

    pub(super) fn add_side_conditions(&mut self) {
        let (signature, number, terms) =
            (self.signature, special(Special::Number), special(Special::Terms));
        let named = || signature.carriers().filter(|sort| !signature.sort(*sort).names.is_empty());
        let whole = |sort: SortId| Symbol::Phrase(sort.0.into(), None);
        let mut conditions =
            vec![("closed _", [special(Special::AnySort); 2], Claim::Closed, cost::OURS)];
        conditions.push(("print _", [terms; 2], Claim::Print, cost::OURS));
        conditions.push(("unspecified _", [number; 2], Claim::Unspecified, cost::OURS));
        for (template, comparison) in
            ["_ < _", "_ < = _", "_ > _", "_ > = _"].into_iter().zip(Comparison::ALL)
        {
            conditions.push((template, [number; 2], Claim::Compare(*comparison), 0));
        }
        let mut sides = vec![([number; 2], 0)];
        for sort in named().filter(|sort| sort.index() > SortId::STRING.index()) {
            let readable = &signature.sort(sort).readable;
            sides.push((
                [whole(sort); 2],
                if signature.is_names(sort) { cost::ATOMS } else { cost::OURS },
            ));
            if readable.meets(&operands()) {
                sides.extend([
                    ([whole(sort), number], cost::ATOMS),
                    ([number, whole(sort)], cost::ATOMS),
                ]);
            }
            // Two sorts may have terms in common, though neither includes the other.
            let crosses = |other: &Bits| {
                readable.meets(other) && !readable.is_within(other) && !other.is_within(readable)
            };
            let others = named().filter(|other| crosses(&signature.sort(*other).readable));
            sides.extend(others.map(|other| ([whole(sort), whole(other)], cost::LOOSE)));
            match signature.sort(sort).kind {
                SortKind::Names(_) => conditions.push((
                    "_ fresh for _",
                    [whole(sort), terms],
                    Claim::Fresh,
                    cost::OURS,
                )),
                SortKind::Map { key, .. } => {
                    if signature.sort(key).heads.contains(Head::NATURAL.index()) {
                        let sides = [number, whole(sort)];
                        conditions.push(("_ fresh for _", sides, Claim::Fresh, cost::OURS));
                    }
                    conditions.push((
                        "_ notin dom ( _ )",
                        [self.position(key), whole(sort)],
                        Claim::NotInDomain,
                        cost::OURS,
                    ));
                }
                _ => {}
            }
        }
        for (sides, cost) in sides {
            conditions.extend([
                ("_ = _", sides, Claim::Equal, cost),
                ("_ ! = _", sides, Claim::Unequal, cost),
            ]);
        }
        for space @ Namespace { head, .. } in signature.namespaces() {
            let name = Symbol::Phrase(self.extra[&head], None);
            conditions.push(("_ notin FV ( _ )", [name, terms], Claim::NotFree(space), cost::OURS));
        }
        for (template, phrases, claim, cost) in conditions {
            let symbols = self.spell(template, &phrases);
            self.add(Special::Premise.id(), symbols, Action::Claim(claim), cost);
        }
    }
}
