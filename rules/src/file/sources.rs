//! Finds the files of a language by following `extends`, and says in which one a remark lies.

use std::fmt;
use std::io::Read as _;
use std::path::{Path, PathBuf};

use lamcheck_text::{Encoding, Remark, Span};

use super::Snippet;
use super::blocks::{Keyword, blocks};
use crate::token::{Read, misspelt};

/// The newest version of the format.
const VERSION: u32 = 1;
/// The most bytes in all the files of one language.
const MAX_BYTES: usize = 1 << 20;
const MAX_FILES: usize = 100;

/// The built-in languages, with their rules files.
pub const SHIPPED: &[(&str, &str)] = &[
    ("arith", include_str!("../../languages/arith.rules")),
    ("cbv", include_str!("../../languages/cbv.rules")),
    ("imp", include_str!("../../languages/imp.rules")),
    ("lox", include_str!("../../languages/lox.rules")),
    ("miniml", include_str!("../../languages/miniml.rules")),
    ("stlc", include_str!("../../languages/stlc.rules")),
    ("systemf", include_str!("../../languages/systemf.rules")),
];

/// An error or a warning about a rules file, or about a query.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The path of the file, or the name of a shipped language.
    pub file: String,
    /// All of that file.
    pub text: String,
    /// What is wrong.
    pub remark: Box<Remark>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.text[..self.remark.span.range().start].matches('\n').count() + 1;
        write!(f, "{}:{line}: {}", self.file, self.remark.message)?;
        self.remark.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for Diagnostic {}

#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
    /// Where it starts, when the files are counted as one text.
    pub offset: usize,
    /// `None` for a text that is in no file.
    pub path: Option<PathBuf>,
}

/// A rules file, and then each that it extends.
#[derive(Clone, Debug)]
pub struct Sources(pub Vec<Source>);

impl Sources {
    pub fn from_text(name: &str, text: &str, path: Option<&Path>) -> Result<Sources, Diagnostic> {
        let mut sources = Sources(Vec::new());
        let mut next = Some((name.to_owned(), text.to_owned(), path.map(Path::to_owned)));
        while let Some((name, text, path)) = next {
            let offset = sources.0.last().map_or(0, |last| last.offset + last.text.len() + 1);
            let text = text.trim_start_matches('\u{feff}').to_owned();
            sources.0.push(Source { name, text, offset, path });
            next = sources.extended().map_err(|remark| sources.locate(*remark))?;
        }
        Ok(sources)
    }

    pub fn from_file(path: &Path) -> Result<Sources, Diagnostic> {
        let file = path.display().to_string();
        match read(path) {
            Ok(text) => Sources::from_text(&file, &text, Some(path)),
            Err(message) => {
                let remark = Remark::new(Span::default(), message);
                Err(Diagnostic { file, text: String::new(), remark })
            }
        }
    }

    /// The name, the text and the path of what the last file extends.
    fn extended(&self) -> Read<Option<(String, String, Option<PathBuf>)>> {
        let Some(source) = self.0.last() else { return Ok(None) };
        let start = Span::new(source.offset..source.offset);
        if source.offset + source.text.len() > MAX_BYTES || self.0.len() > MAX_FILES {
            let most = format!("{MAX_BYTES} bytes, in at most {MAX_FILES} files");
            return Err(Remark::limit(start, format!("a language may have at most {most}")));
        }
        check_version(source)?;
        let mut blocks = blocks(&source.text, source.offset)?;
        blocks.retain(|block| block.keyword != Keyword::Version);
        let Some(block) = blocks.first().filter(|block| block.keyword == Keyword::Language) else {
            let span = blocks.first().map_or(start, |block| block.start.span());
            return Err(Remark::new(span, "a rules file starts with `language NAME`"));
        };
        let (name, rest) = block.header.first_word();
        block.name(name)?;
        let Some(rest) = Some(rest).filter(|r| !r.is_empty()).or(block.lines().nth(1)) else {
            return Ok(None);
        };
        let Some(parent) = rest.after_word("extends").filter(|parent| !parent.is_empty()) else {
            return Err(rest.error("expected `extends \"FILE\"` or `extends NAME`"));
        };
        match parent.text.strip_prefix('"').and_then(|name| name.strip_suffix('"')) {
            Some(name) => self.file(parent, source.path.as_deref(), name).map(Some),
            None => shipped(parent).map(Some),
        }
    }

