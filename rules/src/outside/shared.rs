//! A language with its programs and its mutants, for any thread.

use std::cell::RefCell;
use std::sync::Arc;

use crate::Language;
use crate::mutate::Mutants;
use crate::per_thread::PerThread;
use crate::programs::Programs;

self_cell::self_cell!(
    struct Loaded {
        owner: Language,
        #[not_covariant]
        dependent: Programs,
    }
);

/// What one thread has. Mutants are made when they are first needed.
struct Own(Loaded, RefCell<Vec<Mutants>>);

#[derive(Clone)]
pub struct Shared(Arc<PerThread<Own>>);

impl Shared {
    /// `None` unless the language has a `program` line that can be run.
    pub fn new(language: &Language) -> Option<Shared> {
        Programs::new(language)?;
        let load = |language| {
            let loaded = Loaded::new(language, |own| Programs::new(own).expect("it had programs"));
            Own(loaded, RefCell::default())
        };
        Some(Shared(Arc::new(PerThread::new(language, load))))
    }

    pub fn with<T>(&self, work: impl FnOnce(&Programs) -> T) -> T {
        self.0.get().0.with_dependent(|_, programs| work(programs))
    }

    /// `work` may call this again, and then gets other mutants.
    pub fn with_mutants<T>(&self, work: impl FnOnce(&mut Mutants) -> T) -> T {
        let Own(loaded, idle) = &*self.0.get();
        let spare = idle.borrow_mut().pop();
        let mut mutants = spare.unwrap_or_else(|| Mutants::new(loaded.borrow_owner()));
        let result = work(&mut mutants);
        idle.borrow_mut().push(mutants);
        result
    }
}
