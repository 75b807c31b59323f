//! The view `heap`: the cells of Henderson and Morris's evaluator.

use std::collections::HashMap;

use lamcheck_evaluators::Step;
use lamcheck_semantics::{Assign, Dialect, Event, Kind, Location, Name, Place, Rule, Term, stack};

use super::crawl::{Crawl, Record, Slot};
use super::graph::{Graph, Role};
use super::node_text::Labels;

/// The memory, as the steps so far have shown it.
pub struct Memory {
    program: Term,
    /// Each cell as [`Step`] gives it: a `FUNARG` is a `let` of locations.
    cells: HashMap<Location, Term>,
    globals: Vec<(Name, Location)>,
    pub steps: usize,
    /// The last rule, and the cell that it rewrote.
    last: Option<(Rule, Location)>,
}

const ROOT: Location = Location(0);

fn location(term: &Term) -> Option<Location> {
    if let Kind::Cell(cell) = term.kind() { Some(*cell) } else { None }
}

fn locations(term: &Term, found: &mut Vec<Location>) {
    found.extend(location(term));
    if term.mentions(lamcheck_semantics::Mention::Location) {
        stack::guard(|| term.children().for_each(|child| locations(child, found)));
    }
}

impl Memory {
    pub fn new(program: &Term) -> Memory {
        Memory {
            program: program.clone(),
            cells: HashMap::new(),
            globals: Vec::new(),
            steps: 0,
            last: None,
        }
    }

    pub fn take(&mut self, step: &Step) {
        for (i, change) in step.events.iter().filter_map(Event::change).enumerate() {
            let (Place::Cell(cell), Some(contents)) = change else { continue };
            let old = self.cells.insert(cell, contents.clone());
            if i == 0 {
                self.last = Some((step.rule, cell));
                old.iter().filter(|_| step.rule == Rule::D).for_each(|old| self.define(old));
            }
        }
        self.steps += 1;
    }

    /// Rule D changes its targets too, which its step does not list.
    fn define(&mut self, definition: &Term) {
        let Kind::Assign(_, parts) = definition.kind() else { return };
        for (target, value) in Assign::pairs(parts) {
            match (target.kind(), location(value)) {
                (Kind::Global(global), Some(cell)) => self.globals.push((global.name, cell)),
                (Kind::Cell(target), Some(cell)) if let Some(contents) = self.cells.get(&cell) => {
                    self.cells.insert(*target, contents.clone());
                }
                _ => {}
            }
        }
    }

    /// With `all`, also the cells and the bindings that can no longer be used.
    pub fn graph(&self, all: bool, limit: usize, labels: &Labels) -> Graph {
        let mut crawl = Crawl::new(limit, labels.ellipsis());
        // `None` stands for the top-level names.
        let global = (!self.globals.is_empty()).then_some(None);
        let roots =
            [Some(ROOT)].into_iter().chain(self.last.map(|(_, cell)| Some(cell))).chain(global);
        let describe = |cell: &Option<Location>| self.describe(*cell, all, labels);
        crawl.add(roots, Clone::clone, describe);
        if all {
            let live = crawl.graph.nodes.len();
            crawl.add(
                (0..self.cells.len() as u32).map(|i| Some(Location(i))),
                Clone::clone,
                describe,
            );
            crawl.graph.nodes[live..].iter_mut().for_each(|node| node.role = Role::Faint);
        }
        crawl.graph.caption.push(match self.last {
            Some((rule, cell)) => {
                format!(
                    "After step {}: rule {rule} rewrote {}.",
                    self.steps,
                    labels.notation.location(cell)
                )
            }
            None => "Before the first step.".to_owned(),
        });
        crawl.graph
    }

    fn describe(
        &self,
        cell: Option<Location>,
        all: bool,
        labels: &Labels,
    ) -> Record<Option<Location>> {
        let pointer = |name: String, cell: Location| (name, Slot::Value(Some(cell)));
        let Some(cell) = cell else {
            let fields = self.globals.iter().map(|(name, cell)| pointer(labels.name(*name), *cell));
            return Record {
                role: Role::Plain,
                title: Some("global".to_owned()),
                text: None,
                fields: fields.collect(),
            };
        };
        let is_capital = labels.notation.dialect == Dialect::Hyperlisp;
        let word = |word: &str| if is_capital { word.to_uppercase() } else { word.to_owned() };
        let named = |names: &[&str], parts: &mut dyn Iterator<Item = &Term>| -> Vec<_> {
            let numbers = (1..).map(|number: usize| format!("arg {number}"));
            let names = names.iter().map(|name| (*name).to_owned()).chain(numbers);
            names
                .zip(parts)
                .filter_map(|(name, part)| Some(pointer(name, location(part)?)))
                .collect()
        };
        let suspension = |body: &Term| {
            if matches!(body.kind(), Kind::Abs(_)) { Role::Function } else { Role::Suspended }
        };
        let code = |term: &Term| Some(labels.lines(&labels.term(term)));
        let inner = |term: &Term| {
            let mut cells = Vec::new();
            locations(term, &mut cells);
            cells.into_iter().map(|cell| pointer(labels.notation.location(cell), cell))
        };
        let (role, head, text, fields) = match self.cells.get(&cell).map(|term| (term, term.kind()))
        {
            None => {
                (suspension(&self.program), "FUNARG".to_owned(), code(&self.program), Vec::new())
            }
            Some((_, Kind::Let(cells, binder))) => {
                let bindings = binder.params.iter().zip(cells.iter());
                let used = bindings.filter(|(name, _)| all || binder.body.free().contains(**name));
                let fields = used
                    .filter_map(|(name, cell)| Some(pointer(labels.name(*name), location(cell)?)));
                let fields = fields.chain(inner(&binder.body)).collect();
                (suspension(&binder.body), "FUNARG".to_owned(), code(&binder.body), fields)
            }
            Some((term, Kind::Const(_))) => (
                Role::Plain,
                String::new(),
                Some(labels.lines(&labels.notation.write(term))),
                Vec::new(),
            ),
            Some((_, Kind::Cell(_))) => {
                (Role::Plain, String::new(), Some(vec!["?".to_owned()]), Vec::new())
            }
            Some((term, Kind::Pair(_))) => {
                (Role::Plain, word("cons"), None, named(&["car", "cdr"], &mut term.children()))
            }
            Some((term, Kind::If(..))) => (
                Role::Suspended,
                word("if"),
                None,
                named(&["test", "then", "else"], &mut term.children()),
            ),
            Some((_, Kind::App(operator, operands)))
                if let Some(primitive) = operator.as_primitive() =>
            {
                (
                    Role::Suspended,
                    primitive.name().to_owned(),
                    None,
                    named(&[], &mut operands.iter()),
                )
            }
            Some((term, Kind::App(..))) => (
                Role::Suspended,
                "call".to_owned(),
                None,
                named(&["operator"], &mut term.children()),
            ),
            Some((term, _)) => (Role::Suspended, String::new(), code(term), inner(term).collect()),
        };
        let role = if self.last.is_some_and(|(_, last)| last == cell) { Role::Focus } else { role };
        let title = format!("{} {head}", labels.notation.location(cell)).trim_end().to_owned();
        Record { role, title: Some(title), text, fields }
    }
}
