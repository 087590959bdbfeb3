"""Sixteen float32 values as one numba value, so that kernels can spell out their vector code.

Only LLVM's portable operations are used: the same source becomes one AVX-512 register, two of
AVX2 or four of NEON. Nothing here checks bounds; arrays are padded to whole vectors.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16

_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_WIDE = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)


class _LanesType(types.Type):
    """The numba type of a vector."""

    def __init__(self, name: str, llvm_type: Any) -> None:
        super().__init__(name)
        self.llvm_type = llvm_type


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: _LanesType) -> None:
        super().__init__(manager, numba_type, numba_type.llvm_type)


_lanes = _LanesType("lanes", _VECTOR)
_wide = _LanesType("wide lanes", _WIDE)
_floats = types.float32[::1]


def _operation(signature: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make a function that emits LLVM code into an operation that kernels can call."""

    def define(emit: Callable[..., Any]) -> Any:
        def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            return emit(builder, *values)

        typed = (signature, generate)
        by_arity: list[Callable[..., Any]] = [
            lambda context: typed,
            lambda context, a: typed,
            lambda context, a, b: typed,
            lambda context, a, b, c: typed,
        ]
        return intrinsic(by_arity[len(signature.args)])

    return define


def _call(builder: Any, name: str, result: Any, *values: Any) -> Any:
    kind = ir.FunctionType(result, [value.type for value in values])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), values)


def _address(builder: Any, array: Any, index: Any) -> Any:
    data_field = 4
    first = builder.gep(builder.extract_value(array, data_field), [index])
    return builder.bitcast(first, _VECTOR.as_pointer())


@_operation(_lanes(_floats, types.int64))
def load(builder: Any, array: Any, index: Any) -> Any:
    return builder.load(_address(builder, array, index), align=4)


@_operation(types.boolean(_floats, types.int64, _lanes))
def store(builder: Any, array: Any, index: Any, values: Any) -> Any:
    builder.store(values, _address(builder, array, index), align=4)
    return cgutils.true_bit


@_operation(_lanes(types.float32))
def spread(builder: Any, value: Any) -> Any:
    """The value in every lane."""
    first = builder.insert_element(_VECTOR(None), value, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, LANES)(None))


@_operation(_lanes(_lanes, _lanes, _lanes))
def add_squared_difference(builder: Any, total: Any, a: Any, b: Any) -> Any:
    difference = builder.fsub(a, b)
    return _call(builder, "llvm.fmuladd.v16f32", _VECTOR, difference, difference, total)


@_operation(_lanes(_lanes, _lanes))
def smaller(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered("<", a, b), a, b)


@_operation(types.uint64(_lanes, _lanes))
def lanes_below(builder: Any, values: Any, limit: Any) -> Any:
    """One bit for each lane, set where the value is below the limit."""
    flags = builder.fcmp_ordered("<", values, limit)
    return builder.zext(builder.bitcast(flags, ir.IntType(LANES)), ir.IntType(64))


@_operation(_wide())
def wide_zeros(builder: Any) -> Any:
    """Sixteen float64 zeros, to add to."""
    return _WIDE(None)


@_operation(_wide(_wide, _lanes))
def add_roots(builder: Any, total: Any, squares: Any) -> Any:
    roots = _call(builder, "llvm.sqrt.v16f32", _VECTOR, squares)
    return builder.fadd(total, builder.fpext(roots, _WIDE))


@_operation(types.float64(_wide))
def sum_lanes(builder: Any, values: Any) -> Any:
    return _call(
        builder, "llvm.vector.reduce.fadd.v16f64", ir.DoubleType(), ir.DoubleType()(0), values
    )


@_operation(types.int64(types.uint64))
def count_bits(builder: Any, bits: Any) -> Any:
    return builder.ctpop(bits)


@_operation(types.int64(types.uint64))
def lowest_bit(builder: Any, bits: Any) -> Any:
    """The place of the lowest bit that is set, or 64."""
    return builder.cttz(bits, cgutils.false_bit)
