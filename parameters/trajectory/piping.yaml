# A made-up trajectory. One file, a case per row of piping-sections.csv; the section column of
# piping-scenarios.csv hands each of them its own scenarios.
method: piping
title: Piping, voorbeeldtraject
trajectory: {id: voorbeeld, signal_value: 1/10000, lower_limit: 1/3000, length: 4800}
report: {project: Voorbeeldtraject (fictief), status: voorbeeld}
length_effect: {a: 0.9}
sections: piping-sections.csv
scenarios: piping-scenarios.csv
