"""Inward macro-stability with wave overtopping, after the KPR factsheet of 2018."""

from dijkkans.methods.macro_stability.assessment import assess
from dijkkans.methods.macro_stability.case import Case
from dijkkans.methods.macro_stability.formulas import (
    MODEL_FACTORS,
    SlipModel,
    beta_from_safety_factor,
    damage_factor,
    required_probability,
    required_probability_given_overtopping,
    required_safety_factor,
    yearly_probability,
)
from dijkkans.methods.macro_stability.result import Result

__all__ = [
    "MODEL_FACTORS",
    "Case",
    "Result",
    "SlipModel",
    "assess",
    "beta_from_safety_factor",
    "damage_factor",
    "required_probability",
    "required_probability_given_overtopping",
    "required_safety_factor",
    "yearly_probability",
]
