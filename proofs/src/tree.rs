//! A proof as a tree: premises over a bar, the rule beside it, and the conclusion below.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::Proof;

/// The columns between two premises.
const GAP: usize = 3;

/// A proof laid out for a width. Subtrees that make it too wide are cut off and given names.
pub struct Tree<'a> {
    proof: &'a Proof,
    blocks: Vec<Block>,
    /// The lines whose subtrees are drawn apart.
    cuts: Vec<usize>,
}

/// The rectangle of a judgment and all above it. Columns count from its left edge.
#[derive(Default)]
struct Block {
    width: usize,
    conclusion: Range<usize>,
    bar: Range<usize>,
    /// The left edge of each premise.
    premises: Vec<usize>,
    /// What stands for the block, if it is drawn apart.
    name: Option<String>,
}

impl Block {
    /// Its width and its bottom line, as its conclusion sees them.
    fn footprint(&self) -> (usize, Range<usize>) {
        match &self.name {
            Some(name) => (name.width(), 0..name.width()),
            None => (self.width, self.conclusion.clone()),
        }
    }
}

impl Proof {
    /// Its tree if that fits `width` in one piece, and otherwise its numbered lines.
    pub fn tree_or_numbered(&self, width: usize) -> String {
        let tree = Tree::new(self, width);
        let is_whole = tree.cuts.is_empty() && tree.blocks.iter().all(|block| block.width <= width);
        if is_whole { tree.text() } else { self.numbered() }
    }
}

impl<'a> Tree<'a> {
    /// Lays `proof` out for `width` columns.
    pub fn new(proof: &'a Proof, width: usize) -> Tree<'a> {
        let mut tree = Tree { proof, blocks: Vec::new(), cuts: Vec::new() };
        for (i, line) in proof.lines.iter().enumerate() {
            let mut block = tree.block(i);
            // Where the line alone is too wide, cutting can do no better than to reach its width.
            let width = width.max(block.conclusion.len() + 1 + proof.label(line).width());
            while block.width > width {
                let whole = line.premises.iter().filter(|i| tree.blocks[**i].name.is_none());
                let Some(&widest) = whole.max_by_key(|i| tree.blocks[**i].width) else { break };
                tree.cuts.push(widest);
                tree.blocks[widest].name =
                    Some(format!("D{}", proof.symbols.subscript(tree.cuts.len())));
                block = tree.block(i);
            }
            tree.blocks.push(block);
        }
        tree
    }

    fn block(&self, index: usize) -> Block {
        let line = &self.proof.lines[index];
        let (mut edges, mut next) = (Vec::new(), 0);
        let mut covered: Option<Range<usize>> = None;
        for premise in &line.premises {
            let (width, foot) = self.blocks[*premise].footprint();
            covered =
                Some(covered.map_or(next + foot.start, |so_far| so_far.start)..next + foot.end);
            edges.push(next);
            next += width + GAP;
        }
        // The bar and the conclusion are centred under the premises, which move right if need be.
        let (covered, length) = (covered.unwrap_or_default(), self.proof.judgment(line).width());
        let bar_length = covered.len().max(length);
        let overhang = (bar_length - covered.len()) / 2;
        let shift = overhang.saturating_sub(covered.start);
        let bar_start = covered.start + shift - overhang;
        let bar = bar_start..bar_start + bar_length;
        let start = bar.start + (bar_length - length) / 2;
        Block {
            width: (shift + next.saturating_sub(GAP))
                .max(bar.end + 1 + self.proof.label(line).width()),
            conclusion: start..start + length,
            bar,
            premises: edges.into_iter().map(|edge| edge + shift).collect(),
            name: None,
        }
    }

    /// The parts that are drawn apart, then the root, then the legend.
    pub fn text(&self) -> String {
        let mut text = String::new();
        for &cut in &self.cuts {
            let name = self.blocks[cut].name.as_deref().unwrap_or_default();
            text += &format!("{name}:\n{}\n", self.draw(cut));
        }
        text.extend(self.blocks.len().checked_sub(1).map(|root| self.draw(root)));
        text + &self.proof.legend_text()
    }

    /// Draws level by level from the root, so each row is written from left to right.
    fn draw(&self, root: usize) -> String {
        let mut rows = Vec::new();
        let mut level = vec![(root, 0)];
        while !level.is_empty() {
            let (mut conclusions, mut bars, mut above) =
                (Row::default(), Row::default(), Vec::new());
            for (index, left) in level {
                let (block, line) = (&self.blocks[index], &self.proof.lines[index]);
                if let (Some(name), true) = (&block.name, index != root) {
                    conclusions.put(left, name);
                    continue;
                }
                conclusions.put(left + block.conclusion.start, &self.proof.judgment(line));
                let bar = self.proof.symbols.pick("─", "-").repeat(block.bar.len());
                bars.put(left + block.bar.start, &format!("{bar} {}", self.proof.label(line)));
                above.extend(
                    line.premises.iter().zip(&block.premises).map(|(i, edge)| (*i, left + edge)),
                );
            }
            rows.extend([conclusions.text, bars.text]);
            level = above;
        }
        rows.iter().rev().filter(|row| !row.is_empty()).flat_map(|row| [row, "\n"]).collect()
    }
}

#[derive(Default)]
struct Row {
    text: String,
    width: usize,
}

impl Row {
    fn put(&mut self, column: usize, text: &str) {
        self.text += &" ".repeat(column.saturating_sub(self.width));
        self.text += text;
        self.width = column + text.width();
    }
}
