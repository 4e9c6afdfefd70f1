"""Prints the fewest faults that flip an observable unseen, for each circuit of a folder, as JSON.

It tries every set of up to three of the faults in Stim's error model, and gives 4 if none does it.
"""

import itertools
import json
import sys
from collections import defaultdict
from pathlib import Path

import stim


def mask(targets):
    return sum(1 << target.val for target in targets)


def fewest(model):
    flips = defaultdict(set)
    for error in model.flattened():
        if error.type == "error":
            targets = error.targets_copy()
            detectors = mask(own for own in targets if own.is_relative_detector_id())
            flips[detectors].add(mask(own for own in targets if own.is_logical_observable_id()))
    assert any(flip for own in flips.values() for flip in own), "no fault reaches an observable"
    if 0 in flips:
        return 1
    if any(len(own) > 1 for own in flips.values()):
        return 2
    single = {detectors: flip for detectors, (flip,) in flips.items()}
    for (a, first), (b, second) in itertools.combinations(single.items(), 2):
        if single.get(a ^ b, first ^ second) != first ^ second:
            return 3
    return 4


if __name__ == "__main__":
    paths = Path(sys.argv[1]).glob("*.stim")
    models = {path.stem: stim.Circuit.from_file(path).detector_error_model() for path in paths}
    print(json.dumps({name: fewest(model) for name, model in models.items()}))
