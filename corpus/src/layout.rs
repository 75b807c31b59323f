//! Where each key and value stands in a YAML text, which serde does not tell.
//!
//! This is what lets a file be edited with its comments intact, and YAML's pitfalls be caught.

use std::collections::HashMap;
use std::ops::Range;

use saphyr_parser::{Event, Parser, ScalarStyle};

use crate::FormatError;

/// Aliases may add this many bytes to a file. serde_yaml limits their number, but not their size.
const MAX_ALIAS_BYTES: usize = 16 << 20;
/// A golden file needs four levels.
const MAX_DEPTH: usize = 16;

/// To YAML they are letters, and changing them could change a string.
pub(crate) const NO_BREAK_SPACES: &str = "this file has no-break spaces: make them ordinary ones";

/// A YAML node.
#[derive(Debug)]
pub(crate) struct Node {
    /// Its bytes, without comments or blank lines around them. Empty for a missing value.
    pub range: Range<usize>,
    pub shape: Shape,
    /// A sequence's items, or a mapping's keys and values in turn.
    pub children: Vec<Node>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Shape {
    Scalar { text: String, plain: bool },
    Alias,
    Sequence { flow: bool },
    Mapping { flow: bool },
}

impl Node {
    pub fn of(text: &str) -> Result<Node, FormatError> {
        let offsets: Vec<u32> = text.char_indices().map(|(i, _)| i as u32).collect();
        let byte = |index: usize| offsets.get(index).map_or(text.len(), |i| *i as usize);
        let mut builder = Builder { text, ..Builder::default() };
        for event in Parser::new_from_str(text) {
            let (event, span) = event.map_err(|error| {
                let at = byte(error.marker().index());
                // The parser looks ahead, and so may meet a limit of its own first.
                if error.info().contains("recursion limit") {
                    return too_deep(at..at);
                }
                FormatError::new(at..at, format!("this is not YAML: {}", error.info()))
                    .help(likely_cure(text))
            })?;
            builder.take(event, byte(span.start.index())..byte(span.end.index()))?;
        }
        let empty = || FormatError::new(0..0, "the file is empty").help("start with `version: 1`");
        builder.root.ok_or_else(empty)
    }

    /// A mapping's keys with their values.
    pub fn fields(&self) -> impl Iterator<Item = (&Node, &Node)> {
        let pairs = self.children.chunks_exact(2).map(|pair| (&pair[0], &pair[1]));
        pairs.filter(|_| matches!(self.shape, Shape::Mapping { .. }))
    }

    pub fn field(&self, name: &str) -> Option<(&Node, &Node)> {
        self.fields().find(|(key, _)| key.text() == Some(name))
    }

    pub fn text(&self) -> Option<&str> {
        match &self.shape {
            Shape::Scalar { text, .. } => Some(text),
            _ => None,
        }
    }

    pub fn is_flow(&self) -> bool {
        matches!(self.shape, Shape::Sequence { flow: true } | Shape::Mapping { flow: true })
    }

    /// Whether this is the nothing after a key.
    pub fn is_blank(&self) -> bool {
        matches!(&self.shape, Shape::Scalar { text, plain: true } if text.is_empty())
    }

    /// Whether this is nothing, in any of YAML's spellings.
    pub fn is_null(&self) -> bool {
        matches!(&self.shape, Shape::Scalar { text, plain: true } if matches!(&**text, "" | "~" | "null" | "Null" | "NULL"))
    }

    /// The scalars in this node, in order.
    pub fn scalars(&self) -> Vec<&Node> {
        match self.shape {
            Shape::Scalar { .. } => vec![self],
            _ => self.children.iter().flat_map(Node::scalars).collect(),
        }
    }
}

#[derive(Default)]
struct Builder<'a> {
    text: &'a str,
    /// The collections not yet closed, each with its anchor and the alias bytes before it.
    open: Vec<(Node, usize, usize)>,
    root: Option<Node>,
    /// The end of the last thing read.
    position: usize,
    anchored_bytes: HashMap<usize, usize>,
    alias_bytes: usize,
}

