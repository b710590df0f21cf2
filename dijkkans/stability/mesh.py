"""A water mesh: pore pressures on triangles, as a groundwater model gives them."""

from collections.abc import Sequence

import numpy as np

from dijkkans.stability.lines import distinct, straightened
from dijkkans.stability.section import WaterMesh
from dijkkans.stability.shapes import Pairs
from dijkkans.stability.stresses import Array, Indices
from dijkkans.stability.strips import SLIVER

BINS = 400
PHREATIC_SPACING = 0.5
PHREATIC_TOLERANCE = 0.01


def _corners(mesh: WaterMesh) -> Array:
    """Triangle, corner, (x, z, pressure); without triangles that have no area."""
    corners = np.array([(node.x, node.z, node.pressure) for node in mesh.nodes])[np.array(mesh.triangles)]
    return corners[np.abs(_twice_area(corners)) > 1e-12]


def _twice_area(corners: Array) -> Array:
    (x0, x1, x2), (z0, z1, z2), _ = corners.T
    return (x1 - x0) * (z2 - z0) - (x2 - x0) * (z1 - z0)


def binned(meshes: Sequence[WaterMesh | None], left: float, right: float) -> tuple[Array, Indices, float]:
    """The `triangles`, `bins` and `bin_width` of a `Ground`."""
    width = (right - left) / BINS
    tables, starts = [np.zeros((0, 9))], np.zeros((len(meshes), BINS + 1), dtype=np.int64)
    for stage, mesh in enumerate(meshes):
        starts[stage] = sum(map(len, tables))
        if mesh is None:
            continue
        corners = _corners(mesh)
        x, z, pressure = corners.T
        x1, z1, x2, z2 = (np.roll(values, -step, axis=0) for step in (1, 2) for values in (x, z))
        shares = np.stack([x1 * z2 - x2 * z1, z1 - z2, x2 - x1], axis=1) / _twice_area(corners)
        table = np.vstack([shares[0], shares[1], (shares * pressure[:, None]).sum(axis=0)]).T
        low, high = x.min(axis=0), x.max(axis=0)
        own = [table[(high >= side) & (low <= side + width)] for side in left + width * np.arange(BINS)]
        starts[stage, 1:] += np.cumsum([len(rows) for rows in own])
        tables += own
    return np.ascontiguousarray(np.vstack(tables)), starts, width


def phreatic_line(mesh: WaterMesh, surface: Pairs, water_weight: float) -> Pairs:
    """The highest level at which the pressure is zero, or of the free water that the top's pressure implies."""
    corners = _corners(mesh)
    start, end = corners.reshape(-1, 3), np.roll(corners, 1, axis=1).reshape(-1, 3)
    low, high = np.minimum(start[:, 0], end[:, 0]), np.maximum(start[:, 0], end[:, 0])
    left, right = surface[0][0], surface[-1][0]
    steps = min(int((right - left) / PHREATIC_SPACING) + 2, 2000)
    line = []
    for x in distinct([*np.linspace(left, right, steps).tolist(), *(x for x, _ in surface)], left, right):
        inside = min(max(x, left + SLIVER), right - SLIVER)
        met = (low <= inside) & (inside <= high) & (low < high)
        if not met.any():
            continue
        share = (inside - start[met, :1]) / (end[met, :1] - start[met, :1])
        _, z, pressure = (start[met] + share * (end[met] - start[met])).T
        order = np.argsort(-z, kind="stable")
        z, pressure = z[order], pressure[order]
        wet = int(np.argmax(pressure > 0))
        if pressure[wet] <= 0:
            level = z[-1]
        elif wet == 0:
            level = z[0] + pressure[0] / (water_weight or 1)
        else:
            level = z[wet] + (z[wet - 1] - z[wet]) * pressure[wet] / (pressure[wet] - pressure[wet - 1])
        line.append((x, float(level)))
    return straightened(line, PHREATIC_TOLERANCE)
