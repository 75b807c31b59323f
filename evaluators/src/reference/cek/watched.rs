//! Runs the rules of `cek`, and tells a [`Watcher`] what happens.

use lamcheck_semantics::{
    Action, Assign, Cells, Changes, Constant, Datum, Env, Event, Halt, Kind, Limit, Name, Outcome,
    Place, Primitive, Register, Term, Value, stack,
};
use rustc_hash::FxHashMap;

use super::{Cek, Control, Frame, Frames, Machine, Next};
use crate::driver::store::{Store, World};
use crate::{Happening, Job, Meter, Task, Watcher};

/// A task, and where it stands.
struct Entry {
    task: Task,
    /// The number of the task that it is inside, which is less than its own.
    outer: Option<usize>,
    /// How many frames wait for its value.
    depth: usize,
    /// The primitive that has unfolded to the terms that it evaluates.
    unfolded: Option<Primitive>,
    env: Env,
    extent: Value,
}

struct Watched<'a> {
    machine: Machine<'a>,
    watcher: &'a mut dyn Watcher,
    entries: Vec<Entry>,
    /// The innermost task that is under way, now and in each continuation that has been captured.
    current: Option<usize>,
    captured: Vec<Option<usize>>,
    /// The register's name and its contents. Each task gives it back as it was, so it is no effect.
    extent: (Name, Value),
    /// By address, the abstractions that primitives have unfolded to.
    unfolded: FxHashMap<usize, Primitive>,
}

impl Cek {
    /// The outcome of `term`, unless `watcher` ends it. Each new pair and string is in the store, and
    /// a continuation reaches past the end of its top-level form.
    pub fn watch(&self, term: &Term, meter: &mut Meter, watcher: &mut dyn Watcher) -> Outcome {
        let (mut store, mut captured) = (Store::journalled(Changes::ANY), Vec::new());
        store.reads = Some(Default::default());
        let world = World { store: &mut store, meter };
        let mut watched = Watched {
            machine: Machine { frames: Frames::default(), captured: &mut captured, world },
            watcher,
            entries: Vec::new(),
            current: None,
            captured: Vec::new(),
            extent: (Register::Extent.global(), Value::Const(Constant::Nil)),
            unfolded: FxHashMap::default(),
        };
        let result =
            watched.run(Control::Eval(term.clone(), Env::default()), None).and_then(|value| {
                let result = value.read_back()?.frozen(&value, &watched.machine.world)?;
                watched.tell_accesses().map(|()| result)
            });
        meter.outcome(result)
    }
}

