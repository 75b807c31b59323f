//! Follows the trace of a program, and stops at the first thing that the language leaves open.

use std::collections::{HashMap, HashSet};
use std::ops::ControlFlow;

use lamcheck_evaluators::{Happening, Job, Task, Watcher};
use lamcheck_semantics::{Assign, Dialect, Kind, Location, Place, Primitive, Shape, Term, Value};

use super::control::Control;
use super::heap::{cells_of, shape_of};
use super::numbers::Approximations;
use super::order::Order;
use super::usage::Usage;
use super::{Heap, Refusal};
use crate::outside::{Prints, Trait};

/// What is known of a run so far. Each method gives `None` to refuse the program.
pub(super) struct Run<'u, 'a> {
    pub usage: &'u mut Usage<'a>,
    pub order: Order,
    pub control: Control,
    pub approximations: Approximations,
    /// The cells of objects that may be literals in another implementation.
    pub frozen: HashSet<u32>,
    /// The cells whose contents are unspecified.
    pub unfilled: HashSet<u32>,
    /// The textual input ports.
    pub inputs: Vec<Value>,
    /// For each call of `map` or its like, when it started and the cells that it walks.
    pub walks: HashMap<usize, (usize, Vec<u32>)>,
    /// The primitive that was called last, its operands, and the first cell that it could make.
    pub latest: Option<(Primitive, Vec<Value>, u32)>,
    /// The evaluation whose parts were completed last.
    completed: usize,
    pub is_refused: bool,
}

/// The primitive that `task` calls, and its operands.
pub(crate) fn primitive_call(task: &Task) -> Option<(Primitive, &[Value])> {
    match &task.job {
        Job::Call(Value::Const(function), operands) => Some((function.as_primitive()?, operands)),
        _ => None,
    }
}

/// The primitive that stands as the operator of `term`.
pub(super) fn operator(term: &Term) -> Option<Primitive> {
    if let Kind::App(operator, _) = term.kind() { operator.as_primitive() } else { None }
}

/// Whether `task` is a call that lowering or unfolding has put in, and that a target need not make.
pub(crate) fn is_inserted(task: &Task) -> bool {
    let called = primitive_call(task).map(|(primitive, _)| primitive);
    called.is_some_and(|called| called.name().starts_with("#%"))
        || called.is_some_and(|called| called.dialect() == Dialect::Scheme)
            && operator(&task.form) == called
            && task.form.child(0).is_some_and(|operator| operator.span().range().is_empty())
}

