//! What R7RS leaves open about continuations, multiple values, exceptions and parameters.

use std::collections::HashSet;

use lamcheck_evaluators::{Job, Task};
use lamcheck_semantics::{Constant, Datum, Kind, Primitive, RunError, Shape, Term, Value};

use super::heap::{cells_of, shape_of};
use super::run::{Run, is_inserted, operator, primitive_call};
use super::{Heap, Refusal};
use crate::outside::Trait;

/// The primitives that pass on or drop whatever their operands give.
const CONDUITS: [&str; 5] = ["#%leave", "#%spread", "#%returned", "#%top", "#%record"];
/// Those that call the first or the last thunk of a `dynamic-wind`, as a statement.
const WINDERS: [&str; 3] = ["dynamic-wind", "#%leave", "#%travel"];

/// Why the implementation itself raises an exception.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Failure {
    /// Something "is an error", which it need not notice.
    Mistake,
    /// `read` has met the end of its text.
    Unreadable,
    /// A handler has returned to `raise`.
    Secondary,
}

#[derive(Default)]
pub(super) struct Control {
    /// The addresses of the top-level forms but the last, and of the sequences that may be split into such.
    top_level: HashSet<usize>,
    /// The tasks that have given a variable its first value.
    initialised: HashSet<usize>,
    /// The promises whose expressions have finished.
    resolved: Vec<Constant>,
    /// The failure that is about to be raised.
    pending: Option<Failure>,
    /// The first cell of each object that the implementation has raised, of which nothing is known.
    foreign: Vec<(u32, Failure)>,
    /// The evaluation of the bindings of the latest `parameterize`, if there are several.
    bindings: Option<usize>,
}

impl Control {
    /// The last form of `program` is an operand of `write`, unless it `is_bare`.
    pub fn new(program: &Term, is_bare: bool) -> Control {
        let (mut control, (mut pending, last)) = (Control::default(), program.top_level_forms());
        pending.extend(is_bare.then_some(last));
        while let Some(term) = pending.pop() {
            if term.is_top_level_form() || matches!(term.kind(), Kind::Seq(_)) {
                control.top_level.insert(term.address());
                pending.extend(term.children());
            }
        }
        control
    }

    /// If the part at `index` calls converters, the evaluation of bindings that it may be mixed with.
    pub fn conversion(&self, part: &Task, index: usize) -> Option<usize> {
        let binds = operator(&part.form).is_some_and(|operator| operator.name() == "#%bind");
        self.bindings.filter(|_| binds && index == 3)
    }

    /// Why the implementation has raised `value`, if it has.
    pub fn origin(&self, value: &Value) -> Option<Failure> {
        let cell = cells_of(value).next()?;
        self.foreign.iter().find(|(own, _)| *own == cell).map(|(_, failure)| *failure)
    }
}

fn is_within(task: &Task, names: &[&str]) -> bool {
    task.within.is_some_and(|primitive| names.contains(&primitive.name()))
}

impl Run<'_, '_> {
    /// Whether what waits for `task` may be given `value`.
    pub fn receive(&mut self, task: &Task, value: &Value) -> Option<()> {
        let is_several = shape_of(value) == Some(Shape::Values);
        match task.job {
            Job::Statement if is_several => {
                self.usage.require_or(task.within.is_none(), Refusal::Values)?;
                self.usage.uses("discarded-values")
            }
            Job::Part { .. } if is_several || value.outline() == Constant::Unspecified => {
                let is_conduit = match task.form.kind() {
                    Kind::Let(..) => task.within.is_some(),
                    _ => operator(&task.form).is_some_and(|own| CONDUITS.contains(&own.name())),
                };
                let refusal = if is_several { Refusal::Values } else { Refusal::Unspecified };
                self.usage.require_or(is_conduit, refusal)
            }
            _ => Some(()),
        }
    }

    /// R7RS forbids a second return for `letrec*` and definitions, and R6RS for `letrec` too.
    pub fn initialise(&mut self, part: &Task) -> Option<()> {
        let is_first = self.control.initialised.insert(part.number);
        self.usage.require_or(is_first, Refusal::Jump)
    }

    /// `task` is left, or else it `is_entered` again.
    pub fn jump(&mut self, task: &Task, is_entered: bool) -> Option<()> {
        let is_top = is_entered && self.control.top_level.contains(&task.form.address());
        self.usage.require_or(!is_top, Refusal::TopLevel)?;
        let is_winding = matches!(task.job, Job::Statement) && is_within(task, &WINDERS);
        self.usage.require_or(!is_winding, Refusal::Jump)?;
        match primitive_call(task) {
            Some((called, _)) if called.captures() && is_entered && !is_inserted(task) => {
                self.usage.uses("reentry")
            }
            Some((called, _)) if called.name() == "force" => self.usage.uses("reentrant-promises"),
            _ => Some(()),
        }
    }

