//! The calls as a sequence diagram in SVG: a lifeline for each actor, and a row for each message.

use super::calls::{Actor, Calls, Message, Purpose};
use super::canvas::{Canvas, width};
use super::graph::{GREY, INK, Role};

const HEAD: (f64, f64) = (70.0, 26.0);
const ROW: f64 = 26.0;
/// The width of the bar of a call that is under way, and how far each stands out from the last.
const BAR: (f64, f64) = (8.0, 4.0);
/// Bars stand out no further than this many.
const DEEPEST: usize = 16;
const LOOP: f64 = 22.0;

/// A message, with how many calls are under way at its sender and at its receiver.
struct Placed<'a> {
    message: &'a Message,
    y: f64,
    depths: [usize; 2],
}

/// The right edge of the bar at `depth`, from its lifeline.
fn edge(depth: usize) -> f64 {
    if depth == 0 { 0.0 } else { BAR.0 / 2.0 + BAR.1 * (depth.min(DEEPEST) - 1) as f64 }
}

pub fn document(calls: &Calls, title: &str) -> String {
    let (messages, mut y) = (calls.messages(), HEAD.1 + 4.0);
    // For each actor, the bars that are open, by their positions in `bars`.
    let (mut open, mut bars, mut rows) = ([const { Vec::new() }; 3], Vec::new(), Vec::new());
    for message in &messages {
        let (from, to) = (message.from as usize, message.to as usize);
        // The label of a straight arrow stands above it.
        let follows_loop = rows.last().is_some_and(|row: &Placed| {
            row.message.from == row.message.to || row.message.purpose == Purpose::Gap
        });
        y += if from != to && follows_loop { ROW + 9.0 } else { ROW };
        let (sender, lift) = (open[from].len(), if from == to { 5.0 } else { 0.0 });
        match message.purpose {
            Purpose::Call => {
                open[to].push(bars.len());
                bars.push((message.to, open[to].len(), y + lift, y));
            }
            Purpose::Return => {
                open[from].pop().into_iter().for_each(|bar: usize| bars[bar].3 = y - lift)
            }
            Purpose::Both | Purpose::Gap => {}
        }
        rows.push(Placed { message, y, depths: [sender, open[to].len()] });
    }
    let indent = edge(bars.iter().map(|bar| bar.1).max().unwrap_or(0));
    let gap = |is_first: bool| {
        let rows = messages.iter().filter(|m| [m.from, m.to].contains(&Actor::Caller) == is_first);
        let beside = if is_first { 24.0 } else { indent + LOOP + 24.0 };
        rows.map(|message| width(&message.text) + beside).fold(HEAD.0 + 20.0, f64::max)
    };
    let lifelines = [0.0, gap(true), gap(true) + gap(false)].map(|x| (x + HEAD.0 / 2.0).round());
    let (mut canvas, bottom) = (Canvas::default(), y + ROW / 2.0);
    let fill = |actor| match actor {
        Actor::Caller => Role::Focus.fill(),
        Actor::Eval => Role::Plain.fill(),
        Actor::Apply => Role::Function.fill(),
    };
    let style = |actor| format!(r#"fill="{}" stroke="{INK}" stroke-width="0.8""#, fill(actor));
    for (actor, x) in Actor::ALL.iter().copied().zip(lifelines) {
        canvas.path(&format!("M{x} {}V{bottom}", HEAD.1), GREY, r#" stroke-dasharray="2 3""#);
        canvas.rectangle((x - HEAD.0 / 2.0, 0.0), HEAD, &style(actor));
        canvas.text(
            (x - width(actor.name()) / 2.0, HEAD.1 / 2.0),
            actor.name(),
            r#" font-weight="bold""#,
        );
    }
    for (actor, depth, top, end) in bars {
        canvas.rectangle(
            (lifelines[actor as usize] + edge(depth) - BAR.0, top),
            (BAR.0, end - top),
            &style(actor),
        );
    }
    rows.iter().for_each(|row| row.draw(&lifelines, &mut canvas));
    canvas.finish((lifelines[2] + (HEAD.0 / 2.0).max(indent), bottom), title, &calls.caption)
}

impl Placed<'_> {
    fn draw(&self, lifelines: &[f64; 3], canvas: &mut Canvas) {
        let (Message { from, to, purpose, text }, y) = (self.message, self.y);
        let [start, end] = [(from, self.depths[0]), (to, self.depths[1])]
            .map(|(actor, depth)| lifelines[*actor as usize] + edge(depth));
        let dashes = if *purpose == Purpose::Return { r#" stroke-dasharray="5 3""# } else { "" };
        if *purpose == Purpose::Gap {
            let x = if *from == Actor::Apply { end } else { start };
            canvas.text((x + LOOP + 6.0, y), text, "");
        } else if from == to {
            let turn = start.max(end) + LOOP - 4.0;
            canvas.path(&format!("M{start} {}H{turn}v10H{}", y - 5.0, end + 7.0), INK, dashes);
            canvas.arrowhead((end, y + 5.0), (-1.0, 0.0), 3.0, INK);
            canvas.text((turn + 7.0, y), text, "");
        } else {
            // An arrow meets the left of the bar on its right.
            let (left, right) = (start.min(end), start.max(end) - BAR.0);
            let (tail, tip, heading) =
                if start < end { (left, right, 1.0) } else { (right, left, -1.0) };
            canvas.path(&format!("M{tail} {y}H{}", tip - 7.0 * heading), INK, dashes);
            canvas.arrowhead((tip, y), (heading, 0.0), 3.5, INK);
            canvas.text((left + 12.0, y - 10.0), text, "");
        }
    }
}
