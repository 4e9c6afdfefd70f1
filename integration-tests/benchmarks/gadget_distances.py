"""Has Stim search the gadgets on patches for light logical errors, with stand-ins for their states.

It writes its table into docs/checks.md.
"""

import json
import subprocess

import stim
from pages import replace_section
from programs import LAUNCHER, ROOT

DISTANCES = 3, 5
SEEDS = range(3)
TABLE = "const array[uint[8], 8] t = {0, 255, 255, 0, 255, 0, 0, 0};"
WIDE_TABLE = "const array[uint[12], 4] t = {4095, 0, 0, 0};"
GADGETS = {
    "two corrected T states": (
        "qubit[2] q; h q[0]; cx q[0], q[1]; t q[0]; barrier q; t q[1]; barrier q;"
        "cx q[0], q[1]; h q[0]; bit[2] m = measure q;"
    ),
    "a teleported S": (
        "qubit[2] q; h q[0]; s q[0];"
        + "h q[1]; t q[1];" * 24
        + "barrier q; sdg q[0]; h q[0]; bit[2] m = measure q;"
    ),
    "an addition with bridges and decisions": (
        "qubit[6] q; qubit[6] a; x a; x q[0]; qweft_add a, q; bit[6] m = measure q;"
    ),
    "swaps through copies of their control": (
        "qubit c; qubit[8] q; qubit[8] a; x c; x a; ctrl @ qweft_swap c, a, q;bit[8] m = measure q;"
    ),
    "a lookup through a fan-out made ahead": (
        f"{TABLE} qubit[3] a; qubit[8] q; x a[0]; qweft_lookup(t) a, q; bit[8] m = measure q;"
    ),
    "a lookup's rows at once, through segments of its word": (
        f"{WIDE_TABLE} qubit[2] a; qubit[12] q; x a; qweft_lookup(t) a, q; bit[12] m = measure q;"
    ),
}


def compiled(program: str, backend: str, d: int, seed: int) -> str:
    settings = {"architecture": "patches", "machines": "chosen", "details": "false"}
    settings |= {"rewrites": "never", "objective": "time", "patches.reactive": "always"}
    settings |= {"patches.distance": str(d), "stim.seed": str(seed)}
    command = [str(LAUNCHER), "compile", "-", f"--backend={backend}"]
    command += [f"--set=qweft.{key}={value}" for key, value in settings.items()]
    text = f"OPENQASM 3; {program}"
    return subprocess.run(command, input=text, text=True, check=True, capture_output=True).stdout


def guests(program: str, d: int) -> int:
    """The short-lived patches of the schedule, without which it would not hold the gadget."""
    schedule = json.loads(compiled(program, "schedule", d, 0))["schedule"]
    return sum(
        step.get("op") == "measure" and schedule["blocks"][step["block"]] == "scratch"
        for step in schedule["steps"]
    )


def lightest(program: str, d: int, seed: int) -> int:
    """An upper bound on the distance, since the search leaves out errors of many detectors."""
    circuit = stim.Circuit(compiled(program, "stim", d, seed))
    return len(
        circuit.search_for_undetectable_logical_errors(
            dont_explore_detection_event_sets_with_size_above=3,
            dont_explore_edges_with_degree_above=3,
            dont_explore_edges_increasing_symptom_degree=True,
        )
    )


def main() -> None:
    lines = [["gadget", *(f"d = {d}" for d in DISTANCES)], ["---"] * (1 + len(DISTANCES))]
    for name, program in GADGETS.items():
        if not all(guests(program, d) for d in DISTANCES):
            raise SystemExit(f"{name}: the compiler has used no gadget")
        found = [min(lightest(program, d, seed) for seed in SEEDS) for d in DISTANCES]
        lines.append([name, *map(str, found)])
        print(lines[-1], flush=True)
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    replace_section(ROOT / "docs/checks.md", "gadgets", table)


if __name__ == "__main__":
    main()
