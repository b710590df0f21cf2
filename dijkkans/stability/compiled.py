"""`try_planes` compiled by numba, for searches. The first use after installing compiles and caches it."""

import functools
import hashlib
import inspect
from collections.abc import Callable

import numba
from numba.extending import register_jitable

from dijkkans.stability import equilibrium, slicing, stresses, trials
from dijkkans.stability.slicing import Slicer
from dijkkans.stability.stresses import Array, Ground

# Without reference counting, as nothing is allocated; and without fast-math, so plain Python gives the same.
OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
# These run for every slice, where passing the ground's arrays to a call would cost more than the work.
INLINED = (stresses,)


@functools.cache
def kernel() -> Callable[[Ground, Slicer, Array, Array, Array], object]:
    modules = (stresses, slicing, equilibrium, trials)
    for module in modules:
        for _, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__:
                register_jitable(forceinline=module in INLINED, **OPTIONS)(function)
    # numba's cache watches this file and this closure only, so the closure holds the other files' digest.
    digest = hashlib.sha256("".join(map(inspect.getsource, modules)).encode()).digest()
    version = int.from_bytes(digest[:7])

    def run(ground: Ground, tool: Slicer, planes: Array, forbidden: Array, outcomes: Array) -> int:
        trials.try_planes(ground, tool, planes, forbidden, outcomes)
        return version

    try:
        return numba.njit(cache=True)(run)
    except RuntimeError:  # no folder to cache in
        return numba.njit(run)
