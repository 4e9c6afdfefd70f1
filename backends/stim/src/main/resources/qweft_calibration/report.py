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

from . import curves, law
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
    order = ("d", "n", "p", "postselect", "idle", "faults")
    return sorted(
        (point for point in points.values() if point.shots),
        key=lambda x: (x["experiment"], [x.facts.get(key, 0) for key in order], str(x.facts)),
    )


def by_rate(points: list[Point]) -> dict[float, list[Point]]:
    return {p: [x for x in points if x["p"] == p] for p in sorted({x["p"] for x in points})}


def store_curves(samples: list[sinter.TaskStats]) -> tuple[list[Point], list[dict[str, Any]]]:
    """Codes of other families than HGP have no part in the fit. Each keeps its best decoder."""
    points, best = [], dict[str, dict[str, Any]]()
    for decoder in sorted({stats.decoder for stats in samples}):
        own = points_of(samples, decoder)
        points += own
        for name in dict.fromkeys(point["definition"] for point in own):
            spectrum = [x for x in own if x["definition"] == name and x["experiment"] == "spectrum"]
            if curves.is_sampled(spectrum):
                curve = {**curves.Curve(spectrum).describe(), "decoder": decoder}
                best[name] = min(best.get(name, curve), curve, key=lambda x: sum(x["mean"]))
    return points, list(best.values())


def write_report(folder: Path, samples: list[sinter.TaskStats], decoder: str) -> None:
    points = points_of([x for x in samples if "family" not in x.json_metadata], decoder)
    of_stores, stores = store_curves([x for x in samples if "family" in x.json_metadata])
    head = {
        "format": "qweft-calibration",
        "version": 2,
        "curveRates": [float(curves.RATES[0]), float(curves.RATES[-1])],
        "stores": stores,
    }

    def of(experiment: str) -> list[Point]:
        return [point for point in points if point["experiment"] == experiment]

    memory = of("memory")
    spectra = law.by_code(of("spectrum"))
    sampled = {code: curves.Curve(own) for code, own in spectra.items() if curves.is_sampled(own)}
    direct = law.by_code(memory)
    # A code that was sampled directly keeps those samples, which then check its spectrum.
    memory += [x for code in sampled if code not in direct for x in sampled[code].as_points()]
    fit, tests = law.choose(memory)
    if fit is None:
        write_whole(folder / "points.md", "# Samples\n\n" + table(points + of_stores))
        if stores:
            write_whole(folder / "calibration.json", json.dumps(head, indent=1) + "\n")
        print(
            f"The samples are in {folder / 'points.md'}. {len(stores)} store(s) have a curve, "
            f"which takes {curves.FAILURES} failures at each of {curves.WEIGHTS} weights."
            if of_stores
            else f"The samples are in {folder / 'points.md'}. There is no fit yet: it needs "
            "failures of memory at two error rates, on codes of two distances and two grid sides.",
            file=sys.stderr,
        )
        return
    failing = [point for point in memory if point.failures]
    calibration = {
        **head,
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
            "leastFailures": min(fitting.per_round([point])[1] for point in failing),
        },
        **fitting.gadget_factors(of, fit),
        "injectionFactor": fitting.injection_factor(
            [x for x in of("injection") if not x["postselect"]]
        ),
        "postselectedInjectionFactor": fitting.injection_factor(
            [x for x in of("injection") if x["postselect"]]
        ),
        "surface": fitting.fit_surface(of("surface"), lambda point: 1),
        "patchGate": fitting.fit_surface(of("patches"), lambda point: 2 * point["rounds"]),
        **tests,
        "curves": [curve.describe() for curve in sampled.values()],
        "spectrumOverDirect": [
            sampled[code].per_round(p) / fitting.per_round(own)[1]
            for code in sampled
            for p, own in by_rate(direct.get(code, [])).items()
            if sum(point.failures for point in own) >= curves.FAILURES
        ],
    }
    write_whole(folder / "calibration.json", json.dumps(calibration, indent=1) + "\n")
    write_whole(folder / "threshold.svg", plot(memory, fit))
    write_whole(
        folder / "points.md",
        summary(calibration, fit) + "\n## Samples\n\n" + table(points + of_stores),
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
    for kind in ("surface", "patchGate"):
        values |= {f"{kind} {key}": value for key, value in (calibration[kind] or {}).items()}
    return (
        "# The fit and its samples\n\n`qweft calibrate` writes this page. The logarithm of a "
        "block's failures in a round is linear in the terms below, where h is d/2, rounded up, "
        "and w the mean check weight.\n\n"
        "![Failures in a round against the error rate](threshold.svg)\n\n"
        + rows(
            ["quantity", "value", "95% interval"],
            [
                [name, f"{x['value']:.3g}", f"{x['low']:.3g} to {x['high']:.3g}"]
                for name, x in values.items()
                if x and x["high"] > x["low"]
            ],
        )
        + "\n## Checks\n\n"
        + checks(calibration)
    )


def checks(calibration: dict[str, Any]) -> str:
    """The sampled codes, and how well the law and the spectra predict."""

    def span(ratios: list[float]) -> str:
        return f"{len(ratios)} points, {min(ratios):.2f} to {max(ratios):.2f}" if ratios else "none"

    held = [x["predictedOverMeasured"] for x in calibration["heldOut"]]
    place = int(np.abs(np.log(curves.RATES / 1e-3)).argmin())
    return "\n".join(
        [
            rows(
                ["sampled code", "p that its weights cover", "slope", "a round, at p = 1e-3"],
                [
                    [
                        x["code"] + (f", {x['decoder']}" if "decoder" in x else ""),
                        f"{x['lowestErrorRate']:.1e} to {x['highestErrorRate']:.1e}",
                        f"{x['slope']:.2f}",
                        "{:.1e} ({:.0e} to {:.0e})".format(
                            *(math.exp(x[edge][place]) for edge in ("mean", "best", "worst"))
                        ),
                    ]
                    for x in calibration["curves"] + calibration["stores"]
                ],
            ),
            rows(
                ["form of the law", "typical miss, without the largest codes"],
                [
                    [", ".join(x["terms"]), f"{math.exp(x['misfit']):.2f} times"]
                    for x in calibration["forms"]
                ],
            ),
            rows(
                ["largest codes, held out", "p", "predicted / measured", "band"],
                [
                    [
                        x["code"],
                        x["p"],
                        f"{x['predictedOverMeasured']:.2f}",
                        f"{x['band']:.1f} times",
                    ]
                    for x in calibration["largestHeldOut"]
                ],
            ),
            rows(
                ["check", "result"],
                [
                    ["the band is widened by", f"{calibration['widening']:.2f}"],
                    ["each code from a fit without it, predicted / measured", span(held)],
                    ["spectrum / direct sampling", span(calibration["spectrumOverDirect"])],
                ],
            ),
        ]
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
    if "faults" in facts:
        name += f", {facts['faults']} faults"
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
    ticks = np.linspace(rates[0], rates[-1], 5)
    axes.set_xticks(ticks, [f"{p:.2g}" for p in ticks])
    axes.set_xticks([], minor=True)
    figure.legend(loc="outside right center")
    out = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "qweft", "svg.fonttype": "none"}):
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})
    return out.getvalue()
