# A made-up regional dike behind the trajectory. It has a norm of its own, and no part in the assembly.
method: regional_dike
title: Boezemkade achter het voorbeeldtraject
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
section: {name: Molenkade, x: 151900, y: 531000, x_end: 151900, y_end: 531800}
ipo_class: IV
schematisation_factor: 1.15
layers: layers.csv
slip_planes:
  - {name: binnentalud, model: bishop, safety_factor: 1.21}
