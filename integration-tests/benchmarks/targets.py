"""Measures the figures that qweft aims for, and says which of them it meets."""

import json
import subprocess
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import programs
from programs import LAUNCHER, ROOT

SHOT = ROOT / "docs/examples/rsa2048-shot.qasm"
YEAR = 365.25 * 86400


class Target(NamedTuple):
    name: str
    measured: float
    most: float


def qweft(*arguments: str, text: str = "", **properties: Any) -> Any:
    """Each keyword is a property without its `qweft.`, with `__` for a dot and `_` for a hyphen."""
    options = [
        f"--set=qweft.{key.replace('__', '.').replace('_', '-')}={value}"
        for key, value in properties.items()
    ]
    command = [str(LAUNCHER), *arguments, "--format=json", *options]
    return json.loads(subprocess.check_output(command, input=text.encode()))


def blocks() -> Iterator[Target]:
    result = qweft(
        "estimate",
        "-",
        text=programs.counts(12581, 12, 12, 12, 3.73e9, 1.08e9),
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


def main() -> None:
    missed = False
    for group in (blocks(), patches(), memory()):
        for target in group:
            met = target.measured <= target.most
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{target.name}: {target.measured:.3g}, at most {target.most:.3g}: {verdict}")
    sys.exit(missed)


if __name__ == "__main__":
    main()
