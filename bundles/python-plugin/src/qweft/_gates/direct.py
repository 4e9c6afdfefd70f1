"""Finds the direct form of a small gate from its matrix, whatever the gate is called.

Wire 0 is the highest bit of an index. Every form has exactly the matrix's phase.
"""

import cmath
import functools
import itertools
import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from . import unitary
from .blocks import Block, Builder, Call, Unreadable, controlled, gate
from .constructions import pauli_product, pauli_rotation
from .unitary import Matrix

# The most wires of a gate whose direct form is sought.
WIDEST = 4
# What rounding leaves of an entry that is 0. The engine takes angles below 1e-9 for 0.
TOLERANCE = 1e-11


def from_matrix(matrix: Matrix, decomposed: Callable[[], Block]) -> Block:
    """The direct form, or else the SDK's decomposition with the matrix's phase."""
    matrix = np.asarray(matrix, complex)
    if not np.isfinite(matrix).all():
        raise Unreadable("its matrix has an entry that is no finite number")
    direct = direct_form(matrix.tobytes(), len(matrix)) if len(matrix) <= 2**WIDEST else None
    return direct or unitary.with_phase_of(matrix, decomposed())


@functools.lru_cache(maxsize=4096)
def direct_form(entries: bytes, size: int) -> Block | None:
    matrix = np.frombuffer(entries, complex).reshape(size, size)
    # A matrix that was typed in, or that has single precision, is unitary to about 1e-7.
    if np.abs(matrix.conj().T @ matrix - np.eye(size)).max() > 1e-4:
        raise Unreadable("its matrix is not unitary")
    return under_controls(matrix) or clifford(matrix)


def equal(first: Matrix, second: Matrix) -> bool:
    return bool(np.abs(first - second).max() < TOLERANCE)


def width_of(matrix: Matrix) -> int:
    return len(matrix).bit_length() - 1


def under_controls(matrix: Matrix) -> Block | None:
    """A one-qubit gate, a swap or commuting rotations, under all the controls that it has."""
    width = width_of(matrix)
    if width <= 1:
        return one_qubit(matrix) if width else Block(0, phase=cmath.phase(matrix[0, 0]))
    half = len(matrix) // 2
    for value, wire in itertools.product((1, 0), range(width)):
        halves = np.moveaxis(matrix.reshape([2] * 2 * width), (wire, width + wire), (0, 1))
        on, off = (halves[bit, bit].reshape(half, half) for bit in (value, 1 - value))
        if abs(abs(off[0, 0]) - 1) < TOLERANCE and equal(off, off[0, 0] * np.eye(half)):
            if (core := under_controls(on / off[0, 0])) is None:
                return None
            builder = Builder(range(width))
            builder.add(
                Call(controlled(core, [value]), [wire, *range(wire), *range(wire + 1, width)])
            )
            builder.phase += cmath.phase(off[0, 0])
            return builder.finish().block
    if width == 2 and equal(matrix, matrix[0, 0] * unitary.FIXED["swap"]):
        return replace(gate("swap", 2), phase=cmath.phase(matrix[0, 0]))
    return commuting_rotations(matrix)


def one_qubit(matrix: Matrix) -> Block:
    """H, or Euler's three rotations, of which those that are 0 are left out."""
    (a, b), (c, d) = matrix.tolist()
    if abs(a - b) + abs(a - c) + abs(a + d) < TOLERANCE:
        return replace(gate("h", 1), phase=cmath.phase(a))
    # The matrix is e^(i phase) rz(last) ry(tilt) rz(first).
    tilt = 2 * math.atan2(abs(c), abs(a))
    if abs(c) < TOLERANCE:
        choices = [("Y", 0.0, cmath.phase(d / a), 0.0)]
    else:
        flips = abs(a) < TOLERANCE
        first = 0.0 if flips else cmath.phase(-b / a)
        last = cmath.phase(-c / b) if flips else cmath.phase(c / a)
        # The same gate about Y, -X, -Y and X. The least outer angles suit its inverse too.
        choices = [
            (
                "YX"[turns % 2],
                tilt if turns in (0, 3) else -tilt,
                wrapped(last - turns * math.pi / 2 * (2 if flips else 1)),
                0.0 if flips else wrapped(first + turns * math.pi / 2),
            )
            for turns in range(4)
        ]
    axis, tilt, last, first = min(choices, key=lambda c: round(abs(c[2]) + abs(c[3]), 9))
    builder = Builder([0])
    for letter, angle in ("Z", first), (axis, tilt), ("Z", last):
        builder.add(Call(pauli_rotation(letter, snapped(angle)), [0]))
    return unitary.with_phase_of(matrix, builder.finish().block)


def wrapped(angle: float) -> float:
    return math.remainder(angle, 2 * math.pi)


def snapped(angle: float) -> float:
    """Without the rounding error of a multiple of pi/4."""
    nearest = round(angle / (math.pi / 4)) * (math.pi / 4)
    return nearest if abs(angle - nearest) < TOLERANCE else angle


