"""Writes the fit, the table of points and the threshold plot."""

import io
import json
import math
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import sinter
from matplotlib.figure import Figure

from . import fit as fitting
from .fit import Fit, Point
from .samples import write_whole
from .tasks import SURFACE_DECODER


def points_of(samples: list[sinter.TaskStats], decoder: str) -> list[Point]:
    """One decoder's points. Where a circuit or a setting has changed, the later samples count."""
    points = {}
    for stats in samples:
        facts = stats.json_metadata
        if stats.decoder == (SURFACE_DECODER if facts["experiment"] == "surface" else decoder):
            key = json.dumps({**facts, "settings": None}, sort_keys=True)
            kept = stats.shots - stats.discards
            points[key] = Point(
                facts, kept, stats.errors, stats.custom_counts["flips"], stats.discards
            )
    order = ("d", "n", "p", "postselect", "idle")
    return sorted(
        (point for point in points.values() if point.shots),
        key=lambda x: (x["experiment"], [x.facts.get(key, 0) for key in order], str(x.facts)),
    )


def write_report(folder: Path, samples: list[sinter.TaskStats], decoder: str) -> None:
    points = points_of(samples, decoder)

    def of(experiment: str) -> list[Point]:
        return [point for point in points if point["experiment"] == experiment]

    memory = of("memory")
    fit = fitting.fit_memory(memory)
    if fit is None:
        write_whole(folder / "points.md", "# Samples\n\n" + table(points))
        print(
            f"The samples are in {folder / 'points.md'}. There is no fit yet: it needs failures of "
            "memory at two error rates, on codes of two distances and two grid sides.",
            file=sys.stderr,
        )
        return
    failing = [point for point in memory if point.failures]
    calibration = {
        "format": "qweft-calibration",
        "version": 1,
        "decoder": {"name": decoder, "settings": memory[0].facts.get("settings", {})},
        "packages": {name: metadata.version(name) for name in ("stim", "sinter", "ldpc")},
        "memory": {
            "terms": fitting.TERMS,
            "coefficients": fit.coefficients.tolist(),
            "covariance": fit.covariance.tolist(),
            "dispersion": fit.dispersion,
            "largestDistance": max(point["d"] for point in failing),
            "largestK": max(point["k"] for point in failing),
            "lowestErrorRate": min(point["p"] for point in failing),
            "highestErrorRate": max(point["p"] for point in failing),
        },
        **fitting.gadget_factors(of, fit),
        "injectionFactor": fitting.injection_factor(
            [x for x in of("injection") if not x["postselect"]]
        ),
        "postselectedInjectionFactor": fitting.injection_factor(
            [x for x in of("injection") if x["postselect"]]
        ),
        "surface": fitting.fit_surface(of("surface")),
        "heldOut": fitting.held_out(memory),
    }
    write_whole(folder / "calibration.json", json.dumps(calibration, indent=1) + "\n")
    write_whole(folder / "threshold.svg", plot(memory, fit))
    write_whole(
        folder / "points.md", summary(calibration, fit) + "\n## Samples\n\n" + table(points)
    )
    print(f"The fit is in {folder / 'calibration.json'}.", file=sys.stderr)


def rows(head: list[str], body: list[list[Any]]) -> str:
    return "".join(
        "| " + " | ".join(map(str, row)) + " |\n" for row in [head, ["---"] * len(head), *body]
    )


def summary(calibration: dict[str, Any], fit: Fit) -> str:
    values = {
        f"coefficient of {term}": fit.interval(i, float) for i, term in enumerate(fitting.TERMS)
    }
    values |= {
        key: calibration[key] for key in calibration if key.endswith(("Factor", "Weight", "Rounds"))
    }
    values |= {"surface " + key: value for key, value in (calibration["surface"] or {}).items()}
    return (
        "# The fit and its samples\n\n`qweft calibrate` writes this page. The logarithm of a "
        "block's failures in a round is linear in the terms below, where h is d/2, rounded up, "
        "and w the mean check weight. "
        f"The threshold is {math.exp(-fit.coefficients[2] / fit.coefficients[3]):.2g}.\n\n"
        "![Failures in a round against the error rate](threshold.svg)\n\n"
        + rows(
            ["quantity", "value", "95% interval"],
            [
                [name, f"{x['value']:.3g}", f"{x['low']:.3g} to {x['high']:.3g}"]
                for name, x in values.items()
                if x
            ],
        )
        + "\n## Held out\n\n"
        + "Each row is predicted by a fit that saw neither its code nor its error rate.\n\n"
        + rows(
            ["code", "p", "predicted / measured"],
            [
                [x["code"], x["p"], f"{x['predictedOverMeasured']:.2f}"]
                for x in calibration["heldOut"]
            ],
        )
    )


def table(points: list[Point]) -> str:
    return "A point with no failures is an upper bound. Limits are 95% Clopper-Pearson.\n\n" + rows(
        ["experiment", "code", "p", "basis", "rounds", "shots", "failures", "mean failures a shot"],
        [row(point) for point in points],
    )


def row(point: Point) -> list[Any]:
    facts = point.facts
    name = " ".join(filter(None, [facts["experiment"], facts.get("part")]))
    if "name" in facts:
        name += " " + "".join(
            c if c.isalnum() or c in ".- " else f"&#{ord(c)};" for c in facts["name"]
        )
    if facts.get("idle"):
        name += f", {facts['idle']:.2g} a round"
    if facts.get("postselect"):
        name += f", {point.shots / (point.shots + point.discards):.0%} kept"
    low, mean, high = point.hazards()
    return [
        name,
        point.code if "d" in facts else "",
        *(facts.get(key, "") for key in ("p", "basis", "rounds")),
        point.shots,
        point.failures,
        f"{mean:.2e} ({low:.1e} to {high:.1e})" if point.failures else f"below {high:.1e}",
    ]


def plot(memory: list[Point], fit: Fit) -> str:
    figure = Figure(figsize=(8.5, 5.5), layout="constrained")
    axes = figure.subplots()
    rates = sorted({point["p"] for point in memory})
    line = np.geomspace(rates[0], rates[-1], 20)
    for i, code in enumerate(dict.fromkeys(point.code for point in memory)):
        own = [point for point in memory if point.code == code]
        colour = matplotlib.colormaps["tab20"]((2 * i + i // 10) % 20)
        fitted = [
            fit.predict(fitting.terms_of(own[0]["k"], own[0]["d"], own[0]["checkWeight"], p))
            for p in line
        ]
        axes.plot(line, fitted, color=colour, linewidth=1, label=code)
        for p in {point["p"] for point in own}:
            low, mean, high = fitting.per_round([point for point in own if point["p"] == p])
            if mean:
                axes.errorbar(p, mean, [[mean - low], [high - mean]], fmt="o", color=colour, ms=4)
            else:
                axes.plot(p, high, "v", color=colour, fillstyle="none")
    axes.set(
        xscale="log",
        yscale="log",
        xlabel="physical error rate p",
        ylabel="failures of a block in a round",
        title="Dots: sampled. Triangles: upper bounds. Lines: the fit.",
    )
    axes.set_xticks(rates, [f"{p:g}" for p in rates])
    axes.set_xticks([], minor=True)
    figure.legend(loc="outside right center")
    out = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "qweft", "svg.fonttype": "none"}):
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})
    return out.getvalue()
