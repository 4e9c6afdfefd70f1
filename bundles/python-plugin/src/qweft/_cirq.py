"""Writes a Cirq circuit as OpenQASM. A subcircuit stays a gate, and its repetitions a loop."""

import math
from collections.abc import Mapping
from typing import Any

import cirq

from ._errors import InputError
from ._programs import Program
from ._qasm import Qasm, call, controlled, parameters, register

# Each is that gate to a power, times a phase that its global shift gives.
POWERS = {
    **{cirq.XPowGate: "x", cirq.YPowGate: "y", cirq.ZPowGate: "z", cirq.HPowGate: "h"},
    **{cirq.CXPowGate: "cx", cirq.CZPowGate: "cz", cirq.CCXPowGate: "ccx", cirq.CCZPowGate: "ccz"},
}
# X, Y and Z to any power, as a phase between two changes of basis.
BASES = {"x": ["h"], "y": ["sdg", "h"], "z": []}


def from_circuit(circuit: Any) -> Program:
    if cirq.is_parameterized(circuit):
        names = ", ".join(sorted(cirq.parameter_names(circuit)))
        raise InputError(f"<cirq>: {names} has no value: use cirq.resolve_parameters", "<cirq>")
    qubits = sorted(circuit.all_qubits())
    if any(qubit.dimension != 2 for qubit in qubits):
        raise InputError("<cirq>: only qubits are supported, and no qudits", "<cirq>")
    writer = Writer()
    lines = writer.all(
        circuit.all_operations(), dict(zip(qubits, register(len(qubits)), strict=True))
    )
    return writer.qasm.program("<cirq>", len(qubits), lines)


class Writer:
    def __init__(self) -> None:
        self.qasm = Qasm()
        self.measured: dict[Any, list[str]] = {}
        self.subcircuits: dict[Any, str] = {}

    def all(self, operations: Any, names: Mapping[Any, str]) -> list[str]:
        return [line for operation in operations for line in self.one(operation.untagged, names)]

    def one(self, operation: Any, names: Mapping[Any, str]) -> list[str]:
        if any(qubit not in names for qubit in operation.qubits):
            raise InputError(f"<cirq>: {operation} is on a qubit that a gate allocated", "<cirq>")
        gate, qubits = operation.gate, [names[qubit] for qubit in operation.qubits]
        if isinstance(operation, cirq.CircuitOperation):
            return self.subcircuit(operation, names)
        if isinstance(operation, cirq.ClassicallyControlledOperation):
            body = self.one(operation.without_classical_controls().untagged, names)
            tests = " && ".join(sorted(map(self.test, operation.classical_controls)))
            return [f"if ({tests}) {{", *body, "}"]
        if isinstance(gate, cirq.MeasurementGate):
            bits = self.measured[gate.mkey] = [self.qasm.bit() for _ in qubits]
            flips = [
                f"{b} = !{b};" for b, on in zip(bits, gate.full_invert_mask(), strict=True) if on
            ]
            return [f"{b} = measure {q};" for b, q in zip(bits, qubits, strict=True)] + flips
        if isinstance(gate, cirq.ResetChannel):
            return [call("reset", qubits)]
        if isinstance(gate, (cirq.IdentityGate, cirq.WaitGate)):
            return []
        if isinstance(gate, cirq.GlobalPhaseGate):
            return [call("gphase", [], math.atan2(gate.coefficient.imag, gate.coefficient.real))]
        if (
            isinstance(gate, cirq.ControlledGate)
            and len(states := list(gate.control_values.expand())) == 1
        ):
            count = gate.num_controls()
            inner = self.one(gate.sub_gate.on(*operation.qubits[count:]), names)
            return controlled(inner, qubits[:count], states[0])
        if gate in (cirq.SWAP, cirq.CSWAP):
            return [call("swap" if gate == cirq.SWAP else "cswap", qubits)]
        name = next((own for kind, own in POWERS.items() if isinstance(gate, kind)), "")
        if name and (gate.exponent == 1 or name != "h"):
            return power(name, gate, qubits)
        parts = cirq.decompose_once(operation, None)
        if parts is not None:
            return self.all(parts, names)
        if len(qubits) == 1 and cirq.has_unitary(operation):
            return self.one(cirq.MatrixGate(cirq.unitary(operation)).on(*operation.qubits), names)
        raise InputError(f"<cirq>: {operation} has no decomposition into gates", "<cirq>")

    def test(self, condition: Any) -> str:
        if not isinstance(condition, cirq.KeyCondition) or condition.index != -1:
            raise InputError(f"<cirq>: the condition {condition} is not supported", "<cirq>")
        if condition.key not in self.measured:
            raise InputError(f"<cirq>: {condition.key} is used before it is measured", "<cirq>")
        return f"({' || '.join(self.measured[condition.key])})"

    def subcircuit(self, operation: Any, names: Mapping[Any, str]) -> list[str]:
        if operation.repeat_until is not None:
            raise InputError("<cirq>: repeat_until is not supported", "<cirq>")
        once = operation.replace(repetitions=1, repetition_ids=None)
        if not cirq.has_unitary(once):
            body = self.all(once.mapped_circuit().all_operations(), names)
            return [f"for uint pass in [1:{operation.repetitions}] {{", *body, "}"]
        if once not in self.subcircuits:
            own = dict(zip(once.qubits, parameters(len(once.qubits)), strict=True))
            body = self.all(once.mapped_circuit().all_operations(), own)
            self.subcircuits[once] = self.qasm.define("subcircuit", len(own), body)
        gate = f"pow({operation.repetitions}) @ {self.subcircuits[once]}"
        return [call(gate, (names[qubit] for qubit in once.qubits))]


def power(name: str, gate: Any, qubits: list[str]) -> list[str]:
    angle = math.pi * gate.exponent
    if isinstance(gate, (cirq.Rx, cirq.Ry, cirq.Rz)):
        return [call("r" + name, qubits, angle)]
    shift = [call("gphase", [], angle * gate.global_shift)] if gate.global_shift else []
    if gate.exponent == 1:
        return [*shift, call(name, qubits)]
    change = [call(own, qubits[-1:]) for own in BASES[name[-1]]]
    phase = controlled([call("p", qubits[-1:], angle)], qubits[:-1], qubits[:-1])
    return [*shift, *change, *phase, *(line.replace("sdg", "s") for line in reversed(change))]
