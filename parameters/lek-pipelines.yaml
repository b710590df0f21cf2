# A made-up dike with a berm and a ditch, to show the keys that the Waal example does not use.
# The expected values follow from the tables and equations of the filter, worked out apart from the program.
method: pipelines
title: Leidingen langs de Lek, dijk met berm
trajectory: {lower_limit: 1/10000, length: 25000}
section: {name: Voorbeeld}
river: lower_lek
dike:
  height: 5.5
  core: clay
  orientation: ZW
  outer_toe: -16.5
  outer_crest: 0
  inner_crest: 8
  berm_start: 20
  berm_end: 32
  berm_height: 1.5
  inner_toe: 36.5
  ditch: 44
  ditch_depth: 1.5
  foreland_length: 30
cover: {thickness: 9, foreland_thickness: 2, composition: clay_with_peat}
overrides: # within the mechanism's zone, for every pipe
  overtopping: {value: 0.001, reason: "Fictieve Hydra-NL-berekening: kans op 0,1 l/s/m bij de werkelijke kruinhoogte."}

pipes: # without a_macro, it is calculated where it is needed
  - {name: W1, medium: water, material: PVC, diameter_mm: 110, pressure_bar: 3, line: outer_toe, distance: 25,
     failure_rate: 2.0e-5}
  - {name: G1, medium: gas, material: PE, diameter_mm: 110, pressure_bar: 0.1, line: inner_crest, failure_rate: 3.0e-5}
  - {name: W2, medium: water, material: AC, diameter_mm: 90, pressure_bar: 3, x: 22, failure_rate: 8.0e-5,
     crater_radius: 6.4, crater_depth: 1.5, a_macro: 0.75}
  - {name: G2, medium: gas, material: PE, diameter_mm: 160, pressure_bar: 1, line: inner_toe, distance: 25,
     failure_rate: 3.0e-5}
  - {name: G3, medium: gas, material: staal, diameter_mm: 200, pressure_bar: 8, x: -60, failure_rate: 1.0e-5, drilled: true}

expect:
  verdict: further_analysis
  conditions: {wave_attack: 0.1, overtopping: 0.010, berm_length: 12}
  pipes:
    W1:
      x: -41.5
      entry_cover: 0.3
      seepage_paths:
        foreland: {seepage_length: 72.8, exit_cover: 9.0}
        ditch: {seepage_length: 80.3, exit_cover: 7.5}
      verdict: pass
    G1: {crater_radius: 1.3, residual_width: 6.7, failure_probability: 7.5e-8, verdict: pass}
    W2:
      residual_width: 4.6
      seepage_length: 64.2
      exit_cover: 9.0
      given_leak: 3.0e-5
      mechanism: leak
      verdict: further_analysis
    G2: {x: 61.5, seepage_length: 106.0, exit_cover: 7.7, uplift: crater}
    G3: {verdict: further_analysis}
