//! Terms cannot pass between threads, so each thread that needs a language loads its own.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, Weak};

use crate::Language;
use crate::file::Sources;

/// What a thread has made, after the sources of the `PerThread` that it is for.
type Made = (Weak<Sources>, Rc<dyn Any>);

thread_local! {
    static MADE: RefCell<Vec<Made>> = const { RefCell::new(Vec::new()) };
}

/// Something that is made from a language, once on each thread that asks for it.
pub struct PerThread<T> {
    sources: Arc<Sources>,
    make: Box<dyn Fn(Language) -> T + Send + Sync>,
}

impl<T: 'static> PerThread<T> {
    pub fn new(language: &Language, make: impl Fn(Language) -> T + Send + Sync + 'static) -> Self {
        PerThread { sources: Arc::new(language.sources.clone()), make: Box::new(make) }
    }

    /// This thread's own.
    pub fn get(&self) -> Rc<T> {
        let key = Arc::downgrade(&self.sources);
        let known = MADE.with_borrow_mut(|made| {
            made.retain(|(own, _)| own.strong_count() > 0);
            made.iter().find(|(own, _)| own.ptr_eq(&key))?.1.clone().downcast().ok()
        });
        known.unwrap_or_else(|| {
            let language = Language::new(Sources::clone(&self.sources));
            let new = Rc::new((self.make)(language.expect("these sources have loaded before")));
            MADE.with_borrow_mut(|made| made.push((key, new.clone())));
            new
        })
    }
}
