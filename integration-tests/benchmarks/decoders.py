"""Decodes the same shots with each decoder, and checks whole programs against their estimates.

Run it with backends/stim/src/main/resources on PYTHONPATH. It writes its tables into
docs/calibration.md.
"""

import argparse
import json
import subprocess
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import stim
from pages import replace_section
from programs import LAUNCHER, ROOT
from qweft_calibration import decoding, noise
from qweft_calibration.report import rows

PAGE = ROOT / "docs/calibration.md"
# The nearly optimal decoder is too slow for any but a small code.
MEMORIES = [("52,4,4", 3e-3, 500), ("400,16,8", 3.3e-3, 200), ("724,4,13", 4.2e-3, 80)]
CNOTS = "cx q[0], q[2]; cx q[1], q[3]; barrier q; cx q[3], q[0]; cx q[2], q[1];"
# A result in one basis shows only the failures of the other, so the two runs together show all.
IN_EACH_BASIS = [
    f"qreg q[4]; creg c[4]; {turn} barrier q; {CNOTS} barrier q; {turn} measure q -> c;"
    for turn in ("", "h q;")
]
# A circuit has no rounds for the time that blocks wait, so nothing is made to wait.
NO_WAITS = {"acceleration": 1e12, "transfer-time": 0, "decoding-time": 0}
MACHINES: dict[str, dict[str, Any]] = {
    "blocks": {"code": "52,4,4", "hardware.error-rate": 6e-4},
    "memory": {"memory.code": "52,4,4", "patches.distance": 5, "hardware.error-rate": 1e-3},
    "patches": {"patches.distance": 5, "hardware.error-rate": 1.5e-3},
}
FAILURES, SECONDS = 100, 120


def qweft(program: str, settings: dict[str, Any], *arguments: str) -> str:
    options = [f"--set=qweft.{key}={x}" for key, x in {"machines": "chosen", **settings}.items()]
    return subprocess.run(
        [LAUNCHER, *arguments, "-", *options],
        input=program,
        capture_output=True,
        text=True,
        check=True,
    ).stdout


def decoder(circuit: stim.Circuit, name: str) -> Callable[[Any], Any]:
    if name == "tesseract":
        from tesseract_decoder import tesseract

        judge = tesseract.TesseractConfig(dem=circuit.detector_error_model()).compile_decoder()
        return lambda events: np.array([judge.decode(shot) for shot in events])
    compiled = decoding.Compiled(noise.split_error_model(circuit), name)
    return lambda events: np.unpackbits(
        compiled.decode_shots_bit_packed(
            bit_packed_detection_event_data=np.packbits(events, axis=1, bitorder="little")
        ),
        axis=1,
        count=circuit.num_observables,
        bitorder="little",
    )


def decoders() -> str:
    body = []
    for code, rate, shots in MEMORIES:
        _, k, d = map(int, code.split(","))
        settings = {"code": code, "hardware.error-rate": rate, "hardware.coherence-time": 1e30}
        program = f"qreg q[{k}]; creg c[{k}]; measure q -> c;"
        circuit = stim.Circuit(qweft(program, settings, "compile", "--backend=stim"))
        sampler = circuit.compile_detector_sampler(seed=1)
        events, actual = sampler.sample(shots, separate_observables=True)
        cells = []
        for name in ["bplsd", "relay", "tesseract"][: 3 if d <= 4 else 2]:
            decode = decoder(circuit, name)
            start = time.process_time()
            wrong = (decode(events) != actual).any(axis=1).sum()
            cells.append(f"{wrong}, {1e3 * (time.process_time() - start) / shots / d:.2g} ms")
        body.append([f"[[{code}]]", rate, shots, *cells, ""][:6])
        print(body[-1], flush=True)
    return rows(["code", "p", "shots", "BP-LSD", "Relay-BP, then BP-LSD", "Tesseract"], body)


def sampled(program: str, settings: dict[str, Any]) -> tuple[int, int]:
    """The failed shots, and all shots."""
    circuit = stim.Circuit(qweft(program, settings, "compile", "--backend=stim"))
    decode, sampler = decoder(circuit, "bplsd"), circuit.compile_detector_sampler(seed=1)
    shots = wrong = 0
    start = time.process_time()
    while wrong < FAILURES and time.process_time() - start < SECONDS:
        events, actual = sampler.sample(20, separate_observables=True)
        wrong += int((decode(events) != actual).any(axis=1).sum())
        shots += len(events)
    return wrong, shots


def programs() -> str:
    body = []
    for machine, own in MACHINES.items():
        settings = {"architecture": machine, "budget": 0.9, "objective": "qubits", **own}
        settings |= {f"hardware.{key}": value for key, value in NO_WAITS.items()}
        expected = np.mean(
            [
                json.loads(qweft(program, settings, "estimate", "--format=json"))["errors"]["total"]
                for program in IN_EACH_BASIS
            ]
        )
        runs = [sampled(program, settings) for program in IN_EACH_BASIS]
        measured = sum(-np.log1p(-wrong / shots) for wrong, shots in runs)
        counts = [f"{wrong} of {shots}" for wrong, shots in runs]
        ratio = f"{expected / measured:.2f}" if measured else ""
        body.append([machine, own["hardware.error-rate"], *counts, f"{expected:.2g}", ratio])
        print(body[-1], flush=True)
    return rows(["machine", "p", "failed in Z", "failed in X", "estimate", "over their sum"], body)


def main() -> None:
    parts = {"decoders": decoders, "programs": programs}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=parts)
    name = parser.parse_args().part
    table = parts[name]()
    print(table)
    replace_section(PAGE, name, table)


if __name__ == "__main__":
    main()