    fn file(
        &self,
        at: Snippet,
        beside: Option<&Path>,
        name: &str,
    ) -> Read<(String, String, Option<PathBuf>)> {
        let path = beside.and_then(Path::parent).unwrap_or(Path::new("")).join(name);
        let text = read(&path).map_err(|message| at.error(message))?;
        let identity = |path: &Path| path.canonicalize().ok();
        let is_same = |source: &Source| {
            source
                .path
                .as_deref()
                .and_then(identity)
                .is_some_and(|own| Some(own) == identity(&path))
        };
        if let Some(first) = self.0.iter().position(is_same) {
            let names = self.0[first..].iter().chain([&self.0[first]]).map(|s| s.name.as_str());
            let cycle = names.collect::<Vec<_>>().join(" extends ");
            return Err(at.error(format!("a cycle of `extends`: {cycle}")));
        }
        Ok((path.display().to_string(), text, Some(path)))
    }

    fn source(&self, span: Span) -> &Source {
        let after = self.0.partition_point(|source| source.offset <= span.range().start);
        &self.0[after - 1]
    }

    /// The text at `span`.
    pub fn snippet(&self, span: Span) -> Snippet<'_> {
        let (source, range) = (self.source(span), span.range());
        let text = source.text.get(range.start - source.offset..range.end - source.offset);
        Snippet::new(text.unwrap_or(""), range.start)
    }

    /// The file and the line of `span`, such as `cbv:40`.
    pub fn place(&self, span: Span) -> String {
        let source = self.source(span);
        let before = source.text.bytes().take(span.range().start - source.offset);
        format!("{}:{}", source.name, before.filter(|byte| *byte == b'\n').count() + 1)
    }

    /// `remark`, in the file that it is about.
    pub fn locate(&self, mut remark: Remark) -> Diagnostic {
        let (source, range) = (self.source(remark.span), remark.span.range());
        let within = |place: usize| (place - source.offset).min(source.text.len());
        remark.span = Span::new(within(range.start)..within(range.end));
        Diagnostic {
            file: source.name.clone(),
            text: source.text.clone(),
            remark: Box::new(remark),
        }
    }
}

/// A later version may have blocks that this one lacks, so this comes before they are read.
fn check_version(source: &Source) -> Read<()> {
    let mut offset = source.offset;
    for line in source.text.split_inclusive(['\n', '\r']) {
        let stated = Snippet::new(line, offset).after_word("version");
        offset += line.len();
        let Some((stated, _)) = stated.filter(|_| line.starts_with('v')).map(Snippet::first_word)
        else {
            continue;
        };
        match stated.text.parse() {
            Ok(1..=VERSION) => {}
            Ok(0) | Err(_) => return Err(stated.error("a version is a number from 1")),
            Ok(_) => {
                let message = format!("this lamcheck reads rules files up to version {VERSION}");
                return Err(stated.error(message).help("use a newer lamcheck"));
            }
        }
    }
    Ok(())
}

fn shipped(name: Snippet) -> Read<(String, String, Option<PathBuf>)> {
    let found = SHIPPED.iter().find(|(own, _)| *own == name.text);
    found.map(|(name, text)| ((*name).to_owned(), (*text).to_owned(), None)).ok_or_else(|| {
        let error = name.error(format!("no shipped language is called `{}`", name.text));
        misspelt(
            error,
            name.text,
            SHIPPED.iter().map(|row| row.0),
            "put the name of a file in quotes",
        )
    })
}

fn read(path: &Path) -> Result<String, String> {
    let unreadable =
        |reason: &dyn fmt::Display| format!("cannot read {}: {reason}", path.display());
    let mut bytes = Vec::new();
    // UTF-32 takes four bytes for one.
    let most = 4 * MAX_BYTES;
    let file = std::fs::File::open(path).map_err(|error| unreadable(&error))?;
    file.take(most as u64 + 1).read_to_end(&mut bytes).map_err(|error| unreadable(&error))?;
    if bytes.len() > most {
        return Err(unreadable(&format!("a language may have at most {MAX_BYTES} bytes")));
    }
    Encoding::decode(&bytes).map(|(text, _)| text).map_err(|error| unreadable(&error))
}
