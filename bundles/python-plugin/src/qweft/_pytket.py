"""Reads a pytket circuit. Each distinct box becomes one subroutine."""

import math
from collections.abc import Sequence
from typing import Any

from pytket import Bit, Circuit, OpType, Qubit
from pytket.circuit import Unitary1qBox, Unitary2qBox, Unitary3qBox
from pytket.passes import AutoRebase

from ._gates import constructions, direct
from ._gates.blocks import MEASURE, Block, Builder, Call, Test, Unreadable, controlled, gate
from ._gates.qasm import Qasm
from ._gates.reader import Reader
from ._programs import Program

# Gates of any width, by the one-qubit gate that they control.
CONTROLLED = {OpType.CnX: "x", OpType.CnY: "y", OpType.CnZ: "z"}
CONTROLLED_ROTATIONS = {OpType.CnRx: "X", OpType.CnRy: "Y", OpType.CnRz: "Z"}
MATRIX_BOXES = (Unitary1qBox, Unitary2qBox, Unitary3qBox)


def from_circuit(circuit: Any) -> Program:
    reader = PytketReader("<pytket>")
    source = Qasm().program(reader.circuit(circuit, ""))
    return Program({"source": source, "name": circuit.name or reader.place})


def radians(half_turns: Any) -> float:
    if symbols := getattr(half_turns, "free_symbols", None):
        names = ", ".join(sorted(map(str, symbols)))
        raise Unreadable(f"{names} has no value: use symbol_substitution")
    return math.pi * float(half_turns)


class PytketReader(Reader):
    def name(self, operation: Any) -> str:
        return "the circuit's phase" if isinstance(operation, Circuit) else str(operation.type.name)

    def circuit(self, circuit: Any, name: str) -> Block:
        if circuit.has_implicit_wireswaps:
            circuit = circuit.copy()
            circuit.replace_implicit_wire_swaps()
        builder = Builder(circuit.qubits, circuit.bits)
        builder.phase = self.guarded(circuit, lambda own: radians(own.phase))
        for command in circuit.get_commands():
            self.add(builder, command.op, command.args)
        return builder.finish(name).block

    def add(self, builder: Builder, op: Any, units: Sequence[Any]) -> None:
        bits: list[Any] = []
        clauses = []
        while op.type == OpType.Conditional:
            clauses += [f"{{{len(bits) + i}}} == {op.value >> i & 1}" for i in range(op.width)]
            bits, units, op = [*bits, *units[: op.width]], units[op.width :], op.op
        qubits = [unit for unit in units if isinstance(unit, Qubit)]
        block = self.block(op, len(qubits))
        written = [unit for unit in units if isinstance(unit, Bit)][: block.bits]
        test = Test(" && ".join(clauses), tuple(bits)) if clauses else None
        builder.add(Call(block, qubits, written), test=test)

    def block(self, op: Any, width: int) -> Block:
        # pytket hands out the same object for a box wherever it is used, and a new one for a gate.
        key = (op.type, width, *op.params) if op.is_gate() else None
        return self.once(op, lambda own: self.read(own, width), key)

    def read(self, op: Any, width: int) -> Block:
        kind = op.type
        if kind == OpType.Measure:
            return MEASURE
        if kind in (OpType.Reset, OpType.Collapse):
            return gate("reset" if kind == OpType.Reset else "measure", 1)
        if kind == OpType.Barrier:
            return gate("barrier", width) if width else Block(0)
        if kind == OpType.QControlBox:
            inner = self.block(op.get_op(), width - op.get_n_controls())
            return controlled(inner, op.get_control_state_bits())
        if kind == OpType.PauliExpBox:
            word = "".join(pauli.name for pauli in op.get_paulis())
            return constructions.pauli_rotation(word, radians(op.get_phase()))
        if isinstance(op, MATRIX_BOXES) or kind == OpType.ExpBox:
            return direct.from_matrix(op.get_unitary(), lambda: self.box(op))
        if hasattr(op, "get_circuit"):
            return self.box(op)
        if not op.is_gate():
            raise Unreadable("it is no gate or box: export the circuit as QIR")
        angles = [radians(angle) for angle in op.params]
        if kind in CONTROLLED:
            return controlled(gate(CONTROLLED[kind], 1), [True] * (width - 1))
        if kind in CONTROLLED_ROTATIONS:
            rotation = constructions.pauli_rotation(CONTROLLED_ROTATIONS[kind], angles[0])
            return controlled(rotation, [True] * (width - 1))
        if kind in (OpType.PhaseGadget, OpType.Phase):
            return constructions.pauli_rotation(
                "Z" * width, angles[0] * (1 if kind == OpType.PhaseGadget else -2)
            )
        alone = Circuit(width).add_gate(op, list(range(width)))
        if kind == OpType.NPhasedX:
            each = Circuit(width)
            for qubit in range(width):
                each.PhasedX(*op.params, qubit)
            return self.circuit(each, "")

        def rebased() -> Block:
            AutoRebase({OpType.TK1, OpType.TK2}).apply(alone)
            return self.circuit(alone, kind.name)

        return direct.from_matrix(alone.get_unitary(), rebased)

    def box(self, op: Any) -> Block:
        circuit = op.get_circuit()
        return self.circuit(circuit, circuit.name or op.type.name)
