//! Weak head normal forms, thunks and environments. Nothing here is recursive, so there are no cycles.

use std::cell::RefCell;
use std::rc::Rc;

use lamcheck_semantics::{Constant, Counted, Name, Primitive, Truth, stack};

use super::code::Code;

#[derive(Clone)]
pub(super) enum Value {
    Closure(Code, Env),
    Const(Constant),
    Neutral(Rc<Waiting>),
}

/// A term that cannot go on until a variable has a value.
pub(super) enum Neutral {
    Variable(Name),
    App(Value, Vec<Rc<Thunk>>),
    Primitive(Primitive, Vec<Value>),
    If(Truth, Value, [Rc<Thunk>; 2]),
}

pub(super) struct Waiting(pub Neutral, Counted);

impl From<Neutral> for Value {
    fn from(neutral: Neutral) -> Value {
        Value::Neutral(Rc::new(Waiting(neutral, Counted::default())))
    }
}

impl Drop for Waiting {
    fn drop(&mut self) {
        stack::release(std::mem::replace(
            &mut self.0,
            Neutral::Primitive(Primitive::SUCC, Vec::new()),
        ));
    }
}

pub(super) struct Thunk {
    pub state: RefCell<State>,
}

pub(super) enum State {
    Delayed(Code, Env),
    /// Its value, and the β steps that reaching it takes.
    Forced(Value, u64),
}

impl Thunk {
    #[inline]
    pub fn new(state: State) -> Rc<Thunk> {
        Rc::new(Thunk { state: RefCell::new(state) })
    }
}

#[derive(Clone, Default)]
pub(super) struct Env(Option<Rc<Link>>);

struct Link {
    /// Empty only while it is dropped.
    thunk: Option<Rc<Thunk>>,
    next: Env,
    /// Further down, as in Myers's applicative stack, so that a lookup takes logarithmic time.
    jump: Env,
    length: u32,
    _cell: Counted,
}

/// A chain this short is walked faster than it is jumped.
const SHORT: u32 = 64;

impl Env {
    #[inline]
    pub fn bind(&self, thunk: Rc<Thunk>) -> Env {
        let length = self.length() + 1;
        let jump = match &self.0 {
            Some(link) if length > SHORT => match &link.jump.0 {
                Some(far)
                    if far.jump.0.is_some()
                        && link.length - far.length == far.length - far.jump.length() =>
                {
                    far.jump.clone()
                }
                _ => self.clone(),
            },
            _ => Env::default(),
        };
        Env(Some(Rc::new(Link {
            thunk: Some(thunk),
            next: self.clone(),
            jump,
            length,
            _cell: Counted::default(),
        })))
    }

    #[inline]
    fn length(&self) -> u32 {
        self.0.as_ref().map_or(0, |link| link.length)
    }

    /// The thunk so many steps down.
    #[inline]
    pub fn get(&self, index: u32) -> &Rc<Thunk> {
        let (wanted, mut env) = (self.length() - index, self);
        loop {
            let link = env.0.as_deref().expect("the compiler counts the binders");
            if let (true, Some(thunk)) = (link.length == wanted, &link.thunk) {
                return thunk;
            }
            env = if link.length > SHORT && link.jump.length() >= wanted {
                &link.jump
            } else {
                &link.next
            };
        }
    }
}

impl Drop for Link {
    #[inline]
    fn drop(&mut self) {
        stack::release((self.thunk.take(), self.jump.0.take(), self.next.0.take()));
    }
}
