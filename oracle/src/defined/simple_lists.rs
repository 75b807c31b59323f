//! What cannot be asked of a target that has no dotted pairs, or whose `#f` is the empty list.

use lamcheck_semantics::{Constant, Datum, Kind, View};

use super::Judged;
use super::Refusal;
use super::usage::Usage;
use super::{Sort, primitive_call};
use crate::outside::Habit;

const DOTS: &str = "dotted-pairs";

impl Usage<'_> {
    pub fn of_lists(&mut self, judgment: &Judged, all: &[Judged]) -> Option<()> {
        let blurs = self.language.profile.is_used_to(Habit::NilIsFalse);
        let lacks_dots = self.language.all.has(DOTS) && !self.language.available().has(DOTS);
        if !blurs && !lacks_dots {
            return Some(());
        }
        // A primitive may put the dot deep inside its result.
        let mut pending = Vec::from_iter(judgment.value.clone());
        while let Some(value) = pending.pop() {
            if let View::Pair(first, rest) = value.view() {
                self.pair_end(Some(&rest.outline()))?;
                self.require_or(!blurs || rest.outline() != false.into(), Refusal::NilIsFalse)?;
                pending.extend([first, rest]);
            }
        }
        if let Some((primitive, operands)) = primitive_call(judgment, all)
            && primitive.name() == "append"
        {
            self.pair_end(operands.last().map(|last| last.outline()).as_ref())?;
        }
        self.require_or(!(blurs && tells_nil_from_false(judgment, all)), Refusal::NilIsFalse)
    }
}

fn tells_nil_from_false(judgment: &Judged, all: &[Judged]) -> bool {
    let Some((primitive, operands)) = primitive_call(judgment, all) else {
        let test = judgment.premises.first().and_then(|i| all[*i as usize].value.as_ref());
        return matches!(judgment.term.kind(), Kind::If(..))
            && test.is_some_and(|test| test.outline() == Constant::Nil);
    };
    let is = |sort| operands.iter().any(|operand| Sort::of(*operand) == sort);
    let has = |sort| is(sort) || operands.iter().any(|value| Sort::within(*value).contains(&sort));
    match primitive.name() {
        _ if judgment.value.is_none() => has(Sort::False) || has(Sort::Nil),
        "not" | "boolean?" => is(Sort::Nil),
        "null?" | "list?" => is(Sort::False),
        "symbol?" => is(Sort::Nil) || is(Sort::False),
        name => {
            ["eq", "mem", "ass"].iter().any(|start| name.starts_with(start))
                && has(Sort::False)
                && has(Sort::Nil)
        }
    }
}
