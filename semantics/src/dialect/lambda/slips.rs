//! Warns of free variables that are more likely slips than meant.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Name, NameSet, Remark, Span, Term};

/// A parameter of more letters than this is surely one name.
const MOST_RUN_TOGETHER: usize = 4;

#[derive(Default)]
pub(super) struct Slips {
    /// Where each free variable so far was used, in order.
    uses: FxHashMap<Name, Vec<Span>>,
    /// Those that the item that is being read is the first to use.
    recent: Vec<(Name, Span)>,
    /// The names that the program has said are free.
    declared: NameSet,
    /// The uses that have had a warning about a `let`.
    blamed: FxHashSet<usize>,
    pub warnings: Vec<Remark>,
}

impl Slips {
    pub fn note_free(&mut self, name: Name, span: Span) {
        if !self.declared.contains(name) {
            let uses = self.uses.entry(name).or_default();
            self.recent.extend(uses.is_empty().then_some((name, span)));
            uses.push(span);
        }
    }

    pub fn note_declared(&mut self, name: Name) {
        self.declared.insert(name);
    }

    fn first_use(&self, name: Name, since: Span) -> Option<Span> {
        let uses = self.uses.get(&name)?;
        uses.get(uses.partition_point(|used| used.range().start < since.range().start)).copied()
    }

    /// Looks at the binding of `name` that starts at `own`, in a run of them that starts at `first`.
    pub fn note_let(&mut self, name: Name, own: Span, first: Span) {
        let (span, message) = match (self.first_use(name, own), self.first_use(name, first)) {
            (Some(span), _) => (span, "`let` is not recursive"),
            (_, Some(span)) => (span, "`let` is not recursive, and sees only earlier bindings"),
            _ => return,
        };
        if self.blamed.insert(span.range().start) {
            let message = format!("{message}, so `{name}` is a free variable here");
            let help = "for recursion, use a fixed-point combinator: `let f = fix (λf. …) in …`";
            self.warnings.push(*Remark::about_let(span, message).help(help));
        }
    }

    /// Looks at the definition of `name` that starts at `own`.
    pub fn note_defined(&mut self, name: Name, own: Span) {
        let used = self.first_use(name, own).or_else(|| self.first_use(name, Span::default()));
        self.uses.remove(&name);
        if let Some(span) = used {
            let remark = Remark::new(
                span,
                format!("`{name}` is not defined yet, so it is a free variable here"),
            );
            self.warnings.push(*remark.help(
                "a definition sees only earlier ones; for recursion, use a fixed-point combinator",
            ));
        }
    }

    /// Looks at the new free variables of `term`, which has just been read.
    pub fn note_item(&mut self, term: &Term) {
        if self.recent.is_empty() {
            return;
        }
        let is_short = |name: &&str| {
            name.chars().count() <= MOST_RUN_TOGETHER && name.chars().all(char::is_alphabetic)
        };
        let params: FxHashSet<_> = term.bound_names().map(Name::as_str).filter(is_short).collect();
        let letters: FxHashSet<char> = params.iter().flat_map(|param| param.chars()).collect();
        // The letters that are used, and not bound, where a parameter that has them is not used.
        let mut strays = FxHashSet::default();
        for binder in term.subterms().filter_map(|term| term.kind().binder()) {
            let is_free = |name: Name| binder.body.free().contains(name);
            let unused = binder.params.iter().filter(|param| !is_free(**param));
            let letters = unused.map(|param| param.as_str()).filter(is_short).flat_map(str::chars);
            strays.extend(letters.filter(|letter| is_free(Name::new(&letter.to_string()))));
        }
        let is_run_together = |name: &str| {
            let known = if name.chars().count() == 1 { &strays } else { &letters };
            is_short(&name)
                && !params.contains(name)
                && name.chars().all(|letter| known.contains(&letter))
        };
        let warning = std::mem::take(&mut self.recent).into_iter().find_map(|(name, span)| {
            let remark = || Remark::new(span, format!("`{name}` is a free variable"));
            match name.as_str() {
                "define" => Some(remark().help("if this is Scheme, use --dialect scheme")),
                name if is_run_together(name) => Some(remark().help(
                    "a name may have several letters, so put spaces between names: `λx y. x y`",
                )),
                _ => None,
            }
        });
        self.warnings.extend(warning.map(|warning| *warning));
    }
}
