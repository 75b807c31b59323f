//! Figures as one SVG picture, with its text left as text.

use maud::{Markup, html};

use super::figure::{BAR, BlockId, EQUALS, Figure, LABEL_GAP, PART_GAP, Premise};
use super::wrap;

/// In pixels: the font's size, the width of its characters, and the distance between its lines.
const SIZE: f32 = 14.0;
const COLUMN: f32 = SIZE * 0.602;
const LINE: f32 = 18.0;
/// From the foot of a line up to its baseline, and the margin, in lines.
const BASELINE: f32 = 0.27;
const MARGIN: f32 = 1.0;
const MONOSPACE: &str = "'DejaVu Sans Mono', Menlo, Consolas, monospace";
const SERIF: &str = "'DejaVu Serif', Georgia, serif";

/// A typewriter font's arrows are hard to make out, so these come from a wider one.
const ARROWS: [char; 2] = ['⇓', '↦'];
const SANS: &str = "'DejaVu Sans', 'Segoe UI Symbol', sans-serif";

pub fn width(c: char) -> f32 {
    if ARROWS.contains(&c) { 1.39 } else { wrap::cells(c) }
}

pub fn proofs(figures: &[Figure], columns: f32) -> String {
    let rows = figures.iter().flat_map(|f| f.rows.iter().map(|row| f.row_width(row)));
    let mut canvas = Canvas { width: rows.fold(0.0, f32::max), ..Canvas::default() };
    for (i, figure) in figures.iter().enumerate() {
        if i > 0 {
            canvas.bar(0.0, canvas.width, canvas.foot + 1.0, "#bbb");
            canvas.foot += 2.0;
        }
        canvas.figure(figure, columns);
    }
    let margin = MARGIN * LINE;
    let width = (canvas.width.max(canvas.reach) * COLUMN + 2.0 * margin).ceil();
    let height = (canvas.foot * LINE + 2.0 * margin).ceil();
    let picture = html! {
        svg xmlns="http://www.w3.org/2000/svg" width=(width) height=(height)
            viewBox={ "0 0 " (width) " " (height) } font-family=(MONOSPACE) font-size=(SIZE) {
            title { "Derivation" }
            rect width="100%" height="100%" fill="#fff" {}
            g transform={ "translate(" (margin) " " (margin) ")" } fill="#111" {
                @for element in &canvas.elements { "\n" (element) }
                "\n"
            }
        }
    };
    picture.into_string() + "\n"
}

/// Positions are in columns from the left, and in lines from the top.
#[derive(Default)]
struct Canvas {
    elements: Vec<Markup>,
    /// That of the widest row, on which the others are centred.
    width: f32,
    /// The right end of the longest text.
    reach: f32,
    foot: f32,
}

fn across(columns: f32) -> String {
    format!("{:.1}", columns * COLUMN)
}

fn baseline(foot: f32) -> String {
    format!("{:.1}", (foot - BASELINE) * LINE)
}

fn name(number: usize) -> Markup {
    html! { tspan font-style="italic" { "D" } tspan dy="3" font-size="10" { (number) } }
}

impl Canvas {
    fn figure(&mut self, figure: &Figure, columns: f32) {
        for (i, row) in figure.rows.iter().enumerate() {
            let height = row.iter().map(|part| figure[part.root].height).fold(0.0, f32::max);
            self.foot += height + if i > 0 { 1.5 } else { 0.0 };
            let mut left = (self.width - figure.row_width(row)) / 2.0;
            for part in row {
                left += part.margin;
                if let Some(number) = part.number {
                    let head = html! { (name(number)) tspan dy="-3" dx="6" { "=" } };
                    let level = self.foot - figure[part.root].lines.len() as f32 + 0.25;
                    self.symbol(left - part.margin, level, "start", head);
                }
                self.block(figure, part.root, left, self.foot);
                left += figure[part.root].width + PART_GAP;
            }
        }
        if !figure.legend.is_empty() {
            self.foot += 2.0;
            self.symbol(0.0, self.foot, "start", html! { "where" });
        }
        let margin = figure.legend_margin + EQUALS;
        for entry in &figure.legend {
            let head = format!("{} =", entry.name);
            self.foot += 0.2;
            self.text(margin - 1.0 - wrap::width(&head, width), self.foot + 1.0, &head);
            self.paragraph(margin, &entry.lines);
        }
        for cut in &figure.cuts {
            self.foot += 1.0;
            self.paragraph(0.0, &wrap::lines(&format!("[{cut}]"), columns, width));
        }
    }

    fn paragraph(&mut self, left: f32, lines: &[String]) {
        for line in lines {
            self.foot += 1.0;
            self.text(left, self.foot, line);
        }
    }

    fn block(&mut self, figure: &Figure, id: BlockId, left: f32, foot: f32) {
        let block = &figure[id];
        let top = foot - block.lines.len() as f32;
        for (i, line) in block.lines.iter().enumerate() {
            self.text(left + block.conclusion.start, top + i as f32 + 1.0, line);
        }
        let level = top - BAR / 2.0;
        self.bar(left + block.bar.start, left + block.bar.end, level, "#111");
        self.elements.push(html! {
            text x=(across(left + block.bar.end + LABEL_GAP)) y=(baseline(level + 0.48))
                font-family=(SERIF) font-size="11"
                fill=(if block.is_stuck { "#b3261e" } else { "#1f4e8c" }) { (block.label) }
        });
        for slot in &block.premises {
            let symbol = match slot.premise {
                Premise::Drawn(above) => {
                    self.block(figure, above, left + slot.span.start, top - BAR);
                    continue;
                }
                Premise::Named(number) => name(number),
                Premise::Run(m, n) => {
                    html! { (name(m)) tspan dy="-3" { "\u{a0}⋯\u{a0}" } (name(n)) }
                }
                Premise::Omitted => html! { "⋮" },
            };
            self.symbol(
                left + slot.span.start.midpoint(slot.span.end),
                top - BAR,
                "middle",
                symbol,
            );
        }
    }

    /// `textLength` keeps the layout where the viewer has another font.
    fn text(&mut self, left: f32, foot: f32, text: &str) {
        let right = left + wrap::width(text, width);
        self.reach = self.reach.max(right);
        let shown = text.trim_start();
        let length = wrap::width(shown, width);
        self.elements.push(html! {
            text x=(across(right - length)) y=(baseline(foot)) textLength=(across(length))
                lengthAdjust="spacingAndGlyphs" xml:space="preserve" {
                @for piece in shown.split_inclusive(ARROWS) {
                    @let (plain, arrow) = piece.split_at(piece.find(ARROWS).unwrap_or(piece.len()));
                    (plain)
                    @if !arrow.is_empty() { tspan font-family=(SANS) { (arrow) } }
                }
            }
        });
    }

    fn symbol(&mut self, x: f32, foot: f32, anchor: &str, symbol: Markup) {
        self.elements.push(html! {
            text x=(across(x)) y=(baseline(foot)) font-family=(SERIF) text-anchor=(anchor) { (symbol) }
        });
    }

    /// On the middle of a row of pixels, so that all bars look alike.
    fn bar(&mut self, from: f32, to: f32, level: f32, colour: &str) {
        let y = (level * LINE).floor() + 0.5;
        self.elements.push(html! {
            line x1=(across(from)) x2=(across(to)) y1=(y) y2=(y) stroke=(colour) {}
        });
    }
}
