import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from stability.helpers import DIKE, PLANES, dike, mirrored, one_soil, plane

from dijkkans.schema import Problems
from dijkkans.stability import CrossSection, SlipPlane, Solver, equilibrium, next_stage, safety_factor

SLOPE = [[-50, 25], [50, -25]]
ANGLE = math.atan(0.5)
# Parallel to the slope and 1 m under it, and so long that its ends hardly count.
LONG_SLOPE = [[-2000, 1000], [2000, -1000]]
SLAB = SlipPlane(model="spencer", points=[[-1502, 751], [-1500, 749], [1500, -751], [1502, -751]])
FLAT = [[-30, 0], [30, 0]]
CIRCLE = SlipPlane(model="bishop", centre=(0, 3), radius=5)


def factor(section, given_plane, **slicing):
    return Solver(section, **slicing).slide(given_plane).safety_factor


@pytest.mark.parametrize("model", PLANES)
def test_circle_without_friction(model):
    """A segment of half-angle θ under a plane slope: F = c R² 2θ / (γ ⅔ R³ sin³θ sin β)."""
    radius, half = 10, math.radians(40)
    x, z = (radius * math.cos(half) * side for side in (math.sin(ANGLE), math.cos(ANGLE)))
    angles = np.linspace(-half, half, 200) - ANGLE
    shapes = {
        "bishop": {"centre": (x, z), "radius": radius},
        "uplift_van": {"centre": (x, z), "radius": radius, "second_centre": (x + 1e-6, z)},
        "spencer": {"points": [(x + radius * math.sin(a), z - radius * math.cos(a)) for a in angles]},
    }
    exact = 25 * 2 * half / (20 * 2 / 3 * radius * math.sin(half) ** 3 * math.sin(ANGLE))
    section = one_soil(SLOPE, soil={"cohesion": 25, "friction_angle": 0})
    assert factor(section, SlipPlane(model=model, **shapes[model]), slice_width=0.05) == pytest.approx(
        exact, 1e-4
    )


def test_strip_load_on_clay():
    """Fellenius' circle about a point above the load's edge: q = 5.52 c."""
    section = one_soil(
        FLAT, soil={"cohesion": 10, "friction_angle": 0}, loads=[{"start": -4, "end": 0, "magnitude": 55.2}]
    )
    half = math.radians(66.8)
    circle = SlipPlane(model="bishop", centre=(0, 4 / math.tan(half)), radius=4 / math.sin(half))
    assert factor(section, circle, slice_width=0.02) == pytest.approx(1, abs=2e-4)


@pytest.mark.parametrize(
    ("soil", "keys", "strength"),
    [
        ({"friction_angle": 35}, {}, 20 * 0.8 * math.tan(math.radians(35))),
        ({"friction_angle": 35, "dilatancy": 0}, {}, 20 * 0.8 * math.sin(math.radians(35))),
        ({"friction_angle": 45, "cohesion": 3}, {"phreatic_line": LONG_SLOPE}, 3 + 20 * 0.8 - 9.81),
        ({"strength_ratio": 0.3, "strength_exponent": 0.8}, {}, 0.3 * 20),
        ({"strength_ratio": 0.3, "strength_exponent": 0.8}, {"state": {"pop": 30}}, 0.3 * 20 * 2.5**0.8),
        ({"strength_ratio": 0.3, "strength_exponent": 0.8}, {"state": {"ocr": 2}}, 0.3 * 20 * 2**0.8),
        (
            {"strength_ratio": 0.3, "strength_exponent": 0.8},
            {"state": {"yield_stress": 70, "state_point": [0, -2]}},
            0.3 * 20 * 2.5**0.8,
        ),
        (
            {"strength_ratio": 0.3, "strength_exponent": 0.8},
            {"state": {"pop": 30}, "phreatic_line": LONG_SLOPE, "earlier_stages": [{"name": "dry"}]},
            0.3 * 10.19 * (50 / 10.19) ** 0.8,
        ),
        (
            {"strength_ratio": 0.3, "strength_exponent": 1},
            {
                "state_lines": [
                    {
                        "points": [[x, z - depth] for x, z in LONG_SLOPE],
                        "values": [{"x": 0, "above": {"pop": above}, "below": {"pop": below}}],
                    }
                    for depth, above, below in ((0, 99, 10), (4, 50, 99))
                ]
            },
            0.3 * (20 + 20),
        ),
        ({"su_table": [{"stress": 0, "su": 4}, {"stress": 80, "su": 20}]}, {}, 8),
        ({"su_table": [{"stress": 0, "su": 4}, {"stress": 10, "su": 7}]}, {}, 7),
        (
            {"strength_ratio": 0.3, "strength_exponent": 0.8},
            {"phreatic_level": 1100, "water_unit_weight": 0},
            0.3 * 20,
        ),
    ],
)
def test_infinite_slope(soil, keys, strength):
    """At 1 m depth, τ = γ sin β cos β = 8 kPa and σn = γ cos²β = 16 kPa."""
    section = one_soil(LONG_SLOPE, -1100, soil, **keys)
    assert factor(section, SLAB, slice_width=50) == pytest.approx(strength / 8, rel=3e-3)


