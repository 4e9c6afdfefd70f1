"""Gets the real gates out of the QDK's programs: as QIR where it can, and else as a trace."""

import faulthandler
import json
import os
import sys
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from . import _server
from ._deadline import Deadline
from ._errors import InputError
from ._programs import Program, program_of

ONE_PATH = (
    "Model: the gates are the QDK's trace of one run, so a branch on a measurement is priced at "
    "the arm that this run took. Q# with an adaptive target profile keeps its branches."
)
COUNTS_ONLY = "Model: the QDK has no trace with all the gates, so its counts are used."
# Beyond so many magic gates the QDK takes minutes to write QIR.
LONGEST_QIR = 100_000
# The QDK counts a cached operation at once, but traces each call. A trace with more gates than
# this is not used, and to find that out the QDK gets several times the memory that they need.
LONGEST_TRACE, TRACE_BYTES = 2_000_000, 1000 * 2**20
# The kinds of gate that QIR and a trace of one program share, in the engine's names. QIR may have
# further qubits and CNOTs, where its profile cannot reuse a qubit that is measured or reset.
SHARED_KINDS, GROWING_KINDS = ("T", "rotation", "CCZ", "CZ", "H"), ("CX", "qubits")
# By the QDK's name for the instruction.
GATES = {
    **{
        name: name.lower()
        for name in ["H", "S", "T", "CX", "CY", "CZ", "SWAP", "CCX", "CCZ", "CSWAP"]
    },
    **{name: name.lower() for name in ["RX", "RY", "RZ", "CRX", "CRY", "CRZ", "RXX", "RYY", "RZZ"]},
    **{f"PAULI_{axis}": axis.lower() for axis in "IXYZ"},
    **{"S_DAG": "sdg", "T_DAG": "tdg", "SQRT_X": "sx", "SQRT_X_DAG": "sxdg"},
    **{"SQRT_Y": "ry(pi/2)", "SQRT_Y_DAG": "ry(-pi/2)", "CCY": "ctrl @ cy", "AND": "ccx"},
    **{f"SQRT_SQRT_{axis}": f"r{axis.lower()}(pi/4)" for axis in "XY"},
    **{f"SQRT_SQRT_{axis}_DAG": f"r{axis.lower()}(-pi/4)" for axis in "XY"},
}
TURNS = {"Z": ("", ""), "X": ("h {0}; ", " h {0};"), "Y": ("sx {0}; ", " sxdg {0};")}
STATEMENTS = {
    "AND_DAG": "h {2}; m = measure {2}; if (m) {{ cz {0}, {1}; x {2}; }}",
    **{f"MEAS_{axis}": f"{to}m = measure {{0}};{back}" for axis, (to, back) in TURNS.items()},
    **{f"PREP_{axis}": f"reset {{0}};{back}" for axis, (_, back) in TURNS.items()},
    **{
        f"MEAS_RESET_{axis}": f"{to}m = measure {{0}}; if (m) x {{0}};{back}"
        for axis, (to, back) in TURNS.items()
    },
}


def from_qdk(program: Any, deadline: Deadline) -> Program:
    """Takes a Q# entry expression, a Q# callable, or an application of `qdk.qre`."""
    kind = {cls.__name__ for cls in type(program).__mro__}
    if "QIRApplication" in kind:
        return program_of(program.input)
    if kind & {"OpenQASMApplication", "QSharpApplication"}:
        entry = program.program if "OpenQASMApplication" in kind else program.entry_expr
        if isinstance(entry, Mapping):
            return program_of(entry)
        if "OpenQASMApplication" in kind and isinstance(entry, str):
            if program.args:
                raise InputError("give an OpenQASM program's inputs by name: inputs={...}", "args")
            return Program({"source": entry})
        return from_qsharp(entry, program.args, deadline)
    if hasattr(program, "get_trace"):
        return deadline.interrupting(lambda: from_trace(next(iter(program.enumerate_traces()))))
    return from_qsharp(program, (), deadline)