    /// Looks at the start of `call`, whose operands are those of the evaluation `parts`.
    pub fn enter(&mut self, call: &Task, parts: usize, heap: Heap) -> Option<()> {
        let Job::Call(function, operands) = &call.job else { return Some(()) };
        let Some(primitive) = function.outline().as_primitive() else {
            return match shape_of(function) {
                Some(Shape::Continuation) => {
                    self.usage.uses_if(operands.len() != 1, "continuation-values")
                }
                Some(Shape::Parameter) => self.usage.require(operands.is_empty()),
                // An implementation may apply its own objects.
                shape => self.usage.require(!matches!(shape, Some(Shape::Error | Shape::Promise))),
            };
        };
        match (primitive.name(), &operands[..]) {
            ("raise", [object]) if let Some(failure) = self.control.pending.take() => {
                let signals = self.usage.language.profile.has(Trait::SignalsErrors);
                self.control.foreign.push((cells_of(object).next()?, failure));
                self.usage.require_or(signals || failure != Failure::Mistake, Refusal::Fails)
            }
            // What the implementation raises may or may not be continuable.
            ("#%returned", _) => {
                self.usage.require(self.control.foreign.is_empty())?;
                self.usage.uses("handler-returns")
            }
            ("raise-continuable", _) => {
                self.usage.uses_if(is_within(call, &["#%choose"]), "reraise")
            }
            ("with-exception-handler", [handler, _]) => self.takes(handler, 1, false),
            ("#%resolve" | "#%adopt", [promise, _]) => {
                // A chain of promises gives one of them a new expression, again and again.
                let again = self.control.resolved.contains(&promise.outline());
                self.control
                    .resolved
                    .extend((primitive.name() == "#%resolve").then(|| promise.outline()));
                self.usage.uses_if(again, "reentrant-promises")
            }
            ("#%parameterize", [_, bindings @ ..]) => {
                self.control.bindings = Some(parts).filter(|_| bindings.len() > 2);
                self.parameterize(bindings, heap)
            }
            _ => Some(()),
        }
    }

    fn parameterize(&mut self, bindings: &[Value], heap: Heap) -> Option<()> {
        for (i, binding) in bindings.chunks_exact(2).enumerate() {
            let mut earlier = bindings.iter().step_by(2).take(i);
            self.usage.require(!earlier.any(|other| other.is(&binding[0])))?;
            let port = heap.outline(&binding[1]).shape();
            let fits = match binding[0].outline().as_primitive().map(Primitive::name) {
                None => continue,
                Some("current-input-port") => port == Some(Shape::TextInput),
                Some(_) => matches!(port, Some(Shape::TextOutput | Shape::StandardOutput)),
            };
            self.usage.require(fits).and(self.usage.uses("port-parameters"))?;
        }
        Some(())
    }

    /// A procedure must take so many operands even if it is never called, unless it `is_called`.
    pub fn takes(&mut self, function: &Value, count: usize, is_called: bool) -> Option<()> {
        let arity = match function {
            Value::Closure(closure) => closure.term.kind().binder()?.arity(),
            Value::Const(Constant::Primitive(primitive)) => {
                self.usage.operand_count(*primitive, count)?;
                primitive.arity()
            }
            _ => {
                let shape = shape_of(function).filter(|shape| shape.is_procedure())?;
                return self.usage.require(is_called || shape == Shape::Continuation);
            }
        };
        arity.check(count).ok()
    }

    /// The program has gone wrong with `error`.
    pub fn fail(&mut self, error: &RunError, heap: Heap) -> Option<()> {
        let latest = self.latest.take();
        let name = latest.as_ref().map_or("", |(primitive, ..)| primitive.name());
        self.control.pending = Some(match error {
            RunError::Literal(_) => return self.usage.require_or(false, Refusal::Constant),
            RunError::Unreadable(_) => Failure::Unreadable,
            RunError::User(_) if name == "#%returned" => Failure::Secondary,
            _ => Failure::Mistake,
        });
        match (error, latest) {
            // How much has been read is open.
            (RunError::Unreadable(_), _) => {
                self.unfilled.extend(self.inputs.iter().flat_map(cells_of))
            }
            (_, Some((primitive, operands, _))) => self.failed_call(primitive, &operands, heap)?,
            _ => {}
        }
        Some(())
    }
}
