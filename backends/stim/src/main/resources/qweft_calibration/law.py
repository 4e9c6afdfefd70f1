"""Fits one law to all sampled codes, for the codes that were not sampled."""

import math
from typing import Any

import numpy as np

from .fit import BAND, ENOUGH_FAILURES, SCATTER, TERMS, Fit, Point, own_terms, per_round, regress

Form = tuple[str, ...]
PLAIN: Form = ("1", "ln k", "h", "h ln p")
# With "h ln w" the threshold depends on the check weight, and with "h ln k" on the grid.
FORMS: list[Form] = [
    PLAIN + more for more in (("ln w",), ("h ln w",), ("ln w", "h ln w"), ("ln w", "h ln k"))
]
HELD_OUT = 2


def by_code(points: list[Point]) -> dict[str, list[Point]]:
    """The smallest code comes first."""
    codes: dict[str, list[Point]] = {}
    for point in sorted(points, key=lambda point: point["n"]):
        codes.setdefault(point.code, []).append(point)
    return codes


def fit_once(points: list[Point], form: Form) -> Fit | None:
    """Terms that the form leaves out get the coefficient 0."""
    if not points:
        return None
    chosen = np.eye(len(TERMS))[[TERMS.index(term) for term in form]]
    terms = np.array([own_terms(point) for point in points]) @ chosen.T
    fit = regress(points, terms, np.array([point["rounds"] / 2 for point in points]), SCATTER)
    if fit is None:
        # With few codes the check weight cannot be told from k and d, so it is left out.
        return None if form == PLAIN else fit_once(points, PLAIN)
    return Fit(fit.coefficients @ chosen, chosen.T @ fit.covariance @ chosen, fit.dispersion)


def fit_memory(points: list[Point], form: Form = FORMS[0]) -> Fit | None:
    """A block's failures in a round. One basis sees half of them.

    All the points of one code err together, so the covariance is the jackknife's over the codes
    wherever that is the wider.
    """
    whole = fit_once(points, form)
    parts = [fit_once([x for x in points if x.code != code], form) for code in by_code(points)]
    found = [part.coefficients for part in parts if part is not None]
    if whole is None or len(found) < len(parts):
        return whole
    jackknife = np.cov(np.array(found).T, bias=True) * (len(found) - 1)
    far = own_terms(Point({"k": 16, "d": 30, "checkWeight": 5, "p": 1e-3}, 0, 0, 0, 0))
    wider = max(whole.covariance, jackknife, key=lambda matrix: float(far @ matrix @ far))
    return Fit(whole.coefficients, wider, whole.dispersion)


def predictions(fit: Fit | None, points: list[Point]) -> list[dict[str, Any]]:
    """One code at each error rate. `deviation` is the fit's standard error of the logarithm."""
    rows = []
    for p in sorted({point["p"] for point in points}):
        own = [point for point in points if point["p"] == p]
        if fit is not None and sum(point.failures for point in own) >= ENOUGH_FAILURES:
            terms = own_terms(own[0])
            rows.append(
                {
                    "code": own[0].code,
                    "p": p,
                    "predictedOverMeasured": fit.predict(terms) / per_round(own)[1],
                    "deviation": math.sqrt(terms @ fit.covariance @ terms),
                }
            )
    return rows


def each_held_out(points: list[Point], form: Form) -> list[dict[str, Any]]:
    """Predicts each code from a fit that did not see it."""
    return [
        row
        for code, own in by_code(points).items()
        for row in predictions(fit_once([x for x in points if x.code != code], form), own)
    ]


def misfit(rows: list[dict[str, Any]]) -> float:
    """The root mean square of the logarithms of predicted over measured."""
    logs = [math.log(row["predictedOverMeasured"]) ** 2 for row in rows]
    return math.sqrt(sum(logs) / len(logs)) if logs else 0.0


def choose(points: list[Point]) -> tuple[Fit | None, dict[str, Any]]:
    """The law, and how it was tested. The largest codes have no say in its form."""
    codes = by_code(points)
    largest = list(codes)[-HELD_OUT:]
    rest = [point for point in points if point.code not in largest]
    scores = {form: misfit(each_held_out(rest, form)) for form in FORMS}
    form = min(FORMS, key=scores.__getitem__)
    blind = fit_memory(rest, form)
    held = [row for code in largest for row in predictions(blind, codes[code])]
    # A single code strays from the law by the scatter, however well the law is known.
    for row in held:
        row["band"] = math.exp(BAND * math.hypot(row.pop("deviation"), scores[form]))
    misses = [abs(math.log(x["predictedOverMeasured"])) / math.log(x["band"]) for x in held]
    return fit_memory(points, form), {
        "forms": [{"terms": list(own), "misfit": score} for own, score in scores.items()],
        "scatter": scores[form],
        "widening": max([1.0, *misses]),
        "largestHeldOut": held,
        "heldOut": each_held_out(points, form),
    }
