"""The slip-plane solver. Its input models load at once; whatever needs numpy loads on first use."""

from dijkkans.stability.section import CrossSection, Layer, Soil, Stage, Strength
from dijkkans.stability.shapes import Direction, Point, SearchLimits, SlipModel, SlipPlane

__all__ = [
    "CrossSection",
    "Direction",
    "Layer",
    "Point",
    "SearchLimits",
    "SlipModel",
    "SlipPlane",
    "Soil",
    "Stage",
    "Strength",
]
