"""The engine's arithmetic routines as calls. Every register is given lowest bit first."""

from collections.abc import Hashable, Iterable, Sequence

from .blocks import ADD_CONSTANT, COST, LOOKUP, UNLOOKUP, Block, Call, Op

Wires = Sequence[Hashable]


def routine(
    name: str, *registers: Wires, data: Iterable[int] = (), sizes: Iterable[int] = ()
) -> Call:
    wires = [wire for register in registers for wire in register]
    op = Op(name, tuple(range(len(wires))), data=tuple(data), sizes=tuple(sizes))
    return Call(Block(len(wires), (op,)), wires)


def xor_constant(constant: int, register: Wires) -> Call:
    return routine("qweft_xor_constant", register, data=[constant % 2 ** len(register)])


def add_constant(constant: int, register: Wires) -> Call:
    return routine(ADD_CONSTANT, register, data=[constant % 2 ** len(register)])


def compare_constant(constant: int, register: Wires, flag: Hashable) -> Call:
    bounded = min(max(constant, 0), 2 ** len(register))
    return routine("qweft_compare_constant", register, [flag], data=[bounded])


def address_bits(entries: int) -> int:
    return (entries - 1).bit_length()


def lookup(table: Sequence[int], address: Wires, word: Wires) -> Call:
    """Address bits that no entry needs are taken to be 0."""
    return routine(LOOKUP, address[: address_bits(len(table))], word, data=table)


def unlookup(
    table: Sequence[int], address: Wires, word: Wires, one_hot_bits: int | None = None
) -> Call:
    sizes = [] if one_hot_bits is None else [one_hot_bits]
    return routine(UNLOOKUP, address[: address_bits(len(table))], word, data=table, sizes=sizes)


def stated_cost(
    wires: Wires, t: int, ccz: int, rotations: int, measurements: int, work_qubits: int
) -> Call:
    return routine(COST, wires, sizes=[t, ccz, rotations, measurements, work_qubits])
