//! Interned names.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};

/// The name of a variable. Comparing two takes one instruction.
///
/// Names have no order, because their indices depend on which thread met them first, and a run
/// must be a function of its seed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

/// So many bytes of a name cost as much to print as a node.
const LONG: usize = 16;

type Index = HashMap<&'static str, Name>;

static TEXTS: boxcar::Vec<&'static str> = boxcar::Vec::new();
/// No name before this index is long.
static FIRST_LONG: AtomicU32 = AtomicU32::new(u32::MAX);
static NAMES: LazyLock<Mutex<Index>> = LazyLock::new(Mutex::default);

thread_local! {
    /// The part of `NAMES` that this thread has used, so that threads do not queue for the lock.
    static SEEN: RefCell<Index> = RefCell::default();
}

impl Name {
    /// The name spelled `text`.
    pub fn new(text: &str) -> Name {
        SEEN.with_borrow_mut(|seen| {
            seen.get(text).copied().unwrap_or_else(|| {
                // A name is never freed, and `string->symbol` can make any number of them.
                crate::cells::made(1 + text.len() as u64 / 64);
                let name = Name::intern(text);
                seen.insert(name.as_str(), name);
                name
            })
        })
    }

    fn intern(text: &str) -> Name {
        let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        names.get(text).copied().unwrap_or_else(|| {
            let text: &'static str = String::leak(text.to_owned());
            let name = Name(TEXTS.push(text) as u32);
            if text.len() >= LONG {
                FIRST_LONG.fetch_min(name.0, Relaxed);
            }
            names.insert(text, name);
            name
        })
    }

    /// The spelling.
    pub fn as_str(self) -> &'static str {
        TEXTS[self.0 as usize]
    }

    /// What its length adds to the cost of printing a node.
    #[inline]
    pub fn bulk(self) -> u64 {
        if self.0 < FIRST_LONG.load(Relaxed) { 0 } else { (self.as_str().len() / LONG) as u64 }
    }

    /// The first of `x'`, `x''`, `x1`, `x2` … that is not `taken`, where `x` is this name's stem.
    pub fn fresh(self, taken: impl Fn(Name) -> bool) -> Name {
        let stem = self.as_str().trim_end_matches('\'');
        let mut attempt = 0_u64;
        loop {
            let name = Name::new(&match attempt {
                0 => format!("{stem}'"),
                1 => format!("{stem}''"),
                _ => format!("{stem}{}", attempt - 1),
            });
            if !taken(name) {
                return name;
            }
            attempt += 1;
        }
    }

    /// The first of `x`, `x_1`, `x_2` … that is not `taken`. A Lisp has no primes.
    pub fn numbered(self, taken: impl Fn(Name) -> bool) -> Name {
        let mut names = (1_u64..).map(|number| Name::new(&format!("{self}_{number}")));
        if taken(self) { names.find(|name| !taken(*name)).unwrap_or(self) } else { self }
    }

    pub(crate) fn index(self) -> u32 {
        self.0
    }

    pub(crate) fn from_index(index: u32) -> Name {
        Name(index)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
