"""Both sides of every boundary of chapter 4, and the rules inside the zones."""

import pytest
from pipelines.helpers import BERM, WATER, crater, one, run, said

THIN = {"foreland_thickness": 1.5}
# Mechanism, dike, cover, the last position inside for a radius of 7.8 m, and the step to the first outside.
BOUNDARIES = [
    ("direct", {}, {}, -25.8, -1),
    ("direct", {}, {}, 32.8, 1),
    ("direct", BERM, {}, 52.8, 1),
    ("wave_attack", {}, {}, -25.8, -1),
    ("wave_attack", {}, {}, 7.8, 1),
    ("overtopping", {}, {}, -7.8, -1),
    ("overtopping", {}, {}, 32.8, 1),
    ("overtopping", BERM, {}, 28.3, 1),
    ("piping", {}, {}, 17.201, -1),
    ("piping", BERM, {}, 12.701, -1),
    ("piping", {}, THIN, -10.201, 1),
    ("macro_stability", {}, {}, 7.001, -1),
    ("macro_stability", {"inner_toe": 14}, {}, 6.201, -1),
    ("macro_stability", BERM | {"berm_start": 14}, {}, 6.201, -1),
    ("leak", {}, {}, 0, -1),
    ("leak", {}, {}, 7, 1),
    ("leak", BERM, {}, 0, -1),
    ("leak", BERM, {}, 45, 1),
]


@pytest.mark.parametrize(("mechanism", "dike", "cover", "x", "step"), BOUNDARIES)
def test_both_sides_of_a_boundary(mechanism, dike, cover, x, step):
    inside, outside = (
        one(WATER | {"x": round(at, 3)}, dike=dike, cover=cover) for at in (x, x + step / 1000)
    )
    assert mechanism in inside.zones
    assert mechanism not in outside.zones

    def probability(pipe):
        return pipe.given_leak if mechanism == "leak" else getattr(pipe.given_crater, mechanism)

    assert probability(outside) == 0
    assert inside.residual_width is not None if mechanism == "direct" else probability(inside) > 0


def test_a_gas_pipe_has_no_leak():
    pipe = one({"x": 3})
    assert (pipe.given_leak, pipe.coarse_leak, "leak" in pipe.zones) == (0, 0, False)


@pytest.mark.parametrize(
    ("x", "radius", "core", "width", "required", "direct"),
    [
        (20, 7.4, "clay", 0.6, 0.5, 0),
        (20, 7.5, "clay", 0.5, 0.5, 1),
        (27, 2.4, "sand", 0.6, 0.5, 0),
        (27, 2.5, "sand", 0.5, 0.5, 1),
        (-18, 9.4, "clay", 3.6, 3.5, 0),
        (-18, 9.5, "clay", 3.5, 3.5, 1),
        (-18, 0.5, "sand", 0.5, 3.5, 1),
        (7, 6.4, "sand", 0.6, 0.5, 0),
        (0, 3.4, "clay", 3.6, 3.5, 0),
        (0, 3.5, "clay", 3.5, 3.5, 1),
        (3, 2.9, "clay", 1.1, 0.5, 0),
        (3, 3.0, "clay", 1.0, 3.5, 1),
        (5, 2.0, "clay", 3.0, 0.5, 0),
        (7.1, 1.0, "clay", 0, 0.5, 1),
        (-0.1, 1.0, "clay", 0, 3.5, 1),
    ],
)
def test_residual_width(x, radius, core, width, required, direct):
    pipe = one(crater(x, radius), dike={"core": core})
    assert (pipe.residual_width, pipe.required_width, pipe.given_crater.direct) == (width, required, direct)


def test_a_flat_slope_does_not_widen_a_narrow_crest():
    result = run(crater(-30, 2), dike={"outer_toe": -30, "inner_crest": 3})
    assert (result.pipes[0].residual_width, result.pipes[0].given_crater.direct) == (19, 1)
    assert said(result, "narrower than the required")


def paths(pipe, **keys):
    return {
        path.name: (pytest.approx(path.seepage_length), path.exit_cover)
        for path in one(pipe, **keys).seepage_paths
    }


def test_piping_in_and_past_a_berm():
    assert paths(crater(30, 3), dike=BERM) == {"berm": (61, 8.3)}
    assert paths(crater(39, 6), dike=BERM) == {"berm": (68, 8.3)}
    assert paths(crater(39, 9), dike=BERM) == {"berm": (66, 8.3), "hinterland": (66, 6.8)}
    assert one(crater(39, 9), dike=BERM).exit_cover == 6.8
    assert paths(crater(43.5, 1.5), dike=BERM) == {"berm": (75.5, 7.3)}
    assert paths(crater(48, 3), dike=BERM) == {"hinterland": (79, 6.8)}
    assert paths(crater(48, 3), dike=BERM, cover={"thickness": 1}) == {"hinterland": (79, 0)}