@pytest.mark.parametrize("model", PLANES)
def test_a_drowned_slope_has_its_buoyant_weight(model):
    keys = {"surface": DIKE["surface"], "bottom": -15}
    wet = one_soil(soil={"cohesion": 5, "friction_angle": 25}, phreatic_level=8, **keys)
    light = one_soil(soil={"cohesion": 5, "friction_angle": 25, "unit_weight": 10.19}, **keys)
    # Spencer's parallel forces are total forces, so with water they are another assumption.
    tolerance = 0.05 if model == "spencer" else 1e-3
    assert factor(wet, plane(model), slice_width=0.1) == pytest.approx(
        factor(light, plane(model), slice_width=0.1), tolerance
    )


@pytest.mark.parametrize("model", PLANES)
def test_mirror(model):
    right = safety_factor(dike(), plane(model))
    left = safety_factor(CrossSection(**mirrored(DIKE)), SlipPlane(model=model, **mirrored(PLANES[model])))
    assert left.safety_factor == pytest.approx(right.safety_factor, 1e-9)
    assert (left.direction, right.direction) == ("left", "right")
    assert left.entry.x == pytest.approx(-right.entry.x)


@pytest.mark.parametrize("model", PLANES)
def test_thinner_slices_converge(model):
    *coarse, finest = (factor(dike(), plane(model), slice_width=width) for width in (1, 0.25, 0.06, 0.015))
    errors = [abs(value / finest - 1) for value in coarse]
    # Below this, the millimetre in which a base counts as lying on a boundary shows.
    assert max(errors[1:]) < 2e-4
    assert errors[0] < 0.005
    assert factor(dike(), plane(model), slices=1500) == pytest.approx(finest, 2e-3)


def test_twice_the_slices_give_a_quarter_of_the_error():
    section = one_soil(SLOPE, soil={"cohesion": 10, "friction_angle": 0})
    circle = SlipPlane(model="bishop", centre=(4, 8), radius=11)
    *coarse, exact = (factor(section, circle, slices=count) for count in (20, 40, 80, 2000))
    errors = np.abs(np.array(coarse) - exact)
    assert errors[:-1] / errors[1:] == pytest.approx([4, 4], 0.05)


def test_a_plane_on_a_boundary_slides_in_the_weaker_layer():
    def at(level):
        arcs = SlipPlane(model="uplift_van", centre=(11, 12), radius=12 - level, second_centre=(24, 3))
        return factor(dike(head_lines=[], reference_lines=[]), arcs)

    assert at(-5.0009) == pytest.approx(at(-4.9991), 5e-3)
    assert at(-5.0011) > 1.03 * at(-5.0009)


def test_polygons_equal_bottoms_and_the_inner_one_wins():
    outer = [*DIKE["surface"], [70, -15], [-40, -15]]
    layers = [
        {"soil": "clay", "polygon": outer},
        {"soil": "peat", "polygon": [[-40, -1], [70, -1], [70, -5], [-40, -5]], "pop": 15},
        {"soil": "sand", "polygon": [[-40, -5], [70, -5], [70, -15], [-40, -15]]},
    ]
    assert factor(dike(surface=None, layers=layers), plane("bishop")) == pytest.approx(
        factor(dike(), plane("bishop"))
    )


def test_an_excavation_equals_a_ditch():
    ditch = [[22, 0], [23, -0.8], [25, -0.8], [26, 0]]
    dug = dike(excavations=[{"points": ditch}], earlier_stages=[])
    shaped = dike(surface=sorted(DIKE["surface"] + ditch), earlier_stages=[])
    assert factor(dug, plane("uplift_van")) == pytest.approx(factor(shaped, plane("uplift_van")))
    assert factor(dug, plane("uplift_van")) < factor(dike(earlier_stages=[]), plane("uplift_van"))


