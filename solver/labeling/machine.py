"""Loads a kernel's machine code and calls it. This needs LLVM, which imports in a fraction of Numba's time."""

import ctypes
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding

ENTRY = "entry"
_ENGINES: list[Any] = []  # each owns the code of one kernel, which lives as long as the process


@cache
def processor() -> tuple[str, str]:
    """Its name and features. Code that was made for one processor may not run on another."""
    features = ""
    with suppress(RuntimeError):  # LLVM cannot list them on every system
        features = binding.get_host_cpu_features().flatten()
    return binding.get_host_cpu_name(), features


def target_machine() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    target = binding.Target.from_triple(binding.get_process_triple())
    # As Numba chooses for code that is loaded into a running process.
    relocation = {"x86": "static", "ppc": "pic"}.get(target.name[:3], "default")
    return target.create_target_machine(*processor(), opt=2, reloc=relocation, codemodel="jitdefault", jit=True)


def link(code: bytes, signature: str) -> Callable[..., Any]:
    """A function that checks its arrays against the signature, and runs the code without the GIL."""
    engine = binding.create_mcjit_compiler(binding.parse_assembly(""), target_machine())
    engine.add_object_file(binding.ObjectFileRef.from_data(code))
    engine.finalize_object()
    _ENGINES.append(engine)

    (result, _), *parameters = re.findall(r"(\w+)(\[.*?\])?", signature)
    arrays = [(at, _dtype(name), axes.count(",") + 1) for at, (name, axes) in enumerate(parameters) if axes]
    kinds = [ctypes.py_object if axes else np.ctypeslib.as_ctypes_type(_dtype(name)) for name, axes in parameters]
    entry = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p, *kinds)(engine.get_function_address(ENTRY))
    result_kind: Any = None if result == "void" else np.ctypeslib.as_ctypes_type(_dtype(result))

    def call(*arguments: Any) -> Any:
        for at, dtype, rank in arrays:
            array = arguments[at]
            if (
                type(array) is not np.ndarray
                or array.dtype != dtype
                or array.ndim != rank
                or not array.flags.c_contiguous
            ):
                raise TypeError(f"Argument {at} of {signature} must be a contiguous {rank}-dimensional {dtype} array.")
        place = result_kind and result_kind()
        if entry(result_kind and ctypes.byref(place), *arguments):
            raise RuntimeError(f"A kernel {signature} failed. Set NUMBA_DISABLE_JIT=1 to see where.")
        return result_kind and place.value

    return call


def _dtype(name: str) -> np.dtype:
    return np.dtype(bool if name == "b1" else name)
