"""Turns a code's failure spectrum into its failures in a round, at any error rate."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from .fit import BAND, ENOUGH_FAILURES, Point, Vector, regress

# A code counts as sampled with so many failures at each of so many weights.
FAILURES, WEIGHTS = 20, 5
# The slope below the samples is that of the lightest few weights.
FITTED = 6
RATES = np.geomspace(1e-5, 1e-2, 46)


def is_sampled(points: list[Point]) -> bool:
    return sum(point.failures >= FAILURES for point in points) >= WEIGHTS


class Curve:
    """The spectrum is a hazard -ln(1 - f(w)), interpolated over x = ln C(w, h), for h = ceil(d/2).

    An ideal decoder's hazard has slope 1 in x at low weights: it counts the ways to hold a lightest
    failing set. Below the samples the measured slope is continued, but never a steeper one than 1.
    """

    def __init__(self, points: list[Point]) -> None:
        self.points = sorted(points, key=lambda point: point["faults"])
        self.facts = self.points[0].facts
        self.half = math.ceil(self.facts["d"] / 2)
        self.measured = [point for point in self.points if point.failures >= ENOUGH_FAILURES]
        heaviest = self.measured[:FITTED][-1]["faults"]
        light = [point for point in self.points if point["faults"] <= heaviest]
        known = self.x(np.array([float(point["faults"]) for point in self.measured]))
        self.origin = known[0]
        self.known = known - self.origin
        self.logs = np.log([point.hazards()[1] for point in self.measured])
        x = self.x(np.array([float(point["faults"]) for point in light])) - self.origin
        fit = regress(light, np.column_stack([np.ones(len(x)), x]), np.ones(len(x)))
        assert fit is not None
        self.fit = fit

    def x(self, weights: Vector) -> Vector:
        ways: Vector = special.gammaln(weights + 1) - special.gammaln(weights - self.half + 1)
        return ways

    def by_weight(self, p: float, shift: float = 0) -> tuple[Vector, Vector]:
        """Each number of faults, and the chance that a shot has so many and fails."""
        mean = p * self.facts["faultsPerRate"]
        weights = np.arange(self.half, 2 * mean + 10 * self.half + 30, dtype=float)
        x = self.x(weights) - self.origin
        level, slope = self.fit.coefficients
        log = np.where(
            x < 0,
            level + min(1, slope) * x,
            np.interp(x, self.known, self.logs) + np.maximum(0, x - self.known[-1]),
        )
        below = np.column_stack([np.ones(len(x)), np.minimum(0, x)])
        log += shift * np.sqrt(((below @ self.fit.covariance) * below).sum(axis=1))
        return weights, stats.poisson.pmf(weights, mean) * -np.expm1(-np.exp(np.minimum(log, 5)))

    def per_round(self, p: float, shift: float = 0) -> float:
        """A block's failures in both bases."""
        failing = min(1 - 1e-9, self.by_weight(p, shift)[1].sum())
        return float(-2 * math.log1p(-failing) / self.facts["rounds"])

    def supported(self) -> tuple[float, float]:
        """The error rates at which most failures have a weight that was sampled."""
        lightest, heaviest = (self.measured[i]["faults"] for i in (0, -1))
        good = []
        for p in np.geomspace(1e-5, 1e-2, 301):
            weights, chances = self.by_weight(p)
            if chances[(weights >= lightest) & (weights <= heaviest)].sum() > chances.sum() / 2:
                good.append(float(f"{p:.2g}"))
        middle = (lightest + heaviest) / 2 / self.facts["faultsPerRate"]
        return (good[0], good[-1]) if good else (middle, middle)

    def as_points(self) -> list[Point]:
        """What direct sampling would give at three supported rates, for the fit over codes."""
        low, high = self.supported()
        points = []
        for p in np.geomspace(min(high, max(low, 1e-3)), high, 3):
            shots = round(FAILURES / self.by_weight(p)[1].sum())
            points.append(Point({**self.facts, "p": float(f"{p:.3g}")}, shots, FAILURES, 0, 0))
        return points

    def describe(self) -> dict[str, Any]:
        low, high = self.supported()
        return {
            "code": self.points[0].code,
            "definition": self.facts["definition"],
            "lowestErrorRate": low,
            "highestErrorRate": high,
            "slope": round(float(self.fit.coefficients[1]), 3),
            **{
                edge: [round(math.log(self.per_round(p, shift)), 4) for p in RATES]
                for edge, shift in (("best", -BAND), ("mean", 0), ("worst", BAND))
            },
        }
