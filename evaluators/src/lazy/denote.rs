//! `denote`: Henderson and Morris's semantic function V, which maps a term to a mathematical value.
//!
//! ```text
//! V = A + (V × V) + (V → V)
//! ```
//!
//! A function is a closure of the host, and applying it is the host's application. The host is
//! strict, so an element of V is held as a `Lazy` one. ⊥ cannot be computed: this gives the finite
//! approximation in which only so many applications are unfolded as the fuel allows, and a limit
//! where that is ⊥. The paper's V is ⊥ on errors too; here they keep their class.

use std::cell::RefCell;
use std::rc::Rc;

use lamcheck_semantics::{
    Assign, Binder, Changes, Constant, Counted, Halt, Kind, Laziness, Limit, Name, Opaque,
    Primitive, RunError,
};
use lamcheck_semantics::{Strategy, Surplus, Template, Term, stack};
use rpds::HashTrieMap;
use rustc_hash::FxHashMap;

use crate::driver::prefix::{Layer, Prefix};
use crate::{Evaluator, EvaluatorName, Meter, Session};

/// The evaluator `denote`.
#[derive(Clone, Copy, Debug)]
pub struct Denotation;

#[derive(Clone)]
enum Value {
    Atom(Constant),
    Pair(Lazy, Lazy),
    Function(Rc<Function>),
}

type Meaning = Result<Value, Halt>;
type Function = dyn Fn(&mut Domain, &[Lazy]) -> Meaning;
/// N = C → V
type Env = HashTrieMap<Name, Lazy>;

/// An element of V that is worked out when it is first looked at.
#[derive(Clone)]
struct Lazy(Rc<Element>);

struct Element(RefCell<Known>, Counted);

#[derive(Clone)]
enum Known {
    /// It is the meaning of this term.
    As(Term, Env),
    Value(Value),
    /// It is being worked out, so to need it now is ⊥.
    Bottom,
    Undefined,
}

impl Lazy {
    fn new(known: Known) -> Lazy {
        Lazy(Rc::new(Element(RefCell::new(known), Counted::default())))
    }

    fn set(&self, known: Known) -> Known {
        self.0.0.replace(known)
    }
}

impl Drop for Element {
    fn drop(&mut self) {
        stack::release(self.0.replace(Known::Undefined));
    }
}

/// What lasts from one top-level form to the next.
#[derive(Default)]
struct Definitions {
    globals: FxHashMap<Name, Lazy>,
    /// The fixed points, which are cycles, and so must be cut before they can be freed.
    knots: Vec<Lazy>,
}

impl Drop for Definitions {
    fn drop(&mut self) {
        self.knots.iter().for_each(|knot| drop(knot.set(Known::Undefined)));
    }
}

struct Domain<'a> {
    definitions: &'a mut Definitions,
    meter: &'a mut Meter,
    depth: usize,
}

