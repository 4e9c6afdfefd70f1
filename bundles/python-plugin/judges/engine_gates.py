"""Works out the unitary of the gates that the engine itself makes of an SDK's program."""

import base64
import functools
import json
import math
import subprocess
from pathlib import Path

import numpy as np
import qweft
from qweft._programs import program_of

HOME = Path(__file__).parents[2] / "distribution/target/qweft"
QUICK = {"architecture": "patches", "machines": "chosen", "rewrites": "never", "details": False}
TOFFOLI = np.eye(8)[[0, 1, 2, 3, 4, 5, 7, 6]]
MATRICES = {
    "X": np.array([[0, 1], [1, 0]]),
    "Y": np.array([[0, -1j], [1j, 0]]),
    "Z": np.diag([1, -1]),
    "H": np.array([[1, 1], [1, -1]]) / math.sqrt(2),
    "CX": np.eye(4)[[0, 1, 3, 2]],
    "CZ": np.diag([1, 1, 1, -1]),
    "SWAP": np.eye(4)[[0, 2, 1, 3]],
    "CCZ": np.diag([1] * 7 + [-1]),
    "BARRIER": np.eye(2),
    "MINUS": -np.eye(1),
    # An AND needs its target in 0, and an UNAND must leave it so. They lose any other state.
    "AND": TOFFOLI @ np.diag([1, 0] * 4),
    "UNAND": np.diag([1, 0] * 4) @ TOFFOLI,
}


@functools.cache
def printer():
    command = ["java", "-XX:TieredStopAtLevel=1", "-cp", HOME / "lib/*"]
    command += [Path(__file__).with_name("PrintGates.java"), HOME / "bundles"]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)


def gates_of(program):
    """The number of qubits, and each gate as a name or an angle with its qubits."""
    source = program_of(program).params["source"]
    printer().stdin.write(base64.b64encode(source.encode()) + b"\n")
    printer().stdin.flush()
    line = printer().stdout.readline()
    assert line.startswith(b"["), f"{line}\n{source}"
    width, *gates = json.loads(line)
    return width, gates


def assert_acts_as(program, matrix, zeros=()):
    """Up to a global phase, on random states. The first qubit is the highest bit of the matrix.

    The qubits in `zeros` begin in 0, and any beyond the matrix's must begin and end so.
    """
    width, gates = gates_of(program)
    own = len(matrix).bit_length() - 1
    rng = np.random.default_rng(1)
    states = rng.normal(size=[2] * own + [3]) + 1j * rng.normal(size=[2] * own + [3])
    for qubit in zeros:
        np.moveaxis(states, qubit, 0)[1] = 0
    states = states.reshape(len(matrix), 3) / np.linalg.norm(states)
    padding = np.eye(2 ** (width - own))[:, :1]
    found = np.kron(states, padding).reshape([2] * width + [3])
    for gate, qubits in gates:
        step = MATRICES[gate] if isinstance(gate, str) else np.diag([1, np.exp(1j * gate)])
        part = np.moveaxis(found, qubits, range(len(qubits)))
        part[...] = (step @ part.reshape(len(step), -1)).reshape(part.shape)
    expected = np.kron(np.asarray(matrix) @ states, padding).ravel()
    overlap = np.vdot(expected, found)
    assert abs(overlap) > 0.5
    assert np.abs(found.ravel() - expected * overlap / abs(overlap)).max() < 1e-6


def magic(program, **options):
    """Its T gates, CCZs and rotations, as an estimate counts them."""
    counts = qweft.estimate(program, **QUICK, **options).logical_counts
    return counts["tCount"], counts["cczCount"], counts["rotationCount"]


def results(program, shots=16):
    return set(qweft.run(program, shots, 1, **QUICK))


def under_controls(matrix, values):
    """The matrix, after controls that need those values."""
    wanted = np.zeros(2 ** len(values))
    wanted[int("0" + "".join(map(str, values)), 2)] = 1
    return np.kron(np.diag(wanted), matrix) + np.kron(np.diag(1 - wanted), np.eye(len(matrix)))


def angle_sets(rng, count):
    """Arbitrary angles, and multiples of pi/2 beyond a whole turn, where phases go wrong."""
    if count == 0:
        return [[]]
    special = [rng.integers(-8, 9, count) * math.pi / 2 for _ in range(2)]
    return [list(map(float, own)) for own in (rng.uniform(-7, 7, count), *special)]
