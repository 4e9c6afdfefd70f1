"""Reads Qiskit's gates as blocks, by their types and their matrices."""

import copy
import math
from dataclasses import replace
from typing import Any

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import (
    AnnotatedOperation,
    Barrier,
    ControlledGate,
    ControlModifier,
    Delay,
    InverseModifier,
    library,
)
from qiskit.quantum_info import Operator
from qiskit.synthesis import SuzukiTrotter
from qiskit.transpiler.passes import HighLevelSynthesis

from ._gates import constructions, direct, unitary
from ._gates.blocks import (
    Block,
    Builder,
    Call,
    Unreadable,
    angle_of,
    controlled,
    gate,
    phase_gate,
    power,
)
from ._gates.reader import Reader

ADDERS = {
    library.ModularAdderGate: "qweft_add",
    library.HalfAdderGate: "qweft_half_add",
    library.FullAdderGate: "qweft_full_add",
}
GATES = {
    **{library.XGate: "x", library.YGate: "y", library.ZGate: "z", library.HGate: "h"},
    **{library.RXGate: "rx", library.RYGate: "ry", library.RZGate: "rz", library.SwapGate: "swap"},
}
PAULI_ROTATIONS = {
    library.RXXGate: "XX",
    library.RYYGate: "YY",
    library.RZZGate: "ZZ",
    library.RZXGate: "ZX",
}


class NotAGate(Unreadable):
    """It measures, resets or holds control flow."""


def is_bound(operation: Any) -> bool:
    return not any(getattr(value, "parameters", None) for value in getattr(operation, "params", ()))


def matrix_of(operation: Any) -> unitary.Matrix:
    """Qiskit's first qubit is the lowest bit of an index, and a block's is the highest."""
    return Operator(operation).reverse_qargs().data


def has_own_matrix(operation: Any) -> bool:
    """Whether it is a small gate in its own right, and not one that holds a circuit."""
    if isinstance(operation, AnnotatedOperation):
        return operation.num_qubits <= unitary.WIDEST and has_own_matrix(operation.base_op)
    evolves = isinstance(operation, library.PauliEvolutionGate)
    small = operation.num_qubits <= unitary.WIDEST and not evolves
    return small and hasattr(operation, "__array__") and is_bound(operation)


def synthesised(operation: Any) -> QuantumCircuit:
    """What Qiskit's transpiler makes of one of its own operations that has no definition."""
    alone = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    alone.append(operation, alone.qubits, alone.clbits)
    done = HighLevelSynthesis(qubits_initially_zero=False)(alone)
    if any(isinstance(item.operation, type(operation)) for item in done.data):
        raise Unreadable("it has no definition and no matrix")
    return done


