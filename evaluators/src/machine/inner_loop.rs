//! The inner loop: the common case of each instruction, with nothing that can fail.

use std::cell::Cell;

use lamcheck_semantics::{Assign, Truth};

use super::code::{NARROW_FRAME, Op, Place, Routine, Slot};
use super::state::{Frame, State};
use super::word::{Tag, Word};

/// The instructions of one step of `map` or `for-each`, and the slots of its frame, at most.
const STEP_OF_A_LOOP: u32 = 16;

/// What is left for calls and β steps to spend, above the number of β steps taken. They share a
/// word because the loop is short of registers.
#[derive(Clone, Copy)]
pub(super) struct Budget(u64);

impl Budget {
    pub fn new(left: u32) -> Budget {
        Budget(u64::from(left) << 32 | u64::from(u32::MAX))
    }

    pub fn left(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub fn betas(self) -> u64 {
        (!(self.0 as u32)).into()
    }

    #[inline(always)]
    pub fn spend(self, cost: u32, betas: u32) -> Option<Budget> {
        self.0.checked_sub(u64::from(cost) << 32 | u64::from(betas)).map(Budget)
    }
}

impl State {
    /// Runs from `at` up to an instruction that needs more care, and leaves `at` there. Each β
    /// step costs at least one unit of `budget`.
    #[inline]
    pub fn run_inner_loop(&mut self, at: &mut Frame, budget: Budget) -> Budget {
        if self.code.is_wide {
            self.run_inner_loop_with::<false>(at, budget)
        } else {
            self.run_inner_loop_with::<true>(at, budget)
        }
    }

