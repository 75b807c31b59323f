set text(font: ("New Computer Modern", "New Computer Modern Math", "DejaVu Sans Mono"), size: 9.5pt, hyphenate: false)
set par(justify: false, first-line-indent: 0pt, leading: 0.6em)
// A metavariable, a keyword and a symbol. A string is any other word.
let m(stem, sub, primes) = math.equation(math.attach(
  math.italic(stem), b: if sub != "" { math.italic(sub) }, tr: if primes > 0 { math.primes(primes) }))
let k(word) = text(weight: "bold", word)
let s(symbol) = box(math.equation(math.class("normal", symbol)))
let star = math.equation(math.attach([], tr: sym.ast.op))
let f(..atoms) = atoms.pos().map(atom => [#atom]).join()
// Each on one line, unless it is longer than that.
let units(gap, formulas) = formulas.map(box).join(h(gap, weak: true) + sym.zws)
let section(heading, form, note) = block(sticky: true, above: 16pt, below: 9pt, {
  strong(heading)
  if form != none { h(1em); box(stroke: 0.4pt, inset: (x: 3pt), outset: (y: 4pt), form) }
  h(1em); note
})
let rows(..rows) = layout(page => {
  let widths = rows.pos().map(row => calc.min(measure(row.at(0)).width, page.width / 2))
  grid(columns: (calc.max(0pt, ..widths) + 0.1pt, 2.4em, 1fr), row-gutter: 0.7em, align: (left, center, left),
    ..rows.pos().map(((head, sign, items, note)) => (head, sign, {
      units(0.45em, items)
      if note != none { h(1em, weak: true); sym.zws; h(1fr); box(text(size: 8.5pt, note)) }
    })).flatten())
})
let rules(..rules) = layout(page => align(center, par(leading: 13pt, rules.pos().map(((name, above, below)) => {
  let label = h(3pt) + text(size: 7.5pt, { show regex("[a-z]+"): smallcaps; name })
  let (above, below) = (units(2em, above), units(1em, below))
  let side = measure(box(label)).width + 3pt
  let width = calc.min(calc.max(measure(above).width, measure(below).width) + 2pt, page.width - side)
  let part(body) = block(width: width, { set par(leading: 0.6em); body })
  let low = measure(part(below)).height + 4.5pt
  box(width: width + side, baseline: low, align(left, {
    stack(spacing: 4.5pt, part(align(center, above)), line(length: width, stroke: 0.4pt), part(align(center, below)))
    place(bottom + left, dx: width + 3pt, dy: 2.5pt - low, box(width: side, label))
  }))
}).join(sym.zws + h(2.5em, weak: true)))))
