"""The calls that users make."""

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from tqdm import tqdm

from . import _options, _server
from ._deadline import Deadline, within
from ._errors import InputError
from ._programs import GATE_COUNTS, Program, is_qsharp, program_of
from ._results import Estimate, Sweep
from ._server import shutdown as shutdown

QUIET_SECONDS = 1


def estimate(
    program: Any, points: Iterable[Mapping[str, Any]] | None = None, /, **options: Any
) -> Any:
    """Returns what the program costs, as an `Estimate`, or as a `Sweep` of several.

    The program is an SDK's circuit or bloq, OpenQASM, QIR, a path, counts or Q#. An option is a
    property's key or its end, such as `budget` or `error_rate`. A list as an option's value, or a
    list of options as `points`, makes a sweep over all their combinations.
    """
    if isinstance(points, Mapping):
        return estimate(program, **{**options, **points})
    source, deadline = prepared(program, options)
    result = estimate_of(
        source, points := None if points is None else list(points), deadline, options
    )
    first = next(filter(None, result), None) if isinstance(result, Sweep) else result
    if (
        source.counts
        and first
        and any(first.logical_counts[x] < source.counts[x] for x in GATE_COUNTS)
    ):
        from ._qsharp import from_counts

        return estimate_of(from_counts(source.counts), points, deadline, options)
    return result


def prepared(program: Any, options: dict[str, Any]) -> tuple[Program, Deadline]:
    """Takes the options that are not the engine's out of `options`."""
    deadline = Deadline(options.pop("deadline", None))
    ands = options.pop("temporary_ands", True)
    limit = deadline.left() if is_qsharp(program) else None
    return within(limit, lambda: program_of(program, ands)), deadline


def estimate_of(
    source: Program,
    points: list[Mapping[str, Any]] | None,
    deadline: Deadline,
    options: dict[str, Any],
) -> Estimate | Sweep:
    fixed = _options.flatten(options)
    lists = {name: fixed.pop(name) for name in list(fixed) if _options.is_list(name, fixed[name])}
    if points is None and not lists:
        result = Estimate(noted(source, ask("estimate", source, fixed, deadline)))
        for warning in result.warnings:
            warnings.warn(warning, stacklevel=3)
        return result
    grid = _options.combinations(lists)
    every = [_options.flatten(x) | y for x in ([{}] if points is None else points) for y in grid]
    rows = ask("sweep", source, fixed, deadline, points=[_options.properties(x) for x in every])
    return Sweep(every, [noted(source, row) for row in rows])


def explain(program: Any, **options: Any) -> dict[str, Any]:
    """Returns the `reasons` for the design, the `rejected` designs and the `levers`, best first."""
    return dict(estimate(program, explain=True, **options)["explanation"])


def compile(program: Any, backend: str = "schedule", **options: Any) -> dict[str, str]:
    """Returns the text of each file that the backend writes, by its name."""
    source, deadline = prepared(program, options)
    reply = ask("compile", whole(source), _options.flatten(options), deadline, backend=backend)
    return dict(reply["files"])


def run(program: Any, shots: int = 100, seed: int | None = None, **options: Any) -> dict[str, int]:
    """Executes the compiled schedule on the simulator. Results are in Qiskit's bit order."""
    source, deadline = prepared(program, options)
    own = {"shots": int(shots)} | ({} if seed is None else {"seed": int(seed)})
    return dict(ask("run", whole(source), _options.flatten(options), deadline, **own)["counts"])


def whole(source: Program) -> Program:
    if source.caveat:
        raise InputError(
            "a trace or counts can only be estimated: give qsharp.compile(...) of Q# with a target "
            "profile, such as qsharp.init(target_profile=qsharp.TargetProfile.Adaptive_RIF)"
        )
    return source


def noted(source: Program, data: dict[str, Any]) -> dict[str, Any]:
    if source.caveat and "assumptions" in data:
        data["assumptions"].insert(0, source.caveat)
    return data


def ask(
    method: str, source: Program, options: dict[str, Any], deadline: Deadline, **own: Any
) -> Any:
    params = {**source.params, **own, "properties": _options.properties(options), "progress": True}
    if deadline.end is not None:
        params["deadline"] = deadline.left()
    with tqdm(
        total=1,
        delay=QUIET_SECONDS,
        leave=False,
        disable=os.environ.get("QWEFT_PROGRESS") == "0",
        bar_format="{l_bar}{bar}| {elapsed}",
    ) as bar:

        def show(stage: str, done: float) -> None:
            bar.set_description_str(stage, refresh=False)
            bar.update(max(0, done - bar.n))

        return _server.call(method, params, show)
