"""Bishop circles per second on one core, beside pyslope on the same slope, circles and number of slices.

pip install pyslope
python benchmarks/stability_speed.py
"""

import contextlib
import io
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable

import numpy as np
from pyslope import Material, Slope, Udl

from dijkkans.stability import CrossSection, SlipPlane, Solver, search

# Unit weight, friction angle, cohesion and depth of the bottom under the crest.
SOILS = ((18, 30, 3, 3), (17, 25, 5, 8), (20, 33, 1, 60))
HEIGHT, LENGTH, LOAD, LOAD_WIDTH = 6, 15, 13, 2.5
FIRST_SEARCH = """
import sys, time
from dijkkans import stability
section = stability.CrossSection.model_validate_json(sys.stdin.read())
start = time.process_time()
stability.search(section, "bishop")
print(time.process_time() - start)
"""


def seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least processor time of several runs."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def slopes(slices: int) -> tuple[Slope, CrossSection]:
    slope = Slope(height=HEIGHT, angle=None, length=LENGTH)
    slope.set_materials(*(Material(*soil) for soil in SOILS))
    slope.set_udls(Udl(magnitude=LOAD, offset=0, length=LOAD_WIDTH))
    slope.update_analysis_options(slices=slices, iterations=2500)
    (crest_x, crest), (toe_x, toe) = slope.get_top_coordinates(), slope.get_bottom_coordinates()
    soils = [
        {"name": str(depth), "unit_weight": weight, "friction_angle": angle, "cohesion": cohesion}
        for weight, angle, cohesion, depth in SOILS
    ]
    section = {
        "surface": [(-1, crest), (crest_x, crest), (toe_x, toe), (toe_x + crest_x + 1, toe)],
        "soils": soils,
        "layers": [{"soil": str(depth), "bottom": crest - depth} for *_, depth in SOILS],
        "loads": [{"start": crest_x - LOAD_WIDTH, "end": crest_x, "magnitude": LOAD}],
    }
    return slope, CrossSection.model_validate(section)


def array_bishop(circles: np.ndarray, ends: np.ndarray, surface: np.ndarray, slices: int) -> np.ndarray:
    """The best case for numpy without a compiler: this one dry slope only, with the circles' ends given."""
    x0, z0, radius = circles.T[..., None]
    width = (ends[:, 1:] - ends[:, :1]) / slices
    x = ends[:, :1] + width * (np.arange(slices) + 0.5)
    sine = (x0 - x) / radius
    cosine = np.sqrt(1 - sine * sine)
    base, top, (crest_x, crest) = z0 - radius * cosine, np.interp(x, *surface.T), surface[1]
    weight = LOAD * (
        np.minimum(x + width / 2, crest_x) - np.maximum(x - width / 2, crest_x - LOAD_WIDTH)
    ).clip(0)
    for unit_weight, *_, depth in SOILS:
        weight += width * unit_weight * (top - np.maximum(base, crest - depth)).clip(0)
        top = np.minimum(top, crest - depth)
    _, angles, cohesions, depths = np.array(SOILS).T
    layer = np.searchsorted(depths, crest - base)
    friction = np.tan(np.radians(angles))[layer]
    strength, driving = (
        cohesions[layer] * width + weight * friction,
        (weight * sine).sum(axis=1, keepdims=True),
    )
    factor, tilt = np.full_like(driving, 2), sine * friction
    for _ in range(5):
        factor = (strength / (cosine + tilt / factor)).sum(axis=1, keepdims=True) / driving
    return factor[:, 0]


def compare(slices: int) -> CrossSection:
    slope, section = slopes(slices)
    with contextlib.redirect_stderr(io.StringIO()):
        slope.analyse_slope()
    # pyslope has no public list of its circles, nor a public call that leaves out making them.
    circles = [(found["c_x"], found["c_y"], found["radius"]) for found in slope._search]
    theirs = np.array([found["FOS"] for found in slope._search])
    their_time = seconds(lambda: [slope._analyse_circular_failure_bishop(*circle) for circle in circles], 3)
    rows, solver = np.array(circles), Solver(section, slices=slices)
    ours = solver.factors(rows).safety_factor
    our_time = seconds(lambda: solver.factors(rows), 50)
    planes = [SlipPlane(model="bishop", centre=circle[:2], radius=circle[2]) for circle in circles[:100]]
    plain_time = seconds(lambda: [solver.outline(plane) for plane in planes], 2)
    ends = np.array([(found["l_c"][0], found["r_c"][0]) for found in slope._search])
    arrays = (rows, ends, np.array(solver.surface), slices)
    array_time = seconds(lambda: array_bishop(*arrays), 20)
    print(
        f"{slices} slices, {len(circles)} circles: pyslope {len(circles) / their_time:,.0f}/s, "
        f"dijkkans {len(circles) / our_time:,.0f}/s, {their_time / our_time:.0f} times as many "
        f"(not compiled {len(planes) / plain_time:,.0f}/s; numpy for this slope alone "
        f"{len(circles) / array_time:,.0f}/s, lowest factor {array_bishop(*arrays).min():.4f})\n"
        f"  lowest factor {theirs.min():.4f} and {np.nanmin(ours):.4f}; median difference "
        f"{np.nanmedian(np.abs(ours / theirs - 1)):.3%}; {(~np.isfinite(ours)).sum()} circles without a factor"
    )
    return section


def main() -> None:
    for slices in (25, 50, 100):
        section = compare(slices)
    for model in ("bishop", "uplift_van", "spencer"):
        print(f"search by {model}: {seconds(lambda model=model: search(section, model), 2):.2f} s")
    with tempfile.TemporaryDirectory() as cache:
        for label in ("after installing", "in a new process"):
            run = subprocess.run(
                [sys.executable, "-c", FIRST_SEARCH],
                input=section.model_dump_json(exclude_unset=True),
                env={**os.environ, "NUMBA_CACHE_DIR": cache},
                capture_output=True,
                text=True,
                check=True,
            )
            print(f"first search {label}: {float(run.stdout):.1f} s")


if __name__ == "__main__":
    main()
