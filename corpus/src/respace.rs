//! YAML whose layout has tabs or no-break spaces, which editors and PDFs put in and YAML forbids.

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
pub fn respaced(text: &str) -> Option<String> {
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
    (readings.all(is_same) && !has_indented_data(&root, &first)).then_some(first)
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

/// Whether a line of a case's `input` or `output` is indented, perhaps by what was a tab.
fn has_indented_data(root: &Node, text: &str) -> bool {
    let cases = root.field("cases").into_iter().flat_map(|(_, cases)| &cases.children);
    let mut data = cases.flat_map(|case| ["input", "output"].map(|key| case.field(key))).flatten();
    data.any(|(_, node)| {
        let mut lines = node.text().unwrap_or_default().lines();
        text[node.range.clone()].contains('\n') && lines.any(|line| line.starts_with(' '))
    })
}
