//! The elements of an SVG picture. All text is monospaced, so its size is known without a font at hand.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::graph::INK;

const FONT: &str = "'DejaVu Sans Mono', Menlo, Consolas, 'Liberation Mono', monospace";
/// The advance of a character at a size of 13, in the widest of those fonts.
pub const COLUMN: f64 = 7.85;
pub const LINE: f64 = 17.0;
pub const PAD: f64 = 8.0;
pub const MARGIN: f64 = 14.0;

pub fn width(text: &str) -> f64 {
    text.width() as f64 * COLUMN
}

/// `text` as character data, in SVG or in one of DOT's HTML labels.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// The elements of a picture.
#[derive(Default)]
pub struct Canvas(String);

impl Canvas {
    /// `text` from `x`, centred on `y`.
    pub fn text(&mut self, (x, y): (f64, f64), text: &str, style: &str) {
        let _ = writeln!(
            self.0,
            r#"<text x="{x:.1}" y="{:.1}"{style}>{}</text>"#,
            y + 4.5,
            escaped(text)
        );
    }

    pub fn rectangle(&mut self, (x, y): (f64, f64), (width, height): (f64, f64), style: &str) {
        let _ = writeln!(
            self.0,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#
        );
    }

    pub fn path(&mut self, data: &str, colour: &str, style: &str) {
        let _ = writeln!(self.0, r#"<path d="{data}" fill="none" stroke="{colour}"{style}/>"#);
    }

    /// An arrowhead with its tip at `(x, y)`, pointing along the unit vector `(dx, dy)`.
    pub fn arrowhead(
        &mut self,
        (x, y): (f64, f64),
        (dx, dy): (f64, f64),
        breadth: f64,
        colour: &str,
    ) {
        let corner =
            |side: f64| format!("{:.1} {:.1}", x - 8.0 * dx + side * dy, y - 8.0 * dy + side * dx);
        let (left, right) = (corner(breadth), corner(-breadth));
        let _ = writeln!(self.0, r#"<path d="M{x:.1} {y:.1}L{left}L{right}Z" fill="{colour}"/>"#);
    }

    /// The document, for a drawing of the given size with `caption` below it.
    pub fn finish(
        mut self,
        (mut right, mut bottom): (f64, f64),
        title: &str,
        caption: &[String],
    ) -> String {
        bottom += if caption.is_empty() { 0.0 } else { PAD };
        for line in caption {
            self.text((0.0, bottom + LINE / 2.0), line, r##" fill="#555555""##);
            (right, bottom) = (right.max(width(line)), bottom + LINE);
        }
        let [w, h] = [right, bottom].map(|extent| (extent + 2.0 * MARGIN).ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{w}\" height=\"{h}\" \
             viewBox=\"-{MARGIN} -{MARGIN} {w} {h}\" font-family=\"{FONT}\" font-size=\"13\" \
             fill=\"{INK}\" xml:space=\"preserve\" role=\"img\">\n<title>{}</title>\n\
             <rect x=\"-{MARGIN}\" y=\"-{MARGIN}\" width=\"{w}\" height=\"{h}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }
}
