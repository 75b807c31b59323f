//! Positions for a graph's boxes, from dagre, and routes for its arrows that cross no box.
//!
//! Boxes stand in ranks. A route runs straight while it is level with a rank, in room that dagre
//! has kept for it, and bends only in the gaps. Coordinates are along the flow and across it.

use dagre::graph::GraphOptions;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel};

use super::graph::{Edge, Flow, Graph};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub along: f64,
    pub across: f64,
}

impl Point {
    fn max(self, other: Point) -> Point {
        Point { along: self.along.max(other.along), across: self.across.max(other.across) }
    }
}

pub struct Route {
    /// Between two points that differ both ways it is an S, and between two that are level, a U.
    pub points: Vec<Point>,
    /// The direction in which it meets its box, as a unit vector.
    pub heading: Point,
}

/// How far along the flow the control points of a U stand out.
pub const TURN: f64 = 26.0;
/// How far from a box an arrow passes that comes back into its side.
const CLEARANCE: f64 = 15.0;

pub struct Layout {
    pub centres: Vec<Point>,
    pub routes: Vec<Route>,
    pub size: Point,
}

/// Whether dagre would take minutes. It makes a box of its own for each rank that an edge passes.
pub fn is_too_large(graph: &Graph) -> bool {
    if graph.nodes.len() > 500 {
        return true;
    }
    let (closes, mut ranks) = (graph.closing(), vec![0_usize; graph.nodes.len()]);
    for _ in &graph.nodes {
        for (edge, _) in graph.edges.iter().zip(&closes).filter(|(_, closes)| !**closes) {
            ranks[edge.to] = ranks[edge.to].max(ranks[edge.from] + 1);
        }
    }
    graph.edges.iter().map(|edge| ranks[edge.from].abs_diff(ranks[edge.to])).sum::<usize>() > 6000
}

/// For each edge, `ports` says where it starts, from the middle of its box, if that is fixed.
pub fn layout(graph: &Graph, sizes: &[Point], ports: &[Option<f64>]) -> Layout {
    let options = GraphOptions { directed: true, multigraph: true, compound: true };
    let mut dag = dagre::graph::Graph::<NodeLabel, EdgeLabel>::with_options(options);
    let node = |size: Point| {
        Some(NodeLabel { width: size.across, height: size.along, ..NodeLabel::default() })
    };
    for (i, size) in sizes.iter().enumerate() {
        dag.set_node(format!("n{i}"), node(*size));
    }
    // An edge that closes a cycle leaves forwards like any other, and turns at a box of no size.
    let closes = graph.closing();
    let legs = |i: usize| {
        let [from, to] = [graph.edges[i].from, graph.edges[i].to].map(|end| format!("n{end}"));
        match closes[i] {
            true => vec![
                (from, format!("turn{i}"), format!("out{i}")),
                (to, format!("turn{i}"), format!("back{i}")),
            ],
            false => vec![(from, to, format!("out{i}"))],
        }
    };
    for (i, edge) in graph.edges.iter().enumerate() {
        if closes[i] {
            dag.set_node(format!("turn{i}"), node(Point::default()));
        }
        for (from, to, name) in legs(i) {
            let weight = if edge.paths.is_empty() { 1 } else { 2 };
            dag.set_edge(from, to, Some(EdgeLabel { weight, ..EdgeLabel::default() }), Some(&name));
        }
    }
    // The more arrows there are in a gap, the more room they need to be told apart.
    let crowding = (graph.edges.len() as f64 - graph.nodes.len() as f64).clamp(0.0, 50.0);
    let ranksep = crowding + if graph.flow == Flow::Right { 52.0 } else { 64.0 };
    let options = LayoutOptions {
        nodesep: 26.0,
        edgesep: 20.0,
        ranksep,
        tie_keep_first: true,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut dag, Some(options));

    let centre = |i| {
        let node = dag.node(&format!("n{i}"));
        let [along, across] =
            [node.and_then(|n| n.y), node.and_then(|n| n.x)].map(Option::unwrap_or_default);
        Point { along, across }
    };
    let router = Router { graph, sizes, ports, centres: (0..sizes.len()).map(centre).collect() };
    let waypoints = |(from, to, name): &(String, String, String)| -> Vec<Point> {
        let points = dag.edge(from, to, Some(name)).map_or(&[][..], |edge| &edge.points);
        // The first and the last are on the boxes.
        let inner = points.get(1..points.len().saturating_sub(1)).unwrap_or_default();
        let inner = inner.iter().map(|point| Point { along: point.y, across: point.x });
        inner.filter(|point| router.reach(point.along).is_some()).collect()
    };
    let way = |i| {
        let mut legs = legs(i).into_iter().map(|leg| waypoints(&leg));
        Way { out: legs.next().unwrap_or_default(), back: legs.next() }
    };
    let ways: Vec<_> = (0..graph.edges.len()).map(way).collect();
    router.route(&ways)
}

