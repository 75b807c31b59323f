//! Works out what follows from one sort being a production of another.

use super::{Constructor, Notation, Part, Piece, Role, Signature, Sort, SortKind};
use crate::ids::{Head, SortId, Sorts};
use crate::term::Namespace;

impl Signature {
    /// Marks the sorts that are only names. A sort that has names among other productions gets
    /// variables in their place, and the sorts of names that one sort includes share a namespace.
    pub(super) fn find_names(&mut self) {
        let is_names = |this: &Signature, sort: SortId| {
            let Sort { kind, includes, .. } = this.sort(sort);
            matches!(kind, SortKind::Plain)
                && !includes.is_empty()
                && includes.iter().all(|inner| this.is_names(*inner))
                && this.constructors.iter().all(|constructor| constructor.sort != Some(sort))
        };
        while let Some(sort) = self.sort_ids().find(|sort| is_names(self, *sort)) {
            self.sorts[sort.index()].kind = SortKind::Names(None);
        }
        for host in self.sort_ids().filter(|sort| !self.is_names(*sort)).collect::<Vec<_>>() {
            let (names, others): (Vec<_>, _) =
                self.sort(host).includes.iter().partition(|s| self.is_names(**s));
            self.sorts[host.index()].includes = others;
            // A subset's variables are its carrier's, and are found by reading its patterns.
            let Some(&first) = names.first().filter(|_| self.carrier(host) == host) else {
                continue;
            };
            let space = names.iter().find_map(|sort| self.namespace(*sort)).unwrap_or_else(|| {
                let head = Head(self.constructors.len() as u16);
                let space = Namespace { head, is_first: self.namespaces().next().is_none() };
                let notation =
                    Notation(vec![Piece { part: Part::Child(first), follows_space: false }]);
                self.add_constructor(None, Role::Variable(space), notation, self.sort(first).span);
                space
            });
            for sort in names {
                self.sorts[sort.index()].kind =
                    SortKind::Names(self.namespace(sort).or(Some(space)));
            }
            self.constructors[space.head.index()].sorts |= Sorts::of(host);
        }
    }

    /// Works out the supersorts and the heads of each sort, and the sorts of each head. Until the
    /// patterns are read, a subset is taken to have all the heads of its carrier.
    pub(super) fn close_inclusions(&mut self) {
        self.sorts.iter_mut().for_each(|sort| sort.supersorts = Sorts::default());
        for outer in self.sort_ids() {
            let mut pending = vec![outer];
            while let Some(inner) = pending.pop() {
                let sort = &mut self.sorts[inner.index()];
                if !sort.supersorts.contains(outer) {
                    sort.supersorts |= Sorts::of(outer);
                    pending.extend(&sort.includes);
                    self.sorts[outer.index()].holds_contexts |= self.is_context(inner);
                }
            }
        }
        for head in 0..self.constructors.len() {
            let Constructor { sort: own, sorts: hosts, .. } = self.constructors[head];
            let direct = self.sort_ids().filter(|sort| own == Some(*sort) || hosts.contains(*sort));
            self.constructors[head].sorts = direct
                .fold(hosts | Sorts::of(SortId::ANY), |all, sort| all | self.sort(sort).supersorts);
        }
        for sort in self.sort_ids() {
            let carriers: Vec<_> = self.readable_sorts(sort);
            let is_read =
                |c: &Constructor| carriers.iter().any(|carrier| c.sorts.contains(*carrier));
            let heads =
                self.heads().filter(|(_, c)| is_read(c)).map(|(head, _)| head.index()).collect();
            let sort = &mut self.sorts[sort.index()];
            sort.readable = heads;
            sort.heads = sort.readable.clone();
        }
    }

    /// The sorts whose productions are read where `sort` stands.
    pub(super) fn readable_sorts(&self, sort: SortId) -> Vec<SortId> {
        let (mut found, mut pending) = (Vec::new(), vec![sort]);
        while let Some(sort) = pending.pop().map(|sort| self.carrier(sort)) {
            if !found.contains(&sort) {
                found.push(sort);
                pending.extend(&self.sort(sort).includes);
            }
        }
        found
    }
}