impl Builder<'_> {
    fn take(&mut self, event: Event, span: Range<usize>) -> Result<(), FormatError> {
        let leaf = |range, shape| Node { range, shape, children: Vec::new() };
        let rest = &self.text[span.start..];
        let (node, anchor, aliases_before) = match event {
            Event::Scalar(text, style, anchor, tag) => {
                if tag.is_some_and(|tag| !tag.is_yaml_core_schema()) {
                    return Err(FormatError::new(span, "YAML takes the `!` before this as a tag")
                        .help("put the whole value in single quotes"));
                }
                let plain = style == ScalarStyle::Plain;
                // The parser reports a missing value as `~`, at the place of another token.
                let blank = plain && (text.is_empty() || text == "~" && !rest.starts_with('~'));
                let text = if blank { String::new() } else { text.into_owned() };
                let range =
                    if text.is_empty() && plain { self.gap() } else { self.scalar(style, span) };
                (leaf(range, Shape::Scalar { text, plain }), anchor, self.alias_bytes)
            }
            Event::Alias(anchor) => {
                self.alias_bytes += self.anchored_bytes.get(&anchor).unwrap_or(&MAX_ALIAS_BYTES);
                if self.alias_bytes >= MAX_ALIAS_BYTES {
                    let limit = MAX_ALIAS_BYTES >> 20;
                    let message = format!("aliases expand to more than the limit of {limit} MiB");
                    return Err(FormatError::new(span, message));
                }
                (leaf(span, Shape::Alias), 0, 0)
            }
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if self.open.len() >= MAX_DEPTH {
                    return Err(too_deep(span));
                }
                let shape = match event {
                    Event::SequenceStart(..) => Shape::Sequence { flow: rest.starts_with('[') },
                    _ => Shape::Mapping { flow: rest.starts_with('{') },
                };
                self.open.push((leaf(span.start..span.start, shape), anchor, self.alias_bytes));
                return Ok(());
            }
            Event::SequenceEnd | Event::MappingEnd if let Some(mut closed) = self.open.pop() => {
                closed.0.range.end = match closed.0.is_flow() {
                    true => self.closing_bracket(),
                    false => self.position.max(closed.0.range.start),
                };
                closed
            }
            _ => return Ok(()),
        };
        self.position = node.range.end;
        if anchor != 0 {
            let expanded = node.range.len() + self.alias_bytes - aliases_before;
            self.anchored_bytes.insert(anchor, expanded.max(1));
        }
        match (self.open.last_mut(), &self.root) {
            (Some((parent, ..)), _) => parent.children.push(node),
            (None, None) => self.root = Some(node),
            (None, Some(_)) => {
                return Err(FormatError::new(node.range, "the file must be one YAML document")
                    .help("join this to the first, or move it to another file"));
            }
        }
        Ok(())
    }

    /// The place of a missing value: just after its key's colon.
    fn gap(&self) -> Range<usize> {
        let rest = self.text[self.position..].trim_start_matches(' ');
        let at = rest.strip_prefix(':').map_or(self.position, |rest| self.text.len() - rest.len());
        at..at
    }

    /// The end of the flow collection whose last item has been read.
    fn closing_bracket(&self) -> usize {
        let mut in_comment = false;
        let mut rest = self.text[self.position..].bytes();
        let length = rest.position(|byte| {
            in_comment = (in_comment || byte == b'#') && byte != b'\n';
            !in_comment && matches!(byte, b']' | b'}')
        });
        length.map_or(self.position, |length| self.position + length + 1)
    }

    /// The parser's span can run on over blanks and comments.
    fn scalar(&self, style: ScalarStyle, span: Range<usize>) -> Range<usize> {
        let written = &self.text[span.clone()];
        let length = match style {
            ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
                quoted_length(written.as_bytes())
            }
            _ => written.trim_end().len(),
        };
        span.start..span.start + length
    }
}

fn quoted_length(text: &[u8]) -> usize {
    let mut i = 1;
    loop {
        i += match (text.first(), text.get(i..).unwrap_or_default()) {
            (_, []) => return text.len(),
            (Some(b'"'), [b'\\', ..]) | (Some(b'\''), [b'\'', b'\'', ..]) => 2,
            (Some(quote), [next, ..]) if next == quote => return i + 1,
            _ => 1,
        };
    }
}

/// The parser often stops some lines after the cause, so the whole text is searched for one.
fn likely_cure(text: &str) -> &'static str {
    let any_line = |test: fn(&str) -> bool| text.lines().any(test);
    match () {
        () if any_line(|line| line.starts_with("```")) => "remove the ``` lines around the YAML",
        () if any_line(|line| line.trim_start_matches(' ').starts_with('\t')) => {
            "YAML is indented with spaces, and this file has tabs"
        }
        () if text.contains('\u{a0}') => NO_BREAK_SPACES,
        () if any_line(|line| line.trim_start().starts_with(['–', '−', '•'])) => {
            "an item of a list starts with a plain `-`"
        }
        () if any_line(|line| line.contains(": '") && line.matches('\'').count() % 2 == 1) => {
            "to YAML `'` opens a string: write a Lisp's quotation on a line of its own after `|`, or as (quote …)"
        }
        () => "put a term in single quotes, or on lines of its own after `|`",
    }
}

fn too_deep(range: Range<usize>) -> FormatError {
    FormatError::new(range, format!("nesting is deeper than the limit of {MAX_DEPTH}"))
}
