"""Checks over how many rounds a burst of noise may be spread, for the table of docs/checks.md.

A patch runs 12 rounds at p = 3e-3. Its data get one burst of noise in the middle, or else the same
noise in equal parts over `SPREAD` rounds. The model prices the former as the latter.
"""

import sinter
import stim
from pages import replace_section
from programs import ROOT

ROUNDS, SPREAD, ERROR_RATE = 12, 3, 3e-3
DISTANCES, BURSTS = (3, 5, 7), (0.02, 0.04)


def memory(distance: int, noise: list[float]) -> stim.Circuit:
    """Stim's memory experiment, where each round begins with its own further noise on the data."""
    plain = stim.Circuit.generated(
        "surface_code:rotated_memory_z",
        distance=distance,
        rounds=len(noise),
        after_clifford_depolarization=ERROR_RATE,
        before_measure_flip_probability=ERROR_RATE,
        after_reset_flip_probability=ERROR_RATE,
    ).flattened()
    data = next(step for step in plain if step.name == "M").targets_copy()
    circuit, later = stim.Circuit(), iter(noise)
    for step in plain:
        circuit.append(step)
        if step.name == "MR":
            circuit.append("DEPOLARIZE1", data, next(later))
    return circuit


def failures(distance: int, noise: list[float]) -> float:
    task = sinter.Task(circuit=memory(distance, noise), decoder="pymatching-correlated")
    (stats,) = sinter.collect(num_workers=2, tasks=[task], max_errors=1000, max_shots=10**7)
    return float(stats.errors / stats.shots)


def main() -> None:
    lines = [["d", *(f"a burst of {burst}" for burst in BURSTS)], ["---"] * (1 + len(BURSTS))]
    for distance in DISTANCES:
        plain, ratios = failures(distance, [0] * ROUNDS), []
        for burst in BURSTS:
            at_once = [burst * (index == ROUNDS // 2) for index in range(ROUNDS)]
            # The model takes the rate of a long run with that noise, and counts `SPREAD` rounds.
            priced = (failures(distance, [burst / SPREAD] * ROUNDS) - plain) * SPREAD / ROUNDS
            ratios.append(f"{(failures(distance, at_once) - plain) / priced:.2f}")
        lines.append([str(distance), *ratios])
    table = "".join(f"| {' | '.join(line)} |\n" for line in lines)
    replace_section(ROOT / "docs/checks.md", "bursts", table)


if __name__ == "__main__":
    main()
