"""The slide's two areas: by eq. 2.4 in a wide channel, and numerically over the real bed (§3.3.3.1)."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dijkkans.methods.flow_slide.bed import Bed
from dijkkans.methods.flow_slide.retrogression import (
    CORRECTION,
    MEAN_COT_BETA,
    STEEP_SHARE,
    LimitState,
    beta_at,
    pivot_depth,
)
from dijkkans.methods.flow_slide.site import Geometry
from dijkkans.reliability import probability_of, threshold


@dataclass(frozen=True, kw_only=True)
class Slide:
    """Eq. 2.4 filled in, with lengths in m and areas in m²; `surface` is the bed that it leaves."""

    cot_gamma: float
    a: float
    b: float
    steep_height: float
    pivot_depth: float
    length: float
    area_lost: float
    area_gained: float
    surface: Bed = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class VolumeBalance:
    """The slide at the cot γ of `Slide` over the real bed, and the β at which it is as long as allowed."""

    length: float
    area_lost: float
    area_gained: float
    beta: float
    corrected_beta: float
    probability: float
    surface: Bed = field(repr=False)


def slide(site: Geometry, state: LimitState, cot_gamma: float) -> Slide | None:
    """None where eq. 2.4 gives no slide with a steep and a flat part."""
    a, b, steep_height = cot_gamma - site.slope, cot_gamma - MEAN_COT_BETA, STEEP_SHARE[0] * site.depth
    length = state.length(cot_gamma)
    if length <= 0 or b <= 0:
        return None
    x = float(pivot_depth(site.depth, steep_height, a, b, state.area_ratio))
    return Slide(
        cot_gamma=cot_gamma,
        a=a,
        b=b,
        steep_height=steep_height,
        pivot_depth=x,
        length=length,
        area_lost=(a * x**2 - b * steep_height**2) / 2,
        area_gained=a * (site.depth - x) ** 2 / 2,
        surface=surface(site, length, cot_gamma),
    )


def surface(site: Geometry, length: float, cot_gamma: float) -> Bed:
    """The two-slope profile that starts `length` m behind the edge and runs down to the bottom's level."""
    steep_height, start = STEEP_SHARE[0] * site.depth, site.edge - length
    knee = start + steep_height * MEAN_COT_BETA
    x = (start, knee, knee + (site.depth - steep_height) * cot_gamma)
    return Bed(x, (site.edge_level, site.edge_level - steep_height, site.bottom_level))


def areas(bed: Bed, after: Bed, toe: float) -> tuple[float, float]:
    """The area lost and the area gained, in m². The deposit ends where it meets the bed beyond the toe."""
    x = np.union1d(bed.x, [*after.x, toe])
    x = x[x >= after.x[0]]
    rise = np.interp(x, after.x, after.z) - np.interp(x, bed.x, bed.z)
    # Once the new surface has met the bed beyond the toe, the ground there neither slides nor fills.
    (met,) = np.nonzero((x >= toe) & (rise <= 0))
    end = met[0] + 1 if len(met) else len(x)
    near = x <= toe
    return _area_above(x[near], -rise[near]), _area_above(x[:end], rise[:end])


def _area_above(x: Any, y: Any) -> float:
    """The integral of max(y, 0) for a y that is linear between the points."""
    positive = np.maximum(y, 0)
    height, swing = positive[:-1] + positive[1:], np.abs(y[:-1]) + np.abs(y[1:])
    return math.fsum(np.diff(x) * height**2 / np.where(swing > 0, swing, 1) / 2)


def volume_balance(site: Geometry, state: LimitState, cot_gamma: float) -> VolumeBalance:
    """Shift the two-slope profile until the area lost is c times the area gained."""
    # Like eq. 2.4, this takes the foreshore as level.
    bed = site.bed.between(site.edge, site.bed.x[-1])

    def surplus(length: float, cot_gamma: float) -> float:
        lost, gained = areas(bed, surface(site, length, cot_gamma), site.toe)
        return lost - state.area_ratio * gained

    # Shifted this far, the whole profile lies behind the edge and nothing is gained.
    furthest = site.depth * (cot_gamma + MEAN_COT_BETA)
    length = 0.0
    if surplus(0.0, cot_gamma) < 0:
        length = threshold(lambda length: surplus(length, cot_gamma) >= 0, 0.0, furthest, 1e-7)
    after = surface(site, length, cot_gamma)
    lost, gained = areas(bed, after, site.toe)
    beta = beta_at(lambda cot_gamma: surplus(state.allowed, cot_gamma) < 0)
    return VolumeBalance(
        length=length,
        area_lost=lost,
        area_gained=gained,
        beta=beta,
        corrected_beta=beta / CORRECTION,
        probability=probability_of(beta / CORRECTION),
        surface=after,
    )
