"""The geometry, mobility and soil that the tests work with, as given or derived (§3.3.1)."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from dijkkans.methods.flow_slide.bed import Bed
from dijkkans.methods.flow_slide.case import Case, Channel, Layer, Profile, Scenario, Survey
from dijkkans.schema import Problem, Problems

MINIMUM_MOBILITY = 0.01  # m/year, §3.3.1
LOOSEST_THICKNESS = 5.0  # m, §3.3.1


@dataclass(frozen=True, kw_only=True)
class Geometry:
    """Without a profile the edge lies at x = 0 and, unless its level is given, at z = 0."""

    depth: float
    slope: float
    height_above_low_water: float
    foreshore_width: float | None
    allowed_retrogression: float | None
    edge: float
    edge_level: float
    toe: float
    toe_level: float
    bottom_level: float
    influence_line: float | None
    bed: Bed = field(repr=False)


@dataclass(frozen=True)
class Movement:
    """How fast the bank moved between two surveys, in m/year."""

    start: float
    end: float
    waterline: float
    mid_slope: float
    toe: float


def equivalent_dike_slope(dike_height: float, outer_slope: float, foreshore_width: float) -> float:
    """cot α′ = cot α_dike + B / (2·h_dike), with h_dike and B in m (§3.3.1)."""
    return outer_slope + foreshore_width / (2 * dike_height) if dike_height else math.inf


def fictitious_height(
    depth: float, height_above_low_water: float, dike_height: float, slope: float, dike_slope: float
) -> float:
    """H_R = H + Δh + 2·h_dike·cot α / cot α′, in m (figure 3.3). `dike_slope` is cot α′."""
    return depth + height_above_low_water + 2 * dike_height * slope / dike_slope


def geometry(case: Case) -> Geometry:
    """Where a value is given and also follows from the profile, the less favourable of the two counts."""
    profile = case.profile
    bed, edge, toe = _surveyed(profile) if profile else _schematised(case.channel)
    edge_level, toe_level = bed.level(edge), bed.level(toe)
    bottom_level = bed.between(edge, bed.x[-1]).deepest()[1]
    depth, slope = case.channel.depth, case.channel.slope
    dry, widths, lengths = (
        [case.channel.height_above_low_water],
        [case.foreshore_width],
        [case.allowed_retrogression],
    )
    if profile:
        depth, slope = edge_level - bottom_level, _mean_slope(toe - edge, edge_level - toe_level)
        dry.append(_difference(edge_level, profile.low_water_level))
        widths.append(_difference(edge, profile.outer_toe))
        lengths.append(_difference(edge, profile.influence_line))
    assert depth is not None and slope is not None
    allowed = min(known(lengths), default=None)
    return Geometry(
        depth=depth,
        slope=slope,
        height_above_low_water=min(max([0.0, *known(dry)]), depth),
        foreshore_width=min(known(widths), default=None),
        allowed_retrogression=allowed,
        edge=edge,
        edge_level=edge_level,
        toe=toe,
        toe_level=toe_level,
        bottom_level=bottom_level,
        influence_line=_difference(edge, allowed),
        bed=bed,
    )


def known(values: Iterable[float | None]) -> list[float]:
    return [value for value in values if value is not None]


def _difference(first: float, second: float | None) -> float | None:
    return None if second is None else first - second


def _surveyed(profile: Profile) -> tuple[Bed, float, float]:
    bed = Bed(tuple(point.x for point in profile.points), tuple(point.z for point in profile.points))
    return bed, profile.channel_edge, profile.channel_toe


def _schematised(channel: Channel) -> tuple[Bed, float, float]:
    assert channel.depth is not None and channel.slope is not None
    top, toe = channel.edge_level or 0.0, channel.depth * channel.slope
    points = {0.0: top, toe: top - channel.depth}
    if channel.bottom_width is not None:
        far_toe = toe + channel.bottom_width
        points[far_toe] = top - channel.depth
        points[far_toe + channel.depth * (channel.opposite_slope or channel.slope)] = top
    return Bed(tuple(points), tuple(points.values())), 0.0, toe


def _mean_slope(run: float, fall: float) -> float:
    if fall < 0.1 or not 0.5 <= run / fall <= 500:
        message = (
            f"the bed falls {fall:.3g} m over {run:.4g} m from channel_edge to here; place both so that it "
            "falls at least 0.1 m, at a slope between 1:0.5 and 1:500, and give z as a level, not a depth"
        )
        raise Problems(Problem(("profile", "channel_toe"), message))
    return run / fall


def movements(surveys: Sequence[Survey], slope: float) -> tuple[Movement, ...]:
    """The three speeds of §3.3.1 between each pair of successive surveys; the toe's is times cot α_R."""
    return tuple(
        Movement(
            old.year,
            new.year,
            waterline=abs(new.waterline - old.waterline) / (new.year - old.year),
            mid_slope=abs(new.mid_slope - old.mid_slope) / (new.year - old.year),
            toe=max(0.0, old.toe_level - new.toe_level) * slope / (new.year - old.year),
        )
        for old, new in pairwise(sorted(surveys, key=lambda survey: survey.year))
    )


