// Sets a chart.Chart, given as JSON. Every length below the heading is a multiple of `u`,
// which is chosen so that the song takes as few pages as stays easy to read.
#let chart = json(bytes(sys.inputs.chart))
#let grey = luma(95)
#let margin = (x: 42pt, top: 40pt, bottom: 52pt)
#let gutter = 50pt // for section names and time stamps
#let (row-height, row-gap, part-gap, note-height) = (27, 8, 9, 12)

#set document(title: chart.title, author: if chart.artist == "" { () } else { chart.artist })
#set text(font: "Libertinus Serif", size: 11pt, hyphenate: false)
#set block(spacing: 0pt)
#set page(paper: sys.inputs.paper, margin: margin, footer: context {
  let (number, total) = (counter(page).get().first(), counter(page).final().first())
  let title = chart.title.clusters()
  set text(8.5pt, fill: grey)
  grid(columns: (1fr, auto), column-gutter: 12pt, chart.footnote, if total > 1 {
    if number > 1 { emph(if title.len() > 30 { title.slice(0, 29).join() + "…" } else { chart.title }) }
    h(8pt) + [#number / #total]
  })
})
// The font's accidentals are faint beside bold letters.
#show regex("[♭♯]"): sign => context text(
  stroke: if sign.text == "♭" { 0.02em } else { 0.008em } + text.fill,
  baseline: text.baseline - 0.1em,
  sign,
)

#let chord(name, size) = {
  set text(size, weight: "bold", fill: if name.doubtful { grey } else { black })
  box({
    name.root
    text(0.88em, name.quality)
    text(0.7em, baseline: -0.36em, name.raised)
    if name.bass != "" { text(0.88em, "/" + name.bass) }
    if name.doubtful { text(0.8em, weight: "regular", h(0.06em) + "?") }
  })
}

#let at(x, y, body) = place(top + left, dx: x, dy: y, body)
#let standing(x, y, body) = place(top + left, dx: x, dy: y, box(height: 0pt, align(bottom, body)))
#let upright(x, thickness, u) = at(x, 0pt, line(angle: 90deg, length: row-height * u, stroke: thickness))
#let dots(x, u) = for y in (10, 17) { at(x - 1.4 * u, (y - 1.4) * u, circle(radius: 1.4 * u, fill: black)) }

#let closing(kind, x, u) = {
  if kind in ("bar", "double") { upright(x, 0.7pt, u) }
  if kind == "double" { upright(x - 2.6pt, 0.7pt, u) }
  if kind in ("final", "repeat") { upright(x - 0.9pt, 2.4pt, u) + upright(x - 4.4pt, 0.7pt, u) }
  if kind == "repeat" { dots(x - 8pt, u) }
}

// Each chord gets room for its beats. A long name borrows from the others, and only then do all shrink.
#let slots(items, x, room, u) = {
  let needs = items.map(slot => measure(chord(slot.name, 17 * u)).width + 8 * u)
  needs.last() -= 5 * u
  let shrink = calc.min(1, room / needs.sum())
  let beats = items.map(slot => slot.beats).sum()
  let spare = items.zip(needs).map(((slot, need)) => calc.max(0pt, room * slot.beats / beats - need))
  let kept = if shrink < 1 or spare.sum() == 0pt { 0 } else { (room - needs.sum()) / spare.sum() }
  for (slot, need, extra) in items.zip(needs, spare) {
    let width = need * shrink + extra * kept
    standing(x, 15 * u, chord(slot.name, 17 * u * shrink))
    for beat in range(slot.slashes) {
      let slash = line(start: (0pt, 6 * u), end: (4 * u, 0pt), stroke: 1.1 * u + luma(120))
      at(x + 1.5pt + width * beat / slot.slashes, 20 * u, slash)
    }
    x += width
  }
}

#let bar(item, x, width, u) = {
  let start = x + 5pt
  if item.opens {
    upright(x + 0.9pt, 2.4pt, u) + upright(x + 4.4pt, 0.7pt, u) + dots(x + 8pt, u)
    start += 8pt
  }
  for (figure, y) in item.meter.zip((12.5, 23.5)) {
    standing(start - 1pt, y * u, box(width: 12 * u, align(center, text(14 * u, weight: "bold", figure))))
  }
  if item.meter != () { start += 14 * u }
  if item.above != "" { standing(x, -3.5 * u, text(10.5 * u, weight: "bold", style: "italic", item.above)) }
  if item.stamp != "" { standing(start, 26 * u, text(9 * u, fill: grey, item.stamp)) }
  let end = x + width - (repeat: 10pt, final: 5pt, double: 3pt).at(item.closing, default: 0pt)
  slots(item.slots, start, end - start, u)
  closing(item.closing, x + width, u)
  if item.plays != "" { standing(x + width + 3pt, 18 * u, text(13 * u, weight: "bold", item.plays)) }
}

