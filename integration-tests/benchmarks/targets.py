"""Measures the figures that qweft aims for, and says which of them it meets."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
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


def on_patches(text: str, **properties: Any) -> tuple[float, float]:
    """Atoms and seconds."""
    options = {"architecture": "patches", "machines": "chosen", **properties}
    counts = qweft("estimate", "-", text=text, **options)["physicalCounts"]
    return counts["physicalQubits"], counts["runtime"] / 1e9


def patches(shot: Path | None) -> Iterator[Target]:
    for name, text, most in (
        ("adder, 256 bits", programs.adder(256), 3.6e6),
        ("Ising step, 10 x 10", programs.ising_step(10), 2.4e6),
        ("10 Clifford layers, 256 qubits", programs.clifford_layers(256, 10), 1.2e4),
        ("256 adders of 16 bits", programs.adders(16, 256), 5e6),
    ):
        atoms, seconds = on_patches(text)
        yield Target(f"patches, {name}: atom-seconds", atoms * seconds, most)
    short, deep = (on_patches(programs.clifford_layers(256, depth))[1] for depth in (10, 40))
    yield Target("patches, four times the depth: time over 4, off by", abs(deep / short / 4 - 1), 0.25)
    one, many = (on_patches(programs.adders(16, count), objective="time")[1] for count in (1, 16))
    yield Target("patches, 16 adders over one: time", many / one, 1.5)
    if shot:
        atoms, seconds = on_patches(shot.read_text(), budget=0.1)
        yield Target("patches, a shot of factoring: atoms", atoms, 1.8e6)
        yield Target("patches, a shot of factoring: years", seconds / 86400 / 365.25, 1.2)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shot", type=Path, help="a stand-in for one shot of factoring 2048 bits")
    missed = False
    for group in (blocks(), patches(parser.parse_args().shot)):
        for target in group:
            met = target.measured <= target.most
            missed |= not met
            verdict = "met" if met else "MISSED"
            print(f"{target.name}: {target.measured:.3g}, at most {target.most:.3g}: {verdict}")
    sys.exit(missed)


if __name__ == "__main__":
    main()
