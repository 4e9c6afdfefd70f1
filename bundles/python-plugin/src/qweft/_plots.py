"""Matplotlib figures of estimates, in the colours of `qweft sweep`."""

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    from ._results import Cost, Estimate

SECONDS = {"years": 31557600, "days": 86400, "h": 3600, "min": 60, "s": 1, "ms": 1e-3, "µs": 1e-6}
FIGURES: dict[str, Callable[["Cost"], float]] = {
    "atoms": lambda cost: cost.physical_qubits,
    "runtime": lambda cost: cost.runtime / 1e9,
    "atom-seconds": lambda cost: cost.physical_qubits * cost.runtime / 1e9,
}


def machines(estimates: Sequence["Estimate | None"]) -> dict[str, tuple[str, str | None]]:
    """The title and colour of each machine with a design. Files before version 3 have neither."""
    rows: dict[str, list[Any]] = {}
    for estimate in filter(None, estimates):
        for key, row in estimate.to_dict().get("machines", {}).items():
            if "reason" not in row:
                rows.setdefault(key, []).append(row)

    def title(key: str) -> str:
        # A memory's title names the family of its stores, which may differ along one curve.
        return " or ".join(dict.fromkeys(row.get("title", key) for row in rows[key]))

    return {key: (title(key), own[0].get("colour")) for key, own in rows.items()}


def extrapolates(estimate: "Estimate", machine: str) -> bool:
    return bool(estimate["machines"][machine].get("extrapolated", estimate.extrapolated))


def caption(estimates: Sequence["Estimate"]) -> str:
    """The conditions that all the estimates share, and what is a model."""
    each = [own["provenance"].get("conditions", []) for own in estimates] or [[]]
    lines = [", ".join(phrase for phrase in each[0] if all(phrase in own for own in each))]
    if any(extrapolates(own, key) for own in estimates for key in own.machines):
        lines.append("Hollow dots: extrapolated error rates")
    if any(marks := [own.from_counts for own in estimates]):
        share = "Priced" if all(marks) else "Some points are priced"
        lines.append(f"{share} from counts, as a model")
    return "\n".join(lines)


def panels(count: int, estimates: Sequence["Estimate | None"]) -> tuple[Any, Any]:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(1, count, figsize=(1 + 3.6 * count, 3.9), layout="constrained")
    figure.suptitle(
        caption(list(filter(None, estimates))), fontsize="small", parse_math=False, wrap=True
    )
    return figure, axes


def unit_for(seconds: Sequence[float]) -> str:
    """The largest unit of which the longest time has two."""
    longest = max(seconds, default=1)
    return next((name for name, size in SECONDS.items() if longest >= 2 * size), "µs")


def draw(axes: Any, dots: list[tuple[Any, Any, bool]], name: str, colour: str | None) -> None:
    """A line through the dots, which are hollow where their third member says so."""
    xs, ys, hollow = zip(*dots, strict=True)
    (line,) = axes.plot(xs, ys, color=colour, label=name)
    fills = ["white" if own else line.get_color() for own in hollow]
    axes.scatter(xs, ys, s=14, facecolors=fills, edgecolors=line.get_color(), zorder=3)


def fit_scales(axes: Any) -> None:
    """Makes an axis logarithmic if it spans a decade. Over less it would have hardly a label."""
    (left, low), (right, high) = axes.dataLim.get_points()
    for name, least, most in ("x", left, right), ("y", low, high):
        if 0 < 10 * least <= most:
            axes.set(**{f"{name}scale": "log"})
        elif most >= 1000:
            getattr(axes, f"{name}axis").set_major_formatter("{x:,.0f}")


def frontiers(estimate: "Estimate") -> Any:
    if not estimate.frontier:
        raise InputError("this estimate has no frontier: ask for it with frontier=True", "frontier")
    figure, axes = panels(1, [estimate])
    unit = unit_for([cost.runtime / 1e9 for cost in estimate.frontier])
    for key, (name, colour) in machines([estimate]).items():
        if points := estimate["machines"][key].get("frontier"):
            size, hollow = 1e9 * SECONDS[unit], extrapolates(estimate, key)
            dots = [(x["runtime"] / size, x["physicalQubits"], hollow) for x in points]
            draw(axes, dots, name, colour)
    axes.set(xlabel=f"runtime ({unit})", ylabel="atoms")
    fit_scales(axes)
    axes.legend(fontsize="small")
    return figure


def plot(estimates: Sequence["Estimate | None"], across: Sequence[Any], label: str = "") -> Any:
    """Returns a figure of each machine's atoms, time and atom-seconds, against numbers or names."""
    numeric = all(isinstance(x, (int, float)) for x in across)
    rows = sorted(
        zip(across if numeric else range(len(across)), estimates, strict=True),
        key=lambda row: row[0],
    )
    xs = [x for x, _ in rows]
    unit = unit_for([own.seconds for own in estimates if own])
    figure, all_axes = panels(len(FIGURES), estimates)
    for axes, (title, value) in zip(all_axes, FIGURES.items(), strict=True):
        size, title = (SECONDS[unit], f"runtime ({unit})") if title == "runtime" else (1, title)
        for key, (name, colour) in machines(estimates).items():
            dots = [
                (x, value(own.machines[key]) / size, extrapolates(own, key))
                if own and key in own.machines
                else (x, math.nan, False)
                for x, own in rows
            ]
            draw(axes, dots, name, colour)
        axes.set(xlabel=label, ylabel=title)
        fit_scales(axes)
        if not numeric:
            axes.set_xticks(xs, [str(x) for x in across], parse_math=False)
    all_axes[0].legend(fontsize="small")
    return figure
