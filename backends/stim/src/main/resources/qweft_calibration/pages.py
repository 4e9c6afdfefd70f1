"""The page and the plot that show a calibration and its samples."""

import io
import math
from typing import Any

import matplotlib
import numpy as np
from matplotlib.figure import Figure

from .curves import RATES, Curve
from .fit import Point

# The error rate at which the table quotes each curve.
QUOTED_RATE = 1e-3


def rows(head: list[str], body: list[list[Any]]) -> str:
    return "".join(
        "| " + " | ".join(map(str, row)) + " |\n" for row in [head, ["---"] * len(head), *body]
    )


def summary(calibration: dict[str, Any]) -> str:
    patches = calibration["patches"] or {}
    factors = {
        key: x for key, x in calibration.items() if key.endswith(("Factor", "Weight", "Rounds"))
    }
    return "\n".join(
        [
            "# The fit and its samples\n\n`qweft calibrate` writes this page.\n",
            "![Failures in a round against the error rate](threshold.svg)\n",
            "## Factors\n",
            rows(
                ["quantity", "value", "95% interval"],
                [
                    [name, f"{x['value']:.3g}", f"{x['low']:.3g} to {x['high']:.3g}"]
                    for name, x in factors.items()
                    if x
                ],
            ),
            rows(
                ["patches", "d plain rounds", "a CNOT's round over a plain one", "a fold's"],
                [
                    [
                        edge,
                        "{prefactor:.3g} (p/{threshold:.3g})^h".format(**patches[edge]),
                        "{factor:.2f} x {growth:.2f}^h".format(**patches[edge]["cnot"]),
                        "{factor:.2f} x {growth:.2f}^h".format(**patches[edge]["fold"]),
                    ]
                    for edge in ("best", "mean", "worst")
                    if patches
                ],
            ),
            "## Checks\n",
            checks(calibration),
            "## Sampled codes\n",
            "The last column is the share of the failures, at the lightest weights, in which the "
            "correction was less likely than the true faults or left detectors unexplained.\n",
            sampled_codes(calibration["curves"] + calibration["stores"]),
        ]
    )


def sampled_codes(curves: list[dict[str, Any]]) -> str:
    place = int(np.abs(np.log(RATES / QUOTED_RATE)).argmin())
    return rows(
        ["code", "p that its weights cover", "slope", "a round, at p = 1e-3", "the decoder's"],
        [
            [
                x["code"],
                f"{x['lowestErrorRate']:.1e} to {x['highestErrorRate']:.1e}",
                f"{x['slope']:.2f}",
                "{:.1e} ({:.0e} to {:.0e})".format(
                    *(math.exp(x[edge][place]) for edge in ("mean", "best", "worst"))
                ),
                f"{x['byDecoder']:.0%}",
            ]
            for x in curves
        ],
    )


def checks(calibration: dict[str, Any]) -> str:
    """How well the laws predict their largest codes, and the spectra the direct samples."""
    ratios = calibration["spectrumOverDirect"]
    return rows(
        ["family", "codes", "quantile", "held out", "most over the law", "most over its price"],
        [
            [
                law["family"],
                len(law["codes"]),
                f"{law['quantiles']['price']:.2f} deviations",
                held["code"],
                f"{held['overLaw']:.2f}",
                f"{held['overPrice']:.2f}",
            ]
            for law in calibration["laws"]
            for held in law["heldOut"]
        ],
    ) + (
        f"\nA spectrum gives {min(ratios):.2f} to {max(ratios):.2f} times the failures of direct "
        f"sampling, at {len(ratios)} points.\n"
        if ratios
        else ""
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
    if facts.get("loss"):
        name += f", {facts['loss']:.2g} of the atoms a round"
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


def plot(groups: dict[str, list[Curve]]) -> str:
    """A panel for each group of codes."""
    figure = Figure(figsize=(9, 4.2 * len(groups)), layout="constrained")
    line = np.geomspace(QUOTED_RATE, RATES[-1], 25)
    panels = figure.subplots(len(groups), squeeze=False)[:, 0]
    for axes, (title, curves) in zip(panels, groups.items(), strict=True):
        for i, curve in enumerate(curves):
            colour = matplotlib.colormaps["turbo"]((i + 0.5) / len(curves))
            shown = line[line <= 1.05 * curve.supported()[1]]
            axes.plot(shown, [curve.per_round(p) for p in shown], color=colour, label=curve.code)
            rates = [x["faults"] / x["faultsPerRate"] for x in curve.measured]
            failures = [2 * x.hazards()[1] / x["rounds"] for x in curve.measured]
            axes.plot(rates, failures, "o", color=colour, ms=3)
        axes.set(
            xscale="log",
            yscale="log",
            xlim=(line[0], line[-1]),
            xlabel="physical error rate p",
            ylabel="failures of a block in a round",
            title=f"{title.capitalize()}. Dots: sampled weights, at the p of that mean weight.",
        )
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), ncols=2, fontsize="x-small")
    out = io.StringIO()
    with matplotlib.rc_context({"svg.hashsalt": "qweft", "svg.fonttype": "none"}):
        figure.savefig(out, format="svg", metadata={"Date": None, "Creator": None})
    return out.getvalue()
