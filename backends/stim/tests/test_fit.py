import json
import math
from pathlib import Path

import numpy as np
import pytest
import sinter
from qweft_calibration import curves, fit, law, report
from scipy.stats import binom, poisson

SHIPPED = Path(__file__).parents[3] / "estimator/calibration"
CODES = [(4, 4, 4.2), (9, 4, 5), (4, 6, 4), (16, 6, 6), (9, 8, 6.5), (25, 8, 5), (4, 10, 4.4)]


def failure(k, d, weight, p):
    return 1e-3 * k * weight**2 * (p / 0.008) ** math.ceil(d / 2)


def drawn(seed, codes):
    rng = np.random.default_rng(seed)
    for n, (k, d, weight) in enumerate(codes):
        for p in (1e-3, 2e-3, 3e-3, 4e-3):
            facts = dict(n=n, k=k, d=d, p=p, rounds=d, checkWeight=weight, cyclic=True)
            chance = -math.expm1(-failure(k, d, weight, p) * d / 2)
            yield fit.Point(facts, 10**6, int(rng.binomial(10**6, chance)), 0, 0)


@pytest.mark.parametrize("seed", range(3))
def test_a_known_law_is_found_again_far_beyond_its_samples(seed):
    found = law.fit_memory(list(drawn(seed, CODES)))
    far = fit.terms_of(16, 20, 5, 5e-4)
    error = abs(math.log(found.predict(far) / failure(16, 20, 5, 5e-4)))
    assert error < min(math.log(2), fit.BAND * math.sqrt(far @ found.covariance @ far))


def test_three_codes_give_a_fit_without_the_check_weight_and_two_give_none():
    assert law.fit_memory(list(drawn(0, CODES[:3]))).coefficients[4] == 0
    assert law.fit_memory(list(drawn(0, CODES[:2]))) is None


def test_a_point_without_failures_is_an_upper_bound():
    point = fit.Point({"experiment": "memory"}, 1000, 0, 0, 0)
    assert point.hazards() == pytest.approx((0, 0, -math.log(0.025) / 1000))
    assert report.row(point)[-1] == "below 3.7e-03"


def test_the_shipped_fit_is_that_of_the_shipped_samples(tmp_path):
    samples = sinter.read_stats_from_csv_files(SHIPPED / "samples.csv")
    report.write_report(tmp_path, samples, "bplsd")
    again, shipped = (json.loads((x / "calibration.json").read_text()) for x in (tmp_path, SHIPPED))
    assert again["memory"]["coefficients"] == pytest.approx(shipped["memory"]["coefficients"])
    assert (tmp_path / "points.md").read_text() == (SHIPPED / "points.md").read_text()
    assert report.checks(again) in (SHIPPED.parents[1] / "docs/calibration.md").read_text()


def test_a_curve_finds_the_rate_of_a_code_that_fails_on_any_three_of_some_faults():
    # A fault is one of the harmful ones with chance 1/20, so their number is Poisson too.
    facts = dict(n=1, k=1, d=5, rounds=2, faultsPerRate=10_000, cyclic=True)
    points = [
        fit.Point({**facts, "faults": w}, 10**6, round(10**6 * binom.sf(2, w, 0.05)), 0, 0)
        for w in (6, 8, 11, 15, 20, 27, 36, 48)
    ]
    ratios = [
        curves.Curve(points).per_round(p) / -poisson.logcdf(2, p * 10_000 / 20)
        for p in (1e-4, 1e-3, 3e-3)
    ]
    assert ratios[1:] == pytest.approx([1, 1], rel=0.15)
    # The first rate lies below every sampled weight, where the curve errs on the safe side.
    assert 1 <= ratios[0] < 2
