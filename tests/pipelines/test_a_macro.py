"""A_macro from the solver."""

import functools
import subprocess
import sys

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pipelines.helpers import BERM, WATER, crater, make_case, one, override, run, said, section
from pydantic import ValidationError

from dijkkans.methods.pipelines import assess, sections
from dijkkans.methods.pipelines.a_macro import Calculator
from dijkkans.methods.pipelines.result import Crater
from dijkkans.schema import Problems
from dijkkans.stability import SearchLimits, search

ON = {"calculate_a_macro": True}
DIKES = {
    "waal": {},
    "berm": {"dike": BERM, "cover": {"thickness": 5}},
    "thin": {"dike": {"height": 3.5, "inner_toe": 16}, "cover": {"thickness": 1.5, "composition": "clay"}},
    "section": {"cross_section": section()},
}


@functools.cache
def calculator(name):
    case = make_case(**DIKES[name])
    return Calculator(case.dike, case.cover, case.cross_section)


def test_a_missing_a_macro_is_calculated_and_then_used_as_a_given_one():
    result = run({"x": 35}, **ON)
    pipe = result.pipes[0]
    found = pipe.stability
    assert (found.origin, found.crater_start, found.crater_end, found.crater_depth) == (
        "schematisation",
        31,
        40,
        1.2,
    )
    assert 0 <= found.safety_factor / found.intact_safety_factor - pipe.a_macro < 0.01
    assert pipe.given_crater == one({"x": 35, "a_macro": pipe.a_macro}).given_crater
    assert said(result, "schematisation of B.4.3")


def test_the_schematisation_gives_the_intact_factors_of_b_5_2():
    dike = make_case().dike
    for weight, printed in ((14, 0.84), (16, 0.92), (18, 1.06)):
        cover = make_case(cover={"unit_weight": weight}).cover
        assert Calculator(dike, cover, None, ratios=(0.3, 0.3)).intact_safety_factor == pytest.approx(
            printed, abs=0.015
        )


@pytest.mark.parametrize("name", DIKES)
def test_the_grid_finds_the_ratio_of_a_free_search(name):
    own = calculator(name)
    limits = SearchLimits(direction="right", entry_max=7)
    start, end, depth = own.trench(own.dike.inner_toe + 6, Crater(3, 1.3))
    ratios = []
    for intact in own.variants:
        damaged = sections.with_crater(
            intact, own.surface, start, end, depth, own.weak_zone(start, end, depth)
        )
        factors = [search(each, "uplift_van", limits=limits).safety_factor for each in (damaged, intact)]
        ratios.append(factors[0] / factors[1])
    assert min(ratios) - 0.06 < own.dig(start, end, depth).a_macro < min(ratios) + 0.01


def test_distance_depth_and_uplift_matter():
    def a_macro(x, depth):
        return calculator("waal").crater(x, Crater(5, depth)).a_macro

    assert a_macro(30, 2) < a_macro(30, 1) < a_macro(60, 1) < a_macro(900, 1) <= 1
    heavy = make_case(cover={"composition": "clay"})
    own = Calculator(heavy.dike, heavy.cover, None)
    assert own.weak_zone(30, 40, 1) is None
    assert own.weak_zone(30, 40, 1.6) == {"start": 30, "end": 40, "bottom": -8}
    assert calculator("berm").weak_zone(21.5, 30.5, 1.0) is not None


places = st.tuples(st.sampled_from(list(DIKES)), st.floats(7.1, 140))
sizes = st.tuples(st.floats(0.1, 20), st.floats(0.1, 2), st.floats(0, 10), st.floats(0, 0.5))


@given(places, sizes)
def test_the_trench_holds_the_crater_and_that_of_a_smaller_one(place, size):
    (name, x), (radius, depth, wider, deeper) = place, size
    own = calculator(name)
    small, large = own.trench(x, Crater(radius, depth)), own.trench(x, Crater(radius + wider, depth + deeper))
    assert large[0] <= small[0] <= max(x - radius, own.dike.slope_foot) + 1e-9
    assert large[1] >= small[1] >= min(x + radius, own.right) - 1e-9
    assert large[2] >= small[2] >= depth - 1e-9


@settings(max_examples=12)
@example("berm", 15, (13, 1, 0, 0.5))
@given(st.sampled_from(list(DIKES)), st.floats(15, 65), sizes)
def test_a_larger_crater_never_gets_a_higher_a_macro(name, x, size):
    radius, depth, wider, deeper = size
    own = calculator(name)
    assert (
        own.crater(x, Crater(radius + wider, depth + deeper)).a_macro
        <= own.crater(x, Crater(radius, depth)).a_macro
    )


