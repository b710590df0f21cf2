"""Files to cases: YAML, tables, Hydra-NL, D-Stability, D-Geo Flow and surface lines."""

from dijkkans.reading.cases import Entry, load, parameter_files, read_cases
from dijkkans.reading.errors import Fault, InputError

__all__ = ["Entry", "Fault", "InputError", "load", "parameter_files", "read_cases"]
