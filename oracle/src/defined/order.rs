//! Whether the order in which the parts of a form are evaluated can matter.
//!
//! It cannot if no part changes what another looks at. If a continuation leaves or re-enters a part,
//! the order also decides whether the others are evaluated never, once or each time. So they must
//! be *inert*: they have no effect, and give the same value whenever they are evaluated.

use std::collections::HashMap;
use std::ops::Range;

use lamcheck_semantics::{Location, Place};

/// An access is looked at once for each call that waits for it, so deep recursion is given up.
const MOST_EFFORT: usize = 50_000_000;

/// A use of a place. Standard output is `None`.
#[derive(Clone, Copy)]
struct Access {
    place: Option<Place>,
    is_write: bool,
}

/// One evaluation of one part.
struct Part {
    /// The parts of one class keep their order.
    class: usize,
    /// Its stretch of the log, and the cells that it made, up to its first return.
    accesses: Range<usize>,
    cells: Range<u32>,
    returns: u32,
}

/// One evaluation of a form.
#[derive(Default)]
struct Evaluation {
    parts: Vec<Part>,
    /// The class that a continuation has left or re-entered.
    jumper: Option<usize>,
}

impl Evaluation {
    fn bystanders(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| self.jumper.is_some_and(|jumper| jumper != part.class))
    }
}

/// The accesses of a run so far, and the parts that made them. Each method that gives `None` has
/// found that the order may matter. An evaluation is known by the task of its `first` part.
#[derive(Default)]
pub(super) struct Order {
    log: Vec<Access>,
    /// The length of the log just after the latest write to each place, and to any.
    written: HashMap<Option<Place>, usize>,
    latest_write: usize,
    evaluations: HashMap<usize, Evaluation>,
    /// For the task of each part, its evaluation and its position there.
    parts: HashMap<usize, (usize, usize)>,
    /// The first cells of objects that were asked whether they are the same. Procedures have none.
    compared: Vec<Option<[u32; 2]>>,
    effort: usize,
}

impl Order {
    pub fn now(&self) -> usize {
        self.log.len()
    }

    pub fn read(&mut self, place: Place) {
        self.log.push(Access { place: Some(place), is_write: false });
    }

    pub fn write(&mut self, place: Option<Place>) {
        self.log.push(Access { place, is_write: true });
        self.latest_write = self.now();
        self.written.insert(place, self.latest_write);
    }

    pub fn is_changed_since(&self, time: usize, cell: u32) -> bool {
        self.is_written_since(time, Some(Place::Cell(Location(cell))))
    }

    fn is_written_since(&self, time: usize, place: Option<Place>) -> bool {
        self.written.get(&place).is_some_and(|written| *written > time)
    }

    pub fn compare(&mut self, objects: Option<[u32; 2]>) {
        self.compared.push(objects);
    }

    pub fn start(&mut self, task: usize, first: usize, class: usize, next_cell: u32) {
        let (accesses, cells) = (self.now()..self.now(), next_cell..next_cell);
        let parts = &mut self.evaluations.entry(first).or_default().parts;
        self.parts.insert(task, (first, parts.len()));
        parts.push(Part { class, accesses, cells, returns: 0 });
    }

    pub fn finish(&mut self, task: usize, next_cell: u32, is_last: bool) -> Option<()> {
        let (&(first, position), now) = (self.parts.get(&task)?, self.now());
        let part = &mut self.evaluations.get_mut(&first)?.parts[position];
        if part.returns == 0 {
            (part.accesses.end, part.cells.end) = (now, next_cell);
        }
        part.returns += 1;
        if is_last { self.check(first) } else { Some(()) }
    }

    /// A continuation leaves or re-enters `task`, which need not be a part.
    pub fn jump(&mut self, task: usize) -> Option<()> {
        let Some(&(first, position)) = self.parts.get(&task) else { return Some(()) };
        let evaluation = self.evaluations.get_mut(&first)?;
        let class = evaluation.parts[position].class;
        (*evaluation.jumper.get_or_insert(class) == class).then_some(())?;
        self.check(first)
    }

    /// Whether the parts so far would have done the same in any order.
    fn check(&mut self, first: usize) -> Option<()> {
        let evaluation = self.evaluations.get(&first)?;
        let start = evaluation.parts.first()?.accesses.start;
        if self.latest_write <= start || evaluation.parts.len() < 2 {
            return Some(());
        }
        self.effort += evaluation.parts.iter().map(|part| 1 + part.accesses.len()).sum::<usize>();
        let is_free = match evaluation.jumper {
            _ if self.effort > MOST_EFFORT => false,
            Some(_) => evaluation.bystanders().all(|part| self.is_inert(part, start)),
            None => !self.has_race(&evaluation.parts),
        };
        is_free.then_some(())
    }

    fn has_race(&self, parts: &[Part]) -> bool {
        // For each place, the one class that has used it if there is just one, and whether it is written.
        let mut users = HashMap::new();
        let accesses = parts.iter().flat_map(|part| {
            self.log[part.accesses.clone()].iter().map(|access| (Some(part.class), access))
        });
        for (class, access) in accesses {
            let (user, is_written) = users.entry(access.place).or_insert((class, false));
            (*user, *is_written) =
                (class.filter(|_| *user == class), *is_written | access.is_write);
            if user.is_none() && *is_written {
                return true;
            }
        }
        false
    }

    /// Whether nothing that `part` used, besides its own cells, has been written since `start`.
    fn is_inert(&self, part: &Part, start: usize) -> bool {
        self.log[part.accesses.clone()].iter().all(|access| {
            matches!(access.place, Some(Place::Cell(cell)) if part.cells.contains(&cell.0))
                || !self.is_written_since(start, access.place)
        })
    }

    /// Where a part has returned twice, the order decides whether the two results share the objects
    /// that the others made. Gives whether nothing in the whole run could tell.
    pub fn is_blind_to_copies(&self) -> bool {
        let is_repeated = |own: &&Evaluation| own.parts.iter().any(|part| part.returns > 1);
        self.evaluations.values().filter(is_repeated).all(|evaluation| {
            let is_made =
                |cell: &u32| evaluation.bystanders().any(|part| part.cells.contains(cell));
            let is_changed = |part: &Part| {
                part.cells.clone().any(|cell| self.is_changed_since(part.accesses.end, cell))
            };
            let tells =
                |objects: &Option<[u32; 2]>| objects.is_none_or(|both| both.iter().all(is_made));
            evaluation.bystanders().next().is_none()
                || !evaluation.bystanders().any(is_changed) && !self.compared.iter().any(tells)
        })
    }
}
