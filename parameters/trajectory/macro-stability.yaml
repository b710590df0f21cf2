# A made-up trajectory. The columns of the table are dotted keys, which override the values below.
method: macro_stability
title: Macrostabiliteit, voorbeeldtraject
trajectory: {id: voorbeeld, signal_value: 1/10000, lower_limit: 1/3000, length: 4800}
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
schematisation_factor: 1.1
without_overtopping:
  slip_planes:
    - {name: diep, model: uplift_van}
with_overtopping:
  slip_planes:
    - {name: diep, model: uplift_van}
    - {name: ondiep, model: spencer, shallow: true}
sections: macro-stability-sections.csv
