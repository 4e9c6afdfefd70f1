"""Reads a Qualtran bloq, with one subroutine for each distinct bloq in it.

Qualtran counts its own decompositions, so those are followed, under a control too.
"""

import cmath
import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from qualtran import Adjoint, Controlled, LeftDangle, RightDangle, Side
from qualtran.bloqs import basic_gates as basic
from qualtran.bloqs import bookkeeping
from qualtran.bloqs.mcmt import And
from qualtran.bloqs.mcmt.classically_controlled import ClassicallyControlled
from qualtran.cirq_interop import CirqGateAsBloqBase

from ._cirq import CirqReader
from ._errors import InputError
from ._gates import constructions, routines
from ._gates.blocks import MEASURE, Block, Builder, Call, Test, controlled, gate, phase_gate, power
from ._gates.qasm import Qasm
from ._programs import Program, program_of
from ._qualtran_counts import counts, width_of
from ._qualtran_routines import routine_of

FROM_COUNTS = "Model: {} does not decompose into gates, so Qualtran's counts of it are priced."
# Beyond so many calls in all definitions, decomposing takes Qualtran minutes.
MOST_CALLS = 200_000
GATES = {
    **{basic.XGate: "x", basic.YGate: "y", basic.ZGate: "z", basic.Hadamard: "h"},
    **{basic.CNOT: "cx", basic.CZ: "cz", basic.CYGate: "cy", basic.CHadamard: "ch"},
    **{basic.Toffoli: "ccx", basic.TwoBitSwap: "swap", basic.TwoBitCSwap: "cswap"},
}
# In half turns.
PHASES = {basic.SGate: 0.5, basic.TGate: 0.25}
# The gates that make each state from 0. An effect is the inverse.
STATES = {
    **dict.fromkeys((basic.ZeroState, basic.ZeroEffect), ""),
    **dict.fromkeys((basic.OneState, basic.OneEffect), "x"),
    **dict.fromkeys((basic.PlusState, basic.PlusEffect), "h"),
    **dict.fromkeys((basic.MinusState, basic.MinusEffect), "xh"),
}
NO_GATES = (
    *(bookkeeping.Split, bookkeeping.Join, bookkeeping.Split2, bookkeeping.Join2),
    *(bookkeeping.Partition, bookkeeping.Cast, bookkeeping.Allocate, bookkeeping.Free),
    basic.Identity,
)


class NoGates(Exception):
    """Its text names the bloq."""


class TooManyCalls(Exception):
    """Its text names the bloq in which the limit was passed."""


class Part(NamedTuple):
    """A block whose first wires are the inputs. The rest begin in 0, and end so or as outputs.

    A classical bit of a bloq is a wire that has been measured, and `bits` has the wire of each of
    the block's bits.
    """

    block: Block
    outputs: list[int]
    bits: tuple[Any, ...] = ()


def from_bloq(bloq: Any) -> Program:
    try:
        part = BloqReader().gates(bloq)
    except (NoGates, TooManyCalls) as missing:
        return replace(program_of(counts(bloq)), caveat=FROM_COUNTS.format(missing))
    builder = Builder(range(part.block.width))
    builder.add(Call(part.block, range(part.block.width), part.bits))
    return Program({"source": Qasm().program(builder.finish().block), "name": str(bloq)})


def control_values(spec: Any) -> list[int]:
    pairs = zip(spec.qdtypes, spec.cvs, strict=True)
    return [bit for kind, values in pairs for x in np.ravel(values) for bit in kind.to_bits(x)]


def repetition(bloq: Any) -> tuple[Any, int]:
    """A Power, under any controls and inverses, as one pass and their number."""
    if isinstance(bloq, basic.Power):
        return bloq.bloq, int(bloq.power)
    if isinstance(bloq, (Controlled, Adjoint)):
        step, passes = repetition(bloq.subbloq)
        if step is not bloq.subbloq:
            return step.adjoint() if isinstance(bloq, Adjoint) else step.controlled(
                bloq.ctrl_spec
            ), passes
    return bloq, 1


