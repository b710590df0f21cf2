# A made-up trajectory. The sections are listed here, each with what differs from the shared values.
method: flow_slide
title: Zettingsvloeiing, voorbeeldtraject
trajectory: {id: voorbeeld, signal_value: 1/10000, lower_limit: 1/3000, length: 4800}
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
dike: {height: 5, outer_slope: 3}
mobility: 0.5 # m per year
scenarios:
  - {name: vast zand, probability: 0.8, state_parameter: -0.07, d50_um: 240, cohesive_layers: almost_none}
  - {name: los zand, probability: 0.2, state_parameter: 0.0, d50_um: 210, cohesive_layers: many}
sections:
  - section: {name: Wielbocht, start: 900, end: 1400, x: 150900, y: 530000, x_end: 151300, y_end: 530300}
    channel: {depth: 13, slope: 5, height_above_low_water: 2}
    foreshore_width: 60
    allowed_retrogression: 48
  - section: {name: Veerdam, start: 4100, end: 4800, x: 153920, y: 530060, x_end: 154480, y_end: 530480}
    channel: {depth: 10, slope: 6, height_above_low_water: 2}
    foreshore_width: 90
    allowed_retrogression: 75
