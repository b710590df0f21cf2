# A made-up trajectory, with its pipes in a table.
method: pipelines
title: Leidingen Dorpsdijk, voorbeeldtraject
trajectory: {id: voorbeeld, signal_value: 1/10000, lower_limit: 1/3000, length: 4800}
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
section: {name: Dorpsdijk, start: 1400, end: 2600, x: 151300, y: 530300, x_end: 152500, y_end: 530300}
river: waal
dike: # x runs landward [m]
  height: 5
  core: clay
  orientation: Z
  outer_toe: -15
  outer_crest: 0
  inner_crest: 8
  inner_toe: 24
  foreland_length: 40
cover: {thickness: 3.5, foreland_thickness: 3.5, composition: clay_with_peat}
pipes: pipes.csv
