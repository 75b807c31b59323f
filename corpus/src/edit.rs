//! Changes to the fields of a YAML text that leave every other byte, and every comment, in it.

use std::ops::Range;

use crate::layout::{Node, Shape};
use crate::yaml::{double_quoted, quoted};

/// The value of a field.
#[derive(PartialEq)]
pub(crate) enum Content {
    /// Written as it is: a number, or a word of ours.
    Word(String),
    Text(String),
    /// Text of several lines, ending with a newline.
    Lines(String),
    List(Vec<String>),
}

impl Content {
    /// What follows the colon. `indent` is that of the key, or `None` to stay on one line.
    fn written(&self, indent: Option<&str>) -> String {
        match (self, indent) {
            (Content::Word(word), _) => format!(" {word}"),
            (Content::Text(text), _) | (Content::Lines(text), None) => format!(" {}", quoted(text)),
            (Content::Lines(text), Some(indent)) => {
                let line = |line: &str| {
                    if line.is_empty() { "\n".into() } else { format!("\n{indent}  {line}") }
                };
                format!(" |{}", text.lines().map(line).collect::<String>())
            }
            (Content::List(items), Some(indent)) if !items.is_empty() => {
                items.iter().map(|item| format!("\n{indent}  - {}", quoted(item))).collect()
            }
            (Content::List(items), _) => format!(" {}", flow(items, quoted)),
        }
    }

    fn json(&self) -> String {
        match self {
            Content::Word(word) if word == "true" || word.parse::<u64>().is_ok() => word.clone(),
            Content::Word(text) | Content::Text(text) | Content::Lines(text) => double_quoted(text),
            Content::List(items) => flow(items, double_quoted),
        }
    }
}

fn flow(items: &[String], quote: fn(&str) -> String) -> String {
    format!("[{}]", items.iter().map(|item| quote(item)).collect::<Vec<_>>().join(", "))
}

