//! The shrinking loop.

/// Goes from `start` to smaller and smaller cases. From those that are `smaller` than the last,
/// `pick` finds one that still fails, or gives up.
pub fn minimise<C, I: Iterator<Item = C>, E>(
    start: C,
    smaller: impl Fn(&C) -> I,
    mut pick: impl FnMut(&mut I) -> Result<Option<C>, E>,
) -> Result<C, E> {
    let mut smallest = start;
    while let Some(next) = pick(&mut smaller(&smallest))? {
        smallest = next;
    }
    Ok(smallest)
}
