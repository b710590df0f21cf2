# An illustration: a clay dike on peat, whose safety factor the solver calculates with the design values.
method: regional_dike
title: Boezemkade op veen, berekend dwarsprofiel
norm: 1/100
layers: # characteristic cohesion [kPa] and friction angle [°]; unit weights [kN/m³]
  - name: kadeklei
    soil: clay
    unit_weight: 16
    tests: # triaxial results
      - {cohesion: 5.0, friction_angle: 27.0}
      - {cohesion: 6.2, friction_angle: 29.5}
      - {cohesion: 4.4, friction_angle: 26.0}
      - {cohesion: 7.1, friction_angle: 28.0}
      - {cohesion: 5.6, friction_angle: 30.0}
  - {name: veen, soil: peat, unit_weight: 10.5, cohesion: 4.5, friction_angle: 23}
  - {name: diepe klei, soil: natural_clay, unit_weight: 15, cohesion: 5.0, friction_angle: 24}
  - {name: zand, soil: sand, unit_weight: 20, friction_angle: 32}

cross_section: # points are [x, z]; the canal is on the left
  surface: [[-20, -2.0], [-6, -2.0], [-1.5, 0.1], [1.5, 0.1], [10, -1.9], [35, -1.9]]
  layers: # from the top down
    - {soil: kadeklei, bottom: -2.3}
    - {soil: veen, bottom: -5.0}
    - {soil: diepe klei, bottom: -9.0}
    - {soil: zand, bottom: -14.0}
  phreatic_line: [[-2.5, -0.4], [1.5, -0.7], [10, -2.1]]
  loads:
    - {start: -1.25, end: 1.25, magnitude: 5}

expect: # the safety factor is checked on its circle by a separate calculation, in the tests
  verdict: pass
  ipo_class: III
  required_safety_factor: 1.08
  layers:
    kadeklei: {cohesion: 4.28, design_cohesion: 3.57, design_friction_angle: 22.75}
  safety_factor: {value: 1.42, within: 1%}
