"""Fits failure rates to the samples by maximum likelihood."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
from scipy import optimize, stats

Vector = npt.NDArray[np.float64]
BAND = 1.96
TERMS = ["1", "ln k", "h", "h ln p", "ln w", "h ln w", "h ln k"]
# A held-out point with fewer failures says too little to judge a prediction by.
ENOUGH_FAILURES = 10
SCATTER = 0.2


@dataclass(frozen=True)
class Point:
    """One task's samples. `flips` counts the observables that were wrong."""

    facts: dict[str, Any]
    shots: int
    failures: int
    flips: int
    discards: int

    def __getitem__(self, key: str) -> Any:
        return self.facts[key]

    @property
    def code(self) -> str:
        if "n" not in self.facts:
            return f"d = {self['d']}"
        kind = "" if self.facts.get("cyclic", True) else " not cyclic"
        return f"[[{self['n']},{self['k']},{self['d']}]]{kind}"

    def hazards(self) -> tuple[float, float, float]:
        """The mean number of failures in a shot, between its 95% Clopper-Pearson limits."""
        good = self.shots - self.failures
        low = stats.beta.ppf(0.025, self.failures, good + 1) if self.failures else 0.0
        high = stats.beta.ppf(0.975, self.failures + 1, good) if good else 1.0
        low, mean, high = (
            -math.log1p(-min(share, 1 - 0.1 / self.shots))
            for share in (low, self.failures / self.shots, high)
        )
        return low, mean, high


@dataclass(frozen=True)
class Fit:
    coefficients: Vector
    covariance: Vector
    dispersion: float

    def predict(self, terms: Vector) -> float:
        return math.exp(self.coefficients @ terms)

    def interval(self, index: int, scale: Callable[[float], float]) -> dict[str, float]:
        value = self.coefficients[index]
        margin = BAND * math.sqrt(self.covariance[index, index])
        low, high = sorted((scale(value - margin), scale(value + margin)))
        return {"value": scale(value), "low": low, "high": high}


def regress(points: list[Point], terms: Vector, exposure: Vector, scatter: float = 0) -> Fit | None:
    """Fits ln(failures in a shot) = ln(exposure) + terms . coefficients.

    Codes of one k and d differ by more than shot noise, so a point's weight stops growing with its
    failures: `scatter` is the variance of the logarithm that remains with endless shots. What is
    left over still widens the covariance.
    """
    shots = np.array([point.shots for point in points], float)
    failures = np.array([point.failures for point in points], float)
    seen = failures > 0
    if not seen.any() or np.linalg.matrix_rank(terms[seen]) < terms.shape[1]:
        return None
    hazard = np.array([point.hazards()[1] for point in points])
    coefficients = np.linalg.lstsq(terms[seen], np.log(hazard[seen] / exposure[seen]))[0]
    for _ in range(300):
        mean = np.clip(exposure * np.exp(terms @ coefficients), 1e-300, 20)
        chance = -np.expm1(-mean)
        slope = shots * mean * np.exp(-mean)
        variance = shots * chance * np.exp(-mean) + scatter * slope**2
        information = terms.T @ (terms * (slope**2 / variance)[:, None])
        residual = failures - shots * chance
        step = np.linalg.solve(information, terms.T @ (slope * residual / variance))
        coefficients = coefficients + step / max(2, np.abs(terms @ step).max())
    spare = len(points) - terms.shape[1]
    dispersion = float((residual**2 / variance).sum() / spare) if spare else 1.0
    return Fit(coefficients, np.linalg.inv(information) * max(1, dispersion), dispersion)


def terms_of(k: int, d: int, weight: float, p: float) -> Vector:
    half = math.ceil(d / 2)
    cells, checks = math.log(k), math.log(weight)
    return np.array([1, cells, half, half * math.log(p), checks, half * checks, half * cells])


def own_terms(point: Point, extra_rate: float = 0) -> Vector:
    return terms_of(point["k"], point["d"], point["checkWeight"], point["p"] + extra_rate)


def per_round(points: list[Point]) -> tuple[float, float, float]:
    """Twice the mean of the bases' failures in a round, between its limits."""
    shots = sum(point.shots for point in points)
    pooled = Point({}, shots, sum(point.failures for point in points), 0, 0)
    low, mean, high = (2 * hazard / points[0]["rounds"] for hazard in pooled.hazards())
    return low, mean, high


def plain_rate(point: Point, memory: list[Point], fit: Fit) -> float:
    """What plain memory does on the same code at the same rate: as measured, if it was."""
    own = [other for other in memory if (other.code, other["p"]) == (point.code, point["p"])]
    enough = sum(other.failures for other in own) >= ENOUGH_FAILURES
    return per_round(own)[1] if enough else fit.predict(own_terms(point))


def ratio(points: list[Point], expected: Iterable[float]) -> Fit | None:
    """The logarithm of measured over expected failures."""
    return regress(points, np.ones((len(points), 1)), np.array(list(expected)), 0.05)


def idle_weight(points: list[Point], memory: list[Point], fit: Fit) -> dict[str, float] | None:
    """The w for which idle noise e in a round fails as often as the error rate p + w e does."""

    def excess(weight: float) -> Fit | None:
        return ratio(
            points,
            (
                plain_rate(point, memory, fit)
                * point["rounds"]
                / 2
                * fit.predict(own_terms(point, weight * point["idle"]) - own_terms(point))
                for point in points
            ),
        )

    def root(edge: str) -> float:
        def gap(weight: float) -> float:
            found = excess(weight)
            return 0.0 if found is None else found.interval(0, float)[edge]

        return 0.0 if gap(0) <= 0 else 1.0 if gap(1) >= 0 else float(optimize.brentq(gap, 0, 1))

    return None if excess(0) is None else {edge: root(edge) for edge in ("value", "low", "high")}


def gadget_factors(of: Callable[[str], list[Point]], fit: Fit) -> dict[str, Any]:
    """How the gadgets compare with what their blocks' rounds alone would give."""
    memory, cnots, gppms = of("memory"), of("cnot"), of("gppm")
    factors: dict[str, Any] = {"idleWeight": idle_weight(of("idle"), memory, fit)}
    # Half of the experiment's rounds follow a gate, and each gate has two of them.
    found = ratio(cnots, (plain_rate(x, memory, fit) * x["rounds"] / 2 for x in cnots))
    factors["cnotRounds"] = found and found.interval(0, lambda log: 4 * (math.exp(log) - 1))
    # The three parts together are expected to show all the failures of blocks and helpers, which
    # run about as many rounds as each other.
    found = ratio(
        gppms, (plain_rate(x, memory, fit) * (x["rounds"] + x["helperRounds"]) / 3 for x in gppms)
    )
    factors["gppmFactor"] = found and found.interval(0, lambda log: 2 * math.exp(log) - 1)
    return factors


def injection_factor(points: list[Point]) -> dict[str, float] | None:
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


def fit_surface(points: list[Point], steps: Callable[[Point], float]) -> dict[str, Any] | None:
    """a and t in a (p/t)^((d+1)/2) for one of a shot's steps. One basis sees half of that."""
    if not points:
        return None
    halves = np.array([(point["d"] + 1) / 2 for point in points])
    rates = np.array([point["p"] for point in points])
    exposure = rates**halves / 2 * np.array([steps(point) for point in points])
    fit = regress(points, np.column_stack([np.ones(len(points)), halves]), exposure, 0.05)
    if fit is None:
        return None
    return {
        "prefactor": fit.interval(0, math.exp),
        "threshold": fit.interval(1, lambda log: math.exp(-log)),
    }
