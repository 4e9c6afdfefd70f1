"""Measures the figures that qweft aims for, and says which of them it meets."""

import json
import subprocess
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import programs
from programs import LAUNCHER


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


def main() -> None:
    missed = False
    for group in (blocks,):
        for target in group():
            met = target.measured <= target.most
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{target.name}: {target.measured:.3g}, at most {target.most:.3g}: {verdict}")
    sys.exit(missed)


if __name__ == "__main__":
    main()
