//! Makes a graph of the records that can be reached from some roots.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

use super::graph::{Edge, Graph, Node, Role, Row};

/// What a field holds.
pub enum Slot<T> {
    Text(Vec<String>),
    Value(T),
    /// An environment.
    Link(T),
}

/// One box of a structure whose boxes are `T`s.
pub struct Record<T> {
    pub role: Role,
    pub title: Option<String>,
    pub text: Option<Vec<String>>,
    pub fields: Vec<(String, Slot<T>)>,
}

/// Draws a linked structure breadth first, with one box for all that share a key.
pub struct Crawl<K> {
    pub graph: Graph,
    boxes: HashMap<K, usize>,
    limit: usize,
    ellipsis: &'static str,
}

impl<K: Eq + Hash> Crawl<K> {
    pub fn new(limit: usize, ellipsis: &'static str) -> Self {
        Crawl { graph: Graph::default(), boxes: HashMap::new(), limit, ellipsis }
    }

    /// Adds all that `roots` lead to, as far as there is room.
    pub fn add<T>(
        &mut self,
        roots: impl IntoIterator<Item = T>,
        key: impl Fn(&T) -> K,
        mut describe: impl FnMut(&T) -> Record<T>,
    ) {
        let mut queue = VecDeque::new();
        for root in roots {
            self.number(key(&root), root, &mut queue);
        }
        while let Some(item) = queue.pop_front() {
            let (Record { role, title, text, mut fields }, from) =
                (describe(&item), self.graph.nodes.len());
            if fields.len() > self.limit.max(4) {
                self.graph.is_cut = true;
                fields.drain(self.limit.max(4) - 2..fields.len() - 1);
                let cut = (self.ellipsis.to_owned(), Slot::Text(vec![self.ellipsis.to_owned()]));
                fields.insert(fields.len() - 1, cut);
            }
            let mut rows: Vec<_> = text.into_iter().map(Row::Text).collect();
            for (name, slot) in fields {
                let is_link = matches!(slot, Slot::Link(_));
                rows.push(match slot {
                    Slot::Text(lines) => Row::Field(name, lines),
                    Slot::Value(item) | Slot::Link(item) => {
                        match self.number(key(&item), item, &mut queue) {
                            Some(to) => {
                                self.graph.edges.push(Edge {
                                    row: Some(rows.len()),
                                    is_link,
                                    ..Edge::new(from, to)
                                });
                                Row::Pointer(name)
                            }
                            None => Row::Field(name, vec![self.ellipsis.to_owned()]),
                        }
                    }
                });
            }
            self.graph.nodes.push(Node { role, title, rows });
        }
    }

    fn number<T>(&mut self, key: K, item: T, queue: &mut VecDeque<T>) -> Option<usize> {
        let next = self.boxes.len();
        if next >= self.limit && !self.boxes.contains_key(&key) {
            self.graph.is_cut = true;
            return None;
        }
        Some(*self.boxes.entry(key).or_insert_with(|| {
            queue.push_back(item);
            next
        }))
    }
}
