"""Qualtran's own counts of a bloq that has no gates."""

from typing import Any

from qualtran.resource_counting import (
    QECGatesCost,
    QubitCount,
    get_bloq_callee_counts,
    get_cost_value,
)

from ._errors import InputError

# A call graph may name these on work qubits, which the caller's signature does not show.
ON_WORK_QUBITS = tuple(
    f"qualtran.bloqs.{package}"
    for package in [
        "arithmetic",
        "mod_arithmetic",
        "data_loading",
        "mcmt",
        "basic_gates",
        "bookkeeping",
    ]
)


def counts(bloq: Any) -> dict[str, int]:
    try:
        require_room(bloq, set())
        gates = get_cost_value(bloq, QECGatesCost())
        return {
            "tCount": int(gates.t),
            "cczCount": int(gates.toffoli + gates.cswap + gates.and_bloq),
            "rotationCount": int(gates.rotation),
            "measurementCount": int(gates.measurement),
            "numQubits": qubit_count(bloq, {}),
        }
    except (TimeoutError, InputError):
        raise
    except Exception as error:
        cause = f"it has neither gates nor numbers for its counts ({error})"
        raise InputError(f"{bloq}: {cause}", str(bloq)) from error


def require_room(bloq: Any, seen: set[Any]) -> None:
    """Refuses a signature that its call graph contradicts, as no count of its qubits is right."""
    width = int(bloq.signature.n_qubits())
    for callee, _ in get_bloq_callee_counts(bloq):
        if callee in seen or type(callee).__module__.startswith(ON_WORK_QUBITS):
            continue
        seen.add(callee)
        inputs = width_of(callee.signature.lefts())
        if inputs > width and not has_decomposition(bloq):
            cause = f"it has no gates and {width} qubits, but calls {callee} on {inputs}"
            raise InputError(f"{bloq}: {cause}", str(bloq))
        require_room(callee, seen)


def has_decomposition(bloq: Any) -> bool:
    try:
        bloq.decompose_bloq()
    except (NotImplementedError, TypeError):
        return False
    return True


def qubit_count(bloq: Any, known: dict[Any, int]) -> int:
    """Qualtran's count, which fails where a decomposition raises. The widest callee then counts."""
    if bloq not in known:
        try:
            known[bloq] = int(get_cost_value(bloq, QubitCount()))
        except RuntimeError:
            callees = [qubit_count(callee, known) for callee, _ in get_bloq_callee_counts(bloq)]
            known[bloq] = max([int(bloq.signature.n_qubits()), *callees])
    return known[bloq]


def width_of(registers: Any) -> int:
    return sum(int(own.total_bits()) for own in registers)
