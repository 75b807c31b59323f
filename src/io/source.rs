//! Text from a file, standard input or the command line.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use lamcheck_corpus::{FormatError, with_plain_spaces};
use lamcheck_semantics::{Encoding, MAX_SOURCE_BYTES, Span};

use crate::io::diagnostic::Diagnostic;
use crate::io::file::{is_standard, write_file};
use crate::io::status::Failure;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    /// How much of `text` is earlier input, which comes before what `name` names.
    earlier: usize,
    encoding: Encoding,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let (name, text) = (name.into(), text.into());
        Source {
            name,
            text,
            earlier: 0,
            encoding: Encoding::default(),
            line_starts: OnceCell::new(),
        }
    }

    /// `text`, to be read after `earlier`, which must end with a newline.
    pub fn after(earlier: &str, name: &str, text: &str) -> Source {
        Source { earlier: earlier.len(), ..Source::new(name, format!("{earlier}{text}")) }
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

    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let (limit, mut bytes) = (MAX_SOURCE_BYTES as u64 + 1, Vec::new());
        let (name, read) = match is_standard(path) {
            true => (Path::new("<stdin>"), io::stdin().take(limit).read_to_end(&mut bytes)),
            false => {
                (path, File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)))
            }
        };
        read.map_err(|error| {
            let like_a_term = path.to_string_lossy().contains([' ', '(', '\\', 'λ']);
            Diagnostic::cannot("read", name, error)
                .help(like_a_term.then_some("to give a term itself, use -e"))
        })?;
        let (text, encoding) =
            Encoding::decode(&bytes).map_err(|error| Diagnostic::cannot("read", name, error))?;
        if Encoding::is_doubtful(&bytes) {
            let warning = Diagnostic::warning(format!(
                "{} is not UTF-8, and is read as Windows-1252",
                name.display()
            ));
            warning.help(Some("if it is in another code page, save it as UTF-8")).emit();
        }
        Ok(Source { encoding, ..Source::new(name.display().to_string(), text) })
    }

    /// Reads a golden file or a profile.
    pub fn read_yaml(path: &Path) -> Result<Source, Failure> {
        let source = Source::read(path)?;
        Ok(Source { text: with_plain_spaces(&source.text).unwrap_or(source.text), ..source })
    }

    /// Replaces the file at `path` with `text`, encoded as this source was.
    pub fn rewrite(&self, path: &Path, text: &str) -> Result<(), Failure> {
        write_file(path, self.encoding.encode(text))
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

    /// The failure for this source not being the YAML file that it should be.
    pub fn malformed(&self, error: FormatError) -> Failure {
        Diagnostic::error(error.message).at(self, error.range).help(error.help).into()
    }
}
