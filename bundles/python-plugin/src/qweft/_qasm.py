"""Collects an OpenQASM 3 program, with one gate definition for each distinct part."""

import re
from collections.abc import Iterable, Sequence

from ._programs import Program


def call(gate: str, qubits: Iterable[str], *angles: float) -> str:
    listed = f"({', '.join(repr(float(angle)) for angle in angles)})" if angles else ""
    return f"{gate}{listed} {', '.join(qubits)};"


def controlled(lines: list[str], controls: Sequence[str], values: Iterable[object]) -> list[str]:
    """The same gate calls under further controls, each of which wants 1 or 0."""
    signs = "".join("ctrl @ " if value else "negctrl @ " for value in values)
    split = (re.fullmatch(r"(.*?) ?((?:q\[?\d+]?(?:, )?)*);", line) for line in lines)
    return [
        f"{signs}{parts[1]} {', '.join(filter(None, [*controls, parts[2]]))};"
        for parts in split
        if parts
    ]


def parameters(width: int) -> list[str]:
    return [f"q{i}" for i in range(width)]


def register(width: int) -> list[str]:
    return [f"q[{i}]" for i in range(width)]


class Qasm:
    def __init__(self) -> None:
        self.definitions: list[str] = []
        self.names: dict[tuple[str, int, str], str] = {}
        self.bits = 0

    def define(self, label: str, width: int, lines: list[str]) -> str:
        """The name of a gate with that body on `parameters(width)`. It begins with the label."""
        key = label, width, " ".join(lines)
        if key not in self.names:
            word = re.sub(r"\W+", "_", label, flags=re.ASCII).strip("_")
            name = f"{word if word[:1].isalpha() else 'part' + word}_{len(self.names)}"
            self.names[key] = name
            self.definitions.append(f"gate {name} {', '.join(parameters(width))} {{ {key[2]} }}")
        return self.names[key]

    def bit(self) -> str:
        self.bits += 1
        return f"c[{self.bits - 1}]"

    def program(self, name: str, width: int, lines: list[str]) -> Program:
        head = ["OPENQASM 3;", *self.definitions, f"qubit[{max(1, width)}] q;"]
        head += [f"bit[{self.bits}] c;"] if self.bits else []
        return Program({"source": "\n".join([*head, *lines]), "name": name})
