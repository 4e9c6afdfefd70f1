"""Writes blocks as OpenQASM 3, with one definition for each distinct block."""

import re
from collections.abc import Sequence
from enum import Enum, auto

from .blocks import Angle, Block, Op
from .conjugation import Conjugation, conjugation
from .data import RECORD, Data

UNCONTROLLED = "@qweft.uncontrolled"
# Gates that have a name of their own under so many controls.
CONTROLLED_NAMES = {("x", 1), ("z", 1), ("x", 2)}


class Use(Enum):
    """Where a block is called. Each use has its own definition, unless their texts are equal."""

    PLAIN = auto()
    CONTROLLED = auto()
    # Controlled, and the targets of its ANDs may not be in 0 when the control is off.
    UNCLEAN = auto()


class Qasm:
    def __init__(self) -> None:
        self.definitions: list[str] = []
        self._by_use: dict[tuple[Block, Use], str] = {}
        self._by_text: dict[tuple[str, str], str] = {}
        self._symbols: dict[str, str] = {}
        self._data = Data(Block(0))

    def names(self) -> list[str]:
        return list(self._by_text.values())

    def program(self, block: Block) -> str:
        """The block's wires are the register q, and its bits the register c."""
        self._data = Data(block)
        width = block.width + block.all_work
        qubits = [f"q[{i}]" for i in range(width)]
        lines = self._body(block, qubits, [str(i) for i in range(block.bits)], Use.PLAIN)
        bits = [f"bit[{block.bits}] c;"] if block.bits else []
        head = ["OPENQASM 3;", f"qubit[{max(1, width)}] q;", *bits, *self._data.declaration()]
        return "\n".join([*head, *self.definitions, *lines])

    def define(self, block: Block, use: Use = Use.PLAIN) -> str:
        """The name of a gate, or of a def if the block measures or resets.

        A gate takes `block.symbols` as its angles, and a def takes its bits as places in c. The
        work wires follow the operands. The place of its data, if that varies, is its last argument.
        """
        if (block, use) not in self._by_use:
            qubits = [f"q{i}" for i in range(block.width + block.all_work)]
            bits = [f"b{i}" for i in range(block.bits)]
            body = "\n".join(self._body(block, qubits, bits, use))
            record = [RECORD] if self._data.has_record(block) else []
            if block.is_gate:
                keyword, head = "gate", f"{self._angles(block.symbols, record)} {', '.join(qubits)}"
            else:
                parameters = [f"qubit {name}" for name in qubits]
                parameters += [f"int {name}" for name in bits + record]
                keyword, head = "def", f"({', '.join(parameters)})"
            text = f"{head} {{\n{body}\n}}"
            if (block.name, text) not in self._by_text:
                word = re.sub(r"\W+", "_", block.name, flags=re.ASCII).strip("_")
                name = f"{word if word[:1].isalpha() else 'part' + word}_{len(self._by_text)}"
                self._by_text[block.name, text] = name
                self.definitions.append(f"{keyword} {name}{text}")
            self._by_use[block, use] = self._by_text[block.name, text]
        return self._by_use[block, use]

    def _body(self, block: Block, qubits: list[str], bits: list[str], use: Use) -> list[str]:
        paired = Conjugation(set(), set())
        if use is not Use.PLAIN:
            paired = conjugation(block, clean_operands=use is Use.CONTROLLED)
        lent = qubits[block.width + block.work :]
        lines = []
        for place, op in enumerate(block.ops):
            operands = [qubits[wire if wire >= 0 else block.width - 1 - wire] for wire in op.wires]
            if place in paired.uncontrolled:
                lines.append(UNCONTROLLED)
            if place in paired.unclean:
                inner = Use.UNCLEAN
            elif op.controls or (use is not Use.PLAIN and place not in paired.uncontrolled):
                inner = Use.CONTROLLED
            else:
                inner = Use.PLAIN
            arguments = [bits[i] for i in op.bits] + self._data.arguments(block, place)
            line = self._statement(op, operands, lent, arguments, inner)
            if op.test:
                condition = op.test.template.format(*(f"c[{bits[i]}]" for i in op.test.bits))
                line = f"if ({condition}) {line}"
            lines.append(line)
        return lines

    def _statement(
        self, op: Op, operands: list[str], lent: list[str], arguments: list[str], use: Use
    ) -> str:
        """The arguments are the places of its bits, and then its data."""
        loop = f"for uint pass in [1:{op.passes}] " if op.passes != 1 else ""
        if isinstance(op.gate, Block):
            name = self.define(op.gate, use)
            operands = operands + lent[: op.gate.all_work]
            if not op.gate.is_gate:
                return f"{loop}{name}({', '.join(operands + arguments)});"
            name += self._angles(op.gate.symbols, arguments)
        elif op.gate == "measure":
            return f"{loop}{f'c[{arguments[0]}] = ' if arguments else ''}measure {operands[0]};"
        elif op.gate == "flip":
            return f"{loop}c[{arguments[0]}] = !c[{arguments[0]}];"
        else:
            name = op.gate + self._angles([] if op.angle is None else [op.angle], arguments)
        if all(op.controls) and (name, len(op.controls)) in CONTROLLED_NAMES:
            name = "c" * len(op.controls) + name
        else:
            name = "".join("ctrl @ " if value else "negctrl @ " for value in op.controls) + name
        return f"{loop}{name} {', '.join(operands)};"

    def _angles(self, angles: Sequence[Angle], data: list[str]) -> str:
        names = [
            repr(angle)
            if isinstance(angle, float)
            else self._symbols.setdefault(str(angle), f"a{len(self._symbols)}")
            for angle in angles
        ] + data
        return f"({', '.join(names)})" if names else ""
