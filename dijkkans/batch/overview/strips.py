"""Sections side by side along the chainage, one lane per method or mechanism."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dijkkans.batch.outcome import Outcome
from dijkkans.batch.overview.labels import method_label, standing_label
from dijkkans.methods.categories import Category
from dijkkans.report.language import Language

# From best to worst. The page has a colour for each shade, and a sign for each verdict.
_SHADES = {
    "best": ("+III", "+II", "Iv"),
    "good": ("+I", "IIv"),
    "pass": ("0", "IIIv", "pass"),
    "not_relevant": ("not_relevant",),
    "no_verdict": ("VIIv", "no_verdict", "outdated"),
    "further_analysis": ("-I", "IVv", "further_analysis"),
    "refused": ("refused", "failed"),
    "fail": ("-II", "Vv", "fail"),
    "worst": ("-III", "VIv"),
}
SIGNS = {"pass": "✓", "not_relevant": "–", "no_verdict": "?", "further_analysis": "!", "fail": "✕"}
SIGNS |= {"refused": "⊘", "failed": "⊘", "outdated": "?"}


@dataclass(frozen=True)
class Cell:
    """`key` is a class, or else a verdict; `meaning` says it in words."""

    start: float
    end: float
    name: str
    key: str
    meaning: str
    link: str | None

    @property
    def label(self) -> str:
        return SIGNS.get(self.key, self.key)

    @property
    def shade(self) -> str:
        return next(shade for shade, keys in _SHADES.items() if self.key in keys)

    @property
    def rank(self) -> tuple[int, int]:
        return list(_SHADES).index(self.shade), _SHADES[self.shade].index(self.key)


@dataclass(frozen=True)
class Strip:
    """Without `chainage`, a cell's start and end only count the sections."""

    title: str
    lanes: Mapping[str, Sequence[Cell]]
    start: float
    end: float
    chainage: bool = True

    def percent(self, position: float) -> str:
        return f"{100 * (position - self.start) / (self.end - self.start):.3f}%"

    @property
    def ticks(self) -> list[float]:
        size = 10 ** math.floor(math.log10((self.end - self.start) / 5))
        step = next(
            size * factor for factor in (1, 2, 5, 10) if (self.end - self.start) / (size * factor) <= 5
        )
        return [step * n for n in range(math.ceil(self.start / step), math.floor(self.end / step) + 1)]

    @property
    def legend(self) -> list[Cell]:
        cells = {cell.key: cell for lane in self.lanes.values() for cell in lane}
        return sorted(cells.values(), key=lambda cell: cell.rank)


def strips(outcomes: Sequence[Outcome], words: Language) -> Iterator[Strip]:
    _ = words.gettext
    placed: dict[str, dict[str, list[Cell]]] = defaultdict(lambda: defaultdict(list))
    unplaced: dict[tuple[str, str], list[Outcome]] = defaultdict(list)
    for outcome in outcomes:
        if outcome.mechanisms:
            lanes = {m["name"]: list(_assembled(m, outcome, words)) for m in outcome.mechanisms}
            title = _("{title}: class per section in the assembly", title=outcome.title or outcome.name)
            yield from _strip(title, {name: cells for name, cells in lanes.items() if cells})
        elif outcome.section.get("start") is not None:
            cell = _cell(outcome, outcome.section["start"], outcome.section["end"], words)
            placed[outcome.trajectory][method_label(outcome, words)].append(cell)
        elif outcome.name != outcome.source.rpartition(".")[0]:
            unplaced[outcome.stem.rpartition("/")[0], outcome.source].append(outcome)
    for trajectory, by_method in placed.items():
        title = (
            _("Trajectory {id}: verdict per method", id=trajectory) if trajectory else _("Verdict per method")
        )
        yield from _strip(title, by_method)
    for (_folder, source), members in unplaced.items():
        if method := next(filter(None, (method_label(member, words) for member in members)), None):
            cells = [_cell(member, place, place + 1, words) for place, member in enumerate(members)]
            title = _("{file}: sections without chainage, in the order of the input", file=source)
            yield Strip(title, {method: cells}, 0, len(cells), chainage=False)


def _strip(title: str, lanes: Mapping[str, Sequence[Cell]]) -> Iterator[Strip]:
    if cells := [cell for lane in lanes.values() for cell in lane]:
        # Where sections overlap, the worst is drawn last and so stays in sight.
        ordered = {name: sorted(lane, key=lambda cell: cell.rank) for name, lane in lanes.items()}
        yield Strip(title, ordered, min(cell.start for cell in cells), max(cell.end for cell in cells))


def _cell(outcome: Outcome, start: float, end: float, words: Language) -> Cell:
    name = outcome.section.get("name") or outcome.name
    key = outcome.rating or outcome.standing
    return Cell(start, end, name, key, standing_label(outcome.standing, words), outcome.report)


def _assembled(mechanism: Mapping[str, Any], outcome: Outcome, words: Language) -> Iterator[Cell]:
    _ = words.gettext
    meanings = {
        "+III": _("at most 1/1000 of the signal value"),
        "+II": _("at most 1/100 of the signal value"),
        "+I": _("at most 1/10 of the signal value"),
        "0": _("at most the signal value"),
        "-I": _("at most the lower limit"),
        "-II": _("at most 10 times the lower limit"),
        "-III": _("more than 10 times the lower limit"),
    }
    for section in mechanism["sections"]:
        key = section["class"] or ("no_verdict" if section["provisional"] else section["verdict"])
        if section["start"] is not None and key:
            meaning = (
                standing_label(key, words)
                if key in SIGNS
                else meanings.get(key) or words.label(Category(key))
            )
            yield Cell(section["start"], section["end"], section["name"], key, meaning, outcome.report)
