"""Writes one set of circuits in every input format, with Qiskit's distribution for each."""

import json
import random
import sys
from pathlib import Path

import pyqir.qis
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.quantum_info import Statevector

QUBITS = 4
GATES = {"h": 1, "s": 1, "sdg": 1, "t": 1, "tdg": 1, "x": 1, "y": 1, "z": 1}
GATES |= {"rx": 1, "ry": 1, "rz": 1, "cx": 2, "cz": 2, "swap": 2, "ccx": 3}


def export(seed, folder):
    rng = random.Random(seed)
    circuit = QuantumCircuit(QUBITS, QUBITS)
    module = pyqir.SimpleModule("circuit", QUBITS, QUBITS)
    for name in ["h"] * 3 + rng.sample(sorted(GATES), len(GATES)) + ["h"] * 3:
        qubits = rng.sample(range(QUBITS), GATES[name])
        angles = [rng.uniform(-3, 3)] if name.startswith("r") else []
        getattr(circuit, name)(*angles, *qubits)
        gate = getattr(pyqir.qis, name.replace("dg", "_adj"))
        gate(module.builder, *angles, *(module.qubits[q] for q in qubits))
    probabilities = Statevector(circuit).probabilities_dict()
    for qubit in range(QUBITS):
        circuit.measure(qubit, qubit)
        pyqir.qis.mz(module.builder, module.qubits[qubit], module.results[qubit])
    (folder / f"{seed}.2.qasm").write_text(qasm2.dumps(circuit))
    (folder / f"{seed}.3.qasm").write_text(qasm3.dumps(circuit))
    (folder / f"{seed}.ll").write_text(module.ir())
    (folder / f"{seed}.bc").write_bytes(module.bitcode())
    (folder / f"{seed}.json").write_text(json.dumps(probabilities))


if __name__ == "__main__":
    for number in range(3):
        export(number, Path(sys.argv[1]))
