//! The templates of `syntax-rules`, and filling one in.

use rustc_hash::FxHashMap;

use super::limits::{Children, NODE};
use super::marks::SyntaxMark;
use super::pattern::{Match, Variables, Vocabulary, stray_ellipsis, unhygienic};
use super::scope::Identifier;
use super::{Lowered, Lowering};
use crate::dialect::sexp::{Form, Sexp};
use crate::{Name, Remark, Span, stack};

pub(super) struct Template {
    root: Piece,
    /// The identifiers that each expansion renames.
    inserted: Vec<Identifier>,
    /// The variables of the pattern, and then the places that ellipses put their items in.
    slots: usize,
}

enum Piece {
    Slot(usize),
    Inserted(usize),
    Datum(Form),
    /// A datum of this kind, around these.
    Compound(Sexp, Children<Element>),
}

struct Element {
    piece: Piece,
    /// What each ellipsis after it goes through, the outermost first.
    ellipses: Vec<Vec<Step>>,
}

/// An ellipsis puts each item of the slot `from` in the slot `to`.
struct Step {
    from: usize,
    to: usize,
    variable: Name,
}

struct Compiler<'a> {
    lowering: &'a mut Lowering,
    words: &'a Vocabulary,
    variables: &'a Variables,
    inserted: Vec<Identifier>,
    positions: FxHashMap<Identifier, usize>,
    slots: usize,
    /// The ellipses that the present piece is under, the outermost first.
    ellipses: Vec<Vec<Step>>,
}

impl Compiler<'_> {
    /// Inside `(... template)`, which `is_escaped`, an ellipsis is like any other identifier.
    fn piece(&mut self, sexp: &Sexp, is_escaped: bool) -> Lowered<Piece> {
        self.lowering.spend(NODE, sexp.span)?;
        match (Identifier::of(sexp), sexp.list()) {
            _ if self.is_ellipsis(sexp, is_escaped) => Err(stray_ellipsis(sexp)),
            (Some(identifier), _) => self.identifier(identifier, sexp.span),
            (_, Some([first, inner])) if self.is_ellipsis(first, is_escaped) => {
                self.lowering.mark(SyntaxMark::EscapedEllipsis);
                self.piece(inner, true)
            }
            _ if sexp.parts().is_empty() => Ok(Piece::Datum(sexp.form.clone())),
            _ => stack::guard(|| self.compound(sexp, is_escaped)),
        }
    }

    fn is_ellipsis(&self, sexp: &Sexp, is_escaped: bool) -> bool {
        !is_escaped && self.lowering.is_ellipsis(sexp, self.words)
    }

    fn identifier(&mut self, identifier: Identifier, span: Span) -> Lowered<Piece> {
        let Some(&(mut slot, depth)) = self.variables.get(&identifier) else {
            if let Some(name) = unhygienic(identifier) {
                return Ok(Piece::Datum(Identifier::from(name).at(span).form.clone()));
            }
            return Ok(Piece::Inserted(*self.positions.entry(identifier).or_insert_with(|| {
                self.inserted.push(identifier);
                self.inserted.len() - 1
            })));
        };
        let variable = identifier.name;
        let Some(extra) = self.ellipses.len().checked_sub(depth) else {
            let message =
                format!("`{variable}` has fewer ellipses after it here than in the pattern");
            return Err(Remark::new(span, message).help("add an ellipsis"));
        };
        self.lowering.mark_if(extra > 0 && depth > 0, SyntaxMark::ExtraEllipsis);
        // The innermost ellipses go through it, and any others repeat all of it.
        for steps in &mut self.ellipses[extra..] {
            self.lowering.spend(1 + steps.len(), span)?;
            slot = steps.iter().find(|step| step.from == slot).map(|step| step.to).unwrap_or_else(
                || {
                    steps.push(Step { from: slot, to: self.slots, variable });
                    self.slots += 1;
                    self.slots - 1
                },
            );
        }
        Ok(Piece::Slot(slot))
    }

    fn compound(&mut self, sexp: &Sexp, is_escaped: bool) -> Lowered<Piece> {
        let tail = usize::from(matches!(sexp.form, Form::Dotted(_)));
        let (mut elements, mut rest) = (Children(Vec::new()), sexp.parts());
        while let [item, after @ ..] = rest {
            let following = after[..after.len().saturating_sub(tail)].iter();
            let count = following.take_while(|next| self.is_ellipsis(next, is_escaped)).count();
            self.lowering.spend(count, item.span)?;
            self.lowering.mark_if(count > 1, SyntaxMark::ConsecutiveEllipses);
            let outer = self.ellipses.len();
            self.ellipses.resize_with(outer + count, Vec::new);
            let piece = self.piece(item, is_escaped)?;
            let ellipses = self.ellipses.split_off(outer);
            if ellipses.iter().any(Vec::is_empty) {
                return Err(stray_ellipsis(&after[count - 1])
                    .help("it needs a variable before it that has an ellipsis in the pattern"));
            }
            elements.0.push(Element { piece, ellipses });
            rest = &after[count..];
        }
        Ok(Piece::Compound(sexp.clone(), elements))
    }
}