#let mark(label, u) = box(stroke: 0.9pt, inset: (x: 3.5 * u, y: 3 * u), text(
  if label.clusters().len() > 3 { 10 * u } else { 12.5 * u },
  weight: "bold",
  label,
))
#let in-gutter(label) = label == "" or measure(mark(label, 1pt)).width < gutter - 3pt
#let has-note(row) = row.boxes.any(item => item.above != "")

#let row(line, label, width, u) = block(width: 100%, height: row-height * u, {
  if label != "" { at(0pt, 0pt, mark(label, calc.min(u, 1pt))) }
  standing(0pt, 26 * u, box(width: gutter - 5pt, align(right, text(9 * u, fill: grey, line.stamp))))
  if line.stamp != "" { upright(gutter, 0.7pt, u) }
  let x = gutter
  for item in line.boxes {
    bar(item, x, item.share * (width - gutter), u)
    x += item.share * (width - gutter)
  }
})

// A short section stays on one page; a long one may break, but not next to either end.
#let pieces(part) = {
  let count = part.rows.len()
  let cuts = if count <= 5 { (0, count) } else { (0, ..range(2, count - 1, step: 2), count) }
  cuts.windows(2).map(((first, after)) => (
    rows: part.rows.slice(first, after),
    label: if first == 0 { part.label } else { "" },
    gap: row-gap + if after == count { part-gap } else { 0 },
  ))
}

#let piece-height(piece) = (
  piece.rows.len() * (row-height + row-gap) - row-gap
    + piece.rows.filter(has-note).len() * note-height
    + if in-gutter(piece.label) { 0 } else { 19 }
)

#let set-piece(piece, width, u) = block(breakable: false, below: piece.gap * u, {
  let beside = in-gutter(piece.label)
  if not beside { block(below: 5 * u, mark(piece.label, u)) }
  for (index, line) in piece.rows.enumerate() {
    v((if index > 0 { row-gap } else { 0 } + if has-note(line) { note-height } else { 0 }) * u)
    row(line, if index == 0 and beside { piece.label } else { "" }, width, u)
  }
})

#let heading-of(width) = block(width: width, {
  set align(center)
  let size = if chart.title.clusters().len() > 42 { 17pt } else { 24pt }
  if chart.title != "" { block(below: 10pt, text(size, weight: "bold", chart.title)) }
  if chart.artist != "" { block(below: 10pt, text(13pt, style: "italic", chart.artist)) }
  block(below: 8pt, above: 13pt, text(11.5pt, chart.facts.map(box).join(h(16pt))))
  line(length: 100%, stroke: 0.5pt)
  if chart.figures != () {
    let names = chart.figures.map(figure => chord(figure.name, 12pt) + if figure.letters != "" {
      text(9pt, " " + figure.letters)
    })
    let wide = chart.figures.first().width_pt * 1pt
    let rows = calc.ceil(chart.figures.len() / calc.floor(width / wide))
    let columns = calc.ceil(chart.figures.len() / rows)
    let cell = calc.min(wide + 22pt, width / columns)
    block(above: 10pt, grid(columns: (cell,) * columns, row-gutter: 7pt, ..chart.figures.zip(names).map(((figure, name)) => {
      let natural = measure(name).width
      let fitted = scale(calc.min(1, (cell - 6pt) / natural) * 100%, reflow: true, box(width: natural + 0.1pt, name))
      block(height: 10pt, below: 4pt, align(bottom, fitted))
      image(bytes(figure.svg), format: "svg", width: figure.width_pt * 1pt, alt: figure.description)
    })))
  }
  v(16pt)
})

#context {
  let width = page.width - 2 * margin.x
  let height = page.height - margin.top - margin.bottom
  let head = heading-of(width)
  let head-height = measure(head).height
  let all = chart.parts.map(pieces).flatten()
  let heights = all.map(piece-height)
  let pages(u) = {
    let (count, y) = (1, head-height)
    for (piece, tall) in all.zip(heights) {
      if y + tall * u > height - 1pt { (count, y) = (count + 1, 0pt) }
      y += (tall + piece.gap) * u
    }
    count
  }
  let sizes = (1.1, 1.05, 1, 0.95, 0.9, 0.85, 0.8, 0.75, 0.7, 0.66).map(size => size * 1pt)
  // One page is worth slightly smaller type, and two pages, which lie open together, are worth more.
  let u = sizes.slice(0, 8).find(u => pages(u) == 1)
  if u == none { u = sizes.slice(2).find(u => pages(u) == 2) }
  if u == none { u = sizes.slice(2).find(u => pages(u) == pages(0.8pt)) }
  head
  for piece in all { set-piece(piece, width - 6pt, u) }
}
