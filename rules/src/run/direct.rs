//! Finds one answer to a goal, fast: for a function, and for the first search of a judgment.
//!
//! It runs straight-line code on registers, and commits to a rule at its last premise. A rule that
//! has no such code is run from its plan.

use std::rc::Rc;

use lamcheck_text::stack;

use super::building::holds;
use super::goal::{Answer, Solved};
use super::machine::{Machine, PLAN_LEVELS, Thoroughness};
use super::printed::Printed;
use crate::Limit;
use crate::ids::RelationId;
use crate::plan::{Instruction, Kind, Place, Plan, Relation};
use crate::term::{Node, Term, Terms};

/// How a rule ended. Outputs, and the inputs of a tail call, are in the goal's first registers.
enum Ending<'a> {
    /// At this instruction, if it has any.
    Failed(usize),
    Gave,
    Calls(&'a Relation),
}

/// The registers of a goal: its first, and the first that is free.
#[derive(Clone, Copy)]
struct Window {
    base: usize,
    top: usize,
}

impl<'a> Machine<'a> {
    pub(super) fn solve_directly(
        &mut self,
        relation: &'a Relation,
        inputs: Terms,
    ) -> Result<Solved, Limit> {
        let base = self.top;
        self.place(base, inputs);
        let answer = self.find(relation, base)?.then(|| self.answer(relation, base));
        (self.top, self.printed) = (base, Printed::default());
        Ok(Solved { answers: answer.into_iter().collect(), failure: None })
    }

    #[inline(always)]
    fn answer(&self, relation: &Relation, base: usize) -> Answer {
        let mut answer =
            Answer { outputs: Terms::new(), printed: self.printed.clone(), derivation: None };
        self.registers[base..base + relation.outputs.len()]
            .iter()
            .for_each(|output| answer.outputs.push(copy(output)));
        answer
    }

    fn place(&mut self, base: usize, terms: Terms) {
        self.reserve(base + terms.len());
        self.registers[base..].iter_mut().zip(terms).for_each(|(register, term)| *register = term);
    }

    /// What a goal leaves in its registers stays there until it is overwritten.
    #[inline(always)]
    fn reserve(&mut self, end: usize) {
        if self.registers.len() < end {
            self.registers.resize(end + 64, Term::BLANK);
        }
    }

    #[inline(always)]
    fn at(&self, base: usize, place: Place) -> &Term {
        let term = &self.registers[base + place.register];
        place.child.map_or(term, |child| &term.children()[child as usize])
    }

    /// Copies the terms at `places` to the registers from `first` on, one after another.
    #[inline(always)]
    fn pass(&mut self, base: usize, places: &[Place], first: usize) {
        for (register, place) in (first..).zip(places) {
            if *place != (Place { register, child: None }) {
                self.copy(base, *place, register);
            }
        }
    }

    #[inline(always)]
    fn copy(&mut self, base: usize, place: Place, to: usize) -> bool {
        match *self.at(base, place) {
            Term::Node(ref node) => self.put_node(base + to, node.clone()),
            Term::Variable { head, name, key } => {
                self.put(base + to, || Term::Variable { head, name, key })
            }
            Term::Name(name) => self.put(base + to, || Term::Name(name)),
            Term::Integer(integer) => self.put(base + to, || Term::Integer(integer)),
            ref other => self.set(base + to, Some(other.clone())),
        }
    }

    /// The term is made where it is stored. One that is made on the stack and then moved costs a
    /// stall of the processor, which was a quarter of the time.
    #[inline(always)]
    fn put(&mut self, register: usize, term: impl FnOnce() -> Term) -> bool {
        let register = &mut self.registers[register];
        match register {
            Term::Integer(_) | Term::Name(_) | Term::Variable { .. } => {}
            _ => clear(register),
        }
        std::mem::forget(std::mem::replace(register, term()));
        true
    }

    #[inline(always)]
    fn put_node(&mut self, register: usize, node: Rc<Node>) -> bool {
        let Term::Node(old) = &mut self.registers[register] else {
            return self.put(register, || Term::Node(node));
        };
        *old = node;
        true
    }

