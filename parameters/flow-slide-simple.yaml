# The simple test, steps 1a to 1e, on a surveyed profile. The profile and the soil are an illustration;
# the expected values come from a hand calculation. x runs from the dike's outer toe towards the channel.
method: flow_slide
title: Zettingsvloeiing, eenvoudige toets
section: {name: voorbeeldvak met bestorting, length: 300}
dike: {height: 5, outer_slope: 3}
mobility: 0.3 # m per year
profile:
  outer_toe: 0
  influence_line: 10
  channel_edge: 60
  revetment_end: 75
  channel_toe: 156
  low_water_level: -1
  points:
    - [-15, 6]
    - [0, 1]
    - [60, 1]
    - [75, -2]
    - [103, -6]
    - [139, -10]
    - [156, -11]
    - [220, -11]
simple_test:
  worst_profile_known: false # step 1a then adds a metre of margin for each year
  years_to_next_assessment: 12
  artificial_foreshore: false
  d50_um: 240
  d15_um: 140

expect:
  verdict: pass
  fictitious_height: 22.89
  simple_test:
    reason: no_slide
    harm: {margin: 36.0, signalling_crossing: 150.0, profile_crossing: 112.0, harmless: false}
    revetment_chord: {slope: 7.00}
    steepest_chord: {slope: 5.80}
    critical_slope: 6.89
    breaching: {height: 9.00, possible: false}
