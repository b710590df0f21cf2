"""Verifications A and B, and the verdict that follows from both (KPR 2018, chapters 3 to 5)."""

import dataclasses
from collections.abc import Iterator

from dijkkans.methods.macro_stability import formulas, overtopping
from dijkkans.methods.macro_stability.case import Case
from dijkkans.methods.macro_stability.result import OvertoppingResult, Result, VerificationResult
from dijkkans.methods.macro_stability.verification import judge, verify
from dijkkans.methods.result import Notice, Verdict, reading, warning, worst
from dijkkans.reliability import cross_section_requirement, length_effect_factor


def assess(case: Case) -> Result:
    factor = length_effect_factor(case.length_effect.a, case.trajectory.length, case.length_effect.b)
    required = cross_section_requirement(case.omega, case.trajectory.lower_limit, factor)
    given = case.without_overtopping
    a = verify(
        given.slip_planes,
        given.scenarios,
        required=required,
        schematisation=case.schematisation_factor or 1.0,
        shallow_counts=False,
        water_level=given.water_level,
    )
    b = _with_overtopping(case, required)
    return Result(
        verdict=worst((a.verdict, b.verdict)),
        governing=_governing(a, b).governing,
        length_effect_factor=factor,
        without_overtopping=a,
        with_overtopping=b,
        failure_probability=_yearly_probability(a, b),
        notices=tuple(_notices(case, a, b)),
    )


def _with_overtopping(case: Case, yearly_requirement: float) -> OvertoppingResult:
    given = case.with_overtopping
    line = overtopping.load_line(given)
    chance = line.probability if line else given.overtopping_probability
    main = overtopping.main_points(given.illustration_points, given.crest)
    derived_level = max((point.water_level for point in main), default=None)
    schematisation = 1.0 if given.scenarios else case.schematisation_factor or 1.0
    b = verify(
        given.slip_planes,
        given.scenarios,
        required=formulas.required_probability_given_overtopping(yearly_requirement, chance)
        if chance
        else None,
        schematisation=schematisation,
        shallow_counts=True,
        water_level=derived_level if given.water_level is None else given.water_level,
    )
    if line and line.crest_position == "below" and b.verdict in (Verdict.PASS, Verdict.NOT_RELEVANT):
        b = dataclasses.replace(b, verdict=Verdict.FURTHER_ANALYSIS)
    largest = None
    if b.failure_probability is not None:
        largest = yearly_requirement / max(b.failure_probability, yearly_requirement)
    return OvertoppingResult(
        **vars(b),
        overtopping_probability=chance,
        load_line=line,
        main_illustration_points=main,
        phreatic_sensitivity=tuple(
            judge(c, b.damage_factor, schematisation) for c in given.phreatic_sensitivity
        ),
        largest_overtopping_probability=largest,
        lowest_crest_level=line.level_at(1 / largest) if line and largest else None,
    )


def _governing(a: VerificationResult, b: VerificationResult) -> VerificationResult:
    """The verification that falls furthest short in probability, which planes and scenarios both have."""

    def use(verification: VerificationResult) -> float:
        if not (verification.governing and verification.required_probability):
            return -1.0
        return (verification.failure_probability or 0.0) / verification.required_probability

    return max(a, b, key=use)


def _yearly_probability(a: VerificationResult, b: OvertoppingResult) -> float | None:
    given_overtopping = b.failure_probability
    if given_overtopping is None and b.verdict is Verdict.NOT_RELEVANT:
        given_overtopping = 1.0
    # An extrapolated overtopping probability must not pass by way of the assembly either.
    extrapolated = b.load_line and b.load_line.crest_position == "below"
    if (
        a.failure_probability is None
        or not b.overtopping_probability
        or given_overtopping is None
        or extrapolated
    ):
        return None
    return formulas.yearly_probability(a.failure_probability, b.overtopping_probability, given_overtopping)


def _notices(case: Case, a: VerificationResult, b: OvertoppingResult) -> Iterator[Notice]:
    if b.load_line:
        yield from overtopping.line_notices(b.load_line)
    yield from overtopping.water_level_notices(case.with_overtopping, b.main_illustration_points)
    if a.slip_planes and all(plane.shallow for plane in a.slip_planes):
        yield warning(
            "Verification A has shallow slip planes only, which do not count there. Add a deep plane."
        )
    if b.verdict is Verdict.PASS and b.slip_planes and len({plane.shallow for plane in b.slip_planes}) == 1:
        yield warning(
            "Verification B does not list both a deep and a shallow slip plane. With overtopping either can "
            "govern (§4.5): check that the search covered both."
        )
    if b.verdict is Verdict.PASS and any(c.verdict is Verdict.FAIL for c in b.phreatic_sensitivity):
        yield warning(
            "Verification B passes, but not for every phreatic line of the sensitivity analysis. Substantiate "
            "the chosen line, or treat the lines as scenarios (§4.1)."
        )
    defaults = (formulas.OMEGA, formulas.SENSITIVE_FRACTION, formulas.INDEPENDENT_LENGTH)
    if (case.omega, case.length_effect.a, case.length_effect.b) != defaults:
        yield warning(
            "ω, a or b differs from the default of the factsheet (§4.4), which changes the requirement."
        )
    if any(plane.shallow for plane in a.slip_planes):
        yield reading(
            "Shallow slip planes are listed in verification A, but count only with overtopping (§3, §4.5)."
        )
    if a.scenarios or b.scenarios:
        yield reading(
            "With scenarios the schematisation factor is 1 and the weighted sum must meet the requirement. "
            "Table 5 of the factsheet prints the probability of the first scenario where that sum belongs."
        )
    if b.verdict is Verdict.NOT_RELEVANT:
        yield reading(
            "Overtopping is so rare that even certain failure with overtopping meets the requirement, so "
            "verification B is not relevant (§4.3)."
        )
    if _yearly_probability(a, b) is not None:
        yield reading(
            "The yearly probability of the cross-section is not in the factsheet. It is added for the assembly "
            "and does not decide the verdict."
        )
