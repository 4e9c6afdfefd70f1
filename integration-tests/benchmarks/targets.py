"""Measures the figures that qweft aims for, in all groups or in those that are named."""

import json
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

import programs
from programs import LAUNCHER, ROOT

SHOT = ROOT / "docs/examples/rsa2048-shot.qasm"
DAY = 86400
YEAR = 365.25 * DAY


class Target(NamedTuple):
    name: str
    measured: float
    most: float


def settings(**properties: Any) -> list[str]:
    """Each keyword is a property without its `qweft.`, with `__` for a dot and `_` for a hyphen."""
    # The targets measure the compiler and the search, so the hardware and the errors stay fixed.
    properties.setdefault("hardware__profile", "ideal-moves")
    properties["calibration"] = (
        programs.ROOT / "integration-tests/src/test/resources/formats/calibration-1.json"
    )
    return [
        f"--set=qweft.{key.replace('__', '.').replace('_', '-')}={value}"
        for key, value in properties.items()
    ]


def qweft(*arguments: str, text: str = "", **properties: Any) -> Any:
    command = [str(LAUNCHER), *arguments, "--format=json", *settings(**properties)]
    return json.loads(subprocess.check_output(command, input=text.encode()))


def blocks() -> Iterator[Target]:
    result = qweft(
        "estimate",
        "-",
        text=programs.FACTORING,
        architecture="blocks",
        error_model="formula",
        objective="qubits",
        hardware__error_rate=1e-4,
        hardware__coherence_time=100,
        budget="1/3",
    )
    surface = result["baselines"]["latticeSurgery"]["physicalQubits"]
    share = result["physicalCounts"]["physicalQubits"] / surface
    yield Target("factoring counts at p = 1e-4: atoms over lattice surgery's", share, 0.2)
    result = qweft("estimate", "-", text="qreg q[1];", code="2500,100,16")
    yield Target("a round of [[2500,100,16]], in ms", result["schedule"]["roundTime"] / 1e6, 10)


def cost(architecture: str, text: str, **properties: Any) -> tuple[float, float]:
    """Atoms and seconds."""
    options = {"architecture": architecture, "machines": "chosen", **properties}
    counts = qweft("estimate", "-", text=text, **options)["physicalCounts"]
    return counts["physicalQubits"], counts["runtime"] / 1e9


def volumes() -> Iterator[Target]:
    for name, text, most in (
        ("adder, 256 bits", programs.adder(256), 2.4e7),
        ("Ising step, 10 x 10", programs.ising_step(10), 1.6e8),
        ("10 Clifford layers, 256 qubits", programs.clifford_layers(256, 10), 3e6),
        ("256 adders of 16 bits", programs.adders(16, 256), 1e9),
    ):
        atoms, seconds = cost("blocks", text)
        yield Target(f"blocks, {name}: atom-seconds", atoms * seconds, most)
    atoms, seconds = cost("blocks", programs.FACTORING, budget="1/3")
    yield Target("blocks, factoring counts: atom-seconds", atoms * seconds, 1e16)


def replayed(text: str, **properties: Any) -> tuple[float, float]:
    """The seconds that planning takes, and the nanoseconds that the checker's replay runs for."""
    with tempfile.TemporaryDirectory() as folder:
        moves = f"{folder}/moves.json"
        options = settings(architecture="blocks", machines="chosen", **properties)
        start = time.perf_counter()
        command = [str(LAUNCHER), "compile", "-", "--backend=atoms", "-o", moves, *options]
        subprocess.run(command, input=text.encode(), check=True)
        return time.perf_counter() - start, qweft("check", moves)[0]["nanoseconds"]


def replays() -> Iterator[Target]:
    for code, d, most in ("1924,4,21", 21, 6), ("6400,256,20", 20, 10):
        # A block that is only prepared runs d rounds.
        _, nanos = replayed("qreg q[1];", code=code)
        yield Target(f"a replayed round of [[{code}]], in ms", nanos / d / 1e6, most)
    for name, text in (
        ("10 Clifford layers, 256 qubits", programs.clifford_layers(256, 10)),
        ("adder, 64 bits", programs.adder(64)),
    ):
        seconds, nanos = replayed(text)
        yield Target(f"{name}: seconds to plan", seconds, 60)
        off = abs(nanos / 1e9 / cost("blocks", text)[1] - 1)
        yield Target(f"{name}: the replay is off the estimate by", off, 0.05)