def mobility(given: float | None, moved: Sequence[Movement]) -> float | None:
    """V_lokaal in m/year: the largest speed, and at least 0.01 (§3.3.1)."""
    speeds = known([given, *(max(step.waterline, step.mid_slope, step.toe) for step in moved)])
    return max(MINIMUM_MOBILITY, *speeds) if speeds else None


def granular_parts(layers: Sequence[Layer], top: float, bottom: float) -> list[tuple[float, Layer]]:
    """The sand and silt layers between two levels, each with its thickness there in m."""
    parts = [(min(layer.top, top) - max(layer.bottom, bottom), layer) for layer in layers if layer.granular]
    return [(thickness, layer) for thickness, layer in parts if thickness > 1e-6]


def mean_grain_size(layers: Sequence[Layer], key: str, top: float, bottom: float) -> float | None:
    """`d50_um` or `d15_um` over the sand and silt between two levels, weighted by thickness (§3.3.1)."""
    parts = [(thickness, getattr(layer, key)) for thickness, layer in granular_parts(layers, top, bottom)]
    return None if any(size is None for _, size in parts) else _weighted_mean(parts)


def loosest_state_parameter(layers: Sequence[Layer], top: float, bottom: float) -> float | None:
    """ψ5m: the mean over the loosest 5 m of sand and silt between two levels, adjoining or not (§3.3.1)."""
    parts = [
        (thickness, layer.state_parameter or 0.0) for thickness, layer in granular_parts(layers, top, bottom)
    ]
    taken, left = [], LOOSEST_THICKNESS
    for thickness, state_parameter in sorted(parts, key=lambda part: -part[1]):
        taken.append((min(thickness, left), state_parameter))
        left -= taken[-1][0]
    return _weighted_mean(taken)


def _weighted_mean(parts: Sequence[tuple[float, float]]) -> float | None:
    total = math.fsum(weight for weight, _ in parts)
    return math.fsum(weight * value for weight, value in parts) / total if total else None


def soil_values(scenario: Scenario, index: int, site: Geometry, height: float) -> tuple[float, float]:
    """ψ5m and the mean d50 in µm: as given, or else from the layers. `height` is H_R in m."""
    layers, top, floor = scenario.layers, site.edge_level, site.bottom_level - height / 2
    state_parameter, d50 = scenario.state_parameter, scenario.d50_um
    if state_parameter is not None and d50 is not None:
        return state_parameter, d50
    lowest = floor if state_parameter is None else site.bottom_level
    if layers[0].top < top - 1e-3 or layers[-1].bottom > lowest + 1e-3:
        message = f"§3.3.1 needs the soil from {top:.3f} down to {lowest:.3f} m+NAP; extend the layers"
        raise Problems(Problem(("scenarios", index, "layers"), message))
    if state_parameter is None:
        state_parameter = loosest_state_parameter(layers, top, floor)
    d50 = d50 or mean_grain_size(layers, "d50_um", top, site.bottom_level)
    if state_parameter is None or d50 is None:
        message = "the slope holds no sand or silt to take a mean over; give state_parameter and d50_um"
        raise Problems(Problem(("scenarios", index, "layers"), message))
    return state_parameter, d50


def finest_grain_size(case: Case, site: Geometry, key: str) -> tuple[float | None, bool]:
    """The smallest mean `d50_um` or `d15_um` that the case holds, and whether every scenario has one."""
    end = case.profile.revetment_end if case.profile else None
    # Footnote 2 speaks of the whole slope, table 3.2 of its unprotected part.
    tops = [site.edge_level] if end is None else [site.edge_level, site.bed.level(end)]
    overall = known([getattr(case.simple_test, key, None)])
    per_scenario = [
        known([getattr(s, key), *(mean_grain_size(s.layers, key, top, site.bottom_level) for top in tops)])
        for s in case.scenarios
        if s.probability > 0
    ]
    sizes = overall + [size for found in per_scenario for size in found]
    return min(sizes, default=None), bool(overall or (per_scenario and all(per_scenario)))
