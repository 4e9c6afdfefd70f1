"""Judges physical gadgets with Stim, and prints one verdict for each case in a folder.

Every input cell starts as half of a Bell pair, so the final state shows the gadget's whole action.
It must equal what the ideal logical circuit gives for the outcomes that the gadget reports.
"""

import json
import sys
from pathlib import Path

import numpy as np
import stim

SHOTS = 20


def pauli(size, xs, zs):
    bits = np.zeros((2, size), dtype=bool)
    bits[0, xs] = True
    bits[1, zs] = True
    return stim.PauliString.from_numpy(xs=bits[0], zs=bits[1])


def value(parity, shot):
    return (shot[parity["measurements"]].sum() + parity["flipped"]) % 2 == 1


def ideal_state(case, bell_bits, outcomes):
    """The cells come first, and their references after them."""
    cells = len(case["outputs"])
    ideal = stim.TableauSimulator()
    ideal.set_num_qubits(cells + len(bell_bits))
    for i, bit in enumerate(bell_bits):
        ideal.do(stim.Circuit(f"{'X' if bit else 'I'} {i}\nH {i}\nCX {i} {cells + i}"))
    for line in case["ideal"]:
        if line.startswith("MPP "):
            wanted = next(outcomes, None)
            product = stim.PauliString(line[4:])
            if wanted is None:
                ideal.measure_observable(product)
            else:
                ideal.postselect_observable(product, desired_value=wanted)
        else:
            ideal.do(stim.Circuit(line))
    return ideal


def judge(case):
    start, gadget = stim.Circuit(case["start"]), stim.Circuit(case["gadget"])
    inputs, outputs = case["inputs"], case["outputs"]
    size = (start + gadget).num_qubits + len(inputs)
    references = range(size - len(inputs), size)
    # Each cell and its reference are in 0, so measuring XX makes them a Bell pair.
    circuit = start.copy()
    for cell, reference in zip(inputs, references, strict=True):
        circuit.append("MPP", [pauli(size, [*cell["X"], reference], [])])
    bell = range(start.num_measurements, circuit.num_measurements)
    circuit += gadget

    images = [(pauli(size, cell["X"], []), pauli(size, [], cell["Z"])) for cell in outputs]
    images += [(pauli(size, [q], []), pauli(size, [], [q])) for q in references]
    logical = ideal_state(case, [0] * len(inputs), iter([])).canonical_stabilizers()
    physical = []
    for stabiliser in logical:
        stabiliser.sign = 1
        physical.append(stim.PauliString(size))
        for (x, z), letter in zip(images, stabiliser, strict=True):
            if letter:
                physical[-1] *= [x, 1j * x * z, z][letter - 1]
    readout = stim.Circuit()
    readout.append("MPP", physical)

    shots = (circuit + readout).compile_sampler(seed=case["seed"]).sample(SHOTS)
    records = np.delete(shots[:, : circuit.num_measurements], bell, axis=1)
    # Compares with 0 itself, and not with a reference sample, so that a wrong sign shows.
    converter = (start + gadget).compile_m2d_converter(skip_reference_sample=True)
    if converter.convert(measurements=records, append_observables=False).any():
        return "a detector fires"
    for shot, record in zip(shots, records, strict=True):
        ideal = ideal_state(case, shot[bell], (value(bit, record) for bit in case["outcomes"]))
        for i, cell in enumerate(outputs):
            for name in "XZ":
                if value(cell["frame" + name], record):
                    ideal.do(stim.Circuit(f"{name} {i}"))
        expected = [ideal.peek_observable_expectation(stabiliser) == -1 for stabiliser in logical]
        if list(shot[circuit.num_measurements :]) != expected:
            return diagnose(circuit, physical)
    return "right"


def diagnose(circuit, operators):
    simulator = stim.TableauSimulator(seed=1)
    simulator.do(circuit)
    lost = any(simulator.peek_observable_expectation(operator) == 0 for operator in operators)
    return "a logical operator is lost" if lost else "a sign is wrong"


if __name__ == "__main__":
    for path in sorted(Path(sys.argv[1]).glob("*.json")):
        print(f"{path.stem}: {judge(json.loads(path.read_text()))}")
