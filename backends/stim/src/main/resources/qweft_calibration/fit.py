"""Fits failure rates to the samples by maximum likelihood."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np
import numpy.typing as npt
from scipy import stats

Vector = npt.NDArray[np.float64]
BAND = 1.96
# A point with fewer failures says too little to be relied on alone.
ENOUGH_FAILURES = 10
Key = TypeVar("Key")


@dataclass(frozen=True)
class Point:
    """One task's samples. `flips` counts the observables that were wrong, and `by_decoder` the
    failures that a better decoder would have avoided."""

    facts: dict[str, Any]
    shots: int
    failures: int
    flips: int
    discards: int
    by_decoder: int = 0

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

    def predict(self, terms: Vector) -> float:
        return math.exp(self.coefficients @ terms)

    def deviation(self, terms: Vector) -> float:
        """The standard deviation of the prediction's logarithm."""
        return math.sqrt(max(0.0, float(terms @ self.covariance @ terms)))

    def interval(self, index: int, scale: Callable[[float], float]) -> dict[str, float]:
        value = self.coefficients[index]
        margin = BAND * math.sqrt(self.covariance[index, index])
        low, high = sorted((scale(value - margin), scale(value + margin)))
        return {"value": scale(value), "low": low, "high": high}


def regress(points: list[Point], terms: Vector, exposure: Vector, scatter: float = 0) -> Fit | None:
    """Fits ln(failures in a shot) = ln(exposure) + terms . coefficients.

    Points may differ by more than shot noise, so a point's weight stops growing with its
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
    return Fit(coefficients, np.linalg.inv(information) * max(1, dispersion))


def by(points: Iterable[Point], key: Callable[[Point], Key]) -> dict[Key, list[Point]]:
    groups: dict[Key, list[Point]] = {}
    for point in points:
        groups.setdefault(key(point), []).append(point)
    return groups
