//! From a weak head normal form to a normal form, with the user's names wherever they are safe.

use std::rc::Rc;

use lamcheck_semantics::{Binder, Few, Halt, Kind, Limit, Name, Scope, Term, stack};

use super::code::Node;
use super::run::Run;
use super::value::{Neutral, State, Thunk, Value};

pub(super) fn normal_form(run: &mut Run, value: &Value) -> Result<Term, Halt> {
    let mut quoter = Quoter { run, levels: Vec::new(), level: 0, hints: Vec::new(), nodes: 0 };
    let term = quoter.value(value)?;
    Ok(Namer {
        hints: quoter.hints.into_iter(),
        chosen: Scope::default(),
        holders: Scope::default(),
    }
    .term(&term))
}

/// Makes the normal form with each binder named after its depth, so that nothing is captured.
struct Quoter<'a, 'b> {
    run: &'a mut Run<'b>,
    levels: Vec<Name>,
    level: usize,
    /// The user's name for each binder, from left to right.
    hints: Vec<Name>,
    nodes: u64,
}

impl Quoter<'_, '_> {
    fn thunk(&mut self, thunk: &Rc<Thunk>) -> Result<Term, Halt> {
        let value = self.run.force(thunk)?;
        self.value(&value)
    }

    fn value(&mut self, value: &Value) -> Result<Term, Halt> {
        self.nodes += 1;
        if self.nodes > Limit::NODES {
            return Err(Limit::ResultSize.into());
        }
        self.run.depth += 1;
        self.run.meter.tick(self.run.depth)?;
        let kind = stack::guard(|| self.kind(value))?;
        self.run.depth -= 1;
        Ok(kind.into())
    }

    fn kind(&mut self, value: &Value) -> Result<Kind, Halt> {
        Ok(match value {
            Value::Const(constant) => Kind::Const(constant.clone()),
            Value::Closure(code, env) => {
                let Node::Abs(hint, style, body) = self.run.program[*code] else {
                    unreachable!("a closure has an abstraction")
                };
                if self.level == self.levels.len() {
                    self.levels.push(Name::new(&format!(" {}", self.level)));
                }
                let name = self.levels[self.level];
                self.hints.push(hint);
                let body = self.run.eval(
                    body,
                    &env.bind(Thunk::new(State::Forced(Neutral::Variable(name).into(), 0))),
                )?;
                self.level += 1;
                let body = self.value(&body)?;
                self.level -= 1;
                Kind::Abs(Binder { params: Few::one(name), body, style })
            }
            Value::Neutral(waiting) => match &waiting.0 {
                Neutral::Variable(name) => Kind::Var(*name),
                Neutral::App(operator, operands) => Kind::App(
                    self.value(operator)?,
                    operands.iter().map(|thunk| self.thunk(thunk)).collect::<Result<_, _>>()?,
                ),
                Neutral::Primitive(primitive, operands) => Kind::App(
                    Term::constant(*primitive),
                    operands.iter().map(|v| self.value(v)).collect::<Result<_, _>>()?,
                ),
                Neutral::If(truth, guard, [yes, no]) => {
                    Kind::If(*truth, [self.value(guard)?, self.thunk(yes)?, self.thunk(no)?])
                }
            },
        })
    }
}

/// Gives each binder its hint, or a variant of it if the hint would capture.
struct Namer {
    hints: std::vec::IntoIter<Name>,
    /// For each depth's name, the name that it has been given.
    chosen: Scope<Name>,
    /// The other way round.
    holders: Scope<Name>,
}

impl Namer {
    fn term(&mut self, term: &Term) -> Term {
        match term.kind() {
            Kind::Var(name) => {
                self.chosen.get(*name).map_or_else(|| term.clone(), |name| Term::var(*name))
            }
            _ => stack::guard(|| term.rebuild(self, Self::term, Self::binder)),
        }
    }

    fn binder(&mut self, binder: &Binder) -> Binder {
        let (level, depth) = (binder.params[0], self.chosen.depth());
        let captures = |name: Name| {
            binder.body.free().contains(self.holders.get(name).copied().unwrap_or(name))
        };
        let hint = self.hints.next().unwrap_or(level);
        let name = if captures(hint) { hint.fresh(captures) } else { hint };
        self.chosen.bind(level, name);
        self.holders.bind(name, level);
        let body = self.term(&binder.body);
        self.chosen.unwind(depth);
        self.holders.unwind(depth);
        binder.with(Few::one(name), body)
    }
}