impl Domain<'_> {
    fn meaning(&mut self, term: &Term, env: &Env) -> Meaning {
        self.depth += 1;
        self.meter.tick(self.depth)?;
        let meaning =
            stack::guard(|| self.by_form(term, env)).map_err(|halt| halt.or_at(term.span()));
        self.depth -= 1;
        meaning
    }

    /// The paper's U.
    fn by_form(&mut self, term: &Term, env: &Env) -> Meaning {
        let lazily = |terms: &[Term]| {
            terms.iter().map(|t| Lazy::new(Known::As(t.clone(), env.clone()))).collect::<Vec<_>>()
        };
        match term.kind() {
            Kind::Var(x) => self.look(env.get(x).ok_or(RunError::Unbound(*x))?),
            Kind::Const(atom) => Ok(Value::Atom(atom.clone())),
            Kind::Pair(parts) => self.primitive(Primitive::CONS, &lazily(parts)),
            Kind::If(truth, [guard, yes, no]) => {
                let branch = if truth.of(outline(self.meaning(guard, env)?))? { yes } else { no };
                self.meaning(branch, env)
            }
            Kind::App(operator, operands) => {
                let function = self.meaning(operator, env)?;
                self.apply(&function, &lazily(operands))
            }
            Kind::Abs(binder) => Ok(function(binder.clone(), env.clone())),
            Kind::Let(bound, binder) => {
                self.meaning(&binder.body, &extend(env, &binder.params, &lazily(bound)))
            }
            // Y(λx. V⟦t⟧ρ[x/ξ]), with the body's definitions tying the knots.
            Kind::Letrec(binder) => {
                let knots = binder.params.map(|_| Lazy::new(Known::Undefined));
                self.definitions.knots.extend_from_slice(&knots);
                self.meaning(&binder.body, &extend(env, &binder.params, &knots))
            }
            Kind::Seq([first, second]) => {
                self.meaning(first, env).and_then(|_| self.meaning(second, env))
            }
            Kind::Assign(Assign::Define, parts) => self.define(parts, env),
            Kind::Global(global) => match self.definitions.globals.get(&global.name).cloned() {
                Some(defined) => self.look(&defined),
                None => global.initial_value().map(Value::Atom),
            },
            Kind::Assign(Assign::Set, _) | Kind::Cell(_) => Err(Halt::effect()),
            Kind::Unsupported(what) => Err(Halt::unsupported(what.as_str())),
        }
    }

    fn look(&mut self, element: &Lazy) -> Meaning {
        let known = element.set(Known::Bottom);
        let meaning = match &known {
            Known::As(term, env) => self.meaning(term, env),
            Known::Value(value) => Ok(value.clone()),
            Known::Bottom => Err(Limit::Loop.into()),
            Known::Undefined => Err(RunError::Uninitialised.into()),
        };
        element.set(meaning.clone().map_or(known, Known::Value));
        meaning
    }

    fn apply(&mut self, function: &Value, arguments: &[Lazy]) -> Meaning {
        match function {
            Value::Function(function) => function(self, arguments),
            Value::Atom(Constant::Primitive(primitive)) => self.primitive(*primitive, arguments),
            other => Err(RunError::NotAFunction(outline(other.clone())).into()),
        }
    }

    #[inline(never)]
    fn primitive(&mut self, primitive: Primitive, arguments: &[Lazy]) -> Meaning {
        match primitive.laziness(arguments.len())? {
            Laziness::Cons => Ok(Value::Pair(arguments[0].clone(), arguments[1].clone())),
            Laziness::Select(position) => match self.look(&arguments[0])? {
                Value::Pair(first, rest) => self.look(&[first, rest][position]),
                other => Err(primitive.needs_pair(outline(other))),
            },
            Laziness::Strict => {
                let outlines = arguments.iter().map(|argument| self.look(argument).map(outline));
                let result =
                    primitive.on_outlines(outlines.collect::<Result<Vec<_>, _>>()?.into_iter())?;
                self.meaning(&result, &Env::new())
            }
            Laziness::Defined => {
                let (names, body) = Template::Defined(primitive)
                    .over_variables(arguments.len(), Default::default());
                self.meaning(&body, &extend(&Env::new(), &names, arguments))
            }
        }
    }

    #[inline(never)]
    fn define(&mut self, parts: &[Term], env: &Env) -> Meaning {
        for (target, term) in Assign::pairs(parts) {
            let known = Known::As(term.clone(), env.clone());
            match target.kind() {
                Kind::Var(x) if let Some(knot) = env.get(x) => drop(knot.set(known)),
                Kind::Global(global) if !self.definitions.globals.contains_key(&global.name) => {
                    let element = Lazy::new(known);
                    self.definitions.knots.push(element.clone());
                    self.definitions.globals.insert(global.name, element);
                }
                _ => return Err(Halt::effect()),
            }
        }
        Ok(Value::Atom(Constant::Unspecified))
    }
}

/// λx. V⟦t⟧ρ\[x/ξ\]
#[inline(never)]
fn function(binder: Binder, env: Env) -> Value {
    Value::Function(Rc::new(move |domain, arguments| {
        let curried = binder.is_curried_over(arguments.len());
        let (now, later) =
            arguments.split_at(if curried { binder.params.len() } else { arguments.len() });
        binder.arity().check(now.len())?;
        domain.meter.beta()?;
        let mut bound = now.to_vec();
        if binder.style.surplus == Surplus::Listed {
            let nil = Lazy::new(Known::Value(Value::Atom(Constant::Nil)));
            let rest = bound.split_off(binder.params.len() - 1).into_iter();
            bound.push(
                rest.rfold(nil, |rest, item| Lazy::new(Known::Value(Value::Pair(item, rest)))),
            );
        }
        let result = domain.meaning(&binder.body, &extend(&env, &binder.params, &bound))?;
        if curried { domain.apply(&result, later) } else { Ok(result) }
    }))
}

fn extend(env: &Env, names: &[Name], elements: &[Lazy]) -> Env {
    names
        .iter()
        .zip(elements)
        .fold(env.clone(), |env, (name, element)| env.insert(*name, element.clone()))
}

fn outline(value: Value) -> Constant {
    match value {
        Value::Atom(atom) => atom,
        Value::Pair(..) => Constant::Opaque(Opaque::Pair),
        Value::Function(_) => Constant::Opaque(Opaque::Function),
    }
}

/// Of a function, an answer tells only that it is one.
fn answer(term: &Term, definitions: &mut Definitions, meter: &mut Meter) -> Result<Term, Halt> {
    meter.hide_count();
    let mut prefix = Prefix::new(meter.prefix());
    let mut domain = Domain { definitions, meter, depth: 0 };
    prefix.show(Lazy::new(Known::As(term.clone(), Env::new())), &mut |element| {
        Ok(match domain.look(&element)? {
            Value::Pair(first, rest) => Layer::Pair(first, rest),
            other => Layer::Leaf(Term::constant(outline(other))),
        })
    })
}

impl Evaluator for Denotation {
    fn name(&self) -> &'static str {
        EvaluatorName::Denote.name()
    }

    fn strategy(&self) -> Strategy {
        Strategy::Need
    }

    fn evaluate(&self, term: &Term, meter: &mut Meter) -> Result<Term, Halt> {
        answer(term, &mut Definitions::default(), meter)
    }

    fn session(&self, _: Changes) -> Session<'_> {
        let mut definitions = Definitions::default();
        Box::new(move |term, meter| answer(term, &mut definitions, meter))
    }
}
