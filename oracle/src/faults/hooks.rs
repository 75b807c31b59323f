//! Slips with environments and closures, as hooks for the interpreter in `model.rs`.

use std::rc::Rc;

use lamcheck_semantics::{Binder, Cells, Datum, Kind, Name, Term};

use super::frames::{Env, Value, child};
use super::model::{Hooks, Model, RIGHT, name_of};

pub(super) const DYNAMIC_SCOPE: Hooks =
    Hooks { capture: |_, _, _| Env::default(), call_frame: |_, _, caller| child(caller), ..RIGHT };

pub(super) const OUTERMOST_WINS: Hooks = Hooks {
    find: |env, name| env.cells(name).last(),
    define: |model, target, env| {
        (RIGHT.define)(model, target, env).and(env.cells(name_of(target)).last())
    },
    ..SET_OUTERMOST
};

pub(super) const GLOBAL_WINS: Hooks =
    Hooks { find: |env, name| env.outermost().own(name).or(env.cells(name).next()), ..RIGHT };

pub(super) const EMPTY_CLOSURE: Hooks =
    Hooks { capture: |_, _, env| Rc::clone(env.outermost()), ..RIGHT };

pub(super) const SHARED_ACTIVATION: Hooks = Hooks {
    parameter: |model, abstraction, position, cell| {
        let shared = *model.kept.entry((abstraction.address(), position)).or_insert(cell);
        model.read(cell).into_iter().for_each(|argument| model.write(shared, argument));
        shared
    },
    ..RIGHT
};

pub(super) const NO_CALL_FRAME: Hooks =
    Hooks { call_frame: |_, (_, home), _| Rc::clone(home), ..RIGHT };

pub(super) const LET_LEAKS: Hooks = Hooks {
    let_frame: |model, term, values, binder, env| {
        Ok(Rc::clone(env).with(&binder.params, model.operands(term, values, env)?))
    },
    ..RIGHT
};

pub(super) const NAMES_LEAK: Hooks = Hooks {
    letrec_frame: |model, _, binder, env| model.declare(&binder.params, Rc::clone(env)),
    ..LET_LEAKS
};

pub(super) const NO_FRAME: Hooks = Hooks { call_frame: NO_CALL_FRAME.call_frame, ..NAMES_LEAK };

/// A `let*` is nested `let`s of one span, and so they all get the same frame.
pub(super) const ONE_FRAME: Hooks = Hooks {
    let_frame: |model, term, values, binder, env| {
        let frame = if env.maker.get() == term.span() { Rc::clone(env) } else { child(env) };
        frame.maker.set(term.span());
        for (name, value) in binder.params.iter().zip(values) {
            frame.bind(*name, model.by_value(value, &frame)?);
        }
        Ok(frame)
    },
    ..RIGHT
};

pub(super) const INNER_DEFINE_ESCAPES: Hooks = Hooks {
    letrec_frame: |model, term, binder, env| {
        if !is_body(term, binder) {
            return (RIGHT.letrec_frame)(model, term, binder, env);
        }
        let is_new = |name: &Name| env.cells(*name).next().is_none();
        let new: Vec<_> = binder.params.iter().copied().filter(is_new).collect();
        model.declare(&new, Rc::clone(env.outermost()));
        child(env)
    },
    ..RIGHT
};

pub(super) const DEFINITIONS_LEAK: Hooks = Hooks {
    letrec_frame: |model, term, binder, env| {
        let frame = if is_body(term, binder) { Rc::clone(env) } else { child(env) };
        model.declare(&binder.params, frame)
    },
    ..RIGHT
};

pub(super) const DEFINE_WRITES_TOP: Hooks = Hooks {
    define: |model, target, env| {
        // Only a `letrec` has left an empty cell in this very frame.
        let awaits = env.own(name_of(target)).is_some_and(|cell| model.read(cell).is_none());
        let frame = if awaits { env } else { env.outermost() };
        Some(model.own_cell(frame, name_of(target)))
    },
    ..INNER_DEFINE_ESCAPES
};

