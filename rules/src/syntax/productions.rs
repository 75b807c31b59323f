//! Reads a production or a form into a notation, and finds the sequences in it.

use super::binding::Named;
use super::{Constructor, Notation, Part, Piece, Role, Sequence, Signature, Sort, SortKind};
use crate::ids::{Head, SortId};
use crate::term::Field;
use crate::token::{Read, Token, extent};
use lamcheck_text::Remark;

const MAX_PRODUCTIONS: usize = 2_000;

impl Signature {
    /// Gives its head and the names of its fields, unless it is only a sequence.
    pub(super) fn add_production(
        &mut self,
        sort: SortId,
        tokens: &[Token],
    ) -> Read<Option<(Head, Vec<Named>)>> {
        let (span, (notation, fields)) = (extent(tokens), self.notation(tokens)?);
        if self.constructors.len() > MAX_PRODUCTIONS {
            return Err(Remark::limit(
                span,
                format!("a language may have at most {MAX_PRODUCTIONS} productions"),
            ));
        }
        if let [Piece { part: Part::Child(inner), .. }] = notation.0[..] {
            if self.sequence(inner).is_some_and(|sequence| sequence.item == sort) {
                return Err(Remark::new(
                    span,
                    "one item of this sequence would be the whole of it",
                )
                .help("put brackets or a keyword around the sequence"));
            }
            self.sorts[sort.index()].includes.push(inner);
            return Ok(None);
        }
        let twin =
            self.heads().find(|(_, c)| c.sort == Some(sort) && c.notation.is_like(&notation));
        let head = twin.map(|(head, _)| head);
        Ok(Some((
            head.unwrap_or_else(|| {
                self.add_constructor(Some(sort), Role::Production, notation, span)
            }),
            fields,
        )))
    }

    /// Reads a production or a form, and gives the metavariable of each field too.
    pub fn notation(&mut self, tokens: &[Token]) -> Read<(Notation, Vec<Named>)> {
        let (mut pieces, mut fields, mut next) = (Vec::<Piece>::new(), Vec::new(), 0);
        while let Some(token) = tokens.get(next) {
            let child = pieces.iter().filter_map(Piece::sort).count();
            let mut position = |sort| {
                pieces.push(Piece { part: Part::Child(sort), follows_space: token.follows_space })
            };
            if let Some((separator, item)) = self.sequence_at(&tokens[next..]) {
                let length = 2 * (separator.len() + item.len()) + 3;
                let (sort, parts) = self.add_sequence(separator, item)?;
                position(sort);
                let is_split = item.len() > 1;
                fields.extend(parts.into_iter().map(|named| Named {
                    field: Field { child, part: is_split.then_some(named.field.child) },
                    ..named
                }));
                next += length;
                continue;
            }
            match self.metaname(token) {
                Some(name) => {
                    position(name.sort);
                    fields.push(Named {
                        name: name.canonical(),
                        field: Field { child, part: None },
                        sort: name.sort,
                    });
                }
                None => pieces.push(Piece::token(token)),
            }
            next += 1;
        }
        Ok((Notation(pieces), fields))
    }

    /// The separator and the last item, if `tokens` start with `e₁, …, eₙ` or the like.
    pub(super) fn sequence_at<'t, 'a>(
        &self,
        tokens: &'t [Token<'a>],
    ) -> Option<(&'t [Token<'a>], &'t [Token<'a>])> {
        let dots = tokens.windows(3).position(|three| three.iter().all(|token| token.is(".")))?;
        let (before, after) = (&tokens[..dots], tokens.get(dots + 3..2 * dots + 3)?);
        (0..dots.min(4)).rev().find_map(|length| {
            let ((first, separator), (again, last)) =
                (before.split_at(dots - length), after.split_at(length));
            self.index_between(first, last)?;
            let is_separator =
                |(a, b): (&Token, &Token)| a.text == b.text && self.metaname(a).is_none();
            separator.iter().zip(again).all(is_separator).then_some((separator, last))
        })
    }

    pub(super) fn add_sequence(
        &mut self,
        separator: &[Token],
        last: &[Token],
    ) -> Read<(SortId, Vec<Named>)> {
        let (span, (notation, parts)) = (extent(last), self.notation(last)?);
        let described = self.describe(&notation);
        let is_item = |c: &&Constructor| {
            c.notation.is_like(&notation) && c.sort.is_some_and(|s| self.sort(s).names.is_empty())
        };
        let item =
            match (&notation.0[..], self.constructors.iter().find(is_item).and_then(|c| c.sort)) {
                ([Piece { part: Part::Child(sort), .. }], _) => *sort,
                (_, Some(sort)) => sort,
                (_, None) => {
                    let sort = self.add_sort(Sort {
                        written: described.clone(),
                        span,
                        ..Sort::default()
                    })?;
                    self.add_constructor(Some(sort), Role::Production, notation, span);
                    sort
                }
            };
        let separator = Notation(separator.iter().map(Piece::token).collect());
        let is_same = |sort: &SortId| {
            self.sequence(*sort).is_some_and(|s| s.item == item && s.separator.is_like(&separator))
        };
        if let Some(sort) = self.sort_ids().find(is_same) {
            return Ok((sort, parts));
        }
        let written = format!("{described}{} …", self.describe(&separator));
        let sort = self.add_sort(Sort { written, span, ..Sort::default() })?;
        let [nil, cons] = [(); 2]
            .map(|()| self.add_constructor(Some(sort), Role::Link, Notation::default(), span));
        self.constructors[cons.index()].children = vec![item, sort];
        let is_spaced = last[0].follows_space;
        self.sorts[sort.index()].kind =
            SortKind::Sequence(Sequence { item, separator, is_spaced, nil, cons });
        Ok((sort, parts))
    }
}
