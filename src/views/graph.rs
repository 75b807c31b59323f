//! Boxes and arrows, before they have positions.

#[derive(Default)]
pub struct Graph {
    pub flow: Flow,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// The name of each marked path, and what it is.
    pub paths: Vec<(char, String)>,
    /// Lines to stand below the picture.
    pub caption: Vec<String>,
    /// Whether boxes were left out.
    pub is_cut: bool,
}

/// The way in which most arrows point.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Flow {
    #[default]
    Right,
    Down,
}

pub struct Node {
    pub role: Role,
    pub title: Option<String>,
    pub rows: Vec<Row>,
}

/// What a box stands for, which decides how it looks.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A frame, a pair or a term.
    Plain,
    /// A closure, or a call of `apply`.
    Function,
    /// Something that has yet to be evaluated.
    Suspended,
    /// Where to look first.
    Focus,
    /// A term that has no step.
    Final,
    /// Something that nothing reaches, or whose arrows are not all drawn.
    Faint,
}

pub enum Row {
    /// Text across the box.
    Text(Vec<String>),
    /// A name and its value.
    Field(String, Vec<String>),
    /// A name and the start of an arrow.
    Pointer(String),
}

pub struct Edge {
    pub from: usize,
    /// The row at which it starts, if it is a pointer.
    pub row: Option<usize>,
    pub to: usize,
    /// Whether it leads to an environment, and not to a value.
    pub is_link: bool,
    /// The positions in [`Graph::paths`] of those that take it.
    pub paths: Vec<usize>,
    /// The labels of the transitions that it stands for.
    pub text: String,
}

/// Okabe and Ito's colours, which stay distinct to colour-blind readers.
const PATH_COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
pub const INK: &str = "#222222";
pub const GREY: &str = "#808080";

pub fn path_colour(path: usize) -> &'static str {
    PATH_COLOURS[path % PATH_COLOURS.len()]
}

impl Role {
    pub fn fill(self) -> &'static str {
        match self {
            Role::Plain | Role::Final => "#eaf2fa",
            Role::Function => "#fdf1dc",
            Role::Suspended => "#f3ecf7",
            Role::Focus => "#dff3e8",
            Role::Faint => "#ffffff",
        }
    }

    pub fn is_rounded(self) -> bool {
        matches!(self, Role::Function | Role::Suspended)
    }
}

impl Edge {
    pub fn new(from: usize, to: usize) -> Edge {
        Edge { from, row: None, to, is_link: false, paths: Vec::new(), text: String::new() }
    }
}

impl Graph {
    /// The names of the paths that take `edge`, and then its own text.
    pub fn label(&self, edge: &Edge) -> String {
        let mut names: Vec<_> =
            edge.paths.iter().map(|path| self.paths[*path].0.to_string()).collect();
        names.extend((!edge.text.is_empty()).then(|| format!("({})", edge.text)));
        names.join(" ")
    }

    /// For each edge, whether it closes a cycle, in a depth-first search from the first box.
    pub fn closing(&self) -> Vec<bool> {
        let mut leaving = vec![Vec::new(); self.nodes.len()];
        self.edges.iter().enumerate().rev().for_each(|(i, edge)| leaving[edge.from].push(i));
        let (mut closes, mut is_open) =
            (vec![false; self.edges.len()], vec![None; self.nodes.len()]);
        for root in 0..self.nodes.len() {
            let mut path = vec![root];
            while let Some(&node) = path.last() {
                is_open[node] = Some(!leaving[node].is_empty());
                match leaving[node].pop().map(|i| (i, self.edges[i].to)) {
                    None => drop(path.pop()),
                    Some((i, to)) if is_open[to] == Some(true) => closes[i] = true,
                    Some((_, to)) => path.extend(is_open[to].is_none().then_some(to)),
                }
            }
        }
        closes
    }

    /// An arrow that no path takes recedes, if others are marked.
    pub fn ink(&self) -> &'static str {
        if self.paths.is_empty() { INK } else { GREY }
    }
}
