//! The terms of a written line: reading one, and telling whether it is the one that is required.

use rustc_hash::FxHashMap;

use super::{Attempt, Glossary, Ground, Trouble, likeness, marks};
use crate::dialect::{hyperlisp, lambda, primal, scheme};
use crate::stack;
use crate::{Constant, Dialect, Kind, Name, NameSet, Notation, Opaque, Remark, Term};

/// The bytes of terms that one derivation may come to, with all its names written out.
const BUDGET: usize = 1 << 29;

/// The two kinds of name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Naming {
    /// ⟨t₁⟩, which no variable can be.
    Bracketed,
    Plain,
}

pub(super) struct Terms<'a> {
    pub dialect: Dialect,
    pub glossary: &'a Glossary,
    /// The top-level names that the program defines.
    pub globals: NameSet,
    /// Whether ℓ₁ is a cell, and not a name.
    pub has_cells: bool,
    /// Set whenever a term is accepted with other names for its bound variables.
    pub renamed: bool,
    /// The definitions of terms, written out.
    pub expansions: FxHashMap<(&'a str, Naming), Attempt<String>>,
    spent: usize,
}

impl<'a> Terms<'a> {
    pub fn new(glossary: &'a Glossary) -> Terms<'a> {
        Terms {
            dialect: glossary.dialect,
            glossary,
            globals: NameSet::default(),
            has_cells: false,
            renamed: false,
            expansions: FxHashMap::default(),
            spent: 0,
        }
    }

    pub fn spend(&mut self, bytes: usize) -> Attempt<()> {
        self.spent += bytes;
        if self.spent > BUDGET { Err(Trouble::too_large()) } else { Ok(()) }
    }

    /// Whether `text`, in the scope of `bound`, is `required`.
    pub fn denotes(
        &mut self,
        text: &str,
        bound: impl Fn() -> Vec<Name>,
        required: &Term,
    ) -> Attempt<bool> {
        // Printing loses some distinctions, so what lamcheck would print is right as it stands.
        let (dialect, written) = (self.dialect, self.written_out(text, &bound)?);
        let is_printed =
            |ascii| Notation::new(dialect).with_ascii(ascii).print(required) == written;
        if required.size() <= 4 * written.len() as u64 && (is_printed(false) || is_printed(true)) {
            return Ok(true);
        }
        if self.redefines_standard_names() && required.size() <= 4 * written.len() as u64 {
            // Then `(if a b c)` has two readings, and either will do.
            let words = |text: &str| {
                let form = crate::dialect::sexp::read_one(&self.readable(text), dialect).ok()?;
                Some(form.display(dialect).to_string().replace("#%", ""))
            };
            let printed = |ascii| words(&Notation::new(dialect).with_ascii(ascii).print(required));
            if let said @ Some(_) = words(&written)
                && (said == printed(false) || said == printed(true))
            {
                return Ok(true);
            }
        }
        let term = self.parse(&written, &bound())?;
        let required = &Notation::new(dialect).rename_binders(required);
        let likeness = likeness::compare(&term, required);
        self.renamed |= likeness == likeness::Likeness::Renamed;
        Ok(likeness != likeness::Likeness::Different)
    }

    pub fn redefines_standard_names(&self) -> bool {
        self.globals.iter().any(|name| scheme::is_standard(self.dialect, name))
    }

    pub fn read(&mut self, text: &str, bound: &[Name]) -> Attempt<Term> {
        let written = self.written_out(text, || bound.to_vec())?;
        self.parse(&written, bound)
    }

    /// The warnings that `text`, in the scope of `bound`, would get as a program.
    pub fn slips(&mut self, text: &str, bound: &[Name]) -> Vec<Remark> {
        if self.dialect != Dialect::Lambda {
            return Vec::new();
        }
        let binders: String = bound.iter().map(|name| format!("λ{name}. ")).collect();
        let written = self.written_out(text, || bound.to_vec()).unwrap_or_default();
        let program = self.dialect.read(&(binders + &self.readable(&written)));
        program.map(|program| program.warnings).unwrap_or_default()
    }

    /// `term` for a message.
    pub fn show(&self, term: &Term) -> String {
        match term.bulk() > 100_000 {
            true => format!("a term of {} nodes", term.size()),
            false => marks::brief(&Notation::new(self.dialect).print(term)),
        }
    }

    fn parse(&mut self, written: &str, bound: &[Name]) -> Attempt<Term> {
        self.spend(bound.len())?;
        let source = &self.readable(written);
        let term = self.read_source(source, bound).map_err(|remark| {
            let message = format!("in `{}`: {}", marks::brief(written), remark.message);
            Trouble(if remark.is_limit() { Ground::TooLarge } else { Ground::Unreadable }, message)
        })?;
        Ok(self.restore(&term, &bound.iter().copied().collect()))
    }

    pub fn read_source(&self, source: &str, bound: &[Name]) -> Result<Term, Box<Remark>> {
        match self.dialect {
            Dialect::Lambda => lambda::read_within(source, bound),
            Dialect::Primal => primal::read_within(source, bound),
            Dialect::Hyperlisp => hyperlisp::read_within(source, bound),
            Dialect::Scheme | Dialect::Lisp => {
                scheme::read_within(source, self.dialect, bound, &self.globals)
            }
        }
    }

    /// `text` with what no reader takes made into something that one does.
    pub fn readable(&self, text: &str) -> String {
        if !self.dialect.is_lisp() {
            // A closure of nothing is as good as its abstraction.
            return ["[]", "[ ]", "[ε]"].iter().fold(text.to_owned(), |t, e| t.replace(e, " "));
        }
        let pieces = marks::units(text, self.dialect).map(|(_, piece, _)| match piece {
            "#<unspecified>" if self.dialect == Dialect::Scheme => piece.to_owned(),
            _ if piece.starts_with("#<") => format!("#%{}", piece[1..].replace(' ', "·")),
            _ => piece.to_owned(),
        });
        pieces.collect()
    }

    /// Turns the names that stand for cells and unwritable values into those.
    fn restore(&self, term: &Term, bound: &NameSet) -> Term {
        let name = match term.kind() {
            Kind::Var(name) if !bound.contains(*name) => name.as_str(),
            Kind::Global(global) => global.name.as_str(),
            _ => {
                let (part, mut inside) =
                    (|_: &mut (), t: &Term| self.restore(t, bound), bound.clone());
                return stack::guard(|| {
                    term.rebuild(&mut (), part, |(), binder| {
                        binder.params.iter().for_each(|name| inside.insert(*name));
                        binder.with_body(self.restore(&binder.body, &inside))
                    })
                });
            }
        };
        let special = name.strip_prefix("#%<").and_then(|name| name.strip_suffix('>'));
        let kind = match special.map(|text| text.split_once('·').unwrap_or((text, ""))) {
            Some(("unspecified", _)) => Kind::Const(Constant::Unspecified),
            Some(("unsupported", what)) => Kind::Unsupported(Name::new(&what.replace('·', " "))),
            Some(("eof", _)) => Kind::Const(Constant::Eof),
            Some((shape, cells)) if let Some(object) = marks::object(shape, cells) => {
                Kind::Const(object)
            }
            Some(("procedure", name))
                if let Some(primitive) = crate::Primitive::named(self.dialect, Name::new(name)) =>
            {
                Kind::Const(primitive.into())
            }
            _ if name == "…" => Kind::Const(Constant::Opaque(Opaque::Ellipsis)),
            _ if let Some(cell) = marks::location(name).filter(|_| self.has_cells) => {
                Kind::Cell(cell)
            }
            _ => return term.clone(),
        };
        kind.into()
    }
}