    /// Whether the goal at `base` has an answer. If so, its outputs are there, and what it printed
    /// is in `self.printed`.
    fn find(&mut self, mut relation: &'a Relation, base: usize) -> Result<bool, Limit> {
        if !stack::has_room() {
            return stack::guard(|| self.find(relation, base));
        }
        self.descend(1)?;
        let (memory, mut printed) = (self.remembered.len(), Printed::default());
        let is_found = 'goal: loop {
            self.charge(relation.kind)?;
            let window = Window { base, top: base + relation.registers };
            self.reserve(window.top);
            if let (Some(scan), None) = (&relation.scan, self.coverage) {
                let (link, passed) =
                    scan.seek(&self.registers[base + scan.chain], &self.registers[base + scan.key]);
                if passed > 0 {
                    self.set(base + scan.chain, Some(copy(link)));
                    self.goals += passed / 8;
                }
            }
            let mut candidates =
                relation.index.candidates(&self.registers[base..base + relation.inputs.len()]);
            // What the rule printed in the instructions that it shares, and after them.
            let (mut start, mut own) = (0, [Printed::default(), Printed::default()]);
            while let [rule, rivals @ ..] = candidates {
                let (plan, has_rivals) = (&relation.plans[*rule], !rivals.is_empty());
                candidates = rivals;
                self.note_tried(plan);
                // A last rival goes on from the instructions that the two start with.
                let code = &relation.code[*rule];
                let shared =
                    code.as_ref().filter(|_| *rivals == [rule + 1]).map_or(0, |code| code.shared);
                let ending = match code {
                    Some(code) => self.execute(
                        &code.instructions,
                        (start, shared),
                        window,
                        (memory, has_rivals, relation.kind),
                        &mut own,
                    )?,
                    None => {
                        self.run_plan(relation, plan, window, (memory, has_rivals), &mut own[1])?
                    }
                };
                match ending {
                    Ending::Failed(at) if at < shared => {
                        self.note_tried(&relation.plans[rule + 1]);
                        break;
                    }
                    Ending::Failed(_) => {
                        (start, own[1]) = (shared, Printed::default());
                        continue;
                    }
                    _ if code.is_some() => self.note_used(plan),
                    _ => {}
                }
                own.iter().for_each(|part| printed.append(part));
                self.has_skipped |= has_rivals && relation.kind != Kind::Function;
                let Ending::Calls(next) = ending else { break 'goal true };
                relation = next;
                self.forget(memory);
                continue 'goal;
            }
            break false;
        };
        self.forget(memory);
        self.printed = printed;
        self.depth -= 1;
        Ok(is_found)
    }

    #[inline(always)]
    fn forget(&mut self, memory: usize) {
        if self.remembered.len() > memory {
            self.remembered.truncate(memory);
        }
    }

