//! `cek`: the CEK machine, ⟨t, ρ, κ⟩ → ⟨t′, ρ′, κ′⟩. It is meant to be read.
//!
//! The continuation κ is a list of frames, and not Rust's stack, so `call/cc` can keep it and use it
//! any number of times. The store is shown only where a rule uses it.

mod watched;

use std::rc::Rc;

use lamcheck_semantics::{
    Action, Assign, Binder, Cells, Changes, Constant, Continuation, Counted, Datum, Dialect, Env,
    Halt, Kind, Primitive, RunError, Runtime, Span, Surplus, Template, Term, Value, stack,
};

use crate::driver::store::{Store, Stored, World};
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `cek`, by value.
#[derive(Clone, Copy, Debug)]
pub struct Cek;

/// What the machine does next.
enum Control {
    /// Evaluates a term.
    Eval(Term, Env),
    /// Gives a value to the continuation.
    Return(Value),
}

/// A term that waits for the values of its parts, with those that it has so far: `(v₁ v₂ □ t₄)`.
#[derive(Clone)]
struct Frame {
    term: Term,
    env: Env,
    values: Vec<Value>,
}

impl Frame {
    /// The part that is in the hole, unless all have their values.
    fn next_part(&self) -> Option<&Term> {
        let done = self.values.len();
        match self.term.kind() {
            Kind::App(..) => self.term.child(done),
            Kind::Let(bound, _) => bound.get(done),
            Kind::Assign(_, parts) => Assign::halves(parts).1.get(done),
            Kind::If(_, [first, ..]) | Kind::Seq([first, _]) => (done == 0).then_some(first),
            _ => None,
        }
    }
}

struct Machine<'a> {
    /// κ
    frames: Frames,
    /// The κ of each continuation that has been captured. The object holds a position here.
    captured: &'a mut Vec<Frames>,
    world: World<'a, Value>,
}

type Next = Result<Control, Halt>;

impl Machine<'_> {
    fn run(&mut self, term: &Term) -> Result<Value, Halt> {
        let mut control = Control::Eval(term.clone(), Env::default());
        loop {
            self.world.meter.tick(self.frames.depth())?;
            self.world.within_memory()?;
            let frame = match control {
                Control::Eval(term, env) => Frame { term, env, values: Vec::new() },
                // ⟨v, (v₁ □ t₃) : κ⟩ → ⟨(v₁ v t₃), κ⟩
                Control::Return(value) => {
                    let Some(mut frame) = self.frames.pop() else { return Ok(value) };
                    frame.values.push(value);
                    frame
                }
            };
            control = self.step(frame)?;
        }
    }

    fn step(&mut self, frame: Frame) -> Next {
        // ⟨(v₁ t₂ t₃), ρ, κ⟩ → ⟨t₂, ρ, (v₁ □ t₃) : κ⟩
        if let Some(part) = frame.next_part() {
            let control = Control::Eval(part.clone(), frame.env.clone());
            self.frames.push(frame);
            return Ok(control);
        }
        self.reduce(&frame).or_else(|halt| self.raise(halt, frame.term.span()))
    }

    /// A term that is stuck raises an error object, if there is a handler for one.
    fn raise(&mut self, halt: Halt, span: Span) -> Next {
        let call = halt.or_at(span).raised(&mut self.world)?;
        Ok(unfold(Template::Call, call, span))
    }

    /// The rules for a term whose parts have their values.
    fn reduce(&mut self, Frame { term, env, values }: &Frame) -> Next {
        Ok(match term.kind() {
            Kind::Const(_) | Kind::Pair(_) => Control::Return(Value::quoted(term)),

            // ⟨x, ρ, κ⟩ → ⟨ρ(x), κ⟩, or ⟨σ(ℓ), κ⟩ if ρ(x) = ℓ
            Kind::Var(x) => Control::Return(match env.lookup(*x).ok_or(RunError::Unbound(*x))? {
                Value::Cell(cell) => self.world.fetch(Stored::Cell(*cell))?,
                value => value.clone(),
            }),
            Kind::Global(global) => Control::Return(self.world.fetch(Stored::Global(*global))?),

            // ⟨λx. t, ρ, κ⟩ → ⟨[ρ](λx. t), κ⟩
            Kind::Abs(_) => Control::Return(Value::closure(env, term)),

            Kind::App(..) => self.apply(values, term.span())?,

            // ⟨let x = v in t, ρ, κ⟩ → ⟨t, (ρ, x↦v), κ⟩
            Kind::Let(_, binder) => self.enter(binder, env, values)?,

            // ⟨if true then t₂ else t₃, ρ, κ⟩ → ⟨t₂, ρ, κ⟩, and likewise for false
            Kind::If(truth, [_, yes, no]) => {
                let branch = if truth.of(values[0].outline())? { yes } else { no };
                Control::Eval(branch.clone(), env.clone())
            }

            // ⟨(begin v t), ρ, κ⟩ → ⟨t, ρ, κ⟩
            Kind::Seq([_, next]) => Control::Eval(next.clone(), env.clone()),

            // ⟨(letrec ((x t₁)) t₂), ρ, κ⟩ → ⟨(begin (define x t₁) t₂), (ρ, x↦ℓ), κ⟩, with ℓ new
            Kind::Letrec(binder) => {
                let bind = |env: Env, x: &_| env.bind(*x, Value::Cell(self.world.allocate(None)));
                Control::Eval(binder.body.clone(), binder.params.iter().fold(env.clone(), bind))
            }

            // ⟨(set! x v), ρ, κ⟩ | σ → ⟨unspecified, κ⟩ | σ, ρ(x)↦v
            Kind::Assign(how, parts) => {
                for (target, value) in parts.iter().zip(values) {
                    self.world.assign(*how, Stored::in_env(env, target)?, value.clone())?;
                }
                Control::Return(Value::Const(Constant::Unspecified))
            }

            Kind::Cell(_) => return Err(Halt::unsupported("a location in a program")),
            Kind::Unsupported(what) => return Err(Halt::unsupported(what.as_str())),
        })
    }

    /// Calls the first of `call` on the others.
    fn apply(&mut self, call: &[Value], span: Span) -> Next {
        match &call[0] {
            Value::Closure(closure) if let Kind::Abs(binder) = closure.term.kind() => {
                match binder.is_curried_over(call.len() - 1) {
                    true => Ok(unfold(Template::Curry, call.to_vec(), span)),
                    // ⟨([ρ′](λx. t) v), κ⟩ → ⟨t, (ρ′, x↦v), κ⟩
                    false => self.enter(binder, &closure.env, &call[1..]),
                }
            }
            _ => self.delta(call).map(|action| self.act(action, span)),
        }
    }

    /// δ: what a call comes to, if it is not of a closure.
    fn delta(&mut self, call: &[Value]) -> Result<Action<Value>, Halt> {
        match &call[0] {
            Value::Const(Constant::Primitive(p)) => p.apply(&mut self.world, &call[1..]),
            _ => Primitive::CALL_OBJECT.apply(&mut self.world, call),
        }
    }

    fn act(&mut self, action: Action<Value>, span: Span) -> Control {
        match action {
            // ⟨(p v), κ⟩ → ⟨δ(p, v), κ⟩
            Action::Value(value) => Control::Return(value),
            Action::Unfold(template, holes) => unfold(template, holes, span),

            // ⟨(call/cc f), κ⟩ → ⟨(f k), κ⟩, where k holds κ
            Action::Capture(receiver) => {
                let position = Value::Const((self.captured.len() as i64).into());
                self.captured.push(self.frames.clone());
                let k = Continuation::capture(&mut self.world, position);
                unfold(Template::Call, vec![receiver, k.0], span)
            }

            // ⟨(k v), κ′⟩ → ⟨v, κ⟩, where k holds κ
            Action::Resume(k, value) => {
                let position = k.context(&self.world).outline().as_index();
                self.frames =
                    position.and_then(|i| self.captured.get(i)).cloned().unwrap_or_default();
                Control::Return(value)
            }
        }
    }

    /// A parameter that is assigned is bound to a new cell that holds its value.
    fn enter(&mut self, binder: &Binder, env: &Env, arguments: &[Value]) -> Next {
        binder.arity().check(arguments.len())?;
        self.world.meter.beta()?;
        let mut values = arguments.to_vec();
        if binder.style.surplus == Surplus::Listed {
            let rest = values.split_off(binder.params.len() - 1);
            values.push(self.world.list(&rest));
        }
        let mut env = env.clone();
        for (i, (x, value)) in binder.params.iter().zip(values).enumerate() {
            env = match binder.is_cell(i) {
                true => env.bind(*x, Value::Cell(self.world.allocate(Some(value)))),
                false => env.bind(*x, value),
            };
        }
        Ok(Control::Eval(binder.body.clone(), env))
    }
}