impl Watched<'_> {
    /// Goes on until the task `last` returns, or else to the end.
    fn run(&mut self, mut control: Control, last: Option<usize>) -> Result<Value, Halt> {
        loop {
            let depth = self.machine.frames.depth();
            self.machine.world.meter.tick(depth)?;
            self.machine.world.within_memory()?;
            let mut first = None;
            let frame = match control {
                Control::Eval(term, env) => {
                    self.tell(Happening::Evaluates(&term))?;
                    Frame { term, env, values: Vec::new() }
                }
                Control::Return(value) => {
                    while let Some(i) = self.current.filter(|i| self.entries[*i].depth == depth) {
                        self.current = self.entries[i].outer;
                        let returns = Happening::Returns(&self.entries[i].task, &value);
                        tell(self.watcher, returns, self.machine.world.store)?;
                        if let Job::Part { first: own, .. } = self.entries[i].task.job {
                            first = Some(own);
                        }
                        if last == Some(i) {
                            return Ok(value);
                        }
                    }
                    let Some(mut frame) = self.machine.frames.pop() else { return Ok(value) };
                    frame.values.push(value);
                    frame
                }
            };
            control = match frame.next_part() {
                Some(_) => self.start_part(frame, first)?,
                None => self.reduce(&frame)?,
            };
        }
    }

    /// `first` is the task of the first part of `frame`, if it has had one.
    fn start_part(&mut self, frame: Frame, first: Option<usize>) -> Next {
        let (first, done) = (first.unwrap_or(self.entries.len()), frame.values.len());
        let job = match frame.term.kind() {
            Kind::App(operator, _) if done == 0 && operator.as_primitive().is_some() => None,
            Kind::Seq(_) => Some(Job::Statement),
            Kind::Assign(_, parts) => {
                Some(Job::Part { first, index: Assign::halves(parts).0.len() + done })
            }
            _ => Some(Job::Part { first, index: done }),
        };
        if let Some(job) = job {
            self.start(job, &frame.term, &frame.env, self.machine.frames.depth() + 1)?;
        }
        self.machine.step(frame)
    }

    fn start(&mut self, job: Job, form: &Term, env: &Env, depth: usize) -> Result<(), Halt> {
        let (number, within) = (self.entries.len(), self.within());
        if number >= Limit::JUDGMENTS {
            return Err(Limit::DerivationSize.into());
        }
        let unfolded = match &job {
            Job::Call(Value::Closure(closure), _) => {
                self.unfolded.get(&closure.term.address()).copied()
            }
            Job::Call(function, _) => {
                function.outline().as_primitive().or(Some(Primitive::CALL_OBJECT))
            }
            _ => within,
        };
        let task = Task { number, form: form.clone(), within, job };
        let (outer, env, extent) =
            (self.current.replace(number), env.clone(), self.extent.1.clone());
        self.entries.push(Entry { task, outer, depth, unfolded, env, extent });
        self.tell_of(number, |task| Happening::Starts(task))
    }

    fn within(&self) -> Option<Primitive> {
        self.entries[self.current?].unfolded
    }

    fn reduce(&mut self, frame: &Frame) -> Next {
        let Frame { term, env, values } = frame;
        match (term.kind(), self.within()) {
            (Kind::App(..), _) => {
                let job = Job::Call(values[0].clone(), values[1..].to_vec());
                self.start(job, term, env, self.machine.frames.depth())?
            }
            (Kind::Abs(_), Some(primitive)) => _ = self.unfolded.insert(term.address(), primitive),
            _ => {}
        }
        let next = match (term.kind(), &values[..]) {
            (Kind::App(..), [Value::Const(_), ..]) => match self.machine.delta(values) {
                Ok(action) => return self.act(action, term),
                Err(halt) => Err(halt),
            },
            _ => self.machine.reduce(frame),
        };
        self.tell_accesses()?;
        let Err(Halt::Error(stuck)) = &next else { return next };
        self.tell(Happening::Fails(&stuck.error))?;
        let next = next.or_else(|halt| self.machine.raise(halt, term.span()));
        if next.is_err() {
            self.jump(None)?;
        }
        next
    }

    fn act(&mut self, action: Action<Value>, call: &Term) -> Next {
        self.tell_accesses()?;
        match &action {
            Action::Capture(_) => self.captured.push(self.current),
            Action::Resume(k, _) => {
                let position = k.context(&self.machine.world).outline().as_index();
                self.jump(position.and_then(|i| *self.captured.get(i)?))?
            }
            _ => {}
        }
        Ok(self.machine.act(action, call.span()))
    }

    /// Makes `target` the innermost task.
    fn jump(&mut self, target: Option<usize>) -> Result<(), Halt> {
        let (mut entered, mut there) = (Vec::new(), target);
        while self.current != there {
            if let Some(i) = there.filter(|_| there > self.current) {
                entered.push(i);
                there = self.entries[i].outer;
            } else if let Some(i) = self.current {
                self.current = self.entries[i].outer;
                self.tell_of(i, |task| Happening::Leaves(task))?;
                if self.watcher.wants_skipped(&self.entries[i].task) {
                    stack::guard(|| self.evaluate_skipped(i))?;
                }
            }
        }
        self.current = target;
        entered
            .into_iter()
            .rev()
            .try_for_each(|i| self.tell_of(i, |task| Happening::Reenters(task)))
    }

    /// Evaluates the parts that follow the task `left`, in the extent that it had.
    fn evaluate_skipped(&mut self, left: usize) -> Result<(), Halt> {
        let Entry { task: Task { form, job: Job::Part { first, index }, .. }, env, extent, .. } =
            &self.entries[left]
        else {
            return Ok(());
        };
        let (form, first, done, env) = (form.clone(), *first, *index, env.clone());
        let (extent, later) = (extent.clone(), self.extent.1.clone());
        let frames = std::mem::take(&mut self.machine.frames);
        self.set_extent(extent);
        for (index, part) in form.kind().parts().enumerate().skip(done + 1) {
            self.start(Job::Part { first, index }, &form, &env, 0)?;
            self.run(Control::Eval(part.clone(), env.clone()), self.current)?;
        }
        self.set_extent(later);
        self.machine.frames = frames;
        Ok(())
    }

    fn set_extent(&mut self, extent: Value) {
        self.machine.world.write_register(Register::Extent, extent.clone());
        self.extent.1 = extent;
    }

    fn tell_accesses(&mut self) -> Result<(), Halt> {
        let store = &mut self.machine.world.store;
        let reads = store.reads.as_ref().map(|reads| reads.take()).unwrap_or_default();
        let events = store.journal.as_mut().map(std::mem::take).unwrap_or_default();
        reads.into_iter().try_for_each(|place| self.tell(Happening::Reads(place)))?;
        events.into_iter().try_for_each(|event| match event {
            Event::Write(Place::Global(name), extent) if name == self.extent.0 => {
                self.extent.1 = extent;
                Ok(())
            }
            Event::Write(place, _) => self.tell(Happening::Writes(place)),
            Event::Print(_) => self.tell(Happening::Prints),
            Event::Allocate(..) | Event::Read(_) => Ok(()),
        })
    }

    fn tell(&mut self, happening: Happening) -> Result<(), Halt> {
        tell(self.watcher, happening, self.machine.world.store)
    }

    /// Tells of the task with this `number`.
    fn tell_of(&mut self, number: usize, happening: fn(&Task) -> Happening) -> Result<(), Halt> {
        tell(self.watcher, happening(&self.entries[number].task), self.machine.world.store)
    }
}

fn tell(watcher: &mut dyn Watcher, happening: Happening, store: &Store<Value>) -> Result<(), Halt> {
    let goes_on = watcher.see(happening, store.cells()).is_continue();
    if goes_on { Ok(()) } else { Err(Halt::unsupported("a run that its watcher has ended")) }
}
