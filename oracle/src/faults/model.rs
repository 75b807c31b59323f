//! An interpreter with frames and closures, as people write them, that makes one slip.

use std::collections::HashMap;
use std::rc::Rc;

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{
    Action, Assign, Binder, Cells, Constant, Datum, Dialect, Fault, Halt, Heap, Identity, Kind,
    Limit,
};
use lamcheck_semantics::{
    Location, Name, Outside, Primitive, Surplus, Template, Term, Truth, View, stack,
};

use super::frames::{Env, Value, child};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slip {
    DynamicScope,
    OutermostWins,
    EmptyClosure,
    SharedActivation,
    LetLeaks,
    InnerDefineEscapes,
    DefineWritesTop,
    ParametersReversed,
    RestReversed,
    ClosureCopies,
    SetBindsLocally,
    SetOutermost,
    ByReference,
    ZeroIsFalse,
    NilIsFalse,
    HostTruth,
    OnlyTrueIsTrue,
    StrictIf,
    ByName,
    EqIsEqual,
    NoTailCalls,
    /// The first primitive does what the second should.
    Means(&'static str, &'static str),
    UnaryMinusIsIdentity,
    ComparesTwo,
    PredZeroIsStuck,
}

/// The calls that fit on the stack of an interpreter without tail calls.
const STACK_FRAMES: usize = 2000;

struct Model<'a> {
    slip: Slip,
    meter: &'a mut Meter,
    cells: Vec<Option<Value>>,
    top: Env,
    /// For `SharedActivation`: the cell of each parameter, by its function's body.
    shared: HashMap<(usize, usize), Location>,
    calls: usize,
}

pub(super) fn evaluate(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    let top = Env::default();
    let mut model = Model {
        slip,
        meter,
        cells: Vec::new(),
        top: Rc::clone(&top),
        shared: HashMap::new(),
        calls: 0,
    };
    let value = model.eval(&apart_from_globals(term), &top)?;
    model.read_back(&value)
}

/// Lowering may give a temporary the name of a global, and here both are kept in frames.
fn apart_from_globals(term: &Term) -> Term {
    let binder = |(): &mut (), binder: &Binder| {
        let params = binder.params.map(|x| {
            if binder.body.global_names().any(|name| name == *x) {
                Name::new(&format!(" {x}"))
            } else {
                *x
            }
        });
        let new = |x| {
            binder
                .params
                .iter()
                .zip(params.iter())
                .find(|(old, new)| **old == x && old != new)
                .map(|(_, new)| Term::var(*new))
        };
        binder.with(params.clone(), apart_from_globals(&binder.body.substitute(new)))
    };
    stack::guard(|| term.rebuild(&mut (), |(), part| apart_from_globals(part), binder))
}

