//! Text from a file, standard input or the command line.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

use lamcheck_corpus::{FormatError, write_atomically};
use lamcheck_semantics::{Encoding, MAX_SOURCE_BYTES};

use crate::diagnostic::Diagnostic;
use crate::status::Failure;

pub struct Source {
    /// What messages call it.
    pub name: String,
    pub text: String,
    encoding: Encoding,
    line_starts: OnceCell<Vec<usize>>,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let (name, text) = (name.into(), text.into());
        Source { name, text, encoding: Encoding::default(), line_starts: OnceCell::new() }
    }

    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let (limit, mut bytes) = (MAX_SOURCE_BYTES as u64 + 1, Vec::new());
        let (name, read) = match path.as_os_str() == "-" {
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
        Ok(Source { encoding, ..Source::new(name.display().to_string(), text) })
    }

    /// Replaces the file at `path` with `text`, encoded as this source was.
    pub fn rewrite(&self, path: &Path, text: &str) -> Result<(), Failure> {
        write_atomically(path, &self.encoding.encode(text))
            .map_err(|error| Diagnostic::cannot("write", path, error).into())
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

    /// The failure for this source not being a golden file.
    pub fn not_golden(&self, error: FormatError) -> Failure {
        Diagnostic::error(error.message).at(self, error.range).help(error.help).into()
    }
}
