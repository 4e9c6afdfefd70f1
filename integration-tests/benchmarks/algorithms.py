"""Checks the built-in algorithms at the sizes that are too slow for the tests.

It runs all parts, or those that are named, and fails if a check does.
"""

import json
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import kickmix
from programs import LAUNCHER, ROOT, algorithm

Check = tuple[str, bool]
Point = tuple[int, int]

MACHINES = "blocks", "memory", "patches", "yoked"
P = 2**256 - 2**32 - 977
GENERATOR = (
    0x79BE667EF9DCBBAC55A06295CE870B07029BFCDB2DCE28D959F2815B16F81798,
    0x483ADA7726A3C4655DA4FBFC0E1108A8FD17B448A68554199C47D08FFB10D4B8,
)
# For all shots of RSA (arXiv:2505.15917), and for one shot of the others (arXiv:2606.02235 and
# arXiv:2012.09238).
PUBLISHED = {
    algorithm("ec-log"): 5.8e7,
    algorithm("rsa", bits=1024): 1.1e9,
    algorithm("rsa", bits=2048): 6.5e9,
    algorithm("rsa", bits=3072): 1.9e10,
    algorithm("hubbard", side=8): 1.8e5,
}


def qweft(text: str, machine: str, *arguments: str) -> subprocess.CompletedProcess[str]:
    settings = f"architecture={machine}", "machines=chosen", "details=false", "budget=0.1"
    command = [str(LAUNCHER), *arguments, "-", *(f"--set=qweft.{own}" for own in settings)]
    return subprocess.run(command, input=text, text=True, capture_output=True, check=False)


def answer(text: str, machine: str, shots: int) -> Any:
    run = qweft(text, machine, "run", f"--shots={shots}", "--seed=1")
    return json.loads(run.stdout)["answer"] if run.returncode == 0 else {"refused": run.stderr}


def verified(name: str, text: str, machine: str) -> Check:
    run = qweft(text, machine, "verify")
    return f"{name} on {machine}: {(run.stdout or run.stderr).strip()}", run.returncode == 0


def plus(a: Point, b: Point) -> Point:
    rise, run = (3 * a[0] ** 2, 2 * a[1]) if a == b else (b[1] - a[1], b[0] - a[0])
    slope = rise * pow(run, -1, P)
    x = (slope**2 - a[0] - b[0]) % P
    return x, (slope * (a[0] - x) - a[1]) % P


def random_points(count: int, seed: int) -> list[Point]:
    rng = random.Random(seed)
    points = [GENERATOR] * count
    for _ in range(256):
        points = [plus(point, point) for point in points]
        points = [plus(point, GENERATOR) if rng.random() < 0.5 else point for point in points]
    return points


def addition(table: list[Point]) -> str:
    return algorithm("ec-add", p=str(P), points=[[str(x), str(y)] for x, y in table])


def keys() -> Iterator[Check]:
    curve = (ROOT / "docs/examples/small-curve.json").read_text()
    for machine in MACHINES:
        found = answer(curve, machine, 6)
        yield f"the key on {machine}: {found}", found.get("key") == 123


def factors() -> Iterator[Check]:
    for machine in MACHINES:
        yield verified("factoring 3127", algorithm("rsa", modulus=3127), machine)


def energies() -> Iterator[Check]:
    for machine in MACHINES:
        found = answer(algorithm("hubbard", side=2), machine, 50)
        energy = found.get("energy", found)
        yield f"the energy on {machine}: {energy}", abs(found.get("energy", 0) + 9.657) <= 0.1


def full() -> Iterator[Check]:
    yield verified("an addition on secp256k1", addition(random_points(4, 1)), "memory")
    yield verified("RSA-2048 on 4 lanes", algorithm("rsa", bits=2048, lanes=4), "patches")


def exported() -> Iterator[Check]:
    table, starts = random_points(4, 1), random_points(64, 2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "addition.kmx")
        run = qweft(addition(table), "patches", "compile", "--backend=kickmix", f"-o={path}")
        run.check_returncode()
        circuit = kickmix.Circuit(path.read_text())
    simulator = kickmix.Simulator(len(starts), seed=1)
    simulator.use_same_registers_as(circuit)
    names = "address", "x", "y"
    for shot, start in enumerate(starts):
        for name, value in zip(names, (shot % len(table), *start), strict=True):
            simulator.write_within_shot(name, shot, value)
    simulator.do(circuit)
    right = sum(
        simulator.read_shot_phase(shot) == 0
        and [simulator.read_within_shot(name, shot, out=int) for name in names]
        == [shot % len(table), *plus(start, table[shot % len(table)])]
        for shot, start in enumerate(starts)
    )
    yield f"kickmix finds {right} of {len(starts)} sums and signs right", right == len(starts)


def toffolis() -> Iterator[Check]:
    for text, published in PUBLISHED.items():
        result = json.loads(qweft(text, "patches", "estimate", "--format=json").stdout)
        count = result["logicalCounts"]["cczCount"]
        count *= result["algorithm"]["shots"] if result["algorithm"]["name"] == "rsa" else 1
        is_near = abs(count / published - 1) <= 0.15 and result["modelledShare"] == 0
        yield f"{text}: {count:.3g} Toffolis, and {published:.3g} published", is_near


def main() -> None:
    parts = {part.__name__: part for part in (keys, factors, energies, full, exported, toffolis)}
    failed = False
    for name in sys.argv[1:] or parts:
        start = time.perf_counter()
        for finding, passed in parts[name]():
            failed |= not passed
            seconds = time.perf_counter() - start
            print(
                f"{'passed' if passed else 'FAILED'} after {seconds:.0f} s: {finding}", flush=True
            )
    sys.exit(failed)


if __name__ == "__main__":
    main()