    /// If `NARROW`, every frame is taken to have `NARROW_FRAME` slots, and no slot needs a bounds check.
    #[inline(never)]
    fn run_inner_loop_with<const NARROW: bool>(
        &mut self,
        at: &mut Frame,
        mut budget: Budget,
    ) -> Budget {
        let State { code, memory, stack, callers, .. } = self;
        let stack = Cell::from_mut(&mut stack[..]).as_slice_of_cells();
        let window = |base: usize, size: u32| match NARROW {
            true => stack.get(base..base + NARROW_FRAME),
            false => stack.get(base..).filter(|frame| frame.len() >= size as usize),
        };
        let index = |slot: Slot| if NARROW { slot as usize % NARROW_FRAME } else { slot as usize };
        let (mut rest, mut base) = (code.ops[at.pc as usize..].iter(), at.base as usize);
        let mut frame = window(base, 0).expect("the stack has room for the running frame");
        macro_rules! get {
            ($slot:expr) => {
                frame[index($slot)].get()
            };
        }
        macro_rules! set {
            ($slot:expr, $word:expr) => {{
                let word = $word;
                frame[index($slot)].set(word)
            }};
        }
        macro_rules! captured {
            ($index:expr) => {
                memory.words[get!(0).address() + 1 + $index as usize]
            };
        }
        /// Leaves the instruction to `run`, unless this is `Some`.
        macro_rules! common {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => break,
                }
            };
        }
        macro_rules! jump_if {
            ($condition:expr, $target:expr) => {
                if $condition {
                    rest = code.ops[$target as usize..].iter()
                }
            };
        }
        /// The routine of a closure that takes so many arguments.
        macro_rules! routine {
            ($callee:expr, $count:expr) => {{
                let callee: Word = $callee;
                let entrance =
                    common!(callee.is(Tag::Closure).then(|| &code.entrances[callee.function()]));
                common!((entrance.count == $count).then_some(&entrance.body))
            }};
        }
        macro_rules! call {
            ($callee:expr, $at:expr, $count:expr, $next:expr) => {{
                let Routine { entry, length, size } = *routine!($callee, $count);
                let inner = common!(window(base + $at as usize, size));
                budget = common!(budget.spend(length, 1));
                callers.push(Frame { pc: $next, base: base as u32 });
                (rest, base, frame) =
                    (code.ops[entry as usize..].iter(), base + $at as usize, inner);
            }};
        }
        macro_rules! tail_call {
            ($callee:expr, $at:expr, $count:expr) => {{
                let Routine { entry, length, size } = *routine!($callee, $count);
                budget = common!(
                    budget.spend(length, 1).filter(|_| NARROW || size as usize <= frame.len())
                );
                move_down(frame, $at, $count);
                rest = code.ops[entry as usize..].iter();
            }};
        }
        macro_rules! give {
            ($value:expr) => {{
                let caller = common!(callers.pop());
                set!(0, $value);
                (rest, base) = (code.ops[caller.pc as usize..].iter(), caller.base as usize);
                frame = window(base, 0).expect("the stack never shrinks");
            }};
        }
        let filled = |word: Word| (word != Word::EMPTY).then_some(word);
        while let Some(op) = rest.next() {
            match *op {
                Op::Move { to, from } => set!(to, get!(from)),
                Op::Load { to, word } => set!(to, word),
                Op::Literal { to, index } => set!(to, code.literals[index as usize]),
                Op::Captured { to, index } => set!(to, captured!(index)),
                Op::CapturedDeref { to, index } => {
                    set!(to, common!(filled(memory.words[captured!(index).address()])))
                }
                Op::Global { to, index } => set!(to, common!(filled(code.values[index as usize]))),
                Op::Deref { to, cell } => {
                    set!(to, common!(filled(memory.words[get!(cell).address()])))
                }
                Op::Enclose(at) => set!(at, memory.cell(get!(at))),
                Op::Store { how, cell, from } => {
                    let place = &mut memory.words[get!(cell).address()];
                    *place = common!(
                        (how == Assign::Define || *place != Word::EMPTY).then_some(get!(from))
                    );
                }
                Op::StoreGlobal { how, index, from } => {
                    let place = &mut code.values[index as usize];
                    *place = common!(
                        (how == Assign::Define || *place != Word::EMPTY).then_some(get!(from))
                    );
                }
                Op::Close { to, function } => {
                    let (sources, address) =
                        (&code.functions[function as usize].sources, memory.words.len());
                    memory.words.push(Word::small(sources.len() as i32));
                    for source in sources {
                        let word = match *source {
                            Place::Local(slot) => get!(slot),
                            Place::Captured(index) => captured!(index),
                        };
                        memory.words.push(word);
                    }
                    budget =
                        budget.spend(budget.left().min(sources.len() as u32), 0).unwrap_or(budget);
                    set!(to, Word::closure(function, address));
                }
                Op::Call { at, count, next } => call!(get!(at), at, count, next),
                Op::TailCall { at, count } => tail_call!(get!(at), at, count),
                Op::CallGlobal { count, at, global, next } => {
                    let callee = code.values[global as usize];
                    set!(at, callee);
                    call!(callee, at, u32::from(count), next);
                }
                Op::TailCallGlobal { count, at, global } => {
                    let callee = code.values[global as usize];
                    set!(at, callee);
                    tail_call!(callee, at, u32::from(count));
                }
                Op::Again { at, entry, next } => {
                    if let Some((first, others)) = memory.split(get!(at + 2))
                        && let Some(inner) = window(base + at as usize, STEP_OF_A_LOOP)
                        && let Some(less) = budget.spend(STEP_OF_A_LOOP, 0)
                    {
                        inner[2].set(first);
                        inner[3].set(others);
                        if next == Op::NOWHERE {
                            move_down(frame, at, 3);
                        } else {
                            callers.push(Frame { pc: next, base: base as u32 });
                            (base, frame) = (base + at as usize, inner);
                        }
                        (rest, budget) = (code.ops[entry as usize..].iter(), less);
                    }
                }
                Op::Return(from) => give!(get!(from)),
                Op::ReturnWord(word) => give!(word),
                Op::Add { to, a, b } => set!(to, common!(get!(a).add(get!(b)))),
                Op::AddInt { to, a, b } => set!(to, common!(get!(a).add(Word::small(b)))),
                Op::Subtract { to, a, b } => set!(to, common!(get!(a).subtract(get!(b)))),
                Op::SubtractInt { to, a, b } => set!(to, common!(get!(a).subtract(Word::small(b)))),
                Op::Multiply { to, a, b } => set!(to, common!(get!(a).multiply(get!(b)))),
                Op::Quotient { to, a, b } => {
                    set!(to, common!(divide(get!(a), get!(b), |a, b| a / b)))
                }
                Op::Remainder { to, a, b } => {
                    set!(to, common!(divide(get!(a), get!(b), |a, b| a % b / 8)))
                }
                Op::Abs { to, from } => set!(to, common!(abs(get!(from)))),
                Op::Car { to, from } => set!(to, memory.words[common!(pair(get!(from)))]),
                Op::Cdr { to, from } => set!(to, memory.words[common!(pair(get!(from))) + 1]),
                Op::Select { to, from, path } => {
                    set!(to, common!(select(&memory.words, get!(from), path)))
                }
                Op::Cons { to, a, b } => set!(to, memory.pair(get!(a), get!(b))),
                Op::Element { shape, to, a, b } => {
                    set!(to, common!(memory.element(shape, get!(a), get!(b))))
                }
                Op::SetElement { shape, a, b, from } => {
                    common!(memory.set_element(shape, [get!(a), get!(b), get!(from)]))
                }
                Op::Quick { count, at, quick } => {
                    set!(at, common!(quick(memory, &frame[at as usize..][..count.into()])))
                }
                Op::IfOrdered { orders, a, b, target, .. } => {
                    let (a, b) = common!(get!(a).both_ints(get!(b)));
                    jump_if!(orders.include(a, b), target);
                }
                Op::IfOrderedInt { orders, a, b, target, .. } => {
                    let (a, b) = common!(get!(a).both_ints(Word::small(b)));
                    jump_if!(orders.include(a, b), target);
                }
                Op::IfIdentical { when, a, b, target } => {
                    jump_if!(memory.identical(get!(a), get!(b)) == when, target)
                }
                Op::IfNull { when, a, target } => jump_if!((get!(a) == Word::NIL) == when, target),
                Op::IfPair { when, a, target } => jump_if!(get!(a).is(Tag::Pair) == when, target),
                Op::IfTrue { when, truth, a, target } => {
                    let guard = get!(a);
                    let is_plain = truth == Truth::NotFalse
                        || truth == Truth::Boolean && (guard == Word::TRUE || guard == Word::FALSE);
                    jump_if!(common!(is_plain.then_some(guard != Word::FALSE)) == when, target);
                }
                Op::Jump(target) => jump_if!(true, target),
                Op::Beta => budget = common!(budget.spend(1, 1)),
                Op::Apply { .. } | Op::Fail(_) => break,
            }
        }
        *at = Frame { pc: (code.ops.len() - rest.len() - 1) as u32, base: base as u32 };
        budget
    }
}

