"""Turns a kernel into machine code that runs without Numba. Only a run that misses the cache imports this."""

import gc
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numba
from llvmlite import binding, ir
from numba.extending import register_jitable

from solver.labeling.runtime import lowering  # noqa: F401 - importing it registers the functions of `simd` and `atomics`
from solver.labeling.runtime.machine import ENTRY, target_machine

# Kernels allocate nothing, so they go without reference counts, and need nothing of Numba's at run time.
_OPTIONS = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
_WORD = ir.IntType(64)
_POINTER = ir.IntType(8).as_pointer()
# How NumPy's PyArrayObject starts, which is part of its binary interface: header, data, rank, shape.
_ARRAY = ir.LiteralStructType(
    [ir.ArrayType(ir.IntType(8), object.__basicsize__), _POINTER, ir.IntType(32), _WORD.as_pointer()]
)


def machine_code(function: Callable[..., Any], signature: str, helpers: Iterable[Callable[..., Any]]) -> bytes:
    """An object file that exports ENTRY."""
    return target_machine().emit_object(llvm_module(function, signature, helpers))


def llvm_module(function: Callable[..., Any], signature: str, helpers: Iterable[Callable[..., Any]]) -> Any:
    for helper in helpers:
        _register(helper)
    # Numba need not optimise, since `_optimise` does.
    with _configured(LOOP_VECTORIZE=False, OPT=type(numba.config.OPT)(0)):
        (compiled,) = numba.njit(signature, **_OPTIONS)(function).overloads.values()
    module = binding.parse_assembly(compiled.library.get_llvm_str())
    module.link_in(binding.parse_assembly(str(_entry(compiled))))
    for called in module.functions:
        if called.is_declaration and called.name.lower().startswith(("numba", "nrt")):
            raise TypeError(f"The kernel {function.__name__} calls {called.name}, which needs Numba at run time.")
        if not called.is_declaration and called.name != ENTRY:
            called.linkage = "internal"
    _optimise(module)
    return module


def _optimise(module: Any) -> None:
    # Vector work is spelled out. The other loops are short: vectorising or unrolling slows them and the compiler.
    options = binding.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.slp_vectorization = options.loop_unrolling = False
    passes = binding.create_pass_builder(target_machine(), options)
    passes.getModulePassManager().run(module, passes)


@cache
def _register(helper: Callable[..., Any]) -> None:
    register_jitable(forceinline=True, **_OPTIONS)(helper)


@contextmanager
def _configured(**settings: Any) -> Iterator[None]:
    """Change Numba's settings for our kernels alone, not for the program that calls us."""
    usual, collecting = {name: getattr(numba.config, name) for name in settings}, gc.isenabled()
    vars(numba.config).update(settings)
    gc.disable()  # Numba makes so many objects that looking for garbage would take a tenth of its time
    try:
        yield
    finally:
        vars(numba.config).update(usual)
        if collecting:
            gc.enable()


def _entry(compiled: Any) -> ir.Module:
    """The C function that `machine.Routine` calls. It returns whether the kernel raised."""
    context, kinds, result = compiled.target_context, compiled.signature.args, compiled.signature.return_type
    module = context.create_module(ENTRY)
    entry = ir.Function(module, ir.FunctionType(_WORD, [_WORD.as_pointer()]), ENTRY)
    builder = ir.IRBuilder(entry.append_basic_block())
    place, *words = (builder.gep(entry.args[0], [_WORD(at)]) for at in range(1 + len(kinds)))
    arguments = [_unpack(context, builder, kind, word) for kind, word in zip(kinds, words, strict=True)]
    kernel = context.declare_function(module, compiled.fndesc)
    status, value = context.call_conv.call_function(builder, kernel, result, kinds, arguments)
    if result != numba.void:
        context.pack_value(builder, result, value, builder.bitcast(place, context.get_data_type(result).as_pointer()))
    builder.ret(builder.zext(status.is_error, _WORD))
    return module


def _unpack(context: Any, builder: Any, kind: Any, word: Any) -> Any:
    """Numba's form of a number, or of a contiguous NumPy array."""
    if not isinstance(kind, numba.types.Array):
        return context.unpack_value(builder, kind, builder.bitcast(word, context.get_data_type(kind).as_pointer()))
    fields = builder.load(builder.inttoptr(builder.load(word), _ARRAY.as_pointer()))
    data, lengths = builder.extract_value(fields, 1), builder.extract_value(fields, 3)
    shape = [builder.load(builder.gep(lengths, [_WORD(axis)])) for axis in range(kind.ndim)]
    strides = [_WORD(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(kind)(context, builder)
    data = builder.bitcast(data, array.data.type)
    context.populate_array(array, data=data, shape=shape, strides=strides, itemsize=strides[-1], meminfo=None)
    return array._getvalue()  # noqa: SLF001 - Numba's own way to finish a struct
