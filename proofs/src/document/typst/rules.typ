// Inference trees, with no package. Each function takes and gives a tree: a dictionary of its
// width, height and lowest bar (length), the span of its conclusion (array of length), and its
// pieces (array of x, y, content), where y goes up from the foot.
set text(font: "DejaVu Sans Mono", size: 8pt, ligatures: false, top-edge: 0.9em, bottom-edge: -0.3em)
set par(justify: false, first-line-indent: 0pt, leading: 0pt, spacing: 0pt)
show regex("[⊢⇓↦]"): set text(font: "New Computer Modern Math")
let column = 0.602 * 8pt
let prose = text.with(font: "Libertinus Serif", size: 9pt)
// content -> content: the same, on one line however little room there is
let rigid(body) = box(width: measure(body).width + 0.01pt, body)
// str -> content: a character, or its code point if no font has it
let glyph(c) = {
  let outline(c) = measure(text(top-edge: "bounds", bottom-edge: "bounds", c))
  if outline(c) != outline("\u{10fffd}") { return text(c) }
  let digits = upper(str(c.to-unicode(), base: 16))
  let rows = (digits.slice(0, -2), digits.slice(-2)).map(row => rigid(text(size: 3.5pt, row)))
  box(width: column, baseline: 1.5pt, stroke: 0.2pt, align(center, stack(..rows)))
}
// array of str -> content
let lines(texts) = stack(..texts.map(line => rigid(
  line.matches(regex("[ -~]+|.")).map(run => if run.text < "\u{80}" { text(run.text) } else { glyph(run.text) }).join())))
// content -> tree
let leaf(body) = {
  let (width, height) = measure(body)
  (width: width, height: height, foot: (0pt, width), pieces: ((0pt, 0pt, body),))
}
// int -> content
let name(number) = text(size: 9pt, $cal(D)_#number$)
// content -> tree
let cite(body) = leaf(rigid(pad(bottom: 1pt, body)))
// (str, array of str, ..tree) -> tree
let infer(rule, judgment, ..premises) = {
  let (next, tallest, feet, pieces) = (0pt, 0pt, (), ())
  for premise in premises.pos() {
    feet += premise.foot.map(x => x + next)
    pieces += premise.pieces.map(((x, y, body)) => (x + next, y, body))
    next += premise.width + 3 * column
    tallest = calc.max(tallest, premise.height)
  }
  let (from, to) = if feet == () { (0pt, 0pt) } else { (feet.first(), feet.last()) }
  let (conclusion, label) = (leaf(lines(judgment)), rigid(prose(size: 7.5pt, smallcaps(rule))))
  let half = calc.max(conclusion.width, to - from) / 2
  let shift = calc.max(0pt, half - (from + to) / 2)
  let (centre, bar) = ((from + to) / 2 + shift, conclusion.height + 2pt)
  let (start, beside) = (centre - conclusion.width / 2, centre + half + 0.6 * column)
  (
    width: calc.max(shift + next - 3 * column, beside + measure(label).width),
    height: bar + calc.max(tallest + 2pt, 5pt),
    bar: bar,
    foot: (start, start + conclusion.width),
    pieces: pieces.map(((x, y, body)) => (x + shift, y + bar + 2pt, body)) + (
      (centre - half, bar, line(length: 2 * half, stroke: 0.4pt)),
      (beside, bar - 4pt, label),
      (start, 0pt, lines(judgment)),
    ),
  )
}
// (int or none, tree) -> content
let part(number, tree) = {
  let drawn = box(width: tree.width, height: tree.height, for (x, y, body) in tree.pieces {
    place(bottom + left, dx: x, dy: -y, body)
  })
  if number == none { drawn } else {
    grid(columns: 2, align: bottom, pad(bottom: tree.bar - 4pt, right: column, rigid(name(number) + $thick =$)), drawn)
  }
}
// ..content -> content
let row(..parts) = block(width: 100%, above: 14pt, below: 14pt, breakable: false, align(center,
  grid(columns: parts.pos().len(), column-gutter: 6 * column, align: bottom + left, ..parts)))
// (float, str, array of str) -> content
let define(margin, name, texts) = block(above: 2pt, below: 2pt,
  grid(columns: (margin * column, auto), align: (right, left), rigid(text(name + " = ")), lines(texts)))