class GateReader(Reader):
    def __init__(self, place: str, temporary_ands: bool) -> None:
        super().__init__(place)
        self.temporary_ands = temporary_ands

    def block(self, operation: Any, modified: bool = False) -> Block | None:
        """None if it is no gate. An adder that is `modified` by a control or a power is plain."""

        def read(own: Any) -> Block | None:
            try:
                return self.read(own, modified)
            except NotAGate:
                return None

        return self.once(operation, read, (id(operation), modified))

    def gate(self, operation: Any, modified: bool) -> Block:
        if (block := self.block(operation, modified)) is None:
            raise NotAGate
        return block

    def read(self, operation: Any, modified: bool) -> Block:
        width, kind = operation.num_qubits, getattr(operation, "base_class", None)
        if isinstance(operation, (Barrier, Delay)):
            return gate("barrier", width) if isinstance(operation, Barrier) else Block(width)
        if operation.num_clbits or kind is library.Reset or hasattr(operation, "blocks"):
            raise NotAGate
        if kind in ADDERS and not modified:
            return gate(ADDERS[kind], width)
        if kind in GATES:
            return gate(GATES[kind], width, *operation.params)
        if kind in PAULI_ROTATIONS:
            return constructions.pauli_rotation(PAULI_ROTATIONS[kind], operation.params[0])
        if kind in (library.PhaseGate, library.U1Gate):
            return phase_gate(operation.params[0])
        if kind is library.GlobalPhaseGate:
            return Block(0, phase=angle_of(operation.params[0]))
        if kind is library.UGate and not is_bound(operation):
            return general_gate(*operation.params[:3])
        if isinstance(operation, AnnotatedOperation):
            return self.annotated(operation)
        if isinstance(operation, ControlledGate):
            toffoli = kind in (library.CCXGate, library.CCZGate)
            if operation.num_ctrl_qubits > 1 and not self.temporary_ands and not toffoli:
                return self.defined(operation, modified)
            if block := self.controlled(operation):
                return block
        if isinstance(operation, library.PauliEvolutionGate):
            return self.evolution(operation, modified)
        if has_own_matrix(operation):
            return direct.from_matrix(
                matrix_of(operation), lambda: self.defined(operation, modified)
            )
        return self.defined(operation, modified)

    def defined(self, operation: Any, modified: bool) -> Block:
        circuit = getattr(operation, "definition", None)
        if circuit is None and not type(operation).__module__.startswith("qiskit."):
            if not has_own_matrix(operation):
                raise Unreadable("it has no definition and no matrix")
            circuit = library.UnitaryGate(np.asarray(operation)).definition
        return self.circuit(
            synthesised(operation) if circuit is None else circuit, operation.name, modified
        )

    def circuit(self, circuit: QuantumCircuit, name: str, modified: bool) -> Block:
        builder = Builder(circuit.qubits)
        builder.phase = angle_of(circuit.global_phase)
        for item in circuit.data:
            builder.add(Call(self.gate(item.operation, modified), item.qubits))
        return builder.finish(name).block

    def controlled(self, operation: Any) -> Block | None:
        """None where the base gate does not say all: with ancillas, or with stale parameters."""
        count, base = operation.num_ctrl_qubits, operation.base_gate
        targets = operation.num_qubits - count
        if isinstance(base, library.UGate) and len(operation.params) == 4:
            # CUGate's last angle is a phase that its base gate lacks.
            *angles, phase = operation.params
            block = self.gate(library.UGate(*angles), True)
            block = replace(block, phase=block.phase + angle_of(phase))
        elif targets == base.num_qubits or isinstance(operation, library.MCMTGate):
            block = self.gate(base, True)
        else:
            return None
        # Binding a circuit's parameters does not reach the definition of a base gate.
        if is_bound(operation) and (block.symbols or not isinstance(block.phase, float)):
            return None
        each = Builder(range(targets))
        for first in range(0, targets, base.num_qubits) if targets else [0]:
            each.add(Call(block, range(first, first + base.num_qubits)))
        values = [operation.ctrl_state >> i & 1 for i in range(count)]
        return controlled(each.finish().block, values)

    def annotated(self, operation: Any) -> Block:
        controls = [own for own in operation.modifiers if isinstance(own, ControlModifier)]
        if not self.temporary_ands and sum(own.num_ctrl_qubits for own in controls) > 1:
            return self.circuit(synthesised(operation), "", True)
        base = operation.base_op
        block = self.gate(base, True)
        # Controls commute with inverses and powers, so they come last.
        powers = [own for own in operation.modifiers if not isinstance(own, ControlModifier)]
        exponents = [-1 if isinstance(own, InverseModifier) else own.power for own in powers]
        whole = all(float(exponent).is_integer() for exponent in exponents)
        exponent = math.prod(exponents)
        if whole and (abs(exponent) == 1 or not has_own_matrix(base)):
            block = power(block, int(exponent))
        elif base.num_qubits <= unitary.WIDEST and not block.symbols:
            matrix = Operator(AnnotatedOperation(base, powers))
            once = block
            block = direct.from_matrix(
                matrix_of(matrix),
                lambda: (
                    power(once, int(exponent))
                    if whole
                    else self.gate(library.UnitaryGate(matrix), True)
                ),
            )
        else:
            raise Unreadable("a power that is not whole needs the matrix of a small gate")
        for own in controls:
            block = controlled(block, [own.ctrl_state >> i & 1 for i in range(own.num_ctrl_qubits)])
        return block

    def evolution(self, operation: Any, modified: bool) -> Block:
        """The steps of a product formula stay a loop."""
        synthesis = copy.copy(operation.synthesis)
        if not isinstance(synthesis, SuzukiTrotter) or synthesis.reps == 1:
            return self.defined(operation, modified)
        passes, synthesis.reps = synthesis.reps, 1
        time = operation.time / passes
        step = library.PauliEvolutionGate(operation.operator, time, synthesis=synthesis)
        return power(self.gate(step, modified), passes)


def general_gate(theta: Any, phi: Any, lam: Any) -> Block:
    """Qiskit's U, for angles that have no values yet."""
    builder = Builder([0])
    builder.add(Call(phase_gate(lam), [0]))
    builder.add(Call(constructions.pauli_rotation("Y", theta), [0]))
    builder.add(Call(phase_gate(phi), [0]))
    return builder.finish().block
