//! A value that is spread over a store, as one term that needs none.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    Constant, Datum, Header, Kind, Limit, Literal, Mention, Opaque, Runtime, Shape, Term, cells,
};

/// Which objects get a datum label.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Labels {
    Cycles,
    Shared,
}

#[doc(hidden)]
impl Term {
    /// The result of a run, given its `value` and the term that this reads back as.
    #[inline]
    pub fn frozen<V: Clone>(
        self,
        value: &V,
        runtime: &dyn Runtime<Value = V>,
    ) -> Result<Term, Limit> {
        match self.mentions(Mention::Location) && !matches!(self.kind(), Kind::Abs(_)) {
            true => freeze(runtime, value, Labels::Cycles),
            false => Ok(self),
        }
    }
}

enum Task<V> {
    Enter(V),
    /// All the slots of an object are done. It comes with the labels that there were before it.
    Leave(usize, Header, usize),
}

/// The data that `value` holds now. Anything else in it is `Opaque`.
pub(crate) fn freeze<V: Clone>(
    runtime: &dyn Runtime<Value = V>,
    value: &V,
    labels: Labels,
) -> Result<Term, Limit> {
    let labelled = labelled(runtime, value, labels)?;
    let (mut numbers, mut finished) = (FxHashMap::default(), FxHashMap::<usize, Term>::default());
    let label = |number: usize, datum: Option<Term>| {
        let parts = [Term::constant(number as i64)].into_iter().chain(datum);
        Term::constant(Literal::new(Shape::Label, parts.collect()))
    };
    let (mut tasks, mut terms) = (vec![Task::Enter(value.clone())], Vec::new());
    while let Some(task) = tasks.pop() {
        let term = match task {
            Task::Enter(value) => match compound(runtime, &value) {
                None => Term::constant(leaf(runtime, &value)),
                Some((address, _)) if let Some(number) = numbers.get(&address) => {
                    label(*number, None)
                }
                Some((address, _)) if let Some(term) = finished.get(&address) => term.clone(),
                Some((address, header)) => {
                    tasks.push(Task::Leave(address, header, numbers.len()));
                    tasks.extend(parts(runtime, &value, header).rev().map(Task::Enter));
                    if labelled.contains(&address) {
                        numbers.insert(address, numbers.len());
                    }
                    continue;
                }
            },
            Task::Leave(address, header, labels_before) => {
                let term = join(header.shape, terms.split_off(terms.len() - header.length));
                // A term that defines a label must not be written twice.
                if numbers.len() == labels_before {
                    finished.insert(address, term.clone());
                }
                match numbers.get(&address) {
                    Some(number) => label(*number, Some(term)),
                    None => term,
                }
            }
        };
        if term.is_vast() {
            return Err(Limit::ResultSize);
        }
        terms.push(term);
    }
    Ok(terms.remove(0))
}

/// The addresses of the objects that need a label.
fn labelled<V: Clone>(
    runtime: &dyn Runtime<Value = V>,
    value: &V,
    labels: Labels,
) -> Result<FxHashSet<usize>, Limit> {
    let (mut labelled, mut is_open) = (FxHashSet::default(), FxHashMap::default());
    let (mut tasks, mut slots) = (vec![Task::Enter(value.clone())], 0);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Leave(address, ..) => drop(is_open.insert(address, false)),
            Task::Enter(value) if let Some((address, header)) = compound(runtime, &value) => {
                if let Some(is_open) = is_open.get(&address) {
                    labelled.extend((*is_open || labels == Labels::Shared).then_some(address));
                    continue;
                }
                slots += header.length as u64;
                if slots > Limit::NODES {
                    return Err(Limit::ResultSize);
                }
                is_open.insert(address, true);
                tasks.push(Task::Leave(address, header, 0));
                tasks.extend(parts(runtime, &value, header).rev().map(Task::Enter));
            }
            Task::Enter(_) => {}
        }
    }
    cells::spent(slots);
    Ok(labelled)
}

/// The address and the header of `value`, if other values are written inside it.
fn compound<V: Clone>(runtime: &dyn Runtime<Value = V>, value: &V) -> Option<(usize, Header)> {
    let is_compound = |h: &Header| h.shape.is_data() && h.shape != Shape::String && h.length > 0;
    let header = runtime.header(value).filter(is_compound)?;
    // The class of an error is not shown.
    let length = if header.shape == Shape::Error { header.length.min(2) } else { header.length };
    Some((runtime.address(value)?, Header { length, ..header }))
}

/// The slots of `value`, with its name in place of a record's type.
fn parts<V: Clone>(
    runtime: &dyn Runtime<Value = V>,
    value: &V,
    header: Header,
) -> impl DoubleEndedIterator<Item = V> {
    (0..header.length).map(move |i| match (runtime.slot(value, i), header.shape, i) {
        (kind, Shape::Record, 0) => runtime.slot(&kind, 0),
        (slot, ..) => slot,
    })
}

fn join(shape: Shape, parts: Vec<Term>) -> Term {
    match (shape, &parts[..]) {
        (Shape::Pair, [first, rest]) => Term::cons(first.clone(), rest.clone()),
        _ => Term::constant(Literal::new(shape, parts)),
    }
}

fn leaf<V: Clone>(runtime: &dyn Runtime<Value = V>, value: &V) -> Constant {
    let outline = runtime.outline(value);
    match outline.shape() {
        None => outline,
        Some(Shape::String) => runtime.contents(value),
        Some(Shape::CaseLambda) => Constant::Opaque(Opaque::Function),
        Some(shape) if shape.is_data() => Literal::new(shape, Vec::new()).into(),
        Some(shape) => Constant::Opaque(Opaque::Object(shape)),
    }
}
