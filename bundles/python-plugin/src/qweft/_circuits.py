"""Writes a Qiskit circuit as OpenQASM 3: Qiskit's own export, with our reading of its gates."""

import math
from collections.abc import Iterator
from typing import Any

from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import (
    Barrier,
    BreakLoopOp,
    ContinueLoopOp,
    ControlFlowOp,
    Delay,
    ForLoopOp,
    Gate,
    Measure,
    Reset,
    Store,
    library,
)
from qiskit.exceptions import QiskitError

from ._errors import InputError
from ._gates.blocks import Block, Unreadable
from ._gates.qasm import Qasm
from ._qiskit_gates import GateReader, is_bound, synthesised

# Qiskit exports these as they are.
STATEMENTS = Barrier, Delay, Store, BreakLoopOp, ContinueLoopOp
# The standard gates whose export is not their direct form. The engine keeps the others' own.
INDIRECT = library.C3XGate, library.C3SXGate, library.CUGate, library.CU3Gate
# These have fewer rotations than angles if the first is a multiple of pi.
DEGENERATE = (
    library.UGate,
    library.U3Gate,
    library.RGate,
    library.XXPlusYYGate,
    library.XXMinusYYGate,
)


def to_qasm(circuit: QuantumCircuit, *, temporary_ands: bool = True) -> str:
    """Qiskit's own export, but that each gate has its direct form, and adders the parallel one.

    With `temporary_ands`, gates under two or more controls take work qubits and one
    Toffoli for each further control, and not Qiskit's decomposition.
    """
    rewriter = Rewriter(GateReader(circuit.name, temporary_ands))
    try:
        rewritten = rewriter.circuit(circuit)
        text: str = qasm3.dumps(
            rewritten,
            basis_gates=("U", *rewriter.qasm.names()),
            allow_aliasing=has_aliases(circuit),
        )
    except QiskitError as error:
        raise InputError(f"{circuit.name}: {error.message}", circuit.name) from error
    version, _, rest = text.partition("\n")
    return "\n".join([version, *rewriter.qasm.definitions, rest])


def has_aliases(circuit: QuantumCircuit) -> bool:
    bits = [bit for register in [*circuit.qregs, *circuit.cregs] for bit in register]
    return len(set(bits)) < len(bits)


def result_order(circuit: QuantumCircuit) -> list[int]:
    """The circuit's classical bits in the order that the export declares them."""
    if has_aliases(circuit):
        return list(range(circuit.num_clbits))
    named = [circuit.find_bit(bit).index for register in circuit.cregs for bit in register]
    return sorted(set(range(circuit.num_clbits)) - set(named)) + named


def is_exported_directly(item: Any) -> bool:
    """Whether it is a standard gate, by its type, that needs no reading of ours."""
    if not item.is_standard_gate() or (item.is_controlled_gate() and item.name.count("_o")):
        return False
    if len(item.qubits) < 4 and len(item.params) < 2:
        return True
    operation = item.operation
    if isinstance(operation, DEGENERATE) and is_bound(operation):
        return abs(math.remainder(operation.params[0], math.pi)) > 1e-9
    return not isinstance(operation, INDIRECT)


class Rewriter:
    def __init__(self, reader: GateReader) -> None:
        self.reader = reader
        self.qasm = Qasm()

    def circuit(self, circuit: QuantumCircuit) -> QuantumCircuit:
        """The circuit itself, if nothing in it changes."""
        changes = {
            i: new
            for i, item in enumerate(circuit.data)
            if not is_exported_directly(item)
            and (new := self.reader.guarded(item.operation, self.operation)) is not None
        }
        if not changes:
            return circuit
        out = circuit.copy_empty_like()
        for i, item in enumerate(circuit.data):
            if isinstance(changes.get(i), QuantumCircuit):
                out.compose(changes[i], item.qubits, item.clbits, inplace=True)
            else:
                out.append(changes.get(i, item.operation), item.qubits, item.clbits, copy=False)
        return out

    def operation(self, operation: Any) -> Any:
        """What stands in for the operation: another, a circuit, or None if it can stay."""
        if isinstance(operation, STATEMENTS):
            return None
        for kind in Measure, Reset:
            # A backend's own kind of measurement is a subclass with another name.
            if isinstance(operation, kind):
                return None if operation.base_class is kind else kind()
        if isinstance(operation, ControlFlowOp):
            if (
                isinstance(operation, ForLoopOp)
                and operation.params[1] in operation.blocks[0].parameters
            ):
                return self.indexed(operation)
            return operation.replace_blocks([self.circuit(block) for block in operation.blocks])
        if (block := self.reader.block(operation)) is not None:
            return self.gate(block)
        # OpenQASM's gates cannot hold a measurement or a reset, so this one is written out.
        definition = getattr(operation, "definition", None)
        if definition is None and not type(operation).__module__.startswith("qiskit."):
            raise Unreadable("it has no definition")
        return self.circuit(synthesised(operation) if definition is None else definition)

    def gate(self, block: Block) -> Any:
        if not block.ops:
            return QuantumCircuit(block.width)
        return Gate(self.qasm.define(block), block.width, block.symbols)

    def indexed(self, loop: ForLoopOp) -> QuantumCircuit:
        """Unrolls it, for Qiskit divides an index as a real number and OpenQASM as an integer."""
        values, index, body = loop.params
        if any(isinstance(x.operation, (BreakLoopOp, ContinueLoopOp)) for x in flattened(body)):
            raise QiskitError("a loop with its index in an angle cannot have a break or a continue")
        out = body.copy_empty_like()
        out.global_phase = 0
        for value in values:
            out.compose(body.assign_parameters({index: value}), inplace=True)
        return self.circuit(out)


def flattened(circuit: QuantumCircuit) -> Iterator[Any]:
    for item in circuit.data:
        yield item
        for block in getattr(item.operation, "blocks", ()):
            yield from flattened(block)
