"""Gaps and overlaps between sections, in m along the trajectory."""

from collections.abc import Sequence
from dataclasses import dataclass

# Chainage is typed in whole metres, so less than half of one is rounding.
TOLERANCE = 0.5


@dataclass(frozen=True, kw_only=True)
class Stretch:
    """`sections` names the section that lies here, or the two that overlap; a gap has none."""

    start: float
    end: float
    sections: tuple[str, ...] = ()


def trajectory_stretch(length: float, sections: Sequence[Stretch]) -> Stretch:
    """A trajectory starts at 0, unless its sections run on past its length: then at the first of them."""
    beyond = any(section.end > length + TOLERANCE for section in sections)
    start = min(section.start for section in sections) if beyond else 0.0
    return Stretch(start=start, end=start + length)


def gaps_and_overlaps(
    sections: Sequence[Stretch], whole: Stretch
) -> tuple[tuple[Stretch, ...], tuple[Stretch, ...]]:
    gaps, overlaps = [], []
    furthest = Stretch(start=whole.start, end=whole.start)
    for section in sorted(sections, key=lambda section: (section.start, section.end)):
        if section.start > furthest.end + TOLERANCE:
            gaps.append(Stretch(start=furthest.end, end=section.start))
        elif (end := min(section.end, furthest.end)) > section.start + TOLERANCE:
            overlaps.append(
                Stretch(start=section.start, end=end, sections=furthest.sections + section.sections)
            )
        furthest = max(furthest, section, key=lambda stretch: stretch.end)
    if whole.end > furthest.end + TOLERANCE:
        gaps.append(Stretch(start=furthest.end, end=whole.end))
    return tuple(gaps), tuple(overlaps)
