"""Keys that name another program's file."""

import importlib
from types import ModuleType


def occurs_in(model):
    return False


def is_assembly(model):
    return model.__module__.startswith("dijkkans.methods.assembly")


def assembly_hook() -> ModuleType:
    return importlib.import_module("dijkkans.reading.assembly")
