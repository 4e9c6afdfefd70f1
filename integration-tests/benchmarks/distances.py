"""Searches the circuit of a store's port for light logical errors that fire no detector.

Run it with backends/stim/src/main/resources on PYTHONPATH. It writes its table into docs/checks.md.
"""

import subprocess
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np
import stim
from ldpc import BpOsdDecoder, mod2
from pages import replace_section
from programs import LAUNCHER, ROOT
from qweft_calibration.pages import rows
from scipy import sparse

CODES = ["144,12,12", "1122,148,20"]
# The repeated rounds of the port's circuit, in their order. The write-back repeats the second.
ROUNDS = ["the store", "ZZ with the patch", "X alone"]
SECONDS = 10


def by_stim(circuit: stim.Circuit) -> int:
    """The shortest chain of errors that each fire at most two detectors."""
    return len(circuit.detector_error_model().shortest_graphlike_error())


def checks_of(body: stim.Circuit) -> dict[str, list[list[int]]]:
    """For each basis, the qubits of each check in the order in which it meets them."""
    bases: dict[int, str] = {}
    supports: dict[int, list[int]] = defaultdict(list)
    for item in body:
        targets = [target.value for target in item.targets_copy()]
        if item.name in ("RX", "R"):
            bases |= dict.fromkeys(targets, "X" if item.name == "RX" else "Z")
        elif item.name == "CX":
            for pair in zip(targets[::2], targets[1::2], strict=True):
                check, qubit = pair if pair[0] in bases else pair[::-1]
                supports[check].append(qubit)
    return {basis: [own for c, own in supports.items() if bases[c] == basis] for basis in "XZ"}


def with_hooks(body: stim.Circuit, basis: str) -> int:
    """The fewest faults of a round that BP-OSD finds to add up to a logical error in that basis.

    A fault on a check spreads to all the qubits that it has yet to meet. Any undetected error of
    the data over many rounds gives such a sum with no more faults.
    """
    checks = checks_of(body)
    qubits = sorted({qubit for check in checks["X"] + checks["Z"] for qubit in check})

    def matrix(supports: list[list[int]]) -> Any:
        dense = np.zeros((len(supports), len(qubits)), np.uint8)
        for row, support in zip(dense, supports, strict=True):
            row[np.searchsorted(qubits, support)] = 1
        return sparse.csr_matrix(dense)

    hooks = [check[i:] for check in checks[basis] for i in range(2, len(check) - 1)]
    faults = matrix([[qubit] for qubit in qubits] + hooks).T
    detecting = matrix(checks["XZ".replace(basis, "")])
    stacked = sparse.vstack([detecting, mod2.nullspace(matrix(checks[basis]))]).tocsr()
    logicals = stacked[[row for row in mod2.pivot_rows(stacked) if row >= detecting.shape[0]]]
    rng = np.random.default_rng(1)
    syndrome = np.append(np.zeros(detecting.shape[0], np.uint8), 1)
    weights: list[int] = []
    start = time.process_time()
    while time.process_time() - start < SECONDS:
        flipped = logicals[len(weights) % logicals.shape[0]]
        decoder = BpOsdDecoder(
            (sparse.vstack([detecting, flipped]) @ faults).toarray().astype(np.uint8) % 2,
            error_channel=list(rng.uniform(0.01, 0.05, faults.shape[1])),
            bp_method="minimum_sum",
            ms_scaling_factor=0.9,
            max_iter=40,
            osd_method="OSD_CS",
            osd_order=10,
        )
        weights.append(int(decoder.decode(syndrome).sum()))
    return min(weights)


def measure(code: str) -> list[Any]:
    with tempfile.TemporaryDirectory() as folder:
        command = ["calibrate", "--export", "--experiment=port", "--code", code, "-o", folder]
        subprocess.run([LAUNCHER, *command], check=True)
        circuits = [stim.Circuit.from_file(path) for path in sorted(Path(folder).iterdir())]
    bodies = [x.body_copy() for x in circuits[0] if isinstance(x, stim.CircuitRepeatBlock)]
    found = [[with_hooks(body, basis) for basis in "XZ"] for body in bodies[: len(ROUNDS)]]
    found.insert(0, [by_stim(circuit) for circuit in circuits])
    return [f"[[{code}]]", *(f"{x}, {z}" for x, z in found)]


if __name__ == "__main__":
    table = rows(["store", "Stim, whole circuit", *ROUNDS], [measure(code) for code in CODES])
    print(table)
    replace_section(ROOT / "docs/checks.md", "surgery", table)
