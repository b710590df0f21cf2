"""The assembly of sections and mechanisms into a trajectory's safety verdict, for BOI 2023 and WBI 2017."""

from dijkkans.methods.assembly.assessment import assess
from dijkkans.methods.assembly.case import Case, Combine, Edition
from dijkkans.methods.assembly.formulas import (
    Grade,
    SectionClass,
    governing_probability,
    grade_limits,
    independent_probability,
    mechanism_limits,
    section_limits,
    section_probability,
    trajectory_probability,
)
from dijkkans.methods.assembly.result import Result

__all__ = [
    "Case",
    "Combine",
    "Edition",
    "Grade",
    "Result",
    "SectionClass",
    "assess",
    "governing_probability",
    "grade_limits",
    "independent_probability",
    "mechanism_limits",
    "section_limits",
    "section_probability",
    "trajectory_probability",
]
