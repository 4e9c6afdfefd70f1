"""Checks the design search on the given programs, in finer steps than its tests have time for."""

import argparse
import math
import os
import sys
from pathlib import Path
from typing import Any

from programs import ROOT

sys.path.insert(0, str(ROOT / "bundles/python-plugin/src"))
os.environ["QWEFT_PROGRESS"] = "0"

import qweft

MACHINES = "blocks", "memory", "patches", "yoked"
MOST_FALL = 0.05


def steps(first: float, last: float, count: int) -> list[float]:
    return [first * (last / first) ** (i / (count - 1)) for i in range(count)]


def fall(program: Path, options: dict[str, Any], name: str, values: list[float]) -> float:
    """By what part the atom-seconds fall at most, from any of the values to a later one."""
    most = worst = 0.0
    for estimate in qweft.estimate(program, [{name: value} for value in values], **options):
        cost = math.inf if estimate is None else estimate.physical_qubits * estimate.seconds
        worst = max(worst, 1 - cost / most) if cost < most else worst
        most = max(most, cost)
    return worst


def lost(program: Path, options: dict[str, Any], frontier: list[Any]) -> int:
    """How many of the frontier's points, given as limits, get no design or a costlier one."""
    limits = [
        {"limits_qubits": point["physicalQubits"], "limits_runtime": point["runtime"] / 1e9}
        for point in frontier
    ]
    return sum(
        estimate is None
        or (1 - MOST_FALL) * estimate.physical_qubits * estimate.seconds > math.prod(own.values())
        for own, estimate in zip(limits, qweft.estimate(program, limits, **options), strict=True)
    )


def check(program: Path, machine: str, points: int) -> bool:
    options = {"architecture": machine, "machines": "chosen", "details": False}
    try:
        frontier = qweft.estimate(program, frontier=True, **options).to_dict()["frontier"]
    except qweft.QweftError as refusal:
        print(f"| {program.name} | {machine} | {refusal} |")
        return True
    falls = [
        fall(program, options, "error_rate", steps(1e-4, 1.5e-3, points)),
        fall(program, options, "budget", steps(0.3, 1e-5, points)),
    ]
    missing = lost(program, options, frontier)
    cells = [program.name, machine, *(f"{own:.1%}" for own in falls)]
    print("| " + " | ".join(cells) + f" | {missing} of {len(frontier)} |", flush=True)
    return max(falls) <= MOST_FALL and not missing


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="+", type=Path)
    parser.add_argument("--points", type=int, default=50, help="the size of each sweep")
    options = parser.parse_args()
    print("| program | machine | fall as p rises | as the budget tightens | frontier points lost |")
    print("| --- | --- | --- | --- | --- |")
    held = [
        check(program, machine, options.points)
        for program in options.programs
        for machine in MACHINES
    ]
    sys.exit(0 if all(held) else "The search broke one of its rules.")


if __name__ == "__main__":
    main()
