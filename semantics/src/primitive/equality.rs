//! The equivalence predicates.

use rustc_hash::FxHashMap;

use super::call::Call;
use crate::{Limit, Shape};

#[derive(Clone, Copy)]
pub(super) enum Sameness {
    /// `eq?` and `eqv?`, which are alike here.
    Identical,
    Equal,
}

/// Small data are compared sooner than a record of them could be kept.
const UNRECORDED: usize = 64;

/// Classes of objects, by address, that are taken to be equal. If they are not, the comparison that
/// joined them will find it out, so none is made twice and a cycle ends.
#[derive(Default)]
struct Classes(FxHashMap<usize, usize>);

impl Classes {
    fn leader(&mut self, mut address: usize) -> usize {
        while let Some(&parent) = self.0.get(&address) {
            let above = self.0.get(&parent).copied().unwrap_or(parent);
            self.0.insert(address, above);
            address = above;
        }
        address
    }

    /// Gives whether they were apart.
    fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.leader(a), self.leader(b));
        a != b && self.0.insert(a, b).is_none()
    }
}

impl<V: Clone> Call<'_, V> {
    pub fn same(&mut self, sameness: Sameness, a: &V, b: &V) -> Result<bool, Limit> {
        if let Sameness::Identical = sameness {
            return Ok(self.runtime.identical(a, b));
        }
        let (mut pending, mut classes) = (vec![(a.clone(), b.clone())], Classes::default());
        let mut compared = 0;
        while let Some((a, b)) = pending.pop() {
            self.runtime.outside().spend()?;
            if self.runtime.identical(&a, &b) {
                continue;
            }
            let headers = self.runtime.header(&a).zip(self.runtime.header(&b));
            let Some((header, _)) =
                headers.filter(|(a, b)| a.shape == b.shape && a.length == b.length)
            else {
                return Ok(false);
            };
            match header.shape {
                Shape::String if self.runtime.contents(&a) == self.runtime.contents(&b) => {
                    crate::cells::spent(header.length as u64 / 64);
                }
                Shape::Pair | Shape::Vector | Shape::Bytevector => {
                    // Pairs that cannot be changed are in no cycle of their own.
                    let may_cycle = header.shape != Shape::Pair || self.runtime.changes().pairs;
                    compared += 1;
                    if may_cycle
                        && compared > UNRECORDED
                        && let Some((x, y)) = self.runtime.address(&a).zip(self.runtime.address(&b))
                        && !classes.join(x, y)
                    {
                        continue;
                    }
                    self.charge(header.length)?;
                    self.within_memory(pending.len())?;
                    let both = |i| (self.runtime.slot(&a, i), self.runtime.slot(&b, i));
                    pending.extend((0..header.length).rev().map(both));
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
