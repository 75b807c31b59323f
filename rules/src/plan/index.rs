//! Picks the rules that can apply to a goal, by the head of one of its inputs.

use crate::bits::Bits;
use crate::expr::{Op, Rule};
use crate::syntax::Signature;
use crate::term::Term;

/// An input, or a child of one, as the command is in `⟨c, σ⟩`.
type Place = (usize, Option<usize>);

#[derive(Debug, Default)]
pub struct Index {
    place: Place,
    /// For each head, the rules in their order.
    by_head: Vec<Vec<usize>>,
    all: Vec<usize>,
}

impl Index {
    /// Uses the place that leaves the fewest rivals for each rule.
    pub fn new(signature: &Signature, rules: &[&Rule]) -> Index {
        let inputs = rules.first().map_or(0, |rule| rule.inputs.len());
        let places = (0..inputs)
            .flat_map(|input| [None, Some(0), Some(1), Some(2)].map(|child| (input, child)));
        let tables = places.map(|place| {
            (place, rules.iter().map(|rule| heads(signature, rule, place)).collect::<Vec<_>>())
        });
        let rivals = |table: &[Option<Bits>]| {
            let meet = |a: &Option<Bits>, b: &Option<Bits>| {
                a.as_ref()
                    .zip(b.as_ref())
                    .is_none_or(|(a, b)| a.meets(b) || a.is_empty() && b.is_empty())
            };
            table
                .iter()
                .take(200)
                .map(|a| table.iter().filter(|b| meet(a, b)).count())
                .sum::<usize>()
        };
        let best = tables.min_by_key(|(_, table)| rivals(table));
        Index::at(signature, rules, best.map(|(place, _)| place))
    }

    /// An index that looks at the same place as this one.
    pub fn of_other_rules(&self, signature: &Signature, rules: &[&Rule]) -> Index {
        Index::at(signature, rules, (!self.by_head.is_empty()).then_some(self.place))
    }

    fn at(signature: &Signature, rules: &[&Rule], place: Option<Place>) -> Index {
        let all: Vec<_> = (0..rules.len()).collect();
        let Some(place) = place else { return Index { all, ..Index::default() } };
        let table: Vec<_> = rules.iter().map(|rule| heads(signature, rule, place)).collect();
        let having = |head| {
            all.iter()
                .copied()
                .filter(|rule| table[*rule].as_ref().is_none_or(|heads| heads.contains(head)))
                .collect()
        };
        Index { place, by_head: (0..signature.constructors.len()).map(having).collect(), all }
    }

    /// The input whose own head picks the rules, if one's does.
    pub fn input(&self) -> Option<usize> {
        self.place.1.is_none().then_some(self.place.0)
    }

    #[inline(always)]
    pub fn candidates(&self, inputs: &[Term]) -> &[usize] {
        let term = inputs.get(self.place.0).and_then(|input| {
            self.place.1.map_or(Some(input), |child| input.children().get(child))
        });
        term.and_then(|term| self.by_head.get(term.head().index())).unwrap_or(&self.all)
    }
}

/// The heads that `rule` takes at `place`, or `None` for any.
fn heads(signature: &Signature, rule: &Rule, (input, child): Place) -> Option<Bits> {
    let pattern = &rule.inputs[input];
    match (child, &pattern.op) {
        (None, _) => signature.heads_of(pattern),
        (Some(child), Op::Node(_)) => signature.heads_of(pattern.args.get(child)?),
        _ => None,
    }
}
