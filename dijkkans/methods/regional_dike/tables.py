"""The tables of STOWA 2009-05, "Materiaalfactoren boezemkaden"."""

from typing import NamedTuple

from dijkkans.quantities import Choice


class IpoClass(Choice):
    """From least to most strict. VI stands only in table 5.4, as a class that does not exist yet."""

    I = "I", "I", "I", "1", "IPO I", "klasse I"  # noqa: E741
    II = "II", "II", "II", "2", "IPO II", "klasse II"
    III = "III", "III", "III", "3", "IPO III", "klasse III"
    IV = "IV", "IV", "IV", "4", "IPO IV", "klasse IV"
    V = "V", "V", "V", "5", "IPO V", "klasse V"
    VI = "VI", "VI", "VI", "6", "IPO VI", "klasse VI"


class FactorSet(Choice):
    STANDARD = "standard", "standard", "standaard"
    TAILORED = "tailored", "tailored", "maatwerk", "op maat"
    LEIDRAAD_RIVIEREN = "leidraad_rivieren", "Leidraad Rivieren", "Leidraad Rivieren", "LR"


class SoilType(Choice):
    CLAY = "clay", "clay", "klei", "organic clay", "organische klei", "humeuze klei", "dijksklei"
    NATURAL_CLAY = (
        "natural_clay",
        "natural, non-organic clay",
        "natuurlijke, niet-organische klei",
        "natuurlijke klei",
    )
    PEAT = "peat", "peat", "veen"
    SAND = "sand", "sand", "zand"


class ClassRow(NamedTuple):
    norm: float  # table 2.1, per year
    damage_factor: float  # table 2.1
    beta: float  # table 4.2


CLASSES = {
    IpoClass.I: ClassRow(1 / 10, 0.80, 2.20),
    IpoClass.II: ClassRow(1 / 30, 0.85, 2.53),
    IpoClass.III: ClassRow(1 / 100, 0.90, 2.85),
    IpoClass.IV: ClassRow(1 / 300, 0.95, 3.15),
    IpoClass.V: ClassRow(1 / 1000, 1.00, 3.45),
}
# Table 5.4
RIVER_DAMAGE_FACTORS = dict(zip(IpoClass, (0.75, 0.80, 0.85, 0.90, 0.95, 1.00), strict=True))


class Pair(NamedTuple):
    """A value for the cohesion, which sand lacks, and one for tan φ."""

    cohesion: float | None
    friction: float


class SoilRow(NamedTuple):
    variation: Pair  # table 3.1: the largest coefficients of variation for which the row holds
    standard: Pair  # tables 5.1 and 5.5
    river: Pair  # table 3.2, Leidraad Rivieren


_CLAY = SoilRow(Pair(0.45, 0.20), Pair(1.20, 1.15), Pair(1.25, 1.20))
SOILS = {
    SoilType.CLAY: _CLAY,
    SoilType.NATURAL_CLAY: _CLAY,
    SoilType.PEAT: SoilRow(Pair(0.80, 0.25), Pair(1.35, 1.15), Pair(1.50, 1.25)),
    SoilType.SAND: SoilRow(Pair(None, 0.15), Pair(None, 1.15), Pair(None, 1.20)),
}
SHARPENED = {
    SoilType.NATURAL_CLAY: SoilRow(Pair(0.275, 0.15), Pair(1.10, 1.10), Pair(1.15, 1.15)),
    SoilType.PEAT: _CLAY,
}

# Table 3.2, TR Boezemkaden: the older factors that table 2.2 averages.
OLD_COHESION_FACTOR, OLD_CLAY_FRICTION_FACTOR, OLD_PEAT_FRICTION_FACTOR = 1.25, 1.15, 1.20
# Table 5.5
COMPRESSION_FACTOR = 1.1
# §2.3 and §5.6
BISHOP_MODEL_FACTOR, SCHEMATISATION_FACTOR = 1.0, 1.2
