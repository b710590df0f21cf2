"""The equations of STOWA 2009-05, "Materiaalfactoren boezemkaden"."""

import math

from dijkkans.methods.regional_dike.tables import (
    BISHOP_MODEL_FACTOR,
    CLASSES,
    OLD_CLAY_FRICTION_FACTOR,
    OLD_COHESION_FACTOR,
    OLD_PEAT_FRICTION_FACTOR,
    IpoClass,
)

# Under table 2.1
AVERAGE_MATERIAL_FACTOR = 1.2
CHARACTERISTIC_TO_MEAN = 0.85
K = 10.6
MOMENT_VARIATION = 0.08
# §3.2: Γ² and n, and the influence factors squared. Its ratios are ratios of α², as in appendix A.
VARIANCE_REDUCTION = 0.25
USUAL_TEST_COUNT = 10
COHESION_INFLUENCE = 0.8 / 1.75
FRICTION_INFLUENCE = 0.8 * 0.75
SAND_INFLUENCE = 0.8
FIVE_PERCENT = 1.645


def norm_from_damage(damage_meur: float) -> float:
    """The yearly norm for a normalised damage in M€ (eq. 2.5, with 100 Mfl = 45 M€)."""
    return 0.45 / damage_meur


def class_of_norm(norm: float) -> IpoClass | None:
    """The first class that is at least as strict as a yearly norm; None beyond 1/1000 (table 2.1)."""
    return next((name for name, row in CLASSES.items() if row.norm <= norm * (1 + 1e-12)), None)


def beta_ipo(damage_factor: float, material_factor: float = AVERAGE_MATERIAL_FACTOR) -> float:
    """The reliability index behind the IPO classes (eq. 2.3, with the k of eq. 2.2 unrounded)."""
    k = CHARACTERISTIC_TO_MEAN / (material_factor * BISHOP_MODEL_FACTOR)
    return (1 - k / damage_factor) * K


def beta_lor2(damage_factor: float, material_factor: float = AVERAGE_MATERIAL_FACTOR) -> float:
    """The reliability index by the guideline for river dikes of 1989 (eq. 2.4)."""
    factors = damage_factor * material_factor * BISHOP_MODEL_FACTOR
    return (1 - (1 - 1.64 * MOMENT_VARIATION) / factors) / MOMENT_VARIATION


def average_material_factor(clay_share: float, cohesion_share: float) -> float:
    """γm averaged over clay and peat, and over cohesion and friction (table 2.2)."""
    friction = clay_share * OLD_CLAY_FRICTION_FACTOR + (1 - clay_share) * OLD_PEAT_FRICTION_FACTOR
    return cohesion_share * OLD_COHESION_FACTOR + (1 - cohesion_share) * friction


def averaging_factor(count: int = USUAL_TEST_COUNT) -> float:
    """√(Γ² + 1/n): from the spread of single tests to that of a slip plane (§3.2)."""
    return math.sqrt(VARIANCE_REDUCTION + 1 / count)


def averaged_log_deviation(variation: float) -> float:
    """σ of the logarithm of a strength along a slip plane, from its coefficient of variation (§3.2)."""
    return math.sqrt(math.log1p((variation * averaging_factor()) ** 2))


def material_factor(beta: float, variation: float, influence: float) -> float:
    """γm = exp((α·β − 1.645)·σ), where `influence` is α² (table 3.2)."""
    return math.exp((math.sqrt(influence) * beta - FIVE_PERCENT) * averaged_log_deviation(variation))


def design_friction_angle(friction_angle: float, factor: float) -> float:
    """The angle in degrees whose tangent is tan φ / γm (table 5.5)."""
    return math.degrees(math.atan(math.tan(math.radians(friction_angle)) / factor))


def required_safety_factor(damage_factor: float, schematisation_factor: float, model_factor: float) -> float:
    """γn·γb·γd (§5.6), without binary noise: a safety factor of 1.08 meets 0.9 × 1.2."""
    return round(damage_factor * schematisation_factor * model_factor, 12)


def student_t(count: int) -> float:
    """The one-sided 95% value of Student's t for `count` tests."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, 0.95))


def characteristic_value(log_mean: float, log_deviation: float, count: int) -> float:
    """exp(m − t·s·√(Γ² + 1/n)), with m and s of the logarithms of `count` tests. Not in the source."""
    return math.exp(log_mean - student_t(count) * log_deviation * averaging_factor(count))
