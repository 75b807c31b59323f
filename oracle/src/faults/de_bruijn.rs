//! A normal-order normaliser with de Bruijn indices, that makes one slip.

use std::rc::Rc;

use lamcheck_evaluators::Meter;
use lamcheck_semantics::{Halt, Kind, Limit, Name, RunError, Term, stack};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slip {
    ShiftNone,
    ShiftAll,
    ShiftOffByOne,
    CutoffNotRaised,
    ReplacesAll,
    ReplacesNone,
    ReplacementNotShifted,
    IndexNotRaised,
    BetaNeverShifts,
    BetaDoesNotShiftBack,
}

/// Terms are kept shallow enough to be dropped by plain recursion.
const DEEPEST: usize = 1000;

enum Node {
    Index(i64),
    Abs(Nameless),
    App(Nameless, Nameless),
}

type Nameless = Rc<Node>;

pub(super) fn normalise(slip: Slip, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
    // Free variables are numbered in the order in which they are first written.
    let mut free = Vec::new();
    let nameless = remove_names(term, &mut Vec::new(), &mut free)?;
    let normal = Reducer { slip, meter, depth: 0 }.normal(&nameless)?;
    restore_names(&normal, 0, &free)
}

fn remove_names(
    term: &Term,
    bound: &mut Vec<Name>,
    free: &mut Vec<Name>,
) -> Result<Nameless, Halt> {
    Ok(Rc::new(match term.kind() {
        _ if term.size() as usize > DEEPEST => return Err(Limit::Depth.into()),
        Kind::Var(x) => {
            free.extend((!bound.contains(x) && !free.contains(x)).then_some(*x));
            Node::Index(
                bound.iter().rev().chain(free.iter()).position(|y| y == x).unwrap_or(0) as i64
            )
        }
        Kind::Abs(binder) => {
            bound.push(binder.params[0]);
            let body = remove_names(&binder.body, bound, free)?;
            bound.pop();
            Node::Abs(body)
        }
        Kind::App(operator, operands) => Node::App(
            remove_names(operator, bound, free)?,
            remove_names(&operands[0], bound, free)?,
        ),
        _ => return Err(Halt::unsupported("constants")),
    }))
}

fn restore_names(term: &Nameless, depth: i64, free: &[Name]) -> Result<Term, Halt> {
    let at = |level: i64| Name::new(&format!("b{level}b"));
    stack::guard(|| match &**term {
        Node::Index(index) if (0..depth).contains(index) => Ok(Term::var(at(depth - 1 - index))),
        Node::Index(index) => match usize::try_from(index - depth).ok().and_then(|i| free.get(i)) {
            Some(name) => Ok(Term::var(*name)),
            None => Err(RunError::Unbound(at(*index)).into()),
        },
        Node::Abs(body) => Ok(Term::abs(at(depth), restore_names(body, depth + 1, free)?)),
        Node::App(operator, operand) => Ok(Term::app(
            restore_names(operator, depth, free)?,
            restore_names(operand, depth, free)?,
        )),
    })
}

struct Reducer<'a> {
    slip: Slip,
    meter: &'a mut Meter,
    depth: usize,
}

impl Reducer<'_> {
    fn deeper(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<Nameless, Halt>,
    ) -> Result<Nameless, Halt> {
        self.meter.work(1)?;
        self.depth += 1;
        let result = if self.depth > DEEPEST {
            Err(Limit::Depth.into())
        } else {
            stack::guard(|| step(self))
        };
        self.depth -= 1;
        result
    }

    fn normal(&mut self, term: &Nameless) -> Result<Nameless, Halt> {
        let term = self.head(term)?;
        self.deeper(|this| match &*term {
            Node::Index(_) => Ok(Rc::clone(&term)),
            Node::Abs(body) => Ok(Rc::new(Node::Abs(this.normal(body)?))),
            Node::App(operator, operand) => {
                Ok(Rc::new(Node::App(this.normal(operator)?, this.normal(operand)?)))
            }
        })
    }

    fn head(&mut self, term: &Nameless) -> Result<Nameless, Halt> {
        let Node::App(operator, operand) = &**term else { return Ok(Rc::clone(term)) };
        self.deeper(|this| {
            let function = this.head(operator)?;
            let Node::Abs(body) = &*function else {
                return Ok(Rc::new(Node::App(function, Rc::clone(operand))));
            };
            let up = i64::from(this.slip != Slip::BetaNeverShifts);
            let operand = this.shift(operand, up, 0)?;
            let replaced = this.substitute(body, 0, &operand)?;
            let result = this.shift(
                &replaced,
                if this.slip == Slip::BetaDoesNotShiftBack { 0 } else { -up },
                0,
            )?;
            this.head(&result)
        })
    }

    fn shift(&mut self, term: &Nameless, by: i64, cutoff: i64) -> Result<Nameless, Halt> {
        self.deeper(|this| {
            Ok(Rc::new(match &**term {
                Node::Index(index) => {
                    let moves = match this.slip {
                        Slip::ShiftNone => false,
                        Slip::ShiftAll => true,
                        Slip::ShiftOffByOne => *index > cutoff,
                        _ => *index >= cutoff,
                    };
                    Node::Index(if moves { index + by } else { *index })
                }
                Node::Abs(body) => Node::Abs(this.shift(
                    body,
                    by,
                    cutoff + i64::from(this.slip != Slip::CutoffNotRaised),
                )?),
                Node::App(operator, operand) => {
                    Node::App(this.shift(operator, by, cutoff)?, this.shift(operand, by, cutoff)?)
                }
            }))
        })
    }

    fn substitute(
        &mut self,
        term: &Nameless,
        index: i64,
        value: &Nameless,
    ) -> Result<Nameless, Halt> {
        self.deeper(|this| {
            Ok(match &**term {
                Node::Index(found) => {
                    let replaced = this.slip == Slip::ReplacesAll
                        || *found == index && this.slip != Slip::ReplacesNone;
                    Rc::clone(if replaced { value } else { term })
                }
                Node::Abs(body) => {
                    let value =
                        this.shift(value, i64::from(this.slip != Slip::ReplacementNotShifted), 0)?;
                    Rc::new(Node::Abs(this.substitute(
                        body,
                        index + i64::from(this.slip != Slip::IndexNotRaised),
                        &value,
                    )?))
                }
                Node::App(operator, operand) => Rc::new(Node::App(
                    this.substitute(operator, index, value)?,
                    this.substitute(operand, index, value)?,
                )),
            })
        })
    }
}
