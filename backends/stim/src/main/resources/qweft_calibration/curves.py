"""Turns one code's samples into its failures in a round, at any error rate."""

import math
from typing import Any

import numpy as np
from scipy import special, stats

from .fit import BAND, Point, Vector, regress

# The curve goes through the weights with at least so many failures. A code counts as sampled with
# so many such weights, and so many failures in all.
FAILURES, WEIGHTS, ALL_FAILURES = 3, 2, 12
# The slope below those weights is fitted to the lightest few of them, and to all lighter ones.
FITTED = 4
# An error floor below the samples would not show in them. So the band's worse edge has at most this
# slope, the flattest that has been measured on these codes with any decoder.
FLATTEST = 0.72
RATES = np.geomspace(1e-5, 1e-2, 61)


class Curve:
    """The spectrum is a hazard -ln(1 - f(w)), interpolated over x = ln C(w, h), for h = ceil(d/2).

    An ideal decoder's hazard has slope 1 in x at low weights: it counts the ways to hold a lightest
    failing set, and so falls as p^h. Below the samples the measured slope is continued, but never a
    steeper one than 1.
    """

    def __init__(self, points: list[Point]) -> None:
        self.points = sorted(points, key=lambda point: point["faults"])
        self.facts, self.code = self.points[0].facts, self.points[0].code
        self.half = math.ceil(self.facts["d"] / 2)
        self.measured = [point for point in self.points if point.failures >= FAILURES]
        heaviest = self.measured[:FITTED][-1]["faults"]
        light = [point for point in self.points if point["faults"] <= heaviest]
        known = self.x(np.array([float(point["faults"]) for point in self.measured]))
        self.origin = known[0]
        self.known = known - self.origin
        self.logs = np.log([point.hazards()[1] for point in self.measured])
        x = self.x(np.array([float(point["faults"]) for point in light])) - self.origin
        fit = regress(light, np.column_stack([np.ones(len(x)), x]), np.ones(len(x)))
        assert fit is not None
        self.slope, self.slope_error = fit.coefficients[1], math.sqrt(fit.covariance[1, 1])
        # The level is that of the lightest weights alone, under the slope that is continued.
        lowest = [point for point, place in zip(light, x, strict=True) if place <= 0]
        exposure = np.exp(np.clip(self.slope, 0, 1) * x[: len(lowest)])
        level = regress(lowest, np.ones((len(lowest), 1)), exposure)
        assert level is not None
        self.logs[0], self.level_error = level.coefficients[0], math.sqrt(level.covariance[0, 0])

    @staticmethod
    def is_sampled(points: list[Point]) -> bool:
        counts = [point.failures for point in points if point.failures >= FAILURES]
        return len(counts) >= WEIGHTS and sum(counts) >= ALL_FAILURES

    def x(self, weights: Vector) -> Vector:
        ways: Vector = special.gammaln(weights + 1) - special.gammaln(weights - self.half + 1)
        return ways

    def by_weight(self, p: float, shift: float = 0) -> tuple[Vector, Vector]:
        """Each number of faults, and the chance that a shot has so many and fails.

        `shift` is in standard errors, towards more failures.
        """
        mean = p * self.facts["faultsPerRate"]
        weights = np.arange(self.half, 2 * mean + 10 * self.half + 30, dtype=float)
        x = self.x(weights) - self.origin
        doubt = self.slope_error if self.slope < 1 else 0
        slope = np.clip(self.slope - shift * doubt, 0, FLATTEST if shift > 0 else 1)
        beyond = slope * np.minimum(0, x) + max(1, self.slope) * np.maximum(0, x - self.known[-1])
        log = np.interp(x, self.known, self.logs) + beyond + shift * self.level_error
        return weights, stats.poisson.pmf(weights, mean) * -np.expm1(-np.exp(np.minimum(log, 5)))

    def per_round(self, p: float, shift: float = 0) -> float:
        """A block's failures in both bases."""
        failing = min(1 - 1e-9, self.by_weight(p, shift)[1].sum())
        return float(-2 * math.log1p(-failing) / self.facts["rounds"])

    def supported(self) -> tuple[float, float]:
        """The error rates whose failing shots typically have a weight that was sampled.

        At a low rate a failing shot has about h faults more than the mean.
        """
        lightest, heaviest = (self.measured[i]["faults"] for i in (0, -1))
        low, high = (
            max(RATES[0], (weight - self.half) / self.facts["faultsPerRate"])
            for weight in (lightest, heaviest)
        )
        return float(f"{low:.3g}"), float(f"{high:.3g}")

    def describe(self) -> dict[str, Any]:
        low, high = self.supported()
        lightest = self.measured[:FITTED]
        return {
            "code": self.code,
            "definition": self.facts["definition"],
            "lowestErrorRate": low,
            "highestErrorRate": high,
            "slope": round(float(self.slope), 3),
            "byDecoder": round(
                sum(x.by_decoder for x in lightest) / sum(x.failures for x in lightest), 2
            ),
            **{
                edge: [round(math.log(self.per_round(p, shift)), 3) for p in RATES]
                for edge, shift in (("best", -BAND), ("mean", 0), ("worst", BAND))
            },
        }


class DirectCurve:
    """A power law through a code's direct samples. Below them its exponent is at most ceil(d/2)."""

    def __init__(self, points: list[Point]) -> None:
        self.facts, self.code = points[0].facts, points[0].code
        self.half = math.ceil(self.facts["d"] / 2)
        self.rates = sorted(point["p"] for point in points if point.failures)
        terms = np.array([[1, math.log(point["p"] / self.rates[0])] for point in points])
        fit = regress(points, terms, np.array([point["rounds"] / 2 for point in points]))
        assert fit is not None
        self.level, self.exponent = fit.coefficients

    @staticmethod
    def is_sampled(points: list[Point]) -> bool:
        return len({point["p"] for point in points if point.failures}) >= 2

    def per_round(self, p: float) -> float:
        exponent = self.exponent if p > self.rates[0] else min(self.exponent, self.half)
        return math.exp(self.level + exponent * math.log(p / self.rates[0]))

    def supported(self) -> tuple[float, float]:
        return self.rates[0], self.rates[-1]
