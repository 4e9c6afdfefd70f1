"""Fits what gadgets, idling, gates and lost atoms add to the failures of plain memory."""

import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from scipy import optimize, stats

from .fit import BAND, ENOUGH_FAILURES, Fit, Point, Vector, by, regress

Interval = dict[str, float]
# The failures in a round of a point's code as plain memory, at an error rate.
Plain = Callable[[Point, float], float]
# The variance of the logarithm by which points differ beyond their shot noise.
SCATTER = 0.05
# The band of the patches' law is drawn straight through these values of h, at this error rate.
BAND_HALVES, BAND_RATE = (4, 14), 1e-3


def ratio(points: list[Point], expected: Iterable[float]) -> Fit | None:
    """The logarithm of measured over expected failures."""
    return regress(points, np.ones((len(points), 1)), np.array(list(expected)), SCATTER)


def idle_weight(points: list[Point], plain: Plain) -> Interval | None:
    """The w for which idle noise e in a round fails as often as the error rate p + w e does."""

    def excess(weight: float) -> Fit | None:
        return ratio(
            points, (plain(x, x["p"] + weight * x["idle"]) * x["rounds"] / 2 for x in points)
        )

    def root(edge: str) -> float:
        def gap(weight: float) -> float:
            found = excess(weight)
            return 0.0 if found is None else found.interval(0, float)[edge]

        return 0.0 if gap(0) <= 0 else 0.5 if gap(0.5) >= 0 else float(optimize.brentq(gap, 0, 0.5))

    return None if excess(0) is None else {edge: root(edge) for edge in ("value", "low", "high")}


def of_blocks(of: Callable[[str], list[Point]], plain: Plain) -> dict[str, Any]:
    """How the gadgets compare with what their blocks' rounds alone would give."""
    cnots, gppms = of("cnot"), of("gppm")
    factors: dict[str, Any] = {"idleWeight": idle_weight(of("idle"), plain)}
    # Half of the experiment's rounds follow a gate, and each gate has two of them.
    found = ratio(cnots, (plain(x, x["p"]) * x["rounds"] / 2 for x in cnots))
    factors["cnotRounds"] = found and found.interval(0, lambda log: 4 * (math.exp(log) - 1))
    # The three parts together are expected to show all the failures of blocks and helpers, which
    # run about as many rounds as each other.
    found = ratio(gppms, (plain(x, x["p"]) * (x["rounds"] + x["helperRounds"]) / 3 for x in gppms))
    factors["gppmFactor"] = found and found.interval(0, lambda log: 2 * math.exp(log) - 1)
    return factors


def injection(points: list[Point]) -> Interval | None:
    """A T state's error over p w. A phase flip spoils the state, and a bit flip half the time."""
    ratios = []
    for x in (point for point in points if point["basis"] == "X" and point.flips):
        for z in points:
            if z["basis"] == "Z" and (z.code, z["p"]) == (x.code, x["p"]) and z.shots:
                error = (x.flips / x.shots + z.flips / z.shots / 2) / x["k"]
                ratios.append(math.log(error / (x["p"] * x["weight"])))
    if len(ratios) < 2:
        return None
    mean = float(np.mean(ratios))
    margin = float(stats.t.ppf(0.975, len(ratios) - 1) * stats.sem(ratios))
    return {
        "value": math.exp(mean),
        "low": math.exp(mean - margin),
        "high": math.exp(mean + margin),
    }


def half(point: Point) -> int:
    return int(math.ceil(point["d"] / 2))


def through(fit: Fit, shift: float) -> Vector:
    """The intercept and slope in h of a fit's line, or of the edge of its band."""
    far = [np.array([1, h]) for h in BAND_HALVES]
    edge = [math.log(fit.predict(terms)) + shift * fit.deviation(terms) for terms in far]
    line: Vector = np.polyfit(BAND_HALVES, edge, 1)[::-1]
    return line


def of_patches(of: Callable[[str], list[Point]]) -> dict[str, Any] | None:
    """A and t in A (p/t)^h for a patch's d plain rounds, with h = ceil(d/2). A round with a gate is
    a multiple of a plain one. The gate's noise lowers the threshold, so that multiple is
    factor x growth^h. One basis sees half of the failures."""

    def in_halves(points: list[Point], expected: Iterable[float]) -> Fit | None:
        terms = np.array([[1, half(x)] for x in points])
        return regress(points, terms, np.array(list(expected)), SCATTER) if points else None

    idle = of("surface")
    law = in_halves(idle, (x["p"] ** half(x) / 2 for x in idle))
    if law is None:
        return None
    cycles = {
        name: [
            law.predict(np.array([1, half(x)])) * x["p"] ** half(x) * count * x["rounds"] / x["d"]
            for x in of(name)
        ]
        for name, count in (("patches", 2), ("folds", 1))
    }
    cnot, fold = (in_halves(of(name), np.array(own) / 2) for name, own in cycles.items())
    # Low error rates are far from the samples, so the band also holds a fit with a free exponent.
    terms = np.array([[1, half(x), half(x) * math.log(x["p"] / BAND_RATE)] for x in idle])
    free = regress(idle, terms, np.array([BAND_RATE ** half(x) / 2 for x in idle]), SCATTER)
    if cnot is None or fold is None or free is None:
        return None
    at_band_rate = Fit(free.coefficients[:2], free.covariance[:2, :2])

    def edge(shift: float) -> dict[str, Any]:
        lines = [through(own, shift) for own in ([law, at_band_rate] if shift else [law])]
        level, slope = max(lines, key=lambda line: shift * (line[0] + line[1] * BAND_HALVES[-1]))
        return {
            "prefactor": math.exp(level),
            "threshold": math.exp(-slope),
            **{
                name: dict(zip(("factor", "growth"), np.exp(through(own, shift)), strict=True))
                for name, own in (("cnot", cnot), ("fold", fold))
            },
        }

    measured = [point for point in idle if point.failures >= ENOUGH_FAILURES] or idle
    return {
        **{name: edge(shift) for name, shift in (("best", -BAND), ("mean", 0), ("worst", BAND))},
        "largestDistance": max(point["d"] for point in measured),
        "lowestErrorRate": min(point["p"] for point in measured),
        "highestErrorRate": max(point["p"] for point in measured),
        "leastFailures": min(2 * point.hazards()[1] for point in measured),
    }


def erasure_weight(points: list[Point]) -> Interval | None:
    """The w for which losing a share l of the atoms in each round fails as often as the error rate
    p + w l does. The logarithm of the failures is taken to be linear in that of the rate."""
    for code in by(points, lambda point: point.code).values():
        lossy = [x for x in code if x["loss"] and x.failures >= ENOUGH_FAILURES]
        plain = [x for x in code if not x["loss"]]
        terms = np.array([[1, math.log(x["p"])] for x in plain])
        law = regress(plain, terms, np.ones(len(plain))) if lossy and plain else None
        if law is not None:
            level, exponent = law.coefficients
            low, mean, high = (
                (math.exp((math.log(hazard) - level) / exponent) - lossy[0]["p"]) / lossy[0]["loss"]
                for hazard in lossy[0].hazards()
            )
            return {"value": mean, "low": low, "high": high}
    return None
