//! Unbiased random choices, seeded from a quickcheck `Gen`.

use std::sync::LazyLock;

use quickcheck::Gen;

/// `Gen` has no range method, and its integers favour 0, 1 and the maximum, so it only seeds this.
pub(super) struct Dice(fastrand::Rng);

impl Dice {
    /// The dice for one term, and its number of nodes: between half and 1½ times the `Gen`'s size.
    pub fn new(g: &mut Gen) -> (Dice, usize) {
        static BYTES: LazyLock<[u8; 256]> =
            LazyLock::new(|| std::array::from_fn(|byte| byte as u8));
        let seed = std::array::from_fn(|_| g.choose(&*BYTES).copied().unwrap_or_default());
        let mut dice = Dice(fastrand::Rng::with_seed(u64::from_le_bytes(seed)));
        let nodes = dice.between(g.size() - g.size() / 2, g.size() + g.size() / 2);
        (dice, nodes)
    }

    /// A number from `low` to `high` inclusive, or `low` if there is none.
    #[inline]
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        // Drawn as `u64`, so that a seed means the same on every platform. The bias is too small to show.
        let count = high.saturating_sub(low) as u128 + 1;
        low + ((u128::from(self.0.u64(..)) * count) >> 64) as usize
    }

    #[inline]
    pub fn chance(&mut self, percent: u32) -> bool {
        self.0.u32(..100) < percent
    }

    /// One of `items`, which must not be empty.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.between(0, items.len() - 1)]
    }

    /// One of `choices`, in proportion to its weight. The first if all the weights are 0.
    #[inline]
    pub fn weighted<T: Copy>(&mut self, choices: &[(u32, T)]) -> T {
        let total: u32 = choices.iter().map(|(weight, _)| weight).sum();
        let roll = self.0.u32(..total.max(1));
        // Counting takes no branch, and which one a search would take cannot be predicted.
        let sums = choices.iter().scan(0, |sum, (weight, _)| {
            *sum += weight;
            Some(*sum)
        });
        choices.get(sums.filter(|sum| *sum <= roll).count()).unwrap_or(&choices[0]).1
    }

    /// A natural number: mostly small, and now and then at the edge of a machine integer.
    pub fn natural(&mut self) -> i64 {
        match self.chance(2) {
            true => self.pick(&[255, i32::MAX.into(), u32::MAX.into(), i64::MAX]),
            false => self.pick(&[0, 0, 0, 1, 1, 2, 3, 5]),
        }
    }
}

/// `weight` if the choice is possible, and otherwise 0.
pub(super) fn when(possible: bool, weight: u32) -> u32 {
    if possible { weight } else { 0 }
}
