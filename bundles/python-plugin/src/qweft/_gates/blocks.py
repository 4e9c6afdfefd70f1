"""Circuits as nested blocks, each with its exact global phase."""

import hashlib
import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from numbers import Real
from typing import Any, NamedTuple

# A float in radians, or one of Qiskit's expressions of unbound parameters.
Angle = Any

AND, UNAND = "qweft_and", "qweft_unand"
ADD, SUBTRACT, ADD_CONSTANT = "qweft_add", "qweft_subtract", "qweft_add_constant"
LOOKUP, UNLOOKUP, COST = "qweft_lookup", "qweft_unlookup", "qweft_cost"
# Any other gate without an angle or a constant to negate undoes itself.
INVERSES = {AND: UNAND, UNAND: AND, ADD: SUBTRACT, SUBTRACT: ADD}
# Statements that have no inverse and take no control. "flip" negates a measured bit.
NOT_GATES = {"measure", "reset", "flip"}
# Two angles that agree to this many decimals may undo each other.
DECIMALS = 11


class Unreadable(Exception):
    """Why an operation cannot be read. The reader that catches this adds the operation's name."""


class Test(NamedTuple):
    """A condition in OpenQASM, in which `{i}` stands for `bits[i]`."""

    template: str
    bits: tuple[Any, ...]


class Op(NamedTuple):
    """One statement: a built-in gate or a block, `passes` times in a row.

    The first of its `wires` are controls, and `controls` has the value that each of them needs.
    A routine has its constant or its table in `data`. Its `sizes` decide what gates it has.
    """

    gate: "str | Block"
    wires: tuple[int, ...]
    angle: Angle = None
    controls: tuple[bool, ...] = ()
    passes: int = 1
    bits: tuple[int, ...] = ()
    test: Test | None = None
    data: tuple[int, ...] = ()
    sizes: tuple[int, ...] = ()

    def inverse(self) -> "Op":
        if isinstance(self.gate, Block):
            return self._replace(gate=self.gate.inverse)
        if self.angle is not None:
            return self._replace(angle=-self.angle)
        if self.gate == ADD_CONSTANT:
            return self._replace(
                data=(-self.data[0] % 2 ** (len(self.wires) - len(self.controls)),)
            )
        if self.gate == UNLOOKUP:
            return self._replace(gate=LOOKUP, sizes=())
        return self._replace(gate=INVERSES.get(self.gate, self.gate))

    def key(self) -> Hashable:
        """Equal for two ops that do the same, whatever their blocks are called."""
        gate = self.gate.digest if isinstance(self.gate, Block) else self.gate
        angle = round(self.angle, DECIMALS) + 0.0 if isinstance(self.angle, float) else self.angle
        data = tuple(map(hex, self.data))
        return gate, self.wires, str(angle), self.controls, self.passes, data, self.sizes

    def has_data(self) -> bool:
        return self.gate.has_data if isinstance(self.gate, Block) else bool(self.data)

    def ands(self) -> dict[int, bool]:
        """As `Block.ands`, by the wires of the block around this op."""
        targets = self.wires[len(self.controls) :]
        if isinstance(self.gate, Block):
            return {targets[wire]: starts for wire, starts in self.gate.ands.items()}
        return {targets[2]: self.gate == AND} if self.gate in (AND, UNAND) else {}


