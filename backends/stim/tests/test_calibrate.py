"""The whole command, from its first-use install to an estimate that uses its fit."""

import json
import math
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
import sinter

ROOT = Path(__file__).parents[3]
QWEFT = ["bash", ROOT / "bundles/distribution/target/qweft/bin/qweft"]
ENVIRONMENT = ROOT / "integration-tests/target/calibration"
MEMORY = [
    "--experiment",
    "memory",
    "--code",
    "52,4,4",
    "--error-rate",
    "3e-3,4e-3",
    "--max-errors",
    "100000",
]


def calibrate(folder, *options):
    return [
        *QWEFT,
        "calibrate",
        "-o",
        folder,
        "--environment",
        ENVIRONMENT,
        "--workers=1",
        *options,
    ]


def run(command):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=300).stdout


@contextmanager
def started(command):
    with subprocess.Popen(command) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(holds):
    for _ in range(3000):
        if holds():
            return
        time.sleep(0.1)
    pytest.fail("this never happened")


def batches(folder):
    path = folder / "samples.csv"
    return path.read_text().count("\n") - 1 if path.exists() else 0


def shots(folder):
    return [stats.shots for stats in sinter.read_stats_from_csv_files(folder / "samples.csv")]


def test_a_killed_run_resumes_with_nothing_lost_or_counted_twice(tmp_path):
    with started(calibrate(tmp_path, *MEMORY, "--max-shots=10000000")):
        wait_until(lambda: batches(tmp_path) >= 4)
    wait_until(
        lambda: subprocess.run(["pgrep", "-f", str(tmp_path)], capture_output=True).returncode
    )
    before = shots(tmp_path)
    with (tmp_path / "samples.csv").open("a") as file:
        file.write("      1000,        12,         0,")
    run(calibrate(tmp_path, *MEMORY, "--max-shots=1"))
    assert shots(tmp_path) == before
    run(calibrate(tmp_path, *MEMORY, f"--max-shots={max(before) + 50}"))
    assert shots(tmp_path) == [max(before) + 50] * 4


def test_a_cluster_that_loses_a_worker_gives_every_sample_once(tmp_path):
    from distributed import Client

    meeting = tmp_path / "scheduler.json"
    local = ["--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
    local += [f"--scheduler-file={meeting}"]
    dask = [sys.executable, "-m", "dask"]
    with ExitStack() as stack:
        stack.enter_context(started([*dask, "scheduler", "--port=0", *local]))
        worker = [*dask, "worker", "--no-nanny", "--nthreads=1", *local]
        workers = {
            name: stack.enter_context(started([*worker, f"--name={name}"])) for name in ("a", "b")
        }
        client = stack.enter_context(Client(scheduler_file=meeting, timeout=120))
        client.wait_for_workers(2)
        doomed = next(x for x, w in client.scheduler_info()["workers"].items() if w["name"] == "a")
        options = [*MEMORY, "--max-shots=2500", "--scheduler", client.scheduler.address]
        job = stack.enter_context(started(calibrate(tmp_path, *options)))
        wait_until(lambda: batches(tmp_path) >= 1 and client.processing()[doomed])
        workers["a"].kill()
        assert job.wait(300) == 0
        assert list(client.nthreads().values()) == [1]
    assert shots(tmp_path) == [2500] * 4


def test_a_users_fit_prices_an_estimate(tmp_path):
    codes = [f"--code={code}" for code in ("45,9,3", "52,4,4", "164,4,6")]
    options = [
        "--experiment=memory",
        "--error-rate=4e-3,8e-3",
        "--max-errors=10",
        "--max-shots=400",
    ]
    run(calibrate(tmp_path, *codes, *options))
    command = [*QWEFT, "estimate", ROOT / "docs/examples/mirror.qasm", "--format=json"]
    estimate = json.loads(
        run([*command, f"--set=qweft.calibration={tmp_path}", "--set=qweft.code=3700,4,29"])
    )
    sampled = {"largestDistance": 6, "lowestErrorRate": 4e-3, "highestErrorRate": 8e-3}
    assert estimate["uncertainty"]["sampled"] == {**sampled, "chosenCode": False}
    assert "out of that range" in " ".join(estimate["assumptions"])


def test_a_whole_program_fails_within_three_times_its_estimate(tmp_path):
    program, circuit = tmp_path / "cnot.qasm", tmp_path / "cnot.stim"
    program.write_text("qreg q[4]; creg c[4]; barrier q; cx q[0], q[3]; barrier q; measure q -> c;")
    options = ["code=52,4,4", "hardware.error-rate=1e-3", "hardware.coherence-time=1e30"]
    options = [f"--set=qweft.{option}" for option in options]
    run([*QWEFT, "compile", program, "--backend=stim", "-o", circuit, *options])
    estimate = json.loads(run([*QWEFT, "estimate", program, "--format=json", *options]))
    run(calibrate(tmp_path, "--circuit", circuit, "--max-errors=15"))
    (stats,) = sinter.read_stats_from_csv_files(tmp_path / "samples.csv")
    # Fifteen failures leave the measured rate uncertain by this factor, at three deviations.
    noise = math.exp(3 / math.sqrt(stats.errors))
    # A result in one basis shows half of the failures.
    assert (
        1 / 3 / noise < estimate["errors"]["total"] / 2 / (stats.errors / stats.shots) < 3 * noise
    )


def test_a_cyclic_store_is_sampled_without_its_dependent_checks(tmp_path):
    run(
        calibrate(
            tmp_path, "--export", "--experiment=memory", "--code=15:0+1+4", "--error-rate=1e-3"
        )
    )
    assert {path.name.split("-")[2] for path in tmp_path.glob("*.stim")} == {"346"}


def test_a_users_store_is_refused_until_it_has_its_own_curve(tmp_path):
    code = "bb:3,3:1+x+y:1+x2+y2"
    settings = "architecture=memory", "machines=chosen", f"memory.code={code}"
    command = [*QWEFT, "estimate", ROOT / "docs/examples/mirror.qasm"]
    command += [f"--set=qweft.{setting}" for setting in settings]
    assert b"qweft calibrate --code" in subprocess.run(command, capture_output=True).stderr
    run(calibrate(tmp_path, "--code", code, "--max-errors=20", "--max-shots=20000"))
    printed = run([*command, f"--set=qweft.calibration={tmp_path}"]).decode()
    assert f"[[18,4,4]] has its own samples in {tmp_path}" in printed
