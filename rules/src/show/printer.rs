//! Prints terms and judgments so that they read back.
//!
//! Precedence gives the parentheses that a term needs among operators. A grammar can be ambiguous in
//! other ways too, so the text is then read. If it reads otherwise, it gets parentheses wherever they
//! may help, and loses those that it can do without.

use std::ops::Range;

use lamcheck_proofs::{Form, Piece, Role, Symbols};

use super::writer::Writer;
use crate::Limit;
use crate::definition::Definition;
use crate::expr::{Claim, Op};
use crate::file::Snippet;
use crate::ids::{RelationId, SortId};
use crate::parse::Mode;
use crate::syntax::{Notation, Part};
use crate::term::Term;

/// Larger terms are not read back, and with more places none of the added parentheses is dropped.
const CHECKED_NODES: u32 = 20_000;
const PRUNED_PLACES: usize = 100;

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub definition: &'a Definition,
    pub symbols: Symbols,
    /// Whether to write `set (new 0) 1`, even if `set new 0 1` has no other reading.
    pub groups_arguments: bool,
}

/// The text of each of some terms, with the bytes of the marked part of the last one.
struct Draft {
    parts: Vec<String>,
    marked: Range<usize>,
    places: usize,
}

impl<'a> Printer<'a> {
    pub fn new(definition: &'a Definition, symbols: Symbols) -> Printer<'a> {
        Printer { definition, symbols, groups_arguments: false }
    }

    fn draft(
        &self,
        terms: &[Option<&Term>],
        mark: Option<&[usize]>,
        extra: &dyn Fn(usize) -> bool,
    ) -> Draft {
        let mut draft = Draft { parts: Vec::new(), marked: 0..0, places: 0 };
        for term in terms {
            let mut writer = Writer::new(
                &self.definition.signature,
                &self.definition.grammar,
                self.symbols,
                extra,
            );
            (writer.places, writer.mark) = (draft.places, mark.map(|way| (way, 0)));
            writer.groups_arguments = self.groups_arguments;
            match term {
                Some(term) => writer.term(term),
                None => writer.text.push('?'),
            }
            (draft.places, draft.marked) = (writer.places, writer.marked);
            draft.parts.push(writer.text);
        }
        draft
    }

    fn checked(
        &self,
        terms: &[Option<&Term>],
        mark: Option<&[usize]>,
        reads_back: impl Fn(&[String]) -> bool,
    ) -> Result<Draft, Limit> {
        let size =
            terms.iter().flatten().fold(0_u32, |size, term| size.saturating_add(term.size()));
        let plain = if size > Limit::NODES {
            return Err(Limit::Size);
        } else {
            self.draft(terms, mark, &|_| false)
        };
        if plain.places == 0 || size > CHECKED_NODES || reads_back(&plain.parts) {
            return Ok(plain);
        }
        let mut best = self.draft(terms, mark, &|_| true);
        if !reads_back(&best.parts) {
            return Ok(plain);
        }
        let mut dropped = Vec::new();
        for place in 0..if best.places <= PRUNED_PLACES { best.places } else { 0 } {
            let draft = self.draft(terms, mark, &|own| own != place && !dropped.contains(&own));
            if reads_back(&draft.parts) {
                dropped.push(place);
                best = draft;
            }
        }
        Ok(best)
    }

    /// `term`, which stands where `sort` is read, and the bytes of the part that the children `mark` lead to.
    pub fn marked(
        &self,
        term: &Term,
        sort: Option<SortId>,
        mark: Option<&[usize]>,
    ) -> Result<(String, Range<usize>), Limit> {
        let signature = &self.definition.signature;
        let own = signature.constructor(term.head()).sort;
        let sort = sort
            .filter(|sort| *sort != SortId::ANY)
            .or(own)
            .map(|sort| if term.has_hole() { sort } else { signature.carrier(sort) });
        let reads_back = |parts: &[String]| {
            self.definition
                .reader(Mode::Program)
                .term(Snippet::new(&parts[0], 0), sort)
                .is_ok_and(|read| read == *term)
        };
        let mut draft = self.checked(&[Some(term)], mark, reads_back)?;
        Ok((draft.parts.remove(0), draft.marked))
    }

    pub fn term(&self, term: &Term) -> Result<String, Limit> {
        Ok(self.marked(term, None, None)?.0)
    }

    /// `term` as precedence has it, without reading it back. For text with abbreviations, and for messages.
    pub fn unchecked(&self, term: &Term) -> Result<String, Limit> {
        Ok(self.checked(&[Some(term)], None, |_| true)?.parts.remove(0))
    }

    /// `term` with parentheses wherever they can stand.
    pub fn grouped(&self, term: &Term) -> String {
        self.draft(&[Some(term)], None, &|_| true).parts.remove(0)
    }

    /// The text in each position of a judgment, or with `is_steps` of `a →* b`. `None` is written `?`.
    pub fn positions(
        &self,
        relation: RelationId,
        is_steps: bool,
        terms: &[Option<&Term>],
    ) -> Result<Vec<String>, Limit> {
        let claim = if is_steps { Claim::Steps(relation) } else { Claim::Judgment(relation) };
        let reads_back = |parts: &[String]| {
            let text = self.fill(self.notation(relation, is_steps), parts);
            let mode = if terms.contains(&None) { Mode::Query } else { Mode::Program };
            let read = self.definition.reader(mode).premise(Snippet::new(&text, 0));
            let is_same = |(arg, term): (&crate::expr::Expr, &Option<&Term>)| {
                term.is_none_or(|term| matches!(&arg.op, Op::Constant(read) if read == term))
            };
            read.is_ok_and(|read| read.claim == claim && read.args.iter().zip(terms).all(is_same))
        };
        let is_function = self.definition.signature.form(relation).is_function;
        Ok(self.checked(terms, None, |parts| is_function || reads_back(parts))?.parts)
    }

    pub fn notation(&self, relation: RelationId, is_steps: bool) -> &'a Notation {
        let form = self.definition.signature.form(relation);
        form.steps.as_ref().filter(|_| is_steps).unwrap_or(&form.notation)
    }

