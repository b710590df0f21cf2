"""The equations of Deltares (2023), the filter for parallel pipelines. Lengths are in m."""

import math
from collections.abc import Sequence
from itertools import pairwise

from dijkkans.methods.macro_stability.formulas import beta_from_safety_factor, damage_factor
from dijkkans.methods.pipelines import tables
from dijkkans.methods.pipelines.choices import Core, Uplift
from dijkkans.methods.piping.formulas import GRAVITY, WATER_WEIGHT
from dijkkans.reliability import beta_of

# B.1.3
EROSION_CONSTANT = 0.78
STORM_HOURS = 6.0
STANDARD_TAN_SLOPE = 1 / 3
# Eq. 4.38: the head in the aquifer falls by 1 m in 100 m.
HEAD_GRADIENT = 0.01


def exact(length: float) -> float:
    """A sum of typed lengths without its binary noise, so that −25.8 + 7.8 lies on the line at −18."""
    return round(length, 9)


def meets(probability: float, required: float) -> bool:
    """Strictly below the requirement; equal within 1e-9 of it is not (eq. 3.1)."""
    return probability < required * (1 - 1e-9)


def segment_probability(failure_rate: float | None) -> float:
    """P(F_L) per year from the rate per m per year; 1 for an unknown rate (eq. 3.2, §3.1)."""
    return 1.0 if failure_rate is None else min(1.0, tables.SEGMENT_LENGTH * failure_rate)


def allowed_transition(required: float, path_probability: float) -> float:
    """The largest probability of dike failure that one failure path can bear (eq. 3.6, 3.9, 3.12)."""
    return required / path_probability if path_probability > required else 1.0


def water_crater_radius(diameter_mm: float, pressure_bar: float) -> float:
    """R = 8·(H³·D⁵)^(1/8), with 10 m of head per bar and D in m; it reproduces table A.1."""
    return 8 * math.pow((10 * pressure_bar) ** 3 * (diameter_mm / 1000) ** 5, 1 / 8)


def residual_width(
    x: float, radius: float, outer_crest: float, inner_crest: float, height: float, core: Core
) -> float:
    """B_rest: eq. 4.8 to 4.11 beside the crest, and under it the wider of the two pieces left (eq. 4.7)."""
    outer_piece, inner_piece = x - radius - outer_crest, inner_crest - x - radius
    slumped = 0 if outer_crest <= x <= inner_crest else tables.RESIDUAL_SLOPE[core] * height
    return max(0.0, exact(max(outer_piece, inner_piece) - slumped))


def erosion_volume(wave_height: float, peak_period: float, tan_slope: float = STANDARD_TAN_SLOPE) -> float:
    """Clay eroded in a storm of 6 hours, in m³/m, from Hs in m and Tp in s (eq. B.2, B.3)."""
    if wave_height <= 0.4:
        return 0.0
    steepness = wave_height / (GRAVITY * peak_period**2 / math.tau)
    size = 466 * EROSION_CONSTANT * wave_height**2 * (wave_height - 0.4) ** 2
    growth = -math.expm1(-0.079 * STORM_HOURS / wave_height**2)
    return size * tan_slope * min(3.6, 0.0061 / math.pow(steepness, 1.5)) * growth


def erosion_frequency(waves: Sequence[tuple[float, float, float]], tan_slope: float) -> float:
    """The yearly frequency at which 5 m³/m erodes (eq. B.1), from rising (return period, Hs, Tp).

    Hs and Tp are linear in ln T. Nothing is extrapolated: 1 before the first point, 1/T after the last.
    """

    def erodes(height: float, period: float) -> bool:
        return erosion_volume(height, period, tan_slope) >= tables.ALLOWED_EROSION

    if erodes(*waves[0][1:]):
        return 1.0
    for (years0, height0, period0), (years1, height1, period1) in pairwise(waves):
        if erodes(height1, period1):
            low, high = 0.0, 1.0
            for _ in range(50):
                part = (low + high) / 2
                reached = erodes(height0 + part * (height1 - height0), period0 + part * (period1 - period0))
                low, high = (low, part) if reached else (part, high)
            return 1 / (years0 * math.pow(years1 / years0, low))
    return 1 / waves[-1][0]


def length_to_crater(x: float, radius: float, outer_toe: float, foreland_length: float) -> float:
    """The seepage length to an exit in the crater (eq. 4.28, 4.30)."""
    return x - 2 / 3 * radius - outer_toe + foreland_length


def length_from_crater(x: float, radius: float, exit_x: float) -> float:
    """The seepage length from an entry in the crater to the inner toe or the ditch (eq. 4.33, B.11)."""
    return exit_x - x - 2 / 3 * radius


def cover_left(thickness: float, depth: float) -> float:
    """The cover under a crater or ditch (eq. 4.29, 4.31, B.12)."""
    return max(0.0, exact(thickness - depth))


def aquifer_head(height: float, crest_width: float) -> float:
    """The head under the inner toe, above ground level (eq. 4.38)."""
    return height - tables.FREEBOARD - HEAD_GRADIENT * (6 * height + crest_width)


def uplift_head(thickness: float, unit_weight: float, crater_depth: float = 0.0) -> float:
    """The head above ground level that lifts the cover (eq. 4.39) or a crater's floor (eq. 4.40)."""
    return (thickness - crater_depth) * unit_weight / WATER_WEIGHT - thickness


def uplift_situation(head: float, cover_head: float, crater_head: float) -> Uplift:
    """Eq. 4.41, from the heads of eq. 4.38 to 4.40."""
    return Uplift.COVER if head >= cover_head else Uplift.CRATER if head >= crater_head else Uplift.NONE


def damaged_beta(a_macro: float, intact_factor: float) -> float:
    """β of the damaged dike; `intact_factor` is the intact safety factor over γd (eq. B.13, B.14)."""
    return beta_from_safety_factor(a_macro * intact_factor, model_factor=1.0)


def a_macro_for(probability: float, intact_factor: float) -> float | None:
    """The A_macro that gives this transition probability; None where even 1 is not enough."""
    needed = max(0.0, damage_factor(beta_of(probability)))
    return None if needed >= intact_factor else needed / intact_factor
