"""The constants and tables of Deltares (2023), the filter for parallel pipelines, with their look-ups."""

from collections.abc import Iterable
from typing import NamedTuple

from dijkkans.methods.pipelines.choices import Composition, Core, Medium, River
from dijkkans.quantities import Compass

OMEGA = 0.01  # §2.1
LENGTH_EFFECT = 10.0  # §2.2
SEGMENT_LENGTH = 50.0  # m, eq. 3.2
USUAL_FAILURE_RATES = (1e-6, 1e-3)  # per m per year, §3.1
CRATER_SHARE = {Medium.WATER: 0.1, Medium.GAS: 1.0}  # table 3.1
CRATER_UNREPAIRED = 0.05  # eq. 3.3
LEAK_UNREPAIRED = 1.0  # §3.3

# §1.6.3
MAX_DIAMETER = {Medium.WATER: 700.0, Medium.GAS: 315.0}  # mm
MAX_RADIUS = 30.0  # m
MAX_DEPTH = 2.5  # m

RESIDUAL_SLOPE = {Core.CLAY: 2.0, Core.SAND: 4.0}  # eq. 4.8 to 4.11
RESIDUAL_WIDTH_INNER = 0.5  # m, eq. 4.5
RESIDUAL_WIDTH_OUTER = 3.5  # m, eq. 4.6

LONG_FORELAND = 50.0  # m, tables 4.2 to 4.6
WESTERLY = frozenset((Compass.NW, Compass.W, Compass.ZW, Compass.Z))  # tables 4.7 to 4.11
ALLOWED_EROSION = 5.0  # m³/m, eq. B.1

ENTRY_COVER = 0.5  # m, eq. 4.32
FREEBOARD = 1.0  # m, B.3.2
COVER_UNIT_WEIGHT = {Composition.CLAY: 18.0, Composition.CLAY_WITH_PEAT: 16.0, Composition.PEAT: 14.0}  # 4.14

# With this length, that of trajectory 43-5, the lost figure 4.11 gives the four values printed in chapter 6.
REFERENCE_LENGTH = 22_500.0  # m
# B.4.5
BERM_GRAPH_MAX_A_MACRO = 0.9
BERM_GRAPH_MAX_DEPTH = 1.5  # m
BERM_SLOPE = 3.0
BERM_HEIGHT = 1.5  # m; the berm of the source's calculations


class CraterRow(NamedTuple):
    diameter_mm: float
    radii: tuple[float, ...]  # m, by pressure
    depth: float  # m


# Tables A.1 and A.2
PRESSURES = {Medium.WATER: (3.0, 4.0, 6.0), Medium.GAS: (0.1, 1.0, 4.0, 8.0)}  # bar
CRATERS = {
    Medium.WATER: (
        CraterRow(90, (6.4, 7.1, 8.2), 1.6),
        CraterRow(125, (7.8, 8.7, 10.1), 1.7),
        CraterRow(200, (10.5, 11.7, 13.6), 1.7),
        CraterRow(400, (16.2, 18.0, 21.0), 2.0),
        CraterRow(700, (22.9, 25.5, 29.7), 2.3),
    ),
    Medium.GAS: (
        CraterRow(125, (1.3, 2.1, 3.4, 4.4), 1.2),
        CraterRow(200, (1.8, 3.0, 4.8, 6.1), 1.3),
        CraterRow(315, (2.4, 4.0, 6.5, 8.4), 1.5),
    ),
}

# The river whose tables hold. The lower Lek is nowhere milder than the upper Lek.
_SAME_TABLES = {River.PANNERDENSCH_KANAAL: River.NEDER_RIJN, River.LEK: River.LOWER_LEK}

# Per river: the table's number, then for easterly and westerly dikes with a long and a short foreland
# the probability at (short fetch, long fetch).
_LEK_WAVES = "4.6", ((0.00034, 0.00034), (0.00034, 0.00034)), ((0.00034, 0.00034), (0.1, 0.1))
_WAVE_ATTACK = {
    River.WAAL: ("4.2", ((0.00034, 0.00034), (0.01, 0.01)), ((0.01, 0.01), (0.1, 0.1))),
    River.IJSSEL: ("4.3", ((0.00034, 0.0034), (0.00034, 0.0034)), ((0.00034, 0.00034), (0.1, 0.1))),
    River.MAAS: ("4.4", ((0.00034, 0.00034), (0.0034, 0.0034)), ((0.00034, 0.00034), (0.1, 0.1))),
    River.NEDER_RIJN: ("4.5", ((0.00034, 0.00034), (0.01, 0.01)), ((0.00034, 0.01), (0.1, 0.1))),
    River.UPPER_LEK: _LEK_WAVES,
    River.LOWER_LEK: _LEK_WAVES,
}

