//! Short lists that most often hold one item.

use std::ops::Deref;

/// The parameters of a function or the operands of a call. One item takes no allocation.
#[derive(Clone, Debug)]
pub struct Few<T>(Items<T>);

#[derive(Clone, Debug)]
enum Items<T> {
    One(T),
    Other(Box<[T]>),
}

impl<T> Few<T> {
    /// The list of `item` alone.
    #[inline]
    pub fn one(item: T) -> Few<T> {
        Few(Items::One(item))
    }

    /// The list of the images of the items, in order.
    #[inline]
    pub fn map<U>(&self, mut image: impl FnMut(&T) -> U) -> Few<U> {
        match &self.0 {
            Items::One(item) => Few::one(image(item)),
            Items::Other(items) => Few(Items::Other(items.iter().map(image).collect())),
        }
    }
}

impl<T> Deref for Few<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Items::One(item) => std::slice::from_ref(item),
            Items::Other(items) => items,
        }
    }
}

impl<T> FromIterator<T> for Few<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut items = items.into_iter().fuse();
        match (items.next(), items.next()) {
            (Some(only), None) => Few::one(only),
            (first, second) => {
                Few(Items::Other(first.into_iter().chain(second).chain(items).collect()))
            }
        }
    }
}
