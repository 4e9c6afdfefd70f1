"""Judges physical gadgets with Stim, and prints one verdict for each case in a folder.

Every input cell starts as half of a Bell pair, so the final state shows the gadget's whole action.
It must equal what the ideal logical circuit gives for the outcomes that the gadget reports.
"""

import json
import sys
from pathlib import Path

import numpy as np
import stim


def pauli(size, xs, zs):
    bits = np.zeros((2, size), dtype=bool)
    bits[0, xs] = True
    bits[1, zs] = True
    return stim.PauliString.from_numpy(xs=bits[0], zs=bits[1])


def fires_nothing(circuit, record):
    """Compares with 0 itself, and not with a reference sample, so that a wrong sign shows."""
    converter = circuit.compile_m2d_converter(skip_reference_sample=True)
    return not converter.convert(measurements=np.array([record]), append_observables=False).any()


def judge(case):
    start, gadget = stim.Circuit(case["start"]), stim.Circuit(case["gadget"])
    first_reference = (start + gadget).num_qubits
    inputs, outputs = case["inputs"], case["outputs"]
    size = first_reference + len(inputs)
    real, ideal = stim.TableauSimulator(seed=case["seed"]), stim.TableauSimulator()
    real.do(start)
    ideal.set_num_qubits(len(outputs) + len(inputs))
    for i, cell in enumerate(inputs):
        # The cell is in 0, and so is its reference.
        real.postselect_observable(pauli(size, [*cell["X"], first_reference + i], []))
        ideal.do(stim.Circuit(f"H {i}\nCX {i} {len(outputs) + i}"))
    real.do(gadget)
    record = real.current_measurement_record()
    if not fires_nothing(start + gadget, record):
        return "a detector fires"

    def value(parity):
        return (sum(record[m] for m in parity["measurements"]) + parity["flipped"]) % 2 == 1

    outcomes = iter(case["outcomes"])
    for line in case["ideal"]:
        if line.startswith("MPP "):
            ideal.postselect_observable(
                stim.PauliString(line[4:]), desired_value=value(next(outcomes))
            )
        else:
            ideal.do(stim.Circuit(line))

    references = [first_reference + i for i in range(len(inputs))]
    images = [
        (
            pauli(size, cell["X"], []) * (-1 if value(cell["frameZ"]) else 1),
            pauli(size, [], cell["Z"]) * (-1 if value(cell["frameX"]) else 1),
        )
        for cell in outputs
    ] + [(pauli(size, [q], []), pauli(size, [], [q])) for q in references]
    signs = set()
    for stabiliser in ideal.canonical_stabilizers():
        physical = stim.PauliString(size) * stabiliser.sign
        for (x, z), letter in zip(images, stabiliser, strict=True):
            if letter:
                physical *= [x, 1j * x * z, z][letter - 1]
        signs.add(real.peek_observable_expectation(physical))
    return (
        "a logical operator is lost"
        if 0 in signs
        else "a sign is wrong"
        if -1 in signs
        else "right"
    )


if __name__ == "__main__":
    for path in sorted(Path(sys.argv[1]).glob("*.json")):
        print(f"{path.stem}: {judge(json.loads(path.read_text()))}")
