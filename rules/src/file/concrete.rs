//! The `concrete` block: how the programs of a real language differ from terms on paper.

use super::Snippet;
use super::blocks::Block;
use crate::token::{Concrete, Read, misspelt, quoted_text};

const LINES: [&str; 7] = [
    "own keywords",
    "ascii names",
    "plain numbers",
    "raw strings",
    "strict precedence",
    "parentheses around",
    "tokens",
];

/// What a `concrete` block says.
#[derive(Debug, Default)]
pub struct ConcreteText<'a> {
    pub concrete: Concrete,
    /// The only sorts of a program that parentheses group, if they do not group all.
    pub grouped: Option<Vec<Snippet<'a>>>,
}

impl<'a> ConcreteText<'a> {
    pub fn new(block: &Block<'a>) -> Read<ConcreteText<'a>> {
        let (mut concrete, mut grouped) = (Concrete::default(), None);
        for line in block.lines() {
            let around = line.after_word("parentheses").and_then(|rest| rest.after_word("around"));
            match &*line.tidy() {
                "own keywords" => concrete.has_own_keywords = true,
                "ascii names" => concrete.is_ascii = true,
                "plain numbers" => concrete.has_plain_numbers = true,
                "raw strings" => concrete.has_raw_strings = true,
                "strict precedence" => concrete.has_strict_precedence = true,
                _ if let Some(sorts) = around => {
                    grouped = Some(if sorts.is_empty() { Vec::new() } else { sorts.list() })
                }
                _ if let Some(tokens) = line.after_word("tokens") => {
                    for token in tokens.list() {
                        concrete.tokens.push(quoted_text(token.text).ok_or_else(|| {
                            token.error("expected a token in quotes, such as `\"<=\"`")
                        })?);
                    }
                }
                text => {
                    let error = line.error("`concrete` has no such line");
                    let help = format!("its lines are `{}`", LINES.join("`, `"));
                    return Err(misspelt(error, text, LINES, &help));
                }
            }
        }
        Ok(ConcreteText { concrete, grouped })
    }
}