/// Edits to `text` that do not overlap.
pub(crate) struct Editor<'a> {
    text: &'a str,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Editor<'a> {
    pub fn new(text: &'a str) -> Editor<'a> {
        Editor { text, edits: Vec::new() }
    }

    /// `key: content`, as JSON if the text is JSON. `indent` is that of the key, or `None` to stay on one line.
    fn field(&self, key: &str, content: &Content, indent: Option<&str>) -> String {
        let start = self.text.trim_start().strip_prefix('{');
        if start.is_some_and(|rest| rest.trim_start().starts_with('"')) {
            format!("\"{key}\": {}", content.json())
        } else {
            format!("{key}:{}", content.written(indent))
        }
    }

    /// Puts a new field where the `old` one of `mapping` is. Comments inside it move above it.
    pub fn replace(&mut self, mapping: &Node, old: (&Node, &Node), key: &str, content: &Content) {
        let indent = self.indent(old.0.range.start);
        // A block would swallow a comment that follows it and is indented as far.
        let next_line = self.text[self.line_end(old.1.range.end)..]
            .lines()
            .find(|line| !line.trim().is_empty());
        let crowded = matches!(content, Content::Lines(_))
            && next_line.is_some_and(|line| line.starts_with(&format!("{indent} ")));
        let one_line = mapping.is_flow() || old.1.is_flow() || crowded;
        let written = self.field(key, content, (!one_line).then_some(&indent));
        // A comment at the end of the line would end up inside a value of several lines.
        let end =
            if written.contains('\n') { self.line_end(old.1.range.end) } else { old.1.range.end };
        let mut comments = String::new();
        let mut gap_start = old.0.range.end;
        for next in
            old.1.scalars().into_iter().map(|scalar| self.uncommented(scalar)).chain(Some(end..end))
        {
            for line in self.text.get(gap_start..next.start).unwrap_or_default().lines() {
                comments.extend(line.find('#').map(|at| format!("{}\n{indent}", &line[at..])));
            }
            gap_start = next.end;
        }
        self.edits.push((old.0.range.start..end, format!("{comments}{written}")));
    }

    /// Takes a field out, with its line if nothing else is on that.
    pub fn remove(&mut self, (key, value): (&Node, &Node)) {
        let lines =
            self.line_start(key.range.start).saturating_sub(1)..self.line_end(value.range.end);
        let field = key.range.start..value.range.end;
        let alone = self.text[lines.clone()].trim() == self.text[field.clone()].trim();
        self.edits.push((if alone { lines } else { field }, String::new()));
    }

    /// Adds a field to `mapping`, after the field `previous`.
    pub fn insert(
        &mut self,
        mapping: &Node,
        previous: (&Node, &Node),
        key: &str,
        content: &Content,
    ) {
        if mapping.is_flow() {
            return self.add(previous.1.range.end, format!(", {}", self.field(key, content, None)));
        }
        let indent = self.indent(previous.0.range.start);
        let field = format!("\n{indent}{}", self.field(key, content, Some(&indent)));
        self.add(self.line_end(previous.1.range.end), field);
    }

    /// Adds a mapping of `fields` to the end of the list that `root` has under `key`.
    pub fn append(&mut self, root: &Node, key: &str, fields: &[(&str, Content)]) {
        let Some((key, list)) = root.field(key) else { return };
        let last = list.children.last();
        if list.is_flow() && (last.is_some() || root.is_flow()) {
            let field = |(key, content): &(&str, Content)| self.field(key, content, None);
            let fields: Vec<_> = fields.iter().map(field).collect();
            let (at, comma) =
                last.map_or((list.range.start + 1, ""), |last| (last.range.end, ", "));
            return self.add(at, format!("{comma}{{{}}}", fields.join(", ")));
        }
        let dash = match last {
            Some(last) => self.indent(self.dash_before(last)),
            None => self.indent(key.range.start) + "  ",
        };
        if list.shape == (Shape::Sequence { flow: true }) {
            let start = self.text[..list.range.start].trim_end_matches(' ').len();
            self.edits.push((start..list.range.end, String::new()));
        }
        let indent = format!("{dash}  ");
        let field = |(key, content): &(&str, Content)| self.field(key, content, Some(&indent));
        let fields: Vec<_> = fields.iter().map(field).collect();
        let item = format!("\n{dash}- {}", fields.join(&format!("\n{indent}")));
        self.add(self.line_end(list.range.end), item);
    }

    pub fn finish(mut self) -> String {
        self.edits.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut copied) = (String::new(), 0);
        for (range, new) in &self.edits {
            text += self.text.get(copied..range.start).unwrap_or_default();
            text += new;
            copied = range.end;
        }
        text + &self.text[copied..]
    }

    /// The part of `scalar` in which `#` is text: the first line of a block can hold a comment.
    fn uncommented(&self, scalar: &Node) -> Range<usize> {
        let Range { start, end } = scalar.range;
        let is_block = self.text[start..end].starts_with(['|', '>']);
        if is_block { self.line_end(start).min(end)..end } else { start..end }
    }

    fn add(&mut self, at: usize, text: String) {
        self.edits.push((at..at, text));
    }

    /// The dash that opens the list item `item`.
    fn dash_before(&self, item: &Node) -> usize {
        let mut end = item.range.start;
        while end > 0 {
            let start = self.line_start(end);
            let line = self.text[start..end].trim_start();
            if line.starts_with('-') {
                return end - line.len();
            }
            end = start.saturating_sub(1);
        }
        0
    }

    /// As many spaces as there are characters before `at` on its line.
    fn indent(&self, at: usize) -> String {
        " ".repeat(self.text[self.line_start(at)..at].chars().count())
    }

    fn line_start(&self, at: usize) -> usize {
        self.text[..at].rfind('\n').map_or(0, |newline| newline + 1)
    }

    fn line_end(&self, at: usize) -> usize {
        self.text[at..].find('\n').map_or(self.text.len(), |length| at + length)
    }
}
