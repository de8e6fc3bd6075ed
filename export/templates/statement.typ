#let fields = json(bytes(sys.inputs.fields))
// The words have their mathematics in LaTeX's notation.
#let typeset(words) = eval(
  words.replace("\\le", "<=").replace("{", "(").replace("}", ")"),
  mode: "markup",
)

#set document(title: fields.title, date: none)
#set page(paper: "a4", margin: 2.4cm, numbering: "1")
#set text(size: 11pt)
#set par(justify: true)
#set table(stroke: 0.5pt + gray, inset: 6pt)
#show heading: set block(below: 0.9em)

#text(20pt, strong(fields.title))

Limits: #fields.limits.

#for paragraph in fields.story [#typeset(paragraph) #parbreak()]

== Input
#typeset(fields.input_start)
#list(..fields.input_items.map(typeset))

== Output
#typeset(fields.output)

== Scoring
#typeset(fields.scoring)

#if fields.groups.len() > 0 {
  set par(justify: false)
  block(breakable: false, table(
    columns: (auto, auto, 1fr),
    [*Group*], [*Points*], [*Promises*],
    ..fields.groups.flatten().map(str),
  ))
}

#for (given, answers) in fields.samples {
  block(breakable: given.split("\n").len() > 45)[
    == Sample
    #table(columns: (1fr, 1fr), [*Input*], [*Output*], raw(given.trim()), raw(answers.trim()))
  ]
}

#emph(fields.credit)