@dataclass(frozen=True, eq=False)
class Block:
    """e^(i phase) times its ops, on the wires 0 to `width` - 1 and the bits 0 to `bits` - 1.

    The wires -1 to -`work` are its own work wires, which it finds and leaves in 0. A block with a
    name stays a subroutine, and one without is written out where it is used.
    """

    width: int
    ops: tuple[Op, ...] = ()
    phase: Angle = 0.0
    name: str = ""
    work: int = 0
    bits: int = 0

    @cached_property
    def callees(self) -> list["Block"]:
        return list(dict.fromkeys(op.gate for op in self.ops if isinstance(op.gate, Block)))

    @cached_property
    def is_gate(self) -> bool:
        plain = all(op.test is None and op.gate not in NOT_GATES for op in self.ops)
        return plain and all(callee.is_gate for callee in self.callees)

    @cached_property
    def has_data(self) -> bool:
        return any(op.has_data() for op in self.ops)

    @cached_property
    def states_cost(self) -> bool:
        own = any(op.gate == COST for op in self.ops)
        return own or any(callee.states_cost for callee in self.callees)

    @cached_property
    def shape(self) -> str:
        """Equal for blocks that differ only in their constants and tables."""
        ops = [
            op._replace(
                gate=op.gate.shape if isinstance(op.gate, Block) else op.gate, data=(len(op.data),)
            )
            for op in self.ops
        ]
        return hashlib.sha256(repr((self.name, self.width, self.work, ops)).encode()).hexdigest()

    @cached_property
    def all_work(self) -> int:
        """Its work wires, with those that it lends to the blocks that it calls."""
        return self.work + max((callee.all_work for callee in self.callees), default=0)

    @cached_property
    def symbols(self) -> list[Angle]:
        """The angles in it, at any depth, that are no numbers yet."""
        own = (op.angle for op in self.ops if not isinstance(op.angle, float | None))
        every = itertools.chain(own, *(callee.symbols for callee in self.callees))
        return list({str(angle): angle for angle in every}.values())

    @cached_property
    def inverse(self) -> "Block":
        if not self.is_gate:
            raise Unreadable("it measures or resets, so it has no inverse")
        ops = tuple(op.inverse() for op in reversed(self.ops))
        inverse = replace(self, ops=ops, phase=-self.phase)
        vars(inverse)["inverse"] = self
        return inverse

    @cached_property
    def digest(self) -> str:
        """Equal for blocks with the same ops, also where ops on other wires change places."""
        depths: dict[int, int] = {}
        layered = []
        for op in self.ops:
            depth = 1 + max((depths.get(wire, 0) for wire in op.wires), default=0)
            depths |= dict.fromkeys(op.wires, depth)
            layered.append(repr((depth, op.key())))
        return hashlib.sha256(repr((self.width, sorted(layered))).encode()).hexdigest()

    @cached_property
    def ands(self) -> dict[int, bool]:
        """The operands that hold a temporary AND, each with whether an AND is its first use."""
        found: dict[int, bool] = {}
        used: set[int] = set()
        for op in self.ops:
            for wire, starts in op.ands().items():
                found.setdefault(wire, starts and wire not in used)
            used.update(op.wires)
        return {wire: starts for wire, starts in found.items() if wire >= 0}


class Call(NamedTuple):
    """A block, with the SDK's own labels of its wires and bits."""

    block: Block
    wires: Sequence[Hashable]
    bits: Sequence[Hashable] = ()

    def inverse(self) -> "Call":
        return self._replace(block=self.block.inverse)

    def power(self, exponent: int) -> "Call":
        return self._replace(block=power(self.block, exponent))

    def controlled(self, controls: Iterable[Hashable], values: Iterable[object]) -> "Call":
        return Call(controlled(self.block, values), [*controls, *self.wires])


class Builder:
    """Collects a block. A label that it has not seen becomes its next wire, or its next bit."""

    def __init__(self, wires: Iterable[Hashable] = (), bits: Iterable[Hashable] = ()) -> None:
        self.wires = {label: i for i, label in enumerate(wires)}
        self.bits = {label: i for i, label in enumerate(bits)}
        self.phase: Angle = 0.0
        self._ops: list[Op] = []
        self._borrowed: dict[Hashable, int] = {}
        self._idle: list[int] = []

    def borrow(self, label: Hashable) -> None:
        """From now on the label, unless it is borrowed already, stands for a work wire in 0."""
        if label not in self._borrowed:
            self._borrowed[label] = self._idle.pop() if self._idle else -1 - len(self._borrowed)

    def give_back(self, label: Hashable) -> None:
        self._idle.append(self._borrowed.pop(label))

    def gate(self, name: str, *wires: Hashable, angle: Angle = None) -> None:
        self.add(Call(gate(name, len(wires), angle), wires))

    def add(self, call: Call, passes: int = 1, test: Test | None = None) -> None:
        block = call.block
        wires = tuple(
            self._borrowed.get(label) or self.wires.setdefault(label, len(self.wires))
            for label in call.wires
        )
        bits = self._numbered(call.bits)
        test = test and Test(test.template, self._numbered(test.bits))
        self.phase += repeated(block.phase, passes)
        if not block.ops or passes == 0:
            return
        plain = passes == 1 and test is None
        single = len(block.ops) == 1 and block.ops[0].test is None
        if block.name or block.work or not (plain or single):
            self._append(Op(block, wires, passes=passes, bits=bits, test=test))
            return
        for op in block.ops:
            own = op.test and Test(op.test.template, tuple(bits[i] for i in op.test.bits))
            on, into = tuple(wires[i] for i in op.wires), tuple(bits[i] for i in op.bits)
            self._append(
                op._replace(wires=on, passes=op.passes * passes, bits=into, test=test or own)
            )

    def finish(self, name: str = "") -> Call:
        work = len(self._borrowed) + len(self._idle)
        block = Block(
            len(self.wires), tuple(self._ops), repeated(self.phase), name, work, len(self.bits)
        )
        return Call(block, list(self.wires), list(self.bits))

    def _numbered(self, bits: Iterable[Hashable]) -> tuple[int, ...]:
        return tuple(self.bits.setdefault(label, len(self.bits)) for label in bits)

    def _append(self, op: Op) -> None:
        """Equal calls in a row become a loop."""
        if isinstance(op.gate, Block) and self._ops and not op.controls and op.test is None:
            last = self._ops[-1]
            if last.gate is op.gate and last._replace(passes=op.passes) == op:
                op = op._replace(passes=self._ops.pop().passes + op.passes)
        self._ops.append(op)


