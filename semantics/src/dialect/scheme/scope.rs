//! What each identifier means, and the names that variables get in the core.
//!
//! Hygiene is by renaming, as in Clinger and Rees's "Macros That Work". Each expansion renames the
//! identifiers that its template inserts. A renamed identifier can be bound like any other. While
//! it is not, it means what its original does in the frame where the macro was defined.
//!
//! A variable keeps its spelling in the core unless it would then capture another. The first pass
//! over a program finds those that would, and a second gives them names such as `x_1`.

use std::cell::Cell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowered;
use super::macros::Macro;
use crate::dialect::sexp::{Form, Sexp};
use crate::{Binder, Constant, Name, NameSet, Remark, Span, Style, Term};

/// A name as it is written, or as one expansion has inserted it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Identifier {
    pub name: Name,
    /// 0, or one more than a position in [`Environment::renamings`].
    renaming: u32,
}

impl From<Name> for Identifier {
    fn from(name: Name) -> Identifier {
        Identifier { name, renaming: 0 }
    }
}

impl Identifier {
    pub fn of(sexp: &Sexp) -> Option<Identifier> {
        match sexp.form {
            Form::Atom(Constant::Symbol(name)) => Some(name.into()),
            Form::Renamed(name, renaming) => Some(Identifier { name, renaming }),
            _ => None,
        }
    }

    pub fn at(self, span: Span) -> Sexp {
        let form = match self.renaming {
            0 => Form::Atom(Constant::Symbol(self.name)),
            renaming => Form::Renamed(self.name, renaming),
        };
        Sexp { form, span }
    }

    pub fn is_inserted(self) -> bool {
        self.renaming != 0
    }
}

pub(super) fn bound_twice(identifier: Identifier, span: Span) -> Box<Remark> {
    Remark::new(span, format!("`{}` is bound twice here", identifier.name))
}

#[derive(Clone, PartialEq)]
pub(super) enum Meaning {
    /// The variable at this position among the bindings.
    Local(usize),
    Macro(Rc<Macro>),
    /// A variable that has been defined at the top level, with its name in the core.
    Global(Identifier),
    /// Whatever the language gives this name.
    Free(Name),
}

struct Binding {
    identifier: Identifier,
    frame: u32,
    meaning: Meaning,
    /// The binding further out that is spelled the same.
    outer: Option<usize>,
    /// Its name in the core, if it is a variable.
    name: Name,
    /// How many bindings were made before it, which is the same in both passes.
    serial: u32,
    is_assigned: bool,
}

struct Renaming {
    original: Identifier,
    /// Where the macro was defined. A temporary of a standard form has no such frame.
    frame: Option<u32>,
}

/// What to go back to when a frame is closed.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    bindings: usize,
    outer: u32,
}

/// Frames are numbered as they are opened, and the top level is 0. So of those still open, a macro
/// sees the ones whose numbers are at most that of its own.
#[derive(Default)]
pub(super) struct Environment {
    bindings: Vec<Binding>,
    /// For each spelling that has ever been bound, its innermost binding.
    innermost: FxHashMap<Name, Option<usize>>,
    pub frame: u32,
    frames: u32,
    serials: u32,
    renamings: Vec<Renaming>,
    /// The top-level macros, and the top-level variables that macros have inserted.
    top: FxHashMap<Identifier, Meaning>,
    /// The other top-level variables that have been defined so far.
    pub defined: NameSet,
    /// The top-level variables that have been mentioned so far.
    pub mentioned: FxHashSet<Name>,
    /// The serials of the variables that cannot keep their spelling.
    clashing: FxHashSet<u32>,
    /// In the second pass, the name of every variable.
    taken: Option<FxHashSet<Name>>,
    /// The last number that each spelling was given.
    suffixes: FxHashMap<Name, u32>,
    steps: Cell<u64>,
}

impl Environment {
    /// The environment with which a second pass starts.
    pub fn again(self) -> Environment {
        let taken = Some(self.innermost.into_keys().chain(self.mentioned).collect());
        Environment { clashing: self.clashing, taken, ..Environment::default() }
    }

