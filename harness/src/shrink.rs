//! The shrinking loop, and the ways to shorten a list.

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

/// `items` without a half, a quarter … or one of its first `count`.
pub fn shortenings<T: Clone>(items: Vec<T>, count: usize) -> impl Iterator<Item = Vec<T>> {
    let lengths = std::iter::successors(Some(count.div_ceil(2)), |length| Some(length / 2));
    let cuts = lengths.take_while(|length| *length > 0).flat_map(move |length| {
        (0..count).step_by(length).map(move |start| (start, (start + length).min(count)))
    });
    cuts.map(move |(start, end)| [&items[..start], &items[end..]].concat())
}