@functools.cache
def paulis(width: int) -> tuple[list[str], Any]:
    """Every Pauli word, the lightest first, and the array of their matrices."""
    every = map("".join, itertools.product("IZXY", repeat=width))
    words = sorted(every, key=lambda word: -word.count("I"))
    factors = ([unitary.PAULIS[letter] for letter in word] for word in words)
    return words, np.array([functools.reduce(np.kron, own) for own in factors], complex)


def pauli_terms(matrix: Matrix) -> dict[str, complex]:
    """The matrix as a sum of Pauli words."""
    words, matrices = paulis(width_of(matrix))
    weights = matrices.reshape(len(words), -1) @ matrix.T.ravel() / len(matrix)
    return {words[i]: complex(weights[i]) for i in np.flatnonzero(abs(weights) > TOLERANCE)}


def pauli_matrix(word: str) -> Matrix:
    words, matrices = paulis(len(word))
    return matrices[words.index(word)]


def commute(first: str, second: str) -> bool:
    return sum(a != b and "I" not in (a, b) for a, b in zip(first, second, strict=True)) % 2 == 0


def commuting_rotations(matrix: Matrix) -> Block | None:
    """One rotation for each Pauli product, if all the products in the matrix commute."""
    terms, width = pauli_terms(matrix), width_of(matrix)
    if not all(itertools.starmap(commute, itertools.combinations(terms, 2))):
        return None
    if len(terms) == 1:
        ((word, weight),) = terms.items()
        return replace(pauli_product(word), phase=cmath.phase(weight))
    # The group that the terms generate. Element i is the product of the generators in i's bits.
    group = [np.eye(len(matrix), dtype=complex)]
    for generator in map(pauli_matrix, terms):
        if all(abs(np.vdot(element, generator)) < 1 for element in group):
            group += [element @ generator for element in group]
    signs = np.array(
        [[(-1) ** (i & j).bit_count() for j in range(len(group))] for i in range(len(group))]
    )
    # The matrix's eigenvalue where the generators in i's bits are -1, over that where none is.
    eigenvalues = signs @ [np.vdot(element, matrix) / len(matrix) for element in group]
    phases = np.angle(eigenvalues / eigenvalues[0])
    choices = [-2 * signs @ own / len(group) for own in (phases, unwrapped(phases))]
    builder = Builder(range(width))
    for element, angle in zip(group[1:], min(choices, key=rotation_cost)[1:], strict=True):
        ((word, sign),) = pauli_terms(element).items()
        builder.add(Call(pauli_rotation(word, snapped(angle * sign.real)), range(width)))
    return unitary.with_phase_of(matrix, builder.finish().block)


def unwrapped(phases: Any) -> Any:
    """The same phases up to whole turns, with the smallest terms as a polynomial in their bits.

    A phase that has wrapped around would otherwise add small rotations about all the products.
    """
    result = np.zeros(len(phases))
    for subset, phase in enumerate(phases):
        term = wrapped(phase - result[subset])
        result[[i for i in range(len(phases)) if i & subset == subset]] += term
    return result


def rotation_cost(angles: Any) -> list[int]:
    """The arbitrary rotations, the T gates with them, and all gates; the first angle is none."""
    steps = (math.pi / 4, math.pi / 2, math.pi)
    return [sum(abs(math.remainder(x, step)) > TOLERANCE for x in angles[1:]) for step in steps]


def clifford(matrix: Matrix) -> Block | None:
    """Undoes the matrix by Cliffords, wire by wire, until it keeps each wire's X and Z."""
    width = width_of(matrix)
    undoing, rest = Builder(range(width)), matrix

    def image(letter: str, wire: int) -> list[str]:
        pauli = pauli_matrix("I" * wire + letter + "I" * (width - wire - 1))
        return list(pauli_terms(rest @ pauli @ rest.conj().T))

    def apply(name: str, *wires: int, angle: float | None = None) -> None:
        nonlocal rest
        step = Builder(range(width))
        step.gate(name, *wires, angle=angle)
        undoing.add(step.finish())
        rest = unitary.of_block(step.finish().block) @ rest

    if any(len(image(letter, wire)) > 1 for letter in "XZ" for wire in range(width)):
        return None
    for wire, letter in itertools.product(range(width), "XZ"):
        word = image(letter, wire)[0]
        used = [other for other in range(width) if word[other] != "I"]
        # Each factor is turned into the wanted letter, by gates that keep this wire's X.
        for other in used:
            if word[other] == "Y":
                apply("rz" if letter == "X" else "rx", other, angle=math.pi / 2)
            elif word[other] != letter:
                apply("h", other)
        if wire not in used:
            apply("swap", wire, used.pop(0))
        for other in set(used) - {wire}:
            apply("cx", *((wire, other) if letter == "X" else (other, wire)))
    (word,) = pauli_terms(rest)
    undoing.add(Call(pauli_product(word), range(width)))
    return unitary.with_phase_of(matrix, undoing.finish().block.inverse)
