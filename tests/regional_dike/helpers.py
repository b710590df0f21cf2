from dijkkans.methods import regional_dike

CLAY = {"name": "klei", "soil": "clay", "cohesion": 4, "friction_angle": 25}


def case(*layers, factor=None, **changes):
    planes = [] if factor is None else [{"name": "talud", "model": "bishop", "safety_factor": factor}]
    given = {"method": "regional_dike", "ipo_class": "III", "layers": layers, "slip_planes": planes}
    return regional_dike.Case.model_validate(given | changes)


def assess(*layers, **changes):
    return regional_dike.assess(case(*layers, **changes))


def mentions(result, words):
    return any(words in warning for warning in result.warnings)
