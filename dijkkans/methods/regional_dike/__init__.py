"""Regional dikes: the material, damage and schematisation factors of STOWA 2009-05."""

from dijkkans.methods.regional_dike.assessment import Result, assess, damage_factor
from dijkkans.methods.regional_dike.case import Case
from dijkkans.methods.regional_dike.formulas import (
    COHESION_INFLUENCE,
    FRICTION_INFLUENCE,
    SAND_INFLUENCE,
    average_material_factor,
    beta_ipo,
    beta_lor2,
    characteristic_value,
    class_of_norm,
    design_friction_angle,
    material_factor,
    norm_from_damage,
    required_safety_factor,
)
from dijkkans.methods.regional_dike.layers import LayerResult
from dijkkans.methods.regional_dike.planes import PlaneResult
from dijkkans.methods.regional_dike.tables import FactorSet, IpoClass, SoilType

__all__ = [
    "COHESION_INFLUENCE",
    "FRICTION_INFLUENCE",
    "SAND_INFLUENCE",
    "Case",
    "FactorSet",
    "IpoClass",
    "LayerResult",
    "PlaneResult",
    "Result",
    "SoilType",
    "assess",
    "average_material_factor",
    "beta_ipo",
    "beta_lor2",
    "characteristic_value",
    "class_of_norm",
    "damage_factor",
    "design_friction_angle",
    "material_factor",
    "norm_from_damage",
    "required_safety_factor",
]
