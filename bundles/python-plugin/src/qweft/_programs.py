"""Turns what the SDKs call a program into a request's parameters."""

import base64
import json
import os
import re
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec
from typing import Any

# Every statement of OpenQASM ends with a semicolon, and LLVM functions and JSON have braces.
PROGRAM_TEXT = re.compile(r"\s*(OPENQASM\b|include\b|qreg\b|qubit\b|//|/\*|;|\{\s*[\"}]|$)")
FILE_NAME = re.compile(r"[^\n;(){}]*\.(qasm\d?|ll|bc|json|txt)", re.IGNORECASE)


@dataclass(frozen=True)
class Program:
    """`caveat` is set where the gates are only those of one run of the program."""

    params: dict[str, Any]
    caveat: str = ""


def program_of(program: Any) -> Program:
    """An SDK is imported only if the program is, or may be, one of its objects."""
    if isinstance(program, Program):
        return program
    if isinstance(program, os.PathLike):
        return Program({"path": os.path.abspath(program)})
    if isinstance(program, str):
        return from_text(program)
    if isinstance(program, (bytes, bytearray)):
        return Program({"base64": base64.b64encode(program).decode()})
    if isinstance(program, Mapping):
        counts = json.dumps(dict(program), default=lambda number: number.item())
        return Program({"source": counts, "name": "<counts>"})
    if hasattr(program, "_repr_qir_"):
        return program_of(program._repr_qir_())
    if "qiskit" in sys.modules and isinstance(program, sys.modules["qiskit"].QuantumCircuit):
        from ._circuits import to_qasm

        return Program({"source": to_qasm(program), "name": program.name})
    for name in ("bitcode", "ir"):
        # PyQIR's modules have the one as a property or as a method.
        if type(program).__module__.startswith(("pyqir", "builtins")) and hasattr(program, name):
            content = getattr(program, name)
            return program_of(content() if callable(content) else content)
    if hasattr(program, "__global_callable") or hasattr(program, "get_trace"):
        from ._qsharp import from_qdk

        return from_qdk(program)
    raise TypeError(f"qweft cannot read a {type(program).__name__} as a program")


def from_text(text: str) -> Program:
    if "\n" not in text and (os.path.isfile(text) or FILE_NAME.fullmatch(text)):
        return Program({"path": os.path.abspath(text)})
    content = text.removeprefix("\ufeff").rstrip()
    is_qsharp = content.endswith(")") and ";" not in content or content.startswith("{")
    if is_qsharp and not PROGRAM_TEXT.match(content) and find_spec("qdk"):
        from ._qsharp import from_qdk

        return from_qdk(text)
    return Program({"source": text})
