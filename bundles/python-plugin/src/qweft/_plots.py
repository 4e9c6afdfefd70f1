"""Matplotlib figures of estimates, in the colours of `qweft sweep`."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import InputError

if TYPE_CHECKING:
    from ._results import Cost, Estimate

SHADE = {"color": "#fdf0dc", "linewidth": 0, "zorder": 0}
EXTRAPOLATED = "extrapolated error rates"
FIGURES: dict[str, Callable[["Cost"], float]] = {
    "atoms": lambda cost: cost.physical_qubits,
    "runtime (s)": lambda cost: cost.runtime / 1e9,
    "atom-seconds": lambda cost: cost.physical_qubits * cost.runtime / 1e9,
}


def machines(estimates: Sequence["Estimate | None"]) -> dict[str, tuple[str, str | None]]:
    """Each machine's title and colour. Estimates before version 3 have neither."""
    rows: dict[str, list[Any]] = {}
    for estimate in filter(None, estimates):
        for key, row in estimate.to_dict().get("machines", {}).items():
            rows.setdefault(key, []).append(row)

    def title(key: str) -> str:
        # A memory's title names the family of its stores, which may differ along one curve.
        designs = [row for row in rows[key] if "reason" not in row] or rows[key]
        return " or ".join(dict.fromkeys(row.get("title", key) for row in designs))

    return {key: (title(key), own[0].get("colour")) for key, own in rows.items()}


def panels(count: int, estimates: Sequence["Estimate | None"]) -> tuple[Any, Any]:
    from matplotlib import pyplot

    figure, axes = pyplot.subplots(1, count, figsize=(1 + 3.6 * count, 3.6), layout="constrained")
    marks = [own.from_counts for own in estimates if own]
    if any(marks):
        share = "Priced" if all(marks) else "Some points are priced"
        figure.suptitle(f"{share} from counts, as a model", fontsize="medium")
    return figure, axes


def frontiers(estimate: "Estimate") -> Any:
    if not estimate.frontier:
        raise InputError("this estimate has no frontier: ask for it with frontier=True", "frontier")
    figure, axes = panels(1, [estimate])
    for key, (name, colour) in machines([estimate]).items():
        if points := estimate["machines"][key].get("frontier"):
            times, atoms = (
                [x["runtime"] / 1e9 for x in points],
                [x["physicalQubits"] for x in points],
            )
            axes.loglog(times, atoms, "o-", color=colour, markersize=3, label=name)
    if estimate.extrapolated:
        axes.axvspan(*axes.get_xlim(), label=EXTRAPOLATED, **SHADE)
    axes.set(xlabel="runtime (s)", ylabel="atoms", xmargin=0)
    axes.tick_params(axis="x", which="minor", labelbottom=False)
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
    figure, all_axes = panels(len(FIGURES), estimates)
    for axes, (title, value) in zip(all_axes, FIGURES.items(), strict=True):
        for key, (name, colour) in machines(estimates).items():
            ys = [value(e.machines[key]) if e and key in e.machines else None for _, e in rows]
            axes.plot(xs, ys, "o-", color=colour, markersize=3, label=name)
        edges = [xs[0], *((a + b) / 2 for a, b in zip(xs, xs[1:], strict=False)), xs[-1]]
        shaded = [i for i, (_, own) in enumerate(rows) if own and own.extrapolated]
        for i in shaded:
            axes.axvspan(*edges[i : i + 2], label=EXTRAPOLATED * (i == shaded[0]), **SHADE)
        scale = "log" if numeric and 0 < 10 * xs[0] <= xs[-1] else "linear"
        axes.set(xlabel=label, ylabel=title, xscale=scale, yscale="log")
        if not numeric:
            axes.set_xticks(xs, [str(x) for x in across], parse_math=False)
    all_axes[0].legend(fontsize="small")
    return figure
