"""Turns what the SDKs call a program into a request's parameters."""

import base64
import json
import os
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from operator import attrgetter
from typing import Any

from ._deadline import Deadline
from ._errors import InputError
from ._native import Circuit

# Every statement of OpenQASM ends with a semicolon, and LLVM functions and JSON have braces.
PROGRAM_TEXT = re.compile(
    r"\s*(OPENQASM\b|include\b|qreg\b|qubit\b|//|/\*|[;@%]|define\b|declare\b|\{\s*[\"}]|$)"
)
FILE_NAME = re.compile(r"[^\n;(){}]*\.(qasm\d?|ll|bc|json|txt)", re.IGNORECASE)
# Each SDK's module, its classes of programs, and the function of ours that reads them.
SDKS = [
    ("qualtran", ["Bloq"], "from_bloq"),
    ("cirq", ["AbstractCircuit"], "from_circuit"),
    ("pennylane", ["QNode", "tape.QuantumScript"], "from_tape"),
    ("pytket", ["Circuit"], "from_circuit"),
]


@dataclass(frozen=True)
class Program:
    params: dict[str, Any]
    #: Set where the gates are those of one run of the program, or a stand-in.
    caveat: str = ""
    #: Set where the gates are right, but not all the results are kept.
    lost_results: str = ""


def read(program: Any, temporary_ands: bool, deadline: Deadline) -> Program:
    if is_qsharp(program):
        from ._qsharp import from_qdk

        return from_qdk(program, deadline)
    try:
        return deadline.interrupting(lambda: program_of(program, temporary_ands))
    except RecursionError:
        raise InputError("the program is nested too deeply: raise sys.setrecursionlimit") from None


def program_of(program: Any, temporary_ands: bool = True) -> Program:
    """Any program but Q#. An SDK is imported only if the program is one of its objects."""
    if isinstance(program, Program):
        return program
    if isinstance(program, Circuit):
        return Program({"source": program.to_qasm(), "name": program.name})
    if isinstance(program, os.PathLike):
        return Program({"path": os.path.abspath(program)})
    if isinstance(program, str):
        return from_text(program)
    if isinstance(program, (bytes, bytearray)):
        return Program({"base64": base64.b64encode(program).decode()})
    if isinstance(program, Mapping) and program and all(isinstance(key, int) for key in program):
        # The QDK's result for a list of settings has their numbers as its keys.
        program = list(program.values())
    if isinstance(program, Mapping):
        text = json.dumps(dict(program), default=lambda number: number.item())
        return Program({"source": text, "name": f"<{program.get('algorithm', 'counts')}>"})
    if isinstance(program, list) and program and all(isinstance(x, Mapping) for x in program):
        return Program({"source": json.dumps(program), "name": "<counts>"})
    if hasattr(program, "_repr_qir_"):
        return program_of(program._repr_qir_())
    if "qiskit" in sys.modules and isinstance(program, sys.modules["qiskit"].QuantumCircuit):
        from ._circuits import to_qasm

        return Program(
            {"source": to_qasm(program, temporary_ands=temporary_ands), "name": program.name}
        )
    for sdk, kinds, reader in SDKS:
        if sdk in sys.modules and isinstance(program, attrgetter(*kinds)(sys.modules[sdk])):
            convert: Callable[[Any], Program] = getattr(import_module(f"qweft._{sdk}"), reader)
            return convert(program)
    for name in ("bitcode", "ir"):
        # PyQIR's modules have the one as a property or as a method.
        if type(program).__module__.startswith(("pyqir", "builtins")) and hasattr(program, name):
            content = getattr(program, name)
            return program_of(content() if callable(content) else content)
    raise TypeError(f"qweft cannot read a {type(program).__name__} as a program")


def is_qsharp(program: Any) -> bool:
    """Whether the QDK must run it to find its gates."""
    if not isinstance(program, str):
        return hasattr(program, "__global_callable") or hasattr(program, "get_trace")
    content = program.removeprefix("\ufeff").rstrip()
    looks = content.endswith(")") and ";" not in content or content.startswith("{")
    return (
        looks
        and not os.path.isfile(program)
        and not PROGRAM_TEXT.match(content)
        and find_spec("qdk") is not None
    )


def from_text(text: str) -> Program:
    if "\n" not in text and (os.path.isfile(text) or FILE_NAME.fullmatch(text)):
        return Program({"path": os.path.abspath(text)})
    return Program({"source": text})
