//! A graph as SVG.

use super::canvas::{COLUMN, Canvas, LINE, PAD, width};
use super::graph::{Edge, Flow, GREY, Graph, INK, Node, Role, Row, path_colour};
use super::layout::{self, Point, Route, TURN};

/// The measurements of a box.
struct Shape {
    width: f64,
    height: f64,
    /// The width of the column of names.
    names: f64,
    /// The top and the height of each row.
    rows: Vec<(f64, f64)>,
}

const TITLE: f64 = LINE + 5.0;

impl Shape {
    fn of(node: &Node) -> Shape {
        let widest =
            |lines: &[String]| lines.iter().map(|line| width(line) + 2.0 * PAD).fold(0.0, f64::max);
        let (mut names, mut values, mut whole) = (0.0_f64, 0.0_f64, widest(node.title.as_slice()));
        let (mut rows, mut height) = (Vec::new(), if node.title.is_some() { TITLE } else { 0.0 });
        for row in &node.rows {
            let lines = match row {
                Row::Text(lines) | Row::Field(_, lines) => &lines[..],
                Row::Pointer(_) => &[],
            };
            match row {
                Row::Text(_) => whole = whole.max(widest(lines)),
                Row::Field(name, _) | Row::Pointer(name) => {
                    (names, values) =
                        (names.max(width(name) + 2.0 * PAD), values.max(widest(lines)).max(26.0));
                }
            }
            rows.push((height, lines.len().max(1) as f64 * LINE + 7.0));
            height += rows[rows.len() - 1].1;
        }
        Shape {
            width: whole.max(names + values).max(32.0).ceil(),
            height,
            names: names.ceil(),
            rows,
        }
    }

    fn middle(&self, row: usize) -> f64 {
        self.rows[row].0 + self.rows[row].1 / 2.0
    }

