"""Writes a pytket circuit as OpenQASM. A box of gates stays a gate."""

import math
from collections.abc import Mapping
from typing import Any

from pytket import Circuit, OpType
from pytket.passes import AutoRebase

from ._errors import InputError
from ._programs import Program
from ._qasm import Qasm, call, controlled, parameters, register

PLAIN = "X Y Z H S Sdg T Tdg SX SXdg Rx Ry Rz U1 CX CY CZ CH CRx CRy CRz CU1 CCX SWAP CSWAP"
GATES = {name: name.lower() for name in [*PLAIN.split(), "Reset", "Barrier"]}
GATES |= {"XXPhase": "rxx", "YYPhase": "ryy", "ZZPhase": "rzz", "Phase": "gphase", "U3": "u"}
NAME = "<pytket>"


def from_circuit(circuit: Any) -> Program:
    if symbols := circuit.free_symbols():
        names = ", ".join(sorted(map(str, symbols)))
        raise InputError(f"{NAME}: {names} has no value: use symbol_substitution", NAME)
    qasm = Qasm()
    places = dict(zip(circuit.qubits, register(circuit.n_qubits), strict=True))
    places |= {bit: qasm.bit() for bit in circuit.bits}
    return qasm.program(circuit.name or NAME, circuit.n_qubits, body(qasm, circuit, places))


def body(qasm: Qasm, circuit: Any, places: Mapping[Any, str]) -> list[str]:
    if circuit.has_implicit_wireswaps:
        circuit = circuit.copy()
        circuit.replace_implicit_wire_swaps()
    # Angles are in half turns.
    lines = [call("gphase", [], math.pi * circuit.phase)] if circuit.phase else []
    for command in circuit.get_commands():
        lines += one(qasm, command.op, [places[argument] for argument in command.args])
    return lines


def one(qasm: Qasm, op: Any, operands: list[str]) -> list[str]:
    kind = op.type.name
    if kind == "Measure":
        return [f"{operands[1]} = measure {operands[0]};"]
    if kind == "Conditional":
        tests = (f"{bit} == {op.value >> i & 1}" for i, bit in enumerate(operands[: op.width]))
        return [f"if ({' && '.join(tests)}) {{", *one(qasm, op.op, operands[op.width :]), "}"]
    if kind in GATES:
        angles = [math.pi * x for x in op.params] if op.is_gate() else []
        return [call(GATES[kind], (x for x in operands if x.startswith("q")), *angles)]
    if kind in ("CnX", "CnY", "CnZ"):
        return controlled([call(kind[2].lower(), operands[-1:])], operands[:-1], operands[:-1])
    if kind == "QControlBox":
        count = op.get_n_controls()
        inner = one(qasm, op.get_op(), operands[count:])
        return controlled(inner, operands[:count], op.get_control_state_bits())
    if hasattr(op, "get_circuit"):
        circuit = op.get_circuit()
    elif op.is_gate():
        circuit = Circuit(len(operands)).add_gate(op, list(range(len(operands))))
        AutoRebase({OpType.CX, OpType.Rz, OpType.H}).apply(circuit)
    else:
        raise InputError(f"{NAME}: {op} is not supported: export the circuit as QIR", NAME)
    units = circuit.qubits + circuit.bits
    if circuit.bits or circuit.n_gates_of_type(OpType.Reset):
        return body(qasm, circuit, dict(zip(units, operands, strict=True)))
    lines = body(qasm, circuit, dict(zip(units, parameters(len(units)), strict=True)))
    return [call(qasm.define(circuit.name or kind, len(units), lines), operands)]
