"""A_macro from stability calculations with and without the crater or the leak (§4.2.3, §4.6.3, B.4.3)."""

import functools
import math
from bisect import bisect_left, bisect_right
from itertools import pairwise

from dijkkans.methods.pipelines import formulas, sections
from dijkkans.methods.pipelines.case import ROOM, Cover, Dike
from dijkkans.methods.pipelines.choices import Origin
from dijkkans.methods.pipelines.formulas import exact
from dijkkans.methods.pipelines.planes import Grid
from dijkkans.methods.pipelines.result import Crater, Stability
from dijkkans.stability.changes import next_stage
from dijkkans.stability.searching import search
from dijkkans.stability.section import CrossSection
from dijkkans.stability.shapes import Direction, SearchLimits, SlipModel, level_at
from dijkkans.stability.strips import ground_surface

# A crater's edges are moved out to these distances behind the toe, so that many pipes share a calculation.
MARKS = (0, 1, 2, 4, 6, 8, 10, 12, 15, 18, 21, 25, 30, 35, 40, 50, 60, 80, 100)  # m
SHALLOWEST = 0.1  # m
BERM_STEP = 2  # m between the marks on a berm
# On level ground a crater wider than this is dug to the end of the section (B.4.4: beyond a radius of
# 7 to 10 m little changes).
WIDE = 16.0  # m