    fn draw(&self, node: &Node, (x, y): (f64, f64), canvas: &mut Canvas) {
        let (radius, fill) = (if node.role.is_rounded() { 8 } else { 0 }, node.role.fill());
        let outline = match node.role {
            Role::Faint => format!(r#"stroke="{GREY}" stroke-dasharray="4 3""#),
            Role::Final => format!(r#"stroke="{INK}" stroke-width="2.5""#),
            _ => format!(r#"stroke="{INK}""#),
        };
        canvas.rectangle(
            (x, y),
            (self.width, self.height),
            &format!(r#"rx="{radius}" fill="{fill}" {outline}"#),
        );
        if let Some(title) = &node.title {
            canvas.text((x + PAD, y + TITLE / 2.0), title, r#" font-weight="bold""#);
        }
        for (row, &(top, height)) in node.rows.iter().zip(&self.rows) {
            let rule = r#" stroke-width="0.6""#;
            if top > 0.0 {
                canvas.path(&format!("M{x:.1} {:.1}h{:.1}", y + top, self.width), GREY, rule);
            }
            if let Row::Field(name, _) | Row::Pointer(name) = row {
                canvas.path(
                    &format!("M{:.1} {:.1}v{height:.1}", x + self.names, y + top),
                    GREY,
                    rule,
                );
                canvas.text((x + PAD, y + top + height / 2.0), name, "");
            }
            let (left, lines) = match row {
                Row::Text(lines) if self.names == 0.0 && lines.len() == 1 => {
                    ((self.width - width(&lines[0])) / 2.0, &lines[..])
                }
                Row::Text(lines) => (PAD, &lines[..]),
                Row::Field(_, lines) => (self.names + PAD, &lines[..]),
                Row::Pointer(_) => continue,
            };
            for (i, line) in lines.iter().enumerate() {
                canvas.text((x + left, y + top + 3.5 + (i as f64 + 0.5) * LINE), line, "");
            }
        }
    }
}

impl Flow {
    fn point(self, (x, y): (f64, f64)) -> Point {
        if self == Flow::Right {
            Point { along: x, across: y }
        } else {
            Point { along: y, across: x }
        }
    }

    fn place(self, Point { along, across }: Point) -> (f64, f64) {
        if self == Flow::Right { (along, across) } else { (across, along) }
    }
}

pub fn document(graph: &Graph, title: &str) -> String {
    let (flow, mut canvas) = (graph.flow, Canvas::default());
    let shapes: Vec<_> = graph.nodes.iter().map(Shape::of).collect();
    let sizes: Vec<_> =
        shapes.iter().map(|shape| flow.point((shape.width, shape.height))).collect();
    let port = |edge: &Edge| {
        edge.row.map(|row| shapes[edge.from].middle(row) - shapes[edge.from].height / 2.0)
    };
    let layout = layout::layout(graph, &sizes, &graph.edges.iter().map(port).collect::<Vec<_>>());
    for ((node, shape), centre) in graph.nodes.iter().zip(&shapes).zip(&layout.centres) {
        let (x, y) = flow.place(*centre);
        shape.draw(node, (x - shape.width / 2.0, y - shape.height / 2.0), &mut canvas);
    }
    let mut edges: Vec<_> = graph.edges.iter().zip(&layout.routes).collect();
    edges.sort_by_key(|(edge, _)| !edge.paths.is_empty());
    edges.iter().for_each(|(edge, route)| arrow(graph, edge, route, &mut canvas));
    let mut labels: Vec<(f64, f64, f64)> = Vec::new();
    for (edge, route) in edges.iter().filter(|(edge, _)| !graph.label(edge).is_empty()) {
        let (spots, wide) = (route.spots(), width(&graph.label(edge)));
        let spots = spots.into_iter().map(|spot| flow.place(spot));
        let is_free = |&(x, y): &(f64, f64)| {
            labels.iter().all(|(x2, y2, w2)| {
                (x - x2).abs() > (wide + w2) / 2.0 + PAD || (y - y2).abs() > LINE
            })
        };
        let Some((x, y)) = spots.clone().find(is_free).or(spots.clone().next()) else { continue };
        labels.push((x, y, wide));
        canvas.rectangle(
            (x - wide / 2.0 - 3.0, y - LINE / 2.0),
            (wide + 6.0, LINE),
            r##"fill="#ffffff""##,
        );
        for (i, path) in edge.paths.iter().enumerate() {
            letter(graph, *path, (x - wide / 2.0 + 2.0 * COLUMN * i as f64, y), &mut canvas);
        }
        if !edge.text.is_empty() {
            let text = format!("({})", edge.text);
            canvas.text((x + wide / 2.0 - width(&text), y), &text, "");
        }
    }
    let (mut right, mut bottom) = flow.place(layout.size);
    bottom += if graph.paths.is_empty() { 0.0 } else { 2.0 * PAD };
    for (i, (_, meaning)) in graph.paths.iter().enumerate() {
        let y = bottom + LINE / 2.0;
        canvas.path(&format!("M0 {y:.1}h20"), path_colour(i), r#" stroke-width="2.2""#);
        letter(graph, i, (26.0, y), &mut canvas);
        canvas.text((44.0, y), meaning, "");
        (right, bottom) = (right.max(44.0 + width(meaning)), bottom + LINE);
    }
    canvas.finish((right, bottom), title, &graph.caption)
}

fn letter(graph: &Graph, path: usize, at: (f64, f64), canvas: &mut Canvas) {
    let style = format!(r#" font-weight="bold" fill="{}""#, path_colour(path));
    canvas.text(at, &graph.paths[path].0.to_string(), &style);
}

fn arrow(graph: &Graph, edge: &Edge, route: &Route, canvas: &mut Canvas) {
    let (flow, mut points) = (graph.flow, route.points.clone());
    let last = points.len() - 1;
    let (tip, heading) = (points[last], route.heading);
    // The line stops short, so that it does not blunt the arrowhead.
    points[last] =
        Point { along: tip.along - 7.0 * heading.along, across: tip.across - 7.0 * heading.across };
    if edge.row.is_some() {
        points[0].along -= 13.0;
        let (x, y) = flow.place(points[0]);
        canvas.rectangle((x - 3.0, y - 3.0), (6.0, 6.0), r#"rx="3""#);
    }
    let data = |shift: f64| {
        let at = |along: f64, across: f64| {
            let (x, y) = flow.place(Point { along, across: across + shift });
            format!("{x:.1} {y:.1}")
        };
        let segment = |(i, pair): (usize, &[Point])| {
            let (a, b, end) = (pair[0], pair[1], at(pair[1].along, pair[1].across));
            // Lines that share an arrow stay apart where it runs across the flow.
            let lag = 1.3 * shift * (b.across - a.across).signum();
            let bend =
                if a.along == b.along { a.along + TURN } else { (a.along + b.along) / 2.0 - lag };
            match (a.across - b.across).abs() < 0.01 {
                true => format!("L{end}"),
                false if i + 1 == last && heading.along == 0.0 => {
                    format!("Q{} {end}", at(b.along, a.across))
                }
                false => format!("C{} {} {end}", at(bend, a.across), at(bend, b.across)),
            }
        };
        let segments: String = points.windows(2).enumerate().map(segment).collect();
        format!("M{}{segments}", at(points[0].along, points[0].across))
    };
    let spread = 1.3 * edge.paths.len().saturating_sub(1) as f64;
    for (i, path) in edge.paths.iter().enumerate() {
        canvas.path(&data(2.6 * i as f64 - spread), path_colour(*path), r#" stroke-width="2""#);
    }
    if edge.paths.is_empty() {
        canvas.path(
            &data(0.0),
            graph.ink(),
            if edge.is_link { r#" stroke-dasharray="5 3""# } else { "" },
        );
    }
    let colour = match edge.paths[..] {
        [] => graph.ink(),
        [only] => path_colour(only),
        _ => INK,
    };
    canvas.arrowhead(flow.place(tip), flow.place(heading), 3.5 + spread, colour);
}
