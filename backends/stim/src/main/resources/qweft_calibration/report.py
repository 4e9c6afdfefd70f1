"""Fits the samples, and writes the calibration with its page and its plot."""

import json
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

import sinter

from . import factors, law, pages
from .curves import ALL_FAILURES, RATES, WEIGHTS, Curve, DirectCurve
from .fit import ENOUGH_FAILURES, Point, by
from .samples import write_whole
from .tasks import SURFACE_DECODER


def points_of(samples: list[sinter.TaskStats], decoder: str) -> list[Point]:
    """One decoder's points. Where a circuit or a setting has changed, the later samples count."""
    points = {}
    for stats in samples:
        facts, counts = stats.json_metadata, stats.custom_counts
        if stats.decoder == (SURFACE_DECODER if facts["experiment"] == "surface" else decoder):
            key = json.dumps({**facts, "settings": None}, sort_keys=True)
            kept = stats.shots - stats.discards
            points[key] = Point(
                facts, kept, stats.errors, counts["flips"], stats.discards, counts["byDecoder"]
            )
    order = ("n", "d", "p", "postselect", "idle", "faults")
    return sorted(
        (point for point in points.values() if point.shots),
        key=lambda x: (x["experiment"], [x.facts.get(key, 0) for key in order], str(x.facts)),
    )


def code_key(point: Point) -> Any:
    """Two codes may have the same parameters."""
    return point.code, point.facts.get("matrix") or point["definition"]


class Report:
    """Stores of other families than HGP have curves of their own, and no part in a law."""

    def __init__(self, samples: list[sinter.TaskStats], decoder: str) -> None:
        self.points, self.decoder = points_of(samples, decoder), decoder
        spectra = by((x for x in self.points if x["experiment"] == "spectrum"), code_key)
        curves = {key: Curve(own) for key, own in spectra.items() if Curve.is_sampled(own)}
        self.stores = [curve for curve in curves.values() if "family" in curve.facts]
        self.curves = {key: x for key, x in curves.items() if "family" not in x.facts}
        self.direct = by(self.of("memory"), code_key)
        self.sampled: dict[Any, law.Sampled] = {
            key: DirectCurve(own) for key, own in self.direct.items() if DirectCurve.is_sampled(own)
        }
        self.sampled |= self.curves
        self.laws = law.laws(list(self.sampled.values()))

    def of(self, experiment: str) -> list[Point]:
        return [x for x in self.points if x["experiment"] == experiment and "family" not in x.facts]

    def calibration(self) -> dict[str, Any]:
        injections, losses = self.of("injection"), self.of("loss")
        return {
            "format": "qweft-calibration",
            "version": 3,
            "decoder": {"name": self.decoder, "settings": self.points[0].facts.get("settings")},
            "packages": {name: metadata.version(name) for name in ("stim", "sinter", "numba")},
            "laws": self.laws,
            # A gadget is compared with its code's own curve, so one on another code is left out.
            **factors.of_blocks(
                lambda name: [x for x in self.of(name) if code_key(x) in self.sampled],
                lambda point, p: self.sampled[code_key(point)].per_round(p),
            ),
            "injectionFactor": factors.injection([x for x in injections if not x["postselect"]]),
            "postselectedInjectionFactor": factors.injection(
                [x for x in injections if x["postselect"]]
            ),
            "blockErasureWeight": factors.erasure_weight([x for x in losses if "n" in x.facts]),
            "patchErasureWeight": factors.erasure_weight([x for x in losses if "n" not in x.facts]),
            "patches": factors.of_patches(self.of),
            "spectrumOverDirect": [
                curve.per_round(p) * own[0]["rounds"] / sum(x.hazards()[1] for x in own)
                for key, curve in self.curves.items()
                for p, own in by(self.direct.get(key, []), lambda point: point["p"]).items()
                if len(own) == 2 and sum(point.failures for point in own) >= 3 * ENOUGH_FAILURES
            ],
            "curveRates": [float(RATES[0]), float(RATES[-1])],
            "curves": [curve.describe() for curve in self.curves.values()],
            "stores": [curve.describe() for curve in self.stores],
        }

    def groups(self) -> dict[str, list[Curve]]:
        groups = {
            own["family"]: [curve for curve in self.curves.values() if curve.code in own["codes"]]
            for own in self.laws
        }
        return {name: own for name, own in {**groups, "other families": self.stores}.items() if own}


def write_report(folder: Path, samples: list[sinter.TaskStats], decoder: str) -> None:
    report = Report(samples, decoder)
    page = "## Samples\n\n" + pages.table(report.points)
    if report.laws or report.curves or report.stores:
        calibration = report.calibration()
        write_whole(folder / "calibration.json", as_json(calibration))
        if report.groups():
            write_whole(folder / "threshold.svg", pages.plot(report.groups()))
        page = pages.summary(calibration) + "\n" + page
        message = f"The fit is in {folder / 'calibration.json'}."
    else:
        message = (
            f"The samples are in {folder / 'points.md'}. There is no fit yet: a code's curve takes "
            f"{ALL_FAILURES} failures over {WEIGHTS} weights of its spectrum, and a law takes "
            "three codes, of two distances."
        )
    write_whole(folder / "points.md", page)
    print(message, file=sys.stderr)


def as_json(calibration: dict[str, Any]) -> str:
    """A line for each law and each curve."""

    def value(item: Any) -> str:
        is_table = isinstance(item, list) and item and isinstance(item[0], dict)
        return (
            "[\n  " + ",\n  ".join(map(json.dumps, item)) + "\n ]" if is_table else json.dumps(item)
        )

    return "{\n" + ",\n".join(f' "{key}": {value(x)}' for key, x in calibration.items()) + "\n}\n"
