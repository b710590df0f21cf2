"""Flow slides of the foreshore (Deltares, Toetsproces zettingsvloeiing, 2015)."""

from dijkkans.methods.flow_slide.case import Case

__all__ = ["Case"]