impl Model<'_> {
    fn eval(&mut self, term: &Term, env: &Env) -> Result<Value, Halt> {
        self.meter.work(1)?;
        stack::guard(|| match term.kind() {
            Kind::Const(constant) => Ok(Value::Const(constant.clone())),
            Kind::Pair([first, rest]) => {
                Ok(Value::cons(self.eval(first, env)?, self.eval(rest, env)?))
            }
            Kind::Var(_) | Kind::Global(_) => self.variable(term, env),
            Kind::Abs(_) => Ok(Value::Closure(Rc::new((term.clone(), self.captured(term, env))))),
            Kind::App(operator, operands) => self.application(operator, operands, env),
            Kind::Let(bound, binder) => {
                let cells = self.operands(bound, env)?;
                self.meter.beta()?;
                let leaks = self.slip == Slip::LetLeaks;
                let inner = if leaks { Rc::clone(env) } else { child(env) };
                binder.params.iter().zip(cells).for_each(|(name, cell)| inner.bind(*name, cell));
                self.eval(&binder.body, &inner)
            }
            Kind::Letrec(binder) => {
                let inner = child(env);
                // A `letrec` that the program wrote is one span, where a definition has its own.
                let escapes = matches!(self.slip, Slip::InnerDefineEscapes | Slip::DefineWritesTop)
                    && binder
                        .body
                        .children()
                        .next()
                        .is_some_and(|first| first.span() != term.span());
                for &name in binder.params.iter() {
                    let cell = self.allocate(None);
                    match env.cells(name).next() {
                        Some(_) if escapes => {}
                        None if escapes => self.top.bind(name, cell),
                        _ => inner.bind(name, cell),
                    }
                }
                self.eval(&binder.body, &inner)
            }
            Kind::If(truth, [guard, yes, no]) => {
                let guard = self.eval(guard, env)?;
                let holds = self.holds(*truth, guard.outline())?;
                match self.slip {
                    Slip::StrictIf => {
                        Ok([self.eval(yes, env)?, self.eval(no, env)?][usize::from(!holds)].clone())
                    }
                    _ => self.eval(if holds { yes } else { no }, env),
                }
            }
            Kind::Seq([first, second]) => {
                self.eval(first, env).and_then(|_| self.eval(second, env))
            }
            Kind::Assign(how, parts) => self.assignment(*how, parts, env),
            Kind::Cell(_) | Kind::Unsupported(_) => Err(Halt::unsupported("this form")),
        })
    }

    fn holds(&self, truth: Truth, guard: Constant) -> Result<bool, Fault> {
        Ok(match (self.slip, &guard) {
            (Slip::ZeroIsFalse | Slip::HostTruth, Constant::Number(n)) => !n.is_zero(),
            (Slip::NilIsFalse | Slip::HostTruth, Constant::Nil) => false,
            (Slip::HostTruth, Constant::Text(text)) => !text.is_empty(),
            (Slip::OnlyTrueIsTrue, _) => guard == true.into(),
            _ => truth.of(guard)?,
        })
    }

    fn cell(&self, variable: &Term, env: &Env, outermost: bool) -> Result<Location, Halt> {
        let mut cells = env.cells(name_of(variable));
        Ok(if outermost { cells.last() } else { cells.next() }
            .ok_or(Fault::Unbound(name_of(variable)))?)
    }

    fn variable(&mut self, variable: &Term, env: &Env) -> Result<Value, Halt> {
        let value =
            match (self.cell(variable, env, self.slip == Slip::OutermostWins), variable.kind()) {
                (Err(_), Kind::Global(global)) => Value::Const(global.initial_value()?),
                (cell, _) => self.read(cell?).ok_or(Fault::Uninitialised)?,
            };
        match &value {
            Value::Closure(thunk) if !matches!(thunk.0.kind(), Kind::Abs(_)) => {
                self.eval(&thunk.0, &thunk.1)
            }
            _ => Ok(value),
        }
    }

    fn captured(&mut self, abstraction: &Term, env: &Env) -> Env {
        match self.slip {
            Slip::EmptyClosure => Rc::clone(&self.top),
            Slip::ClosureCopies => {
                let copy = child(env);
                for name in abstraction.free().iter() {
                    if let Some(value) = env.cells(name).next().and_then(|cell| self.read(cell)) {
                        copy.bind(name, self.allocate(Some(value)));
                    }
                }
                copy
            }
            _ => Rc::clone(env),
        }
    }

    fn assignment(&mut self, how: Assign, parts: &[Term], env: &Env) -> Result<Value, Halt> {
        let (targets, terms) = Assign::halves(parts);
        let values =
            terms.iter().map(|term| self.eval(term, env)).collect::<Result<Vec<_>, _>>()?;
        for (target, value) in targets.iter().zip(values) {
            // Only a `letrec` has left an empty cell in this very frame.
            let awaits = || env.own(name_of(target)).is_some_and(|cell| self.read(cell).is_none());
            let escapes = (how, self.slip) == (Assign::Define, Slip::DefineWritesTop) && !awaits();
            let env = &Rc::clone(if escapes { &self.top } else { env });
            let is_new = match how {
                Assign::Set => self.slip == Slip::SetBindsLocally,
                Assign::Define => escapes || matches!(target.kind(), Kind::Global(_)),
            };
            if is_new && env.own(name_of(target)).is_none() {
                env.bind(name_of(target), self.allocate(None));
            }
            let outermost = self.slip == Slip::OutermostWins
                || how == Assign::Set && self.slip == Slip::SetOutermost;
            self.write(self.cell(target, env, outermost)?, value);
        }
        Ok(Value::Const(Constant::Unspecified))
    }

    /// A cell for each operand.
    fn operands(&mut self, operands: &[Term], env: &Env) -> Result<Vec<Location>, Halt> {
        let cell = |operand: &Term| match (self.slip, operand.kind()) {
            (Slip::ByReference, Kind::Var(_) | Kind::Global(_))
                if let Ok(cell) = self.cell(operand, env, false) =>
            {
                Ok(cell)
            }
            (Slip::ByName, _) => {
                Ok(self.allocate(Some(Value::Closure(Rc::new((operand.clone(), Rc::clone(env)))))))
            }
            _ => self.eval(operand, env).map(|value| self.allocate(Some(value))),
        };
        operands.iter().map(cell).collect()
    }

    fn application(
        &mut self,
        operator: &Term,
        operands: &[Term],
        env: &Env,
    ) -> Result<Value, Halt> {
        let function = self.eval(operator, env)?;
        let is_plain =
            |term: &Term| term.kind().binder().is_some_and(|b| b.style.surplus == Surplus::Refused);
        if let (Value::Closure(closure), Slip::ByName | Slip::ByReference) = (&function, self.slip)
            && is_plain(&closure.0)
        {
            let cells = self.operands(operands, env)?;
            return self.enter(closure, cells, env);
        }
        let arguments = operands
            .iter()
            .map(|operand| self.eval(operand, env))
            .collect::<Result<Vec<_>, _>>()?;
        self.apply(&function, arguments, env)
    }

    fn apply(
        &mut self,
        function: &Value,
        mut arguments: Vec<Value>,
        env: &Env,
    ) -> Result<Value, Halt> {
        let (closure, binder) = match function {
            Value::Closure(closure) if let Some(binder) = closure.0.kind().binder() => {
                (closure, binder)
            }
            Value::Const(Constant::Primitive(primitive)) => {
                return self.primitive(*primitive, arguments, env);
            }
            other => return Err(Fault::NotAFunction(other.outline()).into()),
        };
        if binder.is_curried_over(arguments.len()) {
            let later = arguments.split_off(1);
            let result = self.apply(function, arguments, env)?;
            return self.apply(&result, later, env);
        }
        binder.arity().check(arguments.len())?;
        if binder.style.surplus == Surplus::Listed {
            let mut rest = arguments.split_off(binder.params.len() - 1);
            if self.slip == Slip::RestReversed {
                rest.reverse();
            }
            arguments.push(self.list(&rest));
        } else if self.slip == Slip::ParametersReversed {
            arguments.reverse();
        }
        let cells = arguments.into_iter().map(|value| self.allocate(Some(value))).collect();
        self.enter(closure, cells, env)
    }

    fn enter(
        &mut self,
        (abstraction, home): &(Term, Env),
        cells: Vec<Location>,
        caller: &Env,
    ) -> Result<Value, Halt> {
        let Some(Binder { params, body, .. }) = abstraction.kind().binder() else {
            return Err(Halt::unsupported("this form"));
        };
        lamcheck_semantics::Arity::exactly(params.len()).check(cells.len())?;
        self.meter.beta()?;
        let frame = child(if self.slip == Slip::DynamicScope { caller } else { home });
        for (i, (name, mut cell)) in params.iter().zip(cells).enumerate() {
            if self.slip == Slip::SharedActivation {
                let contents = self.read(cell);
                cell = *self.shared.entry((abstraction.address(), i)).or_insert(cell);
                self.cells[cell.0 as usize] = contents;
            }
            frame.bind(*name, cell);
        }
        self.calls += 1;
        if self.calls > STACK_FRAMES {
            return Err(Fault::User("stack overflow".to_owned()).into());
        }
        let value = self.eval(body, &frame);
        self.calls -= 1;
        value
    }

    fn primitive(
        &mut self,
        mut primitive: Primitive,
        mut arguments: Vec<Value>,
        env: &Env,
    ) -> Result<Value, Halt> {
        let instead =
            |name| Primitive::named(Dialect::Scheme, Name::new(name)).unwrap_or(primitive);
        match (self.slip, primitive.name(), &arguments[..]) {
            (Slip::Means(from, to), name, _) if name == from => primitive = instead(to),
            (Slip::EqIsEqual, "eq?" | "eqv?", _) => primitive = instead("equal?"),
            (Slip::UnaryMinusIsIdentity, "-", [_]) => primitive = instead("+"),
            (Slip::ComparesTwo, "=" | "<" | ">" | "<=" | ">=", _) => arguments.truncate(2),
            (Slip::PredZeroIsStuck, "pred", [n]) if n.outline() == 0.into() => {
                return Err(Fault::NotAFunction(0.into()).into());
            }
            _ => {}
        }
        match primitive.apply(self, &arguments)? {
            Action::Value(value) => Ok(value),
            Action::Unfold(Template::Call, mut call) => self.apply(&call.remove(0), call, env),
            Action::Unfold(template, holes) => {
                // The holes get names that no program has, and that no other unfolding has either.
                let names: Vec<_> = (0..holes.len())
                    .map(|i| Name::new(&format!(" {i} {}", self.cells.len() % 4096)))
                    .collect();
                let frame = child(env);
                names
                    .iter()
                    .zip(holes)
                    .for_each(|(name, value)| frame.bind(*name, self.allocate(Some(value))));
                self.eval(
                    &template.fill(
                        &names.into_iter().map(Term::var).collect::<Vec<_>>(),
                        Default::default(),
                    ),
                    &frame,
                )
            }
        }
    }

    fn read_back(&mut self, value: &Value) -> Result<Term, Halt> {
        self.meter.work(8)?;
        stack::guard(|| match (value, value.view()) {
            (Value::Closure(closure), _)
                if closure
                    .0
                    .kind()
                    .binder()
                    .is_some_and(|b| b.style.identity == Identity::None) =>
            {
                let mut images = HashMap::new();
                for name in closure
                    .0
                    .free()
                    .iter()
                    .filter(|_| self.slip != Slip::DynamicScope)
                    .collect::<Vec<_>>()
                {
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

fn name_of(variable: &Term) -> Name {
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
