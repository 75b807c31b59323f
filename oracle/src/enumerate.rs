//! Every closed term up to a size, each once up to α, reachable by its index.

use lamcheck_semantics::{Constant, Name, Primitive, Term};

use crate::laws::rename;

/// The closed terms of at most some number of nodes, smallest first.
///
/// Unless they are pure, they also use `let`, `if`, `true`, `false`, `0` and the primitives.
#[derive(Clone, Debug)]
pub struct Enumeration {
    pure: bool,
    /// `counts[n][k]`: the terms of exactly n nodes under k binders. Saturates.
    counts: Vec<Vec<u64>>,
    /// The name of the binder at each depth.
    names: Vec<Name>,
    total: u64,
}

/// The outermost node of a term, with the sizes of its children.
#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Abs(usize),
    App(usize, usize),
    Let(usize, usize),
    If(usize, usize, usize),
}

fn constants() -> [Constant; 6] {
    let [succ, pred, is_zero] = Primitive::TAPL.map(Constant::from);
    [0.into(), true.into(), false.into(), succ, pred, is_zero]
}

impl Enumeration {
    /// The terms of at most `nodes` nodes, or `None` if there are too many to count in 64 bits.
    pub fn new(nodes: usize, pure: bool) -> Option<Enumeration> {
        if nodes > 64 {
            return None;
        }
        let names = (0..nodes).map(|depth| Name::new(&format!("x{depth}"))).collect();
        let mut all = Enumeration { pure, counts: vec![vec![0; nodes + 1]], names, total: 0 };
        for size in 1..=nodes {
            let count = |binders| {
                let counts = all.forms(size).map(|form| all.count(form, binders));
                counts.fold(0, u64::saturating_add)
            };
            let row: Vec<u64> = (0..=nodes - size).map(count).collect();
            all.total = all.total.saturating_add(row[0]);
            all.counts.push(row);
        }
        (all.total < u64::MAX).then_some(all)
    }

    /// How many terms there are.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// The term at `index`, named with as much shadowing as its meaning allows.
    pub fn term(&self, mut index: u64) -> Option<Term> {
        let size = self.counts.iter().position(|row| take(&mut index, row[0]))?;
        Some(rename::together(&self.unrank(size, 0, index)?))
    }

    fn forms(&self, size: usize) -> impl Iterator<Item = Form> + use<> {
        let inside = size - 1;
        let splits = move |total: usize| (1..total).map(move |first| (first, total - first));
        let impure = if self.pure { 0 } else { inside };
        std::iter::once(if size == 1 { Form::Leaf } else { Form::Abs(inside) })
            .chain(splits(inside).map(|(a, b)| Form::App(a, b)))
            .chain(splits(impure).map(|(a, b)| Form::Let(a, b)))
            .chain(
                splits(impure)
                    .flat_map(move |(a, bc)| splits(bc).map(move |(b, c)| Form::If(a, b, c))),
            )
    }

    fn count(&self, form: Form, binders: usize) -> u64 {
        let here = |size: usize| self.counts[size][binders];
        let under = |size: usize| self.counts[size][binders + 1];
        match form {
            Form::Leaf => (binders + if self.pure { 0 } else { constants().len() }) as u64,
            Form::Abs(body) => under(body),
            Form::App(a, b) => here(a).saturating_mul(here(b)),
            Form::Let(a, body) => here(a).saturating_mul(under(body)),
            Form::If(a, b, c) => here(a).saturating_mul(here(b)).saturating_mul(here(c)),
        }
    }

    fn unrank(&self, size: usize, binders: usize, mut index: u64) -> Option<Term> {
        let form = self.forms(size).find(|form| take(&mut index, self.count(*form, binders)))?;
        let leaf = index as usize;
        // The index is a number whose digits are the indices of the children.
        let mut child = |size: usize, binders: usize| {
            let base = self.counts[size][binders];
            let digit = index % base;
            index /= base;
            self.unrank(size, binders, digit)
        };
        let (k, name) = (binders, self.names[binders]);
        Some(match form {
            Form::Leaf if leaf < k => Term::var(self.names[leaf]),
            Form::Leaf => Term::constant(constants().get(leaf - k)?.clone()),
            Form::Abs(body) => Term::abs(name, child(body, k + 1)?),
            Form::App(a, b) => Term::app(child(a, k)?, child(b, k)?),
            Form::Let(a, body) => Term::let_in(name, child(a, k)?, child(body, k + 1)?),
            Form::If(a, b, c) => Term::if_then(child(a, k)?, child(b, k)?, child(c, k)?),
        })
    }
}

/// Whether `index` falls among the next `count` items. If not, it is moved past them.
fn take(index: &mut u64, count: u64) -> bool {
    index.checked_sub(count).map(|rest| *index = rest).is_none()
}
