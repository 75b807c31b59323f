//! Text from a file, standard input or the command line.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use lamcheck_semantics::{Encoding, Reading, Span};

use crate::io::loader::Loader;

#[derive(Default)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// How much of `text` is earlier input, which comes before what `name` names.
    earlier: usize,
    pub(super) encoding: Encoding,
    /// How it is read, if it is Scheme. The loader is among that too.
    pub reading: Reading,
    /// What has the files that it loads, if it is the user's own and so may load any.
    pub(super) loader: Option<Rc<Loader>>,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        Source { name: name.into(), text: text.into(), ..Source::default() }
    }

    /// `text`, to be read after `earlier`, which must end with a newline.
    pub fn after(earlier: &str, name: &str, text: &str) -> Source {
        Source { earlier: earlier.len(), ..Source::new(name, format!("{earlier}{text}")) }
    }

    /// This source, which may load files.
    pub fn with_loader(mut self, loader: Rc<Loader>) -> Source {
        self.reading.files = Some(loader.clone());
        Source { loader: Some(loader), ..self }
    }

    pub fn new_text(&self) -> &str {
        &self.text[self.earlier..]
    }

    pub fn is_new(&self, span: Span) -> bool {
        span.range().start >= self.earlier
    }

    /// What to call the text at byte `at`, and the number of its line there.
    pub fn place(&self, at: usize) -> (&str, usize) {
        match self.line_at(at).0 {
            line if at < self.earlier => ("<earlier input>", line),
            line => (&self.name, line + 1 - self.line_at(self.earlier).0),
        }
    }

    /// The number, from 1, and the bytes of the line that holds byte `at`.
    pub fn line_at(&self, at: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            let later = self.text.match_indices('\n').map(|(newline, _)| newline + 1);
            [0].into_iter().chain(later).collect()
        });
        let line = starts.partition_point(|start| *start <= at);
        (line, starts[line - 1]..starts.get(line).map_or(self.text.len(), |next| next - 1))
    }
}