/// Where an edge passes the ranks between its ends.
struct Way {
    out: Vec<Point>,
    /// If it closes a cycle: from its end to the rank past which it turns.
    back: Option<Vec<Point>>,
}

struct Router<'a> {
    graph: &'a Graph,
    sizes: &'a [Point],
    ports: &'a [Option<f64>],
    centres: Vec<Point>,
}

impl Router<'_> {
    /// Half the depth of the rank at `along`, if there is one.
    fn reach(&self, along: f64) -> Option<f64> {
        let level = self
            .centres
            .iter()
            .zip(self.sizes)
            .filter(|(centre, _)| (centre.along - along).abs() < 0.5);
        level.map(|(_, size)| size.along / 2.0).reduce(f64::max)
    }

    /// For each edge, where across the flow it starts and ends. Ends that share a side of a box
    /// are spread along it, in the order of where they come from.
    fn attachments(&self, ways: &[Way]) -> Vec<[f64; 2]> {
        let mut sides = vec![[Vec::new(), Vec::new()]; self.centres.len()];
        let mut ends = vec![[0.0; 2]; ways.len()];
        for (i, (edge, Way { out, back })) in self.graph.edges.iter().zip(ways).enumerate() {
            let or = |point: Option<&Point>, across| point.map_or(across, |point| point.across);
            ends[i][0] = self.centres[edge.from].across + self.ports[i].unwrap_or(0.0);
            let onward = match back {
                Some(back) => or(back.last(), f64::MAX),
                None => or(out.first(), self.centres[edge.to].across),
            };
            sides[edge.from][1].extend(self.ports[i].is_none().then_some((onward, i, 0)));
            match back {
                Some(back) => sides[edge.to][1].push((or(back.first(), f64::MAX), i, 1)),
                None => sides[edge.to][0].push((or(out.last(), ends[i][0]), i, 1)),
            }
        }
        let widest = if self.graph.flow == Flow::Right { 14.0 } else { 36.0 };
        for ((sides, centre), size) in sides.iter_mut().zip(&self.centres).zip(self.sizes) {
            for side in sides {
                side.sort_by(|a, b| a.0.total_cmp(&b.0));
                let step = (size.across / side.len().max(1) as f64).min(widest);
                for (k, (_, edge, end)) in side.iter().enumerate() {
                    ends[*edge][*end] =
                        centre.across + step * (k as f64 - (side.len() - 1) as f64 / 2.0);
                }
            }
        }
        ends
    }

    /// From the far side of `node`, past its rank and those that `way` goes through.
    fn leg(&self, node: usize, across: f64, way: &[Point]) -> Vec<Point> {
        let (along, half) = (self.centres[node].along, self.sizes[node].along / 2.0);
        let start =
            [half, self.reach(along).unwrap_or(half)].map(|on| Point { along: along + on, across });
        let past = |point: &Point| {
            let reach = self.reach(point.along).unwrap_or(0.0);
            [-reach, reach].map(|on| Point { along: point.along + on, ..*point })
        };
        start.into_iter().chain(way.iter().flat_map(past)).collect()
    }

    fn arrow(&self, edge: &Edge, way: &Way, [start, end]: [f64; 2]) -> Route {
        let mut points = self.leg(edge.from, start, &way.out);
        let (centre, size) = (self.centres[edge.to], self.sizes[edge.to]);
        let Some(back) = &way.back else {
            // The last stretch is straight for at least the length of an arrowhead.
            let half = size.along / 2.0;
            let reach = self.reach(centre.along).unwrap_or(half).max(half + 9.0);
            points.extend(
                [reach, half].map(|short| Point { along: centre.along - short, across: end }),
            );
            return Route { points, heading: Point { along: 1.0, across: 0.0 } };
        };
        // Pointers leave by the far side, so an arrow that comes back to them enters by another.
        let side =
            if back.first().is_some_and(|point| point.across < centre.across) { -1.0 } else { 1.0 };
        let face = centre.across + side * size.across / 2.0;
        let is_sideways = edge.row.is_some();
        let mut back =
            self.leg(edge.to, if is_sideways { face + side * CLEARANCE } else { end }, back);
        let last = |points: &[Point]| points[points.len() - 1];
        let along = last(&points).max(last(&back)).along + if is_sideways { 0.0 } else { 14.0 };
        points.push(Point { along, ..last(&points) });
        back.push(Point { along, ..last(&back) });
        points.extend(back.into_iter().rev());
        if !is_sideways {
            return Route { points, heading: Point { along: -1.0, across: 0.0 } };
        }
        points.push(Point { along: last(&points).along - CLEARANCE, across: face });
        Route { points, heading: Point { along: 0.0, across: -side } }
    }

    fn route(mut self, ways: &[Way]) -> Layout {
        let arrows = self.graph.edges.iter().zip(ways).zip(self.attachments(ways));
        let mut routes: Vec<_> =
            arrows.map(|((edge, way), ends)| self.arrow(edge, way, ends)).collect();
        let corners = |(centre, size): (&Point, &Point)| {
            [-0.5, 0.5].map(|k| Point {
                along: centre.along + k * size.along,
                across: centre.across + k * size.across,
            })
        };
        let extent = |route: &Route| {
            let bulge = if route.heading.along > 0.0 { 0.0 } else { TURN };
            route
                .points
                .iter()
                .map(|point| Point { along: point.along + bulge, ..*point })
                .collect::<Vec<_>>()
        };
        let all: Vec<_> = self
            .centres
            .iter()
            .zip(self.sizes)
            .flat_map(corners)
            .chain(routes.iter().flat_map(extent))
            .collect();
        let least = all.iter().map(|point| point.across).reduce(f64::min).unwrap_or(0.0);
        let mut size = all.into_iter().fold(Point::default(), Point::max);
        let points = routes.iter_mut().flat_map(|route| &mut route.points);
        self.centres
            .iter_mut()
            .chain(points)
            .chain([&mut size])
            .for_each(|point| point.across -= least);
        Layout { centres: self.centres, routes, size }
    }
}

impl Route {
    /// The places on it where a label could stand, from the best to the worst.
    pub fn spots(&self) -> Vec<Point> {
        let is_turn =
            |pair: &&[Point]| pair[0].along == pair[1].along && pair[0].across != pair[1].across;
        if let Some([a, b]) = self.points.windows(2).find(is_turn) {
            return vec![Point {
                along: a.along + 0.75 * TURN,
                across: (a.across + b.across) / 2.0,
            }];
        }
        let gaps = self.points.windows(2).skip(1).step_by(2);
        let spot = |(a, b): (Point, Point), t: f64| Point {
            along: a.along + (b.along - a.along) * (1.5 * t * (1.0 - t) + t.powi(3)),
            across: a.across + (b.across - a.across) * t * t * (3.0 - 2.0 * t),
        };
        gaps.flat_map(|gap| [0.5, 0.33, 0.67, 0.2, 0.8].map(|t| spot((gap[0], gap[1]), t)))
            .collect()
    }
}