def angle_of(value: Any) -> Angle:
    """A float wherever the value is a number."""
    return float(value) if isinstance(value, Real) or not getattr(value, "parameters", 0) else value


def repeated(phase: Angle, passes: int = 1) -> Angle:
    """The phase of so many passes, from -pi to pi. A long loop must not add up rounding errors."""
    if not isinstance(phase, float) or phase == 0:
        return phase * passes
    turns = Fraction(phase / math.tau)
    if abs(turns - (nearest := Fraction(round(turns * 1024), 1024))) < 1e-13:
        turns = nearest
    return math.tau * float(turns * passes - round(turns * passes))


def gate(name: str, width: int, angle: Angle = None) -> Block:
    """A gate of qweft's OpenQASM. "cx", "cz" and "ccx" are "x" and "z" under controls."""
    if angle is None:
        return fixed_gate(name, width)
    return Block(width, (Op(name, tuple(range(width)), angle_of(angle)),))


@cache
def fixed_gate(name: str, width: int) -> Block:
    base = name.lstrip("c")
    controls = (True,) * (len(name) - len(base))
    return Block(width, (Op(base, tuple(range(width)), controls=controls),))


MEASURE = Block(1, (Op("measure", (0,), bits=(0,)),), bits=1)
FLIP = Block(0, (Op("flip", (), bits=(0,)),), bits=1)


def phase_gate(angle: Angle) -> Block:
    """diag(1, e^(i angle)). Its phase stays apart, so that a controlled block pays for one."""
    return replace(gate("rz", 1, angle), phase=angle_of(angle) / 2)


def power(block: Block, exponent: int) -> Block:
    """A loop, which goes inside the controls of a controlled block, so they are gathered once."""
    builder = Builder()
    base = block if exponent >= 0 else block.inverse
    if len(base.ops) == 1 and isinstance((op := base.ops[0]).gate, Block) and op.controls:
        loop = power(replace(op.gate, phase=0.0), abs(exponent) * op.passes)
        ops = (op._replace(gate=loop, passes=1),) if loop.ops else ()
        return replace(base, ops=ops, phase=repeated(base.phase, abs(exponent)))
    builder.add(Call(base, range(block.width), range(block.bits)), abs(exponent))
    return builder.finish().block


def is_phase_gate(rotation: Op, phase: Op) -> bool:
    if (rotation.gate, phase.gate) != ("rz", "gphase") or rotation.controls or phase.controls:
        return False
    return bool(repeated(angle_of(rotation.angle / 2 - phase.angle)) == 0)


def controlled(block: Block, values: Iterable[object]) -> Block:
    """The block under controls that need those values. They come before its own wires."""
    controls = tuple(bool(value) for value in values)
    if not controls:
        return block
    if not block.is_gate:
        raise Unreadable("it measures or resets, so it takes no control")
    if block.states_cost:
        raise Unreadable("it has a stated cost, which says nothing of its cost under a control")
    count, phase = len(controls), repeated(angle_of(block.phase))
    ops = (*block.ops, Op("gphase", (), phase)) if phase != 0 else block.ops
    inner = Op(replace(block, ops=ops, phase=0.0) if phase != 0 else block, (*range(block.width),))
    if not block.name and not block.work and all(op.passes == 1 for op in ops):
        if len(ops) == 1:
            inner = ops[0]
        elif len(ops) == 2 and is_phase_gate(*ops):
            inner = ops[0]._replace(gate="p")
    wires = (*range(count), *(wire + count for wire in inner.wires))
    op = inner._replace(wires=wires, controls=controls + inner.controls)
    return Block(count + block.width, (op,) if ops else ())
