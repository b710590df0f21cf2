"""The bed as a line through points, with x rising from the dike towards the channel. All in m."""

from dataclasses import dataclass
from typing import Any

import numpy as np

# A value this close to a limit counts as on it, so that rounding never decides a criterion.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Chord:
    """A straight line between two points of the bed; `slope` is its cotangent."""

    x_top: float
    z_top: float
    x_bottom: float
    z_bottom: float
    slope: float


def chord(x_top: float, z_top: float, x_bottom: float, z_bottom: float) -> Chord:
    slope = float(x_bottom - x_top) / float(z_top - z_bottom)
    return Chord(float(x_top), float(z_top), float(x_bottom), float(z_bottom), slope)


@dataclass(frozen=True)
class Bed:
    """Level beyond its first and last point."""

    x: tuple[float, ...]
    z: tuple[float, ...]

    def level(self, x: float) -> float:
        return float(np.interp(x, self.x, self.z))

    def between(self, start: float, end: float) -> "Bed":
        inner = [(x, z) for x, z in zip(self.x, self.z, strict=True) if start < x < end]
        x, z = zip((start, self.level(start)), *inner, (end, self.level(end)), strict=True)
        return Bed(x, z)

    def deepest(self) -> tuple[float, float]:
        """The lowest point; of several, the furthest out."""
        z, x = min(zip(self.z, (-x for x in self.x), strict=True))
        return -x, z

    def crossing(self, level: float) -> float:
        """The first x at which the bed is at or below `level`, which it must reach."""
        x = _first_at_or_below(np.array(self.x), np.array(self.z), level)
        assert x is not None
        return x

    def steepest_chord(self, height: float) -> Chord | None:
        """The steepest mean slope over a fall of at least `height`; None if the bed falls less."""
        x, z = np.array(self.x), np.array(self.z)
        # The steepest chord has a point at one end, and either a point or a fall of `height` at the other.
        chords = [_steepest_from(x[index:], z[index:], height) for index in range(len(x))]
        for index in range(len(x)):
            below = _first_at_or_below(x[index:], z[index:], z[index] - height)
            above = _first_at_or_below(x[index::-1], -z[index::-1], -z[index] - height)
            if below is not None:
                chords.append(chord(x[index], z[index], below, z[index] - height))
            if above is not None:
                chords.append(chord(above, z[index] + height, x[index], z[index]))
        return min(
            filter(None, chords),
            key=lambda line: (round(line.slope, 12), round(line.z_top - line.z_bottom, 6)),
            default=None,
        )

    def steepest_from_start(self) -> Chord | None:
        """The steepest line from the first point to the bed; None if the bed never lies lower."""
        return _steepest_from(np.array(self.x), np.array(self.z), 2 * TOLERANCE)


def _steepest_from(x: Any, z: Any, height: float) -> Chord | None:
    (lower,) = np.nonzero(z[0] - z >= height - TOLERANCE)
    if not len(lower):
        return None
    end = lower[np.argmin((x[lower] - x[0]) / (z[0] - z[lower]))]
    return chord(x[0], z[0], x[end], z[end])


def _first_at_or_below(x: Any, z: Any, level: float) -> float | None:
    index = int(np.argmax(z <= level))
    if z[index] > level:
        return None
    if index == 0:
        return float(x[0])
    share = (z[index - 1] - level) / (z[index - 1] - z[index])
    return float(x[index - 1] + share * (x[index] - x[index - 1]))
