"""The lowest Uplift-Van factor among a fixed grid of planes that take away part of the crest.

A free search ends a little differently for every crater, and could rate a larger crater above a smaller one.
On a grid, craters that do not differ where it matters get the very same factor.
"""

import math
from itertools import pairwise

import numpy as np

from dijkkans.methods.pipelines.case import Dike
from dijkkans.stability.section import CrossSection, Strength
from dijkkans.stability.shapes import Pairs
from dijkkans.stability.solver import Solver
from dijkkans.stability.stresses import Array
from dijkkans.stability.strips import Strips, ground_surface

SLICE_WIDTH = 2.0  # m, and at least 25 slices
ABOVE_BOUNDARY = 0.01  # m
TANGENT_STEP = 1.25  # m
DEEPEST = 20.0  # m below the toe
ENTRY_POINTS = 3
CENTRES = 20
# A tangent level is dropped once it has settled, or its factor is this many times the lowest.
CONTENDERS = 1.12


class Grid:
    def __init__(self, section: CrossSection, dike: Dike) -> None:
        self.dike = dike
        surface = ground_surface(section)
        self.tangents = _tangent_levels(section, dike, surface)
        # An active circle is set by its entry point in the crest and the x of its centre.
        entries = np.linspace(dike.inner_crest - 0.01, dike.outer_crest, ENTRY_POINTS)
        heights = _levels(surface, entries) - self.tangents[:, None]
        furthest = dike.inner_toe + 4 + heights[:, :1] - dike.height
        centres = np.linspace(
            entries + 1.001 * heights, np.maximum(furthest, entries + 2 * heights), CENTRES, axis=2
        )
        radii = ((centres - entries[:, None]) ** 2 + heights[..., None] ** 2) / (2 * heights[..., None])
        self.actives = np.stack([centres, radii], axis=3).reshape(len(self.tangents), -1, 2)

    def lowest(self, section: CrossSection, exits: list[float]) -> tuple[float, float]:
        """The factor, infinite if nothing slides, and the x of its passive centre, chosen from `exits`."""
        solver = Solver(section, slice_width=SLICE_WIDTH)
        tangents, actives = self.tangents, self.actives
        passives = _passives(solver.surface, np.tile(exits, (len(tangents), 1)), tangents)
        # And quarter circles that come up in a corner of the ground, such as the foot of a crater's wall.
        corners = np.array([point for point in solver.surface if point[0] > self.dike.inner_crest])
        depths = corners[:, 1] - tangents[:, None]
        quarters = np.stack([corners[:, 0] - 0.05 - depths, 1.001 * depths], axis=2)
        passives = np.concatenate([passives, quarters], axis=1)
        # First the planes without a horizontal part, Bishop's circles among them.
        tied = np.concatenate([_passives(solver.surface, actives[..., 0], tangents), actives], axis=1)
        repeats = tied.shape[1] // actives.shape[1]
        factor, active, passive = self._best(solver, tangents, np.tile(actives, (1, repeats, 1)), tied)
        found = float(factor.min()), float(passive[factor.argmin(), 0, 0])
        # At one tangent level the two circles add up almost independently, so each is then chosen in turn.
        for _ in range(3):
            before, _, passive = self._best(solver, tangents, active, passives)
            factor, active, _ = self._best(solver, tangents, actives, passive)
            found = min(found, (float(factor.min()), float(passive[factor.argmin(), 0, 0])))
            keep = (factor < before) & (factor <= CONTENDERS * found[0])
            if not keep.any():
                break
            tangents, actives, passives, active = tangents[keep], actives[keep], passives[keep], active[keep]
        return found

    def _best(
        self, solver: Solver, tangents: Array, actives: Array, passives: Array
    ) -> tuple[Array, Array, Array]:
        """Per tangent level the lowest factor and its two circles; a circle is (x of the centre, radius)."""
        actives, passives = np.broadcast_arrays(actives, passives)
        level = np.broadcast_to(tangents[:, None], actives.shape[:2])
        passive_x = np.maximum(passives[..., 0], actives[..., 0])
        rows = np.stack(
            [actives[..., 0], level + actives[..., 1], passive_x, level + passives[..., 1], level], axis=2
        )
        found = solver.factors(rows.reshape(-1, 5))
        counts = (
            (found.direction > 0) & (found.entry_x <= self.dike.inner_crest) & ~np.isnan(found.safety_factor)
        )
        factors = np.where(counts, found.safety_factor, math.inf).reshape(level.shape)
        best = np.arange(len(tangents)), factors.argmin(axis=1)
        return factors[best], actives[best][:, None], passives[best][:, None]


def _levels(surface: Pairs, xs: Array) -> Array:
    return np.asarray(np.interp(xs, *np.array(surface).T))


def _passives(surface: Pairs, xs: Array, tangents: Array) -> Array:
    """Passive circles at `xs`, per tangent level. The smallest just reaches the ground where it comes up."""
    heights = _levels(surface, xs) - tangents[:, None]
    at_exit = _levels(surface, xs + heights) - tangents[:, None]
    radii = (at_exit, heights, 1.5 * heights)
    return np.concatenate([np.stack([xs, 1.001 * radius], axis=2) for radius in radii], axis=1)


def _tangent_levels(section: CrossSection, dike: Dike, surface: Pairs) -> Array:
    """Just above each layer boundary under the toe, and evenly from the slope's foot to 2 m into firm ground."""
    strips = Strips(section.stages()[-1])
    cells = strips.columns([dike.inner_toe, dike.inner_toe + 1e-3])[0]
    foot, toe = _levels(surface, np.array([dike.slope_foot, dike.inner_toe]))
    soils = {soil.name: soil for soil in section.soils}
    base = max(cells[-1].left, toe - DEEPEST)
    # Under the last undrained layer, deeper planes only gain strength.
    soft = [
        below.left
        for cell, below in pairwise(cells)
        if cell.layer is not None
        and soils[section.layers[cell.layer].soil].below is not Strength.MOHR_COULOMB
    ]
    deepest = max(base, min(min(soft, default=base), toe - 3))
    even = np.linspace(deepest, foot, math.ceil((foot - deepest) / TANGENT_STEP) + 1)
    boundaries = [cell.left for cell in cells if cell.left >= base][:-1] + ([base] if base in soft else [])
    return np.unique(np.concatenate([even, boundaries]).round(6)) + ABOVE_BOUNDARY
