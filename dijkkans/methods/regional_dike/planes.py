"""A safety factor, given or calculated here, against its requirement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from dijkkans import stability
from dijkkans.methods.regional_dike.case import Calculation, Case
from dijkkans.methods.regional_dike.formulas import required_safety_factor
from dijkkans.methods.regional_dike.layers import LayerResult
from dijkkans.methods.regional_dike.section import is_drained, is_stronger, soils_used, with_design_values
from dijkkans.methods.regional_dike.tables import BISHOP_MODEL_FACTOR
from dijkkans.methods.result import Notice, Verdict, warning
from dijkkans.schema import Key, Problem, Problems
from dijkkans.stability import CrossSection, SlipModel

if TYPE_CHECKING:
    from dijkkans.stability import Slide

PROGRAM = "dijkkans"
AGREEMENT = 0.02


@dataclass(frozen=True, kw_only=True)
class PlaneResult:
    """`slide` is the solver's: the safety factor itself, or a recalculation of the given one."""

    name: str
    model: SlipModel
    program: str | None
    safety_factor: float | None
    recalculated_safety_factor: float | None
    model_factor: float
    required_safety_factor: float
    margin: float | None
    largest_schematisation_factor: float | None
    verdict: Verdict
    slide: "Slide | None"
    section: CrossSection | None = field(repr=False)


def calculations(case: Case) -> list[Calculation]:
    """The case's slip planes, with a Bishop search where none of them uses the case's own section."""
    planes = list(case.slip_planes)
    if case.cross_section and all(plane.safety_factor is not None or plane.cross_section for plane in planes):
        name = "Bishop"
        while any(plane.name == name for plane in planes):
            name += f" ({PROGRAM})"
        planes.append(Calculation(name=name, model=SlipModel.BISHOP))
    return planes


def verify(
    case: Case,
    index: int,
    given: Calculation,
    layers: Sequence[LayerResult],
    damage_factor: float,
    in_range: bool,
) -> tuple[PlaneResult, list[Notice]]:
    model_factor = given.model_factor or BISHOP_MODEL_FACTOR
    required = required_safety_factor(damage_factor, case.schematisation_factor, model_factor)
    section = _section(case, given, layers)
    notices: list[Notice] = []
    slide = None
    if section:
        key: Key = ("slip_planes", index, "cross_section") if given.cross_section else ("cross_section",)
        slide = _solve(section, given, key, notices)

    own = given.safety_factor is None
    factor = slide.safety_factor if own and slide else given.safety_factor
    # Each of these is a reason why meeting the requirement is not enough.
    doubts = list(_section_doubts(given.name, section, layers)) if section else []
    if slide and own:
        doubts += _search_doubts(given.name, slide)
    elif (
        slide
        and slide.converged
        and factor is not None
        and abs(slide.safety_factor - factor) > AGREEMENT * factor
    ):
        (doubts if slide.safety_factor < required else notices).append(
            warning(
                "Slip plane {name}: the given safety factor is {given:.3f}, recalculation gives {own:.3f}. "
                "That is more than 2% apart; it is approved only if both meet the requirement.",
                name=given.name,
                given=factor,
                own=slide.safety_factor,
            )
        )

    if factor is not None and factor < required:
        verdict = Verdict.FAIL
    else:
        verdict = Verdict.PASS if factor is not None and in_range and not doubts else Verdict.FURTHER_ANALYSIS
    result = PlaneResult(
        name=given.name,
        model=given.model,
        program=PROGRAM if own else given.program,
        safety_factor=factor,
        recalculated_safety_factor=slide.safety_factor if slide and not own else None,
        model_factor=model_factor,
        required_safety_factor=required,
        margin=None if factor is None else factor / required,
        largest_schematisation_factor=None if factor is None else factor / (damage_factor * model_factor),
        verdict=verdict,
        slide=slide,
        section=section,
    )
    return result, notices + doubts


def _section(case: Case, given: Calculation, layers: Sequence[LayerResult]) -> CrossSection | None:
    """A given factor is recalculated with the soils that it was made with; any other gets design values."""
    section = given.cross_section or (case.cross_section if given.safety_factor is None else None)
    if section is None or (given.safety_factor is not None and section.soils):
        return section
    return with_design_values(section, case.layers, layers)


def _solve(section: CrossSection, given: Calculation, key: Key, notices: list[Notice]) -> "Slide | None":
    try:
        if given.plane:
            return stability.safety_factor(section, given.plane)
        return stability.search(section, given.model)
    except Problems as refusal:
        if given.safety_factor is None:
            raise Problems(*(Problem((*key, *each.key), each.message) for each in refusal.problems)) from None
        notices.append(
            warning(
                "Slip plane {name}: the solver cannot recalculate this section, so the given safety factor "
                "has no second opinion.",
                name=given.name,
            )
        )
        return None


def _search_doubts(name: str, slide: "Slide") -> Iterator[Notice]:
    if not slide.converged:
        yield warning("Slip plane {name}: the search did not converge, so it is not approved.", name=name)
    if slide.on_edge:
        yield warning(
            "Slip plane {name}: the lowest safety factor lies on the edge of the search area. "
            "It is not approved, as a lower one may lie beyond; widen the section or the limits.",
            name=name,
        )


def _section_doubts(name: str, section: CrossSection, layers: Sequence[LayerResult]) -> Iterator[Notice]:
    if not (section.phreatic or section.reference_lines or section.water_mesh):
        yield warning("Slip plane {name}: the section holds no water, so it is not approved.", name=name)
    designs, used = {layer.name: layer for layer in layers}, soils_used(section)
    for soil in (soil for soil in section.soils if soil.name in used):
        if not is_drained(soil):
            yield warning(
                "Slip plane {name}: soil {soil} has an undrained strength. These factors hold for c′ and φ′ "
                "only, so it is not approved.",
                name=name,
                soil=soil.name,
            )
        elif soil.name in designs and is_stronger(soil, designs[soil.name]):
            yield warning(
                "Slip plane {name}: soil {soil} was calculated with more than its design values, "
                "so it is not approved.",
                name=name,
                soil=soil.name,
            )
