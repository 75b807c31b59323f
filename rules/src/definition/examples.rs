//! Reads the lines of `example` blocks: each a judgment, and perhaps what it `prints`.

use super::Reader;
use crate::expr::Rule;
use crate::file::Snippet;
use crate::token::{Read, quoted_text};

/// `prints` follows a gap, or starts a line of its own.
pub fn read<'a>(lines: &[Snippet], reader: impl Fn() -> Reader<'a>) -> Read<Vec<Rule>> {
    let mut examples: Vec<Rule> = Vec::new();
    for &line in lines {
        // The language may have a `prints` of its own.
        let error = match reader().query(line) {
            Ok(example) => {
                examples.push(example);
                continue;
            }
            Err(error) => error,
        };
        let at = line.places_of("prints").filter(|at| line.has_gap_before(*at)).last();
        let at = at.ok_or(error)?;
        if at > 0 {
            examples.push(reader().query(line.before(at))?);
        }
        let Some(Rule { printed: printed @ None, .. }) = examples.last_mut() else {
            return Err(line.after(at).error("`prints` goes after an example, and only once"));
        };
        *printed = Some(output(line.after(at + "prints".len())));
    }
    Ok(examples)
}

/// A line for each item of `list`, with or without quotes.
fn output(list: Snippet) -> String {
    let line = |item: Snippet| quoted_text(item.text).unwrap_or(item.text.to_owned()) + "\n";
    if list.is_empty() { String::new() } else { list.list().into_iter().map(line).collect() }
}