pub(super) const FIRST_DEFINITION_STAYS: Hooks = Hooks {
    define: |model, target, env| {
        let cell = (RIGHT.define)(model, target, env)?;
        Some(if model.read(cell).is_some() { model.allocate(None) } else { cell })
    },
    ..RIGHT
};

/// A definition finds the outer variable, and then leaves it alone.
pub(super) const OUTER_DEFINITION_STAYS: Hooks =
    Hooks { letrec_frame: INNER_DEFINE_ESCAPES.letrec_frame, ..FIRST_DEFINITION_STAYS };

pub(super) const SET_BINDS_LOCALLY: Hooks =
    Hooks { set: |model, target, env| Some(model.own_cell(env, name_of(target))), ..RIGHT };

pub(super) const SET_OUTERMOST: Hooks =
    Hooks { set: |_, target, env| env.cells(name_of(target)).last(), ..RIGHT };

pub(super) const SET_WRITES_TOP: Hooks = Hooks {
    set: |model, target, env| Some(model.own_cell(env.outermost(), name_of(target))),
    ..RIGHT
};

pub(super) const CLOSURE_COPIES: Hooks =
    Hooks { capture: |model, term, env| copy(model, term.free().iter(), env), ..RIGHT };

pub(super) const CLOSURE_COPIES_ALL: Hooks = Hooks { capture: copy_all, ..RIGHT };

/// A local variable that has no value yet is copied too, and the copy never gets one.
pub(super) const CLOSURE_COPIES_FRAMES: Hooks = Hooks {
    capture: |model, term, env| {
        let is_empty = |x: &Name| env.cells(*x).next().is_some_and(|c| model.read(c).is_none());
        let empty: Vec<_> = term.free().iter().filter(is_empty).collect();
        let frame = copy(model, term.free().iter(), env);
        model.declare(&empty, frame)
    },
    ..RIGHT
};

/// The frame that a call or a `let` makes starts as a copy of the environment that it extends.
pub(super) const FRAME_COPIES: Hooks = Hooks {
    call_frame: |model, (term, home), _| copy_all(model, term, home),
    let_frame: |model, term, values, binder, env| {
        let cells = model.operands(term, values, env)?;
        Ok(copy_all(model, term, env).with(&binder.params, cells))
    },
    ..RIGHT
};

pub(super) const BY_REFERENCE: Hooks = Hooks {
    operand: Some(|model, operand, env| match env.cells(name_of(operand)).next() {
        Some(cell) => Ok(cell),
        None => model.by_value(operand, env),
    }),
    ..RIGHT
};

pub(super) const BY_NAME: Hooks = Hooks {
    operand: Some(|model, operand, env| {
        Ok(model.allocate(Some(Value::closure(operand, Rc::clone(env)))))
    }),
    ..RIGHT
};

pub(super) const STRICT_IF: Hooks = Hooks {
    branch: |model, [yes, no], chosen, env| {
        Ok([model.eval(yes, env)?, model.eval(no, env)?][chosen].clone())
    },
    ..RIGHT
};

pub(super) const PRED_ZERO_IS_STUCK: Hooks = Hooks {
    refuses: |primitive, arguments| {
        primitive.name() == "pred" && matches!(arguments, [n] if n.outline() == 0.into())
    },
    ..RIGHT
};

/// A `letrec` that the program wrote is one span, where a definition has its own.
fn is_body(letrec: &Term, binder: &Binder) -> bool {
    matches!(binder.body.kind(), Kind::Seq([first, _]) if first.span() != letrec.span())
}

/// A frame over `env` with a copy of each of `names` that has a value.
fn copy(model: &mut Model, names: impl Iterator<Item = Name>, env: &Env) -> Env {
    let frame = child(env);
    for name in names {
        if let Some(value) = env.cells(name).next().and_then(|cell| model.read(cell)) {
            frame.bind(name, model.allocate(Some(value)));
        }
    }
    frame
}

fn copy_all(model: &mut Model, term: &Term, env: &Env) -> Env {
    copy(model, term.free().iter().chain(term.global_names()), env)
}