def patches() -> Iterator[Target]:
    for name, text, most in (
        ("adder, 256 bits", programs.adder(256), 3.6e6),
        ("Ising step, 10 x 10", programs.ising_step(10), 2.4e6),
        ("10 Clifford layers, 256 qubits", programs.clifford_layers(256, 10), 1.2e4),
        ("256 adders of 16 bits", programs.adders(16, 256), 5e6),
    ):
        atoms, seconds = cost("patches", text)
        yield Target(f"patches, {name}: atom-seconds", atoms * seconds, most)
    short, deep = (cost("patches", programs.clifford_layers(256, depth))[1] for depth in (10, 40))
    yield Target("patches, 4 x the depth: time is off 4 x by", abs(deep / short / 4 - 1), 0.25)
    one, many = (
        cost("patches", programs.adders(16, count), objective="time")[1] for count in (1, 16)
    )
    yield Target("patches, 16 adders over one: time", many / one, 1.5)


def memory() -> Iterator[Target]:
    rival, own = (cost(name, SHOT.read_text(), budget=0.1) for name in ("patches", "memory"))
    for name, (atoms, seconds), most in ("patches", rival, 1.8e6), ("memory", own, 6e5):
        yield Target(f"{name}, a shot of factoring: atoms", atoms, most)
        yield Target(f"{name}, a shot of factoring: years", seconds / YEAR, 1.2)
    share = own[0] * own[1] / (rival[0] * rival[1])
    yield Target("memory, a shot of factoring: atom-seconds over the patches'", share, 0.4)
    atoms, _ = cost("memory", programs.adder(256), objective="qubits")
    yield Target("memory, adder, 256 bits: fewest atoms", atoms, 2e5)


def reaction() -> Iterator[Target]:
    bits, passes = 256, 100
    adder = programs.repeated_adder(bits, passes)
    atoms, seconds = cost("patches", adder, objective="time")
    yield Target("a bit of repeated additions, in ms", 1e3 * seconds / passes / bits, 5)
    atoms, seconds = cost("patches", adder)
    plain = math.prod(cost("patches", adder, patches__reactive="never"))
    yield Target("their atom-seconds over those of plain gadgets", atoms * seconds / plain, 0.4)
    toffolis = "OPENQASM 3; qubit[3] q; for int i in [1:1000000] { ccx q[0], q[1], q[2]; h q[0]; }"
    options = {"architecture": "patches", "machines": "chosen", "patches__distance": 21}
    (factory,) = qweft("estimate", "-", text=toffolis, budget=1e-3, **options)["design"][
        "factories"
    ]
    volume = factory["physicalQubits"] * factory["period"] / 1e9
    yield Target(f"a CCZ state of error {factory['error']:.1e}: atom-seconds", volume, 450)
    narrow, wide = (
        cost("patches", programs.memory_read(256, word), objective="time")[1] for word in (2, 32)
    )
    yield Target("the memory read: time for words of 32 bits over words of 2", wide / narrow, 3)


def algorithms() -> Iterator[Target]:
    atoms, seconds = cost("memory", programs.algorithm("ec-log"), budget=0.1)
    yield Target("memory, a shot on secp256k1: atoms", atoms, 2e6)
    yield Target("memory, a shot on secp256k1: days", seconds / DAY, 3)
    text = programs.algorithm("rsa", bits=2048, lanes=16)
    options = {"architecture": "memory", "machines": "chosen", "budget": 0.1}
    result = qweft("estimate", "-", text=text, **options)
    seconds = result["algorithm"]["runtime"] / 1e9
    yield Target("memory, all shots of RSA-2048 on 16 lanes: days", seconds / DAY, 14)
    atoms = result["physicalCounts"]["physicalQubits"]
    yield Target("memory, all shots of RSA-2048 on 16 lanes: atom-seconds", atoms * seconds, 1.8e13)


def main() -> None:
    missed = False
    every = blocks, volumes, replays, patches, memory, reaction, algorithms
    groups = {group.__name__: group for group in every}
    for name in sys.argv[1:] or groups:
        for target in groups[name]():
            met = target.measured <= target.most
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{target.name}: {target.measured:.3g}, at most {target.most:.3g}: {verdict}")
    sys.exit(missed)


if __name__ == "__main__":
    main()
