"""The matrices of small blocks. Wire 0 is the highest bit of an index."""

import cmath
from dataclasses import replace
from typing import Any

import numpy as np

from .blocks import AND, UNAND, Block, Op

# A square array of complex numbers.
Matrix = Any

PAULIS = {
    "I": np.eye(2),
    "X": np.array([[0, 1], [1, 0]]),
    "Y": np.array([[0, -1j], [1j, 0]]),
    "Z": np.diag([1, -1]),
}
TOFFOLI = np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]
FIXED = {
    **{letter.lower(): matrix for letter, matrix in PAULIS.items()},
    "h": (PAULIS["X"] + PAULIS["Z"]) / np.sqrt(2),
    "swap": np.eye(4)[[0, 2, 1, 3]],
    AND: TOFFOLI,
    UNAND: TOFFOLI,
}
# The most wires, work wires included, of a block whose matrix is worked out.
WIDEST = 6


def of_block(block: Block) -> Matrix:
    """With its work wires in 0."""
    width = block.width + block.work
    columns = np.eye(2**width, dtype=complex)[:, :: 2**block.work].reshape([2] * width + [-1])
    for op in block.ops:
        if op.gate != "barrier":
            axes = [wire if wire >= 0 else block.width - 1 - wire for wire in op.wires]
            count = len(op.controls)
            # Moving axes gives a view, so this writes to the part where the controls are met.
            part = np.moveaxis(columns, axes, range(len(axes)))[tuple(map(int, op.controls))]
            matrix = np.linalg.matrix_power(of_gate(op), op.passes)
            part[...] = (matrix @ part.reshape(2 ** (len(axes) - count), -1)).reshape(part.shape)
    return cmath.exp(1j * block.phase) * columns.reshape(2**width, -1)[:: 2**block.work]


def of_gate(op: Op) -> Matrix:
    if isinstance(op.gate, Block):
        # The phase of a block that is called has gone into its caller's.
        return of_block(op.gate) * cmath.exp(-1j * op.gate.phase)
    if op.gate == "gphase":
        return np.array([[cmath.exp(1j * op.angle)]])
    if op.gate == "p":
        return np.diag([1, cmath.exp(1j * op.angle)])
    if op.angle is not None:
        return np.cos(op.angle / 2) * PAULIS["I"] - 1j * np.sin(op.angle / 2) * FIXED[op.gate[1]]
    return FIXED[op.gate]


def with_phase_of(matrix: Matrix, block: Block) -> Block:
    """The block, with the global phase that makes it equal the matrix.

    An SDK's decomposition often leaves that phase out, and it shows under a control.
    """
    if not block.is_gate or block.symbols or block.width + block.all_work > WIDEST:
        return block
    missing = cmath.phase(np.vdot(of_block(block), matrix))
    return replace(block, phase=block.phase + missing) if abs(missing) > 1e-12 else block
