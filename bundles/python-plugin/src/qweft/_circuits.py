"""Writes a Qiskit circuit as OpenQASM 3."""

from collections.abc import Iterator, Sequence
from numbers import Real
from typing import Any

from qiskit import QuantumCircuit, qasm3
from qiskit.circuit import (
    BreakLoopOp,
    ContinueLoopOp,
    ControlFlowOp,
    ControlledGate,
    ForLoopOp,
    Gate,
    Instruction,
    ParameterExpression,
)
from qiskit.circuit.library import (
    FullAdderGate,
    HalfAdderGate,
    ModularAdderGate,
    get_standard_gate_name_mapping,
)
from qiskit.exceptions import QiskitError
from qiskit.transpiler.passes import HighLevelSynthesis

from ._errors import InputError

ADDERS = {
    ModularAdderGate: "qweft_add",
    HalfAdderGate: "qweft_half_add",
    FullAdderGate: "qweft_full_add",
}
STANDARD = set(get_standard_gate_name_mapping()) | {"barrier"}


def to_qasm(circuit: QuantumCircuit, *, temporary_ands: bool = True) -> str:
    """Qiskit's own export, but that its adder gates become the parallel adder.

    With `temporary_ands`, gates under two or more controls take work qubits and one
    Toffoli for each further control, and not Qiskit's decomposition.
    """
    rewriter = Rewriter(temporary_ands)
    try:
        rewritten = rewriter.circuit(circuit)
        text: str = qasm3.dumps(
            rewritten,
            basis_gates=("U", *rewriter.definitions),
            allow_aliasing=has_aliases(circuit),
        )
    except QiskitError as error:
        raise InputError(f"{circuit.name}: {error.message}", circuit.name) from error
    version, _, rest = text.partition("\n")
    return "\n".join([version, *filter(None, rewriter.definitions.values()), rest])


def has_aliases(circuit: QuantumCircuit) -> bool:
    bits = [bit for register in [*circuit.qregs, *circuit.cregs] for bit in register]
    return len(set(bits)) < len(bits)


def result_order(circuit: QuantumCircuit) -> list[int]:
    """The circuit's classical bits in the order that the export declares them."""
    if has_aliases(circuit):
        return list(range(circuit.num_clbits))
    named = [circuit.find_bit(bit).index for register in circuit.cregs for bit in register]
    return sorted(set(range(circuit.num_clbits)) - set(named)) + named


class Rewriter:
    def __init__(self, temporary_ands: bool) -> None:
        self.temporary_ands = temporary_ands
        self.definitions: dict[str, str] = {}

    def circuit(self, circuit: QuantumCircuit) -> QuantumCircuit:
        """The circuit itself, if nothing in it changes."""
        changes = {
            i: new
            for i, item in enumerate(circuit.data)
            if not item.is_standard_gate() and (new := self.operation(item.operation)) is not None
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
        for kind, name in ADDERS.items():
            # Qiskit wants one name for each width.
            if isinstance(operation, kind):
                return self.define(f"{name}_{operation.num_qubits}", name, operation.num_qubits)
        if self.temporary_ands and isinstance(operation, ControlledGate):
            controls, base = operation.num_ctrl_qubits, operation.base_gate.name
            plain = (
                base in STANDARD
                and operation.num_qubits == controls + operation.base_gate.num_qubits
            )
            if controls > 1 and plain and base != "u" and operation.name not in ("ccx", "ccz"):
                state = operation.ctrl_state
                signs = ("ctrl @ " if state >> i & 1 else "negctrl @ " for i in range(controls))
                name = f"qweft_mc{base}_{controls}_{state}"
                angles = operation.base_gate.params
                return self.define(name, "".join(signs) + base, operation.num_qubits, angles)
        if isinstance(operation, ControlFlowOp):
            if (
                isinstance(operation, ForLoopOp)
                and operation.params[1] in operation.blocks[0].parameters
            ):
                return self.indexed(operation)
            blocks = [self.circuit(block) for block in operation.blocks]
            return operation.replace_blocks(blocks)
        if not isinstance(operation, Instruction):
            return self.synthesised(operation)
        if operation.name in STANDARD:
            return None
        if operation.definition is None:
            return None if not isinstance(operation, Gate) else self.synthesised(operation)
        definition = operation.definition
        inner = self.circuit(definition)
        # OpenQASM's gates cannot hold a measurement or a reset, and take only real numbers.
        if not isinstance(operation, Gate) or any(
            isinstance(x, ParameterExpression) for x in operation.params
        ):
            return None if inner is definition and isinstance(operation, Gate) else inner
        if inner is definition and all(isinstance(x, Real) for x in operation.params):
            return None
        if inner.parameters or not all(isinstance(item.operation, Gate) for item in inner.data):
            return inner
        plain_gate = Gate(operation.name, operation.num_qubits, [])
        plain_gate.definition = inner
        return plain_gate

    def synthesised(self, operation: Any) -> QuantumCircuit | None:
        alone = QuantumCircuit(operation.num_qubits, operation.num_clbits)
        alone.append(operation, alone.qubits, alone.clbits)
        done = HighLevelSynthesis(qubits_initially_zero=False)(alone)
        return None if done.count_ops().get(operation.name) else self.circuit(done)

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

    def define(self, name: str, body: str, width: int, angles: Sequence[Any] = ()) -> Gate:
        qubits = ", ".join(f"q{i}" for i in range(width))
        own = f"({', '.join(f'a{i}' for i in range(len(angles)))})" if angles else ""
        self.definitions[name] = f"gate {name}{own} {qubits} {{ {body}{own} {qubits}; }}"
        return Gate(name, width, list(angles))


def flattened(circuit: QuantumCircuit) -> Iterator[Any]:
    for item in circuit.data:
        yield item
        for block in getattr(item.operation, "blocks", ()):
            yield from flattened(block)
