"""Flow slides of the foreshore (Deltares, Toetsproces zettingsvloeiing, 2015)."""

from dijkkans.methods.flow_slide.assessment import assess
from dijkkans.methods.flow_slide.case import Case
from dijkkans.methods.flow_slide.occurrence import (
    breaching_term,
    direct_required_probability,
    failure_probability,
    frequency,
    liquefaction_term,
    occurrence_probability,
    required_probability,
)
from dijkkans.methods.flow_slide.result import Result
from dijkkans.methods.flow_slide.retrogression import LimitState, flat_slope, retrogression_length
from dijkkans.methods.flow_slide.simple import critical_slope, signalling_slope
from dijkkans.methods.flow_slide.site import equivalent_dike_slope, fictitious_height

__all__ = [
    "Case",
    "LimitState",
    "Result",
    "assess",
    "breaching_term",
    "critical_slope",
    "direct_required_probability",
    "equivalent_dike_slope",
    "failure_probability",
    "fictitious_height",
    "flat_slope",
    "frequency",
    "liquefaction_term",
    "occurrence_probability",
    "required_probability",
    "retrogression_length",
    "signalling_slope",
]
