//! The procedures that courses expect of a system. They give the same answers on every run.

use super::call::{Call, Step};
use crate::{Constant, Number, Register};

#[derive(Clone, Copy)]
pub(super) enum CourseOperation {
    /// A clock that ticks each time that it is read.
    Runtime,
    Random,
}

/// The bits of one draw.
const BITS: u32 = 52;

impl<V: Clone> Call<'_, V> {
    pub fn on_course(&mut self, operation: CourseOperation, arguments: &[V]) -> Step<V> {
        let (CourseOperation::Random, [limit]) = (operation, arguments) else {
            let time = self.tick(Register::Clock);
            return self.give(time);
        };
        let bound = match self.runtime.outline(limit) {
            Constant::Number(n) if n.sign().is_some_and(|sign| sign.is_gt()) => n,
            _ => return Err(self.needs("a positive number", limit)),
        };
        let scale = Number::from(1 << BITS);
        let mut drawn = self.draw();
        if !(bound.is_exact() && bound.is_integer()) {
            return self.give(drawn.inexact().divide(&scale)?.multiply(&bound)?);
        }
        // With many more bits than the bound has, each remainder is as likely as another.
        let is_small = bound.as_i64().is_some_and(|bound| bound < 1 << 32);
        for _ in 0..if is_small { 0 } else { 2 * bound.words() } {
            drawn = drawn.multiply(&scale)?.add(&self.draw())?;
            self.charge(1)?;
        }
        self.give(drawn.remainder(&bound, true)?)
    }

    /// Gives the count in `register`, and adds one to it.
    fn tick(&mut self, register: Register) -> i64 {
        let count = self.runtime.register(register).and_then(|count| self.index(&count).ok());
        let count = count.unwrap_or(0) as i64;
        let next = self.atom(count.wrapping_add(1));
        self.runtime.set_register(register, next);
        count
    }

    /// SplitMix64, which scrambles the number of the draw.
    fn draw(&mut self) -> Number {
        let mut bits = (self.tick(Register::Draws) as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (((bits ^ bits >> 31) >> (64 - BITS)) as i64).into()
    }
}