def test_a_water_mesh_equals_the_lines_it_was_made_from():
    nodes = [{"x": x, "z": z, "pressure": 9.81 * (2 - z)} for x in (-40, 70) for z in (6, -15)]
    keys = {"surface": DIKE["surface"], "bottom": -15, "soil": {"friction_angle": 30, "dry_unit_weight": 16}}
    meshed = one_soil(water_mesh={"nodes": nodes, "triangles": [[0, 1, 2], [1, 2, 3]]}, **keys)
    for model in PLANES:
        assert factor(meshed, plane(model)) == pytest.approx(
            factor(one_soil(phreatic_level=2, **keys), plane(model))
        )


def test_a_load_adds_strength_only_as_far_as_it_has_consolidated():
    def under(**load):
        soil = {"strength_ratio": 0.3, "strength_exponent": 1}
        loads = [{"start": -4, "end": 0, "magnitude": 20, **load}]
        return factor(one_soil(FLAT, soil=soil, phreatic_level=0, loads=loads), CIRCLE, slice_width=0.02)

    # Consolidated, it adds S q along half the arc.
    gain = 5 * (0.3 * 20 * 5 * math.acos(3 / 5)) / (20 * 4 * 2)
    assert under(consolidation=100) - under() == pytest.approx(gain, 1e-3)
    assert under(consolidations=[{"layer": "soil", "degree": 50}]) - under() == pytest.approx(gain / 2, 1e-3)


def test_a_stage_without_change_changes_nothing():
    assert factor(next_stage(dike()), plane("bishop")) == pytest.approx(factor(dike(), plane("bishop")))


@pytest.mark.parametrize(
    ("section", "given_plane", "message"),
    [
        (dike(), SlipPlane(model="bishop", centre=(12, 30), radius=5), "does not enter"),
        (dike(), SlipPlane(model="bishop", centre=(12, 12), radius=30), "does not enter"),
        (dike(), SlipPlane(model="bishop", centre=(65, 12), radius=16), "does not enter"),
        (dike(), SlipPlane(model="spencer", points=[[0, 3], [10, -2], [25, 0]]), "does not enter"),
        (one_soil(FLAT), CIRCLE, "nothing drives"),
        (one_soil(FLAT, bottom=1), CIRCLE, "holds no soil"),
        (dike(unsupported=[{"feature": "earthquake"}]), plane("bishop"), "does not support: earthquake"),
        (dike(unsupported=[{"feature": "nail", "start": 8, "end": 9}]), plane("bishop"), "support: nail"),
    ],
)
def test_refusals(section, given_plane, message):
    with pytest.raises(Problems, match=message):
        safety_factor(section, given_plane)


@pytest.mark.parametrize("model", PLANES)
def test_no_convergence_is_said(monkeypatch, model):
    monkeypatch.setattr(equilibrium, "MOST_ITERATIONS", 1)
    with pytest.raises(Problems, match="does not converge"):
        safety_factor(dike(), plane(model))


halves = st.integers(-16, 16).map(lambda value: value / 2)
lines = st.lists(st.tuples(st.integers(-20, 20), halves), min_size=1, max_size=6).map(sorted)


@given(
    lines, lines, lines, st.lists(st.tuples(halves, halves), min_size=3, max_size=5), st.tuples(*[halves] * 5)
)
def test_any_geometry_gives_the_same_compiled_and_plain(surface, bottom, water, lens, numbers):
    """Plain Python also checks every index, which the compiled code does not."""
    layers = [{"soil": "clay", "bottom_line": bottom}, {"soil": "sand", "polygon": lens}, DIKE["layers"][1]]
    solver = Solver(dike(surface=[(-30, 6), *surface, (30, -2)], layers=layers, phreatic_line=water))
    row = [numbers[0], numbers[1] + 12, numbers[2], numbers[3] + 12, numbers[4] / 2 - 1]
    arcs = SlipPlane(model="uplift_van", centre=row[:2], radius=row[1] - row[4], second_centre=row[2:4])
    compiled = solver.factors(row).safety_factor[0]
    try:
        assert solver.slide(arcs).safety_factor == pytest.approx(compiled, 1e-12)
    except Problems:
        assert not math.isfinite(compiled)
