"""Writes programs that apply one gate to a random state and then undo it all as Qiskit sees it."""

import random
import sys
from pathlib import Path

import numpy as np
from qiskit import QuantumCircuit, qasm2, transpile
from qiskit.circuit import library as lib
from qiskit.quantum_info import Operator

rng = random.Random(1)


def lines(circuit):
    plain = transpile(
        circuit, basis_gates=["u", "cx"], optimization_level=0, qubits_initially_zero=False
    )
    return qasm2.dumps(plain).split("\n")[3:]


def write(path, header, call, gate):
    width = gate.num_qubits
    before = QuantumCircuit(width)
    for qubit in range(width):
        before.u(rng.uniform(1, 2.5), rng.uniform(0, 6), rng.uniform(0, 6), qubit)
    whole = before.compose(gate)
    operands = ", ".join(f"q[{i}]" for i in range(width))
    text = [header, f"qreg q[{width}];", f"creg c[{width}];", *lines(before), f"{call} {operands};"]
    path.write_text("\n".join([*text, *lines(whole.inverse()), "measure q -> c;"]))


def named_gates():
    known = {entry.name: entry for entry in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}
    for name, entry in known.items():
        if name not in ("delay", "u0"):
            angles = [rng.uniform(0.5, 2.5) for _ in range(entry.num_params)]
            yield name, angles, entry.constructor(*angles)
    standard = lib.get_standard_gate_name_mapping()
    for name in ("ryy", "rzx", "r", "iswap", "dcx", "ecr", "ccz", "cs", "csdg"):
        angles = [rng.uniform(0.5, 2.5) for _ in standard[name].params]
        yield name, angles, standard[name].base_class(*angles)


def modified_gates():
    own = QuantumCircuit(2, global_phase=0.7)
    own.h(0)
    own.crz(0.9, 0, 1)
    own.t(1)
    own = own.to_gate()
    spec_u = lib.UnitaryGate(np.exp(0.55j) * Operator(lib.UGate(1.1, 0.4, 2.0)).data)
    root = lib.UnitaryGate(Operator(lib.UGate(1.1, 0.4, 2.0)).power(0.3).data)
    return {
        "ctrl(4) @ x": lib.XGate().control(4, annotated=False),
        "negctrl @ ctrl @ ry(1.3)": lib.RYGate(1.3).control(2, ctrl_state="10", annotated=False),
        "ctrl(2) @ swap": lib.SwapGate().control(2, annotated=False),
        "ctrl @ U(1.1, 0.4, 2.0)": spec_u.control(1, annotated=False),
        "ctrl @ gphase(1.2)": lib.PhaseGate(1.2),
        "inv @ own": own.inverse(),
        "pow(3) @ own": own.repeat(3),
        "pow(-2) @ own": own.inverse().repeat(2),
        "ctrl(3) @ inv @ own": own.inverse().control(3, annotated=False),
        "ctrl @ outer": own.control(3, annotated=False),
        "inv @ outer": own.inverse().control(2, annotated=False),
        "ctrl @ pow(0.5) @ x": lib.CSXGate(),
        "pow(0.5) @ inv @ z": lib.SGate(),
        "inv @ pow(0.5) @ cz": lib.CSdgGate(),
        "ctrl @ pow(0.3) @ u(1.1, 0.4, 2.0)": root.control(1, annotated=False),
    }


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    for name, angles, gate in named_gates():
        call = f"{name}({', '.join(map(str, angles))})"
        write(folder / f"{name}.qasm", 'OPENQASM 2.0; include "qelib1.inc";', call, gate)
    definitions = """OPENQASM 3;
        gate own a, b { gphase(0.7); h a; crz(0.9) a, b; t b; }
        gate outer a, b, c, d { ctrl(2) @ own a, b, c, d; }"""
    for number, (call, gate) in enumerate(modified_gates().items()):
        write(folder / f"modifier{number}.qasm", definitions, call, gate)
