//! Splits a rules file into blocks: a keyword in column 1, and the indented lines below it.

use lamcheck_text::word_enum;

use super::Snippet;
use crate::token::{Read, misspelt};

word_enum! {
    /// The word that starts a block.
    pub enum Keyword as "block" {
        Language = "language",
        Version = "version",
        Syntax = "syntax",
        Precedence = "precedence",
        Comments = "comments",
        Concrete = "concrete",
        Names = "names",
        Function = "function",
        Judgment = "judgment",
        Property = "property",
        Deterministic = "deterministic",
        Example = "example",
        Program = "program",
        Remove = "remove",
    }
}

/// A line of a block's body, without its comment.
#[derive(Clone, Copy, Debug)]
pub struct Line<'a> {
    pub text: Snippet<'a>,
    pub indent: usize,
    pub follows_blank: bool,
}

#[derive(Debug)]
pub struct Block<'a> {
    pub keyword: Keyword,
    /// The keyword, as written.
    pub start: Snippet<'a>,
    /// The rest of the first line.
    pub header: Snippet<'a>,
    pub body: Vec<Line<'a>>,
}

impl<'a> Block<'a> {
    /// The rest of the first line, if there is any, and then the others.
    pub fn lines(&self) -> impl Iterator<Item = Snippet<'a>> {
        let header = Some(self.header).filter(|header| !header.is_empty());
        header.into_iter().chain(self.body.iter().map(|line| line.text))
    }

    /// The name in its header.
    pub fn name(&self, name: Snippet<'a>) -> Read<Snippet<'a>> {
        match name.first_word() {
            (name, _) if name.is_empty() => {
                Err(self.start.error(format!("this {} needs a name", self.keyword)))
            }
            (name, rest) if rest.is_empty() => Ok(name),
            (_, rest) => Err(rest.error(format!("the name of a {} is one word", self.keyword))),
        }
    }
}

/// The blocks of `text`, which starts at `offset`.
pub fn blocks(text: &str, offset: usize) -> Read<Vec<Block<'_>>> {
    let mut blocks: Vec<Block> = Vec::new();
    let (mut start, mut follows_blank) = (offset, false);
    for whole in text.split_inclusive(['\n', '\r']) {
        let line = without_comment(Snippet::new(whole, start));
        let indent = line.offset - start;
        start += whole.len();
        if line.is_empty() {
            // The second half of a CRLF is no blank line.
            let ends_crlf = whole == "\n" && text[..start - offset - 1].ends_with('\r');
            follows_blank |= whole.trim().is_empty() && !ends_crlf;
            continue;
        }
        match blocks.last_mut() {
            Some(block) if indent > 0 => {
                block.body.push(Line { text: line, indent, follows_blank })
            }
            _ => blocks.push(block(line)?),
        }
        follows_blank = false;
    }
    Ok(blocks)
}

fn block(line: Snippet<'_>) -> Read<Block<'_>> {
    let (start, header) = line.first_word();
    let keyword = start.text.parse().map_err(|_| {
        let error =
            start.error(format!("no block starts with `{}`", lamcheck_text::brief(start.text, 40)));
        let known = Keyword::ALL.iter().map(|keyword| keyword.name());
        misspelt(error, start.text, known, "if this line belongs to the block above, indent it")
    })?;
    Ok(Block { keyword, start, header, body: Vec::new() })
}

fn without_comment(line: Snippet<'_>) -> Snippet<'_> {
    let is_comment = |(i, rest): &(usize, &str)| {
        let marks = if *i == 0 { rest.trim_start_matches('#') } else { &rest[rest.len().min(1)..] };
        rest.starts_with('#') && marks.chars().next().is_none_or(char::is_whitespace)
    };
    let mut marks = line.unquoted().filter(|(_, rest)| rest.starts_with('#'));
    marks.find(is_comment).map_or(line, |(i, _)| line.before(i))
}