    pub fn has_clashes(&self) -> bool {
        !self.clashing.is_empty()
    }

    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    pub fn count(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps as u64);
    }

    /// A new identifier, which means what `original` does in `frame` until it is bound.
    pub fn rename(&mut self, original: Identifier, frame: Option<u32>) -> Identifier {
        self.renamings.push(Renaming { original, frame });
        Identifier { name: original.name, renaming: self.renamings.len() as u32 }
    }

    fn renaming(&self, identifier: Identifier) -> Option<&Renaming> {
        self.renamings.get(identifier.renaming.checked_sub(1)? as usize)
    }

    pub fn is_temporary(&self, identifier: Identifier) -> bool {
        self.renaming(identifier).is_some_and(|renaming| renaming.frame.is_none())
    }

    /// The bindings that are spelled `name`, from the inside out.
    fn spelled(&self, name: Name) -> impl Iterator<Item = &Binding> {
        let at = |index: Option<usize>| index.map(|index| &self.bindings[index]);
        let innermost = at(self.innermost.get(&name).copied().flatten());
        std::iter::successors(innermost, move |binding| at(binding.outer))
            .inspect(|_| self.count(1))
    }

    pub fn resolve(&self, identifier: Identifier) -> Meaning {
        self.resolve_in(identifier, self.frame)
    }

    pub fn resolve_in(&self, mut identifier: Identifier, mut frame: u32) -> Meaning {
        loop {
            let is_it = |own: &&Binding| own.identifier == identifier && own.frame <= frame;
            let local = self.spelled(identifier.name).find(is_it).map(|binding| &binding.meaning);
            if let Some(meaning) = local.or_else(|| self.top.get(&identifier)) {
                return meaning.clone();
            }
            match self.renaming(identifier) {
                Some(own) => {
                    (identifier, frame) = (own.original, frame.min(own.frame.unwrap_or(0)))
                }
                None if self.defined.contains(identifier.name) => {
                    return Meaning::Global(identifier);
                }
                None => return Meaning::Free(identifier.name),
            }
            self.count(1);
        }
    }

    /// The name in the core of the variable at `index`, for a use of it here.
    pub fn refer_to(&mut self, index: usize) -> Name {
        let target = &self.bindings[index];
        let between =
            self.spelled(target.identifier.name).take_while(|own| own.serial != target.serial);
        // Where it can, the name that the user wrote stays.
        let to_rename = |own: &Binding| match target.identifier.is_inserted()
            && !own.identifier.is_inserted()
        {
            true => target.serial,
            false => own.serial,
        };
        let variables = between.filter(|own| matches!(own.meaning, Meaning::Local(_)));
        let clashing: Vec<_> = variables.map(to_rename).collect();
        self.clashing.extend(clashing);
        target.name
    }

    pub fn assign(&mut self, index: usize) {
        self.bindings[index].is_assigned = true;
    }

    /// The present state, to which [`Environment::close`] goes back.
    pub fn checkpoint(&self) -> Frame {
        Frame { bindings: self.bindings.len(), outer: self.frame }
    }

    pub fn open(&mut self) -> Frame {
        let outer = self.checkpoint();
        self.frames += 1;
        self.frame = self.frames;
        outer
    }

    pub fn open_with(&mut self, variables: &[(Identifier, Span)]) -> Lowered<Frame> {
        let frame = self.open();
        variables.iter().try_for_each(|(identifier, span)| self.bind(*identifier, None, *span))?;
        Ok(frame)
    }

    /// Adds a macro, or else a variable, to the innermost frame. At the top level that lasts only
    /// until a checkpoint is closed, and a name may be bound again.
    pub fn bind(
        &mut self,
        identifier: Identifier,
        to: Option<Rc<Macro>>,
        span: Span,
    ) -> Lowered<()> {
        let (index, serial, frame) = (self.bindings.len(), self.serials, self.frame);
        let mut clashing = Vec::new();
        for own in self.spelled(identifier.name).take_while(|own| frame > 0 && own.frame == frame) {
            if own.identifier == identifier {
                return Err(bound_twice(identifier, span));
            } else if to.is_none() && matches!(own.meaning, Meaning::Local(_)) {
                clashing.push(if identifier.is_inserted() { serial } else { own.serial });
            }
        }
        self.clashing.extend(clashing);
        let meaning = match to {
            Some(transformer) => Meaning::Macro(transformer),
            None if frame == 0 => Meaning::Global(identifier),
            None => Meaning::Local(index),
        };
        let name = match self.clashing.contains(&serial) {
            true => self.fresh(identifier.name),
            false => identifier.name,
        };
        let outer = self.innermost.insert(identifier.name, Some(index)).flatten();
        self.bindings.push(Binding {
            identifier,
            frame,
            meaning,
            outer,
            name,
            serial,
            is_assigned: false,
        });
        self.serials += 1;
        Ok(())
    }

    /// The first pass does not know what is taken, and uses names that no program can bind.
    fn fresh(&mut self, stem: Name) -> Name {
        let mark = if self.taken.is_none() { "#%" } else { "" };
        loop {
            self.count(8 + stem.as_str().len());
            let suffix = self.suffixes.entry(stem).and_modify(|last| *last += 1).or_insert(1);
            let name = Name::new(&format!("{mark}{stem}_{suffix}"));
            if self.taken.as_ref().is_none_or(|taken| !taken.contains(&name)) {
                return name;
            }
        }
    }

    /// The names in the core of the variables of the innermost frame, the last first.
    pub fn innermost_variables(&self) -> impl Iterator<Item = Name> {
        self.bindings.iter().rev().take_while(|own| own.frame == self.frame).map(|own| own.name)
    }

    pub fn close(&mut self, frame: Frame) {
        for binding in self.bindings.drain(frame.bindings..).rev() {
            self.innermost.insert(binding.identifier.name, binding.outer);
        }
        self.frame = frame.outer;
    }

    /// Binds the variables of `frame` in `body`, with a cell for each that is assigned.
    pub fn close_around(&mut self, frame: Frame, style: Style, body: Term) -> Binder {
        let bindings = self.bindings[frame.bindings..].iter();
        let variables = bindings.filter(|own| matches!(own.meaning, Meaning::Local(_)));
        let assigned = variables.clone().enumerate().filter(|(_, own)| own.is_assigned);
        let style = assigned.fold(style, |style, (i, _)| style.with_cell(i));
        let params = variables.map(|own| own.name).collect();
        self.close(frame);
        Binder { params, body, style }
    }

    /// Makes `identifier` a top-level variable, and gives its name in the core.
    pub fn define_variable(&mut self, identifier: Identifier) -> Name {
        if !identifier.is_inserted() {
            self.top.remove(&identifier);
            self.defined.insert(identifier.name);
            return identifier.name;
        }
        if let Some(Meaning::Global(own)) = self.top.get(&identifier) {
            return own.name;
        }
        let name = self.fresh(identifier.name);
        self.top.insert(identifier, Meaning::Global(Identifier { name, ..identifier }));
        name
    }

    pub fn define_macro(&mut self, identifier: Identifier, transformer: Rc<Macro>) {
        self.top.insert(identifier, Meaning::Macro(transformer));
    }
}
