"""Vectors of sixteen 16-bit integers for Numba, so that one instruction serves sixteen shots.

Numba widens all integer arithmetic to 64 bits, so the operations are written as LLVM's own vector
instructions. LLVM compiles them for the processor at hand. A set of lanes is a 16-bit mask.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

LANES = 16
# A fraction between -1 and 1 is held as a multiple of 1 / ONE.
ONE = 1 << 15

SHORTS, WORDS = (ir.VectorType(ir.IntType(bits), LANES) for bits in (16, 32))


class VectorType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("Lanes")


VECTOR = VectorType()
register_model(VectorType)(lambda manager, own: models.PrimitiveModel(manager, own, SHORTS))


def unary(result: Any, argument: Any, emit: Callable[..., Any]) -> Any:
    def typed(_: Any, a: Any) -> Any:
        return result(argument), lambda _, builder, __, values: emit(builder, *values)

    return intrinsic(typed)


def binary(emit: Callable[..., Any], second: Any = VECTOR) -> Any:
    def typed(_: Any, a: Any, b: Any) -> Any:
        return VECTOR(VECTOR, second), lambda _, builder, __, values: emit(builder, *values)

    return intrinsic(typed)


def emit_builtin(name: str, builder: Any, a: Any, b: Any) -> Any:
    kind = ir.FunctionType(SHORTS, [SHORTS, SHORTS])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v16i16")
    return builder.call(function, [a, b])


def builtin(name: str) -> Any:
    return binary(partial(emit_builtin, name))


def constant(kind: Any, value: int) -> Any:
    return ir.Constant(kind, [value] * LANES)


def emit_repeat(builder: Any, value: Any) -> Any:
    first = builder.insert_element(constant(SHORTS, 0), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, constant(WORDS, 0))


def emit_equal(builder: Any, a: Any, b: Any) -> Any:
    return builder.sext(builder.icmp_signed("==", a, b), SHORTS)


def emit_mask(builder: Any, mask: Any) -> Any:
    bits = ir.Constant(SHORTS, [1 << lane for lane in range(LANES)])
    return emit_equal(builder, builder.and_(emit_repeat(builder, mask), bits), bits)


def emit_scaled(builder: Any, a: Any, fraction: Any) -> Any:
    """Processors have an instruction for a product's upper half. That is half of the result,
    rounded down, so 1 is added to leave no bias."""
    product = builder.mul(builder.sext(a, WORDS), builder.sext(fraction, WORDS))
    half = builder.trunc(builder.ashr(product, constant(WORDS, 16)), SHORTS)
    return builder.or_(emit_builtin("sadd.sat", builder, half, half), constant(SHORTS, 1))


def emit_negated_where(builder: Any, a: Any, signs: Any) -> Any:
    negative = builder.ashr(signs, constant(SHORTS, 15))
    return builder.sub(builder.xor(a, negative), negative)


def emit_negative_lanes(builder: Any, a: Any) -> Any:
    return builder.bitcast(builder.icmp_signed("<", a, constant(SHORTS, 0)), ir.IntType(16))


# The same value in every lane.
repeat = unary(VECTOR, types.int16, emit_repeat)
# -1 in the lanes of a mask, and 0 in the others.
from_mask = unary(VECTOR, types.uint16, emit_mask)
negative_lanes = unary(types.uint16, VECTOR, emit_negative_lanes)
# Sums and differences stop at the ends of the range, where a product wraps round.
add, subtract = builtin("sadd.sat"), builtin("ssub.sat")
multiply = binary(lambda builder, a, b: builder.mul(a, b))
scaled = binary(emit_scaled)
# A magnitude is unsigned, since that of the lowest value has no signed form.
magnitude = unary(VECTOR, VECTOR, lambda builder, a: emit_negated_where(builder, a, a))
smaller, larger = builtin("umin"), builtin("umax")
xor = binary(lambda builder, a, b: builder.xor(a, b))
# The first vector, negated in the lanes where the second is negative.
negated_where = binary(emit_negated_where)
# The first vector, with 0 in the lanes where the second is -1. Its other lanes must be 0.
cleared = binary(lambda builder, a, b: builder.and_(a, builder.not_(b)))
# -1 in the lanes where the two are equal, and 0 in the others.
equal = binary(emit_equal)


def row_pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    return builder.gep(builder.bitcast(data, SHORTS.as_pointer()), [values[1]])


@intrinsic  # type: ignore[untyped-decorator]
def load(_: Any, table: Any, row: Any) -> Any:
    """A row of a contiguous table that has a column for each lane."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(row_pointer(context, builder, signature, values), align=2, typ=SHORTS)

    return VECTOR(table, types.intp), emit


@intrinsic  # type: ignore[untyped-decorator]
def store(_: Any, table: Any, row: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        builder.store(values[2], row_pointer(context, builder, signature, values), align=2)

    return types.void(table, types.intp, VECTOR), emit
