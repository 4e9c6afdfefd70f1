"""Views of the engine's estimate JSON."""

import copy
import html
import os
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple, overload

from . import _plots
from ._errors import InputError

FROM_COUNTS = (
    "From counts: these figures are a model. They price a serial stand-in, not a program's gates."
)


class Code(NamedTuple):
    n: int
    k: int
    d: int

    def __str__(self) -> str:
        return f"[[{self.n},{self.k},{self.d}]]"


class Cost(NamedTuple):
    """A baseline, or a design with its code. The runtime is in nanoseconds."""

    physical_qubits: int
    runtime: int
    code: Code | None = None


def cost_of(row: dict[str, Any]) -> Cost:
    return Cost(row["physicalQubits"], row["runtime"], row.get("code") and Code(**row["code"]))


def table(rows: Iterable[Iterable[Any]]) -> str:
    """The first row is the head. Every cell stays text."""
    cells = (
        "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in row)
        for i, row in enumerate(rows)
        for tag in ["td" if i else "th"]
    )
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


class Estimate:
    """What a program costs. Indexing gives the keys of the estimate's JSON."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._data = data
        counts = data["physicalCounts"]
        self.physical_qubits: int = counts["physicalQubits"]
        self.qubits_for: dict[str, int] = dict(counts["qubitsFor"])
        #: In nanoseconds.
        self.runtime: int = counts["runtime"]
        self.seconds: float = self.runtime / 1e9
        self.error: float = data["errors"]["total"]
        self.code = Code(**data["code"])
        self.logical_counts: dict[str, int] = dict(data["logicalCounts"])
        self.baselines = {name: cost_of(row) for name, row in data["baselines"].items()}
        #: Files of version 1 name no architecture: they knew only blocks.
        self.architecture: str = data["design"].get("architecture", "blocks")
        #: Each architecture that has a design.
        self.machines = {
            name: cost_of(row)
            for name, row in data.get("machines", {}).items()
            if "reason" not in row
        }
        #: For a built-in algorithm: its name, parameters, mean shots and their runtime.
        self.algorithm: dict[str, Any] | None = copy.deepcopy(data.get("algorithm"))
        self.frontier = [cost_of(row) for row in data.get("frontier", [])]
        self.assumptions: list[str] = list(data["assumptions"])
        self.warnings: list[str] = list(data["warnings"])
        #: The share of the magic states that come from stated counts, and not from gates.
        #: Files up to version 2 have all or none, and say so in a sentence.
        self.modelled_share: float = data.get(
            "modelledShare",
            float(any("the counts are priced as" in text for text in self.assumptions)),
        )
        #: Whether most of what is priced is a stand-in for counts.
        self.from_counts = self.modelled_share > 0.5
        #: Whether its error rates lie beyond those that were sampled.
        self.extrapolated = any(text.startswith("Extrapolation") for text in self.assumptions)

    def plot(self) -> Any:
        """A Matplotlib figure of the machines' frontiers."""
        return _plots.frontiers(self)

    def __getitem__(self, key: str) -> Any:
        return copy.deepcopy(self._data[key])

    def to_dict(self) -> dict[str, Any]:
        """What `qweft estimate --format json` prints."""
        return copy.deepcopy(self._data)

    def __repr__(self) -> str:
        return (
            f"<Estimate: {self.physical_qubits:,} qubits for {self.seconds:.3g} s "
            f"on {self.code}, error {self.error:.2g}{', from counts' * self.from_counts}>"
        )

    def _repr_html_(self) -> str:
        costs = {f"{self.architecture} {self.code}": Cost(self.physical_qubits, self.runtime)}
        costs |= {f"{name} {cost.code}": cost for name, cost in self.machines.items()}
        costs |= {f"{name}, from counts": cost for name, cost in self.baselines.items()}
        rows: list[list[Any]] = [["", "physical qubits", "seconds", "atom-seconds"]]
        for name, (atoms, nanos, _) in costs.items():
            label = name.replace("latticeSurgery", "lattice surgery")
            rows.append([label, f"{atoms:,}", f"{nanos / 1e9:.3g}", f"{atoms * nanos / 1e9:.3g}"])
        parts = table([self.qubits_for, (f"{count:,}" for count in self.qubits_for.values())])
        notes = "".join(f"<li>{html.escape(x)}</li>" for x in self.warnings + self.assumptions)
        name = os.path.basename(self._data["provenance"]["input"])
        title = html.escape(f"{name}: error {self.error:.2g}")
        verdict = html.escape(self._data.get("verdict", ""))
        mark = f"<p>{html.escape(FROM_COUNTS)}</p>" * self.from_counts
        return (
            f"<div><b>{title}</b>{mark}{table(rows)}<p>{verdict}</p>{parts}<ul>{notes}</ul></div>"
        )


class Fit(NamedTuple):
    """The largest size that fits, with its estimate."""

    value: int
    estimate: Estimate
    #: By machine: its own largest `value`, that design's figures, and what stops the `next` size.
    machines: dict[str, dict[str, Any]]


class Sweep(Sequence[Estimate | None]):
    """An estimate for each of `points`, or None where no design meets the budget."""

    def __init__(self, points: list[dict[str, Any]], rows: list[dict[str, Any]]) -> None:
        self.points = points
        self._estimates = [None if "infeasible" in row else Estimate(row) for row in rows]
        self._reasons = [row.get("infeasible", "") for row in rows]
        self.from_counts = any(own and own.from_counts for own in self._estimates)

    @overload
    def __getitem__(self, index: int) -> Estimate | None: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Estimate | None]: ...
    def __getitem__(self, index: int | slice) -> Any:
        return self._estimates[index]

    def __len__(self) -> int:
        return len(self._estimates)

    def _records(self) -> Iterator[dict[str, Any]]:
        for point, result, reason in zip(self.points, self._estimates, self._reasons, strict=True):
            if result is None:
                yield {**point, "note": reason}
                continue
            record = {**point, "physical_qubits": result.physical_qubits, "runtime": result.runtime}
            record |= {"error": result.error, **result.code._asdict()}
            for name, cost in (result.baselines | result.machines).items():
                name = name.replace("latticeSurgery", "lattice_surgery")
                record |= {f"{name}_qubits": cost.physical_qubits, f"{name}_runtime": cost.runtime}
            record |= {"architecture": result.architecture, "extrapolated": result.extrapolated}
            yield {**record, "from_counts": result.from_counts, "note": " ".join(result.warnings)}

    def to_records(self) -> list[dict[str, Any]]:
        """One flat row for each point. Times are in nanoseconds."""
        return list(self._records())

    def plot(self) -> Any:
        """A Matplotlib figure of atoms, time and atom-seconds against the option that varies."""
        varied = [key for key in self.points[0] if len({str(x.get(key)) for x in self.points}) > 1]
        if len(varied) != 1:
            raise InputError("a plot needs a sweep in which just one option varies")
        across = [point.get(varied[0]) for point in self.points]
        return _plots.plot(self._estimates, across, varied[0].replace("_", " "))

    def to_pandas(self) -> Any:
        import pandas

        return pandas.DataFrame(self.to_records())

    def __repr__(self) -> str:
        return f"<Sweep of {len(self)} points{', from counts' * self.from_counts}>"

    def _repr_html_(self) -> str:
        records = self.to_records()
        head = list({key: None for record in records for key in record})
        return table([head, *([record.get(key, "") for key in head] for record in records)])
