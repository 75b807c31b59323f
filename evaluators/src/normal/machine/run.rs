//! Evaluates compiled code to a weak head normal form.

use std::rc::Rc;

use lamcheck_semantics::{Arity, Constant, Halt, Opaque, Primitive, RunError, stack};

use super::code::{Code, Node, Program};
use super::value::{Env, Neutral, State, Thunk, Value};
use crate::Meter;

pub(super) struct Run<'a> {
    pub program: &'a Program,
    pub meter: &'a mut Meter,
    pub depth: usize,
}

impl Run<'_> {
    pub fn eval(&mut self, code: Code, env: &Env) -> Result<Value, Halt> {
        self.depth += 1;
        self.meter.tick(self.depth)?;
        let value = stack::guard(|| self.head(code, env.clone()));
        self.depth -= 1;
        value
    }

    /// Like `eval`, but without its set-up where there is nothing to evaluate.
    #[inline]
    fn operator(&mut self, code: Code, env: &Env) -> Result<Value, Halt> {
        match self.program[code] {
            Node::Bound(index) => self.force(env.get(index)),
            Node::Abs(..) => Ok(Value::Closure(code, env.clone())),
            _ => self.eval(code, env),
        }
    }

    fn head(&mut self, mut code: Code, mut env: Env) -> Result<Value, Halt> {
        let program = self.program;
        loop {
            (code, env) = match &program[code] {
                Node::Bound(index) => return self.force(env.get(*index)),
                Node::Free(name) => return Ok(Neutral::Variable(*name).into()),
                Node::Const(constant) => return Ok(Value::Const(constant.clone())),
                Node::Abs(..) => return Ok(Value::Closure(code, env)),
                Node::Let(bound, body) => self.enter(*body, &env, self.delay(*bound, &env))?,
                Node::App(operator, operands, span) => {
                    let (mut function, mut operands) =
                        (self.operator(*operator, &env)?, &operands[..]);
                    loop {
                        match (&function, operands) {
                            (Value::Closure(abstraction, home), [operand, later @ ..]) => {
                                let (body, inner) = self.enter(
                                    program.body(*abstraction),
                                    home,
                                    self.delay(*operand, &env),
                                )?;
                                if later.is_empty() {
                                    break (body, inner);
                                }
                                (function, operands) = (self.eval(body, &inner)?, later);
                            }
                            _ => {
                                return self
                                    .stuck_or_delta(function, operands, &env)
                                    .map_err(|halt| halt.or_at(*span));
                            }
                        }
                    }
                }
                Node::If(truth, [guard, yes, no], span) => match self.eval(*guard, &env)? {
                    guard @ Value::Neutral(_) => {
                        return Ok(Neutral::If(
                            *truth,
                            guard,
                            [*yes, *no].map(|branch| self.delay(branch, &env)),
                        )
                        .into());
                    }
                    guard => match truth
                        .of(outline(&guard))
                        .map_err(|error| Halt::from(error).or_at(*span))?
                    {
                        true => (*yes, env),
                        false => (*no, env),
                    },
                },
            };
            self.meter.work(1)?;
        }
    }

    #[inline]
    fn enter(&mut self, body: Code, env: &Env, operand: Rc<Thunk>) -> Result<(Code, Env), Halt> {
        self.meter.beta()?;
        Ok((body, env.bind(operand)))
    }

    /// A variable passes on its own thunk, so that chains of them do not grow.
    #[inline]
    fn delay(&self, code: Code, env: &Env) -> Rc<Thunk> {
        match self.program[code] {
            Node::Bound(index) => Rc::clone(env.get(index)),
            Node::Abs(..) => Thunk::new(State::Forced(Value::Closure(code, env.clone()), 0)),
            _ => Thunk::new(State::Delayed(code, env.clone())),
        }
    }

    #[inline]
    pub fn force(&mut self, thunk: &Thunk) -> Result<Value, Halt> {
        let (code, env) = match &*thunk.state.borrow() {
            State::Forced(value, betas) => {
                return Ok(self.meter.replay(*betas).map(|()| value.clone())?);
            }
            State::Delayed(code, env) => (*code, env.clone()),
        };
        let before = self.meter.betas();
        let value = self.eval(code, &env)?;
        thunk.state.replace(State::Forced(value.clone(), self.meter.betas() - before));
        Ok(value)
    }

    /// An application that takes no β step.
    #[inline(never)]
    fn stuck_or_delta(
        &mut self,
        function: Value,
        operands: &[Code],
        env: &Env,
    ) -> Result<Value, Halt> {
        match function {
            Value::Neutral(_) => Ok(Neutral::App(
                function,
                operands.iter().map(|code| self.delay(*code, env)).collect(),
            )
            .into()),
            Value::Const(Constant::Primitive(primitive)) => self.delta(primitive, operands, env),
            Value::Const(constant) => Err(RunError::NotAFunction(constant).into()),
            Value::Closure(..) => {
                Err(RunError::Arity { expected: Arity::exactly(1), found: 0 }.into())
            }
        }
    }

    fn delta(&mut self, primitive: Primitive, operands: &[Code], env: &Env) -> Result<Value, Halt> {
        primitive.laziness(operands.len())?;
        let values =
            operands.iter().map(|code| self.eval(*code, env)).collect::<Result<Vec<_>, _>>()?;
        if values.iter().any(|value| matches!(value, Value::Neutral(_))) {
            return Ok(Neutral::Primitive(primitive, values).into());
        }
        let result = primitive.on_outlines(values.iter().map(outline))?;
        Ok(match result.as_constant() {
            Some(constant) => Value::Const(constant.clone()),
            None => Value::Closure(self.program.choice(&result), Env::default()),
        })
    }
}

fn outline(value: &Value) -> Constant {
    if let Value::Const(constant) = value {
        constant.clone()
    } else {
        Constant::Opaque(Opaque::Function)
    }
}
