"""Teaches Numba the functions of `simd` and `atomics`. Only the compiler imports this."""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

from solver.labeling.runtime.atomics import call, exchange, fetch_add, pause, peek
from solver.labeling.runtime.simd import (
    LANE_BITS,
    LANES,
    SCRATCH_SIZE,
    largest,
    load,
    lowest_bit,
    maximum,
    minimum,
    nonnegative_lanes,
    nonzero_lanes,
    scratch,
    smallest,
    store,
)


class _Vector(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"vector({dtype})")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.dtype).get_value_type(), LANES))


def _compiles(function: Any, result: Callable[..., Any], *kinds: Any) -> Callable[[Any], Any]:
    """Register code for a function. `result` gives the type of its result from those of its arguments."""
    type_callable(function)(lambda context: result)
    return lower_builtin(function, *kinds)


def _address(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    first = builder.gep(context.make_array(kind)(context, builder, array).data, [start])
    return builder.bitcast(first, context.get_value_type(_Vector(kind.dtype)).as_pointer())


def _shuffle(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.VectorType(ir.IntType(32), LANES)(lanes))


def _compare(builder: Any, dtype: Any, relation: str, first: Any, second: Any) -> Any:
    compare = builder.fcmp_ordered if isinstance(dtype, types.Float) else builder.icmp_signed
    return compare(relation, first, second)


def _choose(builder: Any, dtype: Any, relation: str, first: Any, second: Any) -> Any:
    return builder.select(_compare(builder, dtype, relation, first, second), first, second)


@_compiles(load, lambda array, start: _Vector(array.dtype), types.Array, types.Integer)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load(_address(context, builder, signature.args[0], *values), align=1)


@_compiles(
    operator.getitem, lambda vector, lane: vector.dtype if isinstance(vector, _Vector) else None, _Vector, types.Integer
)
def _lane(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.extract_element(*values)


@_compiles(store, lambda array, start, vector: types.none, types.Array, types.Integer, _Vector)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, _, given = signature.args
    vector = values[2]
    if given.dtype != array.dtype:
        whole = builder.fptosi(vector, ir.VectorType(ir.IntType(32), LANES))
        vector = builder.trunc(whole, context.get_value_type(_Vector(array.dtype)))
    builder.store(vector, _address(context, builder, array, *values[:2]), align=1)
    return context.get_dummy_value()


def _compile_lanewise(function: Any, operation: str) -> None:
    """The second operand may be a scalar, which is cast and given to every lane."""

    @_compiles(function, lambda first, second: first if isinstance(first, _Vector) else None, _Vector, types.Any)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        (kind, other), (first, second) = signature.args, values
        if not isinstance(other, _Vector):
            scalar = context.cast(builder, second, other, kind.dtype)
            single = builder.insert_element(first.type(None), scalar, ir.IntType(32)(0))
            second = _shuffle(builder, single, [0] * LANES)
        if operation in "<>":
            return _choose(builder, kind.dtype, operation, first, second)
        return getattr(builder, "f" * isinstance(kind.dtype, types.Float) + operation)(first, second)


def _compile_reduction(function: Any, relation: str) -> None:
    @_compiles(function, lambda vector: vector.dtype, _Vector)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = values[0]
        for bit in reversed(range(LANE_BITS)):
            partner = _shuffle(builder, vector, [lane ^ (1 << bit) for lane in range(LANES)])
            vector = _choose(builder, signature.return_type, relation, vector, partner)
        return builder.extract_element(vector, ir.IntType(32)(0))


def _compile_test(function: Any, relation: str) -> None:
    @_compiles(function, lambda vector: types.int64, _Vector)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        passed = _compare(builder, signature.args[0].dtype, relation, values[0], values[0].type(None))
        return builder.zext(builder.bitcast(passed, ir.IntType(LANES)), ir.IntType(64))


_compile_lanewise(operator.add, "add")
_compile_lanewise(operator.sub, "sub")
_compile_lanewise(operator.mul, "mul")
_compile_lanewise(operator.and_, "and_")
_compile_lanewise(operator.or_, "or_")
_compile_lanewise(minimum, "<")
_compile_lanewise(maximum, ">")
_compile_reduction(smallest, "<")
_compile_reduction(largest, ">")
_compile_test(nonnegative_lanes, ">=")
_compile_test(nonzero_lanes, "!=")


@_compiles(lowest_bit, lambda mask: types.int64, types.int64)
def _lowest_bit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.cttz(values[0], ir.IntType(1)(1))


@_compiles(scratch, lambda like: types.Array(like.dtype, 1, "C"), types.Array)
def _scratch(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    element = context.get_data_type(signature.return_type.dtype)
    width = context.get_constant(types.intp, context.get_abi_sizeof(element))
    array = context.make_array(signature.return_type)(context, builder)
    data = cgutils.alloca_once(builder, element, size=SCRATCH_SIZE)
    shape = [context.get_constant(types.intp, SCRATCH_SIZE)]
    context.populate_array(array, data=data, shape=shape, strides=[width], itemsize=width, meminfo=None)
    return array._getvalue()  # noqa: SLF001 - Numba's own way to finish a struct


def _element(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.gep(context.make_array(signature.args[0])(context, builder, values[0]).data, [values[1]])


@_compiles(peek, lambda array, at: types.int64, types.Array, types.int64)
def _peek(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.load_atomic(_element(context, builder, signature, values), "seq_cst", align=8)


def _compile_atomic(function: Any, operation: str) -> None:
    @_compiles(function, lambda array, at, value: types.int64, types.Array, types.int64, types.int64)
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.atomic_rmw(operation, _element(context, builder, signature, values), values[2], "seq_cst")


_compile_atomic(fetch_add, "add")
_compile_atomic(exchange, "xchg")


@_compiles(pause, lambda: types.none)
def _pause(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    if builder.module.triple.startswith("x86"):
        kind = ir.FunctionType(ir.VoidType(), [])
        builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.sse2.pause"), [])
    return context.get_dummy_value()


@_compiles(call, lambda address, words: types.int64, types.int64, types.Array)
def _call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    words = context.make_array(signature.args[1])(context, builder, values[1]).data
    kind = ir.FunctionType(ir.IntType(64), [words.type])
    return builder.call(builder.inttoptr(values[0], kind.as_pointer()), [words])
