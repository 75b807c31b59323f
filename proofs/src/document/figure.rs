//! A proof laid out for paper: judgments broken into lines, and the tree into parts that fit a page.
//!
//! Widths are in typewriter characters, and heights in lines.

use std::ops::Range;

use lamcheck_text::legible;

use super::excerpt::Excerpt;
use super::wrap::{self, INDENT, Measure};
use crate::{Line, Proof};

/// Between two premises, and between two parts.
const PREMISE_GAP: f32 = 3.0;
pub const PART_GAP: f32 = 6.0;
/// Between a bar and its label.
pub const LABEL_GAP: f32 = 0.6;
/// The height of a bar, with the space around it.
pub const BAR: f32 = 0.6;
/// This also bounds the depth of a part, so a renderer may recurse over one.
const PAGE_HEIGHT: f32 = 46.0;
/// Of a text with more lines, the middle is left out.
const MOST_LINES: usize = 30;
/// The width of ` = `, and that of the dots in 𝒟₁ ⋯ 𝒟ₙ.
pub const EQUALS: f32 = 3.0;
const DOTS: f32 = 5.0;

pub struct Figure {
    blocks: Vec<Block>,
    /// The parts, the root's first, side by side where they fit.
    pub rows: Vec<Vec<Part>>,
    pub legend: Vec<Definition>,
    /// The width of the legend's longest name.
    pub legend_margin: f32,
    /// What was left out, and how to get it.
    pub cuts: Vec<String>,
}

/// A tree that is drawn in one piece.
pub struct Part {
    /// The n of its name 𝒟ₙ. The root has none.
    pub number: Option<usize>,
    pub root: BlockId,
    /// The room to its left, for `𝒟ₙ =`.
    pub margin: f32,
}

#[derive(Clone, Copy)]
pub struct BlockId(usize);

/// A judgment and all that is drawn above it. Positions count from its left edge.
#[derive(Default)]
pub struct Block {
    pub lines: Vec<String>,
    pub label: &'static str,
    pub is_stuck: bool,
    pub premises: Vec<Slot>,
    pub width: f32,
    pub height: f32,
    pub conclusion: Range<f32>,
    pub bar: Range<f32>,
}

pub struct Slot {
    pub premise: Premise,
    pub span: Range<f32>,
}

#[derive(Clone, Copy)]
pub enum Premise {
    Drawn(BlockId),
    /// 𝒟ₙ
    Named(usize),
    /// 𝒟ₘ ⋯ 𝒟ₙ, for premises too many to list.
    Run(usize, usize),
    /// ⋮, for those beyond the quota.
    Omitted,
}

pub struct Definition {
    pub name: String,
    pub lines: Vec<String>,
}

impl std::ops::Index<BlockId> for Figure {
    type Output = Block;

    fn index(&self, BlockId(index): BlockId) -> &Block {
        &self.blocks[index]
    }
}

impl Figure {
    pub fn new(excerpt: &Excerpt, columns: f32, measure: Measure) -> Figure {
        let mut setter = Setter {
            measure,
            name_width: name_width(excerpt.nodes.len()),
            blocks: excerpt.nodes.iter().map(|_| Block::default()).collect(),
            has_shortened: false,
        };
        for (index, node) in excerpt.nodes.iter().enumerate().rev() {
            let room = if index == 0 { columns } else { columns - setter.name_width - EQUALS };
            let mut block = setter.judgment(excerpt.proof, node.line, room);
            setter.fit(&mut block, node.premises.clone(), node.lacks_premises(), room);
            setter.blocks[index] = block;
        }
        let names = excerpt.legend.iter().map(|entry| wrap::width(&entry.name, measure));
        let legend_margin = names.fold(0.0, f32::max).ceil();
        let legend = excerpt.legend.iter().map(|entry| {
            let room = columns - legend_margin - EQUALS;
            let lines = wrap::lines(&legible::line(&entry.text), room, measure);
            Definition { name: entry.name.clone(), lines: setter.shorten(lines) }
        });
        let legend = legend.collect();
        let shortened = setter.has_shortened.then(|| {
            format!(
                "text of more than {MOST_LINES} lines is shortened; --format numbered has it all"
            )
        });
        let cuts = excerpt.cut.clone().into_iter().chain(shortened).collect();
        let mut figure =
            Figure { blocks: setter.blocks, rows: Vec::new(), legend, legend_margin, cuts };
        figure.arrange(columns);
        figure
    }

    /// Numbers the parts in the order in which a reader meets their names, and fills the rows.
    fn arrange(&mut self, columns: f32) {
        let mut roots = vec![0];
        let mut number = 0;
        while let Some(&root) = roots.get(number) {
            self.number_names(root, &mut roots);
            let margin = if number == 0 { 0.0 } else { name_width(number) + EQUALS };
            let part =
                Part { number: Some(number).filter(|n| *n > 0), root: BlockId(root), margin };
            let taken = self.rows.last().filter(|_| number > 1).map(|row| self.row_width(row));
            let fits =
                taken.is_some_and(|w| w + PART_GAP + margin + self[part.root].width <= columns);
            match self.rows.last_mut().filter(|_| fits) {
                Some(row) => row.push(part),
                None => self.rows.push(vec![part]),
            }
            number += 1;
        }
    }

    /// Until now a name has held the position of its block, and from now it holds its number.
    fn number_names(&mut self, block: usize, roots: &mut Vec<usize>) {
        let mut slots = std::mem::take(&mut self.blocks[block].premises);
        for Slot { premise, .. } in &mut slots {
            let next = roots.len();
            match *premise {
                Premise::Drawn(BlockId(above)) => self.number_names(above, roots),
                Premise::Named(root) => {
                    roots.push(root);
                    *premise = Premise::Named(next);
                }
                Premise::Run(first, last) => {
                    roots.extend(first..=last);
                    *premise = Premise::Run(next, roots.len() - 1);
                }
                Premise::Omitted => {}
            }
        }
        self.blocks[block].premises = slots;
    }