/// ⟨(p v), κ⟩ → ⟨u, x↦v …, κ⟩, where (p v) unfolds to u with v … in its holes x …
fn unfold(template: Template, holes: Vec<Value>, span: Span) -> Control {
    let (env, term) = template.in_env(&holes, span);
    Control::Eval(term, env)
}

/// κ ::= ε | frame : κ. A copy shares the frames.
#[derive(Clone, Default)]
struct Frames(Option<Rc<Link>>);

struct Link {
    frame: Frame,
    rest: Frames,
    depth: usize,
    _counted: Counted,
}

impl Frames {
    fn depth(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.depth)
    }

    fn push(&mut self, frame: Frame) {
        let (depth, rest) = (self.depth() + 1, std::mem::take(self));
        self.0 = Some(Rc::new(Link { frame, rest, depth, _counted: Counted::default() }));
    }

    fn pop(&mut self) -> Option<Frame> {
        let (frame, rest) = match Rc::try_unwrap(self.0.take()?) {
            Ok(link) => (link.frame, link.rest),
            Err(shared) => (shared.frame.clone(), shared.rest.clone()),
        };
        *self = rest;
        Some(frame)
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(stack::release);
    }
}

impl Evaluator for Cek {
    fn name(&self) -> &'static str {
        EvaluatorName::Cek.name()
    }

    /// The other dialects have no continuations, and four evaluators without this one.
    fn suits(&self, dialect: Dialect) -> bool {
        dialect == Dialect::Scheme
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        self.session(Changes::of(term))(term, meter)
    }

    fn session(&self, changes: Changes) -> Session<'_> {
        let (mut store, mut captured) = (Store::new(changes), Vec::new());
        Box::new(move |term, meter| {
            let world = World::start(&mut store, meter);
            let mut machine = Machine { frames: Frames::default(), captured: &mut captured, world };
            let (earlier, last) = term.top_level_forms();
            earlier.into_iter().try_for_each(|form| machine.run(form).map(drop))?;
            let value = machine.run(last)?;
            Ok(value.read_back()?.frozen(&value, &machine.world)?)
        })
    }
}
