"""Reproducible safety reports for Dutch dikes."""

from dijkkans.methods import assess
from dijkkans.version import __version__

__all__ = ["__version__", "assess"]
