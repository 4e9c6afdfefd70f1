"""A failure spectrum, judged by splitting; and the manual's way to decode a circuit."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sinter
import stim
from qweft_calibration import curves, fit, spectrum
from qweft_calibration.tasks import Task

ROOT = Path(__file__).parents[3]
QWEFT = ["bash", ROOT / "bundles/distribution/target/qweft/bin/qweft"]
RATE = 4e-3


def circuit(program, *settings):
    options = [f"--set=qweft.{setting}" for setting in ("machines=chosen", *settings)]
    command = [*QWEFT, "compile", "-", "--backend=stim", *options]
    return subprocess.run(command, input=program, text=True, capture_output=True, check=True)


def fails(faults, shots):
    return faults.decode(faults.as_sets(shots))[0]


def split(faults, rates, rng):
    """The chance of failure at the last rate over the first, by walks among failing sets."""
    starts = faults.pick((2000, 4), rng)
    walkers = [list(own) for own, wrong in zip(starts, fails(faults, starts), strict=True) if wrong]
    ratio = 1.0
    for rate, lower in zip(rates, rates[1:], strict=False):
        mean, sizes = faults.mean * rate / RATE, []
        for step in range(150):
            moved = [moved_set(own, mean, faults, rng) for own in walkers[:150]]
            walkers = [
                new if wrong else old
                for old, new, wrong in zip(walkers, moved, fails(faults, moved), strict=False)
            ]
            sizes += [len(own) for own in walkers if step >= 50]
        ratio *= np.mean((lower / rate) ** np.array(sizes)) * np.exp(mean * (1 - lower / rate))
    return ratio


def moved_set(state, mean, faults, rng):
    """One Metropolis step on a Poisson number of faults."""
    if rng.random() < 0.5:
        other, odds = state + faults.pick(1, rng), mean / (len(state) + 1)
    else:
        gone = rng.integers(len(state))
        other, odds = state[:gone] + state[gone + 1 :], len(state) / mean
    return other if rng.random() < odds else state


def test_a_spectrum_and_splitting_agree_on_a_tenth_of_the_error_rate():
    settings = "code=20,4,2", f"hardware.error-rate={RATE}", "hardware.coherence-time=1e30"
    text = circuit("qreg q[4]; creg c[4]; measure q -> c;", *settings).stdout
    faults, rng = spectrum.Faults(stim.Circuit(text)), np.random.default_rng(1)
    facts = dict(n=20, k=4, d=2, rounds=2, cyclic=True, faultsPerRate=faults.mean / RATE)
    curve = curves.Curve(
        [
            fit.Point(
                {**facts, "faults": w},
                2000,
                fails(faults, faults.pick((2000, w), rng)).sum(),
                0,
                0,
            )
            for w in (1, 2, 3, 4, 6)
        ]
    )
    high, low = (curve.by_weight(p)[1].sum() for p in (RATE, RATE / 10))
    assert split(faults, np.geomspace(RATE, RATE / 10, 4), rng) == pytest.approx(
        low / high, rel=0.3
    )


@pytest.mark.parametrize("machine", ["code=52,4,4", "architecture=patches"])
def test_a_ghz_state_has_parities_and_detectors_that_name_their_basis(machine):
    program = "qreg q[3]; creg c[3]; h q[0]; cx q[0], q[1]; cx q[1], q[2]; measure q -> c;"
    text = circuit(program, machine).stdout
    assert set(re.findall(r"OBSERVABLE_INCLUDE\((\d+)", text)) == {"3", "4"}
    # This refuses an observable or a detector that is random.
    places = stim.Circuit(text).detector_error_model().get_detector_coordinates()
    assert {len(place) for place in places.values()} == {3}
    assert len({tuple(place) for place in places.values()}) > 0.9 * len(places)
    assert {place[-1] for place in places.values()} == {0, 1}


def test_bit_flips_fire_only_z_checks_and_idle_noise_is_the_estimates():
    text = circuit("qreg q[4]; creg c[4]; measure q -> c;", "code=52,4,4").stdout
    flips = re.sub(r"DEPOLARIZE\d|Z_ERROR", "X_ERROR", re.sub(r"MX\(.*?\)", "MX", text))
    model = stim.Circuit(flips).detector_error_model().flattened()
    places = model.get_detector_coordinates()
    fired = {
        t.val
        for e in model
        if e.type == "error"
        for t in e.targets_copy()
        if t.is_relative_detector_id()
    }
    assert {places[detector][-1] for detector in fired} == {1}
    shown = subprocess.check_output([*QWEFT, "codes", "show", "52,4,4"], text=True)
    first_round = text[: text.index("MX")]
    idle = sum(map(float, re.findall(r"DEPOLARIZE1\((.*?)\)", first_round)))
    waiting = int(re.search(r"roundTime +(\d+)", shown)[1]) / 10e9
    transfers, loss = 2 * 2e-4 / 2, 2e-4
    assert idle == pytest.approx(waiting + transfers + loss, rel=1e-4)


def test_the_decoder_corrects_every_single_fault_on_the_smallest_patches(tmp_path):
    options = ["--export", "--experiment=patches,folds", "--error-rate=1e-3", "-o", tmp_path]
    subprocess.run([*QWEFT, "calibrate", *options], check=True)
    circuits = [stim.Circuit.from_file(path) for path in tmp_path.glob("*s-3-*.stim")]
    assert len(circuits) == 4
    for faults in map(spectrum.Faults, circuits):
        assert not fails(faults, [[one] for one in range(len(faults.cumulative))]).any()


def test_a_ladder_has_three_weights_even_if_one_seems_saturated_by_chance():
    facts = dict(n=18, d=4, rounds=10, checkWeight=6, family="bicycle")
    ladder = spectrum.Ladder(Task("", json.dumps(facts), "relay-beam"))

    def so_far(task):
        light = json.loads(task.facts)["faults"] < 4
        return sinter.AnonTaskStats(shots=400 if light else 32, errors=40 if light else 32)

    rung = ladder.next(so_far, lambda task: so_far(task).errors >= 40)
    assert json.loads(rung.facts)["faults"] == 4


def test_a_circuit_without_an_observable_comes_with_a_warning():
    assert (
        "no observable"
        in circuit("qreg q[1]; creg c[1]; h q; measure q -> c;", "code=52,4,4").stderr
    )


def test_the_manuals_script_decodes_a_circuit(tmp_path):
    text = circuit("qreg q[4]; creg c[4]; measure q -> c;", "code=52,4,4").stdout
    (tmp_path / "circuit.stim").write_text(text)
    section = (ROOT / "docs/atoms.md").read_text().split("## The Stim circuit")[1]
    (script,) = re.findall(r"```python\n(.*?)```", section, re.DOTALL)
    (tmp_path / "decode.py").write_text(script)
    printed = subprocess.check_output([sys.executable, "decode.py"], cwd=tmp_path, text=True)
    errors, shots = map(int, printed.split())
    assert shots == 1000 and errors < 30
