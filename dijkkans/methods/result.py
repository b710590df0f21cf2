"""What every method returns: a verdict, the number that governs it, and notices."""

import math
import string
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from dijkkans.quantities import Choice


class Verdict(Choice):
    """From best to worst."""

    NOT_RELEVANT = "not_relevant", "not relevant", "niet relevant"
    PASS = "pass", "pass", "voldoet"
    NO_VERDICT = "no_verdict", "no verdict", "geen oordeel"
    FURTHER_ANALYSIS = "further_analysis", "further analysis", "nadere analyse"
    FAIL = "fail", "fail", "voldoet niet"


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=list(Verdict).index)


class _English(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec in ("prob", "odds"):
            return f"{value:.3g}"
        return format(value, format_spec or (".4g" if isinstance(value, float) and abs(value) < 1e3 else ""))


@dataclass(frozen=True)
class Notice:
    """An English sentence with its values kept apart, so that a report can translate it.

    Fields are those of `str.format`, plus `{p:prob}` (1,26·10⁻⁷) and `{p:odds}` (1/10.000).
    """

    kind: Literal["warning", "reading"]
    sentence: str
    values: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        return _English().format(self.sentence, **dict(self.values))


def warning(sentence: str, /, **values: Any) -> Notice:
    """Something about this case that its reviewer must weigh. The sentence must be a literal."""
    return Notice("warning", sentence, tuple(values.items()))


def reading(sentence: str, /, **values: Any) -> Notice:
    """How a misprint or gap in the source was read, where it touches this case."""
    return Notice("reading", sentence, tuple(values.items()))


@dataclass(frozen=True, kw_only=True)
class Governing:
    """The number that decides the verdict. A `margin` above 1 is on the safe side of the requirement."""

    quantity: Literal["probability", "safety_factor"]
    value: float
    required: float
    margin: float

    @classmethod
    def probability(cls, value: float, required: float) -> "Governing":
        margin = required / value if value else math.inf
        return cls(quantity="probability", value=value, required=required, margin=margin)

    @classmethod
    def safety_factor(cls, value: float, required: float) -> "Governing":
        margin = value / required if required > 0 else math.inf
        return cls(quantity="safety_factor", value=value, required=required, margin=margin)


@dataclass(frozen=True, kw_only=True)
class Result:
    """Its fields, and those of a subclass, are the keys of `result` in the JSON, except `notices`."""

    verdict: Verdict
    governing: Governing | None = None
    notices: tuple[Notice, ...] = ()

    @property
    def warnings(self) -> list[str]:
        return [str(notice) for notice in self.notices if notice.kind == "warning"]
