"""Loads a kernel's machine code and calls it. This needs LLVM, which imports in a fraction of Numba's time."""

import ctypes
import re
import struct
from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from typing import Any

import numpy as np
from llvmlite import binding

ENTRY = "entry"
FAILED = "A kernel failed. Set NUMBA_DISABLE_JIT=1 to see where."
_WORDS = {"i8": "q", "f8": "d", "b1": "?7x", "f4": "f4x", "void": "q"}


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


class Routine:
    """A kernel's machine code. Its entry takes a list of 64-bit words: room for the result, then the arguments."""

    def __init__(self, code: bytes, signature: str) -> None:
        engine = binding.create_mcjit_compiler(binding.parse_assembly(""), target_machine())
        engine.add_object_file(binding.ObjectFileRef.from_data(code))
        engine.finalize_object()
        self.address = engine.get_function_address(ENTRY)
        engine.detach()  # the code stays for good: a thread may still be in it as Python exits
        self._entry = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(self.address)

        (result, _), *parameters = re.findall(r"(\w+)(\[.*?\])?", signature)
        self._arrays = [(at, _dtype(name), axes.count(",") + 1) for at, (name, axes) in enumerate(parameters) if axes]
        self._words = struct.Struct("=8x" + "".join("q" if axes else _WORDS[name] for name, axes in parameters))
        self._buffer = ctypes.c_int64 * (1 + len(parameters))
        self._result = struct.Struct("=" + _WORDS[result])

    def words(self, arguments: Sequence[Any]) -> bytes:
        """An array is given by its address, so the caller must hold it until the code has run."""
        values = list(arguments)
        for at, dtype, rank in self._arrays:
            array = values[at]
            if (
                type(array) is not np.ndarray
                or array.dtype != dtype
                or array.ndim != rank
                or not array.flags.c_contiguous
            ):
                raise TypeError(f"Argument {at} must be a contiguous {rank}-dimensional array of {dtype}.")
            values[at] = id(array)
        return self._words.pack(*values)

    def __call__(self, *arguments: Any) -> Any:
        words = self._buffer.from_buffer_copy(self.words(arguments))
        if self._entry(words):
            raise RuntimeError(FAILED)
        return self._result.unpack_from(words)[0]


def _dtype(name: str) -> np.dtype:
    return np.dtype(bool if name == "b1" else name)