impl Watcher for Run<'_, '_> {
    fn see(&mut self, happening: Happening, cells: &[Option<Value>]) -> ControlFlow<()> {
        self.is_refused |= self.follow(happening, Heap(cells)).is_none();
        if self.is_refused { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    fn wants_skipped(&self, left: &Task) -> bool {
        let Job::Part { index, .. } = left.job else { return false };
        self.class(left, index) != self.class(left, index + 1)
    }
}

impl<'u, 'a> Run<'u, 'a> {
    pub fn new(usage: &'u mut Usage<'a>, program: &Term) -> Self {
        Run {
            control: Control::new(program, usage.language.profile.prints == Prints::Value),
            usage,
            order: Order::default(),
            approximations: Approximations::default(),
            frozen: HashSet::new(),
            unfilled: HashSet::new(),
            inputs: Vec::new(),
            walks: HashMap::new(),
            latest: None,
            completed: 0,
            is_refused: false,
        }
    }

    fn follow(&mut self, happening: Happening, heap: Heap) -> Option<()> {
        match happening {
            Happening::Evaluates(_) => {}
            Happening::Starts(task) => match task.job {
                Job::Part { first, index } => self.start_part(task, first, index, heap),
                Job::Statement => {}
                Job::Call(..) => self.start_call(task, heap)?,
            },
            Happening::Returns(task, value) => {
                self.receive(task, value)?;
                match task.job {
                    Job::Part { first, index } => {
                        self.finish_part(task, first, index, value, heap)?
                    }
                    Job::Statement => {}
                    Job::Call(..) => self.finish_call(task, value, heap)?,
                }
            }
            Happening::Leaves(task) | Happening::Reenters(task) => {
                self.jump(task, matches!(happening, Happening::Reenters(_)))?;
                self.end_walk(task)?;
                let is_free = self.order.jump(task.number).is_some();
                self.usage.require_or(is_free, Refusal::Order)?;
            }
            Happening::Reads(place) => {
                self.order.read(place);
                let is_unfilled = matches!(place, Place::Cell(at) if self.unfilled.contains(&at.0));
                self.usage.require_or(!is_unfilled, Refusal::Unspecified)?;
            }
            Happening::Writes(place) => {
                self.order.write(Some(place));
                if let Place::Cell(cell) = place {
                    self.unfilled.remove(&cell.0);
                    self.usage.require_or(!self.frozen.contains(&cell.0), Refusal::Constant)?;
                }
            }
            Happening::Prints => self.order.write(None),
            Happening::Fails(error) => self.fail(error, heap)?,
        }
        Some(())
    }

    /// Parts of one class are evaluated in order. The trait says nothing of operators, or of `map`.
    fn class(&self, task: &Task, index: usize) -> usize {
        let is_fixed = self.usage.language.profile.has(Trait::LeftToRight) && task.within.is_none();
        match task.form.kind() {
            Kind::App(..) if is_fixed => index.min(1),
            Kind::If(..) => 0,
            _ if is_fixed => 0,
            _ => index,
        }
    }

    fn start_part(&mut self, task: &Task, first: usize, index: usize, heap: Heap) {
        // A converter may be called before the values for the other parameters are computed.
        let (first, class) = match self.control.conversion(task, index) {
            Some(bindings) => (bindings, usize::MAX),
            None => (first, self.class(task, index)),
        };
        self.order.start(task.number, first, class, heap.next_cell());
    }

    fn finish_part(
        &mut self,
        task: &Task,
        first: usize,
        index: usize,
        value: &Value,
        heap: Heap,
    ) -> Option<()> {
        self.usage.of_lists(value, heap)?;
        // To have a promise is as good as to look at it.
        if shape_of(value) == Some(Shape::Promise) && task.within.is_none() {
            cells_of(value).for_each(|cell| self.order.read(Place::Cell(Location(cell))));
        }
        match task.form.kind() {
            Kind::If(..) => self.usage.of_test(value)?,
            Kind::Assign(Assign::Define, _) => self.initialise(task)?,
            _ => {}
        }
        let is_last = index + 1 == task.form.kind().parts().count();
        if is_last {
            self.completed = first;
        }
        let is_free = self.order.finish(task.number, heap.next_cell(), is_last).is_some();
        self.usage.require_or(is_free, Refusal::Order)
    }

    fn start_call(&mut self, task: &Task, heap: Heap) -> Option<()> {
        self.latest = None;
        self.enter(task, self.completed, heap)?;
        let Some((primitive, operands)) = primitive_call(task) else { return Some(()) };
        self.latest = Some((primitive, operands.to_vec(), heap.next_cell()));
        self.operands(task, primitive, operands, heap)
    }

    fn finish_call(&mut self, task: &Task, value: &Value, heap: Heap) -> Option<()> {
        self.end_walk(task)?;
        primitive_call(task).map_or(Some(()), |(primitive, operands)| {
            self.result(task, primitive, operands, value, heap)
        })
    }

    /// A procedure must not change the sequences that it is mapped over.
    fn end_walk(&mut self, task: &Task) -> Option<()> {
        let Some((start, cells)) = self.walks.get(&task.number) else { return Some(()) };
        let is_changed = cells.iter().any(|cell| self.order.is_changed_since(*start, *cell));
        self.usage.require(!is_changed)
    }
}
