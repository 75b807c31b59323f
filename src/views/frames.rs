//! The view `env`: activation records or frames, their links, and closures.

use std::collections::HashMap;

use lamcheck_semantics::{
    Constant, Datum, Dialect, Env, Inferences, Judgment, Location, Name, Object, Place, Register,
    Rule, Shape, Value, View,
};

use super::crawl::{Crawl, Record, Slot};
use super::graph::{Graph, Role};
use super::node_text::Labels;

#[derive(Clone)]
enum Item {
    /// The result, or the judgment that was asked for.
    Start,
    Global,
    Frame(Env),
    Value(Value),
    Object(Object),
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Start,
    Global,
    Frame(usize),
    Value(Option<usize>),
    Object(Location),
}

impl Item {
    fn key(&self) -> Key {
        match self {
            Item::Start => Key::Start,
            Item::Global => Key::Global,
            Item::Frame(env) => Key::Frame(env.address()),
            Item::Value(value) => Key::Value(value.address()),
            Item::Object(object) => Key::Object(object.first),
        }
    }
}

struct State<'a> {
    labels: &'a Labels,
    judgment: &'a Judgment<Env, Value>,
    is_start: bool,
    store: HashMap<Place, Option<&'a Value>>,
    globals: Vec<Name>,
    /// The frames in the order in which they were made.
    frames: Vec<Env>,
    /// By the address of its last record, the position of each frame and its parent.
    parents: HashMap<usize, (usize, Env)>,
}

/// The environments as the judgment at position `at` starts, or else as the derivation ends.
/// With `all`, also those that nothing leads to any more.
pub fn graph(
    derivation: &Inferences<Env, Value>,
    at: Option<usize>,
    all: bool,
    limit: usize,
    labels: &Labels,
) -> Graph {
    let judgments = &derivation.judgments;
    // A stuck program ends at the first judgment without a value.
    let at = at.or_else(|| judgments.iter().position(|judgment| judgment.value.is_none()));
    let state = State::new(derivation, at, labels);
    let mut crawl = Crawl::new(limit, labels.ellipsis());
    let global = (!state.globals.is_empty()).then_some(Item::Global);
    crawl.add([Item::Start].into_iter().chain(global), Item::key, |item| state.describe(item));
    let (live, links) = (crawl.graph.nodes.len(), &crawl.graph.edges);
    let has_frames = links.iter().any(|edge| edge.is_link);
    if all || !has_frames && at.is_none() {
        let frames = state.frames.iter().cloned().map(Item::Frame);
        // One at a time, so that a cut leaves whole frames with what they hold.
        frames.for_each(|frame| crawl.add([frame], Item::key, |item| state.describe(item)));
    }
    if has_frames {
        crawl.graph.nodes[live..].iter_mut().for_each(|node| node.role = Role::Faint);
    }
    crawl.graph
}

impl<'a> State<'a> {
    fn new(derivation: &'a Inferences<Env, Value>, at: Option<usize>, labels: &'a Labels) -> Self {
        let Inferences { judgments, events, .. } = derivation;
        let last = at.unwrap_or(judgments.len() - 1);
        let judgment = &judgments[last];
        let time = judgment.stores[usize::from(at.is_none() || judgment.value.is_none())];
        let (mut store, mut globals) = (HashMap::new(), Vec::new());
        for (place, contents) in events[..time as usize].iter().filter_map(|event| event.change()) {
            if let (None, Place::Global(name)) = (store.insert(place, contents), place)
                && name.as_str().parse::<Register>().is_err()
            {
                globals.push(name);
            }
        }
        // For each judgment, the position of the first of those above it.
        let mut firsts: Vec<usize> = Vec::new();
        let mut bodies = Vec::new();
        for (i, judgment) in judgments.iter().enumerate() {
            firsts.push(judgment.premises.first().map_or(i, |premise| firsts[*premise as usize]));
            let premise = |position: &u32| &judgments[*position as usize];
            let parent = match (
                judgment.rule,
                judgment.premises.first().and_then(|p| premise(p).value.as_ref()),
            ) {
                (Some(Rule::BApp), Some(Value::Closure(closure))) => closure.env.clone(),
                (Some(Rule::BLet | Rule::BLetrec), _) => judgment.env.clone(),
                (Some(Rule::BUnfold), _) => Env::default(),
                _ => continue,
            };
            let body = judgment
                .premises
                .last()
                .filter(|body| premise(body).env.address() != parent.address());
            bodies.extend(body.map(|body| (*body as usize, parent)));
        }
        // Of two bodies that start together, the outer one's frame was made first.
        let order = |body: usize| (firsts[body], usize::MAX - body);
        bodies.sort_by_key(|(body, _)| order(*body));
        let (mut frames, mut parents) = (Vec::new(), HashMap::new());
        for (body, parent) in
            bodies.into_iter().filter(|(body, _)| at.is_none() || order(*body) <= order(last))
        {
            parents.insert(judgments[body].env.address(), (frames.len(), parent));
            frames.push(judgments[body].env.clone());
        }
        State { labels, judgment, is_start: at.is_some(), store, globals, frames, parents }
    }

    /// Whether boxes are frames with parents, and not records with access links.
    fn has_frames(&self) -> bool {
        matches!(self.labels.notation.dialect, Dialect::Scheme | Dialect::Lisp)
    }

