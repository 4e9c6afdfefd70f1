"""Reads a Cirq circuit. A subcircuit stays a subroutine, and its repetitions a loop."""

import math
import sys
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import cirq

from ._gates import constructions, direct, unitary
from ._gates.blocks import FLIP, MEASURE, Block, Builder, Call, Test, Unreadable, gate
from ._gates.qasm import Qasm
from ._gates.reader import Reader
from ._programs import Program

# A loop that would record more bits than this stays rolled, and keeps only its last pass's.
MOST_RECORDED = 4096
LAST_PASS_ONLY = (
    f"A loop measures more than {MOST_RECORDED:,} bits, so only those of its last pass are kept."
)
WORK_PREFIX = "qweft_work"


def from_circuit(circuit: Any) -> Program:
    reader = CirqReader()
    builder = Builder(sorted(circuit.all_qubits()))
    reader.add_all(builder, circuit.all_operations())
    program = Program({"source": Qasm().program(builder.finish().block), "name": reader.place})
    return replace(program, lost_results=LAST_PASS_ONLY) if reader.drops_results else program


class CirqReader(Reader):
    """A bit's label is its number, and every measurement gets new bits, as in Cirq's records."""

    def __init__(self) -> None:
        super().__init__("<cirq>")
        self.records: dict[Any, list[list[int]]] = defaultdict(list)
        self.next_bit = 0
        self.drops_results = False

    def name(self, operation: Any) -> str:
        return " ".join(str(getattr(operation, "gate", None) or operation).split())

    def add_all(self, builder: Builder, operations: Iterable[Any]) -> None:
        for operation in operations:
            for qubit in operation.qubits:
                if qubit.dimension != 2:
                    raise self.refusal(f"{qubit} is a qudit, and only qubits are supported")
                if isinstance(qubit, cirq.NamedQubit) and qubit.name.startswith(WORK_PREFIX):
                    builder.borrow(qubit)
            self.guarded(operation, lambda own: self.add(builder, own.untagged))

    def add(self, builder: Builder, operation: Any) -> None:
        if isinstance(operation, cirq.ClassicallyControlledOperation):
            test = self.test(operation.classical_controls)
            body = Builder()
            self.add(body, operation.without_classical_controls().untagged)
            builder.add(body.finish(), test=test)
        elif isinstance(operation.gate, (cirq.MeasurementGate, cirq.PauliMeasurementGate)):
            self.measure(builder, operation.gate, operation.qubits)
        elif not self.has_keys(operation):
            builder.add(self.call(operation))
        elif isinstance(operation, cirq.CircuitOperation):
            self.loop(builder, operation)
        else:
            self.add_all(builder, decomposition(operation))

    def has_keys(self, operation: Any) -> bool:
        """Whether it records a measurement or reads one, so that each use of it differs."""
        if isinstance(operation, cirq.CircuitOperation):
            return self.once(
                operation.circuit,
                lambda inner: any(self.has_keys(own.untagged) for own in inner.all_operations()),
                ("keys", id(operation.circuit)),
            )
        if isinstance(operation, cirq.ClassicallyControlledOperation):
            return True
        if operation.gate is None or is_qualtran_and(operation.gate):
            return False
        return bool(self.once(operation.gate, cirq.is_measurement, ("keys", id(operation.gate))))

    def measure(self, builder: Builder, measurement: Any, qubits: Any) -> None:
        if isinstance(measurement, cirq.PauliMeasurementGate):
            product = measurement.observable()
            block = constructions.pauli_measurement("".join(map(str, product)))
            readouts = [(block, qubits, product.coefficient == -1)]
        elif measurement.confusion_map:
            raise Unreadable("a confusion map is noise, which the hardware's settings give")
        else:
            flips = zip(qubits, measurement.full_invert_mask(), strict=True)
            readouts = [(MEASURE, [qubit], flipped) for qubit, flipped in flips]
        bits = list(range(self.next_bit, self.next_bit + len(readouts)))
        self.next_bit += len(bits)
        self.records[measurement.mkey].append(bits)
        for bit, (block, wires, flipped) in zip(bits, readouts, strict=True):
            builder.add(Call(block, wires, [bit]))
            builder.add(Call(FLIP, [], [bit]), int(flipped))

    def test(self, conditions: Iterable[Any]) -> Test:
        bits: list[int] = []
        clauses = []
        for condition in sorted(conditions, key=str):
            if not isinstance(condition, (cirq.KeyCondition, cirq.BitMaskKeyCondition)):
                raise Unreadable(f"the condition {condition} is not supported")
            records = self.records[condition.key]
            if not -len(records) <= condition.index < len(records):
                raise Unreadable(f"the key {condition.key} is read before it is measured")
            # A record's first bit is its highest.
            record = records[condition.index][::-1]
            mask = getattr(condition, "bitmask", None)
            terms = [
                f"({1 << i} * {{{len(bits) + i}}})"
                for i in range(len(record))
                if mask is None or mask >> i & 1
            ]
            bits += record
            sign = "==" if getattr(condition, "equal_target", False) else "!="
            value = getattr(condition, "target_value", 0)
            clauses.append(f"{' + '.join(terms) or 0} {sign} {value}")
        return Test(" && ".join(clauses), tuple(bits))

    def loop(self, builder: Builder, operation: Any) -> None:
        """A subcircuit that records or reads measurements."""
        passes = passes_of(operation)
        names = operation.repetition_ids if operation.use_repetition_ids else None

        def add_pass(into: Builder, number: int) -> None:
            once = operation.replace(repetitions=1, repetition_ids=names and [names[number]])
            self.add_all(into, once.mapped_circuit().all_operations())

        first, body = self.next_bit, Builder()
        if passes < 0:
            raise Unreadable("it records or reads a measurement, so it has no inverse")
        if passes > 0:
            add_pass(body, 0)
        recorded = self.next_bit - first
        builder.add(body.finish(), 1 if recorded else passes)
        if recorded * passes <= MOST_RECORDED:
            for number in range(1, passes if recorded else 0):
                add_pass(builder, number)
        elif passes > 1:
            # The later passes write over the first one's bits, so each reads those of the last.
            self.next_bit, self.drops_results, body = first, True, Builder()
            add_pass(body, passes - 1)
            builder.add(body.finish("subcircuit"), passes - 1)

    def call(self, operation: Any) -> Call:
        """An operation that has no keys."""
        if isinstance(operation, cirq.CircuitOperation):
            key = id(operation.circuit), operation.param_resolver
            inner = self.once(operation, self.subcircuit, key)
            wires = [operation.qubit_map.get(qubit, qubit) for qubit in inner.wires]
            return Call(inner.block, wires).power(passes_of(operation))
        if isinstance(operation, cirq.ControlledOperation):
            return self.controlled(operation)
        if operation.gate is None:
            builder = Builder(operation.qubits)
            self.add_all(builder, decomposition(operation))
            return builder.finish()
        # A decomposition may name further qubits of its own, which follow the operands.
        call = self.once(operation.gate, self.gate)
        return Call(call.block, [*operation.qubits, *call.wires[len(operation.qubits) :]])

    def subcircuit(self, operation: Any) -> Call:
        circuit = operation.circuit
        if operation.param_resolver:
            circuit = cirq.resolve_parameters(circuit, operation.param_resolver, recursive=False)
        builder = Builder(sorted(circuit.all_qubits()))
        self.add_all(builder, circuit.all_operations())
        return builder.finish("subcircuit")

    def controlled(self, operation: Any) -> Call:
        inner = operation.sub_operation.untagged
        if self.has_keys(inner):
            raise Unreadable("it records or reads a measurement, so it takes no control")
        body, builder = self.guarded(inner, self.call), Builder(operation.qubits)
        controls, values = list(operation.controls), operation.control_values
        if isinstance(values, cirq.ProductOfSums):
            # A control that may have either value is none.
            needed = [
                (qubit, own) for qubit, own in zip(controls, values, strict=True) if len(own) == 1
            ]
            controls, states = [qubit for qubit, _ in needed], [[own[0] for _, own in needed]]
        else:
            states = list(values.expand())
        for state in states:
            builder.add(body.controlled(controls, state))
        return builder.finish()

    def gate(self, own: Any) -> Call:
        qubits: list[Hashable] = cirq.NamedQubit.range(cirq.num_qubits(own), prefix="qweft_operand")
        if isinstance(own, (cirq.IdentityGate, cirq.WaitGate)):
            return Call(Block(len(qubits)), qubits)
        if names := cirq.parameter_names(own):
            raise Unreadable(
                f"{', '.join(sorted(names))} has no value: use cirq.resolve_parameters"
            )
        if isinstance(own, cirq.ControlledGate):
            controls = own.num_controls()
            inner = own.sub_gate.on(*qubits[controls:])
            return self.controlled(
                cirq.ControlledOperation(qubits[:controls], inner, own.control_values)
            )
        if block := by_type(own):
            return Call(block, qubits)

        def decomposed(source: Any) -> Call:
            builder = Builder(qubits)
            self.add_all(builder, decomposition(source.on(*qubits)))
            return builder.finish(type(own).__name__)

        has_matrix = hasattr(own, "_unitary_") or hasattr(own, "_apply_unitary_")
        if not has_matrix or len(qubits) > unitary.WIDEST or not cirq.has_unitary(own):
            return decomposed(own)
        matrix = cirq.unitary(own)

        def generic() -> Block:
            if cirq.decompose_once(own.on(*qubits), None) is None:
                return decomposed(cirq.MatrixGate(matrix)).block
            block = decomposed(own).block
            return (
                block if block.width == len(qubits) else decomposed(cirq.MatrixGate(matrix)).block
            )

        return Call(direct.from_matrix(matrix, generic), qubits)


