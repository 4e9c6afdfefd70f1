"""Prints what Stim finds in each circuit of a folder, as JSON.

A noiseless circuit gives its observables and whether a detector fires. A noisy one gives the size
of its detector error model and, if its name asks for it, the lightest undetected logical error.
"""

import json
import sys
from pathlib import Path

import stim


def noiseless(circuit):
    converter = circuit.compile_m2d_converter(skip_reference_sample=True)
    shots = circuit.compile_sampler(seed=1).sample(32)
    detectors, observables = converter.convert(measurements=shots, separate_observables=True)
    results = {"".join(str(int(bit)) for bit in reversed(shot)) for shot in observables}
    return {"fires": bool(detectors.any()), "results": sorted(results)}


def noisy(circuit, name):
    found = {"errors": circuit.detector_error_model().num_errors}
    if name.startswith("distance"):
        # The wider search takes minutes on a circuit of many patches.
        is_large = name.startswith("distance-large")
        found["distance"] = len(
            circuit.search_for_undetectable_logical_errors(
                dont_explore_detection_event_sets_with_size_above=3 if is_large else 4,
                dont_explore_edges_with_degree_above=3 if is_large else 4,
                dont_explore_edges_increasing_symptom_degree=is_large,
            )
        )
    return found


if __name__ == "__main__":
    results = {}
    for path in Path(sys.argv[1]).glob("*.stim"):
        circuit = stim.Circuit.from_file(path)
        is_noisy = circuit != circuit.without_noise()
        results[path.stem] = noisy(circuit, path.stem) if is_noisy else noiseless(circuit)
    print(json.dumps(results))
