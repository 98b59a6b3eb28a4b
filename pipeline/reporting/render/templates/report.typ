// Sets a Document (document.py), which arrives as JSON. What precedes its first section is page one.
#let report = json(bytes(sys.inputs.document))
#let words = json(bytes(sys.inputs.words))

#let ink = rgb("#1f2933")
#let muted = rgb("#52606d")
#let rule = rgb("#d9dee3")
#let wash = rgb("#f4f6f8")
#let accent = rgb("#0072b2")

#set document(title: report.title, date: none)
#set text(font: ("Libertinus Serif", "DejaVu Sans"), size: 10.5pt, fill: ink, lang: words.language)
#set par(leading: 0.55em, spacing: 0.9em)
#set list(indent: 0.2em, spacing: 0.65em)
#set heading(numbering: "1.1")
#show heading.where(level: 3): set heading(numbering: none)
// A word too long for a line, such as a file name, may break anywhere.
#show regex("[\w.-]{45,}"): word => word.text.clusters().join(sym.zws)
// A number stays with its unit, and a unit in one piece.
#show regex("\d[\d.,]{0,8} (kN/m²|N/mm²?|m/s²|m²|(kNm|kN/m|kN|m/s|mm|km|m|Hz)\\b)|\((kN/m²?|m/s²?|N/mm²|MNm/rad)\)|TGB \d{4}"): box
#show heading: set block(above: 1.5em, below: 0.75em)
#show heading.where(level: 1): set text(size: 14pt, fill: accent)
#show heading.where(level: 2): set text(size: 11.5pt)
#set page(
  paper: "a4",
  margin: (x: 20mm, top: 21mm, bottom: 21mm),
  header: context if counter(page).get().first() > 1 {
    set text(size: 8.5pt, fill: muted)
    grid(columns: (1fr, auto), column-gutter: 1em, report.title, report.running_head)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    words.made-with
    if report.simulated [ #strong(words.simulated-footer)]
    h(1fr)
    counter(page).display("1 / 1", both: true)
  },
)

#let inline(span) = {
  if type(span) == str { span }
  else if type(span) == array { span.map(inline).join() }
  else if span.kind == "Strong" { strong(span.text) }
  else if span.kind == "Link" { span.text }
  else {
    for (position, piece) in span.pieces {
      if position == "sub" { sub(typographic: false, size: 0.72em, piece) }
      else if position == "super" { super(typographic: false, size: 0.72em, piece) }
      else { piece }
    }
  }
}

#let note(span) = if span != "" {
  block(above: 0.7em, text(size: 9pt, fill: muted, inline(span)))
}

#let picture(part) = block(breakable: false, above: 1.1em, below: 1.3em, {
  image(bytes(part.svg), format: "svg", width: 100%)
  note(part.caption)
})