struct Filler<'a> {
    lowering: &'a mut Lowering,
    slots: Vec<&'a Match>,
    inserted: Vec<Identifier>,
    /// That of the use. All that the template inserts has it, so that errors point there.
    span: Span,
}

impl<'a> Filler<'a> {
    fn piece(&mut self, piece: &Piece) -> Lowered<Sexp> {
        let span = self.span;
        self.lowering.spend(2, span)?;
        Ok(match piece {
            Piece::Slot(slot) => match self.slots[*slot] {
                Match::One(form) => form.clone(),
                _ => unreachable!("a slot is under as many ellipses as its variable"),
            },
            Piece::Inserted(position) => self.inserted[*position].at(span),
            Piece::Datum(form) => Sexp { form: form.clone(), span },
            Piece::Compound(original, elements) => {
                let mut parts = Vec::with_capacity(elements.len());
                for Element { piece, ellipses } in elements.iter() {
                    self.repeat(piece, ellipses, &mut parts)?;
                }
                // A dotted list takes in the items of its tail.
                let tail = parts.last().filter(|_| matches!(original.form, Form::Dotted(_)));
                self.lowering.spend(tail.map_or(0, |tail| 2 * tail.items().len()), span)?;
                let mut shell = original.clone();
                shell.span = span;
                shell.with_parts(parts)
            }
        })
    }

    fn repeat(
        &mut self,
        piece: &Piece,
        ellipses: &[Vec<Step>],
        parts: &mut Vec<Sexp>,
    ) -> Lowered<()> {
        let [steps, inner @ ..] = ellipses else {
            parts.push(stack::guard(|| self.piece(piece))?);
            return Ok(());
        };
        let column = |step: &Step| -> &'a [Match] {
            if let Match::Many(items) = self.slots[step.from] { items } else { &[] }
        };
        let columns: Vec<_> = steps.iter().map(column).collect();
        let count = columns[0].len();
        if let Some(i) = columns.iter().position(|column| column.len() != count) {
            let (first, other, more) = (steps[0].variable, steps[i].variable, columns[i].len());
            let message = format!(
                "`{first}` and `{other}` are repeated together, but have {count} and {more} items here"
            );
            return Err(Remark::new(self.span, message));
        }
        self.lowering.mark_if(count == 0, SyntaxMark::EmptyEllipsis);
        self.lowering.spend((count + 1) * steps.len(), self.span)?;
        for i in 0..count {
            for (step, column) in steps.iter().zip(&columns) {
                self.slots[step.to] = &column[i];
            }
            stack::guard(|| self.repeat(piece, inner, parts))?;
        }
        Ok(())
    }
}

impl Lowering {
    pub(super) fn template(
        &mut self,
        sexp: &Sexp,
        words: &Vocabulary,
        variables: &Variables,
    ) -> Lowered<Template> {
        let mut compiler = Compiler {
            lowering: self,
            words,
            variables,
            inserted: Vec::new(),
            positions: FxHashMap::default(),
            slots: variables.len(),
            ellipses: Vec::new(),
        };
        let root = compiler.piece(sexp, false)?;
        Ok(Template { root, inserted: compiler.inserted, slots: compiler.slots })
    }

    /// The `template` of a macro that was defined in `frame`, for the use at `span`.
    pub(super) fn fill(
        &mut self,
        template: &Template,
        found: &[Match],
        frame: u32,
        span: Span,
    ) -> Lowered<Sexp> {
        self.spend(template.slots + template.inserted.len(), span)?;
        let rename = |original: &Identifier| self.scope.rename(*original, Some(frame));
        let inserted = template.inserted.iter().map(rename).collect();
        let nothing = Match::Nothing;
        let slots = found.iter().chain(std::iter::repeat(&nothing)).take(template.slots).collect();
        Filler { lowering: self, slots, inserted, span }.piece(&template.root)
    }
}
