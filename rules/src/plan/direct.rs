//! Compiles a plan that has no choices in it to straight-line code, for when one answer is enough.
//!
//! A pattern becomes tests, and its metavariables places: nothing is copied until it is passed on.
//! A check of sorts is left out where the sorts that are known make it sure.

use super::steps::{Build, Effect, Pattern, Plan, Primitive, Step, Test};
use crate::ids::{Head, RelationId, SortId};
use crate::syntax::{Form, Signature};
use crate::term::Term;

/// A register of the goal, or a child of the term in it. The first registers hold its inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub register: usize,
    pub child: Option<u32>,
}

/// If one fails, the rule does not apply. A number is the register that it writes.
#[derive(Debug, PartialEq)]
#[repr(u8)]
pub enum Instruction {
    HasHead(Place, Head),
    IsIn(Place, SortId),
    Equals(Place, Place),
    Is(Place, Term),
    Test(Test, Vec<Place>),
    Emit(Effect, Place),
    Copy(usize, Place),
    Load(usize, Term),
    /// The name of a variable that has this head.
    NameOf(usize, Place, Head),
    Make(usize, Head, Vec<Place>),
    Apply(usize, Primitive, Vec<Place>),
    /// The callee's registers start at `first`, so its outputs end up there. If it `is_last`, they are
    /// the rule's own. It `can_overwrite` the goal's inputs with its own, if none is read once written.
    Solve {
        first: usize,
        relation: RelationId,
        inputs: Vec<Place>,
        is_last: bool,
        can_overwrite: bool,
    },
    /// The places can be copied to the first registers in order.
    Give(Vec<Place>),
}

#[derive(Debug, Default)]
pub struct Code {
    pub instructions: Vec<Instruction>,
    pub registers: usize,
    /// How many instructions the next rule starts with too, as the two rules for `if` do.
    pub shared: usize,
}

/// A place, with what is known of the term in it.
#[derive(Clone, Copy)]
struct Value {
    place: Place,
    sort: Option<SortId>,
    head: Option<Head>,
}

struct Assembler<'a> {
    signature: &'a Signature,
    code: Code,
    slots: Vec<Option<Value>>,
    /// The first register that is not in use.
    next: usize,
}

impl Code {
    /// The code for `plan`, which concludes `form`, if it has only steps with one answer. The head of
    /// the input that is `indexed` has been looked at already.
    pub fn new(
        signature: &Signature,
        plan: &Plan,
        form: &Form,
        indexed: Option<usize>,
    ) -> Option<Code> {
        let mut assembler =
            Assembler { signature, code: Code::default(), slots: vec![None; plan.slots], next: 0 };
        assembler.receive(&plan.inputs, &form.inputs)?;
        let known = indexed.map(|register| Place { register, child: None });
        assembler
            .code
            .instructions
            .retain(|own| !matches!(own, Instruction::HasHead(place, _) if Some(*place) == known));
        for (i, step) in plan.steps.iter().enumerate() {
            match step {
                Step::Match(build, pattern) => {
                    let value = assembler.build(build)?;
                    assembler.test(pattern, value)?;
                }
                Step::Test(test, builds) => {
                    let places = assembler.places(builds, &[])?;
                    assembler.emit(Instruction::Test(*test, places));
                }
                Step::Emit(effect, build) => {
                    let value = assembler.build(build)?;
                    assembler.emit(Instruction::Emit(*effect, value.place));
                }
                // A function must try every answer of a judgment before it gives up a clause.
                Step::Solve { relation, inputs, outputs }
                    if !form.is_function || signature.form(*relation).is_function =>
                {
                    assembler.solve(
                        *relation,
                        inputs,
                        plan.ends_in_tail_call && i + 1 == plan.steps.len(),
                    )?;
                    assembler.receive(outputs, &signature.form(*relation).outputs)?;
                }
                _ => return None,
            }
        }
        let mut outputs = assembler.places(&plan.outputs, &form.outputs)?;
        // A call that gives the one output is a last call too.
        if let ([Build::Call(..)], Some(Instruction::Solve { is_last, .. })) =
            (&plan.outputs[..], assembler.code.instructions.last_mut())
        {
            *is_last = true;
        }
        if !can_overwrite(&outputs) {
            assembler.next += outputs.len();
            for place in &mut outputs {
                *place = assembler.compute(None, |to| Instruction::Copy(to, *place)).place;
            }
        }
        assembler.emit(Instruction::Give(outputs));
        Some(assembler.code)
    }
}

/// Fills in `shared` for the code of each rule of a relation.
pub fn find_shared(codes: &mut [Option<Code>]) {
    for next in 1..codes.len() {
        if let [Some(own), Some(next)] = &mut codes[next - 1..=next] {
            own.shared =
                own.instructions.iter().zip(&next.instructions).take_while(|(a, b)| a == b).count();
        }
    }
}

