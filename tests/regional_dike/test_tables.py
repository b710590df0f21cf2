"""The printed tables of STOWA 2009-05, from the formulas."""

import pytest
from regional_dike.helpers import assess

from dijkkans.methods import regional_dike as rd

# Half of the last printed digit, with room for binary noise on a value such as 1.175.
PRINTED = 0.005 + 1e-12

# Class, norm, damage factor, β of table 4.2; eq. 2.3 and 2.4 at γm = 1.20, then at γm = 1.22.
TABLES_2_1_AND_2_3 = [
    ("I", 10, 0.80, 2.20, 1.21, 1.19, 1.37, 1.37),
    ("II", 30, 0.85, 2.53, 1.77, 1.85, 1.91, 2.03),
    ("III", 100, 0.90, 2.85, 2.26, 2.44, 2.39, 2.61),
    ("IV", 300, 0.95, 3.15, 2.70, 2.97, 2.83, 3.13),
    ("V", 1000, 1.00, 3.45, 3.09, 3.45, 3.21, 3.60),
]
SHARES = (0, 0.33, 0.5, 0.67, 1)
TABLE_2_2 = [
    [1.20, 1.18, 1.18, 1.17, 1.15],
    [1.22, 1.21, 1.20, 1.19, 1.18],
    [1.23, 1.22, 1.21, 1.21, 1.20],
    [1.23, 1.23, 1.23, 1.22, 1.22],
    [1.25, 1.25, 1.25, 1.25, 1.25],
]
# Variation, α², the factors at β = 2.00 to 4.00, and the factor of table 5.1.
TABLES_3_2_AND_5_1 = [
    (0.45, rd.COHESION_INFLUENCE, [0.93, 0.97, 1.01, 1.06, 1.11, 1.16, 1.21, 1.26, 1.32], 1.20),
    (0.20, rd.FRICTION_INFLUENCE, [0.99, 1.01, 1.03, 1.06, 1.08, 1.11, 1.13, 1.16, 1.19], 1.15),
    (0.80, rd.COHESION_INFLUENCE, [0.88, 0.95, 1.02, 1.10, 1.19, 1.28, 1.38, 1.49, 1.61], 1.35),
    (0.25, rd.FRICTION_INFLUENCE, [0.99, 1.01, 1.04, 1.07, 1.11, 1.14, 1.17, 1.20, 1.24], 1.15),
    (0.275, rd.COHESION_INFLUENCE, [0.95, 0.98, 1.01, 1.04, 1.06, 1.09, 1.12, 1.15, 1.19], 1.10),
    (0.15, rd.FRICTION_INFLUENCE, [0.99, 1.01, 1.03, 1.04, 1.06, 1.08, 1.10, 1.12, 1.14], 1.10),
    (0.15, rd.SAND_INFLUENCE, [1.01, 1.03, 1.05, 1.07, 1.10, 1.12, 1.14, 1.16, 1.19], 1.15),
]


@pytest.mark.parametrize("row", TABLES_2_1_AND_2_3)
def test_tables_2_1_and_2_3(row):
    name, period, damage, beta, *betas = row
    result = assess(ipo_class=name)
    assert (result.norm, result.damage_factor, result.required_beta) == (1 / period, damage, beta)
    found = [result.beta_ipo, result.beta_lor2, rd.beta_ipo(damage, 1.22), rd.beta_lor2(damage, 1.22)]
    assert found == pytest.approx(betas, abs=PRINTED)


def test_table_2_2():
    for cohesion, printed in zip(SHARES, TABLE_2_2, strict=True):
        assert [rd.average_material_factor(clay, cohesion) for clay in SHARES] == pytest.approx(
            printed, abs=PRINTED
        )


@pytest.mark.parametrize(("variation", "influence", "printed", "rounded"), TABLES_3_2_AND_5_1)
def test_tables_3_2_and_5_1(variation, influence, printed, rounded):
    found = [rd.material_factor(2 + step / 4, variation, influence) for step in range(9)]
    assert found == pytest.approx(printed, abs=PRINTED)
    assert round(rd.material_factor(3.45, variation, influence) * 20) / 20 == rounded


def test_table_5_4():
    found = [
        assess(ipo_class=name, material_factors="Leidraad Rivieren").damage_factor for name in rd.IpoClass
    ]
    assert found == [0.75, 0.80, 0.85, 0.90, 0.95, 1.00]


@pytest.mark.parametrize(
    ("soil", "variations", "standard", "river"),
    [
        ("clay", (None, None), (1.20, 1.15), (1.25, 1.20)),
        ("clay", (0.1, 0.1), (1.20, 1.15), (1.25, 1.20)),
        ("clay", (0.45, 0.20), (1.20, 1.15), (1.25, 1.20)),
        ("natural_clay", (0.275, 0.15), (1.10, 1.10), (1.15, 1.15)),
        ("natural_clay", (0.276, 0.15), (1.20, 1.15), (1.25, 1.20)),
        ("natural_clay", (0.275, 0.151), (1.20, 1.15), (1.25, 1.20)),
        ("natural_clay", (0.2, None), (1.20, 1.15), (1.25, 1.20)),
        ("natural_clay", (None, 0.1), (1.20, 1.15), (1.25, 1.20)),
        ("peat", (None, None), (1.35, 1.15), (1.50, 1.25)),
        ("peat", (0.45, 0.20), (1.20, 1.15), (1.25, 1.20)),
        ("peat", (0.45, None), (1.35, 1.15), (1.50, 1.25)),
        ("sand", (2, 0.05), (None, 1.15), (None, 1.20)),
    ],
)
def test_the_factors_of_a_layer(soil, variations, standard, river):
    layer = {
        "name": "a",
        "soil": soil,
        "cohesion_variation": variations[0],
        "friction_variation": variations[1],
    }
    for factor_set, expected in (("standard", standard), ("leidraad_rivieren", river)):
        (result,) = assess(layer, material_factors=factor_set).layers
        assert (result.cohesion_factor, result.friction_factor) == expected
