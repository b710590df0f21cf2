"""Operations on lines of (x, z) pairs that run from left to right."""

import math
from collections.abc import Iterable
from itertools import pairwise

from dijkkans.stability.shapes import Pairs, level_at

SAME = 1e-7


def distinct(xs: Iterable[float], left: float, right: float) -> list[float]:
    """From left to right inclusive, in order and without doubles."""
    kept = [left]
    for x in sorted(xs):
        if kept[-1] + SAME < x < right - SAME:
            kept.append(x)
    return [*kept, right]


def straightened(line: Iterable[tuple[float, float]], tolerance: float = SAME) -> Pairs:
    """The line without the points that lie within `tolerance` of the stretch that replaces them."""
    kept: list[tuple[float, float]] = []
    dropped: list[tuple[float, float]] = []
    for point in line:
        if kept and point[0] == kept[-1][0] and abs(point[1] - kept[-1][1]) <= tolerance:
            continue
        if len(kept) > 1 and kept[-2][0] < kept[-1][0] < point[0]:
            dropped.append(kept[-1])
            if all(abs(level_at((kept[-2], point), x) - z) <= tolerance for x, z in dropped):
                kept[-1] = point
                continue
        dropped = []
        kept.append(point)
    return tuple(kept)


def envelope(one: Pairs, other: Pairs, span: tuple[float, float], sign: int = 1) -> Pairs:
    """The higher of two lines between two values of x; with sign -1, the lower."""
    left, right = sorted(span)
    xs = sorted({left, right, *(x for x, _ in one + other if left < x < right)})
    points = []
    for x0, x1 in pairwise(xs):
        # Just inside each stretch, since a line may step at its ends.
        (a0, b0), (a1, b1) = (
            [level_at(line, x) for line in (one, other)] for x in (x0, math.nextafter(x1, x0))
        )
        points.append((x0, sign * max(sign * a0, sign * b0)))
        if (a0 - b0) * (a1 - b1) < 0:
            share = (a0 - b0) / (a0 - b0 - a1 + b1)
            points.append((min(x0 + share * (x1 - x0), x1), a0 + share * (a1 - a0)))
        points.append((x1, sign * max(sign * a1, sign * b1)))
    return straightened(points)
