"""Parallel pipelines in and near river dikes, after the filter of Deltares (2023)."""

from dijkkans.methods.pipelines.assessment import assess
from dijkkans.methods.pipelines.case import Case
from dijkkans.methods.pipelines.choices import Core, Limit, Mechanism, Medium, Origin, River, Route, Uplift
from dijkkans.methods.pipelines.formulas import (
    a_macro_for,
    allowed_transition,
    aquifer_head,
    damaged_beta,
    erosion_frequency,
    erosion_volume,
    length_from_crater,
    length_to_crater,
    residual_width,
    segment_probability,
    uplift_head,
    uplift_situation,
    water_crater_radius,
)
from dijkkans.methods.pipelines.result import PipeResult, Result
from dijkkans.methods.pipelines.seepage import seepage_path
from dijkkans.methods.pipelines.tables import leak_a_macro, overtopping_probability, wave_attack_probability

__all__ = [
    "Case",
    "Core",
    "Limit",
    "Mechanism",
    "Medium",
    "Origin",
    "PipeResult",
    "Result",
    "River",
    "Route",
    "Uplift",
    "a_macro_for",
    "allowed_transition",
    "aquifer_head",
    "assess",
    "damaged_beta",
    "erosion_frequency",
    "erosion_volume",
    "leak_a_macro",
    "length_from_crater",
    "length_to_crater",
    "overtopping_probability",
    "residual_width",
    "seepage_path",
    "segment_probability",
    "uplift_head",
    "uplift_situation",
    "water_crater_radius",
    "wave_attack_probability",
]
