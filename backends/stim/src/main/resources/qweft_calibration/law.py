"""Fits a law to each family of sampled codes, for the codes that were not sampled.

With h = ceil(d/2), the logarithm of a code's failures in a round is its level at the error rate
ANCHOR, plus h ln(p / ANCHOR) times a slope. The slope is at most 1 below the anchor, and steeper
above it, where the threshold is near. Codes with the same parameters differ, so the level and both
slopes have a random part, whose variance is that among the sampled codes.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import linalg

from .curves import Curve, DirectCurve
from .fit import BAND, Fit, Vector

Sampled = Curve | DirectCurve
# w is the mean check weight. The last term is 0 below the anchor.
TERMS = ["1", "ln k", "h", "h ln p", "ln w", "h ln w", "h ln k", "h ln(p/anchor) above it"]
ANCHOR, LOW_RATE = 4e-3, 1e-3
# Each family begins at a mean check weight. Chains have mostly columns of weight 2 or less.
FAMILIES = {"chains": 0.0, "stores": 5.6}
# A family with fewer sampled codes has no law of its own.
FEWEST_CODES, HELD_OUT = 7, 2
# The level's terms, of which as many are used as the codes can tell apart.
LEVEL_TERMS = ["1", "h", "ln k", "h ln w"]
# The level's random part is in proportion to hypot(h, SMALL_HALF): codes differ in their
# thresholds, which counts h times, and in their prefactors.
SMALL_HALF = 4
# A few codes say little about a variance, so each is pooled with so many codes of this scatter.
PRIOR_CODES, PRIOR_SCATTER = 2, 0.1
# An unsampled code is priced so many standard deviations above the law, which is the 90% quantile,
# or more if a held-out code would else fail over MOST_HOPEFUL times as often as its price.
LEAST_QUANTILE, MOST_QUANTILE, MOST_HOPEFUL = 1.28, 4, 2


def terms_of(facts: dict[str, Any], p: float) -> Vector:
    half, cells, weight = math.ceil(facts["d"] / 2), *np.log([facts["k"], facts["checkWeight"]])
    above = max(0, math.log(p / ANCHOR))
    return np.array(
        [1, cells, half, half * math.log(p), weight, half * weight, half * cells, half * above]
    )


def unit(term: str) -> Vector:
    row: Vector = np.eye(len(TERMS))[TERMS.index(term)]
    return row


def pooled_variance(residuals: Vector, parameters: int) -> float:
    total = (residuals**2).sum() + PRIOR_CODES * PRIOR_SCATTER**2
    return float(total / (len(residuals) - parameters + PRIOR_CODES))


def slope_between(code: Sampled, low: float, high: float) -> float:
    exponent = math.log(code.per_round(high) / code.per_round(low)) / math.log(high / low)
    return float(exponent / code.half)


def fit_level(codes: Sequence[Sampled]) -> Fit | None:
    scales = np.array([math.hypot(code.half, SMALL_HALF) for code in codes])
    levels = np.log([code.per_round(ANCHOR) for code in codes]) / scales
    all_terms = np.array([terms_of(code.facts, ANCHOR) for code in codes]) / scales[:, None]
    for count in range(min(len(LEVEL_TERMS), max(2, len(codes) - 2)), 1, -1):
        chosen = np.array([unit(term) for term in LEVEL_TERMS[:count]])
        terms = all_terms @ chosen.T
        coefficients, _, rank, _ = np.linalg.lstsq(terms, levels)
        if rank == count:
            variance = pooled_variance(levels - terms @ coefficients, count)
            random = np.diag(unit("h") + SMALL_HALF**2 * unit("1"))
            known = chosen.T @ linalg.inv(terms.T @ terms) @ chosen
            return Fit(coefficients @ chosen, variance * (known + random))
    return None


def fit(codes: Sequence[Sampled]) -> Fit | None:
    """Its covariance is that of one more code: the law's own, and the random parts'."""
    law = fit_level(codes) if len(codes) >= 3 else None
    if law is None:
        return None
    below = np.minimum(1, [slope_between(code, LOW_RATE, ANCHOR) for code in codes])
    above = np.array(
        [slope_between(code, ANCHOR, max(code.supported()[1], 1.2 * ANCHOR)) for code in codes]
    )
    for slopes, term in (
        (below, unit("h ln p") - math.log(ANCHOR) * unit("h")),
        (np.maximum(0, above - below.mean()), unit(TERMS[-1])),
    ):
        variance = pooled_variance(slopes - slopes.mean(), 1) * (1 + 1 / len(codes))
        law = Fit(
            law.coefficients + slopes.mean() * term,
            law.covariance + variance * np.outer(term, term),
        )
    return law


def predict(law: Fit, facts: dict[str, Any], p: float, largest_k: int, quantile: float) -> float:
    """Beyond the largest k that was sampled, failures grow in proportion to k."""
    k = min(facts["k"], largest_k)
    terms = terms_of({**facts, "k": k}, p)
    return float(facts["k"] / k * law.predict(terms) * math.exp(quantile * law.deviation(terms)))


def most_hopeful(codes: Sequence[Sampled], held: Sampled, quantile: float) -> float:
    """The most that a code's own curve exceeds the others' price for it, up to its last sample."""
    law, largest_k = fit(codes), max(code.facts["k"] for code in codes)
    assert law is not None
    return max(
        held.per_round(p) / predict(law, held.facts, p, largest_k, quantile)
        for p in np.geomspace(1e-4, held.supported()[1], 40)
    )


def describe(family: str, codes: Sequence[Sampled], law: Fit) -> dict[str, Any]:
    codes = sorted(codes, key=lambda code: code.facts["n"])
    rest = codes[:-HELD_OUT]
    largest = codes[-HELD_OUT:] if len(codes) >= FEWEST_CODES and fit(rest) else []
    quantile = LEAST_QUANTILE
    while quantile < MOST_QUANTILE and any(
        most_hopeful(rest, code, quantile) > MOST_HOPEFUL for code in largest
    ):
        quantile = round(quantile + 0.1, 2)
    return {
        "family": family,
        "fromCheckWeight": FAMILIES.get(family, 0),
        "codes": [code.code for code in codes],
        "terms": TERMS,
        "anchor": ANCHOR,
        "coefficients": law.coefficients.tolist(),
        "covariance": law.covariance.tolist(),
        "quantiles": {"best": -BAND, "price": quantile, "worst": quantile + BAND - LEAST_QUANTILE},
        "largestDistance": max(code.facts["d"] for code in codes),
        "largestK": max(code.facts["k"] for code in codes),
        "lowestErrorRate": min(code.supported()[0] for code in codes),
        "highestErrorRate": max(code.supported()[1] for code in codes),
        "leastFailures": min(code.per_round(code.supported()[0]) for code in codes),
        "heldOut": [
            {
                "code": code.code,
                "overLaw": most_hopeful(rest, code, 0),
                "overPrice": most_hopeful(rest, code, quantile),
            }
            for code in largest
        ],
    }


def laws(codes: Sequence[Sampled]) -> list[dict[str, Any]]:
    """One for each family, or one for all codes if a family has too few."""
    families: dict[str, list[Sampled]] = {name: [] for name in FAMILIES}
    for code in codes:
        reached = [name for name, least in FAMILIES.items() if code.facts["checkWeight"] >= least]
        families[reached[-1]].append(code)
    if min(map(len, families.values())) < FEWEST_CODES:
        families = {"all codes": list(codes)}
    return [describe(name, own, law) for name, own in families.items() if (law := fit(own))]