class Calculator:
    """The intact dike, calculated once, and every damaged one that has been asked for."""

    def __init__(
        self,
        dike: Dike,
        cover: Cover,
        section: CrossSection | None,
        ratios: tuple[float, float] = sections.STRENGTH_RATIOS,
    ) -> None:
        self.dike, self.cover = dike, cover
        self.origin = Origin.CROSS_SECTION if section else Origin.SCHEMATISATION
        if section:
            self.variants = [next_stage(section)]
        else:
            # The source leaves the cover's strength and yield stress open, and each of these can be the worst.
            weak, strong = (
                sections.schematisation(dike, cover.thickness, cover.weight or 0, s) for s in ratios
            )
            self.variants = [sections.with_daily_stress(weak), sections.with_daily_stress(strong), weak]
        self.surface = ground_surface(self.variants[0])
        self.grid = Grid(self.variants[0], dike)
        self.right = self.surface[-1][0]
        berm = [
            dike.slope_foot + step
            for step in range(0, math.ceil(dike.inner_toe - dike.slope_foot - 0.01), BERM_STEP)
        ]
        marks = [*berm, *(dike.inner_toe + mark for mark in MARKS)]
        self.marks = [exact(mark) for mark in marks if mark <= max(dike.inner_toe, self.right - ROOM)]
        self.near = self._metres(dike.slope_foot - dike.height, dike.inner_toe + 10, 2)
        self.everywhere = self._metres(dike.inner_crest, min(self.right, dike.inner_toe + MARKS[-1]), 1)
        self.intact = [self.grid.lowest(variant, self.everywhere) for variant in self.variants]
        # The grid suits level layers. A given section can be anything, so it gets a free search as well.
        self.searched = self._search(section) if section else None
        self._checked = functools.cache(self._checked_by_search)
        self._worst = functools.cache(self._worst_within)

    @property
    def intact_safety_factor(self) -> float:
        return min(self.intact[0][0], math.inf if self.searched is None else self.searched)

    def leak(self) -> Stability | None:
        wet = sections.saturated(self.variants[0], self.dike)
        pairs = [(self.grid.lowest(wet, self.everywhere)[0], self.intact[0][0])]
        return self._ratio(pairs if self.searched is None else [*pairs, (self._search(wet), self.searched)])

    def crater(self, x: float, crater: Crater) -> Stability | None:
        return self._checked(*self.trench(x, crater))

    def _checked_by_search(self, *trench: float) -> Stability | None:
        found = self._worst(*trench)
        if found is None or self.searched is None:
            return found
        start, end, depth = trench
        damaged = sections.with_crater(
            self.variants[0], self.surface, start, end, depth, self.weak_zone(*trench)
        )
        free = self._ratio([(self._search(damaged), self.searched)], *trench)
        return free if free is None or free.a_macro < found.a_macro else found

    def _worst_within(self, start: float, end: float, depth: float) -> Stability | None:
        """A trench can relieve a slide as well as weaken it, so every later start is tried too: a larger
        crater must not come out better."""
        own = self.dig(start, end, depth)
        later = next((mark for mark in self.marks if start < mark < end), None)
        if own is None or later is None:
            return own
        shorter = self._worst(later, end, depth)
        return shorter if shorter and shorter.a_macro < own.a_macro else own

    def trench(self, x: float, crater: Crater) -> tuple[float, float, float]:
        """Start, end and depth of a trench around the crater. A larger crater's trench holds a smaller one's.

        In the slope a crater would relieve the slide, so it is moved to the slope's foot (B.4.5, table 6.14).
        """
        near = max(exact(x - crater.radius), self.marks[0])
        start = self.marks[bisect_right(self.marks, near) - 1]
        beyond = bisect_left(self.marks, exact(near + 2 * crater.radius))
        end = self.marks[beyond] if beyond < len(self.marks) else self.right
        if self.origin is Origin.SCHEMATISATION and end - max(start, self.dike.inner_toe) > WIDE:
            end = self.right
        return start, end, math.ceil(exact(10 * crater.depth)) / 10

    def dig(self, start: float, end: float, depth: float) -> Stability | None:
        weak = self.weak_zone(start, end, depth)
        # A berm without strength drives the slide, so there the shallowest trench can be the worst.
        depths = (depth, SHALLOWEST) if weak and weak["start"] < self.dike.inner_toe else (depth,)
        around = self._metres(start - 8, min(end, start + WIDE) + 1, 1)
        further = self._metres(start + WIDE, end + ROOM, 2) if self.origin is Origin.CROSS_SECTION else []
        pairs = []
        for variant, (intact, intact_exit) in zip(self.variants, self.intact, strict=True):
            exits = sorted({*self.near, *around, *further, start + 0.01, intact_exit})
            for dug in depths:
                damaged = sections.with_crater(variant, self.surface, start, end, dug, weak)
                pairs.append((self.grid.lowest(damaged, exits, (start, end))[0], intact))
        return self._ratio(pairs, start, end, depth)

    def _search(self, section: CrossSection) -> float:
        limits = SearchLimits(
            direction=Direction.RIGHT, entry_max=self.dike.inner_crest, minimum_depth=self.grid.minimum_depth
        )
        slide = search(section.changed(limits=None), SlipModel.UPLIFT_VAN, limits=limits)
        # An infinite factor gives no ratio, and so no pass.
        return slide.safety_factor if slide.converged else math.inf

    def weak_zone(self, start: float, end: float, depth: float) -> dict[str, float] | None:
        """Where the crater's floor lifts by eq. 4.41, the cover under it has no strength (B.4.3)."""
        dike, thickness, weight = self.dike, self.cover.thickness, self.cover.weight
        head = formulas.aquifer_head(dike.height, dike.inner_crest - dike.outer_crest)
        edges = [start, *(mark for mark in self.marks if start < mark < end), end]
        for left, right in pairwise(edges):
            below_ground = depth - dike.height_at(right)
            if weight is None or head >= formulas.uplift_head(thickness, weight, below_ground):
                return {
                    "start": left,
                    "end": end,
                    "bottom": level_at(self.surface, dike.inner_toe) - thickness,
                }
        return None

    def _ratio(self, pairs: list[tuple[float, float]], *trench: float) -> Stability | None:
        if not all(0 < intact < math.inf and damaged < math.inf for damaged, intact in pairs):
            return None
        damaged, intact = min(pairs, key=lambda pair: pair[0] / pair[1])
        damaged = min(damaged, intact)
        start, end, depth = trench or (None, None, None)
        return Stability(
            # Down to the two decimals that the grid of planes can vouch for.
            a_macro=math.floor(exact(100 * damaged / intact)) / 100,
            origin=self.origin,
            intact_safety_factor=intact,
            safety_factor=damaged,
            crater_start=start,
            crater_end=end,
            crater_depth=depth,
        )

    def _metres(self, start: float, end: float, step: int) -> list[float]:
        """Positions at whole steps from the toe, midway between two marks."""
        toe = self.dike.inner_toe + 0.5
        steps = range(math.ceil((start - toe) / step), math.floor((min(end, self.right) - toe) / step) + 1)
        return [toe + step * number for number in steps]