# The rows of tables 4.7 to 4.11, as return periods, with β_norm of table B.7.
NORM_BETA = {100: 2.3, 300: 2.3, 1000: 3.0, 3000: 3.0, 10_000: 3.7, 30_000: 3.7}
# Per river: the table's number, then by row for easterly and westerly dikes.
_OVERTOPPING = {
    River.WAAL: (
        "4.7",
        (0.010, 0.010, 0.0034, 0.0010, 0.0010, 0.00034),
        (0.034, 0.010, 0.010, 0.0034, 0.0034, 0.0010),
    ),
    River.IJSSEL: (
        "4.8",
        (0.034, 0.034, 0.010, 0.0034, 0.0010, 0.00034),
        (1.0, 0.034, 0.010, 0.010, 0.0034, 0.0034),
    ),
    River.MAAS: (
        "4.9",
        (0.010, 0.010, 0.0034, 0.0010, 0.00034, 0.00034),
        (0.034, 0.010, 0.010, 0.0034, 0.0010, 0.00034),
    ),
    River.NEDER_RIJN: (
        "4.10",
        (0.034, 0.010, 0.010, 0.0034, 0.0034, 0.0010),
        (0.034, 0.034, 0.010, 0.010, 0.0034, 0.0034),
    ),
    River.LOWER_LEK: (
        "4.11",
        (1.0, 0.034, 0.034, 0.010, 0.0034, 0.0010),  # the table prints 0.0010 for 0.010
        (1.0, 1.0, 0.034, 0.034, 0.010, 0.0034),
    ),
    River.UPPER_LEK: (
        "4.11",
        (0.034, 0.010, 0.0034, 0.0034, 0.0010, 0.00034),
        (0.034, 0.034, 0.010, 0.0034, 0.0034, 0.0010),
    ),
}


class Reading(NamedTuple):
    """A probability and the number of the table that gave it."""

    probability: float
    table: str | None


def _first_at_least(value: float, steps: Iterable[float]) -> int | None:
    return next((index for index, step in enumerate(steps) if step >= value), None)


def crater_row(medium: Medium, diameter_mm: float) -> CraterRow | None:
    """The row of table A.1 or A.2 with this diameter or the next larger; None beyond the table."""
    rows = CRATERS.get(medium, ())
    index = _first_at_least(diameter_mm, (row.diameter_mm for row in rows))
    return None if index is None else rows[index]


def pressure_column(medium: Medium, pressure_bar: float) -> int | None:
    """The column of table A.1 or A.2 with this pressure or the next higher; None beyond the table."""
    return _first_at_least(pressure_bar, PRESSURES.get(medium, ()))


def norm_row(norm: float) -> int | None:
    """The return period of the row that equals a yearly norm or is next less strict; None above 1/100."""
    # 1/3000 typed as 3.333e-4 or 0.000333 lies on the strict side; only float noise needs forgiving.
    return max((period for period in NORM_BETA if norm * period <= 1 + 1e-9), default=None)


def wave_attack_probability(river: River, westerly: bool, long_foreland: bool, long_fetch: bool) -> Reading:
    """P(GEBU | K, HW, F_L) for a clay core (tables 4.2 to 4.6); 1 along a river without a table."""
    if (table := _WAVE_ATTACK.get(_SAME_TABLES.get(river, river))) is None:
        return Reading(1.0, None)
    number, east, west = table
    return Reading((west if westerly else east)[not long_foreland][long_fetch], number)


def overtopping_probability(river: River, westerly: bool, norm: float) -> Reading:
    """P(GEKB | K, HW, F_L) at a yearly norm (tables 4.7 to 4.11); 1 where there is no table or row."""
    table, row = _OVERTOPPING.get(_SAME_TABLES.get(river, river)), norm_row(norm)
    if table is None or row is None:
        return Reading(1.0, None)
    number, east, west = table
    return Reading((west if westerly else east)[list(NORM_BETA).index(row)], number)


def leak_a_macro(berm_length: float) -> float:
    """A_macro of a saturated dike with a berm of this length in m, from the shorter row of table 4.1."""
    if berm_length > 15:
        return 0.9
    return 0.87 if berm_length >= 10 else 0.84 if berm_length >= 5 else 0.79
