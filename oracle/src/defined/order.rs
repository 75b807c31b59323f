//! Whether the order in which operands are evaluated can matter.

use std::collections::HashMap;

use lamcheck_semantics::{Assign, Constant, Event, Kind, Place, Rule, Term, Value};

use super::Judged;
use super::Refusal;
use super::usage::{Usage, written_operator};
use crate::outside::Trait;

/// A judgment is looked at once for each call that waits for it, so deep recursion is given up.
const MOST_EFFORT: usize = 50_000_000;

impl Usage<'_> {
    /// Whether the `parts` of `judgment` would do the same in any order. They would if none
    /// changes what another looks at, and at most one prints or fails.
    pub fn order(
        &mut self,
        judgment: &Judged,
        parts: &[&[Judged]],
        events: &[Event<Value>],
    ) -> Option<()> {
        if parts.len() < 2 || judgment.stores[0] == judgment.stores[1] && judgment.value.is_some() {
            return Some(());
        }
        let calls = |term: &Term, name| written_operator(term).is_some_and(|p| p.name() == name);
        // Forcing a promise is one operation, however it unfolds here.
        if calls(&judgment.term, "#%resolve") {
            return Some(());
        }
        // `map` may go in any order, even where operands may not.
        let (operator, is_map) = match judgment.term.kind() {
            Kind::App(operator, operands) => (
                operator.as_primitive().is_none(),
                operands.last().is_some_and(|last| calls(last, "map")),
            ),
            _ => (false, false),
        };
        let fixed = self.language.profile.has(Trait::LeftToRight) && !is_map;
        self.effort += parts.iter().map(|part| part.len()).sum::<usize>();
        self.require_or(self.effort < MOST_EFFORT, Refusal::Order)?;
        let mut touched: HashMap<Option<Place>, (usize, bool)> = HashMap::new();
        for (i, part) in parts.iter().enumerate() {
            let group = if fixed { usize::from(operator && i > 0) } else { i };
            let root = part.last()?;
            let writes = events[root.stores[0] as usize..root.stores[1] as usize]
                .iter()
                .map(|event| event.change().map(|(place, _)| place));
            let writes =
                writes.chain(root.value.is_none().then_some(None)).map(|place| (place, true));
            for (place, is_write) in
                writes.chain(part.iter().filter_map(read_by).map(|place| (Some(place), false)))
            {
                let (owner, written) = touched.entry(place).or_insert((group, is_write));
                self.require_or(*owner == group || !(*written || is_write), Refusal::Order)?;
                (*owner, *written) =
                    (if *owner == group { group } else { usize::MAX }, *written || is_write);
            }
        }
        Some(())
    }
}

/// How many of its first premises a judgment evaluates for their values, in no fixed order.
pub(crate) fn unordered(judgment: &Judged) -> usize {
    match judgment.term.kind() {
        Kind::App(operator, operands) => {
            operands.len() + usize::from(operator.as_primitive().is_none())
        }
        Kind::Let(values, _) => values.len(),
        Kind::Assign(_, parts) => Assign::halves(parts).1.len(),
        Kind::If(..) => 1,
        _ => 0,
    }
}

/// The place whose contents a judgment depends on. To have a promise is as good as to look at it.
fn read_by(judgment: &Judged) -> Option<Place> {
    match (judgment.term.kind(), &judgment.value) {
        (_, Some(Value::Const(Constant::Object(object))))
            if judgment.rule != Some(Rule::BDeref) =>
        {
            Some(Place::Cell(object.first))
        }
        (Kind::Var(x), _) if let Some(Value::Cell(cell)) = judgment.env.lookup(*x) => {
            Some(Place::Cell(*cell))
        }
        (Kind::Global(global), _) => Some(Place::Global(global.name)),
        _ => None,
    }
}
