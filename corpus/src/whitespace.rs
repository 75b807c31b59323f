//! YAML whose layout has tabs or no-break spaces, which editors and PDFs put in and YAML forbids.

use std::collections::HashSet;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use crate::layout::Node;
use crate::read::Document;
use crate::{Defaults, TargetFile};

/// The widths that a tab may have had in its author's editor.
const TAB_WIDTHS: [usize; 3] = [2, 4, 8];

/// The part of a line that is layout: its indentation, its dashes, and a key with the gap after it.
static LAYOUT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new("(?m)^[ \t\u{a0}]*(-[ \t\u{a0}]+)*([a-z]+:[ \t\u{a0}]+)?")
        .expect("the pattern is well formed")
});

/// `text` laid out with plain spaces, if only then it is a golden file or a profile, and has one meaning whatever the
/// width of a tab.
pub fn with_plain_spaces(text: &str) -> Option<String> {
    let reads = |text: &str| {
        Document::parse(text, Defaults::default()).is_ok() || TargetFile::parse(text).is_ok()
    };
    if !text.contains(['\t', '\u{a0}']) || reads(text) {
        return None;
    }
    let readings = TAB_WIDTHS.map(|width| {
        LAYOUT.replace_all(text, |layout: &Captures| expanded(&layout[0], width)).into_owned()
    });
    let mut readings = readings.into_iter().filter(|reading| reads(reading));
    let first = readings.next()?;
    let root = Node::of(&first).ok()?;
    let is_same = |other: String| Node::of(&other).is_ok_and(|other| words(&other) == words(&root));
    (readings.all(is_same) && !may_change_data(&root, text, &first)).then_some(first)
}

fn expanded(layout: &str, tab_width: usize) -> String {
    layout.chars().fold(String::new(), |mut line, c| {
        match c {
            '\t' => line += &" ".repeat(tab_width - line.len() % tab_width),
            '\u{a0}' => line.push(' '),
            _ => line.push(c),
        }
        line
    })
}

fn words(root: &Node) -> Vec<Vec<&str>> {
    let scalars = root.scalars().into_iter().filter_map(Node::text);
    scalars.map(|text| text.split_whitespace().collect()).collect()
}

/// Whether white space that is data, in a scalar of several lines, may differ in the `new` text.
fn may_change_data(root: &Node, old: &str, new: &str) -> bool {
    let changed =
        new.lines().zip(old.lines()).map(|(new, old)| (new.trim_start(), old.trim_start()));
    let changed: HashSet<_> = changed.filter(|(new, old)| new != old).map(|(new, _)| new).collect();
    let cases = root.field("cases").into_iter().flat_map(|(_, cases)| &cases.children);
    let keys = ["input", "output", "term", "value"];
    let fields = cases.flat_map(|case| keys.map(|key| Some((key, case.field(key)?.1)))).flatten();
    fields.filter(|(_, node)| new[node.range.clone()].contains('\n')).any(|(key, node)| {
        let text = node.text().unwrap_or_default();
        (matches!(key, "input" | "output") || has_long_string(text))
            && text.lines().any(|line| line.starts_with(' ') || changed.contains(line))
    })
}

/// Whether a string in `program` has several lines.
fn has_long_string(program: &str) -> bool {
    let unescaped = program.replace("\\\\", "").replace("\\\"", "");
    unescaped.split('"').skip(1).step_by(2).any(|string| string.contains('\n'))
}
