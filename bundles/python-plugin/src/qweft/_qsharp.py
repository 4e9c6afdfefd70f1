"""Gets the real gates out of the QDK's programs: as QIR where it can, and else as a trace."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ._deadline import within
from ._errors import InputError
from ._programs import GATE_COUNTS, Program, program_of

ONE_PATH = (
    "Model: the gates are the QDK's trace of one run, so a branch on a measurement is priced at "
    "the arm that this run took. Q# with an adaptive target profile keeps its branches."
)
COUNTS_ONLY = "Model: the QDK has no trace with all the gates, so its counts are used."
# The QDK counts a cached operation at once, but traces each call. So a long trace has a time limit.
LONG, TRACE_SECONDS, LONGEST_TRACE = 100_000, 10, 30_000_000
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


def from_qdk(program: Any) -> Program:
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
        return from_qsharp(entry, program.args)
    if hasattr(program, "get_trace"):
        return from_trace(next(iter(program.enumerate_traces())))
    return from_qsharp(program, ())


def from_qsharp(entry: Any, args: tuple[Any, ...]) -> Program:
    """QIR keeps the branches, but only a trace keeps RepeatEstimates and AccountForEstimates."""
    from qdk import qsharp
    from qdk.qre.application import QSharpApplication

    context = getattr(entry, "_qdk_context", qsharp)

    def traced() -> Program:
        return from_trace(QSharpApplication(entry, args, use_trace_backend=True).get_trace())

    try:
        counts = dict(context.logical_counts(entry, *args))
    except qsharp.QSharpError as error:
        raise InputError(str(error), "<Q#>") from error
    long = sum(counts[key] for key in GATE_COUNTS) > LONG
    try:
        trace = within(TRACE_SECONDS if long else None, traced)
    except (TimeoutError, MemoryError, InputError, qsharp.QSharpError):
        return from_counts(counts)
    if not long and "for uint pass" not in trace.params["source"]:
        # The default target profile has no QIR.
        with suppress(qsharp.QSharpError):
            return Program({"source": str(context.compile(entry, *args)), "name": "<Q#>"})
    if len(trace.params["source"]) > LONGEST_TRACE:
        return from_counts(counts)
    return replace(trace, counts=counts)


def from_counts(counts: Mapping[str, int]) -> Program:
    return replace(program_of(counts), caveat=COUNTS_ONLY)


def from_trace(trace: Any) -> Program:
    from qdk.qre import instruction_ids, instruction_name

    names = {getattr(instruction_ids, name): name for name in [*GATES, *STATEMENTS]}

    def lines(block: dict[str, Any]) -> Iterator[str]:
        if block["repetitions"] != 1:
            yield f"for uint pass in [1:{block['repetitions']}]"
        yield "{"
        for operation in block["operations"]:
            if "BlockOperation" in operation:
                yield from lines(operation["BlockOperation"])
                continue
            gate = operation["GateOperation"]
            if gate["id"] not in names:
                name = instruction_name(gate["id"]) or gate["id"]
                raise InputError(f"<trace>: the instruction {name} has no gates", "<trace>")
            yield statement(names[gate["id"]], gate["qubits"], gate["params"])
        yield "}"

    if any(trace.resource_states.values()):
        raise InputError("<trace>: it takes resource states without naming its gates", "<trace>")
    head = ["OPENQASM 3;", f"qubit[{max(1, trace.total_qubits)}] q;", "bit m;"]
    text = "\n".join([*head, *lines(json.loads(trace.to_json())["block"])])
    return Program({"source": text, "name": "<trace>"}, ONE_PATH)


def statement(name: str, qubits: list[int], angles: list[float]) -> str:
    operands = [f"q[{qubit}]" for qubit in qubits]
    if name in STATEMENTS:
        return STATEMENTS[name].format(*operands)
    # A trace may leave out an angle, which the QDK then prices as an arbitrary one.
    angle = f"({(angles or [1.0])[0]!r})" if name.removeprefix("C").startswith("R") else ""
    return f"{GATES[name]}{angle} {', '.join(operands)};"
