//! A graph in Graphviz's DOT.

use std::fmt::Write;

use super::canvas;
use super::graph::{Flow, GREY, Graph, INK, Node, Role, Row, path_colour};

const FONT: &str = r#"fontname="DejaVu Sans Mono", fontsize=11"#;

/// Graphviz reads no line of a label that has more than 16,384 bytes. So many characters fit,
/// however they are escaped.
const LONGEST_RUN: usize = 2000;

fn escaped(text: &str) -> String {
    let characters: Vec<_> = text.chars().collect();
    // A newline in an HTML label is not shown.
    let text = characters.chunks(LONGEST_RUN).map(String::from_iter).collect::<Vec<_>>().join("\n");
    // Even in an HTML label, Graphviz would put a node's name in place of `\N`.
    canvas::escaped(&text).replace('\\', "\\\\").replace(']', "&#93;")
}

fn lines(lines: &[String]) -> String {
    lines.iter().map(|line| escaped(line) + r#"<br align="left"/>"#).collect()
}

fn table(node: &Node) -> String {
    let mut rows: Vec<_> = node
        .title
        .iter()
        .map(|title| {
            format!(r#"<tr><td colspan="2" align="left"><b>{}</b></td></tr>"#, escaped(title))
        })
        .collect();
    let name = |i, name| format!(r#"<td port="l{i}" align="left">{}</td><vr/>"#, escaped(name));
    rows.extend(node.rows.iter().enumerate().map(|(i, row)| match row {
        Row::Text(text) => format!(r#"<tr><td colspan="2">{}</td></tr>"#, lines(text)),
        Row::Field(field, text) => {
            format!(r#"<tr>{}<td align="left">{}</td></tr>"#, name(i, field), lines(text))
        }
        Row::Pointer(field) => {
            format!(r#"<tr>{}<td port="r{i}" width="22"></td></tr>"#, name(i, field))
        }
    }));
    let outline = match node.role {
        Role::Faint => format!(r#"style="dashed" color="{GREY}""#),
        Role::Final => r#"border="2""#.to_owned(),
        role if role.is_rounded() => r#"style="rounded""#.to_owned(),
        _ => r#"border="1""#.to_owned(),
    };
    let (fill, rows) = (node.role.fill(), rows.join("<hr/>"));
    format!(
        r#"<table {outline} cellborder="0" cellspacing="0" cellpadding="5" bgcolor="{fill}">{rows}</table>"#
    )
}

pub fn document(graph: &Graph) -> String {
    let direction = if graph.flow == Flow::Right { "LR" } else { "TB" };
    let mut text = format!(
        "digraph {{\n  graph [rankdir={direction}, nodesep=0.35, ranksep=0.6, pad=0.2, labeljust=l, {FONT}];\n  \
         node [shape=plain, color=\"{INK}\", {FONT}];\n  edge [color=\"{}\", arrowsize=0.7, {FONT}];\n",
        graph.ink()
    );
    let key = graph.paths.iter().enumerate().map(|(i, (letter, meaning))| {
        format!(
            r#"<font color="{}">{letter}: {}</font><br align="left"/>"#,
            path_colour(i),
            escaped(meaning)
        )
    });
    let caption = key.collect::<String>() + &lines(&graph.caption);
    if !caption.is_empty() {
        let _ = writeln!(text, "  label=<<br/>{caption}>;");
    }
    for (i, node) in graph.nodes.iter().enumerate() {
        let _ = writeln!(text, "  n{i} [label=<{}>];", table(node));
    }
    for (edge, closes) in graph.edges.iter().zip(graph.closing()) {
        let (mut style, mut port) = (Vec::new(), String::new());
        if let Some(row) = edge.row {
            // An arrow that leads back leaves on the left, or it would scrape round its box.
            port = if closes && edge.from != edge.to {
                format!(":l{row}:w")
            } else {
                format!(":r{row}:e")
            };
            style.push("dir=both, arrowtail=dot".to_owned());
        }
        style.extend(edge.is_link.then(|| "style=dashed".to_owned()));
        if !edge.paths.is_empty() {
            let colours: Vec<_> = edge.paths.iter().map(|path| path_colour(*path)).collect();
            style.push(format!(r#"color="{}", penwidth=1.6"#, colours.join(":")));
        }
        match graph.label(edge) {
            label if !edge.text.is_empty() => style.push(format!("label=<  {}>", escaped(&label))),
            label => style.extend((!label.is_empty()).then(|| format!(r#"label="  {label}""#))),
        }
        let _ = writeln!(text, "  n{}{port} -> n{} [{}];", edge.from, edge.to, style.join(", "));
    }
    text + "}\n"
}