    pub fn row_width(&self, row: &[Part]) -> f32 {
        row.iter().map(|part| part.margin + self[part.root].width + PART_GAP).sum::<f32>()
            - PART_GAP
    }
}

/// The width of 𝒟ₙ.
fn name_width(number: usize) -> f32 {
    2.0 + number.to_string().len() as f32
}

/// Builds the blocks from the leaves down.
struct Setter {
    measure: Measure,
    /// Enough for any part's name, since they are numbered only at the end.
    name_width: f32,
    blocks: Vec<Block>,
    has_shortened: bool,
}

impl Setter {
    /// A block without premises. A judgment that must be broken is not broken inside a short result.
    fn judgment(&mut self, proof: &Proof, line: &Line, room: f32) -> Block {
        let (label, text) = (proof.label(line), proof.judgment(line));
        let room = room - label_width(label);
        let mut lines = vec![legible::line(&text)];
        if wrap::width(&lines[0], self.measure) > room {
            let wrapped = |text: &str| wrap::lines(&legible::line(text), room, self.measure);
            lines = wrapped(&text);
            if let Some((subject, result)) = proof.halves(line) {
                let result = format!("{INDENT}{}", result.trim_start());
                let parted = [wrapped(&subject), wrapped(&result)].concat();
                let ends_with_result = lines.last().is_some_and(|end| end.ends_with(result.trim()));
                if !ends_with_result || lines.len() >= parted.len() {
                    lines = parted;
                }
            }
        }
        let lines = self.shorten(lines);
        let length = lines.iter().map(|line| wrap::width(line, self.measure)).fold(0.0, f32::max);
        let is_stuck = proof.is_stuck(line);
        Block { lines, label, is_stuck, conclusion: 0.0..length, ..Block::default() }
    }

    fn shorten(&mut self, mut lines: Vec<String>) -> Vec<String> {
        if lines.len() > MOST_LINES {
            let middle = MOST_LINES / 2..lines.len() + 1 - MOST_LINES / 2;
            lines.splice(middle, [format!("{INDENT}…")]);
            self.has_shortened = true;
        }
        lines
    }

    /// Puts the premises over `block`, naming the largest until it fits.
    fn fit(&self, block: &mut Block, shown: Range<usize>, has_more: bool, room: f32) {
        let omitted = has_more.then_some(Premise::Omitted);
        let least_room = (shown.len() + usize::from(has_more)) as f32
            * (self.name_width + PREMISE_GAP)
            + label_width(block.label);
        if shown.len() > 2 && least_room - PREMISE_GAP > room {
            let run = Premise::Run(shown.start, shown.end - 1);
            return self.place(block, &Vec::from_iter([run].into_iter().chain(omitted)));
        }
        let drawn = shown.map(|index| Premise::Drawn(BlockId(index)));
        let mut premises: Vec<_> = drawn.chain(omitted).collect();
        loop {
            self.place(block, &premises);
            let size: fn(&Block) -> f32 = match (block.width > room, block.height > PAGE_HEIGHT) {
                (true, _) => |block| block.width,
                (false, true) => |block| block.height,
                (false, false) => return,
            };
            let drawn = premises.iter_mut().filter_map(|premise| match *premise {
                Premise::Drawn(BlockId(index)) => Some((size(&self.blocks[index]), index, premise)),
                _ => None,
            });
            let Some((_, index, largest)) = drawn.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                return;
            };
            *largest = Premise::Named(index);
        }
    }

    /// The bar covers the conclusion and the premises' conclusions, which are centred on each other.
    fn place(&self, block: &mut Block, premises: &[Premise]) {
        let (mut slots, mut next, mut tallest) = (Vec::new(), 0.0, 0.0_f32);
        let mut covered: Option<Range<f32>> = None;
        for &premise in premises {
            let symbol = |width| (width, 1.5, 0.0..width);
            let (width, height, foot) = match premise {
                Premise::Drawn(BlockId(index)) => {
                    let above = &self.blocks[index];
                    (above.width, above.height, above.conclusion.clone())
                }
                Premise::Named(_) => symbol(self.name_width),
                Premise::Run(..) => symbol(2.0 * self.name_width + DOTS),
                Premise::Omitted => symbol(1.0),
            };
            covered = Some(covered.map_or(next + foot.start, |c| c.start)..next + foot.end);
            slots.push(Slot { premise, span: next..next + width });
            (next, tallest) = (next + width + PREMISE_GAP, tallest.max(height));
        }
        let covered = covered.unwrap_or_default();
        let length = block.conclusion.end - block.conclusion.start;
        let half = length.max(covered.end - covered.start) / 2.0;
        let centre = covered.start.midpoint(covered.end);
        let shift = (half - centre).max(0.0);
        for Slot { span, .. } in &mut slots {
            *span = span.start + shift..span.end + shift;
        }
        let centre = centre + shift;
        block.bar = centre - half..centre + half;
        block.conclusion = centre - length / 2.0..centre + length / 2.0;
        block.width = (block.bar.end + label_width(block.label))
            .max(slots.last().map_or(0.0, |slot| slot.span.end));
        block.height = tallest + BAR + block.lines.len() as f32;
        block.premises = slots;
    }
}

/// Labels are set smaller than judgments, but perhaps in capitals.
fn label_width(label: &str) -> f32 {
    LABEL_GAP + 0.4 + label.chars().count() as f32
}
