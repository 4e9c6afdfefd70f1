"""The calls that users make."""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from tqdm import tqdm

from . import _options, _server
from ._deadline import Deadline
from ._errors import InputError
from ._programs import Program, read
from ._results import FROM_COUNTS, Estimate, Fit, Sweep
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
    return estimate_of(source, None if points is None else list(points), deadline, options)


def prepared(program: Any, options: dict[str, Any]) -> tuple[Program, Deadline]:
    """Takes the options that are not the engine's out of `options`."""
    deadline = Deadline(options.pop("deadline", None))
    return read(program, options.pop("temporary_ands", True), deadline), deadline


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
        for warning in [FROM_COUNTS] * result.from_counts + result.warnings:
            warnings.warn(warning, stacklevel=3)
        return result
    grid = _options.combinations(lists)
    every = [_options.flatten(x) | y for x in ([{}] if points is None else points) for y in grid]
    rows = ask("sweep", source, fixed, deadline, points=[_options.properties(x) for x in every])
    sweep = Sweep(every, [noted(source, row) for row in rows])
    if sweep.from_counts:
        warnings.warn(FROM_COUNTS, stacklevel=3)
    return sweep


def explain(program: Any, **options: Any) -> dict[str, Any]:
    """Returns the `reasons` for the design, the `rejected` designs and the `levers`, best first."""
    return dict(estimate(program, explain=True, **options)["explanation"])


def fit(program: Any, key: str, smallest: int, largest: int, /, **options: Any) -> Fit:
    """Returns the largest whole value of an input that has a design within the limits."""
    source, deadline = prepared(program, options)
    sizes = {"key": key, "from": operator.index(smallest), "to": operator.index(largest)}
    found = ask("fit", source, _options.flatten(options), deadline, **sizes)
    return Fit(found["value"], Estimate(noted(source, found["estimate"])), found["machines"])


def compile(program: Any, backend: str = "schedule", **options: Any) -> dict[str, str]:
    """Returns the text of each file that the backend writes, by its name."""
    source, deadline = prepared(program, options)
    if source.lost_results:
        warnings.warn(source.lost_results, stacklevel=2)
    reply = ask("compile", whole(source), _options.flatten(options), deadline, backend=backend)
    return dict(reply["files"])


def run(program: Any, shots: int = 100, seed: int | None = None, **options: Any) -> dict[str, int]:
    """Executes the compiled schedule on the simulator. Results are in Qiskit's bit order."""
    return dict(executed(program, shots, seed, options)["counts"])


def solve(program: Any, shots: int = 100, seed: int | None = None, **options: Any) -> Any:
    """Runs a built-in algorithm, and gives what its classical step makes of the shots."""
    result = executed(program, shots, seed, options)
    if "answer" not in result:
        raise InputError("only a built-in algorithm has an answer: use qweft.run for the counts")
    return result["answer"]


def executed(program: Any, shots: int, seed: int | None, options: dict[str, Any]) -> Any:
    source, deadline = prepared(program, options)
    if source.lost_results:
        raise InputError(f"{source.params['name']}: {source.lost_results} It cannot be run.")
    own = {"shots": int(shots)} | ({} if seed is None else {"seed": int(seed)})
    return ask("run", whole(source), _options.flatten(options), deadline, **own)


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
