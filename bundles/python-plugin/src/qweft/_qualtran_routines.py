"""Qualtran's arithmetic and lookups as the engine's routines, with the same Toffoli counts.

Qualtran gives a register highest bit first, and the engine lowest first.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from qualtran import Adjoint, Controlled
from qualtran.bloqs.arithmetic import Add, AddK, CAdd, XorK
from qualtran.bloqs.basic_gates import CSwap, IntEffect, IntState
from qualtran.bloqs.data_loading.qroam_clean import QROAMCleanAdjoint, QROAMCleanAdjointWrapper
from qualtran.bloqs.data_loading.qrom import QROM

from ._gates import routines
from ._gates.blocks import ADD, Block, Builder, Call, controlled


def routine_of(bloq: Any, width: int) -> Block | None:
    """None for a bloq that has no routine, and is to be decomposed. A subclass may be another."""
    kind = type(bloq)
    if kind is Adjoint and type(bloq.subbloq) in (Add, AddK, CAdd):
        inner = routine_of(bloq.subbloq, width)
        return inner and inner.inverse
    if kind is Controlled and type(bloq.subbloq) in (AddK, XorK):
        inner = routine_of(bloq.subbloq, width - 1) if bloq.ctrl_spec.num_qubits == 1 else None
        return inner and controlled(inner, [bloq.ctrl_spec.get_single_ctrl_val()])
    builder = Builder(range(width))
    for call in calls(bloq, range(width)):
        builder.add(call)
    block = builder.finish().block
    return block if block.ops else None


def calls(bloq: Any, wires: range) -> list[Call]:
    kind = type(bloq)
    if kind in (Add, CAdd) and bloq.a_dtype.bitsize == bloq.b_dtype.bitsize:
        size = bloq.a_dtype.bitsize
        add = routines.routine(ADD, wires[::-1][size : 2 * size], wires[::-1][:size])
        return [add.controlled([0], [bloq.cv]) if kind is CAdd else add]
    if kind is AddK:
        return [routines.add_constant(int(bloq.k), wires[::-1])]
    if kind is XorK:
        return [routines.xor_constant(number(bloq.dtype.to_bits(bloq.k)), wires)]
    if kind in (IntState, IntEffect):
        return [routines.xor_constant(int(bloq.val), wires[::-1])]
    if kind is CSwap:
        return [routines.routine("qweft_swap", wires[1:]).controlled([0], [1])]
    if kind is QROM and has_table(bloq):
        return lookups(bloq, wires)
    if kind is QROAMCleanAdjoint and has_table(bloq):
        table = words(zip(bloq.data, bloq.target_bitsizes, strict=True))
        return [unlookup(bloq, table, bloq.log_block_sizes[0], wires)]
    if kind is QROAMCleanAdjointWrapper and has_table(forward := bloq.qroam_clean):
        # Each target comes first, and then the other words of its batch, which are junk.
        entries, sizes = forward.data_shape[0], forward.target_bitsizes
        batches = list(zip(forward.batched_data_permuted, sizes, strict=True))
        parts = slice(1), slice(1, None)
        table = words((data[:entries, part], size) for part in parts for data, size in batches)
        return [unlookup(forward, table, bloq.log_block_sizes[0], wires)]
    return []


def has_table(bloq: Any) -> bool:
    one_address = len(bloq.data_shape) == 1 and bloq.has_data() and bloq.data_shape[0] > 1
    return bool(one_address and bloq.num_controls <= 1 and sum(bloq.target_bitsizes))


def number(bits: Iterable[int]) -> int:
    return sum(int(bit) << place for place, bit in enumerate(bits))


def words(columns: Iterable[tuple[Any, int]]) -> list[int]:
    """For each address, the bits of all its values in the order of their wires, as one number."""
    texts = (
        ["".join(f"{int(value):0{size}b}" for value in np.ravel(row)) for row in data]
        for data, size in columns
        if size
    )
    return [int("".join(row)[::-1], 2) for row in zip(*texts, strict=True)]


def registers(bloq: Any, wires: range) -> tuple[range, range, range]:
    """The control, the address and the word."""
    end = bloq.num_controls + bloq.selection_bitsizes[0]
    return wires[: bloq.num_controls], wires[bloq.num_controls : end][::-1], wires[end:]


def lookups(bloq: Any, wires: range) -> list[Call]:
    """Unary iteration. Without a control, the top bit of the address controls each half."""
    table = words(zip(bloq.data, bloq.target_bitsizes, strict=True))
    control, address, word = registers(bloq, wires)
    if any(even == odd for even, odd in zip(table[::2], table[1::2], strict=False)):
        # Qualtran saves a Toffoli on equal neighbours, so its gates depend on this very table.
        return []
    if control:
        return [routines.lookup(table, address, word).controlled(control, [1])]
    top = routines.address_bits(len(table)) - 1
    return [
        routines.lookup(half, address, word).controlled([address[top]], [value])
        for value, half in enumerate((table[: 2**top], table[2**top :]))
    ]


def unlookup(bloq: Any, table: Sequence[int], one_hot_bits: int, wires: range) -> Call:
    control, address, word = registers(bloq, wires)
    call = routines.unlookup(table, address, word, int(one_hot_bits))
    return call.controlled(control, [1] * len(control))
