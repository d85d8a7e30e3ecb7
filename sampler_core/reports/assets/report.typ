// The PDF report. `report` is a Report of blocks.py, as pdf.py hands it over.
#let report = json(bytes(sys.inputs.report))
#let (ink, muted, rule, wash, accent) = ("#171b26", "#5b6477", "#e3e6ee", "#f4f6fa", "#2455d6").map(rgb)
#let scripts = ("Noto Sans CJK JP", "Noto Sans Devanagari", "Noto Sans Thai")
#let small = text.with(size: 7.3pt, fill: muted)

#set document(title: report.title + " " + report.subject)
#set text(font: ("DejaVu Sans", ..scripts), size: 8.5pt, fill: ink, ligatures: false)
#set par(leading: 0.7em)
#set page(
  paper: "a4",
  margin: (x: 19mm, top: 19mm, bottom: 21mm),
  footer: context small[#report.colophon #h(1fr) #counter(page).display("1 of 1", both: true)],
)
#show heading.where(level: 1): it => block(above: 0.7em, below: 0.9em, text(size: 17pt, it.body))
#show heading.where(level: 2): it => block(above: 2.1em, below: 0.9em, sticky: true, text(size: 11pt, it.body))
#show raw: set text(font: ("DejaVu Sans Mono", "DejaVu Sans", ..scripts), size: 7.5pt)

// A long name without spaces must be able to break, or it would run over its neighbours.
#let breakable(words) = {
  show regex("\S{33,}"): word => word.text.clusters().chunks(16).map(piece => box(piece.join())).join()
  words
}

#let picture(drawing) = layout(room => block({
  let unit = room.width / drawing.width
  image(bytes(drawing.svg), format: "svg", width: 100%, alt: drawing.caption)
  for label in drawing.labels {
    let words = text(size: label.size * unit, top-edge: "baseline", label.text)
    let width = measure(words).width
    let shift = width * (start: 0, middle: 0.5, end: 1).at(label.anchor)
    place(top + left, dx: label.x * unit - shift, dy: label.y * unit, box(width: width + 1pt, words))
  }
}))

#let draw-grid(data) = block(breakable: data.rows.len() > 8, width: 100%, {
  let count = data.numeric.len()
  let rows = if data.header == () { data.rows } else { (data.header, ..data.rows) }
  let lengths = range(count).map(column => calc.max(..rows.map(row => row.at(column).clusters().len())) + 3)
  // Where all fit on a line, columns share the room that is left. Otherwise only the wordy ones wrap.
  let roomy = lengths.sum() <= 92
  let width(length) = if roomy or length > 34 or length == calc.max(..lengths) { calc.min(length, 80) * 1fr } else { auto }
  let heads(cell) = text(size: 7.5pt, weight: "bold", fill: muted, breakable(cell))
  set text(size: if count > 6 { 7.2pt } else { 8.2pt })
  table(
    columns: if data.header == () { (auto, 1fr) } else if data.header.first() == "Rank" { (auto, ..lengths.slice(1).map(width)) } else { lengths.map(width) },
    align: data.numeric.map(numeric => if numeric { right } else { left }),
    inset: (x: 6pt, y: 4.2pt),
    stroke: (_, y) => (bottom: 0.5pt + if y == 0 and data.header != () { muted } else { rule }),
    ..if data.header != () { (table.header(..data.header.map(heads)),) },
    ..data
      .rows
      .map(row => row.enumerate().map(((x, cell)) => if x == 0 and data.header == () { heads(cell) } else { breakable(cell) }))
      .flatten(),
  )
  for remark in data.remarks { block(above: 0.75em, small(remark)) }
})

// A paragraph that leads into another block stays on its page.
#let draw(part, leads) = if part.kind == "Paragraph" {
  block(sticky: leads, breakable(part.text))
} else if part.kind == "Bullets" {
  list(spacing: 0.9em, ..part.items.map(breakable))
} else if part.kind == "Command" {
  block(width: 100%, fill: wash, inset: 8pt, radius: 4pt, raw(part.text, block: true))
} else if part.kind == "Charts" {
  let chart(drawing) = block(breakable: false, stack(spacing: 6pt, text(size: 8pt, drawing.caption), picture(drawing)))
  grid(columns: (1fr,) * calc.min(2, part.drawings.len()), gutter: 12pt, ..part.drawings.map(chart))
} else {
  draw-grid(part)
}

#text(fill: accent, weight: "bold", breakable(report.subject))
= #report.title
#par(text(size: 11pt)[#breakable(report.answer) #text(fill: muted, breakable(report.caveat))])
#for warning in report.warnings {
  block(width: 100%, fill: rgb("#fff3dc"), inset: 7pt, radius: 4pt, breakable(warning))
}
#if report.picture != none {
  block(breakable: false, stroke: 0.5pt + rule, radius: 6pt, inset: 6pt, {
    picture(report.picture)
    block(above: 4pt, inset: 3pt, small(report.picture.caption))
  })
}
#for section in report.sections {
  heading(level: 2, section.title)
  for (place, part) in section.blocks.enumerate() { draw(part, place + 1 < section.blocks.len()) }
}