def from_qsharp(entry: Any, args: tuple[Any, ...], deadline: Deadline) -> Program:
    """QIR keeps the branches, but only a trace is the program that the QDK estimates."""
    from qdk import qsharp
    from qdk.qre.application import QSharpApplication

    context = getattr(entry, "_qdk_context", qsharp)

    def ask(work: Callable[[], Any]) -> Any:
        """Its result, or the message of Q#'s error."""

        def caught() -> Any:
            try:
                return work()
            except qsharp.QSharpError as error:
                return str(error)

        return deadline.in_copy(caught)

    def traced() -> Program | None:
        if not limit_memory() and magic_gates > LONGEST_TRACE:
            return None
        trace = QSharpApplication(entry, args, use_trace_backend=True).get_trace()
        return from_trace(trace, LONGEST_TRACE)

    counts = ask(lambda: dict(context.logical_counts(entry, *args)))
    if isinstance(counts, str):
        raise InputError(counts, "<Q#>")
    magic_gates = sum(counts[key] for key in ("tCount", "cczCount", "rotationCount"))
    try:
        trace = ask(traced)
    except (MemoryError, InputError):
        trace = None
    if not isinstance(trace, Program):
        return replace(program_of(counts), caveat=COUNTS_ONLY)
    if magic_gates > LONGEST_QIR or "for uint pass" in trace.params["source"]:
        return trace
    # The default target profile has no QIR.
    qir = ask(lambda: Program({"source": str(context.compile(entry, *args)), "name": "<Q#>"}))
    return qir if isinstance(qir, Program) and is_run_of(trace, qir, deadline) else trace


def limit_memory() -> bool:
    """Lets this copy of the process grow by `TRACE_BYTES`, and then end in silence, if it can."""
    if sys.platform != "linux":
        return False
    import resource

    size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    for limit, most in (resource.RLIMIT_AS, size + TRACE_BYTES), (resource.RLIMIT_CORE, 0):
        _, hard = resource.getrlimit(limit)
        resource.setrlimit(limit, (most if hard < 0 else min(most, hard), hard))
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    faulthandler.disable()
    return True


def is_run_of(trace: Program, qir: Program, deadline: Deadline) -> bool:
    """Whether the trace's gates lie within those of the QIR's runs.

    They do not where the program asks `IsResourceEstimating`, which is false when QIR is written.
    """
    limit = {} if deadline.end is None else {"deadline": deadline.left()}
    ran, ranges = (_server.call("gates", own.params | limit) for own in (trace, qir))

    def count(source: Any, kind: str, end: str) -> float:
        return float(source.get(kind, {}).get(end, 0))

    reused = count(ran, "measurement", "most") + count(ran, "reset", "most")
    return all(
        count(ranges, kind, "least") - (reused if kind in GROWING_KINDS else 0)
        <= count(ran, kind, "least")
        <= count(ranges, kind, "most")
        for kind in SHARED_KINDS + GROWING_KINDS
    )


def from_trace(trace: Any, longest: int = sys.maxsize) -> Program:
    from qdk.qre import instruction_ids, instruction_name

    names = {getattr(instruction_ids, name): name for name in [*GATES, *STATEMENTS]}

    def text_of(node: dict[str, Any]) -> Any:
        """Each part of the JSON becomes text as soon as it is read, which takes far less memory."""
        if "qubits" in node:
            if node["id"] not in names:
                name = instruction_name(node["id"]) or node["id"]
                raise InputError(f"<trace>: the instruction {name} has no gates", "<trace>")
            return statement(names[node["id"]], node["qubits"], node["params"])
        if "repetitions" in node:
            loop = f"for uint pass in [1:{node['repetitions']}]" if node["repetitions"] != 1 else ""
            return "\n".join([loop + "{", *node["operations"], "}"])
        return node.get("GateOperation") or node.get("BlockOperation") or node

    if any(trace.resource_states.values()):
        raise InputError("<trace>: it takes resource states without naming its gates", "<trace>")
    head = ["OPENQASM 3;", f"qubit[{max(1, trace.total_qubits)}] q;", "bit m;"]
    written = trace.to_json()
    if written.count("GateOperation") > longest:
        raise InputError(f"<trace>: it has more than {longest:,} gates", "<trace>")
    text = "\n".join([*head, json.loads(written, object_hook=text_of)["block"]])
    return Program({"source": text, "name": "<trace>"}, ONE_PATH)


def statement(name: str, qubits: list[int], angles: list[float]) -> str:
    operands = [f"q[{qubit}]" for qubit in qubits]
    if name in STATEMENTS:
        return STATEMENTS[name].format(*operands)
    # A trace may leave out an angle, which the QDK then prices as an arbitrary one.
    angle = f"({(angles or [1.0])[0]!r})" if name.removeprefix("C").startswith("R") else ""
    return f"{GATES[name]}{angle} {', '.join(operands)};"
