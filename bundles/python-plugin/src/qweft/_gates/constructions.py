"""Constructions that several SDKs have under names of their own."""

import math
from collections.abc import Hashable, Mapping, Sequence

from .blocks import AND, MEASURE, UNAND, Angle, Block, Builder, Call, angle_of, controlled, gate

# A wire, and the value that it must have.
Control = tuple[Hashable, bool]


def pauli_product(word: str) -> Block:
    """A word such as "XIZ", with its first letter on wire 0."""
    builder = Builder(range(len(word)))
    for wire, letter in enumerate(word):
        if letter != "I":
            builder.gate(letter.lower(), wire)
    return builder.finish().block


def parity(word: str) -> tuple[Call, int]:
    """Cliffords that turn the Pauli word into Z on one wire, and that wire."""
    builder = Builder(range(len(word)))
    used = [wire for wire, letter in enumerate(word) if letter != "I"]
    for wire in used:
        if word[wire] == "Y":
            builder.gate("rz", wire, angle=-math.pi / 2)
        if word[wire] != "Z":
            builder.gate("h", wire)
    for wire in used[:-1]:
        builder.gate("cx", wire, used[-1])
    return builder.finish(), used[-1]


def pauli_rotation(word: str, angle: Angle) -> Block:
    """exp(-i angle P / 2), as one rotation, or as a Pauli product at a multiple of pi."""
    angle = angle_of(angle)
    builder = Builder(range(len(word)))
    letters = word.replace("I", "")
    if not letters:
        builder.phase = -angle / 2
    elif isinstance(angle, float) and abs(math.remainder(angle, math.pi)) < 1e-13:
        half_turns = round(angle / math.pi)
        builder.phase = -(half_turns % 4) * math.pi / 2
        builder.add(Call(pauli_product(word), range(len(word))), half_turns % 2)
    elif len(letters) == 1:
        builder.gate("r" + letters.lower(), word.index(letters), angle=angle)
    else:
        change, wire = parity(word)
        builder.add(change)
        builder.gate("rz", wire, angle=angle)
        builder.add(change.inverse())
    return builder.finish().block


def pauli_measurement(word: str) -> Block:
    """Measures the product alone, and none of its factors."""
    builder = Builder(range(len(word)))
    change, wire = parity(word)
    builder.add(change)
    builder.add(Call(MEASURE, [wire], [0]))
    builder.add(change.inverse())
    return builder.finish().block


def temporary_and(first: object, second: object, undoes: bool = False) -> Block:
    """Sets wire 2, which is in 0, if wires 0 and 1 have those values."""
    builder = Builder(range(3))
    flips = Call(pauli_product("".join("I" if value else "X" for value in (first, second))), [0, 1])
    builder.add(flips)
    builder.gate(UNAND if undoes else AND, 0, 1, 2)
    builder.add(flips)
    return builder.finish().block


def select(index: Sequence[Hashable], cases: Mapping[tuple[bool | None, ...], Call]) -> Call:
    """Applies the case whose key the index wires spell, by unary iteration (arXiv:1805.03662).

    The cases form a tree with one temporary AND for each inner node. None in a key stands for a
    wire that is not looked at, and must be there in all keys that agree before it.
    """
    builder = Builder(index)

    def branch(active: Control | None, level: int, keys: list[tuple[bool | None, ...]]) -> None:
        if level == len(index):
            case = cases[keys[0]]
            builder.add(case.controlled([active[0]], [active[1]]) if active else case)
            return
        wire = index[level]
        arms = {value: [key for key in keys if key[level] == value] for value in (False, True)}
        values = [value for value in arms if arms[value]]
        if not values:
            branch(active, level + 1, keys)
        elif active is None:
            for value in values:
                branch((wire, value), level + 1, arms[value])
        else:
            both = object()
            builder.borrow(both)
            builder.add(Call(temporary_and(active[1], values[0]), [active[0], wire, both]))
            branch((both, True), level + 1, arms[values[0]])
            if len(values) == 2:
                builder.add(Call(controlled(gate("x", 1), [active[1]]), [active[0], both]))
                branch((both, True), level + 1, arms[values[1]])
            builder.add(Call(temporary_and(active[1], values[-1], True), [active[0], wire, both]))
            builder.give_back(both)

    branch(None, 0, list(cases))
    return builder.finish("Select")