def leaf(bloq: Any, inputs: int, outputs: int) -> Block | None:
    """The gates of the library that have no decomposition. A subclass may be another gate."""
    kind, builder = type(bloq), Builder(range(max(inputs, outputs)))
    if kind in GATES:
        return gate(GATES[kind], inputs)
    if kind in PHASES:
        return phase_gate(math.pi * PHASES[kind] * (-1 if bloq.is_adjoint else 1))
    if kind is And:
        return constructions.temporary_and(bloq.cv1, bloq.cv2, bloq.uncompute)
    if kind is basic.GlobalPhase:
        return Block(0, phase=cmath.phase(complex(bloq.coefficient)))
    if kind in STATES:
        for name in STATES[kind][:: 1 if outputs else -1]:
            builder.gate(name, 0)
    elif kind in (basic.Discard, basic.DiscardQ) or (kind is bookkeeping.Free and bloq.dirty):
        for wire in range(inputs):
            builder.gate("reset", wire)
    elif kind in (basic.MeasureX, basic.MeasureZ):
        builder.add(Call(gate("h", 1), [0]), int(kind is basic.MeasureX))
        builder.add(Call(MEASURE, [0], [0]))
    elif kind not in NO_GATES or getattr(bloq, "allow_quantum_to_classical", False):
        return None
    return builder.finish().block


class BloqReader:
    def __init__(self) -> None:
        self.known: dict[Any, Part] = {}
        self.calls = 0
        self.cirq = CirqReader()

    def part(self, bloq: Any) -> Part:
        """Its gates, or else its stated cost."""
        if bloq not in self.known:
            try:
                self.known[bloq] = self.gates(bloq)
            except NoGates:
                self.known[bloq] = stated(bloq)
        return self.known[bloq]

    def gates(self, bloq: Any) -> Part:
        try:
            return self.read(bloq)
        except (TooManyCalls, InputError, TimeoutError, MemoryError):
            raise
        except Exception as error:
            # A symbolic size is a TypeError, and a decomposition may raise anything.
            raise NoGates(bloq) from error

    def read(self, bloq: Any) -> Part:
        inputs, outputs = width_of(bloq.signature.lefts()), width_of(bloq.signature.rights())
        if block := leaf(bloq, inputs, outputs) or routine_of(bloq, max(inputs, outputs)):
            return Part(block, list(range(outputs)), tuple(range(block.bits)))
        if isinstance(bloq, CirqGateAsBloqBase):
            # These are Cirq's gates: rotations and powers, with Cirq's phases.
            return Part(self.cirq.gate(bloq.cirq_gate).block, list(range(outputs)))
        step, passes = repetition(bloq)
        if step is not bloq:
            part = in_place(self.part(step))
            return part._replace(block=power(part.block, passes))
        if isinstance(bloq, ClassicallyControlled):
            return self.conditional(bloq)
        if isinstance(bloq, Controlled) and type(bloq.subbloq) in PHASES:
            # One AND and the gate itself, as in Qualtran's other controlled phases.
            exponent = PHASES[type(bloq.subbloq)] * (-1 if bloq.subbloq.is_adjoint else 1)
            return self.part(basic.ZPowGate(exponent).controlled(bloq.ctrl_spec))
        try:
            graph = bloq if hasattr(bloq, "iter_bloqnections") else bloq.decompose_bloq()
        except (NotImplementedError, TypeError):
            # These are Qualtran's two ways to say that a bloq does not decompose.
            if not isinstance(bloq, (Controlled, Adjoint)):
                raise
            return self.modified(bloq)
        return self.composite(graph, type(bloq).__name__)

    def modified(self, bloq: Any) -> Part:
        """The inverse or the controlled form of a gate that Qualtran has no rule for."""
        part = self.part(bloq.subbloq)
        if isinstance(bloq, Adjoint):
            inputs = width_of(bloq.subbloq.signature.lefts())
            return Part(in_place(part).block.inverse, list(range(inputs)))
        values = control_values(bloq.ctrl_spec)
        outputs = [*range(len(values)), *(len(values) + wire for wire in part.outputs)]
        return Part(controlled(part.block, values), outputs)

    def conditional(self, bloq: Any) -> Part:
        values, part = control_values(bloq.ctrl_spec), in_place(self.part(bloq.subbloq))
        count = len(values)
        test = " && ".join(f"{{{i}}} == {value}" for i, value in enumerate(values))
        wires = range(count, count + part.block.width)
        builder = Builder(range(wires.stop))
        call = Call(part.block, wires, [wires[wire] for wire in part.bits])
        builder.add(call, test=Test(test, tuple(range(count))))
        block, _, bits = builder.finish()
        return Part(block, list(range(count + len(part.outputs))), tuple(bits))

    def composite(self, graph: Any, name: str) -> Part:
        builder = Builder()
        free: list[int] = []
        # The wires that arrive at each port, by its bloq, its register and its index there.
        arriving: dict[tuple[Any, str, tuple[int, ...]], list[int]] = {}
        leads_to = {port(c.left): port(c.right) for c in graph.connections}

        def fresh(count: int) -> list[int]:
            reused = [free.pop() for _ in range(min(count, len(free)))]
            new = range(len(builder.wires), len(builder.wires) + count - len(reused))
            builder.wires.update(zip(new, new, strict=True))
            return [*reused, *new]

        def send(instance: Any, registers: Any, wires: list[int]) -> None:
            for own in registers:
                for index in own.all_idxs():
                    size = int(own.bitsize)
                    arriving[leads_to[instance, own.name, index]] = wires[:size]
                    wires = wires[size:]

        def take(instance: Any, registers: Any) -> list[int]:
            ports = ((instance, own.name, i) for own in registers for i in own.all_idxs())
            return [wire for own in ports for wire in arriving.pop(own)]

        send(LeftDangle, graph.signature.lefts(), fresh(width_of(graph.signature.lefts())))
        for instance, _, _ in graph.iter_bloqnections():
            self.calls += 1
            if self.calls > MOST_CALLS:
                raise TooManyCalls(f"{name}, within {MOST_CALLS:,} calls,")
            part = self.part(instance.bloq)
            wires = take(instance, instance.bloq.signature.lefts())
            wires += fresh(part.block.width - len(wires))
            builder.add(Call(part.block, wires, [wires[wire] for wire in part.bits]))
            kept = [wires[place] for place in part.outputs]
            free.extend(sorted(set(wires) - set(kept), reverse=True))
            send(instance, instance.bloq.signature.rights(), kept)
        block, _, bits = builder.finish(name)
        return Part(block, take(RightDangle, graph.signature.rights()), tuple(bits))


