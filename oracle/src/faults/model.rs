//! An interpreter with frames and closures, as people write them. Each step at which they slip
//! is a hook, which does the right thing here.

use std::collections::HashMap;
use std::rc::Rc;

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{
    Action, Arity, Assign, Binder, Cells, Changes, Constant, Datum, Halt, Identity, Kind, Limit,
    Location, Name, Outside, Primitive, Register, RunError, Runtime, Span, Surplus, Template, Term,
    View, stack,
};

use super::frames::{Env, Value, child};

pub(super) type Step<T> = Result<T, Halt>;
type Operand = fn(&mut Model, &Term, &Env) -> Step<Location>;
type LetFrame = fn(&mut Model, &Term, &[Term], &Binder, &Env) -> Step<Env>;

/// A fault replaces one or two of these, and takes the rest from [`RIGHT`].
#[derive(Debug)]
pub(super) struct Hooks {
    /// The cell that a variable is read from.
    pub find: fn(&Env, Name) -> Option<Location>,
    /// The cell that a definition of a variable writes to.
    pub define: fn(&mut Model, &Term, &Env) -> Option<Location>,
    /// The cell that an assignment writes to.
    pub set: fn(&mut Model, &Term, &Env) -> Option<Location>,
    /// The environment that the closure of an abstraction keeps.
    pub capture: fn(&mut Model, &Term, &Env) -> Env,
    /// The cell for an operand, if it is not passed by value.
    pub operand: Option<Operand>,
    /// The frame for a call of a closure, given the caller's environment.
    pub call_frame: fn(&mut Model, &(Term, Env), &Env) -> Env,
    /// The cell of an abstraction's parameter at some position, given its argument's.
    pub parameter: fn(&mut Model, &Term, usize, Location) -> Location,
    /// The frame for the body of a `let`, with its values bound.
    pub let_frame: LetFrame,
    /// The frame for a `letrec` or a body with definitions, with an empty cell for each name.
    pub letrec_frame: fn(&mut Model, &Term, &Binder, &Env) -> Env,
    /// The value of the branch at some position.
    pub branch: fn(&mut Model, [&Term; 2], usize, &Env) -> Step<Value>,
    /// Whether a primitive fails on these arguments, though it should not.
    pub refuses: fn(Primitive, &[Value]) -> bool,
}

pub(super) const RIGHT: Hooks = Hooks {
    find: |env, name| env.cells(name).next(),
    define: |model, target, env| match target.kind() {
        Kind::Global(global) => Some(model.own_cell(env, global.name)),
        _ => env.cells(name_of(target)).next(),
    },
    set: |_, target, env| env.cells(name_of(target)).next(),
    capture: |_, _, env| Rc::clone(env),
    operand: None,
    call_frame: |_, (_, home), _| child(home),
    parameter: |_, _, _, cell| cell,
    let_frame: |model, term, values, binder, env| {
        let cells = model.operands(term, values, env)?;
        Ok(child(env).with(&binder.params, cells))
    },
    letrec_frame: |model, _, binder, env| model.declare(&binder.params, child(env)),
    branch: |model, branches, chosen, env| model.eval(branches[chosen], env),
    refuses: |_, _| false,
};

/// The calls that fit on the stack. This interpreter has no tail calls.
const STACK_FRAMES: usize = 2000;

pub(super) struct Model<'a> {
    hooks: &'static Hooks,
    /// The forms to which the hooks apply, if not to all.
    within: Option<&'a [Span]>,
    meter: &'a mut Meter,
    cells: Vec<Option<Value>>,
    registers: [Option<Value>; Register::ALL.len()],
    changes: Changes,
    calls: usize,
    /// Cells that a hook keeps for a term and a position in it.
    pub kept: HashMap<(usize, usize), Location>,
}

pub(super) fn evaluate(
    hooks: &'static Hooks,
    within: Option<&[Span]>,
    term: &Term,
    meter: &mut Meter,
) -> Step<Term> {
    let ((cells, registers, kept), changes) = (Default::default(), Changes::of(term));
    let mut model = Model { hooks, within, meter, cells, registers, changes, calls: 0, kept };
    let value = model.eval(&apart_from_globals(term), &Env::default())?;
    Ok(model.read_back(&value)?.frozen(&value, &model)?)
}

/// Lowering may give a temporary the name of a global, and here both are kept in frames.
fn apart_from_globals(term: &Term) -> Term {
    let binder = |(): &mut (), binder: &Binder| {
        let clashes = |x| binder.params.contains(&x) && binder.body.global_names().any(|y| y == x);
        let new = |x| clashes(x).then(|| Name::new(&format!(" {x}")));
        let body = binder.body.substitute(|x| new(x).map(Term::var));
        binder.with(binder.params.map(|x| new(*x).unwrap_or(*x)), apart_from_globals(&body))
    };
    stack::guard(|| term.rebuild(&mut (), |(), part| apart_from_globals(part), binder))
}