impl Assembler<'_> {
    fn emit(&mut self, instruction: Instruction) {
        self.code.instructions.push(instruction);
    }

    fn register(&mut self, sort: Option<SortId>) -> Value {
        self.next += 1;
        self.code.registers = self.code.registers.max(self.next);
        Value { place: Place { register: self.next - 1, child: None }, sort, head: None }
    }

    /// A new register, which `instruction` fills.
    fn compute(
        &mut self,
        sort: Option<SortId>,
        instruction: impl FnOnce(usize) -> Instruction,
    ) -> Value {
        let value = self.register(sort);
        self.emit(instruction(value.place.register));
        value
    }

    /// Matches the next registers, which have been filled with terms of these `sorts`.
    fn receive(&mut self, patterns: &[Pattern], sorts: &[SortId]) -> Option<()> {
        let values: Vec<_> = sorts.iter().map(|sort| self.register(Some(*sort))).collect();
        patterns.iter().zip(values).try_for_each(|(pattern, value)| self.test(pattern, value))
    }

    fn require(&mut self, value: Value, sort: SortId) -> Value {
        let is_sure = value.sort.is_some_and(|own| self.signature.is_within(own, sort))
            || value.head.is_some_and(|head| self.signature.constructor(head).sorts.contains(sort));
        if is_sure {
            return value;
        }
        self.emit(Instruction::IsIn(value.place, sort));
        Value { sort: Some(sort), ..value }
    }

    fn test(&mut self, pattern: &Pattern, mut value: Value) -> Option<()> {
        match pattern {
            Pattern::Bind(slot, sort) => {
                self.slots[*slot] = Some(sort.map_or(value, |sort| self.require(value, sort)))
            }
            Pattern::Same(slot) => {
                self.emit(Instruction::Equals(self.slots[*slot]?.place, value.place))
            }
            Pattern::Constant(term) => self.emit(Instruction::Is(value.place, term.clone())),
            Pattern::Variable(head, name) => {
                let own = self
                    .compute(Some(SortId::NAME), |to| Instruction::NameOf(to, value.place, *head));
                self.test(name, own)?;
            }
            Pattern::Node(head, patterns) => {
                self.emit(Instruction::HasHead(value.place, *head));
                let sorts = if self.signature.may_have_hole(value.sort) {
                    &[][..]
                } else {
                    &self.signature.constructor(*head).children
                };
                if value.place.child.is_some() {
                    value = self.compute(None, |to| Instruction::Copy(to, value.place));
                }
                for (i, pattern) in patterns.iter().enumerate() {
                    let place = Place { child: Some(i as u32), ..value.place };
                    self.test(pattern, Value { place, sort: sorts.get(i).copied(), head: None })?;
                }
            }
        }
        Some(())
    }

    /// Where the terms are for positions of these `sorts`.
    fn places(&mut self, builds: &[Build], sorts: &[SortId]) -> Option<Vec<Place>> {
        let place = |(i, build): (usize, &Build)| {
            let value = self.build(build)?;
            Some(sorts.get(i).map_or(value, |sort| self.require(value, *sort)).place)
        };
        builds.iter().enumerate().map(place).collect()
    }

    fn solve(&mut self, relation: RelationId, inputs: &[Build], is_last: bool) -> Option<()> {
        let inputs = self.places(inputs, &self.signature.form(relation).inputs)?;
        let (first, can_overwrite) = (self.next, can_overwrite(&inputs));
        self.code.registers = self.code.registers.max(first + inputs.len());
        self.emit(Instruction::Solve { first, relation, inputs, is_last, can_overwrite });
        Some(())
    }

    fn build(&mut self, build: &Build) -> Option<Value> {
        Some(match build {
            Build::Slot(slot) => self.slots[*slot]?,
            Build::Constant(term) => {
                let head = (!term.has_hole()).then(|| term.head());
                Value { head, ..self.compute(None, |to| Instruction::Load(to, term.clone())) }
            }
            Build::Node(head, builds) => {
                let children = self.places(builds, &[])?;
                self.compute(None, |to| Instruction::Make(to, *head, children))
            }
            Build::Call(relation, builds) => {
                self.solve(*relation, builds, false)?;
                self.register(Some(self.signature.form(*relation).outputs[0]))
            }
            Build::Primitive(primitive, builds) => {
                let args = self.places(builds, &[])?;
                self.compute(None, |to| Instruction::Apply(to, *primitive, args))
            }
        })
    }
}

/// Whether `places` can be copied to the first registers in order, with none read after it has changed.
fn can_overwrite(places: &[Place]) -> bool {
    let is_kept = |register: usize| places[register] == Place { register, child: None };
    places.iter().enumerate().all(|(i, place)| place.register >= i || is_kept(place.register))
}