def stated(bloq: Any) -> Part:
    """A leaf that states Qualtran's counts. A register that passes through keeps its wires."""
    own = counts(bloq)
    places: dict[str, range] = {}
    ending: list[int] = []
    width = 0
    for register in bloq.signature.lefts():
        places[register.name] = range(width, width := width + width_of([register]))
        ending += places[register.name] if register.side is Side.LEFT else []
    outputs: list[int] = []
    for register in bloq.signature.rights():
        size = width_of([register])
        if register.side is Side.THRU:
            outputs += places[register.name]
        else:
            reused, ending = ending[:size], ending[size:]
            outputs += [*reused, *range(width, width := width + size - len(reused))]
    width = max(1, width)
    work = max(0, own.pop("numQubits") - width)
    builder = Builder(range(width))
    t, ccz, rotations, measurements = own.values()
    builder.add(routines.stated_cost(range(width), t, ccz, rotations, measurements, work))
    return Part(builder.finish(type(bloq).__name__).block, outputs)


def in_place(part: Part) -> Part:
    """The same, with swaps that bring its outputs to its first wires, in their order."""
    builder = Builder(range(part.block.width))
    builder.add(Call(part.block, range(part.block.width), part.bits))
    places = list(part.outputs)
    for wanted in range(len(places)):
        if (now := places[wanted]) != wanted:
            builder.gate("swap", wanted, now)
            places = [{wanted: now, now: wanted}.get(place, place) for place in places]
    block, _, bits = builder.finish()
    return Part(block, places, tuple(bits))


def port(soquet: Any) -> tuple[Any, str, tuple[int, ...]]:
    return soquet.binst, soquet.reg.name, soquet.idx