#let grid-of(part) = block(breakable: part.rows.len() > 16, above: 1.1em, below: 1.3em, {
  block(sticky: part.caption != "" and part.rows.len() <= 16, {
    set text(size: 9pt * part.scale, number-width: "tabular")
    set par(leading: 0.45em)
    table(
      columns: part.widths.map(width => width * 1fr),
      align: (x, y) => (if part.align.at(x) == ">" { right } else { left }) + (if y == 0 { bottom } else { top }),
      // Text keeps clear of the numbers to its left.
      inset: (x, _) => (left: if x > 0 and part.align.slice(x - 1, x + 1) == "><" { 1.4em } else { 0.45em }, right: 0.45em, y: 0.42em),
      stroke: (_, y) => (bottom: if y == 0 { 0.6pt + ink } else { 0.4pt + rule }),
      table.header(..part.header.map(cell => strong(inline(cell)))),
      ..part.rows.map(row => row.map(cell => table.cell(breakable: false, [#inline(cell)]))).flatten(),
    )
  })
  note(part.caption)
})

#let key-figures(items) = block(above: 1.1em, below: 1.1em, breakable: false, grid(
  columns: (1fr,) * items.len(),
  column-gutter: 6pt,
  fill: wash,
  inset: (_, y) => (x: 7pt, top: 7pt, bottom: if y == 2 { 7pt } else { 0pt }),
  ..items.map(item => text(size: 9pt, fill: muted, [#inline(item.label)])),
  ..items.map(item => text(size: 15pt, weight: "bold", item.value)),
  ..items.map(item => text(size: 9pt, fill: muted, [#inline(item.detail)])),
))

#let draw(parts, level) = for (index, part) in parts.enumerate() {
  let kind = part.kind
  // A heading and its opening paragraph stay with what they introduce.
  if kind == "Paragraph" { block(sticky: index == 0 and parts.len() > 1, par(inline(part.text))) }
  else if kind == "Answer" { par(text(size: 12pt, inline(part.text))) }
  else if kind == "Bullets" { list(..part.items.map(inline)) }
  else if kind == "Warnings" and part.items != () {
    block(width: 100%, inset: 7pt, fill: rgb("#fdf6e7"), stroke: (left: 2.5pt + rgb("#e69f00")), {
      set text(size: 9pt)
      block(sticky: true, below: 0.65em, strong(words.care))
      list(..part.items.map(inline))
    })
  }
  else if kind == "KeyFigures" { key-figures(part.items) }
  else if kind == "Facts" {
    set text(size: 9.5pt)
    block(above: 1em, below: 1.2em, grid(
      columns: (1fr, 3fr),
      column-gutter: 1em,
      row-gutter: 0.7em,
      ..part.items.map(((name, value)) => (text(fill: muted, inline(name)), [#inline(value)])).flatten(),
    ))
  }
  else if kind == "Table" { grid-of(part) }
  else if kind == "Figure" { picture(part) }
  else if kind == "Panels" {
    for pair in part.figures.chunks(2) {
      block(breakable: false, above: 1.1em, below: 1.3em, grid(columns: (1fr, 1fr), column-gutter: 5mm, ..pair.map(picture)))
    }
  }
  else if kind == "Section" {
    heading(level: level, part.title)
    draw(part.blocks, level + 1)
  }
}

#if report.simulated {
  block(width: 100%, inset: 7pt, fill: rgb("#f0e442"), strong(words.simulated-report))
}
#for file in report.attachments {
  pdf.attach(file.name, bytes(file.content), relationship: "source", mime-type: "text/plain", description: file.description)
}
#let title = {
  block(below: 0.9em, text(size: 21pt, weight: "bold", report.title))
  text(fill: muted, report.subtitle)
}
#if report.title_block == none {
  block(width: 100%, below: 1.2em, inset: (bottom: 7pt), stroke: (bottom: 1pt + accent), title)
} else {
  let about = report.title_block
  let office = {
    if about.logo_svg != "" { block(below: 0.5em, image(bytes(about.logo_svg), format: "svg")) }
    text(size: 9pt, fill: muted, about.office)
  }
  let field(name, value) = [#text(size: 7.5pt, fill: muted, name) \ #value#sym.zws]
  let row(columns, cells) = block(above: 0pt, below: 0pt, grid(
    columns: columns, inset: (x: 5pt, y: 4pt), stroke: 0.5pt + muted, ..cells,
  ))
  block(below: 0.9em, grid(
    columns: (1fr, if about.logo_svg + about.office == "" { 0pt } else { 48mm }),
    align: (left + bottom, right + bottom), title, office,
  ))
  set text(size: 9.5pt)
  set par(leading: 0.45em)
  row((3fr, 2fr) * 2, about.facts.map(((name, value)) => field(name, value)))
  row((3fr, 2fr) * about.signatures.len(), about.signatures.map(((role, name)) => (field(role, name), field(words.signature, ""))).flatten())
}
#if report.opening != "" { block(above: 1.1em, heading(numbering: none, report.opening)) }

#let first-section = report.blocks.position(part => part.kind == "Section")
#draw(report.blocks.slice(0, first-section), 1)
#if first-section != none {
  // The contents share page one where they fit. The first section never does.
  block(breakable: false, above: 1.8em, [#outline(title: words.contents, depth: 1)#metadata(none)<contents>])
  context if locate(<contents>).page() == 1 { pagebreak(weak: true) }
  draw(report.blocks.slice(first-section), 1)
}
