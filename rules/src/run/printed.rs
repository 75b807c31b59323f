//! The output of a derivation. Branches of a search share what they printed before they parted.

use std::rc::Rc;

use lamcheck_text::{cells, stack};

/// Text, as a tree of pieces.
#[derive(Clone, Debug, Default)]
pub struct Printed(Option<Rc<Piece>>);

#[derive(Debug)]
struct Piece {
    length: usize,
    text: String,
    /// The first `unspecified` in all of it: its reason, and the length of the text before it.
    mark: Option<(Rc<str>, usize)>,
    /// What comes before the text, and after it.
    around: [Printed; 2],
}

impl Drop for Piece {
    fn drop(&mut self) {
        cells::freed(1 + self.text.len() as u64 / 64);
        stack::release(std::mem::take(&mut self.around));
    }
}

impl Printed {
    fn new(text: String, reason: Option<Rc<str>>, around: [Printed; 2]) -> Printed {
        cells::made(1 + text.len() as u64 / 64);
        let length =
            text.len().saturating_add(around[0].length()).saturating_add(around[1].length());
        let middle = around[0].length();
        let own = reason.map(|reason| (reason, middle));
        let later = around[1]
            .first_mark()
            .map(|(reason, at)| (reason, at.saturating_add(middle).saturating_add(text.len())));
        let mark = around[0].first_mark().or(own).or(later);
        Printed(Some(Rc::new(Piece { length, text, mark, around })))
    }

    pub fn first_mark(&self) -> Option<(Rc<str>, usize)> {
        self.0.as_ref()?.mark.clone()
    }

    /// Notes that the language leaves open what happens here.
    pub fn mark(&mut self, reason: String) {
        let around = [std::mem::take(self), Printed::default()];
        *self = Printed::new(String::new(), Some(reason.into()), around);
    }

    pub fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |piece| piece.length)
    }

    pub fn push(&mut self, text: String) {
        *self = Printed::new(text, None, [std::mem::take(self), Printed::default()]);
    }

    #[inline]
    pub fn append(&mut self, more: &Printed) {
        if more.0.is_some() {
            *self = if self.0.is_none() {
                more.clone()
            } else {
                Printed::new(String::new(), None, [std::mem::take(self), more.clone()])
            };
        }
    }

    /// Nothing if it is too long, which a search reports as a limit.
    pub fn text(&self) -> String {
        fn write(printed: &Printed, text: &mut String) {
            if let Some(piece) = &printed.0 {
                stack::guard(|| write(&piece.around[0], text));
                *text += &piece.text;
                stack::guard(|| write(&piece.around[1], text));
            }
        }
        let mut text = String::new();
        if self.length() <= crate::Limit::STRING_BYTES {
            write(self, &mut text);
        }
        text
    }
}

impl PartialEq for Printed {
    fn eq(&self, other: &Printed) -> bool {
        self.length() == other.length()
            && self.first_mark() == other.first_mark()
            && self.text() == other.text()
    }
}
