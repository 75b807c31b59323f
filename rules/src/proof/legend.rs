//! Names for long environments and large subterms, which keep each line of a proof short.

use lamcheck_proofs::{Abbreviation, Symbols};
use lamcheck_text::{Name, NameSet, stack};
use rustc_hash::FxHashMap;

use crate::Limit;
use crate::ids::SortId;
use crate::show::{Printer, spelled_out};
use crate::syntax::Role;
use crate::term::Term;

/// The most nodes of an environment, and of any other term, that stand in a line.
const LONGEST_ENVIRONMENT: u32 = 12;
const LONGEST_TERM: u32 = 60;

pub struct Legend<'a> {
    printer: Printer<'a>,
    pub abbreviations: Vec<Abbreviation>,
    /// The name of each definition, so that equal things get one name.
    names: FxHashMap<String, Term>,
    counts: FxHashMap<SortId, usize>,
    /// By address, with the term itself to keep that address in use.
    shortened: FxHashMap<usize, (Term, Term)>,
    /// The names in the proof, which no environment may be given.
    taken: NameSet,
}

impl<'a> Legend<'a> {
    pub fn new(printer: Printer<'a>, taken: NameSet) -> Legend<'a> {
        let (abbreviations, names, counts, shortened) = Default::default();
        Legend { printer, abbreviations, names, counts, shortened, taken }
    }

    /// `term`, or a copy in no sort that has names in place of its largest parts.
    pub fn shorten(&mut self, term: &Term) -> Result<Term, Limit> {
        let Some(address) = term.address().filter(|_| term.size() > LONGEST_ENVIRONMENT) else {
            return Ok(term.clone());
        };
        if let Some((_, short)) = self.shortened.get(&address) {
            return Ok(short.clone());
        }
        let signature = &self.printer.definition.signature;
        let (whole, constructor) =
            (spelled_out(signature, term), signature.constructor(term.head()));
        let mut children = whole
            .children()
            .iter()
            .map(|child| stack::guard(|| self.shorten(child)))
            .collect::<Result<Vec<_>, _>>()?;
        let mut by_size: Vec<_> = (0..children.len()).collect();
        by_size.sort_by_key(|i| std::cmp::Reverse(children[*i].size()));
        for i in by_size {
            if children.iter().map(|child| u64::from(child.size())).sum::<u64>()
                > LONGEST_TERM.into()
            {
                children[i] = self.name(&children[i])?;
            }
        }
        let is_same = children.iter().zip(whole.children()).all(|(short, child)| short.is(child));
        let mut short = if is_same { term.clone() } else { Term::unsorted(whole.head(), children) };
        if constructor.sort.is_some_and(|sort| signature.is_environment(sort))
            && short.size() > LONGEST_ENVIRONMENT
        {
            short = self.name(&short)?;
        }
        self.shortened.insert(address, (term.clone(), short.clone()));
        Ok(short)
    }

    /// The brackets keep a name apart from any that a program can use.
    fn name(&mut self, term: &Term) -> Result<Term, Limit> {
        let Printer { definition, symbols, .. } = self.printer;
        let (signature, constructor) =
            (&definition.signature, definition.signature.constructor(term.head()));
        let sort = match constructor.sort {
            // A sequence cannot be written in parentheses, and an item such as `l = e` is no term.
            _ if term.size() <= 3 || constructor.role == Role::Link || term.has_hole() => {
                return Ok(term.clone());
            }
            Some(sort) if !signature.sort(sort).names.is_empty() => sort,
            _ => return Ok(term.clone()),
        };
        let text = self.printer.unchecked(term)?;
        if let Some(name) = self.names.get(&text) {
            return Ok(name.clone());
        }
        let (own, count) = (signature.sort(sort), self.counts.entry(sort).or_default());
        *count += 1;
        while self.taken.contains(Name::new(&format!("{}{count}", own.names[0]))) {
            *count += 1;
        }
        let bare = format!(
            "{}{}",
            if symbols == Symbols::Ascii { &own.names[0] } else { &own.written },
            symbols.subscript(*count)
        );
        let name = match signature.is_environment(sort) {
            true => bare,
            false => format!("{}{bare}{}", symbols.pick("⟨", "<"), symbols.pick("⟩", ">")),
        };
        let term = Term::Name(Name::new(&name));
        self.abbreviations.push(Abbreviation { name, text: text.clone() });
        self.names.insert(text, term.clone());
        Ok(term)
    }
}