/// Moves a call of so many arguments to the bottom of `frame`.
#[inline(always)]
pub(super) fn move_down(frame: &[Cell<Word>], at: Slot, count: u32) {
    // There are few, so the set-up of a vectorised loop would cost more than it saves.
    match &frame[at as usize..][..=count as usize] {
        [f, a] => frame.iter().zip([f.get(), a.get()]).for_each(|(slot, word)| slot.set(word)),
        [f, a, b] => {
            frame.iter().zip([f.get(), a.get(), b.get()]).for_each(|(slot, word)| slot.set(word))
        }
        [f, a, b, c] => frame
            .iter()
            .zip([f.get(), a.get(), b.get(), c.get()])
            .for_each(|(slot, word)| slot.set(word)),
        call => frame.iter().zip(call).for_each(|(slot, from)| slot.set(from.get())),
    }
}

#[inline(always)]
fn abs(word: Word) -> Option<Word> {
    word.is(Tag::Int).then(|| Word::int(word.value().abs()))?
}

#[inline(always)]
fn pair(word: Word) -> Option<usize> {
    word.is(Tag::Pair).then_some(word.address())
}

#[inline(always)]
fn select(heap: &[Word], mut word: Word, mut path: u8) -> Option<Word> {
    while path > 1 {
        (word, path) = (heap[pair(word)? + usize::from(path & 1)], path >> 1);
    }
    Some(word)
}

/// Only for operands on which every kind of division agrees. Both are eight times too large.
#[inline(always)]
fn divide(a: Word, b: Word, operation: impl Fn(u64, u64) -> u64) -> Option<Word> {
    let (a, b) = a.both_ints(b).filter(|(a, b)| *a >= 0 && *b > 0)?;
    Word::int(operation(a as u64, b as u64) as i64)
}
