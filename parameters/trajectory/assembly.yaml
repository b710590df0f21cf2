# The safety verdict of the made-up trajectory: four mechanisms from the files beside this one, and
# two that were assessed elsewhere.
method: assembly
title: Veiligheidsoordeel fictief traject
trajectory: {id: voorbeeld, signal_value: 1/10000, lower_limit: 1/3000, length: 4800}
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
mechanisms:
  - {name: STPH, sections: piping.yaml}
  - {name: STBI, sections: macro-stability.yaml}
  - name: GEKB
    combine: governing
    length_effect_factor: 2
    correlated: true
    sections:
      - {name: West, start: 0, end: 1400, failure_probability: 1/250000}
      - {name: Dorpsdijk, start: 1400, end: 2600, failure_probability: 1/40000}
      - {name: Oost, start: 2600, end: 4800, failure_probability: 1/400000}
  - {name: HTKW, correlated: true, failure_probability: 1/90000}
  - {name: VLZV, sections: flow-slide.yaml}
  - {name: Leidingen, sections: pipelines.yaml}
