//! Reads a file as a [`Source`], and writes it back in the same encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lamcheck_corpus::{FormatError, with_plain_spaces};
use lamcheck_semantics::{Encoding, MAX_SOURCE_BYTES};

use crate::io::diagnostic::Diagnostic;
use crate::io::file::{is_standard, write_file};
use crate::io::source::Source;
use crate::io::status::Failure;

impl Source {
    /// What messages call the file at `path`.
    pub fn name_of(path: &Path) -> String {
        if is_standard(path) { "<stdin>".to_owned() } else { path.display().to_string() }
    }

    /// Reads and decodes a file, or standard input for `-`.
    pub fn read(path: &Path) -> Result<Source, Failure> {
        let (limit, mut bytes) = (MAX_SOURCE_BYTES as u64 + 1, Vec::new());
        let name = Source::name_of(path);
        let name = Path::new(&name);
        let read = match is_standard(path) {
            true => io::stdin().take(limit).read_to_end(&mut bytes),
            false => File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)),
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
        let mut source = Source::new(name.display().to_string(), text);
        source.encoding = encoding;
        Ok(source)
    }

    /// Reads a golden file or a profile.
    pub fn read_yaml(path: &Path) -> Result<Source, Failure> {
        let mut source = Source::read(path)?;
        source.text = with_plain_spaces(&source.text).unwrap_or(source.text);
        Ok(source)
    }

    /// Replaces the file at `path` with `text`, encoded as this source was.
    pub fn rewrite(&self, path: &Path, text: &str) -> Result<(), Failure> {
        write_file(path, self.encoding.encode(text))
    }

    /// The failure for this source not being the YAML file that it should be.
    pub fn malformed(&self, error: FormatError) -> Failure {
        Diagnostic::error(error.message).at(self, error.range).help(error.help).into()
    }
}