def by_type(own: Any) -> Block | None:
    """The gates of any width that have a direct form, and those that have no matrix."""
    if isinstance(own, cirq.ResetChannel):
        return gate("reset", 1)
    if isinstance(own, cirq.PauliStringPhasorGate):
        # Its eigenvalues -1 and +1 get the phases pi times exponent_neg and exponent_pos.
        word = "".join(map(str, own.dense_pauli_string))
        block = constructions.pauli_rotation(word, math.pi * (own.exponent_neg - own.exponent_pos))
        return replace(
            block, phase=block.phase + math.pi * (own.exponent_neg + own.exponent_pos) / 2
        )
    if is_qualtran_and(own):
        return constructions.temporary_and(own.cv1, own.cv2, own.uncompute)
    return None


def is_qualtran_and(own: Any) -> bool:
    """Qualtran's exports to Cirq hold its And as it is, with four T gates as its decomposition."""
    module = sys.modules.get("qualtran.bloqs.mcmt.and_bloq")
    return module is not None and isinstance(own, module.And)


def passes_of(operation: Any) -> int:
    if operation.repeat_until is not None:
        raise Unreadable("repeat_until is not supported")
    if cirq.is_parameterized(operation.repetitions):
        raise Unreadable(f"{operation.repetitions} has no value: use cirq.resolve_parameters")
    return int(operation.repetitions)


def decomposition(operation: Any) -> list[Any]:
    manager = cirq.GreedyQubitManager(f"{WORK_PREFIX}{id(operation)}", maximize_reuse=True)
    parts = cirq.decompose_once(operation, None, context=cirq.DecompositionContext(manager))
    if parts is None:
        raise Unreadable("it has no decomposition into gates")
    return list(parts)
