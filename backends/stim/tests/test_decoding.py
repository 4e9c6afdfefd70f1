"""The decoder, judged by matching and by BP-LSD on the same shots."""

import numpy as np
import pymatching
import pytest
import sinter
import stim
from ldpc import BpLsdDecoder
from qweft_calibration import decoding, graph, loss, noise, spectrum
from scipy import sparse
from test_spectrum import circuit


def surface(distance, p):
    return stim.Circuit.generated(
        "surface_code:rotated_memory_z",
        distance=distance,
        rounds=distance,
        after_clifford_depolarization=p,
        after_reset_flip_probability=p,
        before_measure_flip_probability=p,
    )


@pytest.fixture(scope="module")
def block():
    settings = "code=244,4,8", "hardware.error-rate=3e-3", "hardware.coherence-time=1e30"
    return stim.Circuit(circuit("qreg q[4]; creg c[4]; measure q -> c;", *settings).stdout)


@pytest.mark.parametrize("decomposed", [False, True])
def test_as_a_sinter_decoder_it_fails_about_as_seldom_as_matching_on_a_patch(decomposed):
    own = surface(5, 5e-3)
    events, actual = own.compile_detector_sampler(seed=1).sample(4000, separate_observables=True)
    whole = own.detector_error_model(decompose_errors=True)
    matched = pymatching.Matching.from_detector_error_model(whole).decode_batch(events)
    found = sinter.predict_observables(
        dem=whole if decomposed else noise.split_error_model(own),
        dets=events,
        decoder="own",
        custom_decoders={"own": decoding.Decoder()},
    )
    assert 10 < (found != actual).sum() <= 1.25 * (matched != actual).sum()


def test_it_fails_less_often_than_bp_lsd_on_a_block(block):
    faults = spectrum.Faults(block)
    part, drawn = faults.part, faults.as_sets(faults.pick((300, 75), np.random.default_rng(1)))
    judge = BpLsdDecoder(
        part.checks,
        error_channel=list(part.priors),
        bp_method="minimum_sum",
        ms_scaling_factor=0.8,
        max_iter=5,
    )
    syndromes = graph.parities(drawn, part.checks)
    judged = sparse.csr_matrix([judge.decode(shot).copy() for shot in syndromes.toarray()])
    judge_fails = np.count_nonzero(graph.parities(drawn + judged, part.observables).getnnz(axis=1))
    assert 0 < faults.decode(drawn)[0].sum() < judge_fails
    assert graph.parities(drawn + faults.correct(syndromes), part.checks).nnz == 0


def test_failures_on_half_a_logical_operator_are_seldom_the_decoders():
    faults = spectrum.Faults(surface(3, 1e-3))
    wrong, blamed = faults.decode(faults.as_sets(faults.pick((4000, 2), np.random.default_rng(1))))
    assert wrong.sum() > 50 and blamed.sum() < 0.1 * wrong.sum()


def test_knowing_the_lost_atoms_halves_the_failures(block):
    losses = loss.Losses(block)
    faults, erased = losses.draw_with_loss(400, 0.02, np.random.default_rng(1))
    told, untold = (losses.decode(faults, own)[0].sum() for own in (erased, None))
    assert untold > 30 and told < untold / 2


def test_any_erasure_of_fewer_faults_than_the_distance_is_corrected():
    faults, rng = spectrum.Faults(surface(3, 1e-3)), np.random.default_rng(1)
    pairs = [rng.choice(len(faults.cumulative), 2, replace=False) for _ in range(2000)]
    both = faults.as_sets(pairs)
    assert faults.decode(both)[0].any()
    assert not faults.decode(both, both)[0].any()
