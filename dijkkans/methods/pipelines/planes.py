"""The lowest Uplift-Van factor among a grid of planes that take away part of the crest.

A free search is too slow for hundreds of craters, and ends a little differently for each. On a grid, craters
that do not differ where it matters get the very same factor.
"""

import math
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from dijkkans.methods.pipelines.case import Dike
from dijkkans.stability.searching import DEEP_MINIMUM_DEPTH
from dijkkans.stability.section import CrossSection, Strength
from dijkkans.stability.shapes import Pairs
from dijkkans.stability.solver import Solver
from dijkkans.stability.stresses import Array
from dijkkans.stability.strips import Strips, ground_surface

SLICE_WIDTH = 2.0  # m, and at least 25 slices
CLEAR = 0.01  # m that a plane keeps from a boundary or corner, so that its side is certain
TANGENT_STEP = 1.25  # m
# Tangent levels reach at least and at most this far below the toe, in m.
DEPTHS = (5.0, 20.0)
ENTRY_POINTS = 3
CENTRES = 16
# A tangent level is dropped once it has settled, or its factor is this many times the lowest.
CONTENDERS = 1.12


class Grid:
    """A circle is (x of its centre, radius); arrays of them have a row per tangent level."""

    def __init__(self, section: CrossSection, dike: Dike) -> None:
        self.dike, self.surface = dike, ground_surface(section)
        self.tangents = _tangent_levels(section, dike, self.surface)
        # Surface slides do not count (chapter 4).
        self.minimum_depth = (section.limits and section.limits.minimum_depth) or DEEP_MINIMUM_DEPTH
        self.entries = np.linspace(dike.inner_crest - CLEAR, dike.outer_crest, ENTRY_POINTS)

    def lowest(
        self, section: CrossSection, exits: list[float], trench: tuple[float, float] | None = None
    ) -> tuple[float, float]:
        """The factor, infinite if nothing slides, and the x of its passive centre, chosen from `exits`."""
        solver = Solver(section, slice_width=SLICE_WIDTH)
        tangents, found = self.tangents, (math.inf, self.dike.inner_toe)
        if trench:
            start, end = trench[0] + CLEAR, trench[1] - CLEAR
            floor = _levels(solver.surface, [start, end])
            found = self._to_wall(solver, start, floor[0]), start
            # The level whose quarter circle just spans the trench.
            if (spanning := floor[1] - (end - start) + 2 * CLEAR) > tangents[0]:
                tangents = np.append(tangents, spanning)
        passives = _passives(solver.surface, np.tile(exits, (len(tangents), 1)), tangents)
        # And quarter circles that come up in a corner of the ground, such as the foot of a trench's wall.
        corners = np.array([point for point in solver.surface if point[0] > self.dike.inner_crest])
        depths = corners[:, 1] - tangents[:, None]
        quarters = np.stack([corners[:, 0] - 1.001 * depths - CLEAR, 1.001 * depths], axis=2)
        passives = np.concatenate([passives, quarters], axis=1)
        actives = self._usual_actives(tangents)
        if trench:
            furthest = np.maximum(start, end - (floor[1] - tangents) - 2 * CLEAR)[:, None]
            centres = np.minimum(start + np.array([0, 1, 2, 4, 6, 9, 12, 16]), furthest)
            actives = np.concatenate([actives, self._actives(tangents, self.entries[0], centres)], axis=1)

        # First the planes without a horizontal part, Bishop's circles among them.
        tied = np.concatenate([_passives(solver.surface, actives[..., 0], tangents), actives], axis=1)
        repeats = tied.shape[1] // actives.shape[1]
        factor, _, passive = self._best(solver, tangents, np.tile(actives, (1, repeats, 1)), tied)
        found = min(found, (float(factor.min()), float(passive[factor.argmin(), 0, 0])))
        # At one tangent level the two circles add up almost independently, so each is then chosen in turn.
        # The first active circle lies early, because the passive one cannot come before it.
        early = abs(actives[:, :CENTRES, 0] - (self.dike.slope_foot - self.dike.height / 2)).argmin(axis=1)
        active = actives[np.arange(len(tangents)), early][:, None]
        for _ in range(3):
            before, _, passive = self._best(solver, tangents, active, passives)
            factor, active, _ = self._best(solver, tangents, actives, passive)
            found = min(found, (float(factor.min()), float(passive[factor.argmin(), 0, 0])))
            keep = (factor < before) & (factor <= CONTENDERS * factor.min())
            if not keep.any():
                break
            tangents, actives, passives, active = tangents[keep], actives[keep], passives[keep], active[keep]
        return found

    def _actives(self, tangents: Array, entry: float, centres: Array) -> Array:
        """The circles about these x that enter the crest at `entry`."""
        height = _levels(self.surface, entry) - tangents[:, None]
        return np.stack([centres, ((centres - entry) ** 2 + height**2) / (2 * height)], axis=2)

    def _usual_actives(self, tangents: Array) -> Array:
        parts = []
        for entry in self.entries:
            height = _levels(self.surface, entry) - tangents
            furthest = np.maximum(self.dike.inner_toe + 4 + height - self.dike.height, entry + 2 * height)
            centres = np.linspace(entry + 1.001 * height, furthest, CENTRES, axis=1)
            parts.append(self._actives(tangents, entry, centres))
        return np.concatenate(parts, axis=1)

    def _to_wall(self, solver: Solver, x: float, floor: float) -> float:
        """The lowest factor of the circles, almost straight to round, from the crest to the near wall's foot."""
        entry = np.stack([self.entries, _levels(self.surface, self.entries)], axis=1)[:, None]
        chord = np.array([x - 2 * CLEAR, floor + 5 * CLEAR]) - entry
        offsets = np.array([0.7, 1, 1.5, 2.2, 3.2, 5, 8, 14, 25])[:, None]
        centres = entry + chord / 2 + offsets * chord[..., ::-1] * (-1, 1)
        radii = np.linalg.norm(centres - entry, axis=2, keepdims=True)
        return float(self._factors(solver, np.concatenate([centres, radii], axis=2).reshape(-1, 3)).min())

    def _factors(self, solver: Solver, rows: Array) -> Array:
        found = solver.factors(rows)
        counts = (found.direction > 0) & (found.entry_x <= self.dike.inner_crest)
        counts &= found.depth >= self.minimum_depth
        return np.where(counts & ~np.isnan(found.safety_factor), found.safety_factor, math.inf)

    def _best(
        self, solver: Solver, tangents: Array, actives: Array, passives: Array
    ) -> tuple[Array, Array, Array]:
        """Per tangent level the lowest factor and its two circles."""
        actives, passives = np.broadcast_arrays(actives, passives)
        level = np.broadcast_to(tangents[:, None], actives.shape[:2])
        passive_x = np.maximum(passives[..., 0], actives[..., 0])
        columns = [actives[..., 0], level + actives[..., 1], passive_x, level + passives[..., 1], level]
        factors = self._factors(solver, np.stack(columns, axis=2).reshape(-1, 5)).reshape(level.shape)
        best = np.arange(len(tangents)), factors.argmin(axis=1)
        return factors[best], actives[best][:, None], passives[best][:, None]