    fn describe(&self, item: &Item) -> Record<Item> {
        let labels = self.labels;
        let (role, title, text, fields) = match item {
            Item::Start
                if let Some(value) = self.judgment.value.as_ref().filter(|_| !self.is_start) =>
            {
                (Role::Focus, None, None, vec![("result".to_owned(), self.slot(Some(value)))])
            }
            Item::Start => {
                let is_stuck = self.judgment.value.is_none() && self.judgment.rule.is_none();
                let title = if is_stuck { "no value" } else { "evaluating" }.to_owned();
                let fields = vec![("env".to_owned(), self.link(&self.judgment.env))];
                (Role::Focus, Some(title), Some(&self.judgment.term), fields)
            }
            Item::Global => {
                let field = |name: &Name| {
                    (labels.name(*name), self.slot(self.store[&Place::Global(*name)]))
                };
                (
                    Role::Plain,
                    Some("global".to_owned()),
                    None,
                    self.globals.iter().map(field).collect(),
                )
            }
            Item::Frame(env) => return self.frame(env),
            Item::Object(object) => return self.object(*object),
            Item::Value(value @ Value::Closure(closure)) => {
                let role =
                    if value.as_thunk().is_some() { Role::Suspended } else { Role::Function };
                // An arrow back from each top-level procedure would bury the rest.
                let env = match closure.env.last() {
                    None if self.has_frames() => Slot::Text(vec!["global".to_owned()]),
                    _ => self.link(&closure.env),
                };
                (role, None, Some(&closure.term), vec![("env".to_owned(), env)])
            }
            Item::Value(pair) => {
                let parts = match pair.view() {
                    View::Pair(first, rest) => vec![("car", first), ("cdr", rest)],
                    View::Atom(_) => Vec::new(),
                };
                let field =
                    |(name, part): &(&str, Value)| ((*name).to_owned(), self.slot(Some(part)));
                (Role::Plain, None, None, parts.iter().map(field).collect())
            }
        };
        Record { role, title, text: text.map(|term| labels.lines(&labels.term(term))), fields }
    }

    fn frame(&self, env: &Env) -> Record<Item> {
        let frame = self.parents.get(&env.address());
        let (mut fields, mut rest) = (Vec::new(), env);
        while let Some((parent, name, value)) = rest.last() {
            fields.push((self.labels.name(name), self.slot(Some(value))));
            rest = parent;
            if frame.is_none_or(|(_, parent)| parent.address() == rest.address()) {
                break;
            }
        }
        fields.reverse();
        fields
            .push((if self.has_frames() { "parent" } else { "link" }.to_owned(), self.link(rest)));
        let title =
            frame.filter(|_| self.has_frames()).map(|(position, _)| format!("E{}", position + 1));
        Record { role: Role::Plain, title, text: None, fields }
    }

    /// A box with a field for each slot. A record has the name of its type in place of the first.
    fn object(&self, object: Object) -> Record<Item> {
        let contents = |object: Object, index| self.contents(object.cell(index)?);
        let kind = match (object.shape, contents(object, 0)) {
            (Shape::Record, Some(Value::Const(Constant::Object(kind)))) => contents(*kind, 0),
            _ => None,
        };
        let title = match (object.shape, kind) {
            (Shape::Pair, _) => None,
            (_, Some(Value::Const(Constant::Symbol(name)))) => Some(self.labels.name(*name)),
            (shape, _) => Some(shape.to_string()),
        };
        let field = |(position, index): (usize, usize)| {
            let name = match (object.shape, position) {
                (Shape::Pair, 0) => "car".to_owned(),
                (Shape::Pair, _) => "cdr".to_owned(),
                _ => position.to_string(),
            };
            (name, self.slot(contents(object, index)))
        };
        let slots = usize::from(kind.is_some())..object.length as usize;
        Record {
            role: Role::Plain,
            title,
            text: None,
            fields: slots.enumerate().map(field).collect(),
        }
    }

    fn contents(&self, cell: Location) -> Option<&'a Value> {
        *self.store.get(&Place::Cell(cell))?
    }

    fn link(&self, env: &Env) -> Slot<Item> {
        match env.last() {
            Some(_) => Slot::Link(Item::Frame(env.clone())),
            None if !self.globals.is_empty() => Slot::Link(Item::Global),
            None if self.has_frames() => Slot::Text(vec!["global".to_owned()]),
            None => Slot::Text(vec![self.labels.notation.symbol("ε", "empty").to_owned()]),
        }
    }

    /// A variable that is kept in a cell is drawn with the cell's contents.
    fn slot(&self, value: Option<&Value>) -> Slot<Item> {
        match value {
            None => Slot::Text(vec!["?".to_owned()]),
            Some(Value::Cell(cell)) => self.slot(self.contents(*cell)),
            Some(Value::Const(Constant::Object(object))) if object.shape.is_data() => {
                Slot::Value(Item::Object(*object))
            }
            Some(value) if is_data(value) => {
                Slot::Text(self.labels.lines(&self.labels.value(value)))
            }
            Some(value) => Slot::Value(Item::Value(value.clone())),
        }
    }
}

/// Whether `value` has only constants in it, as far as a label could show.
fn is_data(value: &Value) -> bool {
    let mut pending = vec![value.clone()];
    for _ in 0..1000 {
        match pending.pop() {
            None => break,
            Some(Value::Closure(_) | Value::Cell(_)) => return false,
            Some(Value::Const(Constant::Object(object))) if object.shape.is_data() => return false,
            Some(ref value) if let View::Pair(first, rest) = value.view() => {
                pending.extend([rest, first])
            }
            Some(_) => {}
        }
    }
    true
}
