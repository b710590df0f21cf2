"""Parallel pipelines in and near river dikes, after the filter of Deltares (2023)."""

from dijkkans.methods.pipelines.case import Case

__all__ = ["Case"]