    /// The signs of `notation`, around positions that have these `roles`.
    pub fn form(&self, notation: &Notation, mut roles: impl Iterator<Item = Role>) -> Form {
        let (mut pieces, mut sign, mut follows_word) = (Vec::new(), String::new(), false);
        for (i, piece) in notation.0.iter().enumerate() {
            let text = piece.spelled().map(|token| {
                if self.symbols == Symbols::Ascii { &token.ascii } else { &token.written }
            });
            // A position may start or end with a word.
            let is_word = piece.spelled().is_none_or(|token| token.is_word);
            if i > 0 && (piece.follows_space || follows_word && is_word) {
                sign.push(' ');
            }
            follows_word = is_word;
            match piece.part {
                Part::Token(_) => sign.extend(text.map(String::as_str)),
                Part::Child(_) => {
                    pieces
                        .extend((!sign.is_empty()).then(|| Piece::Sign(std::mem::take(&mut sign))));
                    pieces.push(Piece::Part(roles.next().unwrap_or(Role::Input)));
                }
            }
        }
        pieces.extend((!sign.is_empty()).then_some(Piece::Sign(sign)));
        Form(pieces)
    }

    /// `notation` with `parts` in its positions.
    pub fn fill(&self, notation: &Notation, parts: &[String]) -> String {
        let (form, mut parts) = (self.form(notation, std::iter::empty()), parts.iter());
        form.0
            .iter()
            .filter_map(
                |piece| if let Piece::Sign(sign) = piece { Some(sign) } else { parts.next() },
            )
            .map(String::as_str)
            .collect()
    }

    /// `term`, or the contents of a string.
    pub fn unquoted(&self, term: &Term) -> Result<String, Limit> {
        term.as_string().map_or_else(|| self.term(term), |text| Ok(text.to_owned()))
    }

    /// What `print` writes for a list of terms.
    pub fn output_line(&self, terms: &Term) -> Result<String, Limit> {
        let texts = terms.items().map(|term| self.unquoted(term));
        Ok(texts.collect::<Result<String, _>>()? + "\n")
    }
}