def test_a_pipe_does_not_depend_on_the_others_and_equal_craters_share_a_calculation(monkeypatch):
    pipes = [{"name": str(n), "x": x, "failure_rate": 1e-6} for n, x in enumerate((50.3, 50.4, 50.3, 70))]
    alone = [one(pipe, **ON) for pipe in pipes]
    dug, dig = [], Calculator.dig
    monkeypatch.setattr(Calculator, "dig", lambda self, *trench: dug.append(trench) or dig(self, *trench))
    assert list(assess(make_case(pipes[::-1], **ON)).pipes) == alone[::-1]
    assert len(dug) == len(set(dug))
    assert {end for _, end, _ in dug} == {55, 75}


@pytest.mark.parametrize(
    ("pipe", "keys"),
    [
        ({"x": -30}, {}),
        ({"x": 35, "a_macro": 0.8}, {}),
        ({"x": 35}, {"overrides": {"macro_stability": override(0)}}),
        (crater(80, 5, 2.6), {}),
        ({"x": 35}, {"cover": {"composition": None}}),
        ({"x": 35}, {"calculate_a_macro": False}),
    ],
)
def test_the_solver_is_left_alone_where_it_is_not_needed(pipe, keys, monkeypatch):
    monkeypatch.delattr(Calculator, "dig")
    found = one(pipe | {"failure_rate": 1e-9}, **ON | keys)
    assert found.a_macro == pipe.get("a_macro")


def test_a_pipe_that_fails_directly_gets_its_a_macro_too():
    pipe = one(crater(20, 9), **ON)
    assert (pipe.given_crater.direct, pipe.given_crater.total) == (1, 1)
    assert 0.5 < pipe.a_macro < 0.8
    assert one(crater(pipe.margin.x, 9), **ON).verdict == "pass"


def test_the_example_is_checked_without_numpy(parameters):
    code = (
        "import sys, dijkkans; dijkkans.assess(dijkkans.load(sys.argv[1])); sys.exit('numpy' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, parameters / "waal-pipelines.yaml"], check=True)


def test_a_leak_takes_the_table_unless_there_is_a_section_or_a_request():
    def leak(**keys):
        return run(WATER | {"x": 3}, **ON, **keys).leak.stability

    assert (leak().a_macro, leak().origin) == (0.79, "table")
    assert leak(cross_section=section(), leak_method="table").origin == "table"
    assert leak(cross_section=section(), leak_a_macro=0.7).a_macro == 0.7
    for origin, keys in (
        ("schematisation", {"leak_method": "calculated"}),
        ("cross_section", DIKES["section"]),
    ):
        found = leak(**keys)
        assert found.origin == origin
        assert found.a_macro <= found.safety_factor / found.intact_safety_factor < 0.9


def test_a_weak_section_lowers_every_beta():
    soils = section()["soils"]
    weak = section(soils=[soils[0], soils[1] | {"strength_ratio": 0.2}, soils[2]])
    result = run({"x": 35, "a_macro": 0.9}, cross_section=weak, **ON)
    factor = result.conditions.intact_safety_factor
    assert factor < 1.06 * result.conditions.damage_factor
    assert result.pipes[0].macro_beta == pytest.approx((0.9 * factor / 1.06 - 0.41) / 0.15)
    assert said(result, "does not meet its stability requirement")
    assert run(
        {"x": 35, "a_macro": 0.9}, cross_section=section(), **ON
    ).conditions.intact_factor == pytest.approx(1.1637, abs=1e-4)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"surface": [[-x, z] for x, z in section()["surface"]]}, "must run from"),
        ({"surface": [[x + 10, z] for x, z in section()["surface"]]}, "does not fit"),
        ({"surface": [*section()["surface"][:-1], [40, 2]]}, "20 m behind the inner toe"),
        ({"phreatic_line": None}, "give phreatic_line"),
    ],
)
def test_a_section_that_does_not_fit_the_dike_is_refused(keys, message):
    with pytest.raises(ValidationError, match=message):
        make_case(cross_section=section(**keys))


def test_what_the_solver_cannot_do_is_refused_by_name():
    with pytest.raises(Problems, match=r"cross_section: .*nails"):
        run(cross_section=section(unsupported=[{"feature": "nails"}]), **ON)


def test_the_notes_of_a_file_reach_the_warnings():
    assert said(run(cross_section=section(notes=["model_factor"]), **ON), "About the D-Stability file")
