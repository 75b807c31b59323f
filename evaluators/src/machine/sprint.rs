//! The inner loop: the common case of each instruction, with nothing that can fail.

use lamcheck_semantics::{Assign, Truth};

use super::code::{Op, Place, Slot};
use super::run::{Frame, State};
use super::word::{Tag, Word};

/// The instructions of one step of `map` or `for-each`, and the slots of its frame, at most.
const STEP_OF_A_LOOP: u32 = 16;

impl State {
    /// Runs from `frame` up to an instruction that needs more care, and leaves `frame` at that one.
    /// Calls and β steps are paid for from `budget`, at least one for each. Gives the β steps taken.
    #[inline(never)]
    pub fn sprint(&mut self, frame: &mut Frame, budget: &mut u32) -> u64 {
        let State { code, memory, stack, callers, .. } = self;
        let (ops, functions, values, stack) =
            (&code.ops[..], &code.functions[..], &mut code.values[..], &mut stack[..]);
        let entrances = &code.entrances[..];
        let (mut pc, mut base, mut left, mut betas) =
            (frame.pc as usize, frame.base as usize, *budget, 0);
        macro_rules! slot {
            ($slot:expr) => {
                stack[base + $slot as usize]
            };
        }
        macro_rules! captured {
            ($index:expr) => {
                memory.words[stack[base].address() + 1 + $index as usize]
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
                    pc = $target as usize;
                    continue;
                }
            };
        }
        macro_rules! call {
            ($at:expr, $count:expr) => {{
                let (callee, start) = (slot!($at), base + $at as usize);
                let entrance =
                    common!(callee.is(Tag::Closure).then(|| entrances[callee.function()]));
                let fits =
                    entrance.count == $count && start + entrance.body.size as usize <= stack.len();
                left = common!(left.checked_sub(entrance.body.length).filter(|_| fits));
                callers.push(Frame { pc: pc as u32 + 1, base: base as u32 });
                (pc, base, betas) = (entrance.body.entry as usize, start, betas + 1);
                continue;
            }};
        }
        macro_rules! tail_call {
            ($at:expr, $count:expr) => {{
                let callee = slot!($at);
                let entrance =
                    common!(callee.is(Tag::Closure).then(|| entrances[callee.function()]));
                let fits =
                    entrance.count == $count && base + entrance.body.size as usize <= stack.len();
                left = common!(left.checked_sub(entrance.body.length).filter(|_| fits));
                move_down(&mut stack[base..], $at, $count);
                (pc, betas) = (entrance.body.entry as usize, betas + 1);
                continue;
            }};
        }
        macro_rules! give {
            ($from:expr) => {{
                let caller = common!(callers.pop());
                stack[base] = slot!($from);
                (pc, base) = (caller.pc as usize, caller.base as usize);
                continue;
            }};
        }
        let filled = |word: Word| (word != Word::EMPTY).then_some(word);
        loop {
            match ops[pc] {
                Op::Move { to, from } => slot!(to) = slot!(from),
                Op::Load { to, word } => slot!(to) = word,
                Op::Literal { to, index } => slot!(to) = code.literals[index as usize],
                Op::Captured { to, index } => slot!(to) = captured!(index),
                Op::CapturedDeref { to, index } => {
                    slot!(to) = common!(filled(memory.words[captured!(index).address()]))
                }
                Op::Global { to, index } => slot!(to) = common!(filled(values[index as usize])),
                Op::Deref { to, cell } => {
                    slot!(to) = common!(filled(memory.words[slot!(cell).address()]))
                }
                Op::Enclose(at) => slot!(at) = memory.slot(Tag::Cell, slot!(at)),
                Op::Store { how, cell, from } => {
                    let place = &mut memory.words[slot!(cell).address()];
                    *place = common!(
                        (how == Assign::Define || *place != Word::EMPTY).then_some(slot!(from))
                    );
                }
                Op::StoreGlobal { how, index, from } => {
                    let place = &mut values[index as usize];
                    *place = common!(
                        (how == Assign::Define || *place != Word::EMPTY).then_some(slot!(from))
                    );
                }
                Op::Close { to, function } => {
                    let (sources, address) =
                        (&functions[function as usize].sources, memory.words.len());
                    memory.words.push(Word::small(sources.len() as i32));
                    for source in sources {
                        let word = match *source {
                            Place::Local(slot) => slot!(slot),
                            Place::Captured(index) => captured!(index),
                        };
                        memory.words.push(word);
                    }
                    left = left.saturating_sub(sources.len() as u32);
                    slot!(to) = Word::closure(function, address);
                }
                Op::Call { at, count } => call!(at, count),
                Op::TailCall { at, count } => tail_call!(at, count),
                Op::Again { at, entry, tail } => {
                    let has_room = base + (at + STEP_OF_A_LOOP) as usize <= stack.len();
                    if let (Some((first, rest)), Some(less)) =
                        (memory.split(slot!(at + 2)), left.checked_sub(STEP_OF_A_LOOP))
                        && has_room
                    {
                        (slot!(at + 2), slot!(at + 3), left) = (first, rest, less);
                        if tail {
                            move_down(&mut stack[base..], at, 3);
                        } else {
                            callers.push(Frame { pc: pc as u32 + 2, base: base as u32 });
                            base += at as usize;
                        }
                        pc = entry as usize;
                        continue;
                    }
                }
                Op::Return(from) => give!(from),
                Op::Add { to, a, b } => slot!(to) = common!(slot!(a).add(slot!(b))),
                Op::AddInt { to, a, b } => slot!(to) = common!(slot!(a).add(Word::small(b))),
                Op::Subtract { to, a, b } => slot!(to) = common!(slot!(a).subtract(slot!(b))),
                Op::SubtractInt { to, a, b } => {
                    slot!(to) = common!(slot!(a).subtract(Word::small(b)))
                }
                Op::Multiply { to, a, b } => slot!(to) = common!(slot!(a).multiply(slot!(b))),
                Op::Quotient { to, a, b } => {
                    slot!(to) = common!(divide(slot!(a), slot!(b), |a, b| a / b))
                }
                Op::Remainder { to, a, b } => {
                    slot!(to) = common!(divide(slot!(a), slot!(b), |a, b| a % b / 8))
                }
                Op::Abs { to, from } => {
                    slot!(to) = common!(
                        slot!(from)
                            .is(Tag::Int)
                            .then(|| Word::int(slot!(from).value().abs()))
                            .flatten()
                    )
                }
                Op::Car { to, from } => slot!(to) = memory.words[common!(pair(slot!(from)))],
                Op::Cdr { to, from } => slot!(to) = memory.words[common!(pair(slot!(from))) + 1],
                Op::Select { to, from, path } => {
                    slot!(to) = common!(select(&memory.words, slot!(from), path))
                }
                Op::Cons { to, a, b } => slot!(to) = memory.pair(slot!(a), slot!(b)),
                Op::IfOrdered { when, orders, a, b, target } => {
                    let (a, b) = common!(slot!(a).both_ints(slot!(b)));
                    jump_if!(orders.include(a, b) == when, target);
                }
                Op::IfOrderedInt { when, orders, a, b, target } => {
                    let (a, b) = common!(slot!(a).both_ints(Word::small(b)));
                    jump_if!(orders.include(a, b) == when, target);
                }
                Op::IfIdentical { when, a, b, target } => {
                    jump_if!(memory.identical(slot!(a), slot!(b)) == when, target)
                }
                Op::IfNull { when, a, target } => jump_if!((slot!(a) == Word::NIL) == when, target),
                Op::IfPair { when, a, target } => jump_if!(slot!(a).is(Tag::Pair) == when, target),
                Op::IfTrue { when, truth, a, target } => {
                    let guard = slot!(a);
                    let is_plain = truth == Truth::NotFalse
                        || truth == Truth::Boolean && (guard == Word::TRUE || guard == Word::FALSE);
                    jump_if!(common!(is_plain.then_some(guard != Word::FALSE)) == when, target);
                }
                Op::Jump(target) => jump_if!(true, target),
                Op::Beta => (left, betas) = (common!(left.checked_sub(1)), betas + 1),
                Op::Apply { .. } | Op::Fail(_) => break,
            }
            pc += 1;
            // A third of all instructions are these, and a test finds them sooner than the table.
            match ops[pc] {
                Op::Call { at, count } => call!(at, count),
                Op::TailCall { at, count } => tail_call!(at, count),
                Op::Return(from) => give!(from),
                _ => {}
            }
        }
        (*frame, *budget) = (Frame { pc: pc as u32, base: base as u32 }, left);
        betas
    }
}

/// Moves a call of so many arguments to the bottom of `frame`. There are few, and a loop is
/// faster than `copy_within`.
#[inline(always)]
pub(super) fn move_down(frame: &mut [Word], at: Slot, count: u32) {
    (0..=count as usize).for_each(|i| frame[i] = frame[at as usize + i]);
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