    /// Runs `instructions` from `start` on. No other rule will ask again for a premise before `shared`.
    #[inline(always)]
    fn execute(
        &mut self,
        instructions: &'a [Instruction],
        (start, shared): (usize, usize),
        window @ Window { base, .. }: Window,
        (memory, has_rivals, kind): (usize, bool, Kind),
        printed: &mut [Printed; 2],
    ) -> Result<Ending<'a>, Limit> {
        for (at, instruction) in instructions.iter().enumerate().skip(start) {
            let is_met = match instruction {
                Instruction::HasHead(place, head) => {
                    matches!(self.at(base, *place), Term::Node(node) if node.head == *head)
                }
                Instruction::IsIn(place, sort) => {
                    self.signature.is_in(self.at(base, *place), *sort)
                }
                Instruction::Equals(left, right) => self.at(base, *left) == self.at(base, *right),
                Instruction::Is(place, term) => self.at(base, *place) == term,
                Instruction::Emit(effect, place) => {
                    let printed = &mut printed[usize::from(at >= shared)];
                    self.emit(*effect, self.at(base, *place), printed).map(|()| true)?
                }
                Instruction::Copy(to, place) => self.copy(base, *place, *to),
                Instruction::Load(to, term) => self.set(base + to, Some(term.clone())),
                Instruction::NameOf(to, place, own) => match *self.at(base, *place) {
                    Term::Variable { head, name, .. } if head == *own => {
                        self.put(base + to, || Term::Name(name))
                    }
                    _ => false,
                },
                Instruction::Make(..) | Instruction::Apply(..) | Instruction::Test(..) => {
                    self.compute(instruction, window)?
                }
                Instruction::Solve { first, relation: id, inputs, is_last, can_overwrite } => {
                    let relation = &self.relations[id.0];
                    // A clause whose call has no result gives way to the next.
                    let is_tail_call = *is_last && (!has_rivals || kind == Kind::Judgment);
                    let has_rivals = has_rivals && at >= shared;
                    let is_alone = self.remembered.len() == memory;
                    if is_tail_call && is_alone && *can_overwrite {
                        self.pass(base, inputs, 0);
                        return Ok(Ending::Calls(relation));
                    }
                    self.pass(base, inputs, *first);
                    let is_found = match is_alone && !has_rivals && !is_tail_call {
                        true => Some(self.find(relation, base + first)?),
                        false => {
                            self.find_shared(*id, base + first, (memory, has_rivals), is_tail_call)?
                        }
                    };
                    let Some(is_found) = is_found else {
                        self.registers[base..base + first + inputs.len()].rotate_left(*first);
                        return Ok(Ending::Calls(relation));
                    };
                    if is_found {
                        printed[usize::from(at >= shared)].append(&self.printed);
                    }
                    is_found
                }
                Instruction::Give(outputs) => {
                    self.pass(base, outputs, 0);
                    return Ok(Ending::Gave);
                }
            };
            if !is_met {
                return Ok(Ending::Failed(at));
            }
        }
        Ok(Ending::Failed(instructions.len()))
    }

    #[inline(always)]
    fn set(&mut self, register: usize, term: Option<Term>) -> bool {
        match term {
            Some(Term::Node(node)) => self.put_node(register, node),
            other => other.map(|term| self.registers[register] = term).is_some(),
        }
    }

    /// The instructions that need room on the stack, which `find` should not take at each level.
    #[inline(never)]
    fn compute(
        &mut self,
        instruction: &Instruction,
        Window { base, top }: Window,
    ) -> Result<bool, Limit> {
        let (Instruction::Make(.., places)
        | Instruction::Apply(.., places)
        | Instruction::Test(_, places)) = instruction
        else {
            return Ok(false);
        };
        if let Instruction::Make(to, head, _) = instruction {
            let made =
                self.signature.make_from(*head, places.iter().map(|place| self.at(base, *place)));
            return Ok(self.set(base + to, made));
        }
        self.reserve(top + places.len());
        self.pass(base, places, top - base);
        let registers = std::mem::take(&mut self.registers);
        let args = &registers[top..top + places.len()];
        let result = match instruction {
            Instruction::Apply(to, primitive, _) => {
                self.apply(*primitive, args).map(|term| term.map(|term| Some((to, term))))
            }
            Instruction::Test(test, _) => Ok(holds(*test, args).then_some(None)),
            _ => Ok(None),
        };
        self.registers = registers;
        Ok(result?
            .is_some_and(|made| made.is_none_or(|(to, term)| self.set(base + to, Some(term)))))
    }

    /// `find`, for a premise that another rule of the goal may have too. If it `is_tail_call` and has
    /// not been solved, it is left to the caller.
    #[inline(never)]
    fn find_shared(
        &mut self,
        id: RelationId,
        top: usize,
        (memory, has_rivals): (usize, bool),
        is_tail_call: bool,
    ) -> Result<Option<bool>, Limit> {
        let relation = &self.relations[id.0];
        let inputs = &self.registers[top..top + relation.inputs.len()];
        if let Some(known) = self.recall(memory, id, inputs) {
            let Some(Answer { outputs, printed, .. }) = self.remembered[known].2.answers.first()
            else {
                return Ok(Some(false));
            };
            self.registers.resize(self.registers.len().max(top + outputs.len()), Term::BLANK);
            self.registers[top..top + outputs.len()].clone_from_slice(outputs);
            self.printed = printed.clone();
            return Ok(Some(true));
        }
        if is_tail_call {
            return Ok(None);
        }
        if !has_rivals || !self.can_remember(memory) {
            return self.find(relation, top).map(Some);
        }
        let (position, kept) = (
            self.remembered.len(),
            self.remembered.push_mut((id, Terms::new(), Solved::default())),
        );
        inputs.iter().for_each(|input| kept.1.push(copy(input)));
        let is_found = self.find(relation, top)?;
        if is_found {
            let answer = self.answer(relation, top);
            self.remembered[position].2.answers.push(answer);
        }
        Ok(Some(is_found))
    }

    #[inline(never)]
    fn run_plan(
        &mut self,
        relation: &'a Relation,
        plan: &'a Plan,
        Window { base, top }: Window,
        (memory, has_rivals): (usize, bool),
        printed: &mut Printed,
    ) -> Result<Ending<'a>, Limit> {
        let outer = (self.thoroughness, self.records, std::mem::replace(&mut self.top, top));
        if relation.kind == Kind::Function {
            (self.thoroughness, self.records) = (Thoroughness::AllAnswers, false);
        }
        let mut goal = self.goal(
            relation,
            self.registers[base..base + relation.inputs.len()].iter().cloned().collect(),
        );
        (goal.memory, goal.has_rivals) = (memory, has_rivals);
        self.descend(PLAN_LEVELS)?;
        self.try_rule(&mut goal, plan, &Printed::default())?;
        self.depth -= PLAN_LEVELS;
        (self.thoroughness, self.records, self.top) = outer;
        self.has_skipped |= !goal.tail_calls.is_empty();
        let (terms, ending);
        (terms, *printed, ending) = match (goal.solved.answers.pop(), goal.tail_calls.pop_front()) {
            (Some(answer), _) => (answer.outputs, answer.printed, Ending::Gave),
            (None, Some((next, inputs, printed))) => {
                (inputs, printed, Ending::Calls(&self.relations[next.0]))
            }
            (None, None) => return Ok(Ending::Failed(0)),
        };
        if relation.kind == Kind::Function {
            *printed = Printed::default();
        }
        self.place(base, terms);
        Ok(ending)
    }
}

/// `clone`, with no jump table for the commonest kind of term.
#[inline(always)]
fn copy(term: &Term) -> Term {
    if let Term::Node(node) = term { Term::Node(node.clone()) } else { term.clone() }
}

#[inline(never)]
fn clear(register: &mut Term) {
    *register = Term::BLANK;
}
