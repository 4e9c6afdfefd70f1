import json
import math
from pathlib import Path

import numpy as np
import pytest
import sinter
from qweft_calibration import curves, factors, fit, law, pages, report
from scipy.stats import binom, poisson

SHIPPED = Path(__file__).parents[3] / "estimator/calibration"
CODES = [(4, 4, 4.2), (9, 4, 5), (4, 6, 4), (16, 6, 5.4), (9, 8, 5.2), (25, 8, 5), (4, 10, 4.4)]
FAR = dict(k=16, d=20, checkWeight=5)


def failure(k, d, weight, p, exponent=1):
    return 2e-3 * k * (p * weight / 0.04) ** (exponent * math.ceil(d / 2))


def drawn(seed, codes, exponent=1):
    rng = np.random.default_rng(seed)
    for n, (k, d, weight) in enumerate(codes):
        facts = dict(n=n, k=k, d=d, rounds=d, checkWeight=weight)
        chances = {
            p: -math.expm1(-failure(k, d, weight, p, exponent) * d / 2) for p in (3e-3, 4e-3, 5e-3)
        }
        yield curves.DirectCurve(
            [
                fit.Point({**facts, "p": p}, 10**8, int(rng.binomial(10**8, chance)), 0, 0)
                for p, chance in chances.items()
            ]
        )


@pytest.mark.parametrize("seed", range(3))
def test_a_known_law_is_found_again_far_beyond_its_samples(seed):
    found = law.fit(list(drawn(seed, CODES)))
    middle, price = (law.predict(found, FAR, 5e-4, 25, z) for z in (0, law.LEAST_QUANTILE))
    assert middle == pytest.approx(failure(16, 20, 5, 5e-4), rel=0.3)
    assert price > 2 * middle


def test_no_exponent_is_above_half_the_distance_however_steep_the_samples():
    codes = list(drawn(0, CODES, exponent=1.4))
    high, low = (law.predict(law.fit(codes), FAR, p, 25, 0) for p in (1e-3, 1e-4))
    assert math.log10(high / low) <= 10 + 1e-9
    assert math.log10(codes[-1].per_round(1e-3) / codes[-1].per_round(1e-4)) == pytest.approx(5)


def test_the_quantile_rises_until_a_poor_held_out_code_is_covered():
    codes = list(drawn(0, CODES))
    (plain,) = law.laws(codes)
    codes[-1].level += math.log(8)
    (raised,) = law.laws(codes)
    assert plain["quantiles"]["price"] == law.LEAST_QUANTILE < raised["quantiles"]["price"]
    assert raised["heldOut"][-1]["overLaw"] > 6 and raised["heldOut"][-1]["overPrice"] <= 2


def test_three_codes_give_a_law_and_two_give_none():
    assert len(law.laws(list(drawn(0, CODES[:3])))) == 1
    assert law.laws(list(drawn(0, CODES[:2]))) == []


def test_a_gate_that_lowers_a_patchs_threshold_grows_with_the_distance():
    def points(name):
        patches, threshold = {"surface": (1, 9), "patches": (2, 8), "folds": (1, 6)}[name]
        return [
            fit.Point(
                dict(d=d, p=p * 1e-3, rounds=d),
                10**9,
                round(10**9 * patches * 0.04 * (p / threshold) ** ((d + 1) / 2)),
                0,
                0,
            )
            for d in (3, 5, 7)
            for p in (1, 2)
        ]

    found = factors.of_patches(points)["mean"]
    assert (found["prefactor"], found["threshold"]) == pytest.approx((0.08, 9e-3), rel=0.02)
    assert found["cnot"] == pytest.approx({"factor": 1, "growth": 9 / 8}, rel=0.02)
    assert found["fold"] == pytest.approx({"factor": 1, "growth": 9 / 6}, rel=0.02)


def test_a_point_without_failures_is_an_upper_bound():
    point = fit.Point({"experiment": "memory"}, 1000, 0, 0, 0)
    assert point.hazards() == pytest.approx((0, 0, -math.log(0.025) / 1000))
    assert pages.row(point)[-1] == "below 3.7e-03"


def test_the_shipped_fit_is_that_of_the_shipped_samples_and_holds_its_largest_codes(tmp_path):
    samples = sinter.read_stats_from_csv_files(SHIPPED / "samples.csv")
    report.write_report(tmp_path, samples, "relay-beam")
    again, shipped = (json.loads((x / "calibration.json").read_text()) for x in (tmp_path, SHIPPED))
    assert [own["family"] for own in shipped["laws"]] == ["chains", "stores"]
    for one, other in zip(again["laws"], shipped["laws"], strict=True):
        assert one["coefficients"] == pytest.approx(other["coefficients"])
        assert [own["overPrice"] <= 2 for own in other["heldOut"]] == [True, True]
    assert (tmp_path / "points.md").read_text() == (SHIPPED / "points.md").read_text()
    assert pages.checks(again) in (SHIPPED.parents[1] / "docs/calibration.md").read_text()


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


def test_no_sampled_code_of_the_catalogue_fails_more_often_than_a_smaller_one_of_its_grid():
    place = int(np.abs(np.log(curves.RATES / 1e-3)).argmin())
    by_grid = {}
    for curve in json.loads((SHIPPED / "calibration.json").read_text())["curves"]:
        if "not cyclic" not in curve["code"]:
            n, k, _ = json.loads(curve["code"])[0]
            by_grid.setdefault(k, []).append((n, curve["mean"][place]))
    assert len(by_grid[4]) > 10
    for codes in by_grid.values():
        assert sorted(codes) == sorted(codes, key=lambda code: -code[1])
