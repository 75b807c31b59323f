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
    fn new(text: String, around: [Printed; 2]) -> Printed {
        cells::made(1 + text.len() as u64 / 64);
        let length =
            text.len().saturating_add(around[0].length()).saturating_add(around[1].length());
        Printed(Some(Rc::new(Piece { length, text, around })))
    }

    pub fn length(&self) -> usize {
        self.0.as_ref().map_or(0, |piece| piece.length)
    }

    pub fn push(&mut self, text: String) {
        *self = Printed::new(text, [std::mem::take(self), Printed::default()]);
    }

    #[inline]
    pub fn append(&mut self, more: &Printed) {
        if more.0.is_some() {
            *self = if self.0.is_none() {
                more.clone()
            } else {
                Printed::new(String::new(), [std::mem::take(self), more.clone()])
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
        self.length() == other.length() && self.text() == other.text()
    }
}
