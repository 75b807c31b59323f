//! What cannot be asked of a target that has no dotted pairs, or whose `#f` is the empty list.

use lamcheck_semantics::{Constant, Value};

use super::usage::Usage;
use super::{Heap, Refusal, Sort};
use crate::outside::Habit;

const DOTS: &str = "dotted-pairs";

impl Usage<'_> {
    fn blurs(&self) -> bool {
        self.language.profile.is_used_to(Habit::NilIsFalse)
    }

    /// Looks at the ends of the lists in `value`.
    pub fn of_lists(&mut self, value: &Value, heap: Heap) -> Option<()> {
        let lacks_dots = self.language.all.has(DOTS) && !self.language.available().has(DOTS);
        // A primitive may put the dot deep inside its result.
        let inside = match self.blurs() || lacks_dots {
            true => heap.contents(value).values,
            false => Vec::new(),
        };
        for [_, rest] in inside.iter().chain([value]).filter_map(|value| heap.pair(value)) {
            let end = heap.outline(&rest);
            self.pair_end(Some(&end))?;
            self.require_or(end != false.into() || !self.blurs(), Refusal::NilIsFalse)?;
        }
        Some(())
    }

    pub fn of_test(&mut self, test: &Value) -> Option<()> {
        let is_nil = matches!(test, Value::Const(Constant::Nil));
        self.require_or(!(is_nil && self.blurs()), Refusal::NilIsFalse)
    }

    /// Looks at a call of the primitive `name`, which may have `failed`.
    pub fn of_list_operands(
        &mut self,
        name: &str,
        operands: &[Value],
        failed: bool,
        heap: Heap,
    ) -> Option<()> {
        if let ("append" | "set-cdr!", [.., last]) = (name, operands) {
            self.pair_end(Some(&heap.outline(last)))?;
        }
        let is = |sort| operands.iter().any(|operand| Sort::of(operand, heap) == sort);
        let has = |sort| is(sort) || operands.iter().any(|v| Sort::within(v, heap).contains(&sort));
        let tells_nil_from_false = || match name {
            _ if failed => has(Sort::False) || has(Sort::Nil),
            "not" | "boolean?" => is(Sort::Nil),
            "null?" | "list?" | "set-cdr!" => is(Sort::False),
            "symbol?" => is(Sort::Nil) || is(Sort::False),
            name => {
                ["eq", "mem", "ass"].iter().any(|start| name.starts_with(start))
                    && has(Sort::False)
                    && has(Sort::Nil)
            }
        };
        self.require_or(!(self.blurs() && tells_nil_from_false()), Refusal::NilIsFalse)
    }
}
