//! The primitives that call procedures, use the store, or reach outside the program.

use super::atomic::Operands;
use super::lists::Lists;
use super::{Action, Primitive, Template};
use crate::dialect::sexp::Writer;
use crate::{Constant, Halt, Limit, RunError, Runtime, View, cells};

#[derive(Clone, Copy)]
pub(super) enum ControlOperation {
    Apply,
    Map,
    ForEach,
    /// Makes a promise of a thunk. A promise's state is the pair (forced? . value or thunk).
    Delay,
    MakePromise,
    Force,
    /// Gives a promise its value, unless computing that value already has.
    Resolve,
    Display,
    Write,
    Newline,
    /// Displays a value on a line, and returns it.
    Print,
    Input,
    Error,
    /// The `primal` dialect's `z`.
    ZeroTest,
}

pub(super) fn apply<H: Runtime>(
    operation: ControlOperation,
    who: Primitive,
    runtime: &mut H,
    arguments: &[H::Value],
) -> Result<Action<H::Value>, Halt> {
    use ControlOperation::*;
    let text = |runtime: &H, value: &H::Value, quoted| -> Result<String, Limit> {
        let text =
            Writer { dialect: who.dialect(), quoted }.datum(value, |value| runtime.view(value))?;
        cells::spent(text.len() as u64 / 4);
        Ok(text)
    };
    if let (Apply | Map | ForEach, [function, ..]) = (operation, arguments)
        && let found = runtime.view(function).outline()
        && !found.is_function()
    {
        return Err(RunError::NotAFunction(found).into());
    }
    Ok(Action::Value(match (operation, arguments) {
        (Apply, [front @ .., last]) => {
            let rest = Lists { who, runtime }.items(last)?;
            return Ok(Action::Unfold(Template::Call, [front, &rest].concat()));
        }
        (Map | ForEach, [function, lists @ ..]) => {
            let mut walker = Lists { who, runtime };
            let heads =
                lists.iter().map(|list| walker.next(list)).collect::<Result<Vec<_>, _>>()?;
            let (template, end) = match operation {
                Map => (Template::Map(who), Constant::Nil),
                _ => (Template::ForEach(who), Constant::Unspecified),
            };
            let Some((firsts, rests)) = heads.into_iter().collect::<Option<(Vec<_>, Vec<_>)>>()
            else {
                return Ok(Action::Value(runtime.atom(end)));
            };
            return Ok(Action::Unfold(template, [vec![function.clone()], firsts, rests].concat()));
        }
        (MakePromise, [value]) if runtime.promised(value).is_some() => value.clone(),
        (Delay | MakePromise, [value]) => {
            let state = state(runtime, matches!(operation, MakePromise), value);
            runtime.promise(state)
        }
        (Force, [promise]) => match progress(runtime, promise) {
            None => return Err(who.needs("a promise", runtime.view(promise).outline())),
            Some((true, value)) => value,
            Some((false, thunk)) => {
                return Ok(Action::Unfold(Template::Force, vec![promise.clone(), thunk]));
            }
        },
        (Resolve, [promise, value]) => match progress(runtime, promise) {
            Some((true, earlier)) => earlier,
            _ => {
                let state = state(runtime, true, value);
                runtime.fulfil(promise, state);
                value.clone()
            }
        },
        (Display | Write, [value]) => {
            let text = text(runtime, value, matches!(operation, Write))?;
            runtime.outside().print(&text)?;
            runtime.atom(Constant::Unspecified)
        }
        (Newline, []) => {
            runtime.outside().print("\n")?;
            runtime.atom(Constant::Unspecified)
        }
        (Print, [value]) => {
            let text = text(runtime, value, false)? + "\n";
            runtime.outside().print(&text)?;
            value.clone()
        }
        (Input, []) => {
            let end = RunError::OutOfRange { who: who.name(), why: "there is no more input" };
            let line = runtime.outside().read_line().ok_or(end)?;
            runtime.atom(line.into())
        }
        (Error, [message, irritants @ ..]) => {
            let mut words = vec![text(runtime, message, false)?];
            for irritant in irritants.iter().take(16) {
                words.push(text(runtime, irritant, true)?);
            }
            return Err(RunError::User(words.join(" ")).into());
        }
        (ZeroTest, [number]) => {
            let outlines = &[runtime.view(number).outline()];
            let zero = Operands { who: who.name(), outlines }.number(0)?.is_zero();
            return Ok(Action::Unfold(Template::Choose { first: zero }, Vec::new()));
        }
        // An output procedure with a port. The arity check has ruled out anything else.
        _ => {
            let found = arguments.last().map_or(Constant::Nil, |port| runtime.view(port).outline());
            return Err(who.needs("a port", found));
        }
    }))
}

fn state<H: Runtime>(runtime: &mut H, forced: bool, contents: &H::Value) -> H::Value {
    let forced = runtime.atom(forced.into());
    runtime.cons(forced, contents.clone())
}

/// Whether `promise` has been forced, and its value or its thunk.
fn progress<H: Runtime>(runtime: &H, promise: &H::Value) -> Option<(bool, H::Value)> {
    let View::Pair(forced, contents) = runtime.view(&runtime.promised(promise)?) else {
        return None;
    };
    Some((runtime.view(&forced).outline() == true.into(), contents))
}
