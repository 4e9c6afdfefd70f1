"""Decodes the same shots with each decoder, and checks whole programs against their estimates.

Run it with backends/stim/src/main/resources on PYTHONPATH. It writes its tables into
docs/calibration.md.
"""

import argparse
import json
import re
import subprocess
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import stim
from ldpc import BpLsdDecoder
from pages import replace_section
from programs import LAUNCHER, ROOT
from qweft_calibration import decoding, graph, noise
from qweft_calibration.pages import rows

PAGE = ROOT / "docs/calibration.md"
# Each has its code, error rate, rounds and shots, and the shots that BP-LSD has time for.
MEMORIES = [
    ("52,4,4", 3e-3, 4, 1000, 1000),
    ("400,16,8", 3e-3, 8, 300, 300),
    ("1684,4,20", 8.5e-3, 5, 480, 480),
    ("4225,169,18", 3e-3, 6, 320, 2),
]
CNOTS = "cx q[0], q[2]; cx q[1], q[3]; barrier q; cx q[3], q[0]; cx q[2], q[1];"
# A result in one basis shows only the failures of the other, so the two runs together show all.
IN_EACH_BASIS = [
    f"qreg q[4]; creg c[4]; {turn} barrier q; {CNOTS} barrier q; {turn} measure q -> c;"
    for turn in ("", "h q;")
]
MACHINES: dict[str, dict[str, Any]] = {
    "blocks": {"code": "52,4,4"},
    "memory": {"memory.code": "52,4,4", "patches.distance": 5},
    "patches": {"patches.distance": 5},
}
FAILURES, SECONDS = 100, 30


def qweft(program: str, settings: dict[str, Any], *arguments: str) -> str:
    options = [f"--set=qweft.{key}={x}" for key, x in {"machines": "chosen", **settings}.items()]
    return subprocess.run(
        [LAUNCHER, *arguments, "-", *options],
        input=program,
        capture_output=True,
        text=True,
        check=True,
    ).stdout


def bp_lsd(dem: stim.DetectorErrorModel) -> Callable[[Any], Any]:
    """BP-LSD at its best on these codes: a weakly damped run, and where that is not sure and few
    detectors fire, also a strongly damped one."""
    part = graph.joined(graph.parts(dem))
    first, second = (
        BpLsdDecoder(
            part.checks,
            error_channel=list(part.priors),
            bp_method="minimum_sum",
            lsd_method="LSD_CS",
            lsd_order=6,
            ms_scaling_factor=scale,
            max_iter=iterations,
        )
        for scale, iterations in ((0.8, 5), (0.4, 8))
    )
    costs = part.costs()

    def flips(syndrome: Any) -> Any:
        found = [first.decode(syndrome.copy())]
        is_sure = first.converge and found[0].sum() <= syndrome.sum()
        if not is_sure and syndrome.sum() <= 300:
            found.append(second.decode(syndrome.copy()))
        return part.observables @ min(found, key=lambda faults: float(costs @ faults)) & 1

    return lambda events: np.array([flips(shot) for shot in events[:, part.rows].astype(np.uint8)])


def decoder(circuit: stim.Circuit, name: str) -> Callable[[Any], Any]:
    if name == "tesseract":
        from tesseract_decoder import tesseract

        judge = tesseract.TesseractConfig(dem=circuit.detector_error_model()).compile_decoder()
        return lambda events: np.array([judge.decode(shot) for shot in events])
    if name == "bplsd":
        return bp_lsd(noise.split_error_model(circuit))
    compiled = decoding.Compiled(noise.split_error_model(circuit))

    def decode(events: Any) -> Any:
        packed = np.packbits(events, axis=1, bitorder="little")
        flips = compiled.decode_shots_bit_packed(bit_packed_detection_event_data=packed)
        return np.unpackbits(flips, axis=1, count=circuit.num_observables, bitorder="little")

    # Numba's compilation is no part of the time of a shot.
    decode(np.zeros((1, circuit.num_detectors), bool))
    return decode


def memory(code: str, rate: float, rounds: int) -> stim.Circuit:
    """A block in 0 for so many rounds. Its loop has all but the first few of its d rounds."""
    _, k, d = map(int, code.split(","))
    settings = {"code": code, "hardware.error-rate": rate, "hardware.coherence-time": 1e30}
    text = qweft(
        f"qreg q[{k}]; creg c[{k}]; measure q -> c;", settings, "compile", "--backend=stim"
    )
    return stim.Circuit(
        re.sub(r"REPEAT (\d+)", lambda loop: f"REPEAT {int(loop[1]) + rounds - d}", text, count=1)
    )


def decoders() -> str:
    body: list[list[Any]] = []
    for code, rate, rounds, shots, slow_shots in MEMORIES:
        circuit = memory(code, rate, rounds)
        sampler = circuit.compile_detector_sampler(seed=1)
        events, actual = sampler.sample(shots, separate_observables=True)
        cells = []
        # The nearly optimal decoder is too slow for any but the smallest code.
        for name in [decoding.USUAL, "bplsd", "tesseract"][: 2 if body else 3]:
            decode, taken = decoder(circuit, name), shots if name == decoding.USUAL else slow_shots
            start = time.process_time()
            wrong = (decode(events[:taken]) != actual[:taken]).any(axis=1).sum()
            milliseconds = float(f"{1e3 * (time.process_time() - start) / taken:.2g}")
            cells.append(f"{wrong} of {taken}, {milliseconds:g} ms")
        body.append([f"[[{code}]]", rate, rounds, *cells, ""][:6])
        print(body[-1], flush=True)
    return rows(["code", "p", "rounds", f"`{decoding.USUAL}`", "BP-LSD", "Tesseract"], body)


def sampled(program: str, settings: dict[str, Any]) -> tuple[int, int]:
    """The failed shots, and all shots."""
    circuit = stim.Circuit(qweft(program, settings, "compile", "--backend=stim"))
    decode, sampler = decoder(circuit, decoding.USUAL), circuit.compile_detector_sampler(seed=1)
    shots = wrong = 0
    start = time.process_time()
    while wrong < FAILURES and time.process_time() - start < SECONDS:
        events, actual = sampler.sample(640, separate_observables=True)
        wrong += int((decode(events) != actual).any(axis=1).sum())
        shots += len(events)
    return wrong, shots


def programs() -> str:
    body = []
    for machine, own in MACHINES.items():
        settings = {"architecture": machine, "budget": 0.9, "objective": "qubits", **own}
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
        body.append([machine, *counts, f"{expected:.2g}", ratio])
        print(body[-1], flush=True)
    return rows(["machine", "failed in Z", "failed in X", "estimate", "over their sum"], body)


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
