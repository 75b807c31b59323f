//! A graph as a Mermaid flowchart, and the calls as a Mermaid sequence diagram.

use std::fmt::Write;

use super::calls::{Actor, Calls, Message, Purpose};
use super::graph::{Flow, Graph, INK, Role, Row, path_colour};

const FONT: &str = r#""fontFamily": "DejaVu Sans Mono, Menlo, Consolas, monospace""#;

/// Mermaid's `maxTextSize` and `maxEdges`, which only the page around a diagram can raise.
const MOST_CHARACTERS: usize = 50_000;
const MOST_EDGES: usize = 500;

/// Why Mermaid would show an error in place of `diagram`, which has so many `edges`.
pub fn excess(diagram: &str, edges: usize) -> Option<String> {
    // It counts as JavaScript does, and leaves out the line of settings.
    let characters = diagram.split_once('\n')?.1.encode_utf16().count();
    [(characters, MOST_CHARACTERS, "characters"), (edges, MOST_EDGES, "arrows")]
        .into_iter()
        .find(|(count, most, _)| count > most)
        .map(|(count, most, what)| {
            format!("this diagram has {count} {what}, and Mermaid draws none with more than {most}")
        })
}

/// What Mermaid looks for after it has decoded entities, so that a word joiner must break it up:
/// TeX, an icon such as `fa:fa-car`, a line break, and its own marks for the ends of an entity.
const LATE_MARKUP: [&str; 5] = ["$", ":", r"\n", "ﬂ°", "¶ß"];

/// Labels are read as Markdown, HTML and TeX, so all that could be markup becomes an entity.
fn escaped(text: &str) -> String {
    let character = |(at, c): (usize, char)| {
        let (before, rest) = text.split_at(at);
        let is_plain = match c {
            // After a digit these would start a list.
            '.' | ')' => !before.ends_with(|c: char| c.is_ascii_digit()),
            '-' => before.ends_with(char::is_alphanumeric),
            // A line with `direction TB` anywhere in it is taken for that statement.
            ' ' => !before.ends_with("direction"),
            _ => !c.is_ascii() || c.is_ascii_alphanumeric() || "(,'?".contains(c),
        };
        match c {
            // HTML shows a run of ordinary spaces as one.
            ' ' if before.ends_with(' ') => "#160;".to_owned(),
            _ if LATE_MARKUP.iter().any(|markup| rest.starts_with(markup)) => {
                format!("#{};#8288;", u32::from(c))
            }
            _ if is_plain => c.to_string(),
            _ => format!("#{};", u32::from(c)),
        }
    };
    text.char_indices().map(character).collect()
}

fn lines(lines: &[String]) -> String {
    lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join("<br/>")
}

/// Mermaid's boxes have no fields, so an arrow is labelled with the name of its own.
pub fn flowchart(graph: &Graph) -> String {
    let direction = if graph.flow == Flow::Right { "LR" } else { "TB" };
    let mut text = format!(
        "%%{{init: {{{FONT}, \"flowchart\": {{\"wrappingWidth\": 2000}}}}}}%%\nflowchart {direction}\n"
    );
    for (i, node) in graph.nodes.iter().enumerate() {
        let title = node.title.iter().map(|title| format!("<b>{}</b>", escaped(title)));
        let rows = node.rows.iter().map(|row| match row {
            Row::Text(text) => lines(text),
            Row::Field(name, text) => format!("{}: {}", escaped(name), lines(text)),
            Row::Pointer(name) => format!("{}: #8226;", escaped(name)),
        });
        let label = title.chain(rows).collect::<Vec<_>>().join("<br/>");
        let (open, close) = if node.role.is_rounded() { ('(', ')') } else { ('[', ']') };
        let outline = match node.role {
            Role::Faint => ",stroke-dasharray:4 3",
            Role::Final => ",stroke-width:3px",
            _ => "",
        };
        let _ = writeln!(text, "  n{i}{open}\"{label}\"{close}");
        let _ = writeln!(
            text,
            "  style n{i} fill:{},stroke:{INK},color:{INK}{outline}",
            node.role.fill()
        );
    }
    for (i, edge) in graph.edges.iter().enumerate() {
        let label = match edge.row.map(|row| &graph.nodes[edge.from].rows[row]) {
            Some(Row::Pointer(name)) => escaped(name),
            _ => escaped(&graph.label(edge)),
        };
        let label = if label.is_empty() { label } else { format!("|\"{label}\"|") };
        let arrow = if edge.is_link { "-.->" } else { "-->" };
        let _ = writeln!(text, "  n{} {arrow}{label} n{}", edge.from, edge.to);
        if let [first, others @ ..] = &edge.paths[..] {
            let colour = if others.is_empty() { path_colour(*first) } else { INK };
            let _ = writeln!(text, "  linkStyle {i} stroke:{colour},stroke-width:3px");
        }
    }
    let key = graph.paths.iter().map(|(letter, meaning)| format!("{letter}: {meaning}"));
    let caption: Vec<_> = key.chain(graph.caption.iter().cloned()).collect();
    if !caption.is_empty() {
        let _ = writeln!(
            text,
            "  caption[\"{}\"]\n  style caption fill:none,stroke:none,text-align:left",
            lines(&caption)
        );
    }
    text
}

pub fn sequence(calls: &Calls) -> String {
    let mut text = format!("%%{{init: {{{FONT}}}}}%%\nsequenceDiagram\n");
    for actor in Actor::ALL {
        let _ = writeln!(text, "  participant {actor}");
    }
    for Message { from, to, purpose, text: label } in calls.messages() {
        let label = escaped(&label);
        // Mermaid writes the label of a loop across the lifeline, so a note stands for it.
        let _ = match purpose {
            Purpose::Call if from == to => {
                writeln!(text, "  note right of {to}: {label}\n  activate {to}")
            }
            Purpose::Return if from == to => {
                writeln!(
                    text,
                    "  deactivate {to}\n  note right of {to}: {} {label}",
                    escaped(calls.arrow)
                )
            }
            Purpose::Call => writeln!(text, "  {from}->>+{to}: {label}"),
            Purpose::Return => writeln!(text, "  {from}-->>-{to}: {label}"),
            Purpose::Both | Purpose::Gap => writeln!(text, "  note right of {from}: {label}"),
        };
    }
    for line in &calls.caption {
        let _ = writeln!(text, "  note over caller,apply: {}", escaped(line));
    }
    text
}