def _levels(surface: Pairs, xs: ArrayLike) -> Array:
    return np.asarray(np.interp(np.asarray(xs, dtype=float), *np.array(surface).T))


def _passives(surface: Pairs, xs: Array, tangents: Array) -> Array:
    """Passive circles at `xs`. The smallest just reaches the ground where it comes up."""
    heights = _levels(surface, xs) - tangents[:, None]
    at_exit = _levels(surface, xs + heights) - tangents[:, None]
    radii = (at_exit, heights, 1.5 * heights)
    return np.concatenate([np.stack([xs, 1.001 * radius], axis=2) for radius in radii], axis=1)


def _tangent_levels(section: CrossSection, dike: Dike, surface: Pairs) -> Array:
    """Just above each layer boundary under the toe, and evenly from the slope's foot downward."""
    cells = Strips(section.stages()[-1]).columns([dike.inner_toe, dike.inner_toe + 1e-3])[0]
    foot, toe = _levels(surface, [dike.slope_foot, dike.inner_toe])
    soils = {soil.name: soil for soil in section.soils}
    base = max(cells[-1].left, toe - DEPTHS[1])
    # Under the last undrained layer, deeper planes only gain strength.
    soft = [
        below.left
        for cell, below in pairwise(cells)
        if cell.layer is not None
        and soils[section.layers[cell.layer].soil].below is not Strength.MOHR_COULOMB
    ]
    deepest = max(base, min(min(soft, default=base), toe - DEPTHS[0]))
    even = np.linspace(deepest, foot, math.ceil((foot - deepest) / TANGENT_STEP) + 1)
    boundaries = [cell.left for cell in cells if cell.left >= deepest]
    return np.unique(np.concatenate([even, boundaries]).round(6)) + CLEAR
