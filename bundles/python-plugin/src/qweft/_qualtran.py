"""Writes a Qualtran bloq as OpenQASM, with one gate for each distinct bloq in it."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from qualtran import DecomposeNotImplementedError, DecomposeTypeError, LeftDangle, RightDangle
from qualtran.resource_counting import QECGatesCost, QubitCount, get_cost_value

from ._errors import InputError
from ._programs import Program, program_of
from ._qasm import Qasm, call, controlled, parameters, register

FROM_COUNTS = "Model: {} does not decompose into gates, so Qualtran's counts of it are priced."
# Beyond so many calls in all definitions, decomposing takes Qualtran minutes.
MOST_CALLS = 200_000
GATES = {
    **{"XGate": "x", "YGate": "y", "ZGate": "z", "Hadamard": "h", "SGate": "s", "TGate": "t"},
    **{"CNOT": "cx", "CZ": "cz", "CYGate": "cy", "CHadamard": "ch", "Toffoli": "ccx"},
    **{"TwoBitSwap": "swap", "TwoBitCSwap": "cswap"},
}
ROTATIONS = {"Rx": "rx", "Ry": "ry", "Rz": "rz", "CRz": "crz"}
POWERS = {"XPowGate": "rx", "YPowGate": "ry", "ZPowGate": "p", "CZPowGate": "cp"}
# The gates that make each state from 0.
STATES = {"Zero": "", "One": "x", "Plus": "h", "Minus": "xh"}
RESHAPING = {"Split", "Join", "Split2", "Join2", "Partition", "Cast", "Identity"}


class NoGates(Exception):
    """Its text names the bloq."""


class Part(NamedTuple):
    """Calls on `width` wires. Inputs come first. The rest begin in 0, and end so or as outputs."""

    lines: list[str]
    width: int
    outputs: list[int]


def from_bloq(bloq: Any) -> Program:
    writer = Writer()
    try:
        part = writer.part(bloq)
    except NoGates as missing:
        return replace(program_of(counts(bloq)), caveat=FROM_COUNTS.format(missing))
    name = writer.qasm.define(type(bloq).__name__, part.width, part.lines)
    return writer.qasm.program(str(bloq), part.width, [call(name, register(part.width))])


def counts(bloq: Any) -> dict[str, int]:
    try:
        gates = get_cost_value(bloq, QECGatesCost())
        return {
            "numQubits": int(get_cost_value(bloq, QubitCount())),
            "tCount": int(gates.t),
            "cczCount": int(gates.toffoli + gates.cswap + gates.and_bloq),
            "rotationCount": int(gates.rotation),
            "measurementCount": int(gates.measurement),
        }
    except (TypeError, ValueError, NotImplementedError) as error:
        raise InputError(f"{bloq}: it has neither gates nor numbers for its counts") from error


def bits(registers: Any) -> int:
    return sum(int(own.total_bits()) for own in registers)


class Writer:
    def __init__(self) -> None:
        self.qasm = Qasm()
        self.known: dict[Any, Part] = {}
        self.calls = 0

    def part(self, bloq: Any) -> Part:
        if bloq not in self.known:
            try:
                self.known[bloq] = self.leaf(bloq) or self.composite(bloq)
            except (DecomposeNotImplementedError, DecomposeTypeError, TypeError) as error:
                # A symbolic size or angle is a TypeError.
                raise NoGates(bloq) from error
        return self.known[bloq]

    def leaf(self, bloq: Any) -> Part | None:
        kind = type(bloq).__name__ if type(bloq).__module__.startswith("qualtran.") else ""
        ins, outs = bits(bloq.signature.lefts()), bits(bloq.signature.rights())
        wires = parameters(max(ins, outs))
        if kind in RESHAPING or kind in ("Allocate", "Free", "GlobalPhase"):
            lines = []
        elif kind in GATES:
            lines = [call(GATES[kind] + ("dg" if getattr(bloq, "is_adjoint", 0) else ""), wires)]
        elif kind in ROTATIONS:
            lines = [call(ROTATIONS[kind], wires, bloq.angle)]
        elif kind in POWERS:
            lines = [call(POWERS[kind], wires, math.pi * bloq.exponent)]
        elif kind == "And":
            flips = [call("x", [wires[i]]) for i, on in enumerate((bloq.cv1, bloq.cv2)) if not on]
            lines = [*flips, call("qweft_unand" if bloq.uncompute else "qweft_and", wires), *flips]
        elif (state := kind.removesuffix("State").removesuffix("Effect")) in STATES:
            lines = [call(gate, wires) for gate in STATES[state][:: 1 if outs else -1]]
        elif kind == "Controlled" and type(bloq.subbloq).__name__ == "GlobalPhase":
            values = [bit for own in bloq.ctrl_spec.cvs for bit in np.ravel(own)]
            if len(values) != len(wires):
                return None
            lines = controlled([call("gphase", [], math.pi * bloq.subbloq.exponent)], wires, values)
        elif kind == "Power" and (inner := self.part(bloq.bloq)).outputs == list(range(ins)):
            name = self.qasm.define(type(bloq.bloq).__name__, inner.width, inner.lines)
            repeated = call(f"pow({int(bloq.power)}) @ {name}", parameters(inner.width))
            return Part([repeated], inner.width, inner.outputs)
        else:
            return None
        return Part(lines, len(wires), list(range(outs)))

    def composite(self, bloq: Any) -> Part:
        graph = bloq if hasattr(bloq, "iter_bloqnections") else bloq.decompose_bloq()
        width = 0
        free: list[int] = []
        # The wires that arrive at each port, by its bloq, its register and its index there.
        arriving: dict[tuple[Any, str, tuple[int, ...]], list[int]] = {}
        leads_to = {key(c.left): key(c.right) for c in graph.connections}

        def fresh(count: int) -> list[int]:
            nonlocal width
            reused = [free.pop() for _ in range(min(count, len(free)))]
            width += count - len(reused)
            return reused + list(range(width - count + len(reused), width))

        def send(instance: Any, registers: Any, wires: list[int]) -> None:
            for own in registers:
                for index in own.all_idxs():
                    size = int(own.bitsize)
                    arriving[leads_to[instance, own.name, index]] = wires[:size]
                    wires = wires[size:]

        def take(instance: Any, registers: Any) -> list[int]:
            ports = ((instance, own.name, i) for own in registers for i in own.all_idxs())
            return [wire for port in ports for wire in arriving.pop(port)]

        send(LeftDangle, graph.signature.lefts(), fresh(bits(graph.signature.lefts())))
        lines = []
        for instance, _, _ in graph.iter_bloqnections():
            self.calls += 1
            if self.calls > MOST_CALLS:
                raise NoGates(f"{bloq}, within {MOST_CALLS:,} calls,")
            part = self.part(instance.bloq)
            wires = take(instance, instance.bloq.signature.lefts())
            wires += fresh(part.width - len(wires))
            if part.lines:
                name = self.qasm.define(type(instance.bloq).__name__, part.width, part.lines)
                lines.append(call(name, (f"q{wire}" for wire in wires)))
            kept = [wires[place] for place in part.outputs]
            free.extend(sorted(set(wires) - set(kept), reverse=True))
            send(instance, instance.bloq.signature.rights(), kept)
        return Part(lines, width, take(RightDangle, graph.signature.rights()))


def key(soquet: Any) -> tuple[Any, str, tuple[int, ...]]:
    return soquet.binst, soquet.reg.name, soquet.idx