def test_piping_from_the_foreland_needs_less_than_half_a_metre_of_cover():
    assert paths(crater(-30, 3), cover={"foreland_thickness": 1.7}) == {}
    assert paths(crater(-30, 3), cover={"foreland_thickness": 1.69}) == {"foreland": (53, 8)}
    assert paths(crater(-30, 3), cover={"foreland_thickness": None}) == {"foreland": (53, 8)}


def test_the_ditch_governs_where_it_is_worse():
    for ditch, depth, exit_cover in ((28, 3, 5), (60, 0.5, 8)):
        keys = {"dike": {"ditch": ditch, "ditch_depth": depth}, "cover": THIN}
        assert paths(crater(-30, 3), **keys) == {"foreland": (53, 8), "ditch": (ditch + 28, 8 - depth)}
        pipe = one(crater(-30, 3), **keys)
        assert pipe.exit_cover == exit_cover
        assert pipe.given_crater.piping == max(path.probability for path in pipe.seepage_paths)


def test_a_crater_that_reaches_a_deeper_ditch_takes_its_depth():
    dike = {"ditch": 38, "ditch_depth": 2}
    assert [one(crater(35, radius), dike=dike).exit_cover for radius in (2.9, 3)] == [6.8, 6]


def test_a_crater_on_both_sides_takes_the_worse_path():
    pipe = one(crater(0, 27), cover=THIN)
    assert {path.name for path in pipe.seepage_paths} == {"hinterland", "foreland"}
    assert pipe.seepage_length == 7


@pytest.mark.parametrize(
    ("composition", "depth", "situation"),
    [
        ("clay", 1.0, "none"),
        ("clay", 1.6, "crater"),
        ("clay_with_peat", 1.0, "crater"),
        ("peat", 1.0, "cover"),
    ],
)
def test_uplift_is_as_in_table_4_13(composition, depth, situation):
    assert one(crater(35, 5, depth), cover={"composition": composition}).uplift == situation


def test_the_heads_of_uplift():
    result = run(crater(35, 5, 1), cover={"composition": "peat", "unit_weight": 17})
    assert result.conditions.aquifer_head == pytest.approx(4.57)
    assert result.conditions.cover_uplift_head == pytest.approx(5.8634, abs=1e-4)
    assert result.pipes[0].crater_uplift_head == pytest.approx(4.1305, abs=1e-4)
    assert one(cover={"composition": None}).uplift is None


def test_without_a_macro_the_dike_fails():
    result = run({"x": 35})
    pipe = result.pipes[0]
    assert (pipe.a_macro, pipe.given_crater.macro_stability, pipe.given_crater.total) == (None, 1, 1)
    assert pipe.verdict == "further_analysis"
    assert 0.7 < pipe.required_a_macro < 0.76
    assert said(result, "neither given nor calculated")


@pytest.mark.parametrize(
    ("x", "depth", "basis", "used"),
    [
        (30, 1.5, "graph", 0.9),
        (47.9, 1.5, "graph", 0.9),
        (48, 1.6, "graph", 0.95),
        (30, 1.51, "graph", None),
        (30, 1.51, "calculation", 0.95),
    ],
)
def test_a_macro_from_the_graph_for_a_berm(x, depth, basis, used):
    result = run(crater(x, 3, depth, a_macro=0.95, a_macro_from=basis), dike=BERM)
    assert result.pipes[0].a_macro == used
    assert (result.pipes[0].given_crater.macro_stability == 1) == (used is None)
    assert any("berm" in text for text in result.warnings) == (used != 0.95)


def test_only_a_lower_intact_safety_factor_counts():
    def beta(**keys):
        return one(crater(35, 2, a_macro=0.8), **keys).macro_beta

    assert beta(intact_safety_factor=2) == beta()
    assert beta(intact_safety_factor=1.06, intact_model="uplift_van") == pytest.approx((0.8 - 0.41) / 0.15)
    assert beta(intact_safety_factor=1.11) == pytest.approx((0.8 - 0.41) / 0.15)
    weak = run(WATER | {"x": 3}, intact_safety_factor=1.11)
    assert weak.leak.beta == pytest.approx((0.79 - 0.41) / 0.15)
    assert said(weak, "does not meet its stability requirement")
