import csv

from dijkkans.methods import piping

TRAJECTORY = {"signal_value": "1/10000", "lower_limit": "1/3000", "length": 30000}
AQUIFER = {"seepage_length": 65, "aquifer_thickness": 20, "permeability_m_day": 35, "d70_um": 280}
SELLMEIJER = {"exit_level": 0, "cover_thickness": 2, **AQUIFER}
COVERED = {**SELLMEIJER, "cover_unit_weight": 16.5, "damping_factor": 0.8}
MODELLED = {"exit_level": 1, "cover_thickness": 2}


def case(*scenarios, **changes):
    given = {"method": "piping", "trajectory": TRAJECTORY, "length_effect": {"a": 0.9}, "water_level": 4}
    return piping.Case.model_validate({**given, "scenarios": scenarios, **changes})


def assess(*scenarios, **changes):
    return piping.assess(case(*scenarios, **changes))


def rows(path, delimiter=","):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter=delimiter))