impl Model<'_> {
    fn hooks(&self, term: &Term) -> &'static Hooks {
        let applies = self.within.is_none_or(|spans| spans.contains(&term.span()));
        if applies { self.hooks } else { &RIGHT }
    }

    pub fn eval(&mut self, term: &Term, env: &Env) -> Step<Value> {
        self.meter.work(1)?;
        let hooks = self.hooks(term);
        stack::guard(|| match term.kind() {
            Kind::Const(constant) => Ok(Value::Const(constant.clone())),
            Kind::Pair(_) => Ok(Value::quoted(term)),
            Kind::Var(_) | Kind::Global(_) => self.variable(term, env),
            Kind::Abs(_) => Ok(Value::closure(term, (hooks.capture)(self, term, env))),
            Kind::App(operator, operands) => self.application(operator, operands, env),
            Kind::Let(values, binder) => {
                let inner = (hooks.let_frame)(self, term, values, binder, env)?;
                self.meter.beta()?;
                self.eval(&binder.body, &inner)
            }
            Kind::Letrec(binder) => {
                let inner = (hooks.letrec_frame)(self, term, binder, env);
                self.eval(&binder.body, &inner)
            }
            Kind::If(truth, [guard, yes, no]) => {
                let holds = truth.of(self.eval(guard, env)?.outline())?;
                (hooks.branch)(self, [yes, no], usize::from(!holds), env)
            }
            Kind::Seq([first, second]) => {
                self.eval(first, env).and_then(|_| self.eval(second, env))
            }
            Kind::Assign(how, parts) => {
                let (targets, terms) = Assign::halves(parts);
                let place = if *how == Assign::Define { hooks.define } else { hooks.set };
                for (target, value) in targets.iter().zip(self.values(terms, env)?) {
                    let cell = place(self, target, env);
                    self.write(cell.ok_or(RunError::Unbound(name_of(target)))?, value);
                }
                Ok(Value::Const(Constant::Unspecified))
            }
            Kind::Cell(_) | Kind::Unsupported(_) => Err(Halt::unsupported("this form")),
        })
    }

    fn values(&mut self, terms: &[Term], env: &Env) -> Step<Vec<Value>> {
        terms.iter().map(|term| self.eval(term, env)).collect()
    }

    fn variable(&mut self, variable: &Term, env: &Env) -> Step<Value> {
        let name = name_of(variable);
        let value = match ((self.hooks(variable).find)(env, name), variable.kind()) {
            (Some(cell), _) => self.read(cell).ok_or(RunError::Uninitialised)?,
            (None, Kind::Global(global)) => Value::Const(global.initial_value()?),
            (None, _) => return Err(RunError::Unbound(name).into()),
        };
        match &value {
            Value::Closure(thunk) if !matches!(thunk.0.kind(), Kind::Abs(_)) => {
                self.eval(&thunk.0, &thunk.1)
            }
            _ => Ok(value),
        }
    }

    /// The cell of `name` in the innermost frame of `env`, which is made if there is none.
    pub fn own_cell(&mut self, env: &Env, name: Name) -> Location {
        env.own(name).unwrap_or_else(|| {
            let cell = self.allocate(None);
            env.bind(name, cell);
            cell
        })
    }

    /// `frame`, with an empty cell for each of `names`.
    pub fn declare(&mut self, names: &[Name], frame: Env) -> Env {
        frame.with(names, names.iter().map(|_| self.allocate(None)))
    }

    /// A new cell with the value of `operand`.
    pub fn by_value(&mut self, operand: &Term, env: &Env) -> Step<Location> {
        self.eval(operand, env).map(|value| self.allocate(Some(value)))
    }

    /// A cell for each operand of the `let` or the abstraction that is `receiver`.
    pub fn operands(
        &mut self,
        receiver: &Term,
        operands: &[Term],
        env: &Env,
    ) -> Step<Vec<Location>> {
        let pass =
            self.hooks(receiver).operand.unwrap_or(|model, term, env| model.by_value(term, env));
        operands.iter().map(|operand| pass(self, operand, env)).collect()
    }

    fn application(&mut self, operator: &Term, operands: &[Term], env: &Env) -> Step<Value> {
        let function = self.eval(operator, env)?;
        if let Value::Closure(closure) = &function
            && self.hooks(&closure.0).operand.is_some()
            && closure.0.kind().binder().is_some_and(|b| b.style.surplus == Surplus::Refused)
        {
            let cells = self.operands(&closure.0, operands, env)?;
            return self.enter(closure, cells, env);
        }
        let arguments = self.values(operands, env)?;
        self.apply(&function, arguments, env)
    }

    fn apply(&mut self, function: &Value, mut arguments: Vec<Value>, env: &Env) -> Step<Value> {
        let (closure, binder) = match function {
            Value::Closure(closure) if let Some(binder) = closure.0.kind().binder() => {
                (closure, binder)
            }
            Value::Const(Constant::Primitive(primitive))
                if !(self.hooks.refuses)(*primitive, &arguments) =>
            {
                return self.primitive(*primitive, arguments, env);
            }
            other => return Err(RunError::NotAFunction(other.outline()).into()),
        };
        if binder.is_curried_over(arguments.len()) {
            let later = arguments.split_off(1);
            let result = self.apply(function, arguments, env)?;
            return self.apply(&result, later, env);
        }
        binder.arity().check(arguments.len())?;
        if binder.style.surplus == Surplus::Listed {
            let rest = arguments.split_off(binder.params.len() - 1);
            arguments.push(self.list(&rest));
        }
        let cells = arguments.into_iter().map(|value| self.allocate(Some(value))).collect();
        self.enter(closure, cells, env)
    }

    fn enter(&mut self, closure: &(Term, Env), cells: Vec<Location>, caller: &Env) -> Step<Value> {
        let (abstraction, hooks) = (&closure.0, self.hooks(&closure.0));
        let Some(Binder { params, body, .. }) = abstraction.kind().binder() else {
            return Err(Halt::unsupported("this form"));
        };
        Arity::exactly(params.len()).check(cells.len())?;
        self.meter.beta()?;
        let frame = (hooks.call_frame)(self, closure, caller);
        let cell = |(i, cell)| (hooks.parameter)(self, abstraction, i, cell);
        let frame = frame.with(params, cells.into_iter().enumerate().map(cell));
        self.calls += 1;
        if self.calls > STACK_FRAMES {
            return Err(RunError::User("stack overflow".to_owned()).into());
        }
        let value = self.eval(body, &frame);
        self.calls -= 1;
        value
    }

    fn primitive(&mut self, primitive: Primitive, arguments: Vec<Value>, env: &Env) -> Step<Value> {
        match primitive.apply(self, &arguments)? {
            Action::Value(value) => Ok(value),
            Action::Unfold(Template::Call, mut call) => self.apply(&call.remove(0), call, env),
            Action::Unfold(template, holes) => {
                // The holes get names that no program has, and that no other unfolding has either.
                let name = |i| Name::new(&format!(" {i} {}", self.cells.len() % 4096));
                let names: Vec<_> = (0..holes.len()).map(name).collect();
                let cells = holes.into_iter().map(|value| self.allocate(Some(value)));
                let frame = child(env).with(&names, cells);
                let variables: Vec<_> = names.into_iter().map(Term::var).collect();
                self.eval(&template.fill(&variables, Default::default()), &frame)
            }
            Action::Capture(_) | Action::Resume(..) => Err(Halt::unsupported("continuations")),
        }
    }

    fn read_back(&mut self, value: &Value) -> Result<Term, Halt> {
        self.meter.work(8)?;
        let is_plain =
            |term: &Term| term.kind().binder().is_some_and(|b| b.style.identity == Identity::None);
        stack::guard(|| match (value, value.view()) {
            (Value::Closure(closure), _) if is_plain(&closure.0) => {
                let mut images = HashMap::new();
                for name in closure.0.free().iter() {
                    if let Ok(value) = self.variable(&Term::var(name), &closure.1) {
                        images.insert(name, self.read_back(&value)?);
                    }
                }
                Ok(closure.0.substitute(|name| images.remove(&name)))
            }
            (_, View::Pair(first, rest)) => {
                Ok(Term::cons(self.read_back(&first)?, self.read_back(&rest)?))
            }
            (_, View::Atom(constant)) => Ok(Term::constant(constant)),
        })
    }
}

pub(super) fn name_of(variable: &Term) -> Name {
    match variable.kind() {
        Kind::Var(name) => *name,
        Kind::Global(global) => global.name,
        _ => Name::new(" "),
    }
}

impl Cells for Model<'_> {
    type Value = Value;

    fn allocate(&mut self, contents: Option<Value>) -> Location {
        self.cells.push(contents);
        Location(self.cells.len() as u32 - 1)
    }

    fn read(&self, location: Location) -> Option<Value> {
        self.cells[location.0 as usize].clone()
    }

    fn write(&mut self, location: Location, contents: Value) {
        self.cells[location.0 as usize] = Some(contents);
    }

    fn read_register(&self, register: Register) -> Option<Value> {
        self.registers[register as usize].clone()
    }

    fn write_register(&mut self, register: Register, contents: Value) {
        self.registers[register as usize] = Some(contents);
    }

    fn stored(&self) -> Changes {
        self.changes
    }
}

impl Outside for Model<'_> {
    fn print(&mut self, text: &str) -> Result<(), Limit> {
        self.meter.print(text)
    }

    fn read_line(&mut self) -> Option<String> {
        None
    }

    fn spend(&mut self) -> Result<(), Limit> {
        self.meter.spend()
    }
}
