"""Writes a PennyLane tape as OpenQASM. A template stays a gate, and an integer power a loop."""

from collections.abc import Mapping
from typing import Any

import pennylane as qml

from ._errors import InputError
from ._programs import Program
from ._qasm import Qasm, call, controlled, parameters, register

GATES = {
    **{
        "PauliX": "x",
        "PauliY": "y",
        "PauliZ": "z",
        "Hadamard": "h",
        "S": "s",
        "T": "t",
        "SX": "sx",
    },
    **{"RX": "rx", "RY": "ry", "RZ": "rz", "PhaseShift": "p", "SWAP": "swap", "Barrier": "barrier"},
    **{"IsingXX": "rxx", "IsingYY": "ryy", "IsingZZ": "rzz"},
}
NAME = "<pennylane>"


def from_tape(tape: Any) -> Program:
    """A QNode that needs arguments is given as `qml.workflow.construct_tape(qnode)(...)`."""
    if isinstance(tape, qml.QNode):
        try:
            tape = qml.workflow.construct_tape(tape, level="user")()
        except TypeError as error:
            raise InputError(
                f"{NAME}: give qml.workflow.construct_tape(qnode)(...) with its arguments", NAME
            ) from error
    names = dict(zip(tape.wires, register(len(tape.wires)), strict=True))
    writer = Writer()
    lines = writer.all(tape.operations, names)
    final = [own for own in tape.measurements if own.mv is None]
    if final and not isinstance(final[0], qml.measurements.StateMP):
        if len(tape.obs_sharing_wires) > 1 or any(
            own.obs is not None and len(own.obs.pauli_rep or [0]) > 1 for own in final
        ):
            raise InputError(
                f"{NAME}: its observables may need several runs: "
                "split it with qml.transforms.split_non_commuting",
                NAME,
            )
        lines += writer.all(tape.diagonalizing_gates, names)
        wires = dict.fromkeys(wire for own in final for wire in own.wires or tape.wires)
        lines += [f"{writer.qasm.bit()} = measure {names[wire]};" for wire in wires]
    return writer.qasm.program(NAME, len(names), lines)


class Writer:
    def __init__(self) -> None:
        self.qasm = Qasm()
        self.measured: dict[Any, str] = {}

    def all(self, operations: Any, names: Mapping[Any, str]) -> list[str]:
        return [line for operation in operations for line in self.one(operation, names)]

    def one(self, op: Any, names: Mapping[Any, str]) -> list[str]:
        if op.name in ("Identity", "Snapshot"):
            return []
        if op.name == "GlobalPhase":
            return [call("gphase", [], -op.data[0])]
        if any(wire not in names for wire in op.wires) or op.batch_size is not None:
            raise InputError(f"{NAME}: {op.name} has work wires or a batch of angles", NAME)
        qubits = [names[wire] for wire in op.wires]
        if op.name in GATES:
            return [call(GATES[op.name], qubits, *op.data)]
        if op.name in ("MidMeasure", "MidMeasureMP"):
            if op.postselect is not None:
                raise InputError(f"{NAME}: post-selection has no cost as a circuit", NAME)
            bit = self.measured[op] = self.qasm.bit()
            return [f"{bit} = measure {qubits[0]};", *[call("reset", qubits)] * op.reset]
        if isinstance(op, qml.ops.Conditional):
            return [f"if ({self.test(op.meas_val)}) {{", *self.one(op.base, names), "}"]
        if isinstance(op, qml.ops.op_math.Controlled):
            controls = [names[wire] for wire in op.control_wires]
            return controlled(self.whole(op.base, names), controls, op.control_values)
        if isinstance(op, qml.ops.op_math.Adjoint):
            return ["inv @ " + line for line in self.whole(op.base, names)]
        if isinstance(op, qml.ops.op_math.Pow) and float(op.z).is_integer():
            return [f"pow({int(op.z)}) @ {line}" for line in self.whole(op.base, names)]
        if not op.has_decomposition:
            raise InputError(f"{NAME}: {op.name} has no decomposition into gates", NAME)
        own = dict(zip(op.wires, parameters(len(qubits)), strict=True))
        body = self.all(op.decomposition(), own)
        return [call(self.qasm.define(op.name, len(qubits), body), qubits)]

    def whole(self, op: Any, names: Mapping[Any, str]) -> list[str]:
        """At most one call, so that a modifier can stand before it."""
        lines = self.one(op, names)
        if len(lines) > 1:
            raise InputError(f"{NAME}: {op.name} is no gate, so it takes no modifier", NAME)
        return lines

    def test(self, value: Any) -> str:
        bits = [self.measured[measurement] for measurement in value.measurements]
        cases = [
            " && ".join(f"{bit} == {int(x)}" for bit, x in zip(bits, outcome, strict=True))
            for outcome, holds in value.items()
            if holds
        ]
        return " || ".join(f"({case})" for case in cases) or "false"
