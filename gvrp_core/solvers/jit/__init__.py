"""How the hot loops are compiled.

Compiled code here never allocates: Python hands it every array. That lets numba's reference counting be
switched off, which halves the compile time and stops threads from contending for shared arrays' counters.
"""

import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from gvrp_core.solvers.compiling import COMPILED_BOUNDS_FOLDER, COMPILED_FOLDER
from gvrp_core.solvers.jit.pipeline import Compiler

Floats = NDArray[np.float64]
Ints = NDArray[np.int32]
Records = Any  # an array with named columns, which compiled code reads as attributes
Record = Any
Function = TypeVar("Function", bound=Callable[..., Any])

# Numba compiles a function again for each width of integer, and for each constant, that it is called with.
as_int64 = cast(Callable[[Any], int], np.int64)
as_int32 = cast(Callable[[Any], int], np.int32)

_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True, "pipeline_class": Compiler}
_config_lock = threading.Lock()


def kernel(function: Function) -> Function:
    """An entry point from Python: cached on disk, and run without the GIL."""
    folder = COMPILED_BOUNDS_FOLDER if ".solvers.bounds." in function.__module__ else COMPILED_FOLDER
    with _config_lock:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
        finally:
            numba.config.CACHE_DIR = previous


def helper(function: Function) -> Function:
    """For compiled code only: it has no entry from Python."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A helper too small, or too hot, to be worth a call."""
    return cast(Function, numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function))


def columns(**types: Any) -> np.dtype[Any]:
    return np.dtype(list(types.items()), align=True)
